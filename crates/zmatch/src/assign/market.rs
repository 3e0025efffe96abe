//! What the auction solves: rows that each need a fixed number of columns, and columns that each
//! take a number of rows between two bounds.

use std::ops::Range;

use crate::graph::check_size;
use crate::{Result, buffer};

/// The bit of an arc's partner that says that the pair is taken.
pub(super) const TAKEN: u32 = 1 << 31;

#[derive(Debug, Clone, Copy, Default)]
#[repr(align(32))] // So that none spans two cache lines.
pub(super) struct Node {
    pub first_arc: u32,
    pub end_arc: u32,
    pub first_seat: u32,
    pub load: u32,
    pub least: u32,
    pub most: u32,
    pub is_active: bool,
}

impl Node {
    #[inline]
    pub fn arcs(&self) -> Range<usize> {
        self.first_arc as usize..self.end_arc as usize
    }

    /// Those that are filled.
    #[inline]
    pub fn seats(&self) -> Range<usize> {
        self.first_seat as usize..(self.first_seat + self.load) as usize
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Arc<Cost> {
    pub cost: Cost,
    pub partner: u32,
    /// The same pair among the other side's arcs, once it has them.
    pub twin: u32,
}

impl<Cost> Arc<Cost> {
    #[inline]
    pub fn partner(&self) -> usize {
        (self.partner & !TAKEN) as usize
    }

    #[inline]
    pub fn is_taken(&self) -> bool {
        self.partner & TAKEN != 0
    }
}

/// A node before its arcs are known.
#[derive(Debug, Clone, Copy)]
pub(super) struct Plan {
    pub degree: u32,
    pub least: u32,
    pub most: u32,
}

pub(super) struct Market {
    pub rows: Vec<Node>,
    pub columns: Vec<Node>,
    /// Those of the rows.
    pub arcs: Vec<Arc<i64>>,
}

/// The nodes, and the number of their arcs.
fn lay_out(plans: impl Iterator<Item = Plan> + Clone) -> Result<(Vec<Node>, usize)> {
    let sizes = |(nodes, arcs), plan: Plan| (nodes + 1, arcs + plan.degree as usize);
    let (count, arcs) = plans.clone().fold((0, 0), sizes);
    check_size(count, 0, arcs)?;
    let (mut nodes, mut end_arc) = (Vec::new(), 0);
    buffer::make_room(&mut nodes, count)?;
    nodes.extend(plans.map(|Plan { degree, least, most }| {
        end_arc += degree;
        Node { first_arc: end_arc - degree, end_arc, least, most, ..Node::default() }
    }));
    Ok((nodes, arcs))
}

/// Takes a market's arcs in any order.
pub(super) struct Builder {
    market: Market,
    /// The place of each row's next arc.
    next: Vec<u32>,
}

impl Builder {
    pub fn new(
        rows: impl Iterator<Item = Plan> + Clone,
        columns: impl Iterator<Item = Plan> + Clone,
    ) -> Result<Self> {
        let ((rows, arcs), (columns, _)) = (lay_out(rows)?, lay_out(columns)?);
        let next = buffer::collected(rows.iter().map(|row| row.first_arc))?;
        let arcs = buffer::filled(arcs, Arc::default())?;
        Ok(Self { market: Market { rows, columns, arcs }, next })
    }

    pub fn arcs(&self) -> usize {
        self.market.arcs.len()
    }

    /// Returns the arc's place.
    #[inline]
    pub fn add(&mut self, row: u32, column: u32, cost: i64) -> usize {
        let place = self.next[row as usize] as usize;
        self.next[row as usize] += 1;
        self.market.arcs[place] = Arc { cost, partner: column, twin: 0 };
        place
    }

    pub fn finish(self) -> Market {
        self.market
    }
}
