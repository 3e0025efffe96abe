//! What else is as good as a best flow, and what more room would gain.
//!
//! The flow is a circulation, given by the room that each arc has ahead and back. Each way in which
//! it can change is a *step*. Another flow is as good if it differs by cycles of steps that cost 0
//! under every aim. More room from one node to another gains what the cheapest way back saves.

mod distances;
mod fullness;

use crate::assign::Sum;
use crate::error::ensure;
use crate::graph::check_size;
use crate::{Cancel, Graph, GraphBuf, Result, buffer};
use distances::{UNREACHED, distances};
pub use fullness::Fullness;

#[derive(Debug, Clone, Copy)]
pub struct Arc {
    pub tail: u32,
    pub head: u32,
    /// By how much its flow can rise, and fall.
    pub ahead: u32,
    pub back: u32,
}

/// Step 2a goes along arc a, and step 2a + 1 against it.
pub struct Network<'a> {
    /// For each step: where it leads, and how much can go that way.
    ends: Vec<u32>,
    room: Vec<u32>,
    /// A row for each node, with the steps that leave it.
    steps: GraphBuf,
    /// Costs of the arcs, the most important first.
    aims: &'a [Sum<'a>],
    cancel: &'a Cancel,
}

impl<'a> Network<'a> {
    pub fn new(
        nodes: usize,
        arcs: impl ExactSizeIterator<Item = Arc>,
        aims: &'a [Sum<'a>],
        cancel: &'a Cancel,
    ) -> Result<Self> {
        let count = arcs.len();
        check_size(nodes, 2 * count, 2 * count)?;
        ensure(aims.iter().all(|aim| aim.fits(count)), || "an aim does not fit the arcs".into())?;
        let (mut ends, mut room) = (Vec::new(), Vec::new());
        buffer::make_room(&mut ends, 2 * count)?;
        buffer::make_room(&mut room, 2 * count)?;
        for Arc { tail, head, ahead, back } in arcs {
            ensure(tail != head && (tail.max(head) as usize) < nodes, || {
                "an arc does not join two nodes".into()
            })?;
            ends.extend([head, tail]);
            room.extend([ahead, back]);
        }
        let starts = buffer::collected((0..ends.len()).map(|step| ends[step ^ 1]))?;
        let all = buffer::collected(0..ends.len() as u32)?;
        let steps = GraphBuf::from_edges(nodes, ends.len(), &starts, &all)?;
        Ok(Self { ends, room, steps, aims, cancel })
    }

    fn steps(&self) -> Graph<'_> {
        self.steps.view()
    }

    /// The steps on the cheapest ways from `source`, or from anywhere, under one aim after another.
    /// `visit` gets each aim's distances. `None` if a cycle would improve the flow.
    fn cheapest_steps(
        &self,
        source: Option<u32>,
        mut visit: impl FnMut(usize, &[i128]),
    ) -> Result<Option<Vec<bool>>> {
        let mut is_cheapest = buffer::collected(self.room.iter().map(|&room| room > 0))?;
        let mut spread = Vec::new();
        for (place, aim) in self.aims.iter().enumerate() {
            let costs = aim.spread(self.ends.len() / 2, &mut spread)?;
            let cost = |step: usize| i128::from(costs[step / 2]) * [1, -1][step % 2];
            let Some(far) = distances(self, &is_cheapest, cost, source)? else { return Ok(None) };
            for (step, is_cheapest) in is_cheapest.iter_mut().enumerate() {
                let [from, to] = [step ^ 1, step].map(|its| far[self.ends[its] as usize]);
                *is_cheapest &= from != UNREACHED && from + cost(step) == to;
            }
            visit(place, &far);
        }
        Ok(Some(is_cheapest))
    }

    /// For one more unit of room on each of these new arcs: by how much each aim's sum would change.
    /// Arcs with the same head should stand together. `None` if the flow is not a best one.
    pub fn gains(&self, arcs: &[[u32; 2]]) -> Result<Option<Vec<i128>>> {
        let nodes = self.steps().users();
        ensure(arcs.as_flattened().iter().all(|&node| (node as usize) < nodes), || {
            "a new arc does not join two nodes".into()
        })?;
        let aims = self.aims.len();
        let (mut changes, mut first) = (buffer::filled(arcs.len() * aims, 0)?, 0);
        for alike in arcs.chunk_by(|a, b| a[1] == b[1]) {
            let note = |aim: usize, far: &[i128]| {
                for (arc, &[tail, _]) in (first..).zip(alike) {
                    changes[arc * aims + aim] = far[tail as usize];
                }
            };
            if self.cheapest_steps(Some(alike[0][1]), note)?.is_none() {
                return Ok(None);
            }
            first += alike.len();
        }
        for of_arc in changes.chunks_mut(aims.max(1)) {
            if of_arc.iter().find(|&&change| change != 0).is_some_and(|&change| change > 0) {
                of_arc.fill(0);
            }
        }
        Ok(Some(changes))
    }
}
