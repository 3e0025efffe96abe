//! A shortcut for graphs whose users and seats differ much in number. There a greedy pass leaves
//! little to do, and push-relabel's care over labels is wasted. The limits below are measured
//! break-even points on random graphs; they change the time, never the capacity.

mod scans;

use std::hint::select_unpredictable;

use prefetch_index::prefetch_index;

use super::{Outcome, Problem, Step, UNSERVED};
use crate::graph::LOOK_AHEAD;
use crate::{Result, buffer};
use scans::Scans;

/// How much more numerous one side must be.
pub const IMBALANCE: f64 = 1.25;
/// With spare seats: the mean user degree from which reading only two edges pays.
const LEAST_DEGREE: f64 = 2.5;
/// With spare users: by how many standard deviations a server's degree must exceed its quota,
/// so that few seats stay vacant.
const LEAST_SURPLUS: f64 = 2.7;
/// From this mean quota, the greedy pass fills the servers so evenly that it always pays.
const LARGE_QUOTA: f64 = 16.0;

#[derive(Debug, Default)]
pub(super) struct Unbalanced {
    scans: Scans,
}

impl Unbalanced {
    pub fn run(&mut self, vacancies: &mut Vec<u32>, problem: &mut Problem) -> Result<Outcome> {
        let graph = problem.graph;
        let [users, servers, edges] =
            [graph.users(), graph.servers(), graph.edges()].map(|count| count as f64);
        let seats = problem.quotas.total(graph.servers()) as f64;
        let spare_seats = seats >= IMBALANCE * users && edges >= LEAST_DEGREE * users;
        let spare_users =
            users >= IMBALANCE * seats && edges - seats >= LEAST_SURPLUS * (edges * servers).sqrt();
        if edges == 0.0 || !(spare_seats || spare_users || seats >= LARGE_QUOTA * servers) {
            return Ok(Outcome::Nothing);
        }
        let left_out = Self::assign_greedily(vacancies, problem)?;
        problem.route.add(if left_out == 0 { Step::GreedyServedAll } else { Step::GreedyLeftSome });
        if left_out > 0 && spare_users && self.scans.run(vacancies, problem)? {
            problem.route.add(Step::ScansGotThrough);
            return Ok(Outcome::Maximum);
        }
        problem.outcome_of_greedy(left_out)
    }

    /// Each user takes the emptier of its first and last server, which needs no branch. Returns
    /// the number of users that have a server and got none.
    fn assign_greedily(vacancies: &mut Vec<u32>, problem: &mut Problem) -> Result<usize> {
        let graph = problem.graph;
        problem.count_seats(vacancies)?;
        let (vacancies, neighbours) = (&mut vacancies[..], graph.neighbours());
        // An empty row gets some other row's servers, and takes neither.
        let choices = |ends: &[u32]| {
            [ends[0], ends[1].wrapping_sub(1)]
                .map(|edge| neighbours[(edge as usize).min(neighbours.len() - 1)] as usize)
        };
        let (mut ahead, mut left_out) = (graph.offsets().windows(2).skip(2 * LOOK_AHEAD), 0);
        buffer::make_room(problem.server_of, graph.users())?;
        problem.server_of.extend(graph.offsets().windows(2).map(|ends| {
            if let Some([a, b]) = ahead.next().map(choices) {
                prefetch_index(&*vacancies, a);
                prefetch_index(&*vacancies, b);
            }
            let [a, b] = choices(ends);
            let (at_a, at_b) = (vacancies[a], vacancies[b]);
            let (has_server, has_room, takes_a) =
                (ends[0] < ends[1], at_a | at_b > 0, at_a >= at_b);
            let served = has_server & has_room;
            left_out += usize::from(has_server & !has_room);
            // If a and b are the same, the second store counts.
            vacancies[b] = at_b - u32::from(served & !takes_a);
            vacancies[a] = at_a - u32::from(served & takes_a);
            select_unpredictable(served, select_unpredictable(takes_a, a, b) as u32, UNSERVED)
        }));
        problem.work += 2 * graph.users() as u64;
        problem.cancel.check()?;
        Ok(left_out)
    }
}
