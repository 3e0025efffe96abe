//! Which two columns of a list hold the users and the servers.

use std::collections::HashSet;

use super::shape::{allowed_width, given_ends, headed_ends, of_parts, shape, without_counter};
use crate::Reading;
use crate::error::malformed;
use crate::questions::advice::{Flag, doubt, offer};
use crate::reading::columns::{Column, Content, Survey};
use crate::reading::propose::{long_list, users};
use crate::reading::thresholds::{
    A_GOOD_PART, MOST_COMPARED_COLUMNS, MOST_DETAILS, MOST_MARK_WORDS,
};
use crate::weights::parse_weight;
use crate::words::{self, EDGE_HEADINGS, topic};
use crate::{Error, Result};

/// The claims to hold the servers, from the plainest down.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Headed,
    /// Its heading fits either end of a list.
    Hinted,
    Text,
    Numbers,
    /// As under "class" or "e-mail", which mostly tell of the user.
    Detail,
}

fn is_person(column: &Column) -> bool {
    use topic::*;
    column.heading.has(PERSON | NAME | GIVEN_NAME | FAMILY_NAME | EMAIL)
        && !column.heading.has(SERVER | CHOICE)
}

fn is_weight(column: &Column) -> bool {
    words::is_weight(column.title)
        || words::weight_kind(column.title).is_some()
        || column.is_numeric() && words::scale_in(column.title, None).kind().is_some()
}

/// Of several columns that tell the same users apart, the first one that is no counter or timestamp.
fn user_of<'a>(survey: &'a Survey<'a>, columns: &[&'a Column<'a>]) -> Option<&'a Column<'a>> {
    if let Some(places) = &survey.stated_user {
        return places.first().map(|&place| &survey.columns[place]);
    }
    // "Faculty" or "class" tells of the users only if they come later, and each has one.
    let is_detail = |index: usize| {
        let could_be_end =
            |its: &&&Column| !is_weight(its) && !its.is_stamp() && !its.heading.has(topic::COMMENT);
        let later = || columns[index + 1..].iter().filter(could_be_end).take(MOST_DETAILS);
        let decides = |its: &&Column| {
            is_person(its) && its.is_unique()
                || !its.heading.has(topic::SERVER) && survey.follows_from(columns[index], its)
        };
        columns[index].heading.is(topic::DETAIL)
            && later().count() > 1
            && (later().take(1).any(decides) || later().filter(|its| is_person(its)).any(decides))
    };
    let could_be_user = |&index: &usize| !columns[index].is_stamp() && !is_detail(index);
    let first =
        columns[(0..columns.len()).find(|index| could_be_user(index) || columns.len() < 3)?];
    let best = users::places(survey, columns)
        .first()
        .map(|&place| &survey.columns[place])
        .filter(|its| is_person(its));
    let named =
        best.or_else(|| columns.iter().copied().find(|its| is_person(its) && its.heading.is_plain));
    // With nothing else for the servers, the list has them first, and its users second.
    let has_others = |named: &&Column| {
        columns.iter().any(|its| {
            ![first.place, named.place].contains(&its.place)
                && claim(survey, its, named).is_some_and(|claim| claim < Claim::Numbers)
        })
    };
    let is_own = first.place == 0
        && first.heading.has(topic::PERSON | topic::SERVER | topic::NODE | topic::ID)
        && !words::is_index(first.title);
    let is_answer = first.heading.is_question || first.heading.is(topic::CHOICE);
    let is_user = |named: &&Column| is_answer && !is_person(first) || !is_own && has_others(named);
    Some(named.filter(is_user).unwrap_or(first))
}

