//! The sample, column by column, with what the options say of each.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::column::{self, Column};
use crate::error::{malformed, quote, some_of};
use crate::questions::advice::{Flag, Offer, doubt};
use crate::questions::stated_marks::StatedMarks;
use crate::reading::find::{Top, rows_of_totals, shown};
use crate::sheet::{Record, Sheet};
use crate::{
    ColumnReading, Delimiter, Error, Format, LeftOutRow, MarkValue, Reading, Result, Role, Shape,
    Unused, words,
};

pub(crate) struct Survey<'a> {
    pub sheet: &'a Sheet<'a>,
    pub top: &'a Top<'a>,
    /// The sample's rows of data.
    pub body: Vec<&'a Record<'a>>,
    /// The rows that sum up a table. A list has its own rule.
    pub totals: Vec<LeftOutRow>,
    pub columns: Vec<Column<'a>>,
    /// The columns that `--user` and `--per` name.
    pub stated_user: Option<Vec<usize>>,
    pub per: Option<usize>,
    /// Those of the options, and the cells that tick their column by repeating its heading.
    mark_values: Vec<MarkValue>,
    pub marks: StatedMarks,
}

impl<'a> Survey<'a> {
    pub fn new(sheet: &'a Sheet<'a>, top: &'a Top<'a>) -> Result<Self> {
        let is_data = |row: &&Record| {
            !top.is_header(row) && !top.trials.iter().any(|its| its.line == row.line)
        };
        let mut body: Vec<_> = sheet.sample_from(top.first).iter().filter(is_data).collect();
        let totals = rows_of_totals(&mut body, sheet.is_whole);
        let (options, (columns, mark_values, marks)) = (sheet.options, Default::default());
        let mut survey = Self {
            sheet,
            top,
            body,
            totals,
            columns,
            stated_user: None,
            per: None,
            mark_values,
            marks,
        };
        survey.type_columns();
        survey.per = survey.places_of(options.per.as_slice())?.first().copied();
        if let Some(place) = survey.per {
            // One period's rows are a sheet like any other.
            let period = column::most_common(survey.columns[place].cells.iter().copied());
            survey.body.retain(|row| Some(row.cell(place)) == period);
            survey.type_columns();
        }
        survey.stated_user =
            options.user.as_deref().map(|its| survey.places_of(its)).transpose()?;
        let named = options.used_columns().chain(options.used_weights()).map(std::slice::from_ref);
        let named: HashSet<_> =
            named.flat_map(|its| survey.places_of(its).unwrap_or_default()).collect();
        for &place in top.own.iter().filter(|place| !named.contains(place)) {
            survey
                .columns
                .get_mut(place)
                .into_iter()
                .for_each(|column| column.settled = Some(Unused::Tool));
        }
        let ignored = survey.places_of(&options.ignore)?;
        for place in ignored.iter().chain(survey.stated_user.iter().flatten()).chain(&survey.per) {
            survey.columns[*place].settled = Some(Unused::Ignored);
        }
        Ok(survey)
    }

    fn type_columns(&mut self) {
        let (top, options) = (self.top, self.sheet.options);
        let width = self.body.iter().copied().chain(&top.header).map(|row| row.cells.len()).max();
        let mut cells = vec![Vec::new(); width.unwrap_or(0).max(self.columns.len())];
        for row in &self.body {
            // The builder names an error, if it is in a column that counts.
            let is_filled =
                |cell: &str| !cell.is_empty() && (options.as_is || !words::is_error(cell));
            for (place, cell) in row.cells.iter().enumerate().filter(|(_, cell)| is_filled(cell)) {
                cells[place].push(&**cell);
            }
        }
        let echo = |(place, cells): (usize, &Vec<&str>)| {
            let label = words::bracketed(top.title(place)).map_or(top.title(place), |its| its.1);
            let is_echo = !cells.is_empty()
                && cells.iter().all(|cell| *cell == label)
                && !words::is_number(label);
            is_echo.then(|| (label.to_owned(), Some(1.0)))
        };
        let echoes: Vec<_> = cells.iter().enumerate().filter_map(echo).collect();
        let are_ticks =
            echoes.len() > 1 && !options.states_shape() || options.format == Some(Format::Table);
        self.mark_values = [if are_ticks { &echoes[..] } else { &[] }, &options.marks].concat();
        self.marks = StatedMarks::new(&self.mark_values);
        self.columns = column::typed(cells, top, &self.marks);
    }

    pub fn unused(&self, place: usize) -> ColumnReading {
        let (number, heading) = (self.sheet.margin + place + 1, self.top.heading(place).into());
        ColumnReading {
            number,
            heading,
            why: Some(self.columns[place].why_unused()),
            ..ColumnReading::default()
        }
    }

