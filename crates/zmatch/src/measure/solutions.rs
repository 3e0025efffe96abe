//! The number of maximum matchings, their overlap, and their clusters.

use super::{Kind, Meter, OfMatching, Subject};
use crate::memory::Shape;
use crate::solutions::{Counter, Effort, Watch};
use crate::{Matching, Result};

pub(super) const KIND: Kind = Kind {
    name: "solutions",
    columns: &["logCount", "overlap", "logClusters", "unconverged"],
    bytes: |spec| Shape::from(&spec.graph).counter_bytes(Effort::Sweep),
    start: || Meter::Matching(Box::<Counter>::default()),
};

impl OfMatching for Counter {
    fn measure(&mut self, of: Subject, matching: Matching, values: &mut [f64]) -> Result<()> {
        let watch = Watch::silent(of.cancel);
        let space = self.count(of.graph, of.quotas, matching.server_of, Effort::Sweep, watch)?;
        let unconverged = f64::from(!space.converged);
        values.copy_from_slice(&[space.count.log, space.overlap, space.clusters.log, unconverged]);
        Ok(())
    }
}
