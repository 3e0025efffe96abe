//! Graphs with structure, on which pushes stall: bands, rings, triangles and grids, with a few flaws.

use proptest::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::{Problem, graph_of_rows};

/// A user at server i may also use the servers at these distances from i.
fn offsets(width: i32) -> impl Strategy<Value = Vec<i32>> {
    prop_oneof![
        Just(vec![0, 1]),
        Just(vec![-1, 0, 1]),
        Just(vec![-2, -1, 0]),
        Just(vec![-width - 1, -width, -1, 0]),
        Just(vec![-width, -1, 1, width]),
        prop::collection::vec(-2 * width..=2 * width, 2..=4),
    ]
}

/// Each seat has a user, but for the flaws: a share of missing edges, and a few users and seats
/// more or less.
pub fn problems(most_users: u32) -> impl Strategy<Value = Problem> {
    let shape =
        prop_oneof![4 => Just(1u32), 2 => 2..=3u32, 1 => 5..=6u32].prop_flat_map(move |z| {
            let servers = 2..=(most_users / z).max(2);
            (Just(z), servers.prop_flat_map(|its| (Just(its), offsets(its.isqrt() as i32))))
        });
    let flaws = (prop_oneof![Just(0.0), 0.0..0.3], 0..=3u32, 0..=3u32);
    (shape, flaws, any::<[bool; 2]>(), any::<u64>()).prop_map(
        move |(
            (z, (servers, offsets)),
            (missing, users_changed, seats_changed),
            [is_ring, is_shuffled],
            seed,
        )| {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
            let mut homes: Vec<_> = (0..servers * z).map(|seat| seat / z).collect();
            for _ in 0..users_changed {
                homes.remove(rng.random_range(0..homes.len()));
                homes.push(rng.random_range(0..servers));
            }
            let mut quotas = vec![z; servers as usize];
            for _ in 1..seats_changed {
                quotas[rng.random_range(0..servers as usize)] = rng.random_range(0..=z + 1);
            }
            let mut names: Vec<_> = (0..servers).collect();
            if is_shuffled {
                names.shuffle(&mut rng);
                homes.shuffle(&mut rng);
            }
            let row_at = |&home: &u32| {
                let places = offsets.iter().map(|offset| home as i32 + offset);
                let places =
                    places.map(|its| if is_ring { its.rem_euclid(servers as i32) } else { its });
                let row = places.filter_map(|place| names.get(place as usize).copied());
                row.filter(|_| !rng.random_bool(missing)).collect()
            };
            let rows: Vec<_> = homes.iter().map(row_at).collect();
            (graph_of_rows(servers, &rows), quotas)
        },
    )
}
