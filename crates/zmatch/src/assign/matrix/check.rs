//! The proof that a matrix's assignment is the best, by linear programming duality.
//!
//! Give each column a price of at least 0. A row pays its cost plus its column's price, or the cost of
//! staying unserved. No assignment is then cheaper by more than the *slack*: what the rows pay above
//! their best choices, plus the prices of the empty columns.
//!
//! The checker calls nothing of the solver's, so that its faults cannot hide here. It is the one pass
//! that looks at every weight, so it also finds those that are not allowed.

use std::borrow::Cow;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x8};

use super::{Instructions, Matrix, Solution};
use crate::assign::MAX_WEIGHT;
use crate::{Result, UNSERVED, buffer};

/// Below any cost plus price. Unlike −∞, it leaves a ban infinite.
const FAR_BELOW: f64 = -1e300;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Gap {
    pub slack: f64,
    /// The most that the checker's own sums can hide.
    pub rounding: f64,
}

/// The least cost plus price, or `None` if a weight is not allowed.
fn best_choice(row: &[f64], sign: f64, prices: &[f64], instructions: Instructions) -> Option<f64> {
    let is_allowed = |cost: f64| (cost.abs() <= MAX_WEIGHT) | (cost == f64::INFINITY);
    dispatch!(instructions.level, simd => {
        let (mut least, mut sizes) = (f64x8::splat(simd, f64::INFINITY), f64x8::splat(simd, 0.0));
        let ((lanes, rest), (lane_prices, rest_prices)) = (row.as_chunks::<8>(), prices.as_chunks::<8>());
        for (weights, prices) in lanes.iter().zip(lane_prices) {
            let weights = f64x8::from_slice(simd, weights);
            least = least.min(weights * sign + f64x8::from_slice(simd, prices));
            sizes += weights.abs();
        }
        let (mut least, mut size) = (least.reduce_min(), sizes.reduce_sum());
        for (weight, price) in rest.iter().zip(rest_prices) {
            let value = sign * weight + price;
            (least, size) = (if value < least { value } else { least }, size + weight.abs());
        }
        let all_fit = size <= MAX_WEIGHT || row.iter().fold(true, |all, weight| all & is_allowed(sign * weight));
        all_fit.then_some(least)
    })
}

/// How much better another assignment could be. `None` if this is none, if one could have more pairs
/// where those come first, or if a weight is not allowed.
pub fn gap(matrix: &Matrix, solution: &Solution) -> Result<Option<Gap>> {
    let (Solution { column_of, prices, is_overloaded }, exit) = (solution, matrix.unserved_cost);
    let overloaded = is_overloaded.iter().filter(|&&its| its).count();
    let lengths = [column_of.len(), prices.len(), is_overloaded.len()];
    let floor = |column: usize| if is_overloaded[column] { -exit } else { 0.0 };
    // A finite cost of staying unserved is never added to a price, so nothing is rounded there.
    let is_sound = lengths == [matrix.rows, matrix.columns, matrix.columns]
        && (exit == f64::INFINITY || overloaded == 0 || overloaded == matrix.columns)
        && (0..).zip(prices).all(|(column, &price)| price >= floor(column) && price.abs() < 1e100);
    if !is_sound {
        return Ok(None);
    }
    // A row at an overloaded column counts from the cost of staying unserved, as that column does.
    let seen_from = |is_inside: bool| {
        buffer::collected(prices.iter().zip(is_overloaded).map(|(&price, &its)| match its {
            _ if its == is_inside => price,
            true => f64::INFINITY,
            false => FAR_BELOW,
        }))
    };
    let [outside, inside] =
        [(false, 0), (true, matrix.columns)].map(|(is_inside, all)| match overloaded == all {
            true => Ok(Cow::from(prices)),
            false => seen_from(is_inside).map(Cow::from),
        });
    let views = [outside?, inside?];
    let mut is_empty = buffer::filled(matrix.columns, true)?;
    let (mut slack, mut sizes) = (0.0, 0.0);
    for (row, &column) in column_of.iter().enumerate() {
        let (weights, place) = (matrix.row(row), column as usize);
        if column != UNSERVED && !is_empty.get_mut(place).is_some_and(std::mem::take) {
            return Ok(None);
        }
        let is_inside =
            *is_overloaded.get(place).unwrap_or(&(overloaded > 0 || exit == f64::INFINITY));
        let (prices, exit) = (&views[usize::from(is_inside)], if is_inside { 0.0 } else { exit });
        let Some(best) = best_choice(weights, matrix.sign(), prices, matrix.instructions) else {
            return Ok(None);
        };
        let pays = weights.get(place).map(|weight| matrix.sign() * weight + prices[place]);
        slack += pays.unwrap_or(exit) - best.min(exit);
        sizes += pays.map_or(0.0, f64::abs) + if best <= exit { best.abs() } else { 0.0 };
    }
    let empty = (0..matrix.columns).filter(|&column| is_empty[column]);
    slack += empty.map(|column| prices[column] - floor(column)).sum::<f64>();
    // Twice what one sum can be off. The other half, and the slack's share, cover the adding up.
    let rounding = f64::EPSILON * (sizes + slack * (matrix.rows + matrix.columns) as f64);
    Ok((slack < -FAR_BELOW / 2.0).then_some(Gap { slack, rounding }))
}
