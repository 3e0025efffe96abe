//! Every small graph, with every small list of quotas.

use itertools::{Itertools, iproduct, repeat_n};
use zmatch::{Graph, GraphBuf, Quotas};

use super::graph_of_rows;

/// Every way to give each user one of these rows.
pub fn graphs_of(
    users: usize,
    servers: u32,
    rows: Vec<Vec<u32>>,
) -> impl Iterator<Item = GraphBuf> {
    repeat_n(rows, users).multi_cartesian_product().map(move |rows| graph_of_rows(servers, &rows))
}

/// Every graph up to 4 × 4, 5 × 3 and 3 × 5.
pub fn small_graphs() -> impl Iterator<Item = GraphBuf> {
    iproduct!(0..=5, 0..=5)
        .filter(|&(users, servers)| users * servers as usize <= 16)
        .flat_map(|(users, servers)| graphs_of(users, servers, (0..servers).powerset().collect()))
}

/// Each list of quotas from 0 to 2, up to the order of the servers: the graphs come in every order.
pub fn uneven_quotas(servers: usize) -> impl Iterator<Item = Vec<u32>> {
    (0..=2).combinations_with_replacement(servers)
}

/// Calls `check` with each graph and each list of quotas, and with the uniform form of 1 to 3.
pub fn for_each_problem(mut check: impl FnMut(Graph, Quotas, &[u32])) {
    for graph in small_graphs() {
        let graph = graph.view();
        for z in 1..=3 {
            check(graph, Quotas::Uniform(z), &vec![z; graph.servers()]);
        }
        for quotas in uneven_quotas(graph.servers()).filter(|quotas| !quotas.iter().all_equal()) {
            check(graph, Quotas::PerServer(&quotas), &quotas);
        }
    }
}
