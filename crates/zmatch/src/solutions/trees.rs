//! The servers that lie on no cycle. One of them can be taken off once it shares at most one user,
//! its parent, with the servers that remain. Its other users are its children. All that it leaves
//! behind is its [answer](super::server) to the parent, which joins that user's outside weight: the
//! weight of doing anything but sit at a server that remains.

use super::choices::{Choices, Region};
use super::server::{Messages, Server, draw_users};
use super::wide::Wide;
use crate::ensemble::stream::Stream;
use crate::{Cancel, Result, UNSERVED, buffer};

/// In place of a parent: the server is the last of its piece.
const ROOT: u32 = u32::MAX;
/// It has a seat for each of its users, so it does not link them, and answers each with 1.
const LOOSE: u32 = u32::MAX - 1;
/// It remains.
const KNOTTED: u32 = u32::MAX - 2;

#[derive(Debug, Clone, Copy)]
struct User {
    outside: f64,
    /// How many of its servers remain, and the exclusive or of their numbers.
    servers: u32,
    last_server: u32,
}

#[derive(Debug, Clone, Copy)]
struct Branch {
    answer: f64,
    parent: u32,
    /// Its users that have another server among those that remain.
    links: u32,
}

#[derive(Debug, Default)]
pub(super) struct Trees {
    users: Vec<User>,
    servers: Vec<Branch>,
    /// The servers as they were taken off, but for the loose ones.
    order: Vec<u32>,
    server: Server,
    edges: Vec<Messages>,
    taken: Vec<bool>,
}

impl Trees {
    /// Takes off the loose servers only.
    pub fn start(&mut self, choices: &Choices, cancel: &Cancel) -> Result<()> {
        let (servers_of, users_of) = (choices.servers_of.view(), choices.users_of.view());
        buffer::make_room(&mut self.servers, users_of.users())?;
        self.servers.extend(users_of.degrees().zip(&choices.seats).map(|(users, &seats)| Branch {
            answer: 1.0,
            parent: if users <= seats { LOOSE } else { KNOTTED },
            links: 0,
        }));
        buffer::make_room(&mut self.users, servers_of.users())?;
        for (user, row) in servers_of.rows() {
            cancel.check()?;
            let remaining = || row.iter().filter(|&&server| self.is_knotted(server));
            let (servers, last_server) = remaining().fold((0, 0), |(n, all), s| (n + 1, all ^ s));
            let outside =
                f64::from(row.len() as u32 - servers + u32::from(choices.may_go_without(user)));
            self.users.push(User { outside, servers, last_server });
            if servers > 1 {
                row.iter().for_each(|&server| self.servers[server as usize].links += 1);
            }
        }
        let longest_row = users_of.degrees().max().unwrap_or(0) as usize;
        buffer::make_room(&mut self.edges, longest_row)?;
        buffer::refill(&mut self.taken, longest_row, false)?;
        buffer::make_room(&mut self.order, users_of.users())
    }

    /// Takes off all that it can. The number of solutions is the result times the knots' weights.
    pub fn peel(&mut self, choices: &Choices, cancel: &Cancel) -> Result<Wide> {
        let mut weight = Wide::ONE;
        for user in self.users.iter().filter(|user| user.servers == 0 && user.outside > 0.0) {
            weight *= user.outside;
        }
        let is_leaf = |branch: &Branch| branch.parent == KNOTTED && branch.links <= 1;
        self.order.extend((0..).zip(&self.servers).filter(|(_, its)| is_leaf(its)).map(|(s, _)| s));
        let mut next = 0;
        while let Some(&server) = self.order.get(next) {
            cancel.check()?;
            weight *= self.take_off(server, choices, cancel)?;
            next += 1;
        }
        Ok(weight)
    }

    /// Returns the weight of the server with its children, if the parent stays away.
    fn take_off(&mut self, server: u32, choices: &Choices, cancel: &Cancel) -> Result<Wide> {
        let row = choices.users_of.view().row(server);
        let place = row.iter().position(|&user| self.users[user as usize].servers > 1);
        let parent = place.map_or(ROOT, |place| row[place]);
        self.servers[server as usize].parent = parent;
        self.ask(server, choices, 1.0);
        let mut weight = self.answer(server, choices, cancel)?;
        for &child in row.iter().filter(|&&user| user != parent) {
            weight *= self.users[child as usize].outside;
        }
        let Some(place) = place else { return Ok(weight) };
        let (answer, parent) = (self.edges[place].b, &mut self.users[parent as usize]);
        self.servers[server as usize].answer = answer;
        parent.outside += answer;
        parent.servers -= 1;
        parent.last_server ^= server;
        if parent.servers == 1 {
            let next = &mut self.servers[parent.last_server as usize];
            next.links -= 1;
            if next.links == 1 {
                self.order.push(parent.last_server);
            }
        }
        Ok(weight * Wide::from(1.0 / (1.0 + answer)))
    }