/// `None` if the column cannot hold the servers.
fn claim(survey: &Survey, column: &Column, user: &Column) -> Option<Claim> {
    use topic::*;
    let heading = &column.heading;
    let is_weight = is_weight(column)
        || heading.is(CHOICE | CONSENT) && !user.is_unique() && column.distinct < MOST_MARK_WORDS;
    let is_alias = survey.follows_from(column, user)
        && survey.follows_from(user, column)
        && !heading.has(SERVER);
    let is_headed = heading.has(SERVER | CHOICE) && !heading.has(NEGATION | OUTCOME);
    let is_other_side = user.heading.has(SERVER)
        && (heading.has(PERSON | NAME | EMAIL) || column.content == Content::Emails);
    let has_commas = column.cells.iter().any(|cell| cell.contains(','));
    let is_measure = column.is_numeric() && !column.holds_counts() && !has_commas && !is_headed;
    let has_unit = |cell: &&str| {
        parse_weight(cell.trim_end_matches(|its: char| its.is_alphabetic() || its == ' ')).is_some()
    };
    // Whatever its heading, a column whose cells differ among a user's rows is not about the user.
    let varies = !user.is_unique() && !survey.follows_from(column, user);
    let could_be_shared = !heading.has(COMMENT)
        && !column.is_stamp()
        && (varies || !column.is_unique() || heading.has(DETAIL) && !column.is_numeric());
    // As NetworkX writes it.
    let is_edge_data = |cell: &&str| cell.starts_with('{') && (cell.contains(':') || *cell == "{}");
    Some(match column.content {
        Content::Blank | Content::Ordinals => return None,
        Content::Marks if !is_headed || heading.is_question || heading.has(CHOICE) => return None,
        _ if is_weight && (column.is_numeric() || column.cells.iter().all(has_unit)) => {
            return None;
        }
        _ if is_measure || is_alias || column.cells.iter().all(is_edge_data) => return None,
        _ if is_other_side => Claim::Headed,
        _ if column.is_aside() && !could_be_shared => return None,
        _ if column.is_aside() && varies && column.place == user.place + 1 => Claim::Text,
        _ if column.is_aside() => Claim::Detail,
        _ if column.is_numeric() && column.distinct == 1 && heading.has(CHOICE) => Claim::Detail,
        _ if is_headed => Claim::Headed,
        _ if column.has_lists() => Claim::Hinted,
        _ if heading.has(NODE | PERSON | CONSENT) && !heading.has(NEGATION | OUTCOME) => {
            Claim::Hinted
        }
        _ if column.is_numeric() => Claim::Numbers,
        _ => Claim::Text,
    })
}

/// Whether a good part of what the cells of `rival` list is also listed under `server`.
fn lists_the_same(rival: &Column, server: &Column) -> bool {
    let [own, others] = [rival, server].map(|column| {
        let parts = column.cells.iter().flat_map(|cell| cell.split([',', ';'])).map(str::trim);
        parts.filter(|part| !part.is_empty() && !words::is_no_choice(part)).collect::<HashSet<_>>()
    });
    A_GOOD_PART.exceeded(own.intersection(&others).count(), own.len())
}

/// Whether `rival` can be left out beside `server`.
fn yields(survey: &Survey, [user, server, rival]: [&Column; 3], [best, claim]: [Claim; 2]) -> bool {
    // Rows of any length have fewer and fewer cells in their later columns.
    let is_tail = rival.title.is_empty() && rival.cells.len() < server.cells.len();
    if is_tail && rival.content == Content::Text && user.is_unique() {
        return false;
    }
    let is_constant = rival.distinct == 1
        && server.distinct > 1
        && (claim > Claim::Headed || rival.cells.len() == survey.body.len());
    let is_sparse_prose = claim > Claim::Headed
        && !rival.title.is_empty()
        && rival.is_unique()
        && 2 * rival.cells.len() < server.cells.len();
    let is_detail = survey.follows_from(rival, user) && !survey.follows_from(server, user)
        || survey.follows_from(rival, server) && (claim > best || rival.place > server.place);
    // Numbers after the server are weights or times.
    let is_weighty = claim > Claim::Headed || rival.heading.is(topic::CHOICE) && !user.is_unique();
    let trails = rival.is_numeric() && rival.place > server.place && is_weighty;
    let is_dated = || rival.cells.iter().all(|cell| words::is_when(cell));
    let is_open = claim <= Claim::Text
        && !rival.is_aside()
        && !rival.heading.has(topic::OUTCOME | topic::NEGATION);
    let is_between = (user.place..server.place).contains(&rival.place) && !user.is_unique();
    // As `programme_id` is beside `priority_group`, which only a word of its heading speaks for.
    let is_named_end = rival.heading.has(topic::ID | topic::NAME)
        && !server.heading.has(topic::SERVER)
        && rival.distinct > server.distinct
        && !rival.is_unique()
        && !user.is_unique()
        && !survey.follows_from(rival, user);
    let is_serious = rival.place < server.place && is_dated()
        || is_named_end
        || is_open && (is_between || !rival.is_numeric() && lists_the_same(rival, server));
    let is_outclassed = match best {
        Claim::Headed => claim > best && !is_serious,
        Claim::Hinted => claim >= Claim::Numbers && !is_serious,
        Claim::Text => claim == Claim::Detail,
        _ => false,
    };
    is_constant || is_sparse_prose || is_detail || trails || is_outclassed
}

