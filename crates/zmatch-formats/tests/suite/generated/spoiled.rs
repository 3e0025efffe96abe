//! Clean files of each shape are spoiled with one thing that changes their meaning. The clean file
//! raises no question. The spoiled one is read rightly, or asked about with a right offer.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use zmatch_formats::{Error, Input, Options, WeightKind};

const OPPOSITES: [&str; 9] = [
    "Which of these can you NOT do?",
    "Unavailable",
    "Which ones don't suit you?",
    "Availability (tick what you cannot do)",
    "Was geht bei dir nicht?",
    "Indisponibilités",
    "¿Cuáles no puedes?",
    "Which of these clash with your timetable?",
    "Mitkä näistä ovat sinulle mahdottomia vaihtoehtoja?",
];
/// In each, high is good.
const REVERSED: [&str; 6] = [
    "Rank (3 = best)",
    "Rank, higher is better",
    "Rank (1 = worst)",
    "Rank these, with 3 being your favourite",
    "Rang (3 = am liebsten)",
    "Rank from worst to best",
];
const ERRORS: [&str; 7] =
    ["#REF!", "#BEZUG!", "#¡VALOR!", "#DIV/0!", "#NOM ?", "#ССЫЛКА!", "Err:502"];

#[derive(Debug, Clone, Copy, PartialEq)]
enum Shape {
    Choices,
    Boxes,
    Ticks,
    Ranks,
    List,
    RankedList,
}
use Shape::*;

use crate::support::cases::{Case, Cells, cases, sorted};
use crate::support::{Wishes, as_solve, outcome, read_twice, seeded, wishes};

fn shapes(among: &'static [Shape]) -> impl Strategy<Value = (Case, Shape)> {
    // Each server must stand alone in some cell, or a list in a cell is a question of its own.
    let with_singles = cases().prop_map(|mut case| {
        case.lists.extend(
            ["Uma", "Vic", "Wen", "Xia", "Yan"]
                .into_iter()
                .zip(case.servers.iter().map(|&its| vec![its])),
        );
        case
    });
    (with_singles, select(among))
}

/// `heading` stands over the wishes, and `rank` gets a server's place in the user's list.
fn sheet(case: &Case, shape: Shape, heading: &str, rank: fn(usize) -> usize) -> Cells {
    let items = || case.servers.iter().map(|server| format!("{heading} [{server}]")).collect();
    let grid = |cell: &dyn Fn(usize) -> String| {
        let cells = |list: &[&str]| {
            case.servers
                .iter()
                .map(|server| {
                    list.iter().position(|its| its == server).map(cell).unwrap_or_default()
                })
                .collect()
        };
        case.form(items(), cells)
    };
    let rows = |header: &[&str]| {
        let pairs = case.lists.iter().flat_map(|(user, list)| {
            (0..list.len())
                .map(move |place| [user.to_string(), list[place].into(), rank(place).to_string()])
        });
        [header.iter().map(|its| its.to_string()).collect()]
            .into_iter()
            .chain(pairs.map(|row| row[..header.len()].to_vec()))
            .collect()
    };
    match shape {
        Choices => {
            let cells = |list: &[&str]| {
                (0..3).map(|place| list.get(place).unwrap_or(&"").to_string()).collect()
            };
            case.form(["1st choice", "2nd choice", "3rd choice"].map(Into::into).into(), cells)
        }
        Boxes => case.form(vec![heading.into()], |list| vec![list.join("|")]),
        Ticks => grid(&|_| "x".into()),
        Ranks => grid(&|place| rank(place).to_string()),
        List => rows(&["student", heading]),
        RankedList => rows(&["student", "course", heading]),
    }
}

fn is_ranked(shape: Shape) -> bool {
    [Choices, Ranks, RankedList].contains(&shape)
}

fn clean(case: &Case, shape: Shape) -> (Cells, Wishes) {
    let heading = if is_ranked(shape) { "Rank" } else { "Your wishes" };
    (
        sheet(case, shape, heading, |place| place + 1),
        case.wishes(|place| if is_ranked(shape) { place as u32 + 1 } else { 0 }),
    )
}

