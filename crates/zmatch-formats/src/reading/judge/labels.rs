//! Labels that are no names: rows that were parted in the wrong places, and remarks.

use std::collections::{BTreeMap, HashSet};

use super::finding::Finding;
use crate::error::{quote, some_of};
use crate::questions::advice::{Flag, offer};
use crate::reading::columns::Survey;
use crate::reading::thresholds::{
    COMMON_CHOICE, FEW_VALUES, MOST, MOST_LISTED_SERVERS, NEARLY_ALL, ROWS_TO_COMPARE,
};
use crate::sheet::Record;
use crate::split::{depth_step, with_weight};
use crate::{Reading, Role, Shape, words};

fn finding(row: &Record, cause: String) -> Finding {
    let as_is = Some("the labels are whole");
    Finding { line: row.line, cause, remedies: Vec::new(), is_open: false, as_is }
}

/// As in `1 (2 3) 4`, or `Ada,Art (young, old)` without quotes.
pub(super) fn parted_brackets(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let depth = |cell: &str| cell.chars().map(depth_step).sum::<isize>();
    let is_label = |place: usize| {
        let role = reading.columns.get(place).map(|its| its.role);
        matches!(role, Some(Role::User | Role::Choice))
            || role == Some(Role::Server) && reading.shape == Shape::List
    };
    survey.body.iter().filter(|_| survey.sheet.delimiter.is_some()).find_map(|row| {
        let start = (0..row.cells.len()).find(|&place| depth(row.cell(place)) > 0)?;
        let end = (start..row.cells.len()).find(|&place| depth(row.cell(place)) < 0)?;
        (start..=end).find(|&place| is_label(place))?;
        let cause = format!(
            "brackets reach from {} to {}; quote a label that holds the delimiter, or put a colon \
             after each user if the brackets hold servers of one rank",
            quote(row.cell(start)),
            quote(row.cell(end))
        );
        Some(finding(row, cause))
    })
}

/// As in `Ada Chess,Judo`, where another sign follows the user than parts its servers.
pub(super) fn servers_in_users<'a>(survey: &'a Survey<'a>, reading: &Reading) -> Option<Finding> {
    let (user, wishes) = (survey.columns.first()?, survey.at(&reading.wish_places()));
    if survey.has_header()
        || survey.sheet.delimiter.is_none()
        || reading.places(Role::User) != [0]
        || !matches!(reading.shape, Shape::List | Shape::Choices)
        || user.cells.len() + 1 < ROWS_TO_COMPARE
    {
        return None;
    }
    let servers: HashSet<_> = wishes.iter().flat_map(|its| &its.cells).copied().collect();
    // The name before a server that the row does not have, and the sign between them.
    let parted = |row: &'a Record| {
        let cell = row.cell(0);
        let is_server =
            |rest: &str| servers.contains(rest) && row.cells.iter().all(|its| its != rest);
        let mut cuts = cell.char_indices().take(100).filter(|(_, its)| !its.is_alphanumeric());
        let (cut, sign) = cuts.find(|(cut, sign)| is_server(&cell[cut + sign.len_utf8()..]))?;
        Some((&cell[..cut], sign))
    };
    let names: Vec<_> = survey.body.iter().filter_map(|row| parted(row)).collect();
    // "Team 3" is a name, also where 3 is a server.
    let are_whole = NEARLY_ALL.reached(names.iter().collect::<HashSet<_>>().len(), names.len());
    let has_sign = |cell: &&str| {
        cell.contains(" -> ")
            || cell
                .split_once(": ")
                .is_some_and(|its| with_weight(its.1).is_some() && !words::has_clock(its.1))
    };
    let row = survey.body[0];
    if user.cells.iter().all(has_sign) && !survey.sheet.has_lead() {
        let cause = format!(
            "{} seems to be a user with a server; part the two as the other cells are",
            quote(row.cell(0))
        );
        return Some(finding(row, cause));
    }
    let &(_, sign) =
        names.first().filter(|_| MOST.reached(names.len(), user.cells.len()) && are_whole)?;
    let row = survey.body.iter().find(|row| parted(row).is_some())?;
    let cause = format!(
        "most users end with the name of a server, as {} does; a colon after each user would part them",
        quote(row.cell(0))
    );
    // Otherwise a run of spaces would part names too.
    let is_only_sign = user.cells.iter().all(|cell| cell.matches(sign).count() < 2);
    let byte = u8::try_from(sign).ok().filter(|its| is_only_sign && its.is_ascii() && *its != b'"');
    let remedies =
        Vec::from_iter(byte.map(|its| offer([Flag::Delimiter(its)], "that is their first server")));
    Some(Finding { remedies, ..finding(row, cause) })
}

/// Beside servers that many choose, a few cells are in someone's own words, as "any time on Friday" is.
pub(super) fn free_answers(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let mut counts = BTreeMap::new();
    for cell in survey.at(&reading.places(Role::Choice)).into_iter().flat_map(|its| &its.cells) {
        let parts = reading.split.as_ref().map_or(vec![*cell], |split| split.parts(cell));
        let labels =
            parts.into_iter().filter(|its| !words::is_no_choice(its) && !survey.marks.has(its));
        labels.for_each(|label| *counts.entry(label).or_insert(0) += 1);
    }
    let (rare, common): (Vec<_>, Vec<_>) =
        counts.into_iter().partition(|&(_, count)| count < FEW_VALUES);
    let is_prose = |label: &str| label.split(' ').any(|word| word.starts_with(char::is_lowercase));
    let prose: Vec<_> = rare.iter().map(|its| its.0).filter(|its| is_prose(its)).collect();
    let are_names = common.len() > 1
        && common.iter().all(|&(label, count)| count >= COMMON_CHOICE && !is_prose(label));
    let marks = rare.iter().map(|(label, _)| (label.to_string(), None)).collect();
    (are_names && prose.len() > 1 && rare.len() <= common.len() && survey.sheet.is_whole).then(
        || Finding {
            line: survey.line(),
            cause: format!(
                "hardly anyone names {}, which could be remarks",
                some_of(rare.iter().map(|its| quote(its.0)))
            ),
            remedies: vec![offer([Flag::Marks(marks)], "they are no choices")],
            is_open: false,
            as_is: Some("they are servers"),
        },
    )
}

/// "Any" would be one more server, with its own places.
pub(super) fn wildcards(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let places =
        matches!(reading.shape, Shape::List | Shape::Choices).then(|| reading.wish_places())?;
    let is_wildcard = |cell: &&str| words::is_wildcard(cell) && !survey.marks.has(cell);
    let (row, cell) = survey.body.iter().find_map(|row| {
        Some((
            row,
            places.iter().take(row.cells.len()).map(|&place| row.cell(place)).find(is_wildcard)?,
        ))
    })?;
    // In a list of words, it is one like any other.
    let servers: usize = survey.at(&places).iter().map(|its| its.distinct).max()?;
    (servers <= MOST_LISTED_SERVERS).then(|| Finding {
        line: row.line,
        cause: format!(
            "{} could stand for every server; if so, list them in its place",
            quote(cell)
        ),
        remedies: Vec::from_iter(
            (reading.shape == Shape::Choices)
                .then(|| offer([Flag::Marks(vec![(cell.into(), None)])], "it is no choice")),
        ),
        is_open: false,
        as_is: Some("it is a server"),
    })
}
