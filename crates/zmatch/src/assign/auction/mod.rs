//! The cheapest pairs of a market, by a forward and reverse auction with ε-scaling (Bertsekas and
//! Castañon), for many seats on both sides.
//!
//! One side bids and the other holds the bids. Each node has a price, and a pair's reduced cost is
//! its cost plus its two prices. A bidder's *level* is minus its price: what it would pay elsewhere.
//! - A free pair's reduced cost is at least 0, and a taken pair's at most ε.
//! - A node with a price above 0 wants its most partners, and one below 0 takes only its least.
//!
//! A bidder that is short takes its best choices, and bids what makes its next one as good, but at
//! least ε above the price. Whoever loses a seat bids again. A holder never loses load, but may be
//! left short by a smaller ε; then the sides change roles. Pairs that are within the next ε stay,
//! so where no costs tie, the later phases have little to do. The first ε goes by the ordinary
//! costs, since a lift climbs a huge one in one step.
//!
//! With P pairs and costs up to C, there are O(log PC) phases.

mod bidding;
mod choices;
mod lift;
mod money;
mod paths;
mod penalties;
mod phase;
mod queue;
mod rounding;
mod side;

use prefetch_index::prefetch_index;

use super::Way;
use super::market::{Arc, Market, TAKEN};
use crate::{Cancel, Error, Result, buffer};
use bidding::Bidding;
use money::Money;
use rounding::Verdict;
use side::{Seat, Side};

/// With more nodes, the prices are not in the nearest caches.
const NEAR_NODES: usize = 1 << 17;
/// Between two phases, ε safely falls by this many bits. The first one tries a larger step, and so
/// does one with few pairs to mend; ε grows again if that turns out slow.
const SAFE_STEP: u32 = 3;
const FIRST_STEP: u32 = 6;
/// Within this many units, costs mostly tie, and each phase would part all pairs again. So the last
/// phase comes at once. Its bids then only count steps, as push-relabel's do, and lifts change the level.
/// If that takes many lifts, ε grows, and the scaling goes on as usual.
const FEW_LEVELS: i64 = 16;

/// The cheapest pairs, and prices that prove it.
pub(super) struct Cheapest {
    /// Places among the market's arcs.
    pub taken: Vec<u32>,
    pub row_prices: Vec<i128>,
    pub column_prices: Vec<i128>,
}

