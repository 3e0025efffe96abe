//! What a program has put around or into every row, and is no part of its cells.

use super::most_common_width;
use super::records::Record;
use crate::Delimiter;
use crate::split::{CLOSING, OPENING, depth_step};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wrapping {
    /// Where Excel expects semicolons, it takes a line with commas for one cell, and saves it with
    /// semicolons after it. Programs end their lines so too.
    Semicolons,
    /// As in `(1, 2)` and `[1, 2, 3],`.
    Brackets,
    /// As in `1 -> 2 : 5`, between spaces.
    Signs,
}

fn has_stray_semicolons(rows: &[Record]) -> bool {
    let ends_so = |row: &Record| {
        let [others @ .., last] = &row.cells[..] else { return false };
        let mut texts = others.iter().map(AsRef::as_ref).chain([last.trim_end_matches(';')]);
        last.ends_with(';') && !texts.any(|text| text.contains(';'))
    };
    rows.len() > 1 && most_common_width(rows) > 1 && rows.iter().all(ends_so)
}

fn is_sign(cell: &str) -> bool {
    ["->", "=>", "<->", "→", ":"].contains(&cell)
}

fn without_closing(cell: &str) -> Option<&str> {
    let mut rest = cell.trim_end_matches([',', ';']).strip_suffix(CLOSING)?;
    for _ in rest.matches(OPENING).count()..rest.matches(CLOSING).count() {
        rest = rest.strip_suffix(CLOSING)?;
    }
    Some(rest.trim_end())
}

fn is_bracketed(row: &Record) -> bool {
    let last = row.cells.iter().rfind(|cell| !cell.is_empty());
    // In `(0, 1) (1, 1)`, the first bracket is a label's.
    let mut depth = 0;
    let mut after = row.cells.iter().flat_map(|cell| cell.chars()).skip_while(|sign| {
        depth += depth_step(*sign);
        depth > 0
    });
    !after.any(char::is_alphanumeric)
        && row.cell(0).starts_with(OPENING)
        && !row.cell(0).contains(CLOSING)
        && last.is_some_and(|cell| without_closing(cell).is_some())
}

fn drop_brackets(row: &mut Record, delimiter: Option<Delimiter>) {
    row.cells
        .truncate(row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |its| its + 1));
    let last = row.cells.len().saturating_sub(1);
    for (place, cell) in row.cells.iter_mut().enumerate() {
        let mut text =
            if place == 0 { cell.trim_start_matches(OPENING).trim_start() } else { &**cell };
        text = without_closing(text).filter(|_| place == last).unwrap_or(text);
        let unquoted =
            ['\'', '"'].iter().find_map(|&its| text.strip_prefix(its)?.strip_suffix(its));
        *cell = unquoted.unwrap_or(text).to_owned().into();
    }
    // NumPy pads its numbers, as in `[ 1 12]`.
    if delimiter == Some(Delimiter::Spaces) {
        row.cells.retain(|cell| !cell.is_empty());
    }
}

impl Wrapping {
    pub fn of(rows: &[Record], delimiter: Option<Delimiter>) -> Option<Self> {
        // A first line may have counts.
        let mut full = rows.iter().skip_while(|row| !row.cell(0).starts_with(OPENING));
        let are_bracketed = 2 * full.clone().count() > rows.len()
            && full.all(|row| row.filled() < 2 || is_bracketed(row))
            && rows.iter().any(is_bracketed);
        match delimiter? {
            Delimiter::Byte(b',' | b':') if has_stray_semicolons(rows) && !are_bracketed => {
                Some(Self::Semicolons)
            }
            Delimiter::Spaces
                if !are_bracketed
                    && 2 * rows.iter().filter(|row| is_sign(row.cell(1))).count() > rows.len() =>
            {
                Some(Self::Signs)
            }
            _ => are_bracketed.then_some(Self::Brackets),
        }
    }

    #[cold]
    pub fn drop_from(self, row: &mut Record, delimiter: Option<Delimiter>) {
        let is_opened = row.cell(0).starts_with(OPENING);
        match (self, row.cells.last_mut()) {
            (Self::Semicolons, Some(last)) => {
                *last = last.trim_end_matches(';').trim_end().to_owned().into()
            }
            (Self::Brackets, _) if is_opened => drop_brackets(row, delimiter),
            (Self::Signs, _) => row.cells.retain(|cell| !is_sign(cell)),
            _ => {}
        }
    }
}
