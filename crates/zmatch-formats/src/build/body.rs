//! The rows of data, as a reading has them.

use std::borrow::Cow;

use crate::error::{malformed, quote, some_of};
use crate::questions::stated_marks::StatedMarks;
use crate::sheet::{Passed, Record, Sheet};
use crate::{Format, Reading, Result, Role, words};

#[derive(Clone, Copy)]
pub(super) struct Body<'a> {
    pub sheet: &'a Sheet<'a>,
    pub reading: &'a Reading,
}

/// What a builder has read, in words.
pub(super) struct Built {
    pub format: Format,
    pub shape: &'static str,
    pub roles: String,
    pub passed: Passed,
}

impl<'a> Body<'a> {
    /// A column, for a message.
    pub fn name(&self, place: usize) -> String {
        match self.reading.columns.get(place).map_or("", |column| &column.heading) {
            "" => format!("column {}", self.sheet.margin + place + 1),
            heading => quote(heading),
        }
    }

    pub fn names(&self, places: &[usize]) -> String {
        some_of(places.iter().map(|&place| self.name(place)))
    }

    pub fn marks(&self) -> StatedMarks {
        StatedMarks::new(&self.reading.marks)
    }

    /// Files that were joined have their header again.
    #[inline]
    pub fn is_header(&self, row: &Record) -> bool {
        let Reading { header, columns, .. } = self.reading;
        header.is_some()
            && columns.iter().enumerate().all(|(place, column)| row.cell(place) == column.heading)
            && !row.is_wider_than(columns.len())
    }

    /// Visits the rows that the reading does not leave out. A spreadsheet's error is no label.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(&Record<'a>) -> Result<()>) -> Result<Passed> {
        let Reading { columns, left_out_rows, open_ended, first_line, .. } = self.reading;
        let is_used = |place: usize| match columns.get(place).map(|column| column.role) {
            Some(role) => !matches!(role, Role::None | Role::Time),
            None => *open_ended,
        };
        let (marks, checks) = (self.marks(), !self.sheet.options.as_is);
        self.sheet.for_each(*first_line, |row| {
            if left_out_rows.binary_search_by_key(&row.line, |its| its.line).is_ok() {
                return Ok(());
            }
            for (place, cell) in row.cells.iter().enumerate() {
                if words::is_error(cell) && checks && is_used(place) && !marks.has(cell) {
                    return Err(self.sheet.error_in(row.line, place, cell));
                }
            }
            visit(row)
        })
    }

    /// With `--per`, the row's value ends each of its labels.
    #[inline]
    pub fn for_period<'b>(
        &self,
        label: Cow<'b, str>,
        row: &Record,
        per: Option<usize>,
    ) -> Result<Cow<'b, str>> {
        match per.filter(|_| !label.is_empty()).map(|place| (place, row.cell(place))) {
            None => Ok(label),
            Some((place, "")) => {
                Err(malformed(row.line, format!("the row has no {}", self.name(place))))
            }
            Some((_, period)) => Ok(format!("{label} {period}").into()),
        }
    }
}
