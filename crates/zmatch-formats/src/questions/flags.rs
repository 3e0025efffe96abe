//! The flags that an offer is made of: as text for a shell, as options, and as the library's data.

use std::fmt;

use serde_json::{Value, json};

use crate::{Column, Delimiter, Format, MarkValue, Options, Repeats, WantedWeights};

/// Columns are counted from 0, as the file has them.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Flag {
    Prefer(&'static str),
    Table,
    Edges,
    Columns([usize; 2]),
    User(Vec<usize>),
    Choices(Vec<usize>),
    /// From this column to each row's end.
    ChoicesFrom(usize),
    Server(Vec<usize>),
    Per(usize),
    Weights(usize),
    Roster,
    Cannot(bool),
    AsIs,
    Unlisted(f64),
    Json,
    /// Of the names, any minimums and the quotas; with how the flags for their file start.
    QuotaColumns(&'static str, Vec<usize>),
    Ignore(Vec<usize>),
    /// Each range has its first and last line.
    IgnoreLines(Vec<[u64; 2]>),
    Split(String),
    Marks(Vec<MarkValue>),
    /// `--marks` with values that only the user knows.
    MarksToFill(Vec<String>),
    Sheet(usize),
    Repeats(Repeats),
    Undirected(bool),
    Transpose,
    Header(bool),
    Comments(bool),
    /// A space stands for any run of them.
    Delimiter(u8),
    Skip(u64),
}

/// One word for the system's shell.
fn shell_word(text: &str) -> String {
    let is_plain = |its: char| its.is_ascii_alphanumeric() || "=,.-+/:".contains(its);
    match () {
        () if !text.is_empty() && text.chars().all(is_plain) && !cfg!(windows) => text.into(),
        () if cfg!(windows) => format!("\"{}\"", text.replace('"', "\\\"")),
        () => format!("'{}'", text.replace('\'', "'\\''")),
    }
}

/// One range is written as `4-7`, and two neighbours each by itself.
fn spelled([first, last]: [u64; 2]) -> Vec<Value> {
    match last - first {
        0 | 1 => (first..=last).map(Value::from).collect(),
        _ => vec![format!("{first}-{last}").into()],
    }
}

/// As in `2,4-7`.
fn listed(ranges: impl Iterator<Item = [u64; 2]>) -> String {
    ranges
        .flat_map(spelled)
        .map(|its| its.to_string().replace('"', ""))
        .collect::<Vec<_>>()
        .join(",")
}

fn ranges_of(numbers: &[u64]) -> Vec<[u64; 2]> {
    numbers.chunk_by(|a, b| a + 1 == *b).map(|run| [run[0], run[run.len() - 1]]).collect()
}

fn numbered(places: &[usize]) -> String {
    let numbers: Vec<_> = places.iter().map(|&place| place as u64 + 1).collect();
    listed(ranges_of(&numbers).into_iter())
}

fn separator_name(text: &str) -> Option<&'static str> {
    [("", "none"), (" ", "space"), ("\n", "newline"), (crate::split::LETTERS, "letter")]
        .iter()
        .find(|its| its.0 == text)
        .map(|its| its.1)
}

