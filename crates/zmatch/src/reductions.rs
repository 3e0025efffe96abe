//! Two reductions that never lose optimality, and the core that they leave (Zhao, arXiv:1812.03442).
//!
//! 1. A server with no more waiting users than free seats takes them all.
//! 2. A user with one open server left takes a seat there.
//!
//! The first takes no server from a user that goes on waiting, and the second leaves an open
//! server's surplus of users as it is. So neither ever enables the other, and each runs to its end
//! by itself.

use std::mem::replace;

use crate::graph::frontier::Search;
use crate::{Cancel, Graph, Quotas, Result, buffer};

#[derive(Debug, Default)]
pub(crate) struct Reductions {
    /// For each waiting user its degree, up to 2; for any other, 0.
    waiting: Vec<u8>,
    core: Vec<bool>,
    /// For each server: its surplus of users, and later its free seats.
    counts: Vec<u32>,
    /// For each waiting user, its servers that have a free seat.
    open_servers: Vec<u32>,
}

impl Reductions {
    pub fn core(
        &mut self,
        search: &mut Search,
        graph: Graph,
        quotas: Quotas,
        cancel: &Cancel,
    ) -> Result<&[bool]> {
        buffer::refill(&mut self.core, graph.users(), false)?;
        if self.let_servers_take_all(search, graph, quotas, cancel, |_, _| ())? > 0 {
            self.seat_users_without_choice(search, graph, quotas, cancel, |_, _| ())?;
            self.core.iter_mut().zip(&self.open_servers).for_each(|(core, &open)| *core = open > 1);
        }
        Ok(&self.core)
    }

    /// Calls `seat` with each user that the reductions serve, and its server.
    pub fn apply(
        &mut self,
        search: &mut Search,
        graph: Graph,
        quotas: Quotas,
        cancel: &Cancel,
        mut seat: impl FnMut(u32, u32),
    ) -> Result<()> {
        self.let_servers_take_all(search, graph, quotas, cancel, &mut seat)?;
        self.seat_users_without_choice(search, graph, quotas, cancel, seat)
    }

    /// Returns the number of users that still wait, and have a choice.
    fn let_servers_take_all(
        &mut self,
        Search { transposed, users, servers }: &mut Search,
        graph: Graph,
        quotas: Quotas,
        cancel: &Cancel,
        mut seat: impl FnMut(u32, u32),
    ) -> Result<usize> {
        let users_of = transposed.view();
        buffer::make_room(&mut self.waiting, graph.users())?;
        self.waiting.extend(graph.degrees().map(|degree| degree.min(2) as u8));
        let mut left = self.waiting.iter().filter(|&&waiting| waiting == 2).count();
        buffer::make_room(&mut self.counts, graph.servers())?;
        self.counts
            .extend((users_of.rows()).map(|(server, row)| {
                (row.len() as u32).saturating_sub(quotas.of(server as usize))
            }));
        let (waiting, surplus) = (&mut self.waiting[..], &mut self.counts[..]);
        servers.fill(surplus.iter().map(|&surplus| surplus == 0));
        while !servers.is_empty() {
            servers.expand(users_of, users, cancel, |server, user| {
                let degree = replace(&mut waiting[user as usize], 0);
                if degree > 0 {
                    seat(user, server);
                }
                degree == 2
            })?;
            left -= users.nodes().len();
            if left == 0 {
                users.clear();
            }
            users.expand(graph, servers, cancel, |_, server| {
                count_down(&mut surplus[server as usize]) == 1
            })?;
        }
        Ok(left)
    }

    fn seat_users_without_choice(
        &mut self,
        Search { transposed, users, servers }: &mut Search,
        graph: Graph,
        quotas: Quotas,
        cancel: &Cancel,
        mut seat: impl FnMut(u32, u32),
    ) -> Result<()> {
        buffer::make_room(&mut self.open_servers, graph.users())?;
        let waiting = graph.degrees().zip(&self.waiting);
        self.open_servers.extend(waiting.map(|(degree, &waiting)| degree * u32::from(waiting > 0)));
        let (open, free) = (&mut self.open_servers[..], &mut self.counts[..]);
        free.iter_mut().enumerate().for_each(|(server, free)| *free = quotas.of(server));
        users.fill(open.iter().map(|&open| open == 1));
        servers.fill(free.iter().map(|&free| free == 0));
        while !(users.is_empty() && servers.is_empty()) {
            // All of the row but one server is full, and stays at 0.
            users.expand(graph, servers, cancel, |user, server| {
                let seats = count_down(&mut free[server as usize]);
                if seats > 0 {
                    seat(user, server);
                }
                seats == 1
            })?;
            servers.expand(transposed.view(), users, cancel, |_, user| {
                count_down(&mut open[user as usize]) == 2
            })?;
        }
        Ok(())
    }
}

/// Stops at 0, and returns the count before.
#[inline]
fn count_down(count: &mut u32) -> u32 {
    replace(count, count.saturating_sub(1))
}
