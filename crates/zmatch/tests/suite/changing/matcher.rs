use itertools::{Itertools, iproduct};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use zmatch::{Matcher, Move, Quotas, UNSERVED};

use crate::support::changes::{Change, Followed};
use crate::support::{choice, draw, er, graph_of, graph_of_rows, regular, spec};

fn subset(bits: u32, servers: u32) -> Vec<u32> {
    (0..servers).filter(|server| bits >> server & 1 == 1).collect()
}

/// Those that are good on some graph of this size.
fn all_changes(users: u32, servers: u32) -> Vec<Change> {
    let edges = || iproduct!(0..users, 0..servers);
    let rows = iproduct!(0..users, 0..1 << servers);
    (rows.map(|(user, bits)| Change::SetUser(user, subset(bits, servers))))
        .chain(edges().map(|(user, server)| Change::AddEdge(user, server)))
        .chain(edges().map(|(user, server)| Change::RemoveEdge(user, server)))
        .chain(iproduct!(0..servers, 0..3).map(|(server, quota)| Change::SetQuota(server, quota)))
        .chain((0..servers).map(Change::ClearServer))
        .collect()
}

/// By brute force: the fewest users whose server differs from `before`, in a maximum matching.
fn fewest_moves(followed: &Followed, before: &[u32]) -> usize {
    let options = followed.rows.iter().map(|row| row.iter().copied().chain([UNSERVED]));
    let is_maximum = |server_of: &Vec<u32>| {
        let load = |server: u32| server_of.iter().filter(|&&its| its == server).count() as u32;
        (0..).zip(&followed.quotas).all(|(server, &quota)| load(server) <= quota)
            && server_of.len() as u32 - load(UNSERVED) == followed.matcher.capacity()
    };
    let moves = |server_of: Vec<u32>| server_of.iter().zip(before).filter(|(a, b)| a != b).count();
    options.multi_cartesian_product().filter(is_maximum).map(moves).min().unwrap()
}

#[test]
fn every_short_sequence_on_tiny_graphs_keeps_the_matching_maximum() {
    let sizes: &[_] = match std::env::var("ZMATCH_THOROUGH") {
        Ok(_) => &[(2, 2, 4), (3, 2, 3), (2, 3, 3), (3, 3, 2), (4, 3, 1)],
        Err(_) => &[(2, 2, 3), (3, 2, 2), (2, 3, 2), (3, 3, 1)],
    };
    for (&(users, servers, length), z) in iproduct!(sizes, 1..=2) {
        let changes = all_changes(users, servers);
        for bits in 0..1u32 << (users * servers) {
            let rows: Vec<_> =
                (0..users).map(|its| subset(bits >> (its * servers), servers)).collect();
            let graph = graph_of_rows(servers, &rows);
            for sequence in (0..length).map(|_| &changes).multi_cartesian_product() {
                let mut followed = Followed::new(&graph, &vec![z; servers as usize]);
                sequence.iter().for_each(|change| _ = followed.apply(change));
            }
        }
    }
}

/// It keeps the graph about as dense and as tight as it was.
fn random_change(followed: &Followed, z: u32, k: f64, random: &mut StdRng) -> Change {
    let (users, servers) = (followed.rows.len() as u32, followed.quotas.len() as u32);
    let (user, server) = (random.random_range(0..users), random.random_range(0..servers));
    let own = &followed.rows[user as usize];
    match random.random_range(0..40) {
        0 if followed.quotas.iter().all(|&quota| quota > 0) => Change::ClearServer(server),
        1 => Change::SetQuota(server, random.random_range(0..=2 * z)),
        2..=5 => {
            let odd = followed.quotas.iter().position(|&quota| quota != z);
            Change::SetQuota(odd.map_or(server, |its| its as u32), z)
        }
        6..=11 => Change::AddEdge(user, server),
        12..=14 => Change::RemoveEdge(user, followed.server_of[user as usize]),
        15..=17 => Change::RemoveEdge(user, own.first().copied().unwrap_or(server)),
        _ => {
            let degree = k as u32 + u32::from(random.random_bool(k.fract()));
            Change::SetUser(user, (0..degree).map(|_| random.random_range(0..servers)).collect())
        }
    }
}

#[test]
fn long_sequences_agree_with_fresh_solves() {
    for (graph, z) in [
        (spec(er(), 200, 100, 2.4), 2),
        (spec(er(), 200, 200, 3.0), 1),
        (spec(er(), 200, 100, 6.0), 2),
        (spec(choice(), 200, 100, 2.0), 2),
        (spec(choice(), 150, 150, 4.0), 1),
        (spec(regular(0), 240, 60, 3.0), 4),
        (spec(choice(), 300, 10, 2.0), 30),
        (spec(choice(), 300, 60, 1.3), 5),
    ] {
        let mut followed = Followed::new(&draw(&graph, 0), &vec![z; graph.servers as usize]);
        let (mut random, mut longest) = (StdRng::seed_from_u64(1), 0);
        for _ in 0..3000 {
            let change = random_change(&followed, z, graph.k, &mut random);
            longest = longest.max(followed.apply(&change).len());
        }
        assert!(longest >= 5, "only short chains came up: {graph:?}");
    }
}

