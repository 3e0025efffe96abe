//! A first line that counts the users, servers or edges, and would pass for a row of data.

use std::collections::HashSet;

use super::list_top::stands_apart;
use super::top::{Top, shown};
use crate::Result;
use crate::questions::advice::{Flag, doubt, offer};
use crate::reading::thresholds::ROWS_TO_BE_SURE;
use crate::sheet::{Record, Sheet};
use crate::words;

fn numbers_of(row: &Record) -> Option<Vec<u64>> {
    row.cells.iter().filter(|cell| !cell.is_empty()).take(4).map(|cell| cell.parse().ok()).collect()
}

fn rows_below(sheet: &Sheet, first: &Record) -> Result<u64> {
    let mut rows = 0;
    sheet.for_each(first.line + 1, |_| {
        rows += 1;
        Ok(())
    })?;
    Ok(rows)
}

/// As `Students 40` above numbered users, `40 5` above named ones, or either above 40 rows of any
/// length.
pub(crate) fn above_users<'a>(sheet: &Sheet<'a>, first_full: usize) -> Result<Option<Top<'a>>> {
    let titles = if stands_apart(&sheet.sample, first_full) { first_full } else { 0 };
    let [first, body @ ..] = &sheet.sample[titles..] else { return Ok(None) };
    let is_worded = first.filled() == 2 && !words::is_number(first.cell(0));
    let counts =
        if is_worded { first.cell(1).parse().ok().map(|its| vec![its]) } else { numbers_of(first) };
    let Some(counts @ [(1..), ..]) =
        counts.as_deref().filter(|its| its.len() < 4 && body.len() > 1)
    else {
        return Ok(None);
    };
    let numbers_in = |place| body.iter().filter(|row| words::is_number(row.cell(place))).count();
    let counts_rows = || rows_below(sheet, first).map(|rows| rows == counts[0]);
    let has_lists = || {
        let users: HashSet<_> = body.iter().map(|row| row.cell(0)).collect();
        let lengths: HashSet<_> = body.iter().map(Record::filled).collect();
        users.len() == body.len() && lengths.len() > 1 && lengths.iter().any(|&its| its > 2)
    };
    let is_counts = match (is_worded, numbers_in(0)) {
        (true, numbers) => numbers == body.len() && counts_rows()?,
        (false, 0) => counts.len() > 1 && (numbers_in(1) == 0 || counts_rows()?),
        // As a user, it would stand twice, or before its turn.
        (false, _) => has_lists() && ["0", "1"].contains(&body[0].cell(0)) && counts_rows()?,
    };
    let note = format!(
        "line {}, {}, is read as the size of the graph; if it is data, give --no-header",
        first.line,
        shown(first)
    );
    Ok(is_counts.then(|| Top { first: first.line + 1, doubt: Some(note), ..Top::default() }))
}

/// Above a list of numbered edges.
pub(crate) fn first_line<'a>(sheet: &Sheet<'a>, is_stated: bool) -> Result<Option<Top<'a>>> {
    let [first, body @ ..] = &sheet.sample[..] else { return Ok(None) };
    let ends = |row: &Record| Some([row.cell(0).parse::<u64>().ok()?, row.cell(1).parse().ok()?]);
    let (Some(counts), Some(edges)) =
        (numbers_of(first), body.iter().map(ends).collect::<Option<Vec<_>>>())
    else {
        return Ok(None);
    };
    let highest = [0, 1].map(|side| edges.iter().map(|edge| edge[side]).max().unwrap_or(0));
    let width = body.iter().map(Record::filled).max().unwrap_or(0);
    if is_stated
        || edges.is_empty()
        || width > 3
        || counts.len() > 3
        || counts.iter().all(|&its| its < highest[0].min(edges.len() as u64))
    {
        return Ok(None);
    }
    // Nearly every list of edges has ended here, without another pass over the file.
    let could_count_rows = counts.iter().any(|&count| count >= edges.len() as u64);
    let holds_labels = |users: u64, servers: u64| highest[0] <= users && highest[1] <= servers;
    let may_be_counts = match counts[..] {
        [users, servers, _] if counts.len() == width => {
            holds_labels(users, servers) && could_count_rows
        }
        [nodes, other] => holds_labels(nodes, other.max(nodes)),
        _ => true,
    };
    if !may_be_counts {
        return Ok(None);
    }
    let rows = rows_below(sheet, first)?;
    let is_long = rows >= ROWS_TO_BE_SURE as u64;
    let is_tight = |count: u64, side: usize| {
        (highest[side]..=highest[side].saturating_add(1)).contains(&count)
            || !sheet.is_whole && count >= highest[side]
    };
    let starts_low = edges.iter().map(|edge| edge[0]).is_sorted();
    // With whether it is sure.
    let (promised, is_sure) = match counts[..] {
        [users, servers, count] if count == rows && holds_labels(users, servers) => {
            (Some([rows, users, servers]), width == 2 || is_long)
        }
        [_, _, _] if width == 2 && edges.len() > 1 => (None, counts.contains(&rows)),
        [_, count]
            if count == rows
                && (rows > 3 || width == 3)
                && (starts_low || is_long || width == 3) =>
        {
            (None, is_long || width == 3)
        }
        [users, servers] if width == 3 && holds_labels(users, servers.max(users)) && rows > 1 => {
            (None, true)
        }
        [users, servers]
            if rows > 3 && starts_low && is_tight(users, 0) && is_tight(servers, 1) =>
        {
            (None, false)
        }
        [count]
            if rows > 1
                && (count == rows || is_tight(count, 0) && starts_low || is_tight(count, 1)) =>
        {
            (None, count == rows)
        }
        _ => return Ok(None),
    };
    if !is_sure {
        let offers = [
            offer([Flag::Skip(first.line), Flag::Edges], "it holds counts"),
            offer([Flag::Edges], "it is an edge"),
        ];
        return Err(doubt(first.line, "this could be an edge, or the size of the graph", offers));
    }
    let note = format!(
        "line {} is read as the size of the graph; if it is an edge, give --format edges",
        first.line
    );
    let counts = promised.or(Some([rows, 0, 0]));
    Ok(Some(Top { first: first.line + 1, counts, doubt: Some(note), ..Top::default() }))
}
