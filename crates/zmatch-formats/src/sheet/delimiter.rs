//! Which character parts the cells.

use super::records::Record;
use super::wrapping::Wrapping;
use super::{Origin, Reader, lead, most_common_width, sample_of};
use crate::bytes::source::Text;
use crate::questions::advice::{Flag, doubt, offer};
use crate::{Delimiter, Options, Result, words};

/// Of two that fit equally well, the earlier is less likely to be part of a label.
const CANDIDATES: [u8; 4] = *b"\t;,|";

/// Excel's own way to name it, on the first line.
pub(super) fn declared(text: &str) -> Option<Delimiter> {
    let line = text.split(['\n', '\r']).next()?.trim_matches(['"', ' ']);
    match line.strip_prefix("sep=")?.as_bytes() {
        &[byte] if byte != b'"' => Some(Delimiter::Byte(byte)),
        _ => None,
    }
}

pub(super) fn name_of(delimiter: Delimiter) -> String {
    match delimiter {
        Delimiter::Spaces => "spaces".into(),
        Delimiter::Byte(b'\t') => "tabs".into(),
        Delimiter::Byte(b',') => "commas".into(),
        Delimiter::Byte(b';') => "semicolons".into(),
        Delimiter::Byte(b':') => "colons".into(),
        lead::ARROW => "arrows".into(),
        Delimiter::Byte(byte) => format!("{:?}", char::from(byte)),
    }
}

/// The rows that are split tidily, into the most common number of cells.
fn fitting_rows(rows: &[Record]) -> usize {
    let width = most_common_width(rows);
    let fits = |row: &&Record| row.cells.len() == width && !row.is_untidy;
    if width < 2 { 0 } else { rows.iter().filter(fits).count() }
}

/// Whether each comma could be a decimal mark, or the one in "Smith, Ann".
fn has_only_textual_commas(rows: &[Record]) -> bool {
    let mut cells = rows.iter().flat_map(|row| &row.cells);
    cells.all(|cell| {
        words::is_number(cell) || cell.matches(',').count() == cell.matches(", ").count()
    })
}

pub(super) fn detect(text: &Text, options: &Options) -> Result<Delimiter> {
    let sample = |delimiter| {
        let reader = Reader::new(Origin::Text(text), options.skip, Some(delimiter), options);
        let (mut rows, error) = sample_of(reader);
        rows.retain(|row| !options.ignores_line(row.line));
        (rows, error)
    };
    let by_spaces = sample(Delimiter::Spaces).0;
    // NetworkX appends an edge's data in braces, with commas inside.
    if !by_spaces.is_empty()
        && by_spaces.iter().all(|row| {
            row.cell(2).starts_with('{')
                && !row.cell(0).contains([',', ';'])
                && !row.cell(1).contains([',', ';'])
        })
    {
        return Ok(Delimiter::Spaces);
    }
    let top = &text.content.as_bytes()[..text.content.len().min(1 << 16)];
    let leads = |&sign: &Delimiter| {
        top.iter().any(|&byte| sign == Delimiter::Byte(byte))
            && lead::fits(sign, &sample(sign).0, top)
    };
    if let Some(sign) = lead::LEADS.into_iter().filter(|_| options.columns.is_none()).find(leads) {
        return Ok(sign);
    }
    // Numbers may be parted by tabs here and spaces there, and have decimal commas.
    let is_numeric =
        |row: &&Record| row.cells.len() > 1 && row.cells.iter().all(|its| words::is_number(its));
    let numeric = by_spaces.iter().filter(is_numeric).count();

    let mut samples = CANDIDATES.map(|_| Vec::new());
    for (rows, byte) in samples.iter_mut().zip(CANDIDATES) {
        *rows = match sample(Delimiter::Byte(byte)) {
            // Under any other delimiter, such a row would pass for a single cell.
            (_, Some(error @ crate::Error::TooWide { .. })) => return Err(error),
            (rows, _) => rows,
        };
    }
    let [_, by_semicolons, by_commas, _] = &samples;
    if by_semicolons.iter().all(|row| !row.is_wider_than(1))
        && Wrapping::of(by_commas, Some(Delimiter::Byte(b','))).is_some()
    {
        return Ok(Delimiter::Byte(b','));
    }
    let scores = samples.each_ref().map(|rows| fitting_rows(rows));
    let best = (0..CANDIDATES.len()).rev().max_by_key(|&place| scores[place]).unwrap_or(0);
    // Rows of any length fit no width, so a rarer character could win by chance.
    let splits = |place: usize| {
        samples[place].iter().filter(|row| row.cells.len() > 1 && !row.is_untidy).count()
    };
    let busiest = (0..CANDIDATES.len()).rev().max_by_key(|&place| splits(place)).unwrap_or(0);
    let best = if 2 * splits(best) <= samples[best].len() && splits(busiest) > splits(best) {
        busiest
    } else {
        best
    };
    // A list in a cell may end with a semicolon, and so look untidy.
    let is_even = |rows: &[Record]| {
        rows.len() > 1 && rows.iter().all(|row| row.cells.len() == rows[0].cells.len().max(2))
    };
    let mut even = (0..CANDIDATES.len()).filter(|&place| is_even(&samples[place]));
    let (best, score) = match (even.next(), even.next()) {
        (Some(only), None) if only != best => (only, samples[only].len()),
        _ => (best, scores[best]),
    };
    let (byte, rows) = (CANDIDATES[best], &samples[best]);
    let split = rows.iter().filter(|row| row.cells.len() > 1).count();
    let is_rare = 2 * split < rows.len() && fitting_rows(&by_spaces) > score;
    let has_spaces_inside =
        || rows.iter().flat_map(|row| &row.cells).any(|cell| cell.contains(' '));
    let is_numeric =
        numeric > score || numeric == score && score > 0 && (byte != b'\t' || has_spaces_inside());
    if split == 0 || is_rare || is_numeric {
        let is_used = |place: &usize| samples[*place].iter().any(|row| row.cells.len() > 1);
        let fallback =
            (0..CANDIDATES.len()).find(is_used).filter(|_| fitting_rows(&by_spaces) == 0);
        return Ok(fallback.map_or(Delimiter::Spaces, |place| Delimiter::Byte(CANDIDATES[place])));
    }
    if byte == b';' && scores[best + 1] == score && !has_only_textual_commas(rows) {
        let offers = [(b';', "semicolons"), (b',', "commas")]
            .map(|(byte, name)| offer([Flag::Delimiter(byte)], name));
        return Err(doubt(rows[0].line, "both semicolons and commas could part the cells", offers));
    }
    Ok(Delimiter::Byte(byte))
}
