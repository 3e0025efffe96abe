//! Grids of marks and ranks, and lists with a column of answers.

use zmatch_formats::{Column, Options, WantedWeights};

use crate::support::{as_solve, assert_outcomes, assert_solve};

#[test]
fn maybe_is_the_second_rank_in_any_language() {
    let marks = [
        ["Yes", "If need be", "No"],
        ["OK", "(OK)", ""],
        ["JA", "Wenn nötig", "nein"],
        ["Oui", "Si nécessaire", "Non"],
        ["Sí", "Quizás", "No"],
        ["✔", "❔", "❌"],
        ["✓", "?", "x"],
        ["○", "△", "×"],
        ["x", "(x)", "-"],
        ["Preferred", "Available", "Conflict"],
        ["Preferred", "Available but not preferred", "Unavailable"],
        ["1st", "Second choice", ""],
    ];
    let texts =
        marks.map(|[yes, maybe, no]| format!("Name,red,tan\nann,{yes},{maybe}\nbo,{no},{yes}\n"));
    assert_solve(&texts.each_ref().map(|text| (text.as_str(), "ann: red=1 tan=2 | bo: tan=1")));
}

#[test]
fn what_stands_around_a_grid_is_left_out() {
    let texts = [
        "Mon,Tue,Name\nx,,ann\nx,x,bo\n",
        "Name,Phone,Mon,Tue,Hours,Notes\nann,555123,x,,3,late\nbo,555124,x,x,4,new\n",
        "Name,Team,Mon,Tue\nann,A,x,\nbo,A,x,x\n",
        "Name,Mon,Tue,Do you have a car?\nann,Yes,No,Yes\nbo,Yes,Yes,No\n",
        "Timestamp,Name,Which days? [Mon],Which days? [Tue],Driver\n1/2/2026 9:00,ann,Yes,No,Yes\n1/2/2026 9:01,bo,Yes,Yes,No\n",
        "Name,Mon,Tue\nann,TRUE,FALSE\nbo,TRUE,TRUE\n,FALSE,FALSE\n",
        "Name,Mon,Tue\nCapacity,2,3\nann,x,\nbo,x,x\n",
        "Name,Mon,Tue\nann,1,0\nbo,1,1\nsum,2,1\nSee you there,,\n",
        r#"[{"name":"ann","Mon":true,"Tue":false},{"name":"bo","Mon":true,"Tue":true}]"#,
    ];
    assert_solve(&texts.map(|text| (text, "ann: Mon | bo: Mon Tue")));
    assert_solve(&[(
        "Name,Mon,Tue\nann,x,\nbo,,x\ncy,x,x\n,2,2\n",
        "ann: Mon | bo: Tue | cy: Mon Tue",
    )]);
}

#[test]
fn several_rows_of_headings_name_a_server_together() {
    let texts = [
        "Name,Mon,,Tue,\n,am,pm,am,pm\nann,x,,,x\nbo,,x,,\n",
        ",Mon,,Tue,\nName,am,pm,am,pm\nann,x,,,x\nbo,,x,,\n",
        ",Mon,Mon,Tue,Tue,\n,am,pm,am,pm,\nann,Yes,No,No,Yes,\nbo,No,Yes,No,No,\n",
        "Poll,,,,\n,3,3,5,0\n,Mon,,Tue,\n,am,pm,am,pm\nann,OK,,,OK\nbo,,OK,,\nCount,1:0:1,1:0:1,0:0:2,1:0:1\n",
        "Name,Free [Mon],Free [Tue]\nann,am,pm\nbo,pm,\n",
    ];
    assert_solve(&texts.map(|text| (text, "ann: <Mon am> <Tue pm> | bo: <Mon pm>")));
}

#[test]
fn a_question_may_say_which_way_its_numbers_go() {
    let grid =
        |question: &str| format!("Name,\"{question} [a]\",\"{question} [b]\"\nann,1,2\nbo,2,1\n");
    let kind = |question| {
        crate::support::read(grid(question))
            .map(|its| format!("{:?}", its.weights.unwrap().kind.unwrap()))
            .ok()
    };
    assert_eq!(kind("Rank these").unwrap(), "Rank");
    assert_eq!(kind("Your wishes (1 = most wanted, 2 = least)").unwrap(), "Rank");
    assert_eq!(kind("Rank from 1 (worst) to 5 (best)").unwrap(), "Score");
    assert_eq!(kind("Rank from 1 to 5"), None);
    assert_eq!(kind("Your wishes"), None);
}

#[test]
fn marks_that_could_mean_two_things_are_asked_about() {
    assert_solve(&[
        (
            "Name,Mon,Tue\nann,Great,Meh\nbo,Meh,Meh\n",
            "ask: --marks Meh=?,Great=? | --format table --split ,",
        ),
        ("Name,Mon,Tue\nann,o,x\nbo,x,o\n", "ask: --marks o=?,x=?"),
        ("Name,Mon,Tue\nann,yes,x\nbo,x,\n", "ask: --marks x= | --marks x=1"),
        ("Name,Mon,Tue\nann,✗,\nbo,,✗\n", "ask: --marks ✗=,=1 | --marks ✗=1"),
        ("Name,Not free [Mon],Not free [Tue]\nann,x,\nbo,,x\n", "ask: --cannot | --no-cannot"),
        (
            "Name,A [a],A [b],B [a],B [b]\nann,x,,x,\nbo,,x,x,\n",
            "ask: --ignore 4,5 | --ignore 2,3 | --format table",
        ),
        (
            "Name,Project,Skills [C],Skills [R]\nann,a,x,\nbo,a,,x\n",
            "ask: --format table | --columns 1,2",
        ),
    ]);
    let told = Options { weights: WantedWeights::Always, ..as_solve() };
    assert_outcomes(
        &told,
        &[("Name,A,B,C,D\nann,1,0,2,0\nbo,0,1,0,2\n", "ask: --marks 0= | --marks 0=0")],
    );
}

