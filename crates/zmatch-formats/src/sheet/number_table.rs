//! Whether rows of cells are a table of weights, or a list of edges whose labels are numbers. Either
//! reading needs evidence for it; without any, the user is asked.

use std::collections::HashSet;

use super::table_layout::Layout;
use super::{Record, Sheet, counts_rows, is_unique, names};
use crate::error::{malformed, quote};
use crate::weights::parse_weight;
use crate::{Result, WantedWeights};

/// A weight, or a sign that there is no pair.
fn is_value(cell: &str) -> bool {
    parse_weight(cell).is_some() || names::mark_of(cell).is_some() || names::is_missing(cell)
}

/// Labels are never such numbers, and a list has no weight without a server.
fn is_no_label(row: &Record, place: usize) -> bool {
    match parse_weight(row.cell(place)) {
        Some(number) => number < 0.0 || number.fract() != 0.0,
        None => row.cell(place).is_empty() && row.is_wider_than(place),
    }
}

/// As in `t1, t2, t3` or `Room A, Room B`: names of servers, and never of a list's columns.
fn is_series<'a>(mut headings: impl Iterator<Item = &'a str>) -> bool {
    let split = |heading: &'a str| {
        let stem = heading.trim_end_matches(|its: char| its.is_ascii_digit());
        if let Ok(number) = heading[stem.len()..].parse::<u64>() {
            return Some((stem, None, number));
        }
        let stem = heading.strip_suffix(|its: char| its.is_ascii_alphabetic())?;
        let letter = heading.as_bytes()[stem.len()].to_ascii_lowercase();
        Some((stem, Some(letter), u64::from(letter)))
    };
    let Some((stem, None | Some(b'a'), first)) = headings.next().and_then(split) else {
        return false;
    };
    let follows = |(heading, step)| {
        split(heading).is_some_and(|its| its.0 == stem && its.2.checked_sub(first) == Some(step))
    };
    let mut rest = headings.zip(1..).peekable();
    rest.peek().is_some() && rest.all(follows)
}

/// The sample, seen as a table.
struct Grid<'a> {
    sheet: &'a Sheet<'a>,
    layout: Layout,
    first: &'a Record<'a>,
    body: &'a [Record<'a>],
}

impl<'a> Grid<'a> {
    fn of(sheet: &'a Sheet<'a>) -> Self {
        let mut layout = Layout::among(sheet, is_value);
        let (first, below) = (&sheet.sample[layout.top], &sheet.sample[layout.top + 1..]);
        let (corner, others) = (first.cell(0), || first.cells.iter().skip(1).map(AsRef::as_ref));
        // Users and servers may be numbers too.
        let heads_numbers =
            !is_value(corner) && !below.is_empty() && below.iter().all(|row| is_value(row.cell(0)));
        layout.has_header |= heads_numbers && sheet.options.header.is_none();
        let stands_out = is_series(others()) && !is_series(first.cells.iter().map(AsRef::as_ref));
        let names_users =
            names::is_heading(corner) || stands_out || below.len() > 2 && counts_rows(below);
        layout.label_columns = layout.label_columns.max((layout.has_header && names_users).into());
        Self {
            sheet,
            layout,
            first,
            body: &sheet.sample[layout.top + usize::from(layout.has_header)..],
        }
    }

    fn cells(&self, from: usize) -> impl Iterator<Item = &str> {
        self.body.iter().flat_map(move |row| row.cells.iter().skip(from)).map(AsRef::as_ref)
    }

    fn first_numbers(&self) -> Vec<f64> {
        self.body.iter().filter_map(|row| parse_weight(row.cell(0))).collect()
    }

    fn has_corner(&self) -> bool {
        self.layout.has_header && self.first.cell(0).is_empty()
    }

    fn has_series(&self) -> bool {
        let headings = self.first.cells.iter().skip(self.layout.label_columns);
        self.layout.has_header && is_series(headings.map(AsRef::as_ref))
    }

    /// Under "Choice 1" and "Choice 2", numbers name servers.
    fn has_choice_headings(&self) -> bool {
        let mut headings = self.first.cells.iter().skip(self.layout.label_columns);
        let has_others =
            self.cells(self.layout.label_columns).any(|its| names::mark_of(its).is_none());
        self.sheet.width > 2 && has_others && headings.all(|heading| names::is_choice(heading))
    }

    /// Whether the two columns from `place` on cannot be a list's users and servers.
    fn lacks_labels(&self, place: usize) -> bool {
        self.body.iter().any(|row| is_no_label(row, place) || is_no_label(row, place + 1))
    }

    /// As pandas writes a list of edges, with its index first.
    fn may_be_indexed_list(&self) -> bool {
        self.has_corner()
            && counts_rows(self.body)
            && !is_value(self.first.cell(1))
            && !self.lacks_labels(1)
    }

    fn has_headings_of_list(&self) -> bool {
        let (first, labels) = (self.first, self.layout.label_columns.max(1));
        let is_kind = |place| names::weight_kind(first.cell(place)).is_some();
        let kinds = (labels..self.sheet.width).filter(|&place| is_kind(place)).count();
        // Among many servers, one may well be called "Cost Accounting".
        let is_narrow = self.sheet.width <= labels + 2;
        self.layout.heads_edges(first)
            || self.layout.has_header
                && ((labels..labels + 2).any(|place| names::is_heading(first.cell(place)))
                    || kinds == 1 && (is_narrow || is_kind(labels + 1))
                    || [["u", "v"], ["i", "j"]].contains(&[first.cell(0), first.cell(1)]))
    }

