//! Raises all prices at once, each by its distance to a holder with room (Goldberg's global price
//! update). Bids alone would build a long slope in quadratic time, and climb a huge cost ε by ε.

use prefetch_index::prefetch_index;

use super::money::Money;
use super::queue::Queue;
use super::side::Side;
use super::{Auction, Halt};
use crate::assign::Way;
use crate::assign::market::{Node, TAKEN};
use crate::{Result, buffer};

/// The most nodes that are visited together, and how many must wait for each of them.
const BATCH: usize = 32;
const NODES_PER_BATCHED: usize = 64;
/// The holder of a bidder that waits in the queue itself.
const QUEUED: u32 = u32::MAX;

/// All that the search reads of a bidder, in one place. Most have one seat, and only pass a distance
/// on to its holder.
#[derive(Debug, Clone, Copy)]
struct Bidder<P> {
    distance: P,
    price: P,
    holder: u32,
    is_visited: bool,
    /// From the bidder to that holder.
    slack: P,
}

/// Dijkstra's search over the holders, and then the bidders, in one numbering.
#[derive(Default)]
pub(super) struct Search<P: Money> {
    holders: Vec<P>,
    bidders: Vec<Bidder<P>>,
    queue: Queue<P>,
    /// The active bidders that are yet to be visited, and the furthest of the others.
    active: usize,
    furthest: P,
}

impl<P: Money> Search<P> {
    #[inline]
    fn enqueue(&mut self, node: usize, distance: P) {
        let Self { holders, bidders, queue, .. } = self;
        let of_bidder = |node: usize| bidders[node - holders.len()].distance;
        queue.push(distance, node, |node| {
            holders.get(node).copied().unwrap_or_else(|| of_bidder(node))
        });
    }

    #[inline]
    fn reach_holder(&mut self, holder: usize, distance: P) {
        if distance < self.holders[holder] {
            self.holders[holder] = distance;
            self.enqueue(holder, distance);
        }
    }

    #[inline]
    fn reach_bidder(&mut self, bidder: usize, distance: P) {
        let its = &mut self.bidders[bidder];
        // Beyond that, one more slack could overflow.
        if distance >= its.distance || distance > P::ANY_PRICE {
            return;
        }
        its.distance = distance;
        match *its {
            Bidder { holder: QUEUED, .. } => self.enqueue(self.holders.len() + bidder, distance),
            Bidder { holder, slack, .. } => self.reach_holder(holder as usize, distance + slack),
        }
    }
}