/// With 1 for the best, on a scale of three.
fn meaning(input: &Input, flags: &str) -> Wishes {
    let is_high = flags.contains("high")
        || !flags.contains("low") && input.reading.weights == Some(WeightKind::Score);
    let mut wishes = wishes(input);
    wishes
        .iter_mut()
        .flat_map(|(_, row)| row)
        .filter(|_| is_high)
        .for_each(|(_, rank)| *rank = 4 - *rank);
    wishes.sort();
    sorted(wishes)
}

fn check(
    case: &Case,
    rows: &Cells,
    mut expected: Wishes,
    may_ask: bool,
) -> Result<(), TestCaseError> {
    let (file, options) = (case.file(rows), as_solve());
    expected.sort();
    let expected = sorted(expected);
    match read_twice(&file, &options) {
        Ok(input) => prop_assert_eq!(meaning(&input, ""), expected, "{:?}", rows),
        Err(Error::Doubt(doubt)) if may_ask => {
            let read = |offer: &zmatch_formats::Offer| -> Option<Wishes> {
                let options: Options = offer.applied_to(&options);
                Some(meaning(&read_twice(&file, &options).ok()?, &offer.flags()))
            };
            prop_assert!(
                doubt.offers.iter().filter_map(read).any(|its| its == expected),
                "{:?}\n{}",
                rows,
                doubt
            );
        }
        Err(error) => prop_assert!(false, "{:?}\n{}", rows, error),
    }
    Ok(())
}

fn place_of(rows: &Cells, heading: &str) -> usize {
    rows[0].iter().position(|its| its.starts_with(heading)).unwrap()
}

