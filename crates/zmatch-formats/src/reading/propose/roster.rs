//! A plan whose cells name the users, as a timetable does.

use std::collections::HashSet;

use super::split;
use crate::questions::advice::{Flag, offer};
use crate::reading::columns::{Column, Content, Survey, pools};
use crate::sheet::Record;
use crate::words::{Heading, topic};
use crate::{Error, Reading, Result, Role, Shape, WantedWeights, words};

/// Whether the rows are hours or days, or the cells list several labels.
pub(super) fn could_be(survey: &Survey, group: &[&Column]) -> bool {
    let has_times = survey
        .open()
        .next()
        .is_some_and(|first| first.cells.iter().all(|cell| words::is_when(cell)));
    let mut cells = group.iter().flat_map(|column| &column.cells);
    survey.has_header()
        && (has_times
            || pools::Pool::of(group).len() > 3
                && cells.any(|cell| cell.contains(['|', ';', ',', '\n'])))
}

/// A few rows of numbers that are too high for ranks, under as many different names.
fn has_numbers_in_columns(survey: &Survey, names: &Record, below: &[&Record]) -> bool {
    let differ = |cells: Vec<&str>| {
        let filled = cells.iter().filter(|its| !its.is_empty());
        filled.clone().collect::<HashSet<_>>().len() == filled.count()
    };
    let of_row = |row: &'_ Record| differ(row.cells.iter().map(AsRef::as_ref).collect());
    let is_list = |its: &Column| differ(below.iter().map(|row| row.cell(its.place)).collect());
    let columns: Vec<_> = survey.open().collect();
    survey.sheet.options.weights != WantedWeights::Always
        && (2..columns.len() / 2).contains(&below.len())
        && columns.iter().all(|its| its.holds_counts())
        && of_row(names)
        && !below.iter().any(|row| of_row(row))
        && columns.iter().all(|its| is_list(its))
        && below.iter().flat_map(|row| &row.cells).collect::<HashSet<_>>().len() > below.len() + 1
}

/// A name at the top of each column, with a list below it. Only the user knows their side.
pub(super) fn in_columns(survey: &Survey, _: &mut Vec<String>) -> Result<Option<Reading>> {
    let (first, below) = match (&survey.top.header, &survey.body[..]) {
        _ if survey.sheet.options.as_is || survey.stated_user.is_some() => return Ok(None),
        (Some(header), rows) => (header, rows),
        (None, [first, rows @ ..]) => (*first, rows),
        _ => return Ok(None),
    };
    let is_rank = |cell: &str| {
        let heading = Heading::of(cell);
        heading.choice.is_some() && heading.has(topic::CHOICE)
    };
    let columns: Vec<_> = survey.open().filter(|its| !its.is_blank()).collect();
    let [left, others @ ..] = &columns[..] else { return Ok(None) };
    let of_left = || below.iter().map(|row| row.cell(left.place)).filter(|cell| !cell.is_empty());
    if has_numbers_in_columns(survey, first, below) {
        let offers = [
            offer([Flag::Roster, Flag::Transpose], "each column is a user with its servers"),
            offer([Flag::AsIs], "it is chance"),
        ];
        return Err(survey.doubt("the rows repeat their numbers, and no column does", offers));
    }
    if left.content != Content::Text && left.content != Content::Ordinals
        || others.len() < 2
        || of_left().count() < 2
    {
        return Ok(None);
    }
    if left.is_unique() && of_left().all(is_rank) {
        let flags = [
            Flag::Roster,
            Flag::Transpose,
            Flag::Ignore(survey.numbers([*left])),
            Flag::Prefer("low"),
        ];
        let cause = format!(
            "the rows of {} count choices, so the users seem to be columns",
            survey.name(left)
        );
        return Err(
            survey.doubt(cause, [offer(flags, "each has its servers below it, the best first")])
        );
    }
    if others.iter().any(|its| its.content != Content::Text) {
        return Ok(None);
    }
    let cells = below.iter().flat_map(|row| row.cells.iter().skip(left.place + 1));
    let labels: HashSet<_> = cells.map(AsRef::as_ref).collect();
    let is_name = |column: &&Column| {
        let name = first.cell(column.place);
        !name.is_empty()
            && !labels.contains(name)
            && !Heading::of(name).is(topic::PERSON | topic::NAME | topic::SERVER)
    };
    let are_lists = 2 * of_left().filter(|cell| labels.contains(cell)).count() >= of_left().count()
        && columns.iter().all(is_name)
        && !columns.iter().all(|its| its.heading.has(topic::SERVER | topic::CHOICE));
    if !are_lists {
        return Ok(None);
    }
    let mut offers = [
        offer([Flag::Roster, Flag::Transpose], "each column is a user with its servers"),
        offer([Flag::Roster], "each column is a server with its users"),
        offer([Flag::AsIs], "the rows are the users"),
    ];
    if columns.iter().all(|its| words::is_when(first.cell(its.place))) {
        offers.swap(0, 1);
    }
    Err(survey.doubt("each column could be a list, under its name", offers).opened())
}

pub(super) fn stated(survey: &Survey, notes: &mut Vec<String>) -> Result<Reading> {
    let mut columns: Vec<_> =
        survey.open().filter(|its| !its.is_blank() || !its.title.is_empty()).collect();
    // A first column names the rows if it has nobody whom the others have.
    let names_rows = |(first, rest): &(&&Column, &[&Column])| {
        let is_headed = first.title.is_empty()
            || words::is_heading(first.title)
            || first.cells.iter().all(|cell| words::is_when(cell));
        is_headed && first.cells.len() == survey.body.len() && !pools::Pool::of(rest).feeds(first)
    };
    let of_rows = match &survey.sheet.options.server {
        Some(stated) => survey.places_of(stated)?,
        None => {
            let is_time = |its: &&&Column| {
                !its.is_blank() && its.cells.iter().all(|cell| words::is_when(cell))
            };
            let first = usize::from(columns.split_first().filter(names_rows).is_some());
            let count = columns.iter().take_while(is_time).count().max(first);
            columns[..count].iter().map(|its| its.place).collect()
        }
    };
    columns.retain(|column| !of_rows.contains(&column.place));
    if columns.is_empty() || of_rows.is_empty() && !survey.has_header() {
        return Err(Error::Usage(
            "--roster needs columns of users, and a header or --server to name their servers"
                .into(),
        ));
    }
    let split = split::detect(survey, &columns, true, notes)?;
    let mut reading = Reading { split, ..survey.reading(Shape::Roster) };
    reading.set_parts(&of_rows, Role::Server);
    for column in &columns {
        // The only column's heading, such as "Members", is no part of a name.
        reading.set(column.place, Role::Users).label =
            (columns.len() == 1 && !of_rows.is_empty()).then(String::new);
    }
    Ok(reading)
}
