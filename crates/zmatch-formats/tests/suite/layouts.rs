//! The exports of survey tools, in the variants that the shared cases lack.

use zmatch_formats::Options;

use crate::support::{as_solve, assert_outcomes, assert_solve};

const RANKED: &str = "ann: red=1 tan=2 | bo: red=2 tan=1";

#[test]
fn qualtrics_in_any_language_and_without_its_previews() {
    let rows = "2026-09-01 9:00,Survey Preview,100,True,47.1,test,1,2\n\
                2026-09-02 9:00,IP Address,100,True,47.2,ann,1,2\n2026-09-03 9:00,IP Address,100,True,47.3,bo,2,1\n";
    let codes = "StartDate,Status,Progress,Finished,LocationLatitude,Q1,Q2_1,Q2_2\n";
    let german = "Anfangsdatum,Antworttyp,Aktueller Stand,Beendet,Breitengrad,Name,Ordne die Kurse - red,Ordne die Kurse - tan\n";
    let english = "Start Date,Response Type,Progress,Finished,Location Latitude,Name,Rank these - red,Rank these - tan\n";
    assert_solve(&[
        (&format!("{codes}{german}{rows}"), RANKED),
        (&format!("{english}{rows}"), RANKED),
    ]);
}

#[test]
fn surveymonkey_has_a_question_over_its_first_item() {
    let text = "Respondent ID,Collector ID,Start Date,End Date,IP Address,Name,Rank the courses,,\n\
                ,,,,,Open-Ended Response,red,tan,Other (please specify)\n\
                9002,43,09/02/2026 10:00,09/02/2026 10:05,10.0.0.2,ann,1,2,\n\
                9001,43,09/01/2026 10:00,09/01/2026 10:05,10.0.0.1,bo,2,1,cooking\n";
    assert_solve(&[(text, RANKED)]);
}

#[test]
fn the_own_columns_of_limesurvey_and_microsoft_forms_are_no_servers() {
    assert_solve(&[
        (
            "id,submitdate,lastpage,startlanguage,seed,name,days[Mon],days[Tue],days[other],interviewtime\n\
             1,2026-09-01 10:00:00,1,en,193847,ann,Y,,,31.5\n2,2026-09-02 10:00:00,1,en,201766,bo,Y,Y,any,12.1\n",
            "ann: Mon | bo: Mon Tue",
        ),
        (
            "ID,Start time,Completion time,Email,Name,Total points,Quiz feedback,Mon,Points - Mon,Tue,Points - Tue\n\
             1,9/1/26 9:00,9/1/26 9:01,a@x.org,ann,0,,Yes,0,No,0\n2,9/2/26 9:00,9/2/26 9:01,b@x.org,bo,0,,Yes,0,Yes,0\n",
            "ann: Mon | bo: Mon Tue",
        ),
    ]);
}

#[test]
fn hotcrp_has_no_row_for_a_preference_of_zero() {
    let text = "paper,title,name,email,preference\n1,A,Ann,a@x.org,20\n1,A,Bo,b@x.org,conflict\n\
                2,B,Ann,a@x.org,-120\n3,C,Bo,b@x.org,5\n";
    assert_solve(&[(text, "ask: --unlisted 0 | --as-is")]);
    let options = Options { unlisted: Some(0.0), ..as_solve() };
    assert_outcomes(&options, &[(text, "1: a@x.org=20 | 2: b@x.org | 3: b@x.org=5 a@x.org")]);
}

#[test]
fn a_japanese_poll_has_its_people_in_columns() {
    let (file, ..) =
        encoding_rs::SHIFT_JIS.encode("日程,A,B\n5/9 19:00,○,×\n5/10 19:00,△,○\n5/11 19:00,×,○\n");
    assert_eq!(crate::support::outcome(&file, &as_solve()), "ask: --transpose | --as-is");
}

#[test]
fn codes_above_questions_need_none_of_the_tools_own_columns() {
    assert_solve(&[
        ("Name,Q3_1,Q3_2\nName,Rank these - red,Rank these - tan\nann,1,2\nbo,2,1\n", RANKED),
        ("Q1,Q3_1,Q3_2\nYour name,Rank these - red,Rank these - tan\nann,1,2\nbo,2,1\n", RANKED),
    ]);
}
