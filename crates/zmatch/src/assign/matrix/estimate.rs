//! Prices that are nearly right, by an auction with ε-scaling on costs rounded to 32 bits. The paths
//! then have little left to search. Any prices would do for them, so nothing here can spoil an answer.
//!
//! Bans count as the highest cost, so the auction always ends. The low bits of a price hold its
//! column's place, so that the least sum of a cost and a price names its column.

use super::Instructions;
use super::scans::{ROUNDED_LANES, Rounding, best_two, finite_ends, round};
use super::table::Table;
use crate::{Cancel, Result, buffer};

/// The highest rounded cost. Prices stay below three times that.
const RANGE: u32 = 1 << 29;
/// What keeps a column from being chosen.
const BARRED: u32 = 4 * RANGE;
/// Costs beyond this many times a price that is known to be needed are not told apart, or a few
/// huge ones would leave no digits for the rest.
const HEADROOM: f64 = 1024.0;
/// The first ε is this many bits below the range, and each next one this many below the last.
const FIRST_STEP: u32 = 5;
const STEP: u32 = 3;
/// The last phase moves at most one row in this many.
const ROWS_PER_MOVE: usize = 4;

const NOBODY: u32 = u32::MAX;
/// The bidder for the columns that stay empty.
const SPARE: u32 = NOBODY - 1;

pub(super) struct Estimate {
    pub prices: Vec<f64>,
    /// The columns that may stay empty. They share the lowest price.
    pub is_spare: Vec<bool>,
}

struct Auction {
    instructions: Instructions,
    rows: usize,
    costs: Vec<u32>,
    prices: Vec<u32>,
    /// The least step of a price. The bits below it hold the place.
    quantum: u32,
    owners: Vec<u32>,
    /// The costs of the spare bidder: barred where it has the column already.
    spare_costs: Vec<u32>,
    waiting: Vec<u32>,
}

impl Auction {
    /// The best column, and by how much the next one is worse.
    fn choose(&self, costs: &[u32]) -> (usize, u32) {
        let ([best, next], lane) = best_two(self.instructions, costs, &self.prices);
        let place_bits = self.quantum - 1;
        let column = (best & place_bits) as usize * ROUNDED_LANES + lane;
        (column, ((next | place_bits) - (best | place_bits)).min(RANGE))
    }

    fn price_spare_columns(&mut self, price: u32) {
        let place_bits = self.quantum - 1;
        for (its, &owner) in self.prices.iter_mut().zip(&self.owners) {
            *its = if owner == SPARE { price & !place_bits | *its & place_bits } else { *its };
        }
    }

    /// Nobody has a column, but for the cheapest, which are spare.
    fn clear(&mut self) -> Result<()> {
        let columns = self.owners.len();
        self.owners.fill(NOBODY);
        self.spare_costs[..columns].fill(0);
        let (mut order, spare) = (buffer::collected(0..columns)?, columns - self.rows);
        order.select_nth_unstable_by_key(spare, |&column| (self.prices[column], column));
        let floor = self.prices[order[spare]] & !(self.quantum - 1);
        for &column in &order[..spare] {
            (self.owners[column], self.spare_costs[column]) = (SPARE, BARRED);
        }
        self.price_spare_columns(floor);
        self.prices[..columns].iter_mut().for_each(|price| *price -= floor);
        Ok(())
    }

    /// The spare bidder has lost a column, and takes the cheapest other. Returns who loses that.
    fn replace_spare(&mut self, lost: usize, epsilon: u32) -> u32 {
        self.spare_costs[lost] = 0;
        let (column, lead) = self.choose(&self.spare_costs);
        self.spare_costs[column] = BARRED;
        let loser = std::mem::replace(&mut self.owners[column], SPARE);
        self.price_spare_columns(self.prices[column] + lead + epsilon * u32::from(loser != NOBODY));
        loser
    }

    fn serve_all(&mut self, epsilon: u32, cancel: &Cancel) -> Result<()> {
        let width = self.prices.len();
        self.waiting.extend(0..self.rows as u32);
        while !self.waiting.is_empty() {
            cancel.check()?;
            let mut kept = 0;
            for turn in 0..self.waiting.len() {
                let row = self.waiting[turn];
                let (column, lead) = self.choose(&self.costs[row as usize * width..][..width]);
                self.prices[column] += lead + epsilon;
                let mut loser = std::mem::replace(&mut self.owners[column], row);
                if loser == SPARE {
                    loser = self.replace_spare(column, epsilon);
                }
                self.waiting[kept] = loser;
                kept += usize::from(loser != NOBODY);
            }
            self.waiting.truncate(kept);
        }
        Ok(())
    }
}

/// The costs above each row's least, and what one quantum of them is worth: a power of 2, so that
/// whole costs get prices that add up exactly.
fn rounded(
    table: &Table,
    known_price: f64,
    quantum: u32,
    instructions: Instructions,
) -> Result<(Vec<u32>, f64)> {
    let rows = || (0..table.rows).map(|row| &table.row(row)[..table.columns]);
    let ends = buffer::collected(rows().map(|row| finite_ends(instructions, row)))?;
    let range = ends.iter().map(|(least, most)| most - least).fold(0.0, f64::max);
    let range = if known_price > 0.0 { range.min(HEADROOM * known_price) } else { range };
    let highest = f64::from(RANGE / quantum);
    let unit = f64::from_bits(((range.clamp(1e-200, 1e200).to_bits() >> 52) + 1) << 52) / highest;
    let (mut costs, width) = (Vec::new(), table.columns.next_multiple_of(ROUNDED_LANES));
    buffer::make_room(&mut costs, table.rows * width)?;
    for (row, &(least, _)) in rows().zip(&ends) {
        let start = costs.len();
        costs.resize(start + width, BARRED);
        let rounding = Rounding { least, scale: 1.0 / unit, highest, shift: quantum.ilog2() };
        round(instructions, row, rounding, &mut costs[start..]);
    }
    Ok((costs, unit))
}

/// `known_price` is the highest that the paths have needed so far.
pub(super) fn estimate(
    table: &Table,
    known_price: f64,
    instructions: Instructions,
    cancel: &Cancel,
) -> Result<Estimate> {
    let (rows, columns) = (table.rows, table.columns);
    let width = columns.next_multiple_of(ROUNDED_LANES);
    let quantum = (width / ROUNDED_LANES).next_power_of_two() as u32;
    let (costs, unit) = rounded(table, known_price, quantum, instructions)?;
    let mut auction = Auction {
        instructions,
        rows,
        costs,
        prices: buffer::collected((0..width).map(|column| (column / ROUNDED_LANES) as u32))?,
        quantum,
        owners: buffer::filled(columns, NOBODY)?,
        spare_costs: buffer::filled(width, BARRED)?,
        waiting: Vec::new(),
    };
    buffer::make_room(&mut auction.waiting, rows)?;
    let (mut epsilon, mut moves) = (RANGE >> FIRST_STEP, rows);
    while epsilon >= quantum && moves > rows / ROWS_PER_MOVE {
        let before = buffer::copied(&auction.owners)?;
        auction.clear()?;
        auction.serve_all(epsilon, cancel)?;
        let changes = before.iter().zip(&auction.owners).filter(|(was, is)| was != is);
        (epsilon, moves) = (epsilon >> STEP, changes.count());
    }
    auction.clear()?;
    let prices = auction.prices[..columns].iter().map(|&price| f64::from(price / quantum) * unit);
    Ok(Estimate {
        prices: buffer::collected(prices)?,
        is_spare: buffer::collected(auction.owners.iter().map(|&owner| owner == SPARE))?,
    })
}
