//! From prices that are right within ε, in fractions of a cost's unit, to exact whole ones.
//!
//! Rounding all prices at the same fraction keeps every inequality that holds. It also mends one
//! that fails by a little, unless the fraction lies between its two sides. So with more fractions
//! than pairs, and ε = 1, some fraction mends them all.

use super::Auction;
use super::money::Money;
use crate::{Result, buffer};

pub(super) enum Verdict<P> {
    /// Add this to each holder's price and each bidder's level, and round down.
    Exact(P),
    /// The most that a bidder pays above its level, and how many pay above it.
    Off(P, usize),
}

impl<P: Money> Auction<'_, P> {
    /// Each pair's bidder's level, and what it pays above that.
    fn excesses(&self) -> impl Iterator<Item = (P, P)> {
        let Self { bidders, holders, .. } = self;
        holders.nodes.iter().zip(&holders.prices).flat_map(move |(node, &price)| {
            holders.seats[node.seats()].iter().map(move |seat| {
                let level = -bidders.prices[seat.bidder as usize];
                (level, bidders.arcs[seat.arc as usize].cost + price - level)
            })
        })
    }

    pub(super) fn judge(&self) -> Result<Verdict<P>> {
        let (mut largest, mut count, mut spans) = (P::ZERO, 0, Vec::new());
        let fractions = 1usize << self.fraction_bits;
        let may_round = self.epsilon.into() < fractions as i128;
        // How the number of spans changes at each fraction.
        buffer::refill(&mut spans, if may_round { fractions + 1 } else { 0 }, 0i32)?;
        for (level, excess) in self.excesses() {
            (largest, count) = (largest.max(excess), count + usize::from(excess > P::ZERO));
            if may_round && excess > P::ZERO {
                // These additions would carry the payment into the next unit, and not the level.
                let first = (-(level + excess)).into() as usize & (fractions - 1);
                let end = first + excess.into() as usize;
                spans[first] += 1;
                spans[end.min(fractions)] -= 1;
                if end > fractions {
                    spans[0] += 1;
                    spans[end - fractions] -= 1;
                }
            }
        }
        if largest == P::ZERO {
            return Ok(Verdict::Exact(P::ZERO));
        }
        let mut open = 0;
        let free = spans.iter().take(fractions).position(|change| {
            open += change;
            open == 0
        });
        Ok(free.map_or(Verdict::Off(largest, count), |free| Verdict::Exact(P::from(free as i64))))
    }
}
