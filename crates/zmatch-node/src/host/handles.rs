//! What stays open between calls. JavaScript holds a number for each, since a synchronous call
//! returns no instance of a class.

use std::collections::BTreeMap;

use crate::error::{Result, invalid};

pub(crate) struct Handles<T> {
    open: BTreeMap<u32, T>,
    next: u32,
}

impl<T> Handles<T> {
    pub const fn new() -> Self {
        Self { open: BTreeMap::new(), next: 0 }
    }

    pub fn open(&mut self, value: T) -> u32 {
        while self.open.contains_key(&self.next) {
            self.next = self.next.wrapping_add(1);
        }
        let number = self.next;
        self.next = number.wrapping_add(1);
        self.open.insert(number, value);
        number
    }

    pub fn get(&mut self, number: u32) -> Result<&mut T> {
        self.open.get_mut(&number).ok_or_else(|| invalid("it is closed".into()))
    }

    pub fn close(&mut self, number: u32) {
        self.open.remove(&number);
    }
}
