//! The best assignment of a full matrix, without a graph: each row gets at most one column, and each
//! column at most one row. It counts in doubles, and [`check`] says how far that can have led astray.
//!
//! ```
//! use zmatch::Cancel;
//! use zmatch::assign::matrix::Matrix;
//!
//! let matrix = Matrix::new(&[4.0, 1.0, 3.0, 2.0, 0.0, 5.0], 2, 3)?;
//! let best = matrix.assign(&mut [], &Cancel::default())?.unwrap();
//! assert_eq!((best.column_of, best.total), (vec![1, 0], 3.0));
//! # Ok::<(), zmatch::Error>(())
//! ```

mod blocks;
pub mod check;
mod estimate;
mod extremes;
pub(super) mod graphs;
mod instructions;
mod paths;
mod penalty;
mod scans;
mod start;
mod table;

use super::Costs;
use crate::error::ensure;
use crate::graph::check_size;
use crate::{Cancel, Result, buffer};
pub use blocks::Solution;
pub use instructions::Instructions;
pub use start::Start;

/// An answer in doubles stands if each pair is right within this part of a typical one: half a
/// double's digits.
const TRUSTED: f64 = 1.0 / (1u64 << 26) as f64;

#[derive(Debug, Clone, Copy)]
pub struct Matrix<'a> {
    /// Row after row. The worst infinity forbids its pair.
    weights: &'a [f64],
    rows: usize,
    columns: usize,
    pub are_scores: bool,
    /// For each row without a column. If it is infinite, the number of pairs comes first.
    pub unserved_cost: f64,
    /// Only the time depends on it, and the choice among equal answers.
    pub start: Start,
    pub instructions: Instructions,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Best {
    /// For each row, or [`crate::UNSERVED`].
    pub column_of: Vec<u32>,
    /// Of the weights, with what the unserved rows add to a cost or take from a score.
    pub total: f64,
    /// No total is better by more than this.
    pub tolerance: f64,
}

impl<'a> Matrix<'a> {
    pub fn new(weights: &'a [f64], rows: usize, columns: usize) -> Result<Self> {
        check_size(rows, columns, weights.len())?;
        ensure(rows.checked_mul(columns) == Some(weights.len()), || {
            format!("{} numbers are not {rows} rows of {columns}", weights.len())
        })?;
        let (are_scores, unserved_cost, start) = (false, f64::INFINITY, Start::default());
        let instructions = Instructions::widest();
        Ok(Self { weights, rows, columns, are_scores, unserved_cost, start, instructions })
    }

    /// What turns a weight into a cost.
    fn sign(&self) -> f64 {
        if self.are_scores { -1.0 } else { 1.0 }
    }

    fn row(&self, row: usize) -> &'a [f64] {
        &self.weights[row * self.columns..][..self.columns]
    }

    /// `None` if a weight is not allowed, or if doubles are too coarse for these weights, as they can
    /// be for several huge costs beside small ones. [`Self::assign_exactly`] then tells which.
    ///
    /// If the weights need a copy, it goes into `room` where that is long enough. New memory takes
    /// longer than solving most matrices.
    pub fn assign(&self, room: &mut [f64], cancel: &Cancel) -> Result<Option<Best>> {
        let solution = self.solve(room, cancel)?;
        let Some(gap) = check::gap(self, &solution)? else { return Ok(None) };
        let (chosen, tolerance) = (self.chosen(&solution.column_of)?, gap.slack + gap.rounding);
        let scale = match scale_of(&chosen) {
            None if tolerance > 0.0 => smallest(self.weights.iter().chain([&self.unserved_cost])),
            scale => scale.unwrap_or(0.0),
        };
        // Whole totals that are less than 1 apart are the same.
        if tolerance < 1.0 && (tolerance <= TRUSTED * self.rows as f64 * scale || self.is_whole()) {
            return self.best(solution.column_of, chosen, tolerance).map(Some);
        }
        self.assign_without_penalty(room, cancel)
    }

    fn is_whole(&self) -> bool {
        let is_whole = |&weight: &f64| weight.is_infinite() | (weight as i64 as f64 == weight);
        is_whole(&self.unserved_cost) && self.weights.iter().all(is_whole)
    }

    /// The weights of the pairs.
    fn chosen(&self, column_of: &[u32]) -> Result<Vec<f64>> {
        let mut chosen = Vec::new();
        buffer::make_room(&mut chosen, self.rows)?;
        let pairs = column_of.iter().enumerate();
        chosen.extend(pairs.filter_map(|(row, &column)| self.row(row).get(column as usize)));
        Ok(chosen)
    }

    fn best(&self, column_of: Vec<u32>, mut terms: Vec<f64>, tolerance: f64) -> Result<Best> {
        if self.unserved_cost.is_finite() {
            terms.resize(self.rows, self.sign() * self.unserved_cost);
        }
        let total = Costs::new(&terms, false)?.total(&terms, 0..terms.len() as u32);
        Ok(Best { column_of, total, tolerance })
    }
}

/// In size, and other than 0.
fn smallest<'a>(weights: impl Iterator<Item = &'a f64>) -> f64 {
    let sizes = weights.map(|weight| if *weight == 0.0 { f64::INFINITY } else { weight.abs() });
    sizes.fold(f64::INFINITY, |least, size| if size < least { size } else { least })
}

/// The size of a typical weight, unless all are 0. Up to 1 it is about their geometric mean, which a few
/// tiny ones hardly move. Beyond that it is the smallest, since the others may all be penalties.
fn scale_of(weights: &[f64]) -> Option<f64> {
    let exponents = weights.iter().filter(|&&its| its != 0.0).map(|its| its.abs().to_bits() >> 52);
    let (sum, count) = exponents.fold((0, 0), |(sum, count), its| (sum + its, count + 1));
    let mean = f64::from_bits(u64::checked_div(sum, count)? << 52);
    Some(if mean <= 1.0 { mean } else { smallest(weights.iter()).max(1.0) })
}
