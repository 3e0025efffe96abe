//! What all maximum matchings of one graph share.

use napi_derive::napi;
use zmatch::decomposition::{Served, Spare, decompose};
use zmatch::memory::Shape;
use zmatch::{Cancel, StructureFinder};

use crate::arrays::{Out, fill};
use crate::error::{Result, of_core};
use crate::matching::maximum_matching;
use crate::problem::ProblemArrays;

/// For each user 1 if it is spare; then for each server 0, 1 or 2 if it is always, sometimes or
/// never full.
pub(crate) fn fill_spare(array: Out<u8>, spare: &Spare) -> Result<()> {
    let (users, servers) = array.split_at_mut(spare.users.len().min(array.len()));
    fill(users, &spare.users, u8::from)?;
    fill(servers, &spare.full, |full: Served| full as u8)
}

/// Solves the graph, and fills in for each user 0, 1 or 2 if it is always, sometimes or never
/// served; for each user and then each server its overloaded group, or −1; and the spare part.
#[napi(catch_unwind)]
pub fn explain(
    problem: ProblemArrays,
    #[napi(ts_arg_type = "Uint8Array")] served: Out<u8>,
    #[napi(ts_arg_type = "Int32Array")] groups: Out<i32>,
    #[napi(ts_arg_type = "Uint8Array")] spare: Out<u8>,
) -> Result<()> {
    let (graph, quotas) = problem.view()?;
    let found = maximum_matching(graph, quotas, &Cancel::default())
        .and_then(|server_of| decompose(graph, quotas, &server_of))
        .map_err(of_core)?;
    fill(served, &found.served, |served: Served| served as u8)?;
    let (user_groups, server_groups) = groups.split_at_mut(graph.users().min(groups.len()));
    fill(user_groups, &found.user_groups, u32::cast_signed)?;
    fill(server_groups, &found.server_groups, u32::cast_signed)?;
    fill_spare(spare, &found.spare)
}

/// The memory that [`explain`] may take beyond the solver's, its three results included.
#[napi(catch_unwind)]
pub fn explain_bytes(users: f64, servers: f64) -> f64 {
    // The solver is gone by then, and its transposed graph leaves room for the edges.
    Shape { users, servers, edges: 0.0 }.decomposition_bytes() + 6.0 * (users + servers)
}

/// Solves the graph, and marks the users of its core and of its backbone.
#[napi(catch_unwind)]
pub fn structure(
    problem: ProblemArrays,
    #[napi(ts_arg_type = "Uint8Array")] core: Out<u8>,
    #[napi(ts_arg_type = "Uint8Array")] frozen: Out<u8>,
) -> Result<()> {
    let (graph, quotas) = problem.view()?;
    let server_of = maximum_matching(graph, quotas, &Cancel::default()).map_err(of_core)?;
    let mut finder = StructureFinder::default();
    let found = finder.find(graph, quotas, &server_of, &Cancel::default()).map_err(of_core)?;
    fill(core, found.core, u8::from)?;
    fill(frozen, found.frozen, u8::from)
}

/// The most memory that [`structure`] takes beside the solver's, its two results included.
#[napi(catch_unwind)]
pub fn structure_bytes(users: f64, servers: f64, edges: f64) -> f64 {
    Shape { users, servers, edges }.structure_bytes() + 2.0 * users
}
