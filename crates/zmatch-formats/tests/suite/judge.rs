//! What a reading must account for, and what is known to be harmless.

use zmatch_formats::{Column, Error, Options, WantedWeights, WeightKind, read_graph};

use crate::support::{as_solve, assert_outcomes, assert_solve, outcome, read};

const OPPOSITE: &str = "ask: --cannot | --no-cannot";

fn assert_each(headings: &[&str], file: impl Fn(&str) -> String, expected: &str) {
    let texts: Vec<_> = headings.iter().map(|heading| file(heading)).collect();
    assert_solve(&texts.iter().map(|text| (text.as_str(), expected)).collect::<Vec<_>>());
}

fn days(heading: &str) -> String {
    format!("Name,\"{heading}\"\nann,\"Mon, Tue\"\nbo,Mon\ncy,Wed\n")
}

fn titled(title: &str) -> String {
    format!("\"{title}\",,\n,,\nName,Mon,Tue\nann,x,\nbo,x,x\n")
}

#[test]
fn what_may_be_ruled_out_is_asked_about() {
    let headings = [
        "Days off",
        "When are you away?",
        "Blackout dates",
        "Sperrtage",
        "No-go days",
        "All days except",
        "Which days do you have exams?",
        "Any days that don't work for you?",
        "Non-working days",
        "Quels jours n'êtes-vous pas disponible ?",
        "Dias em que não pode",
        "都合の悪い日",
        "Poissaolot",
    ];
    assert_each(&headings, days, OPPOSITE);
    assert_each(
        &["Mark where you can NOT come", "x = not available", "Holidays 2026"],
        titled,
        OPPOSITE,
    );
    assert_solve(&[
        ("Absent,Mon,Tue\nann,x,\nbo,x,x\n", OPPOSITE),
        ("employee,day_off\nann,Mon\nbo,Tue\n", OPPOSITE),
        (r#"{"unavailable":{"ann":["Mon"],"bo":["Tue"]}}"#, OPPOSITE),
        (r#"[{"name":"ann","busy":["Mon"]},{"name":"bo","busy":["Tue"]}]"#, OPPOSITE),
    ]);
}

#[test]
fn a_plain_request_for_wishes_is_not() {
    let headings = [
        "Days",
        "Wann hast du Zeit?",
        "¿Qué días puedes?",
        "Please tick at least two days",
        "Which days can you come? (Leave blank if not available)",
        "Select the days that suit you. We cannot guarantee a slot.",
    ];
    assert_each(&headings, days, "ann: Mon Tue | bo: Mon | cy: Wed");
    let titles =
        ["Do not edit the header", "x = available, blank = not available", "Holiday camp helpers"];
    assert_each(&titles, titled, "ann: Mon | bo: Mon Tue");
    let second = |heading: &str| format!("Name,First choice,\"{heading}\"\nann,a,b\nbo,b,a\n");
    let headings =
        ["Second choice (not the same as the first)", "2nd choice (if the first is not available)"];
    assert_each(&headings, second, "ann: a=1 b=2 | bo: b=1 a=2");
}

#[test]
fn a_scale_comes_before_the_word_and_an_unknown_word_is_a_question() {
    let kind = |heading: &str| match read(format!(
        "student,course,\"{heading}\"\nann,a,1\nann,b,5\nbo,a,5\n"
    )) {
        Ok(input) => input.reading.weights,
        Err(Error::Doubt(doubt)) if doubt.offers.len() == 3 => None,
        Err(error) => panic!("{heading}: {error}"),
    };
    for (expected, headings) in [
        (
            Some(WeightKind::Rank),
            &[
                "Rank (1 = best)",
                "rank (1-5)",
                "score (lower is better)",
                "rating (5 = worst)",
                "Bewertung (1 = sehr gut)",
                "priority (1 = highest)",
            ][..],
        ),
        (
            Some(WeightKind::Score),
            &["rank (5 = best)", "Rank (1 lowest, 5 highest)", "match score", "rating out of 5"],
        ),
        (Some(WeightKind::Cost), &["travel cost", "Distance (km)", "cost (lower is better)"]),
        (
            None,
            &[
                "cost savings",
                "ranking points",
                "regret score",
                "inverse distance",
                "rating (1 = meh)",
                "cost (higher is better)",
                "rank (3 = best)",
            ],
        ),
    ] {
        headings.iter().for_each(|heading| assert_eq!(kind(heading), expected, "{heading}"));
    }
    assert_solve(&[(
        "Name,Priority 1 (lowest),Priority 2\nann,a,b\nbo,b,a\n",
        "ask: --choices 3,2 | --choices 2,3",
    )]);
}

#[test]
fn a_column_that_is_left_out_must_not_change_the_meaning() {
    assert_solve(&[
        ("Name,Choice 1,Choice 2,Cannot do\nann,a,b,b\nbo,b,a,\n", "ask: --as-is"),
        ("Name,Choice 1,Choice 2,Cannot do\nann,a,b,c\nbo,b,a,\n", "ann: a=1 b=2 | bo: b=1 a=2"),
        (
            "paper,reviewer,score,note\np,ann,9,author\np,bo,5,\nq,ann,1,\n",
            "ask: --marks author=,=1 | --as-is",
        ),
        (
            "paper,reviewer,score,is_author\np,ann,9,1\np,bo,5,0\nq,ann,1,0\n",
            "ask: --marks 0=1,1=,=1 | --ignore 4",
        ),
        (
            "paper,reviewer,score,has_conflict\np,ann,9,1\np,bo,5,0\nq,ann,1,0\n",
            "p: bo=5 | q: ann=1",
        ),
        (
            "paper,reviewer,no conflict\np,ann,yes\np,bo,no\nq,bo,yes\n",
            "ask: --marks yes=1,no= | --ignore 3",
        ),
        (
            "Name,Mon from,Mon to,Tue from,Tue to\nann,9:00,12:00,9:00,11:00\nbo,9:00,11:00,9:00,12:00\n",
            "ask: ",
        ),
    ]);
}

#[test]
fn a_stated_shape_turns_an_odd_column_into_a_note() {
    let file = "ann true 1 0 1\nbo false 0 1 1\ncy true 1 1 0\n";
    assert_solve(&[(file, "ask: --ignore 2 | --as-is")]);
    let options = Options { format: Some(zmatch_formats::Format::Table), ..as_solve() };
    let notes = read_graph(file.as_bytes(), &options).unwrap().notes;
    assert!(notes[1].contains("column 2 is unlike the columns beside it; --ignore 2"), "{notes:?}");
}

#[test]
fn tables_of_costs_as_programs_write_them() {
    let told = Options { weights: WantedWeights::Always, ..as_solve() };
    assert_outcomes(
        &told,
        &[
            ("-1,5,9,4\n3,-1,4,4\n7,2,-1,5\n", "ask: --marks -1= | --as-is"),
            (
                "M,5,9\n3,M,4\n7,2,M\n",
                "ask: --format table --marks M= | --format table --marks M=?",
            ),
            ("2 4\n1 5 9 4\n3 8 4 7\n", "1: 1=1 2=5 3=9 4=4 | 2: 1=3 2=8 3=4 4=7"),
            ("3\n5 1 9 4\n3 8 4 7\n2\n", "1: 1=5 2=1 3=9 | 2: 1=4 2=3 3=8 | 3: 1=4 2=7 3=2"),
            ("3\n1 5 9\n3 8 4\n7 2 6\n", "ask: --skip 1 --format table | --skip 1 --format edges"),
            (r#"{"costs":[[1,5,9],[3,8,4]]}"#, "ask: --format table | --format json"),
            ("[[0.5,1.5,2,7],[0.5,3,1,2]]", "ask: --format table | --format json"),
        ],
    );
}

#[test]
fn no_offer_leaves_one_user_or_makes_servers_of_measures() {
    let row = |index: usize| {
        format!(
            "pupil,{},{},{}.5,{}\n",
            100 - index % 2,
            3000 + 7 * index,
            47 + index % 3,
            ["a", "b", "c"][index % 3]
        )
    };
    let file = (0..150)
        .map(row)
        .fold("Kind,Progress,Duration,Latitude,Foo\n".to_owned(), |all, row| all + &row);
    for options in [as_solve(), Options { user: Some(vec![Column::Place(0)]), ..as_solve() }] {
        let Err(Error::Doubt(doubt)) = read_graph(file.as_bytes(), &options) else {
            panic!("{}", outcome(file.as_bytes(), &options))
        };
        for preview in doubt.offers.iter().filter_map(|offer| offer.preview.as_ref()) {
            assert!(preview.users > 1 && !preview.first_user.contains("Latitude"), "{doubt}");
        }
    }
}

#[test]
fn a_long_list_is_known_by_how_its_columns_depend_on_each_other() {
    let row = |user: usize, rank: usize| {
        format!(
            "{}\t{}\t5b\t{rank}\t{}\t{}\n",
            7 * user + rank,
            900 + user,
            11 + (user + rank / 2) % 3,
            70 + (user + rank) % 2
        )
    };
    let file: String =
        (0..9).flat_map(|user| (1..4).map(move |rank| row(10 * user + user % 4, rank))).collect();
    assert!(
        outcome(file.as_bytes(), &as_solve())
            .starts_with("ask: --user 2 --server 5,6 --weights 4 --prefer low"),
        "{}",
        outcome(file.as_bytes(), &as_solve())
    );
}

/// One of the offers, or the reading itself, must give this.
fn assert_reachable(options: &Options, cases: &[(&str, &str)]) {
    for (file, expected) in cases {
        let found = match read_graph(file.as_bytes(), options) {
            Err(Error::Doubt(doubt)) => doubt
                .offers
                .iter()
                .map(|its| outcome(file.as_bytes(), &its.applied_to(options)))
                .collect(),
            _ => vec![outcome(file.as_bytes(), options)],
        };
        assert!(found.iter().any(|its| its.starts_with(expected)), "{file}{found:#?}");
    }
}

#[test]
fn variants_of_each_kind_are_read_or_offered() {
    let told = Options { weights: WantedWeights::Always, ..as_solve() };
    assert_reachable(
        &told,
        &[
            (
                "Kim,Sam,2,1,3\nGray,Eli,2,1,3\nFrey,Vic,3,2,1\nRoy,Ivy,3,1,2\nKim,Gus,3,1,2\n",
                "Kim Sam: 1=2 2=1 3=3",
            ),
            (
                "Name,Art,Law,First project,Second project\nann,1,2,4,3\nbo,4,1,2,3\ncy,3,4,2,1\n",
                "ann: Art=1 Law=2",
            ),
            ("-,50,-\n-,2,-\n-,40,-\n30,-,7\n", "1: 2=50 | 2: 2=2"),
            ("Q,50,3\n5,2,4\n6,40,8\n30,9,7\n", "1: 2=50 3=3"),
            ("41,72,89,77,69\n72,84,99,M,4\n80,32,96,83,70\n", "1: 1=41 2=72"),
            ("4\n72 58 73\n11 51 22\n84 3 92\n42 31 9\n74 50 7\n39\n", "1: 1=72 2=58 3=73 4=11"),
            ("14 22 31 5 9\n40 35 27\n80 7 52 33\n", "1: 1=14 2=22"),
            ("Projects,a,b,c,d\nann,d\nbo,a,b,c\ncy,b,c,a\n", "ann: d | bo:"),
            ("1,2,3,4\nann,4\nbo,1,2,3\ncy,2,3,1\ndi,2,1\n", "ann: 4 | bo:"),
        ],
    );
    assert_reachable(
        &as_solve(),
        &[
            (
                "student,site,ward,rank\nann,N,A,1\nann,S,A,2\nbo,N,A,1\nbo,S,B,2\ncy,N,B,1\ncy,S,A,2\n",
                "ann: <N A>=1 <S A>=2",
            ),
            (
                "row,year,student,site,ward,rank\n901,31,51,11,70,1\n902,31,51,12,70,2\n903,31,52,11,70,1\n904,31,52,11,71,2\n905,31,53,12,71,1\n906,31,53,11,70,2\n",
                "51: <11 70>=1 <12 70>=2",
            ),
            (
                "\"Name, rank (1 = worst, 3 = best)\",a,b,c\nann,1,2,3\nbo,3,1,2\ncy,2,3,1\n",
                "ann: a=1 b=2 c=3",
            ),
            (
                "paper,reviewer,preference,topic_score\n1,ann,20,2\n1,bo,5,4\n2,ann,3,2\n2,bo,10,2\n",
                "1: ann=20 bo=5",
            ),
            (
                "person,day,shift\nann,Mon,early\nann,Tue,late\nbo,Mon,late\nbo,Tue,late\n",
                "ann: <Mon early> <Tue late>",
            ),
            (
                "Day,Morning,Afternoon\nMon,ann;bo,cy\nTue,bo,ann;cy\nWed,cy,bo\n",
                "ann: <Morning Mon> <Afternoon Tue>",
            ),
            (
                "Name,Days,Leads,Solo\nFormat,\"1,2,3\",1/0,1/0\nann,\"2,4,5\",1,0\nbo,\"4,5\",0,0\ncy,4,1,1\ndi,\"2,5\",0,1\n",
                "ann: 2 4 5 | bo:",
            ),
            ("Name,Busy? [Mon],Busy? [Tue]\nann,Yes,No\nbo,Maybe,No\n", "ann: Tue | bo: Tue"),
        ],
    );
    assert_solve(&[(
        "Name,cost (1 = lowest) [A],cost (1 = lowest) [B]\nann,1,5\nbo,5,1\n",
        "ask: --prefer low | --prefer high | --prefer none --no-cannot",
    )]);
    let cannot = Options { cannot: Some(true), ..as_solve() };
    assert_outcomes(
        &cannot,
        &[("paper,reviewer,conflict\np,ann,yes\nq,bo,yes\nq,ann,no\n", "p: bo | q: ann")],
    );
}

#[test]
fn a_keen_user_or_a_dear_server_is_no_question() {
    let told = Options { weights: WantedWeights::Always, ..as_solve() };
    for file in [
        "Name,Yoga,Art,Law\nann,5,4,9\nbo,5,3,1\ncy,9,4,5\ndi,9,3,9\ned,7,10,10\n",
        "Worker,A,B,C,D\nann,2,1,3,45\nbo,1,3,2,52\ncy,3,2,4,48\ndi,2,4,1,50\n",
        "paper,Ada,Ben,Cy\np,conflict,5,0\nq,0,0,3\nr,0,1,0\n",
        "paper,reviewer,score\np,ann,Konflikt\np,bo,5\nq,ann,0\n",
    ] {
        let input =
            read_graph(file.as_bytes(), &told).unwrap_or_else(|error| panic!("{file}{error}"));
        assert!(input.weights.unwrap().values.unwrap().is_ok(), "{file}");
    }
}

#[test]
fn the_later_answer_is_found_in_any_way_of_writing_the_time() {
    for [later, earlier] in [
        ["2026-10-25T02:10:00+01:00", "2026-10-25T02:40:00+02:00"],
        ["2026/02/28 11:30:00 PM GMT-5", "2026/03/01 1:00:00 AM GMT+1"],
        ["2026. 9. 5 오후 1:00:00", "2026. 9. 5 오전 11:00:00"],
        ["Montag, 3. März 2031, 09:10", "Freitag, 28. Februar 2031, 19:10"],
        ["46270.4", "46266.3"],
    ] {
        let file = format!("Timestamp,Name,Choice 1\n\"{later}\",ann,a\n\"{earlier}\",ann,b\n");
        assert_solve(&[(&file, "ann: a=1")]);
    }
}

#[test]
fn no_choice_is_no_server_in_any_spelling() {
    for word in ["noprefs", "No_Preference", "no-choice", "No preferences", "KeineWahl"] {
        let text = format!("name,choice 1,choice 2\nann,red,tan\nbo,tan,red\ncy,red,{word}\n");
        assert_solve(&[(&text, "ann: red=1 tan=2 | bo: tan=1 red=2 | cy: red=1")]);
    }
}
