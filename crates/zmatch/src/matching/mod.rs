//! The exact solvers and the heuristic. All take the quotas as they are, without cloning
//! servers, and none recurses.

mod forced;
mod greedy;
mod hopcroft_karp;
mod min_degree;
mod paths;
mod push_relabel;
mod route;
mod seats;

use crate::graph::frontier::Search;
use crate::{Cancel, Graph, Quotas, Result, buffer};
pub(crate) use min_degree::COUNTED_SEATS;
pub(crate) use push_relabel::FEW_SEATS;
use push_relabel::Start;
pub use route::{Route, Stage, Step};

/// The server of a user that has none.
pub const UNSERVED: u32 = u32::MAX;

/// Random graphs take push-relabel under ten passes over the graph. Some others take it S.
const MOST_PASSES: u64 = 50;

/// The unit of budgets: the scans that take about as long as a global relabelling.
fn period(graph: Graph) -> u64 {
    (graph.edges() + graph.users() + graph.servers()) as u64 / 2 + 1
}

/// An exact algorithm.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Algorithm {
    /// Push-relabel, with a greedy start where that pays, and other ways where the pushes stall.
    /// Where all of it turns out slow, Hopcroft–Karp takes over, with its better worst case.
    Auto,
    PushRelabel,
    HopcroftKarp,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Matching<'a> {
    /// Each user's server, or [`UNSERVED`].
    pub server_of: &'a [u32],
    /// Marks the set of servers that [proves](crate::certificate) it maximum. Empty for the
    /// heuristic.
    pub bottleneck: &'a [bool],
    /// The number of users served.
    pub capacity: u32,
    /// Edges scanned: every entry read from a row, a transposed row or a server's seats, the
    /// set-up included.
    pub work: u64,
}

/// A maximum matching's size, without the matching.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Count {
    pub capacity: u32,
    pub work: u64,
}

/// How much the caller needs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Answer {
    Count,
    Matching,
}

/// What a shortcut leaves in the problem's `server_of`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Nothing,
    Matching,
    Maximum,
}

/// What each algorithm is given, and where it leaves its answer. It returns the capacity.
struct Problem<'a> {
    graph: Graph<'a>,
    quotas: Quotas<'a>,
    cancel: &'a Cancel,
    answer: Answer,
    server_of: &'a mut Vec<u32>,
    bottleneck: &'a mut Vec<bool>,
    /// Storage for the transposed graph and its frontiers, for an algorithm that needs them.
    search: &'a mut Search,
    work: u64,
    /// Past this work, push-relabel gives up.
    work_limit: u64,
    /// `None` for any algorithm but `auto`.
    first_stage: Option<Stage>,
    route: &'a mut Route,
}

impl Problem<'_> {
    fn transpose(&mut self) -> Result<()> {
        self.work += 2 * self.graph.edges() as u64;
        self.search.transposed.transpose_from(self.graph, self.cancel)
    }

    fn tries(&self, stage: Stage) -> bool {
        self.first_stage.is_some_and(|first| first <= stage)
    }

    /// Whether the work limit is passed. A cancelled solve ends here.
    fn must_stop(&self) -> Result<bool> {
        self.cancel.check().map(|()| self.work > self.work_limit)
    }

    fn unserve_all(&mut self) -> Result<()> {
        buffer::refill(self.server_of, self.graph.users(), UNSERVED)
    }

    /// `inside` says it for each server in turn.
    fn mark_bottleneck(&mut self, inside: impl Iterator<Item = bool>) -> Result<()> {
        buffer::make_room(self.bottleneck, self.graph.servers())?;
        self.bottleneck.extend(inside);
        Ok(())
    }

    /// Each server's quota.
    fn seats(&self) -> Result<Vec<u32>> {
        buffer::collected((0..self.graph.servers()).map(|server| self.quotas.of(server)))
    }

    fn served(&self) -> u32 {
        self.server_of.iter().map(|&server| u32::from(server != UNSERVED)).sum()
    }
}

