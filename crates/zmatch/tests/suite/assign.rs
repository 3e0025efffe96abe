//! The best assignment against brute force, its checker, and exact results.

use std::collections::HashMap;

use itertools::{Itertools, iproduct, repeat_n};
use proptest::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zmatch::assign::{Assignment, MAX_COST, Objective, Outcome, assign, overloaded_groups};
use zmatch::decomposition::NO_GROUP;
use zmatch::{Cancel, Error, GraphBuf, price_check};

use crate::support::best::{Aims, Wishes, every_aim};
use crate::support::{graph_of, graph_of_rows, problems, seeded};

const CHEAPEST: Aims = Aims { objective: Some(Objective::Sum), balance: false, seed: None };

fn every_graph(users: usize, servers: u32) -> impl Iterator<Item = GraphBuf> {
    let rows = repeat_n((0..servers).powerset().collect_vec(), users).multi_cartesian_product();
    rows.map(move |rows| graph_of_rows(servers, &rows))
}

fn complete(users: u32, servers: u32) -> GraphBuf {
    graph_of(users, servers, iproduct!(0..users, 0..servers))
}

#[test]
fn every_tiny_graph_gets_the_best_assignment() {
    let costs: [fn(u32, u32) -> i64; 3] = [
        |_, _| 7,
        |user, server| i64::from((user + 1) * (server + 1)),
        |user, server| i64::from((5 * user + 3 * server + user * server) % 4) - 2,
    ];
    for (users, servers) in iproduct!(0..=4, 0..=4).filter(|(users, servers)| users * servers <= 9)
    {
        for graph in every_graph(users as usize, servers) {
            for (cost, (z, minimum), per_user) in
                iproduct!(costs, [(1, 0), (2, 0), (2, 1), (3, 2)], 1..=2)
            {
                let wishes = Wishes::new(graph.clone(), z, per_user, cost);
                Wishes { minimums: vec![minimum; servers as usize], ..wishes }
                    .assert_best_by_every_aim();
            }
        }
    }
}

#[test]
fn every_small_cost_on_three_by_two_gets_the_best_assignment() {
    for (costs, (z, per_user)) in
        iproduct!(repeat_n(0..3, 6).multi_cartesian_product(), [(1, 1), (2, 1), (2, 2)])
    {
        Wishes { costs, ..Wishes::new(complete(3, 2), z, per_user, |_, _| 0) }
            .assert_best_by_every_aim();
    }
}

fn wishes(most_users: u32, most_servers: u32) -> impl Strategy<Value = Wishes> {
    problems(most_users, most_servers).prop_flat_map(|(graph, quotas)| {
        let (users, edges) = (graph.view().users(), graph.view().edges());
        let costs = prop_oneof![
            Just(vec![1; edges]),
            prop::collection::vec(1..=3i64, edges),
            prop::collection::vec(-1000..=1000i64, edges),
            prop::collection::vec(-MAX_COST..=MAX_COST, edges),
            // Near ties that only 128 bits tell apart, and the widest that 64 bits are tried on.
            prop::collection::vec((-1..=1i64, 0..3i64).prop_map(|(a, b)| (a << 60) + b), edges),
            prop::collection::vec((0..=1i64, 0..3i64).prop_map(|(a, b)| (a << 45) + b), edges),
            Just(Wishes::new(graph.clone(), 1, 1, |i, j| i64::from(i) * i64::from(j)).costs),
        ];
        let user_quotas = prop_oneof![
            2 => Just(vec![1; users]),
            1 => Just(vec![2; users]),
            1 => prop::collection::vec(prop_oneof![9 => 0..=3u32, 1 => Just(u32::MAX)], users),
        ];
        let minimums = prop_oneof![
            Just(vec![0; quotas.len()]),
            prop::collection::vec(prop_oneof![4 => Just(0), 1 => 1..=2u32], quotas.len()),
        ];
        (costs, user_quotas, minimums).prop_map(move |(costs, user_quotas, minimums)| Wishes {
            graph: graph.clone(),
            minimums: minimums.iter().zip(&quotas).map(|(&least, &most)| least.min(most)).collect(),
            quotas: quotas.clone(),
            user_quotas,
            costs,
        })
    })
}

