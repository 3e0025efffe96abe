//! What the numbers of a grid show: signs of labels, of weights, or of ranks.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::grid::{Grid, are_family};
use crate::WeightKind;
use crate::reading::columns::pools;
use crate::reading::columns::{Column, range_of};
use crate::reading::propose::choices;
use crate::reading::thresholds::{
    A_THIRD, EXPECTED_REPEATS, FEW_NUMBERS, FEW_PAIRS_TWICE, FEW_VALUES, MOST, NEARLY_ALL,
    ONE_SCALE, RARE_REPEATS, ROWS_TO_BE_SURE, ROWS_TO_COMPARE, SMALL_SHEET_ROWS, SOME_SHORTER,
    WEIGHT_OF_A_REPEAT, WIDEST_BARE_LIST, WIDEST_HEADED_LIST,
};
use crate::sheet::{Record, counts_rows};
use crate::weights::parse_weight;
use crate::words::{self, topic};

/// Labels are never such numbers, and a list has no weight without a server.
fn is_no_label(row: &Record, place: usize) -> bool {
    match parse_weight(row.cell(place)) {
        Some(number) => number < 0.0 || number.fract() != 0.0,
        None => row.cell(place).is_empty() && row.is_wider_than(place),
    }
}

/// Nothing, unless they are 1, 2, 3 and so on, in any order.
fn length_of_ranking(mut numbers: Vec<f64>) -> Option<usize> {
    numbers.sort_by(f64::total_cmp);
    numbers.iter().zip(1..).all(|(&its, rank)| its == f64::from(rank)).then_some(numbers.len())
}

