//! The columns of a list that say whether a row is a pair: yes, no or conflict.

use crate::questions::advice::{Flag, offer};
use crate::questions::stated_marks::marks_to_fill;
use crate::reading::columns::pools;
use crate::reading::columns::{Column, Content, Survey};
use crate::reading::thresholds::{MOST_ANSWER_WORDS, MOST_COMPARED_COLUMNS, ROWS_TO_BE_SURE};
use crate::weights::parse_weight;
use crate::words::{self, Level, Mark, topic};
use crate::{Reading, Result, Role, WantedWeights};

/// Gives those among the `others` their roles.
pub(crate) fn add(
    survey: &Survey,
    others: &[&Column],
    ends: [&Column; 2],
    reading: &mut Reading,
    notes: &mut Vec<String>,
) -> Result<()> {
    let options = survey.sheet.options;
    for &column in others.iter().filter(|column| !column.is_blank()).take(MOST_COMPARED_COLUMNS) {
        let heading = &column.heading;
        let is_stated = column.cells.iter().any(|cell| survey.marks.has(cell))
            && (column.content == Content::Marks || column.content == Content::Bits);
        let is_consent = heading.has(topic::CONSENT | topic::CHOICE) && !heading.is_question
            || heading.is(topic::CONSENT);
        // As in "has_conflict".
        let is_flag = heading.has(topic::NEGATION)
            && heading.words == 2
            && column.title.to_lowercase().starts_with("has");
        let is_veto = (heading.is(topic::NEGATION) || is_flag)
            && !is_stated
            && !words::is_negated_twice(column.title);
        let has_mark = |test: &dyn Fn(Mark) -> bool| {
            column.cells.iter().filter_map(|cell| words::mark_of(cell)).any(test)
        };
        let has_noes = has_mark(&|mark| mark == Mark::No);
        let says_more_than_yes = has_noes
            || has_mark(&|mark| mark != Mark::Pair(Level::Yes))
            || column.cells.len() < survey.body.len();
        let is_about_one_end = ends.iter().any(|end| survey.follows_from(column, end))
            && survey.body.len() > ROWS_TO_BE_SURE;
        let has_conflicts = column.cells.iter().any(|cell| cell.eq_ignore_ascii_case("conflict"));
        let numbers_are_weights = options.weights.is_told()
            || options.weight_column.is_some()
            || words::is_weight(column.title)
            || words::weight_kind(column.title).is_some();
        let is_weight = |cell: &&str| parse_weight(cell).is_some();
        let is_told =
            options.weights == WantedWeights::Always || words::weight_kind(column.title).is_some();
        if is_told
            && !is_veto
            && !is_stated
            && column.cells.iter().any(is_weight)
            && column.cells.iter().all(|cell| is_weight(cell) || words::is_ban(cell))
            && (has_conflicts || !column.is_numeric())
        {
            // Its words forbid their pairs, and its numbers are weights.
            continue;
        }
        let is_answer = match column.content {
            _ if is_stated => true,
            Content::Marks | Content::Bits | Content::Text if is_veto => true,
            Content::Marks => {
                is_consent
                    || has_conflicts
                    || !survey.has_header() && others.len() == 1 && says_more_than_yes
            }
            // With --prefer it holds the weights, unless another column does.
            Content::Bits => {
                let weights =
                    survey.places_of(options.weight_column.as_slice()).unwrap_or_default();
                heading.is(topic::CONSENT)
                    && (options.weights != WantedWeights::Always
                        || weights.first().is_some_and(|&its| its != column.place))
            }
            _ => false,
        };
        if is_answer {
            reading.set(column.place, if is_veto { Role::Conflict } else { Role::Answer });
            reading.blank_is_yes |= !is_veto && !is_stated && !column.has_ticks();
            reading.cross_is_no |= column.cells.iter().any(|cell| words::is_tick(cell));
            continue;
        }
        let could_answer = match column.content {
            Content::Marks => says_more_than_yes,
            Content::Bits => has_noes && column.has_ticks() && !numbers_are_weights,
            Content::Text => {
                column.distinct <= MOST_ANSWER_WORDS
                    && column.distinct > 1
                    && (has_noes
                        && column.cells.iter().any(|cell| {
                            !words::is_no_choice(cell) && words::mark_of(cell).is_some()
                        })
                        || heading.is(topic::CONSENT) && !column.is_unique())
            }
            _ => false,
        };
        // In a form, each user has one row, and a yes or no is about something else.
        let is_form = ends[0].is_unique()
            && survey.has_header()
            && (heading.is_question || survey.body.len() > ROWS_TO_BE_SURE);
        if !could_answer
            || column.is_aside() && !heading.has(topic::NEGATION)
            || is_about_one_end
            || is_form
        {
            continue;
        }
        let found = pools::words_in(&[column], |_| true);
        let value = |word: &String| {
            words::mark_of(word).map(|mark| match mark {
                Mark::No => None,
                Mark::Pair(level) => Some(if level == Level::Maybe { 2.0 } else { 1.0 }),
            })
        };
        let as_answers = match found
            .iter()
            .map(|word| Some((word.clone(), value(word)?)))
            .collect::<Option<Vec<_>>>()
        {
            Some(marks) => offer([Flag::Marks(marks)], "a no rules out its pair"),
            None => marks_to_fill(found.clone()),
        };
        let cause = format!("{} could say whether a row is a pair", survey.name(column));
        if !options.states_shape()
            || survey.sheet.is_trial && !ends[0].is_unique() && column.holds_values()
        {
            let ignoring = offer([Flag::Ignore(survey.numbers([column]))], "every row is one");
            let reversed = |word: &String| {
                (word.clone(), (words::mark_of(word) == Some(Mark::No)).then_some(1.0))
            };
            let reversed = offer(
                [Flag::Marks(
                    found.iter().map(reversed).chain([(String::new(), Some(1.0))]).collect(),
                )],
                "a yes rules it out",
            );
            let is_against = words::rules_out(column.title) && column.holds_values();
            let as_scores = offer(
                [Flag::Weights(survey.numbers([column])[0]), Flag::Prefer("high")],
                "a 1 is better than a 0",
            );
            let as_scores = (column.content == Content::Bits && heading.has(topic::CHOICE))
                .then_some(as_scores);
            let offers = as_scores
                .into_iter()
                .chain([if is_against { reversed } else { as_answers }, ignoring]);
            return Err(survey.doubt(cause, offers.collect::<Vec<_>>()));
        }
        notes.push(format!("{cause}; if so, give {}", as_answers.flags()));
    }
    let consents: Vec<_> =
        reading.places(Role::Answer).into_iter().map(|place| &survey.columns[place]).collect();
    if consents.len() > 1 {
        let only = |kept: &&Column| {
            let dropped = consents.iter().copied().filter(|its| its.place != kept.place);
            offer([Flag::Ignore(survey.numbers(dropped))], survey.name(kept))
        };
        return Err(survey.doubt(
            "several columns could say whether a row is a pair",
            consents.iter().map(only).collect::<Vec<_>>(),
        ));
    }
    Ok(())
}
