//! The aims after the cost. Each is solved within the leeway of those before it, and then narrows it.

use super::leeway::Leeway;
use super::region::cheapest_within;
use super::{Assignment, Draw, Prices, Proof, Task, balance};
use crate::{Cancel, Result, buffer};

/// A sum over the taken edges, to be made least.
#[derive(Debug, Clone, Copy)]
pub struct Aim<'a> {
    /// The edges that have a cost, each once. `None` is all of them.
    pub edges: Option<&'a [u32]>,
    pub costs: &'a [i64],
}

impl<'a> Aim<'a> {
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
    let (mut room, count) = (Vec::new(), task.aims.len() + task.later_aims.len());
    let mut aims = task.aims.iter().chain(task.later_aims);
    for place in 0..=count {
        if task.balance && place == task.aims.len() {
            proof.balance = Some(balance::even_out(&mut leeway, task, cut, cancel)?);
        }
        let Some(aim) = aims.next() else { break };
        let costs = aim.spread(task.graph.edges(), &mut room)?;
        let (taken, prices) =
            cheapest_within(&leeway, cut, |_, edge| costs[edge], task.way, cancel)?;
        let is_balance_due = task.balance && proof.balance.is_none();
        if place + 1 == count && !is_balance_due && task.draw.is_none() {
            proof.aims.push(prices);
            return Ok(Assignment { taken, proof });
        }
        leeway.narrow(|edge| costs[edge], &prices, cancel)?;
        proof.aims.push(prices);
    }
    let (drawn, servers) = (task.draw.map(Draw::costs), task.graph.neighbours());
    let cost = |user, edge: usize| drawn.as_ref().map_or(0, |cost| cost(user, servers[edge]));
    let (taken, _) = cheapest_within(&leeway, cut, cost, task.way, cancel)?;
    Ok(Assignment { taken, proof })
}
