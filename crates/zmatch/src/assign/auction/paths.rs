//! Shortest augmenting paths, from one short bidder at a time. Where partners are near each other,
//! as on a ring, a search stays near too; bids would wander there like a random walk.
//!
//! A path leaves each pair as exact as it was. It ignores the seats' bids, which are set anew at the end.

use super::money::Money;
use super::queue::Queue;
use super::side::Seat;
use super::{Auction, Halt};
use crate::assign::market::TAKEN;
use crate::{Error, Result, buffer};

/// The searches get this part of their budget in advance, and the rest one by one. So those that would
/// not all fit stop early.
const ADVANCE: usize = 8;

/// How a search has reached a node: a holder by a bidder's arc, and a bidder by a holder's seat.
#[derive(Debug, Clone, Copy)]
struct Label<P> {
    distance: P,
    from: u32,
    by: u32,
}

/// Dijkstra's search over the holders, and then the bidders, in one numbering.
struct Search<P: Money> {
    labels: Vec<Label<P>>,
    reached: Vec<u32>,
    /// In the order of their distances. Those that tie come breadth first, and skip the queue.
    settled: Vec<u32>,
    queue: Queue<P>,
    /// The nearest end of a path so far.
    goal: (P, u32),
    /// The arcs and seats that the searches may still read.
    allowance: isize,
}

impl<P: Money> Search<P> {
    fn new(nodes: usize) -> Result<Self> {
        let [mut reached, mut settled] = [Vec::new(), Vec::new()];
        buffer::make_room(&mut reached, nodes)?;
        buffer::make_room(&mut settled, nodes)?;
        let labels = buffer::filled(nodes, Label { distance: P::NEVER, from: 0, by: 0 })?;
        let mut queue = Queue::default();
        queue.reset(nodes)?;
        Ok(Self { labels, reached, settled, queue, goal: (P::NEVER, 0), allowance: 0 })
    }

    fn clear(&mut self) {
        self.reached.drain(..).for_each(|node| self.labels[node as usize].distance = P::NEVER);
        self.settled.clear();
        self.queue.clear();
        self.goal = (P::NEVER, 0);
    }

    #[inline]
    fn is_nearer(&self, node: usize, distance: P) -> bool {
        distance < self.labels[node].distance.min(self.goal.0)
    }

    /// `to_end` is how much further a path could end at this node.
    #[inline]
    fn reach(&mut self, node: usize, label: Label<P>, now: P, to_end: Option<P>) {
        if std::mem::replace(&mut self.labels[node], label).distance == P::NEVER {
            self.reached.push(node as u32);
        }
        if let Some(end) = to_end.map(|more| label.distance + more).filter(|&end| end < self.goal.0)
        {
            self.goal = (end, node as u32);
        }
        if label.distance == now {
            self.settled.push(node as u32);
        } else {
            self.queue.push(label.distance, node, |node| self.labels[node].distance);
        }
    }

    /// The node that is settled in this turn, if it lies before the goal.
    #[inline]
    fn node(&mut self, turn: usize) -> Option<(usize, P)> {
        while turn == self.settled.len() {
            let (distance, node) = self.queue.pop_before(self.goal.0)?;
            if distance == self.labels[node].distance {
                self.settled.push(node as u32);
            }
        }
        let node = self.settled[turn] as usize;
        Some((node, self.labels[node].distance)).filter(|&(_, distance)| distance < self.goal.0)
    }
}

