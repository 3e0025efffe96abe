//! Raising many labels at once.

use std::hint::select_unpredictable;

use prefetch_index::prefetch_index;

use super::STUCK;
use super::seating::{Seat, Seating};
use crate::bits::Bits;
use crate::graph::LOOK_AHEAD;
use crate::graph::frontier::Search;
use crate::matching::Problem;
use crate::{Result, buffer};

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

/// Makes every server's label exact, by a breadth-first search back from the vacant seats. A seat
/// gets one more than the lowest server of its user. That may be its own, which keeps the search
/// simple and costs few pushes.
#[derive(Debug, Default)]
pub(super) struct Relabeller {
    met_servers: Bits,
    met_users: Bits,
}

impl Relabeller {
    /// It needs the problem's transposed graph and `server_of`, which it uses up. If `are_valid`, no
    /// label falls.
    pub fn run(
        &mut self,
        seating: &mut impl Seating,
        active: &[u32],
        are_valid: bool,
        problem: &mut Problem,
    ) -> Result<()> {
        let Self { met_servers, met_users } = self;
        let Problem { graph, search, cancel, server_of, .. } = problem;
        search.reset_frontiers(*graph)?;
        met_servers.reset(graph.servers())?;
        met_users.reset(graph.users())?;
        // Any other user without a seat is stuck, and so out of reach.
        active.iter().for_each(|&user| _ = met_users.add(user));
        // A user's entry is its server until it is met, and then its label.
        let notes = &mut server_of[..];
        let Search { transposed, users, servers } = &mut **search;
        servers.fill((0..seating.servers()).map(|server| seating.label(server) == 0));
        servers.nodes().iter().for_each(|&server| _ = met_servers.add(server));
        let (mut label, mut work) = (0, 0);
        while !servers.is_empty() {
            label += 1;
            servers.expand(transposed.view(), users, cancel, |_, user| {
                work += 1;
                met_users.add(user)
            })?;
            let server_of = |user: u32| std::mem::replace(&mut notes[user as usize], label);
            users.follow(server_of, servers, |server| met_servers.add(server));
        }
        problem.work += work
            + seating.relabel(|seats| {
                for place in 0..seats.len() {
                    if let Some(later) = seats.get(place + 4 * LOOK_AHEAD) {
                        prefetch_index(&*notes, notes.len().min(later.user() as usize));
                    }
                    let (user, least) =
                        (seats[place].user(), seats[place].label() * u32::from(are_valid));
                    if let Some(&label) = notes.get(user as usize) {
                        let label = select_unpredictable(met_users.has(user), label, STUCK);
                        seats[place] = Seat::new(label.max(least), user);
                    }
                }
            });
        Ok(())
    }
}
