//! Columns that the reading leaves out, though they could change what the file means.

use std::collections::{HashMap, HashSet};

use super::finding::Finding;
use crate::error::quote;
use crate::questions::advice::{Flag, Offer, offer, offers_for_repeats};
use crate::reading::columns::pools::{self};
use crate::reading::columns::{Column, Content, Survey, blocks};
use crate::reading::thresholds::{A_GOOD_PART, FEW_NUMBERS, MOST_ANSWER_WORDS, MOST_LIST_COLUMNS};
use crate::sheet::Record;
use crate::words::{self, Heading, Mark, topic};
use crate::{Reading, Repeats, Role, Shape, WeightKind};

/// Of several columns that could hold the weights, none is used.
pub(super) fn unused<'a>(
    survey: &'a Survey<'a>,
    reading: &Reading,
) -> impl Iterator<Item = &'a Column<'a>> {
    let are_candidates = reading.places(Role::Weight).len() > 1;
    let is_unused = move |role: Role| role == Role::None || role == Role::Weight && are_candidates;
    survey.open().filter(move |its| {
        !its.is_blank() && reading.columns.get(its.place).is_some_and(|its| is_unused(its.role))
    })
}

pub(super) fn finding(survey: &Survey, cause: String, remedies: Vec<Offer>) -> Finding {
    Finding {
        line: survey.line(),
        cause,
        remedies,
        is_open: false,
        as_is: Some("it plays no part"),
    }
}

/// One more day beside the days of a table, or values among its own.
pub(super) fn like_the_servers(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let servers = survey.at(&reading.places(Role::Server));
    let (Shape::Table, [first, .., last]) = (reading.shape, &servers[..]) else { return None };
    let are_days = servers.iter().all(|its| words::is_when(its.title));
    let is_like = |its: &&Column| {
        let is_inside = (first.place..last.place).contains(&its.place)
            && its.holds_values()
            && words::bracketed(first.title).is_none();
        let is_known = its.is_aside()
            || its.heading.is_question
            || its
                .heading
                .has(topic::TOTAL | topic::QUOTA | topic::LIMIT | topic::MINIMUM | topic::SIZE);
        !is_known && (is_inside || are_days && words::is_weekday(its.title))
    };
    let like: Vec<_> = unused(survey, reading).filter(is_like).collect();
    let cause =
        format!("{} stands like a server, but its cells are of another kind", survey.names(&like));
    (!like.is_empty()).then(|| finding(survey, cause, Vec::new()))
}

/// A whole run of columns goes unread, though it asks for wishes, or is wider than what is read.
pub(super) fn other_wishes(survey: &Survey, reading: &Reading) -> Option<Finding> {
    use topic::*;
    let unused: HashSet<_> = unused(survey, reading).map(|its| its.place).collect();
    let (read, is_ranked) =
        (reading.wish_places().len(), reading.weights == Some(WeightKind::Choice));
    let could_be_wishes = |block: &Vec<&Column>| {
        let (first, filled) =
            (block[0], block.iter().filter(|its| unused.contains(&its.place)).count());
        let is_unread = block.iter().all(|its| its.is_blank() || unused.contains(&its.place));
        let asks =
            first.question().is_some_and(|its| Heading::of(its).has(CHOICE | SORTING | CONSENT))
                || block.iter().all(|its| words::is_when(its.item()));
        let is_wider = filled > read.max(FEW_NUMBERS) && reading.shape != Shape::List;
        is_unread
            && (first.heading.is_question || !first.heading.has(OUTCOME))
            && filled > 2
            && if is_ranked { asks && is_wider } else { asks || is_wider }
    };
    let block = blocks(survey)
        .into_iter()
        .find(could_be_wishes)
        .filter(|_| !survey.sheet.options.states_shape())?;
    let cause = format!(
        "the {} columns from {} would be left out, and could hold the wishes",
        block.len(),
        survey.name(block[0])
    );
    let remedy = offer([Flag::Ignore(survey.numbers(block))], "they play no part");
    Some(Finding { is_open: true, as_is: None, ..finding(survey, cause, vec![remedy]) })
}

