//! What the cells of a table of numbers say.

use crate::collector::Collector;
use crate::questions::stated_marks::{StatedMarks, unknown_marks};
use crate::weights::{WeightList, parse_weight};
use crate::words::{self, Mark};
use crate::{Options, Result, WantedWeights, WeightKind};

pub(crate) struct Cells {
    stated: StatedMarks,
    kind: Option<WeightKind>,
    /// Then a 0 is a weight like any other, and not a no.
    are_weights: bool,
    /// Whether any number is neither 0 nor 1.
    has_weights: bool,
    zeros: u64,
}

impl Cells {
    pub fn new(
        options: &Options,
        stated: StatedMarks,
        collector: &mut Collector,
        kind: Option<WeightKind>,
    ) -> Self {
        let is_wanted = options.weights != WantedWeights::Never;
        collector.weights =
            is_wanted.then(|| WeightList::new("the table".into(), kind, options.weights));
        let are_weights = options.weights == WantedWeights::Always || is_wanted && kind.is_some();
        Self { stated, kind, are_weights, has_weights: false, zeros: 0 }
    }

    pub fn blank_is_pair(&self) -> bool {
        self.stated.get("").flatten().is_some()
    }

    /// Whether the cell gives a pair. If so, the collector gets its weight.
    pub fn is_pair(
        &mut self,
        cell: &str,
        line: impl Fn() -> u64,
        collector: &mut Collector,
    ) -> Result<bool> {
        let ordinal =
            || (self.kind == Some(WeightKind::Choice)).then(|| words::ordinal_of(cell))?;
        if let Some(value) = self.stated.get(cell).or_else(|| Some(Some(ordinal()?.into()))) {
            self.has_weights = true;
            return value.map_or(Ok(false), |value| {
                collector.weights.iter_mut().try_for_each(|its| its.push(value)).map(|()| true)
            });
        }
        let is_no =
            || words::mark_of(cell) == Some(Mark::No) || words::is_no_choice(cell) && cell != "?";
        let is_pair = match if cell.is_empty() { None } else { parse_weight(cell) } {
            Some(0.0) => {
                self.zeros += 1;
                self.are_weights
            }
            Some(number) if self.are_weights || !number.is_nan() => {
                self.has_weights |= number != 1.0;
                number.is_finite()
                    || number.is_nan()
                    || cell.bytes().any(|its| its.is_ascii_digit())
            }
            _ if is_no() => false,
            // A slip in a number is a fault of the weights, which may not be needed.
            None if self.are_weights && cell.contains(char::is_numeric) => true,
            _ if !self.are_weights && words::mark_of(cell).is_some() => true,
            _ => return Err(unknown_marks(Some(line()), &[cell.into()], vec![cell.into()])),
        };
        if let Some(weights) = collector.weights.as_mut().filter(|_| is_pair) {
            weights.push_text(cell, 1.0, line)?;
        }
        Ok(is_pair)
    }

    pub fn finish(self, collector: &mut Collector) {
        if self.are_weights {
            collector.note_zero_weights(
                self.zeros,
                "leave its cell empty, write inf, or give --marks 0=",
            );
        } else if !self.has_weights {
            collector.weights = None;
        } else if self.zeros > 0 {
            collector.miss_zero_weights();
        }
    }
}
