//! Shortest augmenting paths (Jonker and Volgenant), for no more rows than columns. O(N²·S).
//!
//! Each column has a price, and each served row a column of its least cost plus price. A search
//! from the next row ends at the nearest free column, and raises the prices of those that it passed.
//! From prices of 0, the free columns keep them, and so the served rows are served best.
//!
//! From any other prices, the columns that are to stay empty must end as the cheapest. So the cheapest
//! are *spare* at first: they belong to one more row, whose costs are all 0.

use super::Instructions;
use super::estimate::Estimate;
use super::scans::{BLOCK, Columns, Nearest, scan, through};
use super::table::Table;
use crate::{Cancel, Result, UNSERVED, buffer};

const FREE: u32 = UNSERVED;
const SPARE: u32 = FREE - 1;

/// A column that a search has passed, and the row through which it went on.
#[derive(Debug, Clone, Copy)]
struct Passed {
    column: usize,
    price: f64,
    distance: f64,
    row: u32,
    base: f64,
}

pub(super) struct Paths<'a> {
    table: &'a Table<'a>,
    instructions: Instructions,
    /// Infinite for the padding, for what this search has passed, and for what an earlier one
    /// passed without finding a path.
    pub prices: Vec<f64>,
    pub column_of: Vec<u32>,
    row_of: Vec<u32>,
    free: Vec<u32>,
    distances: Vec<f64>,
    trail: Vec<Passed>,
    /// The spare columns' row, if there are any.
    zeros: Vec<f64>,
    pub scans: usize,
}

impl<'a> Paths<'a> {
    pub fn new(table: &'a Table<'a>, instructions: Instructions) -> Result<Self> {
        let padded = table.columns.next_multiple_of(BLOCK);
        let (mut prices, mut trail) = (buffer::filled(table.width, 0.0)?, Vec::new());
        prices[table.columns..].fill(f64::INFINITY);
        buffer::make_room(&mut trail, table.rows + 1)?;
        Ok(Self {
            table,
            instructions,
            prices,
            column_of: buffer::filled(table.rows, UNSERVED)?,
            row_of: buffer::filled(table.columns, FREE)?,
            free: buffer::filled(padded / BLOCK, u32::MAX)?,
            distances: buffer::filled(padded, f64::INFINITY)?,
            trail,
            zeros: Vec::new(),
            scans: 0,
        })
    }

    /// Before any row is served.
    pub fn adopt(&mut self, Estimate { prices, is_spare }: Estimate) -> Result<()> {
        self.prices[..prices.len()].copy_from_slice(&prices);
        (0..prices.len()).filter(|&its| is_spare[its]).for_each(|column| self.give(column, SPARE));
        buffer::refill(&mut self.zeros, self.table.width, 0.0)
    }

    fn give(&mut self, column: usize, row: u32) {
        self.row_of[column] = row;
        self.free[column / BLOCK] &= !(1 << (column % BLOCK));
        if row != SPARE {
            self.column_of[row as usize] = column as u32;
        }
    }

    fn scan(&mut self, row: u32, base: Option<f64>) -> Option<Nearest> {
        self.scans += 1;
        let costs = if row == SPARE { &self.zeros } else { self.table.row(row as usize) };
        let Self { prices, distances, free, .. } = self;
        scan(self.instructions, costs, base, Columns { prices, distances, free })
    }

    fn cost(&self, row: u32, column: usize) -> f64 {
        if row == SPARE { 0.0 } else { self.table.cost(row as usize, column) }
    }

    /// Takes a column out of the search, and returns its price.
    fn close(&mut self, column: usize) -> f64 {
        self.distances[column] = f64::INFINITY;
        std::mem::replace(&mut self.prices[column], f64::INFINITY)
    }

    fn spare_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.row_of.len()).filter(|&column| self.row_of[column] == SPARE)
    }

    /// Serves the row, and tells whether it could. If not, the columns that it reaches are too few
    /// for their rows, and stay out of all later searches.
    pub fn serve(&mut self, root: u32, cancel: &Cancel) -> Result<bool> {
        cancel.check()?;
        self.trail.clear();
        let mut nearest = self.scan(root, None);
        while let Some(Nearest { distance, column }) = nearest {
            let Some(&row) = self.row_of.get(column) else { break };
            if row == FREE {
                self.raise_prices(distance);
                self.shift(root, column, distance);
                return Ok(true);
            }
            cancel.check()?;
            let price = self.close(column);
            if row == SPARE {
                for column in 0..self.row_of.len() {
                    if self.row_of[column] == SPARE {
                        self.close(column);
                    }
                }
            }
            let base = distance - (self.cost(row, column) + price);
            self.trail.push(Passed { column, price, distance, row, base });
            nearest = self.scan(row, Some(base));
        }
        Ok(false)
    }

    fn raise_prices(&mut self, reached: f64) {
        for &Passed { column, price, distance, row, .. } in &self.trail {
            let raised = price + (reached - distance).max(0.0);
            self.prices[column] = raised;
            if row == SPARE {
                for (price, _) in
                    (self.prices.iter_mut().zip(&self.row_of)).filter(|its| *its.1 == SPARE)
                {
                    *price = raised;
                }
            }
        }
    }

    /// Moves each row of the path on. The scans keep no predecessors: one walk back along the trail
    /// finds the rows whose sums gave the distances.
    fn shift(&mut self, root: u32, mut column: usize, mut distance: f64) {
        let mut price = self.prices[column];
        for place in (0..self.trail.len()).rev() {
            let passed = self.trail[place];
            if through(self.cost(passed.row, column), price, passed.base) == distance {
                self.give(column, passed.row);
                (column, price, distance) = (passed.column, passed.price, passed.distance);
            }
        }
        self.give(column, root);
    }

    /// Lowers all prices alike, so that the empty columns have none.
    pub fn level_prices(&mut self) {
        let empty = self.spare_columns().next().map(|column| self.prices[column]);
        let floor =
            empty.unwrap_or_else(|| self.prices.iter().copied().fold(f64::INFINITY, f64::min));
        self.prices.iter_mut().for_each(|price| *price = (*price - floor).max(0.0));
    }
}
