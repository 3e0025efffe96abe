//! The bound on the capacity that message passing finds, and the rounds that it needs.

use super::{Kind, Meter, OfGraph, Subject};
use crate::memory::Shape;
use crate::{MessagePassing, Result, Solver};

pub(super) const KIND: Kind = Kind {
    name: "message-passing",
    columns: &["messagePassingBound", "messagePassingRounds"],
    bytes: |spec| Shape::from(&spec.graph).message_passing_bytes(),
    start: || Meter::Graph(Box::<MessagePassing>::default()),
};

impl OfGraph for MessagePassing {
    fn measure(&mut self, of: Subject, _: &mut Solver, values: &mut [f64]) -> Result<Option<u32>> {
        let bounds = self.bounds(of.graph, of.quotas, of.cancel)?;
        values.copy_from_slice(&[bounds.least() as f64, bounds.rounds.into()]);
        Ok(None)
    }
}
