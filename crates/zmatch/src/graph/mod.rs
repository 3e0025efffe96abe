//! Bipartite graphs as compressed rows: the servers of user u are
//! `neighbours[offsets[u]..offsets[u + 1]]`, without repeats and in no particular order.

mod build;
pub(crate) mod components;
pub(crate) mod frontier;
pub(crate) mod repeats;
mod weights;

use std::ops::Range;

use prefetch_index::prefetch_index;

use crate::Result;
use crate::error::ensure;
pub use weights::Weights;

/// The most users, and the most servers, of a graph.
pub const MAX_NODES: usize = 1_000_000_000;
/// The most edges of a graph. Offsets have 32 bits.
pub const MAX_EDGES: usize = 4_000_000_000;

/// How many turns ahead each step of a chain of loads is started.
pub(crate) const LOOK_AHEAD: usize = 8;

pub(crate) fn check_size(users: usize, servers: usize, edges: usize) -> Result<()> {
    ensure(users.max(servers) <= MAX_NODES && edges <= MAX_EDGES, || {
        format!(
            "{users} users, {servers} servers and {edges} edges are beyond the limits of \
             {MAX_NODES} nodes a side and {MAX_EDGES} edges"
        )
    })
}

/// A borrowed graph.
#[derive(Debug, Clone, Copy)]
pub struct Graph<'a> {
    servers: usize,
    offsets: &'a [u32],
    neighbours: &'a [u32],
}

impl<'a> Graph<'a> {
    /// Borrows rows that were copied out of a [`GraphBuf`]. Checks their bounds, in O(N + E).
    pub fn from_rows(servers: usize, offsets: &'a [u32], neighbours: &'a [u32]) -> Result<Self> {
        check_size(offsets.len().saturating_sub(1), servers, neighbours.len())?;
        let in_bounds = offsets.first() == Some(&0)
            && offsets.last() == Some(&(neighbours.len() as u32))
            && offsets.is_sorted()
            && (neighbours.iter().copied().max()).is_none_or(|last| (last as usize) < servers);
        ensure(in_bounds, || "the rows do not form a graph".into())?;
        Ok(Self { servers, offsets, neighbours })
    }

    pub fn users(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn servers(&self) -> usize {
        self.servers
    }

    pub fn edges(&self) -> usize {
        self.neighbours.len()
    }

    pub fn offsets(&self) -> &'a [u32] {
        self.offsets
    }

    pub fn neighbours(&self) -> &'a [u32] {
        self.neighbours
    }

    /// The servers of one user.
    #[inline]
    pub fn row(&self, user: u32) -> &'a [u32] {
        let user = user as usize;
        &self.neighbours[self.offsets[user] as usize..self.offsets[user + 1] as usize]
    }

    /// The places of one user's edges.
    #[inline]
    pub fn span(&self, user: u32) -> Range<usize> {
        self.offsets[user as usize] as usize..self.offsets[user as usize + 1] as usize
    }

    /// The places of each user's edges, in order.
    pub fn spans(&self) -> impl ExactSizeIterator<Item = Range<usize>> + use<'a> {
        self.offsets.windows(2).map(|ends| ends[0] as usize..ends[1] as usize)
    }

    /// Starts the two loads of a row: where it is, for a user far ahead, and what it holds, for a
    /// nearer one.
    #[inline]
    pub(crate) fn prefetch_rows(&self, far: u32, near: u32) {
        prefetch_index(self.offsets, far as usize);
        prefetch_index(self.neighbours, self.offsets[near as usize] as usize);
    }

    /// Starts to load both ends of a row.
    #[inline]
    pub(crate) fn prefetch_row(&self, user: u32) {
        let edges = self.span(user);
        prefetch_index(self.neighbours, edges.start);
        prefetch_index(self.neighbours, edges.end.saturating_sub(1));
    }

    /// Each user's number of servers, in order.
    pub(crate) fn degrees(&self) -> impl Iterator<Item = u32> + use<'a> {
        self.offsets.iter().zip(&self.offsets[1..]).map(|(start, end)| end - start)
    }

    /// Each user with its servers, in order.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = (u32, &'a [u32])> + use<'a> {
        let neighbours = self.neighbours;
        (self.offsets.windows(2).enumerate())
            .map(move |(user, ends)| (user as u32, &neighbours[ends[0] as usize..ends[1] as usize]))
    }
}

/// An owned graph, whose storage can be reused for the next one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct GraphBuf {
    pub(crate) servers: usize,
    pub(crate) offsets: Vec<u32>,
    pub(crate) neighbours: Vec<u32>,
}

impl Default for GraphBuf {
    fn default() -> Self {
        Self { servers: 0, offsets: vec![0], neighbours: Vec::new() }
    }
}

impl GraphBuf {
    pub fn view(&self) -> Graph<'_> {
        Graph { servers: self.servers, offsets: &self.offsets, neighbours: &self.neighbours }
    }
}
