//! A quota or a minimum for each server, or a quota for each user: rows of a name and its numbers,
//! or the same in JSON.

mod columns;
mod json;
mod reader;
mod rows;

use std::io::Read;

use crate::bytes::source::Source;
use crate::sheet::Origin;
use crate::workbook::Workbook;
use crate::{Error, Options, Result, Table};
pub use reader::Counts;
use reader::Reader;
pub(crate) use rows::are_headed_in;

/// Whose quotas a file holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Users,
    Servers,
    Groups,
}

#[derive(Debug)]
pub struct QuotaList {
    pub quotas: Counts,
    pub minimums: Counts,
    /// With `keep_rest`: the further columns, after each row's name. In JSON, the keys
    /// that `ignore` and `per` name.
    pub rest: Option<Table>,
    /// The heading of the names.
    pub heading: String,
    /// What was detected, and then what else a user should know.
    pub notes: Vec<String>,
}

/// Of the options, it heeds the encoding, the sheet, the columns, those to ignore, the rest, the spaces and the memory limit.
/// `server` and `per` are the headings by which the wishes name this side, and count if it has them too.
pub fn read_quotas(file: impl Read, side: Side, options: &Options) -> Result<QuotaList> {
    let Options { encoding, sheet, columns, minimum_column, server, per, ignore, .. } =
        options.clone();
    let usual = Options {
        keep_rest: options.keep_rest,
        keep_spaces: options.keep_spaces,
        memory_limit: options.memory_limit,
        ..Options::default()
    };
    let options =
        &Options { encoding, sheet, columns, minimum_column, server, per, ignore, ..usual };
    let (noun, flag, usual) = match side {
        Side::Users => ("user", "user-quota", "that of the others"),
        Side::Groups => ("group", "group-quota", "no limit"),
        Side::Servers => ("server", "quota", "z"),
    };
    let mut reader = Reader { noun, flag, ..Reader::default() };
    let mut source = Source::open(file, options)?;
    let detected = if source.is_workbook() {
        reader.read_workbook(&Workbook::open(&source.read_to_end(options)?, options)?, options)?
    } else {
        let text = source.into_text(options)?;
        match crate::json::is_json(&text.content) {
            false if options.sheet.is_some() => {
                return Err(Error::Usage(format!("--{flag}-sheet needs a workbook")));
            }
            true if options.columns.is_some() => {
                return Err(Error::Usage(format!("--{flag}-columns does not apply to JSON")));
            }
            true => reader.read_json(&text, options)?,
            false => reader.read_sheet(Origin::Text(&text), options)?,
        }
    };
    let mut notes = [vec![detected], reader.notes].concat();
    if reader.blanks > 0 {
        notes.push(format!(
            "a {noun} with a blank quota gets {usual}; the file has {}",
            reader.blanks
        ));
    }
    let Reader { quotas, minimums, rest, heading, .. } = reader;
    Ok(QuotaList { quotas: quotas.finish(), minimums: minimums.finish(), rest, heading, notes })
}
