//! Solving one graph, at once or on a thread of its own.

use napi_derive::napi;
use zmatch::memory::Shape;
use zmatch::{Algorithm, Cancel, Graph, Quotas, Solver, certificate};

use crate::arrays::{Out, fill};
use crate::background::Background;
use crate::error::{Result, of_core};
use crate::host;
use crate::problem::{ProblemArrays, quotas_of};
use crate::spec::exact_algorithm;

/// `None` stands for the heuristic.
fn exact_or_heuristic(name: &str) -> Result<Option<Algorithm>> {
    (name != "min-degree").then(|| exact_algorithm(name)).transpose()
}

#[napi(object, object_from_js = false)]
pub struct Solution {
    pub capacity: u32,
    pub work: f64,
    pub solve_seconds: f64,
}

/// A matching that has passed its check.
struct Checked {
    server_of: Vec<u32>,
    bottleneck: Vec<bool>,
    solution: Solution,
}

impl Checked {
    fn find(
        graph: Graph,
        quotas: Quotas,
        exact: Option<Algorithm>,
        cancel: &Cancel,
    ) -> zmatch::Result<Self> {
        let start = host::seconds();
        let mut solver = Solver::default();
        let matching = match exact {
            Some(algorithm) => solver.maximum(graph, quotas, algorithm, cancel),
            None => solver.min_degree(graph, quotas, cancel),
        }?;
        let (solve_seconds, work) = (host::seconds() - start, matching.work as f64);
        let (server_of, bottleneck) = solver.into_matching();
        let capacity = match exact {
            Some(_) => certificate::check_maximum(graph, quotas, &server_of, &bottleneck),
            None => certificate::check_feasible(graph, quotas, &server_of),
        }?;
        Ok(Self { server_of, bottleneck, solution: Solution { capacity, work, solve_seconds } })
    }

    fn move_into(self, assignment: Out<i32>, bottleneck: Out<u8>) -> Result<Solution> {
        fill(assignment, &self.server_of, u32::cast_signed)?;
        fill(bottleneck, &self.bottleneck, u8::from)?;
        Ok(self.solution)
    }
}

/// Each user's server in a checked maximum matching.
pub(crate) fn maximum_matching(
    graph: Graph,
    quotas: Quotas,
    cancel: &Cancel,
) -> zmatch::Result<Vec<u32>> {
    Ok(Checked::find(graph, quotas, Some(Algorithm::Auto), cancel)?.server_of)
}

/// Fills in each user's server or −1, and the proof, which is empty for the heuristic.
#[napi(catch_unwind)]
pub fn solve(
    problem: ProblemArrays,
    algorithm: String,
    #[napi(ts_arg_type = "Int32Array")] assignment: Out<i32>,
    #[napi(ts_arg_type = "Uint8Array")] bottleneck: Out<u8>,
) -> Result<Solution> {
    let ((graph, quotas), exact) = (problem.view()?, exact_or_heuristic(&algorithm)?);
    let checked = Checked::find(graph, quotas, exact, &Cancel::default());
    checked.map_err(of_core)?.move_into(assignment, bottleneck)
}

/// Like [`solve`], in the background.
#[napi(catch_unwind)]
pub fn start_solving(problem: ProblemArrays, algorithm: String) -> Result<Background> {
    let exact = exact_or_heuristic(&algorithm)?;
    problem.in_background(move |graph, quotas, watch| {
        Checked::find(graph, quotas, exact, watch.cancel)
    })
}

#[napi(catch_unwind)]
pub fn finish_solving(
    work: &mut Background,
    #[napi(ts_arg_type = "Int32Array")] assignment: Out<i32>,
    #[napi(ts_arg_type = "Uint8Array")] bottleneck: Out<u8>,
) -> Result<Solution> {
    work.take::<Checked>()?.move_into(assignment, bottleneck)
}

/// The most memory that [`solve`] takes beside the graph, its two results included.
#[napi(catch_unwind)]
pub fn solver_bytes(
    users: f64,
    servers: f64,
    edges: f64,
    quotas: &[u32],
    algorithm: String,
) -> Result<f64> {
    let (shape, exact) = (Shape { users, servers, edges }, exact_or_heuristic(&algorithm)?);
    let solver = shape.solver_bytes(quotas_of(quotas), exact, exact.is_none());
    Ok(solver + shape.certificate_bytes() + 4.0 * users + servers)
}
