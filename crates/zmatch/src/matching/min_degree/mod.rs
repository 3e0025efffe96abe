//! The minimum-degree heuristic: match the node of least degree to its neighbour of least degree,
//! update the degrees, and repeat. O(N + S + E).
//!
//! The degrees are those of the cloned graph, where each free seat is a node:
//! - a server's degree is its number of waiting users;
//! - a waiting user's degree is the number of free seats at its servers.
//!
//! Stored runs hold this function's capacities, so even the ties are fixed: servers before users,
//! then the node whose degree fell last, then the lowest number; among partners, the first in the
//! row. With users first, it would fail at every k, where the paper's fails only above a threshold.

mod bucket_queue;
mod records;

use std::hint::select_unpredictable;

use super::Problem;
use crate::error::ensure;
use crate::{Quotas, Result, buffer};
use bucket_queue::{BucketQueue, Key};
use records::Records;

/// A server adds at most this many seats to a user's degree. Counting all of them would update
/// its users once for each seat, which is not linear.
pub const COUNTED_SEATS: u32 = 16;

#[derive(Debug, Default)]
pub(super) struct MinDegree {
    records: Records,
    narrow: Queues<u8>,
    wide: Queues<u32>,
}

impl MinDegree {
    pub fn solve(&mut self, problem: &mut Problem) -> Result<u32> {
        const LONGEST_ROW: u32 = u32::MAX / COUNTED_SEATS;
        let (graph, quotas, records) = (problem.graph, problem.quotas, &mut self.records);
        ensure(graph.degrees().all(|degree| degree <= LONGEST_ROW), || {
            format!("the heuristic takes at most {LONGEST_ROW} servers for one user")
        })?;
        records.build(graph, quotas, problem.cancel)?;
        problem.work += 3 * graph.edges() as u64;
        let largest = [
            user_degrees(problem, records).map(|(_, degree)| degree).max().unwrap_or(0),
            server_degrees(problem, records).map(|(_, degree)| degree).max().unwrap_or(0),
        ];
        if largest.iter().all(|&degree| degree <= u8::MAX.into()) {
            self.wide = Queues::default();
            self.narrow.work_off(records, largest, problem)?;
        } else {
            self.narrow = Queues::default();
            self.wide.work_off(records, largest, problem)?;
        }
        buffer::make_room(problem.server_of, graph.users())?;
        problem.server_of.extend(records.matching());
        Ok(problem.served())
    }
}

/// Each user with its first degree, the last user first.
fn user_degrees(problem: &Problem, records: &Records) -> impl ExactSizeIterator<Item = (u32, u32)> {
    (records.users.places.iter().enumerate().rev()).map(|(number, &user)| {
        let row = problem.graph.row(number as u32);
        let degree = match problem.quotas {
            Quotas::Uniform(z) => z.min(COUNTED_SEATS) * row.len() as u32,
            Quotas::PerServer(quotas) => {
                row.iter().map(|&server| quotas[server as usize].min(COUNTED_SEATS)).sum()
            }
        };
        (user, degree)
    })
}

fn server_degrees(
    problem: &Problem,
    records: &Records,
) -> impl ExactSizeIterator<Item = (u32, u32)> {
    (records.servers.places.iter().enumerate().rev()).map(|(number, &server)| {
        let is_open = problem.quotas.of(number) > 0;
        (server, u32::from(is_open) * records.servers.row(server).len() as u32)
    })
}

/// The waiting users and the open servers, by degree.
#[derive(Debug, Default)]
struct Queues<K> {
    users: BucketQueue<K>,
    servers: BucketQueue<K>,
}

impl<K: Key> Queues<K> {
    fn work_off(
        &mut self,
        records: &mut Records,
        largest: [u32; 2],
        problem: &mut Problem,
    ) -> Result<()> {
        self.users.reset(records.users.end(), largest[0], user_degrees(problem, records))?;
        self.servers.reset(records.servers.end(), largest[1], server_degrees(problem, records))?;
        let mut work = 0;
        while let Some(server) = self.servers.first_up_to(u32::MAX) {
            problem.cancel.check()?;
            let (user, server) = match self.users.first_up_to(self.servers.key(server) - 1) {
                None => (self.partner_of_server(server, records, &mut work)?, server),
                Some(user) => (user, self.partner_of_user(user, records, &mut work)),
            };
            self.serve(user, server, records, &mut work)?;
        }
        problem.work += work as u64;
        Ok(())
    }

    /// No user has a smaller degree than the server, so the partner's own row pays for this scan.
    #[inline]
    fn partner_of_server(
        &self,
        server: u32,
        records: &mut Records,
        work: &mut usize,
    ) -> Result<u32> {
        let mut least = Least::NONE;
        *work += records.keep_waiting(server, |user| {
            least = least.or(user, self.users.key(user));
            Ok(self.users.key(user) > 0)
        })?;
        Ok(least.node)
    }

    #[inline]
    fn partner_of_user(&self, user: u32, records: &Records, work: &mut usize) -> u32 {
        let row = records.users.row(user);
        *work += row.len();
        records.prefetch_servers_of(user);
        row.iter()
            .fold(Least::NONE, |least, &server| least.or(server, self.servers.key(server)))
            .node
    }

    #[inline]
    fn serve(
        &mut self,
        user: u32,
        server: u32,
        records: &mut Records,
        work: &mut usize,
    ) -> Result<()> {
        self.users.remove(user);
        *work += records.users.row(user).len();
        records.prefetch_servers_of(user);
        for &other in records.users.row(user) {
            self.servers.decrement(other)?;
        }
        let free_seats = records.seat(user, server);
        if self.servers.key(server) > 0 && free_seats < COUNTED_SEATS {
            *work += records.keep_waiting(server, |other| {
                let waits = self.users.key(other) > 0;
                self.users.decrement(other).map(|()| waits)
            })?;
        }
        if free_seats == 0 {
            self.servers.remove(server);
        }
        Ok(())
    }
}

/// The first queued node with the least degree, of those seen.
#[derive(Debug, Clone, Copy)]
struct Least {
    node: u32,
    /// The degree less one, which puts 0 last.
    rank: u32,
}

impl Least {
    const NONE: Self = Self { node: u32::MAX, rank: u32::MAX };

    #[inline]
    fn or(self, node: u32, degree: u32) -> Self {
        let rank = degree.wrapping_sub(1);
        select_unpredictable(rank < self.rank, Self { node, rank }, self)
    }
}
