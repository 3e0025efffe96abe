//! A heading hints at a column's role, but what the cells show comes first.

use zmatch_formats::{Options, WantedWeights};

use crate::support::{as_solve, assert_outcomes};

/// Each is also a word for something that is no server.
const LOOKALIKES: [&str; 12] = [
    "Mobile", "Email", "Feedback", "Major", "Language", "Notes", "Host", "Rating", "Target", "Max",
    "Z", "Opening",
];

fn assert_all(options: &Options, cases: impl Iterator<Item = (String, String)>) {
    let cases: Vec<_> = cases.collect();
    let cases: Vec<_> = cases.iter().map(|(text, read)| (text.as_str(), read.as_str())).collect();
    assert_outcomes(options, &cases);
}

#[test]
fn a_list_is_read_under_any_headings() {
    let ends =
        ["faculty_id", "class", "city", "title", "email", "name", "movieId", "type", "worker"];
    let pairs = ends.iter().flat_map(|user| ends.iter().map(move |server| (user, server)));
    let texts = pairs.filter(|(user, server)| user != server).flat_map(|(user, server)| {
        ["hours", "preference", "weight"].map(|third| {
            format!("{user},{server},{third}\nu1,s1,1\nu1,s2,2\nu2,s2,1\nu2,s1,2\nu3,s1,1\n")
        })
    });
    assert_all(&as_solve(), texts.map(|text| (text, "u1: s1 s2 | u2: s2 s1 | u3: s1".into())));
}

#[test]
fn a_server_among_others_may_have_any_name() {
    for [yes, no] in [["x", ""], ["1", "0"], ["Yes", "No"]] {
        let case = |name| {
            let rows = format!("ann,{yes},{yes},{no}\nbo,{no},{no},{yes}\ncy,{no},{yes},{yes}\n");
            let read = format!("ann: red {name} | bo: tan | cy: {name} tan");
            (format!("Name,red,{name},tan\n{rows}"), read)
        };
        assert_all(&as_solve(), LOOKALIKES.map(case).into_iter());
    }
    let case = |name| {
        let text = format!("Name,{name},red,tan\nann,1,2,\nbo,,1,2\ncy,2,,1\ndi,,1,\n");
        (text, format!("ann: {name}=1 red=2 | bo: red=1 tan=2 | cy: {name}=2 tan=1 | di: red=1"))
    };
    let options = Options { weights: WantedWeights::Always, ..as_solve() };
    assert_all(&options, LOOKALIKES.map(case).into_iter());
    let last_is_third = "Name,red,tan,sky\nann,1,2,3\nbo,2,1,3\ncy,1,2,3\n";
    let read = "ann: red=1 tan=2 sky=3 | bo: red=2 tan=1 sky=3 | cy: red=1 tan=2 sky=3";
    assert_outcomes(&options, &[(last_is_third, read)]);
}

#[test]
fn a_column_that_may_or_may_not_be_a_server_is_asked_about() {
    assert_outcomes(
        &as_solve(),
        &[
            ("Name,red,tan,Mobile\nann,x,,x\nbo,,x,\n", "ask: --format table | --ignore 4"),
            ("Name,Mon,Tue,Wed,Driver\nann,x,,x,x\nbo,,x,,\n", "ask: --ignore 5 | --format table"),
            (
                "Name,Class,hours\nann,5a,3\nbo,5a,2\ncy,5b,3\n",
                "ask: --columns 1,3 | --columns 1,2",
            ),
        ],
    );
}

#[test]
fn a_bare_matrix_is_no_list_though_its_first_column_repeats() {
    let texts = ["9,2,7,8\n6,4,3,7\n5,8,1,8\n9,6,9,4\n", "1,2,3\n1,3,2\n2,1,3\n3,1,2\n"];
    let asked = "ask: --format table --prefer low | --format table --prefer high | --format edges";
    assert_outcomes(&as_solve(), &texts.map(|text| (text, asked)));
    // With more columns than rows, the users may be the columns.
    let turned =
        "--format table --prefer low --transpose | --format table --prefer high --transpose";
    let asked = asked.replace("--format edges", &format!("{turned} | --format edges"));
    assert_outcomes(&as_solve(), &[("5,6,3,4,1,20\n2,2,1,30,4,4\n5,1,1,2,3,4\n", &asked)]);
}

#[test]
fn a_header_is_told_from_a_row_of_wishes() {
    assert_outcomes(
        &as_solve(),
        &[
            ("truck,dock\nAnn,Red\nBo,Tan\nCy,Red\n", "Ann: Red | Bo: Tan | Cy: Red"),
            (
                "ann,Host,Room\nbo,Bar,Room,Host\ncy,Room,Host\ndi,Bar\n",
                "ann: Host Room | bo: Bar Room Host | cy: Room Host | di: Bar",
            ),
        ],
    );
}

#[test]
fn a_second_column_of_servers_is_never_left_out() {
    assert_outcomes(
        &as_solve(),
        &[
            (
                "employee,duty,shift\nann,Desk,Early\nann,Post,Late\nbo,Desk,Late\nbo,Till,Early\n",
                "ask: --columns 1,3 | --columns 1,2 | --user 1 --server 2,3",
            ),
            (
                "Name,electives,later\nann,\"Art, Film\",\"Film, Judo\"\nbo,Art,\"Judo, Art\"\ncy,Film,Judo\n",
                "ask: --columns 1,2 | --columns 1,3",
            ),
        ],
    );
}
