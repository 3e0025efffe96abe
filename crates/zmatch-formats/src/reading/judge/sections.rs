//! A sheet whose rows are not all of one table: below the wishes may stand the servers' own, their
//! places, or anything else.

use std::collections::HashSet;

use super::finding::Finding;
use crate::error::quote;
use crate::questions::advice::{Flag, Offer, offer};
use crate::questions::two_sides::{Question, TwoSides};
use crate::reading::columns::Survey;
use crate::reading::thresholds::{EDGE_ROWS, MOST_SECTIONS};
use crate::sheet::Record;
use crate::split::Split;
use crate::{Reading, Role, Shape, words};

fn finding(line: u64, cause: String, remedies: Vec<Offer>) -> Finding {
    Finding { line, cause, remedies, is_open: false, as_is: Some("all rows are users") }
}

/// Without a reading, all cells after the first are taken for servers.
fn servers_in<'a>(row: &'a Record, reading: Option<&Reading>, places: &[usize]) -> Vec<&'a str> {
    let commas = Split::at(",");
    let split = reading.map_or(Some(&commas), |its| its.split.as_ref());
    let rest =
        reading.is_none_or(|its| its.open_ended).then(|| places.last().map_or(1, |last| last + 1));
    let cells = places
        .iter()
        .copied()
        .take(row.cells.len())
        .chain(rest.unwrap_or(usize::MAX)..row.cells.len());
    let parts = cells
        .map(|place| row.cell(place))
        .flat_map(|cell| split.map_or(vec![cell], |its| its.parts(cell)));
    parts.filter(|its| !its.is_empty() && !words::is_no_choice(its)).collect()
}

fn two_sides(survey: &Survey, reading: Option<&Reading>) -> Option<Finding> {
    if reading.is_some_and(|its| !matches!(its.shape, Shape::List | Shape::Choices)) {
        return None;
    }
    if survey.sheet.options.undirected == Some(false) || reading.is_some_and(|its| its.undirected) {
        return None;
    }
    let user = reading.map_or(vec![0], |its| its.places(Role::User));
    let places = reading.map_or(Vec::new(), Reading::wish_places);
    let is_list = reading.map_or(survey.sheet.width < 3, |its| its.shape == Shape::List);
    let add = |sides: &mut TwoSides, row: &Record| {
        sides.add(row.line, &row.label(&user), &servers_in(row, reading, &places))
    };
    let mut sides = TwoSides::default();
    if user.is_empty() || !survey.body.iter().all(|row| add(&mut sides, row)) {
        return None;
    }
    if !survey.sheet.is_whole {
        let last = survey.sheet.last_row()?;
        let first = last.label(&user);
        if is_list && words::is_number(&first)
            || !sides.may_go_on_to(&first, &servers_in(&last, reading, &places))
        {
            return None;
        }
        sides = TwoSides::default();
        survey.sheet.all(survey.top.first, |row| add(&mut sides, row)).ok()?;
        // A trial stops early, and the offer must still reach to the end.
        if survey.sheet.is_trial {
            add(&mut sides, &Record { line: survey.sheet.last_line(), ..last.clone() });
        }
    }
    let Question { line, cause, offers } = sides.question(is_list)?;
    Some(finding(line, cause, offers))
}

/// The first rows are the servers' own, as with their places. The very first may pass for a header.
fn servers_first(survey: &Survey, reading: Option<&Reading>) -> Option<Finding> {
    let header = survey.top.header.iter().filter(|_| survey.top.doubt.is_some());
    let rows: Vec<_> = header.chain(survey.body.iter().copied()).collect();
    let places = reading.filter(|its| its.split.is_some()).map(Reading::wish_places);
    let named = |row: &&'_ Record| match &places {
        Some(places) => servers_in(row, reading, places).into_iter().map(str::to_owned).collect(),
        None => row.cells.iter().skip(1).map(|its| its.to_string()).collect::<Vec<_>>(),
    };
    let are_places = |row: &Record| {
        row.filled() > 1
            && row.cells.iter().skip(1).all(|its| its.is_empty() || words::is_number(its))
    };
    let is_numbered = words::is_number(rows.first()?.cell(0));
    let is_top = |row: &&&Record| are_places(row) && words::is_number(row.cell(0)) == is_numbered;
    let (top, rest) = rows.split_at(rows.iter().take_while(is_top).count());
    if top.len() < 2 || rest.len() < 2 || rest.iter().any(|row| is_top(&row) && !is_numbered) {
        return None;
    }
    let servers: HashSet<_> = rest.iter().flat_map(named).collect();
    let wanted = top.iter().filter(|row| servers.contains(row.cell(0))).count();
    let has_others = rest.iter().all(|row| !(is_numbered && words::is_number(row.cell(0))));
    (wanted > 1 && 2 * wanted > top.len() && has_others).then(|| {
        let cause = format!("the first {} rows start with servers of the later ones", top.len());
        finding(
            top[0].line,
            cause,
            vec![offer([Flag::Skip(rest[0].line - 1)], "they play no part")],
        )
    })
}

/// Whether a blank line or a comment stands between the two.
fn has_gap(above: &Record, row: &Record) -> bool {
    let breaks: usize = above.cells.iter().map(|cell| cell.matches('\n').count()).sum();
    row.line > above.line + 1 + breaks as u64
}

