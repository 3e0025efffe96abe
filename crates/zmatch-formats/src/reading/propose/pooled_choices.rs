//! Choices that no heading announces: several columns with labels from one pool.

use std::collections::HashSet;

use super::choices::{self, choose_a_ranking, in_order, is_numbered, is_ragged, is_wish};
use super::{table, users};
use crate::Reading;
use crate::error::too_many_cells;
use crate::questions::advice::{Flag, doubt, offer};
use crate::reading::columns::pools::{self, Pool};
use crate::reading::columns::{Column, Content, Survey};
use crate::reading::find::has_edge_headings;
use crate::reading::thresholds::{
    COMMON_REPEATS, LONG_SHEET_ROWS, MOST_ANSWER_WORDS, NEARLY_ALL, ROWS_TO_BE_SURE,
};
use crate::sheet::Record;
use crate::words::{self, topic};
use crate::{Result, WeightKind};

/// `Smith, Bo,mon` in a list of edges looks like a user with two servers, but Bo never recurs.
fn could_be_parted_labels(survey: &Survey, group: &[&Column]) -> bool {
    let (wide, narrow): (Vec<&Record>, Vec<_>) =
        survey.body.iter().partition(|row| row.is_wider_than(group[1].place));
    let servers: HashSet<_> = narrow.iter().map(|row| row.cell(group[0].place)).collect();
    let cells: Vec<_> = wide.iter().map(|row| row.cell(group[0].place)).collect();
    let seconds =
        Column { distinct: cells.iter().collect::<HashSet<_>>().len(), cells, ..*group[0] };
    is_ragged(survey)
        && seconds.is_unique()
        && !Pool::of(&group[1..]).feeds(&seconds)
        && !seconds.cells.iter().any(|cell| servers.contains(cell))
}

fn has_each_user_once(survey: &Survey, user: &[usize]) -> Result<bool> {
    let [place] = *user else { return Ok(true) };
    let column = &survey.columns[place];
    Ok(survey.columns.iter().any(Column::is_stamp)
        || NEARLY_ALL.reached(column.distinct, column.cells.len())
            && (column.cells.len() < LONG_SHEET_ROWS || !survey.repeats(column)?))
}

/// The items of one question, or else the most columns that share a pool.
fn pooled<'a>(survey: &'a Survey<'a>, user: &[usize]) -> Result<Vec<&'a Column<'a>>> {
    let has_labels = |its: &&Column| {
        matches!(its.content, Content::Text | Content::Stamps)
            && is_wish(its)
            && (!its.is_aside() || its.title.is_empty() && its.place > 0)
            && !user.contains(&its.place)
    };
    let candidates: Vec<_> = survey.open().filter(has_labels).collect();
    let runs = candidates.chunk_by(|a, b| is_numbered(&[a, b]));
    let runs: Vec<_> = runs.filter(|run| !pools::largest(run).is_empty()).collect();
    if runs.len() > 1 {
        return Err(choose_a_ranking(survey, &runs));
    }
    let is_item =
        |its: &&Column| words::bracketed(its.title).is_some() || words::is_when(its.title);
    let items: Vec<_> = candidates.iter().copied().filter(is_item).collect();
    Ok(if table::are_family(&items) { items } else { pools::largest(&candidates) })
}

/// In rows of any length, the later columns are too short to show their pool.
fn with_tail<'a>(
    survey: &'a Survey<'a>,
    user: &[usize],
    group: Vec<&'a Column<'a>>,
) -> Vec<&'a Column<'a>> {
    let last_titled = survey.columns.iter().rposition(|its| !its.title.is_empty()).unwrap_or(0);
    let start = last_titled.max(user.last().map_or(0, |last| last + 1));
    let mut tail: Vec<_> =
        survey.open().filter(|its| its.place >= start && !its.is_blank()).collect();
    let length = |row: &&Record| row.cells.iter().rposition(|cell| !cell.is_empty());
    let lengths = survey.body.iter().map(length).collect::<HashSet<_>>().len();
    let is_all_text = tail.iter().all(|its| its.content == Content::Text);
    let first = group.first().or(tail.first().filter(|_| lengths > 2 && tail.len() > 2));
    match first.map(|its| its.place) {
        Some(first)
            if tail.iter().any(|its| its.place == first)
                && (lengths > 1 || is_all_text && 2 * group.len() > tail.len()) =>
        {
            tail.retain(|its| is_all_text || its.place >= first);
            tail
        }
        _ => group,
    }
}

