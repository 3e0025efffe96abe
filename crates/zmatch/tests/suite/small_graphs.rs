//! Every small graph, where random cases miss the few that are tight.

use itertools::Itertools;
use zmatch::decomposition::{NO_GROUP, decompose};
use zmatch::{Cancel, Quotas, Solver, StructureFinder};

use crate::support::EXACT;
use crate::support::certified::{certified_by, describe};
use crate::support::oracles::{
    brute_force, plain_core, plain_min_degree, shared_by_maximum_matchings,
};
use crate::support::small::{for_each_problem, graphs_of, small_graphs, uneven_quotas};

/// Push-relabel has a layout of its own for each of 1 to 4, and one for all others.
const UNIFORM: [u32; 7] = [0, 1, 2, 3, 4, 5, u32::MAX];

#[test]
fn the_enumeration_is_whole() {
    let shapes = small_graphs().counts_by(|graph| (graph.view().users(), graph.view().servers()));
    assert_eq!([shapes[&(4, 4)], shapes[&(5, 3)], shapes[&(3, 5)]], [1 << 16, 1 << 15, 1 << 15]);
    assert!(shapes.iter().all(|((users, servers), &count)| count == 1 << (users * servers)));
}

#[test]
fn every_solver_proves_the_capacity_of_brute_force() {
    let mut solver = Solver::default();
    for graph in small_graphs() {
        let graph = graph.view();
        for z in UNIFORM {
            let (capacity, _) = certified_by(&mut solver, graph, Quotas::Uniform(z));
            assert_eq!(capacity, brute_force(graph, &vec![z; graph.servers()]));
        }
        for quotas in uneven_quotas(graph.servers()) {
            let (capacity, _) = certified_by(&mut solver, graph, Quotas::PerServer(&quotas));
            assert_eq!(capacity, brute_force(graph, &quotas));
        }
    }
}

/// In both orders of a row, since the greedy pass reads only its ends.
#[test]
fn every_graph_with_two_choices_a_user_is_certified() {
    let mut solver = Solver::default();
    let ordered = |servers: u32| (0..servers).permutations(2).collect();
    let unordered = |servers: u32| (0..servers).combinations(2).collect();
    let graphs = graphs_of(6, 3, ordered(3))
        .chain(graphs_of(7, 4, unordered(4)))
        .chain(graphs_of(6, 4, unordered(4)))
        .chain(graphs_of(5, 5, unordered(5)))
        .chain(graphs_of(10, 3, unordered(3)));
    for graph in graphs {
        for z in 1..=3 {
            certified_by(&mut solver, graph.view(), Quotas::Uniform(z));
        }
    }
}

#[test]
fn the_explanation_and_the_structure_are_those_of_brute_force() {
    let (mut solver, mut finder) = (Solver::default(), StructureFinder::default());
    let cancel = &Cancel::default();
    for_each_problem(|graph, quotas, list| {
        let shared = shared_by_maximum_matchings(graph, list);
        let core = plain_core(graph, list, |_| 0);
        let expected = (&shared.served, &shared.bottlenecks, &shared.frozen[..], &core[..]);
        let matchings = EXACT.map(|algorithm| {
            solver.maximum(graph, quotas, algorithm, cancel).unwrap().server_of.to_vec()
        });
        for server_of in matchings.iter().dedup() {
            let parts = decompose(graph, quotas, server_of).unwrap();
            let overloaded = parts.server_groups.iter().map(|&group| group != NO_GROUP).collect();
            let structure = finder.find(graph, quotas, server_of, cancel).unwrap();
            let found = (&parts.served, &overloaded, structure.frozen, structure.core);
            assert_eq!(found, expected, "{quotas:?}, {}", describe(graph));
        }
    });
}

#[test]
fn the_heuristic_follows_its_rule() {
    let mut solver = Solver::default();
    for_each_problem(|graph, quotas, list| {
        let found = solver.min_degree(graph, quotas, &Cancel::default()).unwrap();
        assert_eq!(
            found.server_of,
            plain_min_degree(graph, list),
            "{quotas:?}, {}",
            describe(graph)
        );
    });
}
