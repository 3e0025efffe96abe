//! One binary for all tests, since each would compile and link the same generic code again.
//! Only `memory.rs` stays apart: it counts what its whole process allocates.

#[path = "../support/mod.rs"]
mod support;

mod aims;
mod assign;
mod batch;
mod certificate;
mod changing;
mod costs;
mod counting;
mod decomposition;
mod edge_lists;
mod ensembles;
mod exact_solvers;
mod lottery;
mod matrix;
mod message_passing;
mod min_degree;
mod routes;
mod small_graphs;
mod structure;
mod threshold;
