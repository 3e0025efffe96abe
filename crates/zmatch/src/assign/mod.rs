//! The best assignment: each user takes up to its quota of servers, and each server between its
//! minimum and its quota of users. The aims, each among the solutions of those before it:
//!
//! 1. the most pairs;
//! 2. the least worst cost, if asked for, and then the least total;
//! 3. any further aims, which is how rules such as priorities count;
//! 4. the most even loads of the servers, if asked for;
//! 5. a fair draw, if asked for.
//!
//! If the users have a quota each, a user may have several edges to one server, side by side.
//!
//! ```
//! use zmatch::assign::{Outcome, Task, assign};
//! use zmatch::{Cancel, GraphBuf, Quotas};
//!
//! let graph = GraphBuf::from_edges(2, 2, &[0, 0, 1, 1], &[0, 1, 0, 1])?;
//! let task = Task { costs: Some(&[1, 2, 1, 5]), ..Task::new(graph.view(), Quotas::Uniform(1)) };
//! let Outcome::Assigned(best) = assign(&task, &Cancel::default())? else { unreachable!() };
//! assert_eq!(best.taken, [false, true, true, false]);
//! zmatch::price_check::check(&task, &best, &Cancel::default())?;
//! # Ok::<(), zmatch::Error>(())
//! ```

mod aims;
mod auction;
mod balance;
mod costs;
mod draw;
mod groups;
mod largest;
mod leeway;
mod market;
pub mod matrix;
mod region;
mod worst;

use crate::error::ensure;
use crate::{Algorithm, Cancel, Graph, Quotas, Result, buffer};
use aims::meet_the_rest;
pub use aims::{Aim, Sum};
pub use balance::SeatCosts;
pub use costs::{Costs, MAX_WEIGHT};
pub use draw::{Draw, UNRANKED};
pub use groups::{Groups, overloaded_groups};
use largest::{Largest, Limits};
use leeway::{Leeway, Pair};
use matrix::graphs::Cheapest;
use region::cheapest_within;
use worst::{Worst, least_worst};

/// Costs beyond it could overflow.
pub const MAX_COST: i64 = 1 << 61;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Objective {
    Sum,
    /// The worst cost first, and then the sum.
    Worst,
}

#[derive(Debug, Clone, Copy)]
pub struct Task<'a> {
    pub graph: Graph<'a>,
    /// The most and the least users of each server.
    pub quotas: Quotas<'a>,
    pub minimums: Quotas<'a>,
    /// The most servers of each user.
    pub user_quotas: Quotas<'a>,
    /// For each edge, in the order of the graph's rows.
    pub costs: Option<&'a [i64]>,
    pub objective: Objective,
    pub aims: &'a [Aim<'a>],
    pub balance: bool,
    pub draw: Option<Draw<'a>>,
    /// It finds the number of pairs.
    pub algorithm: Algorithm,
    pub way: Way,
}

/// How the least cost is found. Only the time depends on it, and the choice among equal answers. A
/// test can force each part, since on a tiny graph the first one leaves nothing for the others.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Way {
    /// As a matrix if the task is nearly one, and otherwise by the auction.
    #[default]
    Auto,
    Auction,
    /// The auction, as if each batch of bids had stalled.
    Searches,
    Lifts,
}

impl Way {
    pub const ALL: [Self; 4] = [Self::Auto, Self::Auction, Self::Searches, Self::Lifts];
}

/// A pair's reduced cost is its cost plus the prices of its two ends.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Prices<P> {
    pub users: Vec<P>,
    pub servers: Vec<P>,
}

impl Prices<bool> {
    fn copied(&self) -> Result<Self> {
        Ok(Self { users: buffer::copied(&self.users)?, servers: buffer::copied(&self.servers)? })
    }
}

impl Prices<i128> {
    fn zero(graph: Graph) -> Result<Self> {
        let users = buffer::filled(graph.users(), 0)?;
        Ok(Self { users, servers: buffer::filled(graph.servers(), 0)? })
    }
}

/// A set of servers whose [bound](crate::price_check) shows that some pairs do not suffice.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Obstacle {
    Size(Vec<bool>),
    Minimums(Vec<bool>),
}

/// What [`crate::price_check`] needs for each aim.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Proof {
    /// Prices of 0 or 1, if each pair costs −1.
    pub size: Prices<bool>,
    /// Against the pairs below the worst cost; and the proof of the size among those up to it.
    pub worst: Option<(Obstacle, Prices<bool>)>,
    pub cost: Option<Prices<i128>>,
    /// For the further aims, and then for the even loads.
    pub aims: Vec<Prices<i128>>,
}

