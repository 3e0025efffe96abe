//! The users of a sheet with a row for each, and what a second row of one means.

use std::collections::{HashMap, HashSet};

use super::users::{merit, places};
use crate::error::quote;
use crate::questions::advice::{Flag, Offer, doubt, offer, offers_for_repeats};
use crate::reading::columns::{Column, Content, Survey};
use crate::reading::thresholds::{A_GOOD_PART, MOST_DETAILS, MOST_SECOND_ANSWERS};
use crate::words::{self, DateOrder, Moment, topic};
use crate::{End, Reading, Repeats, Result, Role};

/// The ways in which the dates could be meant: those that keep them in order, if any does. With
/// them, the end at which the file has its newest answers.
fn date_orders(column: &Column) -> (Vec<DateOrder>, Option<End>) {
    let has_points = column
        .cells
        .iter()
        .all(|cell| cell.split(' ').next().is_some_and(|date| date.contains('.')));
    let orders = &[DateOrder::DayFirst, DateOrder::MonthFirst][..if has_points { 1 } else { 2 }];
    let moments = |order| -> Vec<_> {
        column.cells.iter().filter_map(|cell| Moment::of(cell, order)).collect()
    };
    let mut found: Vec<_> = orders.iter().map(|&order| (order, moments(order))).collect();
    // One odd cell must not cost the others their meaning.
    let most = found.iter().map(|its| its.1.len()).max().unwrap_or(0);
    found.retain(|its| its.1.len() == most);
    let runs_to = |moments: &[Moment], end: End| {
        let is_against = |order: std::cmp::Ordering| {
            if end == End::Bottom { order.is_gt() } else { order.is_lt() }
        };
        !moments.windows(2).any(|pair| pair[0].compare(pair[1]).is_some_and(is_against))
    };
    let newest = [End::Bottom, End::Top]
        .into_iter()
        .find(|&end| found.iter().any(|its| runs_to(&its.1, end)));
    found.retain(|its| newest.is_none_or(|end| runs_to(&its.1, end)));
    // Two moments are always in some order.
    (found.iter().map(|its| its.0).collect(), newest.filter(|_| most == 0 || most > 2))
}

/// The columns that tell the rows of one user apart with few values, as a day does.
fn periods<'a>(survey: &Survey, free: &[&'a Column<'a>], places: &[usize]) -> Vec<&'a Column<'a>> {
    let rows = survey.body.len();
    let tells_apart = |its: &&Column| {
        let keys: HashSet<_> =
            survey.body.iter().map(|row| (row.label(places), row.cell(its.place))).collect();
        !places.contains(&its.place)
            && its.cells.len() == rows
            && 2 * its.distinct <= rows
            && keys.len() == rows
    };
    free.iter()
        .copied()
        .filter(|_| survey.per.is_none())
        .take(4 * MOST_DETAILS)
        .filter(tells_apart)
        .collect()
}

fn offers_for_rows(survey: &Survey, periods: &[&Column], places: &[usize]) -> Vec<Offer> {
    let user = survey.numbers(places.iter().map(|&place| &survey.columns[place]));
    let offers_of = |its: &&Column| {
        let (name, number) = (survey.name(its), survey.numbers([*its]));
        [
            offer([Flag::Per(number[0])], format!("an assignment for each {name}")),
            offer(
                [Flag::User([&user[..], &number].concat())],
                format!("{name} tells the users apart"),
            ),
        ]
    };
    periods.iter().take(2).flat_map(offers_of).collect()
}

/// Many rows that repeat a name are no second answers.
fn refuse_many(survey: &Survey, free: &[&Column], places: &[usize], is_form: bool) -> Result<()> {
    let names: Vec<_> =
        survey.body.iter().map(|row| row.label(places)).filter(|its| !its.is_empty()).collect();
    let repeats = names.len() - names.iter().collect::<HashSet<_>>().len();
    if !A_GOOD_PART.exceeded(repeats, survey.body.len()) {
        return Ok(());
    }
    let periods = periods(survey, free, places);
    if repeats < 2 || periods.is_empty() && !(is_form && repeats > MOST_SECOND_ANSWERS) {
        return Ok(());
    }
    let mut offers = offers_for_rows(survey, &periods, places);
    offers.extend(offers_for_repeats());
    Err(survey
        .doubt(format!("{repeats} of the first {} rows repeat a name", survey.body.len()), offers))
}

/// An address or a number that belongs to a person, and not to an answer.
fn identity<'a>(
    survey: &Survey,
    free: &[&'a Column<'a>],
    places: &[usize],
) -> Option<&'a Column<'a>> {
    let is_identity = |column: &&&Column| {
        let is_counter = words::is_index(column.title)
            && column.is_unique()
            && free.iter().any(|its| its.is_stamp());
        let is_id = column.heading.has(topic::ID)
            && merit(survey, column).is_some_and(|merit| merit < 7)
            && !is_counter
            && !column.is_answer_id();
        (column.content == Content::Emails || is_id)
            && column.cells.len() == survey.body.len()
            && !places.contains(&column.place)
    };
    free.iter().find(is_identity).copied()
}