/// The column with the best claim to hold the servers, and then those that do not yield to it.
fn contenders<'a>(
    survey: &Survey,
    user: &Column,
    columns: &[&'a Column<'a>],
) -> Vec<&'a Column<'a>> {
    let weights =
        survey.places_of(survey.sheet.options.weight_column.as_slice()).unwrap_or_default();
    let candidates = columns.iter().filter(|its| !weights.contains(&its.place));
    let claims: Vec<_> =
        candidates.filter_map(|&column| Some((claim(survey, column, user)?, column))).collect();
    // Without headings, the second column has the first claim.
    let level = |claim| if claim == Claim::Numbers { Claim::Text } else { claim };
    let leading = claims.iter().min_by_key(|&&(claim, column)| (level(claim), column.place));
    // With a row for each user and no weights, it may be a mere roster.
    let is_list = !user.is_unique() || columns.iter().any(|its| is_weight(its));
    let leading = leading.filter(|(claim, _)| is_list || *claim < Claim::Detail);
    let Some(&(best, server)) = leading else { return Vec::new() };
    let is_rival = |&&(claim, rival): &&(Claim, &Column)| {
        rival.place != server.place && !yields(survey, [user, server, rival], [best, claim])
    };
    let rivals = claims.iter().take(MOST_COMPARED_COLUMNS).filter(is_rival).map(|its| its.1);
    std::iter::once(server).chain(rivals).collect()
}

/// Offers each of the columns for the servers. Without `user`, the users are found afterwards.
fn which_column(survey: &Survey, user: Option<&Column>, columns: &[&Column], cause: &str) -> Error {
    let flag = |server: &Column| survey.list_flag(user.map(|its| its.place), server);
    let mut offers: Vec<_> =
        columns.iter().take(6).map(|its| offer([flag(its)], survey.name(its))).collect();
    let could_be_choice = |its: &&Column| {
        its.content == Content::Text && (its.title.is_empty() || its.heading.has(topic::CHOICE))
    };
    if user.is_none_or(Column::is_unique) && columns.iter().all(could_be_choice) {
        let all = Flag::Choices(survey.numbers(columns.iter().copied()));
        offers.push(offer([all], "all of them, as ranked choices"));
    }
    // A column that says "want" or "avoid" is no part of a name.
    let parts = columns.iter().copied().filter(|its| {
        columns.len() < 3 || !its.cells.iter().take(100).any(|cell| words::rules_out(cell))
    });
    if let (Some(user), &[first, second]) = (
        user.filter(|its| !its.is_unique() && survey.per.is_none()),
        &parts.collect::<Vec<_>>()[..],
    ) {
        let of_user = survey.stated_user.is_none().then(|| Flag::User(survey.numbers([user])));
        let joined = Vec::from_iter(of_user.into_iter().chain([Flag::Server(survey.numbers(
            if first.place < second.place { [first, second] } else { [second, first] },
        ))]));
        offers.push(offer(joined, "both together"));
        let days = [first, second]
            .into_iter()
            .find(|its| its.cells.iter().all(|cell| words::is_surely_when(cell)));
        offers.extend(days.map(|its| {
            offer(
                [Flag::Per(survey.numbers([its])[0])],
                format!("an assignment for each {}", survey.name(its)),
            )
        }));
    }
    survey.doubt(cause, offers).opened()
}