    /// With `allows_slips`, a few cells that are no numbers do not count against a table.
    fn is_surely_list(&self, allows_slips: bool) -> bool {
        let (labels, rows) = (self.layout.label_columns, self.body.len());
        let strays = self.body.iter().filter(|row| !is_value(row.cell(labels.max(1)))).count();
        let repeats_users = labels > 0 && !is_unique(self.body, labels - 1);
        !self.has_series() && (self.has_headings_of_list() || repeats_users)
            || strays > if allows_slips { rows.saturating_sub(1) / 2 } else { 0 }
            || 2 * self.cells(labels).filter(|cell| is_value(cell)).count()
                <= self.cells(labels).count()
            || !self.cells(labels).any(|cell| parse_weight(cell).is_some())
    }

    fn is_surely_table(&self) -> bool {
        let (labels, width) = (self.layout.label_columns, self.sheet.width);
        // An index and two more columns leave none for a list's weights.
        let may_be_list =
            self.may_be_indexed_list() && (width == 4 || width > 4 && !self.has_series());
        let is_wide = labels > 0 && width > 3;
        !may_be_list
            && (self.has_series()
                || self.has_corner()
                || is_wide
                || width > 2 && self.lacks_labels(0))
    }

    /// Three whole numbers a row, as lists of edges mostly come, and no pair twice.
    fn is_bare_list(&self) -> bool {
        let pairs: HashSet<_> = self.body.iter().map(|row| (row.cell(0), row.cell(1))).collect();
        let Layout { has_header, label_columns, .. } = self.layout;
        let is_sorted = self.first_numbers().is_sorted();
        let may_be_table = self.body.len() == 3
            || !is_sorted && (pairs.len() < self.body.len().min(100) || self.counts_columns());
        self.sheet.width == 3 && !has_header && label_columns == 0 && !may_be_table
    }

    fn counts_columns(&self) -> bool {
        let numbers = self.first.cells.iter().skip(self.layout.label_columns);
        let is_from_zero = self.first.cell(0) == "0" && self.first.cells.len() > 2;
        // After a name, 1, 2, 3 is likely someone's ranks.
        let is_long = self.layout.label_columns > 0
            && self.first.cell(1) != "1"
            && self.first.cells.len() > 3;
        (is_from_zero || is_long) && is_series(numbers.map(AsRef::as_ref))
    }

    /// Distinct whole numbers that rise, or that exceed all the others.
    fn may_start_with_ids(&self) -> bool {
        let numbers = self.first_numbers();
        let highest = self
            .cells(1)
            .filter_map(parse_weight)
            .filter(|its| its.is_finite())
            .fold(0.0, f64::max);
        let stand_out =
            numbers.iter().all(|&its| its > highest) || numbers.len() > 3 && numbers.is_sorted();
        numbers.len() > 1
            && stand_out
            && is_unique(self.body, 0)
            && !self.body.iter().any(|row| is_no_label(row, 0))
    }

    /// The layout, unless its first row or column could mean two things.
    fn checked(&self) -> Result<Layout> {
        let Layout { has_header, label_columns, .. } = self.layout;
        let reason = if !has_header && self.sheet.options.header.is_none() && self.counts_columns()
        {
            "this could be a row of weights, or the numbers of the servers; say which with --header or --no-header".into()
        } else if has_header
            && label_columns == 0
            && !self.has_series()
            && self.may_start_with_ids()
        {
            format!(
                "the column {} could hold the users, or the weights of a server; name it \"user\", or add a first column of users",
                quote(self.first.cell(0))
            )
        } else {
            return Ok(self.layout);
        };
        Err(malformed(self.first.line, reason))
    }
}

/// For what is known to be a table of weights.
pub(super) fn layout(sheet: &Sheet) -> Result<Layout> {
    Grid::of(sheet).checked()
}

/// `None` for anything but a table of weights. One that does not say what its numbers are is refused.
pub(super) fn detect(sheet: &Sheet, notes: &mut Vec<String>) -> Result<Option<Layout>> {
    let (grid, wanted) = (Grid::of(sheet), sheet.options.weights);
    let Layout { has_header, label_columns, .. } = grid.layout;
    if grid.is_surely_list(wanted == WantedWeights::Always) {
        return Ok(None);
    }
    if grid.has_choice_headings() {
        let reason = "the columns seem to hold ranked choices, which cannot be read; write a row of user, \
                      server and rank for each choice, or give --format table if they hold weights";
        return Err(malformed(grid.first.line, reason));
    }
    if wanted != WantedWeights::Always {
        let is_weight = |cell: &str| names::mark_of(cell).is_none() && parse_weight(cell).is_some();
        let is_table = has_header
            && label_columns > 0
            && (grid.has_corner() || grid.has_series() || sheet.width > 3)
            && grid.body.len() > 1
            && grid.cells(label_columns).any(is_weight)
            && grid.cells(label_columns).all(is_value)
            && !grid.may_be_indexed_list();
        let reason = "this is a table of numbers; give --prefer low for costs or ranks, --prefer high for scores, \
                      or --prefer none for any pair whose number is not 0 (--format table also takes them so, and \
                      --format edges reads a list of edges)";
        return match is_table && wanted != WantedWeights::Never {
            true => Err(malformed(grid.first.line, reason)),
            false => Ok(is_table.then_some(grid.layout)),
        };
    }
    if grid.is_surely_table() {
        return grid.checked().map(Some);
    }
    if grid.is_bare_list() {
        notes.push("each row was taken as a user, a server and a weight; for a table of three servers, give --format table".into());
    } else if sheet.width > 2 {
        let reason = "this could be a table of weights, or a list of edges with weights; say which with \
                      --format table or --format edges";
        return Err(malformed(grid.first.line, reason));
    }
    Ok(None)
}
