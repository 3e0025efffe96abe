//! The shortest chains of moves from a server to the free seats, or to it from the lobby.
//!
//! The servers are the nodes, and a user who could move is an arc. A breadth-first search gives
//! them levels, from whichever end has fewer to expand. A depth-first search then takes as many
//! chains along the levels as are wanted, as in Dinitz's algorithm.

use std::ops::Range;

use super::seating::{LOBBY, Link, Seating, User};
use crate::{Result, buffer};

const DEAD_END: u32 = u32::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    /// From a server to those that its users could move to. The search stays outside.
    Out,
    /// From a server to those whose users could move to it. The search stays inside.
    In,
}

/// Who may move.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Movers {
    All,
    /// Of the users at this server, only this one.
    Leaver(u32, u32),
    /// The users at the start, and those who have moved already.
    Displaced,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Quest {
    pub start: u32,
    pub way: Way,
    pub movers: Movers,
}

/// A user that can move along its link number `slot`.
#[derive(Debug, Clone, Copy)]
struct Arc {
    user: u32,
    slot: u32,
    /// The server at its other end.
    other: u32,
}

impl Quest {
    fn may_enter(&self, seating: &Seating, server: u32) -> bool {
        seating.servers[server as usize].inside == (self.way == Way::In)
    }

    fn is_goal(&self, seating: &Seating, server: u32) -> bool {
        let its = &seating.servers[server as usize];
        match self.way {
            Way::Out => its.seated < its.quota && !its.inside,
            Way::In => server == LOBBY,
        }
    }

    /// An arc of the server whose other end will do. The scan goes round the server's list from
    /// the place of its last find, so a long list is not read again up to there.
    #[inline]
    fn find_arc(
        &self,
        seating: &Seating,
        (server, way): (u32, Way),
        (cursors, work): (&mut [Cursors], &mut u64),
        mut will_do: impl FnMut(u32) -> bool,
    ) -> Option<Arc> {
        let its = &seating.servers[server as usize];
        let arc_at = |place: u32| {
            let Link { node: user, back } = its.links[place as usize];
            let User { links, server: own, has_moved, .. } = &seating.users[user as usize];
            *work += if way == Way::In { 1 } else { links.len() as u64 };
            let stays = match self.movers {
                Movers::All => false,
                Movers::Leaver(leaver, from) => *own == from && user != leaver,
                Movers::Displaced => !has_moved && *own != self.start,
            };
            let (slot, other) = match way {
                _ if stays => return None,
                Way::In => Some((back, *own)).filter(|_| will_do(*own))?,
                Way::Out => (1..)
                    .zip(&links[1..])
                    .map(|(slot, link)| (slot, link.node))
                    .find(|its| will_do(its.1))?,
            };
            Some((place, Arc { user, slot, other }))
        };
        let places = match (way, self.movers) {
            (Way::In, _) => its.seated..its.links.len() as u32,
            (Way::Out, Movers::Leaver(user, from)) if server == from => {
                let user = &seating.users[user as usize];
                let place = user.links[user.seat as usize].back;
                place..place + 1
            }
            (Way::Out, _) => 0..its.seated,
        };
        let cursor = &mut cursors[server as usize][way as usize];
        let first = (*cursor).clamp(places.start, places.end);
        let (place, arc) = (first..places.end).chain(places.start..first).find_map(arc_at)?;
        *cursor = place;
        Some(arc)
    }
}

/// For each [`Way`], the place in a server's list where its last scan found an arc.
type Cursors = [u32; 2];

#[derive(Debug, Clone, Copy, Default)]
struct Mark {
    /// That of the end whose search met it last.
    stamp: u64,
    level: u32,
}

/// The search from one end.
#[derive(Debug, Default)]
struct End {
    stamp: u64,
    met: Vec<u32>,
    /// The last complete level, and its places in `met`.
    level: u32,
    frontier: Range<usize>,
}

