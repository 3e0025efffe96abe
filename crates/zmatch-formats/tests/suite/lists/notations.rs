//! Lists as people and programs type them: signs, brackets and remarks.

use proptest::prelude::*;
use proptest::sample::select;
use zmatch_formats::{Column, Options};

use super::{Lists, USERS, expected, lists, meanings, preferring};
use crate::support::{as_solve, assert_outcomes, assert_solve, outcome, read_twice, rows, seeded};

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
fn a_word_for_every_server_is_asked_about() {
    assert_solve(&[(
        "Name,1st choice,2nd choice\nann,Art,Any\nbo,Chess,Art\n",
        "ask: --marks Any= | --as-is",
    )]);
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
