use zmatch::{MAX_EDGES, MAX_NODES};

use super::{advance_to_data, words};
use crate::Result;
use crate::bytes::lines::Lines;
use crate::error::quote;
use crate::number::parse_count;

const EXAMPLE: &str = "\"%%MatrixMarket matrix coordinate pattern general\"";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Symmetry {
    General,
    /// An entry off the diagonal stands for its mirror image too.
    Mirrored,
    /// Mirrored, and an array leaves out the diagonal.
    Skew,
}

pub(super) struct Banner {
    /// Whether the file lists every value, column by column, without indices.
    pub is_array: bool,
    /// The numbers of an entry's value.
    pub values: usize,
    pub symmetry: Symmetry,
    /// Its last three words.
    pub kind: String,
}

/// The banner and the size line.
pub(super) struct Header {
    pub banner: Banner,
    pub rows: u64,
    pub columns: u64,
    pub entries: u64,
}

impl Header {
    pub fn read(lines: &mut Lines) -> Result<Self> {
        let banner = read_banner(lines)?;
        let expected =
            if banner.is_array { "rows and columns" } else { "rows, columns and entries" };
        if !advance_to_data(lines)? {
            return Err(lines.malformed(format!("the file ends before the line of {expected}")));
        }
        let sizes: Option<Vec<_>> = words(lines.line()).take(4).map(parse_count).collect();
        let (rows, columns, entries) = match (sizes.as_deref(), banner.is_array) {
            (Some(&[rows, columns, entries]), false) => (rows, columns, entries),
            (Some(&[rows, columns]), true) => {
                let entries = match banner.symmetry {
                    Symmetry::General => rows.saturating_mul(columns),
                    Symmetry::Mirrored => rows.saturating_mul(rows.saturating_add(1)) / 2,
                    Symmetry::Skew => rows.saturating_mul(rows.saturating_sub(1)) / 2,
                };
                (rows, columns, entries)
            }
            _ => {
                let found = quote(lines.line());
                return Err(
                    lines.malformed(format!("expected the numbers of {expected}, found {found}"))
                );
            }
        };
        if rows.max(columns) > MAX_NODES as u64 || entries > MAX_EDGES as u64 {
            return Err(lines.malformed(format!(
                "the size {} is beyond the limits of {MAX_NODES} rows or \
                 columns and {MAX_EDGES} entries",
                quote(lines.line().trim_ascii())
            )));
        }
        if banner.symmetry != Symmetry::General && rows != columns {
            return Err(lines.malformed(format!(
                "a matrix with a symmetry must be square, but this one is {rows} by {columns}"
            )));
        }
        Ok(Self { banner, rows, columns, entries })
    }
}

fn read_banner(lines: &mut Lines) -> Result<Banner> {
    let banner = loop {
        if !lines.advance()? {
            return Err(
                lines.malformed(format!("found no Matrix Market banner, such as {EXAMPLE}"))
            );
        }
        let line = lines.line().trim_ascii().to_ascii_lowercase();
        // Some collections write one percent sign, and some put comments above the banner.
        let percent_signs = line.iter().take_while(|&&c| c == b'%').count();
        if percent_signs == 0 && !line.is_empty() && line[0] != b'#' {
            return Err(lines.malformed(format!(
                "expected a Matrix Market banner, such as {EXAMPLE}, found {}",
                quote(lines.line())
            )));
        }
        if let Some(rest) = line[percent_signs..].trim_ascii_start().strip_prefix(b"matrixmarket") {
            break rest.to_vec();
        }
    };
    let unknown = |what: &str, word: &[u8], known: &str| {
        Err(lines.malformed(format!("the banner's {what} is {}, but must be {known}", quote(word))))
    };
    let [object, format, field, symmetry] = words(&banner).take(5).collect::<Vec<_>>()[..] else {
        return Err(lines.malformed(format!("the banner must have five words, as in {EXAMPLE}")));
    };
    if object != b"matrix" {
        return unknown("object", object, "matrix");
    }
    let is_array = format == b"array";
    if !is_array && format != b"coordinate" {
        return unknown("format", format, "coordinate or array");
    }
    let values = match field {
        b"pattern" if is_array => {
            return unknown("field", field, "integer, real or complex in an array");
        }
        b"pattern" => 0,
        b"integer" | b"unsigned-integer" | b"real" | b"double" => 1,
        b"complex" => 2,
        _ => return unknown("field", field, "pattern, integer, real or complex"),
    };
    let kind = String::from_utf8_lossy(&[format, field, symmetry].join(&b' ')).into();
    let symmetry = match symmetry {
        b"general" => Symmetry::General,
        b"symmetric" | b"hermitian" => Symmetry::Mirrored,
        b"skew-symmetric" => Symmetry::Skew,
        _ => {
            return unknown(
                "symmetry",
                symmetry,
                "general, symmetric, skew-symmetric or hermitian",
            );
        }
    };
    Ok(Banner { is_array, values, symmetry, kind })
}
