//! Rows of cells, as people type them or export them from a spreadsheet.

mod delimiter;
mod grid;
mod lead;
mod records;
mod wrapping;

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};
use std::hash::BuildHasher;
use std::ops::ControlFlow;

use crate::bytes::source::Text;
use crate::error::{address, line_at, malformed, shortened};
use crate::konect::Preamble;
use crate::questions::advice::{Flag, doubt, offer};
use crate::{Delimiter, Error, Options, Result, words};
pub(crate) use grid::{Grid, Look, Shown};
use records::Records;
pub(crate) use records::{Record, is_space};
use wrapping::Wrapping;

const SAMPLE_ROWS: usize = 1000;
const SAMPLE_CELLS: usize = 200_000;
/// An offer is tried on this many cells.
const TRIED_CELLS: usize = 1_000_000;
/// It parts the items of a cell that was a list in the file.
pub(crate) const ITEM_SEPARATOR: &str = "\u{1f}";

#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    Text(&'a Text),
    Grid(&'a Grid),
}

enum Reader<'a> {
    Text(Records<'a>),
    Grid(std::slice::Iter<'a, Record<'static>>),
}

impl<'a> Reader<'a> {
    fn new(
        origin: Origin<'a>,
        skip: u64,
        delimiter: Option<Delimiter>,
        options: &'a Options,
    ) -> Self {
        match origin {
            Origin::Text(text) => Self::Text(Records::new(
                &text.content,
                skip,
                delimiter.unwrap_or(Delimiter::Spaces),
                options,
            )),
            Origin::Grid(Grid { rows, .. }) => {
                Self::Grid(rows[rows.partition_point(|row| row.line <= skip)..].iter())
            }
        }
    }

    #[inline]
    fn read(&mut self, record: &mut Record<'a>) -> Result<bool> {
        let rows = match self {
            Self::Text(records) => return records.read(record),
            Self::Grid(rows) => rows,
        };
        let Some(row) = rows.next() else { return Ok(false) };
        record.line = row.line;
        record.cells.clear();
        record.cells.extend(row.cells.iter().map(|cell| Cow::Borrowed(&**cell)));
        Ok(true)
    }
}

/// The first rows, and the error that ended them early, if one did.
fn sample_of(mut records: Reader) -> (Vec<Record>, Option<Error>) {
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
pub(crate) fn counts_rows(rows: &[Record]) -> bool {
    let counts_from = |first: usize| {
        rows.iter().zip(first..).all(|(row, count)| row.cell(0).parse() == Ok(count))
    };
    !rows.is_empty() && (counts_from(0) || counts_from(1))
}

pub(crate) struct Sheet<'a> {
    origin: Origin<'a>,
    pub options: &'a Options,
    /// Only text has one.
    pub delimiter: Option<Delimiter>,
    skip: u64,
    /// Empty columns at the left, which are dropped.
    pub margin: usize,
    pub sample: Vec<Record<'a>>,
    /// Its rows that `--ignore-lines` names.
    pub ignored: Vec<Record<'a>>,
    /// Whether the sample holds every row.
    pub is_whole: bool,
    /// The most common number of cells.
    pub width: usize,
    /// Only an offer is being tried, on the first rows. So the options are a guess.
    pub is_trial: bool,
    wrapping: Option<Wrapping>,
}

/// What a pass over the rows met beside them.
#[derive(Debug, Default)]
pub(crate) struct Passed {
    comments: u64,
    trimmed_quote: Option<u64>,
    /// The rows that were visited, and whether a trial ended before the last.
    pub rows: usize,
    pub is_cut: bool,
}

