//! What every maximum z-matching shares: the overloaded part of the Dulmage–Mendelsohn
//! decomposition. It is what the unserved users reach by alternating paths, and it does not depend
//! on which maximum matching they start from.
//!
//! - Its users have no other servers, and its servers are full of its users.
//! - A user outside it is served in every maximum matching.
//! - One more seat at a server serves one more user exactly if the server is in it.

use std::mem::replace;

use crate::graph::frontier::Search;
use crate::{Cancel, Graph, GraphBuf, Quotas, Result, UNSERVED, buffer};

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
struct Forest(Vec<u32>);

impl Forest {
    /// Makes the node a tree unless it is in one, and tells whether it did.
    fn plant(&mut self, node: u32) -> bool {
        // A parent is never above its child, so this needs no branch.
        let parent = &mut self.0[node as usize];
        replace(parent, node.min(*parent)) == NO_GROUP
    }

    /// The least node of its tree.
    fn root(&mut self, mut node: u32) -> u32 {
        while self.0[node as usize] != node {
            self.0[node as usize] = self.0[self.0[node as usize] as usize];
            node = self.0[node as usize];
        }
        node
    }

    /// Joins the trees of all these nodes, and gives the root.
    fn join(&mut self, first: u32, others: &[u32]) -> u32 {
        others.iter().fold(self.root(first), |root, &node| {
            let other = self.root(node);
            self.0[root.max(other) as usize] = root.min(other);
            root.min(other)
        })
    }
}

/// The groups of the users and of the servers that alternating paths reach from the users that are
/// `short`. They lead along `free` to a server, and along `takers` on to its users. Even a user
/// that competes with nobody has a group.
pub(crate) fn groups_from(
    short: impl Iterator<Item = bool>,
    [free, takers]: [Graph; 2],
    cancel: &Cancel,
) -> Result<[Vec<u32>; 2]> {
    const SHORT: u32 = NO_GROUP - 1;
    let mut search = Search::default();
    search.reset_frontiers(free)?;
    let Search { users, servers, .. } = &mut search;
    // Until the groups have numbers, it holds a server from which the user was reached.
    let mut of_users = Vec::new();
    buffer::make_room(&mut of_users, free.users())?;
    of_users.extend(short.map(|is_short| if is_short { SHORT } else { NO_GROUP }));
    users.fill(
        of_users.iter().zip(free.degrees()).map(|(&own, edges)| (own == SHORT) & (edges > 0)),
    );
    let mut forest = Forest(buffer::filled(free.servers(), NO_GROUP)?);
    while !users.is_empty() {
        users.expand(free, servers, cancel, |_, server| forest.plant(server))?;
        servers.expand(takers, users, cancel, |server, user| {
            let earlier = replace(&mut of_users[user as usize], server);
            if earlier < SHORT {
                forest.join(earlier, &[server]);
            }
            earlier == NO_GROUP
        })?;
    }
    for ((_, row), own) in free.rows().zip(&mut of_users).filter(|(_, own)| **own != NO_GROUP) {
        *own = match row {
            [] => *own,
            [first, others @ ..] if *own == SHORT => forest.join(*first, others),
            _ => forest.join(*own, row),
        };
    }
    cancel.check()?;
    let (mut of_servers, mut groups) = (buffer::filled(free.servers(), NO_GROUP)?, 0);
    for own in of_users.iter_mut().filter(|own| **own != NO_GROUP) {
        let mut alone = NO_GROUP;
        let group =
            if *own == SHORT { &mut alone } else { &mut of_servers[forest.root(*own) as usize] };
        if *group == NO_GROUP {
            *group = groups;
            groups += 1;
        }
        *own = *group;
    }
    for server in 0..free.servers() {
        if forest.0[server] != NO_GROUP {
            of_servers[server] = of_servers[forest.root(server as u32) as usize];
        }
    }
    Ok([of_users, of_servers])
}

/// `server_of` must be a maximum matching. O((N + S + E) log S), and in practice linear.
pub fn decompose(graph: Graph, quotas: Quotas, server_of: &[u32]) -> Result<Decomposition> {
    let (mut taken, mut takers, cancel) =
        (GraphBuf::default(), GraphBuf::default(), &Cancel::default());
    taken.keep_edges(graph, |user, edge| graph.neighbours()[edge] == server_of[user])?;
    takers.transpose_from(taken.view(), cancel)?;
    drop(taken);
    let short = server_of.iter().zip(graph.degrees());
    let short = short.map(|(&server, degree)| (server == UNSERVED) & (degree > 0));
    let [user_groups, server_groups] = groups_from(short, [graph, takers.view()], cancel)?;
    let mut served = Vec::new();
    buffer::make_room(&mut served, graph.users())?;
    // A user with an open server can take a seat from whoever holds it.
    served.extend(graph.rows().zip(&user_groups).map(|((_, row), &group)| match group {
        NO_GROUP if !row.is_empty() => Served::Always,
        _ if row.iter().all(|&server| quotas.of(server as usize) == 0) => Served::Never,
        _ => Served::Sometimes,
    }));
    Ok(Decomposition { served, user_groups, server_groups })
}
