//! A graph that can change, with its matching. Each edge is a link in both of its ends' lists, and
//! knows the place of its twin, so that it comes, goes or becomes a seat in constant time.

use std::mem::replace;

use crate::{Result, buffer};

/// The unserved users sit at this server, which has no seats, and an edge to every user.
pub(super) const LOBBY: u32 = 0;
const NOT_VACANT: u32 = u32::MAX;

#[derive(Debug, Clone, Copy)]
pub(super) struct Link {
    pub node: u32,
    /// The place of its twin in that node's list.
    pub back: u32,
}

#[derive(Debug)]
pub(super) struct User {
    /// The first is to the lobby.
    pub links: Vec<Link>,
    pub server: u32,
    /// The place of the link to that server.
    pub seat: u32,
    /// In the present change.
    pub has_moved: bool,
}

#[derive(Debug)]
pub(super) struct Server {
    /// Its own users come first.
    pub links: Vec<Link>,
    pub seated: u32,
    pub quota: u32,
    /// Whether it belongs to the certificate's set.
    pub inside: bool,
    vacant_at: u32,
}

#[derive(Debug, Default)]
pub(super) struct Seating {
    pub users: Vec<User>,
    pub servers: Vec<Server>,
    /// The servers with a free seat.
    pub vacant: Vec<u32>,
    /// The users of the present change, each with the server that it had before.
    pub moved: Vec<(u32, u32)>,
}

/// Keeps a list's memory in proportion to its length.
fn trim(links: &mut Vec<Link>) {
    if links.capacity() > 4 * links.len() + 8 {
        links.shrink_to(2 * links.len());
    }
}

impl Seating {
    pub fn add_server(&mut self, quota: u32, inside: bool, room: usize) -> Result<()> {
        let mut links = Vec::new();
        buffer::reserve(&mut links, room)?;
        buffer::allow(&mut self.vacant, self.servers.len() + 1)?;
        let server = Server { links, seated: 0, quota, inside, vacant_at: NOT_VACANT };
        buffer::push(&mut self.servers, server)?;
        self.note_vacancy(self.servers.len() as u32 - 1);
        Ok(())
    }

    /// It sits in the lobby, and has room for so many edges.
    pub fn add_user(&mut self, room: usize) -> Result<()> {
        let (mut links, user) = (Vec::new(), self.users.len());
        buffer::reserve(&mut links, room + 1)?;
        buffer::allow(&mut self.moved, user + 1)?;
        buffer::allow(&mut self.servers[LOBBY as usize].links, user + 1)?;
        buffer::push(&mut self.users, User { links, server: LOBBY, seat: 0, has_moved: false })?;
        self.link(user as u32, LOBBY);
        self.sit_down(user as u32, 0);
        Ok(())
    }

    /// Lets [`Self::link`] give the user these servers beside `kept` edges, without allocating.
    pub fn make_room(
        &mut self,
        user: u32,
        kept: usize,
        servers: impl ExactSizeIterator<Item = u32>,
    ) -> Result<()> {
        buffer::allow(&mut self.users[user as usize].links, 1 + kept + servers.len())?;
        for server in servers {
            let links = &mut self.servers[server as usize].links;
            buffer::allow(links, links.len() + 1)?;
        }
        Ok(())
    }

    pub fn link(&mut self, user: u32, server: u32) {
        let row = &mut self.users[user as usize].links;
        let column = &mut self.servers[server as usize].links;
        row.push(Link { node: server, back: column.len() as u32 });
        column.push(Link { node: user, back: row.len() as u32 - 1 });
    }

    /// The user must not sit there. Its last link takes the slot.
    pub fn unlink(&mut self, user: u32, slot: usize) {
        let Link { node: server, back } = self.users[user as usize].links[slot];
        let column = &mut self.servers[server as usize].links;
        column.swap_remove(back as usize);
        if let Some(other) = column.get(back as usize) {
            self.users[other.node as usize].links[other.back as usize].back = back;
        }
        // It keeps room for one more, which `make_room` may have promised.
        if !column.is_empty() {
            trim(column);
        }
        let User { links, seat, .. } = &mut self.users[user as usize];
        links.swap_remove(slot);
        if let Some(other) = links.get(slot) {
            self.servers[other.node as usize].links[other.back as usize].back = slot as u32;
            if *seat as usize == links.len() {
                *seat = slot as u32;
            }
        }
    }

    pub fn trim_user(&mut self, user: u32) {
        trim(&mut self.users[user as usize].links);
    }

    pub fn slot_of(&self, user: u32, server: u32) -> Option<usize> {
        self.users[user as usize].links.iter().position(|link| link.node == server)
    }

    pub fn set_quota(&mut self, server: u32, quota: u32) {
        self.servers[server as usize].quota = quota;
        self.note_vacancy(server);
    }

    /// Moves the user to the server of this link.
    pub fn seat(&mut self, user: u32, slot: u32) {
        let User { links, seat, server, has_moved } = &mut self.users[user as usize];
        if !replace(has_moved, true) {
            self.moved.push((user, *server));
        }
        let Link { node, back } = links[*seat as usize];
        self.servers[node as usize].seated -= 1;
        self.swap(node, back, self.servers[node as usize].seated);
        self.note_vacancy(node);
        self.sit_down(user, slot);
    }

    pub fn forget_moves(&mut self) {
        for (user, _) in self.moved.drain(..) {
            self.users[user as usize].has_moved = false;
        }
    }

    fn sit_down(&mut self, user: u32, slot: u32) {
        let its = &mut self.users[user as usize];
        let Link { node, back } = its.links[slot as usize];
        (its.server, its.seat) = (node, slot);
        self.swap(node, back, self.servers[node as usize].seated);
        self.servers[node as usize].seated += 1;
        self.note_vacancy(node);
    }

    fn swap(&mut self, server: u32, one: u32, other: u32) {
        let links = &mut self.servers[server as usize].links;
        links.swap(one as usize, other as usize);
        for place in [one, other] {
            let Link { node, back } = links[place as usize];
            self.users[node as usize].links[back as usize].back = place;
        }
    }

    fn note_vacancy(&mut self, server: u32) {
        let Server { seated, quota, vacant_at, .. } = &mut self.servers[server as usize];
        match (*seated < *quota, *vacant_at != NOT_VACANT) {
            (true, false) => {
                *vacant_at = self.vacant.len() as u32;
                self.vacant.push(server);
            }
            (false, true) => {
                let place = replace(vacant_at, NOT_VACANT);
                self.vacant.swap_remove(place as usize);
                if let Some(&other) = self.vacant.get(place as usize) {
                    self.servers[other as usize].vacant_at = place;
                }
            }
            _ => {}
        }
    }
}
