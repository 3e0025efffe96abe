//! Quotas in JSON: an object of names, or a list of pairs or records; perhaps as one part of a document.

use serde_json::value::RawValue;

use super::reader::Reader;
use crate::bytes::source::Text;
use crate::error::{malformed, quote};
use crate::json::{self, Document, Value, entry};
use crate::sheet::Record;
use crate::words::{self, Heading, topic};
use crate::{Column, Options, Result, Table};

/// The quota and the minimum in an object of JSON.
fn bounds_in<'a>(entries: &[(String, &'a RawValue)]) -> Option<[Option<&'a RawValue>; 2]> {
    let ranked = entries.iter().filter_map(|(key, value)| Some((words::quota_rank(key)?, *value)));
    let quota = entry(entries, "quota").or(ranked.min_by_key(|its| its.0).map(|its| its.1));
    let minimum = entries.iter().find(|(key, _)| words::is_minimum(key)).map(|its| its.1);
    quota.or(minimum).map(|_| [quota, minimum])
}

/// Whether it is not one name's bounds, but those of many.
fn holds_quotas(document: Document, key: &str, value: &RawValue) -> bool {
    let has_bounds = |value: &RawValue| matches!(document.open(value), Ok(Value::Object(its)) if bounds_in(&its).is_some());
    match document.open(value) {
        Ok(Value::List(rows)) => !rows.is_empty() && rows.iter().all(|row| has_bounds(row)),
        Ok(Value::Object(its)) if bounds_in(&its).is_none() => {
            Heading::of(key).is(topic::QUOTA | topic::LIMIT)
                || its.iter().any(|(_, value)| has_bounds(value))
        }
        _ => false,
    }
}

impl Reader {
    fn part<'a>(&mut self, document: Document<'a>, options: &Options) -> Result<Value<'a>> {
        let root = document.root(options)?;
        let (key, value) = match (&options.sheet, &root) {
            (Some(sheet), _) => json::part_named(&root, sheet)?,
            (None, Value::Object(entries)) => {
                let mut parts =
                    entries.iter().filter(|(key, value)| holds_quotas(document, key, value));
                let (Some(only), None) = (parts.next(), parts.next()) else { return Ok(root) };
                only
            }
            _ => return Ok(root),
        };
        self.notes.push(format!("the quotas are those under {}", quote(key)));
        document.open(value)
    }

    pub fn read_json(&mut self, text: &Text, options: &Options) -> Result<String> {
        let (document, noun) = (Document(&text.content), self.noun);
        let root = self.part(document, options)?;
        let text_of = |value| document.label(value).map(|label| label.unwrap_or_default().0);
        let keys = options.ignore.iter().chain(&options.per);
        let keys: Vec<_> = keys
            .filter_map(|its| if let Column::Name(key) = its { Some(key) } else { None })
            .collect();
        let mut rest = options.keep_rest.then(|| Table::of_keys(&keys));
        let mut add = |name: &str, bounds: [Option<_>; 2], place| {
            let mut name = json::trimmed(name.into(), options).into_owned();
            if let Some(rest) = &mut rest {
                let entries =
                    if let Value::Object(its) = document.open(place)? { its } else { Vec::new() };
                let cell = |key: &&String| entry(&entries, key).map_or(Ok("".into()), text_of);
                let row = Record {
                    cells: keys.iter().map(cell).collect::<Result<_>>()?,
                    ..Record::default()
                };
                if let Some(round) =
                    row.cells.last().filter(|its| options.per.is_some() && !its.is_empty())
                {
                    name = format!("{name} {round}");
                }
                rest.add(&[&name], &row)?;
            }
            let [quota, minimum] = bounds.map(|value| value.map(text_of).transpose());
            self.add(&name, [quota?.as_deref(), minimum?.as_deref()], || document.line_of(place))
        };
        match root {
            Value::Object(entries) => entries.into_iter().try_for_each(|(name, value)| {
                let bounds = match document.open(value)? {
                    Value::Object(entries) => bounds_in(&entries),
                    _ => None,
                };
                add(&name, bounds.unwrap_or([Some(value), None]), value)
            }),
            Value::List(rows) => rows.into_iter().try_for_each(|row| {
                let found = match document.open(row)? {
                    Value::List(items) if items.len() == 2 => {
                        Some((items[0], [Some(items[1]), None]))
                    }
                    Value::Object(entries) => [noun, "name", "id"]
                        .iter()
                        .find_map(|key| entry(&entries, key))
                        .zip(bounds_in(&entries)),
                    _ => None,
                };
                let expected = format!("[{noun}, quota], or an object with those keys");
                let (name, bounds) = found.ok_or_else(|| document.unexpected(row, &expected))?;
                add(&text_of(name)?, bounds, row)
            }),
            _ => Err(malformed(1, format!("expected an object of {noun}s and their quotas"))),
        }?;
        self.rest = rest;
        self.notes.extend_from_slice(&text.notes);
        Ok(format!("JSON ({})", text.storage))
    }
}
