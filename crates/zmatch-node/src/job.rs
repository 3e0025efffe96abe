//! Samples computed on background threads, which never touch a JavaScript value.

use std::iter::once;
use std::num::NonZero;

use napi_derive::napi;
use zmatch::Sample;
use zmatch::batch::{self, Measured, Method};
use zmatch::tails::CHAIN_LISTS;

use crate::error::{Result, of_core};
use crate::spec::{SampleSpec, whole};

/// The samples from `first` up to, but without, `end`.
#[napi(object)]
pub struct Task {
    pub spec: SampleSpec,
    pub first: f64,
    pub end: f64,
}

/// Consecutive samples of one task.
#[napi(object)]
pub struct Batch {
    pub task: u32,
    pub first: u32,
    pub count: u32,
    /// Columns by name. On a grid, one table: the capacities and the measures. So for chains. Otherwise a table
    /// for each target: the thresholds, with their degrees or any census. Without targets, a
    /// table for each census.
    pub tables: Vec<Vec<(String, Vec<f64>)>>,
    /// For chains: the columns that have a list for each sample.
    pub lists: Option<Vec<(String, Vec<Vec<f64>>)>>,
}

impl Batch {
    fn new(batch::Batch { task, first, samples }: batch::Batch, method: &Method) -> Self {
        let count = samples.len() as u32;
        let (mut tables, mut lists, mut leading) = (Vec::new(), Vec::new(), Some(&"capacity"));
        for measured in samples {
            match measured {
                Measured::Grid(Sample { capacity, values }) => {
                    tables.resize(1, Vec::new());
                    append(&mut tables[0], once(capacity.into()).chain(values));
                }
                Measured::Chain(chain) => {
                    leading = None;
                    tables.resize(1, Vec::new());
                    append(&mut tables[0], chain.numbers);
                    append(&mut lists, chain.lists);
                }
                Measured::Thresholds(found, values) => {
                    leading = found.first().map(|_| &"threshold");
                    tables.resize(found.len().max(values.len()), Vec::new());
                    for (place, table) in tables.iter_mut().enumerate() {
                        let values = values.get(place).into_iter().flatten().copied();
                        let threshold = found.get(place).map(|&edges| f64::from(edges));
                        append(table, threshold.into_iter().chain(values));
                    }
                }
            }
        }
        let own = method.columns();
        let names = || leading.into_iter().chain(&own).map(|&name| name.into());
        let mut tables: Vec<Vec<_>> =
            tables.into_iter().map(|table| names().zip(table).collect()).collect();
        if let Method::Threshold(_, after) = method {
            for (table, &draws) in tables.iter_mut().zip(after) {
                table.push(("censusDraws".into(), vec![draws.into(); count as usize]));
            }
        }
        let lists = Some(CHAIN_LISTS.map(String::from).into_iter().zip(lists).collect());
        Self { task: task as u32, first, count, tables, lists }
    }
}

/// Adds a row to a table that is kept by columns.
fn append<T>(columns: &mut Vec<Vec<T>>, row: impl IntoIterator<Item = T>) {
    for (place, value) in row.into_iter().enumerate() {
        if place == columns.len() {
            columns.push(Vec::new());
        }
        columns[place].push(value);
    }
}

#[napi]
pub struct Job {
    job: batch::Job,
    /// Of each task.
    methods: Vec<Method>,
    outcome: Option<zmatch::Result<()>>,
}

#[napi]
impl Job {
    /// The batches finished since the last call. It never waits.
    #[napi(catch_unwind)]
    pub fn collect(&mut self) -> Vec<Batch> {
        let progress = self.job.collect();
        self.outcome = progress.outcome;
        let named = |batch: batch::Batch| {
            let method = &self.methods[batch.task];
            Batch::new(batch, method)
        };
        progress.batches.into_iter().map(named).collect()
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
    let tasks = tasks.iter().map(checked).collect::<Result<Vec<_>>>()?;
    let methods = tasks.iter().map(|task| task.method.clone()).collect();
    crate::host::stay_loaded();
    let job = batch::Job::start(tasks, whole("threads", threads)?).map_err(of_core)?;
    Ok(Job { job, methods, outcome: None })
}

/// The cores that this process may use. Unlike Node 20's count, it heeds a container's CPU quota.
#[napi(catch_unwind)]
pub fn available_cores() -> u32 {
    std::thread::available_parallelism().map_or(1, NonZero::get) as u32
}