impl fmt::Display for Flag {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let negation = |is_on: &bool| if *is_on { "" } else { "no-" };
        let marks = |entries: Vec<(&String, String)>| {
            let entry = |(word, value): (&String, String)| {
                format!("{}={value}", word.split_whitespace().collect::<Vec<_>>().join(" "))
            };
            shell_word(&entries.into_iter().map(entry).collect::<Vec<_>>().join(","))
        };
        match self {
            Self::Prefer(which) => write!(out, "--prefer {which}"),
            Self::Table => write!(out, "--format table"),
            Self::Edges => write!(out, "--format edges"),
            Self::Columns([user, server]) => write!(out, "--columns {},{}", user + 1, server + 1),
            Self::User(places) if places.is_empty() => write!(out, "--user 0"),
            Self::User(places) => write!(out, "--user {}", numbered(places)),
            Self::Choices(places) => write!(out, "--choices {}", numbered(places)),
            Self::ChoicesFrom(place) => write!(out, "--choices {}-", place + 1),
            Self::Ignore(places) => write!(out, "--ignore {}", numbered(places)),
            Self::IgnoreLines(ranges) => {
                write!(out, "--ignore-lines {}", listed(ranges.iter().copied()))
            }
            Self::Server(places) => write!(out, "--server {}", numbered(places)),
            Self::Per(place) => write!(out, "--per {}", place + 1),
            Self::Weights(place) => write!(out, "--weights {}", place + 1),
            Self::Roster => write!(out, "--roster"),
            Self::Cannot(is_on) => write!(out, "--{}cannot", negation(is_on)),
            Self::AsIs => write!(out, "--as-is"),
            Self::Unlisted(weight) => write!(out, "--unlisted {weight}"),
            Self::Json => write!(out, "--format json"),
            Self::QuotaColumns(flag, places) => {
                let numbers: Vec<_> = places.iter().map(|place| (place + 1).to_string()).collect();
                write!(out, "--{flag}-columns {}", numbers.join(","))
            }
            Self::Split(text) => write!(
                out,
                "--split {}",
                separator_name(text).map_or_else(|| shell_word(text), Into::into)
            ),
            Self::Marks(entries) => {
                let shown =
                    |value: &Option<f64>| value.map_or(String::new(), |its| its.to_string());
                write!(
                    out,
                    "--marks {}",
                    marks(entries.iter().map(|(word, value)| (word, shown(value))).collect())
                )
            }
            Self::MarksToFill(words) => {
                write!(
                    out,
                    "--marks {}",
                    marks(words.iter().map(|word| (word, "?".into())).collect())
                )
            }
            Self::Sheet(place) => write!(out, "--sheet {}", place + 1),
            Self::Repeats(how) => write!(out, "--repeats {}", format!("{how:?}").to_lowercase()),
            Self::Undirected(is_on) => write!(out, "--{}undirected", negation(is_on)),
            Self::Transpose => write!(out, "--transpose"),
            Self::Header(is_on) => write!(out, "--{}header", negation(is_on)),
            Self::Comments(is_on) => write!(out, "--{}comments", negation(is_on)),
            Self::Delimiter(b' ') => write!(out, "--delimiter space"),
            Self::Delimiter(byte) => {
                write!(out, "--delimiter {}", shell_word(&char::from(*byte).to_string()))
            }
            Self::Skip(lines) => write!(out, "--skip {lines}"),
        }
    }
}

impl Flag {
    pub fn ignoring_lines(lines: impl IntoIterator<Item = u64>) -> Self {
        Self::IgnoreLines(ranges_of(&Vec::from_iter(lines)))
    }

    /// The name and the value of the library's option.
    pub fn as_option(&self) -> (&'static str, Value) {
        let numbers =
            |places: &[usize]| json!(places.iter().map(|place| place + 1).collect::<Vec<_>>());
        match self {
            Self::Prefer(which) => ("prefer", json!(which)),
            Self::Table => ("format", json!("table")),
            Self::Edges => ("format", json!("edges")),
            Self::Json => ("format", json!("json")),
            Self::Columns(places) => ("columns", numbers(places)),
            Self::QuotaColumns(_, places) => ("columns", numbers(places)),
            Self::User(places) if places.is_empty() => ("user", json!(0)),
            Self::User(places) => ("user", numbers(places)),
            Self::Choices(places) => ("choices", numbers(places)),
            Self::ChoicesFrom(place) => ("choices", json!(format!("{}-", place + 1))),
            Self::Server(places) => ("server", numbers(places)),
            Self::Per(place) => ("per", json!(place + 1)),
            Self::Weights(place) => ("weights", json!(place + 1)),
            Self::Roster => ("roster", json!(true)),
            Self::Cannot(is_on) => ("cannot", json!(is_on)),
            Self::AsIs => ("asIs", json!(true)),
            Self::Unlisted(weight) => ("unlisted", json!(weight)),
            Self::Ignore(places) => ("ignore", numbers(places)),
            Self::IgnoreLines(ranges) => {
                ("ignoreLines", ranges.iter().copied().flat_map(spelled).collect())
            }
            Self::Split(text) => ("split", json!(separator_name(text).unwrap_or(text))),
            Self::Marks(entries) => ("marks", entries.iter().cloned().collect()),
            Self::MarksToFill(_) => ("marks", json!({})),
            Self::Sheet(place) => ("sheet", json!(place + 1)),
            Self::Repeats(how) => ("repeats", json!(how)),
            Self::Undirected(is_on) => ("undirected", json!(is_on)),
            Self::Transpose => ("transpose", json!(true)),
            Self::Header(is_on) => ("header", json!(is_on)),
            Self::Comments(is_on) => ("comments", json!(is_on)),
            Self::Delimiter(b' ') => ("delimiter", json!("space")),
            Self::Delimiter(byte) => ("delimiter", json!(char::from(*byte))),
            Self::Skip(lines) => ("skip", json!(lines)),
        }
    }

