//! Lists as people and programs type them: signs, brackets, counts, and several tables in one file.

use std::fmt::Write;

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use zmatch_formats::{Column, Error, Input, Options, WantedWeights, read_graph};

use crate::support::{as_solve, assert_outcomes, assert_solve, outcome, read_twice, rows, seeded};

type Lists = Vec<(String, Vec<(String, f64)>)>;

/// With the weights of any kind.
fn weighted(input: &Input) -> Lists {
    let values = input.weights.as_ref().and_then(|its| its.values.as_ref()?.as_ref().ok());
    let mut values = values.into_iter().flat_map(|its| its.lowest.clone());
    let mut list = |row: Vec<String>| {
        let mut list: Vec<_> =
            row.into_iter().map(|its| (its, values.next().unwrap_or(0.0))).collect();
        list.sort_by(|a, b| a.0.cmp(&b.0));
        list
    };
    rows(input).into_iter().map(|(user, row)| (user, list(row))).collect()
}

fn preferring() -> Options {
    Options { weights: WantedWeights::Always, ..as_solve() }
}

/// What the file gives with `--prefer low`, or else what each offer gives.
fn meanings(text: &str) -> Vec<Lists> {
    match read_twice(text.as_bytes(), &preferring()) {
        Ok(input) => vec![weighted(&input)],
        Err(Error::Doubt(doubt)) => {
            let options = doubt.offers.iter().map(|offer| offer.applied_to(&preferring()));
            options.map(|its| weighted(&read_twice(text.as_bytes(), &its).unwrap())).collect()
        }
        Err(error) => panic!("{text}{error}"),
    }
}

/// Each server is someone's first choice and someone's second, so that the notation shows.
fn lists() -> impl Strategy<Value = Vec<Vec<&'static str>>> {
    select(&[["Art", "Chess", "Judo", "Film"], ["h1", "h2", "h3", "h12"]][..]).prop_flat_map(
        |servers| {
            let more =
                prop::collection::vec(subsequence(servers.to_vec(), 1..=4).prop_shuffle(), 0..6);
            let rings =
                (0..4).map(move |first| (first..first + 3).map(|its| servers[its % 4]).collect());
            more.prop_map(move |more| rings.clone().chain(more).collect())
        },
    )
}

const USERS: [&str; 9] = ["Ann", "Bo", "Cy", "Di", "Ed", "Fi", "Gus", "Hal", "Io"];

fn expected(lists: &[Vec<&str>], weight: impl Fn(usize) -> f64) -> Lists {
    let list = |list: &Vec<&str>| {
        let mut list: Vec<_> =
            list.iter().enumerate().map(|(place, its)| (its.to_string(), weight(place))).collect();
        list.sort_by(|a, b| a.0.cmp(&b.0));
        list
    };
    USERS.iter().map(|its| its.to_string()).zip(lists.iter().map(list)).collect()
}

/// What stands before the user, after it, between two servers, and after the last.
const NOTATIONS: [[&str; 4]; 14] = [
    ["", ":", ",", ""],
    ["", ":", ", ", ""],
    ["", ":", " ", ""],
    ["", " : ", " ", ""],
    ["", ": ", " > ", ""],
    ["", " -> ", ", ", ""],
    ["", "=>", ",", ""],
    ["", " = [", ", ", "],"],
    ["", "|", ",", ""],
    ["", " ", ",", ""],
    ["(", ", ", ", ", ")"],
    ["['", "', '", "', '", "'],"],
    ["", ",{", "} {", "}"],
    ["", ",", "/", ""],
];

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_notation_keeps_the_first_server(lists in lists(), [start, lead, between, end] in select(&NOTATIONS[..])) {
        let line = |(user, list): (&&str, &Vec<&str>)| format!("{start}{user}{lead}{}{end}\n", list.join(between));
        let text: String = USERS.iter().zip(&lists).map(line).collect();
        let found = meanings(&text);
        prop_assert_eq!(found.first(), Some(&expected(&lists, |place| place as f64 + 1.0)), "{}", text);
    }

    #[test]
    fn choices_keep_their_own_weights(lists in lists(), [before, after, between] in select(&[[":", "", ";"], [":", "", ","], ["=", "", " "], [" (", ")", ";"], [",", "", ","]][..])) {
        let weight = |place: usize| 7.5 + 3.0 * place as f64;
        let line = |(user, list): (&&str, &Vec<&str>)| {
            let parts: Vec<_> = list.iter().enumerate().map(|(place, its)| format!("{its}{before}{}{after}", weight(place))).collect();
            format!("{user},{}\n", parts.join(between))
        };
        let text: String = USERS.iter().zip(&lists).map(line).collect();
        let found = meanings(&text);
        prop_assert!(found.contains(&expected(&lists, weight)), "{}{:?}", text, found);
    }
}

