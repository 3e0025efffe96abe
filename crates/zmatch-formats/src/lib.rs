//! Readers and writers of graph files. Rows are users and columns are servers.

mod collector;
mod error;
mod json;
mod labels;
mod lines;
pub mod matrix_market;
mod number;
mod options;
mod quotas;
mod sheet;
mod source;
mod weights;

use std::io::Read;

pub use collector::Input;
pub use error::{Error, Result};
pub use labels::Labels;
pub use options::{Column, Delimiter, Format, Options, WantedWeights};
pub use quotas::{Counts, QuotaList, Side, read_quotas};
use source::Source;
pub use weights::{FileWeights, WeightKind};

/// Reads a graph in any format, in linear time. The result's notes say what was detected.
pub fn read_graph(file: impl Read, options: &Options) -> Result<Input> {
    let source = Source::open(file, options)?;
    if options.format.map_or_else(|| source.is_matrix_market(), |its| its == Format::MatrixMarket) {
        return matrix_market::read(source, options);
    }
    let text = source.into_text(options)?;
    if options.format.map_or_else(|| json::is_json(&text.content), |its| its == Format::Json) {
        return json::read_graph(&text, options);
    }
    if options.format == Some(Format::Table) && json::is_json(&text.content) {
        return json::read_table(&text, options);
    }
    sheet::read_graph(&text, options)
}
