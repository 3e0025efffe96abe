//! The nodes that Dijkstra's search has reached, the nearest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Result, buffer};

#[derive(Default)]
pub(super) struct Queue<P: Ord>(BinaryHeap<Reverse<(P, u32)>>);

impl<P: Ord + Copy> Queue<P> {
    pub fn reset(&mut self, nodes: usize) -> Result<()> {
        let mut heap = std::mem::take(&mut self.0).into_vec();
        buffer::make_room(&mut heap, nodes + nodes / 2 + 1)?;
        self.0 = heap.into();
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// When it is full, it drops the entries that `distance_of` shows to be outdated, so that memory
    /// does not grow with the arcs.
    #[inline]
    pub fn push(&mut self, distance: P, node: usize, distance_of: impl Fn(usize) -> P) {
        if self.0.len() == self.0.capacity() {
            self.drop_outdated(distance_of);
        }
        self.0.push(Reverse((distance, node as u32)));
    }

    #[cold]
    fn drop_outdated(&mut self, distance_of: impl Fn(usize) -> P) {
        self.0.retain(|&Reverse((distance, node))| distance == distance_of(node as usize));
    }

    /// The nearest, if it is nearer than `end`. It may be outdated.
    #[inline]
    pub fn pop_before(&mut self, end: P) -> Option<(P, usize)> {
        self.0.peek().filter(|nearest| nearest.0.0 < end)?;
        self.0.pop().map(|Reverse((distance, node))| (distance, node as usize))
    }
}
