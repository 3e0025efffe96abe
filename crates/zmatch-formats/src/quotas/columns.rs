//! Which columns of a quota file hold the names, the quotas and the minimums.

use crate::error::{malformed, quote};
use crate::sheet::{Record, names};
use crate::{Error, Result};

/// Places in a row. There is a quota, a minimum, or both.
pub(super) struct Columns {
    pub name: usize,
    pub quota: Option<usize>,
    pub minimum: Option<usize>,
}

/// It stands above the first number, so that no quota is ever taken for a heading or a title.
pub(super) fn find_header<'a, 'b>(top: &'a [Record<'b>], width: usize) -> Option<&'a Record<'b>> {
    let is_value = |cell: &str| {
        let is_word_for_one = ["unlimited", "inf", "infinity", "all", "any"]
            .iter()
            .any(|its| cell.eq_ignore_ascii_case(its));
        !cell.is_empty()
            && (!cell.contains(char::is_alphabetic)
                || names::is_number(cell)
                || names::is_missing(cell)
                || is_word_for_one)
    };
    // pandas heads a single column with a blank and a 0.
    let is_wordy = |row: &&Record| {
        row.cell(0).is_empty() || !row.cells.iter().skip(1).any(|cell| is_value(cell))
    };
    let mut wordy = top
        .iter()
        .take_while(is_wordy)
        .filter(|row| row.cells.len() == width && !row.cell(1).is_empty());
    let names_quota = |row: &&Record| {
        row.cells.iter().any(|cell| names::quota_rank(cell).is_some() || names::is_minimum(cell))
    };
    wordy.clone().find(names_quota).or_else(|| wordy.next())
}

pub(super) fn no_quota_column(row: &Record) -> Error {
    malformed(row.line, "there are more than two columns; name one of them \"quota\" in a header")
}

impl Columns {
    pub const PLAIN: Self = Self { name: 0, quota: Some(1), minimum: None };

    /// `noun` is the heading that the names would have at best.
    pub fn of(header: &Record, noun: &str) -> Result<Self> {
        let rank = |place: usize| names::quota_rank(header.cell(place));
        let is_minimum = |place: usize| names::is_minimum(header.cell(place));
        if !header.is_wider_than(2) {
            let is_clear = |rank| rank == 0 || names::is_heading(header.cell(1));
            let is_first = rank(0).is_some_and(is_clear) && rank(1).is_none() || is_minimum(0);
            let (name, value) = if is_first { (1, 0) } else { (0, 1) };
            return Ok(match names::speaks_of_minimum(header.cell(value)) {
                true => Self { name, quota: None, minimum: Some(value) },
                false => Self { name, quota: Some(value), minimum: None },
            });
        }
        let places = || 0..header.cells.len();
        let only = |test: &dyn Fn(usize) -> bool| {
            let mut found = places().filter(|&place| test(place));
            let first = found.next();
            found.next().map_or(Ok(first), |_| Err(no_quota_column(header)))
        };
        let clearest = places().filter_map(rank).min();
        let quota = only(&|place| clearest.is_some() && rank(place) == clearest)?;
        let minimum = only(&is_minimum).map_err(|_| {
            malformed(header.line, "two columns are headed as minimums; rename one of them")
        })?;
        let is_other = |&place: &usize| {
            ![quota, minimum].contains(&Some(place)) && !header.cell(place).is_empty()
        };
        // Beside a minimum alone, a third column could be a maximum under a heading unknown here.
        if quota.is_none() && (minimum.is_none() || places().filter(is_other).count() > 1) {
            return Err(no_quota_column(header));
        }
        let name = header.place_of(noun).or_else(|| places().find(is_other)).unwrap_or(0);
        Ok(Self { name, quota, minimum })
    }

    pub fn describe(&self, header: &Record, noun: &str) -> String {
        let parts = [(noun, Some(self.name)), ("quota", self.quota), ("minimum", self.minimum)];
        let part = |(what, place): (&str, Option<usize>)| {
            Some(format!("{what}s from {}", quote(header.cell(place?))))
        };
        parts.into_iter().filter_map(part).collect::<Vec<_>>().join(", ")
    }

    /// A heading such as "min age" may or may not be meant as the minimum.
    pub fn doubt(&self, header: &Record) -> Option<String> {
        let mut headings = header.cells.iter().filter(|_| self.minimum.is_none());
        let heading = quote(headings.find(|cell| names::speaks_of_minimum(cell))?.as_ref());
        Some(format!(
            "the column {heading} plays no part; if it is the fewest users, name it \"min\""
        ))
    }
}
