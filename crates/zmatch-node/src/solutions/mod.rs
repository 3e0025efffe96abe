//! Counting the maximum matchings of one graph, at once or in the background.

pub mod lottery;

use napi_derive::napi;
use zmatch::memory::Shape;
use zmatch::solutions::{Counter, Effort, Space, Watch};
use zmatch::{Cancel, Graph, Quotas, buffer};

use crate::arrays::{Out, fill};
use crate::background::Background;
use crate::error::{Result, of_core};
use crate::matching::maximum_matching;
use crate::problem::ProblemArrays;

#[napi(object, object_from_js = false)]
pub struct Counted {
    pub capacity: u32,
    pub log_count: f64,
    pub count: Option<f64>,
    pub exact: bool,
    pub converged: bool,
    pub rounds: u32,
    pub log_clusters: f64,
    pub clusters: Option<f64>,
    pub clusters_exact: bool,
    pub overlap: f64,
}

/// With each user's chance.
struct Outcome(Counted, Vec<f64>);

impl Outcome {
    fn find(graph: Graph, quotas: Quotas, watch: Watch) -> zmatch::Result<Self> {
        let (server_of, mut counter) =
            (maximum_matching(graph, quotas, watch.cancel)?, Counter::default());
        let Space { capacity, count, clusters, overlap, chances, converged, rounds } =
            counter.count(graph, quotas, &server_of, Effort::Single, watch)?;
        let counted = Counted {
            capacity,
            log_count: count.log,
            count: count.whole.map(|whole| whole as f64),
            exact: count.exact,
            converged,
            rounds,
            log_clusters: clusters.log,
            clusters: clusters.whole.map(|whole| whole as f64),
            clusters_exact: clusters.exact,
            overlap,
        };
        Ok(Self(counted, buffer::copied(chances)?))
    }

    fn move_into(self, chances: Out<f64>) -> Result<Counted> {
        fill(chances, &self.1, |chance| chance).map(|()| self.0)
    }
}

/// Solves the graph, and fills in each user's chance of being served.
#[napi(catch_unwind)]
pub fn count_solutions(
    problem: ProblemArrays,
    #[napi(ts_arg_type = "Float64Array")] chances: Out<f64>,
) -> Result<Counted> {
    let ((graph, quotas), cancel) = (problem.view()?, Cancel::default());
    Outcome::find(graph, quotas, Watch::silent(&cancel)).map_err(of_core)?.move_into(chances)
}

#[napi(catch_unwind)]
pub fn start_counting(problem: ProblemArrays) -> Result<Background> {
    problem.in_background(Outcome::find)
}

#[napi(catch_unwind)]
pub fn finish_counting(
    work: &mut Background,
    #[napi(ts_arg_type = "Float64Array")] chances: Out<f64>,
) -> Result<Counted> {
    work.take::<Outcome>()?.move_into(chances)
}

/// The most memory that [`count_solutions`] takes beside the solver's, its result included.
#[napi(catch_unwind)]
pub fn counter_bytes(users: f64, servers: f64, edges: f64) -> f64 {
    Shape { users, servers, edges }.counter_bytes(Effort::Single) + 16.0 * users
}