/// Where nearly everyone has one row, two of one name that differ otherwise may be two people.
pub(super) fn telling_namesakes_apart(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let (user, mut first_rows) = (reading.places(Role::User), HashMap::new());
    if reading.repeats != Some(Repeats::Merge)
        || survey.sheet.options.repeats.is_some()
        || user.is_empty()
    {
        return None;
    }
    let rows =
        survey.body.iter().map(|row| (*first_rows.entry(row.label(&user)).or_insert(row), row));
    let twice: Vec<_> = rows.filter(|(first, row)| first.line != row.line).collect();
    let differs = |column: &&Column| {
        twice.iter().any(|(first, row)| first.cell(column.place) != row.cell(column.place))
    };
    let column = unused(survey, reading)
        .take(MOST_LIST_COLUMNS)
        .find(differs)
        .filter(|_| !A_GOOD_PART.reached(twice.len(), survey.body.len()))?;
    let cause = format!(
        "{} stands twice, with another {}",
        quote(&*twice[0].1.label(&user)),
        survey.name(column)
    );
    Some(Finding {
        line: twice[0].1.line,
        cause,
        remedies: offers_for_repeats().into(),
        is_open: false,
        as_is: None,
    })
}

/// A column such as "Cannot do" is harmless only while nobody has a wish in it.
pub(super) fn with_bans(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let wishes = survey.at(&reading.wish_places());
    let parts = |cell: &'_ str| {
        cell.split([',', ';', '|', '\n'])
            .map(words::fold)
            .filter(|its| !its.is_empty() && !words::is_no_choice(its))
            .collect::<Vec<_>>()
    };
    let is_wished = |row: &Record, server: &String| {
        wishes.iter().any(|its| match (reading.shape, row.cell(its.place)) {
            (Shape::Table, cell) => {
                words::fold(its.item()) == *server && words::mark_of(cell) != Some(Mark::No)
            }
            (_, cell) => parts(cell).contains(server),
        })
    };
    let mut bans = unused(survey, reading)
        .filter(|its| !its.holds_values())
        .take(MOST_LIST_COLUMNS)
        .filter(|its| words::opposite_in(its.title, false).is_some());
    bans.find_map(|column| {
        let has_clash = |row: &&&Record| {
            parts(row.cell(column.place)).iter().any(|server| is_wished(row, server))
        };
        let row = survey.body.iter().find(has_clash).filter(|_| wishes.len() <= 1000)?;
        let cause = format!(
            "{} rules out {}, which the same row allows; mend the row",
            survey.name(column),
            quote(row.cell(column.place))
        );
        Some(Finding { line: row.line, ..finding(survey, cause, Vec::new()) })
    })
}

/// As "author" or "conflict of interest" does, beside a pair's score.
pub(super) fn with_ban_words(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let is_ban = |cell: &str| {
        cell.split_whitespace().count() < 4 && !words::is_no_choice(cell) && words::rules_out(cell)
    };
    let has_few_words = |its: &&Column| {
        reading.shape == Shape::List
            && its.content == Content::Text
            && its.distinct <= MOST_ANSWER_WORDS
    };
    let is_about_pairs = |its: &&Column| {
        survey
            .at(&[Role::User, Role::Server].map(|role| reading.place(role).unwrap_or(0)))
            .iter()
            .all(|end| !survey.follows_from(its, end))
    };
    let column = unused(survey, reading)
        .filter(has_few_words)
        .take(MOST_LIST_COLUMNS)
        .filter(is_about_pairs)
        .find(|its| its.cells.iter().any(|cell| is_ban(cell)))?;
    let found = pools::words_in(&[column], |_| true);
    let cause = format!(
        "{} under {} could rule out its pair",
        quote(found.iter().find(|word| is_ban(word))?),
        survey.name(column)
    );
    let marks = found
        .iter()
        .map(|word| (word.clone(), (!is_ban(word)).then_some(1.0)))
        .chain([(String::new(), Some(1.0))]);
    Some(finding(
        survey,
        cause,
        vec![offer([Flag::Marks(marks.collect())], "such a word rules out its pair")],
    ))
}