enum Halt {
    Failed(Error),
    /// The type is too narrow for these prices.
    OutOfDigits,
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The market must have a solution. It is built anew if 64 bits turn out too few.
pub(super) fn cheapest(
    mut market: impl FnMut() -> Result<Market>,
    way: Way,
    cancel: &Cancel,
) -> Result<Cheapest> {
    let wide = |arcs: Vec<Arc<i64>>| {
        let widen = |Arc { cost, partner, twin }| Arc { cost: i128::from(cost), partner, twin };
        buffer::collected(arcs.into_iter().map(widen))
    };
    match run::<i64>(market()?, Ok, way, cancel) {
        Err(Halt::OutOfDigits) => run(market()?, wide, way, cancel),
        narrow => narrow,
    }
    .map_err(|halt| match halt {
        Halt::Failed(error) => error,
        Halt::OutOfDigits => Error::Panicked("a price overflowed".into()),
    })
}

fn run<P: Money>(
    Market { rows, columns, arcs }: Market,
    convert: impl Fn(Vec<Arc<i64>>) -> Result<Vec<Arc<P>>>,
    way: Way,
    cancel: &Cancel,
) -> std::result::Result<Cheapest, Halt> {
    // A row's load is fixed, so its least cost can go into its price.
    let (mut least_costs, mut range) = (Vec::new(), 0);
    buffer::make_room(&mut least_costs, rows.len())?;
    for row in &rows {
        let costs = arcs[row.arcs()].iter().map(|arc| arc.cost);
        let (least, most) =
            costs.fold((i64::MAX, i64::MIN), |(a, b), its| (a.min(its), b.max(its)));
        least_costs.push(least);
        range = range.max(most - least);
    }
    let pairs: usize = rows.iter().map(|row| row.least as usize).sum();
    let enough_bits = usize::BITS - pairs.leading_zeros();
    let spare_bits = P::COST_BITS.saturating_sub(i64::BITS - range.leading_zeros());
    // A few fractions nearly always do.
    if spare_bits < enough_bits.min(8) {
        return Err(Halt::OutOfDigits);
    }
    let fraction_bits = enough_bits.min(spare_bits);
    let mut arcs = convert(arcs)?;
    for (row, &least) in rows.iter().zip(&least_costs) {
        for arc in &mut arcs[row.arcs()] {
            arc.cost = (arc.cost - least.into()) << fraction_bits;
        }
    }
    let ordinary = penalties::ordinary_range(&arcs);
    let mut auction = Auction {
        is_far: rows.len().max(columns.len()) > NEAR_NODES,
        bidders: Side::new(rows, arcs)?,
        holders: Side::new(columns, Vec::new())?,
        do_rows_bid: true,
        bidding: Bidding::default(),
        epsilon: P::ZERO,
        range: P::from(range) << fraction_bits,
        first_epsilon: (ordinary >> FIRST_STEP).max(P::from(1)),
        goes_by_levels: false,
        fraction_bits,
        pairs,
        way,
        cancel,
    };
    let fraction = auction.scale_down()?;
    let mut cheapest = auction.finish(fraction)?;
    (cheapest.row_prices.iter_mut().zip(least_costs))
        .for_each(|(its, least)| *its -= i128::from(least));
    Ok(cheapest)
}

struct Auction<'a, P> {
    bidders: Side<P>,
    holders: Side<P>,
    do_rows_bid: bool,
    bidding: Bidding<P>,
    epsilon: P,
    /// The highest cost.
    range: P,
    /// It goes by the costs that are not huge.
    first_epsilon: P,
    /// Whether this phase is exact because the levels are few.
    goes_by_levels: bool,
    /// Costs and prices have this many bits below the unit.
    fraction_bits: u32,
    pairs: usize,
    /// Whether prices are worth loading ahead.
    is_far: bool,
    way: Way,
    cancel: &'a Cancel,
}

