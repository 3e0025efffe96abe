//! Matchings that follow their graphs.

use std::cell::RefCell;

use napi::bindgen_prelude::Unknown;
use napi_derive::napi;
use zmatch::memory::Shape;
use zmatch::{Algorithm, Cancel, Matcher, Move, Snapshot, Solver, buffer};

use crate::arrays::{Allocator, Out, copy_out, fill};
use crate::error::{Result, invalid, of_core};
use crate::graph::BuiltGraph;
use crate::host::Handles;
use crate::problem::{ProblemArrays, Words};
use crate::spec::whole;

thread_local! {
    static OPEN: RefCell<Handles<Matcher>> = const { RefCell::new(Handles::new()) };
}

fn with<T>(number: u32, call: impl FnOnce(&mut Matcher) -> zmatch::Result<T>) -> Result<T> {
    OPEN.with_borrow_mut(|open| call(open.get(number)?).map_err(of_core))
}

/// The most memory that opening takes beside the solver's.
#[napi(catch_unwind)]
pub fn matcher_bytes(users: f64, servers: f64, edges: f64) -> f64 {
    Shape { users, servers, edges }.matcher_bytes()
}

/// Starts from the `given` matching, which must be maximum, or from any. Returns its number, which
/// must go to [`close_matcher`] in the end.
#[napi(catch_unwind)]
pub fn open_matcher(
    problem: ProblemArrays,
    #[napi(ts_arg_type = "Uint32Array | undefined")] given: Option<Words>,
) -> Result<u32> {
    let ((graph, quotas), mut solver) = (problem.view()?, Solver::default());
    let found = solver.maximum(graph, quotas, Algorithm::Auto, &Cancel::default());
    // The proof of one maximum matching holds for all.
    let matcher = found
        .and_then(|its| Matcher::new(graph, quotas, given.unwrap_or(its.server_of), its.bottleneck))
        .map_err(of_core)?;
    Ok(OPEN.with_borrow_mut(|open| open.open(matcher)))
}

#[napi(catch_unwind)]
pub fn close_matcher(number: u32) {
    OPEN.with_borrow_mut(|open| open.close(number));
}

/// Returns each move's user and its two servers, with −1 for none. There are no moves, but `null`,
/// if the edge to remove is not there.
#[napi(catch_unwind)]
pub fn change_matcher(
    number: u32,
    #[napi(ts_arg_type = "'setUser' | 'addEdge' | 'removeEdge' | 'setQuota' | 'clearServer'")]
    change: String,
    values: Vec<f64>,
) -> Result<Option<Vec<i32>>> {
    let values: Vec<u32> = values.iter().map(|&its| whole("a node", its)).collect::<Result<_>>()?;
    let (&node, rest) = values.split_first().ok_or_else(|| invalid("no node is given".into()))?;
    with(number, |matcher| {
        match (&*change, rest) {
            ("setUser", servers) => matcher.set_user(node, servers),
            ("addEdge", &[server]) => matcher.add_edge(node, server),
            ("removeEdge", &[server]) if !matcher.has_edge(node, server)? => return Ok(None),
            ("removeEdge", &[server]) => matcher.remove_edge(node, server),
            ("setQuota", &[quota]) => matcher.set_quota(node, quota),
            ("clearServer", []) => matcher.clear_server(node),
            _ => Err(zmatch::Error::Invalid("the change has other values".into())),
        }?;
        let as_numbers = |Move { user, from, to }| [user, from, to].map(u32::cast_signed);
        Ok(Some(matcher.moves().flat_map(as_numbers).collect()))
    })
}

/// Its server, or −1.
#[napi(catch_unwind)]
pub fn matcher_server_of(number: u32, user: f64) -> Result<i32> {
    let user = whole("user", user)?;
    with(number, |matcher| matcher.server_of(user).map(u32::cast_signed))
}

#[napi(catch_unwind)]
pub fn matcher_users_of(number: u32, server: f64) -> Result<Vec<u32>> {
    let server = whole("server", server)?;
    with(number, |matcher| buffer::collected(matcher.users_of(server)?))
}

#[napi(catch_unwind)]
pub fn matcher_capacity(number: u32) -> Result<u32> {
    with(number, |matcher| Ok(matcher.capacity()))
}

#[napi(catch_unwind)]
pub fn matcher_work(number: u32) -> Result<f64> {
    with(number, |matcher| Ok(matcher.work() as f64))
}

#[napi(object, object_from_js = false)]
pub struct MatcherState<'a> {
    pub graph: BuiltGraph<'a>,
    #[napi(ts_type = "Uint32Array")]
    pub quotas: Unknown<'a>,
}

/// These users and servers, numbered in this order. Fills in their checked matching, and its proof.
#[napi(catch_unwind)]
pub fn matcher_state<'a>(
    allocator: Allocator<'a>,
    number: u32,
    users: &[u32],
    servers: &[u32],
    #[napi(ts_arg_type = "Int32Array")] assignment: Out<i32>,
    #[napi(ts_arg_type = "Uint8Array")] proof: Out<u8>,
) -> Result<MatcherState<'a>> {
    let Snapshot { graph, quotas, server_of, bottleneck } =
        with(number, |matcher| matcher.snapshot(users, servers))?;
    fill(assignment, &server_of, u32::cast_signed)?;
    fill(proof, &bottleneck, u8::from)?;
    let quotas = copy_out(&allocator.words, &quotas)?;
    Ok(MatcherState { graph: BuiltGraph::new(graph, &allocator)?, quotas })
}
