use proptest::prelude::*;
use zmatch::certificate::check_feasible;
use zmatch::{Cancel, Graph, Quotas, Solver};

use crate::support::oracles::{cloned_matching, plain_core, plain_min_degree};
use crate::support::{certified, draw, er, graph_of, problems, seeded, spec};

/// The heuristic's checked matching, its size and its work.
fn heuristic(graph: Graph, quotas: Quotas) -> (Vec<u32>, u32, u64) {
    let mut solver = Solver::default();
    let matching = solver.min_degree(graph, quotas, &Cancel::default()).unwrap();
    assert_eq!(check_feasible(graph, quotas, matching.server_of), Ok(matching.capacity));
    (matching.server_of.to_vec(), matching.capacity, matching.work)
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn it_follows_the_documented_rule((graph, quotas) in problems(24, 12)) {
        let (server_of, ..) = heuristic(graph.view(), Quotas::PerServer(&quotas));
        prop_assert_eq!(server_of, plain_min_degree(graph.view(), &quotas));
    }

    #[test]
    fn it_follows_the_rule_where_not_all_seats_count((graph, quotas) in problems(60, 3)) {
        let quotas: Vec<_> = quotas.iter().map(|quota| quota.saturating_add(15)).collect();
        let (server_of, ..) = heuristic(graph.view(), Quotas::PerServer(&quotas));
        prop_assert_eq!(server_of, plain_min_degree(graph.view(), &quotas));
    }

    #[test]
    fn it_reaches_half_the_maximum((graph, quotas) in problems(24, 12)) {
        let (_, capacity, _) = heuristic(graph.view(), Quotas::PerServer(&quotas));
        prop_assert!(2 * capacity >= cloned_matching(graph.view(), &quotas));
    }

    #[test]
    fn with_single_seats_it_is_exact_without_a_core((graph, _) in problems(24, 24)) {
        let (_, capacity, _) = heuristic(graph.view(), Quotas::Uniform(1));
        let quotas = vec![1; graph.view().servers()];
        let exact = cloned_matching(graph.view(), &quotas);
        prop_assert!(capacity == exact || plain_core(graph.view(), &quotas, |_| 0).contains(&true));
    }
}

/// Degrees above 255 need wider keys, and long falls make the queues clear their stale entries.
#[test]
fn it_follows_the_rule_on_both_sides_of_a_byte() {
    let mut solver = Solver::default();
    for (users, servers, k, z) in
        [(300, 4, 3.4, 60), (600, 20, 15.0, 16), (200, 30, 12.0, 5), (40, 300, 250.0, 1)]
    {
        for sample in 0..4 {
            let graph = draw(&spec(er(), users, servers, k), sample);
            let found = solver.min_degree(graph.view(), Quotas::Uniform(z), &Cancel::default());
            let expected = plain_min_degree(graph.view(), &vec![z; servers as usize]);
            assert_eq!(found.unwrap().server_of, expected, "{users} users, sample {sample}");
        }
    }
}

/// The paper's Fig. 9. The cavity equations put the onsets at 2.422, 2.037 and 3.559.
#[test]
fn it_begins_to_fail_at_the_core_onset() {
    let exact_of_ten = |eta: u32, z: u32, k: f64| {
        let solved = |&sample: &u64| {
            let graph = draw(&spec(er(), 20_000, 20_000 / eta, k), sample);
            let quotas = Quotas::Uniform(z);
            heuristic(graph.view(), quotas).1 == certified(graph.view(), quotas).0
        };
        (0..10).filter(solved).count()
    };
    for (eta, z, below) in [(2, 2, 2.2), (4, 4, 1.85), (4, 2, 3.0)] {
        assert!(exact_of_ten(eta, z, below) >= 9, "η = {eta}, z = {z}");
    }
    for (eta, z, above) in [(2, 2, 2.6), (4, 4, 2.1)] {
        assert!(exact_of_ten(eta, z, above) <= 2, "η = {eta}, z = {z}");
    }
}

#[test]
fn its_work_is_linear_with_large_quotas_and_degrees() {
    let n = 200_000;
    let hubs = graph_of(n, 3, (0..n).flat_map(|user| (0..3).map(move |server| (user, server))));
    let dense = draw(&spec(er(), 4000, 200, 100.0), 0);
    for (graph, z) in [(&hubs, n / 4), (&hubs, n - 1), (&hubs, n), (&dense, 20), (&dense, 1950)] {
        let (.., work) = heuristic(graph.view(), Quotas::Uniform(z));
        // Five plain passes, then 16 for the updates and 17 for the choice of partners.
        assert!(work <= 38 * graph.view().edges() as u64, "z = {z}: {work}");
    }
}
