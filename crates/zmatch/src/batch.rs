//! Many samples on background threads. The threads take consecutive samples from one shared list,
//! and the caller collects what is finished whenever it likes, without waiting.

use std::collections::VecDeque;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::error::ensure;
use crate::tails::{CHAIN_NUMBERS, Chain, TailsSpec};
use crate::{
    CENSUS_COLUMNS, Cancel, Error, Growth, Result, Sample, SampleSpec, Sampler, ThresholdFinder,
    ThresholdSpec,
};

/// A thread takes samples of about this many steps in all at a time: enough to make the lock
/// cheap, and little enough for all threads to finish together, and for a stop to lose little.
const CLAIM_SIZE: f64 = 200_000.0;

/// Timed points take short turns, so that each gets its share of every core.
const TIMED_CLAIM_SIZE: f64 = 2000.0;

/// How each sample is made.
#[derive(Debug, Clone, PartialEq)]
pub enum Method {
    Grid(SampleSpec),
    /// With the numbers of draws, ascending, after which to take a census.
    Threshold(ThresholdSpec, Vec<u32>),
    Tails(TailsSpec),
}

impl Method {
    fn validate(&self) -> Result<()> {
        match self {
            Self::Grid(spec) => spec.graph.validate(),
            Self::Threshold(spec, _) => spec.validate(),
            Self::Tails(spec) => spec.validate(),
        }
    }

    fn is_timed(&self) -> bool {
        matches!(self, Self::Grid(spec) if spec.measures.are_timed())
    }

    /// Whether both are timed, and differ in k at most. Such points take turns, so that a change
    /// in the machine's load slows all of them alike.
    fn takes_turns_with(&self, other: &Self) -> bool {
        let (Self::Grid(own), Self::Grid(other)) = (self, other) else { return false };
        self.is_timed() && {
            let mut other = other.clone();
            other.graph.k = own.graph.k;
            *own == other
        }
    }

    /// The names of the values that go with each capacity, threshold or chain.
    pub fn columns(&self) -> Vec<&'static str> {
        match self {
            Self::Grid(spec) => spec.measures.columns().collect(),
            Self::Threshold(spec, _) => match spec.sequence.growth {
                Growth::AtRandom => CENSUS_COLUMNS.into(),
                Growth::ByRadius { .. } => vec!["thresholdDegree"],
            },
            Self::Tails(_) => CHAIN_NUMBERS.into(),
        }
    }

    /// Roughly how many steps one sample takes.
    pub fn steps(&self) -> f64 {
        100.0
            + match self {
                Self::Grid(spec) => spec.graph.steps(),
                Self::Threshold(spec, _) => spec.steps(),
                Self::Tails(spec) => spec.steps(),
            }
    }
}

/// One sample of any method.
#[derive(Debug, Clone, PartialEq)]
pub enum Measured {
    Grid(Sample),
    /// m* for each target; and each census, or the mean degree at each m*.
    Thresholds(Vec<u32>, Vec<Vec<f64>>),
    Chain(Box<Chain>),
}

impl Measured {
    pub fn thresholds(
        finder: &mut ThresholdFinder,
        spec: &ThresholdSpec,
        after: &[u32],
        index: u64,
        cancel: &Cancel,
    ) -> Result<Self> {
        let (found, censuses) = finder.with_censuses(spec, after, index, cancel)?;
        let values = match spec.sequence.growth {
            Growth::AtRandom => censuses.iter().map(|its| its.map(|n| n as f64).into()).collect(),
            Growth::ByRadius { .. } => found.iter().map(|&m| vec![finder.degree_at(m)]).collect(),
        };
        Ok(Self::Thresholds(found, values))
    }
}

/// A range of sample indices to compute.
#[derive(Debug, Clone)]
pub struct Task {
    pub method: Method,
    pub samples: Range<u32>,
}

/// Consecutive samples of one task.
#[derive(Debug)]
pub struct Batch {
    /// The task's place in the list.
    pub task: usize,
    pub first: u32,
    pub samples: Vec<Measured>,
}

/// What happened since the last call of [`Job::collect`].
#[derive(Debug)]
pub struct Progress {
    pub batches: Vec<Batch>,
    /// Set once every thread has ended. No batch follows.
    pub outcome: Option<Result<()>>,
}

