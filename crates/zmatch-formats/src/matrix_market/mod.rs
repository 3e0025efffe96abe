//! Matrix Market files (Boisvert, Pozo and Remington, NISTIR 5935).

mod header;
mod read;
mod write;

pub(crate) use read::read;
pub use write::{write, write_gzipped};

use crate::Result;
use crate::bytes::lines::Lines;

/// The words of a line, up to a comment.
fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    words.take_while(|word| word[0] != b'%')
}

/// Moves to the next line that is neither blank nor a comment, and tells whether there was one.
fn advance_to_data(lines: &mut Lines) -> Result<bool> {
    while lines.advance()? {
        if !matches!(lines.line().trim_ascii_start(), [] | [b'%' | b'#', ..] | [0x1a]) {
            return Ok(true);
        }
    }
    Ok(false)
}