impl Grid<'_> {
    pub(crate) fn has_series(&self) -> bool {
        words::is_series(self.values.iter().map(|column| column.title))
    }

    pub(crate) fn numbers_in(&self, row: &Record) -> Vec<f64> {
        let cells = self.values.iter().take(row.cells.len()).map(|column| row.cell(column.place));
        cells.filter_map(parse_weight).filter(|number| number.is_finite()).collect()
    }

    /// The first two of the users' column and the values, which a list would have as its ends.
    pub(crate) fn ends(&self) -> Option<[&Column<'_>; 2]> {
        let user = self.user.first().map(|&place| &self.survey.columns[place]);
        let mut columns = user.into_iter().chain(self.values.iter().copied());
        Some([columns.next()?, columns.next()?])
    }

    pub(crate) fn could_be_labels(&self, columns: [&Column; 2]) -> bool {
        !self.survey.body.iter().any(|row| columns.iter().any(|its| is_no_label(row, its.place)))
    }

    /// As pandas writes a list of edges, with its index first.
    pub(crate) fn may_be_indexed_list(&self) -> bool {
        let [first, second, ..] = self.values[..] else { return false };
        self.has_corner()
            && counts_rows(self.survey.sheet.sample_from(self.survey.top.first))
            && parse_weight(first.title).is_none()
            && self.could_be_labels([first, second])
    }

    pub(crate) fn is_headed_as_list(&self) -> bool {
        let is_kind = |column: &&&Column| words::weight_kind(column.title).is_some();
        let is_label = |column: &&Column| {
            words::is_heading(column.title) || column.heading.is(topic::SERVER | topic::CHOICE)
        };
        let titles = [0, 1].map(|place| self.survey.top.title(place));
        // Among many servers, one may well be called "Cost Accounting".
        let has_one_kind = self.values.iter().filter(is_kind).count() == 1
            && (self.values.len() + self.user.len() < 4
                || self.values.get(2 - self.user.len().min(1)).is_some_and(|its| is_kind(&its)));
        let labels = self.values.iter().take(2).filter(|its| is_label(its)).count();
        (labels > 0 && self.values.len() <= WIDEST_HEADED_LIST || has_one_kind)
            && !self.is_uniform()
            || [["u", "v"], ["i", "j"]].contains(&titles)
    }

    pub(crate) fn is_surely_table(&self) -> bool {
        let columns = self.values.len();
        // An index and two more columns leave none for a list's weights.
        let may_be_list =
            self.may_be_indexed_list() && (columns == 3 || columns > 3 && !self.has_series());
        let lacks_labels = self.ends().is_some_and(|ends| !self.could_be_labels(ends));
        // A server's number and a weight would not come from one pool.
        let are_alike = || {
            self.survey.has_header()
                && self.values.iter().all(|its| {
                    pools::Pool::of(&self.values[..1]).feeds(its)
                        && pools::Pool::of(&[its]).feeds(self.values[0])
                })
        };
        let is_wide = !self.user.is_empty() && (columns > 2 || columns == 2 && are_alike());
        !may_be_list
            && (are_family(&self.values)
                || self.has_corner()
                || is_wide
                || columns + self.user.len() > 2 && lacks_labels)
    }

    fn is_sorted(&self) -> bool {
        self.survey.body.iter().filter_map(|row| parse_weight(row.cell(0))).is_sorted()
    }

    /// Three numbers a row, as lists of edges mostly come, and no pair twice.
    pub(crate) fn is_bare_list(&self) -> bool {
        let body = &self.survey.body;
        let pairs: HashSet<_> = body.iter().map(|row| (row.cell(0), row.cell(1))).collect();
        // As a list, it would have no choice to make, and labels with wide gaps.
        let ends = &self.values[..self.values.len().min(2)];
        let is_idle = body.len() > 1
            && body.len() < SMALL_SHEET_ROWS
            && ends.iter().all(|its| its.is_unique())
            && range_of(ends).is_some_and(|[_, largest]| largest > 2.0 * body.len() as f64)
            && self.has_one_scale();
        let may_be_table = body.len() == 3
            || is_idle
            || !self.is_sorted()
                && (pairs.len() < body.len().min(SMALL_SHEET_ROWS) || self.counts_columns());
        self.values.len() == 3 && !self.survey.has_header() && self.user.is_empty() && !may_be_table
    }

    /// Whether no column's numbers are much larger than another's.
    pub(crate) fn has_one_scale(&self) -> bool {
        let highest = |column: &&Column| {
            let numbers = column.cells.iter().filter_map(|cell| parse_weight(cell));
            numbers.filter(|its| its.is_finite()).fold(1.0, f64::max)
        };
        let highests = || self.values.iter().map(highest);
        highests().fold(0.0, f64::max) <= ONE_SCALE * highests().fold(f64::INFINITY, f64::min)
    }

    /// Whether a first column that repeats its numbers may do so by chance, as one of a matrix does.
    pub(crate) fn could_be_matrix(&self) -> bool {
        let (body, width) = (&self.survey.body, self.values.len());
        let pairs = body.iter().map(|row| (row.cell(0), row.cell(1))).collect::<HashSet<_>>().len();
        let repeats_pairs = !FEW_PAIRS_TWICE.reached(pairs, body.len());
        let groups = body.chunk_by(|a, b| a.cell(0) == b.cell(0)).count();
        let is_grouped =
            groups == self.values[0].distinct && (2 * groups <= body.len() || self.is_sorted());
        let is_ranking = |row: &&Record| {
            let mut numbers = self.numbers_in(row);
            numbers.sort_by(f64::total_cmp);
            let first = u32::from(numbers.first() != Some(&0.0) || body.len() < ROWS_TO_COMPARE);
            numbers.into_iter().eq((first..first + width as u32).map(f64::from))
        };
        width > WIDEST_BARE_LIST && (!is_grouped || repeats_pairs)
            || body.iter().all(is_ranking)
            || self.has_one_scale() && (width > FEW_VALUES && !is_grouped || repeats_pairs)
    }

    /// Whether the first row could number the servers.
    pub(crate) fn counts_columns(&self) -> bool {
        let Some(first) = self.survey.body.first() else { return false };
        let numbers = || self.values.iter().map(|column| first.cell(column.place));
        let is_from_zero = first.cell(0) == "0" && first.cells.len() > 2;
        // After a name, 1, 2, 3 is likely someone's ranks.
        let is_long =
            !self.user.is_empty() && numbers().next() != Some("1") && self.values.len() > 2;
        (is_from_zero || is_long) && words::is_series(numbers())
    }

    /// Distinct whole numbers that rise, or that exceed all the others.
    pub(crate) fn may_start_with_ids(&self) -> bool {
        let [first, others @ ..] = &self.values[..] else { return false };
        let numbers: Vec<_> = first.cells.iter().filter_map(|cell| parse_weight(cell)).collect();
        let cells = others.iter().flat_map(|column| &column.cells);
        let highest = cells
            .filter_map(|cell| parse_weight(cell))
            .filter(|its| its.is_finite())
            .fold(0.0, f64::max);
        let stand_out =
            numbers.iter().all(|&its| its > highest) || numbers.len() > 3 && numbers.is_sorted();
        self.user.is_empty()
            && self.survey.stated_user.is_none()
            && numbers.len() > 1
            && stand_out
            && first.is_unique()
            && first.holds_counts()
    }

    /// Whether a first column of numbers has no sign of naming the users: it neither counts them, nor
    /// rises, nor stands out.
    pub(crate) fn starts_with_weights(&self) -> bool {
        let ([first, others @ ..], []) = (&self.values[..], &self.user[..]) else { return false };
        let (Some([least, largest]), Some([_, highest])) = (range_of(&[first]), range_of(others))
        else {
            return false;
        };
        let counts = largest - least < first.cells.len() as f64;
        self.survey.stated_user.is_none()
            && !counts
            && !(self.is_sorted() && first.cells.len() > FEW_NUMBERS)
            && least <= highest
    }

    /// The columns that could name servers by number: few stand twice in a row.
    pub(crate) fn as_choices(&self) -> Option<&[&Column<'_>]> {
        let columns = self
            .values
            .get(usize::from(self.user.is_empty() && self.survey.stated_user.is_none())..)?;
        let could_name = |column: &&Column| {
            (column.holds_counts() || column.is_blank()) && words::bracketed(column.title).is_none()
        };
        (columns.len() > 1
            && columns.iter().all(could_name)
            && choices::have_neutral_headings(columns)
            && pools::share_with_repeats(self.survey, columns) < RARE_REPEATS
            && !A_THIRD.reached(self.rows_with_gaps(), self.survey.body.len()))
        .then_some(columns)
    }

    /// The same, if zeros fill the rows to their ends.
    pub(crate) fn as_padded_choices(&self) -> Option<&[&Column<'_>]> {
        let is_list = |row: &&&Record| {
            let mut numbers = self.numbers_in(row);
            numbers
                .truncate(numbers.iter().rposition(|&its| its != 0.0).map_or(0, |last| last + 1));
            let labels = numbers.iter().filter(|its| **its > 0.0 && its.fract() == 0.0);
            labels.map(|its| its.to_bits()).collect::<HashSet<_>>().len() == numbers.len()
        };
        let body = &self.survey.body;
        let fits = self.values.len() > 2
            && !self.user.is_empty()
            && choices::have_neutral_headings(&self.values)
            && NEARLY_ALL.reached(body.iter().filter(is_list).count(), body.len());
        fits.then_some(&self.values)
    }

    /// The rows in which a number follows a blank, as it seldom does in a list of servers.
    pub(crate) fn rows_with_gaps(&self) -> usize {
        let has_gap = |row: &&&Record| {
            let cells = self.values.iter().take(row.cells.len()).map(|its| row.cell(its.place));
            cells.skip_while(|cell| !cell.is_empty()).any(|cell| !cell.is_empty())
        };
        self.survey.body.iter().filter(has_gap).count()
    }

    /// Whether the numbers are too high for ranks, and too seldom twice in a row for costs or scores.
    pub(crate) fn names_servers(&self) -> bool {
        let Some(columns) = self.as_choices() else { return false };
        let (mut counts, mut pairs, mut repeats, mut sets) =
            (HashMap::new(), 0.0, 0.0, HashSet::new());
        for row in &self.survey.body {
            let cells = columns.iter().take(row.cells.len()).map(|its| row.cell(its.place));
            let filled = cells.filter(|cell| !cell.is_empty());
            let set: BTreeSet<_> = filled.clone().collect();
            repeats += (filled.count() - set.len()) as f64;
            set.iter().for_each(|&cell| *counts.entry(cell).or_insert(0.0) += 1.0);
            pairs += (set.len() * set.len().saturating_sub(1) / 2) as f64;
            sets.insert(set);
        }
        let chance = counts.values().map(|its| its * its).sum::<f64>()
            / counts.values().sum::<f64>().powi(2);
        counts.len() > columns.len() + 1
            && 2 * sets.len() > counts.len()
            && pairs * chance > EXPECTED_REPEATS + WEIGHT_OF_A_REPEAT * repeats
    }

    /// What the headings say that the numbers are, as in `Rank the projects [A]`.
    fn headed_kind(&self) -> Option<WeightKind> {
        let mut questions =
            self.values.iter().map(|column| words::bracketed(column.title).map(|its| its.0));
        let question = questions.next()??;
        questions
            .all(|its| its == Some(question))
            .then(|| words::kind_asked_for(question, range_of(&self.values)))?
    }

    /// Each row has 1, 2, 3 and so on, as far as its wishes go. Points would start at the top.
    fn has_ranks_of_any_length(&self) -> bool {
        let length = |row: &&Record| length_of_ranking(self.numbers_in(row));
        let lengths: Vec<_> =
            self.survey.body.iter().filter_map(length).filter(|&its| its > 0).collect();
        let longest = lengths.iter().max().unwrap_or(&0);
        self.survey.has_header()
            && lengths.len() >= ROWS_TO_BE_SURE
            && NEARLY_ALL.reached(lengths.len(), self.survey.body.len())
            && SOME_SHORTER
                .reached(lengths.iter().filter(|&its| its < longest).count(), lengths.len())
            && self.rows_with_gaps() > 0
    }

    /// Each column counts 1, 2, 3, and the rows do not.
    pub(crate) fn has_ranks_in_columns(&self) -> bool {
        let are_ranks = |numbers| length_of_ranking(numbers).is_some_and(|its| its > 1);
        let of_column = |its: &&&Column| {
            are_ranks(its.cells.iter().filter_map(|cell| parse_weight(cell)).collect())
        };
        let rows = self.survey.body.iter().filter(|row| are_ranks(self.numbers_in(row))).count();
        MOST.reached(self.values.iter().filter(of_column).count(), self.values.len())
            && !MOST.reached(rows, self.survey.body.len())
    }

    pub(crate) fn kind(&self) -> Option<WeightKind> {
        self.headed_kind().or_else(|| self.has_ranks_of_any_length().then_some(WeightKind::Rank))
    }

    /// As in `1,0,2,0`: each row has the ranks from 1 on, and zeros for the rest.
    pub(crate) fn has_ranks_among_zeros(&self) -> bool {
        let (mut has_zeros, mut has_second) = (false, false);
        let fits = |row: &&Record| {
            let (zeros, ranks): (Vec<f64>, Vec<_>) =
                self.numbers_in(row).into_iter().partition(|&its| its == 0.0);
            (has_zeros, has_second) = (has_zeros || zeros.len() > 1, has_second || ranks.len() > 1);
            // Whoever states a direction has seen the zeros, and an offer is only a guess.
            self.survey.sheet.is_trial && zeros.len() > ranks.len()
                || length_of_ranking(ranks).is_some()
        };
        let fitting = self.survey.body.iter().copied().filter(fits).count();
        MOST.reached(fitting, self.survey.body.len()) && has_zeros && has_second
    }
}
