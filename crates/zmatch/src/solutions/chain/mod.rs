//! Draws from a knot by a Markov chain, which finds out how many walks it needs between two of them.
//!
//! Two copies start from solutions that are far apart, and both take some walks. Where they differed
//! before, a copy that has forgotten its state agrees with the other's past as often as with its
//! own. The walks double until that holds. A part that is stuck shows as well as one that is slow,
//! since it keeps the copies apart for good.

mod guide;
mod walk;

use super::knot::Knot;
use super::{Progress, Rules, Watch};
use crate::ensemble::stream::Stream;
use crate::{Cancel, Result, buffer};
use guide::Guide;
use walk::{Course, Lengths, Walker};

/// The walks that make most of the moves must be so many, or a draw could by chance have none of them.
const FEWEST_WALKS: u64 = 8;
/// A test goes on until it has seen so many differences. Its noise is then about 0.5%.
const DIFFERENCES: u64 = 20_000;
/// A memory below this share passes, even if it stands out from the noise.
const FAINT: f64 = 0.002;
/// A smaller knot may take as many moves as one of this size.
const SMALL_KNOT: usize = 1000;

#[derive(Debug)]
pub(super) struct Chain {
    guide: Guide,
    walker: Walker,
    walks: u64,
    pub has_mixed: bool,
    /// The moves for each user between two draws.
    pub moves_each: f64,
}

/// Over the users in which the copies differed: +1 for each copy that agrees with its own past, and
/// −1 for each that agrees with the other's.
#[derive(Debug, Default)]
struct Memory {
    differences: u64,
    sum: i64,
    squares: i64,
}

impl Memory {
    fn add(&mut self, [first, second]: [u32; 2], now: [u32; 2]) {
        let loyalty = |choice| i64::from(choice == first) - i64::from(choice == second);
        let score = loyalty(now[0]) - loyalty(now[1]);
        self.differences += u64::from(first != second);
        self.sum += score;
        self.squares += score * score;
    }

    fn is_gone(&self) -> bool {
        let noise = 2.0 * (self.squares as f64).sqrt();
        self.differences > 0 && self.sum as f64 <= noise.max(2.0 * FAINT * self.differences as f64)
    }
}

impl Chain {
    /// `starts` are two maximum matchings of the whole graph. The chain gives up once a test with
    /// half of the most moves has failed.
    pub fn new(
        knot: &Knot,
        starts: &[Vec<u32>; 2],
        rules: Rules,
        stream: &mut Stream,
        watch: Watch,
    ) -> Result<Self> {
        let mut copies = [walker_at(knot, &starts[0])?, walker_at(knot, &starts[1])?];
        let guide = Guide::new(knot, watch)?;
        let course = Course { knot, guide: &guide, cancel: watch.cancel };
        let users = knot.users.len() as f64;
        let most_moves = rules.most_moves_each * knot.users.len().max(SMALL_KNOT) as f64;
        let (mut walks, mut moves_each) = (FEWEST_WALKS, 0.0);
        loop {
            (watch.report)(Progress::Mixing(moves_each));
            let (has_mixed, moves) = test(&mut copies, course, walks, stream)?;
            // Twice the walks leave about the square of a memory that is too faint to see.
            walks *= 2;
            moves_each = 2.0 * moves / users;
            if moves_each >= rules.fewest_moves_each && (has_mixed || 4.0 * moves > most_moves) {
                let [walker, _] = copies;
                return Ok(Self { guide, walker, walks, has_mixed, moves_each });
            }
        }
    }

    /// Sets each user's place in its row, or the row's length if it goes outside.
    pub fn draw(
        &mut self,
        knot: &Knot,
        choices: &mut [u32],
        stream: &mut Stream,
        cancel: &Cancel,
    ) -> Result<()> {
        let course = Course { knot, guide: &self.guide, cancel };
        self.walker.advance(course, self.walks, stream, &mut Lengths::default())?;
        choices.iter_mut().zip(self.walker.choices()).for_each(|(place, choice)| *place = choice);
        Ok(())
    }
}

fn walker_at(knot: &Knot, server_of: &[u32]) -> Result<Walker> {
    let choices = knot.servers_of.view().rows().zip(&knot.users).map(|((_, row), &user)| {
        let is_own = |&server: &u32| knot.servers[server as usize] == server_of[user as usize];
        row.iter().position(is_own).unwrap_or(row.len()) as u32
    });
    Walker::new(knot, choices)
}

/// Tells whether so many walks make the copies forget, and how many moves they take on average.
fn test(
    copies: &mut [Walker; 2],
    course: Course,
    walks: u64,
    stream: &mut Stream,
) -> Result<(bool, f64)> {
    let users = course.knot.users.len();
    let pairs = |[first, second]: &[Walker; 2], list: &mut Vec<[u32; 2]>| {
        list.clear();
        list.extend(first.choices().zip(second.choices()).map(<[u32; 2]>::from));
    };
    let (mut before, mut after) = (Vec::new(), Vec::new());
    buffer::make_room(&mut before, users)?;
    buffer::make_room(&mut after, users)?;
    pairs(copies, &mut after);
    let (mut memory, mut lengths, mut repeats) = (Memory::default(), Lengths::default(), 0);
    // Copies that hardly ever differ must not hold it up.
    while memory.differences < DIFFERENCES && repeats * users as u64 <= 20 * DIFFERENCES {
        std::mem::swap(&mut before, &mut after);
        for copy in &mut *copies {
            copy.advance(course, walks, stream, &mut lengths)?;
        }
        pairs(copies, &mut after);
        before.iter().zip(&after).for_each(|(&before, &after)| memory.add(before, after));
        repeats += 1;
    }
    let moves = lengths.moves / (2 * repeats) as f64;
    let weighty_walks = moves * lengths.moves / lengths.squares;
    Ok((memory.is_gone() && weighty_walks >= FEWEST_WALKS as f64, moves))
}
