use zmatch_formats::{Column, Format, Options, WantedWeights, WeightKind, read_graph};

use crate::support::{options, rows};

/// As in `ann: mon=1 tue=2 | bo:`; or the fault of the weights, or the error.
fn weighted(text: &str, options: &Options) -> String {
    let input = match read_graph(text.as_bytes(), options) {
        Ok(input) => input,
        Err(error) => return format!("error: {error}"),
    };
    let rows = rows(&input);
    let mut values = match input.weights.and_then(|its| its.values) {
        Some(Ok(values)) => values.lowest.into_iter(),
        Some(Err(fault)) => return format!("fault: {fault}"),
        None => return "none".into(),
    };
    let mut pair =
        |text: String, server: &String| format!("{text} {server}={}", values.next().unwrap());
    let row = |(user, servers): (String, Vec<String>)| servers.iter().fold(user + ":", &mut pair);
    rows.into_iter().map(row).collect::<Vec<_>>().join(" | ")
}

/// Reports every case that differs. A fault or an error need only start as expected.
fn assert_weighted(options: &Options, cases: &[(&str, &str)]) {
    let is_failure = |text: &str| text.starts_with("error") || text.starts_with("fault");
    let differing: Vec<_> = (cases.iter())
        .map(|&(text, expected)| (text, expected, weighted(text, options)))
        .filter(|(_, expected, found)| {
            found != expected && !(is_failure(expected) && found.starts_with(expected))
        })
        .collect();
    assert!(differing.is_empty(), "{differing:#?}");
}

fn always() -> Options {
    Options { weights: WantedWeights::Always, ..options() }
}

const SMALL: &str = "ann: mon=1.5 tue=-2 | bo: mon=0";

#[test]
fn a_weight_stays_with_its_pair_in_every_format() {
    let texts = [
        "ann,mon,1.5\nbo,mon,0\nann,tue,-2\n",
        "ann mon 1.5\nann tue -2e0\nbo mon 0\n",
        "user;server;cost\nann;mon;1,5\nbo;mon;0\nann;tue;−2\n",
        "user,server,id,note,distance\nann,mon,7,x,1.5\nann,tue,8,y,-2\nbo,mon,9,z,0\n",
        ",user,server,weight\n0,ann,mon,1.5\n1,bo,mon,0\n2,ann,tue,-2\n",
        "name,mon,tue\nann,1.5,-2\nbo,0,\n",
        ",mon,tue\nann,1.5,-2\nbo,0,inf\n",
        "name;mon;tue\nann;1,5;-2\nbo;0;NA\n",
        r#"[["ann", "mon", 1.5], ["bo", "mon", 0], ["ann", "tue", -2]]"#,
        r#"{"ann": {"mon": 1.5, "tue": "-2"}, "bo": {"mon": 0, "tue": null}}"#,
        r#"{"links": [{"source": "ann", "target": "mon", "weight": 1.5},
            {"weight": -2, "source": "ann", "target": "tue"}, {"source": "bo", "target": "mon", "weight": 0}]}"#,
    ];
    assert_weighted(&always(), &texts.map(|text| (text, SMALL)));
    let transposed = Options { transpose: true, ..always() };
    assert_weighted(&transposed, &texts.map(|text| (text, "mon: ann=1.5 bo=0 | tue: ann=-2")));
}

#[test]
fn matrices() {
    let banner = |rest: &str| format!("%%MatrixMarket matrix {rest}");
    let general = banner("coordinate real general\n2 2 3\n2 1 0\n1 2 -2D0\n1 1 1.5\n");
    assert_weighted(
        &always(),
        &[
            (&general, "1: 2=-2 1=1.5 | 2: 1=0"),
            (&banner("coordinate integer symmetric\n2 2 2\n1 1 4\n2 1 7\n"), "1: 1=4 2=7 | 2: 1=7"),
            (&banner("coordinate real skew-symmetric\n2 2 1\n2 1 7\n"), "1: 2=-7 | 2: 1=7"),
            (&banner("array real general\n2 2\n1\n2\n3\n0\n"), "1: 1=1 2=3 | 2: 1=2 2=0"),
            (&banner("coordinate pattern general\n1 1 1\n1 1\n"), "none"),
            (&banner("coordinate complex general\n1 1 1\n1 1 2 3\n"), "fault: complex"),
            ("0.5 1 2\n3 4.5 5\n", "1: 1=0.5 2=1 3=2 | 2: 1=3 2=4.5 3=5"),
        ],
    );
    // Those zeros gave no pairs, which for costs would drop the best ones.
    assert_weighted(&options(), &[(&general, "fault: its zeros were read as no pairs")]);
    let table = Options { format: Some(Format::Table), ..always() };
    assert_weighted(&table, &[("[[5,0],[null,2]]", "1: 1=5 2=0 | 2: 2=2")]);
}

