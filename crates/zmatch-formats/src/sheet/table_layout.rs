//! Whether rows of cells are a table of users by servers, and where its labels are.

use super::names::{self, mark_of};
use super::{Record, Sheet, TOP_ROWS, counts_rows, is_unique};
use crate::Result;
use crate::error::malformed;

#[derive(Debug, Clone, Copy)]
pub(super) struct Layout {
    /// The place in the sample of the table's first row.
    pub top: usize,
    pub has_header: bool,
    /// The columns before the marks. The last of them names the users.
    pub label_columns: usize,
}

fn is_mark(cell: &str) -> bool {
    mark_of(cell).is_some()
}

/// A title has one cell, or fewer than the header below it.
fn count_titles(sheet: &Sheet, is_mark: fn(&str) -> bool) -> usize {
    let is_title = |pair: &&[Record]| {
        let (row, next) = (&pair[0], &pair[1]);
        let is_wordy = |row: &Record| !row.cells.iter().any(|its| !its.is_empty() && is_mark(its));
        let is_above_header =
            is_wordy(next) && next.filled() > row.filled() && !row.cell(0).is_empty();
        is_wordy(row)
            && (row.filled() == 1 && !row.cell(0).is_empty()
                || row.cells.len() + 1 < sheet.width
                || is_above_header)
    };
    sheet.sample.windows(2).take(TOP_ROWS).take_while(is_title).count()
}

impl Layout {
    pub fn of(sheet: &Sheet) -> Self {
        Self::among(sheet, is_mark)
    }

    /// For a table whose cells are what `is_mark` takes.
    pub fn among(sheet: &Sheet, is_mark: fn(&str) -> bool) -> Self {
        let has_labels =
            |rows: &[Record], column| rows.iter().any(|row| !is_mark(row.cell(column)));
        let names_servers = |row: &Record| row.cells.iter().skip(1).any(|cell| !is_mark(cell));
        let (rows, titles) = (&sheet.sample, count_titles(sheet, is_mark));
        let (first, below) = (&rows[titles], &rows[titles + 1..]);
        let corner = first.cell(0);
        let has_corner = corner.is_empty()
            && (names_servers(first) || has_labels(below, 0) || counts_rows(below));
        let heads_names = names::is_heading(corner) && has_labels(below, 0);
        let has_header =
            sheet.options.header.unwrap_or(has_corner || heads_names || names_servers(first));
        // Without a header, a lone cell is a user without a mark.
        let is_user = |row: &&Record| !has_header && row.cells.len() == sheet.width;
        let top = titles - rows[..titles].iter().rev().take_while(is_user).count();
        let body = &rows[top + usize::from(has_header)..];

        let is_index = has_header && (has_corner || names::is_index(corner));
        let names_follow = is_index
            && sheet.width > 3
            && is_unique(body, 1)
            && body.iter().all(|row| {
                names::is_number(row.cell(0))
                    && !is_mark(row.cell(1))
                    && !names::is_number(row.cell(1))
            });
        let has_names =
            has_labels(body, 0) || is_index || has_header && first.cells.len() < sheet.width;
        Self { top, has_header, label_columns: usize::from(has_names) + usize::from(names_follow) }
    }

    /// `None` for a list of edges.
    pub fn detect(sheet: &Sheet) -> Result<Option<Self>> {
        let layout = Self::of(sheet);
        let first = &sheet.sample[layout.top];
        layout.fits(sheet).map(|fits| fits.then_some(layout)).ok_or_else(|| {
            let reason = "this could be a table of users by servers, or a list of edges with further \
                          columns; say which with --format table or --format edges";
            malformed(first.line, reason)
        })
    }

    pub fn heads_edges(self, header: &Record) -> bool {
        self.has_header
            && (names::has_edge_headings(header)
                || header.cells.iter().skip(2).any(|cell| names::is_weight(cell)))
    }

    /// `None` if it could be either.
    fn fits(self, sheet: &Sheet) -> Option<bool> {
        let Self { top, has_header, label_columns } = self;
        let (first, body) = (&sheet.sample[top], &sheet.sample[top + usize::from(has_header)..]);
        let columns = first.cells.len().max(sheet.width);
        let has_corner = has_header && first.cell(0).is_empty();
        let cells_from =
            |column: usize| body.iter().flat_map(move |row| row.cells.iter().skip(column));
        let cells = || cells_from(label_columns);
        let has = |mark: Option<bool>, column| cells_from(column).any(|cell| mark_of(cell) == mark);
        let repeats_users = label_columns > 0 && !is_unique(body, label_columns - 1);
        // Side by side, these are the names of two servers.
        let has_x_and_y =
            ["x", "y"].iter().all(|name| cells().any(|its| its.eq_ignore_ascii_case(name)));
        // The name of a server would not stand among its own marks.
        let recurs = |place| {
            !is_mark(first.cell(place))
                && body.iter().any(|row| row.cell(place) == first.cell(place))
        };
        let looks_like_data = !has_corner && (has_x_and_y || (1..3).any(recurs));
        if body.is_empty() || columns < 2 || self.heads_edges(first) || looks_like_data {
            return Some(false);
        }
        if has(None, label_columns) {
            // Other values are faults in a table, and must not turn it into a list of the servers 0 and 1.
            let strays = body.iter().filter(|row| !is_mark(row.cell(label_columns))).count();
            let is_ticked = |row: &Record| mark_of(row.cell(label_columns)) == Some(true);
            let has_two_headings = (0..2).all(|place| names::is_heading(first.cell(place)));
            let starts_with_marks = body.iter().any(is_ticked)
                && (strays == 0 || 2 * strays < body.len() && !has_two_headings);
            let is_numeric = cells().all(|cell| is_mark(cell) || names::is_number(cell));
            let is_faulty =
                has_corner && is_numeric && !counts_rows(body) || starts_with_marks && !has_corner;
            let is_candidate = has_header && columns > 2 && !repeats_users;
            let has_two_names = columns > 3
                && body.len() > 1
                && !has(None, 2)
                && cells_from(2).any(|cell| cell.eq_ignore_ascii_case("x"));
            return if is_candidate && has_two_names {
                None
            } else {
                Some(is_candidate && is_faulty)
            };
        }
        let has_ticks = has(Some(true), label_columns);
        match columns {
            _ if has_corner => Some(true),
            // One column of marks needs a header, and other marks than the two servers 0 and 1.
            2 => Some(
                has_header
                    && names::is_heading(first.cell(0))
                    && has_ticks
                    && !cells().any(|its| names::is_number(its)),
            ),
            _ if has_header => {
                Some(has_ticks && !(repeats_users && names::is_heading(first.cell(1))))
            }
            _ if repeats_users || body.iter().all(|row| row.cell(2).is_empty()) && columns == 3 => {
                Some(false)
            }
            3 if body.iter().all(|row| row.cell(2) == "1" && !row.cell(1).is_empty()) => None,
            _ => Some(has_ticks),
        }
    }
}
