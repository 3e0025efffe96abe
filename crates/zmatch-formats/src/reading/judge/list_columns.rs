//! Columns that a list leaves out, though they could be part of its pairs or of their weights.

use std::collections::{HashMap, HashSet};

use super::finding::Finding;
use super::left_out::{finding, unused};
use crate::questions::advice::{Flag, offer};
use crate::reading::columns::pools::{self, Pool};
use crate::reading::columns::{Column, Content, Survey};
use crate::reading::thresholds::{
    A_GOOD_PART, MOST, MOST_LIST_COLUMNS, NEARLY_ALL, ROWS_TO_BE_SURE, ROWS_TO_COMPARE,
};
use crate::sheet::Record;
use crate::words::{self, topic};
use crate::{Reading, Role, Shape, WantedWeights};

fn could_label(column: &&Column) -> bool {
    let is_weight = words::is_weight(column.title) || words::weight_kind(column.title).is_some();
    (column.content == Content::Text
        || column.content == Content::Emails
        || column.holds_counts() && !column.title.is_empty())
        && column.distinct > 1
        && !is_weight
        && !column.is_stamp()
        && !column.heading.has(topic::COMMENT | topic::TOTAL)
}

/// The columns of a list's users and servers, if it has one for each.
fn lone_ends<'a>(survey: &'a Survey<'a>, reading: &Reading) -> Option<[&'a Column<'a>; 2]> {
    let ends = [Role::User, Role::Server].map(|role| survey.at(&reading.places(role)));
    match (reading.shape, &ends[0][..], &ends[1][..]) {
        (Shape::List, &[user], &[server]) => Some([user, server]),
        _ => None,
    }
}

/// The same pair stands in several rows, and a column says how they differ.
pub(super) fn telling_pairs_apart(survey: &Survey, reading: &Reading) -> Option<Finding> {
    if reading.shape != Shape::List {
        return None;
    }
    let [user, server] = [Role::User, Role::Server].map(|role| reading.places(role));
    let mut groups: HashMap<_, Vec<&Record>> = HashMap::new();
    survey.body.iter().for_each(|row| {
        groups.entry([row.label(&user), row.label(&server)]).or_default().push(row)
    });
    groups.retain(|[_, server], rows| rows.len() > 1 && !server.is_empty());
    let tells_apart = |column: &&Column| {
        let differs = |rows: &&Vec<&Record>| {
            rows.iter().any(|row| row.cell(column.place) != rows[0].cell(column.place))
        };
        let count = groups.values().filter(differs).count();
        count > 0 && 2 * count >= groups.len() && !column.is_unique()
    };
    // A second row now and then is a slip.
    let repeats = groups.values().map(|rows| rows.len() - 1).sum::<usize>();
    let column = unused(survey, reading)
        .filter(could_label)
        .take(MOST_LIST_COLUMNS)
        .find(tells_apart)
        .filter(|_| !NEARLY_ALL.exceeded(survey.body.len() - repeats, survey.body.len()))?;
    let with = |places: &[usize]| survey.numbers(survey.at(places).into_iter().chain([column]));
    let (name, of_user) = (survey.name(column), Flag::User(survey.numbers(survey.at(&user))));
    let of_server = Flag::Server(survey.numbers(survey.at(&server)));
    let identity = unused(survey, reading).find(|its| {
        its.is_unique()
            && its.cells.len() == survey.body.len()
            && !its.is_stamp()
            && !its.heading.has(topic::COMMENT)
    });
    let by_identity = identity.map(|its| {
        offer(
            [
                Flag::User(survey.numbers(survey.at(&user).into_iter().chain([its]))),
                of_server.clone(),
            ],
            "each row is another user",
        )
    });
    let mut remedies = vec![
        offer([of_user, Flag::Server(with(&server))], "it is part of the server's name"),
        offer(
            [Flag::Per(survey.numbers([column])[0])],
            "each of its values has its own assignment",
        ),
        offer([Flag::User(with(&user)), of_server], "it is part of the user's name"),
    ];
    remedies.extend(by_identity);
    (!survey.sheet.options.states_shape()).then(|| {
        finding(
            survey,
            format!("some pairs stand in several rows, which differ in {name}"),
            remedies,
        )
    })
}

/// Beside the servers, a label changes from row to row, and neither end of the pair explains it.
pub(super) fn part_of_the_server(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let [user, server] = lone_ends(survey, reading)?;
    let is_part = |its: &&Column| {
        let is_label = !its.heading.has(topic::CHOICE | topic::CONSENT | topic::AMOUNT);
        its.place == server.place + 1
            && is_label
            && !its.is_aside()
            && !its.heading.has(topic::OUTCOME)
            && its.cells.len() == survey.body.len()
            && 2 * its.distinct <= its.cells.len()
            && !survey.follows_from(its, user)
            && !survey.follows_from(its, server)
    };
    let is_list = reading.weights.is_some()
        && !user.is_unique()
        && survey.body.len() > ROWS_TO_COMPARE
        && !survey.sheet.options.states_shape();
    let before_weights =
        |its: &&Column| reading.place(Role::Weight).is_some_and(|place| its.place < place);
    let column = unused(survey, reading)
        .filter(|_| is_list)
        .filter(could_label)
        .filter(before_weights)
        .find(is_part)?;
    let flags =
        [Flag::User(survey.numbers([user])), Flag::Server(survey.numbers([server, column]))];
    let cause =
        format!("{} differs among the rows of one {}", survey.name(column), survey.name(server));
    Some(finding(survey, cause, vec![offer(flags, "the two together name a server")]))
}

