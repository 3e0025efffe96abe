//! How large the diagrams of one graph may be, in words of 4 bytes. Their time goes with that.

use crate::solutions::knot::Knot;

/// How much may go into exact counts of knots.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// About a millisecond beside what is linear, since many graphs follow.
    Sweep,
    /// Up to about half a second.
    Single,
    /// Nothing: only trees are exact.
    Trees,
}

/// What a knot may take for each of its edges, whatever others have taken. A ring needs 6.
const OWN_WORDS: usize = 16;

#[derive(Debug, Clone, Copy)]
pub(in crate::solutions) struct Allowance {
    /// What is left for all knots, beyond their own words.
    shared: usize,
    /// For any one knot.
    floor: usize,
    ceiling: usize,
}

impl Effort {
    pub(in crate::solutions) fn allowance(self) -> Allowance {
        match self {
            Self::Sweep => Allowance { shared: 1 << 18, floor: 1 << 12, ceiling: 1 << 20 },
            Self::Single => Allowance { shared: 1 << 25, floor: 1 << 16, ceiling: 1 << 25 },
            Self::Trees => Allowance { shared: 0, floor: 0, ceiling: 0 },
        }
    }

    /// An upper bound on the words of one diagram in a graph of so many edges.
    pub(crate) fn most_words(self, edges: f64) -> f64 {
        (self.allowance().ceiling as f64).min(6.0 * edges.exp2())
    }
}

impl Allowance {
    /// Some is held back, so that one large knot does not leave nothing for small ones.
    pub(super) fn grant(self, knot: &Knot) -> usize {
        (self.shared / 8 * 7 + OWN_WORDS * knot.edges()).clamp(self.floor, self.ceiling)
    }

    pub(super) fn charge(&mut self, knot: &Knot, words: usize) {
        self.shared = self.shared.saturating_sub(words.saturating_sub(OWN_WORDS * knot.edges()));
    }

    /// Small knots still get their diagrams, but keeping them all would take too much memory.
    pub fn is_spent(self) -> bool {
        self.shared == 0
    }
}
