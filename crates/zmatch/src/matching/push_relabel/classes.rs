//! A block of users, sorted by degree. A row's loop then has a fixed length, where it would cost a
//! mispredicted branch for each user.

use std::ops::Range;

use crate::Graph;

pub(super) const BLOCK: usize = 1024;
/// Rows of this degree or more share one class.
pub(super) const LONG_ROW: usize = 9;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Row {
    pub user: u32,
    pub start: u32,
}

/// The spare places keep the classes from sharing cache sets.
type Class = [Row; BLOCK + 8];

#[derive(Debug, Default)]
pub(super) struct Classes {
    rows: Vec<Class>,
    sizes: [usize; LONG_ROW + 1],
}

impl Classes {
    /// Takes at most a block of users, and starts to load their rows.
    #[inline]
    pub fn sort(&mut self, graph: Graph, users: impl Iterator<Item = u32>) {
        let (classes, mut sizes) = (self.room(), [0; LONG_ROW + 1]);
        for user in users {
            let edges = graph.span(user);
            graph.prefetch_row(user);
            let degree = LONG_ROW.min(edges.len());
            classes[degree][sizes[degree]] = Row { user, start: edges.start as u32 };
            sizes[degree] += 1;
        }
        self.sizes = sizes;
    }

    /// The rows of the last [`Self::sort`] with this degree.
    pub fn of(&self, degree: usize) -> &[Row] {
        &self.rows[degree][..self.sizes[degree]]
    }

    /// The rows with one server, of at most a block of users. It is quicker than sorting.
    pub fn singles_of(&mut self, graph: Graph, users: Range<u32>) -> &[Row] {
        let (class, mut size) = (&mut self.room()[1], 0);
        let ends = graph.offsets()[users.start as usize..].windows(2);
        for (user, ends) in users.zip(ends) {
            class[size] = Row { user, start: ends[0] };
            size += usize::from(ends[1] - ends[0] == 1);
        }
        &class[..size]
    }

    fn room(&mut self) -> &mut [Class] {
        self.rows.resize(LONG_ROW + 1, [Row::default(); _]);
        &mut self.rows[..=LONG_ROW]
    }
}
