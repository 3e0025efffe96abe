//! A document with the wishes under one key, as in `{ "students": {…}, "capacities": {…} }`. Its
//! parts are like the sheets of a workbook.

use serde_json::value::RawValue;

use super::document::{Document, Value};
use crate::error::{quote, some_of};
use crate::questions::advice::{Flag, doubt, offer};
use crate::words::{self, Heading, topic};
use crate::{Column, Error, Options, Result};

pub(super) const EDGE_LISTS: [&str; 2] = ["edges", "links"];
/// An object with more keys than these has users for its keys.
const MOST_PARTS: usize = 10;

pub(super) struct Part<'a> {
    /// Empty for the whole document.
    pub name: String,
    pub value: Value<'a>,
    /// On the other parts.
    pub note: Option<String>,
}

/// Records, rows, or each user's list or record. One user's servers never look like these.
fn could_hold_wishes(document: Document, value: &RawValue) -> bool {
    let is_nested = |value: &RawValue| value.get().starts_with(['[', '{']);
    match document.open(value) {
        Ok(Value::List(items)) => items.first().is_some_and(|its| is_nested(its)),
        Ok(Value::Object(entries)) => {
            !entries.is_empty() && entries.iter().all(|(_, its)| is_nested(its))
        }
        _ => false,
    }
}

/// The part that a flag for a sheet names.
pub(crate) fn part_named<'a, 'b>(
    root: &'b Value<'a>,
    sheet: &Column,
) -> Result<&'b (String, &'a RawValue)> {
    let Value::Object(entries) = root else {
        return Err(Error::Usage("a sheet needs a workbook, or JSON with parts".into()));
    };
    let (found, name) = match sheet {
        Column::Place(place) => (entries.get(*place), (place + 1).to_string()),
        Column::Name(name) => (entries.iter().find(|(key, _)| key == name), quote(name)),
    };
    let keys = || some_of(entries.iter().map(|(key, _)| quote(key)));
    found.ok_or_else(|| {
        Error::Unreadable(format!("there is no part {name}; the document has {}", keys()))
    })
}

/// The part with the wishes, or else the whole.
pub(super) fn wishes_in<'a>(
    document: Document<'a>,
    root: Value<'a>,
    options: &Options,
) -> Result<Part<'a>> {
    if let Some(sheet) = &options.sheet {
        let (name, value) = part_named(&root, sheet)?;
        return Ok(Part { name: name.clone(), value: document.open(value)?, note: None });
    }
    let whole = |value| Ok(Part { name: String::new(), value, note: None });
    let Value::Object(entries) = &root else { return whole(root) };
    if entries.len() > MOST_PARTS
        || entries.iter().any(|(key, _)| EDGE_LISTS.contains(&key.as_str()))
    {
        return whole(root);
    }
    let is_name = |key: &str| !key.contains(char::is_numeric);
    let places: Vec<_> =
        (0..entries.len()).filter(|&place| could_hold_wishes(document, entries[place].1)).collect();
    let about = |topics: u32| -> Vec<_> {
        let is_about = |key: &str| {
            Heading::of(key).has(topics) && is_name(key) && words::opposite_in(key, false).is_none()
        };
        places.iter().copied().filter(|&place| is_about(&entries[place].0)).collect()
    };
    // A list of people beside "preferences" is only a roster.
    let [wishes, people] =
        [topic::CHOICE | topic::RANK | topic::SCORE | topic::COST, topic::PERSON].map(about);
    let is_wrapper = entries.len() == 1
        && places.len() == 1
        && !matches!(document.open(entries[0].1), Ok(Value::Object(fields)) if fields.iter().any(|(key, _)| Heading::of(key).is(topic::CHOICE | topic::RANK)));
    let place = match (&wishes[..], &people[..]) {
        _ if is_wrapper => 0,
        (&[only], _) | (_, &[only]) if wishes.len() < 2 => only,
        ([], []) => return whole(root),
        _ => {
            let offers: Vec<_> = places
                .iter()
                .map(|&place| offer([Flag::Sheet(place)], quote(&entries[place].0)))
                .collect();
            return Err(doubt(
                None,
                "the wishes could be in several parts of the document",
                offers,
            ));
        }
    };
    let (name, value) = &entries[place];
    let others: Vec<_> =
        entries.iter().filter(|(key, _)| key != name).map(|(key, _)| key).collect();
    if let Some(bans) = others.iter().find(|key| words::opposite_in(key, false).is_some()) {
        let cause = format!("{} could rule out pairs that {} allows", quote(bans), quote(name));
        return Err(doubt(None, cause, [offer([Flag::Sheet(place)], "it plays no part")]));
    }
    let note = (!others.is_empty()).then(|| {
        format!(
            "the wishes are those under {}; left out: {}",
            quote(name),
            some_of(others.into_iter().map(quote))
        )
    });
    Ok(Part { name: name.clone(), value: document.open(value)?, note })
}
