//! The least worst cost, by bisection over the costs that occur.

use super::largest::Largest;
use super::{Obstacle, Prices, Task};
use crate::{Cancel, GraphBuf, Result, buffer};

pub(super) struct Worst {
    pub limit: i64,
    /// The proof of the size among the pairs up to the limit.
    pub cut: Prices<bool>,
    /// Why the pairs below the limit do not suffice.
    pub obstacle: Obstacle,
}

/// A largest assignment among the pairs up to `limit`, or why it falls short of `size` pairs or of
/// the minimums. If each can be met, both can at once (Mendelsohn and Dulmage).
fn attempt(
    task: &Task,
    costs: &[i64],
    (limit, size): (i64, u64),
    cheap: &mut GraphBuf,
    cancel: &Cancel,
) -> Result<std::result::Result<Largest, Obstacle>> {
    cheap.keep_edges(task.graph, |_, edge| costs[edge] <= limit)?;
    let largest = Largest::find(cheap.view(), &task.limits(task.quotas), cancel)?;
    if largest.size < size {
        return Ok(Err(Obstacle::Size(largest.cut.servers)));
    }
    Ok(match task.short_of_minimums(cheap.view(), cancel)? {
        Some(short) => Err(Obstacle::Minimums(short.cut.servers)),
        None => Ok(largest),
    })
}

/// `largest` has at least one pair, and the minimums can be met. O(log E) matchings.
pub(super) fn least_worst(
    task: &Task,
    costs: &[i64],
    mut largest: Largest,
    cancel: &Cancel,
) -> Result<Worst> {
    let (mut cheap, mut candidates) = (GraphBuf::default(), buffer::copied(costs)?);
    let mut limit = costs.iter().copied().max().unwrap_or(0);
    // Without any pair, no user has a way out of the empty set of servers.
    let mut obstacle = Obstacle::Size(buffer::filled(task.graph.servers(), false)?);
    candidates.retain(|&cost| cost < limit);
    while !candidates.is_empty() {
        let middle = candidates.len() / 2;
        let tried = *candidates.select_nth_unstable(middle).1;
        match attempt(task, costs, (tried, largest.size), &mut cheap, cancel)? {
            Ok(found) => {
                (limit, largest) = (tried, found);
                candidates.retain(|&cost| cost < tried);
            }
            Err(reason) => {
                obstacle = reason;
                candidates.retain(|&cost| cost > tried);
            }
        }
    }
    Ok(Worst { limit, cut: largest.cut, obstacle })
}
