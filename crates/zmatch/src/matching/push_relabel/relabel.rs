//! Raising many labels at once.

use std::hint::select_unpredictable;

use prefetch_index::prefetch_index;

use super::STUCK;
use super::seating::{Seat, Seating};
use crate::graph::LOOK_AHEAD;
use crate::matching::Problem;
use crate::{Graph, Result, buffer};

/// A path to a vacant seat passes a server of every lower label. So if no server has some label,
/// every seat above it is stuck. This looks at the labels below 63, and returns the seats read.
pub(super) fn close_gap(seating: &mut impl Seating) -> u64 {
    let labels = (0..seating.servers()).map(|server| seating.label(server));
    let present = labels.fold(0u64, |set, label| set | u64::from(label != STUCK) << label.min(63));
    let gap = present.trailing_ones();
    let mut work = u64::from(seating.servers());
    if present.checked_shr(gap).is_some_and(|above| above != 0) {
        work += seating.relabel(|seats| {
            for seat in seats {
                let label = select_unpredictable(seat.label() > gap, STUCK, seat.label());
                *seat = Seat::new(label, seat.user());
            }
        });
    }
    work
}

/// The least label that no server has. It is at most S, since S servers cannot have all of 0 to S.
pub(super) fn lowest_gap(seating: &impl Seating, present: &mut Vec<bool>) -> Result<u32> {
    let servers = seating.servers();
    buffer::refill(present, servers as usize + 1, false)?;
    for server in 0..servers {
        present[seating.label(server).min(servers) as usize] = true;
    }
    Ok((0..servers).find(|&label| !present[label as usize]).unwrap_or(servers))
}

/// The edges that the search follows together, so that their loads overlap.
const BATCH: usize = 256;
/// Rows are copied in pieces of this length, whatever their own, which spares a branch.
const PIECE: usize = 8;

/// Where a user sits, and the label that its seat gets.
#[derive(Debug, Clone, Copy)]
struct Seated {
    server: u32,
    label: u32,
}

/// Servers in the order in which they are first met.
#[derive(Debug, Default)]
struct Queue {
    servers: Vec<u32>,
    /// A bit for each server, and one for the server past the last, which is never queued.
    met: Vec<u64>,
    head: usize,
    tail: usize,
    /// How much of the head's row has been taken.
    taken: usize,
}

impl Queue {
    fn reset(&mut self, servers: usize) -> Result<()> {
        buffer::refill(&mut self.servers, servers + 1, 0)?;
        buffer::refill(&mut self.met, servers / 64 + 1, 0)?;
        self.met[servers / 64] = 1 << (servers % 64);
        (self.head, self.tail, self.taken) = (0, 0, 0);
        Ok(())
    }

    #[inline]
    fn offer(&mut self, candidates: impl Iterator<Item = u32>) {
        let (servers, met, mut tail) = (&mut self.servers[..], &mut self.met[..], self.tail);
        for server in candidates {
            let (word, bit) = (&mut met[server as usize / 64], 1 << (server % 64));
            servers[tail] = server;
            tail += usize::from(*word & bit == 0);
            *word |= bit;
        }
        self.tail = tail;
    }

    /// Takes the next (user, server) edges of the servers before `end`, and returns their number.
    fn take_edges(&mut self, end: usize, users_of: Graph, edges: &mut [(u32, u32)]) -> usize {
        let (offsets, users) = (users_of.offsets(), users_of.neighbours());
        let (queued, mut head, mut taken) = (&self.servers[..self.tail], self.head, self.taken);
        let mut count = 0;
        while head < end && count + PIECE <= edges.len() {
            if let Some(later) = queued.get(head..=head + 4 * LOOK_AHEAD) {
                prefetch_index(offsets, later[4 * LOOK_AHEAD] as usize);
                prefetch_index(users, offsets[later[2 * LOOK_AHEAD] as usize] as usize);
            }
            let server = queued[head];
            let start = offsets[server as usize] as usize + taken;
            let left = offsets[server as usize + 1] as usize - start;
            let mut copy = |piece: &[u32]| {
                for (edge, &user) in edges[count..count + PIECE].iter_mut().zip(piece) {
                    *edge = (user, server);
                }
            };
            match users[start..].first_chunk::<PIECE>() {
                Some(piece) => copy(piece),
                None => copy(&users[start..]),
            }
            count += left.min(PIECE);
            (head, taken) = if left > PIECE { (head, taken + PIECE) } else { (head + 1, 0) };
        }
        (self.head, self.taken) = (head, taken);
        count
    }
}

/// Makes every label exact, by a breadth-first search back from the vacant seats.
#[derive(Debug, Default)]
pub(super) struct Relabeller {
    queue: Queue,
    seated: Vec<Seated>,
}

impl Relabeller {
    pub fn run(&mut self, seating: &mut impl Seating, problem: &mut Problem) -> Result<()> {
        let (queue, nowhere) = (&mut self.queue, seating.servers());
        let at = |server| Seated { server, label: STUCK };
        buffer::refill(&mut self.seated, problem.graph.users(), at(nowhere))?;
        let seated = &mut self.seated[..];
        seating.tell_users(seated, at);
        queue.reset(nowhere as usize)?;
        queue.offer((0..nowhere).filter(|&server| seating.label(server) == 0));

        let (mut edges, mut label, mut level_end) = ([(0, 0); BATCH], 0, 0);
        while queue.head < queue.tail {
            problem.cancel.check()?;
            if queue.head == level_end {
                (label, level_end) = (label + 1, queue.tail);
            }
            let count = queue.take_edges(level_end, problem.transposed.view(), &mut edges);
            problem.work += count as u64;
            for &(user, _) in &edges[..count] {
                prefetch_index(&*seated, user as usize);
            }
            queue.offer(edges[..count].iter().map(|&(user, server)| {
                let its = &mut seated[user as usize];
                its.label = its.label.min(select_unpredictable(its.server == server, STUCK, label));
                its.server
            }));
        }
        problem.work += seating.relabel(|seats| label_from_users(seats, seated));
        Ok(())
    }
}

fn label_from_users(seats: &mut [Seat], seated: &[Seated]) {
    for place in 0..seats.len() {
        if let Some(later) = seats.get(place + 4 * LOOK_AHEAD) {
            prefetch_index(seated, seated.len().min(later.user() as usize));
        }
        let user = seats[place].user();
        seats[place] = Seat::new(seated.get(user as usize).map_or(0, |its| its.label), user);
    }
}
