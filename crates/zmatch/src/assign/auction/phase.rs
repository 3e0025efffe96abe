//! One side bids until nobody is short. Where the bids stall, it tries the cheapest cure first: a
//! search from each bidder that is left, a lift of all prices, and a larger ε. Each is judged by the
//! arcs that it reads, so a market takes the same way on every machine.

use super::money::Money;
use super::{Auction, Halt, SAFE_STEP, lift};
use crate::assign::Way;

/// The passes over the market before the first look at the queue.
const FIRST_PASSES: usize = 2;
/// A pass or a lift has stalled if it leaves more than this share of the queue.
const STALLED: f64 = 0.8;
/// Searches are tried for a queue of up to one in this many pairs, and a few more.
const PAIRS_PER_ROOT: usize = 64;
const FEW_ROOTS: usize = 8;
/// They get this many passes. If they fail, they wait for a queue that is shorter by this factor.
const SEARCH_PASSES: usize = 4;
const RETRY_AFTER: usize = 4;
/// A lift tilts the prices by ε for each step of a path, which the next phase has to undo. So with
/// an ε above 1, the first lift waits for this many stalls.
const STALLS_BEFORE_LIFT: usize = 4;
/// After this many stalled lifts in a row, ε grows; and after this many, beyond the ordinary costs.
const LIFTS_PER_GROWTH: usize = 2;
const LIFTS_PER_HUGE_GROWTH: usize = 64;
/// A phase that goes by levels needs a lift for each. After this many, they are not few after all.
const LIFTS_PER_LEVELS: usize = 16;

fn has_stalled(waiting: usize, before: usize) -> bool {
    waiting as f64 > STALLED * before as f64
}

/// How the bids have fared in a phase.
#[derive(Debug, Default)]
struct Record {
    stalls: usize,
    /// In a row.
    stalled_lifts: usize,
    /// The queue's length then.
    at_last_lift: Option<usize>,
}

impl<P: Money> Auction<'_, P> {
    /// If that takes long, ε grows up to `safe_epsilon`.
    pub(super) fn bid(&mut self, safe_epsilon: P) -> Result<(), Halt> {
        let pass = self.bidders.arcs.len() + self.bidders.nodes.len() + self.holders.nodes.len();
        let (mut most_roots, is_forced) = match self.way {
            Way::Auto | Way::Auction => (FEW_ROOTS + self.pairs / PAIRS_PER_ROOT, false),
            Way::Searches => (usize::MAX, true),
            Way::Lifts => (0, true),
        };
        let (mut budget, mut record) = (FIRST_PASSES * pass, Record::default());
        // New buffers would add a tenth to each lift. They never stand beside those of the searches.
        let mut lifts = lift::Search::default();
        self.bidding.start(&self.bidders, self.pairs)?;
        loop {
            let before = self.bidding.waiting();
            // Bids alone always end. So they get ever longer while lifts achieve nothing.
            let patience = pass * (record.stalled_lifts / LIFTS_PER_HUGE_GROWTH);
            self.bid_within(patience + if is_forced { 0 } else { budget })?;
            let (waiting, is_exact) = (self.bidding.waiting(), self.epsilon == P::from(1));
            budget = if is_exact && record.at_last_lift.is_some() { pass / 2 } else { pass };
            if waiting == 0 {
                return Ok(());
            } else if !is_forced && !has_stalled(waiting, before) {
                continue;
            } else if waiting <= most_roots {
                lifts = lift::Search::default();
                self.bidding.activate(&mut self.bidders, waiting);
                self.search_paths(SEARCH_PASSES * pass * if is_forced { waiting } else { 1 })?;
                self.bidding.start(&self.bidders, self.pairs)?;
                most_roots = self.bidding.waiting() / RETRY_AFTER;
                continue;
            }
            record.stalls += 1;
            if is_exact || is_forced || record.stalls >= STALLS_BEFORE_LIFT {
                self.reconsider_epsilon(&mut record, safe_epsilon);
                self.bidding.activate(&mut self.bidders, waiting);
                self.lift(&mut lifts)?;
                self.serve_active()?;
            }
        }
    }

    /// Before a lift. A larger ε makes free seats tie, so that one lift leads to many of them.
    fn reconsider_epsilon(&mut self, record: &mut Record, safe_epsilon: P) {
        let waiting = self.bidding.waiting();
        let before = record.at_last_lift.replace(waiting);
        let is_in_vain = before.is_some_and(|before| has_stalled(waiting, before));
        record.stalled_lifts = if is_in_vain { record.stalled_lifts + 1 } else { 0 };
        let patience = if self.goes_by_levels { LIFTS_PER_LEVELS } else { LIFTS_PER_GROWTH };
        if record.stalled_lifts >= patience && waiting > FEW_ROOTS {
            let most = match record.stalled_lifts < LIFTS_PER_HUGE_GROWTH {
                true => safe_epsilon.min(self.first_epsilon << SAFE_STEP),
                false => safe_epsilon,
            };
            let least = self.first_epsilon.min(most >> SAFE_STEP);
            self.epsilon =
                self.whole((self.epsilon << SAFE_STEP).clamp(least, most)).max(self.epsilon);
        }
    }
}
