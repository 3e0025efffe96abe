//! Cells as they stand: a file's further columns, or a whole small file such as one of fixed pairs.

use std::io::Read;

use crate::bytes::source::Source;
use crate::sheet::{Origin, Record, Sheet};
use crate::workbook::{Workbook, refuse_unstored};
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
        let shown = page.grid.with_shown(|_, _| true);
        return Ok((
            Table::of_all(Origin::Grid(shown.as_ref().unwrap_or(&page.grid)), options)?,
            false,
        ));
    }
    let text = source.into_text(options)?;
    match json::is_json(&text.content) {
        true => Ok((Table::of_all(Origin::Grid(&json::as_grid(&text, options)?), options)?, false)),
        false => Ok((Table::of_all(Origin::Text(&text), options)?, true)),
    }
}
