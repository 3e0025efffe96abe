//! The number of solutions, and each user's chance.

use super::Watch;
use super::belief::Belief;
use super::choices::{Choices, Region};
use super::diagram::{Diagram, Effort};
use super::knot::{Knot, Knots};
use super::tally::{Number, Tally};
use super::trees::Trees;
use super::wide::Wide;
use crate::{Graph, Quotas, Result, UNSERVED, buffer};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Space<'a> {
    pub capacity: u32,
    pub count: Number,
    /// The sets of solutions that moves of single users connect.
    pub clusters: Number,
    /// The mean share of its pairs that a uniform draw has in common with another; 1 without pairs.
    pub overlap: f64,
    /// Each user's chance of being served.
    pub chances: &'a [f64],
    /// Whether belief propagation came to rest wherever it ran, and its most rounds on one knot.
    pub converged: bool,
    pub rounds: u32,
}

/// Counts on one graph after another in the same buffers.
#[derive(Debug, Default)]
pub struct Counter {
    choices: Choices,
    trees: Trees,
    knots: Knots,
    knot: Knot,
    belief: Belief,
    chances: Vec<f64>,
}

impl Counter {
    /// `server_of` must be a maximum matching.
    pub fn count(
        &mut self,
        graph: Graph,
        quotas: Quotas,
        server_of: &[u32],
        effort: Effort,
        watch: Watch,
    ) -> Result<Space<'_>> {
        let (Self { choices, trees, knots, knot, belief, chances }, cancel) = (self, watch.cancel);
        choices.find(graph, quotas, server_of, cancel)?;
        trees.start(choices, cancel)?;
        let mut count = Tally::exactly(trees.peel(choices, cancel)?);
        let (mut clusters, mut balanced_edges) = (Tally::exactly(Wide::ONE), 0);
        let mut squares = choices.frozen().iter().filter(|&&frozen| frozen).count() as f64;
        let (mut converged, mut rounds) = (true, 0);
        let mut allowance = effort.allowance();
        buffer::refill(chances, graph.users(), 1.0)?;
        knots.start(choices, trees)?;
        while knots.next(knot, (choices, trees), cancel)? {
            let diagram = Diagram::of(knot, &mut allowance, cancel)?;
            let sums = if let Some(diagram) = &diagram {
                diagram.sums(knot, chances, cancel)?
            } else {
                let rest = belief.propagate(knot, watch)?;
                (converged, rounds) = (converged & rest.converged, rounds.max(rest.rounds));
                belief.sums(knot, chances, cancel)?
            };
            let piece = Tally { product: sums.weight, exact: diagram.is_some() };
            squares += sums.squares;
            count.include(piece);
            // No tree hangs on a balanced knot, and no single user can move in it.
            if knot.region == Region::Balanced {
                clusters.include(piece);
                balanced_edges += knot.edges();
            }
        }
        squares += trees.chances(choices, chances, cancel)?;
        let capacity = server_of.iter().filter(|&&server| server != UNSERVED).count() as u32;
        Ok(Space {
            capacity,
            count: count.number(choices.servers_of.view().edges()),
            clusters: clusters.number(balanced_edges),
            overlap: if capacity == 0 { 1.0 } else { squares / f64::from(capacity) },
            chances,
            converged,
            rounds,
        })
    }
}