#[test]
fn stated_marks_overrule_the_known_ones() {
    let with = |marks: &[(&str, Option<f64>)]| Options {
        marks: marks.iter().map(|&(word, value)| (word.into(), value)).collect(),
        ..as_solve()
    };
    let words = with(&[("great", Some(1.0)), ("so  so", Some(3.0)), ("Yes", None)]);
    assert_outcomes(
        &words,
        &[("Name,a,b\nann,Great,So so\nbo,yes,Great\n", "ann: a=1 b=3 | bo: b=1")],
    );
    assert_outcomes(
        &with(&[("x", None), ("", Some(1.0))]),
        &[("Name,a,b\nann,x\nbo,,x\n", "ann: b | bo: a")],
    );
    let zeros = Options { weights: WantedWeights::Always, ..with(&[("0", None)]) };
    assert_outcomes(&zeros, &[("Name,A,B,C\nann,1,0.0,2\nbo,0,1,0\n", "ann: A=1 C=2 | bo: B=1")]);
}

#[test]
fn a_list_may_say_which_rows_are_pairs() {
    let list = |header: &str, [yes, no]: [&str; 2]| {
        format!("{header}ann,mon,{yes}\nann,tue,{no}\nbo,tue,{yes}\n")
    };
    let texts = [
        list("", ["yes", "no"]),
        list("", ["", "conflict"]),
        list("user,server,available\n", ["1", "0"]),
        list("user,server,available\n", ["x", ""]),
        list("reviewer,paper,bid\n", ["yes", "conflict"]),
        list("reviewer,paper,conflict\n", ["false", "true"]),
        list("reviewer,paper,conflict\n", ["", "advisor"]),
        list("reviewer,paper,bid\n", ["yes", "no"]) + "ann,tue,yes\n",
    ];
    assert_solve(&texts.each_ref().map(|text| (text.as_str(), "ann: mon | bo: tue")));
    assert_solve(&[
        (&list("reviewer,paper,bid\n", ["yes", "maybe"]), "ann: mon=1 tue=2 | bo: tue=1"),
        (&list("", ["1", "0"]), "ask: --marks 1=1,0= | --ignore 3"),
        (&list("student,course,paid\n", ["yes", "no"]), "ask: --marks yes=1,no= | --ignore 3"),
    ]);
    let columns = Options { columns: Some([0, 1].map(Column::Place)), ..as_solve() };
    assert_outcomes(&columns, &[(&texts[2], "ann: mon | bo: tue")]);
}

#[test]
fn a_column_of_a_list_is_left_out_only_if_it_cannot_hold_the_servers() {
    let texts = [
        "Name,Age,Project\nann,21,red\nbo,22,red\ncy,21,tan\n",
        "Abteilung,Name,Projekt\nk,ann,red\nk,bo,red\nl,cy,tan\n",
        "student,project,supervisor\nann,red,K\nbo,red,K\ncy,tan,L\n",
        "Timestamp,Name,Class,Which workshop?,Comments\n1/2/2026 9:00,ann,5a,red,\n1/2/2026 9:01,bo,5a,red,hi\n1/2/2026 9:02,cy,5b,tan,\n",
        "student,project\nann,red\nbo,red\ncy,tan\nTotal:,3\n",
    ];
    assert_solve(&texts.map(|text| (text, "ann: red | bo: red | cy: tan")));
    assert_solve(&[
        (
            "first name,last name,project\nAnn,Lee,a\nAnn,Lee,b\nAnn,Po,b\n",
            "Ann Lee: a b | Ann Po: b",
        ),
        ("ann,21,red\nbo,22,red\ncy,21,tan\n", "ask: --columns 1,2 | --columns 1,3"),
        ("student,supervisor,project\nann,K,a\nbo,K,b\n", "ask: --columns 1,2 | --columns 1,3"),
        (
            "Date,Volunteer,Shift\n2026-01-01,ann,a\n2026-01-01,bo,b\n2026-01-02,ann,b\n",
            "ask: --columns 2,3 | --columns 2,1 | --user 2 --server 1,3 | --per 1",
        ),
    ]);
}

#[test]
fn a_poll_may_head_its_servers_with_a_start_and_an_end() {
    let text =
        "Our poll,,\nfrom,Mon 9:00,Tue 9:00\nto,Mon 11:00,Tue 11:00\nann,✔,❌\nbo,❌,✔\ncy,❌,❌\n";
    assert_solve(&[(text, "ann: <Mon 9:00 Mon 11:00> | bo: <Tue 9:00 Tue 11:00> | cy:")]);
}

#[test]
fn rows_that_count_from_one_as_far_as_they_go_are_ranks() {
    let table = |rows: [&str; 2]| {
        (0..8).fold("Name,red,tan,sky\n".to_owned(), |text, user| {
            text + &format!("p{user},{}\n", rows[user % 2])
        })
    };
    let row = |user: usize| format!("p{user}: {}", ["red=2 sky=1", "tan=1"][user % 2]);
    assert_solve(&[
        (&table(["2,,1", ",1,"]), &(0..8).map(row).collect::<Vec<_>>().join(" | ")),
        (&table(["2,,1", ",1,2"]), "ask: --prefer low | --prefer high | --prefer none"),
    ]);
}