/// Solves one graph after another in the same buffers.
#[derive(Debug, Default)]
pub struct Solver {
    server_of: Vec<u32>,
    bottleneck: Vec<bool>,
    search: Search,
    first_stage: Stage,
    route: Route,
    push_relabel: push_relabel::PushRelabel,
    hopcroft_karp: hopcroft_karp::HopcroftKarp,
    min_degree: min_degree::MinDegree,
}

impl Solver {
    /// A solver whose `auto` leaves out the stages before this one. Only its time differs.
    pub fn starting_at(first_stage: Stage) -> Self {
        Self { first_stage, ..Self::default() }
    }

    /// A maximum z-matching.
    pub fn maximum(
        &mut self,
        graph: Graph,
        quotas: Quotas,
        algorithm: Algorithm,
        cancel: &Cancel,
    ) -> Result<Matching<'_>> {
        let count = self.run(graph, quotas, Some(algorithm), Answer::Matching, cancel)?;
        Ok(self.matching(count))
    }

    /// The size of a maximum z-matching. It is quicker than [`Self::maximum`].
    pub fn count(
        &mut self,
        graph: Graph,
        quotas: Quotas,
        algorithm: Algorithm,
        cancel: &Cancel,
    ) -> Result<Count> {
        self.run(graph, quotas, Some(algorithm), Answer::Count, cancel)
    }

    /// The matching of the minimum-degree heuristic, in O(N + S + E).
    pub fn min_degree(
        &mut self,
        graph: Graph,
        quotas: Quotas,
        cancel: &Cancel,
    ) -> Result<Matching<'_>> {
        let count = self.run(graph, quotas, None, Answer::Matching, cancel)?;
        Ok(self.matching(count))
    }

    /// The steps of the last solve.
    pub fn route(&self) -> Route {
        self.route
    }

    /// The `server_of` and `bottleneck` of the last matching.
    pub fn into_matching(self) -> (Vec<u32>, Vec<bool>) {
        (self.server_of, self.bottleneck)
    }

    fn matching(&self, Count { capacity, work }: Count) -> Matching<'_> {
        Matching { server_of: &self.server_of, bottleneck: &self.bottleneck, capacity, work }
    }

    /// Without an exact algorithm, it runs the heuristic.
    fn run(
        &mut self,
        graph: Graph,
        quotas: Quotas,
        exact: Option<Algorithm>,
        answer: Answer,
        cancel: &Cancel,
    ) -> Result<Count> {
        quotas.validate(graph.servers())?;
        let Self { server_of, bottleneck, search, route, .. } = self;
        bottleneck.clear();
        *route = Route::default();
        let is_auto = exact == Some(Algorithm::Auto);
        let size = (graph.users() + graph.servers() + graph.edges()) as u64;
        let work_limit = if is_auto { MOST_PASSES * size } else { u64::MAX };
        let mut problem = Problem {
            graph,
            quotas,
            cancel,
            answer,
            server_of,
            bottleneck,
            search,
            work: 0,
            work_limit,
            first_stage: is_auto.then_some(self.first_stage),
            route,
        };
        let found = match exact {
            Some(_) if problem.tries(Stage::LongRows) => match greedy::run(&mut problem)? {
                Outcome::Maximum => Some(problem.served()),
                Outcome::Matching => self.push_relabel.solve(&mut problem, Start::FromMatching)?,
                Outcome::Nothing => self.push_relabel.solve(&mut problem, Start::Empty)?,
            },
            Some(Algorithm::HopcroftKarp) => Some(self.hopcroft_karp.solve(&mut problem)?),
            Some(_) => self.push_relabel.solve(&mut problem, Start::Empty)?,
            None => Some(self.min_degree.solve(&mut problem)?),
        };
        let capacity = match found {
            Some(capacity) => capacity,
            None => {
                // The buffers of the two never add up.
                self.push_relabel = Default::default();
                hopcroft_karp::HopcroftKarp::default().solve(&mut problem)?
            }
        };
        Ok(Count { capacity, work: problem.work })
    }
}