impl<'a> Sheet<'a> {
    pub fn open(origin: Origin<'a>, options: &'a Options) -> Result<Self> {
        let text = if let Origin::Text(text) = origin { Some(text) } else { None };
        let declared = text.and_then(|text| delimiter::declared(&text.content));
        let skip = options.skip.max(declared.is_some().into());
        let is_konect = text.is_some_and(|text| Preamble::of(&text.content).is_some());
        let given = options.delimiter.or(declared).or(is_konect.then_some(Delimiter::Spaces));
        let delimiter = text
            .map(|text| given.map_or_else(|| delimiter::detect(text, options), Ok))
            .transpose()?;
        let (mut sample, error) = sample_of(Reader::new(origin, skip, delimiter, options));
        if let Some(error) = error {
            return Err(error);
        }
        let wrapping = Wrapping::of(&sample, delimiter);
        if let Some(wrapping) = wrapping {
            sample.iter_mut().for_each(|row| wrapping.drop_from(row, delimiter));
        }
        let cells: usize = sample.iter().map(|row| row.cells.len()).sum();
        let is_whole = sample.len() < SAMPLE_ROWS && (cells < SAMPLE_CELLS || sample.len() < 4);
        let ignored = sample.extract_if(.., |row| options.ignores_line(row.line)).collect();
        let width = most_common_width(&sample);
        sample.retain(|row| !row.is_marked || row.cells.len() == width);
        let blanks = |row: &Record| row.cells.iter().take_while(|cell| cell.is_empty()).count();
        // Numbered columns count from the file's own first one.
        let margin = sample.iter().map(blanks).min().filter(|_| options.columns.is_none());
        let margin = options.reading.as_ref().map(|its| its.margin()).or(margin);
        let margin = margin.unwrap_or(0).min(width.saturating_sub(2));
        sample.iter_mut().for_each(|row| drop(row.cells.drain(..margin.min(row.cells.len()))));
        let width = width - margin;
        // R gives the column of row numbers no heading, not even an empty one.
        if let [header, body @ ..] = &mut sample[..]
            && width > 2
            && header.cells.len() + 1 == width
            && !header.cells.iter().any(|cell| words::is_number(cell))
            && body.len() > 1
            && counts_rows(body)
            && text.is_some_and(|text| text.content.starts_with('"'))
        {
            header.cells.insert(0, "".into());
        }
        Ok(Self {
            origin,
            options,
            delimiter,
            skip,
            margin,
            sample,
            ignored,
            is_whole,
            width,
            is_trial: false,
            wrapping,
        })
    }

    /// Whether a sign parts each user from what can only be its list of servers.
    pub fn has_lead(&self) -> bool {
        self.delimiter.is_some_and(|its| lead::LEADS.contains(&its))
    }

    /// The sample's rows from this line on.
    pub fn sample_from(&self, first: u64) -> &[Record<'a>] {
        &self.sample[self.sample.partition_point(|row| row.line < first)..]
    }

