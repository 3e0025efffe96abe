//! Rows of a user with the names of its servers.

use zmatch_formats::{Column, Options, Repeats};

use crate::support::{as_solve, assert_outcomes, assert_solve, read};

const TWO_CHOICES: &str = "ann: red=1 tan=2 | bo: tan=1";

#[test]
fn choices_are_known_by_their_headings() {
    let headings = [
        "Name,First choice,Second choice",
        "Name,FirstChoice,SecondChoice",
        "student,pref0,pref1",
        "Name,1st,2nd",
        "Name,Choice #1,Choice #2",
        "Name,Project 1,Project 2",
        "Name,What is your top project preference?,What is your 2nd project preference?",
        "Name,Pick two [First choice],Pick two [Second choice]",
        "Name,Erstwunsch,Zweitwunsch",
        "Name,1. Wahl,Ersatzwunsch",
        "Élève,Vœu 1,Vœu 2",
        "Nombre,Primera opción,Segunda opción",
        "姓名,第一志愿,第二志愿",
    ];
    let texts = headings.map(|header| format!("{header}\nann,red,tan\nbo,tan,\n"));
    assert_solve(&texts.each_ref().map(|text| (text.as_str(), TWO_CHOICES)));
}

#[test]
fn what_stands_beside_the_choices_is_left_out() {
    let texts = [
        "Choice 2,Choice 1,Name\ntan,red,ann\n,tan,bo\n",
        "Name,Choice 1,Why?,Choice 2,Why this second choice?\nann,red,fun,tan,so\nbo,tan,nice,,\n",
        "Name,Choice 1,Choice 2,Least favourite,Assigned\nann,red,tan,blue,red\nbo,tan,,red,tan\n",
        "Class,Name,Choice 1,Choice 2\n5a,ann,red,tan\n5b,bo,tan,none\n",
        "Id,Start time,Email,Name,Your name,Choice 1,Choice 2\n\
         1,9/1/26 9:01:12,anonymous,,ann,red,tan\n2,9/1/26 9:03:40,anonymous,,bo,tan,\n",
        "Wishes for 2026,,\n,,\nName,Choice 1,Choice 2\nann,red,tan\nbo,tan,-\n",
        "Q1,Q2,Q3\nName,Choice 1,Choice 2\n\"{\"\"ImportId\"\":1}\",b,c\nann,red,tan\nbo,tan,\n",
        r#"[{"name":"ann","first":"red","second":"tan"},{"name":"bo","first":"tan"}]"#,
    ];
    assert_solve(&texts.map(|text| (text, TWO_CHOICES)));
    let input = read(texts[2]).unwrap();
    assert_eq!(input.left_out, ["Least favourite", "Assigned"]);
    assert_eq!(input.first_user.unwrap(), "ann: red (1st), tan (2nd)");
}

#[test]
fn users_are_named_by_the_best_columns() {
    assert_solve(&[
        (
            "First,Last,1st choice,2nd choice\nAnn,Lee,a,b\nAnn,Po,b,a\n",
            "Ann Lee: a=1 b=2 | Ann Po: b=1 a=2",
        ),
        (
            "Timestamp,Choice 1,Choice 2\n1/2/2026 10:00,a,b\n1/2/2026 10:05,b,\n",
            "1: a=1 b=2 | 2: b=1",
        ),
        ("Team number,Town,Choice 1,Choice 2\n17,Rye,a,b\n4,Ely,b,\n", "17: a=1 b=2 | 4: b=1"),
        (
            "Name,Email,Choice 1\nann,a@x.org,a\nann,b@x.org,b\n",
            "ann a@x.org: a=1 | ann b@x.org: b=1",
        ),
        ("Name,Email,Choice 1\nann,a@x.org,a\nAnn,a@x.org,b\n", "a@x.org: b=1"),
    ]);
}

#[test]
fn numbers_under_choices_are_servers() {
    assert_solve(&[
        ("Name,Choice 1,Choice 2\nann,1.0,2.0\nbo,2,\n", "ann: 1=1 2=2 | bo: 2=1"),
        ("Name,Choice 1,Choice 2,Choice 3\nann,3,0,0\nbo,1,2,0\n", "ann: 3=1 | bo: 1=1 2=2"),
        ("Name,Choice 1,Choice 2\nann,0,2\nbo,2,0\n", "ann: 0=1 2=2 | bo: 2=1 0=2"),
        ("Name,Choice 1,Choice 2\nann,3,2\nbo,2,0\n", "ask: --marks 0= | --marks 0=1"),
        (
            "Name,Preference [Project 1],Preference [Project 2]\nann,1,2\nbo,2,1\n",
            "ask: --prefer low | --prefer high | --prefer none",
        ),
        ("1 4 5\n2 4\n3 5 6 7\n", "1: 4 5 | 2: 4 | 3: 5 6 7"),
    ]);
}

