//! Bounds on the capacity from message passing.

use napi_derive::napi;
use zmatch::memory::Shape;
use zmatch::{Bounds, Cancel, MessagePassing};

use crate::error::{Result, of_core};
use crate::problem::ProblemArrays;

#[napi(object, object_from_js = false)]
pub struct PassedMessages {
    pub from_full: f64,
    pub from_free: f64,
    pub rounds: u32,
}

#[napi(catch_unwind)]
pub fn pass_messages(problem: ProblemArrays) -> Result<PassedMessages> {
    let (graph, quotas) = problem.view()?;
    let bounds = MessagePassing::default().bounds(graph, quotas, &Cancel::default());
    let Bounds { from_full, from_free, rounds } = bounds.map_err(of_core)?;
    Ok(PassedMessages { from_full: from_full as f64, from_free: from_free as f64, rounds })
}

/// The most memory that [`pass_messages`] takes.
#[napi(catch_unwind)]
pub fn message_passing_bytes(users: f64, servers: f64, edges: f64) -> f64 {
    Shape { users, servers, edges }.message_passing_bytes()
}
