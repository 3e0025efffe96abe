//! Uniform draws, against the enumerated set of maximum matchings.

use itertools::{Itertools, iproduct};
use proptest::prelude::*;
use zmatch::solutions::{Counter, Effort, Lottery, Rules};
use zmatch::{Algorithm, Cancel, Graph, Quotas, UNSERVED};

use crate::support::certified::describe;
use crate::support::solutions::{
    RULES, aztec_diamond, complete, count, lottery, maximum_matchings, rectangle,
};
use crate::support::{EXACT, draw, er, graph_of, graph_of_rows, problems, regular, seeded, spec};

/// Exact; trees exact and knots by the chain; all by the chain.
const METHODS: [Rules; 3] =
    [RULES, Rules { effort: Effort::Trees, ..RULES }, Rules { chain_only: true, ..RULES }];

fn draws(lottery: &mut Lottery, graph: Graph, quotas: Quotas, count: usize) -> Vec<Vec<u32>> {
    (0..count).map(|_| lottery.draw(graph, quotas, &Cancel::default()).unwrap().to_vec()).collect()
}

/// Of χ², for so many equally likely kinds of outcome.
fn excess<T: std::hash::Hash + Eq>(outcomes: impl Iterator<Item = T>, kinds: usize) -> f64 {
    let counts = outcomes.counts();
    let total = counts.values().sum::<usize>() as f64;
    let squares: f64 = counts.values().map(|&count| (count * count) as f64).sum();
    crate::support::chi_squared_excess(squares * kinds as f64 / total - total, kinds)
}

/// One of 300,000 fair tests fails. Pairs of draws test that each is independent of the last.
fn assert_uniform(graph: Graph, list: &[u32], each: usize) {
    let (all, quotas) = (maximum_matchings(graph, list), Quotas::PerServer(list));
    for rules in METHODS {
        let mut lottery = lottery(graph, quotas, rules, Algorithm::Auto);
        let drawn = draws(&mut lottery, graph, quotas, each * all.len());
        assert!(lottery.has_mixed() && drawn.iter().all(|matching| all.contains(matching)));
        let singly = excess(drawn.iter(), all.len());
        let in_pairs =
            if 10 * all.len() <= each { excess(drawn.chunks(2), all.len().pow(2)) } else { 0.0 };
        assert!(
            singly.max(in_pairs) < 4.5,
            "{singly}, {in_pairs}: {rules:?}, {list:?}, {}",
            describe(graph)
        );
    }
}

/// A knot of three servers, with a tree on it.
fn knot_with_tree(more_users: &[Vec<u32>]) -> zmatch::GraphBuf {
    let rows = [vec![0, 1], vec![1, 2], vec![2, 0], vec![0, 1, 2], vec![2, 3], vec![3, 4]];
    graph_of_rows(5, &[&rows[..], more_users].concat())
}

#[test]
fn draws_are_uniform_in_the_overloaded_region() {
    assert_uniform(knot_with_tree(&[vec![4], vec![0]]).view(), &[2, 1, 1, 1, 1], 100);
    assert_uniform(complete(3, 2).view(), &[1, 1], 1000);
    assert_uniform(complete(12, 1).view(), &[10], 100);
}

#[test]
fn draws_are_uniform_in_the_spare_region() {
    assert_uniform(knot_with_tree(&[vec![3, 4]]).view(), &[2, 1, 2, 2, 1], 100);
    assert_uniform(complete(2, 3).view(), &[1, 1, 1], 1000);
    assert_uniform(complete(7, 2).view(), &[2, 7], 300);
}

#[test]
fn draws_are_uniform_in_the_balanced_region() {
    assert_uniform(rectangle(4, 4).view(), &[1; 8], 400);
    assert_uniform(complete(6, 3).view(), &[3, 2, 1], 100);
    assert_uniform(
        graph_of(9, 9, (0..9).flat_map(|u| [(u, u), (u, (u + 1) % 9)])).view(),
        &[1; 9],
        1000,
    );
}

#[test]
fn the_test_of_uniformity_finds_a_bias_of_a_fifth() {
    let biased = (0..36 * 400).map(|draw| if draw % 5 == 0 { draw % 18 } else { draw % 36 });
    assert!(excess(biased, 36) > 4.5);
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn draws_are_uniform_on_drawn_graphs((graph, quotas) in problems(9, 6)) {
        if (2..=60).contains(&maximum_matchings(graph.view(), &quotas).len()) {
            assert_uniform(graph.view(), &quotas, 60);
        }
    }
}

