//! The number of maximum matchings, against enumeration and known values.

use std::f64::consts::LN_2;

use itertools::iproduct;
use proptest::prelude::*;
use zmatch::solutions::{Counter, Effort, Number};
use zmatch::{Graph, GraphBuf, Quotas};

use crate::support::certified::describe;
use crate::support::small::for_each_problem;
use crate::support::solutions::{
    aztec_diamond, chances_and_overlap, clusters, complete, count, maximum_matchings, rectangle,
};
use crate::support::{draw, er, graph_of, problems, regular, seeded, spec};

fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

fn assert_enumerated(counter: &mut Counter, graph: Graph, quotas: Quotas, list: &[u32]) {
    let (all, space) =
        (maximum_matchings(graph, list), count(counter, graph, quotas, Effort::Single));
    let (chances, overlap) = chances_and_overlap(graph, &all);
    let is_near = |(found, expected): (&f64, &f64)| (found - expected).abs() < 1e-12;
    let is_right = space.count.whole == Some(all.len() as u64)
        && space.clusters.whole == Some(clusters(graph, &all))
        && space.chances.iter().zip(&chances).chain([(&space.overlap, &overlap)]).all(is_near);
    assert!(is_right, "{space:?} for {} solutions: {quotas:?}, {}", all.len(), describe(graph));
}

fn number(graph: &GraphBuf, z: u32) -> Number {
    count(&mut Counter::default(), graph.view(), Quotas::Uniform(z), Effort::Single).count
}

fn ln_binomial(n: u32, k: u32) -> f64 {
    (1..=k).map(|i| (f64::from(n - k + i) / f64::from(i)).ln()).sum()
}

#[test]
fn every_small_graph_is_counted_as_by_enumeration() {
    let mut counter = Counter::default();
    for_each_problem(|graph, quotas, list| {
        // The order of the users plays no part here, and all orders would take a minute.
        if graph.rows().map(|(_, row)| row).is_sorted() {
            assert_enumerated(&mut counter, graph, quotas, list);
        }
    });
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn drawn_graphs_are_counted_as_by_enumeration((graph, quotas) in problems(11, 8)) {
        assert_enumerated(&mut Counter::default(), graph.view(), Quotas::PerServer(&quotas), &quotas);
    }

    /// Beyond eight seats, a server answers by another method.
    #[test]
    fn trees_with_large_servers_are_counted_as_by_enumeration(
        seats in 9..=11u32,
        users in 12..=14u32,
        branches in prop::collection::vec((0..14u32, 0..3u32, 0..3u32), 0..5),
        is_spare: bool,
    ) {
        let mut rows: Vec<_> = (0..users).map(|_| if is_spare { vec![0, 1] } else { vec![0] }).collect();
        let mut quotas = vec![seats, u32::MAX];
        for (parent, seats, children) in branches {
            let server = quotas.len() as u32;
            rows[(parent % users) as usize].push(server);
            rows.extend((0..children).map(|_| vec![server]));
            quotas.push(seats);
        }
        // Frozen users keep the enumeration short.
        rows.iter_mut().skip(4).for_each(|row| row.retain(|&server| server != 1));
        let graph = crate::support::graph_of_rows(quotas.len() as u32, &rows);
        assert_enumerated(&mut Counter::default(), graph.view(), Quotas::PerServer(&quotas), &quotas);
    }

    #[test]
    fn belief_propagation_converges_and_keeps_the_capacity((graph, quotas) in problems(60, 30)) {
        let (graph, mut counter) = (graph.view(), Counter::default());
        let space = count(&mut counter, graph, Quotas::PerServer(&quotas), Effort::Trees);
        prop_assert!(space.converged);
        let capacity = crate::support::oracles::cloned_matching(graph, &quotas);
        assert_near(space.chances.iter().sum(), capacity.into(), 1e-4);
    }
}

#[test]
fn complete_graphs_have_their_factorials() {
    for n in 1..=14 {
        assert_eq!(number(&complete(n, n), 1).whole, Some((1..=u64::from(n)).product()));
    }
    assert_eq!(number(&complete(12, 4), 3).whole, Some(369_600)); // 12!/3!⁴
    assert_eq!(number(&complete(12, 7), 1).whole, Some(3_991_680)); // 12!/5!
    assert_eq!(number(&complete(7, 12), 1).whole, Some(3_991_680));
}

#[test]
fn small_pieces_are_exact_however_many_there_are() {
    let edges = iproduct!(0..200, 0..8, 0..8)
        .map(|(piece, user, server)| (8 * piece + user, 8 * piece + server));
    let (graph, quotas) = (graph_of(1600, 1600, edges), Quotas::Uniform(1));
    let found = count(&mut Counter::default(), graph.view(), quotas, Effort::Sweep).count;
    assert!(found.exact);
    assert_near(found.log, 200.0 * 40_320f64.ln(), 1e-9);
}

#[test]
fn boards_have_their_domino_tilings() {
    assert_eq!(number(&rectangle(8, 8), 1).whole, Some(12_988_816));
    assert_eq!(number(&rectangle(10, 10), 1).whole, Some(258_584_046_368));
    for order in 1..=12 {
        let Number { log, exact, .. } = number(&aztec_diamond(order), 1);
        assert!(exact, "order {order}");
        assert_near(log, f64::from(order * (order + 1) / 2) * LN_2, 1e-11);
    }
    // A ladder has the Fibonacci numbers, here of 4180 digits.
    let Number { log, exact, whole } = number(&rectangle(2, 20_000), 1);
    assert_eq!((exact, whole), (true, None));
    assert_near(log, 20_001.0 * 0.5f64.asinh() - 5f64.ln() / 2.0, 1e-8);
}

