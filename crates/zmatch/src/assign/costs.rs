//! From doubles to the whole costs that the solver compares.

use crate::error::ensure;
use crate::{Result, buffer};

/// Larger weights could overflow a sum.
pub const MAX_WEIGHT: f64 = 1e18;
/// Every decimal of this many digits has a double of its own.
const TYPED_DIGITS: i32 = 15;
/// Powers of ten up to this one are exact doubles.
const MOST_DECIMALS: i32 = 22;
/// Other doubles are rounded to this many bits below the typical weight,
const BITS_BELOW_TYPICAL: i32 = 40;
/// unless that takes more than this many below the largest.
const BITS_BELOW_LARGEST: i32 = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Unit {
    /// 10 to the minus this power; nothing was rounded.
    Decimal(i32),
    /// 2 to this power.
    Binary(i32),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Costs {
    pub costs: Vec<i64>,
    unit: Unit,
    sign: f64,
}

const POWERS_OF_TEN: [f64; MOST_DECIMALS as usize + 1] = {
    let (mut powers, mut place) = ([1.0; MOST_DECIMALS as usize + 1], 1);
    while place < powers.len() {
        powers[place] = 10.0 * powers[place - 1];
        place += 1;
    }
    powers
};

/// Without a call to the maths library, which processors before SSE4.1 would need.
#[inline]
fn nearest(value: f64) -> i64 {
    const ALL_WHOLE: f64 = (1u64 << 52) as f64;
    (value + if value.abs() < ALL_WHOLE { 0.5f64.copysign(value) } else { 0.0 }) as i64
}

/// The weight's digits, if it is the double nearest to a number with these decimals.
#[inline]
fn digits_with(weight: f64, decimals: i32) -> Option<i64> {
    let power = POWERS_OF_TEN[decimals as usize];
    let digits = nearest(weight * power);
    let is_short = decimals == 0 || digits.unsigned_abs() < 10u64.pow(TYPED_DIGITS as u32);
    (is_short && digits as f64 / power == weight).then_some(digits)
}

/// The weight's digits at its own least decimals, and those decimals.
fn shortest(weight: f64) -> Option<(i64, i32)> {
    // What fits with some decimals fits with the most, so one try rules out any other double.
    let is_short = |power: &f64| nearest(weight.abs() * power) < 10i64.pow(TYPED_DIGITS as u32);
    let most = POWERS_OF_TEN[1..].partition_point(is_short) as i32;
    digits_with(weight, most)?;
    (0..=most).find_map(|decimals| Some((digits_with(weight, decimals)?, decimals)))
}

/// Fills in all weights with the same decimals, if they are typed numbers that fit together.
fn as_decimals(weights: &[f64], sign: f64, costs: &mut Vec<i64>) -> Option<Unit> {
    let shifted = |digits: i64, places: i32| match digits {
        0 => Some(0),
        _ => (digits.checked_mul(10i64.checked_pow(places as u32)?))
            .filter(|its| its.abs() <= super::MAX_COST),
    };
    let mut decimals = 0;
    for weight in weights.iter().map(|weight| sign * weight) {
        if let Some(digits) = digits_with(weight, decimals) {
            costs.push(digits);
            continue;
        }
        let (digits, own) = shortest(weight)?;
        if own > decimals {
            for cost in &mut *costs {
                *cost = shifted(*cost, own - decimals)?;
            }
            decimals = own;
        }
        costs.push(shifted(digits, decimals - own)?);
    }
    Some(Unit::Decimal(decimals))
}

/// The typical weight is the geometric mean, which a few huge or tiny ones hardly move.
fn as_rounded(weights: &[f64], sign: f64, bits: i32, costs: &mut Vec<i64>) -> Unit {
    let (mut sum, mut count, mut largest) = (0, 0, i64::MIN);
    for weight in weights.iter().filter(|&&weight| weight != 0.0) {
        let exponent = (weight.abs().to_bits() >> 52) as i64 - 1023;
        (sum, count, largest) = (sum + exponent, count + 1, largest.max(exponent));
    }
    let power = (sum.div_euclid(count) as i32 - bits).max(largest as i32 - BITS_BELOW_LARGEST);
    // In two steps, since the whole factor may be beyond the doubles.
    let [first, second] = [-power / 2, -power - -power / 2].map(power_of_two);
    costs.clear();
    costs.extend(weights.iter().map(|weight| nearest(sign * first * weight * second)));
    Unit::Binary(power)
}

fn power_of_two(power: i32) -> f64 {
    f64::from_bits(((1023 + power) as u64) << 52)
}

impl Costs {
    /// With `are_scores`, the highest weights cost least. The order of the weights plays no part.
    pub fn new(weights: &[f64], are_scores: bool) -> Result<Self> {
        Self::with_bits(weights, are_scores, BITS_BELOW_TYPICAL)
    }

    /// With all the digits that the largest weight leaves, for weights of which most may be huge.
    pub(super) fn finest(weights: &[f64]) -> Result<Self> {
        Self::with_bits(weights, false, BITS_BELOW_LARGEST)
    }

    fn with_bits(weights: &[f64], are_scores: bool, below_typical: i32) -> Result<Self> {
        let all_fit = weights.iter().fold(true, |all, weight| all & (weight.abs() <= MAX_WEIGHT));
        ensure(all_fit, || format!("each weight must be a number within ±{MAX_WEIGHT:e}"))?;
        let (mut costs, sign) = (Vec::new(), if are_scores { -1.0 } else { 1.0 });
        buffer::make_room(&mut costs, weights.len())?;
        let unit = as_decimals(weights, sign, &mut costs)
            .unwrap_or_else(|| as_rounded(weights, sign, below_typical, &mut costs));
        Ok(Self { costs, unit, sign })
    }

    /// The step to which the weights were rounded, or 0.
    pub fn resolution(&self) -> f64 {
        match self.unit {
            Unit::Decimal(_) => 0.0,
            Unit::Binary(power) => {
                (power_of_two(power / 2) * power_of_two(power - power / 2)).max(f64::from_bits(1))
            }
        }
    }

    /// What a sum of costs is among the weights.
    pub fn weight_of(&self, cost: i128) -> f64 {
        let sum = self.sign as i128 * cost;
        match self.unit {
            Unit::Binary(_) => sum as f64 * self.resolution(),
            // One division of two exact doubles is rounded rightly too, and is far quicker.
            Unit::Decimal(decimals) if sum.abs() <= 1 << 53 => {
                sum as i64 as f64 / POWERS_OF_TEN[decimals as usize]
            }
            Unit::Decimal(decimals) => format!("{sum}e-{decimals}").parse().unwrap_or(f64::NAN),
        }
    }

    /// The sum of these edges' weights. Decimals add up exactly, so 0.1 and 0.2 give 0.3.
    pub fn total(&self, weights: &[f64], edges: impl IntoIterator<Item = u32>) -> f64 {
        let edges = edges.into_iter().map(|edge| edge as usize);
        if let Unit::Decimal(_) = self.unit {
            return self.weight_of(edges.map(|edge| i128::from(self.costs[edge])).sum());
        }
        // Each addition's rounding error is kept (Knuth's two-sum).
        let (sum, lost) =
            edges.map(|edge| weights[edge]).fold((0.0, 0.0), |(sum, lost), weight| {
                let next: f64 = sum + weight;
                let added = next - sum;
                (next, lost + ((sum - (next - added)) + (weight - added)))
            });
        sum + lost
    }
}
