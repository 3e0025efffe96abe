//! One side of the market. It can bid, along its arcs, or hold the other side's bids, in its seats.

use prefetch_index::prefetch_index;

use super::money::Money;
use crate::assign::market::{Arc, Node};
use crate::{Cancel, Result, buffer};

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Seat<P> {
    /// Up to this price, the bidder keeps the seat. After a lift it may be up to ε below the price, so
    /// that the one on the way to a free seat leaves first.
    pub bid: P,
    pub bidder: u32,
    /// Among the bidders' arcs.
    pub arc: u32,
}

pub(super) struct Side<P> {
    pub nodes: Vec<Node>,
    pub prices: Vec<P>,
    /// The columns get theirs only when they are first needed.
    pub arcs: Vec<Arc<P>>,
    /// Each node's filled seats are a heap, with the lowest bid first.
    pub seats: Vec<Seat<P>>,
}

impl<P: Money> Side<P> {
    pub fn new(nodes: Vec<Node>, arcs: Vec<Arc<P>>) -> Result<Self> {
        Ok(Self { prices: buffer::filled(nodes.len(), P::ZERO)?, nodes, arcs, seats: Vec::new() })
    }

    pub fn provide_seats(&mut self) -> Result<()> {
        if !self.seats.is_empty() {
            return Ok(());
        }
        let mut seats = 0;
        for node in &mut self.nodes {
            node.first_seat = seats;
            seats += node.most.min(node.end_arc - node.first_arc);
        }
        buffer::refill(&mut self.seats, seats as usize, Seat::default())
    }

    /// Gives this side the arcs of `other` in the opposite direction, unless it has them.
    pub fn provide_arcs(&mut self, other: &mut Self, cancel: &Cancel) -> Result<()> {
        if self.arcs.len() == other.arcs.len() {
            return Ok(());
        }
        buffer::refill(&mut self.arcs, other.arcs.len(), Arc::default())?;
        let mut next = buffer::collected(self.nodes.iter().map(|node| node.first_arc))?;
        for arc in &mut other.arcs {
            let place = &mut next[arc.partner()];
            arc.twin = *place;
            *place += 1;
        }
        for (partner, node) in (0..).zip(&other.nodes) {
            cancel.check()?;
            for twin in node.first_arc..node.end_arc {
                if let Some(later) = other.arcs.get(twin as usize + 16) {
                    prefetch_index(&self.arcs, later.twin as usize);
                }
                let arc = other.arcs[twin as usize];
                self.arcs[arc.twin as usize] = Arc { cost: arc.cost, partner, twin };
            }
        }
        Ok(())
    }

    /// Whether a node has fewer partners than its price promises.
    #[inline]
    pub fn is_short(&self, node: usize) -> bool {
        let Node { load, least, most, .. } = self.nodes[node];
        load < if self.prices[node] > P::ZERO { most } else { least }
    }

    /// Whether a node takes one more partner at its price, without turning another away.
    #[inline]
    pub fn has_room(&self, node: usize) -> bool {
        let Node { load, least, most, .. } = self.nodes[node];
        load < if self.prices[node] < P::ZERO { least } else { most }
    }

    /// Seats a bid above the node's price, and returns the seat that is lost to it.
    #[inline]
    pub fn accept(&mut self, node: usize, seat: Seat<P>) -> Option<Seat<P>> {
        let has_room = self.has_room(node);
        self.nodes[node].load += u32::from(has_room);
        let heap = &mut self.seats[self.nodes[node].seats()];
        let lost = if has_room {
            sift_up(heap, seat);
            None
        } else if heap.is_empty() {
            self.prices[node] = seat.bid;
            Some(seat)
        } else {
            let lowest = heap[0];
            sift_down(heap, 0, seat);
            Some(lowest)
        };
        self.raise_price(node);
        lost
    }

    /// For seats whose bids were changed.
    #[inline]
    pub fn reorder(&mut self, node: usize) {
        let heap = &mut self.seats[self.nodes[node].seats()];
        for place in (0..heap.len() / 2).rev() {
            sift_down(heap, place, heap[place]);
        }
        self.raise_price(node);
    }

    /// A node without room asks what its lowest bidder would pay. It passes 0 only when it is full.
    #[inline]
    fn raise_price(&mut self, node: usize) {
        if self.has_room(node) {
            return;
        }
        let Node { load, most, first_seat, .. } = self.nodes[node];
        let price = &mut self.prices[node];
        let lowest = match load {
            0 => P::ANY_PRICE.max(*price),
            _ => self.seats[first_seat as usize].bid,
        };
        *price = (*price).max(if load < most { lowest.min(P::ZERO) } else { lowest });
    }
}

/// Puts `seat` into a heap whose last place is vacant.
#[inline]
fn sift_up<P: Money>(heap: &mut [Seat<P>], seat: Seat<P>) {
    let mut place = heap.len() - 1;
    while place > 0 && heap[(place - 1) / 2].bid > seat.bid {
        heap[place] = heap[(place - 1) / 2];
        place = (place - 1) / 2;
    }
    heap[place] = seat;
}

/// Puts `seat` into a heap whose `place` is vacant.
#[inline]
fn sift_down<P: Money>(heap: &mut [Seat<P>], mut place: usize, seat: Seat<P>) {
    while 2 * place + 1 < heap.len() {
        let (left, right) = (2 * place + 1, (2 * place + 2).min(heap.len() - 1));
        let child = if heap[right].bid < heap[left].bid { right } else { left };
        if heap[child].bid >= seat.bid {
            break;
        }
        heap[place] = heap[child];
        place = child;
    }
    heap[place] = seat;
}
