//! From the seats to the problem's matching and its proof.

use super::relabel::lowest_gap;
use super::seating::Seating;
use crate::Result;
use crate::matching::Problem;

/// Fills in the problem's `server_of`.
pub(super) fn tell_users(seating: &impl Seating, problem: &mut Problem) -> Result<()> {
    problem.unserve_all()?;
    seating.tell_users(problem.server_of);
    Ok(())
}

/// The certificate's set is what lies above a gap in the servers' labels: those servers are full,
/// and their users have no others. The `STUCK` ones alone would not do, since a seat may be `STUCK`
/// beside a server whose label is still S.
pub(super) fn mark_above_gap(seating: &impl Seating, problem: &mut Problem) -> Result<()> {
    let gap = lowest_gap(seating, problem.bottleneck)?;
    mark_full(seating, problem, |server| seating.label(server) > gap)
}

/// Makes the bottleneck of these servers, which have no vacant seat.
pub(super) fn mark_full(
    seating: &impl Seating,
    problem: &mut Problem,
    inside: impl Fn(u32) -> bool,
) -> Result<()> {
    let quotas = problem.quotas;
    problem.mark_bottleneck((0..seating.servers()).map(|server| {
        // A server with fewer seats than its quota holds all its users, and is not full.
        let seats = seating.places(server).len() as u32;
        inside(server) & (seats == quotas.of(server as usize))
    }))
}