fn countable() -> impl Strategy<Value = Wishes> {
    wishes(6, 4).prop_filter("too many edges", |wishes| wishes.costs.len() <= 12)
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn small_problems_agree_with_brute_force(wishes in countable()) {
        wishes.assert_best_by_every_aim();
    }

    #[test]
    fn larger_problems_are_certified(wishes in wishes(120, 40)) {
        for (without_draw, with_draw) in every_aim().tuples() {
            let answers = [without_draw, with_draw].into_iter().flat_map(|aims| wishes.solve_by_every_way(aims));
            prop_assert!(answers.map(|taken| Some(wishes.merit(with_draw, &taken?))).all_equal());
        }
    }

    #[test]
    fn the_checker_takes_the_best_assignments_and_no_other(wishes in countable()) {
        let all = wishes.assignments();
        for aims in every_aim().filter(|aims| aims.seed.is_none()) {
            let Some(Assignment { taken: best, proof }) = wishes.solve(aims) else { continue };
            for taken in &all {
                let other = Assignment { taken: taken.clone(), proof: proof.clone() };
                let verdict = price_check::check(&wishes.task(aims), &other, &Cancel::default());
                prop_assert_eq!(verdict.is_ok(), wishes.merit(aims, taken) == wishes.merit(aims, &best));
            }
        }
    }

    #[test]
    fn overloaded_groups_hold_those_who_may_fall_short(wishes in countable()) {
        let wishes = Wishes { minimums: vec![0; wishes.quotas.len()], ..wishes };
        let (groups, _) = overloaded_groups(&wishes.task(CHEAPEST), &Cancel::default()).unwrap();
        let loads = wishes.assignments().iter().map(|taken| wishes.loads(taken).0).collect_vec();
        let size = |loads: &[u32]| loads.iter().sum::<u32>();
        let largest = loads.into_iter().max_set_by_key(|loads| size(loads));
        for (user, &group) in groups.of_users.iter().enumerate() {
            let may_fall_short = largest.iter().any(|loads| loads[user] < wishes.user_quotas[user]);
            prop_assert_eq!(group != NO_GROUP, may_fall_short);
        }
        for (loads, (group, &missing)) in iproduct!(&largest, (0..).zip(&groups.missing)) {
            let members = groups.of_users.iter().positions(|&its| its == group);
            prop_assert_eq!(members.map(|user| u64::from(wishes.user_quotas[user] - loads[user])).sum::<u64>(), missing);
        }
        for (server, &group) in groups.of_servers.iter().enumerate() {
            let mut roomier = wishes.clone();
            roomier.quotas[server] = roomier.quotas[server].saturating_add(1);
            let gains = roomier.solve(CHEAPEST).unwrap().taken.iter().filter(|&&its| its).count() as u32 > size(&largest[0]);
            prop_assert_eq!(group != NO_GROUP, gains);
        }
    }
}

#[test]
fn the_checker_refuses_loads_out_of_bounds_and_a_missing_proof() {
    let wishes = Wishes::new(complete(2, 2), 1, 1, |user, server| i64::from(user * server));
    let aims = Aims { objective: Some(Objective::Worst), balance: true, seed: None };
    let faults: [fn(&mut Assignment); 6] = [
        |its| its.taken = vec![true, true, false, false],
        |its| its.taken = vec![true, false, true, false],
        |its| its.proof.worst = None,
        |its| its.proof.cost = None,
        |its| its.proof.aims.clear(),
        |its| its.proof.size.servers.clear(),
    ];
    for fault in faults {
        let mut best = wishes.solve(aims).unwrap();
        fault(&mut best);
        let verdict = price_check::check(&wishes.task(aims), &best, &Cancel::default());
        assert!(matches!(verdict, Err(Error::Uncertified(_))));
    }
}

