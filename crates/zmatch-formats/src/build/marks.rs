//! From words and signs to pairs and their ranks.

use zmatch::buffer;

use crate::collector::Collector;
use crate::error::{malformed, quote, some_of};
use crate::questions::stated_marks::{StatedMarks, unknown_marks};
use crate::weights::WeightList;
use crate::words::{self, Level, Mark};
use crate::{Options, Result, WantedWeights, WeightKind};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Meaning {
    Known(Level),
    Stated(f64),
}

/// Turns cells into pairs. Their ranks are only known at the end: a yes is second if anything is
/// preferred.
pub(crate) struct Marker {
    stated: StatedMarks,
    cross_is_no: bool,
    /// With the first spelling of each.
    meanings: Vec<(Meaning, String)>,
    /// For each text so far, its place in `meanings`.
    seen: foldhash::HashMap<String, Option<u32>>,
    /// For each pair, its place in `meanings`.
    pairs: Vec<u32>,
}

impl Marker {
    pub fn new(stated: StatedMarks, cross_is_no: bool) -> Self {
        let (meanings, seen, pairs) = Default::default();
        Self { stated, cross_is_no, meanings, seen, pairs }
    }

    pub fn blank_is_pair(&self) -> bool {
        self.stated.get("").flatten().is_some()
    }

    fn learn(&mut self, cell: &str, line: u64) -> Result<Option<u32>> {
        let meaning = match (self.stated.get(cell), words::mark_of(cell)) {
            (Some(value), _) => value.map(Meaning::Stated),
            _ if self.cross_is_no && words::is_cross(cell) => None,
            _ if !self.cross_is_no
                && words::is_tick(cell)
                && self.seen.keys().any(|its| words::is_cross(its) && !self.stated.has(its)) =>
            {
                return Err(malformed(
                    line,
                    "here is a tick, so the crosses above could mean no; \
                     say what they mean with --marks",
                ));
            }
            (None, Some(Mark::No)) => None,
            (None, Some(Mark::Pair(level))) => Some(Meaning::Known(level)),
            (None, None) => {
                return Err(unknown_marks(Some(line), &[cell.into()], vec![cell.into()]));
            }
        };
        let index = meaning.map(|meaning| {
            self.meanings.iter().position(|its| its.0 == meaning).unwrap_or_else(|| {
                self.meanings.push((meaning, quote(cell)));
                self.meanings.len() - 1
            }) as u32
        });
        if self.seen.len() < 1000 {
            self.seen.insert(cell.into(), index);
        }
        Ok(index)
    }

    /// What the cell means, if it gives a pair.
    #[inline]
    pub fn meaning_of(&mut self, cell: &str, line: u64) -> Result<Option<u32>> {
        match self.seen.get(cell) {
            _ if cell.is_empty() && self.stated.is_empty() => Ok(None),
            Some(&index) => Ok(index),
            None => self.learn(cell, line),
        }
    }

    /// Keeps the meaning of the next pair.
    #[inline]
    pub fn add(&mut self, meaning: u32) -> Result<()> {
        Ok(buffer::push(&mut self.pairs, meaning)?)
    }

    /// Gives the collector the ranks, if any differs from 1.
    pub fn finish(self, options: &Options, collector: &mut Collector) -> Result<()> {
        let has = |level| f64::from(self.meanings.iter().any(|its| its.0 == Meaning::Known(level)));
        let value = |(meaning, _): &(Meaning, String)| match *meaning {
            Meaning::Stated(value) => value,
            Meaning::Known(Level::Preferred) => 1.0,
            Meaning::Known(Level::Yes) => 1.0 + has(Level::Preferred),
            Meaning::Known(Level::Maybe) => 2.0 + has(Level::Preferred) * has(Level::Yes),
        };
        let values: Vec<_> = self.meanings.iter().map(value).collect();
        if self.cross_is_no
            && self.seen.iter().any(|(cell, index)| words::is_cross(cell) && index.is_none())
        {
            collector.notes.push("beside a tick, a cross is read as no".into());
        }
        if values.iter().all(|&value| value == 1.0) || options.weights == WantedWeights::Never {
            return Ok(());
        }
        let mut shown: Vec<_> = values.iter().zip(&self.meanings).collect();
        shown.sort_by(|a, b| a.0.total_cmp(b.0));
        let source =
            some_of(shown.into_iter().map(|(value, (_, word))| format!("{word} = {value}")));
        let is_stated = self.meanings.iter().any(|its| matches!(its.0, Meaning::Stated(_)));
        let kind = if is_stated { WeightKind::Rank } else { WeightKind::Choice };
        let weights = collector.weights.insert(WeightList::new(
            format!("the marks {source}"),
            Some(kind),
            options.weights,
        ));
        self.pairs.iter().try_for_each(|&index| weights.push(values[index as usize]))
    }
}