/// Rows of one name are not one person's if they differ in a class or the like.
fn refuse_namesakes(survey: &Survey, free: &[&Column], places: &[usize]) -> Result<()> {
    let is_detail = |its: &&&Column| its.heading.is(topic::DETAIL) && !places.contains(&its.place);
    let details: Vec<_> = free.iter().filter(is_detail).take(MOST_DETAILS).collect();
    let (mut first_rows, mut differing) = (HashMap::new(), None);
    for row in survey.body.iter().filter(|row| !row.cell(places[0]).is_empty()) {
        let name: Vec<_> = places.iter().map(|&place| row.cell(place)).collect();
        let first = *first_rows.entry(name).or_insert(row);
        let differs = |its: &&&&Column| {
            let [a, b] = [first, row].map(|row| words::fold(row.cell(its.place)).replace(' ', ""));
            a != b && !a.is_empty() && !b.is_empty()
        };
        differing = differing.or(details.iter().find(differs).map(|its| (**its, row)));
    }
    let mut offers = vec![
        offer([Flag::Repeats(Repeats::Last)], "the later answer counts"),
        offer([Flag::Repeats(Repeats::Separate)], "each row is a user"),
    ];
    if let Some((detail, row)) = differing {
        let columns =
            survey.numbers(places.iter().map(|&place| &survey.columns[place]).chain([detail]));
        offers.insert(
            0,
            offer([Flag::User(columns)], format!("{} tells them apart", survey.name(detail))),
        );
        let cause = format!(
            "{} also stands above, with another {}",
            quote(places.iter().map(|&place| row.cell(place)).collect::<Vec<_>>().join(" ")),
            survey.name(detail)
        );
        return Err(doubt(row.line, cause, offers));
    }
    Ok(())
}

/// Gives the reading its users, from among the columns that are `free`.
pub(super) fn add_users<'a>(
    survey: &Survey,
    free: &[&'a Column<'a>],
    reading: &mut Reading,
    notes: &mut Vec<String>,
) -> Result<()> {
    let mut places = places(survey, free);
    let is_stamp = |its: &&Column| {
        its.is_stamp() && !its.is_blank() && reading.columns[its.place].role == Role::None
    };
    let stamps = survey.columns.iter().find(is_stamp);
    let mut repeats = survey.sheet.options.repeats;
    let identity =
        identity(survey, free, &places).filter(|_| !places.is_empty() && repeats.is_none());
    if let Some(identity) = identity.filter(|_| survey.stated_user.is_none()) {
        let (mut names, mut pairs) = (HashSet::new(), HashMap::new());
        for row in &survey.body {
            let name: Vec<_> = places.iter().map(|&place| row.cell(place)).collect();
            pairs.entry(row.cell(identity.place)).or_insert_with(HashSet::new).insert(name.clone());
            names.insert(name);
        }
        let (name, id) = (survey.name(&survey.columns[places[0]]), survey.name(identity));
        let respelled = pairs.values().filter(|names| names.len() > 1);
        let is_one_name = |names: &HashSet<Vec<&str>>| {
            names.iter().map(|name| words::fold(&name.join(" "))).collect::<HashSet<_>>().len() == 1
        };
        if respelled.clone().next().is_some() && respelled.clone().all(is_one_name) {
            places = vec![identity.place];
        } else if respelled.count() > 0 && stamps.is_some() {
            let by_name = survey.numbers(places.iter().map(|&place| &survey.columns[place]));
            let offers = [
                offer([Flag::User(survey.numbers([identity]))], "one user, who answered twice"),
                offer([Flag::User(by_name)], "two users"),
            ];
            return Err(
                survey.doubt(format!("two rows agree in {id}, and differ in {name}"), offers)
            );
        } else if pairs.values().map(HashSet::len).sum::<usize>() > names.len() {
            notes.push(format!("two users agree in {name}, so {id} is part of each label"));
            places.push(identity.place);
        }
    }
    if repeats.is_none() && !places.is_empty() {
        refuse_many(survey, free, &places, stamps.is_some() && identity.is_none())?;
    }
    if stamps.is_some() && identity.is_none() && repeats.is_none() && !places.is_empty() {
        refuse_namesakes(survey, free, &places)?;
    }
    if stamps.is_some() || identity.is_some() {
        repeats = repeats.or(Some(Repeats::Last));
    }
    if let Some(stamp) = stamps {
        reading.set(stamp.place, Role::Time);
        (reading.date_orders, reading.newest) = date_orders(stamp);
    }
    reading.newest = reading.newest.or(survey.sheet.options.repeats.map(|_| End::Bottom));
    reading.repeats = repeats;
    reading.set_parts(&places, Role::User);
    Ok(())
}
