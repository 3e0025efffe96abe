//! Quotas in the rows of a text or of a workbook.

use std::collections::HashMap;

use super::columns::{Columns, find_header, names_quotas};
use super::reader::Reader;
use crate::error::{malformed, quote};
use crate::questions::advice::{Flag, doubt, offer};
use crate::reading::is_headed_as_total;
use crate::sheet::{Origin, Record, Sheet};
use crate::workbook::{Workbook, refuse_unstored};
use crate::{Error, Options, Result, Table, words};

/// A header is looked for among this many rows.
const TOP_ROWS: usize = 10;

/// A name with a row for each round has other quotas than one of them says.
fn refuse_rounds(
    sheet: &Sheet,
    header: &Record,
    columns: &Columns,
    flag: &'static str,
) -> Result<()> {
    let mut first_rows = HashMap::new();
    for row in sheet.sample_from(header.line + 1).iter().filter(|row| row.cells != header.cells) {
        let name = row.label(&columns.name);
        let first = *first_rows.entry(name.clone()).or_insert(row);
        let differs = |&place: &usize| !columns.has(place) && row.cell(place) != first.cell(place);
        let Some(place) = (0..header.cells.len()).find(differs).filter(|_| !name.is_empty()) else {
            continue;
        };
        let heading = quote(header.cell(place));
        let cause = format!(
            "{} also stands on line {}, with another {heading}; if the wishes have that column too, \
             --per {heading} solves each by itself; --rounds reads a column \"round\"; and otherwise keep one row with all its places",
            quote(&*name),
            first.line
        );
        let same = |row: &&Record| {
            let first = first_rows.get(&row.label(&columns.name));
            first.is_none_or(|first| columns.bounds(first) == columns.bounds(row))
        };
        let agree = sheet.sample_from(header.line + 1).iter().all(|row| same(&row));
        let places = [columns.name[0]]
            .into_iter()
            .chain(columns.minimum)
            .chain(columns.quota)
            .map(|its| sheet.margin + its);
        let once = offer([Flag::QuotaColumns(flag, places.collect())], "its places count once");
        return Err(doubt(
            row.line,
            cause,
            Vec::from_iter(
                (agree && columns.quota.is_some() && columns.name.len() == 1).then_some(once),
            ),
        ));
    }
    Ok(())
}

impl Reader {
    fn layout<'a>(&self, sheet: &Sheet<'a>) -> Result<(Option<Record<'a>>, Columns)> {
        let top = &sheet.sample[..sheet.sample.len().min(TOP_ROWS)];
        let header = find_header(top, sheet).cloned();
        let mut columns = match (&header, top.iter().any(|row| row.filled() > 2)) {
            _ if sheet.options.columns.is_some() => Columns::stated(sheet, header.as_ref())?,
            (Some(header), _) => Columns::of(sheet, header, self.noun, self.flag)?,
            (None, true) if sheet.width > 2 => {
                return Err(Columns::question(sheet, None, self.flag));
            }
            (None, _) => Columns { name: vec![0], quota: Some(1), minimum: None },
        };
        if let Some(header) = &header {
            columns.name_like_wishes(header, sheet.options);
            if sheet.options.columns.is_none() {
                refuse_rounds(sheet, header, &columns, self.flag)?;
            }
        }
        Ok((header, columns))
    }

    pub fn read_sheet(&mut self, origin: Origin, options: &Options) -> Result<String> {
        let (sheet, noun) = (Sheet::open(origin, options)?, self.noun);
        let (header, columns) = self.layout(&sheet)?;
        if let Some(grid) = sheet.grid() {
            let place = |column: usize| column.wrapping_sub(sheet.margin);
            refuse_unstored(grid, |line, column| {
                columns.has(place(column)) && header.as_ref().is_none_or(|row| line > row.line)
            })?;
            if let Some(shown) = grid.with_shown(|_, column| columns.name.contains(&place(column)))
            {
                return self.read_sheet(Origin::Grid(&shown), options);
            }
        }
        let top = &sheet.sample[..sheet.sample.len().min(TOP_ROWS)];
        let first = top.iter().find(|row| row.cells.len() > 1).or(top.first());
        let (first, width) = match &header {
            Some(row) => (row.line + 1, row.cells.len()),
            None => (first.map_or(0, |row| row.line), sheet.width),
        };
        let heading = |place| header.as_ref().map_or("", |row| row.cell(place)).to_owned();
        let further = (0..width).filter(|&place| !columns.bounds_are_in(place)).collect();
        self.rest = options.keep_rest.then(|| Table::of_places(&sheet, further, heading));
        self.heading = columns.name.first().map(|&place| heading(place)).unwrap_or_default();
        let passed = sheet.for_each(first, |row| {
            let (name, bounds) = (row.label(&columns.name), columns.bounds(row));
            let is_blank = name.is_empty() && bounds.iter().flatten().all(|cell| cell.is_empty());
            if is_blank || header.as_ref().is_some_and(|header| header.cells == row.cells) {
                return Ok(());
            }
            if row.cells.iter().any(|cell| words::is_total(cell)) && name.is_empty()
                || is_headed_as_total(row) && words::is_total(&name)
            {
                self.notes.push(format!("the total on line {} is left out", row.line));
                return Ok(());
            }
            if row.cells.len() < 2 || row.is_wider_than(width) {
                let reason = format!("expected a {noun} and its quota, in {} cells", width.max(2));
                return Err(malformed(row.line, reason));
            }
            if let Some(place) =
                (0..row.cells.len()).find(|&its| columns.has(its) && words::is_error(row.cell(its)))
            {
                return Err(sheet.error_in(row.line, place, row.cell(place)));
            }
            self.rest.iter_mut().try_for_each(|rest| rest.add(&[&name], row))?;
            self.add(&name, bounds, || row.line)
        })?;
        self.notes.extend(header.as_ref().and_then(|row| columns.doubt(row)));
        let used = header
            .as_ref()
            .map_or(String::new(), |row| format!("; {}", columns.describe(row, noun)));
        self.notes.extend(sheet.notes(&passed));
        let layout = sheet.describe(header.map(|row| [row.line; 2]), first, &passed);
        Ok(format!("rows of {noun}s and quotas ({layout}){used}"))
    }

    pub fn read_workbook(&mut self, workbook: &Workbook, options: &Options) -> Result<String> {
        let page = workbook
            .choose(options, |page| are_headed_in(Origin::Grid(&page.grid)))?
            .map_err(|places| {
                let names = workbook.names(&places);
                Error::Unreadable(format!(
                    "the quotas could be in the sheets {names}; choose with --{}-sheet",
                    self.flag
                ))
            })?;
        self.notes.extend(workbook.others(page, options));
        self.read_sheet(Origin::Grid(&page.grid), options)
    }
}

/// Whether the rows have a column that is headed as quotas or minimums, and none of choices.
pub(crate) fn are_headed_in(origin: Origin) -> bool {
    let options = Options::default();
    Sheet::open(origin, &options).is_ok_and(|sheet| {
        let header = find_header(&sheet.sample[..sheet.sample.len().min(TOP_ROWS)], &sheet);
        header.is_some_and(|row| {
            names_quotas(row)
                && !row.cells.iter().any(|cell| words::Heading::of(cell).choice.is_some())
        })
    })
}