const ALL: &[Shape] = &[Choices, Boxes, Ticks, Ranks, List, RankedList];

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn a_clean_file_raises_no_question((case, shape) in shapes(ALL)) {
        let (rows, expected) = clean(&case, shape);
        check(&case, &rows, expected, false)?;
    }

    #[test]
    fn a_heading_with_an_opposite((case, shape) in shapes(&[Boxes, Ticks, List]), heading in select(&OPPOSITES[..])) {
        let others = |list: &[&str]| case.servers.iter().filter(|its| !list.contains(its)).map(|its| (its.to_string(), 0)).collect();
        let expected = case.lists.iter().map(|(user, list)| (user.to_string(), others(list))).collect();
        check(&case, &sheet(&case, shape, heading, |_| 0), expected, true)?;
    }

    #[test]
    fn a_reversed_scale((case, shape) in shapes(&[Ranks, RankedList]), heading in select(&REVERSED[..])) {
        check(&case, &sheet(&case, shape, heading, |place| 3 - place), clean(&case, shape).1, true)?;
    }

    #[test]
    fn an_error_of_a_spreadsheet((case, shape) in shapes(ALL), error in select(&ERRORS[..]), row in any::<Index>(), column in any::<Index>()) {
        // An address would stand in for a name.
        let case = Case { style: case.style & !0b10, ..case };
        let (mut rows, _) = clean(&case, shape);
        let is_used = |place: &usize| !["Timestamp", "Year", "Comments"].contains(&rows[0][*place].as_str());
        let place = *column.get(&(0..rows[0].len()).filter(is_used).collect::<Vec<_>>());
        let line = 2 + row.index(rows.len() - 1);
        rows[line - 1][place] = error.into();
        let message = outcome(&case.file(&rows), &as_solve());
        prop_assert!(message.contains(&format!("cell {}{line} holds the error", char::from(b'A' + place as u8))), "{:?}\n{}", rows, message);
    }

    #[test]
    fn an_older_answer_in_a_lower_row((mut case, shape) in shapes(&[Choices, Boxes, Ticks, Ranks]), odd in select(&["2026/09/02", "by mail", "", "Sep 2, 2026 9:00 AM"][..]), has_ids in any::<bool>()) {
        case.style |= 1;
        let (mut rows, expected) = clean(&case, shape);
        let (name, last) = (place_of(&rows, "Name"), rows.len() - 1);
        let mut older = rows[last].clone();
        older[1..name + 1].clone_from_slice(&rows[1][1..name + 1]);
        if case.has(2) {
            older[name + 1] = rows[1][name + 1].clone();
        }
        (older[0], rows[2][0]) = ("2026/08/31 23:00:00".into(), odd.into());
        rows.push(older);
        for (number, row) in rows.iter_mut().enumerate().filter(|_| has_ids) {
            row.insert(0, if number == 0 { "Response ID".into() } else { format!("R_{}", 977 * number) });
        }
        check(&case, &rows, expected, false)?;
    }

    #[test]
    fn a_row_that_is_an_example((case, shape) in shapes(ALL), name in select(&["Example", "e.g. Jane Doe", "Beispiel:"][..]), is_last in any::<bool>()) {
        let (mut rows, expected) = clean(&case, shape);
        let user = rows[0].iter().position(|its| ["Name", "student"].contains(&its.as_str())).unwrap();
        let mut example = rows[1].clone();
        example[..user].fill(String::new());
        example[user] = name.into();
        rows.insert(if is_last { rows.len() } else { 1 }, example);
        check(&case, &rows, expected, true)?;
    }

    #[test]
    fn a_column_unlike_its_neighbours((case, _) in shapes(ALL), words in select(&[["true", "false"], ["yes", "no"], ["31", "45"]][..]), is_last in any::<bool>()) {
        let case = Case { style: case.style & !0b1_0100, ..case };
        let mut rows = case.grid(|place| u8::from(place.is_some()).to_string());
        let place = place_of(&rows, case.servers[0]) + if is_last { case.servers.len() } else { 0 };
        for (index, row) in rows.iter_mut().enumerate() {
            row.insert(place, if index == 0 { "Lead" } else { words[index % 2] }.into());
        }
        check(&case, &rows, case.wishes(|_| 0), true)?;
    }

    #[test]
    fn a_ban_beside_a_weight_of_the_same_pair((case, shape) in shapes(&[RankedList]), ban in select(&["conflict", "COI", "forbidden", "C"][..]), row in any::<Index>(), to in any::<Index>()) {
        let (mut rows, mut expected) = clean(&case, shape);
        let mut banned = row.get(&rows[1..]).clone();
        expected.iter_mut().filter(|(user, _)| *user == banned[0]).for_each(|(_, row)| row.retain(|(server, _)| *server != banned[1]));
        banned[2] = ban.into();
        rows.insert(1 + to.index(rows.len()), banned);
        check(&case, &rows, expected, true)?;
    }

    #[test]
    fn the_places_below_the_wishes((case, shape) in shapes(&[Choices, Boxes, List, RankedList]), has_header in any::<bool>()) {
        let case = Case { style: case.style & !0b11, ..case };
        let (mut rows, expected) = clean(&case, shape);
        rows.push(vec![String::new(); 2]);
        rows.extend(has_header.then(|| vec!["Course".into(), "Places".into()]));
        rows.extend(case.servers.iter().zip(2..).map(|(server, places)| vec![server.to_string(), places.to_string()]));
        check(&case, &rows, expected, true)?;
    }

    #[test]
    fn the_servers_own_lists_below((case, _) in shapes(ALL)) {
        let row = |first: &str, named: Vec<&str>| [first].into_iter().chain(named).map(Into::into).collect();
        let wanting = |server| case.lists.iter().filter(|its| its.1.contains(server)).map(|its| its.0).collect();
        let of_users = case.lists.iter().map(|(user, list)| row(user, list.clone()));
        let rows = of_users.chain(case.servers.iter().map(|server| row(server, wanting(server)))).collect();
        check(&case, &rows, case.wishes(|_| 0), true)?;
    }

    #[test]
    fn a_first_line_that_lists_the_servers((case, _) in shapes(ALL)) {
        let row = |(user, list): &(&str, Vec<&str>)| [user].into_iter().chain(list).map(|its| its.to_string()).collect();
        let servers: BTreeSet<_> = case.servers.iter().map(|its| its.to_string()).collect();
        let rows = [servers.into_iter().collect()].into_iter().chain(case.lists.iter().map(row)).collect();
        check(&case, &rows, case.wishes(|_| 0), true)?;
    }
}
