//! Each user takes its first server with a free seat. Where the nodes are numbered along the graph,
//! as in a matrix with a full diagonal, or where rows are long, that is all or most of the answer.

use super::{Outcome, Problem, Step, UNSERVED};
use crate::{Graph, Result, buffer};

/// The pass gives up once more than one in this many users has found no seat.
const USERS_PER_FAILURE: usize = 2048;
/// It never gives up in the last part of the users, out of this many.
const PARTS: usize = 8;
/// From this mean degree, the pass reads so few of the edges that it is always worth a try.
const LONG_ROW: usize = 64;
/// The users between two polls of the flag that cancels.
const BLOCK: usize = 1024;

pub(super) fn run(vacancies: &mut Vec<u32>, problem: &mut Problem) -> Result<Outcome> {
    let (graph, users) = (problem.graph, problem.graph.users());
    if graph.edges() < LONG_ROW * users && !looks_ordered(graph) {
        return Ok(Outcome::Nothing);
    }
    problem.count_seats(vacancies)?;
    buffer::make_room(problem.server_of, users)?;
    let (vacancies, mut place, mut left_out) = (&mut vacancies[..], 0, 0);
    for first in (0..users).step_by(BLOCK) {
        problem.cancel.check()?;
        let (done, mut work) = (users.min(first + BLOCK), 0);
        problem.server_of.extend(graph.offsets()[first..=done].windows(2).map(|ends| {
            let row = &graph.neighbours()[ends[0] as usize..ends[1] as usize];
            // In an ordered graph, the first free server is mostly where it was in the last row.
            let is_free =
                |place| row.get(place).is_some_and(|&its: &u32| vacancies[its as usize] > 0);
            if !is_free(place) || is_free(place.wrapping_sub(1)) {
                let (found, read) = first_free(row, place, vacancies);
                work += read;
                left_out += usize::from(found.is_none() && !row.is_empty());
                let Some(found) = found else { return UNSERVED };
                place = found;
            }
            vacancies[row[place] as usize] -= 1;
            row[place]
        }));
        problem.work += (work + 2 * (done - first)) as u64;
        let is_lost = left_out > done / USERS_PER_FAILURE && done < users - users / PARTS;
        if is_lost || left_out > 1 + users / PARTS {
            problem.route.add(Step::FirstFitGaveUp);
            return Ok(Outcome::Nothing);
        }
    }
    problem.route.add(if left_out == 0 { Step::FirstFitServedAll } else { Step::FirstFitLeftSome });
    problem.outcome_of_greedy(left_out)
}

/// Whether consecutive users mostly have servers with about the same number, in a few samples.
fn looks_ordered(graph: Graph) -> bool {
    const SAMPLES: usize = 8;
    let start_of = |user: usize| graph.row(user as u32).iter().take(LONG_ROW);
    let is_like_next = |&user: &usize| {
        start_of(user).any(|one| start_of(user + 1).any(|other| one.abs_diff(*other) <= 1))
    };
    let pairs = graph.users().saturating_sub(1);
    let samples = (0..pairs).step_by(pairs / SAMPLES + 1);
    samples.len() <= 2 * samples.clone().filter(is_like_next).count()
}

/// The place of a free server, and the number of entries read. It is the first free one if the full
/// ones all come before it. The search starts at `guess`.
fn first_free(row: &[u32], guess: usize, vacancies: &[u32]) -> (Option<usize>, usize) {
    let is_free = |server: &u32| vacancies[*server as usize] > 0;
    let (front, back) = row.split_at(guess.min(row.len()));
    if let free @ 1.. = front.iter().rev().take_while(|server| is_free(server)).count() {
        (Some(front.len() - free), free)
    } else if let Some(full) = back.iter().position(is_free) {
        (Some(front.len() + full), full)
    } else {
        (front.iter().position(is_free), row.len())
    }
}
