//! Full matrices, on each set of instructions: against brute force, and against the auction.

use itertools::{Itertools, iproduct, repeat_n};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zmatch::assign::matrix::{Best, Instructions, Matrix, Solution, Start, check};
use zmatch::{Cancel, Error, UNSERVED};

const BAN: f64 = f64::INFINITY;

/// Costs, row after row.
#[derive(Debug, Clone)]
struct Case {
    costs: Vec<f64>,
    rows: usize,
    columns: usize,
    unserved_cost: f64,
}

impl Case {
    fn new(rows: usize, columns: usize, mut cost: impl FnMut(usize, usize) -> f64) -> Self {
        let costs = iproduct!(0..rows, 0..columns).map(|(row, column)| cost(row, column)).collect();
        Self { costs, rows, columns, unserved_cost: BAN }
    }

    fn matrix<'a>(&self, weights: &'a [f64]) -> Matrix<'a> {
        let mut matrix = Matrix::new(weights, self.rows, self.columns).unwrap();
        matrix.unserved_cost = self.unserved_cost;
        matrix
    }

    /// Less is better: the unserved rows where their number comes first, and the total.
    fn merit(&self, column_of: &[u32]) -> (usize, f64) {
        let pairs = column_of.iter().enumerate().filter(|(_, column)| **column != UNSERVED);
        assert!(pairs.clone().map(|(_, column)| column).all_unique());
        let unserved = self.rows - pairs.clone().count();
        let total: f64 =
            pairs.map(|(row, &its)| self.costs[row * self.columns + its as usize]).sum();
        match self.unserved_cost {
            BAN => (unserved, total),
            cost => (0, total + cost * unserved as f64),
        }
    }

    fn assignments(&self) -> impl Iterator<Item = Vec<u32>> {
        let choices = |row: usize| {
            let allowed =
                (0..self.columns).filter(|its| self.costs[row * self.columns + its] < BAN);
            allowed.map(|column| column as u32).chain([UNSERVED]).collect_vec()
        };
        let all = (0..self.rows).map(choices).multi_cartesian_product();
        all.filter(|its| its.iter().filter(|&&column| column != UNSERVED).all_unique())
    }

    fn brute_force(&self) -> (usize, f64) {
        let merits = self.assignments().map(|its| self.merit(&its));
        merits.min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap()
    }

    /// From each start. It must be the same on all instructions, and as scores.
    fn answers(&self) -> [Best; 2] {
        let (scores, cancel) =
            (self.costs.iter().map(|cost| -cost).collect_vec(), Cancel::default());
        [Start::Auto, Start::Estimate].map(|start| {
            let mut matrix = self.matrix(&self.costs);
            matrix.start = start;
            let answers = Instructions::available().map(|instructions| {
                matrix.instructions = instructions;
                matrix.assign(&mut [], &cancel).unwrap().unwrap_or_else(|| panic!("{self:?}"))
            });
            let best = answers.collect_vec().into_iter().all_equal_value().unwrap();
            let mut matrix = self.matrix(&scores);
            (matrix.start, matrix.are_scores) = (start, true);
            let room = &mut vec![f64::NAN; self.costs.len()];
            let as_scores = matrix.assign(room, &cancel).unwrap().unwrap();
            assert_eq!(Best { total: -as_scores.total, ..as_scores }, best);
            best
        })
    }

    fn exact(&self) -> Best {
        self.matrix(&self.costs)
            .assign_exactly(&Cancel::default())
            .unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

fn tiny_cases(most_cells: usize, values: &[f64]) -> impl Iterator<Item = Case> {
    let shapes =
        iproduct!(0..=4, 0..=4).filter(move |(rows, columns)| rows * columns <= most_cells);
    shapes.flat_map(move |(rows, columns)| {
        let all = repeat_n(values.iter().copied(), rows * columns).multi_cartesian_product();
        iproduct!(all, [BAN, 1.0]).map(move |(costs, unserved_cost)| Case {
            costs,
            rows,
            columns,
            unserved_cost,
        })
    })
}

#[test]
fn the_portable_instructions_are_among_those_tried() {
    let names = Instructions::available().map(|its| its.name).collect_vec();
    println!("{names:?}");
    assert_eq!([names[0], names[names.len() - 1]], [Instructions::widest().name, "portable"]);
}

#[test]
fn every_tiny_matrix_gets_the_best_assignment() {
    for case in tiny_cases(9, &[0.0, 2.0, BAN]).chain(tiny_cases(6, &[-1.5, 0.0, 1.0, BAN])) {
        let expected = case.brute_force();
        for best in case.answers().into_iter().chain([case.exact()]) {
            assert_eq!(
                (case.merit(&best.column_of), best.total),
                (expected, expected.1),
                "{case:?}"
            );
        }
    }
}

#[test]
fn drawn_matrices_agree_with_the_auction() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let sides = [1, 2, 7, 8, 9, 15, 16, 17, 31, 33, 64, 90];
    for (rows, columns, kind) in iproduct!(sides, sides, 0..6) {
        let places = (0..rows + columns).map(|_| random.random::<f64>()).collect_vec();
        let (bans, few) =
            ([0.0, 0.0, 0.5, 0.95][random.random_range(0..4)], random.random_range(0..=columns));
        let mut case = Case::new(rows, columns, |row, column| match kind {
            _ if random.random_bool(bans) => BAN,
            0 => random.random(),
            1 => random.random_range(1..=3).into(),
            2 => (row * column) as f64,
            3 => (places[row] - places[rows + column]).powi(2),
            4 => random.random_range(-20..20) as f64 / 10.0,
            _ if row % 2 == 0 && column >= few => BAN,
            _ => places[row] * places[rows + column],
        });
        for unserved_cost in [BAN, [0.1, 2.0, 500.0][random.random_range(0..3)]] {
            case.unserved_cost = unserved_cost;
            let exact = case.exact();
            for best in case.answers() {
                let (found, expected) = (case.merit(&best.column_of), case.merit(&exact.column_of));
                assert_eq!(found.0, expected.0, "{case:?}");
                assert!((found.1 - expected.1).abs() < 1e-9 && best.tolerance < 1e-9, "{case:?}");
                assert!(matches!(kind, 0 | 3 | 5) || best.total == exact.total, "{case:?}");
            }
        }
    }
}

