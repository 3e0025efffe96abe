//! The paths start from prices of 0, which is all that an easy matrix needs. Once their searches
//! grow long, they start again from an estimate.

use super::Instructions;
use super::estimate::estimate;
use super::paths::Paths;
use super::table::Table;
use crate::{Cancel, Result};

/// The searches that are judged together: this part of the rows, and at least as many.
const PARTS: usize = 16;
/// Where rows tie, searches stay about this long to the end.
const SHORT_SEARCH: f64 = 2.0;
/// The forecast of scans for each row from which an estimate pays; it is a measured break-even point.
const MANY_SCANS: f64 = 24.0;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Start {
    #[default]
    Auto,
    /// For tests, since a tiny matrix never needs one.
    Estimate,
}

/// Whether an estimate would cost less than the searches that are left. Each halving of the free
/// columns takes somewhat more scans than the one before.
fn is_slow(table: &Table, served: usize, scans_per_row: f64) -> bool {
    let (free, empty) = (table.columns - served, table.columns - table.rows);
    let halvings = libm::log2((free + 1) as f64 / (empty + 1) as f64);
    (scans_per_row - SHORT_SEARCH) * free as f64 * halvings * (1.0 + halvings)
        > MANY_SCANS * table.rows as f64
}

pub(super) fn serve_all<'a>(
    table: &'a Table<'a>,
    start: Start,
    instructions: Instructions,
    cancel: &Cancel,
) -> Result<Paths<'a>> {
    let (mut paths, rows) = (Paths::new(table, instructions)?, table.rows as u32);
    let (mut served, mut is_short) = (0, false);
    while served < rows {
        let (before, next) =
            (paths.scans, rows.min(served + (table.rows / PARTS).max(PARTS) as u32));
        for row in served..next {
            is_short |= !paths.serve(row, cancel)?;
        }
        let scans_per_row = (paths.scans - before) as f64 / f64::from(next - served);
        served = next;
        let is_due = start == Start::Estimate
            || served < rows && is_slow(table, served as usize, scans_per_row);
        if is_due && !is_short {
            match serve_from_estimate(table, &paths, instructions, cancel)? {
                Some(paths) => return Ok(paths),
                None => is_short = true,
            }
        }
    }
    Ok(paths)
}

/// `None` if some row cannot be served.
fn serve_from_estimate<'a>(
    table: &'a Table<'a>,
    so_far: &Paths,
    instructions: Instructions,
    cancel: &Cancel,
) -> Result<Option<Paths<'a>>> {
    let known = so_far.prices[..table.columns].iter().copied().fold(0.0, f64::max);
    let mut paths = Paths::new(table, instructions)?;
    paths.adopt(estimate(table, known, instructions, cancel)?)?;
    for row in 0..table.rows as u32 {
        if !paths.serve(row, cancel)? {
            return Ok(None);
        }
    }
    paths.level_prices();
    Ok(Some(paths))
}
