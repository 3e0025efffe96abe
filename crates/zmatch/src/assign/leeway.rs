//! What the aims so far leave open. Prices that prove one aim also describe all its solutions: a
//! pair whose reduced cost is not 0 is the same in each, and so is the load of a node with a price.

use super::{Prices, Task};
use crate::{Cancel, Graph, Quotas, Result, buffer};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Pair {
    Open,
    Fixed,
    Barred,
}

/// Of a user or a server.
#[derive(Debug, Clone, Copy)]
pub(super) struct Load {
    pub least: u32,
    pub most: u32,
    /// How many of its pairs are fixed, and how many open.
    pub fixed: u32,
    pub open: u32,
}

pub(super) struct Leeway<'a> {
    pub graph: Graph<'a>,
    /// For each edge.
    pub pairs: Vec<Pair>,
    pub users: Vec<Load>,
    pub servers: Vec<Load>,
}

fn loads(count: usize, least: Quotas, most: Quotas) -> Result<Vec<Load>> {
    let load = |node| Load { least: least.of(node), most: most.of(node), fixed: 0, open: 0 };
    buffer::collected((0..count).map(load))
}

impl<'a> Leeway<'a> {
    /// The counts of pairs are right only after [`Self::narrow`].
    pub fn new(task: &Task<'a>) -> Result<Self> {
        let graph = task.graph;
        Ok(Self {
            graph,
            pairs: buffer::filled(graph.edges(), Pair::Open)?,
            users: loads(graph.users(), Quotas::Uniform(0), task.user_quotas)?,
            servers: loads(graph.servers(), task.minimums, task.quotas)?,
        })
    }

    /// Keeps the solutions that are cheapest under each edge's `cost`, as `prices` prove.
    pub fn narrow<P: Copy + Into<i128>>(
        &mut self,
        cost: impl Fn(usize) -> i64,
        prices: &Prices<P>,
        cancel: &Cancel,
    ) -> Result<()> {
        let nodes = self.users.iter_mut().chain(&mut self.servers);
        for (load, &price) in nodes.zip(prices.users.iter().chain(&prices.servers)) {
            let (price, Load { least, most, .. }) = (price.into(), *load);
            load.least = if price > 0 { most } else { least };
            load.most = if price < 0 { least } else { most };
        }
        self.narrow_pairs(cost, prices, cancel)
    }

    /// The part of [`Self::narrow`] that leaves the bounds of the loads alone.
    pub fn narrow_pairs<P: Copy + Into<i128>>(
        &mut self,
        cost: impl Fn(usize) -> i64,
        prices: &Prices<P>,
        cancel: &Cancel,
    ) -> Result<()> {
        self.servers.iter_mut().for_each(|load| (load.fixed, load.open) = (0, 0));
        let neighbours = self.graph.neighbours();
        for ((edges, user), &price) in self.graph.spans().zip(&mut self.users).zip(&prices.users) {
            cancel.check()?;
            let (mut fixed, mut open) = (0, 0);
            for edge in edges {
                let (server, pair) = (neighbours[edge] as usize, &mut self.pairs[edge]);
                if *pair == Pair::Open {
                    let reduced =
                        i128::from(cost(edge)) + price.into() + prices.servers[server].into();
                    *pair =
                        [Pair::Fixed, Pair::Open, Pair::Barred][(reduced.signum() + 1) as usize];
                }
                let (is_fixed, is_open) =
                    (u32::from(*pair == Pair::Fixed), u32::from(*pair == Pair::Open));
                (fixed, open) = (fixed + is_fixed, open + is_open);
                self.servers[server].fixed += is_fixed;
                self.servers[server].open += is_open;
            }
            (user.fixed, user.open) = (fixed, open);
        }
        Ok(())
    }
}