#[test]
fn draws_are_the_same_if_diagrams_are_not_kept() {
    let edges = iproduct!(0..200, 0..8, 0..8)
        .map(|(piece, user, server)| (8 * piece + user, 8 * piece + server));
    let (graph, quotas) = (graph_of(1600, 1600, edges), Quotas::Uniform(1));
    let drawn = [Effort::Single, Effort::Sweep].map(|effort| {
        let mut lottery = lottery(graph.view(), quotas, Rules { effort, ..RULES }, Algorithm::Auto);
        draws(&mut lottery, graph.view(), quotas, 2)
    });
    assert_eq!(drawn[0], drawn[1]);
}

#[test]
fn draws_follow_from_the_seed_whichever_solver_ran() {
    let (graph, quotas) = (draw(&spec(er(), 600, 300, 2.6), 0), Quotas::Uniform(2));
    let drawn = |seed, algorithm| {
        let mut lottery = lottery(graph.view(), quotas, Rules { seed, ..RULES }, algorithm);
        assert!(lottery.moves_each().is_some());
        draws(&mut lottery, graph.view(), quotas, 2)
    };
    assert!(EXACT.map(|algorithm| drawn(1, algorithm)).iter().all_equal());
    assert_ne!(drawn(1, EXACT[0]), drawn(2, EXACT[0]));
}

/// The mean overlap of 21 draws, each with the next.
fn overlap_of_draws(lottery: &mut Lottery, graph: Graph, quotas: Quotas) -> f64 {
    let drawn = draws(lottery, graph, quotas, 21);
    let capacity = drawn[0].iter().filter(|&&server| server != UNSERVED).count();
    let pairs = drawn.iter().tuple_windows().flat_map(|(first, second)| first.iter().zip(second));
    let shared = pairs.filter(|&(first, second)| first == second && *first != UNSERVED).count();
    shared as f64 / (20 * capacity) as f64
}

#[test]
fn draws_have_the_overlap_of_belief_propagation() {
    for (ensemble, servers, z, k) in [
        (er(), 2000, 2, 2.0),
        (er(), 2000, 2, 3.0),
        (er(), 1000, 2, 2.0),
        (er(), 4000, 1, 3.0),
        (er(), 4000, 1, 4.0),
        (er(), 100, 40, 3.0),
        (regular(0), 2000, 2, 3.0),
    ] {
        let (graph, quotas) = (draw(&spec(ensemble, 4000, servers, k), 0), Quotas::Uniform(z));
        let mut lottery = lottery(graph.view(), quotas, RULES, Algorithm::Auto);
        let overlap = overlap_of_draws(&mut lottery, graph.view(), quotas);
        let expected = count(&mut Counter::default(), graph.view(), quotas, Effort::Single).overlap;
        // One overlap scatters by at most 0.012, so this is three errors of the mean.
        assert!(
            lottery.has_mixed() && (overlap - expected).abs() < 0.008,
            "{overlap}, not {expected}"
        );
    }
}

/// Its corners are all but frozen, and its overlap is ½ at every order.
#[test]
fn the_chain_mixes_on_an_aztec_diamond() {
    let (graph, quotas) = (aztec_diamond(40), Quotas::Uniform(1));
    let mut lottery = lottery(graph.view(), quotas, RULES, Algorithm::Auto);
    let overlap = overlap_of_draws(&mut lottery, graph.view(), quotas);
    assert!(lottery.moves_each().is_some() && lottery.has_mixed());
    assert!((overlap - 0.5).abs() < 0.008, "{overlap}");
}

#[test]
fn a_chain_that_has_not_mixed_says_so_and_still_draws_maximum_matchings() {
    let (graph, quotas) = (draw(&spec(er(), 4000, 2000, 3.0), 0), Quotas::Uniform(2));
    let rules = Rules { most_moves_each: 1.0, ..RULES };
    let mut lottery = lottery(graph.view(), quotas, rules, Algorithm::Auto);
    let expected = count(&mut Counter::default(), graph.view(), quotas, Effort::Single).overlap;
    assert!(!lottery.has_mixed());
    assert!(overlap_of_draws(&mut lottery, graph.view(), quotas) > expected + 0.05);
}
