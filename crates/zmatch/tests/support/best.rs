//! The best assignment by trying every set of edges.

use zmatch::assign::{Assignment, Draw, Objective, Outcome, Task, Way, assign};
use zmatch::{Cancel, GraphBuf, Quotas, price_check};

/// A task that owns its parts.
#[derive(Debug, Clone)]
pub struct Wishes {
    pub graph: GraphBuf,
    pub quotas: Vec<u32>,
    pub minimums: Vec<u32>,
    pub user_quotas: Vec<u32>,
    pub costs: Vec<i64>,
}

#[derive(Debug, Clone, Copy)]
pub struct Aims {
    pub objective: Option<Objective>,
    pub balance: bool,
    pub seed: Option<u64>,
}

pub fn every_aim() -> impl Iterator<Item = Aims> {
    itertools::iproduct!(
        [None, Some(Objective::Sum), Some(Objective::Worst)],
        [false, true],
        [None, Some(1)]
    )
    .map(|(objective, balance, seed)| Aims { objective, balance, seed })
}

/// Less is better: minus the pairs, the worst cost, the total, and the sum of squared loads.
pub type Merit = (i64, i64, i128, u64);

impl Wishes {
    pub fn new(graph: GraphBuf, z: u32, per_user: u32, cost: impl Fn(u32, u32) -> i64) -> Self {
        let view = graph.view();
        let cost = &cost;
        Self {
            quotas: vec![z; view.servers()],
            minimums: vec![0; view.servers()],
            user_quotas: vec![per_user; view.users()],
            costs: view
                .rows()
                .flat_map(|(user, row)| row.iter().map(move |&its| cost(user, its)))
                .collect(),
            graph,
        }
    }

    /// Without a draw.
    pub fn task(&self, aims: Aims) -> Task<'_> {
        Task {
            minimums: Quotas::PerServer(&self.minimums),
            user_quotas: Quotas::PerServer(&self.user_quotas),
            costs: aims.objective.map(|_| &self.costs[..]),
            objective: aims.objective.unwrap_or(Objective::Sum),
            balance: aims.balance,
            ..Task::new(self.graph.view(), Quotas::PerServer(&self.quotas))
        }
    }

    /// The solver's answer, once it has passed its check. `None` if the minimums cannot be met.
    pub fn solve(&self, aims: Aims) -> Option<Assignment> {
        self.solve_by(Way::Auto, aims)
    }

    /// The answers by each way, or by the usual one for even loads, which the ways leave alone. A
    /// draw must be the same by all.
    pub fn solve_by_every_way(&self, aims: Aims) -> Vec<Option<Vec<bool>>> {
        let ways = Way::ALL.into_iter().take(if aims.balance { 1 } else { Way::ALL.len() });
        let all: Vec<_> = ways.map(|way| Some(self.solve_by(way, aims)?.taken)).collect();
        assert!(aims.seed.is_none() || all.iter().all(|its| *its == all[0]), "{aims:?}: {self:?}");
        all
    }

    fn solve_by(&self, way: Way, aims: Aims) -> Option<Assignment> {
        let (user_ranks, server_ranks): (&Vec<_>, &Vec<_>) = (
            &(0..self.user_quotas.len() as u32).collect(),
            &(0..self.quotas.len() as u32).collect(),
        );
        let draw = aims.seed.map(|seed| Draw { seed, user_ranks, server_ranks });
        let (task, cancel) = (Task { draw, way, ..self.task(aims) }, Cancel::default());
        let (verdict, best) = match assign(&task, &cancel).unwrap() {
            Outcome::Assigned(best) => (price_check::check(&task, &best, &cancel), Some(best)),
            Outcome::Short(groups) => (price_check::check_short(&task, &groups), None),
        };
        assert!(verdict.is_ok(), "{verdict:?} for {aims:?}: {:.2000}", format!("{self:?}"));
        best
    }

    /// Of the users and of the servers.
    pub fn loads(&self, taken: &[bool]) -> (Vec<u32>, Vec<u32>) {
        let graph = self.graph.view();
        let (mut users, mut servers) = (vec![0; graph.users()], vec![0; graph.servers()]);
        for (user, edges) in graph.spans().enumerate() {
            for edge in edges.filter(|&edge| taken[edge]) {
                users[user] += 1;
                servers[graph.neighbours()[edge] as usize] += 1;
            }
        }
        (users, servers)
    }

    /// Every set of edges that is within all bounds.
    pub fn assignments(&self) -> Vec<Vec<bool>> {
        let edges = self.costs.len();
        let sets = (0..1u32 << edges)
            .map(|set| (0..edges).map(|edge| set >> edge & 1 == 1).collect::<Vec<_>>());
        let at_most =
            |low: &[u32], high: &[u32]| low.iter().zip(high).all(|(low, high)| low <= high);
        sets.filter(|taken| {
            let (users, servers) = self.loads(taken);
            at_most(&users, &self.user_quotas)
                && at_most(&self.minimums, &servers)
                && at_most(&servers, &self.quotas)
        })
        .collect()
    }

    pub fn merit(&self, aims: Aims, taken: &[bool]) -> Merit {
        let paid = self.costs.iter().zip(taken).filter(|(_, taken)| **taken).map(|(&cost, _)| cost);
        let squares = || self.loads(taken).1.iter().map(|&load| u64::from(load).pow(2)).sum();
        (
            -(paid.clone().count() as i64),
            paid.clone().max().filter(|_| aims.objective == Some(Objective::Worst)).unwrap_or(0),
            aims.objective.map_or(0, |_| paid.map(i128::from).sum()),
            if aims.balance { squares() } else { 0 },
        )
    }

    pub fn assert_best_by_every_aim(&self) {
        let all = self.assignments();
        for aims in every_aim() {
            let best = all.iter().map(|taken| self.merit(aims, taken)).min();
            for found in self.solve_by_every_way(aims) {
                assert!(found.as_ref().is_none_or(|its| all.contains(its)), "{aims:?}: {self:?}");
                assert_eq!(found.map(|taken| self.merit(aims, &taken)), best, "{aims:?}: {self:?}");
            }
        }
    }
}
