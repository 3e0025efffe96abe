//! Bids. They are made in batches, so that their loads overlap.

use std::collections::VecDeque;

use prefetch_index::prefetch_index;

use super::choices::{Chooser, Demand, FEW_ARCS, all_of, best_two};
use super::money::Money;
use super::side::{Seat, Side};
use super::{Auction, Halt};
use crate::assign::market::{Node, TAKEN};
use crate::buffer;

/// The arc of a bidder that waits without having lost a seat.
const NO_ARC: u32 = u32::MAX;
/// The lost seats that are taken from the queue together.
const BLOCK: usize = 256;
/// About as many arcs are scanned before the offers are handed in. Offers that are made together
/// do not know of each other, and the longer the rows, the more that wastes.
const ARCS_TOGETHER: usize = 256;
/// What a batch costs beside its scans, in scans: its first loads overlap with nothing.
const BATCH_COST: usize = 16;

#[derive(Debug, Clone, Copy)]
struct Offer<P> {
    /// Its bid is the price at which the bidder's next choice would be as good.
    seat: Seat<P>,
    holder: u32,
}

#[derive(Default)]
pub(super) struct Bidding<P> {
    /// Bidders, each with the arc that it has lost.
    queue: VecDeque<(u32, u32)>,
    pub active: Vec<u32>,
    offers: Vec<Offer<P>>,
    pub chooser: Chooser<P>,
    block: usize,
}

impl<P: Money> Bidding<P> {
    /// The entries of the queue.
    pub fn waiting(&self) -> usize {
        self.queue.len()
    }

    pub fn start(&mut self, bidders: &Side<P>, seats: usize) -> crate::Result<()> {
        let (mut longest, mut most) = (0, 0);
        for node in &bidders.nodes {
            (longest, most) = (node.arcs().len().max(longest), node.most.max(most));
        }
        // A bidder with many seats scans its arcs once for all that it lost in a round.
        self.block = if most <= 4 { BLOCK } else { usize::MAX };
        let mut queue = Vec::from(std::mem::take(&mut self.queue));
        buffer::make_room(&mut queue, bidders.nodes.len() + seats)?;
        let short = (0..bidders.nodes.len()).filter(|&bidder| bidders.is_short(bidder));
        queue.extend(short.map(|bidder| (bidder as u32, NO_ARC)));
        self.queue = queue.into();
        buffer::make_room(&mut self.active, bidders.nodes.len())?;
        buffer::make_room(&mut self.offers, ARCS_TOGETHER + longest)
    }

    /// Makes the bidders of the queue's first `count` entries active, each once.
    #[inline]
    pub fn activate(&mut self, bidders: &mut Side<P>, count: usize) {
        const AHEAD: usize = 16;
        self.active.clear();
        let load = |bidders: &Side<P>, &(bidder, arc): &(u32, u32)| {
            prefetch_index(&bidders.nodes, bidder as usize);
            prefetch_index(&bidders.arcs, arc as usize);
        };
        self.queue.iter().take(AHEAD).for_each(|entry| load(bidders, entry));
        for _ in 0..count {
            if let Some(later) = self.queue.get(AHEAD) {
                load(bidders, later);
            }
            let Some((bidder, arc)) = self.queue.pop_front() else { break };
            if arc != NO_ARC {
                self.release(bidders, bidder, arc);
            }
            let node = &mut bidders.nodes[bidder as usize];
            if !std::mem::replace(&mut node.is_active, true) {
                self.active.push(bidder);
                let (first, last) = (node.first_arc as usize, node.end_arc as usize - 1);
                for arc in [first, first + 4, first + 8, last] {
                    prefetch_index(&bidders.arcs, arc.min(last));
                }
                prefetch_index(&bidders.prices, bidder as usize);
            }
        }
    }

    /// Hands the offers in. A bid passes the price by at least ε, or the auction might not end.
    #[inline]
    fn hand_in(&mut self, holders: &mut Side<P>, epsilon: P) {
        for offer in &self.offers {
            let node = &holders.nodes[offer.holder as usize];
            prefetch_index(&holders.seats, node.first_seat as usize);
        }
        for Offer { seat, holder } in self.offers.drain(..) {
            let price = holders.prices[holder as usize];
            let lost = match seat.bid < price {
                true => Some(seat),
                false => holders
                    .accept(holder as usize, Seat { bid: seat.bid.max(price + epsilon), ..seat }),
            };
            if let Some(Seat { bidder, arc, .. }) = lost {
                self.queue.push_back((bidder, arc));
            }
        }
    }

