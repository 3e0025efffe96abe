//! Whether the file lists what people cannot do. Read as wishes, that would give everyone what they
//! ruled out.

use super::surroundings;
use crate::error::quote;
use crate::questions::advice::{Flag, offer, offers_for_opposites};
use crate::reading::columns::{Column, Survey};
use crate::reading::thresholds::SENTENCE_WORDS;
use crate::words::{self, Level, Mark};
use crate::{CellKind, Reading, Result, Role, Shape, WantedWeights, WeightKind};

/// As "busy" or "preferred" do, and a tick or a yes does not.
fn speaks_for_itself(cell: &str) -> bool {
    let is_plain = cell.chars().count() < 5 && !["busy", "free"].contains(&&*cell.to_lowercase())
        || ["false", "falsch", "falso", "checked", "unchecked", "selected", "not selected"]
            .contains(&&*cell.to_lowercase());
    words::mark_of(cell).is_some_and(|mark| {
        mark == Mark::Pair(Level::Preferred) || !is_plain && mark != Mark::Pair(Level::Maybe)
    })
}

/// The headings that say what the cells of these columns are about.
fn headings<'a>(survey: &'a Survey, reading: &Reading, wishes: &[&'a Column<'a>]) -> Vec<&'a str> {
    match reading.shape {
        Shape::Table | Shape::Roster => {
            // One server may well be called "Conflict Studies".
            let are_all_opposed = wishes.len() > 1
                && wishes.iter().all(|its| words::opposite_in(its.title, false).is_some());
            let first = wishes.first().map(|its| its.title).filter(|_| are_all_opposed);
            wishes
                .first()
                .and_then(|its| its.question())
                .filter(|_| wishes.iter().all(|its| its.question().is_some()))
                .or(first)
                .into_iter()
                .collect()
        }
        _ => wishes
            .iter()
            .copied()
            .chain(survey.at(&reading.places(Role::Answer)))
            .map(|its| its.title)
            .collect(),
    }
}

fn are_days(reading: &Reading, wishes: &[&Column]) -> bool {
    let is_when = |column: &&Column| match reading.shape {
        Shape::Table => words::is_when(column.item()),
        _ => {
            2 * column.cells.iter().filter(|cell| words::is_when(cell)).count() > column.cells.len()
        }
    };
    wishes.iter().any(is_when)
}

/// Why a heading without any negation is still not known to ask for wishes.
fn doubt_about(
    survey: &Survey,
    reading: &Reading,
    heading: &str,
    are_days: bool,
) -> Option<String> {
    let is_sentence = heading.split_whitespace().count() + 1 >= SENTENCE_WORDS;
    let is_form = reading.shape != Shape::List;
    if let Some(word) = words::absence_in(heading).filter(|_| are_days || is_sentence || is_form) {
        return Some(format!("{} has the word {}", quote(heading), quote(word)));
    }
    // Whoever takes an offer has seen its heading.
    let is_open = (is_sentence || are_days && is_form) && !survey.sheet.options.states_shape();
    let word = words::unknown_words_in(heading).into_iter().next().filter(|_| is_open)?;
    Some(format!(
        "{} does not plainly ask for wishes, and its word {} is not known",
        quote(heading),
        quote(word)
    ))
}

pub(super) fn check(survey: &Survey, reading: &Reading, notes: &mut Vec<String>) -> Result<()> {
    let (options, wishes) = (survey.sheet.options, survey.at(&reading.wish_places()));
    let answers = if reading.shape == Shape::Table {
        wishes.clone()
    } else {
        survey.at(&reading.places(Role::Answer))
    };
    let is_explained = !answers.is_empty() && !options.marks.is_empty()
        || answers.iter().flat_map(|its| &its.cells).take(1000).any(|cell| speaks_for_itself(cell))
        || reading.cells == CellKind::Numbers && options.weights != WantedWeights::Never;
    if options.cannot.is_some() || is_explained {
        return Ok(());
    }
    let is_ranked = reading.weights == Some(WeightKind::Choice);
    let (headings, are_days) = (headings(survey, reading, &wishes), are_days(reading, &wishes));
    let has = |text: &str, word: String| format!("{} has the word {}", quote(text), quote(word));
    let opposed: Vec<_> = headings
        .iter()
        .filter_map(|&its| Some((its, words::opposite_in(its, is_ranked)?)))
        .collect();
    let of_surroundings = || {
        let corner = survey
            .at(&reading.places(Role::User))
            .first()
            .map(|its| its.title.to_owned())
            .filter(|_| reading.shape == Shape::Table);
        // A title may say many things, as the later sentences of a heading do.
        let opposed = |text: String| {
            let absence = || {
                words::absence_in(&text).filter(|_| are_days && text.split_whitespace().count() < 3)
            };
            Some(has(&text, words::opposite_in(&format!("title. {text}"), false).or_else(absence)?))
        };
        corner.into_iter().chain(surroundings::texts(survey, reading)).find_map(opposed)
    };
    let is_plain = !is_ranked && reading.weights.is_none_or(|kind| kind == WeightKind::Order);
    let weak = || {
        headings
            .iter()
            .find_map(|its| doubt_about(survey, reading, its, are_days))
            .or_else(of_surroundings)
    };
    let strong = opposed.first().map(|(text, word)| has(text, word.clone()));
    let Some(cause) = strong.or_else(|| weak().filter(|_| is_plain)) else { return Ok(()) };
    let cause = cause + ", so the cells could say what is ruled out";
    // Whoever names a column such as "conflicts" means it. A sentence is easily skimmed.
    let is_meant =
        opposed.first().is_none_or(|(text, _)| is_ranked || text.split_whitespace().count() < 3);
    if is_meant && !survey.may_ask() {
        notes.push(format!("{cause}; if so, give --cannot"));
        return Ok(());
    }
    let mut offers = offers_for_opposites();
    if reading.shape == Shape::Choices && (1..wishes.len()).contains(&opposed.len()) {
        let columns =
            wishes.iter().copied().filter(|its| opposed.iter().any(|(text, _)| *text == its.title));
        offers[0] = offer([Flag::Ignore(survey.numbers(columns))], "it holds no wishes");
    }
    Err(survey.doubt(cause, offers))
}
