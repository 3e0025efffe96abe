//! Cells that stand for no value: a spreadsheet's errors, and the largest number of a program.

use std::collections::BTreeMap;

use zmatch::assign::MAX_WEIGHT;

use super::finding::Finding;
use crate::error::quote;
use crate::questions::advice::{Flag, offer};
use crate::reading::columns::{Column, Survey, pools, range_of};
use crate::reading::thresholds::{FEW_VALUES, MOST};
use crate::weights::parse_weight;
use crate::words::{self, Mark, topic};
use crate::{CellKind, Reading, Result, Role, Shape, WantedWeights};

/// The builder only looks at the columns that have a role, and one full of errors gets none.
fn refuse_lost_column(survey: &Survey, reading: &Reading) -> Result<()> {
    use topic::*;
    let could_count = |its: &&Column| {
        its.is_blank()
            && (its.title.is_empty()
                || its.heading.has(SERVER | CHOICE | RANK | COST | SCORE | NAME | PERSON)
                    && !its.heading.has(OUTCOME | TOTAL))
    };
    let lost: Vec<_> = survey
        .open()
        .filter(could_count)
        .filter(|its| reading.columns[its.place].role == Role::None)
        .take(100)
        .collect();
    let is_headed_so =
        |its: &&Column| !its.is_blank() && its.holds_values() && words::is_error(its.title);
    if let Some(column) = survey.open().find(is_headed_so).filter(|_| !survey.sheet.options.as_is) {
        return Err(survey.sheet.error_in(survey.line(), column.place, column.title));
    }
    let cells = survey.body.iter().flat_map(|row| lost.iter().map(move |its| (row, its.place)));
    match cells.into_iter().find(|(row, place)| words::is_error(row.cell(*place))) {
        Some((row, place)) => Err(survey.sheet.error_in(row.line, place, row.cell(place))),
        None => Ok(()),
    }
}

fn refuse_largest_number(survey: &Survey, reading: &Reading) -> Result<()> {
    let role = if reading.cells == CellKind::Numbers { Role::Server } else { Role::Weight };
    let is_huge = |cell: &&str| {
        parse_weight(cell).is_some_and(|its| its.is_finite() && its.abs() > MAX_WEIGHT)
            && !survey.marks.has(cell)
    };
    let mut cells =
        survey.at(&reading.places(role)).into_iter().flat_map(|its| &its.cells).copied();
    let Some(cell) =
        cells.find(is_huge).filter(|_| survey.sheet.options.weights == WantedWeights::Always)
    else {
        return Ok(());
    };
    let cause = format!(
        "the weight {} is so large that a sum could overflow; the limit is {MAX_WEIGHT:e}",
        quote(cell)
    );
    Err(survey
        .doubt(cause, [offer([Flag::Marks(vec![(cell.into(), None)])], "it forbids the pair")]))
}

/// A list of scores may mark its conflicts by a letter of its own.
fn refuse_word_among_weights(survey: &Survey, reading: &Reading) -> Result<()> {
    let wanted = survey.sheet.options.weights;
    let are_used = wanted == WantedWeights::Always
        || wanted == WantedWeights::IfNamed && reading.weights.is_some();
    let ([column], true) = (&survey.at(&reading.places(Role::Weight))[..], are_used) else {
        return Ok(());
    };
    let is_unknown = |cell: &str| {
        parse_weight(cell).is_none()
            && words::mark_of(cell) != Some(Mark::No)
            && !survey.marks.has(cell)
    };
    let [word] = &pools::words_in(&[column], is_unknown)[..] else { return Ok(()) };
    if !word.chars().all(char::is_alphabetic)
        || word.len() > 1 && column.cells.iter().filter(|cell| *cell == word).count() < 2
    {
        return Ok(());
    }
    let cause = format!("the weight {} is not a number", quote(word));
    Err(survey
        .doubt(cause, [offer([Flag::Marks(vec![(word.clone(), None)])], "it forbids the pair")]))
}

/// Among costs of 0 or more, programs write −1 for a pair that is ruled out. It would be the cheapest.
pub(super) fn minus_ones(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let columns = if reading.shape == Shape::Wrapped {
        survey.open().collect()
    } else {
        survey.at(&reading.places(Role::Server))
    };
    let is_told = reading.cells == CellKind::Numbers
        && survey.sheet.options.weights == WantedWeights::Always
        && !survey.marks.has("-1");
    let numbers =
        || columns.iter().flat_map(|its| &its.cells).filter_map(|cell| parse_weight(cell));
    let is_sign = is_told
        && range_of(&columns)?[0] == -1.0
        && numbers().filter(|its| *its < 1.0).all(|its| its == -1.0)
        && numbers().filter(|its| *its == -1.0).count() > 1;
    (is_sign && range_of(&columns)?[1] > 2.0).then(|| Finding {
        line: survey.line(),
        cause: "all other numbers are 1 or more, so -1 could stand for no pair".into(),
        remedies: vec![offer([Flag::Marks(vec![("-1".into(), None)])], "it forbids the pair")],
        is_open: false,
        as_is: Some("it is a weight like any other"),
    })
}

/// A form may offer "I choose nothing" among its servers. People then pick it again and again, to the row's end.
pub(super) fn fillers(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let (choices, mut counts) = (reading.places(Role::Choice), BTreeMap::new());
    let is_server = |cell: &str| {
        !(cell.is_empty()
            || words::is_no_choice(cell)
            || survey.marks.has(cell)
            || reading.zero_is_blank && cell == "0")
    };
    let [first, .., before_last, last] = choices[..] else { return None };
    for row in survey
        .body
        .iter()
        .filter(|row| row.cell(last) == row.cell(before_last) && is_server(row.cell(last)))
    {
        *counts.entry(row.cell(last)).or_insert(0) +=
            usize::from(row.cell(first) != row.cell(last));
    }
    let all: usize = counts.values().sum();
    let (&word, _) =
        counts.iter().find(|&(_, &count)| count > FEW_VALUES && MOST.reached(count, all))?;
    Some(Finding {
        line: survey.line(),
        cause: format!("{} fills the ends of many rows, and could mean no choice", quote(word)),
        remedies: vec![offer([Flag::Marks(vec![(word.into(), None)])], "it is no choice")],
        is_open: false,
        as_is: Some("it is a server"),
    })
}

pub(super) fn check(survey: &Survey, reading: &Reading) -> Result<()> {
    if reading.columns.is_empty() {
        return Ok(());
    }
    refuse_lost_column(survey, reading)?;
    refuse_word_among_weights(survey, reading)?;
    refuse_largest_number(survey, reading)
}
