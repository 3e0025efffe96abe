//! What happens when the pushes have used up their budget. Plain push-relabel relabels all seats.
//! `auto` first tries what may end the solve for less, the cheapest first, and each within a budget.
//! Each frees its buffers when it ends, so that they never add up.

use super::answer::{mark_above_gap, tell_users};
use super::forest::Forest;
use super::push::Pusher;
use super::relabel::Relabeller;
use super::seating::{Seat, Seating};
use crate::Result;
use crate::matching::paths::Paths;
use crate::matching::{Problem, Stage, Step, forced};

/// Searches that have failed are tried again once the active users are fewer by this factor.
const RETRY_AFTER: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Stalls {
    relabeller: Relabeller,
    is_first: bool,
    /// The most active users for which searches are worth a try.
    most_roots: usize,
}

impl Stalls {
    pub fn reset(&mut self) {
        (self.is_first, self.most_roots) = (true, usize::MAX);
    }

    /// Leaves labels that the pushes can go on from, or tells that the problem's `bottleneck`
    /// already proves the seating maximum.
    pub fn get_past(
        &mut self,
        seating: &mut impl Seating,
        pusher: &mut Pusher,
        problem: &mut Problem,
    ) -> Result<bool> {
        let is_first = std::mem::take(&mut self.is_first);
        if is_first
            && problem.tries(Stage::Peeling)
            && let Some(forced) = forced::peel_leaves(problem)?
        {
            problem.route.add(Step::LeavesPeeled);
            reseat(&forced, seating, pusher, problem)?;
            if pusher.active.is_empty() {
                return Ok(false);
            }
        }
        let may_search = problem.tries(Stage::Forest) && pusher.active.len() <= self.most_roots;
        if may_search {
            mark_above_gap(seating, problem)?;
            if problem.tries(Stage::Paths)
                && Paths::default().search(seating, &mut pusher.active, problem)?
            {
                problem.route.add(Step::PathsGotThrough);
                return Ok(true);
            }
        }
        if is_first {
            problem.transpose()?;
        }
        if is_first
            && problem.tries(Stage::ForcedMoves)
            && let Some(forced) = forced::follow_all(problem)?
        {
            problem.route.add(Step::MovesForced);
            reseat(&forced, seating, pusher, problem)?;
        }
        tell_users(seating, problem)?;
        if may_search {
            if Forest::default().search(seating, &mut pusher.active, problem)? {
                problem.route.add(Step::ForestGotThrough);
                return Ok(true);
            }
            self.most_roots = pusher.active.len() / RETRY_AFTER;
        }
        problem.route.add(Step::Relabelled);
        self.relabeller.run(seating, &pusher.active, !may_search, problem)?;
        Ok(false)
    }
}

/// Starts the pushes anew from the present seating, with these forced moves in it.
fn reseat(
    forced: &[u32],
    seating: &mut impl Seating,
    pusher: &mut Pusher,
    problem: &mut Problem,
) -> Result<()> {
    tell_users(seating, problem)?;
    forced::impose(forced, problem)?;
    seating.relabel(|seats| seats.fill(Seat::VACANT));
    pusher.take_over(seating, problem)
}
