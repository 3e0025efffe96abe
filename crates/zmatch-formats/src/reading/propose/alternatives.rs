//! Every other place where the wishes could stand, for a question that its own offers may not answer.
//! Most of these make no sense of the file, and fail their trial.

use std::collections::HashSet;

use super::{long_list, users, weighted_choices};
use crate::Error;
use crate::questions::advice::{Flag, Offer, offer};
use crate::reading::columns::pools::{self, Pool};
use crate::reading::columns::{Column, Content, Survey, blocks, families};
use crate::reading::thresholds::{
    COMMON_REPEATS, FEW_NUMBERS, MOST, MOST_BLOCKS, MOST_MARK_WORDS, ROWS_TO_COMPARE,
};
use crate::words::{self, topic};

/// The users beside this block. Without a header, two halves of a name only show by being needed.
fn users_beside(survey: &Survey, block: &[&Column]) -> Vec<usize> {
    let inside = block[0].place..=block[block.len() - 1].place;
    let free: Vec<_> = survey.open().filter(|its| !inside.contains(&its.place)).collect();
    let are_unique = |places: &[usize]| {
        survey.body.iter().map(|row| row.label(places)).collect::<HashSet<_>>().len()
            == survey.body.len()
    };
    let texts: Vec<_> =
        free.iter().filter(|its| its.content == Content::Text).map(|its| its.place).collect();
    let found = users::places(survey, &free);
    let halves = texts
        .windows(2)
        .find(|pair| !survey.has_header() && !are_unique(&found) && are_unique(pair));
    halves.filter(|_| survey.stated_user.is_none()).map_or(found, Vec::from)
}

fn offers_of(survey: &Survey, block: &[&Column]) -> Vec<Offer> {
    let (user, from) = (users_beside(survey, block), survey.name(block[0]));
    let numbers =
        |places: &[usize]| survey.numbers(places.iter().map(|&place| &survey.columns[place]));
    let of_user = (survey.stated_user.is_none() && user.len() > 1 && !survey.has_header())
        .then(|| Flag::User(numbers(&user)));
    let as_choices = |meaning: String| {
        offer(
            Vec::from_iter(
                of_user
                    .clone()
                    .into_iter()
                    .chain([Flag::Choices(survey.numbers(block.iter().copied()))]),
            ),
            meaning,
        )
    };
    if let [only] = block {
        let is_list =
            survey.at(&user).iter().all(|its| !MOST.exceeded(its.distinct, its.cells.len()))
                || survey.body.len() < ROWS_TO_COMPARE;
        let could_name = only.content == Content::Text
            || only.holds_counts() && only.heading.has(topic::SERVER | topic::CHOICE);
        return Vec::from_iter(
            (could_name && !is_list && !user.is_empty() && only.place > user[0])
                .then(|| as_choices(format!("the servers stand in {from}"))),
        );
    }
    let places: HashSet<_> = block.iter().map(|its| its.place).collect();
    let is_kept = |its: &Column| {
        places.contains(&its.place)
            || user.contains(&its.place)
            || its.is_aside() && !its.holds_values()
            || its.is_stamp()
    };
    let dropped = survey.numbers(survey.open().filter(|its| !is_kept(its)));
    let ignoring = (!dropped.is_empty()).then_some(Flag::Ignore(dropped));
    let as_table = offer(
        Vec::from_iter(of_user.clone().into_iter().chain(ignoring).chain([Flag::Table])),
        format!("the servers are the columns from {from}"),
    );
    let repeats = pools::share_with_repeats(survey, block);
    let has_repeats = repeats >= COMMON_REPEATS;
    let are_values = block.iter().all(|its| its.holds_values());
    let are_choices = !has_repeats
        && (!are_values
            || block.iter().all(|its| its.holds_counts() && its.content == Content::Numbers)
                && (pools::largest(block).len() == block.len()
                    || repeats == 0.0 && !user.is_empty() && !survey.has_header())
                && block[0].question().is_none());
    let could_be_table = are_values || has_repeats && Pool::of(block).len() <= MOST_MARK_WORDS;
    let as_choices = are_choices.then(|| as_choices(format!("ranked choices from {from}")));
    let weighted =
        if are_choices { weighted_choices::offers_beside(survey, block) } else { Vec::new() };
    let as_table = (could_be_table && weighted.is_empty()).then_some(as_table);
    weighted.into_iter().chain(as_table).chain(as_choices).collect()
}

/// The column in which an offer has its servers, if that is a single one.
fn lone_column(offer: &Offer) -> Option<usize> {
    offer.flags.iter().find_map(|flag| match flag {
        Flag::Columns([_, server]) => Some(*server),
        Flag::Choices(places) | Flag::Server(places) if places.len() == 1 => Some(places[0]),
        _ => None,
    })
}

pub(crate) fn with_alternatives(survey: &Survey, error: Error) -> Error {
    let mut doubt = match error {
        Error::Doubt(doubt)
            if !survey.sheet.options.states_shape()
                && (doubt.is_open || !doubt.offers.is_empty()) =>
        {
            doubt
        }
        other => return other,
    };
    // Among many columns, ranks that count along with a user's rows are no chance.
    let is_likely = |its: &Offer| {
        survey.open().count() > FEW_NUMBERS && its.flags.contains(&Flag::Prefer("low"))
    };
    let (likely, others): (Vec<_>, Vec<_>) =
        long_list::offers(survey).into_iter().partition(is_likely);
    let (mut groups, mut families) = (blocks(survey), families(survey));
    let places = |group: &[&Column]| survey.numbers(group.iter().copied());
    groups.truncate(MOST_BLOCKS);
    families.truncate(MOST_BLOCKS / 2);
    families.retain(|family| groups.iter().all(|block| places(block) != places(family)));
    let lone = groups.iter().position(|block| block.len() < 2).unwrap_or(groups.len());
    groups.splice(lone..lone, families);
    let blocks = groups.iter().flat_map(|group| offers_of(survey, group));
    let has_times = survey.open().next().is_some_and(|first| {
        !first.is_blank()
            && first.cells.iter().all(|cell| words::is_surely_when(cell))
            && !first.is_stamp()
            && first.is_unique()
    });
    let as_roster = (has_times && survey.has_header())
        .then(|| offer([Flag::Roster], "the cells name users, and their places name servers"));
    let is_new = |its: &Offer| {
        let is_same = |own: &Offer| {
            lone_column(own).is_some_and(|column| Some(column) == lone_column(its))
                || own.flags.starts_with(&its.flags)
        };
        let is_far_fetched = !survey.has_header() && survey.columns.len() <= FEW_NUMBERS;
        doubt.is_open && likely.is_empty() && !is_far_fetched && !doubt.offers.iter().any(is_same)
    };
    let (new, reserves): (Vec<_>, Vec<_>) =
        as_roster.into_iter().chain(others).chain(blocks).partition(is_new);
    doubt.offers = [likely, std::mem::take(&mut doubt.offers), new].concat();
    doubt.offers.sort_by_key(|its| its.flags == [Flag::AsIs]);
    doubt.reserves = reserves;
    Error::Doubt(doubt)
}
