//! Belief propagation on a knot. A user sends each server a = 1/(its outside weight + its other b),
//! and the [server](super::server) answers with b. At a fixed point, the knot's weight is about
//!
//! ```text
//! Π users (outside + Σ b) · Π servers Z(q) / Π edges (1 + ab).
//! ```

mod shortcuts;

use prefetch_index::prefetch_index;

use super::knot::{Knot, Sums};
use super::server::{Messages, Server};
use super::wide::Wide;
use super::{Progress, Watch};
use crate::graph::LOOK_AHEAD;
use crate::{Cancel, Result, buffer};
use shortcuts::{Shortcut, Shortcuts};

/// It has converged when the two ends of every edge agree on its chance within this.
const TOLERANCE: f64 = 1e-7;
const MOST_ROUNDS: u32 = 10_000;

#[derive(Debug, Clone, Copy)]
pub(super) struct Rest {
    pub converged: bool,
    pub rounds: u32,
}

#[derive(Debug, Clone, Copy)]
struct Node {
    degree: u32,
    number: u32,
}

/// Nodes of the same shape stand together, so that the ends of their loops are predicted.
#[derive(Debug, Default)]
pub(super) struct Belief {
    servers: Vec<(u32, Node)>,
    users: Vec<(f64, Node)>,
    /// In the order of those servers.
    edges: Vec<Messages>,
    /// The places of the edges, in the order of those users.
    places: Vec<u32>,
    server: Server,
    scratch: Vec<f64>,
}

/// What the users find in one round.
#[derive(Debug, Default)]
struct Hearing {
    /// By how much the two ends of an edge differ on its chance: the most, and the sum.
    discord: f64,
    all_discord: f64,
    /// The expected users outside by their own account, and the taken seats by the servers'.
    gone: f64,
    seated: f64,
}

impl Belief {
    pub fn propagate(&mut self, knot: &Knot, watch: Watch) -> Result<Rest> {
        self.lay_out(knot, watch.cancel)?;
        let (mut shortcut, mut shortcuts) = (Shortcut::None, Shortcuts::default());
        for rounds in 1..=MOST_ROUNDS {
            self.let_servers_answer(knot, shortcut.factor(), watch.cancel, |_| ())?;
            let hearing = self.let_users_ask(shortcut, watch.cancel)?;
            // A maximum passes over NaN, and a sum does not.
            if hearing.discord < TOLERANCE && hearing.all_discord.is_finite() {
                return Ok(Rest { converged: true, rounds });
            }
            shortcut = shortcuts.after(rounds, &hearing, knot);
            (watch.report)(Progress::Rounds(rounds));
        }
        Ok(Rest { converged: false, rounds: MOST_ROUNDS })
    }

    fn lay_out(&mut self, knot: &Knot, cancel: &Cancel) -> Result<()> {
        let (servers_of, users_of) = (knot.servers_of.view(), knot.users_of.view());
        let node = |(number, degree)| Node { degree, number };
        buffer::make_room(&mut self.servers, users_of.users())?;
        self.servers
            .extend(knot.seats.iter().copied().zip((0..).zip(users_of.degrees()).map(node)));
        self.servers.sort_unstable_by_key(|&(seats, node)| (seats, node.degree, node.number));
        cancel.check()?;
        buffer::make_room(&mut self.users, servers_of.users())?;
        self.users
            .extend(knot.outside.iter().copied().zip((0..).zip(servers_of.degrees()).map(node)));
        self.users.sort_unstable_by_key(|&(_, node)| (node.degree, node.number));

        let (mut next_places, mut start) = (buffer::filled(self.users.len(), 0)?, 0);
        for (_, user) in &self.users {
            next_places[user.number as usize] = start;
            start += user.degree;
        }
        buffer::refill(&mut self.places, knot.edges(), 0)?;
        buffer::make_room(&mut self.edges, knot.edges())?;
        for (_, server) in &self.servers {
            cancel.check()?;
            for &user in users_of.row(server.number) {
                self.places[next_places[user as usize] as usize] = self.edges.len() as u32;
                next_places[user as usize] += 1;
                let others = servers_of.row(user).len() as f64 - 1.0;
                self.edges.push(Messages::asking(1.0 / (knot.outside[user as usize] + others)));
            }
        }
        let longest_row = self.users.last().map_or(0, |(_, user)| user.degree);
        buffer::refill(&mut self.scratch, longest_row as usize, 0.0)
    }

