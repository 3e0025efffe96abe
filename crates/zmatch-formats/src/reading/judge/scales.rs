//! Whether the file says something of its numbers that the reading's direction does not explain.

use super::surroundings;
use crate::error::quote;
use crate::questions::advice::{Flag, offer, offers_for_numbers};
use crate::reading::columns::{Survey, range_of};
use crate::words::{self, Scale};
use crate::{CellKind, Reading, Result, Role, Shape, WantedWeights, WeightKind};

/// As in "Priority 1 (lowest)".
fn check_choices(survey: &Survey, reading: &Reading) -> Result<()> {
    let choices = survey.at(&reading.places(Role::Choice));
    let ([first, .., _], true) = (&choices[..], survey.sheet.options.choices.is_none()) else {
        return Ok(());
    };
    let is_reversed = |text: &String| {
        words::scale_in(text, Some([1.0, choices.len() as f64])) == Scale::HighIsGood
    };
    let stated = words::calls_worst(first.title).then(|| first.title.to_owned());
    let Some(text) =
        stated.or_else(|| surroundings::texts(survey, reading).into_iter().find(is_reversed))
    else {
        return Ok(());
    };
    let offers = [
        offer(
            [Flag::Choices(survey.numbers(choices.iter().rev().copied()))],
            "the last is the best",
        ),
        offer([Flag::Choices(survey.numbers(choices.iter().copied()))], "the first is the best"),
    ];
    Err(survey.doubt(
        format!("{} could mean that the first of the choices is the worst", quote(text)),
        offers,
    ))
}

/// The heading of the numbers, with what speaks against taking them as they are.
fn cause(survey: &Survey, reading: &Reading) -> Option<String> {
    let columns = survey.at(&reading.places(if reading.shape == Shape::List {
        Role::Weight
    } else {
        Role::Server
    }));
    let heading = match (reading.shape, &columns[..]) {
        (Shape::List, [only]) if only.is_numeric() => only.title,
        (Shape::Table, [first, ..]) if reading.cells == CellKind::Numbers => {
            words::bracketed(first.title).map_or("", |its| its.0)
        }
        _ => return None,
    };
    let range = range_of(&columns);
    let has_scale = |text: &str| {
        format!(
            "{} states a scale, which does not plainly fit its numbers or its name",
            quote(text)
        )
    };
    let Some(kind) = reading.weights else {
        return (words::scale_in(heading, range) != Scale::Unstated).then(|| has_scale(heading));
    };
    let mut texts = [heading.to_owned()].into_iter().chain(surroundings::texts(survey, reading));
    if let Some(text) = texts.find(|text| !words::scale_in(text, range).allows(kind)) {
        return Some(has_scale(&text));
    }
    let word = match reading.shape {
        Shape::List => words::odd_word_beside(heading, kind),
        _ => words::opposite_in(heading, false),
    };
    word.map(|word| {
        format!(
            "in {}, the word {} could change which numbers are good",
            quote(heading),
            quote(word)
        )
    })
}

pub(super) fn check(survey: &Survey, reading: &Reading) -> Result<()> {
    let wanted = survey.sheet.options.weights;
    if reading.weights == Some(WeightKind::Choice) && wanted != WantedWeights::Never {
        return check_choices(survey, reading);
    }
    let is_told = wanted.is_told() || survey.sheet.options.cannot == Some(true);
    match cause(survey, reading).filter(|_| !is_told) {
        Some(cause) => Err(survey.doubt(cause, offers_for_numbers("they play no part"))),
        None => Ok(()),
    }
}
