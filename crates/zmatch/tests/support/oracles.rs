//! Slow and plain ways to the same answers.

use zmatch::decomposition::Served;
use zmatch::{Graph, UNSERVED};

/// Tries every assignment.
pub fn brute_force(graph: Graph, quotas: &[u32]) -> u32 {
    fn best(graph: Graph, user: u32, free: &mut [u32]) -> u32 {
        if user as usize == graph.users() {
            return 0;
        }
        let mut most = best(graph, user + 1, free);
        for &server in graph.row(user) {
            if free[server as usize] > 0 {
                free[server as usize] -= 1;
                most = most.max(1 + best(graph, user + 1, free));
                free[server as usize] += 1;
            }
        }
        most
    }
    best(graph, 0, &mut quotas.to_vec())
}

/// The paper's way: clone each server, and match one to one (here by Kuhn's algorithm).
pub fn cloned_matching(graph: Graph, quotas: &[u32]) -> u32 {
    fn augment(
        rows: &[Vec<usize>],
        user: usize,
        seen: &mut [bool],
        owner: &mut [Option<usize>],
    ) -> bool {
        for &clone in &rows[user] {
            if !std::mem::replace(&mut seen[clone], true)
                && owner[clone].is_none_or(|other| augment(rows, other, seen, owner))
            {
                owner[clone] = Some(user);
                return true;
            }
        }
        false
    }
    let mut first = vec![0];
    for &quota in quotas {
        first.push(first[first.len() - 1] + graph.users().min(quota as usize));
    }
    let clones_of = |&server: &u32| first[server as usize]..first[server as usize + 1];
    let rows: Vec<Vec<_>> =
        graph.rows().map(|(_, row)| row.iter().flat_map(clones_of).collect()).collect();
    let mut owner = vec![None; first[quotas.len()]];
    (0..rows.len())
        .filter(|&user| augment(&rows, user, &mut vec![false; owner.len()], &mut owner))
        .count() as u32
}

/// A graph being matched greedily, with every degree counted anew when asked.
struct Residual<'a> {
    graph: Graph<'a>,
    free: Vec<u32>,
    server_of: Vec<u32>,
}

impl<'a> Residual<'a> {
    fn new(graph: Graph<'a>, quotas: &[u32]) -> Self {
        Self { graph, free: quotas.to_vec(), server_of: vec![UNSERVED; graph.users()] }
    }

    fn open_servers(&self, user: u32) -> impl Iterator<Item = u32> {
        let waiting = self.server_of[user as usize] == UNSERVED;
        let row = if waiting { self.graph.row(user) } else { &[] };
        row.iter().copied().filter(|&server| self.free[server as usize] > 0)
    }

    fn waiting_users(&self, server: u32) -> impl Iterator<Item = u32> {
        let users = 0..self.graph.users() as u32;
        users.filter(move |&user| self.open_servers(user).any(|its| its == server))
    }

    fn user_degree(&self, user: u32) -> u32 {
        self.open_servers(user).map(|server| self.free[server as usize].min(16)).sum()
    }

    fn server_degree(&self, server: u32) -> u32 {
        self.waiting_users(server).count() as u32
    }

    fn serve(&mut self, user: u32, server: u32) {
        self.server_of[user as usize] = server;
        self.free[server as usize] -= 1;
    }
}