    pub fn text(&self) -> Option<&'a str> {
        if let Origin::Text(text) = self.origin { Some(&text.content) } else { None }
    }

    pub fn grid(&self) -> Option<&'a Grid> {
        if let Origin::Grid(grid) = self.origin { Some(grid) } else { None }
    }

    pub fn bytes(&self) -> usize {
        match self.origin {
            Origin::Text(text) => text.content.len(),
            Origin::Grid(grid) => grid.bytes,
        }
    }

    #[inline]
    fn walk(
        &self,
        first: u64,
        mut visit: impl FnMut(&Record<'a>) -> Result<ControlFlow<()>>,
    ) -> Result<Passed> {
        let mut reader = Reader::new(self.origin, self.skip, self.delimiter, self.options);
        let marks_are_data = self.sample.iter().all(|row| row.line < first || row.is_marked);
        let (mut row, mut passed, mut cells) = (Record::default(), Passed::default(), 0);
        let most_cells = if self.is_trial { TRIED_CELLS } else { usize::MAX };
        while reader.read(&mut row)? {
            if cells >= most_cells {
                passed.is_cut = true;
                break;
            }
            cells += row.cells.len();
            if let Some(wrapping) = self.wrapping {
                wrapping.drop_from(&mut row, self.delimiter);
            }
            if row.is_marked && row.cells.len() != self.margin + self.width {
                passed.comments += 1;
            } else if row.line < first || self.options.ignores_line(row.line) {
                continue;
            } else if row.is_marked && !marks_are_data {
                let cause = "this could be a comment, or a label that starts with # or %";
                let offers = [
                    offer([Flag::Comments(true)], "a comment"),
                    offer([Flag::Comments(false)], "a label"),
                ];
                return Err(doubt(row.line, cause, offers));
            } else if self.margin > 0
                && row.cells.drain(..self.margin.min(row.cells.len())).any(|its| !its.is_empty())
            {
                return Err(malformed(row.line, "the row starts further left than those above"));
            } else if visit(&row)?.is_break() {
                break;
            } else {
                passed.rows += 1;
            }
        }
        if let Reader::Text(records) = reader {
            passed.comments += records.comments;
            passed.trimmed_quote = records.trimmed_quote;
        }
        Ok(passed)
    }

    /// Visits every row from line `first` on.
    #[inline]
    pub fn for_each(
        &self,
        first: u64,
        mut visit: impl FnMut(&Record<'a>) -> Result<()>,
    ) -> Result<Passed> {
        self.walk(first, |row| visit(row).map(ControlFlow::Continue))
    }

    /// Whether every row from line `first` on passes the test. It stops at one that does not.
    pub fn all(&self, first: u64, mut test: impl FnMut(&Record<'a>) -> bool) -> Result<bool> {
        let mut holds = true;
        self.walk(first, |row| {
            holds = test(row);
            Ok(if holds { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })?;
        Ok(holds)
    }

    /// Whether a label stands twice in this column. In a long list, that soon shows.
    pub fn repeats_in(&self, first: u64, place: usize) -> Result<bool> {
        let (hasher, mut seen) = (foldhash::quality::FixedState::default(), HashSet::new());
        let is_new = |row: &Record| {
            row.cell(place).is_empty() || seen.insert(hasher.hash_one(row.cell(place)))
        };
        Ok(!self.all(first, is_new)?)
    }

    /// Also in a trial, which does not read so far.
    pub fn last_line(&self) -> u64 {
        match self.origin {
            Origin::Text(text) => line_at(text.content.as_bytes(), text.content.trim_end().len()),
            Origin::Grid(grid) => grid.rows.last().map_or(1, |row| row.line),
        }
    }

    /// The last row, if it is on one line. Its line number is not known.
    pub fn last_row(&self) -> Option<Record<'a>> {
        let mut row = Record::default();
        let mut reader = match (self.origin, self.delimiter) {
            (Origin::Grid(grid), _) => {
                Reader::Grid(grid.rows[grid.rows.len().checked_sub(1)?..].iter())
            }
            (Origin::Text(text), delimiter) => {
                let line = text
                    .content
                    .trim_end_matches([',', ';', ' ', '\t', '\n', '\r', '`'])
                    .rsplit(['\n', '\r'])
                    .next()?;
                Reader::Text(Records::new(line, 0, delimiter?, self.options))
            }
        };
        reader.read(&mut row).ok().filter(|&is_read| is_read)?;
        row.cells.drain(..self.margin.min(row.cells.len()));
        Some(row)
    }

    #[cold]
    pub fn error_in(&self, line: u64, place: usize, cell: &str) -> Error {
        let address = address(line, self.margin + place);
        malformed(
            line,
            format!(
                "cell {address} holds the error {} of a spreadsheet; mend it there, or clear it",
                shortened(cell)
            ),
        )
    }

    /// The layout in words. `header` has the first and the last of its lines.
    pub fn describe(&self, header: Option<[u64; 2]>, first: u64, passed: &Passed) -> String {
        let mut parts = vec![match self.origin {
            Origin::Text(text) => text.storage.clone(),
            Origin::Grid(grid) => grid.storage.clone(),
        }];
        parts.extend(self.delimiter.map(delimiter::name_of));
        let top = header.map_or(first, |[line, _]| line);
        if let Some(title) = self.sample.first().filter(|row| row.line < top) {
            parts.push(format!("a title on line {}", title.line));
        }
        parts.push(match header {
            None => "no header".into(),
            Some([first, last]) if first == last => format!("a header on line {first}"),
            Some([first, last]) => format!("a header on lines {first} to {last}"),
        });
        if passed.comments > 0 {
            parts.push(format!("comment lines: {}", passed.comments));
        }
        parts.join(", ")
    }

    /// What a user should know of the text itself.
    pub fn notes(&self, passed: &Passed) -> Vec<String> {
        let (Origin::Text(Text { notes, .. }) | Origin::Grid(Grid { notes, .. })) = self.origin;
        let trimmed = passed.trimmed_quote.map(|line| {
            format!(
                "spaces around a label are dropped, also inside quotes as on line {line}; \
                 --keep-spaces keeps them"
            )
        });
        notes.iter().cloned().chain(trimmed).collect()
    }
}
