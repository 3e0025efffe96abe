//! A user and a server in each row.

use super::edge_header::Top;
use super::konect::Preamble;
use super::{Record, Rows, Sheet, is_unique, names};
use crate::collector::Collector;
use crate::error::{malformed, quote};
use crate::{Column, Delimiter, Format, Input, Result};

/// The places of the users and the servers.
fn choose_columns(sheet: &Sheet, header: Option<&Record>) -> Result<[usize; 2]> {
    let line = header.unwrap_or(&sheet.sample[0]).line;
    if let Some(columns) = &sheet.options.columns {
        let places = columns.each_ref().map(|column| match column {
            Column::Place(place) => *place,
            Column::Name(name) => header.and_then(|row| row.place_of(name)).unwrap_or(usize::MAX),
        });
        let widest = sheet.sample.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        if places[0] == places[1] || places.iter().any(|&place| place >= widest) {
            return Err(malformed(
                line,
                format!("--columns must name two of the {widest} columns"),
            ));
        }
        return Ok(places);
    }
    // A heading of several words has as many cells, if spaces part them.
    let Some(header) = header.filter(|row| row.cells.len() <= sheet.width) else {
        return Ok([0, 1]);
    };
    let named = |name: &str| header.place_of(name).or_else(|| header.place_of(&format!("{name}s")));
    if let (Some(users), Some(servers)) = (named("user"), named("server")) {
        return Ok([users, servers]);
    }
    let body = &sheet.sample[sheet.sample.partition_point(|row| row.line <= header.line)..];
    let is_counter = names::is_index(header.cell(0))
        && is_unique(body, 0)
        && (1..3).all(|its| names::is_heading(header.cell(its)));
    Ok(if header.filled() > 1 && header.cell(0).is_empty() || is_counter { [1, 2] } else { [0, 1] })
}

/// The cells that a row may have. More would mean that a label holds the delimiter.
fn allowed_width(sheet: &Sheet, top: &Top) -> usize {
    let rows = sheet.sample.iter().filter(|row| row.line >= top.first && row.cells.len() > 1);
    let narrowest = rows.map(|row| row.cells.len()).min().unwrap_or(2);
    match (&sheet.options.columns, &top.header) {
        (Some(_), _) => usize::MAX,
        (None, Some(header)) => header.cells.len(),
        (None, None) => narrowest,
    }
}

/// The size line of a Matrix Market file would pass for an edge.
fn refuse_bannerless_matrix(sheet: &Sheet, rows: u64) -> Result<()> {
    let [sizes, entries @ ..] = &sheet.sample[..] else { return Ok(()) };
    let number = |row: &Record, place| row.cell(place).parse::<u64>().ok();
    let is_inside =
        |row: &Record| (0..2).all(|its| (Some(1)..=number(sizes, its)).contains(&number(row, its)));
    let is_detected = sheet.options.format.is_none() && sheet.delimiter == Delimiter::Spaces;
    let counts_rows = sizes.cells.len() == 3 && number(sizes, 2) == Some(rows - 1);
    if is_detected && counts_rows && !entries.is_empty() && entries.iter().all(is_inside) {
        let reason = "this could be an edge, or the size of a Matrix Market file without its banner; \
                      add the banner, or give --format edges";
        return Err(malformed(sizes.line, reason));
    }
    Ok(())
}

