//! Augmenting paths, one at a time, by a breadth-first search from each active user. Where a vacant
//! seat is near, or the user is shut in, that costs far less than transposing the graph.
//!
//! What a search meets without finding a path is a dead end for good, and no later one enters it.
//! The paths ignore the labels, so pushes must not go on without a global relabelling.

use prefetch_index::prefetch_index;

use super::period;
use super::seating::Seating;
use crate::matching::seats::VACANT;
use crate::matching::{Problem, Step};
use crate::{Result, buffer};

/// The servers whose users' rows are loaded together, and how many users of each.
const TOGETHER: usize = 32;
const USERS_AHEAD: usize = 4;
/// The searches may take this many periods in all.
const PERIODS: u64 = 2;
/// They get this part of it in advance, and the rest user by user. So searches that would not all
/// fit stop early.
const ADVANCE: u64 = 16;
/// The parent of the visits that the active user makes itself.
const ROOT: u32 = u32::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Mark {
    Full,
    Vacant,
    /// By this search, or as a dead end.
    Met,
}

/// `user` can move to `server`, from the server of visit number `parent`.
#[derive(Debug, Clone, Copy, Default)]
struct Visit {
    server: u32,
    user: u32,
    parent: u32,
}

enum Found {
    /// At the last visit.
    Vacancy,
    DeadEnd,
    OverBudget,
}

#[derive(Debug, Default)]
pub(super) struct Paths {
    marks: Vec<Mark>,
    /// Only the first `len` count.
    visits: Vec<Visit>,
    len: usize,
}

impl Paths {
    /// Takes the users off the list that it serves or finds stuck, and tells whether none is left.
    /// The problem's bottleneck must hold the known dead ends, and gains the new ones.
    pub fn search(
        mut self,
        seating: &mut impl Seating,
        active: &mut Vec<u32>,
        problem: &mut Problem,
    ) -> Result<bool> {
        let budget = PERIODS * period(problem.graph);
        let mut limit = problem.work + budget / ADVANCE;
        let per_user = (budget - budget / ADVANCE) / active.len() as u64;
        buffer::make_room(&mut self.visits, problem.graph.servers() + 1)?;
        buffer::make_room(&mut self.marks, problem.graph.servers())?;
        self.marks.extend((0..).zip(problem.bottleneck.iter()).map(|(server, &is_dead_end)| {
            let is_vacant = seating.label(server) == 0;
            [Mark::Full, Mark::Vacant, Mark::Met]
                [usize::from(is_vacant) + 2 * usize::from(is_dead_end)]
        }));
        while let Some(&user) = active.last() {
            limit += per_user;
            match self.search_from(user, seating, limit, problem)? {
                Found::OverBudget => return Ok(false),
                Found::DeadEnd => {
                    problem.route.add(Step::DeadEnd);
                    for visit in &self.visits[..self.len] {
                        problem.bottleneck[visit.server as usize] = true;
                    }
                }
                Found::Vacancy => {
                    problem.route.add(Step::PathFromUser);
                    problem.work += self.augment(seating);
                }
            }
            active.pop();
        }
        Ok(true)
    }

    fn search_from(
        &mut self,
        root: u32,
        seating: &impl Seating,
        limit: u64,
        problem: &mut Problem,
    ) -> Result<Found> {
        let (graph, mut next) = (problem.graph, 0);
        self.len = 0;
        if self.visit_servers(root, ROOT, problem) {
            return Ok(Found::Vacancy);
        }
        while next < self.len {
            problem.cancel.check()?;
            if problem.work > limit {
                return Ok(Found::OverBudget);
            }
            let together = next..self.len.min(next + TOGETHER);
            next = together.end;
            let users = || {
                let visits = self.visits[together.clone()].iter();
                visits.flat_map(|visit| seating.users_at(visit.server).take(USERS_AHEAD))
            };
            users().for_each(|user| prefetch_index(graph.offsets(), user as usize));
            users().for_each(|user| graph.prefetch_row(user));
            for parent in together {
                for user in seating.users_at(self.visits[parent].server) {
                    if self.visit_servers(user, parent as u32, problem) {
                        return Ok(Found::Vacancy);
                    }
                }
            }
        }
        Ok(Found::DeadEnd)
    }

    /// Visits the user's new servers up to the first vacant one, and tells whether there was one.
    #[inline]
    fn visit_servers(&mut self, user: u32, parent: u32, problem: &mut Problem) -> bool {
        let row = problem.graph.row(user);
        problem.work += row.len() as u64;
        // A server that has been met is written too, and then written over.
        let most = self.len + row.len();
        if self.visits.len() < most {
            self.visits.resize((2 * most).min(self.marks.len() + 1), Visit::default());
        }
        let (marks, visits, mut len) = (&mut self.marks[..], &mut self.visits[..], self.len);
        let found = row.iter().any(|&server| {
            let mark = std::mem::replace(&mut marks[server as usize], Mark::Met);
            visits[len] = Visit { server, user, parent };
            len += usize::from(mark != Mark::Met);
            mark == Mark::Vacant
        });
        self.len = len;
        found
    }

    /// Moves the users along the path to the last visit, and forgets the search. Returns the seats read.
    fn augment(&mut self, seating: &mut impl Seating) -> u64 {
        let visits = &self.visits[..self.len];
        let (mut leaver, mut work) = (VACANT, 0);
        for visit in std::iter::successors(visits.last(), |visit| visits.get(visit.parent as usize))
        {
            work += seating.replace(visit.server, leaver, visit.user);
            leaver = visit.user;
        }
        visits.iter().for_each(|visit| self.marks[visit.server as usize] = Mark::Full);
        let end = visits[self.len - 1].server;
        if seating.label(end) == 0 {
            self.marks[end as usize] = Mark::Vacant;
        }
        work
    }
}
