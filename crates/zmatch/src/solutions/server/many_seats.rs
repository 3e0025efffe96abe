//! A server's answers from the distribution of the number of heads among [tilted coins](super::tilt).
//! Only a band around its mean matters, so an edge costs O(√users), whatever q is.

use std::mem::replace;
use std::ops::Range;

use super::Messages;
use super::tilt::tilt;
use crate::solutions::wide::Wide;
use crate::{Cancel, Result};

/// A term of a series that no longer changes its sum.
const NEGLIGIBLE: f64 = 1e-17;

/// Fills in the chance of each number of heads, and returns the band outside which it is below 10⁻¹⁸.
fn heads(
    edges: &[Messages],
    tilt: f64,
    chances: &mut [f64],
    cancel: &Cancel,
) -> Result<Range<usize>> {
    let (mut band, mut mean, mut variance) = (0..1, 0.0, 0.0);
    chances[..edges.len() + 2].fill(0.0);
    chances[0] = 1.0;
    for edge in edges {
        cancel.check()?;
        let tails = 1.0 / (1.0 + tilt * edge.a);
        let heads = tilt * edge.a * tails;
        (mean, variance) = (mean + heads, variance + heads * tails);
        let reach = 9.0 * f64::sqrt(variance) + 14.0;
        band.end = (band.end + 1).min((mean + reach) as usize + 1).max(band.end);
        let mut before = 0.0;
        for chance in &mut chances[band.clone()] {
            *chance = *chance * tails + replace(&mut before, *chance) * heads;
        }
        band.start = band.start.max((mean - reach) as usize);
    }
    Ok(band)
}

/// Σ (−ratio)ᵗ termₜ, and the next power.
fn alternating<'a>(terms: impl Iterator<Item = &'a f64>, ratio: f64) -> (f64, f64) {
    let (mut sum, mut power) = (0.0, 1.0);
    for term in terms {
        sum += power * term;
        power *= -ratio;
        if power.abs() < NEGLIGIBLE {
            break;
        }
    }
    (sum, power)
}

/// Returns Z(q).
pub(super) fn answer(
    edges: &mut [Messages],
    seats: usize,
    is_spare: bool,
    chances: &mut [f64],
    cancel: &Cancel,
) -> Result<Wide> {
    let tilt = tilt(edges, seats, is_spare);
    let band = heads(edges, tilt, chances, cancel)?;
    if seats > band.end {
        // The server is all but never full.
        edges.iter_mut().for_each(|edge| edge.b = 1.0);
        return Ok(edges.iter().fold(Wide::ONE, |weight, edge| weight * (1.0 + edge.a).into()));
    }
    let band = band.start..band.end.max(seats + 2);
    // Free seats count as further heads, each with the weight λ.
    let free_seat = if is_spare { tilt } else { 0.0 };
    for count in band.start + 1..band.end {
        chances[count] += free_seat * chances[count - 1];
    }
    let (fewer, full, more) =
        (&chances[band.start..seats], chances[seats], &chances[seats + 1..band.end]);
    let mut weight = Wide::from(full);
    // One coin is divided out from the side on which errors shrink.
    for edge in edges {
        cancel.check()?;
        let odds = tilt * edge.a;
        edge.b = if odds <= 1.0 {
            let (one_short, _) = alternating(fewer.iter().rev(), odds);
            tilt * one_short / (full - odds * one_short)
        } else {
            let (within, power) = alternating(more.iter(), 1.0 / odds);
            let beyond = power * chances[band.end - 1] * free_seat / (1.0 + free_seat / odds);
            tilt * (full / (within + beyond) - 1.0 / odds)
        };
        weight *= 1.0 + odds;
    }
    (0..seats).for_each(|_| weight *= 1.0 / tilt);
    Ok(weight)
}