    /// A reading of this shape, in which no column has a role yet.
    pub fn reading(&self, shape: Shape) -> Reading {
        let (top, options) = (self.top, self.sheet.options);
        let totals = if shape == Shape::List { &[] } else { &self.totals[..] };
        let mut left_out_rows = [totals, &top.trials].concat();
        left_out_rows.sort_by_key(|row| row.line);
        let mut reading = Reading {
            shape,
            columns: (0..self.columns.len()).map(|place| self.unused(place)).collect(),
            header: top.header_lines(),
            first_line: top.first,
            left_out_rows,
            marks: self.mark_values.clone(),
            unlisted: options.unlisted,
            delimiter: self
                .sheet
                .delimiter
                .map(|its| if let Delimiter::Byte(byte) = its { byte.into() } else { ' ' }),
            rules: Vec::from_iter((!top.rule.is_empty()).then(|| format!("find: {}", top.rule))),
            ..Reading::default()
        };
        reading.set_parts(self.per.as_slice(), Role::Per);
        reading
    }

    /// Whether the user has not said where the wishes stand. An offer's flags are only a guess.
    pub fn may_ask(&self) -> bool {
        self.sheet.is_trial || !self.sheet.options.states_shape()
    }

    /// The places of columns that the user has named.
    pub fn places_of(&self, columns: &[crate::Column]) -> Result<Vec<usize>> {
        let (margin, width) = (self.sheet.margin, self.columns.len());
        let mut places = Vec::new();
        for column in columns {
            let (range, name) = match column {
                crate::Column::Place(place) => {
                    (Some(*place..=*place), (*place as u64 + 1).to_string())
                }
                crate::Column::Name(name) => {
                    let headed = self.top.header.as_ref().and_then(|row| row.place_of(name));
                    (
                        headed.map(|place| margin + place..=margin + place).or(column.range()),
                        quote(name),
                    )
                }
            };
            let is_inside = |range: &RangeInclusive<usize>| {
                !range.is_empty() && (margin..margin + width).contains(range.start())
            };
            let Some(range) = range.filter(is_inside) else {
                let row = self.top.header.as_ref().unwrap_or(&self.sheet.sample[0]);
                let reason = format!(
                    "there is no column {name} among the {}; the row starts {}",
                    margin + width,
                    shown(row)
                );
                return Err(malformed(row.line, reason));
            };
            places.extend(range.start() - margin..=(range.end() - margin).min(width - 1));
        }
        Ok(places)
    }

    pub fn at(&self, places: &[usize]) -> Vec<&Column<'a>> {
        places.iter().filter_map(|&place| self.columns.get(place)).collect()
    }

    pub fn has_header(&self) -> bool {
        self.top.header.is_some()
    }

    /// The columns whose role is still to be found.
    pub fn open(&self) -> impl DoubleEndedIterator<Item = &Column<'a>> + Clone {
        self.columns.iter().filter(|column| !column.is_stated())
    }

    /// Whether a label stands twice in this column, anywhere in the sheet.
    pub fn repeats(&self, column: &Column) -> Result<bool> {
        Ok(!column.is_unique()
            || !self.sheet.is_whole
                && self.per.is_none()
                && self.sheet.repeats_in(self.top.first, column.place)?)
    }

    /// Whether the rows with one label in `key` all agree in `column`, and there are such rows.
    pub fn follows_from(&self, column: &Column, key: &Column) -> bool {
        let mut known = std::collections::HashMap::new();
        let pairs = self.body.iter().map(|row| (row.cell(key.place), row.cell(column.place)));
        !key.is_unique()
            && pairs.into_iter().all(|(key, cell)| *known.entry(key).or_insert(cell) == cell)
    }

    /// Places as flags count them.
    pub fn numbers<'b>(&self, columns: impl IntoIterator<Item = &'b Column<'b>>) -> Vec<usize> {
        columns.into_iter().map(|column| self.sheet.margin + column.place).collect()
    }

    /// The flag for a list with these ends. `--columns` cannot go with `--user`.
    pub fn list_flag(&self, user: Option<usize>, server: &Column) -> Flag {
        match user.filter(|_| self.stated_user.is_none()) {
            Some(user) => Flag::Columns([user, server.place].map(|its| self.sheet.margin + its)),
            None => Flag::Choices(self.numbers([server])),
        }
    }

    pub fn name(&self, column: &Column) -> String {
        self.top.name(self.sheet, column.place)
    }

    pub fn names(&self, columns: &[&Column]) -> String {
        some_of(columns.iter().map(|column| self.name(column)))
    }

    pub fn line(&self) -> u64 {
        self.top.header.as_ref().or(self.body.first().copied()).map_or(1, |row| row.line)
    }

    pub fn doubt(&self, cause: impl Into<String>, offers: impl Into<Vec<Offer>>) -> Error {
        doubt(self.line(), cause, offers)
    }
}
