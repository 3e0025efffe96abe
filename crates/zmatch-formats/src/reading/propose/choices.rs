//! Rows of a user with the names of its servers: a column for each choice, or rows of any length.

use std::collections::HashSet;

use super::repeats::add_users;
use super::{split, weighted_choices};
use crate::Reading;
use crate::questions::advice::{Flag, offer};
use crate::reading::columns::pools;
use crate::reading::columns::{Column, Content, Survey};
use crate::reading::thresholds::COMMON_REPEATS;
use crate::split::Split;
use crate::words::{self, Heading, topic};
use crate::{Error, Repeats, Result, Role, Shape, WeightKind};

/// A 0 that stands twice in a row is no server. One that only ends rows could be either.
fn zero_is_blank(survey: &Survey, columns: &[&Column]) -> Result<bool> {
    let is_zero = |cell: &str| ["0", "0.0"].contains(&cell);
    let has_zero = |column: &Column| column.cells.iter().any(|cell| is_zero(cell));
    if survey.marks.has("0") || columns.len() < 2 || !columns.iter().any(|its| has_zero(its)) {
        return Ok(false);
    }
    let count = |row: &&crate::sheet::Record| {
        columns.iter().take(row.cells.len()).filter(|its| is_zero(row.cell(its.place))).count()
    };
    let are_all_numbers = columns.iter().all(|column| column.is_numeric() || column.is_blank());
    let earlier = &columns[..columns.len() - 1];
    if !are_all_numbers && columns[0].content == Content::Text
        || survey.body.iter().any(|row| count(row) > 1)
            && pools::share_with_repeats(survey, &columns[..2]) < COMMON_REPEATS
            && zeros_end_rows(survey, columns)
    {
        return Ok(true);
    }
    if earlier.iter().any(|column| has_zero(column)) {
        return Ok(false);
    }
    let offers = [(None, "0 is no choice"), (Some(1.0), "0 is a server")];
    let offers =
        offers.map(|(value, meaning)| offer([Flag::Marks(vec![("0".into(), value)])], meaning));
    Err(survey.doubt("a 0 could be a server, or stand for no choice", offers))
}

fn zeros_end_rows(survey: &Survey, columns: &[&Column]) -> bool {
    survey.body.iter().all(|row| {
        let cells = columns.iter().take(row.cells.len()).map(|column| row.cell(column.place));
        let mut rest = cells.skip_while(|cell| !["0", "0.0"].contains(cell));
        rest.all(|cell| ["0", "0.0", ""].contains(&cell))
    })
}

/// `ranked` has each column with its rank.
pub(crate) fn shape(
    survey: &Survey,
    ranked: &[(&Column, u32)],
    kind: WeightKind,
    is_open: bool,
    notes: &mut Vec<String>,
) -> Result<Reading> {
    let columns: Vec<_> = ranked.iter().map(|&(column, _)| column).collect();
    let taken: HashSet<_> = columns.iter().map(|column| column.place).collect();
    let free: Vec<_> = survey.open().filter(|column| !taken.contains(&column.place)).collect();
    let mut reading =
        Reading { weights: Some(kind), open_ended: is_open, ..survey.reading(Shape::Choices) };
    for &(column, rank) in ranked {
        reading.set(column.place, Role::Choice).order = Some(rank);
    }
    add_users(survey, &free, &mut reading, notes)?;
    let is_one_choice =
        columns.len() > 1 || columns.iter().all(|column| column.heading.choice.is_some());
    reading.split = split::detect(survey, &columns, !is_one_choice, notes)?;
    reading.zero_is_blank = zero_is_blank(survey, &columns)?;
    reading.most_cells = most_cells(survey).filter(|_| !is_open);
    Ok(reading)
}

/// More cells than the header has would mean that a label holds the delimiter.
fn most_cells(survey: &Survey) -> Option<usize> {
    let is_checked = survey.sheet.delimiter.is_some() && survey.sheet.options.choices.is_none();
    survey.top.header.as_ref().filter(|_| is_checked).map(|header| header.cells.len())
}

/// Everyone lists all servers, in orders that differ: a ranking, as Microsoft Forms writes one.
fn has_full_orders(column: &Column, split: &Split) -> bool {
    let lists: Vec<_> = column.cells.iter().map(|cell| split.parts(cell)).collect();
    let servers = lists.iter().flatten().collect::<HashSet<_>>().len();
    split.separator == ";"
        && servers > 2
        && column.distinct > 1
        && lists.iter().all(|list| list.len() == servers)
}

