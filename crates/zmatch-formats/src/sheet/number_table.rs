//! Whether rows of cells are a table of weights, and not a list of edges with numbers.

use super::table_layout::Layout;
use super::{Record, Sheet, counts_rows, is_unique, names};
use crate::error::malformed;
use crate::weights::parse_weight;
use crate::{Result, WantedWeights};

/// A weight, or a sign that there is no pair.
fn is_value(cell: &str) -> bool {
    parse_weight(cell).is_some() || names::mark_of(cell).is_some() || names::is_missing(cell)
}

/// Labels are never such numbers, and a list has none missing.
fn is_no_label(cell: &str) -> bool {
    cell.is_empty()
        || parse_weight(cell).is_some_and(|number| number < 0.0 || number.fract() != 0.0)
}

pub(super) fn layout(sheet: &Sheet) -> Result<Layout> {
    let mut layout = Layout::among(sheet, is_value);
    let (first, below) = (&sheet.sample[layout.top], &sheet.sample[layout.top + 1..]);
    if layout.has_header {
        // Users may be numbers too.
        let names_users = names::is_heading(first.cell(0)) || below.len() > 2 && counts_rows(below);
        layout.label_columns = layout.label_columns.max(names_users.into());
    } else if sheet.options.header.is_none() && first.cells.len() > 2 && counts_columns(first) {
        let reason = "this could be a row of weights, or the numbers of the servers; say which with --header or --no-header";
        return Err(malformed(first.line, reason));
    }
    Ok(layout)
}

fn counts_columns(row: &Record) -> bool {
    row.cells.iter().zip(0..).all(|(cell, place)| cell.parse() == Ok(place))
}

/// `None` for anything else. A table that does not say what its numbers are is refused.
pub(super) fn detect(sheet: &Sheet) -> Result<Option<Layout>> {
    let found = Layout::among(sheet, is_value);
    let Layout { top, has_header, label_columns } = found;
    let (first, body) = (&sheet.sample[top], &sheet.sample[top + usize::from(has_header)..]);
    let cells = || body.iter().flat_map(|row| row.cells.iter().skip(label_columns));
    let is_weight = |cell: &str| names::mark_of(cell).is_none() && parse_weight(cell).is_some();
    let has_corner = has_header && first.cell(0).is_empty();
    let wanted = sheet.options.weights;
    let in_second = body.iter().filter(|row| is_value(row.cell(label_columns.max(1)))).count();
    // A slip in one cell must not turn a table of weights into a list.
    let slips = if wanted == WantedWeights::Always { body.len().saturating_sub(1) / 2 } else { 0 };
    let is_list = found.heads_edges(first)
        || has_header
            && (1..3).any(|place| {
                names::is_heading(first.cell(place))
                    || names::weight_kind(first.cell(place)).is_some()
            })
        || label_columns > 0 && !is_unique(body, label_columns - 1)
        || in_second + slips < body.len()
        || 2 * cells().filter(|cell| is_value(cell)).count() <= cells().count()
        || wanted != WantedWeights::Always && !cells().any(|cell| is_weight(cell));
    if is_list || !cells().any(|cell| parse_weight(cell).is_some()) {
        return Ok(None);
    }
    let width = sheet.width;
    // As pandas writes a list of edges, with its index first.
    let may_be_indexed_list = has_corner
        && counts_rows(body)
        && !is_value(first.cell(1))
        && !body.iter().any(|row| is_no_label(row.cell(1)) || is_no_label(row.cell(2)));
    if wanted != WantedWeights::Always {
        let is_sure = has_header
            && label_columns > 0
            && (has_corner || width > 3)
            && body.len() > 1
            && !may_be_indexed_list;
        let reason = "this is a table of numbers; give --prefer low for costs or ranks, --prefer high for scores, \
                      or --prefer none for any pair whose number is not 0 (--format table also takes them so, and \
                      --format edges reads a list of edges)";
        return match is_sure && wanted != WantedWeights::Never {
            true => Err(malformed(first.line, reason)),
            false => Ok(is_sure.then_some(found)),
        };
    }
    let lacks_labels =
        body.iter().any(|row| (label_columns..2).any(|place| is_no_label(row.cell(place))));
    let is_table = width > 2 && has_header
        || has_corner
        || lacks_labels && (width > 3 || label_columns == 0)
        || label_columns > 0 && width > 3;
    // Three columns of that kind leave none for a list's weights.
    if is_table && !(may_be_indexed_list && width > 3) {
        return layout(sheet).map(Some);
    }
    if width == 3 && label_columns == 0 && body.len() != 3 || width < 3 {
        return Ok(None);
    }
    let reason = "this could be a table of weights, or a list of edges with weights; say which with \
                  --format table or --format edges";
    Err(malformed(first.line, reason))
}
