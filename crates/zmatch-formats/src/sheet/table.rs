//! A table of users by servers, with a mark or a weight where a user may use a server.

use super::table_layout::Layout;
use super::{Cells, Record, Sheet, names};
use crate::collector::Collector;
use crate::error::{malformed, quote};
use crate::labels::Numbering;
use crate::{Error, Format, Input, Result};

/// The server of each column of marks, if it has one.
fn read_servers(
    sheet: &Sheet,
    layout: Layout,
    collector: &mut Collector,
) -> Result<Vec<Option<u32>>> {
    if !layout.has_header {
        collector.servers.unnamed = sheet.width - layout.label_columns;
        return Ok((0..collector.servers.unnamed as u32).map(Some).collect());
    }
    let header = &sheet.sample[layout.top];
    let overhangs = |row: &Record| row.is_wider_than(header.cells.len());
    // R leaves out the corner.
    let lacks_corner = header.cells.len() + 1 == sheet.width
        && !header.cell(0).is_empty()
        && (sheet.sample.iter().any(overhangs) || !names::is_heading(header.cell(0)));
    let names = header.cells.iter().skip(layout.label_columns.saturating_sub(lacks_corner.into()));
    let servers = &mut collector.servers.names;
    names
        .map(|name| (!name.is_empty()).then(|| add_new(servers, name, header)).transpose())
        .collect()
}

/// As weights, sums would pass unseen, and would even be the best scores.
fn refuse_totals(collector: &Collector) -> Result<()> {
    for (side, line) in [(&collector.users, "row"), (&collector.servers, "column")] {
        let labels = &side.names.labels;
        let last = (labels.ends.len() as u32).checked_sub(1).map(|index| labels.get(index));
        if let Some(label) = last.filter(|label| names::is_total(label)) {
            return Err(Error::Unreadable(format!(
                "the table ends with the {line} {}; remove it, or give --format table if it is a name",
                quote(label)
            )));
        }
    }
    Ok(())
}

pub(super) fn read(
    sheet: &mut Sheet,
    layout: Layout,
    takes_numbers: bool,
    mut collector: Collector,
) -> Result<Input> {
    let Layout { top, has_header, label_columns } = layout;
    let top = sheet.sample[top].clone();
    let servers = read_servers(sheet, layout, &mut collector)?;
    let mut cells = Cells::new(sheet.options, &mut collector, takes_numbers);
    let first = top.line + u64::from(has_header);
    let mut gap = None;
    sheet.for_each(first, |row| {
        let user = if label_columns > 0 {
            add_new(&mut collector.users.names, row.cell(label_columns - 1), row)?
        } else {
            let next_line = first + collector.users.unnamed as u64;
            gap = gap.or((row.line > next_line).then_some(next_line));
            collector.users.unnamed += 1;
            collector.users.unnamed as u32 - 1
        };
        for place in label_columns..row.cells.len() {
            if cells.is_pair(row.cell(place), place, || row.line, &mut collector)? {
                let server = servers.get(place - label_columns).copied().flatten();
                let unnamed = || {
                    malformed(row.line, format!("column {} has a mark, but no server", place + 1))
                };
                collector.add_edge(user, server.ok_or_else(unnamed)?)?;
            }
        }
        collector.check_room(collector.edges() as f64)
    })?;
    if collector.weights.is_some() && sheet.options.format.is_none() {
        refuse_totals(&collector)?;
    }
    cells.finish(&mut collector);
    collector.notes.extend(gap.map(|line| {
        format!(
            "line {line} has no cells, and gets no number; write a 0 for a user without options"
        )
    }));
    let users = match label_columns {
        0 => "numbered from 1".into(),
        _ => format!("from column {}", sheet.margin + label_columns),
    };
    let layout = sheet.describe(has_header.then_some(&top), first);
    sheet.finish(
        collector,
        Format::Table,
        format!("a table of users by servers ({layout}); users {users}"),
    )
}

/// Two rows or columns of one name could be one node or two.
fn add_new(side: &mut Numbering, name: &str, row: &Record) -> Result<u32> {
    let known = side.len();
    if name.is_empty() {
        return Err(malformed(row.line, "the row has no user"));
    }
    let index = side.index_of(name)?;
    if (index as usize) < known {
        return Err(malformed(
            row.line,
            format!("{} stands twice in the table; rename or merge them", quote(name)),
        ));
    }
    Ok(index)
}
