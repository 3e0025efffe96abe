//! Bipartite z-matching: each user gets at most one server, and each server takes at most its
//! quota of users.
//!
//! Notation throughout: N users, S servers, E edges, mean user degree k, quota z, and the
//! capacity C, which is the size of a maximum z-matching.
//!
//! ```
//! use zmatch::{Algorithm, Cancel, GraphBuf, Quotas, Solver, certificate};
//!
//! let graph = GraphBuf::from_edges(3, 2, &[0, 1, 1, 2], &[0, 0, 1, 0])?;
//! let (graph, quotas) = (graph.view(), Quotas::Uniform(1));
//! let mut solver = Solver::default();
//! let matching = solver.maximum(graph, quotas, Algorithm::Auto, &Cancel::default())?;
//! assert_eq!(matching.capacity, 2);
//!
//! let (server_of, proof) = (matching.server_of, matching.bottleneck);
//! assert_eq!(certificate::check_maximum(graph, quotas, server_of, proof)?, 2);
//! # Ok::<(), zmatch::Error>(())
//! ```

pub mod assign;
pub mod batch;
mod bits;
pub mod buffer;
mod cancel;
pub mod certificate;
pub mod decomposition;
mod ensemble;
mod error;
mod graph;
mod matcher;
mod matching;
mod measure;
pub mod memory;
mod message_passing;
pub mod network;
pub mod price_check;
mod quotas;
mod reductions;
mod sample;
pub mod solutions;
mod structure;
pub mod tails;
mod threshold;

pub use cancel::Cancel;
pub use ensemble::{
    Ensemble, Generator, GraphSpec, Growth, Instance, Parameter, SequenceSpec, Value,
};
pub use error::{Error, Result};
pub use graph::{Graph, GraphBuf, MAX_EDGES, MAX_NODES, Weights};
pub use matcher::{Matcher, Move, Snapshot};
pub use matching::{Algorithm, Count, Matching, Route, Solver, Stage, Step, UNSERVED};
pub use measure::Measures;
pub use message_passing::{Bounds, MessagePassing};
pub use quotas::Quotas;
pub use sample::{Sample, SampleSpec, Sampler};
pub use structure::{Structure, StructureFinder};
pub use threshold::{CENSUS_COLUMNS, Census, ThresholdFinder, ThresholdSpec};
