//! One quick pass that serves most users, and searches for the rest. Where seats are spare, or the
//! nodes are numbered along the graph, that is the whole answer, and labels would be wasted. The
//! limits below are measured break-even points; they change the time, never the capacity.

mod lists;
mod passes;
mod scans;

use std::ops::SubAssign;

use super::paths::Paths;
use super::{Outcome, Problem, Stage, Step};
use crate::{Graph, Quotas, Result, buffer};
use lists::Lists;
use passes::Pass;
use scans::Scans;

/// How much more numerous one side must be.
const IMBALANCE: f64 = 1.25;
/// With this many seats a user, nearly all who are left out are shut in, or next to a vacant seat.
const PLENTY: f64 = 2.0;
/// With spare seats: the mean user degree from which reading only a few edges pays.
const LEAST_DEGREE: f64 = 2.5;
/// With spare users: by how many standard deviations a server's degree must exceed its quota,
/// so that few seats stay vacant.
const LEAST_SURPLUS: f64 = 2.7;
/// From this mean quota, the pass fills the servers so evenly that it always pays.
const LARGE_QUOTA: f64 = 16.0;
/// From this mean degree, the pass reads so few of the edges that it is always worth a try.
const LONG_ROW: usize = 64;
/// Below this one, a failed first fit costs little.
const SHORT_ROW: usize = 16;
/// Beyond one user in this many, pushes serve those who are left out sooner than searches; without and
/// with plenty of seats.
const USERS_PER_SEARCH: usize = 16;
const USERS_PER_SHORT_SEARCH: usize = 4;
/// The users between two polls of the flag that cancels. The first block is at most this part of all.
const BLOCK: usize = 512;
const BLOCKS: usize = 3;

/// A server's vacant seats. A byte keeps four times as many servers in the cache.
trait Vacancies: Copy + Into<u32> + From<bool> + SubAssign {
    fn low_bits(count: u32) -> Self;
}

impl Vacancies for u8 {
    fn low_bits(count: u32) -> Self {
        count as u8
    }
}

impl Vacancies for u32 {
    fn low_bits(count: u32) -> Self {
        count
    }
}

/// Whether most of a few users have a server with their own number, or servers like the next user's.
fn looks_ordered(graph: Graph) -> bool {
    const SAMPLES: usize = 16;
    /// Two servers are near if at most this part of all lies between them.
    const NEAR: usize = 32;
    let middle_of = |user: usize| {
        let row = graph.row(user as u32);
        row.get(row.len() / 2)
    };
    let is_like_next = |&user: &usize| match middle_of(user).zip(middle_of(user + 1)) {
        Some((one, other)) => one.abs_diff(*other) as usize <= 1 + graph.servers() / NEAR,
        None => false,
    };
    let is_on_diagonal = |&user: &usize| {
        graph.row(user as u32).iter().take(LONG_ROW).any(|&its| its as usize == user)
    };
    let shares_with_next = |&user: &usize| {
        let start_of = |user: usize| graph.row(user as u32).iter().take(SHORT_ROW);
        start_of(user).any(|one| start_of(user + 1).any(|other| one == other))
    };
    let pairs = graph.users().saturating_sub(1);
    let samples = (0..pairs).step_by(pairs / SAMPLES + 1);
    samples.len()
        <= 2 * samples
            .clone()
            .filter(|user| is_like_next(user) || is_on_diagonal(user) || shares_with_next(user))
            .count()
}

/// What the counts of a graph promise.
#[derive(Debug, Clone, Copy)]
struct Plan {
    pass: Pass,
    /// Whether the pass pays however many users it leaves out.
    is_sure: bool,
    /// Whether the emptiest server would do too, if the first one is hard to predict.
    may_spread: bool,
    spare_users: bool,
    /// For more users than this, pushes are quicker than searches.
    most_searches: usize,
}

