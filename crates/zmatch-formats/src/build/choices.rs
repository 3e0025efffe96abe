//! Rows of a user with the names of its servers.

use std::collections::HashMap;

use super::body::{Body, Built};
use super::users;
use crate::collector::Collector;
use crate::error::{malformed, quote, too_many_cells};
use crate::sheet::Record;
use crate::split::with_weight;
use crate::weights::WeightList;
use crate::{
    CellKind, Format, Options, Reading, Result, Role, Unused, WantedWeights, WeightKind, words,
};

/// pandas writes 7.0 for 7 in a column that has a gap.
fn without_empty_decimals(label: &str) -> &str {
    label
        .strip_suffix(".0")
        .filter(|whole| !whole.is_empty() && whole.bytes().all(|its| its.is_ascii_digit()))
        .unwrap_or(label)
}

/// For lists whose order may be a ranking.
pub(crate) fn note_on_order(options: &Options) -> Option<String> {
    let note = "the order of a user's servers plays no part; --prefer low takes it as a ranking";
    (!options.weights.is_told()).then(|| note.into())
}

/// Where the choices have their own weights, which count in place of their order.
struct OwnWeights {
    are_in_cells: bool,
    /// For each rank.
    places: HashMap<Option<u32>, usize>,
}

impl OwnWeights {
    fn of(reading: &Reading) -> Option<Self> {
        let places = reading.places(Role::Weight).into_iter();
        let places: HashMap<_, _> =
            places.map(|place| (reading.columns[place].order, place)).collect();
        let are_in_cells = reading.cells == CellKind::Weighted;
        (are_in_cells || !places.is_empty()).then_some(Self { are_in_cells, places })
    }

    /// The server and the text of its weight.
    fn part<'a>(&self, label: &'a str, rank: u32, row: &'a Record) -> (&'a str, &'a str) {
        match self.places.get(&Some(rank)) {
            _ if self.are_in_cells => with_weight(label).unwrap_or((label, "")),
            place => (label, place.map_or("", |&place| row.cell(place))),
        }
    }
}

pub(super) fn build(body: Body, collector: &mut Collector) -> Result<Built> {
    let Reading { open_ended: is_open, split, zero_is_blank, .. } = body.reading;
    let (options, stated, per) = (body.sheet.options, body.marks(), body.reading.place(Role::Per));
    let kind =
        body.reading.weights.filter(|&its| its == WeightKind::Order).unwrap_or(WeightKind::Choice);
    let places = body.reading.places(Role::Choice);
    let rank_of = |place: usize| body.reading.columns[place].order.unwrap_or(1);
    let columns: Vec<_> = places.iter().map(|&place| (place, rank_of(place))).collect();
    let own = OwnWeights::of(body.reading);
    let (source, weights) = match &own {
        Some(_) => ("the choices' own weights", body.reading.weights),
        None if kind == WeightKind::Choice => ("the order of the choices", Some(kind)),
        None => ("the order of the lists", Some(kind)),
    };
    collector.weights = (options.weights != WantedWeights::Never)
        .then(|| WeightList::new(source.into(), weights, options.weights));
    let (last, last_rank) = columns.last().copied().unwrap_or_default();
    let is_sorted = columns.is_sorted();
    let is_no_choice = |cell: &str| {
        stated.get(cell).map_or_else(
            || words::is_no_choice(cell) || *zero_is_blank && cell == "0",
            |value| value.is_none(),
        )
    };
    let has_wishes = |row: &Record| columns.iter().any(|&(place, _)| !row.cell(place).is_empty());
    let most_cells = body.reading.most_cells.unwrap_or(usize::MAX);
    let is_free = |place: usize| {
        body.reading
            .columns
            .get(place)
            .is_none_or(|its| its.role == Role::None && its.why != Some(Unused::Ignored))
    };
    let has_several = columns.len() > 1;
    let (mut placeholder, mut longest) = (None, 0);
    let passed = users::for_each(body, collector, has_wishes, |user, row, collector| {
        if row.is_wider_than(most_cells) {
            return Err(malformed(row.line, too_many_cells(most_cells)));
        }
        let listed =
            columns.iter().copied().take_while(|&(place, _)| !is_sorted || place < row.cells.len());
        let rest = (last + 1..if *is_open { row.cells.len() } else { 0 })
            .filter(|&place| is_free(place))
            .zip(last_rank + 1..);
        let mut count = 0;
        for (place, rank) in listed.chain(rest).filter(|&(place, _)| !row.cell(place).is_empty()) {
            let cell = row.cell(place);
            let parts = split.as_ref().map(|split| split.parts(cell));
            for label in parts.as_deref().unwrap_or(&[cell]) {
                let label = if has_several { without_empty_decimals(label) } else { label };
                if is_no_choice(label) {
                    placeholder.get_or_insert_with(|| (quote(label), row.line));
                    continue;
                }
                count += 1;
                // Under "First choice", all of a cell's servers are first.
                let is_by_column = has_several && (kind == WeightKind::Choice || parts.is_some());
                let tied = split.as_ref().and_then(|split| split.tied(label));
                for &label in tied.as_deref().unwrap_or(&[label]) {
                    let (label, weight) =
                        own.as_ref().map_or((label, ""), |its| its.part(label, rank, row));
                    let label = body.for_period(label.into(), row, per)?;
                    if words::is_ban(weight) {
                        collector.add_veto(&collector.users.label(user), &label)?;
                        continue;
                    }
                    let server = collector.servers.names.index_of(&label)?;
                    collector.add_edge(user, server)?;
                    collector.weights.iter_mut().try_for_each(|weights| match own {
                        Some(_) => weights.push_text(weight, 1.0, || row.line),
                        None => weights.push(if is_by_column { rank } else { count }.into()),
                    })?;
                }
            }
        }
        longest = longest.max(count);
        Ok(())
    })?;
    collector.notes.extend(
        placeholder.map(|(word, line)| format!("{word}, as on line {line}, is read as no choice")),
    );
    let has_order = kind == WeightKind::Order && own.is_none() && longest > 1;
    collector.notes.extend(note_on_order(options).filter(|_| has_order));
    let parted = split
        .as_ref()
        .filter(|its| its.separator != crate::sheet::ITEM_SEPARATOR)
        .map_or(String::new(), |its| format!(", parted at {:?}", its.separator));
    let servers = match is_open {
        true => format!("{} on", body.names(&places[..1])),
        false => body.names(&places),
    };
    let shape = if kind == WeightKind::Choice && own.is_none() {
        "ranked choices"
    } else {
        "each user's servers"
    };
    Ok(Built {
        format: Format::Edges,
        shape,
        roles: format!("{}, servers from {servers}{parted}", users::describe(body)),
        passed,
    })
}