/// One column whose cells each list several servers.
pub(crate) fn of_split(
    survey: &Survey,
    user: &Column,
    column: &Column,
    split: Split,
    notes: &mut Vec<String>,
) -> Result<Reading> {
    let free: Vec<_> = survey.open().filter(|its| its.place != column.place).collect();
    let mut reading = Reading { most_cells: most_cells(survey), ..survey.reading(Shape::Choices) };
    reading.set(column.place, Role::Choice).order = Some(1);
    add_users(survey, &free, &mut reading, notes)?;
    let (options, found) = (survey.sheet.options, reading.places(Role::User));
    if options.user.is_none()
        && (options.columns.is_some() || !survey.has_header() || found.is_empty())
    {
        found.into_iter().for_each(|place| reading.columns[place] = survey.unused(place));
        reading.set(user.place, Role::User);
    }
    // Several rows for a user are the rule in a list.
    if reading.place(Role::Time).is_none() {
        reading.repeats = options.repeats.or(Some(Repeats::Merge));
    }
    let kind = if column.heading.has(topic::SORTING) || has_full_orders(column, &split) {
        WeightKind::Choice
    } else {
        WeightKind::Order
    };
    Ok(Reading { weights: Some(kind), split: Some(split), ..reading })
}

pub(crate) fn in_order<'a, 'b>(columns: &[&'b Column<'a>]) -> Vec<(&'b Column<'a>, u32)> {
    columns.iter().copied().zip(1..).collect()
}

pub(crate) fn stated(
    survey: &Survey,
    given: &[crate::Column],
    notes: &mut Vec<String>,
) -> Result<Reading> {
    let columns = survey.places_of(given)?.into_iter().map(|place| &survey.columns[place]);
    let columns: Vec<_> = columns.filter(|column| !column.is_stated()).collect();
    if columns.is_empty() {
        return Err(Error::Usage(
            "--choices must name a column that is neither the users' nor ignored".into(),
        ));
    }
    let is_open =
        given.last().and_then(crate::Column::range).is_some_and(|range| *range.end() == usize::MAX);
    let is_ranking = columns.len() > 1 && !is_open
        || columns[0].heading.choice.is_some()
        || columns[0].heading.has(topic::SORTING);
    let kind = if is_ranking { WeightKind::Choice } else { WeightKind::Order };
    let mut reading = shape(survey, &in_order(&columns), kind, is_open, notes)?;
    weighted_choices::add_stated(survey, &mut reading, notes)?;
    Ok(reading)
}

pub(crate) fn is_wish(column: &Column) -> bool {
    !column.heading.has(topic::NEGATION | topic::OUTCOME)
        || column.heading.is_question
            && column.heading.choice.is_some()
            && !column.title.to_lowercase().contains("least")
            && !column.heading.has(topic::OUTCOME)
}

pub(crate) fn choose_a_ranking(survey: &Survey, groups: &[&[&Column]]) -> Error {
    let offer_of = |group: &&[&Column]| {
        offer(
            [Flag::Choices(survey.numbers(group.iter().copied()))],
            format!("from {}", survey.name(group[0])),
        )
    };
    survey.doubt(
        "the columns hold several rankings, and one can be solved at a time",
        groups.iter().map(offer_of).collect::<Vec<_>>(),
    )
}

/// As in `Project 1, Project 2`. "Day 1" and "Round 2" are no ranks, but slots of their own.
pub(crate) fn is_numbered(columns: &[&Column]) -> bool {
    let titles = || {
        columns
            .iter()
            .map(|column| words::bracketed(column.title).map_or(column.title, |its| its.1))
    };
    words::is_series(titles())
        && titles().all(|title| {
            title.ends_with(|its: char| its.is_ascii_digit())
                && !Heading::of(title).has(topic::PERIOD)
        })
}

/// Numbered headings, the same one each time, or none.
pub(crate) fn have_neutral_headings(columns: &[&Column]) -> bool {
    is_numbered(columns)
        || columns.iter().skip(1).all(|its| its.title.is_empty() || its.title == columns[0].title)
}

/// Whether the rows end at different columns, as they do not in a table or a list.
pub(crate) fn is_ragged(survey: &Survey) -> bool {
    survey
        .body
        .iter()
        .map(|row| row.cells.len())
        .filter(|&length| length > 1)
        .collect::<HashSet<_>>()
        .len()
        > 1
}

/// Rows of numbers that name a user's servers, as in `1 4 7`.
pub(crate) fn of_numbers(
    survey: &Survey,
    columns: &[&Column],
    notes: &mut Vec<String>,
) -> Result<Reading> {
    shape(
        survey,
        &in_order(columns),
        if is_numbered(columns) { WeightKind::Choice } else { WeightKind::Order },
        columns.iter().skip(1).all(|its| its.title.is_empty()),
        notes,
    )
}
