//! Ranked choices that their headings announce, as "First choice" and "Wunsch 2" do.

use std::collections::{BTreeSet, HashSet};

use super::choices::{self, choose_a_ranking, is_wish};
use super::users;
use crate::Reading;
use crate::questions::advice::{Flag, offer};
use crate::reading::columns::pools::Pool;
use crate::reading::columns::{Column, Content, Survey};
use crate::reading::thresholds::{FARTHEST_NEXT_CHOICE, FEW_VALUES, MOST_COMPARED_COLUMNS};
use crate::words::{self, Scale, topic};
use crate::{Error, Result, WeightKind};

type Ranked<'a> = Vec<(&'a Column<'a>, u32)>;

/// Whether a row has cells in two columns of the same rank. In a form with branches, none has.
fn ranks_collide(survey: &Survey, ranked: &[(&Column, u32)]) -> bool {
    survey.body.iter().any(|row| {
        let mut ranks = HashSet::new();
        let filled = ranked
            .iter()
            .take(row.cells.len())
            .filter(|(column, _)| !row.cell(column.place).is_empty());
        !filled.into_iter().all(|(_, rank)| ranks.insert(rank))
    })
}

fn several_rankings(survey: &Survey, ranked: &[(&Column, u32)]) -> Error {
    let mut groups: Vec<Vec<(&Column, u32)>> = Vec::new();
    for &(column, rank) in ranked.iter().take(MOST_COMPARED_COLUMNS) {
        match groups.iter_mut().find(|group| {
            group.last().is_some_and(|(last, its)| {
                *its < rank && column.place < last.place + FARTHEST_NEXT_CHOICE
            })
        }) {
            Some(group) => group.push((column, rank)),
            None => groups.push(vec![(column, rank)]),
        }
    }
    groups.sort_by_key(|group| group.len() < 2);
    let groups: Vec<Vec<_>> =
        groups.iter().map(|group| group.iter().map(|its| its.0).collect()).collect();
    choose_a_ranking(survey, &groups.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

/// Alone, "pick one" or "your 3 choices" is no rank; and one choice may be a side question of a table.
fn could_stand_alone(survey: &Survey, column: &Column, number: u32) -> bool {
    let values =
        survey.open().filter(|its| its.holds_values() && !its.is_blank() && !its.is_aside());
    number <= 1
        && values.count() <= FEW_VALUES
        && (!column.heading.is_question || words::has_ordinal(column.title))
}

/// Beside the names of servers, "How sure are you of your first choice?" is no choice.
fn drop_side_questions(ranked: &mut Ranked) {
    let texts: Vec<_> =
        ranked.iter().map(|its| its.0).filter(|its| its.content == Content::Text).collect();
    if texts.iter().any(|column| !column.heading.is_question) {
        let pool = Pool::of(&texts);
        ranked.retain(|(its, _)| {
            !its.holds_values() || its.is_blank() || !its.heading.is_question || pool.feeds(its)
        });
    }
}

/// Each column with the number in its heading; or `None` if they name no servers.
fn announced<'a>(survey: &'a Survey<'a>) -> Option<Ranked<'a>> {
    let is_reason = |column: &Column| {
        column.heading.has(topic::COMMENT) && column.is_unique()
            || column.heading.is(topic::COMMENT)
    };
    // The 1 of "Rank (1 = best)" or "Rank 1-5" is no first choice.
    let has_scale = |column: &Column| {
        let numbers =
            column.title.split(|its: char| !its.is_ascii_digit()).filter(|its| !its.is_empty());
        let is_stated =
            numbers.count() > 1 || words::scale_in(column.title, None) != Scale::Unstated;
        (column.is_numeric() || column.place == 0)
            && is_stated
            && !words::has_ordinal(column.title.split(['(', '=']).next().unwrap_or_default())
    };
    let headed = survey.open().filter(|column| is_wish(column) && !is_reason(column));
    let mut ranked: Vec<_> =
        headed.filter_map(|column| Some((column, column.heading.choice?))).collect();
    if matches!(ranked[..], [(only, _)] if has_scale(only)) {
        return None;
    }
    // "First" may also head given names.
    let has_second = ranked.iter().any(|(column, number)| column.heading.words == 1 && *number > 1);
    ranked.retain(|(column, _)| column.heading.words > 1 || has_second);
    let has_labels = |column: &Column| !column.holds_values() || column.content == Content::Numbers;
    // Among the columns of a table, a server may be called "Fourth project".
    let lacks_first = ranked.iter().all(|(column, number)| *number > 1 && column.holds_values());
    let is_bare_number = |(column, _): &(&Column, u32)| {
        column.is_numeric()
            && !column.heading.has(topic::CHOICE | topic::RANK)
            && !column.title.contains(char::is_numeric)
    };
    let pool = Pool::of(&ranked.iter().map(|its| its.0).collect::<Vec<_>>());
    let is_like = |its: &Column| {
        its.place > 0
            && its.is_numeric()
            && its.heading.choice.is_none()
            && !its.is_aside()
            && pool.feeds(its)
    };
    let lacks_first =
        lacks_first || ranked.iter().all(is_bare_number) && survey.open().any(is_like);
    if !ranked.iter().any(|(column, _)| has_labels(column))
        || lacks_first
        || survey.columns.len() < 3
        || matches!(ranked[..], [(only, number)] if !could_stand_alone(survey, only, number))
    {
        return None;
    }
    drop_side_questions(&mut ranked);
    // No server is called 2.5 or −3.
    let could_name = |column: &Column| {
        !column.is_numeric() || column.holds_counts() || column.cells.contains(&"-1")
    };
    ranked.iter().any(|(column, _)| could_name(column)).then_some(ranked)
}

/// The other columns with labels from the same pool, if they come after the numbered choices.
/// Any that could be wishes of an unknown rank raise a doubt.
fn reserves<'a>(survey: &'a Survey<'a>, columns: &[&'a Column<'a>]) -> Result<Vec<&'a Column<'a>>> {
    let taken: HashSet<_> = columns.iter().map(|column| column.place).collect();
    let others: Vec<_> = survey.open().filter(|column| !taken.contains(&column.place)).collect();
    let (pool, user) = (Pool::of(columns), users::places(survey, &others));
    let runs_on = |its: &Column| {
        its.title.is_empty() && its.place.checked_sub(1).is_some_and(|left| taken.contains(&left))
    };
    let has_servers = |its: &&Column| {
        !user.contains(&its.place)
            && !its.is_aside()
            && (pool.feeds(its) || runs_on(its) && !its.is_blank())
    };
    let (reserves, mut rivals): (Vec<_>, Vec<_>) =
        others.into_iter().filter(has_servers).partition(|its| its.heading.has(topic::RESERVE));
    rivals.retain(|its| {
        is_wish(its)
            && (!its.is_numeric() || its.heading.has(topic::CHOICE | topic::SERVER) || runs_on(its))
    });
    if rivals.is_empty() {
        return Ok(reserves);
    }
    let mut all = [columns, &rivals].concat();
    all.sort_by_key(|column| column.place);
    let offers = [
        offer([Flag::Ignore(survey.numbers(rivals.iter().copied()))], "they are no wishes"),
        offer([Flag::Choices(survey.numbers(all))], "they are choices too, from left to right"),
    ];
    let cause = format!(
        "the cells under {} also name servers, but are not headed as choices",
        survey.names(&rivals)
    );
    Err(survey.doubt(cause, offers))
}

/// After "pref1" and "pref2", "prf3" is a slip of the pen.
fn add_misspelt<'a>(survey: &'a Survey<'a>, ranked: &mut Ranked<'a>) {
    let Some(&(last, number)) = ranked.last() else { return };
    let expected = last.title.replacen(&number.to_string(), &(number + 1).to_string(), 1);
    let is_next = |its: &&Column| {
        its.place == last.place + 1
            && expected != last.title
            && its.title.contains(&(number + 1).to_string())
            && its.title.len().max(expected.len()) < 100
            && strsim::osa_distance(&words::fold(its.title), &words::fold(&expected)) < 2
            && Pool::of(&[last]).feeds(its)
    };
    ranked.extend(survey.open().find(is_next).map(|next| (next, number + 1)));
}

pub(crate) fn detect(survey: &Survey, notes: &mut Vec<String>) -> Result<Option<Reading>> {
    let Some(mut ranked) = announced(survey) else { return Ok(None) };
    add_misspelt(survey, &mut ranked);
    let numbers = Vec::from_iter(ranked.iter().map(|its| its.1).collect::<BTreeSet<_>>());
    for (_, rank) in &mut ranked {
        *rank = numbers.partition_point(|its| its <= rank) as u32;
    }
    if ranks_collide(survey, &ranked) {
        return Err(several_rankings(survey, &ranked));
    }
    let reserves = reserves(survey, &ranked.iter().map(|its| its.0).collect::<Vec<_>>())?;
    ranked.extend(reserves.into_iter().map(|column| (column, numbers.len() as u32 + 1)));
    choices::shape(survey, &ranked, WeightKind::Choice, false, notes).map(Some)
}
