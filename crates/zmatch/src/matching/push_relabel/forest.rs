//! Augmenting paths by a breadth-first search back from all vacant seats at once, with the grafting
//! of Azad, Buluç and Pothen. Each server joins the tree that meets it first. A tree that meets an
//! active user gives it a seat, and is spent. Its servers are then released to the other trees,
//! which stay as they are; a global relabelling would search all of them again.
//!
//! The paths ignore the labels, so pushes must not go on without such a relabelling.

use prefetch_index::prefetch_index;

use super::answer::mark_full;
use super::seating::Seating;
use crate::bits::Bits;
use crate::graph::LOOK_AHEAD;
use crate::matching::paths::Seats;
use crate::matching::seats::VACANT;
use crate::matching::{Problem, Step, UNSERVED, period};
use crate::{Graph, Result, buffer};

/// The rows that are loaded together.
const ROWS: usize = 64;
/// The meetings that are collected before they are followed.
const MEETINGS: usize = 256;
/// Active users are a crowd from one in this many servers. A few trees then shut the others out of
/// it, and pushes serve it sooner.
const SERVERS_PER_ACTIVE: usize = 1000;
/// The periods that the search may take with a crowd: enough for vacant seats that are shut in.
const PERIODS_FOR_CROWD: f64 = 0.3;
/// Without a crowd: the periods at the start, and for each halving of the active users.
const FIRST_PERIODS: f64 = 2.0;
const PERIODS_PER_HALVING: f64 = 1.5;

/// A tree is named by its first server. A vacant server is a tree by itself, and the root of one
/// more for each of its children, so that one path does not spend them all.
#[derive(Debug, Clone, Copy, Default)]
struct Member {
    server: u32,
    tree: u32,
}

/// A user that can move to a member of the forest.
#[derive(Debug, Clone, Copy, Default)]
struct Meeting {
    user: u32,
    to: Member,
}

#[derive(Debug, Default)]
pub(super) struct Forest {
    /// Those from `head` on have rows that are yet to be read.
    members: Vec<Member>,
    head: usize,
    is_member: Bits,
    /// For each member: the move that frees one of its seats, with its own tree. A root has nobody's.
    exits: Vec<Meeting>,
    /// For each tree its root, or the server past the last once it is spent.
    roots: Vec<u32>,
    /// The roots that still have a vacant seat.
    has_vacancy: Bits,
    /// The users that sit at a member, as far as they have been met, and the `loose` ones.
    is_met: Bits,
    /// Users that the living trees may have passed over.
    loose: Vec<u32>,
    /// Room for a batch.
    meetings: Vec<Meeting>,
    served: usize,
}

impl Forest {
    /// Tells whether the problem's bottleneck now proves the seating maximum; if not, it takes the
    /// users that it has served off the list. It needs the problem's `server_of`, its transposed
    /// graph, and a bottleneck that accounts for the users known to be stuck.
    pub fn search(
        mut self,
        seating: &mut impl Seating,
        active: &mut Vec<u32>,
        problem: &mut Problem,
    ) -> Result<bool> {
        let (start, graph) = (problem.work, problem.graph);
        self.plant(seating, graph)?;
        buffer::make_room(&mut self.loose, graph.users() + active.len())?;
        let is_crowd = active.len() > 2 + graph.servers() / SERVERS_PER_ACTIVE;
        let limit = |served: usize| {
            let halvings = (active.len() / (active.len() - served).max(1)).max(1).ilog2();
            let periods = FIRST_PERIODS + PERIODS_PER_HALVING * f64::from(halvings);
            start
                + (period(graph) as f64 * if is_crowd { PERIODS_FOR_CROWD } else { periods }) as u64
        };
        let mut served_before = 0;
        while self.served < active.len() {
            if problem.work > limit(self.served) {
                active.retain(|&user| problem.server_of[user as usize] == UNSERVED);
                return Ok(false);
            } else if self.head < self.members.len() {
                self.grow(seating, problem)?;
            } else if std::mem::replace(&mut served_before, self.served) < self.served {
                self.release(seating, problem)?;
            } else {
                mark_full(seating, problem, |server| !self.is_member.has(server))?;
                break;
            }
        }
        Ok(true)
    }

    fn plant(&mut self, seating: &impl Seating, graph: Graph) -> Result<()> {
        let servers = graph.servers();
        buffer::make_room(&mut self.members, servers)?;
        buffer::refill(&mut self.exits, servers, Meeting::default())?;
        buffer::refill(&mut self.roots, servers, 0)?;
        self.is_member.reset(servers)?;
        self.has_vacancy.reset(servers + 1)?;
        self.is_met.reset(graph.users())?;
        for server in (0..seating.servers()).filter(|&server| seating.label(server) == 0) {
            let root = Member { server, tree: server };
            self.members.push(root);
            self.is_member.add(server);
            self.has_vacancy.add(server);
            self.exits[server as usize] = Meeting { user: VACANT, to: root };
            self.roots[server as usize] = server;
        }
        Ok(())
    }

    #[inline]
    fn is_alive(&self, member: Member) -> bool {
        self.has_vacancy.has(self.roots[member.tree as usize])
    }

