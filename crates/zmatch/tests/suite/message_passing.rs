use proptest::prelude::*;
use zmatch::{Bounds, Cancel, Graph, MessagePassing, Quotas};

use crate::support::certified::describe;
use crate::support::oracles::{brute_force, cloned_matching};
use crate::support::small::for_each_problem;
use crate::support::{certified, draw, er, problems, seeded, spec};

/// Every message anew in every round, until none changes. Returns the bound and the rounds.
fn plain(graph: Graph, quotas: &[u32], start: bool) -> (u64, u32) {
    let edges: Vec<_> =
        graph.rows().flat_map(|(user, row)| row.iter().map(move |&s| (user, s))).collect();
    let (mut needs, mut full) = (vec![start; edges.len()], vec![start; edges.len()]);
    let count = |marks: &[bool], mark: bool, wanted: &dyn Fn(u32, u32) -> bool| {
        edges.iter().zip(marks).filter(|&(&(u, s), &its)| its == mark && wanted(u, s)).count()
            as u32
    };
    for rounds in 0.. {
        let new_needs: Vec<_> = (edges.iter())
            .map(|&(user, server)| count(&full, false, &|u, s| u == user && s != server) == 0)
            .collect();
        let new_full: Vec<_> = (edges.iter())
            .map(|&(user, server)| {
                count(&new_needs, true, &|u, s| s == server && u != user) >= quotas[server as usize]
            })
            .collect();
        if (&new_needs, &new_full) == (&needs, &full) {
            let users =
                graph.rows().filter(|&(user, _)| count(&full, false, &|u, _| u == user) >= 2);
            let seats = (0..)
                .zip(quotas)
                .map(|(server, &z)| z.min(count(&needs, true, &|_, s| s == server)));
            return (users.count() as u64 + u64::from(seats.sum::<u32>()), rounds);
        }
        (needs, full) = (new_needs, new_full);
    }
    unreachable!()
}

fn bounds(graph: Graph, quotas: Quotas) -> Bounds {
    MessagePassing::default().bounds(graph, quotas, &Cancel::default()).unwrap()
}

#[test]
fn no_small_graph_has_a_bound_below_its_capacity() {
    let mut passing = MessagePassing::default();
    for_each_problem(|graph, quotas, list| {
        let found = passing.bounds(graph, quotas, &Cancel::default()).unwrap();
        assert!(
            found.least() >= brute_force(graph, list).into(),
            "{quotas:?}, {}",
            describe(graph)
        );
    });
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn it_follows_the_plain_iteration((graph, quotas) in problems(24, 14)) {
        let graph = graph.view();
        let [(from_full, first), (from_free, second)] = [true, false].map(|start| plain(graph, &quotas, start));
        let found = bounds(graph, Quotas::PerServer(&quotas));
        prop_assert_eq!(found, Bounds { from_full, from_free, rounds: first.max(second) });
        prop_assert!(found.least() >= cloned_matching(graph, &quotas).into());
    }
}

#[test]
fn it_finds_the_capacity_of_large_random_graphs_but_not_from_one_start_alone() {
    let mut gaps = Vec::new();
    for (servers, z, k) in [(25_000, 2, 2.0), (25_000, 2, 2.6), (12_500, 2, 4.0), (12_500, 4, 3.0)]
    {
        let (graph, quotas) = (draw(&spec(er(), 50_000, servers, k), 0), Quotas::Uniform(z));
        let (found, capacity) =
            (bounds(graph.view(), quotas), u64::from(certified(graph.view(), quotas).0));
        assert_eq!(found.least(), capacity);
        gaps.push([found.from_full - capacity, found.from_free - capacity]);
    }
    assert!(gaps[1][0] > 2000 && gaps[2][1] > 20_000, "{gaps:?}");
}
