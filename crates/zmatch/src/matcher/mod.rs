//! A matching that stays maximum while users, servers, edges and quotas come and go.
//!
//! It keeps the [certificate's](crate::certificate) set of servers, here called the inside, and the
//! lobby belongs to it. Two invariants make the matching maximum:
//! - a user who sits inside has no server outside;
//! - a server inside has no free seat.
//!
//! A change breaks them at one user or server, where a search starts. If that finds a chain of
//! moves, it is a shortest one. If not, all that it met changes sides, which mends the invariant,
//! and keeps later searches out of that region.

mod search;
mod seating;

use crate::error::ensure;
use crate::graph::check_size;
use crate::{Graph, GraphBuf, Quotas, Result, UNSERVED, buffer, certificate};
use search::{Movers, Quest, Search, Way};
use seating::{LOBBY, Seating};

/// `from` and `to` are servers, or [`UNSERVED`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Move {
    pub user: u32,
    pub from: u32,
    pub to: u32,
}

/// A matcher's graph and matching, once the certificate has passed.
#[derive(Debug, Default)]
pub struct Snapshot {
    pub graph: GraphBuf,
    pub quotas: Vec<u32>,
    pub server_of: Vec<u32>,
    pub bottleneck: Vec<bool>,
}

/// A change that fails leaves the edges, the quotas and the matching as they were.
#[derive(Debug)]
pub struct Matcher {
    seating: Seating,
    search: Search,
    /// Whether a user who has lost its edge is preferred to a waiting one. That costs up to two more searches.
    pub favours_displaced: bool,
}

/// The lobby comes first, so it stands for [`UNSERVED`].
fn node_of(server: u32) -> u32 {
    server.wrapping_add(1)
}

fn server_at(node: u32) -> u32 {
    node.wrapping_sub(1)
}

impl Matcher {
    /// Starts from a maximum matching with its proof, which it checks.
    pub fn new(graph: Graph, quotas: Quotas, server_of: &[u32], proof: &[bool]) -> Result<Self> {
        certificate::check_maximum(graph, quotas, server_of, proof)?;
        let mut degrees = buffer::filled(graph.servers(), 0u32)?;
        graph.neighbours().iter().for_each(|&server| degrees[server as usize] += 1);
        let (mut seating, mut search) = (Seating::default(), Search::default());
        search.make_room(graph.servers() + 1)?;
        buffer::reserve(&mut seating.servers, graph.servers() + 1)?;
        buffer::reserve(&mut seating.users, graph.users())?;
        seating.add_server(0, true, graph.users())?;
        for (server, &degree) in degrees.iter().enumerate() {
            seating.add_server(quotas.of(server), proof[server], degree as usize)?;
        }
        for (user, row) in graph.rows() {
            seating.add_user(row.len())?;
            row.iter().for_each(|&server| seating.link(user, node_of(server)));
            if let Some(place) = row.iter().position(|&its| its == server_of[user as usize]) {
                seating.seat(user, place as u32 + 1);
            }
        }
        seating.forget_moves();
        Ok(Self { seating, search, favours_displaced: true })
    }

    pub fn users(&self) -> u32 {
        self.seating.users.len() as u32
    }

    pub fn servers(&self) -> u32 {
        self.seating.servers.len() as u32 - 1
    }

    pub fn capacity(&self) -> u32 {
        self.users() - self.seating.servers[LOBBY as usize].seated
    }

    /// The entries of lists that all searches so far have read.
    pub fn work(&self) -> u64 {
        self.search.work
    }

    /// Its server, or [`UNSERVED`].
    pub fn server_of(&self, user: u32) -> Result<u32> {
        self.check_user(user)?;
        Ok(server_at(self.seating.users[user as usize].server))
    }

    pub fn users_of(&self, server: u32) -> Result<impl ExactSizeIterator<Item = u32>> {
        let its = &self.seating.servers[self.node(server)? as usize];
        Ok(its.links[..its.seated as usize].iter().map(|link| link.node))
    }

    pub fn has_edge(&self, user: u32, server: u32) -> Result<bool> {
        self.check_user(user)?;
        Ok(self.seating.slot_of(user, self.node(server)?).is_some())
    }