#[test]
fn a_server_with_thousands_of_users_does_not_overflow() {
    let mut counter = Counter::default();
    for (users, z) in [(6000, 3000), (6000, 5999), (6000, 9), (20_000, 2), (20_000, 1)] {
        let space =
            count(&mut counter, complete(users, 1).view(), Quotas::Uniform(z), Effort::Single);
        let share = f64::from(z) / f64::from(users);
        assert!(space.count.exact);
        assert_near(space.count.log, ln_binomial(users, z), 1e-8);
        space
            .chances
            .iter()
            .chain([&space.overlap])
            .for_each(|&found| assert_near(found, share, 1e-12));
    }
    // With a second server that has room for all, any number up to the quota may take the first.
    for z in [20, 2500, 3000, 3100, 5000] {
        let quotas = Quotas::PerServer(&[z, 6000]);
        let space = count(&mut counter, complete(6000, 2).view(), quotas, Effort::Single);
        let peak = ln_binomial(6000, z.min(3000));
        let ways: Vec<_> = (0..=z).map(|taken| (ln_binomial(6000, taken) - peak).exp()).collect();
        let all: f64 = ways.iter().sum();
        let share = (0..).zip(&ways).map(|(taken, ways)| f64::from(taken) * ways).sum::<f64>()
            / all
            / 6000.0;
        assert_near(space.count.log, peak + all.ln(), 1e-8);
        assert_near(space.overlap, share * share + (1.0 - share) * (1.0 - share), 1e-10);
    }
    assert_near(number(&complete(2000, 2), 1000).log, ln_binomial(2000, 1000), 1e-9);
}

/// Users with more ways out weigh less, so the coins of the large server differ widely.
#[test]
fn a_large_server_with_unequal_users_has_the_sum_of_its_polynomial() {
    let ways_out = |user: u32| 1 + user * user % 41;
    let edges = (0..300).flat_map(|user| (0..=ways_out(user)).map(move |server| (user, server)));
    let graph = graph_of(300, 42, edges);
    for z in [9, 20, 40, 150] {
        let quotas = [vec![z], vec![300; 41]].concat();
        let mut ways = vec![1.0];
        for out in (0..300).map(|user| f64::from(ways_out(user))) {
            ways = (0..=ways.len())
                .map(|j| {
                    ways.get(j).unwrap_or(&0.0) + ways.get(j.wrapping_sub(1)).unwrap_or(&0.0) / out
                })
                .collect();
        }
        let all_out: f64 = (0..300).map(|user| f64::from(ways_out(user)).ln()).sum();
        let found = count(
            &mut Counter::default(),
            graph.view(),
            Quotas::PerServer(&quotas),
            Effort::Single,
        )
        .count;
        assert_near(found.log, all_out + ways[..=z as usize].iter().sum::<f64>().ln(), 1e-10);
    }
}

#[test]
fn belief_propagation_is_close_to_the_exact_count_on_small_random_graphs() {
    let (mut exact, mut estimated) = (Counter::default(), Counter::default());
    for (users, servers, z, k) in
        [(60, 30, 2, 2.0), (60, 3, 20, 2.0), (70, 3, 20, 2.0), (50, 4, 12, 2.5)]
    {
        for sample in 0..10 {
            let (graph, quotas) =
                (draw(&spec(er(), users, servers, k), sample), Quotas::Uniform(z));
            let truth = count(&mut exact, graph.view(), quotas, Effort::Single);
            let estimate = count(&mut estimated, graph.view(), quotas, Effort::Trees);
            assert!(truth.count.exact && estimate.converged);
            // It is right for each user, but misses a factor that grows as a power of the size.
            assert_near(estimate.count.log, truth.count.log, f64::from(users).ln());
            assert_near(estimate.overlap, truth.overlap, 0.02);
        }
    }
}

#[test]
fn regular_graphs_reach_their_limit() {
    for (z, k) in [(1, 3), (2, 3), (3, 4), (12, 3)] {
        let graph = draw(&spec(regular(0), 6000, 6000 / z, k.into()), 0);
        let (mut counter, p) = (Counter::default(), 1.0 / f64::from(k));
        let space = count(&mut counter, graph.view(), Quotas::Uniform(z), Effort::Single);
        let entropy = -p * p.ln() - (1.0 - p) * (1.0 - p).ln();
        let limit = -p.ln() + ln_binomial(z * k, z) / f64::from(z) - entropy / p;
        assert!(!space.count.exact && space.converged);
        assert_near(space.count.log / 6000.0, limit, 1e-9);
        assert_near(space.clusters.log, space.count.log, 1e-9);
        assert_near(space.overlap, p, 1e-9);
    }
}

/// Without the shortcuts, these take from 1000 to over 10,000 rounds.
#[test]
fn belief_propagation_settles_where_few_seats_are_free() {
    let mut counter = Counter::default();
    for (servers, z, k) in [(5000, 1, 4.0), (2500, 2, 6.0), (5, 1000, 2.0)] {
        for sample in 0..6 {
            let graph = draw(&spec(er(), 5000, servers, k), sample);
            let space = count(&mut counter, graph.view(), Quotas::Uniform(z), Effort::Sweep);
            assert!(space.converged && space.rounds < 500, "{} rounds", space.rounds);
        }
    }
}
