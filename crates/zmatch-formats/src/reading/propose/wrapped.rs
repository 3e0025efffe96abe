//! A count, and then that many rows of numbers over any lines, as the OR-Library has its costs.

use super::table::ask_direction;
use crate::questions::advice::{Flag, offer};
use crate::reading::columns::Survey;
use crate::reading::thresholds::FEW_VALUES;
use crate::sheet::{Record, counts_rows};
use crate::weights::parse_weight;
use crate::{CellKind, Reading, Result, Shape, WantedWeights};

/// Each row starts on a new line, or else all lines but the last are full.
fn is_laid_out(body: &[Record], servers: usize) -> bool {
    let mut count = 0;
    let keeps_rows = body.iter().all(|row| {
        count = count % servers + row.filled();
        count <= servers
    });
    keeps_rows || body[..body.len() - 1].iter().all(|row| row.filled() == body[0].filled())
}

pub(super) fn detect(survey: &Survey, notes: &mut Vec<String>) -> Result<Option<Reading>> {
    let (sheet, options) = (survey.sheet, survey.sheet.options);
    let [first, body @ ..] = &sheet.sample[..] else { return Ok(None) };
    let sizes: Option<Vec<u32>> = first
        .cells
        .iter()
        .filter(|its| !its.is_empty())
        .take(3)
        .map(|its| its.parse().ok())
        .collect();
    let (&[users @ (2..), servers @ (2..)] | &[users @ servers @ (2..)]) =
        sizes.as_deref().unwrap_or_default()
    else {
        return Ok(None);
    };
    let is_numbers =
        |row: &Record| row.cells.iter().all(|cell| cell.is_empty() || parse_weight(cell).is_some());
    let is_small_square = users == servers
        && users == 3
        && body.len() == 3
        && body.iter().all(|row| row.filled() == 3 && is_numbers(row));
    if is_small_square
        && !options.states_shape()
        && options.header.is_none()
        && options.weights == WantedWeights::Always
    {
        let offers = [
            offer([Flag::Skip(first.line), Flag::Table], "a table"),
            offer([Flag::Skip(first.line), Flag::Edges], "a list"),
        ];
        return Err(survey
            .doubt("this could be a table of three servers, or a list of three edges", offers));
    }
    let is_narrow = !body.iter().any(|row| row.filled() > FEW_VALUES);
    if options.header.is_some()
        || options.user.is_some()
        || is_narrow
            && (users < 4 || first.filled() > 1 || options.weights != WantedWeights::Always)
        || !body.iter().all(is_numbers)
        || counts_rows(body)
        || !is_laid_out(body, servers as usize)
    {
        return Ok(None);
    }
    let (mut count, [users, servers]) = (0, [users, servers].map(u64::from));
    let passed = sheet.for_each(first.line + 1, |row| {
        count += row.filled() as u64;
        Ok(())
    })?;
    if count != users * servers && !(passed.is_cut && count < users * servers) {
        return Ok(None);
    }
    if is_narrow && !options.states_shape() {
        let offers = [
            offer([Flag::Table], "a table"),
            offer([Flag::Skip(first.line), Flag::Edges], "a list"),
        ];
        return Err(survey.doubt(
            format!("this could be a table of {users} × {servers} numbers, or a list of edges"),
            offers,
        ));
    }
    if !options.weights.is_told() {
        return Err(ask_direction(survey, Vec::new(), Vec::new()));
    }
    *notes = vec![format!(
        "line {} is read as the size of a table; if it is data, give --no-header",
        first.line
    )];
    let (columns, left_out_rows) = Default::default();
    let (first_line, counts) = (first.line + 1, Some([users * servers, users, servers]));
    Ok(Some(Reading {
        columns,
        left_out_rows,
        header: None,
        first_line,
        counts,
        cells: CellKind::Numbers,
        ..survey.reading(Shape::Wrapped)
    }))
}