#[test]
fn unmet_minimums_name_the_servers_that_compete() {
    // Servers 0 and 1 share three users and want four; nobody wants server 3.
    let graph = graph_of_rows(4, &[vec![0], vec![0, 1], vec![1, 2], vec![2], vec![2]]);
    let wishes = Wishes { minimums: vec![2, 2, 1, 1], ..Wishes::new(graph, 3, 1, |_, _| 0) };
    let (task, cancel) = (wishes.task(CHEAPEST), Cancel::default());
    let Outcome::Short(mut groups) = assign(&task, &cancel).unwrap() else { panic!("assigned") };
    assert_eq!(groups.of_servers, [0, 0, NO_GROUP, 1]);
    assert_eq!(groups.of_users, [NO_GROUP, 0, NO_GROUP, NO_GROUP, NO_GROUP]);
    assert_eq!(groups.missing, [1, 1]);
    groups.of_servers[1] = NO_GROUP;
    assert!(price_check::check_short(&task, &groups).is_err());
}

fn total(wishes: &Wishes) -> i128 {
    wishes.merit(CHEAPEST, &wishes.solve(CHEAPEST).unwrap().taken).2
}

/// By the rearrangement inequality, the highest user takes the lowest server.
#[test]
fn products_pair_off_in_opposite_order() {
    for (n, z) in [(200, 1), (240, 8)] {
        let wishes = Wishes::new(complete(n, n / z), z, 1, |i, j| i64::from(i * j));
        assert_eq!(total(&wishes), (0..n).map(|i| i128::from(i * ((n - 1 - i) / z))).sum());
    }
}

/// The large server bids for its users, and a search follows. No user may lose its seat to that.
#[test]
fn a_search_keeps_the_pairs_of_a_bidder_with_stale_bids() {
    let cheap = [3, 1, 2, 1, 3, 3, 3, 1, 2];
    let cost = |user: u32, server| if server == 0 { cheap[user as usize] } else { 500 };
    let wishes = Wishes { quotas: vec![1, 9], ..Wishes::new(complete(9, 2), 1, 1, cost) };
    for taken in wishes.solve_by_every_way(CHEAPEST) {
        assert_eq!(wishes.merit(CHEAPEST, &taken.unwrap()), (-9, 0, 4001, 0));
    }
}

/// These stall the bids by themselves. Each total is proved by its prices, and all ways must agree.
#[test]
fn rings_ties_and_penalties_are_solved_by_every_way() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let n = 2000;
    for (z, per_user, reach, highest, penalty) in [
        (1, 1, 8, 1_000_000, 0),
        (15, 3, 60, 5, 0),
        (2, 1, n, 100, 1_000_000_000_000),
        (2, 1, 12, 100, 1 << 58),
    ] {
        let servers = n * per_user / z;
        let users = (0..n).flat_map(|user| repeat_n(user, 6 * per_user as usize));
        let near =
            |user: u32| (user, (user * per_user / z + random.random_range(0..reach)) % servers);
        let mut wishes = Wishes::new(graph_of(n, servers, users.map(near)), z, per_user, |_, _| 0);
        wishes.costs.fill_with(|| {
            random.random_range(1..=highest) + penalty * i64::from(random.random_bool(0.3))
        });
        let answers = wishes.solve_by_every_way(CHEAPEST);
        assert!(
            answers.iter().map(|taken| wishes.merit(CHEAPEST, taken.as_ref().unwrap())).all_equal()
        );
    }
}

