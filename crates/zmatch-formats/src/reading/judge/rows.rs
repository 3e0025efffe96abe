//! Rows that are unlike the rest: a legend, an example, or a list of the servers.

use std::collections::HashMap;

use super::finding::Finding;
use crate::error::{quote, some_of};
use crate::questions::advice::{Flag, offer};
use crate::reading::columns::{Column, Content, Survey};
use crate::reading::thresholds::{
    EDGE_ROWS, MOST, NEARLY_ALL, ROWS_TO_BE_SURE, ROWS_TO_COMPARE, SENTENCE_WORDS,
};
use crate::sheet::Record;
use crate::weights::parse_weight;
use crate::words;
use crate::{Reading, Role, Shape};

/// Whether the row has the sign, and hardly any other has.
fn alone(survey: &Survey, row: &Record, has_sign: impl Fn(&Record) -> bool) -> bool {
    has_sign(row)
        && survey.body.iter().filter(|its| has_sign(its)).count()
            <= EDGE_ROWS.min(survey.body.len() / 3).max(1)
}

fn is_remark(row: &Record) -> bool {
    let text = row.first_text();
    words::is_legend(text)
        || text == "Open-Ended Response"
        || row.filled() == 1
            && text.contains(char::is_alphabetic)
            && (text.split_whitespace().count() >= SENTENCE_WORDS || text.contains(" = "))
}

/// As a legend has "1/0" where the others have a 1 or a 0.
fn has_text_for_values(survey: &Survey, row: &Record) -> bool {
    let typed = || {
        survey
            .open()
            .take(row.cells.len())
            .filter(|its| its.content != Content::Text && !row.cell(its.place).is_empty())
    };
    let odd = typed().filter(|its| its.lacks_kind_of(row.cell(its.place), &survey.marks)).count();
    odd > 1 && 2 * odd >= typed().count()
}

/// As a row of places has, among ranks or ticks.
fn has_other_numbers(survey: &Survey, row: &Record, columns: &[&Column]) -> bool {
    let numbers = |row: &'_ Record| {
        columns
            .iter()
            .filter_map(|its| parse_weight(row.cell(its.place)))
            .filter(|its| its.is_finite())
            .collect::<Vec<_>>()
    };
    let others: Vec<_> = survey
        .body
        .iter()
        .filter(|its| its.line != row.line)
        .flat_map(|its| numbers(its))
        .collect();
    let [least, largest] =
        others.iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[least, largest], &its| {
            [least.min(its), largest.max(its)]
        });
    // Only ranks and ticks have a limit. Any score may be the highest by chance.
    let is_small_scale = least >= 0.0
        && largest <= columns.len() as f64
        && others.iter().all(|its| its.fract() == 0.0);
    let own = numbers(row);
    let outside = own.iter().filter(|its| **its > largest || its.fract() != 0.0).count();
    is_small_scale
        && others.len() > 3 * own.len()
        && outside > 1
        && 2 * outside > own.len()
        && [survey.body[0].line, survey.body[survey.body.len() - 1].line].contains(&row.line)
}

/// Its user is a server, or none of its choices is anyone else's.
fn has_other_labels(survey: &Survey, reading: &Reading, row: &Record) -> bool {
    let (user, choices) = (reading.places(Role::User), reading.places(Role::Choice));
    let labels = |row: &'_ Record<'_>| -> Vec<String> {
        let cells = choices.iter().map(|&place| row.cell(place));
        let parts = cells
            .flat_map(|cell| reading.split.as_ref().map_or(vec![cell], |split| split.parts(cell)));
        parts.filter(|its| !its.is_empty() && !words::is_no_choice(its)).map(Into::into).collect()
    };
    let mut counts = HashMap::new();
    survey
        .body
        .iter()
        .filter(|its| its.line != row.line)
        .flat_map(|its| labels(its))
        .for_each(|its| *counts.entry(its).or_insert(0) += 1);
    let is_server = |row: &Record| {
        counts.contains_key(&*row.label(&user)) && !words::is_number(&row.label(&user))
    };
    let is_number = |row: &Record| words::is_number(&row.label(&user));
    let is_headed = words::is_heading(&row.label(&user)) && labels(row).len() >= counts.len()
        || is_number(row) && !survey.body[1..].iter().any(|its| is_number(its));
    let lists_servers = row.line == survey.body[0].line && reading.header.is_none() && is_headed
        || row.line == survey.body[0].line
            && is_server(row)
            && !survey.body[1..].iter().any(|its| is_server(its));
    let (own, all) = (labels(row), counts.values().sum::<usize>());
    let are_shared = NEARLY_ALL.reached(counts.values().filter(|&&its| its > 2).sum(), all);
    lists_servers
        || survey.body.len() >= ROWS_TO_BE_SURE
            && are_shared
            && own.len() > 1
            && own.iter().all(|its| !counts.contains_key(its))
}

