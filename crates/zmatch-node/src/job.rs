//! Samples computed on background threads, which never touch a JavaScript value.

use std::num::NonZero;

use napi_derive::napi;
use zmatch::Sample;
use zmatch::batch::{self, Measured};

use crate::error::{Result, of_core};
use crate::spec::{SampleSpec, whole};

/// The samples from `first` up to, but without, `end`.
#[napi(object)]
pub struct Task {
    pub spec: SampleSpec,
    pub first: f64,
    pub end: f64,
}

/// Consecutive samples of one task. A measure that was not taken is missing.
#[napi(object)]
pub struct Batch {
    pub task: u32,
    pub first: u32,
    pub count: u32,
    pub capacity: Option<Vec<f64>>,
    pub min_degree: Option<Vec<f64>>,
    pub work: Option<Vec<f64>>,
    pub nanoseconds: Option<Vec<f64>>,
    pub core: Option<Vec<f64>>,
    pub frozen: Option<Vec<f64>>,
    /// A list for each target.
    pub thresholds: Option<Vec<Vec<u32>>>,
}

impl From<batch::Batch> for Batch {
    fn from(batch::Batch { task, first, samples }: batch::Batch) -> Self {
        let column = |value: fn(&Sample) -> Option<u64>| {
            let value = |measured: &Measured| match measured {
                Measured::Grid(sample) => value(sample).map(|value| value as f64),
                Measured::Thresholds(_) => None,
            };
            samples.iter().map(value).collect()
        };
        let mut thresholds = None;
        for measured in &samples {
            if let Measured::Thresholds(found) = measured {
                let lists = thresholds.get_or_insert_with(|| vec![Vec::new(); found.len()]);
                lists.iter_mut().zip(found).for_each(|(list, &edges)| list.push(edges));
            }
        }
        Self {
            task: task as u32,
            first,
            count: samples.len() as u32,
            capacity: column(|sample| Some(sample.capacity.into())),
            min_degree: column(|sample| sample.min_degree_capacity.map(u64::from)),
            work: column(|sample| sample.nanoseconds.and(Some(sample.work))),
            nanoseconds: column(|sample| sample.nanoseconds),
            core: column(|sample| sample.core.map(u64::from)),
            frozen: column(|sample| sample.frozen.map(u64::from)),
            thresholds,
        }
    }
}

#[napi]
pub struct Job {
    job: batch::Job,
    outcome: Option<zmatch::Result<()>>,
}

#[napi]
impl Job {
    /// The batches finished since the last call. It never waits.
    #[napi(catch_unwind)]
    pub fn collect(&mut self) -> Vec<Batch> {
        let progress = self.job.collect();
        self.outcome = progress.outcome;
        progress.batches.into_iter().map(Batch::from).collect()
    }

    /// Whether the last batch has been collected. Throws if the job ended in a failure.
    #[napi(catch_unwind)]
    pub fn finished(&self) -> Result<bool> {
        Ok(self.outcome.clone().transpose().map_err(of_core)?.is_some())
    }

    #[napi(catch_unwind)]
    pub fn cancel(&self) {
        self.job.cancel();
    }
}

#[napi(catch_unwind)]
pub fn start_job(tasks: Vec<Task>, threads: f64) -> Result<Job> {
    let checked = |task: &Task| {
        let samples = whole("first", task.first)?..whole("end", task.end)?;
        Ok(batch::Task { method: task.spec.checked()?, samples })
    };
    let tasks = tasks.iter().map(checked).collect::<Result<_>>()?;
    crate::stay_loaded();
    let job = batch::Job::start(tasks, whole("threads", threads)?).map_err(of_core)?;
    Ok(Job { job, outcome: None })
}

/// The cores that this process may use. Unlike Node 20's count, it heeds a container's CPU quota.
#[napi(catch_unwind)]
pub fn available_cores() -> u32 {
    std::thread::available_parallelism().map_or(1, NonZero::get) as u32
}
