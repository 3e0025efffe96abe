//! Each step of `Auto`, on graphs small enough for brute force.

use std::collections::BTreeMap;

use itertools::{Itertools, repeat_n};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use zmatch::{Algorithm, Graph, Quotas, Solver, Stage, Step};

use crate::support::certified::{certified_with, describe};
use crate::support::oracles::{brute_force, cloned_matching};
use crate::support::{graph_of_rows, problems, seeded, structured};

/// Checks the capacity from each stage on against an oracle, and counts the solves in which each step came up.
struct Tally {
    oracle: fn(Graph, &[u32]) -> u32,
    solvers: [Solver; Stage::ALL.len()],
    counts: BTreeMap<Step, u32>,
}

impl Tally {
    fn new(oracle: fn(Graph, &[u32]) -> u32) -> Self {
        Self {
            oracle,
            solvers: Stage::ALL.map(Solver::starting_at),
            counts: Step::ALL.map(|step| (step, 0)).into(),
        }
    }

    fn solve(&mut self, graph: Graph, list: &[u32]) {
        let quotas = match list.iter().all_equal_value() {
            Ok(&z) => Quotas::Uniform(z),
            Err(_) => Quotas::PerServer(list),
        };
        let expected = (self.oracle)(graph, list);
        for solver in &mut self.solvers {
            let found = certified_with(solver, Algorithm::Auto, graph, quotas);
            assert_eq!(found.capacity, expected, "{list:?}, {}", describe(graph));
            for (&step, count) in &mut self.counts {
                *count += u32::from(solver.route().has(step));
            }
        }
    }

    fn solve_drawn(
        &mut self,
        cases: u32,
        problems: impl Strategy<Value = crate::support::Problem>,
    ) {
        let mut runner = TestRunner::new(seeded(cases));
        for _ in 0..cases {
            let (graph, quotas) = problems.new_tree(&mut runner).unwrap().current();
            self.solve(graph.view(), &quotas);
        }
    }

    fn assert_each_step_came_up(&self, times: u32) {
        assert!(self.counts.values().all(|&count| count >= times), "{:?}", self.counts);
    }
}

#[test]
fn every_step_comes_up_among_all_graphs_of_a_few_shapes() {
    let mut tally = Tally::new(brute_force);
    for (users, servers, degrees) in
        [(4, 4, 0..=4), (5, 4, 1..=2), (5, 5, 2..=2), (6, 3, 1..=2), (10, 2, 1..=2)]
    {
        let rows = degrees.flat_map(|degree| (0..servers).combinations(degree)).collect_vec();
        for rows in repeat_n(rows, users).multi_cartesian_product() {
            let graph = graph_of_rows(servers, &rows);
            for z in 1..=2 {
                tally.solve(graph.view(), &vec![z; servers as usize]);
            }
        }
    }
    tally.assert_each_step_came_up(1);
}

#[test]
fn every_step_agrees_with_brute_force_on_drawn_graphs() {
    let mut tally = Tally::new(brute_force);
    tally.solve_drawn(20_000, prop_oneof![problems(10, 9), structured::problems(10)]);
    tally.assert_each_step_came_up(5);
}

#[test]
fn every_step_agrees_with_matching_on_the_cloned_graph() {
    let mut tally = Tally::new(cloned_matching);
    tally.solve_drawn(5000, prop_oneof![1 => problems(100, 60), 4 => structured::problems(200)]);
    tally.assert_each_step_came_up(20);
}
