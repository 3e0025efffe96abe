//! How many users are in the core, and how many are frozen.

use super::{Kind, Meter, OfMatching, Subject};
use crate::memory::Shape;
use crate::{Matching, Result, StructureFinder};

pub(super) const KIND: Kind = Kind {
    name: "structure",
    columns: &["core", "frozen"],
    bytes: |spec| Shape::from(&spec.graph).structure_bytes(),
    start: || Meter::Matching(Box::<StructureFinder>::default()),
};

impl OfMatching for StructureFinder {
    fn measure(&mut self, subject: Subject, matching: Matching, values: &mut [f64]) -> Result<()> {
        let found = self.find(subject.graph, subject.quotas, matching.server_of, subject.cancel)?;
        let count = |marks: &[bool]| marks.iter().map(|&mark| u32::from(mark)).sum::<u32>().into();
        values.copy_from_slice(&[count(found.core), count(found.frozen)]);
        Ok(())
    }
}