impl Proof {
    fn of_size(cut: &Prices<bool>) -> Result<Self> {
        Ok(Self { size: cut.copied()?, worst: None, cost: None, aims: Vec::new() })
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Assignment {
    /// For each edge.
    pub taken: Vec<bool>,
    pub proof: Proof,
}

impl Assignment {
    /// The places of the taken edges, ascending.
    pub fn edges(&self) -> Result<Vec<u32>> {
        let count = self.taken.iter().filter(|&&is_taken| is_taken).count();
        // One spare place lets the loop go without a branch.
        let (mut edges, mut next) = (buffer::filled(count + 1, 0)?, 0);
        for (edge, &is_taken) in (0..).zip(&self.taken) {
            edges[next] = edge;
            next += usize::from(is_taken);
        }
        edges.truncate(count);
        Ok(edges)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Outcome {
    Assigned(Assignment),
    /// The minimums cannot be met: these servers want more than their users can give.
    Short(Groups),
}

impl<'a> Task<'a> {
    /// A maximum z-matching, and no further aim.
    pub fn new(graph: Graph<'a>, quotas: Quotas<'a>) -> Self {
        Self {
            graph,
            quotas,
            minimums: Quotas::Uniform(0),
            user_quotas: Quotas::Uniform(1),
            costs: None,
            objective: Objective::Sum,
            aims: &[],
            balance: false,
            draw: None,
            algorithm: Algorithm::Auto,
            way: Way::Auto,
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let (users, servers) = (self.graph.users(), self.graph.servers());
        self.quotas.validate(servers)?;
        self.minimums.validate(servers)?;
        self.user_quotas.validate(users)?;
        let is_within = |server| self.minimums.of(server) <= self.quotas.of(server);
        ensure((0..servers).all(is_within), || "a minimum is above its quota".into())?;
        let fit = |costs| Sum { edges: None, costs }.fits(self.graph.edges());
        ensure(self.costs.is_none_or(fit), || "each edge needs a cost within ±2^61".into())?;
        ensure(self.aims.iter().all(|aim| aim.fits(self.graph)), || {
            "an aim does not fit the graph".into()
        })?;
        let fit = |draw: Draw| (draw.user_ranks.len(), draw.server_ranks.len()) == (users, servers);
        ensure(self.draw.is_none_or(fit), || "each node needs a rank for the draw".into())
    }

    pub(crate) fn further_aims(&self) -> impl Iterator<Item = Aim<'a>> + use<'a> {
        self.aims.iter().copied().chain(self.balance.then_some(Aim::ServerLoads(SeatCosts::EVEN)))
    }

    fn limits(&self, servers: Quotas<'a>) -> Limits<'a> {
        Limits { servers, users: self.user_quotas, algorithm: self.algorithm }
    }

    fn breaks_ties(&self) -> bool {
        self.balance || self.draw.is_some() || !self.aims.is_empty()
    }

    fn has_minimums(&self) -> bool {
        self.minimums.total(self.graph.servers()) > 0
    }

    /// The most that `graph` can give toward the minimums, if that is not all.
    fn short_of_minimums(&self, graph: Graph, cancel: &Cancel) -> Result<Option<Largest>> {
        if !self.has_minimums() {
            return Ok(None);
        }
        let largest = Largest::find(graph, &self.limits(self.minimums), cancel)?;
        Ok((largest.size < self.minimums.total(graph.servers())).then_some(largest))
    }
}

/// The best assignment with its proof, which [`crate::price_check`] verifies.
pub fn assign(task: &Task, cancel: &Cancel) -> Result<Outcome> {
    task.validate()?;
    if let Some(Cheapest { taken, cut, prices }) = matrix::graphs::cheapest(task, cancel)? {
        let proof = Proof { cost: Some(prices), ..Proof::of_size(&cut)? };
        let cheapest = Assignment { taken, proof };
        if !task.breaks_ties() {
            return Ok(Outcome::Assigned(cheapest));
        }
        let mut leeway = Leeway::new(task)?;
        leeway.narrow(|_| -1, &cut, cancel)?;
        return meet_the_rest(task, leeway, &cut, cheapest.proof, cancel).map(Outcome::Assigned);
    }
    if let Some(short) = task.short_of_minimums(task.graph, cancel)? {
        return groups::wanting_groups(task, &short.taken, cancel).map(Outcome::Short);
    }
    let largest = Largest::find(task.graph, &task.limits(task.quotas), cancel)?;
    let mut proof = Proof::of_size(&largest.cut)?;
    if task.costs.is_none() && !task.has_minimums() && !task.breaks_ties() {
        return Ok(Outcome::Assigned(Assignment { taken: largest.taken, proof }));
    }

    let mut leeway = Leeway::new(task)?;
    let cut = match task.costs {
        Some(costs) if task.objective == Objective::Worst && largest.size > 0 => {
            let Worst { limit, cut, obstacle } = least_worst(task, costs, largest, cancel)?;
            let dear = leeway.pairs.iter_mut().zip(costs).filter(|(_, cost)| **cost > limit);
            dear.for_each(|(pair, _)| *pair = Pair::Barred);
            proof.worst = Some((obstacle, cut.copied()?));
            cut
        }
        _ => largest.cut,
    };
    leeway.narrow(|_| -1, &cut, cancel)?;

    if let Some(costs) = task.costs {
        let (taken, prices) =
            cheapest_within(&leeway, &cut, |_, edge| costs[edge], task.way, cancel)?;
        proof.cost = Some(prices);
        if !task.breaks_ties() {
            return Ok(Outcome::Assigned(Assignment { taken, proof }));
        }
    }
    meet_the_rest(task, leeway, &cut, proof, cancel).map(Outcome::Assigned)
}
