//! Rows of cells, as people type them or export them from a spreadsheet. The layout is detected
//! from a sample of the first rows, and each later row is held to it.

mod cells;
mod delimiter;
mod edge_header;
mod edge_list;
mod konect;
pub(crate) mod names;
mod number_table;
mod records;
mod table;
mod table_layout;
mod weight_column;

use std::collections::{BTreeMap, HashSet};

use crate::collector::Collector;
use crate::error::malformed;
use crate::source::Text;
use crate::{Delimiter, Error, Format, Input, Options, Result, WantedWeights};
pub(crate) use cells::Cells;
pub(crate) use records::Record;
use records::Records;
use table_layout::Layout;
pub(crate) use weight_column::Rows;

const SAMPLE_ROWS: usize = 1000;
const SAMPLE_CELLS: usize = 200_000;
/// A header is looked for among this many rows.
const TOP_ROWS: usize = 12;

/// The first rows, and the error that ended them early, if one did.
fn sample_of<'a>(
    text: &'a str,
    skip: u64,
    delimiter: Delimiter,
    options: &'a Options,
) -> (Vec<Record<'a>>, Option<Error>) {
    let mut records = Records::new(text, skip, delimiter, options);
    let (mut rows, mut cells) = (Vec::new(), 0);
    while rows.len() < SAMPLE_ROWS && (cells < SAMPLE_CELLS || rows.len() < 4) {
        let mut record = Record::default();
        match records.read(&mut record) {
            Ok(true) => cells += record.cells.len(),
            end => return (rows, end.err()),
        }
        rows.push(record);
    }
    (rows, None)
}

/// Among the rows of several cells, if there are any. Of two as common, the later.
fn most_common_width(rows: &[Record]) -> usize {
    let mut counts = BTreeMap::new();
    for row in rows.iter().filter(|row| row.cells.len() > 1) {
        let (count, last) = counts.entry(row.cells.len()).or_insert((0, 0));
        (*count, *last) = (*count + 1, row.line);
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map_or(1, |(width, _)| width)
}

/// Whether the first column numbers these rows, from 0 or 1.
fn counts_rows(rows: &[Record]) -> bool {
    let counts_from = |first: usize| {
        rows.iter().zip(first..).all(|(row, count)| row.cell(0).parse() == Ok(count))
    };
    !rows.is_empty() && (counts_from(0) || counts_from(1))
}

fn is_unique(rows: &[Record], column: usize) -> bool {
    rows.iter().map(|row| row.cell(column)).collect::<HashSet<_>>().len() == rows.len()
}

pub(crate) struct Sheet<'a> {
    text: &'a Text,
    options: &'a Options,
    delimiter: Delimiter,
    skip: u64,
    /// Empty columns at the left, which are dropped.
    margin: usize,
    pub sample: Vec<Record<'a>>,
    /// The most common number of cells.
    pub width: usize,
    comments: u64,
    trimmed_quote: Option<u64>,
}

impl<'a> Sheet<'a> {
    pub fn open(text: &'a Text, options: &'a Options) -> Result<Self> {
        let declared = delimiter::declared(&text.content);
        let skip = options.skip.max(declared.is_some().into());
        let delimiter = match options.delimiter.or(declared) {
            Some(delimiter) => delimiter,
            None => delimiter::detect(&text.content, options)?,
        };
        let (mut sample, error) = sample_of(&text.content, skip, delimiter, options);
        if let Some(error) = error {
            return Err(error);
        }
        let width = most_common_width(&sample);
        sample.retain(|row| !row.is_marked || row.cells.len() == width);
        let blanks = |row: &Record| row.cells.iter().take_while(|cell| cell.is_empty()).count();
        // Numbered columns count from the file's own first one.
        let margin = sample.iter().map(blanks).min().filter(|_| options.columns.is_none());
        let margin = margin.unwrap_or(0).min(width.saturating_sub(2));
        sample.iter_mut().for_each(|row| drop(row.cells.drain(..margin)));
        let width = width - margin;
        // R gives the column of row numbers no heading, not even an empty one.
        if let [header, body @ ..] = &mut sample[..]
            && width > 2
            && header.cells.len() + 1 == width
            && !header.cells.iter().any(|cell| names::is_number(cell))
            && body.len() > 1
            && counts_rows(body)
            && text.content.starts_with('"')
        {
            header.cells.insert(0, "".into());
        }
        Ok(Self {
            text,
            options,
            delimiter,
            skip,
            margin,
            sample,
            width,
            comments: 0,
            trimmed_quote: None,
        })
    }

