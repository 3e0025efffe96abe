//! A server's answers from the polynomials of the users before and after each one: O(q) an edge,
//! and no subtraction.

use super::Messages;

/// Multiplies by 1 + ax.
#[inline]
fn include<const TERMS: usize>(polynomial: &mut [f64; TERMS], a: f64) {
    for power in (1..TERMS).rev() {
        polynomial[power] += a * polynomial[power - 1];
    }
}

/// For q = `TERMS` − 1. Returns Z(q).
#[inline]
pub(super) fn answer<const TERMS: usize>(
    edges: &mut [Messages],
    is_spare: bool,
    scratch: &mut [f64],
) -> f64 {
    let (befores, _) = scratch.as_chunks_mut::<TERMS>();
    // Starting from 1 + x + x² + … allows for any number of free seats.
    let mut all = [f64::from(is_spare); TERMS];
    all[0] = 1.0;
    for (edge, before) in edges.iter().zip(&mut *befores) {
        *before = all;
        include(&mut all, edge.a);
    }
    let mut after = [0.0; TERMS];
    after[0] = 1.0;
    for (edge, before) in edges.iter_mut().zip(&*befores).rev() {
        let others = |seats: usize| {
            (1..=seats).fold(before[seats], |sum, j| sum + before[seats - j] * after[j])
        };
        edge.b = others(TERMS - 2) / others(TERMS - 1);
        include(&mut after, edge.a);
    }
    all[TERMS - 1]
}
