//! The binding, for Node.js and as WebAssembly. It converts, validates and dispatches, and holds no algorithm.
//!
//! Numbers arrive as `f64`, because napi's integer arguments wrap silently. A synchronous call
//! returns only plain objects, and arrays that JavaScript allocates. Node runs native finalisers
//! only between turns of the event loop, so a loop over graphs would never free an instance of a
//! class, or an array of ours.

pub mod arrays;
pub mod assign;
pub mod background;
mod error;
pub mod files;
pub mod graph;
mod host;
#[cfg(not(target_family = "wasm"))]
pub mod job;
#[cfg(not(target_family = "wasm"))]
pub mod lock;
pub mod matcher;
pub mod matching;
pub mod message_passing;
pub mod problem;
pub mod read_options;
#[cfg(not(target_family = "wasm"))]
pub mod sample;
pub mod solutions;
pub mod spec;
pub mod structure;
pub mod words;

/// Lets the package tell its own binary from that of another release.
#[napi_derive::napi]
pub fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}
