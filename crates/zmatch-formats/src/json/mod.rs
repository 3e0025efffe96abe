//! A graph in JSON: a list of pairs or of records, one such row a line, an object that holds the
//! list, or an object of each user's servers. A user's servers may be an object of their weights.

mod document;
mod edges;
mod grid;
mod parts;
mod rows;
mod table;

use std::collections::HashSet;

use serde_json::value::RawValue;

use crate::bytes::source::Text;
use crate::error::{malformed, quote};
use crate::questions::advice::{Flag, doubt, offer, offers_for_opposites};
use crate::questions::two_sides::{Question, TwoSides};
use crate::sheet::{Grid, Origin};
use crate::words::{self, EDGE_HEADINGS};
use crate::{Format, Input, Options, Result, build};
use document::text_of;
pub(crate) use document::{Document, Value, entry, is_json, trimmed};
use edges::Edges;
pub(crate) use parts::part_named;
use parts::{EDGE_LISTS, Part};
use rows::Rows;

type Entries<'a> = Vec<(String, &'a RawValue)>;

/// Each entry has its place, which `--ignore-lines` takes for its line.
fn refuse_two_sides<'a>(
    document: Document<'a>,
    entries: &[(u64, (String, &'a RawValue))],
    options: &Options,
) -> Result<()> {
    let named = |value| match document.open(value) {
        Ok(Value::List(items)) => items.into_iter().map(|its| text_of(its).to_owned()).collect(),
        Ok(Value::Object(fields)) => fields.into_iter().map(|(key, _)| key).collect(),
        _ => Vec::new(),
    };
    let first = entries.iter().map(|(_, (_, value))| named(value)).find(|its| !its.is_empty());
    let first: HashSet<_> = first.into_iter().flatten().collect();
    let mut sides = TwoSides::default();
    let add = |(place, (key, value)): &(u64, (String, &'a RawValue))| {
        sides.add(*place, key, &named(value).iter().map(String::as_str).collect::<Vec<_>>())
    };
    let is_asked = !options.as_is && options.reading.is_none() && options.format.is_none();
    if !is_asked
        || !entries.iter().any(|(_, (key, _))| first.contains(key))
        || !entries.iter().all(add)
    {
        return Ok(());
    }
    sides.question(false).map_or(Ok(()), |Question { cause, mut offers, .. }| {
        offers.push(offer([Flag::AsIs], "all keys are users"));
        Err(doubt(None, cause, offers))
    })
}

/// An object of each user's servers. `name` is the key that it stands under.
fn read_users<'a>(
    text: &'a Text,
    name: &str,
    entries: Entries<'a>,
    options: &'a Options,
) -> Result<Input> {
    let document = Document(&text.content);
    Options { ignore_lines: Vec::new(), ..options.clone() }.refuse_roles("an object of JSON")?;
    if options.format == Some(Format::Table) {
        return Err(malformed(1, "expected a list of rows of numbers"));
    }
    let is_column = |(key, value): &(String, &RawValue)| {
        words::is_heading(key) && value.get().starts_with(['[', '{'])
    };
    if entries.len() > 1 && entries.iter().take(2).all(is_column) && options.format.is_none() {
        let reason = format!(
            "{} and {} seem to be columns or parts, and not users; save the wishes alone, as a \
             list of records or as each user's servers, or give --format json if they are users",
            quote(&entries[0].0),
            quote(&entries[1].0)
        );
        return Err(malformed(document.line_of(entries[0].1), reason));
    }
    if let Some(word) = words::opposite_in(name, false)
        .or(words::absence_in(name))
        .filter(|_| options.cannot.is_none())
    {
        let cause = format!(
            "{} has the word {}, so its lists could say what is ruled out",
            quote(name),
            quote(word)
        );
        return Err(doubt(None, cause, offers_for_opposites()));
    }
    let mut entries: Vec<_> = (1..).zip(entries).collect();
    entries.retain(|(place, _)| !options.ignores_line(*place));
    refuse_two_sides(document, &entries, options)?;
    let mut edges = Edges::new(text, options);
    for (_, (user, servers)) in entries {
        if user.trim().is_empty() || user == "users" || user == "servers" {
            return Err(document.unexpected(servers, "\"edges\" too, or each user's servers"));
        }
        edges.add_user(user, servers)?;
    }
    edges.finish("each user's servers", text, Vec::new())
}

fn read_part<'a>(
    text: &'a Text,
    name: String,
    value: Value<'a>,
    options: &'a Options,
    is_trial: bool,
) -> Result<Input> {
    let document = Document(&text.content);
    let entries = match value {
        Value::List(rows)
            if options.format == Some(Format::Table)
                && !rows.iter().any(|row| row.get().starts_with('{')) =>
        {
            return table::read(text, &rows, options);
        }
        Value::List(rows) => {
            return Rows { text, name, rows, nodes: Vec::new() }.read(options, is_trial);
        }
        Value::Object(entries) => entries,
        _ => return Err(malformed(1, "expected a list of edges, or an object")),
    };
    if let Some(edges) = EDGE_LISTS.iter().find_map(|key| entry(&entries, key)) {
        let Value::List(rows) = document.open(edges)? else {
            return Err(document.unexpected(edges, "a list of edges"));
        };
        let side = |key: &str| ["users", "servers"].iter().position(|side| *side == key);
        let nodes =
            entries.iter().filter_map(|(key, labels)| Some((side(key)?, *labels))).collect();
        let mut input = Rows { text, name, rows, nodes }.read(options, is_trial)?;
        let others = entries
            .iter()
            .filter(|(key, value)| side(key).is_none() && !std::ptr::eq(*value, edges));
        input
            .notes
            .extend(others.take(5).map(|(key, _)| format!("the key {} is ignored", quote(key))));
        return Ok(input);
    }
    if grid::are_keyed(document, &entries) {
        let grid = Grid { name, ..grid::keyed_grid(text, entries, options)? };
        let (format, header) = (options.format.filter(|&its| its != Format::Json), Some(true));
        return build::read_rows(
            Origin::Grid(&grid),
            &Options { format, header, ..options.clone() },
            is_trial,
        );
    }
    if grid::are_packed(document, &entries, options) {
        let grid = Grid { name, ..grid::grid_of_entries(text, entries, options)? };
        let header = options.reading.is_none().then_some(false);
        return build::read_rows(
            Origin::Grid(&grid),
            &Options { header, ..options.clone() },
            is_trial,
        );
    }
    if EDGE_HEADINGS.iter().any(|keys| keys.iter().all(|key| entry(&entries, key).is_some())) {
        let only = serde_json::from_str(document.0).map_err(std::io::Error::from)?;
        return Rows { text, name, rows: vec![only], nodes: Vec::new() }.read(options, is_trial);
    }
    read_users(text, &name, entries, options)
}

/// A list of rows or records, perhaps under the key `pairs`; or a row for each entry of an object.
pub(crate) fn as_grid(text: &Text, options: &Options) -> Result<Grid> {
    let document = Document(&text.content);
    let root = document.root(options)?;
    let pairs = if let Value::Object(entries) = &root { entry(entries, "pairs") } else { None };
    match pairs.map_or(Ok(root), |its| document.open(its))? {
        Value::List(rows) => grid::grid_of(text, &rows, false, options),
        Value::Object(entries) => {
            match entries.iter().find(|(_, its)| its.get().starts_with('{')) {
                Some((_, value)) => {
                    Err(document.unexpected(value, "a server, or a list of servers"))
                }
                None => grid::grid_of_entries(text, entries, options),
            }
        }
        _ => Err(malformed(1, "expected a list of pairs, or an object")),
    }
}

pub(crate) fn read_graph(text: &Text, options: &Options, is_trial: bool) -> Result<Input> {
    let mended = document::with_quoted_constants(&text.content).map(|content| Text {
        content,
        storage: text.storage.clone(),
        notes: text.notes.clone(),
    });
    let text = mended.as_ref().unwrap_or(text);
    let document = Document(&text.content);
    let Part { name, value, note } = parts::wishes_in(document, document.root(options)?, options)?;
    let mut input = read_part(text, name.clone(), value, options, is_trial)?;
    input.reading.sheet = Some(name).filter(|its| !its.is_empty());
    input.notes.extend(note);
    Ok(input)
}
