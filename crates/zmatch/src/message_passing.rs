//! Message passing at zero temperature (Kreačić and Bianconi), which bounds the capacity without
//! a matching. A user tells a server "I need you" if all its other servers have said "full". A
//! server tells a user "full" if at least z others need it. At a fixed point,
//!
//! ```text
//! C ≤ (users with two or more servers that are not full to them) + Σ min(z, users that need it).
//! ```
//!
//! From either start, a message changes at most once. A node changes its message along an edge when
//! enough of its other edges have brought a change: its threshold. So it sends twice at most. On
//! reaching the threshold it tells those that have not told it, and one change later the rest.
//! Only those nodes are visited, which makes all rounds together O(N + S + E).

use prefetch_index::prefetch_index;

use crate::graph::frontier::{Frontier, Search};
use crate::{Cancel, Graph, Quotas, Result, buffer};

/// Two upper bounds on the capacity.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bounds {
    /// At the fixed point that is reached from "all full", and from "none full".
    pub from_full: u64,
    pub from_free: u64,
    /// The last round in which a message changed, for the slower start. In a round, all users
    /// speak, and then all servers.
    pub rounds: u32,
}

impl Bounds {
    pub fn least(&self) -> u64 {
        self.from_full.min(self.from_free)
    }
}

#[derive(Debug, Clone, Copy)]
struct Node {
    /// The threshold less the changes that have arrived.
    lack: i32,
    /// The turn in which it first sends. Users have the odd turns, and servers the even ones.
    first_turn: u32,
}

/// Passes messages on one graph after another in the same buffers.
#[derive(Debug, Default)]
pub struct MessagePassing {
    search: Search,
    users: Vec<Node>,
    servers: Vec<Node>,
}

impl MessagePassing {
    pub fn bounds(&mut self, graph: Graph, quotas: Quotas, cancel: &Cancel) -> Result<Bounds> {
        quotas.validate(graph.servers())?;
        self.search.prepare(graph, cancel)?;
        let seats = |server: usize, degree: u32| quotas.of(server).min(degree) as i32;

        // The changes are "I need you" and "full".
        let free_turns = self.settle(graph, |degree| degree as i32 - 1, seats, cancel)?;
        let from_free =
            self.bound(|lack| lack > 0, |s, degree, lack| seats(s, degree) - lack.max(0));

        // The changes are "I do not need you" and "not full".
        let surplus = |server: usize, degree: u32| degree as i32 - seats(server, degree);
        let full_turns = self.settle(graph, |_| 1, surplus, cancel)?;
        let from_full =
            self.bound(|lack| lack < 0, |s, degree, lack| seats(s, degree) + lack.min(0));
        Ok(Bounds { from_full, from_free, rounds: free_turns.max(full_turns).div_ceil(2) })
    }

    /// Returns the last turn in which a message changed.
    fn settle(
        &mut self,
        graph: Graph,
        user_threshold: impl Fn(u32) -> i32,
        server_threshold: impl Fn(usize, u32) -> i32,
        cancel: &Cancel,
    ) -> Result<u32> {
        let Search { transposed, users, servers } = &mut self.search;
        let users_of = transposed.view();
        let (of_users, of_servers) = (&mut self.users, &mut self.servers);
        start(of_users, users, graph, 1, |_, degree| user_threshold(degree))?;
        start(of_servers, servers, users_of, 2, server_threshold)?;
        let (mut turn, mut last_change) = (1, 0);
        while !(users.is_empty() && servers.is_empty()) {
            if send(graph, (users, of_users), (servers, of_servers), turn, cancel)? {
                last_change = turn;
            }
            if send(users_of, (servers, of_servers), (users, of_users), turn + 1, cancel)? {
                last_change = turn + 1;
            }
            turn += 2;
        }
        Ok(last_change)
    }

    fn bound(
        &self,
        has_two_servers: impl Fn(i32) -> bool,
        needed_seats: impl Fn(usize, u32, i32) -> i32,
    ) -> u64 {
        let servers = self.search.transposed.view().degrees().zip(&self.servers).enumerate();
        let seats = servers.map(|(server, (degree, node))| needed_seats(server, degree, node.lack));
        let users = self.users.iter().filter(|user| has_two_servers(user.lack));
        users.count() as u64 + seats.map(|seats| seats as u64).sum::<u64>()
    }
}

fn start(
    nodes: &mut Vec<Node>,
    senders: &mut Frontier,
    rows: Graph,
    turn: u32,
    threshold: impl Fn(usize, u32) -> i32,
) -> Result<()> {
    buffer::make_room(nodes, rows.users())?;
    nodes.extend(rows.degrees().enumerate().map(|(node, degree)| {
        let lack = threshold(node, degree);
        Node { lack, first_turn: if lack <= 0 { turn } else { u32::MAX } }
    }));
    senders.fill(nodes.iter().map(|node| node.lack <= 0));
    Ok(())
}

/// One side's turn. Tells whether a message changed.
fn send(
    rows: Graph,
    (senders, own): (&mut Frontier, &[Node]),
    (receivers, others): (&mut Frontier, &mut [Node]),
    turn: u32,
    cancel: &Cancel,
) -> Result<bool> {
    let mut changed = false;
    senders.expand_blocks(rows, receivers, cancel, |froms, tos| {
        for (&from, &to) in froms.iter().zip(tos) {
            prefetch_index(own, from as usize);
            prefetch_index(&*others, to as usize);
        }
        for (verdict, &to) in froms.iter_mut().zip(tos) {
            let (from, to) = (own[*verdict as usize], &mut others[to as usize]);
            let has_told_it = to.first_turn < from.first_turn;
            let changes =
                (has_told_it & (from.lack < 0)) | (!has_told_it & (from.first_turn == turn));
            changed |= changes;
            to.lack -= i32::from(changes);
            let wakes = changes & matches!(to.lack, -1 | 0) & (to.first_turn != turn + 1);
            to.first_turn = to.first_turn.min(if wakes { turn + 1 } else { u32::MAX });
            *verdict = wakes.into();
        }
    })?;
    Ok(changed)
}
