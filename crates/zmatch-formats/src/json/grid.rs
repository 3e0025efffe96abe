//! Rows of JSON as the rows of a sheet, so that they go through the same stages.

use serde_json::value::RawValue;

use super::document::{Document, Value, text_of, trimmed};
use crate::bytes::source::Text;
use crate::labels::Numbering;
use crate::sheet::{Grid, ITEM_SEPARATOR, Record};
use crate::split::{are_no_servers, could_be_rows};
use crate::weights::parse_weight;
use crate::{Format, Options, Result, Shape, words};

/// More rows than a sheet's sample has.
pub(super) const FIRST_ROWS: usize = 1001;
/// Records with more different keys than these are no sheet.
const MOST_KEYS: usize = 100_000;

fn cell_of(document: Document, value: &RawValue, options: &Options) -> Result<String> {
    let item = |text: String| trimmed(text.into(), options).into_owned() + ITEM_SEPARATOR;
    Ok(match document.open(value)? {
        Value::Text(text) => trimmed(text.into(), options).into(),
        Value::Null => String::new(),
        Value::List(items) => items
            .iter()
            .map(|its| match its.get() {
                word @ ("true" | "false") => Ok(item(word.into())),
                _ => Ok(item(document.label(its)?.unwrap_or_default().0.into())),
            })
            .collect::<Result<_>>()?,
        Value::Object(entries) => entries.into_iter().map(|(key, _)| item(key)).collect(),
        Value::Number(_) | Value::Boolean => value.get().into(),
    })
}

/// The entries of an object such as `{ "mon": 1, "tue": 2 }`.
fn weights_in<'a>(
    document: Document<'a>,
    value: &'a RawValue,
) -> Option<Vec<(String, &'a RawValue)>> {
    let Ok(Value::Object(entries)) = document.open(value.get().starts_with('{').then_some(value)?)
    else {
        return None;
    };
    let is_weight = |value: &RawValue| {
        parse_weight(text_of(value)).is_some() || ["null", "true", "false"].contains(&value.get())
    };
    entries.iter().all(|(_, value)| is_weight(value)).then_some(entries)
}

/// For objects, the keys are a header, and a row's line is its place in the list. With `spreads`, an
/// object of weights has a column for each of them, as the items of a question have.
pub(super) fn grid_of(
    text: &Text,
    rows: &[&RawValue],
    spreads: bool,
    options: &Options,
) -> Result<Grid> {
    let (document, mut keys, mut records, mut cells) =
        (Document(&text.content), Numbering::default(), Vec::new(), 0);
    for (line, row) in (1..).zip(rows) {
        let (mut record, mut values) = (Record { line, ..Record::default() }, Vec::new());
        match document.open(row)? {
            Value::List(items) => values.extend(items.into_iter().enumerate()),
            Value::Object(entries) => {
                for (key, value) in entries {
                    let items = weights_in(document, value).filter(|_| spreads).map(|items| {
                        items
                            .into_iter()
                            .map(|(item, weight)| (format!("{key} [{item}]"), weight))
                            .collect()
                    });
                    for (heading, value) in items.unwrap_or(vec![(key, value)]) {
                        values.push((keys.index_of(&heading)? as usize, value));
                    }
                }
            }
            _ => return Err(document.unexpected(row, "a user with its server")),
        }
        record.cells.resize(values.iter().map(|its| its.0 + 1).max().unwrap_or(0), "".into());
        cells += record.cells.len();
        if keys.len() > MOST_KEYS || 32.0 * cells as f64 > options.memory_limit {
            return Err(
                document.unexpected(row, "the same keys as above, and no more than fit in memory")
            );
        }
        for (place, value) in values {
            record.cells[place] =
                cell_of(document, value, options).unwrap_or_else(|_| value.get().into()).into();
        }
        records.push(record);
    }
    if keys.len() > 0 {
        records.iter_mut().for_each(|record| record.line += 1);
        let cells =
            (0..keys.len() as u32).map(|index| keys.labels.get(index).to_owned().into()).collect();
        records.insert(0, Record { line: 1, cells, ..Record::default() });
    }
    let storage = format!("JSON with a record for each line, {}", text.storage);
    Ok(Grid {
        rows: records,
        storage,
        notes: text.notes.clone(),
        bytes: text.content.len() + 32 * cells,
        ..Grid::default()
    })
}

/// As in `{ "ann": { "age": 9, "wishes": ["mon"] } }`. With numbers alone, these would be weights.
pub(super) fn are_keyed(document: Document, entries: &[(String, &RawValue)]) -> bool {
    let is_field = |(key, value): &(String, &RawValue)| {
        let is_text = value.get().starts_with('"') && parse_weight(text_of(value)).is_none();
        // pandas writes each column as an object with the rows' numbers for its keys.
        !words::is_number(key)
            && (is_text || value.get().starts_with('[') || weights_in(document, value).is_some())
    };
    let has_field = |(_, record): &(String, &RawValue)| matches!(document.open(record), Ok(Value::Object(fields)) if fields.iter().any(is_field));
    let is_user = |(key, record): &(String, &RawValue)| {
        record.get().starts_with('{') && !words::is_heading(key)
    };
    entries.iter().all(is_user) && entries.iter().take(FIRST_ROWS).any(has_field)
}

/// The keys of the records become a first column, which names the users.
pub(super) fn keyed_grid(
    text: &Text,
    entries: Vec<(String, &RawValue)>,
    options: &Options,
) -> Result<Grid> {
    let (users, rows): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
    let mut grid = grid_of(text, &rows, true, options)?;
    for (row, user) in grid.rows.iter_mut().zip(std::iter::once("user".into()).chain(users)) {
        row.cells.insert(0, trimmed(user.into(), options));
    }
    Ok(grid)
}

/// As in `{ "ann": [1, 0, 1] }`, where each list could be a row of a table.
pub(super) fn are_packed(
    document: Document,
    entries: &[(String, &RawValue)],
    options: &Options,
) -> bool {
    let list = |(_, value): &(String, &'_ RawValue)| match document.open(value) {
        Ok(Value::List(items)) => items.into_iter().map(|its| text_of(its).to_owned()).collect(),
        _ => Vec::new(),
    };
    let lists: Vec<Vec<_>> = entries.iter().take(FIRST_ROWS - 1).map(list).collect();
    let lists: Vec<Vec<_>> =
        lists.iter().map(|list| list.iter().map(String::as_str).collect()).collect();
    match (&options.reading, options.format) {
        (Some(reading), _) => reading.shape == Shape::Packed,
        (_, Some(format)) => format == Format::Table && could_be_rows(&lists),
        _ => !options.as_is && could_be_rows(&lists) && are_no_servers(&lists),
    }
}

/// A row for each entry, with its key and its value.
pub(super) fn grid_of_entries(
    text: &Text,
    entries: Vec<(String, &RawValue)>,
    options: &Options,
) -> Result<Grid> {
    let row = |(line, (key, value)): (u64, (String, _))| {
        let cells = vec![
            trimmed(key.into(), options),
            cell_of(Document(&text.content), value, options)?.into(),
        ];
        Ok(Record { line, cells, ..Record::default() })
    };
    Ok(Grid {
        rows: (1..).zip(entries).map(row).collect::<Result<_>>()?,
        storage: format!("JSON with an entry for each line, {}", text.storage),
        notes: text.notes.clone(),
        bytes: 2 * text.content.len(),
        ..Grid::default()
    })
}
