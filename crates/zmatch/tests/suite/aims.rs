//! The further aims against brute force, also with repeated edges; and flows that are not the best.

use itertools::{Itertools, iproduct, repeat_n};
use zmatch::assign::{Aim, Assignment, Outcome, SeatCosts, Sum, Task, Way, assign};
use zmatch::network::{Arc, Fullness, Network};
use zmatch::{Cancel, Graph, Quotas, price_check};

fn loads(graph: Graph, taken: &[bool]) -> [Vec<u32>; 2] {
    let [mut users, mut servers] = [vec![0; graph.users()], vec![0; graph.servers()]];
    for (user, edges) in graph.spans().enumerate() {
        for edge in edges.filter(|&edge| taken[edge]) {
            users[user] += 1;
            servers[graph.neighbours()[edge] as usize] += 1;
        }
    }
    [users, servers]
}

/// Less is better. `None` if it is out of bounds.
fn merit(task: &Task, taken: &[bool]) -> Option<Vec<i64>> {
    let [users, servers] = loads(task.graph, taken);
    let is_within = |(server, load): (usize, &u32)| {
        (task.minimums.of(server)..=task.quotas.of(server)).contains(load)
    };
    let fits = servers.iter().enumerate().all(is_within)
        && users.iter().enumerate().all(|(user, &load)| load <= task.user_quotas.of(user));
    let of_seats = |SeatCosts { offsets, rise, top }: SeatCosts, loads: &[u32]| {
        let seats = loads.iter().zip(offsets).flat_map(|(&load, offset)| {
            (1..=i64::from(load)).map(move |seat| offset + if rise { seat } else { 0 })
        });
        seats.map(|cost| cost.clamp(0, top)).sum()
    };
    let value = |aim: &Aim| match *aim {
        Aim::Pairs(Sum { costs, .. }) => {
            costs.iter().zip(taken).map(|(cost, &its)| cost * i64::from(its)).sum()
        }
        Aim::UserLoads(seats) => of_seats(seats, &users),
        Aim::ServerLoads(seats) => of_seats(seats, &servers),
    };
    let size = -i64::from(users.iter().sum::<u32>());
    fits.then(|| [size].into_iter().chain(task.aims.iter().map(value)).collect())
}

/// Returns how many worse assignments the checker has refused.
fn assert_best(task: &Task) -> usize {
    let cancel = &Cancel::default();
    let sets = repeat_n([false, true], task.graph.edges()).multi_cartesian_product();
    let all = sets.filter_map(|taken| Some((merit(task, &taken)?, taken))).collect_vec();
    let least = all.iter().map(|its| its.0.clone()).min();
    let mut refused = 0;
    for way in Way::ALL {
        let Outcome::Assigned(best) = assign(&Task { way, ..*task }, cancel).unwrap() else {
            assert_eq!(least, None, "{task:?}");
            continue;
        };
        assert_eq!(merit(task, &best.taken), least, "{task:?}");
        for (merit, taken) in all.iter().filter(|_| way == Way::Auto) {
            let other = Assignment { taken: taken.clone(), proof: best.proof.clone() };
            let is_best = Some(merit) == least.as_ref();
            assert_eq!(
                price_check::check(task, &other, cancel).is_ok(),
                is_best,
                "{taken:?} of {task:?}"
            );
            refused += usize::from(!is_best);
        }
    }
    refused
}

#[test]
fn every_tiny_graph_meets_each_order_of_aims() {
    let rows = [&[][..], &[0], &[1], &[0, 1], &[0, 0], &[0, 1, 1]];
    let mut refused = 0;
    for rows in repeat_n(rows, 3).multi_cartesian_product() {
        let offsets = (0..=3).map(|user| rows[..user].concat().len() as u32).collect_vec();
        let neighbours = rows.concat();
        let graph = Graph::from_rows(2, &offsets, &neighbours).unwrap();
        let costs = (0..graph.edges() as i64).map(|edge| edge * 5 % 3 - 1).collect_vec();
        let aims = [
            Aim::Pairs(Sum { edges: None, costs: &costs }),
            Aim::UserLoads(SeatCosts { offsets: &[2, 0, 5], rise: false, top: 9 }),
            Aim::UserLoads(SeatCosts { offsets: &[-1, 0, -2], rise: true, top: 1 }),
            Aim::UserLoads(SeatCosts { offsets: &[0, 1, 0], rise: true, top: 9 }),
            Aim::ServerLoads(SeatCosts { offsets: &[1, 0], rise: true, top: 9 }),
        ];
        let bounds =
            [([1, 1], [0, 0], [1, 1, 1]), ([2, 1], [0, 1], [2, 2, 1]), ([3, 3], [1, 0], [1, 2, 2])];
        for (aims, (quotas, minimums, user_quotas)) in
            iproduct!(aims.into_iter().permutations(2), &bounds)
        {
            let [minimums, user_quotas] = [&minimums[..], user_quotas].map(Quotas::PerServer);
            refused += assert_best(&Task {
                aims: &aims,
                minimums,
                user_quotas,
                ..Task::new(graph, Quotas::PerServer(quotas))
            });
        }
    }
    assert!(refused > 10_000);
}

#[test]
fn a_network_tells_a_best_flow_from_a_worse_one() {
    // One unit goes from 0 to 1 by the first of two arcs, and back by the third.
    let arcs = [(0, 1, 0, 1), (0, 1, 1, 0), (1, 0, 0, 0)].map(|(tail, head, ahead, back)| Arc {
        tail,
        head,
        ahead,
        back,
    });
    let answers = |costs: [i64; 3]| {
        let (aims, cancel) = ([Sum { edges: None, costs: &costs }], Cancel::default());
        let network = Network::new(2, arcs.into_iter(), &aims, &cancel).unwrap();
        (network.gains(&[[0, 1]]).unwrap(), network.fullness(2).unwrap())
    };
    assert_eq!(answers([3, 4, 0]), (Some(vec![-3]), Some(vec![Fullness::Always, Fullness::Never])));
    assert_eq!(answers([-3, -3, 0]), (Some(vec![0]), Some(vec![Fullness::Sometimes; 2])));
    assert_eq!(answers([4, 3, 0]), (None, None));
}
