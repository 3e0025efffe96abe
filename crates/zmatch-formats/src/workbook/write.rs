//! Lists as an xlsx file.

use std::collections::HashSet;

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};

use crate::error::quote;
use crate::{Error, Result};

/// Excel's limits.
const MOST_ROWS: usize = 1_048_576;
const LONGEST_LABEL: usize = 32_767;
const LONGEST_NAME: usize = 31;

pub enum Cell {
    Blank,
    Text(String),
    Number(f64),
}

pub struct List {
    /// Any text. The sheet gets the nearest name that Excel allows.
    pub name: String,
    pub header: Vec<String>,
    /// Row after row.
    pub cells: Vec<Cell>,
}

/// `taken` has the names so far, in lower case.
fn sheet_name(wanted: &str, taken: &mut HashSet<String>) -> String {
    let is_refused = |its: char| its.is_control() || "*?:[]\\/\u{fffe}\u{ffff}".contains(its);
    let allowed = wanted.replace(is_refused, "_");
    let with_end = |end: String| {
        let mut length = end.len();
        let fits = |letter: &char| {
            length += letter.len_utf16();
            length <= LONGEST_NAME
        };
        let start: String =
            allowed.trim_start_matches(['\'', ' ']).chars().take_while(fits).collect();
        match start.trim_end_matches(['\'', ' ']) {
            "" => format!("_{end}"),
            start => format!("{start}{end}"),
        }
    };
    let mut names =
        (1..).map(|copy| with_end(if copy == 1 { "".into() } else { format!(" ({copy})") }));
    names.find(|name| taken.insert(name.to_uppercase().to_lowercase())).unwrap_or_default()
}

fn write(lists: &[List]) -> std::result::Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // With today's date, the same assignment would give another file each time.
    workbook.set_properties(
        &DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?),
    );
    // So a label stays text even after its cell has been edited.
    let text = Format::new().set_num_format("@");
    // Excel keeps this name for itself.
    let mut taken = HashSet::from(["history".to_owned()]);
    for List { name, header, cells } in lists {
        let sheet = workbook.add_worksheet().set_name(sheet_name(name, &mut taken))?;
        sheet.set_freeze_panes(1, 0)?;
        sheet.write_row_with_format(0, 0, header, &Format::new().set_bold())?;
        for (line, row) in (1..).zip(cells.chunks(header.len().max(1))) {
            for (column, cell) in (0..=u16::MAX).zip(row) {
                match cell {
                    Cell::Blank => continue,
                    Cell::Text(label) => {
                        sheet.write_string_with_format(line, column, label, &text)?
                    }
                    Cell::Number(number) => sheet.write_number(line, column, *number)?,
                };
            }
        }
        sheet.set_autofit_max_width(400).autofit();
    }
    workbook.save_to_buffer()
}

/// The file's bytes. Text is stored as text, so none is run as a formula or loses its zeros.
pub fn lists_as_xlsx(lists: &[List]) -> Result<Vec<u8>> {
    let refusal = |problem: String| Error::Usage(format!("{problem}; write CSV or JSON instead"));
    if lists.iter().any(|list| list.cells.len() >= MOST_ROWS * list.header.len().max(1)) {
        return Err(refusal(format!("a sheet holds at most {} rows", MOST_ROWS - 1)));
    }
    for cell in lists.iter().flat_map(|list| &list.cells) {
        if let Cell::Text(label) = cell
            && label.encode_utf16().nth(LONGEST_LABEL).is_some()
        {
            return Err(refusal(format!(
                "{} is longer than the {LONGEST_LABEL} letters of a cell",
                quote(label)
            )));
        }
    }
    write(lists).map_err(|error| refusal(error.to_string()))
}
