//! A move that draws one server's edges anew, where every edge is there by itself with the chance p.
//!
//! Half of the proposals have fewer edges than the server has seats, each such number alike. Single
//! users would need about e^degree tries to get there.

use libm::{exp, log, log1p};

use super::graph::{ChainGraph, Shift};
use crate::ensemble::stream::Stream;
use crate::{Result, buffer};

/// Fills in the shifts. Returns the logarithm of the new graph's chance over the old one's, times
/// the chance of the way back over that of the way there.
pub(super) fn propose(
    graph: &ChainGraph,
    p: f64,
    stream: &mut Stream,
    shifts: &mut Vec<Shift>,
) -> Result<f64> {
    let (users, server) = (graph.rows.len() as u32, stream.below(graph.quotas.len() as u32));
    let few = graph.quotas[server as usize].clamp(1, users + 1);
    let mut wanted = (stream.bits() & 1 == 0).then(|| stream.below(few));
    let mut degree = 0;
    for (user, row) in (0..).zip(&graph.rows) {
        let joins = match &mut wanted {
            Some(wanted) => degree < *wanted && stream.below(users - user) < *wanted - degree,
            None => stream.fraction() < p,
        };
        degree += u32::from(joins);
        if joins != row.contains(&server) {
            let (from, to) = if joins { (None, Some(server)) } else { (Some(server), None) };
            buffer::push(shifts, Shift { user, from, to })?;
        }
    }
    // A degree's chance over that of its proposal, but for a factor of 2.
    let log_odds = |degree: u32| {
        if degree >= few {
            return 0.0;
        }
        let own = log_binomial(users, degree) + f64::from(degree) * log(p);
        let own = own + f64::from(users - degree) * log1p(-p);
        own - log(exp(own) + 1.0 / f64::from(few))
    };
    Ok(log_odds(degree) - log_odds(graph.degree_of[server as usize]))
}

pub(super) fn log_binomial(all: u32, some: u32) -> f64 {
    (0..some).map(|i| log(f64::from(all - i) / f64::from(i + 1))).sum()
}