#[test]
fn brackets_and_rules_are_no_labels() {
    assert_solve(&[
        ("(1,3)\n(2,5)\n(2,3)\n", "1: 3 | 2: 5 3"),
        ("ann -> a\nann -> b\nbo -> a\n", "ann: a b | bo: a"),
        ("1 -> 2 : 5\n1 -> 3 : 7\n2 -> 3 : 1\n1 -> 4 : 1\n", "1: 2 3 4 | 2: 3"),
        ("ann = ['a', 'b'];\nbo = ['b'];\n", "ann: a b | bo: b"),
        (
            "| Name | Mon | Tue |\n|---|:---:|---|\n| ann | x | |\n| bo | x | x |\n",
            "ann: Mon | bo: Mon Tue",
        ),
        ("student,course\n--------------\nann,a\nbo,b\n", "ann: a | bo: b"),
        ("ann,Art (young, old),Chess\nbo,Chess,Judo\ncy,Judo,Chess\n", "ask: --as-is"),
        ("Ada → Chess, Judo\nBen → Judo, Art\nCy → Art, Chess\n", "ask: --as-is"),
    ]);
    let as_table = Options { format: Some(zmatch_formats::Format::Table), ..preferring() };
    let matrices = ["[[ 9 12]\n [14  3]]\n", "{{9,12},\n{14,3}};\n", "[9, 12],\n[14, 3]\n"];
    assert_outcomes(&as_table, &matrices.map(|text| (text, "1: 1=9 2=12 | 2: 1=14 2=3")));
}

#[test]
fn servers_in_round_brackets_have_one_rank() {
    let list = |pairs: &[(&str, u8)]| {
        pairs.iter().map(|&(server, rank)| (server.into(), rank.into())).collect()
    };
    let expected: Lists = vec![
        ("r1".into(), list(&[("h1", 2), ("h2", 1), ("h3", 1)])),
        ("r2".into(), list(&[("h1", 2), ("h2", 1), ("h3", 2)])),
    ];
    assert_eq!(meanings("r1: (h2 h3) h1\nr2: h2 (h1 h3)\n"), [expected]);
}

#[test]
fn signs_inside_labels_part_nothing() {
    let columns = [
        ["9-10", "10-11", "11-12", "12-13"],
        ["3/4", "4/3", "3/5", "5/3"],
        ["A->B", "B->A", "A->C", "C->A"],
        ["A-1-2", "A-2-1", "B-1-1", "B-2-1"],
        ["Art", "Art History", "History", "Music History"],
        ["Mon 9:00", "Mon 9:30", "Tue 9:00", "Tue 9:30"],
    ];
    for labels in columns {
        let lines = USERS.iter().zip(labels).map(|(user, label)| format!("{user},{label}\n"));
        let text: String = ["Name,Course\n".into()].into_iter().chain(lines).collect();
        let found = rows(&read_twice(text.as_bytes(), &as_solve()).unwrap());
        assert_eq!(found.into_iter().flat_map(|its| its.1).collect::<Vec<_>>(), labels);
    }
}

