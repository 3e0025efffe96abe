use proptest::prelude::*;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use zmatch::certificate::check_maximum;
use zmatch::{Algorithm, Cancel, Error, GraphBuf, Quotas, Solver};

use crate::support::oracles::{brute_force, cloned_matching};
use crate::support::{
    EXACT, certified, draw, er, graph_of, problems, seeded, spec, tight_problems,
};

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn solvers_agree_with_brute_force((graph, quotas) in problems(7, 5)) {
        let (capacity, _) = certified(graph.view(), Quotas::PerServer(&quotas));
        prop_assert_eq!(capacity, brute_force(graph.view(), &quotas));
    }

    // Push-relabel lays small uniform quotas out in another way.
    #[test]
    fn solvers_agree_for_a_uniform_quota((graph, _) in problems(80, 30), z in 0..7u32) {
        let (capacity, _) = certified(graph.view(), Quotas::Uniform(z));
        prop_assert_eq!(capacity, cloned_matching(graph.view(), &vec![z; graph.view().servers()]));
    }

    #[test]
    fn solvers_are_certified_where_users_and_seats_nearly_balance(
        (graph, quotas) in prop_oneof![tight_problems(12, 6), tight_problems(40, 12), tight_problems(150, 100)],
    ) {
        let (capacity, _) = certified(graph.view(), Quotas::PerServer(&quotas));
        prop_assert_eq!(capacity, cloned_matching(graph.view(), &quotas));
        certified(graph.view(), Quotas::Uniform(quotas[0]));
    }

    #[test]
    fn solvers_agree_with_matching_on_the_cloned_graph((graph, quotas) in problems(80, 40)) {
        let (capacity, _) = certified(graph.view(), Quotas::PerServer(&quotas));
        prop_assert_eq!(capacity, cloned_matching(graph.view(), &quotas));
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    // Near η = z and with a core, as here, push-relabel needs its global relabelling.
    #[test]
    fn solvers_are_certified_on_graphs_with_a_core(
        servers in 100..1500u32, z in 1..8u32, load in 0.85..1.2f64, k in 2.0..7.0f64,
    ) {
        let users = (f64::from(servers * z) * load) as u32;
        let graph = draw(&spec(er(), users, servers, k), 0);
        let (capacity, _) = certified(graph.view(), Quotas::Uniform(z));
        prop_assert!(capacity <= users.min(z * servers));
    }

    // These shapes lie on both sides of each limit at which `Auto` takes a shortcut.
    #[test]
    fn solvers_are_certified_on_unbalanced_graphs(
        servers in 30..600u32,
        z in prop_oneof![1..6u32, 12..24u32],
        load in prop_oneof![0.2..0.9f64, 1.1..5.0f64],
        k in 0.5..9.0f64,
        uneven in prop::collection::vec(0..3u32, 600),
    ) {
        let users = (f64::from(servers * z) * load) as u32;
        let graph = draw(&spec(er(), users, servers, k), 0);
        let quotas: Vec<_> = uneven[..servers as usize].iter().map(|times| times * z).collect();
        for quotas in [Quotas::Uniform(z), Quotas::PerServer(&quotas)] {
            prop_assert!(certified(graph.view(), quotas).0 <= users);
        }
    }

    #[test]
    fn used_buffers_change_nothing(problems in prop::collection::vec(problems(60, 30), 2..5)) {
        let (mut used, cancel) = (Solver::default(), Cancel::default());
        for (graph, quotas) in &problems {
            let z = graph.view().edges() as u32 % 6;
            let quotas = if z == 0 { Quotas::PerServer(quotas) } else { Quotas::Uniform(z) };
            let graph = graph.view();
            for algorithm in EXACT {
                assert_eq!(
                    used.maximum(graph, quotas, algorithm, &cancel),
                    Solver::default().maximum(graph, quotas, algorithm, &cancel)
                );
            }
            assert_eq!(
                used.min_degree(graph, quotas, &cancel),
                Solver::default().min_degree(graph, quotas, &cancel)
            );
        }
    }
}

fn complete(users: u32, servers: u32) -> GraphBuf {
    let edges = (0..users).flat_map(|user| (0..servers).map(move |server| (user, server)));
    graph_of(users, servers, edges)
}

/// Asserts the capacity, and that no solver scans the graph more than `passes` times.
fn assert_solved(graph: &GraphBuf, z: u32, capacity: u32, passes: u64) {
    let (found, work) = certified(graph.view(), Quotas::Uniform(z));
    assert_eq!(found, capacity);
    let edges = graph.view().edges() as u64;
    assert!((edges..=passes * edges).contains(&work), "{work} scans of {edges} edges");
}

#[test]
fn empty_sides_and_sides_of_one_node() {
    for (users, servers) in [(0, 0), (0, 5), (5, 0), (1, 1), (1, 1000), (1000, 1)] {
        for z in [0, 1, 7, u32::MAX] {
            let (capacity, _) = certified(complete(users, servers).view(), Quotas::Uniform(z));
            assert_eq!(capacity, users.min(z.saturating_mul(servers)));
        }
    }
}

