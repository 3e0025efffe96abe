//! From any matrix to tables with no more rows than columns, in which every row can be served.
//!
//! Bans may leave some rows too few columns. Those columns are then all full, so their block is
//! solved again with the sides exchanged. A cost for staying unserved caps every cost, and bans too.

use super::Matrix;
use super::paths::Paths;
use super::start::serve_all;
use super::table::Table;
use crate::{Cancel, Result, UNSERVED, buffer};

/// The rows that are transposed together, so that whole cache lines are written.
const STRIP: usize = 16;

#[derive(Debug, Clone, PartialEq)]
pub struct Solution {
    /// For each row, or [`UNSERVED`].
    pub column_of: Vec<u32>,
    /// For each column. An overloaded one costs the price of staying unserved on top, which would
    /// swamp the rest if it were added.
    pub prices: Vec<f64>,
    pub is_overloaded: Vec<bool>,
}

/// Some rows and columns of the matrix.
struct Block {
    /// Those on the side that is filled, and those on the other.
    members: [Vec<u32>; 2],
    is_transposed: bool,
}

impl Matrix<'_> {
    /// The answer and its prices, unchecked. They mean nothing if a weight is not allowed.
    pub fn solve(&self, room: &mut [f64], cancel: &Cancel) -> Result<Solution> {
        let mut solution = Solution {
            column_of: buffer::filled(self.rows, UNSERVED)?,
            prices: buffer::filled(self.columns, 0.0)?,
            is_overloaded: buffer::filled(self.columns, false)?,
        };
        let all = |count: usize| buffer::collected(0..count as u32);
        let (few, many) = (self.rows.min(self.columns), self.rows.max(self.columns));
        let mut block =
            Block { members: [all(few)?, all(many)?], is_transposed: self.rows > self.columns };
        let mut own_room = Vec::new();
        for _ in 0..2 {
            let [rows, columns] = block.members.each_ref().map(Vec::len);
            if !(1..=columns).contains(&rows) {
                break;
            }
            let costs = if self.is_table(&block) {
                self.weights
            } else {
                if room.len() < rows * columns {
                    buffer::refill(&mut own_room, rows * columns, 0.0)?;
                }
                let costs = room.get_mut(..rows * columns).unwrap_or(&mut own_room);
                self.copy(&block, costs);
                costs
            };
            let table = Table::new(costs, rows, columns)?;
            let paths = serve_all(&table, self.start, self.instructions, cancel)?;
            block = self.settle(block, &table, &paths, &mut solution);
        }
        Ok(solution)
    }

    fn is_table(&self, Block { members: [rows, columns], is_transposed }: &Block) -> bool {
        let is_all = rows.len() * columns.len() == self.weights.len();
        is_all && !is_transposed && !self.are_scores && self.unserved_cost == f64::INFINITY
    }

    fn copy(&self, Block { members: [rows, columns], is_transposed }: &Block, costs: &mut [f64]) {
        let (sign, cap) = (self.sign(), self.unserved_cost);
        let cost = |weight: f64| if sign * weight < cap { sign * weight } else { cap };
        let is_all = costs.len() == self.weights.len();
        if is_all && !is_transposed {
            costs.iter_mut().zip(self.weights).for_each(|(its, &weight)| *its = cost(weight));
        } else if is_all && self.rows >= STRIP {
            for first in (0..self.rows).step_by(STRIP).map(|first| first.min(self.rows - STRIP)) {
                let strip: [_; STRIP] = std::array::from_fn(|place| self.row(first + place));
                for (column, costs) in (0..self.columns).zip(costs.chunks_exact_mut(self.rows)) {
                    let part: [_; STRIP] = std::array::from_fn(|place| cost(strip[place][column]));
                    costs[first..][..STRIP].copy_from_slice(&part);
                }
            }
        } else {
            let [down, across] = if *is_transposed { [1, self.columns] } else { [self.columns, 1] };
            for (&row, costs) in rows.iter().zip(costs.chunks_exact_mut(columns.len())) {
                for (its, &column) in costs.iter_mut().zip(columns) {
                    *its = cost(self.weights[row as usize * down + column as usize * across]);
                }
            }
        }
    }

    /// Enters the block's pairs and prices, and returns the block that is left.
    fn settle(&self, block: Block, table: &Table, paths: &Paths, solution: &mut Solution) -> Block {
        let Block { members: [mut filled, mut others], is_transposed } = block;
        let is_settled = |other: usize| paths.prices.get(other).is_some_and(|its| its.is_finite());
        for (place, (&node, &other)) in filled.iter().zip(&paths.column_of).enumerate() {
            let other = other as usize;
            if !is_settled(other) {
                continue;
            }
            let (cost, price) = (table.cost(place, other), paths.prices[other]);
            let (row, column, price) = match is_transposed {
                true => (others[other], node, -(cost + price).min(self.unserved_cost)),
                false => (node, others[other], price),
            };
            solution.prices[column as usize] = price;
            solution.is_overloaded[column as usize] = is_transposed;
            if cost < self.unserved_cost {
                solution.column_of[row as usize] = column;
            }
        }
        let (mut partners, mut places) = (paths.column_of.iter(), 0..);
        filled.retain(|_| partners.next().is_some_and(|&other| !is_settled(other as usize)));
        others.retain(|_| places.next().is_some_and(|other| !is_settled(other)));
        Block { members: [others, filled], is_transposed: !is_transposed }
    }
}
