//! A table of users by servers, with a mark or a weight where a user may use a server.

use std::collections::HashSet;

use super::body::{Body, Built};
use super::cells::Cells;
use super::marks::Marker;
use super::users;
use crate::collector::Collector;
use crate::error::{malformed, quote};
use crate::labels::Numbering;
use crate::questions::advice::{Flag, doubt, offer};
use crate::sheet::Record;
use crate::split::Split;
use crate::weights::parse_weight;
use crate::words::{self, Mark};
use crate::{CellKind, Error, Format, Result, Role};

#[derive(Clone, Copy)]
enum Head {
    Other,
    /// With its place among the servers' columns.
    Server(u32),
    /// It has no heading, so it must have no pair.
    Nameless,
}

/// With many such, the header is not what it seems, and nothing is offered.
fn stands_twice(body: Body, line: u64, label: &str) -> Error {
    let servers = || body.reading.columns.iter().filter(|its| its.role == Role::Server);
    let different = servers()
        .map(|its| its.label.as_ref().unwrap_or(&its.heading))
        .collect::<HashSet<_>>()
        .len();
    let reason = format!(
        "{} stands twice in the header; rename one, or leave it out with --ignore",
        quote(label)
    );
    match 2 * different > servers().count() {
        true => doubt(line, reason, [offer([Flag::AsIs], "they are two servers")]),
        false => malformed(line, reason),
    }
}

/// What heads each column of the reading, and the servers' labels.
fn heads_of(body: Body) -> Result<(Vec<Head>, Numbering)> {
    let (mut heads, mut labels) = (Vec::new(), Numbering::default());
    for column in &body.reading.columns {
        let (label, known) =
            (column.label.as_ref().unwrap_or(&column.heading), labels.len() as u32);
        heads.push(match body.reading.header {
            _ if column.role != Role::Server => Head::Other,
            _ if body.reading.cells == CellKind::Parts => Head::Server(labels.index_of(label)?),
            None => Head::Server(labels.index_of(itoa::Buffer::new().format(known + 1))?),
            Some(_) if label.is_empty() => Head::Nameless,
            Some([_, line]) if words::is_error(label) && !body.sheet.options.as_is => {
                return Err(body.sheet.error_in(line, heads.len(), label));
            }
            Some([_, line]) if labels.index_of(label)? < known => {
                if !body.sheet.options.as_is {
                    return Err(stands_twice(body, line, label));
                }
                Head::Server(labels.index_of(&format!("{label} (column {})", column.number))?)
            }
            Some(_) => Head::Server(known),
        });
    }
    Ok((heads, labels))
}

/// `last` is the latest answer, since a table has one word for no in most of its cells.
fn is_veto(cell: &str, last: &mut (String, bool)) -> bool {
    if cell.len() > 2 && last.0 != cell {
        *last =
            (cell.into(), words::is_veto(cell) || parse_weight(cell).is_some_and(f64::is_infinite));
    }
    last.1 && last.0 == cell
}

pub(super) fn build(body: Body, collector: &mut Collector) -> Result<Built> {
    let (options, reading, (heads, mut labels)) =
        (body.sheet.options, body.reading, heads_of(body)?);
    let (places, per) = (reading.places(Role::Server), reading.place(Role::Per));
    let split = reading.split.clone().unwrap_or(Split::at(crate::sheet::ITEM_SEPARATOR));
    // Otherwise a row's own cells are part of its servers' labels.
    let are_fixed = per.is_none() && reading.cells != CellKind::Parts;
    match reading.header {
        Some(_) if are_fixed => collector.servers.names = std::mem::take(&mut labels),
        None if are_fixed => collector.servers.unnamed = labels.len(),
        _ => {}
    }
    let mut marker = Marker::new(body.marks(), reading.cross_is_no);
    let mut numbers = (reading.cells == CellKind::Numbers)
        .then(|| Cells::new(options, body.marks(), collector, reading.weights));
    let blank_is_pair = numbers.as_ref().map_or(marker.blank_is_pair(), Cells::blank_is_pair);
    let is_wish = |cell: &str| words::mark_of(cell) != Some(Mark::No);
    let has_wishes =
        |row: &Record| places.iter().take(row.cells.len()).any(|&place| is_wish(row.cell(place)));
    let mut last_no = Default::default();
    let passed = users::for_each(body, collector, has_wishes, |user, row, collector| {
        let named = |label: String, collector: &mut Collector| {
            collector.servers.names.index_of(&body.for_period(label.trim().into(), row, per)?)
        };
        let is_full = blank_is_pair || per.is_some();
        for place in 0..row.cells.len().max(if is_full { heads.len() } else { 0 }) {
            let cell = row.cell(place);
            let mut server = match heads.get(place).copied().unwrap_or(Head::Nameless) {
                Head::Server(server) => server,
                Head::Nameless if is_wish(cell) => {
                    let number = body.sheet.margin + place + 1;
                    let reason = format!(
                        "column {number} has a mark, but no server; --ignore {number} leaves it out"
                    );
                    return Err(malformed(row.line, reason));
                }
                _ => continue,
            };
            if reading.cells == CellKind::Parts {
                for part in split.parts(cell).into_iter().filter(|part| is_wish(part)) {
                    let server = named(format!("{} {part}", labels.labels.get(server)), collector)?;
                    collector.add_edge(user, server)?;
                }
                continue;
            }
            if !are_fixed {
                server = named(labels.labels.get(server).into(), collector)?;
            }
            let is_pair = if let Some(numbers) = &mut numbers {
                numbers.is_pair(cell, || row.line, collector)?
            } else if let Some(meaning) = marker.meaning_of(cell, row.line)? {
                marker.add(meaning).map(|()| true)?
            } else {
                false
            };
            if is_pair {
                collector.add_edge(user, server)?;
            } else if is_veto(cell, &mut last_no) {
                collector
                    .add_veto(&collector.users.label(user), &collector.servers.label(server))?;
            }
        }
        Ok(())
    })?;
    match numbers {
        Some(numbers) => numbers.finish(collector),
        None => marker.finish(options, collector)?,
    }
    let shape = "a table of users by servers";
    Ok(Built { format: Format::Table, shape, roles: users::describe(body), passed })
}