/// With a price for each server, all full assignments tie, and each scale of ε parts them again.
#[test]
fn prices_of_servers_add_up_whoever_pays_them() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for (servers, z, highest) in [(2000, 1, 1_000_000), (1000, 2, 1000), (100, 20, 10)] {
        let users = servers * z;
        let prices = (0..servers).map(|_| random.random_range(0..highest)).collect_vec();
        let edges = iproduct!(0..users, 0..6).map(|(user, turn)| {
            (user, if turn == 0 { user / z } else { random.random_range(0..servers) })
        });
        let graph = graph_of(users, servers, edges);
        let wishes = Wishes::new(graph, z, 1, |_, server| prices[server as usize]);
        let (pairs, _, total, _) = wishes.merit(CHEAPEST, &wishes.solve(CHEAPEST).unwrap().taken);
        let expected = i128::from(z) * i128::from(prices.iter().sum::<i64>());
        assert_eq!((pairs, total), (-i64::from(users), expected));
    }
}

/// Each user prefers the left of its two servers, and the last seat is at the far right. Prices
/// must rise along the whole path; with steep costs, past 64 bits.
#[test]
fn a_long_path_is_solved_at_any_slope() {
    let n = 20_000;
    for slope in [1, 1 << 20, 1 << 45, MAX_COST] {
        let edges = (0..n).flat_map(|user| [(user, user), (user, user + 1)]).chain([(n, 0)]);
        let wishes = Wishes::new(graph_of(n + 1, n + 1, edges), 1, 1, |user, server| {
            slope * i64::from(server > user)
        });
        assert_eq!(total(&wishes), i128::from(n) * i128::from(slope));
    }
}

#[test]
fn the_mean_optimum_of_exponential_costs_is_parisis() {
    const UNIT: f64 = 1e12;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for (n, samples) in [(2, 20_000), (5, 20_000), (30, 2000)] {
        let mut wishes = Wishes::new(complete(n, n), 1, 1, |_, _| 0);
        let totals = (0..samples).map(|_| {
            wishes.costs.fill_with(|| (-UNIT * (1.0 - random.random::<f64>()).ln()) as i64);
            total(&wishes) as f64 / UNIT
        });
        let (totals, samples) = (totals.collect_vec(), f64::from(samples));
        let mean = totals.iter().sum::<f64>() / samples;
        let error = (totals.iter().map(|its| (its - mean).powi(2)).sum::<f64>()
            / (samples - 1.0)
            / samples)
            .sqrt();
        let exact: f64 = (1..=n).map(|i| f64::from(i).powi(-2)).sum();
        println!("n = {n}: {mean:.4} ± {error:.4}, exactly {exact:.4}");
        assert!((mean - exact).abs() < 3.0 * error);
    }
}

/// In each of these, every best assignment is like every other, so all must be equally likely.
#[test]
fn a_draw_gives_those_who_are_alike_the_same_chance() {
    const DRAWS: u64 = 12_000;
    // With the 99.9% points of χ² for one degree of freedom less than there are outcomes.
    for (wishes, balance, outcomes, limit) in [
        (Wishes::new(complete(10, 1), 3, 1, |_, _| 1), false, 120, 172.4),
        (Wishes::new(complete(4, 4), 1, 1, |_, server| server.into()), false, 24, 49.7),
        (Wishes::new(complete(3, 2), 3, 1, |_, _| 1), true, 6, 20.5),
        (Wishes::new(complete(3, 3), 2, 2, |_, _| 1), false, 6, 20.5),
    ] {
        let mut counts = HashMap::new();
        for seed in 0..DRAWS {
            let drawn = wishes.solve(Aims { balance, seed: Some(seed), ..CHEAPEST }).unwrap();
            *counts.entry(drawn.taken).or_insert(0.0) += 1.0;
        }
        let expected = DRAWS as f64 / outcomes as f64;
        let chi_squared: f64 =
            counts.values().map(|count| (count - expected).powi(2) / expected).sum();
        println!("χ² = {chi_squared:.1} for {outcomes} outcomes");
        assert_eq!(counts.len(), outcomes);
        assert!(chi_squared < limit);
    }
}

#[test]
fn a_cancelled_assignment_stops() {
    let (wishes, cancel) = (Wishes::new(complete(3, 3), 1, 1, |_, _| 1), Cancel::default());
    cancel.cancel();
    assert_eq!(assign(&wishes.task(CHEAPEST), &cancel), Err(Error::Cancelled));
}
