//! The maximum matchings, one by one.

use std::collections::{HashMap, HashSet};

use zmatch::solutions::{Counter, Effort, Lottery, Rules, Space, Watch};
use zmatch::{Algorithm, Cancel, Graph, GraphBuf, Quotas, Solver, UNSERVED};

use super::graph_of;
use super::oracles::cloned_matching;

/// Each with each user's server.
pub fn maximum_matchings(graph: Graph, quotas: &[u32]) -> Vec<Vec<u32>> {
    fn extend(
        graph: Graph,
        may_drop: u32,
        free: &mut [u32],
        so_far: &mut Vec<u32>,
        all: &mut Vec<Vec<u32>>,
    ) {
        if so_far.len() == graph.users() {
            return all.push(so_far.clone());
        }
        for &server in graph.row(so_far.len() as u32) {
            if free[server as usize] > 0 {
                free[server as usize] -= 1;
                so_far.push(server);
                extend(graph, may_drop, free, so_far, all);
                so_far.pop();
                free[server as usize] += 1;
            }
        }
        if may_drop > 0 {
            so_far.push(UNSERVED);
            extend(graph, may_drop - 1, free, so_far, all);
            so_far.pop();
        }
    }
    let (unserved, mut all) = (graph.users() as u32 - cloned_matching(graph, quotas), Vec::new());
    extend(graph, unserved, &mut quotas.to_vec(), &mut Vec::new(), &mut all);
    all
}

/// The connected parts, where one user moves to a free seat, or takes a served one's seat.
pub fn clusters(graph: Graph, all: &[Vec<u32>]) -> u64 {
    let mut unseen: HashSet<_> = all.iter().cloned().collect();
    let mut count = 0;
    for first in all {
        let mut open = Vec::from_iter(unseen.take(first));
        count += open.len() as u64;
        while let Some(mut matching) = open.pop() {
            for (user, row) in graph.rows() {
                let own = matching[user as usize];
                for &server in row {
                    matching[user as usize] = server;
                    open.extend(unseen.take(&matching));
                    for other in (0..matching.len())
                        .filter(|&other| own == UNSERVED && other != user as usize)
                    {
                        if matching[other] == server {
                            matching[other] = UNSERVED;
                            open.extend(unseen.take(&matching));
                            matching[other] = server;
                        }
                    }
                }
                matching[user as usize] = own;
            }
        }
    }
    count
}

/// Each user's chance of being served, and the mean overlap.
pub fn chances_and_overlap(graph: Graph, all: &[Vec<u32>]) -> (Vec<f64>, f64) {
    let (mut chances, mut squares) = (vec![0.0; graph.users()], 0.0);
    for (user, row) in graph.rows() {
        for server in row {
            let with_edge =
                all.iter().filter(|matching| matching[user as usize] == *server).count();
            let chance = with_edge as f64 / all.len() as f64;
            chances[user as usize] += chance;
            squares += chance * chance;
        }
    }
    let capacity: f64 = chances.iter().sum();
    (chances, if capacity > 0.0 { squares / capacity } else { 1.0 })
}

fn solved(graph: Graph, quotas: Quotas, algorithm: Algorithm) -> Vec<u32> {
    Solver::default()
        .maximum(graph, quotas, algorithm, &Cancel::default())
        .unwrap()
        .server_of
        .to_vec()
}

pub fn count<'a>(
    counter: &'a mut Counter,
    graph: Graph,
    quotas: Quotas,
    effort: Effort,
) -> Space<'a> {
    let server_of = solved(graph, quotas, Algorithm::Auto);
    counter.count(graph, quotas, &server_of, effort, Watch::silent(&Cancel::default())).unwrap()
}

pub const RULES: Rules = Rules {
    seed: 1,
    effort: Effort::Single,
    chain_only: false,
    fewest_moves_each: 0.0,
    most_moves_each: 1000.0,
};

pub fn lottery(graph: Graph, quotas: Quotas, rules: Rules, algorithm: Algorithm) -> Lottery {
    let server_of = solved(graph, quotas, algorithm);
    Lottery::new(graph, quotas, server_of, rules, Watch::silent(&Cancel::default())).unwrap()
}

pub fn complete(users: u32, servers: u32) -> GraphBuf {
    graph_of(users, servers, itertools::iproduct!(0..users, 0..servers))
}

/// The black squares are users, and their white neighbours servers: a solution is a domino tiling.
pub fn board(squares: impl Iterator<Item = (i32, i32)>) -> GraphBuf {
    let (black, white): (Vec<_>, Vec<_>) = squares.partition(|(x, y)| (x + y) % 2 == 0);
    let servers: &HashMap<_, u32> = &white.into_iter().zip(0..).collect();
    let edges = (0..).zip(&black).flat_map(|(user, &(x, y))| {
        let around = [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)];
        around.into_iter().filter_map(move |square| Some((user, *servers.get(&square)?)))
    });
    graph_of(black.len() as u32, servers.len() as u32, edges)
}

pub fn rectangle(width: i32, height: i32) -> GraphBuf {
    board(itertools::iproduct!(0..width, 0..height))
}

pub fn aztec_diamond(order: i32) -> GraphBuf {
    let is_inside = move |&(x, y): &(i32, i32)| (2 * x + 1).abs() + (2 * y + 1).abs() <= 2 * order;
    board(itertools::iproduct!(-order..order, -order..order).filter(is_inside))
}
