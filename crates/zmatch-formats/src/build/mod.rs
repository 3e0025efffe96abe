//! From rows and their reading to a graph. Nothing is guessed here: a row that does not fit the
//! reading is an error.

mod body;
mod cells;
mod choices;
mod list;
mod list_filter;
mod marks;
mod packed;
mod promised;
mod roster;
mod table;
mod users;
mod wrapped;

use std::collections::BTreeSet;

use crate::collector::Collector;
use crate::error::{shortened, some_of};
use crate::reading::{self, Decision};
use crate::sheet::{Origin, Sheet};
use crate::{Delimiter, Input, Options, Reading, Result, Role, Shape, Table, Unused};
use body::{Body, Built};
pub(crate) use cells::Cells;
pub(crate) use choices::note_on_order;
pub(crate) use list::weight_list;

/// The columns that have cells, and give the graph nothing.
pub(crate) fn left_out(reading: &Reading, uses_weights: bool) -> Vec<usize> {
    let is_left_out = |&place: &usize| {
        let column = &reading.columns[place];
        match column.role {
            Role::None => column.why != Some(Unused::Blank),
            Role::Weight => !uses_weights && !reading.weights_forbid,
            role => role == Role::Time,
        }
    };
    (0..reading.columns.len()).filter(is_left_out).collect()
}

fn notes_on_rows(reading: &Reading) -> impl Iterator<Item = String> {
    let reasons: BTreeSet<_> = reading.left_out_rows.iter().map(|row| &row.why).collect();
    reasons.into_iter().filter_map(|why| {
        let first = reading.left_out_rows.iter().find(|row| row.why == *why)?;
        Some(format!("{why} are left out, as on line {}", first.line))
    })
}

fn periods(body: Body) -> Result<Vec<String>> {
    let Some(place) = body.reading.place(Role::Per) else { return Ok(Vec::new()) };
    let mut found = BTreeSet::new();
    body.for_each(|row| {
        found.extend(
            (!body.is_header(row) && !found.contains(row.cell(place)))
                .then(|| row.cell(place).to_owned()),
        );
        Ok(())
    })?;
    Ok(found.into_iter().collect())
}

fn build(sheet: &Sheet, Decision { reading, notes }: Decision) -> Result<Input> {
    let body = Body { sheet, reading: &reading };
    let mut collector = Collector::new(sheet.options, sheet.bytes());
    collector.periods = periods(body)?;
    collector.rest = sheet.options.keep_rest.then(|| {
        let is_further = |&place: &usize| {
            let column = &reading.columns[place];
            let is_blank = column.why == Some(Unused::Blank) && column.heading.is_empty();
            matches!(column.role, Role::None | Role::Time) && !is_blank
        };
        let places = (0..reading.columns.len()).filter(is_further).collect();
        Table::of_places(sheet, places, |place| reading.columns[place].heading.clone())
    });
    let build_shape = match reading.shape {
        Shape::List | Shape::Stated => list::build,
        Shape::Choices => choices::build,
        Shape::Table => table::build,
        Shape::Packed => packed::build,
        Shape::Roster => roster::build,
        Shape::Wrapped => wrapped::build,
    };
    let Built { format, shape, roles, passed } = build_shape(body, &mut collector)?;
    if let Some(weights) = &mut collector.weights {
        weights.points_may_mark_thousands = sheet.delimiter == Some(Delimiter::Byte(b';'));
    }
    let left_out =
        left_out(&reading, collector.weights.as_ref().is_some_and(|its| its.is_wanted()));
    let of_columns = (!left_out.is_empty()).then(|| format!("left out: {}", body.names(&left_out)));
    collector.notes.splice(..0, notes.into_iter().chain(of_columns));
    collector.notes.extend(notes_on_rows(&reading).chain(sheet.notes(&passed)));
    let per = match collector.periods.is_empty() {
        true => String::new(),
        false => {
            format!(", each for {}", some_of(collector.periods.iter().map(|its| shortened(its))))
        }
    };
    let layout = sheet.describe(reading.header, reading.first_line, &passed);
    let name = |place: usize| match &reading.columns[place].heading[..] {
        "" => body.name(place),
        heading => shortened(heading),
    };
    let left_out = left_out.into_iter().map(name).collect();
    collector.reading = reading;
    let input = collector.finish(format, format!("{shape} ({layout}); {roles}{per}"))?;
    Ok(Input { left_out, rows: passed.rows, is_whole: !passed.is_cut, ..input })
}

/// A trial reads only the first rows, to see what these options give.
pub(crate) fn read_rows(origin: Origin, options: &Options, is_trial: bool) -> Result<Input> {
    let mut sheet = Sheet::open(origin, options)?;
    sheet.is_trial = is_trial;
    let decide = || reading::decide(&sheet);
    let Some(grid) = sheet.grid().filter(|grid| !grid.shown.is_empty()) else {
        return build(&sheet, decide()?);
    };
    // A label is what its cell shows, and only a reading tells the labels from the weights.
    let first = options
        .reading
        .as_deref()
        .map_or_else(|| decide().map(|its| its.reading), |its| Ok(its.clone()))?;
    let is_label = |line: u64, column: usize| {
        let role = column
            .checked_sub(sheet.margin)
            .and_then(|place| first.columns.get(place))
            .map(|its| its.role);
        line < first.first_line
            || matches!(role, Some(Role::User | Role::Users | Role::Choice | Role::Per))
            || role == Some(Role::Server) && first.shape != Shape::Table
    };
    let Some(shown) = grid.with_shown(is_label) else { return build(&sheet, decide()?) };
    let mut sheet = Sheet::open(Origin::Grid(&shown), options)?;
    sheet.is_trial = is_trial;
    build(&sheet, reading::decide(&sheet)?)
}
