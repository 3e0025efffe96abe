use zmatch_formats::{Column, Counts, Options, Side, read_quotas};

use crate::support::{assert_read, options, read};

#[test]
fn every_shape_of_json() {
    let texts = [
        r#"[["cy", null], ["ann", "mon", 0.5], ["bo", "mon"], ["bo", "tue"]]"#,
        r#"[["cy"], ["ann", ["mon"]], ["bo", ["mon", "tue"]]]"#,
        r#"[{"user": "cy"}, {"server": "mon", "user": "ann"}, {"user": "bo", "server": ["mon", "tue"]}]"#,
        "{\"a\": \"cy\", \"b\": \"\"}\n{\"a\": \"ann\", \"b\": \"mon\"}\n{\"b\": [\"mon\", \"tue\"], \"a\": \"bo\"}\n",
        r#"{"cy": [], "ann": "mon", "bo": ["mon"], "b\u006f": ["tue"]}"#,
        r#"{"edges": [["ann", "mon"], ["bo", "mon"], ["bo", "tue"]], "users": ["cy"]}"#,
        r#"{"users": ["cy"], "nodes": 3, "links": [{"source": "ann", "target": "mon"},
            {"source": "bo", "target": "mon"}, {"source": "bo", "target": "tue"}]}"#,
    ];
    assert_read(&options(), &texts.map(|text| (text, "cy: | ann: mon | bo: mon tue")));
    assert_read(
        &options(),
        &[
            ("[]", ""),
            ("[1, 2]\n[1, 3]\n", "1: 2 3"),
            (r#"{"user": "a", "server": "b"}"#, "a: b"),
            (
                r#"[[9007199254740993, "007"], [9007199254740992, 7]]"#,
                "9007199254740993: 007 | 9007199254740992: 7",
            ),
            ("[\n[\"a\", \"b\"],\n[\"a\", ", "error: line 3: this is not valid JSON"),
            ("[\n[\"a\", \"b\"],\n[true, \"b\"]]", "error: line 3: expected a string or a number"),
            ("// made by hand\n[[\"a\", \"b\"]]", "error: line 1: this is not valid JSON"),
            (r#"[["user", "server"], ["a", "b"]]"#, "a: b"),
            (r#"[{"Server": "b", "User": "a"}]"#, "a: b"),
            (r#"[{"id": 1, "student": "a", "course": "b"}]"#, "a: b"),
            (
                r#"{"student": ["a"], "course": ["b"]}"#,
                r#"error: line 1: "student" and "course" seem to be columns"#,
            ),
            ("[[1.0,0.0,1.0],[0.0,1.0,0.0]]", "error: line 1: this could be a table"),
            ("[[null, 1]]", "error: line 1: expected a user"),
            ("[[\"\\ud800\", 1]]", "error: line 1: expected valid Unicode"),
            (
                "[{\"user\": 1, \"server\": 1},\n{\"user\": 1, \"sever\": 2}]",
                "error: line 2: expected the key \"server\"",
            ),
            (
                r#"{"users": ["a"], "servers": ["b"]}"#,
                r#"error: line 1: "users" and "servers" seem to be columns"#,
            ),
            ("[[1,0,1],[0,1,1],[1,1,0]]", "error: line 1: this could be a table"),
        ],
    );
    let columns = Some(["c", "a"].map(|name| Column::Name(name.into())));
    assert_read(&Options { columns, ..options() }, &[(r#"[{"a": 1, "b": 2, "c": 3}]"#, "3: 1")]);
    assert!(read("[".repeat(1_000_000)).is_err());
}

/// As in `mon=2 tue=3`, and with minimums `mon=2 mon>=1`.
fn quotas(text: &str) -> String {
    let shown = |counts: &Counts, sign: &str| {
        let pair = |(index, value)| format!("{}{sign}{value}", counts.names.get(index));
        (0..).zip(&counts.values).map(pair).collect::<Vec<_>>()
    };
    match read_quotas(text.as_bytes(), Side::Servers, &options()) {
        Ok(list) => [shown(&list.quotas, "="), shown(&list.minimums, ">=")].concat().join(" "),
        Err(error) => error.to_string(),
    }
}

#[test]
fn a_minimum_is_no_quota() {
    for text in [
        "room,min,max\nmon,1,2\ntue,,3\n",
        "room,min,max\nmon,1,2\ntue,NA,3\n",
        "Activity,Min Size,Max Size\nmon,1,2\ntue,,3\n",
        "slot;maxStudents;minStudents\nmon;2;1\ntue;3;\n",
        "upper_bound,lower_bound,server\n2,1,mon\n3,,tue\n",
        "room,min age,at least,capacity\nmon,18,1,2\ntue,12,,3\n",
        r#"{"mon": {"min": 1, "max": 2}, "tue": 3}"#,
        r#"[{"server": "mon", "minimum": 1, "quota": 2}, {"server": "tue", "max": 3}]"#,
    ] {
        assert_eq!(quotas(text), "mon=2 tue=3 mon>=1", "{text}");
    }
    for text in ["project,min\nmon,2\n", "minimum,room\n2,mon\n", "room,min. campers\nmon,2\n"] {
        assert_eq!(quotas(text), "mon>=2", "{text}");
    }
    for (text, expected) in [
        ("room,min,max\nmon,x,2\n", "line 2: a minimum must be a whole number"),
        ("room,min,least,max\nmon,1,1,2\n", "line 1: two columns are headed as minimums"),
        ("room,min,ceiling\nmon,1,2\n", "line 1: there are more than two columns"),
    ] {
        assert!(quotas(text).starts_with(expected), "{text:?}: {}", quotas(text));
    }
}

#[test]
fn minutes_are_no_minimum_and_a_note_says_so() {
    let text = "room,length (min),seats\nmon,90,2\n";
    assert_eq!(quotas(text), "mon=2");
    let notes = read_quotas(text.as_bytes(), Side::Servers, &options()).unwrap().notes;
    assert!(notes[1].starts_with("the column \"length (min)\" plays no part"), "{notes:?}");
}

#[test]
fn quotas_as_people_save_them() {
    for text in [
        "mon,2\n007,0\n",
        "server,quota\nmon,2\n007,0\nmon,2\nwed,\n",
        "\u{feff}Rooms 2026;\r\nRaum;Anzahl\r\nmon;2,0\r\n007;0\r\n",
        "Rooms\n# a comment\nmon\t2.0\n007\t0\n",
        "capacity,room,floor\n2,mon,1\n0,007,3\n",
        ",room,seats\n0,mon,2\n1,007,0\n",
        "room,size,capacity\nmon,40,2\n007,55,0\n",
        "places,course\n2,mon\n0,007\n",
        "slot,capacity\nmon,2\n007,0\n",
        "place,seats 2026\nmon,2\n007,0\n",
        ",0\nmon,2\n007,0\n",
        "mon 2\n007 0",
        r#"{"mon": 2, "007": 0}"#,
        r#"[["mon", 2], {"server": "007", "quota": "0"}]"#,
    ] {
        assert_eq!(quotas(text), "mon=2 007=0", "{text}");
    }
    assert_eq!(quotas("server,quota\n"), "");
    assert_eq!(quotas("Max,2\nZ,0\nCap,1\n"), "Max=2 Z=0 Cap=1");
}

#[test]
fn a_bad_quota_is_named_with_its_line() {
    for (text, expected) in [
        ("mon,unlimited\ntue,3\n", "line 1: a quota must be a whole number"),
        ("room,max,limit\nA,1,2\n", "line 1: there are more than two columns"),
        ("mon,-1\n", "line 1: a quota must be a whole number"),
        ("mon,1\ntue,1.5\n", "line 2: a quota must be a whole number"),
        ("mon,1\ntue,two\n", "line 2: a quota must be a whole number"),
        ("server,quota\nmon,two\n", "line 2: a quota must be a whole number"),
        ("mon,4294967296\n", "line 1: a quota must be a whole number"),
        ("mon;1.000\n", "line 1: the quota \"1.000\" could have decimals or thousands"),
        ("tue,2\nmon,1,000\nwed,2\n", "line 2: expected a server and its quota"),
        ("mon,1\nmon,2\n", "line 2: \"mon\" has the quota 2 here, and 1 above"),
        ("mon,1\n,2\n", "line 2: the quota has no server"),
        ("2\n3\n", "line 1: expected a server and its quota"),
        ("mon,1,2\n", "line 1: there are more than two columns"),
        ("{\"mon\": 1,\n\"tue\": [2]}", "line 2: expected a string or a number"),
    ] {
        assert!(quotas(text).starts_with(expected), "{text:?}: {}", quotas(text));
    }
}

#[test]
fn quotas_under_real_headings() {
    for text in [
        "sujet,titre,c_max,c_min\nmon,a,2,1\n",
        "Nr.,Max. Teilnehmer,Max. Veranstaltungen,Min. Teilnehmer\nmon,2,5,1\n",
        "Kennziffer,Fachname,Kursgroesse,Minimum\nmon,a,2,1\n",
        "topic,Max_number_of_students,min,supervisor\nmon,2,1,a\n",
        "event,Num People,min\nmon,2,1\nTotal,2,1\n",
    ] {
        assert_eq!(quotas(text), "mon=2 mon>=1", "{text}");
    }
    let columns = Some([1, 2].map(Column::Place));
    let list =
        read_quotas(&b"7 mon 2 a\n"[..], Side::Servers, &Options { columns, ..options() }).unwrap();
    assert_eq!((list.quotas.names.get(0), list.quotas.values[0]), ("mon", 2));
}