pub(super) fn read(
    sheet: &mut Sheet,
    konect: Option<Preamble>,
    mut collector: Collector,
) -> Result<Input> {
    let top = match konect {
        Some(_) => Top { header: None, first: 0, doubt: None },
        None => Top::of(sheet)?,
    };
    let header = top.header.as_ref();
    let columns = choose_columns(sheet, header)?;
    let width = allowed_width(sheet, &top);
    if sheet.width < 2 && sheet.options.format.is_none() {
        let reason = "no row has both a user and a server; name the delimiter with --delimiter";
        return Err(malformed(sheet.sample[0].line, reason));
    }
    let body = &sheet.sample[sheet.sample.partition_point(|row| row.line < top.first)..];
    let weights =
        Rows { header, body, ends: columns, margin: sheet.margin }.weight_column(sheet.options)?;
    let weight_place;
    (weight_place, collector.weights) = weights.unzip();
    let is_explained =
        collector.weights.as_ref().is_some_and(|its| its.is_explained(sheet.options));
    let is_symmetric = konect.is_some_and(|its| its.is_symmetric);
    let (mut rows, mut last_line, mut has_further_cells) = (0, 0, false);
    let (mut serverless, mut repeated_header, mut placeholder) = (None, None, None);
    sheet.for_each(top.first, |row| {
        if header.is_some_and(|header| header.cells == row.cells) {
            repeated_header.get_or_insert(row.line);
            return Ok(());
        }
        (rows, last_line) = (rows + 1, row.line);
        let [user, server] = columns.map(|place| row.cell(place));
        // A number holds no delimiter, and NetworkX appends an edge's data in braces.
        let is_clear =
            || names::is_number(user) && names::is_number(server) || row.cell(2).starts_with('{');
        if row.is_wider_than(width) && !is_clear() {
            let reason = format!(
                "the row has more than {width} cells; quote a label that holds the delimiter, \
                 or choose two columns with --columns"
            );
            return Err(malformed(row.line, reason));
        }
        if user.is_empty() || server.is_empty() && konect.is_some() {
            let lacking = if user.is_empty() { "user" } else { "server" };
            return Err(malformed(row.line, format!("the row has no {lacking}")));
        }
        if server.is_empty() {
            serverless.get_or_insert(row.line);
        } else if placeholder.is_none() && server.len() <= 4 && names::is_missing(server) {
            let server = quote(server);
            placeholder = Some(format!(
                "{server} on line {} is read as a server; for none, leave the cell empty",
                row.line
            ));
        }
        let weight = weight_place.map_or("", |place| row.cell(place));
        has_further_cells |= row.cells.len() > 2
            && row.filled()
                > 1 + usize::from(!server.is_empty())
                    + usize::from(is_explained && !weight.is_empty());
        let is_mirrored = is_symmetric && user != server;
        if let Some(weights) = collector.weights.as_mut().filter(|_| !server.is_empty()) {
            (0..=u8::from(is_mirrored))
                .try_for_each(|_| weights.push_text(weight, 1.0, || row.line))?;
        }
        if is_mirrored {
            collector.add_named(server, Some(user))?;
        }
        collector.add_named(user, Some(server).filter(|server| !server.is_empty()))
    })?;
    match konect {
        Some(preamble) => preamble.complete(rows, last_line, &mut collector)?,
        None if rows > 0 => refuse_bannerless_matrix(sheet, rows)?,
        None => {}
    }

    let notes = [
        top.doubt,
        placeholder,
        has_further_cells
            .then(|| "further columns are ignored; --columns chooses two others".into()),
        serverless.map(|line| {
            format!("a row with no server, as on line {line}, is a user with no options")
        }),
        repeated_header
            .map(|line| format!("the header is repeated on line {line}, and is left out")),
        is_symmetric.then(|| "the graph is undirected, so each row gives both directions".into()),
    ];
    collector.notes.extend(notes.into_iter().flatten());
    let [users, servers] =
        columns.map(|place| match header.filter(|row| !row.cell(place).is_empty()) {
            Some(row) => quote(row.cell(place)),
            None => format!("column {}", sheet.margin + place + 1),
        });
    let kind = if konect.is_some() { "a KONECT list of edges" } else { "a list of edges" };
    let layout = sheet.describe(header, top.first);
    sheet.finish(
        collector,
        Format::Edges,
        format!("{kind} ({layout}); users from {users}, servers from {servers}"),
    )
}