    /// Those of the last change.
    pub fn moves(&self) -> impl Iterator<Item = Move> {
        let Seating { moved, users, .. } = &self.seating;
        let as_move = |&(user, from): &(u32, u32)| Move {
            user,
            from: server_at(from),
            to: server_at(users[user as usize].server),
        };
        moved.iter().map(as_move).filter(|its| its.from != its.to)
    }

    /// Gives the user these servers; one that is repeated counts once. The user after the last is new.
    pub fn set_user(&mut self, user: u32, servers: &[u32]) -> Result<()> {
        servers.iter().try_for_each(|&server| self.node(server).map(drop))?;
        if user == self.users() {
            check_size(user as usize + 1, 0, 0)?;
            self.seating.add_user(servers.len())?;
        }
        self.check_user(user)?;
        let seating = &mut self.seating;
        seating.make_room(user, 0, servers.iter().copied().map(node_of))?;
        seating.forget_moves();
        let own = seating.users[user as usize].server;
        if !servers.contains(&server_at(own)) {
            seating.seat(user, 0);
        }
        for slot in (1..seating.users[user as usize].links.len()).rev() {
            if slot != seating.users[user as usize].seat as usize {
                seating.unlink(user, slot);
            }
        }
        for node in servers.iter().copied().map(node_of).filter(|&node| node != own) {
            // A link of this call is still the server's last.
            if seating.servers[node as usize].links.last().is_none_or(|link| link.node != user) {
                seating.link(user, node);
            }
        }
        seating.trim_user(user);
        self.offer(user);
        self.refill(own, user);
        Ok(())
    }

    /// An edge that is there already changes nothing.
    pub fn add_edge(&mut self, user: u32, server: u32) -> Result<()> {
        if user == self.users() {
            return self.set_user(user, &[server]);
        }
        if !self.has_edge(user, server)? {
            let kept = self.seating.users[user as usize].links.len() - 1;
            self.seating.make_room(user, kept, [node_of(server)].into_iter())?;
            self.seating.link(user, node_of(server));
        }
        self.seating.forget_moves();
        self.offer(user);
        Ok(())
    }

    pub fn remove_edge(&mut self, user: u32, server: u32) -> Result<()> {
        ensure(self.has_edge(user, server)?, || format!("user {user} has no edge to {server}"))?;
        let (seating, node) = (&mut self.seating, node_of(server));
        seating.forget_moves();
        if seating.users[user as usize].server == node {
            seating.seat(user, 0);
        }
        seating.slot_of(user, node).into_iter().for_each(|slot| seating.unlink(user, slot));
        seating.trim_user(user);
        self.offer(user);
        self.refill(node, user);
        Ok(())
    }

    /// The server after the last is new.
    pub fn set_quota(&mut self, server: u32, quota: u32) -> Result<()> {
        if server == self.servers() {
            check_size(0, server as usize + 1, 0)?;
            self.search.make_room(server as usize + 2)?;
            self.seating.add_server(quota, false, 0)?;
        }
        let node = self.node(server)?;
        self.seating.forget_moves();
        self.seating.set_quota(node, quota);
        self.drain(node);
        self.fill(node);
        Ok(())
    }

    /// Leaves it without seats and edges, to be used again.
    pub fn clear_server(&mut self, server: u32) -> Result<()> {
        let node = self.node(server)?;
        self.set_quota(server, 0)?;
        while let Some(&link) = self.seating.servers[node as usize].links.last() {
            self.seating.unlink(link.node, link.back as usize);
            self.seating.trim_user(link.node);
        }
        Ok(())
    }

