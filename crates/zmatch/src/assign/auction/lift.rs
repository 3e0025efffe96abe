//! Raises all prices at once, each by its distance to a holder with room (Goldberg's global price
//! update). On a long path, bids alone would build that slope in quadratic time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::money::Money;
use super::{Auction, Halt};
use crate::{Error, buffer};

/// Dijkstra's search over the holders, and then the bidders, in one numbering.
struct Search<P> {
    distances: Vec<P>,
    heap: BinaryHeap<Reverse<(P, u32)>>,
}

impl<P: Money> Search<P> {
    #[inline]
    fn reach(&mut self, node: usize, distance: P) {
        if distance >= self.distances[node] {
            return;
        }
        self.distances[node] = distance;
        if self.heap.len() == self.heap.capacity() {
            self.make_room();
        }
        self.heap.push(Reverse((distance, node as u32)));
    }

    /// Drops the entries that later ones have outdated, so that memory does not grow with the arcs.
    #[cold]
    fn make_room(&mut self) {
        let distances = &self.distances;
        self.heap.retain(|&Reverse((distance, node))| distance == distances[node as usize]);
    }
}

impl<P: Money> Auction<'_, P> {
    /// It looks no further than the `active` bidders, and raises all beyond them alike.
    pub(super) fn lift(&mut self, mut active: usize) -> Result<(), Halt> {
        let Self { bidders, holders, epsilon, cancel, .. } = self;
        holders.provide_arcs(bidders, cancel)?;
        let first_bidder = holders.nodes.len();
        let nodes = first_bidder + bidders.nodes.len();
        let mut heap = Vec::new();
        buffer::make_room(&mut heap, nodes + nodes / 2 + 1)?;
        let mut search = Search { distances: buffer::filled(nodes, P::NEVER)?, heap: heap.into() };
        // No price may pass 0 while its node could still choose its load.
        for (holder, node) in holders.nodes.iter().enumerate() {
            if holders.has_room(holder) {
                search.reach(holder, P::ZERO);
            } else if node.load < node.most {
                search.reach(holder, -holders.prices[holder]);
            }
        }
        for (bidder, (node, &price)) in bidders.nodes.iter().zip(&bidders.prices).enumerate() {
            let may_choose = node.load > node.least || node.is_active && node.least < node.most;
            if may_choose && price >= P::ZERO {
                search.reach(first_bidder + bidder, price);
            }
        }

        let mut furthest = P::ZERO;
        while active > 0 {
            cancel.check()?;
            let stuck = || Error::Panicked("a bidder has no way to a free seat".into());
            let Reverse((distance, node)) = search.heap.pop().ok_or_else(stuck)?;
            let node = node as usize;
            if distance > search.distances[node] {
                continue;
            }
            if distance > P::ANY_PRICE {
                return Err(Halt::OutOfDigits);
            }
            furthest = distance;
            if let Some(bidder) = node.checked_sub(first_bidder) {
                let (node, price) = (bidders.nodes[bidder], bidders.prices[bidder]);
                active -= usize::from(node.is_active);
                for arc in bidders.arcs[node.arcs()].iter().filter(|arc| arc.is_taken()) {
                    let slack = *epsilon - (arc.cost + price + holders.prices[arc.partner()]);
                    search.reach(arc.partner(), distance + slack);
                }
            } else {
                for arc in &holders.arcs[holders.nodes[node].arcs()] {
                    let slack = arc.cost + holders.prices[node] + bidders.prices[arc.partner()];
                    let (bidder, further) = (arc.partner(), distance + slack.max(P::ZERO));
                    if further < search.distances[first_bidder + bidder]
                        && !bidders.arcs[arc.twin as usize].is_taken()
                    {
                        search.reach(first_bidder + bidder, further);
                    }
                }
            }
        }

        let mut rises = search.distances.into_iter().map(|distance| distance.min(furthest));
        holders.prices.iter_mut().zip(&mut rises).for_each(|(price, rise)| *price = *price + rise);
        bidders.prices.iter_mut().zip(rises).for_each(|(price, rise)| *price = *price - rise);
        if (holders.prices.iter().chain(&bidders.prices)).any(|&its| its.max(-its) > P::LIMIT) {
            return Err(Halt::OutOfDigits);
        }
        Ok(self.reprice()?)
    }
}
