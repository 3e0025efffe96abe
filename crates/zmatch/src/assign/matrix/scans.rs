//! The passes over a row, in which a matrix's time goes.

use fearless_simd::prelude::*;
use fearless_simd::{Simd, dispatch, f64x8, u32x16};

use super::Instructions;
use super::extremes::{greater, least_of, lesser};

/// The costs that are read at once. Rows and prices are padded to a multiple of it.
pub(super) const LANES: usize = 8;
/// The columns whose bits share a word. Distances are padded to a multiple of it.
pub(super) const BLOCK: usize = 4 * LANES;
/// What is read at once of the auction's rounded costs.
pub(super) const ROUNDED_LANES: usize = 16;

/// A column of the least distance. It is a free one, if there is such a one.
#[derive(Debug, Clone, Copy)]
pub(super) struct Nearest {
    pub distance: f64,
    pub column: usize,
}

/// What a search knows of each column.
pub(super) struct Columns<'a> {
    pub prices: &'a [f64],
    pub distances: &'a mut [f64],
    /// A bit for each.
    pub free: &'a [u32],
}

/// The distance through a row. The way back along a path repeats this sum, to the last bit.
#[inline(always)]
pub(super) fn through(cost: f64, price: f64, base: f64) -> f64 {
    cost + price + base
}

/// Lowers each distance to that through the row, or sets it if there is no `base` yet. `None` if
/// all are infinite. With a NaN among the costs, the result means nothing.
#[inline]
pub(super) fn scan(
    instructions: Instructions,
    row: &[f64],
    base: Option<f64>,
    columns: Columns,
) -> Option<Nearest> {
    dispatch!(instructions.level, simd => {
        let distance = lower(simd, row, base, columns.prices, columns.distances);
        if distance < f64::INFINITY {
            locate(simd, columns.distances, distance, columns.free)
                .map(|column| Nearest { distance, column })
        } else {
            None
        }
    })
}

#[inline(always)]
fn lower<S: Simd>(
    simd: S,
    row: &[f64],
    base: Option<f64>,
    prices: &[f64],
    distances: &mut [f64],
) -> f64 {
    let mut least = f64x8::splat(simd, f64::INFINITY);
    let lanes = (row.as_chunks::<LANES>().0.iter().zip(prices.as_chunks::<LANES>().0))
        .zip(distances.as_chunks_mut::<LANES>().0);
    if let Some(base) = base {
        for ((costs, prices), distances) in lanes {
            let through = f64x8::from_slice(simd, costs) + f64x8::from_slice(simd, prices) + base;
            let lowered = lesser(through, f64x8::from_slice(simd, distances));
            lowered.store_slice(distances);
            least = lesser(least, lowered);
        }
    } else {
        for ((costs, prices), distances) in lanes {
            let first = f64x8::from_slice(simd, costs) + f64x8::from_slice(simd, prices);
            first.store_slice(distances);
            least = lesser(least, first);
        }
    }
    least_of(least)
}

/// A bit for each of up to 32 distances that equals `wanted`.
#[inline(always)]
fn equal_among<S: Simd>(simd: S, distances: &[[f64; LANES]], wanted: f64) -> u32 {
    let mut bits = 0;
    for (place, lanes) in distances.iter().enumerate() {
        bits |= f64x8::from_slice(simd, lanes).simd_eq(wanted).to_bitmask() << (LANES * place);
    }
    bits as u32
}

/// The first free column at that distance, or else the first.
#[inline(always)]
fn locate<S: Simd>(simd: S, distances: &[f64], wanted: f64, free: &[u32]) -> Option<usize> {
    let blocks = distances.as_chunks::<LANES>().0.as_chunks::<4>().0;
    let mut first = None;
    for (place, (block, &free)) in blocks.iter().zip(free).enumerate() {
        if first.is_some() && free == 0 {
            continue;
        }
        let least = lesser(
            lesser(f64x8::from_slice(simd, &block[0]), f64x8::from_slice(simd, &block[1])),
            lesser(f64x8::from_slice(simd, &block[2]), f64x8::from_slice(simd, &block[3])),
        );
        if least.simd_eq(wanted).any_true() {
            let equal = equal_among(simd, block, wanted);
            let column = |bits: u32| Some(BLOCK * place + bits.trailing_zeros() as usize);
            if equal & free != 0 {
                return column(equal & free);
            }
            first = first.or(column(equal));
        }
    }
    first
}

/// The least two sums of a cost and a price, and the lane of the least.
#[inline]
pub(super) fn best_two(
    instructions: Instructions,
    row: &[u32],
    prices: &[u32],
) -> ([u32; 2], usize) {
    dispatch!(instructions.level, simd => {
        let mut best = u32x16::splat(simd, u32::MAX);
        let mut next = best;
        let lanes = row.as_chunks::<ROUNDED_LANES>().0.iter();
        for (costs, prices) in lanes.zip(prices.as_chunks::<ROUNDED_LANES>().0) {
            let sums = u32x16::from_slice(simd, costs) + u32x16::from_slice(simd, prices);
            next = next.min(best.max(sums));
            best = best.min(sums);
        }
        let least = best.reduce_min();
        let is_least = best.simd_eq(least);
        let lanes = is_least.to_bitmask();
        let second = if lanes.is_power_of_two() { is_least.select(next, best).reduce_min() } else { least };
        ([least, second], lanes.trailing_zeros() as usize)
    })
}

/// The least cost, and the highest finite one.
pub(super) fn finite_ends(instructions: Instructions, row: &[f64]) -> (f64, f64) {
    dispatch!(instructions.level, simd => {
        let mut least = f64x8::splat(simd, f64::INFINITY);
        let mut most = -least;
        let (whole, rest) = row.as_chunks::<LANES>();
        let mut last = [f64::INFINITY; LANES];
        last[..rest.len()].copy_from_slice(rest);
        for costs in whole.iter().chain([&last]) {
            let costs = f64x8::from_slice(simd, costs);
            least = lesser(least, costs);
            most = greater(most, costs.simd_lt(f64::INFINITY).select(costs, -costs));
        }
        (least_of(least), most.reduce_max())
    })
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Rounding {
    pub least: f64,
    pub scale: f64,
    pub highest: f64,
    pub shift: u32,
}

/// Each cost above the least, scaled, capped, rounded and shifted left. A NaN becomes the highest.
pub(super) fn round(instructions: Instructions, row: &[f64], rounding: Rounding, to: &mut [u32]) {
    /// Added to a small number, it leaves the nearest whole one in the low bits.
    const WHOLE: f64 = (1u64 << 52) as f64;
    let Rounding { least, scale, highest, shift } = rounding;
    dispatch!(instructions.level, _simd => {
        for (rounded, &cost) in to.iter_mut().zip(row) {
            let scaled = ((cost - least) * scale).abs();
            let capped = if scaled < highest { scaled } else { highest };
            *rounded = ((capped + WHOLE).to_bits() as u32) << shift;
        }
    })
}