#[test]
fn a_sign_inside_a_users_name_is_no_delimiter() {
    assert_solve(&[
        (
            "Math 101,a,b\nPhysics 201,b,c\nArt 110,a\n",
            "Math 101: a b | Physics 201: b c | Art 110: a",
        ),
        ("(0,0)\t(0,1)\n(1,0)\t(1,1)\n", "(0,0): (0,1) | (1,0): (1,1)"),
        ("3 3\n2 2\n1 1\n0 0\n", "3: 3 | 2: 2 | 1: 1 | 0: 0"),
        ("u1 A->B\nu1 C->D\nu2 A->B\n", "u1: A->B C->D | u2: A->B"),
        ("student|project\nAda|P2: Judo\nBen|P4: Film\n", "Ada: <P2: Judo> | Ben: <P4: Film>"),
        (
            "chr1:4267\t8\nchr2:8444\t7\nchr3:1200\t7\n",
            "chr1:4267: 8 | chr2:8444: 7 | chr3:1200: 7",
        ),
        ("Name,Seat\nAda,\"(1, 2)\"\nBen,\"(2, 1)\"\n", "Ada: <(1, 2)> | Ben: <(2, 1)>"),
        (
            "Name,Partner\nAda,Cy\nBen,Cy\nCy,Ben\nDora,Ada\n",
            "Ada: Cy | Ben: Cy | Cy: Ben | Dora: Ada",
        ),
        ("student,project\n1007,\n1002,A\n1009,B\n1004,A\n", "1007: | 1002: A | 1009: B | 1004: A"),
    ]);
}

#[test]
fn counts_and_end_marks_are_asked_about() {
    assert_solve(&[
        ("40\n0 21\n0 25\n1 22\n2 21\n3 30\n", "ask: --ignore-lines 1 | --as-is"),
        ("3 4\n5\n1 1\n1 2\n2 3\n3 4\n3 1\n", "ask: --ignore-lines 1,2 | --as-is"),
        ("9 5\n0 5\n1 5\n1 7\n2 6\n3 7\n4 8\n", "ask: --ignore-lines 1 | --as-is"),
        ("0-6\n0-8\n1-6\n", "ask: --delimiter -"),
        ("1 5\n1 6\n2 5\n3 7\n-1 -1\n", "ask: --ignore-lines 5 | --as-is"),
        ("ann a\nann b\nbo a\ncy c\nEND\n", "ask: --ignore-lines 5 | --as-is"),
        ("ray\nabi eve dee\nbob\neve abi dee\ncol\ndee eve abi\n", "ask: --as-is"),
    ]);
    let first =
        |text: &str| outcome(text.as_bytes(), &as_solve()).split(" | ").next().unwrap().to_owned();
    assert_eq!(
        first("5 5\n2 2 5\n3 2 3 4\n2 1 5\n3 1 2 5\n1 2\n"),
        "ask: --skip 1 --user 0 --choices 2-"
    );
    assert_eq!(
        first("1 2 2 5\n2 3 2 3 4\n3 2 1 5\n4 3 1 2 5\n5 1 2\n"),
        "ask: --user 1 --choices 3-"
    );
}

