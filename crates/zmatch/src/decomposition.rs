//! What every maximum z-matching shares: the Dulmage–Mendelsohn decomposition. Its overloaded part
//! is what the unserved users reach by alternating paths, and it does not depend on which maximum
//! matching they start from.
//!
//! - Its users have no other servers, and its servers are full of its users.
//! - A user outside it is served in every maximum matching.
//! - One more seat at a server serves one more user exactly if the server is in it.
//!
//! The spare part is what reaches a free seat in the same way, and the rest is balanced.

use std::mem::replace;

use crate::graph::frontier::Search;
use crate::{Cancel, Graph, GraphBuf, Quotas, Result, UNSERVED, buffer};

/// The group of a node outside the overloaded part, and of a user without any server.
pub const NO_GROUP: u32 = u32::MAX;

/// In how many of the maximum matchings a user is served, or a server is full.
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
    pub spare: Spare,
}

/// The spare part. Its servers are those that are not always full.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Spare {
    pub full: Vec<Served>,
    /// Whether the user has such a server, and gets no other in any maximum matching.
    pub users: Vec<bool>,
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

/// `takers` has each server's users in a maximum matching, and `free` the other edges of `graph`.
/// If each user takes one server, `free` may have them all. O(N + S + E).
pub(crate) fn spare_part(
    [graph, free, takers]: [Graph; 3],
    [wants, quotas]: [Quotas; 2],
    cancel: &Cancel,
) -> Result<Spare> {
    let (mut search, mut taken) = (Search::default(), GraphBuf::default());
    search.prepare(free, cancel)?;
    taken.transpose_from(takers, cancel)?;
    let Search { transposed, users, servers } = &mut search;
    let mut of_users = buffer::filled(graph.users(), false)?;
    let mut of_servers = Vec::new();
    buffer::make_room(&mut of_servers, graph.servers())?;
    of_servers.extend(takers.degrees().enumerate().map(|(server, has)| has < quotas.of(server)));
    servers.fill(of_servers.iter().copied());
    let is_new = |marks: &mut [bool], node: u32| !replace(&mut marks[node as usize], true);
    while !servers.is_empty() {
        servers.expand(transposed.view(), users, cancel, |_, user| is_new(&mut of_users, user))?;
        users.expand(taken.view(), servers, cancel, |_, server| is_new(&mut of_servers, server))?;
    }
    drop((search, taken));
    let mut suitors = buffer::filled(graph.servers(), 0_u32)?;
    for ((user, row), is_spare) in graph.rows().zip(&mut of_users) {
        let (wanted, mut spare) = (wants.of(user as usize), 0);
        for &server in row {
            suitors[server as usize] += u32::from(wanted > 0);
            spare += u32::from(of_servers[server as usize]);
        }
        // The search misses a user who already holds all its spare servers.
        *is_spare = spare >= wanted.max(1);
    }
    // Any one server can go first, and then gets every user who takes anything.
    let full = buffer::collected((0..graph.servers()).map(|server| match of_servers[server] {
        false => Served::Always,
        true if suitors[server] < quotas.of(server) => Served::Never,
        true => Served::Sometimes,
    }))?;
    Ok(Spare { full, users: of_users })
}

/// `server_of` must be a maximum matching. O((N + S + E) log S), and in practice linear.
pub fn decompose(graph: Graph, quotas: Quotas, server_of: &[u32]) -> Result<Decomposition> {
    let (mut taken, mut takers, cancel) =
        (GraphBuf::default(), GraphBuf::default(), &Cancel::default());
    taken.keep_edges(graph, |user, edge| graph.neighbours()[edge] == server_of[user])?;
    takers.transpose_from(taken.view(), cancel)?;
    drop(taken);
    let spare = spare_part([graph, graph, takers.view()], [Quotas::Uniform(1), quotas], cancel)?;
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
    Ok(Decomposition { served, user_groups, server_groups, spare })
}
