//! The most even loads. With the number of pairs fixed, the least sum of squares is the least cost
//! if each server's j-th seat costs j.
//!
//! Open the seats up to some level. The bottleneck of a largest assignment then holds the servers
//! whose prices lie above that level, and they go on apart from the others (Fujishige's
//! decomposition). So one matching gives one bit of every price. Overloaded servers are full anyway.

use super::largest::{Largest, Limits};
use super::leeway::{Leeway, Load, Pair};
use super::{Prices, Task};
use crate::{Cancel, GraphBuf, Quotas, Result, buffer};

/// Narrows the leeway to the most even loads, and returns the prices that prove them.
pub(super) fn even_out(
    leeway: &mut Leeway,
    task: &Task,
    size: &Prices<bool>,
    cancel: &Cancel,
) -> Result<Prices<i128>> {
    let (mut prices, mut open) = (Prices::zero(leeway.graph)?, GraphBuf::default());
    let within = |server: usize, load: &Load, seats: i128| {
        (seats - i128::from(task.seated.of(server))).clamp(load.least.into(), load.most.into())
            as u32
    };
    let top = |(server, load): (usize, &Load)| {
        task.seated.of(server).saturating_add(load.most.min(load.fixed + load.open))
    };
    let highest = leeway.servers.iter().enumerate().map(top).max();
    for bit in (0..u32::BITS - highest.unwrap_or(0).leading_zeros()).rev() {
        let seats = buffer::collected(
            (leeway.servers.iter().zip(&prices.servers).zip(&size.servers)).enumerate().map(
                |(server, ((load, price), &is_overloaded))| match is_overloaded {
                    // With a seat that nobody asks for, it stays out of every bottleneck.
                    true => 1,
                    false => {
                        within(server, load, price + (1 << bit) - 1).saturating_sub(load.fixed)
                    }
                },
            ),
        )?;
        let needs = buffer::collected(
            (leeway.users.iter().zip(&size.users))
                .map(|(load, &is_filled)| if is_filled { load.most - load.fixed } else { 0 }),
        )?;
        open.keep_edges(leeway.graph, |user, edge| {
            (leeway.pairs[edge] == Pair::Open) & (needs[user] > 0)
        })?;
        let limits = Limits {
            servers: Quotas::PerServer(&seats),
            users: Quotas::PerServer(&needs),
            algorithm: task.algorithm,
        };
        let cut = Largest::find(open.view(), &limits, cancel)?.cut;
        leeway.narrow_pairs(|_| -1, &cut, cancel)?;
        for (price, is_above) in prices.servers.iter_mut().zip(cut.servers) {
            *price += i128::from(is_above) << bit;
        }
        for (price, is_below) in prices.users.iter_mut().zip(cut.users) {
            *price -= i128::from(!is_below) << bit;
        }
    }
    for (server, (load, &price)) in leeway.servers.iter_mut().zip(&prices.servers).enumerate() {
        // The seats that cost less than the price are filled, and those that cost more are empty.
        (load.least, load.most) = (within(server, load, price - 1), within(server, load, price));
    }
    Ok(prices)
}
