use proptest::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zmatch::{Algorithm, Cancel, Graph, Quotas, Solver, StructureFinder};

use crate::support::oracles::{plain_core, shared_by_maximum_matchings};
use crate::support::{EXACT, choice, draw, er, graph_of, problems, regular, seeded, spec};

fn matching(graph: Graph, quotas: Quotas, algorithm: Algorithm) -> (Vec<u32>, u32) {
    let mut solver = Solver::default();
    let found = solver.maximum(graph, quotas, algorithm, &Cancel::default()).unwrap();
    (found.server_of.to_vec(), found.capacity)
}

/// The core and the backbone, which must be the same from each solver's matching.
fn structure(graph: Graph, quotas: Quotas) -> (Vec<bool>, Vec<bool>) {
    let mut finder = StructureFinder::default();
    let [first, others @ ..] = EXACT.map(|algorithm| {
        let (server_of, _) = matching(graph, quotas, algorithm);
        let found = finder.find(graph, quotas, &server_of, &Cancel::default()).unwrap();
        (found.core.to_vec(), found.frozen.to_vec())
    });
    assert!(others.iter().all(|other| *other == first));
    first
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn the_backbone_is_what_all_maximum_matchings_share((graph, quotas) in problems(7, 5)) {
        let (_, frozen) = structure(graph.view(), Quotas::PerServer(&quotas));
        prop_assert_eq!(frozen, shared_by_maximum_matchings(graph.view(), &quotas).frozen);
    }

    #[test]
    fn the_core_is_what_the_reductions_leave_in_any_order((graph, quotas) in problems(20, 10), seed: u64) {
        let (core, _) = structure(graph.view(), Quotas::PerServer(&quotas));
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        for _ in 0..3 {
            let pick = |moves| random.random_range(0..moves);
            prop_assert_eq!(&core, &plain_core(graph.view(), &quotas, pick));
        }
    }
}

/// Near balance, where the graphs have all three parts, cycles, and a core.
#[test]
fn a_user_is_frozen_if_losing_its_edge_lowers_the_capacity() {
    let mut outcomes = [0; 2];
    for (ensemble, servers, k, z) in
        [(er(), 100, 3.0, 1), (er(), 50, 2.6, 2), (choice(), 50, 1.8, 2), (choice(), 100, 2.0, 1)]
    {
        for sample in 0..20 {
            let graph = draw(&spec(ensemble.clone(), 100, servers, k), sample);
            let (graph, quotas) = (graph.view(), Quotas::Uniform(z));
            let (server_of, capacity) = matching(graph, quotas, Algorithm::Auto);
            for (user, frozen) in (0..).zip(structure(graph, quotas).1) {
                let edges = graph.rows().flat_map(|(u, row)| row.iter().map(move |&s| (u, s)));
                let own = (user, server_of[user as usize]);
                let without = graph_of(100, servers, edges.filter(|&edge| edge != own));
                assert_eq!(frozen, matching(without.view(), quotas, Algorithm::Auto).1 < capacity);
                outcomes[usize::from(frozen)] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 500), "{outcomes:?}");
}

#[test]
fn long_chains_need_no_stack() {
    let n = 300_000;
    let count = |marks: Vec<bool>| marks.into_iter().filter(|&mark| mark).count() as u32;
    let path = || (0..n).flat_map(|user| [(user, user), (user, user + 1)]).take(2 * n as usize - 1);
    for (graph, expected) in [
        (graph_of(n, n, path()), (0, n)),
        (graph_of(n, n, path().chain([(n - 1, 0)])), (n, 0)),
        (draw(&spec(regular(0), n, n, 2.0), 0), (n, 0)),
    ] {
        let (core, frozen) = structure(graph.view(), Quotas::Uniform(1));
        assert_eq!((count(core), count(frozen)), expected);
    }
}
