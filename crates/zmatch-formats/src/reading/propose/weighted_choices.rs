//! Choices that have their own weights: in their cells, as `Chess:3`, or each in a column beside it.

use std::collections::{HashMap, HashSet};

use crate::questions::advice::{Flag, Offer, offer};
use crate::reading::columns::{Column, Content, Survey, families, pools};
use crate::reading::thresholds::{A_GOOD_PART, MOST_BLOCKS, MOST_COMPARED_COLUMNS};
use crate::split::{Split, inside_brackets, with_weight};
use crate::words::{self, topic};
use crate::{CellKind, Error, Reading, Result, Role};

fn is_clock(part: &str) -> bool {
    part.rsplit_once(':').is_some_and(|(hour, minutes)| {
        hour.ends_with(|its: char| its.is_ascii_digit())
            && minutes.len() == 2
            && minutes.ends_with(['0', '5'])
    })
}

/// What parts the cells into labels that all have a weight.
pub(super) fn split_of(cells: &[&str]) -> Option<Split> {
    let is_bracketed = cells.iter().all(|cell| inside_brackets(cell).is_some());
    let counted = |separator: &str| {
        let split = Split { is_bracketed, ..Split::at(separator) };
        let count = |cell: &&str| {
            let parts = split.parts(cell);
            let is_fit = |its: &&str| with_weight(its).is_some() || words::is_no_choice(its);
            parts.iter().all(is_fit).then_some(parts.len())
        };
        Some((cells.iter().map(count).sum::<Option<usize>>()?, split))
    };
    let splits = [" ", ",", "|", ";", "\n"].into_iter().filter_map(counted);
    splits.max_by_key(|(count, _)| *count).map(|(_, split)| split)
}

/// Whether the labels recur with other numbers, and never twice in a row. Numbers of rooms or of
/// hours would not.
fn are_weights(survey: &Survey, columns: &[&Column], split: &Split) -> bool {
    let (mut numbers, mut has_several, mut are_clocks) = (HashMap::new(), false, true);
    for row in &survey.body {
        let parts: Vec<_> =
            columns.iter().flat_map(|its| split.parts(row.cell(its.place))).collect();
        let pairs: Vec<_> = parts.iter().filter_map(|part| with_weight(part)).collect();
        if pairs.iter().map(|its| its.0).collect::<HashSet<_>>().len() < pairs.len() {
            return false;
        }
        has_several |= pairs.len() > 1;
        are_clocks &= parts.iter().all(|part| is_clock(part));
        for (label, number) in pairs {
            numbers.entry(label).or_insert_with(HashSet::new).insert(number);
        }
    }
    let varying = numbers.values().filter(|its| its.len() > 1).count();
    has_several && !are_clocks && A_GOOD_PART.reached(varying, numbers.len())
}

fn offers_with(survey: &Survey, choices: Flag, weights: &Column, place: &str) -> [Offer; 2] {
    [("low", "ranks or costs"), ("high", "scores")].map(|(which, kind)| {
        let flags =
            [choices.clone(), Flag::Weights(survey.numbers([weights])[0]), Flag::Prefer(which)];
        offer(flags, format!("servers with their {kind} {place}"))
    })
}

/// The column at this distance from each of the choices, if none is a choice itself.
fn beside<'a>(
    survey: &'a Survey<'a>,
    choices: &[&Column],
    distance: isize,
) -> Option<Vec<&'a Column<'a>>> {
    let at = |choice: &&Column| {
        let column = survey.columns.get(choice.place.checked_add_signed(distance)?)?;
        let is_free = !column.is_stated() && choices.iter().all(|its| its.place != column.place);
        is_free.then_some(column)
    };
    choices.iter().map(at).collect()
}

/// For choices that are each followed by a number, in the rows in which they are filled.
pub(super) fn offers_beside(survey: &Survey, choices: &[&Column]) -> Vec<Offer> {
    let are_paired = |weights: &Vec<&Column>| {
        let fits = |(choice, weight): (&&Column, &&Column)| {
            (weight.is_numeric() || weight.is_blank()) && weight.cells.len() == choice.cells.len()
        };
        choices.len() > 1 && choices.iter().zip(weights).all(fits)
    };
    let flag = Flag::Choices(survey.numbers(choices.iter().copied()));
    let weights =
        beside(survey, &choices[..choices.len().min(MOST_COMPARED_COLUMNS)], 1).filter(are_paired);
    weights.map_or(Vec::new(), |its| offers_with(survey, flag, its[0], "beside them").into())
}

