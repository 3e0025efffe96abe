//! Strongly connected components by Tarjan's algorithm, without recursion. As in Pearce's variant,
//! one number a node serves as its rank, its low link and at last its component. It is written out
//! because it runs in place, on a part of the graph, in buffers that are reused.

use crate::{Cancel, Graph, MAX_NODES, Result, buffer};

pub(crate) const UNLABELLED: u32 = 0;
/// Ranks lie below this, so that a finished node never lowers a link.
const FIRST_COMPONENT: u32 = MAX_NODES as u32 + 1;
/// From here on, labels are the caller's.
pub(crate) const FIRST_FREE_LABEL: u32 = 2 * FIRST_COMPONENT;

#[derive(Debug, Clone, Copy)]
struct Step {
    node: u32,
    rank: u32,
    next_arc: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Components {
    path: Vec<Step>,
    /// The visited nodes whose component is not complete, by rank.
    open: Vec<u32>,
}

impl Components {
    /// Gives each component that the roots reach a label of its own. `head` says where an entry of
    /// a row leads, if anywhere. Nodes that have a label already play no part.
    pub fn label(
        &mut self,
        roots: impl Iterator<Item = u32>,
        arcs: Graph,
        head: impl Fn(u32) -> Option<u32>,
        labels: &mut [u32],
        cancel: &Cancel,
    ) -> Result<()> {
        buffer::make_room(&mut self.path, labels.len())?;
        buffer::make_room(&mut self.open, labels.len())?;
        for root in roots {
            if labels[root as usize] == UNLABELLED {
                self.enter(root, arcs, labels);
            }
            while let Some(step) = self.path.last_mut() {
                cancel.check()?;
                let node = step.node as usize;
                let ahead =
                    &arcs.neighbours()[step.next_arc as usize..arcs.offsets()[node + 1] as usize];
                let mut low = labels[node];
                let unvisited = (0..).zip(ahead).find_map(|(place, &entry)| {
                    let next = head(entry)?;
                    let label = labels[next as usize];
                    if label != UNLABELLED {
                        low = low.min(label);
                    }
                    (label == UNLABELLED).then_some((place, next))
                });
                labels[node] = low;
                if let Some((place, next)) = unvisited {
                    // The arc is read again on the way back, which takes over its low link.
                    step.next_arc += place;
                    self.enter(next, arcs, labels);
                    continue;
                }
                if low == step.rank {
                    for member in self.open.drain(low as usize - 1..) {
                        labels[member as usize] = FIRST_COMPONENT + node as u32;
                    }
                }
                self.path.pop();
            }
        }
        Ok(())
    }

    fn enter(&mut self, node: u32, arcs: Graph, labels: &mut [u32]) {
        self.open.push(node);
        let rank = self.open.len() as u32;
        labels[node as usize] = rank;
        self.path.push(Step { node, rank, next_arc: arcs.offsets()[node as usize] });
    }
}
