//! One solution of a knot, and the step of its Markov chain: a walk. A user leaves its place and
//! picks another. If that server is full, one of its users must leave in turn, until someone finds
//! a free seat or goes outside. The same walk backwards is as likely, up to the outside weights, so
//! each solution keeps the chance of its weight.
//!
//! In the overloaded region, a walk starts with a user from outside. In the balanced region, it can
//! only end at the seat where it began.

use super::guide::Guide;
use crate::ensemble::stream::Stream;
use crate::solutions::choices::Region;
use crate::solutions::knot::Knot;
use crate::{Cancel, Result, buffer};

/// A walk with more moves than this for each user is undone. Some graphs have near-solutions in
/// such numbers that it would never end.
const LONGEST: u64 = 100;

#[derive(Clone, Copy)]
pub(super) struct Course<'a> {
    pub knot: &'a Knot,
    pub guide: &'a Guide,
    pub cancel: &'a Cancel,
}

/// Of some walks: the sum of their moves, and of the squares.
#[derive(Debug, Default)]
pub(super) struct Lengths {
    pub moves: f64,
    pub squares: f64,
}

#[derive(Debug, Clone, Copy)]
struct User {
    /// Its place in its row, or the row's length for the outside.
    choice: u32,
    seat: u32,
    is_noted: bool,
}

/// A server, or the outside. Its users stand at the start of its seats.
#[derive(Debug, Clone, Copy)]
struct Room {
    first_seat: u32,
    load: u32,
    seats: u32,
}

#[derive(Debug)]
pub(super) struct Walker {
    users: Vec<User>,
    rooms: Vec<Room>,
    occupants: Vec<u32>,
    /// The users that this walk has moved, with their choices before it.
    notes: Vec<(u32, u32)>,
}

impl Walker {
    pub fn new(knot: &Knot, choices: impl Iterator<Item = u32>) -> Result<Self> {
        let (count, mut all_seats) = (knot.users.len(), 0);
        let mut rooms = Vec::new();
        buffer::make_room(&mut rooms, knot.seats.len() + 1)?;
        // The outside comes last, and is never full.
        for &seats in &knot.seats {
            rooms.push(Room { first_seat: all_seats, load: 0, seats });
            all_seats += seats;
        }
        rooms.push(Room { first_seat: all_seats, load: 0, seats: u32::MAX });
        let mut walker = Self {
            users: buffer::filled(count, User { choice: 0, seat: 0, is_noted: false })?,
            rooms,
            occupants: buffer::filled(all_seats as usize + count, 0)?,
            notes: Vec::new(),
        };
        buffer::make_room(&mut walker.notes, count)?;
        (0..).zip(choices).for_each(|(user, choice)| walker.seat(knot, user, choice));
        Ok(walker)
    }

    pub fn choices(&self) -> impl Iterator<Item = u32> {
        self.users.iter().map(|user| user.choice)
    }

    /// Takes so many walks, or at random one more, since on a ring each walk undoes the last.
    pub fn advance(
        &mut self,
        course: Course,
        walks: u64,
        stream: &mut Stream,
        lengths: &mut Lengths,
    ) -> Result<()> {
        for _ in 0..walks + stream.bits() % 2 {
            let moves = self.walk(course, stream)? as f64;
            lengths.moves += moves;
            lengths.squares += moves * moves;
        }
        Ok(())
    }

    /// Returns its moves.
    fn walk(&mut self, Course { knot, guide, cancel }: Course, stream: &mut Stream) -> Result<u64> {
        cancel.check()?;
        let mut user = if knot.region == Region::Overloaded {
            self.occupants[self.any_seat(knot.seats.len(), stream)]
        } else {
            stream.below(self.users.len() as u32)
        };
        if !guide.lets_start(knot, user, self.users[user as usize].choice, stream) {
            return Ok(1);
        }
        self.note(user);
        self.lift(knot, user);
        let longest = LONGEST * self.users.len() as u64;
        for moves in 1..=longest {
            cancel.check()?;
            let choice = guide.pick(knot, user, self.users[user as usize].choice, stream);
            let room = room_of(knot, user, choice);
            if self.rooms[room].load < self.rooms[room].seats {
                self.seat(knot, user, choice);
                self.notes
                    .drain(..)
                    .for_each(|(user, _)| self.users[user as usize].is_noted = false);
                return Ok(moves);
            }
            let seat = self.any_seat(room, stream);
            self.users[user as usize] = User { choice, seat: seat as u32, is_noted: true };
            user = std::mem::replace(&mut self.occupants[seat], user);
            self.note(user);
        }
        self.undo(knot, user);
        Ok(longest)
    }

    fn any_seat(&self, room: usize, stream: &mut Stream) -> usize {
        let Room { first_seat, load, .. } = self.rooms[room];
        first_seat as usize + stream.below(load) as usize
    }

    fn note(&mut self, user: u32) {
        let its = &mut self.users[user as usize];
        if !std::mem::replace(&mut its.is_noted, true) {
            self.notes.push((user, its.choice));
        }
    }

    fn lift(&mut self, knot: &Knot, user: u32) {
        let User { choice, seat, .. } = self.users[user as usize];
        let room = &mut self.rooms[room_of(knot, user, choice)];
        room.load -= 1;
        let last = self.occupants[(room.first_seat + room.load) as usize];
        self.occupants[seat as usize] = last;
        self.users[last as usize].seat = seat;
    }

    fn seat(&mut self, knot: &Knot, user: u32, choice: u32) {
        let room = &mut self.rooms[room_of(knot, user, choice)];
        let seat = room.first_seat + room.load;
        room.load += 1;
        self.occupants[seat as usize] = user;
        self.users[user as usize] = User { choice, seat, is_noted: false };
    }

    fn undo(&mut self, knot: &Knot, standing: u32) {
        for place in 0..self.notes.len() {
            let (user, _) = self.notes[place];
            if user != standing {
                self.lift(knot, user);
            }
        }
        while let Some((user, choice)) = self.notes.pop() {
            self.seat(knot, user, choice);
        }
    }
}

fn room_of(knot: &Knot, user: u32, choice: u32) -> usize {
    let server = knot.servers_of.view().row(user).get(choice as usize);
    server.map_or(knot.seats.len(), |&server| server as usize)
}
