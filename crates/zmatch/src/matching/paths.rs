//! Augmenting paths, one at a time, by a breadth-first search from each active user. Where a vacant
//! seat is near, or the user is shut in, that costs far less than labels or a transposed graph.
//!
//! What a search meets without finding a path is a dead end for good, and no later one enters it.
//! What a long search has read before its path is closed too, until all users have had their turn, as
//! in Pothen and Fan's phases. Otherwise each would cross the same crowded part again.

use prefetch_index::prefetch_index;

use super::seats::VACANT;
use super::{Problem, Step, period};
use crate::{Result, buffer};

/// The servers whose users' rows are loaded together, and how many users of each.
const TOGETHER: usize = 32;
const USERS_AHEAD: usize = 4;
/// The searches may take this many periods in all, apart from dead ends.
const PERIODS: i64 = 2;
/// Unless rows are long, they get only this part of it in advance, and the rest user by user. So
/// searches that would not all fit stop early. One that has begun goes on, since it may be a dead end.
const ADVANCE: i64 = 16;
/// A search is long if it takes this part of a period.
const LONG_SEARCH: i64 = 32;
/// In a row of this length, most servers have been met. Skipping one costs this part of a scan, and
/// stopping at a new one as many scans.
const LONG_ROW: usize = 24;
const SKIPS_PER_SCAN: usize = 4;
/// The parent of the visits that the active user makes itself.
const ROOT: u32 = u32::MAX;

/// Who sits where.
pub(super) trait Seats {
    fn has_vacancy(&self, server: u32) -> bool;

    /// The same for each server in turn.
    fn vacant(&self) -> impl Iterator<Item = bool>;

    /// The users at a server without a vacant seat.
    fn users_at(&self, server: u32) -> impl Iterator<Item = u32>;

    /// Gives the seat of `leaver`, or a vacant one, to `user`, and returns the seats read.
    fn replace(&mut self, server: u32, leaver: u32, user: u32) -> u64;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Mark {
    Full,
    Vacant,
    /// By this search, by a long one, or as a dead end.
    Met,
}

/// `user` can move to `server`, from the server of visit number `parent`.
#[derive(Debug, Clone, Copy, Default)]
struct Visit {
    server: u32,
    user: u32,
    parent: u32,
}

#[derive(Debug, Default)]
pub(super) struct Paths {
    marks: Vec<Mark>,
    /// Those before `first` are closed for this phase, and those from there to `len` are this search's.
    visits: Vec<Visit>,
    first: usize,
    len: usize,
    /// The scans that are left.
    allowance: i64,
    /// In scans, for each new server of a long row. The few long rows of a sparse graph go free.
    stop_cost: usize,
}

impl Paths {
    /// Takes the users off the list that it serves or finds stuck, and tells whether none is left.
    /// The problem's bottleneck must hold the known dead ends, and gains the new ones.
    pub fn search(
        mut self,
        seats: &mut impl Seats,
        active: &mut Vec<u32>,
        problem: &mut Problem,
    ) -> Result<bool> {
        let (graph, budget) = (problem.graph, PERIODS * period(problem.graph) as i64);
        let per_user = budget / active.len().max(1) as i64;
        let has_long_rows = graph.edges() > LONG_ROW * graph.users();
        self.allowance = if has_long_rows { budget } else { budget / ADVANCE };
        self.stop_cost = if has_long_rows { SKIPS_PER_SCAN } else { 0 };
        buffer::make_room(&mut self.visits, problem.graph.servers() + 1)?;
        buffer::make_room(&mut self.marks, problem.graph.servers())?;
        self.marks.extend(seats.vacant().zip(problem.bottleneck.iter()).map(
            |(is_vacant, &is_dead_end)| {
                let unless_dead = if is_vacant { Mark::Vacant } else { Mark::Full };
                if is_dead_end { Mark::Met } else { unless_dead }
            },
        ));
        while !active.is_empty() && self.allowance >= 0 {
            let mut kept = 0;
            for turn in 0..active.len() {
                let user = active[turn];
                let is_settled = self.allowance >= 0 && self.settle(user, seats, problem)?;
                self.allowance += per_user * i64::from(is_settled && self.allowance >= 0);
                active[kept] = user;
                kept += usize::from(!is_settled);
            }
            active.truncate(kept);
            self.open(0);
        }
        Ok(active.is_empty())
    }