/// By the rearrangement inequality. These are large enough to turn to the estimate by themselves.
#[test]
fn products_pair_off_in_opposite_order() {
    for (rows, columns) in [(200, 200), (150, 220), (220, 150)] {
        let pairs = rows.min(columns);
        let expected = (1..=pairs).map(|i| (i * (pairs + 1 - i)) as f64).sum::<f64>();
        let case = Case::new(rows, columns, |row, column| ((row + 1) * (column + 1)) as f64);
        assert_eq!(case.answers().map(|best| best.total), [expected; 2]);
    }
}

#[test]
fn a_pair_that_is_no_better_than_staying_unserved_is_not_made() {
    let case =
        Case { unserved_cost: 1.0, ..Case::new(2, 2, |row, column| (row + column).min(1) as f64) };
    assert!(
        case.answers().iter().chain([&case.exact()]).all(|best| best.column_of == [0, UNSERVED])
    );
}

/// In doubles, a price of 10¹⁸ would swallow the other costs. So the best is as for a mere 100.
#[test]
fn a_huge_penalty_leaves_the_other_costs_their_digits() {
    const HUGE: f64 = 1e18;
    let values = [1.0 / 3.0, 0.5, HUGE];
    for (case, exit) in
        iproduct!(tiny_cases(8, &values).filter(|its| its.unserved_cost == BAN), [BAN, HUGE])
    {
        let case = Case { unserved_cost: exit, ..case };
        let mild = |cost: f64| if cost == HUGE { 100.0 } else { cost };
        let costs = case.costs.iter().copied().map(mild).collect();
        let like = Case { costs, unserved_cost: mild(exit), ..case.clone() };
        let expected = like.brute_force();
        for best in case.answers() {
            let found = like.merit(&best.column_of);
            assert!(found.0 == expected.0 && (found.1 - expected.1).abs() < 1e-9, "{case:?}");
        }
    }
}

