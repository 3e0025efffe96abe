//! Costs far above all others, which stand for "only if need be". They must not set ε, or a dozen
//! phases would see only ties.

use super::money::Money;
use crate::assign::market::Arc;

/// Costs are huge if they lie this many empty bits above the others, and those are one in this many.
const GAP_BITS: usize = 4;
const COSTS_PER_ORDINARY: usize = 16;

/// The range of the costs without any huge ones. A sample tells it.
pub(super) fn ordinary_range<P: Money>(arcs: &[Arc<P>]) -> P {
    let sample = || arcs.iter().step_by(1 + arcs.len() / 4096).map(|arc| arc.cost);
    let bits = |cost: P| (i128::BITS - cost.into().leading_zeros()) as usize;
    let mut counts = [0; 128];
    sample().for_each(|cost| counts[bits(cost)] += 1);
    let (all, mut below) = (counts[1..].iter().sum::<usize>(), 0);
    let top = (1..counts.len()).find(|&top| {
        below += counts[top];
        COSTS_PER_ORDINARY * below >= all
            && counts[top + 1..].iter().take(GAP_BITS).all(|&count| count == 0)
    });
    sample().filter(|cost| Some(bits(*cost)) <= top).fold(P::ZERO, P::max)
}
