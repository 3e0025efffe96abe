//! The cheapest loads of one side, if each node's seats cost ever more. With the number of pairs
//! fixed, the most even loads are the cheapest if the j-th seat costs j.
//!
//! Open the seats up to some level. The cut of a largest assignment then holds the nodes whose prices
//! lie above that level, and they go on apart from the others (Fujishige's decomposition). So one
//! matching gives one bit of every price. Nodes that are full in every largest assignment play no part.

use super::Prices;
use super::largest::{Largest, Limits};
use super::leeway::{Leeway, Load, Pair};
use crate::{Algorithm, Cancel, GraphBuf, Quotas, Result, buffer};

/// A node's j-th seat costs its offset, plus j if they rise; but at least 0, and at most `top`.
#[derive(Debug, Clone, Copy)]
pub struct SeatCosts<'a> {
    /// For each node, or none if all are 0.
    pub offsets: &'a [i64],
    pub rise: bool,
    pub top: i64,
}

impl SeatCosts<'_> {
    pub(crate) const NONE: Self = Self { offsets: &[], rise: false, top: 0 };
    pub const EVEN: Self = Self { offsets: &[], rise: true, top: super::MAX_COST };

    pub(crate) fn fit(&self, nodes: usize) -> bool {
        let is_small = |offset: &i64| offset.unsigned_abs() <= u32::MAX.into();
        [0, nodes].contains(&self.offsets.len())
            && self.offsets.iter().all(is_small)
            && self.top >= 0
    }

    fn offset(&self, node: usize) -> i64 {
        self.offsets.get(node).copied().unwrap_or(0)
    }

    #[inline]
    pub(crate) fn of(&self, node: usize, seat: i64) -> i64 {
        (self.offset(node) + seat * i64::from(self.rise)).max(0).min(self.top)
    }

    /// The seats that cost at most the level, within the load's bounds.
    fn up_to(&self, level: i128, node: usize, load: &Load) -> u32 {
        let seats = match level as i64 - self.offset(node) {
            _ if level < 0 => 0,
            _ if level >= self.top.into() => i64::MAX,
            seats if self.rise => seats,
            ..0 => 0,
            0.. => i64::MAX,
        };
        seats.clamp(load.least.into(), load.most.into()) as u32
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Users,
    Servers,
}

impl Side {
    /// From what is the users' and the servers' to this side's and the other's; and back.
    fn first<T>(self, [users, servers]: [T; 2]) -> [T; 2] {
        if self == Self::Users { [users, servers] } else { [servers, users] }
    }
}

/// Narrows the leeway to the cheapest loads, and returns the prices that prove them.
pub(super) fn cheapest_loads(
    leeway: &mut Leeway,
    (side, costs): (Side, SeatCosts),
    size: &Prices<bool>,
    algorithm: Algorithm,
    cancel: &Cancel,
) -> Result<Prices<i128>> {
    let (mut prices, mut open) = (Prices::zero(leeway.graph)?, GraphBuf::default());
    let [own_prices, other_prices] = side.first([&mut prices.users, &mut prices.servers]);
    let [own_full, other_full] = side.first([&size.users, &size.servers]);
    let dearest = |(node, load): (usize, &Load)| match side == Side::Users && own_full[node] {
        true => 0,
        false => costs.of(node, load.most.min(load.fixed + load.open).into()),
    };
    let highest =
        side.first([&leeway.users, &leeway.servers])[0].iter().enumerate().map(dearest).max();
    for bit in (0..i64::BITS - highest.unwrap_or(0).leading_zeros()).rev() {
        let [own, other] = side.first([&leeway.users, &leeway.servers]);
        let seats = buffer::collected(own.iter().enumerate().map(|(node, load)| {
            match own_full[node] {
                // With a seat that nobody asks for, it stays out of every cut.
                true => 1,
                false => costs
                    .up_to(own_prices[node] + (1 << bit) - 1, node, load)
                    .saturating_sub(load.fixed),
            }
        }))?;
        let needs = buffer::collected(
            (other.iter().zip(other_full))
                .map(|(load, &is_full)| if is_full { load.most - load.fixed } else { 0 }),
        )?;
        let [users, servers] = side.first([&seats, &needs]);
        open.keep_edges(leeway.graph, |user, edge| {
            let counts = side == Side::Servers || !size.users[user];
            (leeway.pairs[edge] == Pair::Open) & (users[user] > 0) & counts
        })?;
        let limits = Limits {
            servers: Quotas::PerServer(servers),
            users: Quotas::PerServer(users),
            algorithm,
        };
        let cut = Largest::find(open.view(), &limits, cancel)?.cut;
        leeway.narrow_pairs(|_| -1, &cut, cancel)?;
        let [above, below] = side.first([cut.users, cut.servers]);
        own_prices
            .iter_mut()
            .zip(above)
            .for_each(|(price, is_above)| *price += i128::from(is_above) << bit);
        other_prices
            .iter_mut()
            .zip(below)
            .for_each(|(price, is_below)| *price -= i128::from(!is_below) << bit);
    }
    let [own, _] = side.first([&mut leeway.users, &mut leeway.servers]);
    for (node, (load, &price)) in own.iter_mut().zip(&*own_prices).enumerate() {
        // The seats that cost less than the price are filled, and those that cost more are empty.
        (load.least, load.most) =
            (costs.up_to(price - 1, node, load), costs.up_to(price, node, load));
    }
    Ok(prices)
}
