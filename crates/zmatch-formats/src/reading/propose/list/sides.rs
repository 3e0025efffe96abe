//! Whether the rows of a list may have either end first.

use std::collections::HashSet;

use crate::questions::advice::{Flag, offer};
use crate::reading::columns::Survey;
use crate::reading::thresholds::FEW_VALUES;
use crate::sides::Sides;
use crate::{Delimiter, Result, words};

/// NetworkX writes each node's edges together, and leaves out those to the nodes before it. Numbers
/// that each side counts for itself soon break that order.
fn has_order_of_networkx(survey: &Survey, ends: [usize; 2]) -> Result<bool> {
    let (mut passed, mut current, mut rows) = (HashSet::new(), String::new(), 0);
    let is_kept = survey.sheet.all(survey.top.first, |row| {
        let [first, second] = ends.map(|place| row.cell(place));
        let is_next = first == current || passed.insert(first.to_owned());
        first.clone_into(&mut current);
        rows += 1;
        is_next && !passed.contains(second)
    })?;
    Ok(is_kept && rows > FEW_VALUES)
}

/// Otherwise the first column holds the users.
pub(crate) fn are_undirected(
    survey: &Survey,
    ends: [usize; 2],
    notes: &mut Vec<String>,
) -> Result<bool> {
    match survey.sheet.options.undirected {
        Some(true) => {
            notes.push(
                "each row may have either end first; in each connected piece, the first \
                 label counts as a user, unless its form says otherwise"
                    .into(),
            );
            return Ok(true);
        }
        None if !survey.sheet.options.states_shape()
            && ends.iter().all(|&place| place < survey.columns.len()) => {}
        _ => return Ok(false),
    }
    let [first, second] = ends.map(|place| &survey.columns[place]);
    let has_braces = survey.body.iter().any(|row| row.cell(2).starts_with('{'));
    let is_of_graph_tool = survey.sheet.delimiter == Some(Delimiter::Spaces)
        || first.title.eq_ignore_ascii_case("source");
    let users: HashSet<_> = first.cells.iter().collect();
    let mut shared = second.cells.iter().filter(|cell| users.contains(cell)).peekable();
    let is_numbered_mix =
        is_of_graph_tool && shared.peek().is_some() && has_order_of_networkx(survey, ends)?;
    if (has_braces || is_numbered_mix || shared.any(|cell| !words::is_number(cell)))
        && Sides::of(survey.sheet, survey.top.first, ends)?.is_ok_and(|sides| sides.are_mixed)
    {
        if has_braces || is_of_graph_tool {
            let offers = [
                offer([Flag::Undirected(true)], "either end may come first"),
                offer(
                    [Flag::Undirected(true), Flag::Transpose],
                    "the same, with the sides exchanged",
                ),
                offer([Flag::Undirected(false)], "the user always comes first"),
            ];
            return Err(survey
                .doubt("some labels stand in both columns, as in an undirected graph", offers));
        }
        notes.push(
            "some labels stand in both columns, and name a user and a server each; \
             if either end may come first, give --undirected"
                .into(),
        );
    }
    Ok(false)
}
