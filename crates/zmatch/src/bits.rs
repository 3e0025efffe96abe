//! A set of nodes, a bit for each. It stays in the cache where an array of numbers would not.

use crate::{Result, buffer};

#[derive(Debug, Default)]
pub(crate) struct Bits(Vec<u64>);

impl Bits {
    /// Becomes empty, with room for the nodes below `end`.
    pub fn reset(&mut self, end: usize) -> Result<()> {
        buffer::refill(&mut self.0, end.div_ceil(64), 0)
    }

    #[inline]
    pub fn has(&self, node: u32) -> bool {
        self.0[node as usize / 64] >> (node % 64) & 1 == 1
    }

    /// Tells whether the node is new.
    #[inline]
    pub fn add(&mut self, node: u32) -> bool {
        let is_new = !self.has(node);
        self.0[node as usize / 64] |= 1 << (node % 64);
        is_new
    }

    #[inline]
    pub fn remove(&mut self, node: u32) {
        self.0[node as usize / 64] &= !(1 << (node % 64));
    }
}
