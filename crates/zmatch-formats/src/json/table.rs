//! A table of users by servers in JSON: a list of rows of numbers.

use std::collections::HashSet;

use serde_json::value::RawValue;

use super::document::{Document, Value, text_of};
use crate::build::Cells;
use crate::bytes::source::Text;
use crate::collector::Collector;
use crate::questions::advice::{Flag, doubt, offer, offers_for_table};
use crate::questions::stated_marks::StatedMarks;
use crate::{Format, Input, Options, Result, WantedWeights, words};

/// More numbers in a row are hardly those of one edge.
const WIDEST_LIST: usize = 5;

/// Rows of numbers may be too many, or too square, to be surely a list of edges.
pub(super) fn refuse_possible_table(
    document: Document,
    rows: &[&RawValue],
    is_part: bool,
    options: &Options,
) -> Result<()> {
    // A key such as "costs" says so too.
    let are_weights = options.weights == WantedWeights::Always || is_part;
    let all = |test: &dyn Fn(&[&RawValue]) -> bool| {
        rows.iter().all(|row| matches!(document.open(row), Ok(Value::List(items)) if test(&items)))
    };
    let is_label = |item: &&RawValue| {
        item.get().starts_with(['"', '[', '{']) && !text_of(item).ends_with("inf")
    };
    let is_numbers = |items: &[&RawValue]| !items.iter().take(2).any(is_label);
    let are_bits = options.columns.is_none()
        && all(&|items| {
            items.len() > 2 && items.iter().all(|its| words::mark_of(its.get()).is_some())
        });
    let mut firsts = HashSet::new();
    let mut starts_anew =
        |row: &&RawValue| firsts.insert(row.get().split(',').next().map(str::to_owned));
    let has_fraction = |items: &[&RawValue]| {
        items.iter().take(2).any(|its| {
            its.get().parse::<f64>().map_or(its.get() != "null", |number| number.fract() != 0.0)
        })
    };
    let mut are_wide = || {
        let is_square = all(&|items| items.len() == rows.len());
        let are_no_labels = !all(&|items| !has_fraction(items) && items.len() <= WIDEST_LIST)
            || is_square && rows.len() > 3;
        // Unless weights are asked for, users that recur speak for a list.
        let may_be_table = rows.len() > 2 - 2 * usize::from(are_weights)
            && (!all(&|items| items.len() < 4) || is_square)
            && (are_weights || rows.iter().all(&mut starts_anew));
        // As a list, it would have no choice to make, and labels with wide gaps.
        let ends =
            || rows.iter().filter_map(|row| serde_json::from_str::<[f64; 3]>(row.get()).ok());
        let is_unique = |side: usize| {
            ends().map(|row| row[side].to_bits()).collect::<HashSet<_>>().len() == rows.len()
        };
        let is_idle = || {
            rows.len() > 1
                && is_unique(0)
                && is_unique(1)
                && ends().any(|row| row[0].max(row[1]) > 2.0 * rows.len() as f64)
        };
        all(&is_numbers) && are_weights && (is_part && !all(&|items| items.len() < 3) || is_idle())
            || all(&is_numbers) && (are_no_labels && !all(&|items| items.len() < 3) || may_be_table)
    };
    let is_stated =
        options.format.is_some() || options.columns.is_some() || options.weight_column.is_some();
    let set_of =
        |items: &[&RawValue]| items.iter().map(|its| its.get().to_owned()).collect::<HashSet<_>>();
    let first = if let Ok(Value::List(items)) = document.open(rows[0]) {
        set_of(&items)
    } else {
        HashSet::new()
    };
    let are_orders = || {
        rows.len() > 2
            && first.len() > 2
            && all(&|items| items.len() == first.len() && set_of(items) == first)
    };
    if !are_bits && (is_stated || !are_wide() && !are_orders()) {
        return Ok(());
    }
    let mut offers = offers_for_table(are_bits || options.weights.is_told());
    let is_count = |item: &&RawValue| item.get().parse::<u32>().is_ok();
    if (!are_weights || are_orders())
        && all(&|items| items.iter().all(is_count) && set_of(items).len() == items.len())
    {
        let flags = [Flag::User(Vec::new()), Flag::ChoicesFrom(0), Flag::Header(false)];
        offers.push(offer(flags, "each row lists a user's servers"));
    }
    offers.push(offer([if are_bits { Flag::Columns([0, 1]) } else { Flag::Json }], "a list"));
    Err(doubt(
        document.line_of(rows[0]),
        "this could be a table of weights, or a list of edges with weights",
        offers,
    ))
}

pub(super) fn read(text: &Text, rows: &[&RawValue], options: &Options) -> Result<Input> {
    let (document, mut collector) =
        (Document(&text.content), Collector::new(options, text.content.len()));
    let mut cells = Cells::new(options, StatedMarks::new(&options.marks), &mut collector, None);
    let mut shortest = usize::MAX;
    collector.users.unnamed = rows.len();
    for (user, &row) in (0..).zip(rows) {
        let Value::List(items) = document.open(row)? else {
            return Err(document.unexpected(row, "a row of numbers"));
        };
        (shortest, collector.servers.unnamed) =
            (shortest.min(items.len()), collector.servers.unnamed.max(items.len()));
        for (server, item) in (0..).zip(items) {
            if cells.is_pair(text_of(item), || document.line_of(item), &mut collector)? {
                collector.add_edge(user, server)?;
            }
        }
        collector.check_room(collector.edges() as f64)?;
    }
    cells.finish(&mut collector);
    if shortest < collector.servers.unnamed {
        collector.notes.push("a row that ends early has no pair with the later servers".into());
    }
    collector.notes.extend_from_slice(&text.notes);
    collector
        .finish(Format::Table, format!("JSON with a table of users by servers ({})", text.storage))
}
