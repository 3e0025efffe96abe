//! Who sits where, and with which label, in two layouts.

use std::hint::select_unpredictable;

use prefetch_index::prefetch_index;

use super::STUCK;
use crate::graph::LOOK_AHEAD;
use crate::matching::Problem;
use crate::matching::paths::Seats;
use crate::matching::seats::{self, Stretch, VACANT};
use crate::{Result, buffer};

/// A label and a user in one word, so that seats are ordered by label without a branch.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Seat(u64);

impl Seat {
    pub const VACANT: Self = Self::new(0, VACANT);

    #[inline]
    pub const fn new(label: u32, user: u32) -> Self {
        Self((label as u64) << 32 | user as u64)
    }

    #[inline]
    pub fn label(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline]
    pub fn user(self) -> u32 {
        self.0 as u32
    }
}

pub(super) trait Seating {
    /// Whether one [`Self::take`] may read a great many seats.
    const MAY_BE_SLOW: bool;

    fn servers(&self) -> u32;

    /// All seats, server by server.
    fn seats(&self) -> &[Seat];

    /// To change their users; [`Self::relabel`] changes their labels.
    fn seats_mut(&mut self) -> &mut [Seat];

    /// The places of a server's seats in [`Self::seats`].
    fn places(&self, server: u32) -> std::ops::Range<usize>;

    /// The least label of the server's seats.
    fn label(&self, server: u32) -> u32;

    /// Starts to load what [`Self::label`] and [`Self::take`] read.
    fn prefetch(&self, server: u32);

    /// Replaces a seat of the least label, and returns its user. Adds the seats read to `work`.
    fn take(&mut self, server: u32, seat: Seat, work: &mut usize) -> u32;

    /// Lets `change` raise the seats' labels, and returns the number of seats.
    fn relabel(&mut self, change: impl FnOnce(&mut [Seat])) -> u64;

    /// Writes the server of each user that has a seat.
    fn tell_users(&self, server_of: &mut [u32]) {
        let (seats, Some(last)) = (self.seats(), server_of.len().checked_sub(1)) else { return };
        for server in 0..self.servers() {
            for place in self.places(server) {
                if let Some(later) = seats.get(place + 4 * LOOK_AHEAD) {
                    prefetch_index(&*server_of, last.min(later.user() as usize));
                }
                // A vacant seat writes the last entry back, which spares a branch.
                let user = seats[place].user() as usize;
                let entry = &mut server_of[user.min(last)];
                *entry = select_unpredictable(user <= last, server, *entry);
            }
        }
    }
}

impl<S: Seating> Seats for S {
    #[inline]
    fn has_vacancy(&self, server: u32) -> bool {
        self.label(server) == 0
    }

    fn vacant(&self) -> impl Iterator<Item = bool> {
        (0..self.servers()).map(|server| self.has_vacancy(server))
    }

    #[inline]
    fn users_at(&self, server: u32) -> impl Iterator<Item = u32> {
        self.seats()[self.places(server)].iter().map(|seat| seat.user())
    }

    /// Of the labels, it keeps only 0 true. So pushes must not go on without a global relabelling.
    fn replace(&mut self, server: u32, leaver: u32, user: u32) -> u64 {
        let mut work = 0;
        if leaver == VACANT {
            self.take(server, Seat::new(1, user), &mut work);
        } else {
            let places = self.places(server);
            let mut seats = self.seats_mut()[places].iter_mut().inspect(|_| work += 1);
            let seat = seats.find(|seat| seat.user() == leaver).expect("the leaver has a seat");
            *seat = Seat::new(seat.label(), user);
        }
        work as u64
    }
}

/// Z seats for every server, side by side and sorted by label. A push then reads one cache line
/// for each edge, at an address that is known early; on large graphs, waiting for memory is
/// otherwise most of the time.
pub(super) struct FewSeats<'a, const Z: usize>(&'a mut [[Seat; Z]]);

impl<'a, const Z: usize> FewSeats<'a, Z> {
    pub fn new(problem: &Problem, seats: &'a mut Vec<Seat>) -> Result<Self> {
        buffer::refill(seats, Z * problem.graph.servers(), Seat::VACANT)?;
        Ok(Self(seats.as_chunks_mut().0))
    }
}

/// Drops the first seat, and sorts `seat` in among the others, which are sorted.
#[inline]
fn replace_first(seats: &mut [Seat], mut seat: Seat) {
    for place in 1..seats.len() {
        let other = seats[place].0;
        seats[place - 1] = Seat(seat.0.min(other));
        seat = Seat(seat.0.max(other));
    }
    seats[seats.len() - 1] = seat;
}