    /// Lays out the messages of a server's users.
    fn ask(&mut self, server: u32, choices: &Choices, of_parent: f64) {
        let parent = self.servers[server as usize].parent;
        self.edges.clear();
        self.edges.extend(choices.users_of.view().row(server).iter().map(|&user| {
            let of_child = 1.0 / self.users[user as usize].outside;
            Messages::asking(if user == parent { of_parent } else { of_child })
        }));
    }

    fn answer(&mut self, server: u32, choices: &Choices, cancel: &Cancel) -> Result<Wide> {
        let (seats, region) = (choices.seats[server as usize], choices.regions[server as usize]);
        self.server.answer(&mut self.edges, seats, region, cancel)
    }

    pub fn is_knotted(&self, server: u32) -> bool {
        self.servers[server as usize].parent == KNOTTED
    }

    pub fn outside(&self, user: u32) -> f64 {
        self.users[user as usize].outside
    }

    /// `away` has each knotted user's chance of being outside its knot, and 1 for the others. It
    /// becomes each user's chance of being served. Returns the sum of the squared chances of the
    /// edges that are in no knot.
    pub fn chances(&mut self, choices: &Choices, away: &mut [f64], cancel: &Cancel) -> Result<f64> {
        let users_of = choices.users_of.view();
        let mut squares = 0.0;
        for place in (0..self.order.len()).rev() {
            cancel.check()?;
            let server = self.order[place];
            let Branch { answer, parent, .. } = self.servers[server as usize];
            let of_parent = away.get(parent as usize).map_or(0.0, |away| {
                let chance = away * answer / self.outside(parent);
                chance / (answer * (1.0 - chance).max(0.0))
            });
            self.ask(server, choices, of_parent);
            self.answer(server, choices, cancel)?;
            for (&user, edge) in users_of.row(server).iter().zip(&self.edges) {
                squares += edge.chance() * edge.chance();
                if user != parent {
                    away[user as usize] = 1.0 / (1.0 + edge.a * edge.b);
                }
            }
        }
        for ((user, row), away) in choices.servers_of.view().rows().zip(away) {
            let is_loose = |server: &&u32| self.servers[**server as usize].parent == LOOSE;
            let each = *away / self.outside(user);
            squares += row.iter().filter(is_loose).map(|_| each * each).sum::<f64>();
            let is_served = !row.is_empty() || choices.frozen()[user as usize];
            // Rounding must not make it "never" or "always".
            let in_doubt = (1.0 - each).clamp(f64::MIN_POSITIVE, 1f64.next_down());
            *away = if choices.may_go_without(user) { in_doubt } else { is_served.into() };
        }
        Ok(squares)
    }

    /// Draws what a user does who sits at no server that remained after its own branches.
    pub fn draw_outside(&self, user: u32, choices: &Choices, stream: &mut Stream) -> u32 {
        let mut left = stream.fraction() * self.outside(user);
        let mut chosen = UNSERVED;
        for &server in choices.servers_of.view().row(user) {
            let Branch { answer, parent, .. } = self.servers[server as usize];
            if left >= 0.0 && (parent == user || parent == LOOSE) {
                (chosen, left) = (server, left - answer);
            }
        }
        if left >= 0.0 && choices.may_go_without(user) { UNSERVED } else { chosen }
    }

    /// Draws the servers of the users outside the knots, given those of the users within.
    pub fn draw(
        &mut self,
        choices: &Choices,
        server_of: &mut [u32],
        stream: &mut Stream,
        cancel: &Cancel,
    ) -> Result<()> {
        for (user, _) in
            (0..).zip(&self.users).filter(|(_, its)| its.servers == 0 && its.outside > 0.0)
        {
            server_of[user as usize] = self.draw_outside(user, choices, stream);
        }
        for &server in self.order.iter().rev() {
            let parent = self.servers[server as usize].parent;
            let children =
                choices.users_of.view().row(server).iter().filter(|&&user| user != parent);
            self.edges.clear();
            let weights = children.clone().map(|&child| self.users[child as usize].outside);
            self.edges.extend(weights.map(|outside| Messages::asking(1.0 / outside)));
            let has_parent = server_of.get(parent as usize) == Some(&server);
            let seats = choices.seats[server as usize] as usize - usize::from(has_parent);
            let rule = (seats, choices.regions[server as usize] == Region::Spare);
            draw_users(&self.edges, rule, &mut self.taken[..self.edges.len()], stream, cancel)?;
            for (&child, &is_taken) in children.zip(&self.taken) {
                server_of[child as usize] =
                    if is_taken { server } else { self.draw_outside(child, choices, stream) };
            }
        }
        Ok(())
    }
}
