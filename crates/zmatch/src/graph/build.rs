//! Sorting edges into rows.

use prefetch_index::prefetch_index;

use super::{Graph, GraphBuf, LOOK_AHEAD, MAX_EDGES, check_size, repeats};
use crate::error::ensure;
use crate::{Cancel, Result, buffer};

/// The edges that a counting sort places together, so that their loads overlap.
const SORTED_TOGETHER: usize = 1024;

impl Graph<'_> {
    /// Gives `visit` the edges' servers and their users, a block at a time. It has no loop over each
    /// row, whose end would be mispredicted.
    pub(crate) fn visit_edges(
        &self,
        cancel: &Cancel,
        mut visit: impl FnMut(&[u32], &[u32]),
    ) -> Result<()> {
        let (mut users, mut user) = ([0; SORTED_TOGETHER], 0);
        for (first, servers) in (0..).step_by(users.len()).zip(self.neighbours.chunks(users.len()))
        {
            cancel.check()?;
            let users = &mut users[..servers.len()];
            // Count the rows that start at each edge, and add the counts up.
            users.fill(0);
            let mut started = user;
            while let Some(starts) = users.get_mut(self.offsets[user as usize] as usize - first) {
                *starts += 1;
                user += 1;
            }
            for starts in &mut *users {
                started += *starts;
                *starts = started - 1;
            }
            visit(servers, users);
        }
        Ok(())
    }
}

impl GraphBuf {
    /// Builds a graph in O(N + S + E). A repeated edge counts once, and each user's servers
    /// keep the order in which they first appear.
    pub fn from_edges(
        users: usize,
        servers: usize,
        edge_users: &[u32],
        edge_servers: &[u32],
    ) -> Result<Self> {
        check_size(users, servers, edge_users.len())?;
        ensure(edge_users.len() == edge_servers.len(), || {
            "the two lists of edge ends differ in length".into()
        })?;
        for (side, ends, count) in [("user", edge_users, users), ("server", edge_servers, servers)]
        {
            // A maximum takes vector instructions, and a search does not.
            if (ends.iter().copied().fold(0, u32::max) as usize) < count {
                continue;
            }
            if let Some(edge) = ends.iter().position(|&end| end as usize >= count) {
                return Err(crate::Error::Invalid(format!(
                    "edge {edge} names {side} {}, but there are {count} {side}s, counted from 0",
                    ends[edge]
                )));
            }
        }
        let mut graph = Self::default();
        if edge_users.is_sorted() {
            graph.copy_rows(users, servers, edge_users, edge_servers)?;
        } else {
            graph.rebuild(users, servers, edge_users, edge_servers, &Cancel::default())?;
        }
        Ok(graph)
    }

    /// Most programs list the edges user by user, and those need no sorting.
    fn copy_rows(
        &mut self,
        users: usize,
        servers: usize,
        edge_users: &[u32],
        edge_servers: &[u32],
    ) -> Result<()> {
        self.servers = servers;
        buffer::refill(&mut self.offsets, users + 1, 0)?;
        buffer::make_room(&mut self.neighbours, edge_servers.len())?;
        self.neighbours.extend_from_slice(edge_servers);
        for (edge, &user) in edge_users.iter().enumerate() {
            self.offsets[user as usize + 1] = edge as u32 + 1;
        }
        // A row without edges ends where the one before it does.
        let mut last = 0;
        for end in &mut self.offsets {
            last = last.max(*end);
            *end = last;
        }
        repeats::drop_repeats(self, &Cancel::default())
    }

    /// [`Self::from_edges`] in the same storage, for edges that are known to be in range.
    pub(crate) fn rebuild(
        &mut self,
        users: usize,
        servers: usize,
        edge_users: &[u32],
        edge_servers: &[u32],
        cancel: &Cancel,
    ) -> Result<()> {
        self.lay_out_rows(users, servers, edge_users, cancel)?;
        for (rows, columns) in
            edge_users.chunks(SORTED_TOGETHER).zip(edge_servers.chunks(SORTED_TOGETHER))
        {
            cancel.check()?;
            self.append(rows, columns);
        }
        repeats::drop_repeats(self, cancel)
    }