#[test]
fn each_side_of_a_file_with_both_is_offered() {
    assert_solve(&[
        (
            "Men\nal: x y\nbo: y x\nWomen\nx: al bo\ny: bo al\n",
            "ask: --ignore-lines 1,4-6 | --ignore-lines 1-4 | --as-is",
        ),
        (
            r#"{"u1":["v1","v2"],"v1":["u1","u2"],"u2":["v1"],"v2":["u1"]}"#,
            "ask: --ignore-lines 2,4 | --ignore-lines 1,3 | --as-is",
        ),
        (
            "Students\ns1,p1,p2\ns2,p2,p1\ns3,p1,p3\nProjects\np1\np2\np3\n",
            "ask: --ignore-lines 1,5-8 | --as-is",
        ),
        ("F,5\nT,6\nW,7\n101,W\n102,W,T\n103,F,T\n104,T\n", "ask: --skip 3 | --as-is"),
        // People may choose each other, and both sides may count from 1.
        ("ann: bo, cy\nbo: cy, ann\ncy: ann\n", "ann: bo cy | bo: cy ann | cy: ann"),
        (r#"{"1":[2,3],"2":[1],"3":[4],"4":[1]}"#, "1: 2 3 | 2: 1 | 3: 4 | 4: 1"),
    ]);
}

#[test]
fn the_other_side_is_found_beyond_the_first_rows() {
    let mut text = String::new();
    for [first, named] in [["m", "w"], ["w", "m"]] {
        for row in 0..1200 {
            writeln!(text, "{first}{row}: {named}{row} {named}{}", (row + 7) % 1200).unwrap();
        }
    }
    let Err(Error::Doubt(doubt)) = read_graph(text.as_bytes(), &as_solve()) else {
        panic!("it was read")
    };
    assert_eq!(doubt.offers[0].flags(), "--ignore-lines 1201-2400");
    let input = read_graph(text.as_bytes(), &doubt.offers[0].applied_to(&as_solve())).unwrap();
    assert_eq!((input.graph.view().users(), input.graph.view().edges()), (1200, 2400));
}

#[test]
fn lists_may_stand_in_columns_or_have_no_names() {
    let list = |first: &str, second: &str| vec![(first.to_owned(), 1.0), (second.to_owned(), 2.0)];
    let in_columns = meanings("Ann,Bo,Cy\nArt,Chess,Art\nChess,Judo,Judo\n");
    let expected = [("Ann", "Art", "Chess"), ("Bo", "Chess", "Judo"), ("Cy", "Art", "Judo")];
    assert_eq!(
        in_columns[0],
        expected.map(|(user, first, second)| (user.to_owned(), list(first, second)))
    );
    let numbered = outcome(b"1;2;3;4;5;6\n5;9;5;3;6;9\n3;8;3;5;8;5\n", &as_solve());
    assert!(numbered.starts_with("ask: --roster --transpose |"), "{numbered}");
    assert_solve(&[
        (
            "Art,Chess,Judo\nChess,Art,Judo\nJudo,Art,Chess\n",
            "ask: --user 0 --choices 1- | --as-is",
        ),
        (
            "[[0,1,2],[1,0,2],[2,1,0],[0,2,1]]",
            "ask: --format table --prefer low | --format table --prefer high | --user 0 --choices 1- --no-header | --format json",
        ),
    ]);
}

#[test]
fn no_part_of_a_row_is_dropped_or_taken_for_a_server_unasked() {
    let has = |text: &str, flags: &str| {
        let found = outcome(text.as_bytes(), &as_solve());
        assert!(
            found.starts_with("ask: ") && found[5..].split(" | ").any(|its| its == flags),
            "{found}"
        );
    };
    has(
        "Jo,7,8,9,10\nAl,1,2,3,4\nTy,7,14,15,16\nAl,2,3,9,7\nEd,3,1,7,8\nBo,9,8,1,2\n",
        "--choices 2-5 --repeats last",
    );
    has(
        "1,Al,ME,9.9,GE,EE,MM,\n2,Bo,ME,8.9,GE,EE,,,\n3,Cy,EE,8.8,GE,CS,MM,EE\n4,Di,MM,8.7,GE,CS,ME,,\n",
        "--choices 6-",
    );
    has("Student,P1,P2,P3,P4\n1,841,808,0,0\n2,812,841,872,0\n3,809,0,0,0\n", "--choices 2-5");
    has(
        "name,Paper1,Bid1,Paper2,Bid2\nann,11,1,12,2\nbo,12,3,17,1\n",
        "--choices 2,4 --weights 3 --prefer high",
    );
    has(
        "applicant_id,program_id,ranking,priority_set\n1,30,1,6\n1,71,2,5\n2,29,1,6\n2,30,2,5\n3,29,1,5\n3,71,2,6\n",
        "--columns 1,2",
    );
}

#[test]
fn an_ignored_last_column_is_no_choice_in_rows_of_any_length() {
    let options = Options {
        ignore: vec![Column::Place(3)],
        choices: Some(vec![Column::Name("2-".into())]),
        ..as_solve()
    };
    assert_outcomes(&options, &[("ann,a,b,why\nbo,b,a,because\n", "ann: a b | bo: b a")]);
}

#[test]
fn a_lettered_user_is_no_row_of_places() {
    assert_solve(&[(
        ",Mon,Tue\nStudent Y,1,0\nStudent Z,0,1\n",
        "Student Y: Mon | Student Z: Tue",
    )]);
}

#[test]
fn remarks_among_the_choices_are_asked_about() {
    let usual: String = (0..12).map(|user| format!("p{user},Wed AM,Fri PM\n")).collect();
    let with = |last: &str| {
        outcome(format!("Name,1st choice,2nd choice\n{usual}{last}").as_bytes(), &as_solve())
    };
    assert_eq!(
        with("ann,any Fri,Wed AM\nbo,Fri PM,not late\n"),
        "ask: --marks any Fri=,not late= | --as-is"
    );
    assert!(with("ann,Thu AM,Wed AM\nbo,Fri PM,Mon PM\n").ends_with("bo: <Fri PM>=1 <Mon PM>=2"));
}

#[test]
fn names_and_a_count_above_the_edges_are_no_users() {
    assert_solve(&[(
        "4\n1\n2\n3\n4\n4\n1 3\n1 4\n2 3\n2 4\n",
        "ask: --ignore-lines 1-6 | --as-is",
    )]);
}

#[test]
fn a_cell_may_hold_a_row_of_a_table() {
    let first_offer = |text: &str| {
        let Err(Error::Doubt(doubt)) = read_graph(text.as_bytes(), &as_solve()) else {
            panic!("{text} was read")
        };
        outcome(text.as_bytes(), &doubt.offers[0].applied_to(&as_solve()))
    };
    for text in [
        "name,availability\nann,101\nbo,011\n",
        "name,availability\nann,YNY\nbo,NYY\n",
        "name,availability\nann,\"[1,0,1]\"\nbo,\"[0,1,1]\"\n",
        "ann: 1 0 1\nbo: 0 1 1\n",
        r#"{"ann":[1,0,1],"bo":[0,1,1]}"#,
        r#"[{"name":"ann","free":[true,false,true]},{"name":"bo","free":[false,true,true]}]"#,
    ] {
        assert_eq!(first_offer(text), "ann: 1 3 | bo: 2 3", "{text}");
    }
    for text in [r#"{"ann":[5,3,3],"bo":[4,4,1]}"#, "name,ratings\nann,\"5,3,3\"\nbo,\"4,4,1\"\n"] {
        assert_eq!(first_offer(text), "ann: 1=5 2=3 3=3 | bo: 1=4 2=4 3=1");
    }
    assert_eq!(
        first_offer("name,prefs\nann,ABC\nbo,BCA\ncy,CAB\n"),
        "ann: A B C | bo: B C A | cy: C A B"
    );
    assert_solve(&[
        ("name,room\nann,101\nbo,110\ncy,111\n", "ann: 101 | bo: 110 | cy: 111"),
        (r#"{"ann":[5,3,1],"bo":[4,3,1]}"#, "ann: 5 3 1 | bo: 4 3 1"),
    ]);
}

#[test]
fn a_word_for_every_server_is_asked_about() {
    assert_solve(&[(
        "Name,1st choice,2nd choice\nann,Art,Any\nbo,Chess,Art\n",
        "ask: --marks Any= | --as-is",
    )]);
}

#[test]
fn json_may_list_servers_with_their_weights() {
    let texts = [
        r#"{"ann":[["x",3],["y",1]],"bo":[["y",2]]}"#,
        r#"{"ann":[{"id":"x","rank":3},{"rank":1,"id":"y"}],"bo":[{"id":"y","rank":2}]}"#,
    ];
    assert_outcomes(&preferring(), &texts.map(|text| (text, "ann: x=3 y=1 | bo: y=2")));
}

#[test]
fn numbered_headings_in_unknown_words_are_a_header() {
    assert_solve(&[
        ("Pledge,Big 1,Big 2\nann,Cy,Di\nbo,Di,Ed\n", "ann: Cy=1 Di=2 | bo: Di=1 Ed=2"),
        (
            "ann,Big 1,Big 2\nbo,Big 3,Big 4\ncy,Big 4,Big 3\n",
            "ann: <Big 1> <Big 2> | bo: <Big 3> <Big 4> | cy: <Big 4> <Big 3>",
        ),
        ("a1: b1, b2;\na2: b2;\n", "a1: b1 b2 | a2: b2"),
    ]);
}

#[test]
fn zeros_among_ranks_with_gaps_are_offered_as_no_pair() {
    let found = outcome(
        b"0,0,4,0,0,2\n0,5,0,1,0,0\n3,0,0,0,0,1\n0,0,2,0,4,0\n0,1,0,0,0,3\n0,0,0,2,5,0\n",
        &as_solve(),
    );
    assert!(found.contains("--format table --prefer low --marks 0= |"), "{found}");
}
