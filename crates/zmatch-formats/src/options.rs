use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::{Error, Format, MarkValue, Reading, Repeats, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Delimiter {
    /// An ASCII character.
    Byte(u8),
    /// Any run of spaces and tabs.
    Spaces,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Column {
    /// Counted from 0.
    Place(usize),
    /// A heading. Where several columns are wanted, also a range such as `3-7` or `3-`.
    Name(String),
}

impl Column {
    /// As in `3-7` or `3-`, counted from 0.
    pub(crate) fn range(&self) -> Option<RangeInclusive<usize>> {
        let Self::Name(text) = self else { return None };
        let (first, last) = text.split_once('-')?;
        let place = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
        Some(place(first)?..=if last.is_empty() { usize::MAX } else { place(last)? })
    }
}

/// When a reader collects the weights that it finds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum WantedWeights {
    Never,
    /// If a heading says that they are ranks, costs or scores.
    IfNamed,
    IfAny,
    /// They will be used. So numbers can make a table, and a zero is a weight like any other.
    Always,
}

impl WantedWeights {
    /// Whether the caller has said what numbers mean, be it that they play no part.
    pub(crate) fn is_told(self) -> bool {
        matches!(self, Self::Always | Self::Never)
    }
}

/// Whatever is `None` is detected.
#[derive(Debug, Clone)]
pub struct Options {
    pub format: Option<Format>,
    /// A label of the WHATWG Encoding Standard. A byte-order mark overrules it.
    pub encoding: Option<String>,
    pub delimiter: Option<Delimiter>,
    pub header: Option<bool>,
    /// Whether lines that start with `#` or `%` are comments.
    pub comments: Option<bool>,
    /// Lines to pass over at the top.
    pub skip: u64,
    /// Those of the users and of the servers.
    pub columns: Option<[Column; 2]>,
    /// The columns that together name a user. With none, the rows are numbered.
    pub user: Option<Vec<Column>>,
    /// The columns that name servers, from the first choice down.
    pub choices: Option<Vec<Column>>,
    /// The columns that together name a server.
    pub server: Option<Vec<Column>>,
    /// Each value of this column has its own users and servers.
    pub per: Option<Column>,
    /// In a file of quotas, beside the two `columns`.
    pub minimum_column: Option<Column>,
    pub ignore: Vec<Column>,
    /// Each range has its first and last line.
    pub ignore_lines: Vec<[u64; 2]>,
    /// The cells name users, and their row and column a server.
    pub roster: bool,
    /// Whether the file lists the pairs that are ruled out.
    pub cannot: Option<bool>,
    /// The weight of a pair that no row of a list names. Without one, it is no pair.
    pub unlisted: Option<f64>,
    /// What a reading leaves unexplained is a note, and no question.
    pub as_is: bool,
    /// Users and servers that exist even if no row names them.
    pub nodes: [Vec<String>; 2],
    /// It stands in place of all guessing.
    pub reading: Option<Arc<Reading>>,
    /// What parts the servers in a cell. If it is empty, nothing does.
    pub split: Option<String>,
    pub marks: Vec<MarkValue>,
    pub sheet: Option<Column>,
    pub repeats: Option<Repeats>,
    /// Whether a row of a list may have its server first.
    pub undirected: Option<bool>,
    pub weights: WantedWeights,
    pub weight_column: Option<Column>,
    /// Whether to hand out the columns that play no part.
    pub keep_rest: bool,
    pub keep_spaces: bool,
    pub keep_zeros: bool,
    pub transpose: bool,
    /// A file that needs more bytes is refused.
    pub memory_limit: f64,
}

impl Options {
    /// Whether any option gives a column or a cell its role.
    pub(crate) fn states_roles(&self) -> bool {
        self.user.is_some()
            || self.choices.is_some()
            || self.server.is_some()
            || self.per.is_some()
            || self.roster
            || self.unlisted.is_some()
            || !self.ignore_lines.is_empty()
            || !self.ignore.is_empty()
            || self.split.is_some()
            || !self.marks.is_empty()
            || self.repeats.is_some()
            || self.undirected == Some(true)
    }

    /// The columns that any option gives a role.
    pub(crate) fn used_columns(&self) -> impl Iterator<Item = &Column> {
        let lists = [&self.user, &self.choices, &self.server].into_iter().flatten().flatten();
        lists.chain(self.columns.iter().flatten()).chain(&self.per)
    }

    /// The column of the weights, unless it stands beside choices and nothing says what its numbers
    /// mean. The order of the choices then counts.
    pub(crate) fn used_weights(&self) -> &[Column] {
        let is_used = self.choices.is_none() || self.weights.is_told();
        if is_used { self.weight_column.as_slice() } else { &[] }
    }

    /// The headings that the header must have.
    pub(crate) fn headings(&self) -> Vec<&String> {
        let named =
            self.used_columns().chain(&self.ignore).filter(|column| column.range().is_none());
        named
            .filter_map(|column| if let Column::Name(name) = column { Some(name) } else { None })
            .collect()
    }

    /// Whether the user has said where the wishes stand.
    pub(crate) fn states_shape(&self) -> bool {
        self.columns.is_some()
            || self.choices.is_some()
            || self.server.is_some()
            || self.roster
            || matches!(self.format, Some(Format::Edges | Format::Table))
    }

    #[inline]
    pub(crate) fn ignores_line(&self, line: u64) -> bool {
        self.ignore_lines.iter().any(|&[first, last]| (first..=last).contains(&line))
    }

    /// For a file that has no columns, where such an option would do nothing in silence.
    pub(crate) fn refuse_roles(&self, file: &str) -> Result<()> {
        let flags = "--user, --choices, --server, --per, --roster, --ignore, --ignore-lines, \
                     --split, --marks, --repeats, --unlisted and --undirected";
        if self.reading.as_ref().is_some_and(|its| its.shape != crate::Shape::Stated) {
            Err(Error::Usage(format!("the reading is of another type of file than {file}")))
        } else if self.states_roles() {
            Err(Error::Usage(format!("{flags} do not apply to {file}")))
        } else {
            Ok(())
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            format: None,
            encoding: None,
            delimiter: None,
            header: None,
            comments: None,
            columns: None,
            user: None,
            choices: None,
            server: None,
            per: None,
            unlisted: None,
            minimum_column: None,
            cannot: None,
            reading: None,
            split: None,
            sheet: None,
            repeats: None,
            undirected: None,
            weight_column: None,
            ignore: Vec::new(),
            ignore_lines: Vec::new(),
            marks: Vec::new(),
            roster: false,
            as_is: false,
            keep_rest: false,
            keep_spaces: false,
            keep_zeros: false,
            transpose: false,
            skip: 0,
            nodes: Default::default(),
            weights: WantedWeights::IfAny,
            memory_limit: f64::INFINITY,
        }
    }
}
