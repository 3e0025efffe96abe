//! A stream's lines, with LF, CRLF or CR ends.

use std::io::{BufRead, BufReader, Read};

use crate::error::malformed;
use crate::{Error, Result};

/// Bounds the memory that a file without line ends can take.
const LONGEST_LINE: usize = 1 << 24;

pub(crate) struct Lines<'a> {
    text: BufReader<Box<dyn Read + 'a>>,
    line: Vec<u8>,
    number: u64,
    after_cr: bool,
}

impl<'a> Lines<'a> {
    pub fn new(stream: Box<dyn Read + 'a>) -> Self {
        let text = BufReader::with_capacity(1 << 16, stream);
        Self { text, line: Vec::new(), number: 0, after_cr: false }
    }

    /// The current line, without its end.
    pub fn line(&self) -> &[u8] {
        &self.line
    }

    pub fn number(&self) -> u64 {
        self.number
    }

    /// Moves to the next line, and tells whether there was one.
    pub fn advance(&mut self) -> Result<bool> {
        self.line.clear();
        loop {
            let chunk = self.text.fill_buf()?;
            if chunk.is_empty() {
                self.number += u64::from(!self.line.is_empty());
                return Ok(!self.line.is_empty());
            }
            let start = usize::from(std::mem::take(&mut self.after_cr) && chunk[0] == b'\n');
            let end = memchr::memchr2(b'\n', b'\r', &chunk[start..]).map(|length| start + length);
            self.line.extend_from_slice(&chunk[start..end.unwrap_or(chunk.len())]);
            let used = end.map_or(chunk.len(), |end| end + 1);
            self.after_cr = end.is_some_and(|end| chunk[end] == b'\r');
            self.text.consume(used);
            if end.is_some() {
                self.number += 1;
                return Ok(true);
            }
            if self.line.len() > LONGEST_LINE {
                self.number += 1;
                return Err(self.malformed("the line is longer than the limit of 16 MiB"));
            }
        }
    }

    /// An error at the current line.
    pub fn malformed(&self, reason: impl Into<String>) -> Error {
        malformed(self.number, reason)
    }
}