    /// Drops all rows, and makes room for as many as this, with about so many edges.
    pub(crate) fn start_rows(&mut self, users: usize, edges: usize) -> Result<()> {
        buffer::make_room(&mut self.offsets, users + 1)?;
        self.offsets.push(0);
        buffer::make_room(&mut self.neighbours, edges)
    }

    /// Adds the next user, whose servers are distinct and in range.
    #[inline]
    pub(crate) fn push_row(&mut self, row: &[u32]) -> Result<()> {
        let edges = self.neighbours.len() + row.len();
        if edges > self.neighbours.capacity().min(MAX_EDGES) {
            check_size(self.offsets.len(), self.servers, edges)?;
            buffer::reserve(&mut self.neighbours, row.len() + edges / 8)?;
        }
        self.neighbours.extend_from_slice(row);
        self.offsets.push(edges as u32);
        Ok(())
    }

    /// Becomes `graph` with only the edges that `keeps` holds for, given their user and place.
    pub fn keep_edges(&mut self, graph: Graph, keeps: impl Fn(usize, usize) -> bool) -> Result<()> {
        self.servers = graph.servers();
        buffer::refill(&mut self.offsets, graph.users() + 1, 0)?;
        buffer::refill(&mut self.neighbours, graph.edges(), 0)?;
        let mut kept = 0;
        for (user, (edges, end)) in graph.spans().zip(&mut self.offsets[1..]).enumerate() {
            for edge in edges {
                self.neighbours[kept] = graph.neighbours[edge];
                kept += usize::from(keeps(user, edge));
            }
            *end = kept as u32;
        }
        self.neighbours.truncate(kept);
        Ok(())
    }

    /// Becomes `graph` with its sides exchanged: a row for each server, its users ascending.
    pub(crate) fn transpose_from(&mut self, graph: Graph, cancel: &Cancel) -> Result<()> {
        self.lay_out_rows(graph.servers(), graph.users(), graph.neighbours, cancel)?;
        graph.visit_edges(cancel, |servers, users| self.append(servers, users))
    }

    /// The first half of a counting sort: leaves each row's end at its start, from where
    /// [`Self::append`] moves it on.
    fn lay_out_rows(
        &mut self,
        rows: usize,
        columns: usize,
        row_of_edge: &[u32],
        cancel: &Cancel,
    ) -> Result<()> {
        self.servers = columns;
        buffer::refill(&mut self.offsets, rows + 1, 0)?;
        buffer::refill(&mut self.neighbours, row_of_edge.len(), 0)?;
        let ends = &mut self.offsets[1..];
        for (edge, &row) in row_of_edge.iter().enumerate() {
            cancel.check()?;
            if let Some(&later) = row_of_edge.get(edge + 4 * LOOK_AHEAD) {
                prefetch_index(&*ends, later as usize);
            }
            ends[row as usize] += 1;
        }
        let mut start = 0;
        for end in ends {
            start += std::mem::replace(end, start);
        }
        Ok(())
    }

    /// Takes at most [`SORTED_TOGETHER`] edges.
    fn append(&mut self, rows: &[u32], columns: &[u32]) {
        let (ends, neighbours) = (&mut self.offsets[1..], &mut self.neighbours[..]);
        let mut places = [0; SORTED_TOGETHER];
        for &row in rows.iter().take(4 * LOOK_AHEAD) {
            prefetch_index(&*ends, row as usize);
        }
        for (edge, (&row, place)) in rows.iter().zip(&mut places).enumerate() {
            if let Some(&later) = rows.get(edge + 4 * LOOK_AHEAD) {
                prefetch_index(&*ends, later as usize);
            }
            *place = ends[row as usize];
            ends[row as usize] += 1;
            prefetch_index(&*neighbours, *place as usize);
        }
        for (&place, &column) in places.iter().zip(columns) {
            neighbours[place as usize] = column;
        }
    }
}