    /// Reads the rows of the next few members.
    fn grow(&mut self, seating: &mut impl Seating, problem: &mut Problem) -> Result<()> {
        problem.cancel.check()?;
        let Problem { search, server_of, work, route, .. } = problem;
        let users_of = search.transposed.view();
        let together = self.head..self.members.len().min(self.head + ROWS);
        self.head = together.end;
        self.members[together.clone()].iter().for_each(|its| users_of.prefetch_row(its.server));
        for later in self.members[together.end..].iter().take(ROWS) {
            prefetch_index(users_of.offsets(), later.server as usize);
        }
        let (mut meetings, mut count) = (std::mem::take(&mut self.meetings), 0);
        meetings.resize(2 * MEETINGS, Meeting::default());
        for place in together {
            let to = self.members[place];
            let row = if self.is_alive(to) { users_of.row(to.server) } else { &[] };
            *work += row.len() as u64;
            for users in row.chunks(MEETINGS) {
                for &user in users {
                    meetings[count] = Meeting { user, to };
                    count += usize::from(self.is_met.add(user));
                }
                if count >= MEETINGS {
                    *work +=
                        self.follow(&meetings[..std::mem::take(&mut count)], seating, server_of);
                }
            }
        }
        *work += self.follow(&meetings[..count], seating, server_of);
        self.meetings = meetings;
        if self.served > 0 {
            route.add(Step::PathFromSeat);
        }
        Ok(())
    }

    /// Serves each active user, and lets the server of any other one join. Returns the seats read.
    fn follow(
        &mut self,
        meetings: &[Meeting],
        seating: &mut impl Seating,
        server_of: &mut [u32],
    ) -> u64 {
        meetings.iter().for_each(|meeting| prefetch_index(&*server_of, meeting.user as usize));
        let mut work = 0;
        for &meeting @ Meeting { user, to } in meetings {
            let server = server_of[user as usize];
            if server == UNSERVED && self.is_alive(to) {
                work += self.augment(meeting, seating, server_of);
            } else if server == UNSERVED {
                self.loose.push(user);
            } else if self.is_member.add(server) {
                let mut tree = to.tree;
                if self.has_vacancy.has(to.server) {
                    (tree, self.roots[server as usize]) = (server, to.server);
                }
                self.exits[server as usize] = Meeting { user, to: Member { tree, ..to } };
                self.members.push(Member { server, tree });
            }
        }
        work
    }

    fn augment(
        &mut self,
        mut step: Meeting,
        seating: &mut impl Seating,
        server_of: &mut [u32],
    ) -> u64 {
        let (tree, mut work) = (step.to.tree, 0);
        let root = self.roots[tree as usize];
        while step.user != VACANT {
            let next = self.exits[step.to.server as usize];
            work += seating.replace(step.to.server, next.user, step.user);
            server_of[step.user as usize] = step.to.server;
            step = next;
        }
        if seating.label(root) > 0 {
            self.has_vacancy.remove(root);
        } else if tree != root {
            self.roots[tree as usize] = seating.servers();
        }
        self.served += 1;
        work
    }

    /// Takes the spent trees out of the forest, and has the others grow into their place.
    fn release(&mut self, seating: &mut impl Seating, problem: &mut Problem) -> Result<()> {
        let (before, mut kept) = (self.members.len(), 0);
        for place in 0..before {
            let is_alive = self.is_alive(self.members[place]);
            self.members.swap(kept, place);
            kept += usize::from(is_alive);
        }
        problem.work += before as u64;
        for (place, member) in self.members.iter().enumerate().skip(kept) {
            if let Some(later) = self.members.get(place + 2 * LOOK_AHEAD) {
                seating.prefetch(later.server);
            }
            self.is_member.remove(member.server);
            self.loose.extend(seating.users_at(member.server));
        }
        self.members.truncate(kept);
        self.loose.iter().for_each(|&user| self.is_met.remove(user));
        // The border between the two parts is found from the smaller one.
        if 2 * kept < before {
            problem.route.add(Step::Regrown);
            self.head = 0;
            self.loose.clear();
        } else {
            problem.route.add(Step::Grafted);
            self.head = kept;
            self.graft(seating, problem)?;
        }
        Ok(())
    }

    /// Lets each loose user meet a member among its servers.
    fn graft(&mut self, seating: &mut impl Seating, problem: &mut Problem) -> Result<()> {
        let (graph, mut meetings) = (problem.graph, std::mem::take(&mut self.meetings));
        let count = self.loose.len();
        for first in (0..count).step_by(ROWS) {
            problem.cancel.check()?;
            let users = &self.loose[first..count.min(first + ROWS)];
            users.iter().for_each(|&user| graph.prefetch_row(user));
            meetings.clear();
            for &user in users {
                problem.work += graph.row(user).len() as u64;
                let servers = graph.row(user).iter().filter(|&&server| self.is_member.has(server));
                let mut members = servers
                    .map(|&server| Member { server, tree: self.exits[server as usize].to.tree });
                if let Some(to) = members.find(|&member| self.is_alive(member)) {
                    meetings.push(Meeting { user, to });
                    self.is_met.add(user);
                }
            }
            problem.work += self.follow(&meetings, seating, problem.server_of);
        }
        self.loose.drain(..count);
        self.meetings = meetings;
        Ok(())
    }
}