#[test]
fn the_later_of_two_answers_counts() {
    let form = |stamps: [&str; 3]| {
        format!(
            "Timestamp,Name,Choice 1\n{},ann,a\n{},bo,a\n{},ann,b\n",
            stamps[0], stamps[1], stamps[2]
        )
    };
    let (upper, lower) = ("ann: a=1 | bo: a=1", "bo: a=1 | ann: b=1");
    assert_solve(&[
        (&form(["2026/09/01 9:00", "2026/09/01 9:30", "2026/09/01 10:00"]), lower),
        (&form(["2026-09-03 9:00", "2026-09-02 9:00", "2026-09-01 9:00"]), upper),
        (&form(["9/1/26 1:00:00 PM", "9/1/26 8:00:00 AM", "9/1/26 11:00:00 AM"]), upper),
        (&form(["02.10.2026 9:00", "01.01.2026 9:00", "10.02.2026 9:00"]), upper),
        (
            &form(["2/10/2026 9:00", "1/1/2026 9:00", "10/2/2026 9:00"]),
            "ask: --repeats last | --ignore-lines 4",
        ),
        (
            "Name,Choice 1,Choice 2\nann,a,b\nann,b,c\n",
            "ask: --repeats last | --repeats merge | --repeats separate",
        ),
        (
            "Timestamp,Name,Class,Choice 1\n1/2/2026 9:00,ann,5a,a\n1/2/2026 9:05,ann,7c,b\n",
            "ask: --user 2,3 | --repeats last | --repeats separate",
        ),
    ]);
    for (repeats, expected) in [
        (Repeats::Last, "ann: b=1 c=2"),
        (Repeats::Merge, "ann: a=1 b=1 c=2"),
        (Repeats::Separate, "ann: a=1 b=2 | ann (2): b=1 c=2"),
    ] {
        let options = Options { repeats: Some(repeats), ..as_solve() };
        assert_outcomes(&options, &[("Name,Choice 1,Choice 2\nann,a,b\nann,b,c\n", expected)]);
    }
}

#[test]
fn rows_of_any_length_and_lists_in_a_cell() {
    let texts = [
        "ann,red,tan\nbo,tan\ncy,tan,red,blue\n",
        "ann red tan\nbo tan\ncy tan red blue\n",
        "ann: red, tan\nbo: tan\ncy: tan, red, blue\n",
        "ann: [red, tan]\nbo: [tan]\ncy: [tan, red, blue]\n",
        "Name,Choices\nann,red,tan\nbo,tan\ncy,tan,red,blue\n",
        "ann,2,red,tan,\nbo,1,tan,,\ncy,1,tan,red,blue\n",
        "Name,Shifts\nann,red|tan\nbo,tan\ncy,tan|red|blue\n",
        "Name,Shifts\nann,red;tan;\nbo,tan;\ncy,tan;red;blue;\n",
        "Name,Shifts\nann,\"red\ntan\"\nbo,tan\ncy,\"tan\nred\nblue\"\n",
        "id,name,likes\n1,ann,\"['red', 'tan']\"\n2,bo,['tan']\n3,cy,\"['tan', 'red', 'blue']\"\n",
        "Timestamp,Name,Shifts,Do you have a car?\n1/2/2026 9:00,ann,\"red, tan\",Yes\n\
         1/2/2026 9:01,bo,tan,No\n1/2/2026 9:02,cy,\"tan, red, blue\",No\n",
        r#"[["ann","red","tan"],["bo","tan"],["cy","tan","red","blue"]]"#,
        r#"{"students":[{"id":1,"name":"ann","likes":["red","tan"]},{"id":2,"name":"bo","likes":["tan"]},
            {"id":3,"name":"cy","likes":["tan","red","blue"]}]}"#,
    ];
    assert_solve(&texts.map(|text| (text, "ann: red tan | bo: tan | cy: tan red blue")));
    assert_solve(&[("Name,Q\nann,a;b;c;\nbo,c;a;b;\n", "ann: a=1 b=2 c=3 | bo: c=1 a=2 b=3")]);
}

