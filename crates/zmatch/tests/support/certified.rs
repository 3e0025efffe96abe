//! Every exact solver against its certificate. The fuzzer uses this file too.

use zmatch::{Algorithm, Cancel, Count, Graph, Quotas, Solver, certificate};

pub const EXACT: [Algorithm; 3] =
    [Algorithm::PushRelabel, Algorithm::HopcroftKarp, Algorithm::Auto];

/// The capacity on which all solvers and their certificates agree, and the largest work.
pub fn certified(graph: Graph, quotas: Quotas) -> (u32, u64) {
    certified_by(&mut Solver::default(), graph, quotas)
}

/// The same, in buffers that may have been used before.
pub fn certified_by(solver: &mut Solver, graph: Graph, quotas: Quotas) -> (u32, u64) {
    let counts = EXACT.map(|algorithm| certified_with(solver, algorithm, graph, quotas));
    assert!(counts.iter().all(|count| count.capacity == counts[0].capacity));
    (counts[0].capacity, counts.iter().map(|count| count.work).max().unwrap())
}

/// What one algorithm counts, which its matching and its certificate must bear out.
pub fn certified_with(
    solver: &mut Solver,
    algorithm: Algorithm,
    graph: Graph,
    quotas: Quotas,
) -> Count {
    let cancel = Cancel::default();
    let count = solver.count(graph, quotas, algorithm, &cancel).unwrap();
    let matching = solver.maximum(graph, quotas, algorithm, &cancel).unwrap();
    let proved = certificate::check_maximum(graph, quotas, matching.server_of, matching.bottleneck);
    let found = (proved, matching.capacity, matching.work);
    let expected = (Ok(count.capacity), count.capacity, count.work);
    assert_eq!(found, expected, "{algorithm:?}, {quotas:?}, {}", describe(graph));
    count
}

pub fn describe(graph: Graph) -> String {
    let rows: Vec<_> = graph.rows().take(40).map(|(_, row)| &row[..row.len().min(10)]).collect();
    format!("{} users, {} servers, rows {rows:?}", graph.users(), graph.servers())
}
