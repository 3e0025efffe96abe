//! The aims after the cost. Each is solved within the leeway of those before it, and then narrows it.

use super::balance::{SeatCosts, Side, cheapest_loads};
use super::leeway::Leeway;
use super::region::cheapest_within;
use super::{Assignment, Draw, Prices, Proof, Task};
use crate::{Cancel, Graph, Result, buffer};

/// What is to be made least.
#[derive(Debug, Clone, Copy)]
pub enum Aim<'a> {
    Pairs(Sum<'a>),
    /// The cost of the seats that are filled. A few matchings settle it, without an auction.
    UserLoads(SeatCosts<'a>),
    ServerLoads(SeatCosts<'a>),
}

impl Aim<'_> {
    pub(crate) fn fits(&self, graph: Graph) -> bool {
        match self {
            Self::Pairs(sum) => sum.fits(graph.edges()),
            Self::UserLoads(costs) => costs.fit(graph.users()),
            Self::ServerLoads(costs) => costs.fit(graph.servers()),
        }
    }
}

/// A sum over the taken edges.
#[derive(Debug, Clone, Copy)]
pub struct Sum<'a> {
    /// The edges that have a cost, each once. `None` is all of them.
    pub edges: Option<&'a [u32]>,
    pub costs: &'a [i64],
}

impl<'a> Sum<'a> {
    pub(crate) fn fits(&self, edges: usize) -> bool {
        let largest = self.costs.iter().fold(0, |largest, cost| cost.unsigned_abs().max(largest));
        let is_listed = |its: &[u32]| {
            its.len() == self.costs.len() && its.iter().all(|&edge| (edge as usize) < edges)
        };
        largest <= super::MAX_COST as u64 && self.edges.map_or(self.costs.len() == edges, is_listed)
    }

    /// A cost for each of so many edges, in `room` if need be.
    pub(crate) fn spread<'b>(&self, edges: usize, room: &'b mut Vec<i64>) -> Result<&'b [i64]>
    where
        'a: 'b,
    {
        let Some(listed) = self.edges else { return Ok(self.costs) };
        buffer::refill(room, edges, 0)?;
        listed.iter().zip(self.costs).for_each(|(&edge, &cost)| room[edge as usize] = cost);
        Ok(room)
    }
}

/// `leeway` holds the aims before the cost, and `cut` proves the size.
pub(super) fn meet_the_rest(
    task: &Task,
    mut leeway: Leeway,
    cut: &Prices<bool>,
    mut proof: Proof,
    cancel: &Cancel,
) -> Result<Assignment> {
    if let Some((costs, prices)) = task.costs.zip(proof.cost.as_ref()) {
        leeway.narrow(|edge| costs[edge], prices, cancel)?;
    }
    let (mut room, mut aims) = (Vec::new(), task.further_aims().peekable());
    while let Some(aim) = aims.next() {
        let mut of_loads = |costs| cheapest_loads(&mut leeway, costs, cut, task.algorithm, cancel);
        match aim {
            Aim::UserLoads(costs) => proof.aims.push(of_loads((Side::Users, costs))?),
            Aim::ServerLoads(costs) => proof.aims.push(of_loads((Side::Servers, costs))?),
            Aim::Pairs(sum) => {
                let costs = sum.spread(task.graph.edges(), &mut room)?;
                let (taken, prices) =
                    cheapest_within(&leeway, cut, |_, edge| costs[edge], task.way, cancel)?;
                if aims.peek().is_none() && task.draw.is_none() {
                    proof.aims.push(prices);
                    return Ok(Assignment { taken, proof });
                }
                leeway.narrow(|edge| costs[edge], &prices, cancel)?;
                proof.aims.push(prices);
            }
        }
    }
    let (drawn, servers) = (task.draw.map(Draw::costs), task.graph.neighbours());
    let cost = |user, edge: usize| drawn.as_ref().map_or(0, |cost| cost(user, servers[edge]));
    let (taken, _) = cheapest_within(&leeway, cut, cost, task.way, cancel)?;
    Ok(Assignment { taken, proof })
}
