//! Rounds of pushes. The order within a round is free, so each block of users goes by degree.

use prefetch_index::prefetch_index;

use super::STUCK;
use super::classes::{BLOCK, Classes, LONG_ROW, Row};
use super::seating::{Seat, Seating};
use crate::matching::seats::VACANT;
use crate::matching::{Problem, UNSERVED};
use crate::{Graph, Result, buffer};

/// How many edges ahead of a push their servers are fetched.
const EDGES_AHEAD: usize = 48;
/// From this many seats, which no cache holds, they are fetched twice as far ahead.
const MANY_SEATS: usize = 1 << 20;
/// Up to this many seats are near enough that a second loop over a row costs more than it saves.
const CACHED_SEATS: usize = 1 << 17;
/// A round of up to this many users is not worth sorting.
const SMALL_ROUND: usize = 24;

#[derive(Debug, Default)]
pub(super) struct Pusher {
    /// The users that have no seat, and are not known to be stuck.
    pub active: Vec<u32>,
    classes: Classes,
}

impl Pusher {
    /// The first round, of all users. Those with a single server go first: they never move again,
    /// and evict nobody yet.
    pub fn push_all(&mut self, seating: &mut impl Seating, problem: &mut Problem) -> Result<()> {
        let graph = problem.graph;
        buffer::make_room(&mut self.active, graph.users())?;
        let mut evicted = [0; BLOCK];
        for singles in [true, false] {
            for first in (0..graph.users()).step_by(BLOCK) {
                if problem.must_stop()? {
                    return Ok(());
                }
                let users = first as u32..graph.users().min(first + BLOCK) as u32;
                let mut round = Round::new(seating, &mut evicted, problem);
                if singles {
                    round.push_class::<1>(self.classes.singles_of(graph, users));
                } else {
                    self.classes.sort(graph, users);
                    round.push_those_with_a_choice(&self.classes);
                }
                problem.work += round.work as u64;
                self.active.extend_from_slice(&round.next[..round.evicted]);
            }
        }
        Ok(())
    }

    /// Seats the users that the problem has served, and activates the others.
    pub fn take_over(&mut self, seating: &mut impl Seating, problem: &mut Problem) -> Result<()> {
        let (graph, server_of, mut work) = (problem.graph, &problem.server_of[..], 0);
        buffer::make_room(&mut self.active, graph.users())?;
        for ((user, row), &server) in graph.rows().zip(server_of) {
            if let Some(&later) = server_of.get(user as usize + EDGES_AHEAD) {
                seating.prefetch(later.min(seating.servers() - 1));
            }
            if server != UNSERVED {
                let label = if row.len() == 1 { STUCK } else { 1 };
                seating.take(server, Seat::new(label, user), &mut work);
            } else if !row.is_empty() {
                self.active.push(user);
            }
        }
        problem.work += work as u64;
        Ok(())
    }

    /// Pushes each active user once. Those evicted are the next round. It stops short at the
    /// problem's work limit.
    pub fn push_round(&mut self, seating: &mut impl Seating, problem: &mut Problem) -> Result<()> {
        let (graph, count) = (problem.graph, self.active.len());
        let mut round = Round::new(seating, &mut self.active, problem);
        for first in (0..count).step_by(BLOCK) {
            if problem.must_stop()? {
                break;
            }
            if count <= SMALL_ROUND {
                round.push_unsorted(count);
            } else {
                let users = &round.next[first..count.min(first + BLOCK)];
                users.iter().for_each(|&user| prefetch_index(graph.offsets(), user as usize));
                self.classes.sort(graph, users.iter().copied());
                round.push_class::<1>(self.classes.of(1));
                round.push_those_with_a_choice(&self.classes);
            }
            problem.work += std::mem::take(&mut round.work) as u64;
        }
        let evicted = round.evicted;
        self.active.truncate(evicted);
        Ok(())
    }
}

struct Round<'a, S> {
    graph: Graph<'a>,
    seating: &'a mut S,
    /// The active users. Each push frees one place in it, for the user that it may evict.
    next: &'a mut [u32],
    evicted: usize,
    work: usize,
    /// Past this work the solve is given up, and pushes do nothing.
    most_work: u64,
}

