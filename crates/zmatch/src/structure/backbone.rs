//! The users that have the same server in every maximum matching.
//!
//! Draw an arc from each served user's server to each of its other servers. The Dulmage–Mendelsohn
//! decomposition then has three parts: the overloaded servers, which an unserved user reaches; the
//! roomy ones, which reach a free seat; and the rest. A user can lose its seat if its server is
//! overloaded. It can move if another of its servers is roomy, or lies on a cycle with its own.
//! Otherwise it is frozen.
//!
//! In the rest, a cycle has only users of the core: a reduction that reached it would have started
//! from a free seat or an unserved user.

use std::mem::replace;

use crate::graph::components::{Components, FIRST_FREE_LABEL, UNLABELLED};
use crate::graph::frontier::Search;
use crate::{Cancel, Graph, Quotas, Result, UNSERVED, buffer};

pub(crate) const OVERLOADED: u32 = FIRST_FREE_LABEL;
pub(crate) const ROOMY: u32 = FIRST_FREE_LABEL + 1;

#[derive(Debug, Default)]
pub(super) struct Backbone {
    /// For each server: its part, or in the rest its strongly connected component.
    pub labels: Vec<u32>,
    components: Components,
    pub frozen: Vec<bool>,
}

impl Backbone {
    pub fn frozen(
        &mut self,
        search: &mut Search,
        graph: Graph,
        quotas: Quotas,
        server_of: &[u32],
        core: &[bool],
        cancel: &Cancel,
    ) -> Result<&[bool]> {
        // The labels first count each server's users, with one more place for the unserved.
        buffer::refill(&mut self.labels, graph.servers() + 1, 0)?;
        let loads = &mut self.labels[..];
        server_of.iter().for_each(|&server| loads[graph.servers().min(server as usize)] += 1);
        let labels = &mut loads[..graph.servers()];
        for (server, load) in labels.iter_mut().enumerate() {
            *load = if *load < quotas.of(server) { ROOMY } else { UNLABELLED };
        }
        mark_overloaded(search, graph, server_of, labels, &mut self.frozen, cancel)?;
        let frozen = &mut self.frozen[..];
        thaw_toward_free_seats(search, server_of, labels, frozen, cancel)?;

        let Search { transposed, users, servers } = search;
        users.fill(frozen.iter().zip(core).map(|(&frozen, &core)| frozen & core));
        let roots = users.nodes().iter().map(|&user| server_of[user as usize]);
        // A server's row gives the arcs into it, and reversing all arcs keeps the cycles.
        let tail = |user: u32| core[user as usize].then(|| server_of[user as usize]);
        self.components.label(roots, transposed.view(), tail, labels, cancel)?;
        users.expand(graph, servers, cancel, |user, server| {
            let own = server_of[user as usize];
            frozen[user as usize] &=
                server == own || labels[server as usize] != labels[own as usize];
            false
        })?;
        Ok(&self.frozen)
    }
}

/// Sets the label of each server of the overloaded part, and says for each user whether every
/// maximum matching serves it.
fn mark_overloaded(
    Search { transposed, users, servers }: &mut Search,
    graph: Graph,
    server_of: &[u32],
    labels: &mut [u32],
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
            replace(&mut labels[server as usize], OVERLOADED) != OVERLOADED
        })?;
        servers.expand(transposed.view(), users, cancel, |server, user| {
            server_of[user as usize] == server
        })?;
    }
    Ok(())
}

/// Goes back from the servers with a free seat. In a maximum matching, that meets no unserved user.
fn thaw_toward_free_seats(
    Search { transposed, users, servers }: &mut Search,
    server_of: &[u32],
    labels: &mut [u32],
    frozen: &mut [bool],
    cancel: &Cancel,
) -> Result<()> {
    servers.fill(labels.iter().map(|&label| label == ROOMY));
    while !servers.is_empty() {
        servers.expand(transposed.view(), users, cancel, |server, user| {
            let (stays, frozen) = (server_of[user as usize] == server, &mut frozen[user as usize]);
            replace(frozen, *frozen & stays) & !stays
        })?;
        users.follow(
            |user| server_of[user as usize],
            servers,
            |server| replace(&mut labels[server as usize], ROOMY) != ROOMY,
        );
    }
    Ok(())
}
