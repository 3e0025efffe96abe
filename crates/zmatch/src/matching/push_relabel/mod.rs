//! FIFO push-relabel with gaps and global relabelling (Goldberg and Tarjan), in the double-push
//! form for matchings (Kaya, Langguth, Manne and Uçar), extended from one seat per server to many.
//!
//! A label is a lower bound on the number of users that must move to make room:
//! - a vacant seat has label 0;
//! - a held seat has at most 1 + the label of any other server of its user, or is `STUCK` if all
//!   of those are S or more, since no path is that long;
//! - a server has the least label of its seats.
//!
//! An active user takes a lowest seat at its lowest server, and whoever sat there becomes active.
//! Labels never fall. A user whose servers are all `STUCK` has no augmenting path, now or later,
//! so the matching is maximum once nobody is active. Worst case O(S·E).

mod push;
mod relabel;
mod seating;

use super::seats::Stretch;
use super::{Answer, Problem};
use crate::{Quotas, Result};
use push::Pusher;
use relabel::{Relabeller, close_gap, lowest_gap};
use seating::{FewSeats, ManySeats, Seat, Seating};

/// Up to this uniform quota, every server gets all its seats, whatever its degree.
pub const FEW_SEATS: u32 = 4;
/// The label of a server or seat from which no vacant seat can be reached.
const STUCK: u32 = u32::MAX;
/// What a round costs beside its scans, in scans: its first loads overlap with nothing.
const ROUND_COST: u64 = 50;

#[derive(Debug, Clone, Copy)]
pub(super) enum Start {
    Empty,
    /// From the problem's `server_of`.
    FromMatching,
}

#[derive(Debug, Default)]
pub(super) struct PushRelabel {
    seats: Vec<Seat>,
    stretches: Vec<Stretch>,
    labels: Vec<u32>,
    search: Search,
}

impl PushRelabel {
    /// `None` once the problem's work limit is passed.
    pub fn solve(&mut self, problem: &mut Problem, start: Start) -> Result<Option<u32>> {
        let Self { seats, stretches, labels, search } = self;
        match problem.quotas {
            Quotas::Uniform(1) => search.run(FewSeats::<1>::new(problem, seats)?, start, problem),
            Quotas::Uniform(2) => search.run(FewSeats::<2>::new(problem, seats)?, start, problem),
            Quotas::Uniform(3) => search.run(FewSeats::<3>::new(problem, seats)?, start, problem),
            Quotas::Uniform(FEW_SEATS) => {
                search.run(FewSeats::<4>::new(problem, seats)?, start, problem)
            }
            _ => search.run(ManySeats::new(problem, seats, stretches, labels)?, start, problem),
        }
    }
}

#[derive(Debug, Default)]
struct Search {
    pusher: Pusher,
    relabeller: Relabeller,
}

impl Search {
    fn run(
        &mut self,
        mut seating: impl Seating,
        start: Start,
        problem: &mut Problem,
    ) -> Result<Option<u32>> {
        let graph = problem.graph;
        match start {
            Start::Empty => self.pusher.activate_all(graph)?,
            Start::FromMatching => self.pusher.take_over(&mut seating, problem)?,
        }
        self.pusher.push_round(&mut seating, problem)?;
        self.push_until_done(&mut seating, problem)?;
        if problem.work > problem.work_limit {
            return Ok(None);
        }

        if problem.answer == Answer::Matching {
            problem.unserve_all()?;
            seating.tell_users(problem.server_of, |server| server);
            mark_bottleneck(&seating, problem)?;
        }
        Ok(Some(seating.seats().iter().filter(|seat| seat.label() > 0).count() as u32))
    }

    /// Pushes get about as much time as the relabelling that follows them. The first one also has
    /// to transpose the graph, and most graphs never need it.
    fn push_until_done(&mut self, seating: &mut impl Seating, problem: &mut Problem) -> Result<()> {
        let graph = problem.graph;
        let period = (graph.edges() + graph.users() + graph.servers()) as u64 / 2 + 1;
        let (mut budget, mut transposed, mut pushes) = (5 * period, false, 0);
        while let active @ 1.. = self.pusher.active()
            && problem.work <= problem.work_limit
        {
            if budget == 0 {
                if !std::mem::replace(&mut transposed, true) {
                    problem.transpose()?;
                }
                self.relabeller.run(seating, problem)?;
                (budget, pushes) = (period, 0);
            } else if pushes > graph.servers() / 2 {
                problem.work += close_gap(seating);
                pushes = 0;
            }
            let before = problem.work;
            self.pusher.push_round(seating, problem)?;
            pushes += active;
            // A crowd that hardly thins is stuck, and only a relabelling shows that.
            let stalled = active - self.pusher.active() < active / 200;
            let cost = problem.work - before + ROUND_COST;
            budget = budget.saturating_sub(if stalled { 4 * cost } else { cost });
        }
        Ok(())
    }
}

/// The certificate's set is what lies above a gap in the servers' labels: those servers are full,
/// and their users have no others. The `STUCK` ones alone would not do, since a seat may be `STUCK`
/// beside a server whose label is still S.
fn mark_bottleneck(seating: &impl Seating, problem: &mut Problem) -> Result<()> {
    let (gap, quotas) = (lowest_gap(seating, problem.bottleneck)?, problem.quotas);
    problem.mark_bottleneck((0..seating.servers()).map(|server| {
        // A server with fewer seats than its quota holds all its users, and is not full.
        let seats = seating.places(server).len() as u32;
        (seating.label(server) > gap) & (seats == quotas.of(server as usize))
    }))
}
