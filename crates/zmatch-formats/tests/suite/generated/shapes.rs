//! Random wishes are written in each shape, and read back. A file may be asked about only where its
//! shape has no headings to go by; then one of the offers gives the wishes, and all give a graph.

use proptest::prelude::*;
use zmatch_formats::{Error, Options, WantedWeights, read_graph};

use crate::support::cases::{cases, sorted};
use crate::support::{Wishes, as_solve, read_twice, seeded, wishes};

fn check(
    file: &[u8],
    options: &Options,
    expected: Wishes,
    may_ask: bool,
) -> Result<(), TestCaseError> {
    let text = String::from_utf8_lossy(if file.starts_with(b"PK") { b"a workbook" } else { file });
    match read_twice(file, options) {
        Ok(input) => prop_assert_eq!(sorted(wishes(&input)), sorted(expected), "{}", text),
        Err(Error::Doubt(doubt)) if may_ask => {
            let unranked = |wishes: Wishes| {
                sorted(
                    wishes
                        .into_iter()
                        .map(|(user, row)| (user, row.into_iter().map(|its| (its.0, 0)).collect()))
                        .collect(),
                )
            };
            let read = |offer: &zmatch_formats::Offer| {
                read_graph(file, &offer.applied_to(options)).map(|its| unranked(wishes(&its)))
            };
            let readings = doubt.offers.iter().map(read).collect::<Result<Vec<_>, _>>()?;
            prop_assert!(readings.contains(&unranked(expected)), "{}\n{}", text, doubt);
        }
        Err(error) => prop_assert!(false, "{}\n{}", text, error),
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn ranked_choices(case in cases()) {
        let headings = if case.has(4) { ["1st choice", "2nd choice", "3rd choice"] } else { ["Wunsch 1", "Wunsch 2", "Wunsch 3"] };
        let cells = |list: &[&str]| (0..3).map(|place| list.get(place).unwrap_or(&"").to_string()).collect();
        let file = case.file(&case.form(headings.map(Into::into).into(), cells));
        check(&file, &as_solve(), case.wishes(|place| place as u32 + 1), false)?;
    }

    #[test]
    fn tick_boxes(case in cases()) {
        let separator = if case.has(4) { ", " } else { ";" };
        let file = case.file(&case.form(vec!["Which shifts?".into()], |list| vec![list.join(separator)]));
        let is_full_order = case.lists.iter().all(|(_, list)| list.len() == 3 && list.iter().all(|its| case.lists[0].1.contains(its)));
        prop_assume!(!is_full_order);
        check(&file, &as_solve(), case.wishes(|_| 0), true)?;
    }

    #[test]
    fn rows_of_any_length(case in cases()) {
        let row = |(user, list): &(&str, Vec<&str>)| [user].into_iter().chain(list).map(|its| its.to_string()).collect();
        check(&case.file(&case.lists.iter().map(row).collect()), &as_solve(), case.wishes(|_| 0), true)?;
    }

    #[test]
    fn polls(case in cases()) {
        let [yes, maybe, no] = if case.has(5) { ["Yes", "If need be", "No"] } else { ["OK", "(OK)", ""] };
        let file = case.file(&case.grid(|place| place.map_or(no, |place| if place == 0 { yes } else { maybe }).into()));
        check(&file, &as_solve(), case.wishes(|place| place.min(1) as u32 + 1), false)?;
    }

    #[test]
    fn tables_of_ranks(case in cases()) {
        let blank = if case.has(5) { "inf" } else { "" };
        let file = case.file(&case.grid(|place| place.map_or(blank.into(), |place| (place + 1).to_string())));
        let options = Options { weights: WantedWeights::Always, ..as_solve() };
        check(&file, &options, case.wishes(|place| place as u32 + 1), false)?;
    }

    #[test]
    fn lists_with_answers(case in cases()) {
        let mut rows = vec![["volunteer", "shift", "available"].map(String::from).to_vec()];
        for (user, list) in &case.lists {
            let answer = |server| if list.contains(server) { "yes" } else if case.has(5) { "no" } else { "conflict" };
            rows.extend(case.servers.iter().map(|server| [user, server, answer(server)].map(String::from).to_vec()));
        }
        check(&case.file(&rows), &as_solve(), case.wishes(|_| 0), false)?;
    }

    #[test]
    fn preflib(case in cases()) {
        let mut text = format!("# DATA TYPE: soi\n# NUMBER ALTERNATIVES: {}\n", case.servers.len());
        for (number, server) in (1..).zip(&case.servers) {
            text += &format!("# ALTERNATIVE NAME {number}: {server}\n");
        }
        for (_, list) in &case.lists {
            let number = |server| (case.servers.iter().position(|its| its == server).unwrap() + 1).to_string();
            text += &format!("1: {}\n", list.iter().map(number).collect::<Vec<_>>().join(","));
        }
        let numbered = case.wishes(|place| place as u32 + 1).into_iter().zip(1..).map(|((_, row), user)| (user.to_string(), row));
        check(text.as_bytes(), &as_solve(), numbered.collect(), false)?;
    }
}