#[test]
fn a_label_with_a_comma_is_not_split() {
    assert_solve(&[
        (
            "Name,Tutor\nann,\"Lee, Al\"\nbo,\"Lee, Jo\"\ncy,\"Po, Al\"\n",
            "ann: <Lee, Al> | bo: <Lee, Jo> | cy: <Po, Al>",
        ),
        (
            "Name,Slots\nann,\"Monday, 9am, Friday, 9am\"\nbo,\"Monday, 9am\"\n",
            "ann: <Monday, 9am> <Friday, 9am> | bo: <Monday, 9am>",
        ),
        (
            "Name,Topics\nann,\"Food, drink, Art\"\nbo,Art\ncy,\"Law, Art\"\n",
            "ann: <Food, drink> Art | bo: Art | cy: Law Art",
        ),
        (
            "Name,Topics\nann,\"Art (Mon, Tue), Law\"\nbo,Law\n",
            "ann: <Art (Mon, Tue)> Law | bo: Law",
        ),
        (
            "Name,Choice 1,Choice 2\nann,\"Lee, Al\",\"Po, Jo\"\nbo,\"Po, Jo\",\n",
            "ann: <Lee, Al>=1 <Po, Jo>=2 | bo: <Po, Jo>=1",
        ),
        ("Name,Topics\nann,\"Art, Law\"\nbo,\"Zen, Gym\"\n", "ask: --split , | --split none"),
    ]);
}

#[test]
fn two_readings_are_offered_and_neither_is_picked() {
    assert_solve(&[
        ("Name,P1,P2,W1,W2\nann,a,b,k,l\nbo,b,a,l,k\n", "ask: --choices 2,3 | --choices 4,5"),
        (
            "Name,Choice 1,Choice 2,Choice 1,Choice 2\nann,a,b,k,l\nbo,b,a,l,k\n",
            "ask: --choices 2,3 | --choices 4,5",
        ),
        ("Name,Choice 1,Choice 2,Else\nann,a,b,c\nbo,b,c,a\n", "ask: --ignore 4 | --choices 2-4"),
        ("Name,Good,Fair\nann,a,b\nbo,b,a\n", "ask: --choices 2,3 | --marks a=?,b=?"),
        (
            "Ann,Lee,red\nBo,Ray,red\nCy,Po,tan\n",
            "ask: --columns 1,2 | --columns 1,3 | --choices 2,3",
        ),
        (
            ",Ann,Bo\nChoice 1,a,b\nChoice 2,b,a\n",
            "ask: --roster --transpose --ignore 1 --prefer low",
        ),
    ]);
}

#[test]
fn flags_state_a_reading_in_full() {
    let name = |text: &str| Column::Name(text.into());
    let text = "a,b,c,d\nk,red,ann,tan\nl,tan,bo,\n";
    let stated =
        |choices| Options { user: Some(vec![name("c")]), choices: Some(choices), ..as_solve() };
    assert_outcomes(&stated(vec![name("b"), Column::Place(3)]), &[(text, TWO_CHOICES)]);
    assert_outcomes(&stated(vec![name("2-4")]), &[(text, TWO_CHOICES)]);
    assert_outcomes(&stated(vec![name("e")]), &[(text, "error: line 1: there is no column \"e\"")]);
    let split = Options { split: Some("/".into()), ..as_solve() };
    assert_outcomes(
        &split,
        &[("user,server\nann,a/b\n", "ann: a b"), ("%%MatrixMarket matrix", "error: --user")],
    );
}

#[test]
fn wishes_are_found_in_odd_wrappings() {
    let ranked = [
        "生徒名,第1希望,第2希望\nann,red,tan\nbo,tan,\n",
        "Name,Choice 1,Choice 2;;\nann,red,tan;;\nbo,tan,;;\n",
    ];
    assert_outcomes(&as_solve(), &ranked.map(|text| (text, "ann: red=1 tan=2 | bo: tan=1")));
    let unranked = [
        "Which shifts?,Name\n\"red, tan\",ann\ntan,bo\n",
        r#"[{"choices": ["red", "tan"], "year": 1, "name": "ann"}, {"choices": ["tan"], "name": "bo"}]"#,
        "student,project,Remarks\nann,red,ok\nann,tan,ok\nbo,tan,ok\nTotal,3,ok\n",
        "Name,red,tan;\nann,oui,oui;\nbo,non,oui;\n",
        r#"{"schools": {"red": ["ann"]}, "students": {"ann": ["red", "tan"], "bo": ["tan"]}}"#,
        r#"{"students": [{"name": "cy"}], "preferences": {"ann": ["red", "tan"], "bo": ["tan"]}}"#,
    ];
    assert_outcomes(&as_solve(), &unranked.map(|text| (text, "ann: red tan | bo: tan")));
}

#[test]
fn a_date_keeps_its_hour() {
    let text = "Name,Which slots?\nann,\"3 May, 9:00, 4 May, 14:00\"\nbo,\"3 May, 14:00, 3 May, 9:00\"\n\
                cy,\"4 May, 14:00\"\n";
    let read =
        "ann: <3 May, 9:00> <4 May, 14:00> | bo: <3 May, 14:00> <3 May, 9:00> | cy: <4 May, 14:00>";
    assert_outcomes(&as_solve(), &[(text, read)]);
}

