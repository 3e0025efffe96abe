//! What the cells of a table of users by servers say.

use super::names;
use crate::collector::Collector;
use crate::error::{malformed, quote};
use crate::weights::{WeightList, parse_weight};
use crate::{Options, Result, WantedWeights};

pub(crate) struct Cells {
    takes_numbers: bool,
    /// Then a 0 is a weight like any other, and not a no.
    are_weights: bool,
    /// Whether any number is neither 0 nor 1.
    has_weights: bool,
    zeros: u64,
}

impl Cells {
    pub fn new(options: &Options, collector: &mut Collector, takes_numbers: bool) -> Self {
        collector.weights = (takes_numbers && options.weights != WantedWeights::Never)
            .then(|| WeightList::new("the table".into(), None, options.weights));
        let are_weights = takes_numbers && options.weights == WantedWeights::Always;
        Self { takes_numbers, are_weights, has_weights: false, zeros: 0 }
    }

    /// Whether the cell at this place of its row gives a pair. If so, the collector gets its weight.
    pub fn is_pair(
        &mut self,
        cell: &str,
        place: usize,
        line: impl Fn() -> u64,
        collector: &mut Collector,
    ) -> Result<bool> {
        let number = if self.takes_numbers && !cell.is_empty() { parse_weight(cell) } else { None };
        let is_pair = match (number, self.are_weights) {
            (Some(0.0), _) => {
                self.zeros += 1;
                self.are_weights
            }
            (Some(number), _) if self.are_weights || !number.is_nan() => {
                self.has_weights |= number != 1.0;
                number.is_finite() || number.is_nan() || cell.bytes().any(|its| its.is_ascii_digit())
            }
            (None, true) => names::mark_of(cell) != Some(false) && !names::is_missing(cell),
            _ => names::mark_of(cell).ok_or_else(|| {
                let reason = format!(
                    "column {} has {}, and a table takes 1, x, 0 or nothing; --format table also takes \
                     other numbers, and --format edges reads a list of edges",
                    place + 1,
                    quote(cell)
                );
                malformed(line(), reason)
            })?,
        };
        if let Some(weights) = collector.weights.as_mut().filter(|_| is_pair) {
            weights.push_text(cell, 1.0, line)?;
        }
        Ok(is_pair)
    }

    pub fn finish(self, collector: &mut Collector) {
        if self.are_weights {
            collector.note_zero_weights(self.zeros, "leave its cell empty, or write inf");
        } else if !self.has_weights {
            collector.weights = None;
        } else if self.zeros > 0 {
            collector.miss_zero_weights();
        }
    }
}
