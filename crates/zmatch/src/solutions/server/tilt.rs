//! Users who each toss a coin, with odds λa for heads. Given that q coins show heads, these users
//! are distributed as the server's, whatever λ is. With the λ that makes q the expected number,
//! that event is likely, and no number involved is extreme.

use super::Messages;
use crate::ensemble::stream::Stream;
use crate::{Cancel, Result};

/// A λ for which the expected number is a little below `seats`. For a spare server it is at most 1.
pub(super) fn tilt(edges: &[Messages], seats: usize, is_spare: bool) -> f64 {
    let seats = seats as f64;
    // The expected number is concave in λ, so Newton's steps from below never pass the root.
    let mut tilt = seats / edges.iter().map(|edge| edge.a).sum::<f64>();
    while !(is_spare && tilt >= 1.0) {
        let (mut mean, mut variance) = (0.0, 0.0);
        for edge in edges {
            let tails = 1.0 / (1.0 + tilt * edge.a);
            mean += tilt * edge.a * tails;
            variance += tilt * edge.a * tails * tails;
        }
        if seats - mean <= 0.1 * (1.0 + f64::sqrt(variance)) {
            return tilt;
        }
        tilt *= 1.0 + (seats - mean) / variance;
    }
    1.0
}

/// Marks a set of users that the server may take, with the chance of its weight. Tosses all coins
/// until they fit, which takes O(√users) attempts.
pub(in crate::solutions) fn draw_users(
    edges: &[Messages],
    (seats, is_spare): (usize, bool),
    taken: &mut [bool],
    stream: &mut Stream,
    cancel: &Cancel,
) -> Result<()> {
    if seats == 0 || (seats == edges.len() && !is_spare) {
        taken.fill(seats > 0);
        return Ok(());
    }
    let tilt = if seats >= edges.len() { 1.0 } else { tilt(edges, seats, is_spare) };
    loop {
        cancel.check()?;
        let mut heads = 0;
        for (edge, taken) in edges.iter().zip(&mut *taken) {
            *taken = stream.fraction() * (1.0 + tilt * edge.a) >= 1.0;
            heads += usize::from(*taken);
        }
        // The tilt has favoured each free seat by 1/λ.
        if heads <= seats && (heads..seats).all(|_| is_spare && stream.fraction() < tilt) {
            return Ok(());
        }
    }
}
