//! What NetworkX, KONECT, PrefLib and other tools write.

use zmatch_formats::Options;

use crate::support::{as_solve, assert_outcomes, assert_solve, read};

#[test]
fn a_first_line_of_counts_is_no_edge() {
    assert_solve(&[
        ("3 3 2\n1 1\n2 3\n", "1: 1 | 2: 3 | 3:"),
        ("3 3 2\n0 0\n2 1\n", "0: 0 | 2: 1 | 1:"),
        ("3\n1 2\n2 2\n2 1\n", "1: 2 | 2: 2 1"),
        ("4 2\n1 3 0.5\n2 4 0.5\n", "1: 3 | 2: 4"),
        ("3 2\n0 0\n0 1\n1 1\n2 1\n", "ask: --skip 1 --format edges | --format edges"),
        ("3 3 9\n1 1\n2 3\n", "ask: --skip 1 --format edges | --format edges"),
        ("2 1\n1 1\n", "2: 1 | 1: 1"),
    ]);
}

#[test]
fn edges_that_point_either_way() {
    const ASKED: &str = "ask: --undirected | --undirected --transpose | --no-undirected";
    let pieces = "p1 red {}\nred p2 {}\ntan p3 {}\n";
    assert_solve(&[(pieces, ASKED), ("p1 red\nred p2\n", ASKED), ("0 5 {}\n5 1 {}\n", ASKED)]);
    let undirected = Options { undirected: Some(true), ..as_solve() };
    assert_outcomes(
        &undirected,
        &[
            (pieces, "p1: red | p2: red | p3: tan"),
            ("a k\nb l\nl a\nk c\n", "a: k l | b: l | c: k"),
            ("a b\nb c\nc a\n", "error: line 3: the graph has no two sides"),
        ],
    );
}

#[test]
fn konect_has_any_white_space_and_removed_edges() {
    assert_solve(&[
        ("% bip positive\n1 1 1\t1000\n2 1 1\t1007\n", "1: 1 | 2: 1"),
        ("1 1 1\t1000\n2 1 1\t1007\n2 2 1\t1007\n", "1: 1 | 2: 1 2"),
        ("% bip dynamic\n1 1 +1 10\n1 2 +1 11\n1 1 -1 12\n2 1 +1 13\n", "1: 2 | 2: 1"),
        ("% bip dynamic\n1 1 +1 30\n1 1 +1 10\n1 1 -1 20\n", "1: 1"),
        ("% sym dynamic\n1 2 +1 10\n2 1 -1 20\n", "1: | 2:"),
        ("% bip signed\n1 1 -1 10\n", "1: 1"),
    ]);
}

#[test]
fn preflib_in_both_formats() {
    let present = |kind: &str, rest: &str| {
        format!(
            "# DATA TYPE: {kind}\n# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 3\n# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b\n# ALTERNATIVE NAME 3: c\n{rest}"
        )
    };
    let expected = "1: b=1 a=2 c=2 | 2: b=1 a=2 c=2 | 3: c=1";
    assert_solve(&[
        (&present("toi", "2: 2,{1, 3}\n1: 3\n"), expected),
        (
            &present(
                "cat",
                "# CATEGORY NAME 1: Yes\n# CATEGORY NAME 2: Maybe\n# CATEGORY NAME 3: No\n2: 2,{1,3},{}\n1: 3,{},{1,2}\n",
            ),
            expected,
        ),
        ("3\n1,a\n2,b\n3,c\n3,3,2\n2,2,{1,3}\n1,3\n", expected),
        ("3\n0,a \n1,b \n2,c \n3,3,2\n2,1,{0,2},\n1,2,\n", expected),
        (
            &present("soi", "2: 2\n"),
            "error: line 7: the file has 2 voters, and its header promises 3",
        ),
        (&present("soi", "3: 4\n"), "error: line 7: there is no alternative 4"),
        (&present("soi", "4000000000: 1\n"), "error: the graph needs at least"),
        (&present("wmd", "1,2,1.0\n"), "error: PrefLib's type \"wmd\" holds no rankings"),
    ]);
}

#[test]
fn other_formats_are_refused_by_name() {
    for (text, name) in [
        ("Creator \"a\"\ngraph\n[\n node [ id 0 ]\n]\n", "GML"),
        ("<?xml version='1.0'?>\n<graphml>\n</graphml>\n", "GraphML"),
        ("% a\n*Vertices 2 1\n1 a\n2 b\n*Edges\n1 2\n", "Pajek"),
        ("p edge 2 1\ne 1 2\n", "DIMACS"),
        ("digraph G {\n a -> b\n}\n", "DOT"),
        ("ann:\n  mon: 1\n  tue: 2\n", "YAML"),
        ("- user: ann\n  server: mon\n", "YAML"),
        ("A title  KEY\n 3 1 1 1 0\nRUA 2 2 2 0\n(8I3) (8I3) (4E9.2)\n 1 2 3\n", "Harwell-Boeing"),
        ("<html><table><tr><td>a</td></tr></table></html>", "HTML"),
    ] {
        let message = read(text).unwrap_err().to_string();
        assert!(message.contains(name) && message.contains("cannot be read"), "{text}: {message}");
    }
    assert_solve(&[
        ("graph,c\np,graph\np,c\n", "graph: c | p: graph c"),
        ("c a\np a\n", "c: a | p: a"),
    ]);
}
