//! From weights to whole costs, and back to a total.

use proptest::prelude::*;
use zmatch::Weights;
use zmatch::assign::{Costs, MAX_COST};

use crate::support::{graph_of, seeded};

fn total(weights: &[f64], are_scores: bool) -> f64 {
    let edges: Vec<_> = (0..weights.len() as u32).collect();
    Costs::new(weights, are_scores).unwrap().total(weights, edges.iter().copied())
}

#[test]
fn typed_decimals_are_exact() {
    for (weights, expected) in [
        (&[0.1, 0.2, 0.3, -7.0][..], &[1, 2, 3, -70][..]),
        (&[1e15, 0.001, 0.0], &[1_000_000_000_000_000_000, 1, 0]),
        (&[1e18, 9_007_199_254_740_991.0], &[1_000_000_000_000_000_000, 9_007_199_254_740_991]),
        (&[0.0, 1.5e-20], &[0, 15]),
    ] {
        let costs = Costs::new(weights, false).unwrap();
        assert_eq!((&costs.costs[..], costs.resolution()), (expected, 0.0));
    }
    assert_eq!([total(&[0.1, 0.2], false), total(&[0.1, 0.2], true)], [0.3, 0.3]);
}

#[test]
fn up_to_fifteen_digits_count_as_typed_at_every_place() {
    for places in 0..=22 {
        for digits in (1..=15).flat_map(|length| [10i64.pow(length) - 1, 10i64.pow(length - 1)]) {
            let weight: f64 = format!("{digits}e-{places}").parse().unwrap();
            assert_eq!(Costs::new(&[weight], false).unwrap().resolution(), 0.0, "{weight}");
        }
    }
    assert!(Costs::new(&[0.1 + 0.2], false).unwrap().resolution() > 0.0);
}

#[test]
fn what_could_overflow_is_refused() {
    for weight in [f64::NAN, f64::INFINITY, -1.1e18] {
        assert!(Costs::new(&[1.0, weight], false).is_err());
    }
}

#[test]
fn a_few_huge_weights_leave_the_others_their_digits() {
    let weights: Vec<_> = (1..100).map(|its| 1.0 / f64::from(its)).chain([1e9]).collect();
    assert!(Costs::new(&weights, false).unwrap().resolution() < 1e-9);
    assert_eq!(total(&[1e17, 1.0 / 3.0, -1e17], false), 1.0 / 3.0);
}

#[test]
fn a_repeated_edge_keeps_its_lowest_and_its_highest_weight() {
    let (users, servers) = ([1, 0, 1, 1], [1, 0, 0, 1]);
    let graph = graph_of(2, 2, users.into_iter().zip(servers));
    let weights = Weights::of(graph.view(), &users, &servers, &[5.0, 6.0, 7.0, 2.0]).unwrap();
    assert_eq!(
        weights,
        Weights { lowest: vec![6.0, 2.0, 7.0], highest: Some(vec![6.0, 5.0, 7.0]) }
    );
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_decimals_that_fit_together_keep_their_digits(
        typed in prop::collection::vec((-999_999_999_999i64..=999_999_999_999, 0..=6u32), 1..8),
    ) {
        let weights: Vec<f64> = typed.iter().map(|(digits, places)| format!("{digits}e-{places}").parse().unwrap()).collect();
        let millionths: Vec<_> = typed.iter().map(|(digits, places)| i128::from(*digits) * 10i128.pow(6 - places)).collect();
        let costs = Costs::new(&weights, false).unwrap().costs;
        let is_scaled = |factor: i128| costs.iter().zip(&millionths).all(|(&cost, &exact)| factor * i128::from(cost) == exact);
        prop_assert!((0..=6).any(|power| is_scaled(10i128.pow(power))));
        let sum: f64 = format!("{}e-6", millionths.iter().sum::<i128>()).parse().unwrap();
        prop_assert_eq!(total(&weights, true), sum);
    }

    #[test]
    fn other_doubles_move_by_at_most_half_the_resolution(
        mut weights in prop::collection::vec((-1.0..1.0f64, -300..=17).prop_map(|(its, power)| its * 10f64.powi(power)), 1..8),
    ) {
        weights.push(weights[0] / 3.0);
        let costs = Costs::new(&weights, false).unwrap();
        let step = costs.resolution();
        for (&cost, weight) in costs.costs.iter().zip(&weights).filter(|_| step > 0.0) {
            prop_assert!(cost.abs() <= MAX_COST && (cost as f64 - weight / step).abs() <= 0.5);
        }
        weights.reverse();
        prop_assert_eq!(Costs::new(&weights, false).unwrap().resolution(), step);
    }
}
