pub mod cases;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zmatch_formats::{Error, Input, Options, Result, WantedWeights, WeightKind, read_graph};

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn options() -> Options {
    Options { memory_limit: 1e8, ..Options::default() }
}

pub fn read(bytes: impl AsRef<[u8]>) -> Result<Input> {
    read_graph(bytes.as_ref(), &options())
}

/// Each user's label, with its servers' labels.
pub fn rows(input: &Input) -> Vec<(String, Vec<String>)> {
    let label = |side: usize, index: u32| match &input.labels[side] {
        Some(labels) => labels.get(index).to_owned(),
        None => (index + 1).to_string(),
    };
    let servers = |row: &[u32]| row.iter().map(|&server| label(1, server)).collect();
    input.graph.view().rows().map(|(user, row)| (label(0, user), servers(row))).collect()
}

/// As in `ann: mon tue | bo:`.
pub fn shown(input: Result<Input>) -> String {
    let row = |(user, servers): (String, Vec<String>)| {
        servers.iter().fold(user + ":", |text, server| text + " " + server)
    };
    match input {
        Ok(input) => rows(&input).into_iter().map(row).collect::<Vec<_>>().join(" | "),
        Err(error) => format!("error: {error}"),
    }
}

/// Reports every case that differs. An error need only start as expected.
fn assert_cases(cases: &[(&str, &str)], read: impl Fn(&[u8]) -> String) {
    let differing: Vec<_> = (cases.iter())
        .map(|&(text, expected)| (text, expected, read(text.as_bytes())))
        .filter(|(_, expected, found)| !is_as_expected(found, expected))
        .collect();
    assert!(differing.is_empty(), "{differing:#?}");
}

pub fn assert_read(options: &Options, cases: &[(&str, &str)]) {
    assert_cases(cases, |file| shown(read_twice(file, options)));
}

/// The options of `solve` without flags.
pub fn as_solve() -> Options {
    Options { weights: WantedWeights::IfNamed, ..options() }
}

/// Each user's servers with their ranks, which are 0 if the file gives none.
pub type Wishes = Vec<(String, Vec<(String, u32)>)>;

pub fn wishes(input: &Input) -> Wishes {
    let weights = input.weights.as_ref().filter(|its| its.kind != Some(WeightKind::Order));
    let values = weights.and_then(|its| its.values.as_ref()?.as_ref().ok());
    let mut ranks = values.into_iter().flat_map(|its| &its.lowest);
    let mut ranked = |server| (server, ranks.next().map_or(0, |&rank| rank as u32));
    rows(input)
        .into_iter()
        .map(|(user, row)| (user, row.into_iter().map(&mut ranked).collect()))
        .collect()
}

/// As in `ann: mon=1 tue=2 | bo: <a b>`; or, for a doubt, `ask: ` and the flags of each offer.
pub fn outcome(file: &[u8], options: &Options) -> String {
    let server = |(label, rank): (String, u32)| {
        let label = if label.contains(' ') { format!(" <{label}>") } else { format!(" {label}") };
        if rank == 0 { label } else { format!("{label}={rank}") }
    };
    let user = |(label, row): (String, Vec<_>)| {
        label + ":" + &row.into_iter().map(server).collect::<String>()
    };
    match read_twice(file, options) {
        Ok(input) => wishes(&input).into_iter().map(user).collect::<Vec<_>>().join(" | "),
        Err(Error::Doubt(doubt)) => {
            let flags: Vec<_> =
                doubt.offers.iter().map(|offer| offer.flags().replace(['"', '\''], "")).collect();
            format!("ask: {}", flags.join(" | "))
        }
        Err(error) => format!("error: {error}"),
    }
}

/// The graph, after a check that its reading gives the same one, also when it has been stored.
pub fn read_twice(file: &[u8], options: &Options) -> Result<Input> {
    let input = read_graph(file, options)?;
    let stored = serde_json::to_string(&input.reading).unwrap();
    let reading = Some(serde_json::from_str::<zmatch_formats::Reading>(&stored).unwrap().into());
    let again = read_graph(file, &Options { reading, weights: options.weights, ..self::options() });
    let again = again
        .unwrap_or_else(|error| panic!("{error}\n{}\n{stored}", String::from_utf8_lossy(file)));
    assert_eq!((wishes(&again), &again.reading), (wishes(&input), &input.reading));
    Ok(input)
}

pub fn assert_outcomes(options: &Options, cases: &[(&str, &str)]) {
    assert_cases(cases, |file| outcome(file, options));
}

pub fn assert_solve(cases: &[(&str, &str)]) {
    assert_outcomes(&as_solve(), cases);
}

pub fn is_as_expected(found: &str, expected: &str) -> bool {
    found == expected || expected.starts_with("error") && found.starts_with(expected)
}
