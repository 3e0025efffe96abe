//! Each user draws its degree from a given distribution, and picks that many distinct servers.

use super::degree_table::DegreeTable;
use super::rows::Rows;
use super::{GraphSpec, Kind};
use crate::Result;
use crate::error::ensure;

pub(super) const KIND: Kind = Kind {
    name: "custom",
    validate,
    scratch_bytes,
    passes: |_| 1.0,
    start: || Rows::with(|spec| DegreeTable::new(degrees(spec).iter().copied())),
};

fn degrees(spec: &GraphSpec) -> &[(u32, f64)] {
    spec.ensemble.table("degrees")
}

fn expect(spec: &GraphSpec, f: impl Fn(f64) -> f64) -> f64 {
    degrees(spec).iter().map(|&(degree, chance)| chance * f(degree.into())).sum()
}

fn validate(spec: &GraphSpec) -> Result<()> {
    let is_close = |found: f64, wanted: f64| (found - wanted).abs() <= 1e-9 * wanted;
    let sound = degrees(spec).iter().all(|&(d, chance)| d <= spec.servers && chance >= 0.0)
        && is_close(expect(spec, |_| 1.0), 1.0)
        && is_close(expect(spec, |degree| degree), spec.k);
    ensure(sound, || {
        format!("the degrees are no distribution from 0 to {} with mean {}", spec.servers, spec.k)
    })
}

/// Rare large degrees make the number of edges vary by more than the usual margin covers.
fn scratch_bytes(spec: &GraphSpec) -> f64 {
    const DEVIATIONS: f64 = 5.0;
    const BYTES_PER_EDGE: f64 = 16.0;
    let variance = f64::from(spec.users) * expect(spec, |degree| (degree - spec.k).powi(2));
    let table = 24.0 * degrees(spec).len() as f64;
    Rows::scratch_bytes(spec) + table + DEVIATIONS * BYTES_PER_EDGE * variance.sqrt()
}
