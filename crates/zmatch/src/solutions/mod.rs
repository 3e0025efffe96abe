//! The set of all maximum z-matchings: its size, its clusters, and uniform draws from it.
//!
//! 1. `choices` keeps the users that are not frozen, and the edges that some solution uses. They
//!    fall into independent pieces.
//! 2. `trees` takes off the servers that lie on no cycle, and sums over them exactly.
//! 3. What is left of a piece is a `knot`. It is counted and drawn exactly by a `diagram` if that is
//!    small enough. Otherwise `belief` estimates its count, and a `chain` draws from it.
//!
//! No result depends on which maximum matching is given. `docs/solutions.md` has the methods.
//!
//! ```
//! use zmatch::solutions::{Counter, Effort, Watch};
//! use zmatch::{Cancel, GraphBuf, Quotas, UNSERVED};
//!
//! // Three users want one of two seats.
//! let graph = GraphBuf::from_edges(3, 1, &[0, 1, 2], &[0, 0, 0])?;
//! let (mut counter, cancel) = (Counter::default(), Cancel::default());
//! let (quotas, watch) = (Quotas::Uniform(2), Watch::silent(&cancel));
//! let space = counter.count(graph.view(), quotas, &[0, 0, UNSERVED], Effort::Single, watch)?;
//! assert_eq!(space.count.whole, Some(3));
//! # Ok::<(), zmatch::Error>(())
//! ```

mod belief;
mod chain;
mod choices;
mod counter;
mod diagram;
mod knot;
mod lottery;
mod server;
mod tally;
mod trees;
mod wide;

use crate::Cancel;
pub use counter::{Counter, Space};
pub use diagram::Effort;
pub use lottery::{Lottery, Rules};
pub use tally::Number;

/// How far long work is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Progress {
    /// Belief propagation on one knot has done so many rounds.
    Rounds(u32),
    /// A chain is testing whether so many moves for each user make it forget its state.
    Mixing(f64),
    /// So many draws are made.
    Draws(u32),
}

/// The caller's hold on long work.
#[derive(Clone, Copy)]
pub struct Watch<'a> {
    pub cancel: &'a Cancel,
    pub report: &'a dyn Fn(Progress),
}

impl<'a> Watch<'a> {
    pub fn silent(cancel: &'a Cancel) -> Self {
        Self { cancel, report: &|_| () }
    }
}
