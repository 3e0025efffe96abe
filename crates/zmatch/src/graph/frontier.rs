//! Searches that go round by round. A whole round is known before it is visited, so its rows are
//! loaded ahead; a search from node to node would wait for each of them.

use prefetch_index::prefetch_index;

use super::{Graph, GraphBuf};
use crate::{Cancel, Result, buffer};

/// Rows are copied this many entries at a time, whatever their length: a loop over a short row
/// would mispredict its end.
const STRIDE: usize = 8;
/// The edges that are collected before they are visited.
const EDGES: usize = 512;
/// The rows that are loaded together.
const ROWS: usize = 128;

#[derive(Debug)]
struct Block {
    spans: [[u32; 2]; ROWS],
    /// The two ends of the collected edges.
    owners: [u32; EDGES + STRIDE],
    entries: [u32; EDGES + STRIDE],
}

/// The nodes of the next round, none twice.
#[derive(Debug)]
pub struct Frontier {
    /// One longer than there are nodes, since even a node that is not pushed is written.
    nodes: Vec<u32>,
    len: usize,
    block: Box<Block>,
}

impl Default for Frontier {
    fn default() -> Self {
        Self {
            nodes: Vec::new(),
            len: 0,
            block: Box::new(Block {
                spans: [[0; 2]; ROWS],
                owners: [0; EDGES + STRIDE],
                entries: [0; EDGES + STRIDE],
            }),
        }
    }
}

impl Frontier {
    fn reset(&mut self, nodes: usize) -> Result<()> {
        self.clear();
        if self.nodes.len() <= nodes {
            buffer::refill(&mut self.nodes, nodes + 1, 0)?;
        }
        Ok(())
    }

    pub fn nodes(&self) -> &[u32] {
        &self.nodes[..self.len]
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Without a branch, which would be mispredicted.
    #[inline]
    fn push_wanted(&mut self, candidates: impl Iterator<Item = (u32, bool)>) {
        let (nodes, mut len) = (&mut self.nodes[..], self.len);
        for (node, wanted) in candidates {
            nodes[len] = node;
            len += usize::from(wanted);
        }
        self.len = len;
    }

    /// `wanted` says it for each node in turn.
    pub fn fill(&mut self, wanted: impl Iterator<Item = bool>) {
        self.push_wanted((0..).zip(wanted));
    }

    /// Visits the one successor of each node, and ends empty. Those for which `visit` holds go to
    /// `next`.
    #[inline]
    pub fn follow(
        &mut self,
        mut successor: impl FnMut(u32) -> u32,
        next: &mut Self,
        mut visit: impl FnMut(u32) -> bool,
    ) {
        for nodes in self.nodes[..std::mem::take(&mut self.len)].chunks_mut(EDGES) {
            nodes.iter_mut().for_each(|node| *node = successor(*node));
            let verdicts = &mut self.block.owners[..nodes.len()];
            verdicts
                .iter_mut()
                .zip(&*nodes)
                .for_each(|(verdict, &node)| *verdict = visit(node).into());
            next.push_wanted(
                nodes.iter().copied().zip(verdicts.iter().map(|&verdict| verdict != 0)),
            );
        }
    }

    /// Visits each node with each entry of its row in `graph`, and ends empty. The entries for
    /// which `visit` holds go to `next`.
    #[inline]
    pub fn expand(
        &mut self,
        graph: Graph,
        next: &mut Self,
        cancel: &Cancel,
        mut visit: impl FnMut(u32, u32) -> bool,
    ) -> Result<()> {
        self.expand_blocks(graph, next, cancel, |owners, entries| {
            for (owner, &entry) in owners.iter_mut().zip(entries) {
                *owner = visit(*owner, entry).into();
            }
        })
    }

    /// The same for some edges at a time. `visit` replaces each node by 1 if its entry goes to
    /// `next`, and by 0 if not.
    #[inline]
    pub fn expand_blocks(
        &mut self,
        graph: Graph,
        next: &mut Self,
        cancel: &Cancel,
        mut visit: impl FnMut(&mut [u32], &[u32]),
    ) -> Result<()> {
        let nodes = &self.nodes[..std::mem::take(&mut self.len)];
        let (Block { spans, owners, entries }, mut edges) = (&mut *self.block, 0);
        let mut flush = |owners: &mut [u32], entries: &[u32]| {
            // In two loops, so that no store's address waits for a load from far away.
            visit(owners, &entries[..owners.len()]);
            next.push_wanted(
                entries.iter().copied().zip(owners.iter().map(|&verdict| verdict != 0)),
            );
            cancel.check()
        };
        let mut ahead = nodes.iter().skip(ROWS);
        for nodes in nodes.chunks(ROWS) {
            // First where the rows are, then what they hold: the loads of each step overlap.
            for (span, &node) in spans.iter_mut().zip(nodes) {
                let ends = &graph.offsets[node as usize..][..2];
                *span = [ends[0], ends[1]];
                prefetch_index(graph.neighbours, ends[0] as usize);
                prefetch_index(graph.neighbours, ends[0] as usize + STRIDE - 1);
            }
            for (&node, span) in nodes.iter().zip(&*spans) {
                if let Some(&later) = ahead.next() {
                    prefetch_index(graph.offsets, later as usize);
                }
                let [mut start, end] = span.map(|edge| edge as usize);
                loop {
                    let count = STRIDE.min(end - start);
                    match graph.neighbours.get(start..start + STRIDE) {
                        Some(stride) => entries[edges..][..STRIDE].copy_from_slice(stride),
                        None => copy_short(&graph.neighbours[start..end], &mut entries[edges..]),
                    }
                    owners[edges..][..STRIDE].fill(node);
                    (start, edges) = (start + count, edges + count);
                    if edges >= EDGES {
                        flush(&mut owners[..std::mem::take(&mut edges)], entries)?;
                    }
                    if start == end {
                        break;
                    }
                }
            }
        }
        flush(&mut owners[..edges], entries)
    }
}

/// For the last rows of a graph.
#[cold]
fn copy_short(row: &[u32], to: &mut [u32]) {
    to[..row.len()].copy_from_slice(row);
}

/// The buffers of searches that go back and forth between users and servers. Each search leaves
/// its frontiers empty.
#[derive(Debug, Default)]
pub struct Search {
    /// Each server's users.
    pub transposed: GraphBuf,
    pub users: Frontier,
    pub servers: Frontier,
}

impl Search {
    pub fn prepare(&mut self, graph: Graph, cancel: &Cancel) -> Result<()> {
        self.reset_frontiers(graph)?;
        self.transposed.transpose_from(graph, cancel)
    }

    pub fn reset_frontiers(&mut self, graph: Graph) -> Result<()> {
        self.users.reset(graph.users())?;
        self.servers.reset(graph.servers())
    }
}