impl<P: Money> Auction<'_, P> {
    /// It also marks the taken pairs among the holders' arcs.
    fn start_search(&mut self, search: &mut Search<P>) -> Result<()> {
        let Self { bidders, holders, epsilon, .. } = self;
        let waiting = |&price| Bidder {
            distance: P::NEVER,
            price,
            holder: QUEUED,
            is_visited: false,
            slack: P::ZERO,
        };
        buffer::refill(&mut search.holders, holders.nodes.len(), P::NEVER)?;
        buffer::make_room(&mut search.bidders, bidders.prices.len())?;
        search.bidders.extend(bidders.prices.iter().map(waiting));
        search.queue.reset(holders.nodes.len() + bidders.nodes.len())?;
        (search.active, search.furthest) = (self.bidding.active.len(), P::ZERO);
        for ((holder, node), &price) in (0..).zip(&holders.nodes).zip(&holders.prices) {
            for place in node.seats() {
                if let Some(later) = holders.seats.get(place + 16) {
                    prefetch_index(&bidders.arcs, later.arc as usize);
                    prefetch_index(&bidders.nodes, later.bidder as usize);
                    prefetch_index(&search.bidders, later.bidder as usize);
                }
                let seat = holders.seats[place];
                let (arc, node) =
                    (bidders.arcs[seat.arc as usize], &bidders.nodes[seat.bidder as usize]);
                holders.arcs[arc.twin as usize].partner |= TAKEN;
                if node.load == 1 && !node.is_active {
                    let its = &mut search.bidders[seat.bidder as usize];
                    (its.holder, its.slack) = (holder, *epsilon - (arc.cost + its.price + price));
                }
            }
        }
        // No price may pass 0 while its node could still choose its load.
        for (holder, node) in holders.nodes.iter().enumerate() {
            if holders.has_room(holder) {
                search.reach_holder(holder, P::ZERO);
            } else if node.load < node.most {
                search.reach_holder(holder, -holders.prices[holder]);
            }
        }
        for (bidder, (node, &price)) in bidders.nodes.iter().zip(&bidders.prices).enumerate() {
            let may_choose = node.load > node.least || node.is_active && node.least < node.most;
            if may_choose && price >= P::ZERO {
                search.reach_bidder(bidder, price);
            }
        }
        Ok(())
    }

    /// Starts the loads of these nodes step by step, so that they overlap.
    fn load_ahead(&self, search: &Search<P>, batch: &[(P, usize)]) {
        let Side { nodes, arcs, prices, .. } = &self.holders;
        for &(_, node) in batch {
            prefetch_index(nodes, node);
            prefetch_index(prices, node);
            prefetch_index(&search.holders, node);
        }
        let spans = || batch.iter().filter_map(|&(_, node)| nodes.get(node)).map(Node::arcs);
        spans().flat_map(|span| span.step_by(4).take(4)).for_each(|arc| prefetch_index(arcs, arc));
        let partners = spans().flat_map(|span| arcs[span].iter().take(16));
        partners.for_each(|arc| prefetch_index(&search.bidders, arc.partner()));
    }

    /// Passes a node's distance on, unless that is outdated.
    #[inline]
    fn visit(&self, search: &mut Search<P>, distance: P, node: usize) {
        let Self { bidders, holders, epsilon, .. } = self;
        if let Some(bidder) = node.checked_sub(holders.nodes.len()) {
            let (its, node) = (&mut search.bidders[bidder], &bidders.nodes[bidder]);
            if distance > its.distance {
                return;
            }
            if node.is_active && !std::mem::replace(&mut its.is_visited, true) {
                (search.furthest, search.active) =
                    (distance.max(search.furthest), search.active - 1);
            }
            let base = distance + *epsilon - its.price;
            for arc in bidders.arcs[node.arcs()].iter().filter(|arc| arc.is_taken()) {
                search
                    .reach_holder(arc.partner(), base - (arc.cost + holders.prices[arc.partner()]));
            }
        } else if distance == search.holders[node] {
            for arc in &holders.arcs[holders.nodes[node].arcs()] {
                let bidder = &search.bidders[arc.partner()];
                let further =
                    distance + (arc.cost + holders.prices[node] + bidder.price).max(P::ZERO);
                if (further < bidder.distance) & !arc.is_taken() {
                    search.reach_bidder(arc.partner(), further);
                }
            }
        }
    }

    /// Settles all distances up to those of the active bidders. Nodes of one batch may still lower
    /// each other's, and are then visited again.
    fn search(&self, search: &mut Search<P>) -> std::result::Result<(), Halt> {
        let nodes_per_batched = if self.way == Way::Lifts { 2 } else { NODES_PER_BATCHED };
        let mut batch = Vec::with_capacity(BATCH);
        loop {
            self.cancel.check()?;
            let end = if search.active == 0 { search.furthest } else { P::ANY_PRICE + P::from(1) };
            let size = BATCH.min(1 + search.queue.len() / nodes_per_batched);
            batch.clear();
            batch.extend(std::iter::from_fn(|| search.queue.pop_before(end)).take(size));
            match batch.len() {
                0 if search.active == 0 => return Ok(()),
                0 => return Err(Halt::OutOfDigits),
                1 => {}
                _ => self.load_ahead(search, &batch),
            }
            batch.iter().for_each(|&(distance, node)| self.visit(search, distance, node));
        }
    }

    /// It looks no further than the active bidders, and raises all beyond them alike.
    pub(super) fn lift(&mut self, search: &mut Search<P>) -> std::result::Result<(), Halt> {
        self.holders.provide_arcs(&mut self.bidders, self.cancel)?;
        self.start_search(search)?;
        self.search(search)?;
        let active = self.bidding.active.iter().map(|&its| search.bidders[its as usize].distance);
        let furthest = active.fold(P::ZERO, P::max);
        let Self { bidders, holders, .. } = self;
        holders.arcs.iter_mut().for_each(|arc| arc.partner &= !TAKEN);
        for (price, &distance) in holders.prices.iter_mut().zip(&search.holders) {
            *price = *price + distance.min(furthest);
        }
        for (price, bidder) in bidders.prices.iter_mut().zip(&search.bidders) {
            *price = *price - bidder.distance.min(furthest);
        }
        if (holders.prices.iter().chain(&bidders.prices)).any(|&its| its.max(-its) > P::LIMIT) {
            return Err(Halt::OutOfDigits);
        }
        Ok(self.reprice()?)
    }
}
