#![allow(dead_code, reason = "each test file uses its own part of this module")]

pub mod best;
pub mod certified;
pub mod chances;
pub mod changes;
pub mod oracles;
pub mod small;
pub mod solutions;
pub mod structured;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zmatch::{Cancel, Ensemble, Generator, GraphBuf, GraphSpec, Parameter, Value};

#[allow(unused_imports, reason = "each test file uses its own part of this module")]
pub use certified::{EXACT, certified};

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        // The default shrinks a failure for minutes.
        max_flat_map_regens: 1000,
        ..ProptestConfig::default()
    }
}

/// How many standard deviations χ² lies above its mean, by Wilson and Hilferty's cube root.
pub fn chi_squared_excess(chi_squared: f64, outcomes: usize) -> f64 {
    let freedom = outcomes as f64 - 1.0;
    let variance = 2.0 / (9.0 * freedom);
    ((chi_squared / freedom).cbrt() - 1.0 + variance) / variance.sqrt()
}

pub fn graph_of(users: u32, servers: u32, edges: impl IntoIterator<Item = (u32, u32)>) -> GraphBuf {
    let (edge_users, edge_servers): (Vec<_>, Vec<_>) = edges.into_iter().unzip();
    GraphBuf::from_edges(users as usize, servers as usize, &edge_users, &edge_servers).unwrap()
}

pub fn graph_of_rows(servers: u32, rows: &[Vec<u32>]) -> GraphBuf {
    let edges = (0..).zip(rows).flat_map(|(user, row)| row.iter().map(move |&its| (user, its)));
    graph_of(rows.len() as u32, servers, edges)
}

/// A graph, and a quota for each server.
pub type Problem = (GraphBuf, Vec<u32>);

pub fn problems(most_users: u32, most_servers: u32) -> impl Strategy<Value = Problem> {
    prop_oneof![loose_problems(most_users, most_servers), tight_problems(most_users, most_servers)]
}

/// About as many users as seats, most of them with two choices. Here the paths are longest, and
/// small crowds fight over too few seats; uniform edges rarely give either.
pub fn tight_problems(most_users: u32, most_servers: u32) -> impl Strategy<Value = Problem> {
    let quotas = (2..=most_servers.min(most_users) as usize).prop_flat_map(move |servers| {
        let most = (most_users / servers as u32).min(6);
        prop_oneof![
            (1..=most).prop_map(move |z| vec![z; servers]),
            prop::collection::vec(0..=most + 1, servers),
        ]
    });
    (quotas, -2..=3).prop_flat_map(move |(quotas, surplus)| {
        let servers = quotas.len() as u32;
        let users = quotas.iter().sum::<u32>().saturating_add_signed(surplus).min(most_users);
        let row = prop_oneof![6 => Just(2usize), 1 => 1..=3usize]
            .prop_flat_map(move |choices| prop::collection::vec(0..servers, choices));
        let rows = prop::collection::vec(row, users as usize);
        (rows.prop_map(move |rows| graph_of_rows(servers, &rows)), Just(quotas))
    })
}

/// Uniform edges, with repeats and empty sides among them.
fn loose_problems(most_users: u32, most_servers: u32) -> impl Strategy<Value = Problem> {
    (0..=most_users, 0..=most_servers).prop_flat_map(|(users, servers)| {
        let most_edges = if servers == 0 { 0 } else { 4 * users as usize };
        let edges = prop::collection::vec((0..users.max(1), 0..servers.max(1)), 0..=most_edges);
        let quotas = prop_oneof![
            (1..=4u32).prop_map(move |z| vec![z; servers as usize]),
            Just(vec![u32::MAX; servers as usize]),
            prop::collection::vec(0..=4u32, servers as usize),
        ];
        (edges.prop_map(move |edges| graph_of(users, servers, edges)), quotas)
    })
}

pub fn er() -> Ensemble {
    Ensemble::named("er")
}

fn with(ensemble: &str, name: &str, value: Value, seeds: bool) -> Ensemble {
    Ensemble {
        name: ensemble.into(),
        parameters: [Parameter { name: name.into(), value, seeds }].into(),
    }
}

pub fn regular(swaps: u32) -> Ensemble {
    with("regular", "swaps", Value::Number(swaps.into()), false)
}

pub fn choice() -> Ensemble {
    Ensemble::named("choice")
}

pub fn custom(degrees: &[(u32, f64)]) -> Ensemble {
    with("custom", "degrees", Value::Table(degrees.into()), true)
}

/// The ensemble with one more parameter.
pub fn also(ensemble: Ensemble, name: &str, value: Value) -> Ensemble {
    let added = Parameter { name: name.into(), value, seeds: false };
    Ensemble {
        parameters: ensemble.parameters.iter().cloned().chain([added]).collect(),
        ..ensemble
    }
}

pub fn geometric(dimension: u32) -> Ensemble {
    with("geometric", "dimension", Value::Number(dimension.into()), true)
}

pub fn lattice(dimension: u32, vacancies: f64) -> Ensemble {
    let full = with("lattice", "dimension", Value::Number(dimension.into()), true);
    also(full, "vacancies", Value::Number(vacancies))
}

pub fn skewed(ensemble: Ensemble, skew: f64) -> Ensemble {
    also(ensemble, "skew", Value::Number(skew))
}

pub fn costly(ensemble: Ensemble, law: &str, power: f64) -> Ensemble {
    also(also(ensemble, "costs", Value::Word(law.into())), "power", Value::Number(power))
}

pub fn mixed(ensemble: Ensemble, counts: &[(u32, f64)]) -> Ensemble {
    also(ensemble, "quotaMix", Value::Table(counts.into()))
}

pub fn shuffles(graph: &GraphBuf, swaps: u32) -> GraphSpec {
    let given = with("shuffle", "graph", Value::Graph(graph.clone().into()), false);
    let (users, servers) = (graph.view().users() as u32, graph.view().servers() as u32);
    let k = graph.view().edges() as f64 / f64::from(users);
    spec(also(given, "swaps", Value::Number(swaps.into())), users, servers, k)
}

pub fn spec(ensemble: Ensemble, users: u32, servers: u32, k: f64) -> GraphSpec {
    GraphSpec { ensemble, users, servers, k, seed: 1 }
}

pub fn draw(spec: &GraphSpec, sample: u64) -> GraphBuf {
    let mut generator = Generator::default();
    generator.generate(spec, sample, &Cancel::default()).unwrap();
    generator.into_graph()
}