/// Whether the first of the numbered edges has a user beyond all others, which then count up from
/// the least, or has the largest numbers of both columns.
fn has_sizes_first(survey: &Survey) -> bool {
    let ends = |row: &&Record| Some([row.cell(0).parse::<u64>().ok()?, row.cell(1).parse().ok()?]);
    let edges: Option<Vec<_>> = survey.body.iter().map(ends).collect();
    let Some([first, rest @ ..]) =
        edges.as_deref().filter(|_| !survey.has_header() && survey.sheet.width < 4)
    else {
        return false;
    };
    let is_sorted = rest.len() >= ROWS_TO_COMPARE
        && rest.is_sorted_by_key(|its| its[0])
        && rest[0][0] < rest[rest.len() - 1][0];
    let is_largest = rest.len() >= 2 * ROWS_TO_BE_SURE
        && rest.iter().all(|its| its[1] <= first[1])
        && !rest.is_sorted_by(|a, b| a[0] >= b[0]);
    rest.iter().all(|its| its[0] < first[0]) && (is_sorted || is_largest)
}

/// The rows at the top that are counts: a number alone, where no user stands so, or out of its turn.
fn counts_at_top(survey: &Survey) -> usize {
    let number = |row: &Record| row.cell(0).parse::<u64>().ok();
    let top = survey
        .body
        .iter()
        .take(EDGE_ROWS)
        .take_while(|row| row.filled() < 4 && number(row).is_some());
    let Some(last) = top.collect::<Vec<_>>().iter().rposition(|row| row.filled() == 1) else {
        return usize::from(!survey.sheet.options.states_shape() && has_sizes_first(survey));
    };
    let (count, rest) = (number(survey.body[last]), &survey.body[last + 1..]);
    let users = || rest.iter().map(|row| number(row));
    let may_be_counts = !survey.has_header()
        && rest.len() > 2
        && rest.iter().all(|row| row.filled() > 1)
        && survey.body[..last].iter().all(|row| number(row) > number(rest[0]) || row.filled() == 1);
    // In shuffled rows, anyone may come first.
    let is_sure = last > 0
        || users().is_sorted()
        || survey.body[0].cells.len() == 1 && users().all(|its| its <= count);
    if may_be_counts && is_sure && users().any(|its| its <= count) { last + 1 } else { 0 }
}

/// As programs expect `0 0`, `-1 -1` or `END` after the last row.
fn is_end_mark(survey: &Survey, row: &Record) -> bool {
    let (mark, Some((last, others))) = (row.cell(0), survey.body.split_last()) else {
        return false;
    };
    let counts_down = || others.iter().rev().map(|its| its.cell(0).parse::<u64>().ok()).is_sorted();
    let is_word = ["end", "eof", "stop"].iter().any(|its| mark.eq_ignore_ascii_case(its));
    let is_number = (mark == "-1" || mark == "0" && row.filled() > 1 && !counts_down())
        && !survey.has_header()
        && others.iter().all(|its| (0..2).all(|place| its.cell(place) != mark));
    last.line == row.line
        && row.cells.iter().all(|cell| cell == mark || cell.is_empty())
        && (is_word || is_number)
}

