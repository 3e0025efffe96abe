//! One test only: the allocator's count covers the whole process.

mod support;

use std::fmt::Debug;

use peak_alloc::PeakAlloc;
use support::best::{Aims, Wishes};
use support::solutions::{RULES, complete, count, lottery, rectangle};
use support::{
    EXACT, choice, costly, custom, draw, er, geometric, graph_of, lattice, mixed, regular,
    shuffles, skewed, spec,
};
use zmatch::assign::matrix::Matrix;
use zmatch::assign::{Objective, Task, overloaded_groups};
use zmatch::decomposition::decompose;
use zmatch::memory::{
    Shape, chain_bytes, matrix_bytes, sampler_bytes, sequence_graph_bytes, threshold_finder_bytes,
};
use zmatch::solutions::{Counter, Effort};
use zmatch::tails::TailsSpec;
use zmatch::{
    Algorithm, Cancel, Growth, Matcher, Measures, Quotas, SampleSpec, Sampler, SequenceSpec,
    Solver, Stage, ThresholdFinder, ThresholdSpec, certificate,
};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// Returns the estimate over the peak.
fn assert_above(estimate: f64, what: &dyn Debug, run: impl FnOnce()) -> f64 {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    run();
    let peak = (HEAP.peak_usage() - before) as f64;
    assert!(peak <= estimate, "{peak} of {estimate} bytes: {what:?}");
    estimate / peak
}

fn assert_bounds(estimate: f64, what: &dyn Debug, run: impl FnOnce()) {
    let ratio = assert_above(estimate, what, run);
    assert!(ratio <= 2.5, "{ratio} times the peak: {what:?}");
}

