//! Cells as they stand: a file's further columns, or a whole small file such as one of fixed pairs.

use std::io::Read;

use crate::bytes::source::{Source, Text};
use crate::sheet::{Origin, Record, Sheet};
use crate::workbook::{Page, Workbook, refuse_unstored};
use crate::{Column, Error, Labels, Options, Result, json};

#[derive(Debug, Default)]
pub struct Table {
    /// Each column's number, from 1, and its heading.
    pub columns: Vec<(usize, String)>,
    /// Row after row. A row starts with the labels that it belongs to, if it has any.
    pub cells: Labels,
    pub lines: Vec<u32>,
    /// The place of each column in a record.
    places: Vec<usize>,
}

impl Table {
    pub(crate) fn of_places(
        sheet: &Sheet,
        places: Vec<usize>,
        heading: impl Fn(usize) -> String,
    ) -> Self {
        let columns = places.iter().map(|&its| (sheet.margin + its + 1, heading(its))).collect();
        Self { columns, places, ..Self::default() }
    }

    pub(crate) fn of_keys(keys: &[&String]) -> Self {
        let columns = (1..).zip(keys.iter().copied().cloned()).collect();
        Self { columns, places: (0..keys.len()).collect(), ..Self::default() }
    }

    pub(crate) fn add(&mut self, labels: &[&str], row: &Record) -> Result<()> {
        let cells = self.places.iter().map(|&place| row.cell(place));
        labels.iter().copied().chain(cells).try_for_each(|cell| self.cells.push(cell))?;
        Ok(zmatch::buffer::push(&mut self.lines, row.line as u32)?)
    }

    fn of_all(origin: Origin, options: &Options) -> Result<Self> {
        let (sheet, mut width) = (Sheet::open(origin, options)?, 0);
        let passed = sheet.for_each(0, |row| {
            width = width.max(row.cells.len());
            Ok(())
        })?;
        let (bytes, limit) = (4.0 * width as f64 * passed.rows as f64, options.memory_limit);
        if bytes > limit {
            return Err(Error::TooLarge { bytes, limit });
        }
        let mut table = Self::of_places(&sheet, (0..width).collect(), |_| String::new());
        sheet.for_each(0, |row| table.add(&[], row))?;
        Ok(table)
    }

    fn of_page(page: &Page, options: &Options) -> Result<Self> {
        let shown = page.grid.with_shown(|_, _| true);
        Self::of_all(Origin::Grid(shown.as_ref().unwrap_or(&page.grid)), options)
    }

    /// And whether the text was no JSON.
    fn of_text(text: &Text, options: &Options) -> Result<(Self, bool)> {
        match json::is_json(&text.content) {
            true => {
                Ok((Self::of_all(Origin::Grid(&json::as_grid(text, options)?), options)?, false))
            }
            false => Ok((Self::of_all(Origin::Text(text), options)?, true)),
        }
    }
}

/// All rows, with any header among them, and whether they were plain text. Of the options, it heeds
/// the encoding, the spaces and the memory limit. Their sheet is only taken if there is one of that name.
pub fn read_table(file: impl Read, options: &Options) -> Result<(Table, bool)> {
    let wanted = options.sheet.clone();
    let Options { encoding, keep_spaces, memory_limit, .. } = options.clone();
    let options = &Options { encoding, keep_spaces, memory_limit, ..Options::default() };
    let mut source = Source::open(file, options)?;
    if source.is_workbook() {
        let workbook = Workbook::open(&source.read_to_end(options)?, options)?;
        let page = workbook
            .choose(options, |page| wanted == Some(Column::Name(page.name.to_lowercase())))?
            .map_err(|places| {
                let names = workbook.names(&places);
                Error::Unreadable(format!(
                    "it has the sheets {names}; save the pairs by themselves"
                ))
            })?;
        refuse_unstored(&page.grid, |_, _| true)?;
        return Ok((Table::of_page(page, options)?, false));
    }
    Table::of_text(&source.into_text(options)?, options)
}

/// A file as a spreadsheet shows it.
pub struct Cells {
    pub table: Table,
    /// Those of a workbook that are not empty, and the one that the table is.
    pub sheets: Vec<String>,
    pub sheet: Option<String>,
}

/// All rows, for a person to look at. Without a sheet in the options, it takes the first that shows.
pub fn read_cells(file: impl Read, options: &Options) -> Result<Cells> {
    let mut source = Source::open(file, options)?;
    if !source.is_workbook() {
        let table = Table::of_text(&source.into_text(options)?, options)?.0;
        return Ok(Cells { table, sheets: Vec::new(), sheet: None });
    }
    let workbook = Workbook::open(&source.read_to_end(options)?, options)?;
    let page = workbook.choose(options, |_| true)?.unwrap_or_else(|all| &workbook.pages[all[0]]);
    let filled = workbook.pages.iter().filter(|page| !page.is_empty());
    Ok(Cells {
        table: Table::of_page(page, options)?,
        sheets: filled.map(|page| page.name.clone()).collect(),
        sheet: Some(page.name.clone()),
    })
}
