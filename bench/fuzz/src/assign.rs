//! Turns bytes into a task with any of the aims, or into a matrix, and checks the answer against its proof.

#![no_main]

mod graphs;

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use zmatch::assign::matrix::{Instructions, Matrix, Start};
use zmatch::assign::{Aim, Draw, MAX_COST, Objective, Outcome, SeatCosts, Sum, Task, Way, assign};
use zmatch::{Cancel, Quotas, price_check};

/// A few of `values`, to be repeated.
fn pattern<T: Copy>(bytes: &mut Unstructured, values: &[T]) -> Result<Vec<T>> {
    (0..bytes.int_in_range(1..=7)?).map(|_| bytes.choose(values).copied()).collect()
}

fn repeated(pattern: &[u32], count: usize) -> Vec<u32> {
    pattern.iter().copied().cycle().take(count).collect()
}

fn solve(bytes: &mut Unstructured) -> Result<()> {
    let most_servers = *bytes.choose(&[6, 24, 255])?;
    let servers = bytes.int_in_range(1..=most_servers)?;
    let quotas = pattern(bytes, &[1, 2, 3, 5, 0, 17, 100, u32::MAX])?;
    let minimums = pattern(bytes, &[0, 0, 0, 1, 2, 17])?;
    let user_quotas = pattern(bytes, &[1, 1, 2, 3, 0, 6, u32::MAX])?;
    let offsets = pattern(bytes, &[0, 1, 2, -3, 1000, 1 << 40, MAX_COST, -MAX_COST])?;
    let (aims, [by_user, by_product, modulus]): (u8, [u16; 3]) = bytes.arbitrary()?;
    let graph = graphs::graph(bytes, servers)?;
    let graph = graph.view();

    let pairs = graph.rows().flat_map(|(user, row)| row.iter().map(move |&its| (user, its)));
    let cost = |((user, server), &offset): ((u32, u32), &i64)| {
        let slope = i64::from(by_user) + i64::from(by_product) * i64::from(server);
        (offset + slope * i64::from(user) % (1 + i64::from(modulus))).min(MAX_COST)
    };
    let costs: Vec<_> = pairs.zip(offsets.iter().cycle()).map(cost).collect();
    let quotas = repeated(&quotas, graph.servers());
    let minimums: Vec<_> =
        quotas.iter().zip(minimums.iter().cycle()).map(|(a, b)| *a.min(b)).collect();
    let user_quotas = repeated(&user_quotas, graph.users());
    let [user_ranks, server_ranks] =
        &[graph.users() as u32, servers].map(|count| Vec::from_iter(0..count));
    let reversed: Vec<_> = costs.iter().rev().copied().collect();
    let offsets: Vec<_> =
        user_quotas.iter().zip(0..).map(|(&quota, user)| i64::from(quota % 5) - user % 3).collect();
    let seats =
        SeatCosts { offsets: &offsets, rise: by_user & 1 == 0, top: i64::from(modulus % 9) };
    let further = [
        Aim::UserLoads(seats),
        Aim::Pairs(Sum { edges: None, costs: &reversed }),
        Aim::ServerLoads(SeatCosts::EVEN),
    ];
    let task = Task {
        aims: &further[usize::from(by_product % 4)..],
        minimums: Quotas::PerServer(&minimums),
        user_quotas: Quotas::PerServer(&user_quotas),
        costs: (aims & 1 == 0).then_some(&costs),
        objective: if aims & 2 == 0 { Objective::Sum } else { Objective::Worst },
        balance: aims & 4 != 0,
        draw: (aims & 8 != 0).then_some(Draw { seed: aims.into(), user_ranks, server_ranks }),
        way: Way::ALL[usize::from(aims >> 4) % Way::ALL.len()],
        ..Task::new(graph, Quotas::PerServer(&quotas))
    };
    let cancel = &Cancel::default();
    match assign(&task, cancel).unwrap() {
        Outcome::Assigned(best) => price_check::check(&task, &best, cancel).unwrap(),
        Outcome::Short(groups) => price_check::check_short(&task, &groups).unwrap(),
    }
    Ok(())
}

/// In doubles, on each set of instructions, against the whole numbers of the graphs' way.
fn solve_matrix(bytes: &mut Unstructured) -> Result<()> {
    let most = *bytes.choose(&[5, 20, 70])?;
    let (rows, columns) = (bytes.int_in_range(0..=most)?, bytes.int_in_range(0..=most)?);
    let offsets = pattern(bytes, &[0.0, 1.0, 0.1, -3.0, 1e3, 1e9, 1e-3, f64::INFINITY, f64::NAN])?;
    let unserved_cost = *bytes.choose(&[f64::INFINITY, f64::INFINITY, 0.0, 2.5, 1e3])?;
    let (flags, [by_row, by_product, modulus]): (u8, [u16; 3]) = bytes.arbitrary()?;
    let (are_scores, noise) = (flags & 1 == 1, bytes.bytes(bytes.len())?);
    let cost = |cell: usize| {
        let (row, column) = (cell / columns, cell % columns);
        let noise = noise.get(cell % noise.len().max(1)).map_or(0, |&its| usize::from(its));
        let slope = usize::from(by_row) + usize::from(by_product) * column;
        offsets[noise % offsets.len()] + (slope * row % (1 + usize::from(modulus))) as f64
    };
    let weights: Vec<_> =
        (0..rows * columns).map(|cell| if are_scores { -cost(cell) } else { cost(cell) }).collect();
    let mut matrix = Matrix::new(&weights, rows, columns).unwrap();
    (matrix.are_scores, matrix.unserved_cost) = (are_scores, unserved_cost);
    matrix.start = if flags & 2 == 0 { Start::Auto } else { Start::Estimate };
    let cancel = &Cancel::default();
    let (exact, first) = (matrix.assign_exactly(cancel), matrix.assign(&mut [], cancel).unwrap());
    for instructions in Instructions::available() {
        matrix.instructions = instructions;
        assert_eq!(matrix.assign(&mut [], cancel).unwrap(), first);
    }
    match (exact, first) {
        (Ok(exact), Some(found)) => {
            let allowed = exact.tolerance + found.tolerance + 1e-15 * exact.total.abs();
            assert!((exact.total - found.total).abs() <= allowed, "{exact:?}, {found:?}");
        }
        // Only fractions beside huge costs may be too fine for doubles.
        (Ok(_), None) => assert!(
            weights.iter().any(|its| its.is_finite() && its.fract() != 0.0) || unserved_cost == 2.5
        ),
        (Err(_), found) => assert!(found.is_none() && weights.iter().any(|its| its.is_nan())),
    }
    Ok(())
}

fuzz_target!(|input: &[u8]| {
    let (&kind, rest) = input.split_first().unwrap_or((&0, &[]));
    let check = if kind < 176 { solve } else { solve_matrix };
    // The only error is that the bytes ran out.
    check(&mut Unstructured::new(rest)).ok();
});