    /// Tells whether the user is served or stuck. If not, closed servers may have been in its way.
    #[inline]
    fn settle(&mut self, user: u32, seats: &mut impl Seats, problem: &mut Problem) -> Result<bool> {
        let before = self.allowance;
        if self.search_from(user, seats, problem)? {
            problem.route.add(Step::PathFromUser);
            let last_read = self.visits[self.len - 1].parent;
            problem.work += self.augment(seats);
            let is_long = LONG_SEARCH * (before - self.allowance) > period(problem.graph) as i64;
            self.open(if is_long && last_read != ROOT {
                last_read as usize + 1
            } else {
                self.first
            });
        } else if self.first == 0 {
            problem.route.add(Step::DeadEnd);
            for visit in &self.visits[..std::mem::take(&mut self.len)] {
                problem.bottleneck[visit.server as usize] = true;
            }
            self.allowance = before;
        } else {
            problem.route.add(Step::PutOff);
            self.first = self.len;
            return Ok(false);
        }
        Ok(true)
    }

    /// Forgets the visits from this one on.
    #[inline]
    fn open(&mut self, first: usize) {
        for visit in &self.visits[first..self.len] {
            self.marks[visit.server as usize] = Mark::Full;
        }
        (self.first, self.len) = (first, first);
    }

    /// Tells whether the last visit has found a vacant seat.
    fn search_from(
        &mut self,
        root: u32,
        seats: &impl Seats,
        problem: &mut Problem,
    ) -> Result<bool> {
        let (graph, mut next) = (problem.graph, self.first);
        if self.visit_servers(root, ROOT, problem) {
            return Ok(true);
        }
        while next < self.len {
            problem.cancel.check()?;
            let together = next..self.len.min(next + TOGETHER);
            next = together.end;
            if together.start - self.first >= TOGETHER {
                let users = || {
                    let visits = self.visits[together.clone()].iter();
                    visits.flat_map(|visit| seats.users_at(visit.server).take(USERS_AHEAD))
                };
                users().for_each(|user| prefetch_index(graph.offsets(), user as usize));
                users().for_each(|user| graph.prefetch_row(user));
            }
            for parent in together {
                for user in seats.users_at(self.visits[parent].server) {
                    if self.visit_servers(user, parent as u32, problem) {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    /// Visits the user's new servers up to the first vacant one, and tells whether there was one.
    #[inline]
    fn visit_servers(&mut self, user: u32, parent: u32, problem: &mut Problem) -> bool {
        let row = problem.graph.row(user);
        problem.work += row.len() as u64;
        // A server that has been met is written too, and then written over.
        let most = self.len + row.len();
        if self.visits.len() <= most {
            self.visits.resize((2 * most + 1).min(self.marks.len() + 1), Visit::default());
        }
        let (marks, visits, mut len) = (&mut self.marks[..], &mut self.visits[..], self.len);
        let mut visit = |marks: &mut [Mark], server: u32| {
            let mark = std::mem::replace(&mut marks[server as usize], Mark::Met);
            visits[len] = Visit { server, user, parent };
            len += usize::from(mark != Mark::Met);
            mark == Mark::Vacant
        };
        let (found, cost) = if row.len() < LONG_ROW {
            (row.iter().any(|&server| visit(marks, server)), row.len())
        } else {
            let (groups, rest) = row.as_chunks::<4>();
            let found = groups.iter().any(|group| {
                !group.iter().fold(true, |all, &server| all & (marks[server as usize] == Mark::Met))
                    && group.iter().any(|&server| visit(marks, server))
            });
            let found = found || rest.iter().any(|&server| visit(marks, server));
            (found, LONG_ROW + row.len() / SKIPS_PER_SCAN + self.stop_cost * (len - self.len))
        };
        (self.len, self.allowance) = (len, self.allowance - cost as i64);
        found
    }

    /// Moves the users along the path to the last visit, which it takes off. Returns the seats read.
    fn augment(&mut self, seats: &mut impl Seats) -> u64 {
        let visits = &self.visits[..self.len];
        let (mut leaver, mut work) = (VACANT, 0);
        for visit in std::iter::successors(visits.last(), |visit| visits.get(visit.parent as usize))
        {
            work += seats.replace(visit.server, leaver, visit.user);
            leaver = visit.user;
        }
        self.len -= 1;
        let end = visits[self.len].server;
        self.marks[end as usize] = if seats.has_vacancy(end) { Mark::Vacant } else { Mark::Full };
        work
    }
}
