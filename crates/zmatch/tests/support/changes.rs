//! A matcher beside a plain copy of its graph, checked after every change. The fuzzer uses this file too.

use std::collections::BTreeSet;

use zmatch::{Algorithm, Cancel, GraphBuf, Matcher, Move, Quotas, Solver, UNSERVED, certificate};

#[derive(Debug, Clone)]
pub enum Change {
    SetUser(u32, Vec<u32>),
    AddEdge(u32, u32),
    RemoveEdge(u32, u32),
    SetQuota(u32, u32),
    ClearServer(u32),
}

pub struct Followed {
    pub matcher: Matcher,
    pub rows: Vec<BTreeSet<u32>>,
    pub quotas: Vec<u32>,
    /// As the moves alone tell it.
    pub server_of: Vec<u32>,
    solver: Solver,
}

impl Followed {
    pub fn new(graph: &GraphBuf, quotas: &[u32]) -> Self {
        let (graph, own, mut solver) = (graph.view(), Quotas::PerServer(quotas), Solver::default());
        let found = solver.maximum(graph, own, Algorithm::Auto, &Cancel::default()).unwrap();
        Self {
            matcher: Matcher::new(graph, own, found.server_of, found.bottleneck).unwrap(),
            rows: graph.rows().map(|(_, row)| row.iter().copied().collect()).collect(),
            quotas: quotas.into(),
            server_of: found.server_of.into(),
            solver,
        }
    }

    pub fn graph(&self) -> GraphBuf {
        let edges =
            (0..).zip(&self.rows).flat_map(|(user, row)| row.iter().map(move |&s| (user, s)));
        let (users, servers): (Vec<u32>, Vec<u32>) = edges.unzip();
        GraphBuf::from_edges(self.rows.len(), self.quotas.len(), &users, &servers).unwrap()
    }

    /// Makes the change in the copy, unless it is a bad one.
    fn copy(&mut self, change: &Change) -> bool {
        let (users, servers) = (self.rows.len() as u32, self.quotas.len() as u32);
        let mut row_of = |user: u32| {
            self.rows.resize(users.max(user + 1) as usize, BTreeSet::new());
            self.server_of.resize(self.rows.len(), UNSERVED);
            user as usize
        };
        match *change {
            Change::SetUser(user, ref row) if user <= users && row.iter().all(|&s| s < servers) => {
                let user = row_of(user);
                self.rows[user] = row.iter().copied().collect();
            }
            Change::AddEdge(user, server) if user <= users && server < servers => {
                let user = row_of(user);
                self.rows[user].insert(server);
            }
            Change::RemoveEdge(user, server) if user < users => {
                return self.rows[user as usize].remove(&server);
            }
            Change::SetQuota(server, quota) if server <= servers => {
                self.quotas.resize(servers.max(server + 1) as usize, 0);
                self.quotas[server as usize] = quota;
            }
            Change::ClearServer(server) if server < servers => {
                self.quotas[server as usize] = 0;
                self.rows.iter_mut().for_each(|row| _ = row.remove(&server));
            }
            _ => return false,
        }
        true
    }

    /// Returns the moves.
    pub fn apply(&mut self, change: &Change) -> Vec<Move> {
        let matcher = &mut self.matcher;
        let result = match *change {
            Change::SetUser(user, ref row) => matcher.set_user(user, row),
            Change::AddEdge(user, server) => matcher.add_edge(user, server),
            Change::RemoveEdge(user, server) => matcher.remove_edge(user, server),
            Change::SetQuota(server, quota) => matcher.set_quota(server, quota),
            Change::ClearServer(server) => matcher.clear_server(server),
        };
        assert_eq!(result.is_ok(), self.copy(change), "{change:?}");
        let moves: Vec<_> = self.matcher.moves().filter(|_| result.is_ok()).collect();
        let (graph, before) = (self.graph(), self.server_of.clone());
        let (graph, quotas) = (graph.view(), Quotas::PerServer(&self.quotas));

        let load_of = |server: u32| before.iter().filter(|&&its| its == server).count() as u32;
        for &Move { user, from, to } in &moves {
            assert_eq!(std::mem::replace(&mut self.server_of[user as usize], to), from);
            let has_reason = |from: u32| {
                let losers = moves.iter().filter(|its| (its.from, its.to) == (from, UNSERVED));
                !self.rows[user as usize].contains(&from)
                    || losers.count() as u32
                        <= load_of(from).saturating_sub(quotas.of(from as usize))
            };
            assert!(to != UNSERVED || has_reason(from), "{user} lost its place: {change:?}");
        }
        let fresh = self.solver.maximum(graph, quotas, Algorithm::HopcroftKarp, &Cancel::default());
        let proof = fresh.unwrap().bottleneck;
        let capacity = certificate::check_maximum(graph, quotas, &self.server_of, proof);
        assert_eq!(capacity, Ok(self.matcher.capacity()), "{change:?}");
        if certificate::check_maximum(graph, quotas, &before, proof).is_ok() {
            assert_eq!(moves, [], "{change:?}");
        }

        let all = |nodes: usize| (0..nodes as u32).collect::<Vec<_>>();
        let own = self.matcher.snapshot(&all(graph.users()), &all(graph.servers())).unwrap();
        assert_eq!((&own.server_of, &own.quotas), (&self.server_of, &self.quotas));
        let has_row = |(user, row): (u32, &[u32])| {
            let wanted = &self.rows[user as usize];
            row.len() == wanted.len() && row.iter().all(|server| wanted.contains(server))
        };
        assert!(own.graph.view().rows().all(has_row), "{change:?}");
        moves
    }
}