/// Three rows must share two cheap columns.
#[test]
fn several_huge_costs_are_left_to_whole_numbers() {
    let costs = vec![5.0, 1.0, 1e17, 2.0, 6.0, 1e17, 1.0, 4.0, 2e17];
    let case = Case { costs, rows: 3, columns: 3, unserved_cost: BAN };
    assert_eq!(case.matrix(&case.costs).assign(&mut [], &Cancel::default()), Ok(None));
    assert_eq!(case.exact().column_of, [1, 2, 0]);
}

/// A cost of 10¹⁸ would round the others to halves. The best are as for a mere 10⁴ and 100.
#[test]
fn a_huge_cost_that_is_not_needed_leaves_the_others_their_digits() {
    let mild = |cost: f64| if cost == 1e18 { 1e4 } else { cost.min(100.0) };
    let mut tried = 0;
    let values = [0.1, 0.2, 1e9, 1e18];
    let cases = tiny_cases(6, &values).filter(|its| its.unserved_cost == BAN);
    for (case, exit) in iproduct!(cases, [BAN, 1e9, 1e18]) {
        let case = Case { unserved_cost: exit, ..case };
        let costs = case.costs.iter().copied().map(mild).collect();
        let like = Case { costs, unserved_cost: if exit < BAN { mild(exit) } else { BAN }, ..case };
        let expected = like.brute_force();
        if expected.1 < 1e4 {
            let found = like.merit(&case.exact().column_of);
            assert!(found.0 == expected.0 && (found.1 - expected.1).abs() < 1e-9, "{case:?}");
            tried += usize::from(case.costs.contains(&1e18));
        }
    }
    assert!(tried > 1000);
}

#[test]
fn a_weight_that_is_not_allowed_is_found_wherever_it_stands() {
    let cancel = Cancel::default();
    for ((rows, columns), weight) in
        iproduct!([(3, 19), (19, 3), (18, 18)], [f64::NAN, -BAN, 2e18, -f64::MAX])
    {
        for (cell, unserved_cost, instructions) in
            iproduct!(0..rows * columns, [BAN, 9.0], Instructions::available())
        {
            let mut case = Case {
                unserved_cost,
                ..Case::new(rows, columns, |row, column| (row * column) as f64)
            };
            case.costs[cell] = weight;
            let mut matrix = case.matrix(&case.costs);
            (matrix.instructions, matrix.start) =
                (instructions, [Start::Auto, Start::Estimate][cell % 2]);
            assert_eq!(matrix.assign(&mut [], &cancel), Ok(None));
            assert!(matches!(matrix.assign_exactly(&cancel), Err(Error::Invalid(_))));
        }
    }
}

/// With the best prices, the slack of any assignment is just what it costs more.
#[test]
fn the_checker_never_understates_the_gap() {
    for case in tiny_cases(6, &[0.0, 1.0, 3.0, BAN]) {
        let (matrix, best) = (case.matrix(&case.costs), case.brute_force());
        let solution = matrix.solve(&mut [], &Cancel::default()).unwrap();
        let spoilt = (0..case.columns).flat_map(|column| {
            let [mut dearer, mut cheaper, mut flipped] = [(); 3].map(|()| solution.clone());
            dearer.prices[column] += 2.0;
            cheaper.prices[column] -= 2.0;
            flipped.is_overloaded[column] ^= true;
            [dearer, cheaper, flipped]
        });
        let proofs = spoilt.chain([solution.clone()]).collect_vec();
        for (column_of, proof) in iproduct!(case.assignments(), &proofs) {
            let merit = case.merit(&column_of);
            let gap = check::gap(&matrix, &Solution { column_of, ..proof.clone() }).unwrap();
            let is_bound = |gap: check::Gap| merit.0 == best.0 && gap.slack >= merit.1 - best.1;
            assert!(gap.is_none_or(is_bound), "{case:?}, {proof:?}");
        }
    }
}

#[test]
fn the_checker_refuses_what_is_no_assignment() {
    let matrix = Matrix::new(&[0.0, 0.0, 0.0, BAN], 2, 2).unwrap();
    let solution = matrix.solve(&mut [], &Cancel::default()).unwrap();
    for column_of in [vec![0, 0], vec![0, 1], vec![2, 0], vec![1]] {
        assert_eq!(check::gap(&matrix, &Solution { column_of, ..solution.clone() }), Ok(None));
    }
}
