//! The proof that an assignment is the best, by linear programming duality.
//!
//! Give each node a price, and call a pair's cost plus its two prices its reduced cost. Suppose that
//! - no taken pair has a reduced cost above 0, and no free pair one below 0;
//! - a node that could take one more partner has a price of at most what that seat costs, and one
//!   that could drop one a price of at least what its last seat costs.
//!
//! Then no assignment is cheaper. One that is as cheap keeps each pair whose reduced cost is not 0,
//! and the load of each node whose price is not 0. So the next aim is checked with those held.
//!
//! For any set T of servers, the pairs are at most (the seats of T) + (for each user, the lesser of
//! its quota and its edges out of T). That bound shows that some pairs do not suffice.
//!
//! The checker only counts, and calls nothing of the solver's, so that its faults cannot hide here.

use crate::assign::{Aim, Assignment, Groups, Objective, Obstacle, Prices, SeatCosts, Task};
use crate::decomposition::NO_GROUP;
use crate::{Cancel, Error, Quotas, Result, buffer};

const FREE_SEATS: [SeatCosts; 2] = [SeatCosts::NONE; 2];

fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Uncertified(otherwise())) }
}

/// A node's load, and the ways in which an assignment that is as good so far may change it.
#[derive(Clone, Copy)]
struct Load {
    count: u32,
    may_rise: bool,
    may_fall: bool,
}

struct Checker<'a> {
    task: &'a Task<'a>,
    taken: &'a [bool],
    /// For each edge, whether such an assignment may differ in it.
    may_differ: Vec<bool>,
    users: Vec<Load>,
    servers: Vec<Load>,
    cancel: &'a Cancel,
}

fn loads(side: &str, counts: Vec<u32>, least: Quotas, most: Quotas) -> Result<Vec<Load>> {
    for (node, count) in counts.iter().enumerate() {
        let is_within = (least.of(node)..=most.of(node)).contains(count);
        require(is_within, || format!("{side} {node} is outside its bounds, with {count}"))?;
    }
    buffer::collected(counts.into_iter().enumerate().map(|(node, count)| Load {
        count,
        may_rise: count < most.of(node),
        may_fall: count > least.of(node),
    }))
}

fn check_loads<P: Copy + Into<i128>>(loads: &mut [Load], prices: &[P], seats: SeatCosts) -> bool {
    let mut holds = loads.len() == prices.len();
    for (node, (load, &price)) in loads.iter_mut().zip(prices).enumerate() {
        let [last, next] =
            [0, 1].map(|more| i128::from(seats.of(node, i64::from(load.count) + more)));
        let price = price.into();
        // Beyond this, a reduced cost could overflow.
        holds &= price.unsigned_abs() < 1 << 125;
        holds &= (!load.may_rise | (price <= next)) & (!load.may_fall | (price >= last));
        load.may_rise &= price == next;
        load.may_fall &= price == last;
    }
    holds
}

/// The most pairs among the edges that are `usable`, by the set of servers that are `inside`.
fn bound(
    task: &Task,
    seats: Quotas,
    inside: &[bool],
    usable: impl Fn(usize) -> bool,
) -> Result<u64> {
    require(inside.len() == task.graph.servers(), || {
        "a set of servers has the wrong length".into()
    })?;
    let of_servers =
        (0..inside.len()).filter(|&server| inside[server]).map(|server| seats.of(server));
    let of_users = task.graph.spans().enumerate().map(|(user, edges)| {
        let out =
            edges.filter(|&edge| usable(edge) && !inside[task.graph.neighbours()[edge] as usize]);
        task.user_quotas.of(user).min(out.count() as u32)
    });
    Ok(of_servers.chain(of_users).map(u64::from).sum())
}

fn all_minimums(task: &Task) -> u64 {
    (0..task.graph.servers()).map(|server| u64::from(task.minimums.of(server))).sum()
}

impl<'a> Checker<'a> {
    /// Checks that the loads are within their bounds.
    fn new(task: &'a Task<'a>, taken: &'a [bool], cancel: &'a Cancel) -> Result<Self> {
        let graph = task.graph;
        require(taken.len() == graph.edges(), || "it does not list every edge".into())?;
        let mut of_servers = buffer::filled(graph.servers(), 0)?;
        for (&server, &taken) in graph.neighbours().iter().zip(taken) {
            of_servers[server as usize] += u32::from(taken);
        }
        let count =
            |edges: std::ops::Range<usize>| taken[edges].iter().map(|&its| u32::from(its)).sum();
        let of_users = buffer::collected(graph.spans().map(count))?;
        Ok(Self {
            users: loads("user", of_users, Quotas::Uniform(0), task.user_quotas)?,
            servers: loads("server", of_servers, task.minimums, task.quotas)?,
            may_differ: buffer::filled(graph.edges(), true)?,
            task,
            taken,
            cancel,
        })
    }