#[test]
fn a_quota_above_every_degree_serves_each_user_with_an_edge() {
    let graph = draw(&spec(er(), 5000, 300, 1.5), 0);
    let with_edge = graph.view().rows().filter(|(_, row)| !row.is_empty()).count() as u32;
    assert_solved(&graph, 5000, with_edge, 10);
    assert_solved(&graph, u32::MAX, with_edge, 10);
}

#[test]
fn one_server_with_a_million_neighbours() {
    assert_solved(&complete(1_000_000, 1), 500_000, 500_000, 10);
}

/// User i may use servers i + 1 and i, in that order, but the last user only its own. Taking the
/// first choices leaves one augmenting path through the whole chain.
fn chain(users: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..users).flat_map(|i| [(i, i + 1), (i, i)]).filter(move |&(_, server)| server < users)
}

#[test]
fn chains_of_a_million_users() {
    let n = 1_000_000;
    assert_solved(&graph_of(n, n, chain(n)), 1, n, 20);
    assert_solved(&graph_of(n, n, chain(n).map(|(user, server)| (n - 1 - user, server))), 1, n, 20);
    let doubled =
        chain(n / 2).flat_map(|(user, server)| [(2 * user, server), (2 * user + 1, server)]);
    assert_solved(&graph_of(n, n / 2, doubled), 2, n, 20);
}

#[test]
fn a_shuffled_chain_of_a_million_users() {
    let n = 1_000_000;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut names: Vec<_> = (0..n).collect();
    names.shuffle(&mut rng);
    let mut edges: Vec<_> = chain(n).map(|(user, server)| (names[user as usize], server)).collect();
    edges.shuffle(&mut rng);
    // About log N phases or relabellings, of a few passes each.
    assert_solved(&graph_of(n, n, edges), 1, n, 100);
}

#[test]
fn a_crowd_at_the_head_of_a_chain_gets_its_one_vacancy() {
    for length in 1..30 {
        let links = (0..length).flat_map(|i| [(i, i), (i, i + 1)]);
        let crowd = (length..2000).map(|user| (user, 0));
        assert_solved(&graph_of(2000, length + 1, links.chain(crowd)), 1, length + 1, 30);
    }
}

/// Each seat of the hub gets another label, so that push-relabel rescans them all at each push.
#[test]
fn auto_stays_linear_on_a_hub_above_a_chain() {
    let n = 20_000;
    let pairs = (0..n)
        .map(|i| [n + 2 - i, n + 1 - i])
        .chain((0..n).map(|i| [1, n + 2 - i]))
        .chain((0..n).map(|_| [1, 0]));
    let graph = graph_of(
        3 * n,
        n + 3,
        (0..).zip(pairs).flat_map(|(user, pair)| pair.map(|server| (user, server))),
    );
    let quotas: Vec<_> = [0, n, n].into_iter().chain((0..n).map(|_| 1)).collect();
    let (graph, quotas, mut solver) = (graph.view(), Quotas::PerServer(&quotas), Solver::default());
    let found = solver.maximum(graph, quotas, Algorithm::Auto, &Cancel::default()).unwrap();
    assert_eq!(check_maximum(graph, quotas, found.server_of, found.bottleneck), Ok(found.capacity));
    assert!(found.work < 300 * graph.edges() as u64, "{} scans", found.work);
}

/// Each layer's users may stay in their layer or move to the next. A late user at the top opens
/// `width ^ layers` paths that all end blind, and has its only way out down a longer chain.
fn layered(layers: u32, width: u32, z: u32) -> (GraphBuf, u32) {
    let maze = layers * width;
    let servers = maze + layers + 2;
    let next_of = |server: u32| match server {
        _ if server >= maze => server + 1..server + 2,
        _ => (server / width + 1) * width..maze.min((server / width + 2) * width),
    };
    let seated = (servers - 1) * z;
    let edges = (0..seated).flat_map(|user| {
        let servers = std::iter::once(user / z).chain(next_of(user / z));
        servers.map(move |server| (user, server))
    });
    let late = (0..width).chain([maze]).map(|server| (seated, server));
    (graph_of(seated + 1, servers, edges.chain(late)), seated + 1)
}

#[test]
fn layered_graphs_with_exponentially_many_dead_ends() {
    for (layers, width, z) in [(64, 2, 1), (64, 3, 2), (5000, 2, 1), (2000, 4, 3)] {
        let (graph, users) = layered(layers, width, z);
        assert_solved(&graph, z, users, 30);
    }
}

#[test]
fn a_cancelled_solver_gives_no_matching() {
    let (graph, cancel) = (complete(3, 3), Cancel::default());
    cancel.cancel();
    let (mut solver, quotas) = (Solver::default(), Quotas::Uniform(1));
    for algorithm in EXACT {
        assert_eq!(solver.maximum(graph.view(), quotas, algorithm, &cancel), Err(Error::Cancelled));
    }
    assert_eq!(solver.min_degree(graph.view(), quotas, &cancel), Err(Error::Cancelled));
}