impl Plan {
    fn new(problem: &Problem) -> Option<Self> {
        if !problem.tries(Stage::Greedy) {
            let (is_sure, most_searches, may_spread, spare_users) =
                (true, usize::MAX, false, false);
            return Some(Self {
                pass: Pass::NextFit,
                is_sure,
                may_spread,
                spare_users,
                most_searches,
            });
        }
        let graph = problem.graph;
        let [users, servers, edges] =
            [graph.users(), graph.servers(), graph.edges()].map(|count| count as f64);
        let seats = problem.quotas.total(graph.servers()) as f64;
        let spare_seats = seats >= IMBALANCE * users && edges >= LEAST_DEGREE * users;
        let spare_users =
            users >= IMBALANCE * seats && edges - seats >= LEAST_SURPLUS * (edges * servers).sqrt();
        let has_long_rows = graph.edges() >= LONG_ROW * graph.users();
        let is_sure = spare_seats || spare_users || seats >= LARGE_QUOTA * servers || has_long_rows;
        // A user who finds no seat reads its whole row, and spare users are many.
        let may_read_all = !spare_users || graph.edges() < SHORT_ROW * graph.users();
        let pass = if may_read_all && (has_long_rows || looks_ordered(graph)) {
            Pass::FirstFit
        } else {
            is_sure.then_some(Pass::Emptiest { tries_all: !spare_users })?
        };
        let may_spread = spare_seats && !has_long_rows;
        let users_per_search = match seats >= PLENTY * users {
            _ if has_long_rows => 1,
            true => USERS_PER_SHORT_SEARCH,
            false => USERS_PER_SEARCH,
        };
        let most_searches = 1 + graph.users() / users_per_search;
        Some(Self { pass, is_sure, may_spread, spare_users, most_searches })
    }

    fn follow<V: Vacancies>(
        mut self,
        vacancies: &mut [V],
        problem: &mut Problem,
    ) -> Result<Outcome> {
        let (users, mut left_out) = (problem.graph.users(), 0);
        buffer::make_room(problem.server_of, users)?;
        // The first block is short, so that a pass that suits the graph better comes soon.
        let mut block = 0..users.div_ceil(BLOCKS).min(BLOCK);
        while !block.is_empty() {
            problem.cancel.check()?;
            left_out += self.pass.serve(block.clone(), vacancies, self.may_spread, problem);
            if !self.is_sure && left_out > self.most_searches {
                problem.route.add(Step::GreedyGaveUp);
                return Ok(Outcome::Nothing);
            }
            block = block.end..users.min(block.end + BLOCK);
        }
        buffer::refill(problem.bottleneck, vacancies.len(), false)?;
        let is_maximum = if left_out == 0 {
            true
        } else if self.spare_users {
            Scans::default().run(vacancies, problem)?
        } else {
            left_out <= self.most_searches && search(left_out, vacancies, problem)?
        };
        problem.route.add(if is_maximum { Step::GreedyGotThrough } else { Step::GreedyLeftSome });
        Ok(if is_maximum { Outcome::Maximum } else { Outcome::Matching })
    }
}

/// Tells whether searches from the `count` users who are left out have settled them all.
fn search<V: Vacancies>(count: usize, vacancies: &mut [V], problem: &mut Problem) -> Result<bool> {
    let mut server_of = std::mem::take(problem.server_of);
    let mut lists = Lists::new(vacancies, &mut server_of)?;
    let mut left_out = lists.left_out(problem.graph, count)?;
    let is_done = Paths::default().search(&mut lists, &mut left_out, problem)?;
    *problem.server_of = server_of;
    Ok(is_done)
}

pub(super) fn run(problem: &mut Problem) -> Result<Outcome> {
    let Some(plan) = Plan::new(problem) else { return Ok(Outcome::Nothing) };
    match problem.quotas {
        Quotas::Uniform(z @ ..=255) => {
            plan.follow(&mut buffer::filled(problem.graph.servers(), z as u8)?, problem)
        }
        _ => plan.follow(&mut problem.seats()?, problem),
    }
}