    /// Visits every row from line `first` on.
    pub fn for_each(
        &mut self,
        first: u64,
        mut visit: impl FnMut(&Record) -> Result<()>,
    ) -> Result<()> {
        let mut records = Records::new(&self.text.content, self.skip, self.delimiter, self.options);
        let marks_are_data = self.sample.iter().all(|row| row.line < first || row.is_marked);
        let mut row = Record::default();
        while records.read(&mut row)? {
            if row.is_marked && row.cells.len() != self.margin + self.width {
                records.comments += 1;
            } else if row.line < first {
                continue;
            } else if row.is_marked && !marks_are_data {
                let reason = "this could be a comment, or a label that starts with # or %; \
                              say which with --comments or --no-comments, or quote the label";
                return Err(malformed(row.line, reason));
            } else if self.margin > 0
                && row.cells.drain(..self.margin.min(row.cells.len())).any(|its| !its.is_empty())
            {
                return Err(malformed(row.line, "the row starts further left than those above"));
            } else {
                visit(&row)?;
            }
        }
        (self.comments, self.trimmed_quote) = (records.comments, records.trimmed_quote);
        Ok(())
    }

    /// The layout in words, once the rows from line `first` on have been visited.
    pub fn describe(&self, header: Option<&Record>, first: u64) -> String {
        let mut parts = vec![self.text.storage.clone(), delimiter::name_of(self.delimiter)];
        let top = header.map_or(first, |row| row.line);
        if let Some(title) = self.sample.first().filter(|row| row.line < top) {
            parts.push(format!("a title on line {}", title.line));
        }
        parts.push(
            header.map_or("no header".into(), |row| format!("a header on line {}", row.line)),
        );
        if self.comments > 0 {
            parts.push(format!("comment lines: {}", self.comments));
        }
        parts.join(", ")
    }

    fn finish(&self, mut collector: Collector, format: Format, detected: String) -> Result<Input> {
        if let Some(weights) = &mut collector.weights {
            weights.points_may_mark_thousands = self.delimiter == Delimiter::Byte(b';');
        }
        collector.notes.extend_from_slice(&self.text.notes);
        if let Some(line) = self.trimmed_quote {
            collector.notes.push(format!(
                "spaces around a label are dropped, also inside quotes as on line {line}; \
                 --keep-spaces keeps them"
            ));
        }
        collector.finish(format, detected)
    }
}

pub(crate) fn read_graph(text: &Text, options: &Options) -> Result<Input> {
    let mut sheet = Sheet::open(text, options)?;
    if sheet.sample.is_empty() {
        return Err(Error::Unreadable("the file has no rows of data".into()));
    }
    let mut collector = Collector::new(options, text.content.len());
    let konect = konect::Preamble::of(&text.content);
    let may_be_table =
        konect.is_none() && options.columns.is_none() && options.weight_column.is_none();
    // With whether it takes any number.
    let table = match options.format {
        Some(Format::Table) if options.weights == WantedWeights::Always => {
            Some((number_table::layout(&sheet)?, true))
        }
        Some(Format::Table) => Some((Layout::of(&sheet), true)),
        None if may_be_table => match number_table::detect(&sheet, &mut collector.notes)? {
            Some(layout) => Some((layout, true)),
            None => Layout::detect(&sheet)?.map(|layout| (layout, false)),
        },
        _ => None,
    };
    match table {
        Some((layout, takes_numbers)) => table::read(&mut sheet, layout, takes_numbers, collector),
        None => edge_list::read(&mut sheet, konect, collector),
    }
}