/// Without a header, a name or a class may stand between the first column and the choices. It shows
/// by sharing no label with columns that share many.
fn drop_strangers(survey: &Survey, user: &[usize], group: &mut Vec<&Column>) -> Result<()> {
    let rows = survey.body.iter().filter(|row| row.filled() > 1).count();
    let are_strangers = |&count: &usize| {
        let (before, rest) = group.split_at(count);
        let pool = Pool::of(rest);
        2 * pool.len() <= rest.iter().map(|its| its.cells.len()).sum()
            && !pools::largest(rest).is_empty()
            && before.iter().all(|its| NEARLY_ALL.reached(its.cells.len(), rows) && pool.lacks(its))
    };
    let Some(count) = (1..group.len().min(4)).rev().find(are_strangers) else { return Ok(()) };
    let is_no_name = |&place: &usize| {
        let column = &survey.columns[place];
        column.is_numeric() || 2 * column.distinct <= column.cells.len()
    };
    if survey.body.len() >= ROWS_TO_BE_SURE && user.iter().all(is_no_name) && group[0].is_unique() {
        group.drain(..count);
        return Ok(());
    }
    let numbers = survey.numbers(group.iter().copied());
    let own = survey.numbers(user.iter().map(|&place| &survey.columns[place]));
    let later = || Flag::ChoicesFrom(numbers[count]);
    let offers = [
        offer([later()], "it tells of the user"),
        offer([Flag::User([&own, &numbers[..1]].concat()), later()], "it is part of the name"),
        offer([Flag::ChoicesFrom(numbers[0])], "it names servers"),
    ];
    let cause = format!("{} shares no label with the later columns", survey.name(group[0]));
    Err(survey.doubt(cause, offers))
}

pub(crate) fn detect(survey: &Survey, notes: &mut Vec<String>) -> Result<Option<Reading>> {
    let is_bare = survey.stated_user.is_none() && !survey.has_header();
    let mut user = if is_bare {
        Vec::from_iter(survey.open().find(|its| !its.is_stamp()).map(|its| its.place))
    } else {
        users::places(survey, &survey.open().collect::<Vec<_>>())
    };
    let mut group = with_tail(survey, &user, pooled(survey, &user)?);
    if !survey.has_header() {
        drop_strangers(survey, &user, &mut group)?;
    }
    let [first, second, ..] = group[..] else { return Ok(None) };
    let before: Vec<_> = survey.open().take_while(|its| its.place < first.place).collect();
    if is_bare && before.len() > 1 {
        user = Some(users::places(survey, &before)).filter(|its| !its.is_empty()).unwrap_or(user);
    }
    if survey.top.header.as_ref().is_some_and(has_edge_headings) && !second.title.is_empty() {
        return Ok(None);
    }
    let is_open = group[1..].iter().all(|its| its.title.is_empty())
        && survey.open().all(|its| its.place <= group[group.len() - 1].place || its.is_blank());
    let numbers = survey.numbers(group.iter().copied());
    let flag = if is_open { Flag::ChoicesFrom(numbers[0]) } else { Flag::Choices(numbers) };
    let as_choices = offer([flag], "the cells name servers");

    let is_list = !has_each_user_once(survey, &user)?;
    let repeats = pools::share_with_repeats(survey, &group);
    if !choices::have_neutral_headings(&group)
        || repeats > COMMON_REPEATS && Pool::of(&group).len() < MOST_ANSWER_WORDS
    {
        if is_list && repeats < COMMON_REPEATS {
            return Ok(None);
        }
        return table::of_words(survey, &group, as_choices, repeats, notes).map(Some);
    }
    if is_list
        && is_ragged(survey)
        && !survey.has_header()
        && 2 * second.cells.len() < survey.body.len()
    {
        return Ok(None);
    }
    if could_be_parted_labels(survey, &group) {
        let row = survey.body.iter().find(|row| row.is_wider_than(second.place));
        return Err(doubt(row.map(|row| row.line), too_many_cells(2), [as_choices]));
    }
    let is_ranking = first.heading.has(topic::SORTING) || is_numbered(&group);
    let kind = if is_ranking { WeightKind::Choice } else { WeightKind::Order };
    choices::shape(survey, &in_order(&group), kind, is_open, notes).map(Some)
}