impl<P: Money> Auction<'_, P> {
    /// Returns the fraction at which the prices round to exact ones.
    fn scale_down(&mut self) -> std::result::Result<P, Halt> {
        self.holders.provide_seats()?;
        self.bidding.chooser.reset(&self.bidders.nodes)?;
        let (one, mut off) = (P::from(1), self.range);
        let mut may_go_by_levels = true;
        self.epsilon = self.first_epsilon;
        loop {
            let safe_epsilon = (off >> SAFE_STEP).max(one);
            self.goes_by_levels =
                may_go_by_levels && off >> self.fraction_bits <= P::from(FEW_LEVELS);
            may_go_by_levels &= !self.goes_by_levels;
            self.epsilon =
                if self.goes_by_levels { one } else { self.whole(self.epsilon.min(safe_epsilon)) };
            self.reprice()?;
            self.bid(safe_epsilon)?;
            if (0..self.holders.nodes.len()).any(|holder| self.holders.is_short(holder)) {
                self.change_roles()?;
                self.reprice()?;
                self.bid(safe_epsilon)?;
            }
            match self.judge()? {
                Verdict::Exact(fraction) => return Ok(fraction),
                Verdict::Off(..) if self.epsilon == one => return Err(Halt::OutOfDigits),
                Verdict::Off(largest, count) => {
                    let step = SAFE_STEP + (self.pairs / count).ilog2();
                    (off, self.epsilon) = (largest, (largest >> step).max(one));
                }
            }
        }
    }

    /// While ε is whole, so are all prices, and costs that tie still do.
    fn whole(&self, epsilon: P) -> P {
        let unit = P::from(1) << self.fraction_bits;
        match epsilon >> self.fraction_bits << self.fraction_bits {
            whole if whole >= unit => whole,
            _ => epsilon,
        }
    }

    /// Parts the pairs that are off by more than ε, and sets the others' bids by their levels.
    fn reprice(&mut self) -> Result<()> {
        let Self { bidders, holders, .. } = self;
        for holder in 0..holders.nodes.len() {
            self.cancel.check()?;
            let (places, price) = (holders.nodes[holder].seats(), holders.prices[holder]);
            let mut end = places.start;
            for place in places.clone() {
                if let Some(later) = holders.seats.get(place + 16) {
                    prefetch_index(&bidders.arcs, later.arc as usize);
                    prefetch_index(&bidders.prices, later.bidder as usize);
                }
                let Seat { bidder, arc, .. } = holders.seats[place];
                let worth = -bidders.prices[bidder as usize] - bidders.arcs[arc as usize].cost;
                if price - worth > self.epsilon {
                    self.bidding.release(bidders, bidder, arc);
                } else {
                    holders.seats[end] = Seat { bid: worth, bidder, arc };
                    end += 1;
                }
            }
            holders.nodes[holder].load = (end - places.start) as u32;
            holders.reorder(holder);
        }
        Ok(())
    }

    /// Moves each pair into a seat of its bidder. The bids are left for [`Self::reprice`].
    fn change_roles(&mut self) -> Result<()> {
        let Self { bidders, holders, .. } = self;
        holders.provide_arcs(bidders, self.cancel)?;
        bidders.provide_seats()?;
        bidders.nodes.iter_mut().for_each(|node| node.load = 0);
        for (holder, node) in (0..).zip(&holders.nodes) {
            self.cancel.check()?;
            for place in node.seats() {
                if let Some(later) = holders.seats.get(place + 16) {
                    prefetch_index(&bidders.arcs, later.arc as usize);
                    prefetch_index(&bidders.nodes, later.bidder as usize);
                }
                let Seat { bidder, arc, .. } = holders.seats[place];
                let (arc, bidder) =
                    (&mut bidders.arcs[arc as usize], &mut bidders.nodes[bidder as usize]);
                arc.partner &= !TAKEN;
                holders.arcs[arc.twin as usize].partner |= TAKEN;
                let seat = Seat { bid: P::ZERO, bidder: holder, arc: arc.twin };
                bidders.seats[(bidder.first_seat + bidder.load) as usize] = seat;
                bidder.load += 1;
            }
        }
        std::mem::swap(bidders, holders);
        self.do_rows_bid = !self.do_rows_bid;
        self.bidding.chooser.reset(&bidders.nodes)
    }

    fn finish(self, fraction: P) -> Result<Cheapest> {
        let Self { bidders, holders, do_rows_bid, fraction_bits, .. } = self;
        let round = |value: P| ((value + fraction) >> fraction_bits).into();
        let of_holders = buffer::collected(holders.prices.iter().map(|&price| round(price)))?;
        let of_bidders = buffer::collected(bidders.prices.iter().map(|&price| -round(-price)))?;
        let (rows, columns, row_prices, mut column_prices) = match do_rows_bid {
            true => (bidders, holders, of_bidders, of_holders),
            false => (holders, bidders, of_holders, of_bidders),
        };
        // A column without partners may have fixed ones outside the market, above its minimum.
        for (price, _) in
            column_prices.iter_mut().zip(&columns.nodes).filter(|(_, its)| its.least == 0)
        {
            *price = (*price).max(0);
        }
        let (holders, mut taken) = (if do_rows_bid { &columns } else { &rows }, Vec::new());
        buffer::make_room(&mut taken, self.pairs)?;
        let seats = holders.nodes.iter().flat_map(|node| &holders.seats[node.seats()]);
        taken.extend(seats.map(|seat| match do_rows_bid {
            true => seat.arc,
            false => columns.arcs[seat.arc as usize].twin,
        }));
        Ok(Cheapest { taken, row_prices, column_prices })
    }
}