struct State {
    tasks: Vec<Task>,
    /// The places of the unfinished tasks, the next one first.
    waiting: VecDeque<usize>,
    finished: Vec<Batch>,
    running: usize,
    failure: Option<Error>,
}

struct Shared {
    cancel: Cancel,
    state: Mutex<State>,
}

/// Tasks being computed. Dropping it cancels them.
pub struct Job(Arc<Shared>);

impl Job {
    pub fn start(tasks: Vec<Task>, threads: usize) -> Result<Self> {
        ensure(threads > 0, || "a job needs at least one thread".into())?;
        for task in &tasks {
            task.method.validate()?;
        }
        let threads = threads.min(tasks.iter().map(|task| task.samples.len()).sum());
        let job = Self(Arc::new(Shared {
            cancel: Cancel::default(),
            state: Mutex::new(State {
                waiting: (0..tasks.len()).filter(|&task| !tasks[task].samples.is_empty()).collect(),
                tasks,
                finished: Vec::new(),
                running: threads,
                failure: None,
            }),
        }));
        for _ in 0..threads {
            let shared = Arc::clone(&job.0);
            (thread::Builder::new().name("zmatch".into()))
                .spawn(move || shared.run_thread())
                .map_err(|error| Error::NoThread(error.to_string()))?;
        }
        Ok(job)
    }

    /// Asks the threads to stop, even in the middle of a graph. Finished samples are kept.
    pub fn cancel(&self) {
        self.0.cancel.cancel();
    }

    pub fn collect(&self) -> Progress {
        let (mut finished, outcome) = {
            let mut state = self.0.state();
            let outcome = (state.running == 0).then(|| state.failure.clone().map_or(Ok(()), Err));
            (std::mem::take(&mut state.finished), outcome)
        };
        finished.sort_unstable_by_key(|batch| (batch.task, batch.first));
        finished.dedup_by(|next, batch| {
            let adjoins =
                next.task == batch.task && next.first == batch.first + batch.samples.len() as u32;
            if adjoins {
                batch.samples.append(&mut next.samples);
            }
            adjoins
        });
        Progress { batches: finished, outcome }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn run_thread(&self) {
        let result = catch_unwind(AssertUnwindSafe(|| self.work())).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied());
            Err(Error::Panicked(text.unwrap_or("unknown").into()))
        });
        let mut state = self.state();
        if let Err(error) = result {
            state.failure.get_or_insert(error);
            self.cancel.cancel();
        }
        state.running -= 1;
    }

    fn work(&self) -> Result<()> {
        let (mut sampler, mut finder) = (Sampler::default(), ThresholdFinder::default());
        let mut last_method: Option<Method> = None;
        while let Some((task, Task { method, samples: indices })) = self.claim() {
            // Buffers only grow. Starting afresh at each point keeps a thread within the largest
            // single estimate. So does a change of k alone, where page faults would count as time.
            let last = last_method.replace(method.clone());
            if !last.is_some_and(|last| last == method || last.takes_turns_with(&method)) {
                (sampler, finder) = Default::default();
            }
            let (first, cancel) = (indices.start, &self.cancel);
            let measure = |index: u64| match &method {
                Method::Grid(spec) => sampler.sample(spec, index, cancel).map(Measured::Grid),
                Method::Threshold(spec, after) => {
                    Measured::thresholds(&mut finder, spec, after, index, cancel)
                }
                Method::Tails(spec) => {
                    spec.chain(index, cancel).map(|its| Measured::Chain(its.into()))
                }
            };
            let samples = indices.map(u64::from).map(measure).collect::<Result<_>>()?;
            self.state().finished.push(Batch { task, first, samples });
        }
        Ok(())
    }

    fn claim(&self) -> Option<(usize, Task)> {
        let State { tasks, waiting, .. } = &mut *self.state();
        let place = waiting.pop_front()?;
        let Task { method, samples } = &mut tasks[place];
        let size = if method.is_timed() { TIMED_CLAIM_SIZE } else { CLAIM_SIZE };
        let count = (size / method.steps()).ceil() as u32;
        let claimed = samples.start..samples.end.min(samples.start.saturating_add(count));
        samples.start = claimed.end;
        let method = method.clone();
        if samples.start < samples.end {
            let is_peer = |next: &&usize| method.takes_turns_with(&tasks[**next].method);
            waiting.insert(waiting.iter().take_while(is_peer).count(), place);
        }
        Some((place, Task { method, samples: claimed }))
    }
}
