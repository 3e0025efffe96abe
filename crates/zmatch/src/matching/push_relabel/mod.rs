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

mod answer;
mod classes;
mod forest;
mod push;
mod relabel;
mod seating;
mod stall;

use super::seats::Stretch;
use super::{Answer, Problem, Stage, period};
use crate::{Quotas, Result};
use answer::{mark_above_gap, tell_users};
use push::Pusher;
use relabel::close_gap;
use seating::{FewSeats, ManySeats, Seat, Seating};
use stall::Stalls;

/// Up to this uniform quota, every server gets all its seats, whatever its degree.
pub const FEW_SEATS: u32 = 4;
/// The label of a server or seat from which no vacant seat can be reached.
const STUCK: u32 = u32::MAX;
/// What a round costs beside its scans, in scans: its first loads overlap with nothing.
const ROUND_COST: u64 = 50;
/// The periods before the first stall. That one has to transpose the graph, and most never need it.
const FIRST_PERIODS: u64 = 5;
/// A period makes progress if it settles more than one in this many active users.
const LEAST_PROGRESS: usize = 6;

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
    stalls: Stalls,
}

impl Search {
    fn run(
        &mut self,
        mut seating: impl Seating,
        start: Start,
        problem: &mut Problem,
    ) -> Result<Option<u32>> {
        match start {
            Start::Empty => self.pusher.push_all(&mut seating, problem)?,
            Start::FromMatching => {
                self.pusher.take_over(&mut seating, problem)?;
                self.pusher.push_round(&mut seating, problem)?;
            }
        }
        if problem.first_stage.is_none_or(|first| first <= Stage::Pushes) {
            self.push_until_stall(&mut seating, FIRST_PERIODS, problem)?;
        }
        self.stalls.reset();
        let mut is_proved = false;
        while !self.pusher.active.is_empty() && !is_proved && problem.work <= problem.work_limit {
            is_proved = self.stalls.get_past(&mut seating, &mut self.pusher, problem)?;
            if !is_proved {
                self.push_until_stall(&mut seating, 1, problem)?;
            }
        }
        if problem.work > problem.work_limit {
            return Ok(None);
        }

        if problem.answer == Answer::Matching {
            tell_users(&seating, problem)?;
            if !is_proved {
                mark_above_gap(&seating, problem)?;
            }
        }
        Ok(Some(seating.seats().iter().filter(|seat| seat.label() > 0).count() as u32))
    }

    /// Plain push-relabel pushes for these `periods`, and `auto` for as long as it makes progress.
    fn push_until_stall(
        &mut self,
        seating: &mut impl Seating,
        periods: u64,
        problem: &mut Problem,
    ) -> Result<()> {
        if problem.first_stage.is_none() {
            return self.push(seating, periods * period(problem.graph), problem);
        }
        loop {
            let before = self.pusher.active.len();
            self.push(seating, period(problem.graph), problem)?;
            if before - self.pusher.active.len() <= before / LEAST_PROGRESS {
                return Ok(());
            }
        }
    }

    fn push(
        &mut self,
        seating: &mut impl Seating,
        mut budget: u64,
        problem: &mut Problem,
    ) -> Result<()> {
        let mut pushes = 0;
        while let active @ 1.. = self.pusher.active.len()
            && budget > 0
            && problem.work <= problem.work_limit
        {
            if pushes > problem.graph.servers() / 2 {
                problem.work += close_gap(seating);
                pushes = 0;
            }
            let before = problem.work;
            self.pusher.push_round(seating, problem)?;
            pushes += active;
            // A crowd that hardly thins is stuck, and only a relabelling shows that.
            let stalled = active - self.pusher.active.len() < active / 200;
            let cost = problem.work - before + ROUND_COST;
            budget = budget.saturating_sub(if stalled { 4 * cost } else { cost });
        }
        Ok(())
    }
}
