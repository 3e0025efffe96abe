//! A list with a row for each wish and many columns, as databases export it. Its roles show in how
//! the columns depend on each other, whatever their headings.

use std::collections::{HashMap, HashSet};

use crate::questions::advice::{Flag, Offer, offer};
use crate::reading::columns::{Column, Content, Survey, pools};
use crate::reading::thresholds::{
    ALL_BUT_SLIPS, FEW_NUMBERS, MOST, MOST_LIST_COLUMNS, NEARLY_ALL, ROWS_TO_BE_SURE,
};
use crate::words::{self, topic};

fn could_label(survey: &Survey, column: &Column) -> bool {
    (column.holds_counts()
        || matches!(column.content, Content::Text | Content::Emails | Content::Stamps))
        && column.distinct > 1
        && NEARLY_ALL.reached(column.cells.len(), survey.body.len())
        && !column.heading.has(topic::COMMENT | topic::STAMP)
}

/// The first column whose labels recur, and whose rows stand together or whose heading fits.
pub(super) fn user_among<'a>(
    survey: &Survey,
    columns: &[&'a Column<'a>],
) -> Option<&'a Column<'a>> {
    use topic::*;
    let recurs = |its: &&Column| {
        could_label(survey, its)
            && its.content != Content::Bits
            && !MOST.exceeded(its.distinct, its.cells.len())
    };
    let is_named =
        |its: &&Column| its.heading.has(PERSON | NAME | EMAIL) && !its.heading.has(SERVER | CHOICE);
    let is_grouped = |its: &&Column| {
        let runs = its.cells.chunk_by(|a, b| a == b).count();
        runs < 2 * its.distinct && !MOST.exceeded(runs, its.cells.len())
    };
    let recurring = || columns.iter().copied().take(MOST_LIST_COLUMNS).filter(recurs);
    let most = recurring().filter(is_grouped).map(|its| its.distinct).max();
    let is_id = |its: &&Column| its.heading.is(ID) && !its.heading.has(SERVER | CHOICE | NODE);
    recurring()
        .find(is_named)
        .or_else(|| recurring().find(is_id))
        .or_else(|| {
            recurring()
                .filter(is_grouped)
                .find(|its| Some(its.distinct) == most && survey.body.len() >= ROWS_TO_BE_SURE)
        })
        .or_else(|| recurring().next().filter(|its| its.place == 0 && !its.is_numeric()))
}

/// Whether the user's rows nearly all differ in these columns.
fn tell_apart(survey: &Survey, user: &Column, columns: &[&Column]) -> bool {
    let places: Vec<_> = [user].iter().chain(columns).map(|its| its.place).collect();
    let keys: HashSet<_> = survey.body.iter().map(|row| row.label(&places)).collect();
    ALL_BUT_SLIPS.reached(keys.len(), survey.body.len())
}

/// Its heading says so, or most users count 1, 2, 3 in it.
fn holds_ranks(survey: &Survey, user: &Column, column: &Column) -> bool {
    if column.heading.is(topic::RANK | topic::SORTING) && column.holds_counts() {
        return true;
    }
    let mut ranks: HashMap<_, HashSet<u32>> = HashMap::new();
    for row in &survey.body {
        ranks
            .entry(row.cell(user.place))
            .or_default()
            .extend(row.cell(column.place).parse::<u32>());
    }
    let counts = |its: &&HashSet<u32>| {
        !its.is_empty() && (1..=its.len() as u32).all(|rank| its.contains(&rank))
    };
    let several = ranks.values().filter(counts).filter(|its| its.len() > 1).count();
    MOST.reached(ranks.values().filter(counts).count(), ranks.len()) && 2 * several >= ranks.len()
}

pub(super) fn offers(survey: &Survey) -> Vec<Offer> {
    let columns: Vec<_> = survey.open().take(MOST_LIST_COLUMNS).collect();
    // Where each row has its own name, it is a user.
    if columns
        .iter()
        .any(|its| its.is_unique() && !its.is_blank() && its.heading.is(topic::NAME | topic::EMAIL))
    {
        return Vec::new();
    }
    // In a matrix, any two columns would pass.
    let is_matrix = columns.len() > FEW_NUMBERS && columns.iter().all(|its| its.is_numeric());
    if is_matrix && !survey.has_header() && pools::largest(&columns).len() == columns.len() {
        return Vec::new();
    }
    let stated =
        survey.stated_user.as_ref().and_then(|places| Some(&survey.columns[*places.first()?]));
    let Some(user) = stated.or_else(|| user_among(survey, &columns)).filter(|its| !its.is_unique())
    else {
        return Vec::new();
    };
    let varies = |its: &&Column| {
        its.place != user.place
            && could_label(survey, its)
            && !MOST.exceeded(its.distinct, its.cells.len())
            && !survey.follows_from(its, user)
    };
    let (mut ranks, mut labels): (Vec<_>, Vec<_>) =
        columns.into_iter().filter(varies).partition(|its| holds_ranks(survey, user, its));
    labels.retain(|its| words::weight_kind(its.title).is_none() && !words::is_weight(its.title));
    ranks.sort_by_key(|its| {
        (!its.heading.has(topic::RANK | topic::SORTING), !tell_apart(survey, user, &[its]))
    });
    let mut servers: Vec<_> =
        labels.iter().map(|&its| vec![its]).filter(|its| tell_apart(survey, user, its)).collect();
    let is_needed = |pair: &&[&Column]| {
        !pair.iter().any(|&its| tell_apart(survey, user, &[its])) && tell_apart(survey, user, pair)
    };
    servers.extend(labels.windows(2).filter(is_needed).map(Vec::from));
    let offer_of = |server: &Vec<&Column>| {
        let of_user = stated.is_none().then(|| Flag::User(survey.numbers([user])));
        let mut flags: Vec<_> = of_user
            .into_iter()
            .chain([Flag::Server(survey.numbers(server.iter().copied()))])
            .collect();
        let mut meaning = format!("a list of {} and {}", survey.name(user), survey.names(server));
        if let Some(rank) = ranks.first().filter(|_| survey.sheet.options.weight_column.is_none()) {
            flags.extend([Flag::Weights(survey.numbers([*rank])[0]), Flag::Prefer("low")]);
            meaning += &format!(", with ranks in {}", survey.name(rank));
        }
        offer(flags, meaning)
    };
    servers.iter().take(3).map(offer_of).collect()
}
