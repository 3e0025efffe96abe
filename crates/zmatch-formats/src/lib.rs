//! Readers and writers of graph files. Rows are users and columns are servers.

mod build;
mod bytes;
mod collector;
mod error;
mod foreign;
mod json;
mod konect;
mod labels;
pub mod matrix_market;
mod number;
mod options;
mod preflib;
mod preview;
mod questions;
mod quotas;
mod reading;
mod sheet;
mod sides;
mod split;
mod table;
mod weights;
mod words;
mod workbook;

use std::io::Read;

use bytes::source::{Source, Text};
pub use collector::Input;
pub use error::{Error, Result};
pub use labels::Labels;
pub use options::{Column, Delimiter, Options, WantedWeights};
pub use questions::advice::{Doubt, Offer, Preview};
use questions::trial;
pub use quotas::{Counts, QuotaList, Side, read_quotas};
pub use reading::{
    CellKind, ColumnReading, End, Format, LeftOutRow, MarkValue, Reading, Repeats, Role, Shape,
    Unused,
};
use sheet::Origin;
pub use split::Split;
pub use table::{Cells, Table, read_cells, read_table};
pub use weights::{FileWeights, WeightKind};
pub use words::{DateOrder, times_of, topics_of};
use workbook::Workbook;
pub use workbook::{Cell, List, catch_panics_with, lists_as_xlsx};

const NEEDS_WORKBOOK: &str =
    "--sheet needs a workbook: an xlsx, xls or ods file; or JSON with parts";

fn read_text(text: &Text, options: &Options, is_trial: bool) -> Result<Input> {
    if options.format == Some(Format::Json)
        || options.format != Some(Format::Edges) && json::is_json(&text.content)
    {
        return json::read_graph(text, options, is_trial);
    }
    if options.sheet.is_some() {
        return Err(Error::Usage(NEEDS_WORKBOOK.into()));
    }
    let has_columns = options.reading.as_ref().is_some_and(|its| its.shape != Shape::Stated);
    if options.format.is_none() && options.columns.is_none() && !has_columns {
        if let Some(header) = preflib::Header::of(&text.content) {
            return preflib::read(text, &header, options);
        }
        foreign::refuse(&text.content)?;
    }
    build::read_rows(Origin::Text(text), options, is_trial)
}

/// Reads a graph in any format, in linear time. The result's notes say what was detected.
pub fn read_graph(file: impl Read, given: &Options) -> Result<Input> {
    let options = &given.with_its_reading()?;
    let mut source = Source::open(file, options)?;
    if source.is_workbook() {
        let workbook = Workbook::open(&source.read_to_end(options)?, options)?;
        return trial::read(given, &|options, is_trial| workbook.read_graph(options, is_trial));
    }
    if options.format.map_or_else(|| source.is_matrix_market(), |its| its == Format::MatrixMarket) {
        if options.sheet.is_some() {
            return Err(Error::Usage(NEEDS_WORKBOOK.into()));
        }
        options.refuse_roles("a Matrix Market file")?;
        return matrix_market::read(source, options);
    }
    let text = source.into_text(options)?;
    trial::read(given, &|options, is_trial| read_text(&text, options, is_trial))
}