#[test]
fn what_could_mean_two_things_is_not_guessed() {
    assert_weighted(
        &always(),
        &[
            ("1,2,3\n2,3,1\n3,1,2\n", "error: line 1: this could be a table of weights, or a list"),
            (
                "[[1,2,3],[2,3,1],[3,1,2]]",
                "error: line 1: this could be a table of weights, or a list",
            ),
            (",u,v,w\n0,1,2,5\n1,2,2,6\n", "error: line 1: this could be a table of weights"),
            ("user,server,rank,score\nann,mon,1,9\n", "fault: line 1: the weights could be in"),
            (
                "user,server,cost\nann,mon,\"1,500\"\n",
                "fault: line 2: the weight \"1,500\" could have",
            ),
            ("user;server;cost\nann;mon;1.500\n", "fault: line 2: the weight \"1.500\" could have"),
            ("user;server;cost\nann;mon;1,500\nann;tue;0,5\n", "ann: mon=1.5 tue=0.5"),
            ("user,server,cost\nann,mon,1.500\n", "ann: mon=1.5"),
        ],
    );
    let table = "name,mon,tue,wed\nann,1,2,3\nbo,3,1,2\n";
    assert_weighted(&options(), &[(table, "error: line 1: this is a table of numbers")]);
    for column in [Column::Name("Score".into()), Column::Place(3)] {
        let options = Options { weight_column: Some(column), ..always() };
        assert_weighted(
            &options,
            &[
                ("user,server,rank,score\nann,mon,1,9\n", "ann: mon=9"),
                ("user,server,rank\nann,mon,1\n", "error: line 1: there is no column"),
            ],
        );
    }
}

#[test]
fn a_bad_weight_is_named_with_its_line_and_does_not_fail_the_read() {
    let list = |weight: &str| format!("user,server,cost\nann,mon,1\nbo,mon,{weight}\n");
    assert_weighted(
        &options(),
        &[
            (&list("NaN"), "fault: line 3: the weight \"NaN\" is not a number"),
            (&list("cheap"), "fault: line 3: the weight \"cheap\" is not a number"),
            (&list(""), "fault: line 3: the pair has no weight"),
            (&list("1e19"), "fault: line 3: the weight \"1e19\" is so large"),
            (&list("1e999"), "fault: line 3: the weight \"1e999\" is so large"),
            (&list("\"1,2.5\""), "fault: line 3: the weight \"1,2.5\" is not a number"),
            ("user,server,distance\nann,mon,3 km\n", "fault: line 2: the weight \"3 km\" is not"),
            (&list("inf"), "ann: mon=1 | bo: mon=inf"),
        ],
    );
}

#[test]
fn numbers_as_labels_are_told_from_weights() {
    const EITHER: &str = "error: line 1: this could be a table of weights, or a list";
    const HEADER: &str = "error: line 1: this could be a row of weights";
    assert_weighted(
        &always(),
        &[
            ("u,v,w\n1,1,4\n1,2,5\n2,2,3\n", "1: 1=4 2=5 | 2: 2=3"),
            ("driver,route,minutes\n1,101,4\n1,102,5\n2,102,4\n", "1: 101=4 102=5 | 2: 102=4"),
            ("driver,route,minutes\nann,101,4\nbo,101,5\n", "ann: 101=4 | bo: 101=5"),
            ("driver,leg,minutes\nann,101,4\nbo,101,5\n", EITHER),
            ("p,q,r\n1,1,4\n1,2,5\n2,2,3\n", EITHER),
            ("1 1 4\n1 2 5\n2 2 3\n2 1 1\n", "1: 1=4 2=5 | 2: 2=3 1=1"),
            ("0,1,2\n4,1,3\n2,0,5\n3,2,2\n", EITHER),
            ("1,2,3\n2,1,3\n1,2,3\n3,1,2\n", EITHER),
            ("A,B\n4,1\n2,0\n", "1: A=4 B=1 | 2: A=2 B=0"),
            ("SID,A,B\n101,1,2\n102,2,1\n", "101: A=1 B=2 | 102: A=2 B=1"),
            ("PK,red,tan\n101,1,2.5\n102,0.5,1\n", "error: line 1: \"PK\" could hold"),
            ("student,7,9,12\n501,1,2,3\n502,3,2,1\n", "501: 7=1 9=2 12=3 | 502: 7=3 9=2 12=1"),
            ("Hacker,101,102,103\nann,1,2,3\nbo,3,2,1\n", HEADER),
            ("ann,1,2,3\nbo,3,2,1\n", "ann: 1=1 2=2 3=3 | bo: 1=3 2=2 3=1"),
            (",V1,V2,V3,V4\n1,4,1,3,0\n", "1: V1=4 V2=1 V3=3 V4=0"),
            (",V1,V2,V3\n1,4,1,3\n2,2,0,5\n", EITHER),
            ("name,pref1,pref2\nann,5,7\nbo,5,9\n", "ann: 5=1 7=2 | bo: 5=1 9=2"),
            (
                "name,Rank A,Rank B\nann,1,2\nbo,2,1\n",
                "ann: Rank A=1 Rank B=2 | bo: Rank A=2 Rank B=1",
            ),
            ("name,Cost Accounting,Art,Law\nann,1,2,3\n", "ann: Cost Accounting=1 Art=2 Law=3"),
            ("id,name,A,B\n1,ann,1,2\n2,bo,2,1\n", "ann: A=1 B=2 | bo: A=2 B=1"),
            ("name,A,B,C\nann,1,2,3\nann,3,2,1\n", "error: line 3: \"ann\" stands twice"),
        ],
    );
    crate::support::assert_read(&options(), &[(",a,b\n0,11,102\n1,11,101\n", "11: 102 101")]);
    let never = Options { weights: WantedWeights::Never, ..options() };
    crate::support::assert_read(&never, &[("name,A,B\nann,4,2\nbo,5,0\n", "ann: A B | bo: A")]);
}

