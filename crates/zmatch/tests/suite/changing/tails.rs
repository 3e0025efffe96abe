//! The chains against the enumeration of every graph.

use itertools::Itertools;
use zmatch::tails::{Chain, End, TailsSpec};
use zmatch::{Cancel, Error, GraphSpec};

use crate::support::oracles::brute_force;
use crate::support::{choice, costly, custom, er, graph_of_rows, mixed, regular, skewed, spec};

/// Each ordered row with its chance: a degree, and then one server after another by its weight.
fn rows_of(degrees: &[(u32, f64)], weights: &[f64]) -> Vec<(Vec<u32>, f64)> {
    let of_set = |set: &Vec<u32>| -> f64 {
        let of_order = |order: Vec<&u32>| {
            let (mut chance, mut left) = (1.0, weights.iter().sum::<f64>());
            for weight in order.iter().map(|&&server| weights[server as usize]) {
                (chance, left) = (chance * weight / left, left - weight);
            }
            chance
        };
        set.iter().permutations(set.len()).map(of_order).sum()
    };
    let with_degree = |&(degree, chance): &(u32, f64)| {
        let sets = (0..weights.len() as u32).combinations(degree as usize);
        sets.map(move |set| (chance * of_set(&set), set)).map(|(chance, set)| (set, chance))
    };
    degrees.iter().flat_map(with_degree).collect()
}

/// P(C) from the least capacity up, with the quotas in every order.
fn enumerated(users: u32, rows: &[(Vec<u32>, f64)], quotas: &[u32]) -> (u32, Vec<f64>) {
    let mut chances = vec![0.0; users as usize + 1];
    for graph in (0..users).map(|_| rows).multi_cartesian_product() {
        let (rows, factors): (Vec<_>, Vec<f64>) = graph.into_iter().cloned().unzip();
        let graph = graph_of_rows(quotas.len() as u32, &rows);
        for order in quotas.iter().copied().permutations(quotas.len()).unique() {
            chances[brute_force(graph.view(), &order) as usize] += factors.iter().product::<f64>();
        }
    }
    let least = chances.iter().position(|&chance| chance > 0.0).unwrap();
    chances.retain(|&chance| chance > 0.0);
    (least as u32, chances)
}

fn chain(graph: GraphSpec, z: u32, effort: f64) -> Result<Chain, Error> {
    TailsSpec { graph, z, depth: 300.0, effort }.chain(0, &Cancel::default())
}

#[test]
fn a_chain_finds_the_chances_of_tiny_graphs() {
    let binomial = |k: f64| {
        let p = k / 3.0;
        let chance = |d: i32| [1.0, 3.0, 3.0, 1.0][d as usize] * p.powi(d) * (1.0 - p).powi(3 - d);
        (0..=3).map(|d| (d as u32, chance(d))).collect::<Vec<_>>()
    };
    let table = vec![(0, 0.05), (1, 0.6), (3, 0.35)];
    let mix = [(0, 1.0), (1, 1.0), (3, 1.0)];
    let cases = [
        (spec(er(), 4, 3, 0.3), binomial(0.3), vec![1; 3], 0.0),
        (spec(er(), 4, 3, 2.7), binomial(2.7), vec![1; 3], 0.0),
        (spec(er(), 4, 3, 1.5), binomial(1.5), vec![2; 3], 0.0),
        (spec(choice(), 7, 4, 1.0), vec![(1, 1.0)], vec![2; 4], 0.0),
        (spec(choice(), 5, 4, 2.0), vec![(2, 1.0)], vec![1; 4], 0.0),
        (spec(choice(), 5, 3, 1.5), vec![(1, 0.5), (2, 0.5)], vec![2; 3], 0.0),
        (spec(custom(&table), 4, 3, 1.65), table.clone(), vec![2; 3], 0.0),
        (
            spec(mixed(choice(), &[(1, 2.0), (3, 1.0)]), 6, 3, 1.0),
            vec![(1, 1.0)],
            vec![1, 1, 3],
            0.0,
        ),
        (spec(mixed(er(), &[(1, 2.0), (2, 1.0)]), 4, 3, 2.0), binomial(2.0), vec![1, 1, 2], 0.0),
        (spec(skewed(er(), 0.6), 4, 3, 1.5), binomial(1.5), vec![1; 3], 0.6),
        (spec(mixed(skewed(choice(), 0.7), &mix), 6, 3, 1.0), vec![(1, 1.0)], vec![0, 1, 3], 0.7),
    ];
    for (graph, degrees, quotas, skew) in cases {
        let share = |server: u32| (f64::from(server) / f64::from(graph.servers)).powf(1.0 - skew);
        let weights: Vec<_> = (0..graph.servers).map(|its| share(its + 1) - share(its)).collect();
        let (least, exact) = enumerated(graph.users, &rows_of(&degrees, &weights), &quotas);

        let Chain { numbers, lists: [tilts, a, b, c, d, ..] } =
            chain(graph.clone(), quotas[0], 80.0).unwrap();
        let ends =
            [least, least + exact.len() as u32 - 1, End::Support as u32, End::Support as u32];
        assert_eq!(numbers[..4], ends.map(f64::from), "{graph:?}");
        for (at, pair) in exact.windows(2).enumerate() {
            let (lower, upper) = (a[at] + c[at], b[at] + d[at]);
            let miss = (upper / lower).ln() - tilts[at] - (pair[1] / pair[0]).ln();
            // Five errors, if every 30th step is a fresh graph.
            let allowed = 5.0 * (30.0 / lower + 30.0 / upper).sqrt();
            assert!(miss.abs() < allowed && allowed < 0.25, "{miss}, {allowed}: {graph:?}");
        }
    }
}

#[test]
fn a_chain_says_where_it_is_stuck() {
    // Some seven users would have to pick the same three of 60 servers.
    let Chain { numbers, .. } = chain(spec(choice(), 20, 60, 3.0), 2, 0.02).unwrap();
    assert_eq!(
        numbers[..4],
        [20.0, 20.0, f64::from(End::Stuck as u8), f64::from(End::Support as u8)]
    );
}

#[test]
fn only_independent_users_without_costs_have_a_chain() {
    for ensemble in [regular(0), costly(er(), "uniform", 1.0)] {
        assert!(matches!(chain(spec(ensemble, 8, 4, 2.0), 2, 1.0), Err(Error::Invalid(_))));
    }
}
