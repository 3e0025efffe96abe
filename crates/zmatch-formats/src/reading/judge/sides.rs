//! Whether the users and the servers are what the reading takes them for.

use std::collections::HashSet;

use super::finding::Finding;
use crate::questions::advice::{Flag, offer};
use crate::reading::columns::pools::Pool;
use crate::reading::columns::{Column, Survey};
use crate::reading::thresholds::ROWS_TO_COMPARE;
use crate::words::{self, topic};
use crate::{Reading, Result, Role, Shape};

/// A poll may have its people in columns.
pub(super) fn servers_as_rows(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let user = *survey.at(&reading.places(Role::User)).first()?;
    if reading.shape != Shape::Table
        || survey.sheet.options.transpose
        || survey.stated_user.is_some()
    {
        return None;
    }
    let are_times = 2 * user.cells.iter().filter(|cell| words::is_surely_when(cell)).count()
        > user.cells.len().max(2)
        || ["time", "date"].contains(&&*user.title.to_lowercase())
        || user.heading.is(topic::PERIOD);
    // Papers may well be the users of their reviewers. That is only worth an offer beside others.
    let are_servers =
        survey.sheet.is_trial && user.heading.is(topic::SERVER) && !user.heading.has(topic::PERSON);
    let has_times_above =
        survey.at(&reading.places(Role::Server)).iter().all(|its| words::is_when(its.title));
    ((are_times || are_servers) && !has_times_above).then(|| Finding {
        line: survey.line(),
        cause: format!(
            "the rows of {} look like servers, and would be the users",
            survey.name(user)
        ),
        remedies: vec![offer([Flag::Transpose], "the users are the columns")],
        is_open: false,
        as_is: Some("the rows are the users"),
    })
}

/// A sheet for signing up has a row for each topic, with its people after it.
pub(super) fn people_as_choices(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let first = *survey
        .at(&reading.places(Role::Choice))
        .first()
        .filter(|its| its.heading.is(topic::PERSON) && !its.heading.has(topic::CHOICE))?;
    let is_unused = |place: usize| reading.columns[place].role == Role::None;
    let topics = survey.open().find(|its| {
        is_unused(its.place) && its.heading.is(topic::SERVER) && !its.is_blank() && its.is_unique()
    })?;
    Some(Finding {
        line: survey.line(),
        cause: format!(
            "{} would be the servers, and {} is left out",
            survey.name(first),
            survey.name(topics)
        ),
        remedies: vec![offer(
            [Flag::User(survey.numbers([topics])), Flag::Transpose],
            "each row is a server with its users",
        )],
        is_open: false,
        as_is: Some("the cells name servers"),
    })
}

/// Rows may have no user at all, and start with their first choice.
pub(super) fn servers_as_users(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let (user, choices) = (survey.columns.first()?, survey.at(&reading.places(Role::Choice)));
    if survey.has_header()
        || survey.sheet.has_lead()
        || choices.len() < 2
        || reading.places(Role::User) != [0]
        || survey.stated_user.is_some()
        || user.is_numeric()
    {
        return None;
    }
    let servers: HashSet<_> =
        choices.iter().flat_map(|its| &its.cells).chain(&user.cells).collect();
    // With more rows, first choices would hardly all differ.
    let are_full = survey.body.len() < ROWS_TO_COMPARE
        && survey.body.iter().all(|row| row.filled() == servers.len());
    (Pool::of(&choices).feeds(user) && (are_full || !user.is_unique())).then(|| Finding {
        line: survey.line(),
        cause: format!("{} has the same labels as the later columns", survey.name(user)),
        remedies: vec![offer(
            [Flag::User(Vec::new()), Flag::ChoicesFrom(survey.sheet.margin)],
            "it names servers, and the users are the rows' numbers",
        )],
        is_open: false,
        as_is: Some("it names the users"),
    })
}

/// From 9 to 12 is no choice between 9 and 12.
pub(super) fn refuse_spans(survey: &Survey, reading: &Reading) -> Result<()> {
    let wishes = survey.at(&reading.wish_places());
    let is_span = |pair: &&[&Column]| {
        pair[1].cells.iter().any(|cell| words::has_clock(cell))
            && words::are_start_and_end(pair[0].title, pair[1].title)
    };
    let Some(pair) = wishes
        .windows(2)
        .find(is_span)
        .filter(|_| survey.may_ask() && reading.shape != Shape::List)
    else {
        return Ok(());
    };
    let cause = format!(
        "{} give a span of time, and only single slots can be servers; list the slots instead",
        survey.names(pair)
    );
    Err(survey.doubt(cause, []))
}