#[test]
fn estimates_bound_the_bytes_allocated() {
    let cancel = Cancel::default();
    for (graph, z) in [
        (spec(er(), 100_000, 50_000, 0.5), 2),
        (spec(er(), 100_000, 100_000, 3.0), 1),
        (spec(er(), 100_000, 100, 3.0), 5000),
        (spec(er(), 100_000, 35_000, 4.0), 2),
        (spec(er(), 5000, 200_000, 40.0), 1),
        (spec(regular(1), 100_000, 50_000, 3.0), 2),
        (spec(choice(), 100_000, 50_000, 2.5), 2),
        (spec(custom(&[(2, 0.999), (1002, 0.001)]), 100_000, 50_000, 3.0), 2),
        (spec(regular(0), 7000, 350, 130.0), 20),
    ] {
        for algorithm in EXACT {
            // Only the heuristic shares buffers with the exact solver.
            let names = (Measures::known().filter(|name| !["costs", "mixing"].contains(name)))
                .filter(|&name| algorithm == EXACT[0] || name == "heuristic");
            let each = names.map(|name| Measures::named(&[name]).unwrap());
            for measures in each.chain([Measures::default()]) {
                let counts = measures == Measures::named(&["solutions"]).unwrap();
                let spec = SampleSpec { graph: graph.clone(), z, algorithm, measures };
                let run = || {
                    let mut sampler = Sampler::default();
                    for index in 0..2 {
                        sampler.sample(&spec, index, &cancel).unwrap();
                    }
                };
                match algorithm {
                    // Its shortcut may or may not spare it all of push-relabel's buffers.
                    Algorithm::Auto => _ = assert_above(sampler_bytes(&spec), &spec, run),
                    // Any graph might be one knot, as a regular one is.
                    _ if counts && &*graph.ensemble.name != "regular" => {
                        assert_above(sampler_bytes(&spec), &spec, run);
                    }
                    _ => assert_bounds(sampler_bytes(&spec), &spec, run),
                }
            }
        }
        let (drawn, quotas, shape) = (draw(&graph, 0), Quotas::Uniform(z), Shape::from(&graph));
        let estimate =
            shape.solver_bytes(quotas, Some(EXACT[0]), false) + shape.certificate_bytes();
        assert_above(estimate, &graph, || {
            let mut solver = Solver::default();
            let matching = solver.maximum(drawn.view(), quotas, EXACT[0], &cancel).unwrap();
            let (server_of, proof) = (matching.server_of, matching.bottleneck);
            certificate::check_maximum(drawn.view(), quotas, server_of, proof).unwrap();
        });
        let mut solver = Solver::default();
        let server_of = solver.maximum(drawn.view(), quotas, EXACT[0], &cancel).unwrap().server_of;
        assert_bounds(shape.decomposition_bytes(), &graph, || {
            decompose(drawn.view(), quotas, server_of).unwrap();
        });
        let task = Task { user_quotas: Quotas::Uniform(2), ..Task::new(drawn.view(), quotas) };
        assert_above(shape.assign_bytes(quotas, task.user_quotas), &graph, || {
            overloaded_groups(&task, &cancel).unwrap();
        });
    }
    let hubs = spec(custom(&[(2, 0.99), (402, 0.01)]), 10_000, 10_000, 6.0);
    for (graph, z, measures) in [
        (spec(geometric(1), 50_000, 25_000, 4.0), 2, &[][..]),
        (spec(geometric(3), 50_000, 50_000, 0.5), 1, &[]),
        (spec(lattice(2, 0.1), 45_000, 45_000, 3.5), 1, &[]),
        (spec(skewed(er(), 0.8), 50_000, 25_000, 3.0), 2, &["heuristic"]),
        (spec(mixed(er(), &[(0, 20_000.0), (9, 5000.0)]), 50_000, 25_000, 3.0), 2, &["heuristic"]),
        (shuffles(&draw(&hubs, 0), 1), 1, &["mixing"]),
        (spec(costly(geometric(2), "distance", 2.0), 10_000, 5000, 4.0), 2, &["costs"]),
        (spec(costly(er(), "uniform", 10.0), 200, 200, 200.0), 1, &["costs"]),
    ] {
        let measures = Measures::named(measures).unwrap();
        let spec = SampleSpec { graph, z, algorithm: EXACT[0], measures };
        let ratio = assert_above(sampler_bytes(&spec), &spec.graph.ensemble.name, || {
            Sampler::default().sample(&spec, 0, &cancel).unwrap();
        });
        assert!(ratio < 4.5, "{ratio} times the peak: {}", spec.graph.ensemble.name);
    }
    for (dimension, servers, z, target) in
        [(1, 10_000, 2, 19_000), (1, 5000, 2, 9000), (2, 20_000, 1, 20_000), (3, 10_000, 2, 18_000)]
    {
        let growth = Growth::ByRadius { dimension };
        let sequence = SequenceSpec { growth, users: 20_000, servers, seed: 1 };
        let spec = ThresholdSpec { sequence, z, algorithm: EXACT[0], targets: vec![target] };
        let ratio = assert_above(threshold_finder_bytes(&spec), &spec, || {
            ThresholdFinder::default().thresholds(&spec, 0, &cancel).unwrap();
        });
        assert!(ratio < 4.5, "{ratio} times the peak: {spec:?}");
    }
    // Pushes stall on a ring, and a hub gives the heuristic a degree for each user.
    let n = 100_000;
    let ring = (0..n).flat_map(|user| [0, 1].map(|step| (user * 7919 % n, (user + step) % n)));
    let hub = (0..n).flat_map(|user| [(user, 0), (user, user)]);
    for graph in [graph_of(n, n, ring), graph_of(n, n, hub)] {
        let (graph, quotas) = (graph.view(), Quotas::Uniform(1));
        let shape = Shape { users: n.into(), servers: n.into(), edges: graph.edges() as f64 };
        for stage in Stage::ALL {
            assert_above(shape.solver_bytes(quotas, Some(Algorithm::Auto), false), &stage, || {
                Solver::starting_at(stage)
                    .maximum(graph, quotas, Algorithm::Auto, &cancel)
                    .unwrap();
            });
        }
        assert_above(shape.solver_bytes(quotas, None, true), &"the heuristic", || {
            Solver::default().min_degree(graph, quotas, &cancel).unwrap();
        });
    }
    // One wide diagram, one long one, many tiny ones, and a chain.
    let pairs = (0..n / 4).flat_map(|user| [(user, user), (user, user ^ 1)]);
    let chained = draw(&spec(er(), 10_000, 10_000, 5.0), 0);
    for graph in [complete(17, 17), rectangle(3, 20_000), graph_of(n / 4, n / 4, pairs), chained] {
        let (graph, quotas) = (graph.view(), Quotas::Uniform(1));
        let [users, servers, edges] =
            [graph.users(), graph.servers(), graph.edges()].map(|n| n as f64);
        let shape = Shape { users, servers, edges };
        assert_above(shape.counter_bytes(Effort::Single), &shape, || {
            count(&mut Counter::default(), graph, quotas, Effort::Single);
        });
        assert_above(shape.lottery_bytes(), &shape, || {
            lottery(graph, quotas, RULES, EXACT[0]).draw(graph, quotas, &cancel).unwrap();
        });
    }
    // Products need the estimate, a tall matrix a copy, and bans that leave half the rows out a second one.
    for (rows, columns, allowed) in
        [(300, 300, 300), (400, 300, 300), (300, 400, 150), (3, 50_000, 50_000)]
    {
        let cost = |cell: usize| {
            if cell % columns < allowed {
                (cell / columns * (cell % columns)) as f64
            } else {
                f64::INFINITY
            }
        };
        let weights: Vec<_> = (0..rows * columns).map(cost).collect();
        let matrix = Matrix::new(&weights, rows, columns).unwrap();
        let bytes = |exactly| matrix_bytes(rows as f64, columns as f64, exactly);
        assert_above(bytes(false), &rows, || _ = matrix.assign(&mut [], &cancel).unwrap().unwrap());
        assert_above(bytes(true), &rows, || _ = matrix.assign_exactly(&cancel).unwrap());
    }
    // The widest costs need 128 bits.
    for (graph, z, per_user, unit) in [
        (spec(er(), 20_000, 10_000, 5.0), 2, 1, 1),
        (spec(er(), 20_000, 10_000, 5.0), 2, 1, 1 << 50),
        (spec(er(), 20_000, 10_000, 5.0), 6, 3, 1 << 50),
        (spec(er(), 20_000, 20, 3.0), 1020, 1, 1 << 50),
        (spec(er(), 300, 400, 200.0), 2, 3, 1 << 50),
    ] {
        let cost = |user: u32, server: u32| {
            unit * i64::from((user ^ server).wrapping_mul(0x9e37_79b9) >> 22)
        };
        let wishes = Wishes::new(draw(&graph, 0), z, per_user, cost);
        let estimate =
            Shape::from(&graph).assign_bytes(Quotas::Uniform(z), Quotas::Uniform(per_user));
        let aims = Aims { objective: Some(Objective::Worst), balance: true, seed: Some(1) };
        let ratio = assert_above(estimate, &graph, || {
            let _costs = wishes.costs.clone();
            wishes.solve(aims).unwrap();
        });
        assert!(ratio < 4.0, "{ratio} times the peak: {graph:?}");
    }
    for graph in [spec(er(), 50_000, 25_000, 2.4), spec(choice(), 50_000, 50, 3.0)] {
        let (drawn, quotas, mut solver) = (draw(&graph, 0), Quotas::Uniform(2), Solver::default());
        let found = solver.maximum(drawn.view(), quotas, EXACT[0], &cancel).unwrap();
        assert_bounds(Shape::from(&graph).matcher_bytes(), &graph, || {
            Matcher::new(drawn.view(), quotas, found.server_of, found.bottleneck).unwrap();
        });
    }
    let tails = TailsSpec { graph: spec(er(), 5000, 2500, 2.4), z: 2, depth: 0.1, effort: 0.1 };
    assert_above(chain_bytes(&tails), &tails, || _ = tails.chain(0, &cancel).unwrap());
    for (servers, z, target) in [
        (50_000, 2, 90_000),
        (50_000, 2, 100_000),
        (100_000, 1, 95_000),
        (25_000, 2, 45_000),
        (100, 1000, 50_000),
    ] {
        let sequence = SequenceSpec { growth: Growth::AtRandom, users: 100_000, servers, seed: 1 };
        let spec = ThresholdSpec { sequence, z, algorithm: EXACT[0], targets: vec![target] };
        assert_bounds(threshold_finder_bytes(&spec), &spec, || {
            let mut finder = ThresholdFinder::default();
            for index in 0..3 {
                finder.with_censuses(&spec, &[target], index, &cancel).unwrap();
            }
        });
        assert_bounds(sequence_graph_bytes(&sequence, f64::from(3 * target)), &spec, || {
            sequence.graph(0, 3 * target as usize).unwrap();
        });
    }
}
