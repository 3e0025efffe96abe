//! One sample on the caller's thread, for a sweep that runs a user's model.

use std::iter::once;

use napi_derive::napi;
use zmatch::batch::Method;
use zmatch::{Cancel, Instance, Sampler};

use crate::error::{Result, invalid, of_core};
use crate::problem::ProblemArrays;
use crate::spec::{SampleSpec, whole};

/// The capacity and the measures, by name. A `given` graph stands in for the one that would be drawn.
#[napi(catch_unwind)]
pub fn take_sample(
    spec: SampleSpec,
    index: f64,
    given: Option<ProblemArrays>,
) -> Result<Vec<(String, f64)>> {
    let Method::Grid(spec) = spec.checked()? else {
        return Err(invalid("only a grid has single samples".into()));
    };
    let (mut sampler, cancel) = (Sampler::default(), &Cancel::default());
    let sample = match &given {
        Some(given) => {
            let (graph, quotas) = given.view()?;
            sampler.measure(
                &spec,
                Instance { graph, quotas, costs: None, kept_edges: None },
                cancel,
            )
        }
        None => sampler.sample(&spec, whole("sample", index)?, cancel),
    };
    let sample = sample.map_err(of_core)?;
    let names = once("capacity").chain(spec.measures.columns()).map(String::from);
    Ok(names.zip(once(sample.capacity.into()).chain(sample.values)).collect())
}
