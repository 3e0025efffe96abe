//! Ways to serve a block of users, each by a few of its edges.

use std::ops::Range;

use super::Vacancies;
use crate::matching::{Problem, Step, UNSERVED};

/// A block repeats itself if at most one user in this many takes another place in its row than the
/// user before it.
const USERS_PER_CHANGE: usize = 16;
/// From one in this many, its branches are mispredicted too often.
const USERS_PER_ERRATIC_CHANGE: usize = 2;
/// A mean number of entries read for each user.
const LONG_SCAN: usize = 24;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Pass {
    /// The first server with a vacant seat. That leaves few gaps in an ordered graph.
    FirstFit,
    /// The same, looking first where the last user found its server. It may miss the first one, so it
    /// is only for a regular pattern or long scans, and while it leaves nobody out.
    NextFit,
    /// The emptiest of the first, middle and last server, which needs no branch.
    Emptiest { tries_all: bool },
}

/// What a block of users has taken.
#[derive(Debug, Clone, Copy, Default)]
struct Tally {
    /// Users who have a server and got none.
    left_out: usize,
    work: usize,
    /// Users who took another place in their row than the user before.
    changes: usize,
}

/// `seat` gives a user one of its servers, or [`UNSERVED`]. Each pass has its own copy, whose state
/// fits the registers.
#[inline(never)]
fn serve<V>(
    users: Range<usize>,
    vacancies: &mut [V],
    problem: &mut Problem,
    mut seat: impl FnMut(&[u32], &mut [V], &mut Tally) -> u32,
) -> Tally {
    let (neighbours, mut tally) = (problem.graph.neighbours(), Tally::default());
    let ends = &problem.graph.offsets()[users.start..=users.end];
    problem.server_of.resize(users.end, UNSERVED);
    for (server, ends) in problem.server_of[users].iter_mut().zip(ends.windows(2)) {
        if let row @ [_, ..] = &neighbours[ends[0] as usize..ends[1] as usize] {
            *server = seat(row, vacancies, &mut tally);
        }
    }
    tally
}

#[inline(always)]
fn take_seat<V: Vacancies>(server: u32, vacancies: &mut [V]) -> bool {
    let left = &mut vacancies[server as usize];
    let is_vacant = (*left).into() > 0;
    if is_vacant {
        *left -= V::from(true);
    }
    is_vacant
}

/// The place of the first server that has a seat, and that server.
#[inline(always)]
fn take_first<V: Vacancies>(row: &[u32], vacancies: &mut [V], tally: &mut Tally) -> (usize, u32) {
    if take_seat(row[0], vacancies) {
        return (0, row[0]);
    }
    for (place, &server) in row.iter().enumerate().skip(1) {
        if take_seat(server, vacancies) {
            tally.work += place;
            return (place, server);
        }
    }
    tally.work += row.len() - 1;
    tally.left_out += 1;
    (row.len(), UNSERVED)
}

#[inline(always)]
fn take_emptiest<V: Vacancies>(row: &[u32], vacancies: &mut [V]) -> Option<u32> {
    let ranked =
        |server: u32| u64::from(vacancies[server as usize].into()) << 32 | u64::from(server);
    let best = ranked(row[0]).max(ranked(row[row.len() / 2])).max(ranked(row[row.len() - 1]));
    vacancies[best as u32 as usize] = V::low_bits(((best >> 32) as u32).checked_sub(1)?);
    Some(best as u32)
}

/// The first vacant one if all full ones come before it. The search starts at `place`, and moves it
/// there. Also returns how many it has read.
#[inline(always)]
fn take_near<V: Vacancies>(row: &[u32], place: &mut usize, vacancies: &mut [V]) -> (u32, usize) {
    let is_vacant = |server: &u32| vacancies[*server as usize].into() > 0;
    let (front, back) = row.split_at(row.len().min(*place));
    let (found, read) =
        if let free @ 1.. = front.iter().rev().take_while(|its| is_vacant(its)).count() {
            (Some(front.len() - free), free + 1)
        } else if let Some(full) = back.iter().position(is_vacant) {
            (Some(front.len() + full), full + 2)
        } else {
            (front.iter().position(is_vacant), row.len())
        };
    let Some(found) = found else { return (UNSERVED, read) };
    vacancies[row[found] as usize] -= V::from(true);
    *place = found;
    (row[found], read)
}

#[inline(always)]
fn take_next<V: Vacancies>(
    row: &[u32],
    place: &mut usize,
    vacancies: &mut [V],
    tally: &mut Tally,
) -> u32 {
    if let Some(&[before, server]) = row.get(place.wrapping_sub(1)..=*place)
        && vacancies[before as usize].into() == 0
        && take_seat(server, vacancies)
    {
        return server;
    }
    let (server, read) = take_near(row, place, vacancies);
    tally.work += read;
    tally.left_out += usize::from(server == UNSERVED);
    server
}

impl Pass {
    fn tally<V: Vacancies>(
        self,
        users: Range<usize>,
        vacancies: &mut [V],
        problem: &mut Problem,
    ) -> Tally {
        let mut last = 0;
        let (step, reads, mut tally) = match self {
            Self::FirstFit => (
                Step::FirstFit,
                1,
                serve(users.clone(), vacancies, problem, move |row, vacancies, tally| {
                    let (place, server) = take_first(row, vacancies, tally);
                    tally.changes += usize::from(std::mem::replace(&mut last, place) != place);
                    server
                }),
            ),
            Self::NextFit => (
                Step::NextFit,
                2,
                serve(users.clone(), vacancies, problem, move |row, vacancies, tally| {
                    take_next(row, &mut last, vacancies, tally)
                }),
            ),
            Self::Emptiest { tries_all } => (
                Step::Emptiest,
                3,
                serve(users.clone(), vacancies, problem, move |row, vacancies, tally| {
                    take_emptiest(row, vacancies).unwrap_or_else(|| {
                        let row = if tries_all && row.len() > 3 { row } else { &row[..1] };
                        take_first(row, vacancies, tally).1
                    })
                }),
            ),
        };
        problem.route.add(step);
        tally.work += reads * users.len();
        tally
    }

    /// Appends to the problem's `server_of`, and returns how many users have a server and get none.
    /// It may become the pass that suits the next block.
    pub fn serve<V: Vacancies>(
        &mut self,
        users: Range<usize>,
        vacancies: &mut [V],
        may_spread: bool,
        problem: &mut Problem,
    ) -> usize {
        let count = users.len();
        let Tally { left_out, work, changes } = self.tally(users, vacancies, problem);
        problem.work += work as u64;
        let is_regular = changes <= 1 + count / USERS_PER_CHANGE;
        let scans_far = work > if is_regular { 2 } else { LONG_SCAN } * count;
        *self = match *self {
            Self::NextFit if left_out > 0 => Self::FirstFit,
            Self::FirstFit if left_out == 0 && scans_far => Self::NextFit,
            Self::FirstFit if may_spread && changes > count / USERS_PER_ERRATIC_CHANGE => {
                Self::Emptiest { tries_all: true }
            }
            same => same,
        };
        left_out
    }
}
