//! What the exact solver takes to find the capacity: edges scanned, and CPU time.

// Windows counts a thread's CPU time in ticks of 15.6 ms, which is longer than most solves.
#[cfg(not(unix))]
use std::time::Instant as Clock;

#[cfg(unix)]
use cpu_time::ThreadTime as Clock;

use super::{Kind, Meter, OfGraph, Subject};
use crate::{Result, Solver};

pub(super) const KIND: Kind = Kind {
    name: "time",
    columns: &["work", "nanoseconds"],
    bytes: |_| 0.0,
    start: || Meter::Graph(Box::new(Stopwatch)),
};

#[derive(Debug)]
struct Stopwatch;

impl OfGraph for Stopwatch {
    fn measure(
        &mut self,
        Subject { graph, quotas, algorithm, cancel, .. }: Subject,
        solver: &mut Solver,
        values: &mut [f64],
    ) -> Result<Option<u32>> {
        let start = Clock::now();
        let count = solver.count(graph, quotas, algorithm, cancel)?;
        values.copy_from_slice(&[count.work as f64, start.elapsed().as_nanos() as f64]);
        Ok(Some(count.capacity))
    }
}