impl<const Z: usize> Seating for FewSeats<'_, Z> {
    const MAY_BE_SLOW: bool = false;

    fn servers(&self) -> u32 {
        self.0.len() as u32
    }

    fn seats(&self) -> &[Seat] {
        self.0.as_flattened()
    }

    fn seats_mut(&mut self) -> &mut [Seat] {
        self.0.as_flattened_mut()
    }

    #[inline]
    fn places(&self, server: u32) -> std::ops::Range<usize> {
        Z * server as usize..Z * server as usize + Z
    }

    #[inline]
    fn label(&self, server: u32) -> u32 {
        self.0[server as usize][0].label()
    }

    #[inline]
    fn prefetch(&self, server: u32) {
        prefetch_index(self.seats(), Z * server as usize);
        if Z > 2 {
            prefetch_index(self.seats(), Z * server as usize + Z - 1);
        }
    }

    #[inline]
    fn take(&mut self, server: u32, seat: Seat, work: &mut usize) -> u32 {
        let seats = &mut self.0[server as usize];
        let former = seats[0].user();
        replace_first(seats, seat);
        *work += Z;
        former
    }

    fn relabel(&mut self, change: impl FnOnce(&mut [Seat])) -> u64 {
        change(self.0.as_flattened_mut());
        for seats in self.0.iter_mut() {
            for first in (0..Z - 1).rev() {
                let seat = seats[first];
                replace_first(&mut seats[first..], seat);
            }
        }
        self.seats().len() as u64
    }
}

/// Any quotas. A server's cursor is on a seat with its label, and none before it has that label.
pub(super) struct ManySeats<'a> {
    stretches: &'a mut [Stretch],
    labels: &'a mut [u32],
    seats: &'a mut [Seat],
}

impl<'a> ManySeats<'a> {
    pub fn new(
        problem: &mut Problem,
        seats: &'a mut Vec<Seat>,
        stretches: &'a mut Vec<Stretch>,
        labels: &'a mut Vec<u32>,
    ) -> Result<Self> {
        buffer::refill(seats, seats::lay_out(problem, stretches)?, Seat::VACANT)?;
        buffer::make_room(labels, stretches.len())?;
        labels.extend(stretches.iter().map(|its| if its.start < its.end { 0 } else { STUCK }));
        Ok(Self { stretches, labels, seats })
    }
}

/// Moves the cursor to the first seat with the least label, and returns that label.
#[inline]
fn seek_lowest(stretch: &mut Stretch, seats: &[Seat]) -> u32 {
    let (mut cursor, mut lowest) = (stretch.start, STUCK);
    for (place, seat) in (stretch.start..).zip(&seats[stretch.start as usize..stretch.end as usize])
    {
        cursor = select_unpredictable(seat.label() < lowest, place, cursor);
        lowest = lowest.min(seat.label());
    }
    stretch.cursor = cursor;
    lowest
}

impl Seating for ManySeats<'_> {
    const MAY_BE_SLOW: bool = true;

    fn servers(&self) -> u32 {
        self.labels.len() as u32
    }

    fn seats(&self) -> &[Seat] {
        self.seats
    }

    fn seats_mut(&mut self) -> &mut [Seat] {
        self.seats
    }

    #[inline]
    fn places(&self, server: u32) -> std::ops::Range<usize> {
        let Stretch { start, end, .. } = self.stretches[server as usize];
        start as usize..end as usize
    }

    #[inline]
    fn label(&self, server: u32) -> u32 {
        self.labels[server as usize]
    }

    #[inline]
    fn prefetch(&self, server: u32) {
        prefetch_index(&self.labels, server as usize);
        prefetch_index(&self.seats, self.stretches[server as usize].cursor as usize);
    }

    #[inline]
    fn take(&mut self, server: u32, seat: Seat, work: &mut usize) -> u32 {
        let (stretch, lowest) =
            (&mut self.stretches[server as usize], &mut self.labels[server as usize]);
        let former = std::mem::replace(&mut self.seats[stretch.cursor as usize], seat).user();
        let ahead = &self.seats[stretch.cursor as usize + 1..stretch.end as usize];
        if let Some(skipped) = ahead.iter().position(|seat| seat.label() == *lowest) {
            stretch.cursor += skipped as u32 + 1;
            *work += skipped + 1;
        } else {
            *lowest = seek_lowest(stretch, self.seats);
            *work += ahead.len() + (stretch.end - stretch.start) as usize;
        }
        former
    }

    fn relabel(&mut self, change: impl FnOnce(&mut [Seat])) -> u64 {
        change(self.seats);
        for (stretch, label) in self.stretches.iter_mut().zip(self.labels.iter_mut()) {
            *label = seek_lowest(stretch, self.seats);
        }
        self.seats.len() as u64
    }
}
