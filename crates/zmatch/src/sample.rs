//! One sample: a random instance, solved and measured.

use crate::measure::{Meters, Subject};
use crate::{Algorithm, Cancel, Generator, GraphSpec, Instance, Measures, Quotas, Result};

/// What to draw, and what to measure on it.
#[derive(Debug, Clone, PartialEq)]
pub struct SampleSpec {
    pub graph: GraphSpec,
    pub z: u32,
    pub algorithm: Algorithm,
    pub measures: Measures,
}

impl SampleSpec {
    /// For estimates of memory: quotas that take at least as much as those of any instance.
    pub(crate) fn largest_quotas(&self) -> Quotas<'static> {
        Quotas::Uniform(if self.graph.has_quota_mix() { u32::MAX } else { self.z })
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Sample {
    pub capacity: u32,
    /// One for each of [`Measures::columns`].
    pub values: Vec<f64>,
}

/// The buffers of one thread.
#[derive(Debug, Default)]
pub struct Sampler {
    generator: Generator,
    meters: Meters,
}

impl Sampler {
    pub fn sample(&mut self, spec: &SampleSpec, index: u64, cancel: &Cancel) -> Result<Sample> {
        let instance = self.generator.instance(&spec.graph, spec.z, index, cancel)?;
        self.meters.take(&spec.measures, subject_of(spec, instance, cancel))
    }

    /// The same for an instance from elsewhere.
    pub fn measure(&mut self, spec: &SampleSpec, of: Instance, cancel: &Cancel) -> Result<Sample> {
        self.meters.take(&spec.measures, subject_of(spec, of, cancel))
    }
}

fn subject_of<'a>(spec: &SampleSpec, instance: Instance<'a>, cancel: &'a Cancel) -> Subject<'a> {
    let Instance { graph, quotas, costs, kept_edges } = instance;
    Subject { graph, quotas, costs, kept_edges, algorithm: spec.algorithm, cancel }
}