impl End {
    fn begin(&mut self, marks: &mut [Mark], servers: impl Iterator<Item = u32>) {
        self.met.clear();
        self.met.extend(servers);
        self.frontier = 0..self.met.len();
        for &server in &self.met {
            marks[server as usize] = Mark { stamp: self.stamp, level: 0 };
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Search {
    marks: Vec<Mark>,
    cursors: Vec<Cursors>,
    near: End,
    far: End,
    chain: Vec<Arc>,
    /// The entries of lists that it has read.
    pub work: u64,
}

impl Search {
    /// After this, no search among so many servers allocates.
    pub fn make_room(&mut self, servers: usize) -> Result<()> {
        buffer::allow(&mut self.near.met, servers)?;
        buffer::allow(&mut self.far.met, servers)?;
        buffer::allow(&mut self.chain, servers)?;
        buffer::lengthen(&mut self.cursors, servers, [0; 2])?;
        buffer::lengthen(&mut self.marks, servers, Mark::default())
    }

    /// After a search that found no chain: all that its start reaches.
    pub fn reached(&self) -> &[u32] {
        &self.near.met
    }

    /// After a search that found a chain: its moves.
    pub fn length(&self) -> u32 {
        self.near.level + self.far.level + 1
    }

    /// Whether there is a chain of at most `longest` moves. If so, the levels hold all the shortest ones.
    pub fn finds(&mut self, seating: &Seating, quest: Quest, longest: u32) -> bool {
        (self.near.stamp, self.far.stamp) = (self.far.stamp + 1, self.far.stamp + 2);
        (self.near.level, self.far.level) = (0, 0);
        self.near.begin(&mut self.marks, [quest.start].into_iter());
        // The far end only begins once the near one is wider. The lobby counts by its users.
        let mut goals = Some(match quest.way {
            Way::Out => seating.vacant.len() as u64,
            Way::In if quest.movers != Movers::All => 0,
            Way::In => {
                let unserved = u64::from(seating.servers[LOBBY as usize].seated);
                unserved * seating.servers.len() as u64 / seating.users.len().max(1) as u64
            }
        });
        while !self.near.frontier.is_empty() && self.length() <= longest {
            let width = self.near.frontier.len();
            if goals.take_if(|goals| *goals < width as u64).is_some() {
                let all = if quest.way == Way::Out { &seating.vacant[..] } else { &[LOBBY] };
                let goals = all.iter().copied().filter(|&its| quest.is_goal(seating, its));
                self.far.begin(&mut self.marks, goals);
            }
            let is_far = goals.is_none() && (1..=width).contains(&self.far.frontier.len());
            if self.expand(seating, quest, is_far) {
                return true;
            }
        }
        false
    }

    /// Adds a level to one end, unless it meets the other.
    fn expand(&mut self, seating: &Seating, quest: Quest, is_far: bool) -> bool {
        let Self { marks, cursors, near, far, work, .. } = self;
        let (end, other) = if is_far { (far, near.stamp) } else { (near, far.stamp) };
        let way = if is_far == (quest.way == Way::Out) { Way::In } else { Way::Out };
        let next = Mark { stamp: end.stamp, level: end.level + 1 };
        for place in end.frontier.clone() {
            let from = (end.met[place], way);
            let meets = |server: u32| {
                let mark = &mut marks[server as usize];
                if mark.stamp == next.stamp {
                    return false;
                }
                if mark.stamp == other || quest.is_goal(seating, server) {
                    return true;
                }
                if quest.may_enter(seating, server) {
                    *mark = next;
                    end.met.push(server);
                }
                false
            };
            if quest.find_arc(seating, from, (cursors, work), meets).is_some() {
                return true;
            }
        }
        (end.level, end.frontier) = (next.level, end.frontier.end..end.met.len());
        false
    }

    /// After [`Self::finds`]: moves users along up to `wanted` chains, and returns their number.
    pub fn move_along(&mut self, seating: &mut Seating, quest: Quest, wanted: u32) -> u32 {
        let (length, mut done) = (self.length(), 0);
        let Self { marks, cursors, near, far, chain, work } = self;
        while done < wanted {
            let server = chain.last().map_or(quest.start, |arc| arc.other);
            let depth = chain.len() as u32 + 1;
            let (stamp, level) =
                if depth <= near.level { (near.stamp, depth) } else { (far.stamp, length - depth) };
            let is_next = |other: u32| {
                let mark = &marks[other as usize];
                if level == 0 {
                    quest.is_goal(seating, other)
                } else {
                    (mark.stamp, mark.level) == (stamp, level)
                }
            };

            let Some(arc) = quest.find_arc(seating, (server, quest.way), (cursors, work), is_next)
            else {
                marks[server as usize].level = DEAD_END;
                if chain.pop().is_none() {
                    break;
                }
                continue;
            };

            chain.push(arc);
            if depth == length {
                // The user at the free seat goes first.
                if quest.way == Way::Out {
                    chain.reverse();
                }
                chain.drain(..).for_each(|arc| seating.seat(arc.user, arc.slot));
                done += 1;
            }
        }
        done
    }
}
