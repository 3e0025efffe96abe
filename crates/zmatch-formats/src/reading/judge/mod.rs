//! The last stage takes a reading only if it accounts for the whole file. Each heading, column and
//! row has a role, or is known to be harmless, or becomes a question.

mod cells;
mod finding;
mod labels;
mod left_out;
mod list_columns;
mod neighbours;
mod opposites;
mod rows;
mod scales;
mod sections;
mod sense;
mod sides;
mod surroundings;

use super::columns::Survey;
use crate::questions::advice::{Flag, doubt, offer};
use crate::{Error, Reading, Result, Shape};
use finding::Finding;
pub(crate) use sense::makes_sense;

type Check = fn(&Survey, &Reading) -> Option<Finding>;

const CHECKS: &[Check] = &[
    |survey, reading| {
        rows::lone_words(survey, Some(reading)).or_else(|| rows::odd_ones(survey, Some(reading)))
    },
    rows::in_twos,
    labels::parted_brackets,
    |survey, reading| labels::servers_in_users(survey, reading),
    sides::servers_as_rows,
    sides::people_as_choices,
    sides::servers_as_users,
    neighbours::odd_columns,
    left_out::like_the_servers,
    cells::minus_ones,
    cells::fillers,
    |survey, reading| {
        labels::free_answers(survey, reading).or_else(|| labels::wildcards(survey, reading))
    },
    left_out::other_wishes,
    left_out::telling_namesakes_apart,
    left_out::with_bans,
    left_out::with_ban_words,
    |survey, reading| {
        list_columns::telling_pairs_apart(survey, reading)
            .or_else(|| list_columns::part_of_the_server(survey, reading))
    },
    list_columns::grouping_lone_rows,
    list_columns::beside_a_poor_list,
    list_columns::longer_rows,
    list_columns::rival_weights,
    list_columns::missing_bids,
];

/// All the findings are named, since `--as-is` accepts them all.
fn question(findings: Vec<Finding>) -> Error {
    let causes: Vec<_> = findings.iter().map(|its| its.cause.as_str()).collect();
    let meanings: Option<Vec<_>> = findings.iter().map(|its| its.as_is).collect();
    let as_is = meanings.map(|all| offer([Flag::AsIs], all.join(", and ")));
    let offers: Vec<_> =
        findings.iter().flat_map(|its| its.remedies.clone()).chain(as_is).collect();
    let error = doubt(findings[0].line, causes.join("; and "), offers);
    if findings.iter().any(|its| its.is_open) { error.opened() } else { error }
}

fn as_note(Finding { line, cause, remedies, .. }: Finding) -> String {
    let remedy = remedies.first().map(|its| format!("; {} if {}", its.flags(), its.meaning));
    format!("line {line}: {cause}{}", remedy.unwrap_or_default())
}

pub(super) fn accept(
    survey: &Survey,
    reading: Reading,
    notes: &mut Vec<String>,
) -> Result<Reading> {
    if reading.unlisted.is_some() && reading.shape != Shape::List {
        return Err(Error::Usage(
            "--unlisted is for a list; in a table, --marks =0 gives a blank its weight".into(),
        ));
    }
    cells::check(survey, &reading)?;
    sides::refuse_spans(survey, &reading)?;
    // Beside a second table, all else looks odd too.
    let findings: Vec<_> = match sections::several(survey, Some(&reading)) {
        Some(finding) if !survey.sheet.options.as_is => vec![finding],
        other => other
            .into_iter()
            .chain(CHECKS.iter().filter_map(|check| check(survey, &reading)))
            .collect(),
    };
    if !findings.is_empty() && survey.may_ask() && !survey.sheet.options.as_is {
        return Err(question(findings));
    }
    let verdict =
        if findings.is_empty() { "it accounts for the whole file" } else { "taken as stated" };
    notes.extend(findings.into_iter().map(as_note));
    opposites::check(survey, &reading, notes)?;
    scales::check(survey, &reading)?;
    Ok(reading.decided_by(&format!("judge: {verdict}")))
}

/// Rows that are no data may be why no reading was found.
pub(super) fn with_odd_rows(survey: &Survey, error: Error) -> Error {
    let Error::Doubt(mut doubt) = error else { return error };
    let odd = || {
        sections::several(survey, None)
            .or_else(|| rows::lone_words(survey, None))
            .or_else(|| rows::odd_ones(survey, None))
    };
    if let Some(finding) = (!survey.sheet.options.as_is).then(odd).flatten() {
        doubt.cause += &format!("; and {}", finding.cause);
        let as_is = finding.as_is.map(|meaning| offer([Flag::AsIs], meaning));
        // To a roster, the first row is a header.
        doubt.offers.retain(|its| its.flags.contains(&Flag::Roster));
        doubt.offers.extend(finding.remedies.into_iter().chain(as_is));
        doubt.is_open = false;
    }
    doubt.offers.splice(..0, sections::between_gaps(survey));
    Error::Doubt(doubt)
}