#[test]
fn a_change_makes_about_the_fewest_moves() {
    let (mut made, mut fewest) = (0, 0);
    for (servers, z) in [(5, 1), (3, 2)] {
        let graph = draw(&spec(choice(), servers * z, servers, 2.0), 0);
        let mut followed = Followed::new(&graph, &vec![z; servers as usize]);
        let mut random = StdRng::seed_from_u64(1);
        for _ in 0..1000 {
            let (change, before) =
                (random_change(&followed, z, 2.0, &mut random), followed.server_of.clone());
            let (moves, least) = (followed.apply(&change).len(), fewest_moves(&followed, &before));
            if matches!(change, Change::AddEdge(..) | Change::RemoveEdge(..)) {
                assert_eq!(moves, least, "{change:?}");
            }
            (made, fewest) = (made + moves, fewest + least);
        }
    }
    assert!(fewest > 1000 && made * 100 <= fewest * 105, "{made} moves, where {fewest} would do");
}

#[test]
fn the_users_of_a_lost_server_make_room_for_each_other_before_others_move() {
    // Whichever of users 0 and 1 goes first, only server 1 suits the other; user 2 could leave 3.
    for rows in [[vec![0, 1, 2], vec![0, 3, 1]], [vec![0, 3, 1], vec![0, 1, 2]]] {
        let graph = graph_of_rows(5, &[&rows[..], &[vec![3, 4]]].concat());
        let quotas = Quotas::PerServer(&[2, 1, 1, 1, 1]);
        let mut matcher = Matcher::new(graph.view(), quotas, &[0, 0, 3], &[false; 5]).unwrap();
        matcher.clear_server(0).unwrap();
        assert_eq!(matcher.capacity(), 3);
        assert!(matcher.moves().all(|Move { from, .. }| from == 0));
    }
}

#[test]
fn a_crowd_moves_in_linear_work() {
    // Each user of the hub must push a user of its own to the next server.
    let n = 20_000;
    let edges = (0..n).flat_map(|i| [(i, 0), (i, 1 + i), (n + i, 1 + i), (n + i, 1 + n + i)]);
    let graph = graph_of(2 * n, 2 * n + 1, edges);
    let quotas: Vec<_> = (0..=2 * n).map(|server| if server == 0 { n } else { 1 }).collect();
    let server_of: Vec<_> = (0..2 * n).map(|user| (user + 1).saturating_sub(n)).collect();
    let (quotas, proof) = (Quotas::PerServer(&quotas), vec![false; quotas.len()]);
    let mut matcher = Matcher::new(graph.view(), quotas, &server_of, &proof).unwrap();
    matcher.clear_server(0).unwrap();
    assert_eq!((matcher.capacity(), matcher.moves().count()), (2 * n, 2 * n as usize));

    // And a crowd of waiting users comes in.
    (0..n).for_each(|user| matcher.set_user(2 * n + user, &[0]).unwrap());
    matcher.set_quota(0, n).unwrap();
    assert_eq!(matcher.capacity(), 3 * n);
    assert!(matcher.work() < 50 * u64::from(n), "{}", matcher.work());
}

#[test]
fn a_user_who_loses_its_edge_keeps_a_place_if_that_takes_no_more_moves() {
    let graph = graph_of_rows(2, &[vec![0, 1], vec![0, 1], vec![1], vec![0]]);
    let (server_of, quotas) = ([0, 1, UNSERVED, UNSERVED], Quotas::Uniform(1));
    let mut matcher = Matcher::new(graph.view(), quotas, &server_of, &[true; 2]).unwrap();
    matcher.set_user(0, &[1]).unwrap();
    assert_eq!([0, 1].map(|user| matcher.server_of(user).unwrap()), [1, 0]);
}

#[test]
fn a_large_server_overflows_in_constant_work_for_each_user() {
    let n = 10_000;
    let mut matcher = Followed::new(&graph_of(0, 2, []), &[2 * n, 2 * n]).matcher;
    for user in 0..3 * n {
        let is_flexible = user < 2 * n && user / (n / 2) % 2 == 1;
        matcher.set_user(user, if is_flexible { &[0, 1] } else { &[0] }).unwrap();
    }
    assert_eq!(matcher.capacity(), 3 * n);
    assert!(matcher.work() < 50 * u64::from(n), "{}", matcher.work());
}