#[test]
fn a_misspelt_heading_continues_the_choices() {
    assert_solve(&[
        ("Name,pref1,pref2,prf3\nann,a,b,c\nbo,b,c,b\n", "ann: a=1 b=2 c=3 | bo: b=1 c=2"),
        ("Name,pref1,pref2,misc3\nann,a,b,c\nbo,b,c,b\n", "ask: --ignore 4 | --choices 2-4"),
    ]);
}

#[test]
fn a_title_or_a_line_of_counts_is_no_user() {
    assert_solve(&[
        ("Students\t3\n17\t5 6\n12\t6\n15\t7 5 6\n", "17: 5 6 | 12: 6 | 15: 7 5 6"),
        ("3 2\nann red tan\nbo tan\ncy red tan\n", "ann: red tan | bo: tan | cy: red tan"),
        ("2,2\nann,red\nbo,tan\nann,tan\n", "ann: red tan | bo: tan"),
        ("3 7\n1 5 6\n2 6\n3 7 5 6\n", "1: 5 6 | 2: 6 | 3: 7 5 6"),
        ("3\n1 5 6\n2 6\n3 7 5 6\n", "1: 5 6 | 2: 6 | 3: 7 5 6"),
        ("Wishes,\n,\nStudents,2\n17,5\n12,6\n", "17: 5 | 12: 6"),
        ("Wishes,,\n,,\nann,a,b\nbo,b,a\n", "ann: a b | bo: b a"),
        ("cy,,\nann,a,b\nbo,b,a\n", "cy: | ann: a b | bo: b a"),
        ("ann,2\nbo,1\ncy,2\n", "ann: 2 | bo: 1 | cy: 2"),
        ("17,5\nbo,1\ncy,5\n", "17: 5 | bo: 1 | cy: 5"),
    ]);
}

#[test]
fn without_a_header_a_second_label_is_no_server() {
    const NAMES: [&str; 8] = ["ann", "bo", "cy", "di", "ed", "flo", "gus", "hal"];
    const WISHES: [[&str; 2]; 3] = [["a", "b"], ["b", "c"], ["a", "c"]];
    let wishes = |row: usize, separator| WISHES[row % 3].join(separator);
    let file = |rows: usize, first: fn(usize) -> String| -> String {
        (0..rows)
            .map(|row| format!("{},{},{}\n", first(row), NAMES[row], wishes(row, ",")))
            .collect()
    };
    let named: Vec<_> = (0..8).map(|row| format!("{}: {}", NAMES[row], wishes(row, " "))).collect();
    let doubt = "ask: --choices 3- | --user 1,2 --choices 3- | --choices 2-";
    assert_solve(&[
        (&file(8, |row| (row + 1).to_string()), &named.join(" | ")),
        (&file(8, |row| ["5a", "7c"][row / 4].into()), &named.join(" | ")),
        (&file(8, |row| format!("Mc{}", NAMES[7 - row])), doubt),
        (&file(4, |row| (row + 1).to_string()), doubt),
    ]);
}

#[test]
fn records_of_json_may_stand_under_their_users() {
    assert_solve(&[
        (
            r#"{"ann":{"age":9,"wishes":["red","tan"]},"bo":{"age":8,"wishes":["tan"]}}"#,
            "ann: red tan | bo: tan",
        ),
        (
            r#"{"1":{"m":1,"pals":[2,3],"w":1,"t":-1},"2":{"m":0,"pals":[1],"w":0,"t":0}}"#,
            "1: 2 3 | 2: 1",
        ),
        (r#"{"ann":{"first":"red","second":"tan"},"bo":{"first":"tan"}}"#, TWO_CHOICES),
        (r#"{"ann":{"red":"yes","tan":"maybe"},"bo":{"red":"no","tan":"yes"}}"#, TWO_CHOICES),
        (r#"{"Who":{"0":"ann","1":"bo"},"Pick 1":{"0":"red","1":"tan"}}"#, "error: line 1"),
    ]);
}

#[test]
fn offers_go_with_a_stated_user() {
    let options = Options { user: Some(vec![Column::Place(0)]), ..as_solve() };
    let text = "Name,Foo,Bar\nann,red,mon\nann,tan,tue\nbo,red,tue\n";
    let offers = [2, 3].map(|column| {
        ["last", "merge", "separate"].map(|rule| format!("--choices {column} --repeats {rule}"))
    });
    assert_outcomes(
        &options,
        &[(text, &format!("ask: {} | --server 2,3 | --per 3", offers.concat().join(" | ")))],
    );
}
