//! Lists of pairs, and of each user's servers.

mod edge_lists;
mod graph_tools;
mod notations;
mod second_tables;
mod weights_in_cells;

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use zmatch_formats::{Error, Input, Options, WantedWeights};

use crate::support::{as_solve, read_twice, rows};

type Lists = Vec<(String, Vec<(String, f64)>)>;

/// With the weights of any kind.
fn weighted(input: &Input) -> Lists {
    let values = input.weights.as_ref().and_then(|its| its.values.as_ref()?.as_ref().ok());
    let mut values = values.into_iter().flat_map(|its| its.lowest.clone());
    let mut list = |row: Vec<String>| {
        let mut list: Vec<_> =
            row.into_iter().map(|its| (its, values.next().unwrap_or(0.0))).collect();
        list.sort_by(|a, b| a.0.cmp(&b.0));
        list
    };
    rows(input).into_iter().map(|(user, row)| (user, list(row))).collect()
}

fn preferring() -> Options {
    Options { weights: WantedWeights::Always, ..as_solve() }
}

/// What the file gives with `--prefer low`, or else what each offer gives.
fn meanings(text: &str) -> Vec<Lists> {
    match read_twice(text.as_bytes(), &preferring()) {
        Ok(input) => vec![weighted(&input)],
        Err(Error::Doubt(doubt)) => {
            let options = doubt.offers.iter().map(|offer| offer.applied_to(&preferring()));
            options.map(|its| weighted(&read_twice(text.as_bytes(), &its).unwrap())).collect()
        }
        Err(error) => panic!("{text}{error}"),
    }
}

/// Each server is someone's first choice and someone's second, so that the notation shows.
fn lists() -> impl Strategy<Value = Vec<Vec<&'static str>>> {
    select(&[["Art", "Chess", "Judo", "Film"], ["h1", "h2", "h3", "h12"]][..]).prop_flat_map(
        |servers| {
            let more =
                prop::collection::vec(subsequence(servers.to_vec(), 1..=4).prop_shuffle(), 0..6);
            let rings =
                (0..4).map(move |first| (first..first + 3).map(|its| servers[its % 4]).collect());
            more.prop_map(move |more| rings.clone().chain(more).collect())
        },
    )
}

const USERS: [&str; 9] = ["Ann", "Bo", "Cy", "Di", "Ed", "Fi", "Gus", "Hal", "Io"];

fn expected(lists: &[Vec<&str>], weight: impl Fn(usize) -> f64) -> Lists {
    let list = |list: &Vec<&str>| {
        let mut list: Vec<_> =
            list.iter().enumerate().map(|(place, its)| (its.to_string(), weight(place))).collect();
        list.sort_by(|a, b| a.0.cmp(&b.0));
        list
    };
    USERS.iter().map(|its| its.to_string()).zip(lists.iter().map(list)).collect()
}
