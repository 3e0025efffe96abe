use std::collections::BTreeMap;
use std::time::Duration;

use zmatch::batch::{Job, Measured, Method, Task};
use zmatch::tails::TailsSpec;
use zmatch::{
    Algorithm, Cancel, Error, Growth, Measures, Result, SampleSpec, Sampler, SequenceSpec,
    ThresholdFinder, ThresholdSpec,
};

use crate::support::{er, spec};

fn task(users: u32, k: f64, samples: std::ops::Range<u32>) -> Task {
    let graph = spec(er(), users, users / 2, k);
    let spec = SampleSpec {
        graph,
        z: 2,
        algorithm: Algorithm::Auto,
        measures: Measures::named(&["heuristic", "structure"]).unwrap(),
    };
    Task { method: Method::Grid(spec), samples }
}

fn threshold_task(users: u32, targets: Vec<u32>, samples: std::ops::Range<u32>) -> Task {
    let sequence = SequenceSpec { growth: Growth::AtRandom, users, servers: users / 2, seed: 1 };
    let spec = ThresholdSpec { sequence, z: 2, algorithm: Algorithm::Auto, targets };
    Task { method: Method::Threshold(spec, vec![users, 2 * users]), samples }
}

fn afresh(method: &Method, index: u64) -> Result<Measured> {
    let cancel = &Cancel::default();
    match method {
        Method::Grid(spec) => Sampler::default().sample(spec, index, cancel).map(Measured::Grid),
        Method::Threshold(spec, after) => {
            Measured::thresholds(&mut ThresholdFinder::default(), spec, after, index, cancel)
        }
        Method::Tails(spec) => Ok(Measured::Chain(spec.chain(index, cancel)?.into())),
    }
}

fn finish(job: &Job) -> (BTreeMap<(usize, u32), Measured>, Result<()>) {
    let mut samples = BTreeMap::new();
    loop {
        let progress = job.collect();
        for batch in progress.batches {
            for (index, sample) in (batch.first..).zip(batch.samples) {
                assert_eq!(samples.insert((batch.task, index), sample), None, "computed twice");
            }
        }
        if let Some(outcome) = progress.outcome {
            return (samples, outcome);
        }
        std::thread::sleep(Duration::from_millis(2));
    }
}

#[test]
fn any_number_of_threads_gives_the_samples_that_fresh_buffers_give() {
    let tails = TailsSpec { graph: spec(er(), 20, 10, 2.0), z: 2, depth: 3.0, effort: 0.2 };
    let tasks = [
        task(3000, 3.0, 5..60),
        task(100, 1.0, 0..0),
        task(100, 2.4, 0..1500),
        task(100, 2.4, 1500..1501),
        threshold_task(3000, vec![2000, 2700], 3..80),
        Task { method: Method::Tails(tails), samples: 1..4 },
    ];
    let mut expected = BTreeMap::new();
    for (place, Task { method, samples }) in tasks.iter().enumerate() {
        for index in samples.clone() {
            expected.insert((place, index), afresh(method, index.into()).unwrap());
        }
    }
    for threads in [1, 2, 7] {
        let job = Job::start(tasks.to_vec(), threads).unwrap();
        assert_eq!(finish(&job), (expected.clone(), Ok(())));
    }
}

#[test]
fn cancelling_ends_a_job_of_days() {
    for task in [task(500_000, 3.0, 0..u32::MAX), threshold_task(500_000, vec![1], 0..u32::MAX)] {
        let job = Job::start(vec![task], 2).unwrap();
        job.cancel();
        assert_eq!(finish(&job).1, Err(Error::Cancelled));
    }
}

#[test]
fn a_bad_task_is_refused_before_any_work() {
    assert!(Job::start(vec![task(100, 2.0, 0..1), task(100, 51.0, 0..1)], 1).is_err());
    for targets in [vec![0], vec![101], vec![60, 50]] {
        assert!(Job::start(vec![threshold_task(100, targets, 0..1)], 1).is_err());
    }
}

#[test]
fn timed_points_that_differ_in_k_take_turns() {
    // Each graph is a whole claim. One thread then works in a fixed order, wherever it is stopped.
    let counts_after_a_stop = |measures: &[&str]| {
        let tasks = [2.0, 2.5, 3.0].map(|k| {
            let mut task = task(100_000, k, 0..1_000_000);
            if let Method::Grid(spec) = &mut task.method {
                spec.measures = Measures::named(measures).unwrap();
            }
            task
        });
        let job = Job::start(tasks.into(), 1).unwrap();
        let mut counts = [0; 3];
        while counts.iter().sum::<usize>() < 7 {
            std::thread::sleep(Duration::from_millis(2));
            job.collect()
                .batches
                .iter()
                .for_each(|batch| counts[batch.task] += batch.samples.len());
        }
        counts
    };
    let [first, second, third] = counts_after_a_stop(&["time"]);
    assert!(first >= second && second >= third && third + 1 >= first, "{first} {second} {third}");
    assert_eq!(counts_after_a_stop(&[])[1..], [0, 0]);
}
