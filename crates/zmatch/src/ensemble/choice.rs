//! Each user picks k distinct servers; for a fractional k, ⌊k⌋ or ⌈k⌉ with mean k. This is cuckoo
//! hashing with k hash functions.

use super::Kind;
use super::degree_table::DegreeTable;
use super::rows::Rows;

pub(super) const KIND: Kind = Kind {
    name: "choice",
    validate: |_| Ok(()),
    scratch_bytes: Rows::scratch_bytes,
    passes: |_| 1.0,
    start: || {
        Rows::with(|spec| {
            let (fewer, share) = (spec.k as u32, spec.k.fract());
            DegreeTable::new([(fewer, 1.0 - share), (fewer + 1, share)])
        })
    },
};
