//! The options of the file readers, as JavaScript gives them.

use std::sync::Arc;

use napi::bindgen_prelude::Either;
use napi_derive::napi;
use zmatch_formats::{Column, Delimiter, Format, Options, Repeats, WantedWeights};

use crate::error::{Result, invalid};
use crate::spec::whole;

const FORMATS: [(&str, Format); 4] = [
    ("matrix-market", Format::MatrixMarket),
    ("edges", Format::Edges),
    ("table", Format::Table),
    ("json", Format::Json),
];

/// Without a value, the word gives no pair.
#[napi(object)]
pub struct StatedMark {
    pub word: String,
    pub value: Option<f64>,
}

#[napi(object)]
pub struct ReadOptions {
    pub format: Option<String>,
    pub encoding: Option<String>,
    /// One character; a space stands for any run of them.
    pub delimiter: Option<String>,
    pub header: Option<bool>,
    pub comments: Option<bool>,
    pub skip: f64,
    /// Names, or places from 1. A file of quotas may have its minimums between the two.
    pub columns: Option<Vec<Either<f64, String>>>,
    pub user: Option<Vec<Either<f64, String>>>,
    pub choices: Option<Vec<Either<f64, String>>>,
    pub server: Option<Vec<Either<f64, String>>>,
    pub per: Option<Either<f64, String>>,
    pub ignore: Option<Vec<Either<f64, String>>>,
    /// The first and the last line of each range.
    pub ignore_lines: Option<Vec<Vec<f64>>>,
    pub roster: Option<bool>,
    pub cannot: Option<bool>,
    pub as_is: Option<bool>,
    pub unlisted: Option<f64>,
    pub servers: Option<Vec<String>>,
    /// As JSON.
    pub reading: Option<String>,
    pub split: Option<String>,
    pub marks: Option<Vec<StatedMark>>,
    pub sheet: Option<Either<f64, String>>,
    pub repeats: Option<String>,
    pub undirected: Option<bool>,
    #[napi(ts_type = "'never' | 'if-named' | 'if-any' | 'always'")]
    pub wanted_weights: String,
    pub weights: Option<Either<f64, String>>,
    pub keep_rest: Option<bool>,
    pub keep_spaces: bool,
    pub keep_zeros: bool,
    pub transpose: bool,
    pub memory_limit: f64,
}

impl ReadOptions {
    pub fn checked(self) -> Result<Options> {
        let format = |name: String| {
            let known = FORMATS.iter().find(|(its, _)| *its == name);
            known
                .map(|&(_, format)| format)
                .ok_or_else(|| invalid(format!("there is no format {name:?}")))
        };
        let delimiter = |text: String| match text.as_bytes() {
            b" " => Ok(Delimiter::Spaces),
            &[byte] if !b"\"\r\n".contains(&byte) => Ok(Delimiter::Byte(byte)),
            _ => Err(invalid(format!("{text:?} cannot be a delimiter"))),
        };
        let column = |column| match column {
            Either::A(place) => whole("a column", place - 1.0).map(Column::Place),
            Either::B(name) => Ok(Column::Name(name)),
        };
        let list = |columns: Vec<_>| columns.into_iter().map(column).collect::<Result<Vec<_>>>();
        let mut columns = self.columns.map(list).transpose()?;
        let minimum_column = columns.as_mut().filter(|its| its.len() == 3).map(|its| its.remove(1));
        let pair = |columns: Vec<_>| {
            columns.try_into().map_err(|_| invalid("there must be two columns".into()))
        };
        let range = |ends: Vec<f64>| match ends[..] {
            [first, last] => Ok([whole("a line", first)?, whole("a line", last)?]),
            _ => Err(invalid("a range of lines has two ends".into())),
        };
        let reading = |text: String| {
            serde_json::from_str(&text).map(Arc::new).map_err(|error| {
                let reason = error.to_string();
                invalid(format!(
                    "the reading is not valid: {}",
                    reason.split(" at line ").next().unwrap_or_default()
                ))
            })
        };
        let repeats = |name: String| match name.as_str() {
            "last" => Ok(Repeats::Last),
            "merge" => Ok(Repeats::Merge),
            "separate" => Ok(Repeats::Separate),
            _ => Err(invalid(format!("repeats cannot be {name:?}"))),
        };
        let weights = match self.wanted_weights.as_str() {
            "never" => WantedWeights::Never,
            "if-named" => WantedWeights::IfNamed,
            "if-any" => WantedWeights::IfAny,
            "always" => WantedWeights::Always,
            other => return Err(invalid(format!("weights cannot be wanted {other:?}"))),
        };
        Ok(Options {
            weights,
            weight_column: self.weights.map(column).transpose()?,
            format: self.format.map(format).transpose()?,
            encoding: self.encoding,
            delimiter: self.delimiter.map(delimiter).transpose()?,
            header: self.header,
            comments: self.comments,
            skip: whole("skip", self.skip)?,
            columns: columns.map(pair).transpose()?,
            minimum_column,
            server: self.server.map(list).transpose()?,
            per: self.per.map(column).transpose()?,
            ignore_lines: self
                .ignore_lines
                .into_iter()
                .flatten()
                .map(range)
                .collect::<Result<_>>()?,
            roster: self.roster.unwrap_or(false),
            cannot: self.cannot,
            as_is: self.as_is.unwrap_or(false),
            unlisted: self.unlisted,
            nodes: [Vec::new(), self.servers.unwrap_or_default()],
            reading: self.reading.map(reading).transpose()?,
            user: self.user.map(list).transpose()?,
            choices: self.choices.map(list).transpose()?,
            ignore: list(self.ignore.unwrap_or_default())?,
            split: self.split,
            marks: self.marks.into_iter().flatten().map(|its| (its.word, its.value)).collect(),
            sheet: self.sheet.map(column).transpose()?,
            repeats: self.repeats.map(repeats).transpose()?,
            undirected: self.undirected,
            keep_rest: self.keep_rest.unwrap_or(false),
            keep_spaces: self.keep_spaces,
            keep_zeros: self.keep_zeros,
            transpose: self.transpose,
            memory_limit: self.memory_limit,
        })
    }
}