    /// Gives `weigh` each server's Z(q).
    fn let_servers_answer(
        &mut self,
        knot: &Knot,
        factor: f64,
        cancel: &Cancel,
        mut weigh: impl FnMut(Wide),
    ) -> Result<()> {
        let mut later = &mut self.edges[..];
        for &(seats, Node { degree, .. }) in &self.servers {
            cancel.check()?;
            let edges;
            (edges, later) = later.split_at_mut(degree as usize);
            edges.iter_mut().for_each(|edge| *edge = Messages::asking(factor * edge.a));
            weigh(self.server.answer(edges, seats, knot.region, cancel)?);
        }
        Ok(())
    }

    fn let_users_ask(&mut self, shortcut: Shortcut, cancel: &Cancel) -> Result<Hearing> {
        let (mut later, mut hearing) = (&self.places[..], Hearing::default());
        let mut ahead = self.places.iter().skip(8 * LOOK_AHEAD);
        for &(outside, Node { degree, .. }) in &self.users {
            cancel.check()?;
            let places;
            (places, later) = later.split_at(degree as usize);
            // Sums from both ends, since taking one b out of the total could cancel every digit.
            let mut total = outside;
            for (&place, before) in places.iter().zip(&mut self.scratch) {
                if let Some(&later) = ahead.next() {
                    prefetch_index(&self.edges, later as usize);
                }
                *before = total;
                total += self.edges[place as usize].b;
            }
            let (share, mut after) = (1.0 / total, 0.0);
            for (&place, before) in places.iter().zip(&self.scratch).rev() {
                let edge = &mut self.edges[place as usize];
                let chance = edge.chance();
                let discord = (chance - edge.b * share).abs();
                hearing.discord = hearing.discord.max(discord);
                hearing.all_discord += discord;
                hearing.seated += chance;
                edge.a = shortcut.step(edge.a, 1.0 / (before + after));
                after += edge.b;
            }
            hearing.gone += outside * share;
        }
        Ok(hearing)
    }

    /// For each server, about Z(q − 1)/Z(q) over all its users: the weight of one seat less.
    pub fn seat_weights(&self) -> Result<Vec<f64>> {
        let (mut weights, mut edges) =
            (buffer::filled(self.servers.len(), 0.0)?, self.edges.iter());
        for &(seats, Node { degree, number }) in &self.servers {
            let one_short = edges
                .by_ref()
                .take(degree as usize)
                .map(|edge| edge.b / (1.0 + Messages::asking(edge.a).a * edge.b));
            weights[number as usize] = one_short.sum::<f64>() / f64::from(degree - seats + 1);
        }
        Ok(weights)
    }

    /// Also sets each user's chance of going outside, in `away`.
    pub fn sums(&mut self, knot: &Knot, away: &mut [f64], cancel: &Cancel) -> Result<Sums> {
        let (mut weight, mut squares) = (Wide::ONE, 0.0);
        self.let_servers_answer(knot, 1.0, cancel, |of_server| weight *= of_server)?;
        for edge in &self.edges {
            weight *= 1.0 / (1.0 + edge.a * edge.b);
            squares += edge.chance() * edge.chance();
        }
        let mut places = self.places.iter();
        for &(outside, Node { degree, number }) in &self.users {
            cancel.check()?;
            let answers =
                places.by_ref().take(degree as usize).map(|&place| self.edges[place as usize].b);
            let total = outside + answers.sum::<f64>();
            weight *= total;
            away[knot.users[number as usize] as usize] = outside / total;
        }
        Ok(Sums { weight, squares })
    }
}