#[test]
fn thousands_are_read_where_they_cannot_be_decimals() {
    for weight in ["-1,200.5", "-1.200,5", "-1 200,5", "−1\u{a0}200.5", "-1'200.5"] {
        let text = format!("user\tserver\tcost\nann\tmon\t{weight}\n");
        assert_eq!(weighted(&text, &options()), "ann: mon=-1200.5");
    }
    let mixed = "user;server;cost\nann;mon;1.200,5\nann;tue;1.500\n";
    assert_weighted(&options(), &[(mixed, "fault: line 3: the weight \"1.500\" could have")]);
}

#[test]
fn a_slip_in_a_table_is_named_and_totals_are_left_out() {
    let slip = "name,mon,tue,wed\nann,1?,2,3\nbo,3,1,2\ncy,2,2,2\n";
    assert_weighted(&always(), &[(slip, "fault: line 2: the weight \"1?\" is not a number")]);
    let totals = [
        "name,A,B\nann,1,2\nbo,2,2\ncy,3,1\nTotal,6,5\n",
        "name,A,B\nann,1,2\nbo,2,2\ncy,3,1\nYht.,6,5\n",
        "name,A,B,Sum\nann,1,2,3\nbo,2,2,4\ncy,3,1,4\n",
        "name,A,B,Yht.\nann,1,2,3\nbo,2,2,4\ncy,3,1,4\n",
        "name,A,B\nPlaces,4,9\nann,1,2\nbo,2,2\ncy,3,1\n",
    ];
    assert_weighted(
        &always(),
        &totals.map(|text| (text, "ann: A=1 B=2 | bo: A=2 B=2 | cy: A=3 B=1")),
    );
}

#[test]
fn only_some_headings_say_which_way_is_good() {
    use WeightKind::*;
    for (heading, kind) in [
        ("Rank", Some(Rank)),
        ("travel distance (km)", Some(Cost)),
        ("unitCost", Some(Cost)),
        ("Rating", Some(Score)),
        ("weight", None),
        ("priority", None),
        ("cost centre", None),
        ("cost score", None),
    ] {
        let text = format!("user,server,{heading}\nann,mon,1\nbo,mon,2\n");
        let options = Options { weights: WantedWeights::IfNamed, ..options() };
        let weights = read_graph(text.as_bytes(), &options).unwrap().weights.unwrap();
        assert_eq!((weights.kind, weights.values.is_some()), (kind, kind.is_some()), "{heading}");
    }
}

#[test]
fn a_repeated_pair_keeps_its_lowest_and_highest_weight() {
    let text = "ann,mon,3\nbo,mon,5\nann,tue,4\nann,mon,1\nann,mon,2\n";
    let weights = read_graph(text.as_bytes(), &always()).unwrap().weights.unwrap();
    let values = weights.values.unwrap().unwrap();
    assert_eq!((values.lowest, values.highest), (vec![1.0, 4.0, 5.0], Some(vec![3.0, 4.0, 5.0])));
}

#[test]
fn the_order_of_a_list_gives_ranks() {
    let text = r#"{"ann": ["tue", "mon"], "bo": [null, "mon"]}"#;
    assert_weighted(&options(), &[(text, "ann: tue=1 mon=2 | bo: mon=2")]);
}