pub(crate) fn detect(survey: &Survey, notes: &mut Vec<String>) -> Result<Reading> {
    if survey.sheet.width < 2 && survey.sheet.options.format.is_none() {
        let reason = "no row has both a user and a server; name the delimiter with --delimiter";
        let (line, rows) = (survey.sheet.sample[0].line, &survey.sheet.sample);
        let is_common = |&byte: &u8| {
            2 * rows.iter().filter(|row| row.cell(0).contains(char::from(byte))).count()
                > rows.len()
        };
        let signs = b"-:=_/#"
            .iter()
            .copied()
            .filter(|_| survey.sheet.delimiter.is_some())
            .filter(is_common);
        let offers: Vec<_> =
            signs.map(|its| offer([Flag::Delimiter(its)], "it parts them")).collect();
        return Err(if offers.is_empty() {
            malformed(line, reason)
        } else {
            doubt(line, reason, offers)
        });
    }
    let of_tool =
        survey.top.bids.and_then(|its| headed_ends(survey, &[[its.columns[0], its.columns[1]]]));
    if let Some(ends) = of_tool
        .or_else(|| headed_ends(survey, &EDGE_HEADINGS))
        .filter(|_| survey.stated_user.is_none())
    {
        return shape(survey, ends, true, notes);
    }
    // Cells beyond the common width are faults, which the builder reports with their line.
    let width = allowed_width(survey);
    let mut columns = without_counter(survey);
    // NetworkX appends an edge's data in braces, which spaces part like the rest.
    let has_braces =
        survey.body.iter().all(|row| row.cell(2).starts_with('{')) && !survey.has_header();
    let width = if has_braces && survey.sheet.delimiter == Some(crate::Delimiter::Spaces) {
        2
    } else {
        width
    };
    columns.retain(|its| its.place < 2 || its.place < width && !its.is_blank());
    if survey.stated_user.as_ref().is_some_and(|places| places.len() != 1) {
        let cause = "with this --user, say which columns name the servers";
        return Err(which_column(survey, None, &columns, cause));
    }
    let Some(user) = user_of(survey, &columns) else { return shape(survey, [0, 1], true, notes) };
    columns.retain(|column| column.place != user.place);
    if columns.len() < 2 {
        let server = columns.first().map_or(survey.columns.len(), |its| its.place);
        return shape(survey, [user.place, server], true, notes);
    }
    let contenders = contenders(survey, user, &columns);
    let Some(server) = contenders.first() else {
        let cause = "no column looks as if it held the servers";
        columns.retain(|its| !(is_weight(its) && its.is_numeric() || its.heading.is(topic::STAMP)));
        return Err(which_column(survey, Some(user), &columns, cause));
    };
    let free: Vec<_> = survey.open().filter(|column| column.place != server.place).collect();
    let names = users::places(survey, &free);
    let is_parted_name = names.len() > 1 && names.contains(&user.place);
    if contenders.len() > 1 {
        let cause = format!("the servers could stand in {}", survey.names(&contenders));
        return Err(which_column(survey, (!is_parted_name).then_some(user), &contenders, &cause));
    }
    let user = if is_parted_name { names } else { vec![user.place] };
    of_parts(survey, [&user, &[server.place]], true, notes)
}

/// With `--server`, `--columns`, or `--format edges`, which means the first two.
pub(crate) fn stated(survey: &Survey, notes: &mut Vec<String>) -> Result<Reading> {
    if let Some(columns) = &survey.sheet.options.server {
        let servers = survey.places_of(columns)?;
        let mut free = without_counter(survey);
        free.retain(|column| !servers.contains(&column.place));
        let found = || {
            Vec::from_iter(
                long_list::user_among(survey, &free)
                    .or(user_of(survey, &free))
                    .map(|its| its.place),
            )
        };
        let users = survey.stated_user.clone().unwrap_or_else(found);
        if servers.is_empty()
            || users.is_empty()
            || users.iter().chain(&survey.per).any(|place| servers.contains(place))
        {
            return Err(Error::Usage(
                "--server needs its own columns, and another for the users".into(),
            ));
        }
        return of_parts(survey, [&users, &servers], false, notes);
    }
    let first_two = || {
        let mut places = survey
            .stated_user
            .iter()
            .flatten()
            .copied()
            .take(1)
            .chain(without_counter(survey).into_iter().map(|its| its.place));
        [places.next().unwrap_or(0), places.next().unwrap_or(survey.columns.len().max(1))]
    };
    let ends = given_ends(survey)?
        .or_else(|| headed_ends(survey, &EDGE_HEADINGS[..1]))
        .unwrap_or_else(first_two);
    shape(survey, ends, false, notes)
}