/// Without a header, a list would read only the start of a longer row: the second half of a name
/// before a table, or the first of a user's numbers.
pub(super) fn longer_rows(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let [user, server] = lone_ends(survey, reading).filter(|_| !survey.has_header())?;
    let numbers: Vec<_> = survey
        .open()
        .skip_while(|its| its.place <= server.place)
        .take_while(|its| its.is_numeric())
        .collect();
    let is_table = numbers.len() > 2
        && pools::largest(&numbers).len() == numbers.len()
        && server.content == Content::Text;
    let are_whole =
        numbers.len() > 1 && server.is_numeric() && MOST.exceeded(user.distinct, user.cells.len());
    let cause = format!(
        "the {} columns of numbers after {} could hold wishes too",
        numbers.len(),
        survey.name(server)
    );
    ((is_table || are_whole && survey.sheet.is_whole) && !survey.sheet.options.states_shape()).then(
        || Finding {
            is_open: true,
            as_is: Some("it is a list"),
            ..finding(survey, cause, Vec::new())
        },
    )
}

/// The weights are found by one word of their heading, and another column is headed as the wishes.
pub(super) fn rival_weights(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let is_found = reading.weights.is_some()
        && survey.sheet.options.weight_column.is_none()
        && survey.sheet.options.weights != WantedWeights::Never;
    let weights = *survey
        .at(&reading.places(Role::Weight))
        .first()
        .filter(|its| is_found && !its.heading.has(topic::CHOICE))?;
    let is_rival = |its: &&Column| {
        its.content == Content::Numbers
            && its.heading.is(topic::CHOICE)
            && !survey
                .at(&reading.places(Role::User))
                .iter()
                .all(|user| survey.follows_from(its, user))
    };
    let rival = unused(survey, reading).find(is_rival)?;
    let by = |which, good: &str| {
        offer(
            [Flag::Weights(survey.numbers([rival])[0]), Flag::Prefer(which)],
            format!("{} counts, and {good}", survey.name(rival)),
        )
    };
    let cause =
        format!("the weights could be in {} or in {}", survey.name(weights), survey.name(rival));
    Some(finding(survey, cause, vec![by("high", "high is good"), by("low", "low is good")]))
}

/// Each user has one row, as if its column only counted them; and another column groups them.
pub(super) fn grouping_lone_rows(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let [user, server] = lone_ends(survey, reading)?;
    let groups = |its: &&Column| {
        let pairs: HashSet<_> =
            survey.body.iter().map(|row| [row.cell(its.place), row.cell(server.place)]).collect();
        !its.is_aside()
            && pairs.len() == survey.body.len()
            && A_GOOD_PART.exceeded(its.cells.len() - its.distinct, its.cells.len())
    };
    let is_counter = user.is_unique()
        && user.holds_counts()
        && survey.body.len() >= ROWS_TO_BE_SURE
        && !server.is_unique();
    let column = unused(survey, reading)
        .filter(|_| is_counter && !survey.sheet.options.states_shape())
        .filter(could_label)
        .take(MOST_LIST_COLUMNS)
        .find(groups)?;
    let cause = format!(
        "each {} has one row, so the users could also stand in {}",
        survey.name(user),
        survey.name(column)
    );
    let remedy = offer(
        [Flag::Ignore(survey.numbers([user]))],
        format!("{} only counts the rows", survey.name(user)),
    );
    Some(finding(survey, cause, vec![remedy]))
}

/// Most rows give no pair of their own, while other columns go unread.
pub(super) fn beside_a_poor_list(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let [user, server] = [Role::User, Role::Server].map(|role| reading.places(role));
    let first = *survey
        .at(&server)
        .first()
        .filter(|_| reading.shape == Shape::List && !survey.sheet.options.states_shape())?;
    let pool = Pool::of(&[first]);
    let like: Vec<_> = unused(survey, reading)
        .take(MOST_LIST_COLUMNS)
        .filter(|its| !its.is_aside() && !its.heading.has(topic::OUTCOME) && pool.feeds(its))
        .collect();
    let pairs: HashSet<_> = survey
        .body
        .iter()
        .map(|row| [row.label(&user), row.label(&server)])
        .filter(|[_, server]| !server.is_empty())
        .collect();
    let is_poor = survey.body.len() >= ROWS_TO_BE_SURE && 2 * pairs.len() < survey.body.len();
    let cause = format!(
        "{} would be the servers, but gives most rows no pair, and {} are like it",
        survey.name(first),
        survey.names(&like)
    );
    (is_poor && like.len() > 1).then(|| Finding {
        is_open: true,
        as_is: None,
        ..finding(survey, cause, Vec::new())
    })
}

/// A tool may write no row for a pair that has the usual score.
pub(super) fn missing_bids(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let bids =
        survey.top.bids.filter(|_| reading.shape == Shape::List && reading.unlisted.is_none())?;
    let pairs: usize = [Role::User, Role::Server]
        .iter()
        .filter_map(|&role| survey.columns.get(reading.place(role)?))
        .map(|its| its.distinct)
        .product();
    (pairs > survey.body.len()).then(|| Finding {
        line: survey.line(),
        cause: format!(
            "some pairs have no row, and {} leaves out those with the score {}",
            survey.top.rule, bids.usual
        ),
        remedies: vec![offer([Flag::Unlisted(bids.usual)], "they have that score")],
        is_open: false,
        as_is: Some("they are not allowed"),
    })
}