impl<P: Money> Auction<'_, P> {
    /// Gives a short bidder one more partner, or a price at which it wants none; unless the
    /// allowance runs out.
    fn augment(&mut self, root: usize, search: &mut Search<P>) -> std::result::Result<(), Halt> {
        self.explore(root, search)?;
        let ((goal, end), first_bidder) = (search.goal, self.holders.nodes.len());
        if search.allowance < 0 {
            return Ok(());
        } else if goal == P::NEVER {
            return Err(Error::Panicked("a bidder has no way to a free seat".into()).into());
        }
        for &node in &search.settled {
            let rise = (goal - search.labels[node as usize].distance).max(P::ZERO);
            let (price, change) = match (node as usize).checked_sub(first_bidder) {
                Some(bidder) => (&mut self.bidders.prices[bidder], -rise),
                None => (&mut self.holders.prices[node as usize], rise),
            };
            *price = *price + change;
            if (*price).max(-*price) > P::LIMIT {
                return Err(Halt::OutOfDigits);
            }
        }
        self.shift(root, end as usize, &search.labels);
        Ok(())
    }

    fn explore(&self, root: usize, search: &mut Search<P>) -> std::result::Result<(), Halt> {
        let Self { bidders, holders, .. } = self;
        let first_bidder = holders.nodes.len();
        // No price may pass 0 while its node could still choose its load.
        let to_let_go = |bidder: usize| {
            let node = &bidders.nodes[bidder];
            let may_choose = node.load > node.least || bidder == root && node.load == node.least;
            may_choose.then(|| bidders.prices[bidder].max(P::ZERO))
        };
        let to_take = |holder: usize| match &holders.nodes[holder] {
            node if node.load < node.least => Some(P::ZERO),
            node => (node.load < node.most).then(|| (-holders.prices[holder]).max(P::ZERO)),
        };
        search.clear();
        let start = Label { distance: P::ZERO, from: 0, by: 0 };
        search.reach(first_bidder + root, start, P::ZERO, to_let_go(root));
        let mut turn = 0;
        while search.allowance >= 0
            && let Some((node, now)) = search.node(turn)
        {
            self.cancel.check()?;
            if now > P::ANY_PRICE {
                return Err(Halt::OutOfDigits);
            }
            turn += 1;
            if let Some(bidder) = node.checked_sub(first_bidder) {
                let (arcs, base) = (bidders.nodes[bidder].arcs(), now + bidders.prices[bidder]);
                search.allowance -= 2 + arcs.len() as isize;
                for (by, arc) in (arcs.start as u32..).zip(&bidders.arcs[arcs]) {
                    let holder = arc.partner();
                    let distance = base + arc.cost + holders.prices[holder];
                    if search.is_nearer(holder, distance) & !arc.is_taken() {
                        search.reach(
                            holder,
                            Label { distance, from: bidder as u32, by },
                            now,
                            to_take(holder),
                        );
                    }
                }
            } else {
                let (seats, base) = (holders.nodes[node].seats(), now - holders.prices[node]);
                search.allowance -= seats.len() as isize;
                for (by, seat) in (seats.start as u32..).zip(&holders.seats[seats]) {
                    let bidder = seat.bidder as usize;
                    let distance = now
                        .max(base - bidders.arcs[seat.arc as usize].cost - bidders.prices[bidder]);
                    if search.is_nearer(first_bidder + bidder, distance) {
                        let label = Label { distance, from: node as u32, by };
                        search.reach(first_bidder + bidder, label, now, to_let_go(bidder));
                    }
                }
            }
        }
        Ok(())
    }

    /// Each bidder on the way back from `end` takes the seat that the one after it leaves.
    fn shift(&mut self, root: usize, end: usize, labels: &[Label<P>]) {
        let Self { bidders, holders, bidding, .. } = self;
        let first_bidder = holders.nodes.len();
        let (mut holder, mut place) = (end, 0);
        let mut leaver = end.checked_sub(first_bidder);
        if leaver.is_none() {
            place = holders.nodes[end].seats().end;
            holders.nodes[end].load += 1;
        }
        while leaver != Some(root) {
            if let Some(bidder) = leaver {
                let Label { from, by, .. } = labels[first_bidder + bidder];
                (holder, place) = (from as usize, by as usize);
                bidding.release(bidders, bidder as u32, holders.seats[place].arc);
            }
            let Label { from: bidder, by: arc, .. } = labels[holder];
            holders.seats[place] = Seat { bid: P::ZERO, bidder, arc };
            bidders.arcs[arc as usize].partner |= TAKEN;
            bidders.nodes[bidder as usize].load += 1;
            leaver = Some(bidder as usize);
        }
    }

    /// A bidder may have lost a seat on a bid that its level has outgrown since. It takes that seat
    /// back, for a search needs every free pair to cost at least 0.
    fn take_back_bargains(&mut self) -> Result<()> {
        self.reprice()?;
        let Self { bidders, holders, bidding, .. } = self;
        for bidder in std::mem::take(&mut bidding.active) {
            bidders.nodes[bidder as usize].is_active = false;
            for place in bidders.nodes[bidder as usize].arcs() {
                let arc = bidders.arcs[place];
                let bid = -bidders.prices[bidder as usize] - arc.cost;
                if arc.is_taken() || bid <= holders.prices[arc.partner()] {
                    continue;
                }
                bidders.arcs[place].partner |= TAKEN;
                bidders.nodes[bidder as usize].load += 1;
                if let Some(lost) =
                    holders.accept(arc.partner(), Seat { bid, bidder, arc: place as u32 })
                {
                    bidding.release(bidders, lost.bidder, lost.arc);
                }
            }
        }
        Ok(())
    }

    /// Serves the short bidders for as long as that looks like taking no more than `budget` in all.
    /// They must be marked as active.
    pub(super) fn search_paths(&mut self, budget: usize) -> std::result::Result<(), Halt> {
        self.take_back_bargains()?;
        let (bidders, mut roots) = (&self.bidders, Vec::new());
        for (bidder, node) in
            (0..).zip(&bidders.nodes).filter(|&(its, _)| bidders.is_short(its as usize))
        {
            let wanted =
                if bidders.prices[bidder as usize] > P::ZERO { node.most } else { node.least };
            (node.load..wanted).try_for_each(|_| buffer::push(&mut roots, bidder))?;
        }
        let mut search = Search::new(self.holders.nodes.len() + bidders.nodes.len())?;
        search.allowance = (budget / ADVANCE) as isize;
        // In scattered order, so that neighbours do not push their shortage along in a wave.
        let bits = roots.len().next_power_of_two().ilog2().max(1);
        for turn in 0..1usize << bits {
            let Some(&root) = roots.get(turn.reverse_bits() >> (usize::BITS - bits)) else {
                continue;
            };
            if search.allowance >= 0 && self.bidders.is_short(root as usize) {
                search.allowance += (budget / roots.len()) as isize;
                self.augment(root as usize, &mut search)?;
            }
        }
        self.bidding.chooser.reset(&self.bidders.nodes)?;
        Ok(self.reprice()?)
    }
}