fn texts<'a>(survey: &'a Survey<'a>) -> Vec<&'a Column<'a>> {
    let is_text = |its: &&Column| {
        its.content == Content::Text && !its.is_aside() && !survey.sheet.options.as_is
    };
    survey.open().skip(1).filter(is_text).take(MOST_COMPARED_COLUMNS).collect()
}

/// Only the user knows which way the numbers are good.
fn ask(survey: &Survey, first: &Column, offers: Vec<Offer>, as_is: &str) -> Error {
    let cause = format!(
        "the servers from {} come with numbers, which could be their weights",
        survey.name(first)
    );
    survey.doubt(cause, [offers, vec![offer([Flag::AsIs], as_is)]].concat())
}

pub(super) fn in_pairs(survey: &Survey, _: &mut Vec<String>) -> Result<Option<Reading>> {
    let texts = texts(survey);
    if texts.iter().any(|its| its.heading.choice.is_some()) {
        return Ok(None);
    }
    let mut choices = pools::largest(&texts);
    if choices.is_empty() && !survey.sheet.options.as_is {
        // As under `Paper 1, Bid 1, Paper 2, Bid 2`.
        let families = families(survey);
        let are_paired = |first: &&Vec<&Column>| {
            let follows = |next: &Vec<&Column>| {
                next.iter().map(|its| its.place).eq(first.iter().map(|its| its.place + 1))
            };
            first[0].heading.choice.is_none()
                && first[0].heading.has(topic::SERVER)
                && families.iter().any(follows)
        };
        choices = families.iter().take(MOST_BLOCKS).find(are_paired).cloned().unwrap_or_default();
    }
    let mut offers = offers_beside(survey, &choices);
    if offers.is_empty() {
        return Ok(None);
    }
    offers.push(offer(
        [Flag::Choices(survey.numbers(choices.iter().copied()))],
        "only their order counts",
    ));
    Err(ask(survey, choices[0], offers, "they are no weights"))
}

pub(super) fn in_cells(survey: &Survey, _: &mut Vec<String>) -> Result<Option<Reading>> {
    let (weighted, others): (Vec<_>, Vec<_>) =
        texts(survey).into_iter().partition(|its| split_of(&its.cells).is_some());
    let cells: Vec<_> = weighted.iter().flat_map(|its| &its.cells).copied().collect();
    if weighted.is_empty()
        || others.iter().any(|its| its.heading.has(topic::SERVER | topic::CHOICE))
        || !split_of(&cells).is_some_and(|split| are_weights(survey, &weighted, &split))
    {
        return Ok(None);
    }
    let numbers = survey.numbers(weighted.iter().copied());
    let is_open = !survey.has_header()
        && weighted.len() > 1
        && survey.columns.len() == weighted[0].place + weighted.len();
    let flag = if is_open { Flag::ChoicesFrom(numbers[0]) } else { Flag::Choices(numbers) };
    let offers = offers_with(survey, flag, weighted[0], "in their cells");
    Err(ask(survey, weighted[0], offers.into(), "they are part of the names"))
}

/// `--weights` names the first choice's, or the choices' own column.
pub(super) fn add_stated(
    survey: &Survey,
    reading: &mut Reading,
    notes: &mut Vec<String>,
) -> Result<()> {
    let options = survey.sheet.options;
    let Some(&place) = survey.places_of(options.used_weights())?.first() else {
        let note = "--weights plays no part beside --choices without --prefer low or --prefer high";
        notes.extend(options.weight_column.as_ref().map(|_| note.into()));
        return Ok(());
    };
    let choices = survey.at(&reading.places(Role::Choice));
    if reading.columns[place].role == Role::Choice {
        (reading.cells, reading.weights) = (CellKind::Weighted, None);
        return Ok(());
    }
    let is_unused = |its: &&Column| reading.columns[its.place].role == Role::None;
    let weights = beside(survey, &choices, place as isize - choices[0].place as isize);
    let Some(weights) = weights.filter(|all| all.iter().all(is_unused) && reading.split.is_none())
    else {
        notes.push("--weights plays no part, since not every choice has such a column".into());
        return Ok(());
    };
    for (choice, weight) in choices.iter().zip(weights) {
        let rank = reading.columns[choice.place].order;
        reading.set(weight.place, Role::Weight).order = rank;
    }
    reading.weights = None;
    Ok(())
}
