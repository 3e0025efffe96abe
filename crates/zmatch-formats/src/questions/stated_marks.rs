//! What `--marks` says of a cell's word, and the question for words that it must explain.

use std::collections::HashMap;

use crate::error::{quote, some_of};
use crate::questions::advice::{Flag, Offer, doubt, offer};
use crate::weights::parse_weight;
use crate::words::fold;
use crate::{Error, MarkValue};

/// A longer text is a remark, which no flag should have to spell out.
const LONGEST_MARK: usize = 200;

/// What `--marks` says. Case and spaces play no part, and `0` also stands for `0.0`.
#[derive(Debug, Default)]
pub(crate) struct StatedMarks(HashMap<String, Option<f64>>);

fn key_of(word: &str) -> String {
    parse_weight(word).map_or_else(|| fold(word), |number| number.to_string())
}

impl StatedMarks {
    pub fn new(marks: &[MarkValue]) -> Self {
        Self(marks.iter().map(|(word, value)| (key_of(word), *value)).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn get(&self, cell: &str) -> Option<Option<f64>> {
        if self.is_empty() { None } else { self.0.get(&key_of(cell)).copied() }
    }

    pub fn has(&self, cell: &str) -> bool {
        self.get(cell).is_some()
    }
}

pub(crate) fn marks_to_fill(mut words: Vec<String>) -> Offer {
    words.retain(|word| word.len() <= LONGEST_MARK);
    offer(
        [Flag::MarksToFill(words)],
        "put a rank for each ?, 1 for the best, or nothing for no pair",
    )
}

pub(crate) fn unknown_marks(line: Option<u64>, words: &[String], to_rank: Vec<String>) -> Error {
    let verb = if words.len() == 1 { "is" } else { "are" };
    let cause =
        format!("{} {verb} not known as yes, maybe or no", some_of(words.iter().map(quote)));
    doubt(line, cause, [marks_to_fill(to_rank)])
}
