//! Rows that say how many servers follow, as programs like their input.

use std::collections::HashSet;

use crate::questions::advice::{Flag, offer};
use crate::reading::columns::Survey;
use crate::reading::thresholds::{EDGE_ROWS, ROWS_TO_COMPARE};
use crate::sheet::Record;
use crate::{Reading, Result};

/// Among servers that are numbers, a count could also be one by chance. So this never decides.
pub(super) fn detect(survey: &Survey, _: &mut Vec<String>) -> Result<Option<Reading>> {
    if survey.has_header() || survey.sheet.options.as_is {
        return Ok(None);
    }
    for place in
        (0..2).filter(|place| survey.columns.get(place + 1).is_some_and(|its| its.is_numeric()))
    {
        let counts =
            |row: &&Record| row.cell(place).parse().ok() == row.filled().checked_sub(place + 1);
        let sizes = survey.body.iter().take(EDGE_ROWS).rposition(|row| !counts(row));
        let (sizes, rows) = survey.body.split_at(sizes.map_or(0, |last| last + 1));
        let lengths: HashSet<_> = rows.iter().map(|row| row.filled()).collect();
        if rows.len() < ROWS_TO_COMPARE
            || !(2..rows.len()).contains(&lengths.len())
            || !rows.iter().all(counts)
            || sizes.iter().any(|row| row.filled() > 3)
        {
            continue;
        }
        let [first, servers] = [0, place + 1].map(|its| survey.sheet.margin + its);
        let skip = sizes.last().map(|row| Flag::Skip(row.line));
        let user = survey
            .stated_user
            .is_none()
            .then(|| Flag::User(Vec::from_iter((place > 0).then_some(first))));
        let flags: Vec<_> =
            skip.into_iter().chain(user).chain([Flag::ChoicesFrom(servers)]).collect();
        let offers = [offer(flags, "it counts the servers"), offer([Flag::AsIs], "that is chance")];
        let cause =
            format!("{} says how many cells follow it", survey.name(&survey.columns[place]));
        return Err(survey.doubt(cause, offers));
    }
    Ok(None)
}
