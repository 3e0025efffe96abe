//! Lists whose cells hold weights.

use proptest::prelude::*;
use proptest::sample::select;
use zmatch_formats::{Column, Error, Options, read_graph};

use super::{USERS, expected, lists, meanings, preferring};
use crate::support::{as_solve, assert_outcomes, assert_solve, options, outcome, seeded};

proptest! {
    #![proptest_config(seeded(200))]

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
fn json_may_list_servers_with_their_weights() {
    let texts = [
        r#"{"ann":[["x",3],["y",1]],"bo":[["y",2]]}"#,
        r#"{"ann":[{"id":"x","rank":3},{"rank":1,"id":"y"}],"bo":[{"id":"y","rank":2}]}"#,
    ];
    assert_outcomes(&preferring(), &texts.map(|text| (text, "ann: x=3 y=1 | bo: y=2")));
}

#[test]
fn two_numbers_in_json_are_no_server_with_its_weight_unasked() {
    let texts = [
        r#"{"ann":[[9,12],[14,17]],"bo":[[9,11]]}"#,
        r#"[{"name":"ann","slots":[[9,12],[14,17]]},{"name":"bo","slots":[[9,11]]}]"#,
    ];
    let asked = texts.map(|text| (text, "ask: --prefer low | --prefer high | --prefer none"));
    assert_solve(&asked);
    assert_outcomes(&options(), &asked);
    assert_outcomes(&preferring(), &texts.map(|text| (text, "ann: 9=12 14=17 | bo: 9=11")));
    let as_is = Options { as_is: true, ..as_solve() };
    assert_outcomes(&as_is, &texts.map(|text| (text, "ann: 9 14 | bo: 9")));
    assert!(outcome(br#"{"ann":[[9,12],[14,17]]}"#, &as_solve()).starts_with("ask: --"));
    // A name or a key says which is the server.
    assert_solve(&[
        (r#"{"ann":[["x",3],["y",1]],"bo":[["y",2]]}"#, "ann: x y | bo: y"),
        (r#"{"ann":[{"id":9,"rank":2}],"bo":[{"id":14,"rank":1}]}"#, "ann: 9 | bo: 14"),
    ]);
}

#[test]
fn weights_beside_choices_count_only_with_a_direction() {
    let with = |weights: Column, options: Options| Options {
        choices: Some(vec![Column::Place(1), Column::Place(2)]),
        weight_column: Some(weights),
        ..options
    };
    let beside = "n,a,b,s,t\nann,x,y,5,1\nbo,y,x,2,7\n";
    let inside = "name,first,second\nann,x:5,y:1\nbo,y:2,x:7\n";
    let by_weights = "ann: x=5 y=1 | bo: y=2 x=7";
    assert_outcomes(&with(Column::Place(3), preferring()), &[(beside, by_weights)]);
    assert_outcomes(&with(Column::Place(1), preferring()), &[(inside, by_weights)]);
    for (text, weights, by_ranks) in [
        (beside, Column::Place(3), "ann: x=1 y=2 | bo: y=1 x=2"),
        (beside, Column::Name("absent".into()), "ann: x=1 y=2 | bo: y=1 x=2"),
        (inside, Column::Place(1), "ann: x:5=1 y:1=2 | bo: y:2=1 x:7=2"),
    ] {
        for options in [as_solve(), options()].map(|its| with(weights.clone(), its)) {
            assert_outcomes(&options, &[(text, by_ranks)]);
            let notes = read_graph(text.as_bytes(), &options).unwrap().notes;
            assert!(
                notes.iter().any(|its| its.starts_with("--weights plays no part")),
                "{notes:?}"
            );
        }
    }
}

#[test]
fn zeros_among_ranks_with_gaps_are_offered_as_no_pair() {
    let found = outcome(
        b"0,0,4,0,0,2\n0,5,0,1,0,0\n3,0,0,0,0,1\n0,0,2,0,4,0\n0,1,0,0,0,3\n0,0,0,2,5,0\n",
        &as_solve(),
    );
    assert!(found.contains("--format table --prefer low --marks 0= |"), "{found}");
}