impl<'a, S: Seating> Round<'a, S> {
    fn new<'g: 'a>(seating: &'a mut S, next: &'a mut [u32], problem: &Problem<'g>) -> Self {
        let most_work = problem.work_limit.saturating_sub(problem.work);
        Self { graph: problem.graph, seating, next, evicted: 0, work: 0, most_work }
    }

    fn is_cached(&self) -> bool {
        self.seating.seats().len() <= CACHED_SEATS
    }

    fn edges_ahead(&self) -> usize {
        EDGES_AHEAD << usize::from(self.seating.seats().len() >= MANY_SEATS)
    }

    #[inline(always)]
    fn prefetch(&self, servers: &[u32]) {
        for &server in servers {
            self.seating.prefetch(server);
        }
    }

    #[inline(always)]
    fn push(&mut self, user: u32, servers: &[u32]) {
        // A label above a server's number: the least of these words names the lowest server.
        let (mut lowest, mut second) = (u64::MAX, u64::MAX);
        let mut scanned = 0;
        for &server in servers {
            let word = u64::from(self.seating.label(server)) << 32 | u64::from(server);
            second = second.min(word.max(lowest));
            lowest = lowest.min(word);
            scanned += 1;
            // Two vacancies settle both the server and the label.
            if servers.len() >= LONG_ROW && second >> 32 == 0 {
                break;
            }
        }
        self.work += scanned;
        if (lowest >> 32) as u32 == STUCK || S::MAY_BE_SLOW && self.work as u64 > self.most_work {
            return;
        }
        let second = (second >> 32) as u32;
        let label = if second < self.seating.servers() { second + 1 } else { STUCK };
        let former = self.seating.take(lowest as u32, Seat::new(label, user), &mut self.work);
        self.next[self.evicted] = former;
        self.evicted += usize::from(former != VACANT);
    }

    #[inline(always)]
    fn push_those_with_a_choice(&mut self, classes: &Classes) {
        self.push_class::<2>(classes.of(2));
        self.push_class::<3>(classes.of(3));
        self.push_class::<4>(classes.of(4));
        self.push_class::<5>(classes.of(5));
        self.push_class::<6>(classes.of(6));
        self.push_class::<7>(classes.of(7));
        self.push_class::<8>(classes.of(8));
        self.push_long_rows(classes.of(LONG_ROW));
    }

    fn push_class<const DEGREE: usize>(&mut self, rows: &[Row]) {
        let neighbours = self.graph.neighbours();
        let servers = |row: &Row| &neighbours[row.start as usize..][..DEGREE];
        let ahead = self.edges_ahead() / DEGREE;
        rows.iter().take(ahead).for_each(|row| self.prefetch(servers(row)));
        for (turn, row) in rows.iter().enumerate() {
            if let Some(later) = rows.get(turn + ahead) {
                self.prefetch(servers(later));
            }
            self.push(row.user, servers(row));
        }
    }

    fn push_long_rows(&mut self, rows: &[Row]) {
        let graph = self.graph;
        let first_servers = |row: &Row| {
            let servers = graph.row(row.user);
            &servers[..servers.len().min(2 * LONG_ROW)]
        };
        if self.is_cached() {
            return rows.iter().for_each(|row| self.push(row.user, graph.row(row.user)));
        }
        let ahead = self.edges_ahead() / LONG_ROW;
        rows.iter().take(ahead).for_each(|row| self.prefetch(first_servers(row)));
        for (turn, row) in rows.iter().enumerate() {
            if let Some(later) = rows.get(turn + ahead) {
                self.prefetch(first_servers(later));
            }
            self.push(row.user, graph.row(row.user));
        }
    }

    fn push_unsorted(&mut self, count: usize) {
        let graph = self.graph;
        let far = if self.is_cached() { &[] } else { &self.next[..count] };
        for &user in far {
            prefetch_index(graph.neighbours(), graph.offsets()[user as usize] as usize);
        }
        for &user in far {
            self.prefetch(graph.row(user));
        }
        for turn in 0..count {
            let user = self.next[turn];
            self.push(user, graph.row(user));
        }
    }
}
