//! Costs row after row, as the scans read them.

use super::scans::LANES;
use crate::{Result, buffer};

/// A scan reads a whole number of lanes, so it reads on into the next rows, where the prices are
/// infinite. Only the last rows need a copy with room behind it.
pub(super) struct Table<'a> {
    pub rows: usize,
    pub columns: usize,
    /// What a scan reads of each row.
    pub width: usize,
    costs: &'a [f64],
    last: Vec<f64>,
    last_start: usize,
}

impl<'a> Table<'a> {
    pub fn new(costs: &'a [f64], rows: usize, columns: usize) -> Result<Self> {
        let width = columns.next_multiple_of(LANES);
        let last_start = costs.len().saturating_sub(width - 1);
        let mut last = Vec::new();
        if width > columns {
            buffer::refill(&mut last, 2 * width, 0.0)?;
            last[..costs.len() - last_start].copy_from_slice(&costs[last_start..]);
        }
        Ok(Self { rows, columns, width, costs, last, last_start })
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        let start = row * self.columns;
        match start.checked_sub(self.last_start) {
            None => &self.costs[start..][..self.width],
            Some(place) => &self.last[place..][..self.width],
        }
    }

    #[inline]
    pub fn cost(&self, row: usize, column: usize) -> f64 {
        self.costs[row * self.columns + column]
    }
}
