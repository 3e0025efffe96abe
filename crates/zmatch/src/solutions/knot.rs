//! A connected set of the servers that [`Trees`] leaves, with all their users, numbered anew.

use super::choices::{Choices, Region};
use super::trees::Trees;
use super::wide::Wide;
use crate::bits::Bits;
use crate::graph::LOOK_AHEAD;
use crate::{Cancel, Graph, GraphBuf, Result, buffer};

/// In a solution, each user sits at one of its servers, with weight 1, or goes outside.
#[derive(Debug, Default)]
pub(super) struct Knot {
    pub region: Region,
    /// Their numbers in the whole graph, in the order of a breadth-first search.
    pub users: Vec<u32>,
    pub servers: Vec<u32>,
    pub servers_of: GraphBuf,
    pub users_of: GraphBuf,
    /// For each server. It has more users than seats.
    pub seats: Vec<u32>,
    /// For each user: the weight of going outside, which may be 0.
    pub outside: Vec<f64>,
    /// The users less the seats. Unless the region is spare, so many are outside in each solution.
    pub surplus: f64,
}

/// The sums over a knot's solutions.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sums {
    pub weight: Wide,
    /// Of the chances of its edges.
    pub squares: f64,
}

impl Knot {
    pub fn edges(&self) -> usize {
        self.servers_of.view().edges()
    }
}

const UNSEEN: u32 = u32::MAX;

/// Finds one knot after another.
#[derive(Debug, Default)]
pub(super) struct Knots {
    /// Each user's number in its knot.
    numbers: Vec<u32>,
    /// The servers that are in no knot, or in one that has been found.
    done: Bits,
    next_server: u32,
}

impl Knots {
    pub fn start(&mut self, choices: &Choices, trees: &Trees) -> Result<()> {
        self.next_server = 0;
        self.done.reset(choices.seats.len())?;
        for server in (0..choices.seats.len() as u32).filter(|&server| !trees.is_knotted(server)) {
            self.done.add(server);
        }
        buffer::refill(&mut self.numbers, choices.servers_of.view().users(), UNSEEN)
    }

    /// Tells whether there was another.
    pub fn next(
        &mut self,
        knot: &mut Knot,
        (choices, trees): (&Choices, &Trees),
        cancel: &Cancel,
    ) -> Result<bool> {
        let mut unseen = self.next_server..choices.seats.len() as u32;
        let Some(first) = unseen.find(|&server| self.done.add(server)) else { return Ok(false) };
        self.next_server = first;
        knot.region = choices.regions[first as usize];
        self.search(knot, first, choices, cancel)?;
        knot.servers_of.transpose_from(knot.users_of.view(), cancel)?;
        buffer::make_room(&mut knot.seats, knot.servers.len())?;
        knot.seats.extend(knot.servers.iter().map(|&server| choices.seats[server as usize]));
        buffer::make_room(&mut knot.outside, knot.users.len())?;
        knot.outside.extend(knot.users.iter().map(|&user| trees.outside(user)));
        knot.surplus =
            knot.users.len() as f64 - knot.seats.iter().copied().map(f64::from).sum::<f64>();
        Ok(true)
    }

    fn search(
        &mut self,
        Knot { users, servers, users_of, .. }: &mut Knot,
        first: u32,
        choices: &Choices,
        cancel: &Cancel,
    ) -> Result<()> {
        users.clear();
        servers.clear();
        users_of.offsets.truncate(1);
        users_of.neighbours.clear();
        buffer::push(servers, first)?;
        // Layer by layer, so that the loads for one node do not wait for those of the last.
        while users_of.view().users() < servers.len() {
            let known_users = users.len();
            for row in rows_ahead(choices.users_of.view(), &servers[users_of.view().users()..]) {
                cancel.check()?;
                for &user in row {
                    let number = &mut self.numbers[user as usize];
                    if *number == UNSEEN {
                        *number = users.len() as u32;
                        buffer::push(users, user)?;
                    }
                    buffer::push(&mut users_of.neighbours, *number)?;
                }
                buffer::push(&mut users_of.offsets, users_of.neighbours.len() as u32)?;
            }
            for row in rows_ahead(choices.servers_of.view(), &users[known_users..]) {
                cancel.check()?;
                for &server in row {
                    if self.done.add(server) {
                        buffer::push(servers, server)?;
                    }
                }
            }
        }
        users_of.servers = users.len();
        Ok(())
    }
}

/// The rows of these nodes, loaded ahead.
fn rows_ahead<'a>(graph: Graph<'a>, nodes: &'a [u32]) -> impl Iterator<Item = &'a [u32]> {
    nodes.iter().enumerate().map(move |(place, &node)| {
        if let Some(&far) = nodes.get(place + 2 * LOOK_AHEAD) {
            graph.prefetch_rows(far, nodes[place + LOOK_AHEAD]);
        }
        graph.row(node)
    })
}