    /// Makes a bidder's offers, and sets its level by the best choice that it leaves. Returns the
    /// arcs scanned.
    #[inline]
    fn offer(&mut self, bidders: &mut Side<P>, prices: &[P], bidder: u32, range: P) -> usize {
        let node = &mut bidders.nodes[bidder as usize];
        node.is_active = false;
        let Node { load, least, most, first_arc, .. } = *node;
        let arcs = &mut bidders.arcs[node.arcs()];
        let (needed, wanted) = (least.saturating_sub(load) as usize, (most - load) as usize);
        let only;
        let (chosen, next, scans) = if (needed, wanted) == (1, 1) && arcs.len() <= FEW_ARCS {
            let (best, next) = best_two(all_of(arcs, prices));
            only = [best];
            (&only[..], next, arcs.len())
        } else {
            let (count, next, scans) =
                self.chooser.choose(bidder, arcs, prices, Demand { needed, wanted });
            (&self.chooser.choices[..count], next, scans)
        };
        node.load += chosen.len() as u32;
        let price = &mut bidders.prices[bidder as usize];
        let level = match next {
            _ if node.load > least => next.min(P::ZERO),
            next if next < P::NEVER => next,
            _ => chosen
                .iter()
                .map(|&(value, _)| value + range)
                .fold(P::ANY_PRICE.max(-*price), P::max),
        };
        *price = -level;
        for &(_, place) in chosen {
            let arc = &mut arcs[place as usize];
            let seat = Seat { bid: level - arc.cost, bidder, arc: first_arc + place };
            self.offers.push(Offer { seat, holder: arc.partner });
            arc.partner |= TAKEN;
        }
        scans
    }

    /// Frees a bidder of a seat that it has lost.
    #[inline]
    pub fn release(&mut self, bidders: &mut Side<P>, bidder: u32, arc: u32) {
        let node = &mut bidders.nodes[bidder as usize];
        node.load -= 1;
        bidders.arcs[arc as usize].partner &= !TAKEN;
        self.chooser.note_lost(bidder, node, arc);
    }
}

impl<P: Money> Auction<'_, P> {
    /// Until nobody is short, or about so many arcs are scanned.
    pub(super) fn bid_within(&mut self, budget: usize) -> Result<(), Halt> {
        let mut work = 0;
        while self.bidding.waiting() > 0 && work <= budget {
            let count = self.bidding.waiting().min(self.bidding.block);
            self.bidding.activate(&mut self.bidders, count);
            work += self.serve_active()?;
        }
        Ok(())
    }

    /// Returns the work.
    pub(super) fn serve_active(&mut self) -> Result<usize, Halt> {
        let Self { bidding, bidders, holders, .. } = self;
        let (mut done, mut work) = (0, 0);
        while done < bidding.active.len() {
            self.cancel.check()?;
            let (first, mut arcs_ahead) = (done, 0);
            while let Some(&bidder) =
                bidding.active.get(done).filter(|_| arcs_ahead < ARCS_TOGETHER)
            {
                let arcs = &bidders.arcs[bidders.nodes[bidder as usize].arcs()];
                if self.is_far && arcs.len() <= FEW_ARCS {
                    arcs.iter().for_each(|arc| prefetch_index(&holders.prices, arc.partner()));
                }
                (done, arcs_ahead) = (done + 1, arcs_ahead + arcs.len());
            }
            for place in first..done {
                let (bidder, offers) = (bidding.active[place], bidding.offers.len());
                bidding.chooser.load_ahead(&bidding.active[place..], bidders, &holders.prices);
                work += bidding.offer(bidders, &holders.prices, bidder, self.range);
                if let Some(offer) = bidding.offers.get(offers) {
                    prefetch_index(&holders.nodes, offer.holder as usize);
                }
                if bidders.prices[bidder as usize] < -P::LIMIT {
                    return Err(Halt::OutOfDigits);
                }
            }
            bidding.hand_in(holders, self.epsilon);
            work += BATCH_COST;
        }
        Ok(work)
    }
}