    /// Whether it is a guess at where the users or the wishes stand, and not at what cells mean.
    pub fn places_wishes(&self) -> bool {
        use Flag::*;
        matches!(
            self,
            Table
                | Edges
                | Columns(_)
                | User(_)
                | Choices(_)
                | ChoicesFrom(_)
                | Server(_)
                | Roster
                | Sheet(_)
                | Ignore(_)
                | Repeats(crate::Repeats::Last)
        )
    }

    pub fn apply(&self, options: &mut Options) {
        let columns =
            |places: &[usize]| places.iter().copied().map(Column::Place).collect::<Vec<_>>();
        match self {
            Self::Prefer("none") => options.weights = WantedWeights::Never,
            Self::Prefer(_) => options.weights = WantedWeights::Always,
            Self::Table => options.format = Some(Format::Table),
            Self::Edges => options.format = Some(Format::Edges),
            Self::Columns(places) => options.columns = Some(places.map(Column::Place)),
            Self::User(places) => options.user = Some(columns(places)),
            Self::Choices(places) => options.choices = Some(columns(places)),
            Self::ChoicesFrom(place) => {
                options.choices = Some(vec![Column::Name(format!("{}-", place + 1))])
            }
            Self::Ignore(places) => options.ignore.extend(columns(places)),
            Self::IgnoreLines(ranges) => options.ignore_lines.extend(ranges),
            Self::Server(places) => options.server = Some(columns(places)),
            Self::Per(place) => options.per = Some(Column::Place(*place)),
            Self::Weights(place) => options.weight_column = Some(Column::Place(*place)),
            Self::Roster => options.roster = true,
            Self::Cannot(is_on) => options.cannot = Some(*is_on),
            Self::AsIs => options.as_is = true,
            Self::Unlisted(weight) => options.unlisted = Some(*weight),
            Self::Json => options.format = Some(Format::Json),
            Self::QuotaColumns(_, places) => {
                options.columns = Some([places[0], places[places.len() - 1]].map(Column::Place));
                options.minimum_column = (places.len() > 2).then(|| Column::Place(places[1]));
            }
            Self::Split(text) => options.split = Some(text.clone()),
            Self::Marks(entries) => options.marks.extend_from_slice(entries),
            Self::MarksToFill(words) => {
                options.marks.extend(words.iter().map(|word| (word.clone(), Some(1.0))))
            }
            Self::Sheet(place) => options.sheet = Some(Column::Place(*place)),
            Self::Repeats(how) => options.repeats = Some(*how),
            Self::Undirected(is_on) => options.undirected = Some(*is_on),
            Self::Transpose => options.transpose = true,
            Self::Header(is_on) => options.header = Some(*is_on),
            Self::Comments(is_on) => options.comments = Some(*is_on),
            Self::Delimiter(b' ') => options.delimiter = Some(Delimiter::Spaces),
            Self::Delimiter(byte) => options.delimiter = Some(Delimiter::Byte(*byte)),
            Self::Skip(lines) => options.skip = *lines,
        }
    }
}
