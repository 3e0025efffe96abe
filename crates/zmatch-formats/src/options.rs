#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    MatrixMarket,
    /// A user and a server in each row.
    Edges,
    /// Users by servers.
    Table,
    Json,
}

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
    Name(String),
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
    pub weights: WantedWeights,
    pub weight_column: Option<Column>,
    pub keep_spaces: bool,
    pub keep_zeros: bool,
    pub transpose: bool,
    /// A file that needs more bytes is refused.
    pub memory_limit: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            format: None,
            encoding: None,
            delimiter: None,
            header: None,
            comments: None,
            skip: 0,
            columns: None,
            weights: WantedWeights::IfAny,
            weight_column: None,
            keep_spaces: false,
            keep_zeros: false,
            transpose: false,
            memory_limit: f64::INFINITY,
        }
    }
}
