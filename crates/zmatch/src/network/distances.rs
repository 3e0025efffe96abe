//! Shortest ways with costs of either sign: Bellman–Ford with Tarjan's disassembly of subtrees.
//!
//! When a node comes closer, the nodes below it in the tree leave it, and are not scanned until they
//! come closer too. If the node that brought it closer is among them, there is a negative cycle.

use std::collections::VecDeque;

use super::Network;
use crate::{Result, buffer};

pub(super) const UNREACHED: i128 = i128::MAX;
const OUTSIDE: u32 = u32::MAX;

/// A node of the tree, which is a ring in preorder. Its root stands after all nodes.
#[derive(Clone, Copy)]
struct Link {
    previous: u32,
    next: u32,
    depth: u32,
}

struct Tree(Vec<Link>);

impl Tree {
    fn hang(&mut self, node: u32, parent: u32) {
        let Link { next, depth, .. } = self.0[parent as usize];
        self.0[node as usize] = Link { previous: parent, next, depth: depth + 1 };
        self.0[parent as usize].next = node;
        self.0[next as usize].previous = node;
    }

    /// Takes out the node and all below it.
    fn cut(&mut self, node: u32) {
        let Link { previous, mut next, depth } = self.0[node as usize];
        if depth == OUTSIDE {
            return;
        }
        while self.0[next as usize].depth > depth {
            self.0[next as usize].depth = OUTSIDE;
            next = self.0[next as usize].next;
        }
        self.0[previous as usize].next = next;
        self.0[next as usize].previous = previous;
    }

    fn has(&self, node: u32) -> bool {
        self.0[node as usize].depth != OUTSIDE
    }
}

/// From `source`, or from the nearest of all nodes. `None` if it meets a negative cycle.
pub(super) fn distances(
    network: &Network,
    is_usable: &[bool],
    cost: impl Fn(usize) -> i128,
    source: Option<u32>,
) -> Result<Option<Vec<i128>>> {
    let (steps, nodes) = (network.steps(), network.steps().users());
    let root = nodes as u32;
    let mut tree =
        Tree(buffer::filled(nodes + 1, Link { previous: root, next: root, depth: OUTSIDE })?);
    tree.0[nodes].depth = 0;
    let (mut far, mut is_queued) =
        (buffer::filled(nodes, UNREACHED)?, buffer::filled(nodes, false)?);
    let mut queue = VecDeque::from(buffer::filled(nodes, 0)?);
    queue.clear();
    for node in source.map_or(0..root, |node| node..node + 1) {
        (far[node as usize], is_queued[node as usize]) = (0, true);
        tree.hang(node, root);
        queue.push_back(node);
    }
    while let Some(node) = queue.pop_front() {
        network.cancel.check()?;
        is_queued[node as usize] = false;
        let row = if tree.has(node) { steps.row(node) } else { &[] };
        for step in row.iter().map(|&step| step as usize).filter(|&step| is_usable[step]) {
            let (next, distance) = (network.ends[step], far[node as usize] + cost(step));
            if distance >= far[next as usize] {
                continue;
            }
            tree.cut(next);
            if !tree.has(node) {
                return Ok(None);
            }
            far[next as usize] = distance;
            tree.hang(next, node);
            if !std::mem::replace(&mut is_queued[next as usize], true) {
                queue.push_back(next);
            }
        }
    }
    Ok(Some(far))
}
