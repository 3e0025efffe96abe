//! The open pairs fall into two regions. In the overloaded one every server is full, and in the
//! other every user is. So each is a market, with the full side as its rows.

use super::auction::{Cheapest, cheapest};
use super::leeway::{Leeway, Load, Pair};
use super::market::{Builder, Plan};
use super::{Prices, Way};
use crate::{Cancel, Result, buffer};

const OUTSIDE: u32 = u32::MAX;

/// The users or the servers of a region. Those without an open pair are left out.
pub(super) struct Members {
    pub nodes: Vec<u32>,
    /// Each node's place among them.
    places: Vec<u32>,
}

impl Members {
    fn new(loads: &[Load], belongs: impl Fn(usize) -> bool) -> Result<Self> {
        let (mut nodes, mut places) = (buffer::filled(loads.len() + 1, 0)?, Vec::new());
        buffer::make_room(&mut places, loads.len())?;
        let mut count = 0;
        places.extend(loads.iter().enumerate().map(|(node, load)| {
            let is_member = (load.open > 0) & belongs(node);
            nodes[count] = node as u32;
            count += usize::from(is_member);
            if is_member { count as u32 - 1 } else { OUTSIDE }
        }));
        nodes.truncate(count);
        Ok(Self { nodes, places })
    }

    /// What the fixed pairs leave of each one's bounds.
    pub fn plans<'a>(&'a self, loads: &'a [Load]) -> impl Iterator<Item = Plan> + Clone + 'a {
        self.nodes.iter().map(|&node| {
            let Load { least, most, fixed, open } = loads[node as usize];
            Plan { degree: open, least: least.saturating_sub(fixed), most: most - fixed }
        })
    }

    pub fn scatter(&self, prices: &[i128], all: &mut [i128]) {
        self.nodes.iter().zip(prices).for_each(|(&node, &price)| all[node as usize] = price);
    }
}

pub(super) struct Region<'a> {
    pub leeway: &'a Leeway<'a>,
    pub users: Members,
    pub servers: Members,
}

/// An open pair, with the places of its ends in the region.
pub(super) struct OpenPair {
    pub edge: usize,
    pub user: u32,
    pub server: u32,
}

impl<'a> Region<'a> {
    /// `cut` are the prices that prove the size.
    pub fn new(leeway: &'a Leeway<'a>, cut: &Prices<bool>, is_overloaded: bool) -> Result<Self> {
        Ok(Self {
            users: Members::new(&leeway.users, |user| cut.users[user] != is_overloaded)?,
            servers: Members::new(&leeway.servers, |server| cut.servers[server] == is_overloaded)?,
            leeway,
        })
    }

    /// `visit` also gets the pair's user in the graph.
    #[inline]
    pub fn for_each_pair(
        &self,
        cancel: &Cancel,
        mut visit: impl FnMut(OpenPair, u32),
    ) -> Result<()> {
        let Leeway { graph, pairs, .. } = self.leeway;
        for (user, &original) in (0..).zip(&self.users.nodes) {
            cancel.check()?;
            for edge in graph.span(original).filter(|&edge| pairs[edge] == Pair::Open) {
                let server = self.servers.places[graph.neighbours()[edge] as usize];
                visit(OpenPair { edge, user, server }, original);
            }
        }
        Ok(())
    }
}

/// The fixed pairs, and none of the open ones.
pub(super) fn fixed_pairs(leeway: &Leeway) -> Result<Vec<bool>> {
    buffer::collected(leeway.pairs.iter().map(|&pair| pair == Pair::Fixed))
}

/// The cheapest solution within the leeway, under the `cost` of each user and edge.
pub(super) fn cheapest_within(
    leeway: &Leeway,
    cut: &Prices<bool>,
    cost: impl Fn(u32, usize) -> i64,
    way: Way,
    cancel: &Cancel,
) -> Result<(Vec<bool>, Prices<i128>)> {
    let (mut taken, mut prices) = (fixed_pairs(leeway)?, Prices::zero(leeway.graph)?);
    let mut edge_of = Vec::new();
    for is_overloaded in [false, true] {
        let region = Region::new(leeway, cut, is_overloaded)?;
        let (users, servers) =
            (region.users.plans(&leeway.users), region.servers.plans(&leeway.servers));
        let market = || {
            let mut builder = match is_overloaded {
                true => Builder::new(servers.clone(), users.clone())?,
                false => Builder::new(users.clone(), servers.clone())?,
            };
            buffer::refill(&mut edge_of, builder.arcs(), 0)?;
            region.for_each_pair(cancel, |OpenPair { edge, user, server }, original| {
                let (row, column) = if is_overloaded { (server, user) } else { (user, server) };
                edge_of[builder.add(row, column, cost(original, edge))] = edge as u32;
            })?;
            Ok(builder.finish())
        };
        let Cheapest { taken: arcs, row_prices, column_prices } = cheapest(market, way, cancel)?;
        arcs.into_iter().for_each(|arc| taken[edge_of[arc as usize] as usize] = true);
        let (of_users, of_servers) = match is_overloaded {
            true => (column_prices, row_prices),
            false => (row_prices, column_prices),
        };
        region.users.scatter(&of_users, &mut prices.users);
        region.servers.scatter(&of_servers, &mut prices.servers);
    }
    Ok((taken, prices))
}
