//! What every maximum z-matching shares: the overloaded part of the Dulmage–Mendelsohn
//! decomposition. It is what the unserved users reach by alternating paths, and it does not depend
//! on which maximum matching they start from.
//!
//! - Its users have no other servers, and its servers are full of its users.
//! - A user outside it is served in every maximum matching.
//! - One more seat at a server serves one more user exactly if the server is in it.

use std::mem::replace;

use crate::graph::frontier::Search;
use crate::{Cancel, Graph, Quotas, Result, UNSERVED, buffer};

/// The group of a node outside the overloaded part, and of a user without any server.
pub const NO_GROUP: u32 = u32::MAX;

/// In how many of the maximum matchings a user is served.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Served {
    Always,
    Sometimes,
    Never,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Decomposition {
    pub served: Vec<Served>,
    /// The groups are the connected pieces of the overloaded part, numbered by their first user.
    pub user_groups: Vec<u32>,
    pub server_groups: Vec<u32>,
}

/// Each node's parent in a forest whose trees are the groups, or [`NO_GROUP`].
pub(crate) struct Forest(pub Vec<u32>);

impl Forest {
    /// Makes the node a tree unless it is in one, and tells whether it did.
    pub fn plant(&mut self, node: u32) -> bool {
        let is_new = self.0[node as usize] == NO_GROUP;
        if is_new {
            self.0[node as usize] = node;
        }
        is_new
    }

    /// The least node of its tree.
    pub fn root(&mut self, mut node: u32) -> u32 {
        while self.0[node as usize] != node {
            self.0[node as usize] = self.0[self.0[node as usize] as usize];
            node = self.0[node as usize];
        }
        node
    }

    pub fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b) as usize] = a.min(b);
    }
}

/// Sets the label of each server of the overloaded part to `mark`, which none may have before, and
/// says for each user whether every maximum matching serves it.
pub(crate) fn mark_overloaded(
    Search { transposed, users, servers }: &mut Search,
    graph: Graph,
    server_of: &[u32],
    (labels, mark): (&mut [u32], u32),
    always_served: &mut Vec<bool>,
    cancel: &Cancel,
) -> Result<()> {
    buffer::make_room(always_served, graph.users())?;
    always_served.extend(server_of.iter().map(|&server| server != UNSERVED));
    let always_served = &mut always_served[..];
    users.fill(
        always_served.iter().zip(graph.degrees()).map(|(&served, degree)| !served & (degree > 0)),
    );
    while !users.is_empty() {
        users.expand(graph, servers, cancel, |user, server| {
            always_served[user as usize] = false;
            replace(&mut labels[server as usize], mark) != mark
        })?;
        servers.expand(transposed.view(), users, cancel, |server, user| {
            server_of[user as usize] == server
        })?;
    }
    Ok(())
}

/// Marks the users that some maximum matching leaves out, and joins the servers of each.
fn search(graph: Graph, server_of: &[u32], served: &mut [Served]) -> Result<Forest> {
    let (mut search, cancel) = (Search::default(), Cancel::default());
    search.prepare(graph, &cancel)?;
    let mut forest = Forest(buffer::filled(graph.servers(), NO_GROUP)?);
    let mut always = Vec::new();
    mark_overloaded(&mut search, graph, server_of, (&mut forest.0, 0), &mut always, &cancel)?;
    for (server, parent) in (0..).zip(&mut forest.0).filter(|(_, parent)| **parent != NO_GROUP) {
        *parent = server;
    }
    for (((_, row), always), served) in graph.rows().zip(always).zip(served) {
        if !always {
            *served = Served::Sometimes;
            row.iter().for_each(|&server| forest.join(row[0], server));
        }
    }
    Ok(forest)
}

/// `server_of` must be a maximum matching. O((N + S + E) log S), and in practice linear.
pub fn decompose(graph: Graph, quotas: Quotas, server_of: &[u32]) -> Result<Decomposition> {
    let mut served = buffer::filled(graph.users(), Served::Always)?;
    let mut forest = search(graph, server_of, &mut served)?;
    let mut user_groups = buffer::filled(graph.users(), NO_GROUP)?;
    let mut server_groups = buffer::filled(graph.servers(), NO_GROUP)?;
    let mut groups = 0;
    for (((_, row), served), group) in graph.rows().zip(&mut served).zip(&mut user_groups) {
        if *served == Served::Always {
            continue;
        }
        // Any other user can take a seat from whoever holds it.
        if row.iter().all(|&server| quotas.of(server as usize) == 0) {
            *served = Served::Never;
        }
        if let Some(&server) = row.first() {
            let of_root = &mut server_groups[forest.root(server) as usize];
            if *of_root == NO_GROUP {
                *of_root = groups;
                groups += 1;
            }
            *group = *of_root;
        }
    }
    for server in 0..graph.servers() {
        if forest.0[server] != NO_GROUP {
            server_groups[server] = server_groups[forest.root(server as u32) as usize];
        }
    }
    Ok(Decomposition { served, user_groups, server_groups })
}
