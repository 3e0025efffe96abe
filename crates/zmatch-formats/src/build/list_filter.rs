//! Which rows of a list are pairs: by their answers, their weights, or KONECT's removals.

use std::collections::{HashMap, HashSet};

use super::body::Body;
use super::marks::Marker;
use crate::konect::Preamble;
use crate::questions::stated_marks::StatedMarks;
use crate::sheet::Record;
use crate::weights::parse_weight;
use crate::words::{self, Heading, Mark, topic};
use crate::{Result, Role};

pub(super) type Pair = [String; 2];

pub(super) struct Filter<'a> {
    body: Body<'a>,
    pub answer: Option<usize>,
    /// Whether the answers say what is possible, and not what is wanted.
    asks_permission: bool,
    conflicts: Vec<usize>,
    /// Only if some of them forbid their pairs.
    weights: Option<usize>,
    /// What `--marks` says of the weights. It is about the answers, if there are any.
    pub weight_marks: StatedMarks,
    pub marker: Marker,
    /// A pair that one row refuses is refused in all.
    pub refused: HashSet<Pair>,
}

fn is_conflict(cell: &str) -> bool {
    words::mark_of(cell) != Some(Mark::No) || Heading::of(cell).has(topic::NEGATION)
}

impl<'a> Filter<'a> {
    fn is_ban(&self, weight: &str) -> bool {
        let is_too_low = |most| parse_weight(weight).is_some_and(|its| its <= most);
        let by_itself =
            || words::is_ban(weight) || self.body.reading.forbids_up_to.is_some_and(is_too_low);
        self.weight_marks.get(weight).map_or_else(by_itself, |value| value.is_none())
    }

    /// Whether the row says more than no.
    pub fn is_veto(&self, row: &Record) -> bool {
        self.is_forbidden(row)
            || self
                .answer
                .is_some_and(|place| self.asks_permission || words::is_veto(row.cell(place)))
    }

    fn is_forbidden(&self, row: &Record) -> bool {
        self.conflicts.iter().any(|&place| is_conflict(row.cell(place)))
            || self.weights.is_some_and(|place| self.is_ban(row.cell(place)))
    }

    /// `None` if the row refuses its pair. Otherwise what its answer means, if it has one.
    pub fn verdict(&mut self, row: &Record) -> Result<Option<Option<u32>>> {
        if self.is_forbidden(row) {
            return Ok(None);
        }
        let Some(cell) = self.answer.map(|place| row.cell(place)) else { return Ok(Some(None)) };
        let cell = if cell.is_empty() && self.body.reading.blank_is_yes { "yes" } else { cell };
        Ok(self.marker.meaning_of(cell, row.line)?.map(Some))
    }

    /// `pair_of` gives none for a row that is no data.
    pub fn of(
        body: Body<'a>,
        konect: Option<Preamble>,
        mut pair_of: impl FnMut(&Record) -> Result<Option<Pair>>,
    ) -> Result<Option<Self>> {
        let (reading, is_dynamic) = (body.reading, konect.is_some_and(|its| its.is_dynamic));
        let (answer, conflicts) = (reading.place(Role::Answer), reading.places(Role::Conflict));
        let weights = reading.place(Role::Weight).filter(|_| reading.weights_forbid);
        if answer.or(weights).is_none() && conflicts.is_empty() && !is_dynamic {
            return Ok(None);
        }
        let weight_marks = if answer.is_some() { StatedMarks::default() } else { body.marks() };
        let (marker, refused) = (Marker::new(body.marks(), reading.cross_is_no), HashSet::new());
        let asks_permission =
            answer.is_some_and(|place| words::is_permission(&reading.columns[place].heading));
        let mut filter = Self {
            body,
            answer,
            asks_permission,
            conflicts,
            weights,
            weight_marks,
            marker,
            refused,
        };
        let mut events = HashMap::new();
        body.for_each(|row| {
            let Some(pair) = pair_of(row)? else { return Ok(()) };
            if is_dynamic {
                // The latest event decides whether an edge is there.
                let event =
                    (parse_weight(row.cell(3)).unwrap_or(0.0), row.cell(2).starts_with('-'));
                let latest = events.entry(pair).or_insert(event);
                *latest = if event.0 >= latest.0 { event } else { *latest };
            } else if filter.verdict(row)?.is_none() {
                filter.refused.insert(pair);
            }
            Ok(())
        })?;
        let removed = events.into_iter().filter(|(_, (_, is_removal))| *is_removal);
        filter.refused.extend(removed.map(|(pair, _)| pair));
        Ok(Some(filter))
    }

    pub fn note(&self) -> String {
        let mut places: Vec<_> =
            self.conflicts.iter().copied().chain(self.answer).chain(self.weights).collect();
        places.sort_unstable();
        let count = self.refused.len();
        match &places[..] {
            [] => format!("an edge whose latest row removes it is left out; the file has {count}"),
            places => format!(
                "{} says which rows are pairs; the file has {count} that are none",
                self.body.names(places)
            ),
        }
    }
}
