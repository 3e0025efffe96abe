use proptest::prelude::*;
use zmatch::decomposition::{Decomposition, NO_GROUP, decompose};
use zmatch::{Cancel, Graph, Quotas, Solver};

use crate::support::oracles::shared_by_maximum_matchings;
use crate::support::{EXACT, graph_of, problems, seeded};

/// It must be the same from each solver's matching.
fn decomposition(graph: Graph, quotas: Quotas) -> Decomposition {
    let [first, others @ ..] = EXACT.map(|algorithm| {
        let mut solver = Solver::default();
        let matching = solver.maximum(graph, quotas, algorithm, &Cancel::default()).unwrap();
        decompose(graph, quotas, matching.server_of).unwrap()
    });
    assert!(others.iter().all(|other| *other == first));
    first
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn it_agrees_with_all_maximum_matchings((graph, quotas) in problems(7, 5)) {
        let graph = graph.view();
        let found = decomposition(graph, Quotas::PerServer(&quotas));
        let shared = shared_by_maximum_matchings(graph, &quotas);
        prop_assert_eq!(found.served, shared.served);
        let overloaded: Vec<_> = found.server_groups.iter().map(|&group| group != NO_GROUP).collect();
        prop_assert_eq!(overloaded, shared.bottlenecks);
    }

    #[test]
    fn the_groups_are_closed_overloaded_and_account_for_the_loss((graph, quotas) in problems(40, 30)) {
        let graph = graph.view();
        let found = decomposition(graph, Quotas::PerServer(&quotas));
        let mut excess = std::collections::BTreeMap::new();
        for ((_, row), &group) in graph.rows().zip(&found.user_groups).filter(|(_, group)| **group != NO_GROUP) {
            prop_assert!(row.iter().all(|&server| found.server_groups[server as usize] == group));
            *excess.entry(group).or_insert(0) += 1;
        }
        for (&quota, group) in quotas.iter().zip(&found.server_groups).filter(|(_, group)| **group != NO_GROUP) {
            *excess.get_mut(group).unwrap() -= i64::from(quota);
        }
        prop_assert!(excess.values().all(|&users| users > 0));
        let with_edges = graph.rows().filter(|(_, row)| !row.is_empty()).count() as i64;
        let capacity = crate::support::certified(graph, Quotas::PerServer(&quotas)).0;
        prop_assert_eq!(excess.values().sum::<i64>(), with_edges - i64::from(capacity));
    }
}

#[test]
fn a_user_outside_does_not_join_two_groups() {
    let graph = graph_of(6, 3, [(0, 1), (1, 1), (2, 0), (3, 0), (4, 0), (4, 1), (4, 2)]);
    let found = decomposition(graph.view(), Quotas::Uniform(1));
    assert_eq!(found.user_groups, [0, 0, 1, 1, NO_GROUP, NO_GROUP]);
    assert_eq!(found.server_groups, [1, 0, NO_GROUP]);
}
