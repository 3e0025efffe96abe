//! A priority queue for whole keys that fall one at a time. Every operation takes constant
//! amortised time. Among equal keys, the node that got its key last comes first.
//!
//! Each key has a stack. A node whose key falls leaves a stale entry behind, so that an update
//! touches only the key itself and the top of a stack, which are both in the cache.

use crate::{Result, buffer};

/// The stacks are cleared of stale entries once they have room for this many entries a node.
const ROOM_PER_NODE: usize = 3;
/// The room of a new stack.
const LEAST_ROOM: usize = 4;
/// The room of the stack of key 0.
const DISCARDS: usize = 256;

/// `u8` keeps the keys of a large graph in the cache, and `u32` holds any.
pub(super) trait Key: Copy + Default + Into<u32> {
    fn new(key: u32) -> Self;
}

impl Key for u8 {
    #[inline]
    fn new(key: u32) -> Self {
        key as u8
    }
}

impl Key for u32 {
    #[inline]
    fn new(key: u32) -> Self {
        key
    }
}

#[derive(Debug, Default)]
pub(super) struct BucketQueue<K> {
    /// 0 for a node that is not queued.
    keys: Vec<K>,
    /// That of key 0 is never read; pushing to it spares a branch.
    stacks: Vec<Vec<u32>>,
    /// Every queued node has a key above this.
    floor: u32,
    /// The sum of the stacks' capacities, and its limit.
    room: usize,
    most_room: usize,
}

impl<K: Key> BucketQueue<K> {
    /// Queues the (node, key) whose key is not 0. They come in descending order of the nodes, which
    /// are below `end`; so the lowest comes first among equal keys.
    pub fn reset(
        &mut self,
        end: usize,
        largest_key: u32,
        nodes: impl ExactSizeIterator<Item = (u32, u32)>,
    ) -> Result<()> {
        buffer::refill(&mut self.keys, end, K::default())?;
        if self.stacks.len() <= largest_key as usize {
            buffer::refill(&mut self.stacks, largest_key as usize + 1, Vec::new())?;
        }
        self.stacks.iter_mut().for_each(Vec::clear);
        self.room = self.stacks.iter().map(Vec::capacity).sum();
        self.most_room = DISCARDS + ROOM_PER_NODE * nodes.len() + self.stacks.len();
        for (node, key) in nodes {
            self.set(node, key)?;
        }
        self.floor = 0;
        Ok(())
    }

    #[inline]
    pub fn key(&self, node: u32) -> u32 {
        self.keys[node as usize].into()
    }

    /// The node with the least key, if that is at most `limit`. It stays queued.
    #[inline]
    pub fn first_up_to(&mut self, limit: u32) -> Option<u32> {
        while self.floor < limit {
            let stack = self.stacks.get_mut(self.floor as usize + 1)?;
            while let Some(&node) = stack.last() {
                if self.keys[node as usize].into() == self.floor + 1 {
                    return Some(node);
                }
                stack.pop();
            }
            self.floor += 1;
        }
        None
    }

    /// Gives the node a key below its own. With 0 it leaves the queue.
    #[inline(always)]
    fn set(&mut self, node: u32, key: u32) -> Result<()> {
        let stack = &mut self.stacks[key as usize];
        if stack.len() < stack.capacity() {
            stack.push(node);
        } else {
            self.grow(key as usize)?.push(node);
        }
        self.floor = self.floor.min(key.wrapping_sub(1));
        self.keys[node as usize] = K::new(key);
        Ok(())
    }

    /// A node that is not queued stays so.
    #[inline(always)]
    pub fn decrement(&mut self, node: u32) -> Result<()> {
        self.set(node, self.key(node).saturating_sub(1))
    }

    #[inline]
    pub fn remove(&mut self, node: u32) {
        self.keys[node as usize] = K::default();
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, key: usize) -> Result<&mut Vec<u32>> {
        self.stacks[0].clear();
        if self.room + self.stacks[key].len() > self.most_room {
            for (key, stack) in (0..).zip(&mut self.stacks) {
                stack.retain(|&node| self.keys[node as usize].into() == key);
                stack.shrink_to_fit();
            }
            self.room = self.stacks.iter().map(Vec::capacity).sum();
        }
        let stack = &mut self.stacks[key];
        self.room -= stack.capacity();
        let least = if key == 0 { DISCARDS } else { LEAST_ROOM };
        buffer::reserve(stack, stack.len().max(least))?;
        self.room += stack.capacity();
        Ok(stack)
    }
}
