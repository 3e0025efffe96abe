//! Bipartite Erdős–Rényi graphs: each of the N·S edges is present with probability k/S, so a user
//! has a Binomial(S, k/S) degree. Poisson degrees or repeated edges would change the 1/N term of
//! the capacity.

use super::Kind;
use super::degree_table::DegreeTable;
use super::rows::Rows;

/// Outcomes this much less likely than the mode are beyond the reach of 64 random bits.
const NEGLIGIBLE: f64 = 1e-22;

pub(super) const KIND: Kind = Kind {
    name: "er",
    validate: |_| Ok(()),
    scratch_bytes: Rows::scratch_bytes,
    passes: |_| 1.0,
    start: || Rows::with(|spec| binomial(spec.servers, spec.k)),
};

/// Builds the table outward from the mode, in O(√mean).
fn binomial(trials: u32, mean: f64) -> DegreeTable {
    let n = f64::from(trials);
    let odds = mean / (n - mean);
    // P(X = d + 1) / P(X = d)
    let ratio = |d: u32| (n - f64::from(d)) / f64::from(d + 1) * odds;
    let mode = mean as u32;

    let mut weights = vec![1.0];
    let mut weight = 1.0;
    for d in (0..mode).rev() {
        weight /= ratio(d);
        if weight < NEGLIGIBLE {
            break;
        }
        weights.push(weight);
    }
    let smallest = mode + 1 - weights.len() as u32;
    weights.reverse();
    weight = 1.0;
    for d in mode..trials {
        weight *= ratio(d);
        if weight < NEGLIGIBLE {
            break;
        }
        weights.push(weight);
    }
    DegreeTable::new((smallest..).zip(weights))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_have_the_binomial_mean_and_variance() {
        for (trials, mean) in [
            (1, 0.3),
            (5, 0.0),
            (5, 5.0),
            (5, 4.999),
            (50, 2.0),
            (250_000, 1e-6),
            (250_000, 2.4),
            (250_000, 800.0), // (1 − p)^n underflows
            (1_000_000_000, 5e8),
        ] {
            let variance = mean * (1.0 - mean / f64::from(trials));
            let found = binomial(trials, mean).moments();
            assert!((found.0 - mean).abs() <= 1e-9 * mean, "{mean}: {found:?}");
            assert!((found.1 - variance).abs() <= 1e-8 * variance, "{mean}: {found:?}");
        }
    }
}