    /// Checks one aim, and holds what it fixes.
    fn check_aim<P: Copy + Into<i128>>(
        &mut self,
        aim: &str,
        (cost, [of_users, of_servers]): (impl Fn(usize) -> i64, [SeatCosts; 2]),
        prices: Option<&Prices<P>>,
    ) -> Result<()> {
        let fails = || format!("the prices do not prove {aim}");
        let prices = prices.ok_or_else(|| Error::Uncertified(fails()))?;
        require(check_loads(&mut self.users, &prices.users, of_users), fails)?;
        require(check_loads(&mut self.servers, &prices.servers, of_servers), fails)?;
        let (graph, mut holds) = (self.task.graph, true);
        for (edges, &price) in graph.spans().zip(&prices.users) {
            self.cancel.check()?;
            for edge in edges {
                let server = graph.neighbours()[edge] as usize;
                let reduced = i128::from(cost(edge)) + price.into() + prices.servers[server].into();
                self.may_differ[edge] &= reduced == 0 || {
                    holds &= !self.may_differ[edge] | (self.taken[edge] == (reduced < 0));
                    false
                };
            }
        }
        require(holds, fails)
    }

    fn check_size(&mut self, prices: Option<&Prices<bool>>) -> Result<()> {
        self.check_aim("the most pairs", (|_| -1, FREE_SEATS), prices)
    }

    fn check_further(
        &mut self,
        aim: Aim,
        prices: Option<&Prices<i128>>,
        room: &mut Vec<i64>,
    ) -> Result<()> {
        let (name, none) = ("the loads or a rule's aim", SeatCosts::NONE);
        match aim {
            Aim::UserLoads(seats) => self.check_aim(name, (|_| 0, [seats, none]), prices),
            Aim::ServerLoads(seats) => self.check_aim(name, (|_| 0, [none, seats]), prices),
            Aim::Pairs(sum) => {
                let costs = sum.spread(self.taken.len(), room)?;
                self.check_aim(name, (|edge| costs[edge], FREE_SEATS), prices)
            }
        }
    }

    fn check_worst(
        &mut self,
        costs: &[i64],
        proof: Option<&(Obstacle, Prices<bool>)>,
    ) -> Result<()> {
        let paid = costs.iter().zip(self.taken).filter(|(_, taken)| **taken).map(|(&cost, _)| cost);
        let Some(worst) = paid.clone().max() else { return Ok(()) };
        let (task, is_better) = (self.task, |edge: usize| costs[edge] < worst);
        let holds = match proof {
            Some((Obstacle::Size(set), _)) => {
                bound(task, task.quotas, set, is_better)? < paid.count() as u64
            }
            Some((Obstacle::Minimums(set), _)) => {
                bound(task, task.minimums, set, is_better)? < all_minimums(task)
            }
            None => false,
        };
        require(holds, || "nothing proves the least worst cost".into())?;
        self.may_differ.iter_mut().zip(costs).for_each(|(may, &cost)| *may &= cost <= worst);
        self.check_size(proof.map(|(_, prices)| prices))
    }
}

/// Checks that the assignment is within all bounds, and the best by each aim of the task. It takes
/// O(N + S + E). The task must be one that [`crate::assign::assign`] accepts.
pub fn check(task: &Task, Assignment { taken, proof }: &Assignment, cancel: &Cancel) -> Result<()> {
    let mut checker = Checker::new(task, taken, cancel)?;
    checker.check_size(Some(&proof.size))?;
    if let Some(costs) = task.costs {
        if task.objective == Objective::Worst {
            checker.check_worst(costs, proof.worst.as_ref())?;
        }
        checker.check_aim(
            "the least cost",
            (|edge| costs[edge], FREE_SEATS),
            proof.cost.as_ref(),
        )?;
    }
    let (mut prices, mut room) = (proof.aims.iter(), Vec::new());
    task.further_aims().try_for_each(|aim| checker.check_further(aim, prices.next(), &mut room))
}

/// Checks only that no assignment has more pairs.
pub(crate) fn check_size(
    task: &Task,
    taken: &[bool],
    prices: &Prices<bool>,
    cancel: &Cancel,
) -> Result<()> {
    Checker::new(task, taken, cancel)?.check_size(Some(prices))
}

/// Checks that the groups' servers want more than their users can give, by as much as they say.
pub fn check_short(task: &Task, groups: &Groups) -> Result<()> {
    let others = buffer::collected(groups.of_servers.iter().map(|&group| group == NO_GROUP))?;
    let most = bound(task, task.minimums, &others, |_| true)?;
    let missing: u64 = groups.missing.iter().sum();
    require(missing > 0 && most + missing == all_minimums(task), || {
        "nothing proves that the minimums cannot be met".into()
    })
}