/// The minimum-degree rule as `docs/methods.md` states it, ties included.
pub fn plain_min_degree(graph: Graph, quotas: &[u32]) -> Vec<u32> {
    fn lowest(nodes: &[u32], degree: impl Fn(u32) -> u32) -> Option<u32> {
        let degrees = nodes.iter().map(|&node| (node, degree(node)));
        degrees.filter(|its| its.1 > 0).min_by_key(|its| its.1).map(|its| its.0)
    }
    fn put_first(order: &mut Vec<u32>, node: u32) {
        order.retain(|&other| other != node);
        order.insert(0, node);
    }
    let mut rest = Residual::new(graph, quotas);
    let mut users: Vec<u32> = (0..graph.users() as u32).collect();
    let mut servers: Vec<u32> = (0..graph.servers() as u32).collect();
    loop {
        let before: Vec<_> = graph.rows().map(|(user, _)| rest.user_degree(user)).collect();
        let (of_user, of_server) = (|u: u32| before[u as usize], |s| rest.server_degree(s));
        let (Some(mut user), Some(mut server)) =
            (lowest(&users, of_user), lowest(&servers, of_server))
        else {
            return rest.server_of;
        };
        if of_server(server) <= of_user(user) {
            user = lowest(&Vec::from_iter(rest.waiting_users(server)), of_user).unwrap();
        } else {
            server = lowest(graph.row(user), of_server).unwrap();
        }
        rest.serve(user, server);
        for &server in graph.row(user) {
            put_first(&mut servers, server);
        }
        for user in (0..graph.users() as u32).filter(|&user| rest.user_degree(user) < of_user(user))
        {
            put_first(&mut users, user);
        }
    }
}

/// The users that the two reductions leave with an edge. `pick` chooses the next of so many moves.
pub fn plain_core(graph: Graph, quotas: &[u32], mut pick: impl FnMut(usize) -> usize) -> Vec<bool> {
    let (mut rest, mut safe) = (Residual::new(graph, quotas), Vec::new());
    loop {
        let users = 0..graph.users() as u32;
        safe.clear();
        let moves = (users.clone())
            .flat_map(|user| rest.open_servers(user).map(move |server| (user, server)))
            .filter(|&(user, server)| {
                rest.open_servers(user).count() == 1
                    || rest.waiting_users(server).count() <= rest.free[server as usize] as usize
            });
        safe.extend(moves);
        if safe.is_empty() {
            return users.map(|user| rest.open_servers(user).next().is_some()).collect();
        }
        let (user, server) = safe[pick(safe.len())];
        rest.serve(user, server);
    }
}

/// What the maximum matchings have in common.
#[derive(Debug, PartialEq, Eq)]
pub struct Shared {
    pub served: Vec<Served>,
    pub frozen: Vec<bool>,
    /// Whether one more seat at each server serves one more user.
    pub bottlenecks: Vec<bool>,
}

/// Tries every assignment. It takes up to 31 servers.
pub fn shared_by_maximum_matchings(graph: Graph, quotas: &[u32]) -> Shared {
    const NO_SERVER: u32 = 1 << 31;
    /// Whether `wanted` of the remaining users can be served. If so, `got` gains a bit for what each gets.
    fn extend(graph: Graph, user: u32, wanted: u32, free: &mut [u32], got: &mut [u32]) -> bool {
        if user as usize == graph.users() {
            return wanted == 0;
        }
        let mut found = extend(graph, user + 1, wanted, free, got);
        if found {
            got[user as usize] |= NO_SERVER;
        }
        for &server in graph.row(user) {
            if wanted > 0 && free[server as usize] > 0 {
                free[server as usize] -= 1;
                if extend(graph, user + 1, wanted - 1, free, got) {
                    got[user as usize] |= 1 << server;
                    found = true;
                }
                free[server as usize] += 1;
            }
        }
        found
    }
    let (capacity, mut got) = (brute_force(graph, quotas), vec![0; graph.users()]);
    assert!(extend(graph, 0, capacity, &mut quotas.to_vec(), &mut got));
    let served = |&got: &u32| match got {
        NO_SERVER => Served::Never,
        _ if got & NO_SERVER == 0 => Served::Always,
        _ => Served::Sometimes,
    };
    let helps = |server: usize| {
        let mut more = quotas.to_vec();
        more[server] = more[server].saturating_add(1);
        brute_force(graph, &more) > capacity
    };
    Shared {
        served: got.iter().map(served).collect(),
        frozen: got.iter().map(|&got| got != NO_SERVER && got.count_ones() == 1).collect(),
        bottlenecks: (0..graph.servers()).map(helps).collect(),
    }
}