/// An offer for each of the sections that start at these rows of the body, and for the one above.
fn each_alone(survey: &Survey, starts: &[usize]) -> Vec<Offer> {
    let (body, last) = (&survey.body, survey.sheet.last_line());
    let bounds = [&[0], starts, &[body.len()]].concat();
    let alone = |bounds: &[usize]| {
        let rows = &body[bounds[0]..bounds[1]];
        // Titles and counts stand above a section, and are shorter than its rows.
        let least = rows.iter().skip(2).map(|row| row.filled()).min().unwrap_or(0).clamp(2, 3);
        let first =
            rows.iter().position(|row| row.filled() >= least).filter(|its| its + 1 < rows.len())?;
        let first = rows[if first <= EDGE_ROWS { first } else { 0 }].line;
        let is_below = bounds[0] > 0 || first > rows[0].line && !survey.has_header();
        let above = is_below.then_some(Flag::Skip(first - 1));
        let below = body.get(bounds[1]).map(|next| Flag::IgnoreLines(vec![[next.line, last]]));
        let flags: Vec<_> = above.into_iter().chain(below).collect();
        Some(offer(flags, format!("only the rows from line {first} count")))
    };
    bounds.windows(2).filter(|_| starts.len() < MOST_SECTIONS).filter_map(alone).collect()
}

/// After a gap, other headings than those at the top.
fn second_header(survey: &Survey) -> Option<Finding> {
    let body = &survey.body;
    let is_heading = |cell: &str| {
        words::is_heading(cell)
            || words::quota_rank(cell).is_some() && cell.len() > 3
            || words::is_weight(cell)
    };
    let heads = |row: &Record| {
        let recurs = body.iter().any(|its| its.line != row.line && its.cell(1) == row.cell(1));
        let typed =
            || survey.open().filter(|its| its.holds_values() && !row.cell(its.place).is_empty());
        let are_words = typed().count() > 1
            && typed().all(|its| its.lacks_kind_of(row.cell(its.place), &survey.marks));
        ((0..2).all(|place| is_heading(row.cell(place))) || are_words && !survey.top.is_header(row))
            && !recurs
    };
    let starts_table = |&index: &usize| {
        let title = usize::from(body[index].filled() == 1);
        has_gap(body[index - 1], body[index])
            && body.get(index + title).is_some_and(|row| heads(row))
    };
    let starts: Vec<_> = (1..body.len()).filter(starts_table).take(MOST_SECTIONS).collect();
    let row = body[*starts.first()?];
    let cause = format!("another table seems to start at {}", quote(row.first_text()));
    Some(finding(row.line, cause, each_alone(survey, &starts)))
}

/// Each row has a user's whole list, and their numbers count up, and then start anew.
fn second_count(survey: &Survey, reading: Option<&Reading>) -> Option<Finding> {
    let has_lists = reading.map_or(survey.sheet.width > 2, |its| its.shape != Shape::List);
    let full = (0..survey.body.len()).filter(|&index| has_lists && survey.body[index].filled() > 1);
    let numbered = |index: usize| Some((index, survey.body[index].cell(0).parse::<u64>().ok()?));
    let numbers: Vec<_> = full.map(numbered).collect::<Option<_>>()?;
    let runs: Vec<_> = numbers.chunk_by(|a, b| a.1.checked_add(1) == Some(b.1)).collect();
    let has_users = reading.is_none_or(|its| its.places(Role::User) == [0]);
    let are_counts =
        runs.iter().all(|run| run[0].1 < 2 && run.len() > 1) && runs.first()?.len() > 2;
    let starts: Vec<_> = runs[1..].iter().map(|run| run[0].0).collect();
    let row =
        survey.body[*starts.first().filter(|_| has_users && are_counts && starts.len() < 3)?];
    Some(finding(row.line, "the users' numbers start anew".into(), each_alone(survey, &starts)))
}

/// The first line counts the rows of one side, or of each, and both follow.
fn as_counted(survey: &Survey) -> Option<Finding> {
    let is_count = |row: &&Record| {
        row.filled() < 3 && row.cells.iter().all(|cell| cell.parse::<usize>().is_ok())
    };
    let top: Vec<_> = survey.sheet.sample.iter().take(2).take_while(is_count).collect();
    let counts: Vec<usize> =
        top.iter().flat_map(|row| &row.cells).filter_map(|cell| cell.parse().ok()).collect();
    let (&[users, servers] | &[users @ servers]) = &counts[..] else { return None };
    let first = survey.body.iter().position(|row| row.line > top[top.len() - 1].line)?;
    let rows = &survey.body[first..];
    let fits = survey.sheet.is_whole
        && users.min(servers) > 2
        && users.checked_add(servers) == Some(rows.len())
        && 2 * rows.iter().filter(|row| row.filled() > 2).count() > rows.len();
    let cause = format!("the first line counts {users} rows, and {servers} more follow");
    fits.then(|| finding(rows[users].line, cause, each_alone(survey, &[first + users])))
}

pub(super) fn several(survey: &Survey, reading: Option<&Reading>) -> Option<Finding> {
    if survey.per.is_some() || survey.sheet.options.repeats.is_some() {
        return None;
    }
    second_header(survey)
        .or_else(|| servers_first(survey, reading))
        .or_else(|| two_sides(survey, reading))
        .or_else(|| second_count(survey, reading))
        .or_else(|| {
            as_counted(survey).filter(|_| reading.is_none_or(|its| its.shape == Shape::Choices))
        })
}

/// For a sheet that has no reading as a whole: the runs between its gaps, if their rows differ.
pub(super) fn between_gaps(survey: &Survey) -> Vec<Offer> {
    let body = &survey.body;
    let starts: Vec<_> =
        (1..body.len()).filter(|&index| has_gap(body[index - 1], body[index])).collect();
    let differs = |&index: &usize| body[index - 1].filled() != body[index].filled();
    let is_fresh = survey.sheet.options.ignore_lines.is_empty() && survey.sheet.options.skip == 0;
    if is_fresh && starts.iter().any(differs) { each_alone(survey, &starts) } else { Vec::new() }
}
