//! The graph as the heuristic reads it. Its steps depend on each other, so each load from memory
//! costs its whole latency. A node is therefore named by the place of its record, which holds its
//! row: one load gives the names of all its neighbours.

use prefetch_index::prefetch_index;

use crate::graph::LOOK_AHEAD;
use crate::{Cancel, Graph, Quotas, Result, UNSERVED, buffer};

/// Places count in slots of this many words, so that a table with an entry for each stays small.
const USER_SLOT: usize = 4;
const SERVER_SLOT: usize = 8;
/// A user's record is the length of its row, and the row. Once it is served, it is `SERVED` and
/// its server's number.
const USER_ROW: usize = 1;
const SERVED: u32 = u32::MAX;
/// A server's record is the length of its row, its free seats, its number, and the row.
const FREE_SEATS: usize = 1;
const NUMBER: usize = 2;
const SERVER_ROW: usize = 3;

/// The records of one side.
#[derive(Debug, Default)]
pub(super) struct Side<const SLOT: usize, const ROW: usize> {
    words: Vec<u32>,
    /// Each node's place, in the order of their numbers.
    pub places: Vec<u32>,
}

impl<const SLOT: usize, const ROW: usize> Side<SLOT, ROW> {
    /// Turns `places` from the lengths of the rows into places, with a record of zeros at each.
    fn lay_out(&mut self) -> Result<()> {
        let mut end = 0;
        for place in &mut self.places {
            end += (ROW + std::mem::replace(place, end as u32) as usize).div_ceil(SLOT);
        }
        buffer::refill(&mut self.words, SLOT * end, 0)
    }

    /// All places are below this.
    pub fn end(&self) -> usize {
        self.words.len() / SLOT
    }

    #[inline]
    fn record(&mut self, node: u32) -> &mut [u32] {
        &mut self.words[SLOT * node as usize..]
    }

    #[inline]
    pub fn row(&self, node: u32) -> &[u32] {
        let record = &self.words[SLOT * node as usize..];
        &record[ROW..][..record[0] as usize]
    }

    /// Starts to load the record, or its beginning if it is long. Asking first whether the node is
    /// still queued would cost more than the loads in vain.
    #[inline]
    fn prefetch(&self, node: u32) {
        prefetch_index(&self.words, SLOT * node as usize);
        prefetch_index(&self.words, SLOT * node as usize + 4 * ROW);
    }
}

#[derive(Debug, Default)]
pub(super) struct Records {
    pub users: Side<USER_SLOT, USER_ROW>,
    pub servers: Side<SERVER_SLOT, SERVER_ROW>,
}

impl Records {
    pub fn build(&mut self, graph: Graph, quotas: Quotas, cancel: &Cancel) -> Result<()> {
        let Self { users, servers } = self;
        buffer::make_room(&mut users.places, graph.users())?;
        users.places.extend(graph.degrees());
        users.lay_out()?;
        buffer::refill(&mut servers.places, graph.servers(), 0)?;
        graph.neighbours().iter().for_each(|&server| servers.places[server as usize] += 1);
        servers.lay_out()?;
        for number in 0..graph.servers() {
            let record = servers.record(servers.places[number]);
            (record[FREE_SEATS], record[NUMBER]) = (quotas.of(number), number as u32);
        }
        let neighbours = graph.neighbours();
        for (edges, &user) in graph.spans().zip(&users.places) {
            cancel.check()?;
            let record = &mut users.words[USER_SLOT * user as usize..][..USER_ROW + edges.len()];
            record[0] = edges.len() as u32;
            for (entry, edge) in record[USER_ROW..].iter_mut().zip(edges) {
                if let Some(later) = neighbours.get(edge..=edge + 8 * LOOK_AHEAD) {
                    prefetch_index(&servers.places, later[8 * LOOK_AHEAD] as usize);
                    let start =
                        |ahead: usize| SERVER_SLOT * servers.places[later[ahead] as usize] as usize;
                    prefetch_index(&servers.words, start(5 * LOOK_AHEAD));
                    let near = start(2 * LOOK_AHEAD);
                    prefetch_index(
                        &servers.words,
                        near + SERVER_ROW + servers.words[near] as usize,
                    );
                }
                *entry = servers.places[neighbours[edge] as usize];
                let its = servers.record(*entry);
                its[SERVER_ROW + its[0] as usize] = user;
                its[0] += 1;
            }
        }
        Ok(())
    }

    #[inline]
    pub fn prefetch_servers_of(&self, user: u32) {
        self.users.row(user).iter().for_each(|&server| self.servers.prefetch(server));
    }

    /// Returns the server's free seats. The user's row is lost.
    #[inline]
    pub fn seat(&mut self, user: u32, server: u32) -> u32 {
        let record = self.servers.record(server);
        self.users.record(user)[..2].copy_from_slice(&[SERVED, record[NUMBER]]);
        record[FREE_SEATS] -= 1;
        record[FREE_SEATS]
    }

    /// Drops the users that wait no more from the server's row, so that no later turn scans them.
    /// It starts to load their records, and returns the number of entries read.
    #[inline]
    pub fn keep_waiting(
        &mut self,
        server: u32,
        mut waits: impl FnMut(u32) -> Result<bool>,
    ) -> Result<usize> {
        let record = self.servers.record(server);
        let (length, mut kept) = (record[0] as usize, 0);
        let row = &mut record[SERVER_ROW..][..length];
        for place in 0..length {
            let user = row[place];
            row[kept] = user;
            self.users.prefetch(user);
            kept += usize::from(waits(user)?);
        }
        record[0] = kept as u32;
        Ok(length)
    }

    /// Each user's server.
    pub fn matching(&self) -> impl Iterator<Item = u32> {
        self.users.places.iter().map(|&user| match self.users.words[USER_SLOT * user as usize..] {
            [SERVED, server, ..] => server,
            _ => UNSERVED,
        })
    }
}