/// Among the first and the last. In the middle, an odd row is someone's odd answer.
pub(super) fn odd_ones(survey: &Survey, reading: Option<&Reading>) -> Option<Finding> {
    let (body, shape) = (&survey.body, reading.map(|its| its.shape));
    let numeric: Vec<_> = match reading {
        Some(reading) => survey.at(&reading.places(Role::Server)),
        None => survey.open().skip(1).filter(|its| !its.is_aside()).collect(),
    };
    let numeric: Vec<_> = numeric.into_iter().filter(|its| its.is_numeric()).collect();
    let counts = &body[..counts_at_top(survey)];
    let is_odd = |row: &Record| {
        let frames = counts.iter().any(|its| its.line == row.line)
            || body.len() > 2 && shape != Some(Shape::Table) && is_end_mark(survey, row);
        let is_comparable = body.len() >= ROWS_TO_COMPARE;
        // A form stamps only what someone has sent.
        let is_answer = survey
            .columns
            .iter()
            .any(|its| its.is_stamp() && words::is_timestamp(row.cell(its.place)));
        frames
            || !is_answer
                && (body.len() > 2 && alone(survey, row, is_remark)
                    || is_comparable && alone(survey, row, |its| has_text_for_values(survey, its))
                    || is_comparable
                        && shape.is_none_or(|its| its == Shape::Table)
                        && numeric.len() > 2
                        && has_other_numbers(survey, row, &numeric)
                    || reading.is_some_and(|its| {
                        body.len() > 2
                            && its.shape == Shape::Choices
                            && has_other_labels(survey, its, row)
                    }))
    };
    let is_at_edge = |index: usize| {
        index < EDGE_ROWS || survey.sheet.is_whole && index + EDGE_ROWS >= body.len()
    };
    let odd: Vec<_> = (0..body.len())
        .filter(|&index| is_at_edge(index) && shape != Some(Shape::Wrapped) && is_odd(body[index]))
        .map(|index| body[index])
        .collect();
    let starts =
        some_of(odd.iter().map(|row| format!("{} on line {}", quote(row.first_text()), row.line)));
    Some(Finding {
        line: odd.first()?.line,
        cause: format!("the row of {starts} is unlike the others"),
        remedies: vec![offer(
            [Flag::ignoring_lines(odd.iter().map(|row| row.line))],
            "it is no user",
        )],
        is_open: false,
        as_is: Some("it is a user"),
    })
}

/// Names, or counts, in rows of their own between rows of numbers.
pub(super) fn lone_words(survey: &Survey, reading: Option<&Reading>) -> Option<Finding> {
    let (lone, full): (Vec<&Record>, Vec<_>) =
        survey.body.iter().partition(|row| row.filled() == 1);
    let are_numbers = |rows: &[&Record]| rows.iter().all(|row| words::is_number(row.first_text()));
    let counts_edges = || {
        let last = lone[lone.len() - 1];
        last.line < full[0].line
            && last.first_text().parse() == Ok(full.len())
            && full.len() >= ROWS_TO_COMPARE
    };
    (reading.is_none_or(|its| matches!(its.shape, Shape::List | Shape::Choices))
        && lone.len() > 1
        && full.len() > 1
        && are_numbers(&full)
        && (!are_numbers(&lone) || counts_edges()))
    .then(|| Finding {
        line: lone[0].line,
        cause: format!("{} rows have one cell, and are unlike the rows of numbers", lone.len()),
        remedies: vec![offer(
            [Flag::ignoring_lines(lone.iter().map(|row| row.line))],
            "they are no users",
        )],
        is_open: false,
        as_is: Some("they are users with no options"),
    })
}

/// A name on one line, and its list on the next.
pub(super) fn in_twos(survey: &Survey, _: &Reading) -> Option<Finding> {
    let is_pair = |rows: &&[&Record]| rows[0].cells.len() == 1 && rows[1].filled() > 2;
    let pairs = survey.body.windows(2).filter(is_pair).count();
    (pairs > 2 && MOST.reached(2 * pairs, survey.body.len())).then(|| Finding {
        line: survey.line(),
        cause: "every other row has one cell; if it names the user of the next, join the two"
            .into(),
        remedies: Vec::new(),
        is_open: false,
        as_is: Some("each row is a user"),
    })
}
