//! What else stands in a file of lists: counts, end marks, and a second table.

use std::fmt::Write;

use zmatch_formats::{Error, read_graph};

use crate::support::{as_solve, assert_solve, outcome};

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
fn names_and_a_count_above_the_edges_are_no_users() {
    assert_solve(&[(
        "4\n1\n2\n3\n4\n4\n1 3\n1 4\n2 3\n2 4\n",
        "ask: --ignore-lines 1-6 | --as-is",
    )]);
}
