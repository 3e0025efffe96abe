//! One sample: a random graph, solved.

// Windows counts a thread's CPU time in ticks of 15.6 ms, which is longer than most solves.
#[cfg(windows)]
use std::time::Instant as Clock;

#[cfg(not(windows))]
use cpu_time::ThreadTime as Clock;

use crate::{Algorithm, Cancel, Generator, GraphSpec, Quotas, Result, Solver, StructureFinder};

/// What to draw, and what to measure on it.
#[derive(Debug, Clone, PartialEq)]
pub struct SampleSpec {
    pub graph: GraphSpec,
    pub z: u32,
    pub algorithm: Algorithm,
    pub heuristic: bool,
    pub time: bool,
    pub structure: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Sample {
    pub capacity: u32,
    /// The edges that the exact solver scanned.
    pub work: u64,
    /// The capacity that the minimum-degree heuristic reached.
    pub min_degree_capacity: Option<u32>,
    /// The exact solver's CPU time; on Windows, its elapsed time.
    pub nanoseconds: Option<u64>,
    /// The users in the core, and those that are frozen.
    pub core: Option<u32>,
    pub frozen: Option<u32>,
}

/// The buffers of one thread.
#[derive(Debug, Default)]
pub struct Sampler {
    generator: Generator,
    solver: Solver,
    structure: StructureFinder,
}

impl Sampler {
    pub fn sample(&mut self, spec: &SampleSpec, index: u64, cancel: &Cancel) -> Result<Sample> {
        let graph = self.generator.generate(&spec.graph, index, cancel)?;
        let quotas = Quotas::Uniform(spec.z);
        let mut sample = Sample::default();
        // The time is always that of counting, whatever else is measured.
        if spec.time || !spec.structure {
            let start = spec.time.then(Clock::now);
            let count = self.solver.count(graph, quotas, spec.algorithm, cancel)?;
            sample.nanoseconds = start.map(|start| start.elapsed().as_nanos() as u64);
            (sample.capacity, sample.work) = (count.capacity, count.work);
        }
        if spec.structure {
            let matching = self.solver.maximum(graph, quotas, spec.algorithm, cancel)?;
            (sample.capacity, sample.work) = (matching.capacity, matching.work);
            let found = self.structure.find(graph, quotas, matching.server_of, cancel)?;
            let count = |marks: &[bool]| marks.iter().map(|&mark| u32::from(mark)).sum();
            (sample.core, sample.frozen) = (Some(count(found.core)), Some(count(found.frozen)));
        }
        if spec.heuristic {
            let heuristic = self.solver.min_degree(graph, quotas, cancel)?;
            sample.min_degree_capacity = Some(heuristic.capacity);
        }
        Ok(sample)
    }
}