    /// These users and servers, numbered in this order. Those left out must have no edges.
    pub fn snapshot(&self, users: &[u32], servers: &[u32]) -> Result<Snapshot> {
        let Seating { users: all_users, servers: all_servers, .. } = &self.seating;
        let mut place_of = buffer::filled(all_servers.len(), UNSERVED)?;
        let mut its = Snapshot::default();
        for (place, &server) in (0..).zip(servers) {
            let node = self.node(server)? as usize;
            place_of[node] = place;
            buffer::push(&mut its.quotas, all_servers[node].quota)?;
            buffer::push(&mut its.bottleneck, all_servers[node].inside)?;
        }
        let edges = all_users.iter().map(|user| user.links.len() - 1).sum();
        check_size(users.len(), servers.len(), edges)?;
        let GraphBuf { offsets, neighbours, .. } = &mut its.graph;
        buffer::reserve(neighbours, edges)?;
        for &user in users {
            buffer::push(&mut its.server_of, place_of[node_of(self.server_of(user)?) as usize])?;
            let row = &all_users[user as usize].links[1..];
            neighbours.extend(row.iter().map(|link| place_of[link.node as usize]));
            buffer::push(offsets, neighbours.len() as u32)?;
        }
        ensure(neighbours.len() == edges, || "a user with edges is left out".into())?;
        let graph = Graph::from_rows(servers.len(), offsets, neighbours)?;
        let quotas = Quotas::PerServer(&its.quotas);
        certificate::check_maximum(graph, quotas, &its.server_of, &its.bottleneck)?;
        its.graph.servers = servers.len();
        Ok(its)
    }

    fn check_user(&self, user: u32) -> Result<()> {
        ensure(user < self.users(), || format!("there is no user {user}"))
    }

    fn node(&self, server: u32) -> Result<u32> {
        ensure(server < self.servers(), || format!("there is no server {server}"))?;
        Ok(node_of(server))
    }

    /// Whether there is a chain. If anyone might have moved and there is none, the region changes sides.
    fn finds(&mut self, quest: Quest) -> bool {
        let found = self.search.finds(&self.seating, quest, u32::MAX);
        if !found && quest.movers != Movers::Displaced {
            for &server in self.search.reached() {
                self.seating.servers[server as usize].inside = quest.way == Way::Out;
            }
        }
        found
    }

    /// Returns how many of the wanted chains it did not find.
    fn route(&mut self, quest: Quest, mut wanted: u32) -> u32 {
        while wanted > 0 && self.finds(quest) {
            wanted -= self.search.move_along(&mut self.seating, quest, wanted);
        }
        wanted
    }

    /// For a user who may sit inside, and have a server outside.
    fn offer(&mut self, user: u32) {
        let Seating { users, servers, .. } = &self.seating;
        let (start, row) = (users[user as usize].server, &users[user as usize].links);
        let is_inside = |server: u32| servers[server as usize].inside;
        if !is_inside(start) || row.iter().all(|link| is_inside(link.node)) {
            return;
        }
        // A served user only moves if that lets another one in.
        if start == LOBBY || self.finds(Quest { start, way: Way::In, movers: Movers::All }) {
            self.route(Quest { start, way: Way::Out, movers: Movers::Leaver(user, start) }, 1);
            self.fill(start);
        }
    }

    /// For a server that may be inside, and have free seats.
    fn fill(&mut self, start: u32) {
        let its = &self.seating.servers[start as usize];
        if its.inside {
            let free = its.quota.saturating_sub(its.seated);
            self.route(Quest { start, way: Way::In, movers: Movers::All }, free);
        }
    }

    /// For a server that `user` may have left. That user moves anyway, so its own chain may be one longer.
    fn refill(&mut self, start: u32, user: u32) {
        let (its, own) =
            (&self.seating.servers[start as usize], &self.seating.users[user as usize]);
        let waits = own.server == LOBBY && own.links.len() > 1;
        let quest = Quest { start, way: Way::In, movers: Movers::All };
        if self.favours_displaced
            && waits
            && its.inside
            && its.seated < its.quota
            && self.finds(quest)
        {
            let own = Quest { movers: Movers::Leaver(user, LOBBY), ..quest };
            if self.search.finds(&self.seating, own, self.search.length() + 1) {
                self.search.move_along(&mut self.seating, own, 1);
            }
        }
        self.fill(start);
    }

    /// For a server that may have too many users.
    fn drain(&mut self, start: u32) {
        let its = &self.seating.servers[start as usize];
        let mut excess = its.seated.saturating_sub(its.quota);
        if !its.inside {
            for movers in [Movers::Displaced, Movers::All] {
                excess = self.route(Quest { start, way: Way::Out, movers }, excess);
            }
        }
        for _ in 0..excess {
            let its = &self.seating.servers[start as usize];
            self.seating.seat(its.links[its.seated as usize - 1].node, 0);
        }
    }
}
