//! Builds a graph straight from JSON, where each user has a server, a list of them, or an object of
//! their weights. Numbers stay numbers, and an error names its line.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::document::{Document, Value, entry, text_of, trimmed};
use crate::bytes::source::Text;
use crate::collector::Collector;
use crate::error::{malformed, quote};
use crate::questions::advice::{doubt, offers_for_numbers};
use crate::weights::{WeightList, parse_weight};
use crate::{Format, Input, Options, Reading, Result, Role, Shape, WeightKind, build, words};

pub(super) struct Edges<'a> {
    document: Document<'a>,
    options: &'a Options,
    collector: Collector<'a>,
    /// For the users and the servers: whether any label was text, and whether any was a number.
    kinds: [[bool; 2]; 2],
    /// The keys of the users and the servers in records.
    keys: Option<[String; 2]>,
    has_further_values: bool,
    /// Each edge's place in its list, and the length of the longest list, if there was any.
    order: (WeightList, Option<usize>),
}

/// The server and the weight of `["mon", 2]`, or of `{ "day": "mon", "rank": 2 }`.
fn with_weight<'a>(document: Document<'a>, item: &'a RawValue) -> Option<(String, &'a RawValue)> {
    let is_weight = |key: &str| words::is_weight(key) || words::weight_kind(key).is_some();
    let (server, weight) =
        match document.open(item.get().starts_with(['[', '{']).then_some(item)?).ok()? {
            Value::List(items) => match items[..] {
                [server, weight] => (server, weight),
                _ => return None,
            },
            Value::Object(entries) => match &entries[..] {
                [(name, server), (key, weight)] | [(key, weight), (name, server)]
                    if is_weight(key) && !is_weight(name) =>
                {
                    (*server, *weight)
                }
                _ => return None,
            },
            _ => return None,
        };
    weight.get().parse::<f64>().ok()?;
    Some((document.label(server).ok()??.0.into(), weight))
}

/// As in `[9, 12]`, which could as well be a span of hours, or two servers.
fn is_two_numbers(item: &RawValue) -> bool {
    serde_json::from_str::<[f64; 2]>(item.get()).is_ok()
}

impl<'a> Edges<'a> {
    fn label(&mut self, side: usize, value: &'a RawValue) -> Result<Option<Cow<'a, str>>> {
        let label = self.document.label(value)?.map(|(label, is_number)| {
            self.kinds[side][usize::from(is_number)] = true;
            trimmed(label, self.options)
        });
        Ok(label.filter(|its| !its.is_empty()))
    }

    fn required_label(&mut self, side: usize, value: &'a RawValue) -> Result<Cow<'a, str>> {
        let expected = ["a user", "a server"][side];
        self.label(side, value)?.ok_or_else(|| self.document.unexpected(value, expected))
    }

    /// `servers` is one server, a list of them, an object of their weights, or none.
    fn add(
        &mut self,
        user: &str,
        servers: Option<&'a RawValue>,
        weight: Option<&'a RawValue>,
    ) -> Result<()> {
        self.collector.add_named(user, None)?;
        let Some(servers) = servers else { return Ok(()) };
        let (document, is_list) = (self.document, servers.get().starts_with('['));
        if servers.get().starts_with('{')
            && let Value::Object(entries) = document.open(servers)?
        {
            return self.add_weighted(user, entries);
        }
        let list = if is_list { self.list(servers, "a list")? } else { vec![servers] };
        let pairs = list.iter().map(|item| with_weight(document, item));
        if let Some(entries) =
            pairs.collect::<Option<Vec<_>>>().filter(|its| is_list && !its.is_empty())
        {
            let Options { weights, as_is, reading, .. } = self.options;
            let is_settled = weights.is_told() || *as_is || reading.is_some();
            if !is_settled && list.iter().copied().all(is_two_numbers) {
                let cause = format!(
                    "{} could be a server with its weight, or one label such as a span of hours, \
                     which must be written as a string",
                    quote(list[0].get().split_whitespace().collect::<String>())
                );
                let offers = offers_for_numbers("the second numbers play no part");
                return Err(doubt(document.line_of(list[0]), cause, offers));
            }
            return self.add_weighted(user, entries);
        }
        self.order.1 = self.order.1.max(is_list.then_some(list.len()));
        for (rank, item) in (1u32..).zip(list) {
            let Some(server) = self.label(1, item)? else { continue };
            self.collector.add_named(user, Some(&server))?;
            match &mut self.collector.weights {
                Some(weights) => {
                    weights.push_text(weight.map_or("", text_of), 1.0, || document.line_of(item))?
                }
                None => self.order.0.push(rank.into())?,
            }
        }
        Ok(())
    }

    /// `null` and `false` give no pair.
    fn add_weighted(&mut self, user: &str, entries: Vec<(String, &'a RawValue)>) -> Result<()> {
        let document = self.document;
        for (server, weight) in
            entries.iter().filter(|(_, its)| !["null", "false"].contains(&its.get()))
        {
            if server.trim().is_empty()
                || weight.get() != "true" && parse_weight(text_of(weight)).is_none()
            {
                return Err(document.unexpected(weight, "a server's name with its weight"));
            }
            if self.collector.weights.is_none() {
                self.collector.catch_up()?;
                let mut weights = WeightList::new("the objects".into(), None, self.options.weights);
                if self.collector.edges() > 0 {
                    weights.fail(|| {
                        malformed(document.line_of(weight), "the pairs above have no weights")
                    });
                }
                self.collector.weights = Some(weights);
            }
            self.kinds[1][0] = true;
            self.collector.add_named(user, Some(&trimmed(server.into(), self.options)))?;
            if let Some(weights) = &mut self.collector.weights {
                weights.push_text(text_of(weight), 1.0, || document.line_of(weight))?;
            }
        }
        Ok(())
    }

    fn list(&self, value: &'a RawValue, expected: &str) -> Result<Vec<&'a RawValue>> {
        match self.document.open(value)? {
            Value::List(items) => Ok(items),
            _ => Err(self.document.unexpected(value, expected)),
        }
    }

    pub fn new(text: &'a Text, options: &'a Options) -> Self {
        let (document, collector) =
            (Document(&text.content), Collector::new(options, text.content.len()));
        let order = (WeightList::new("the order of the lists".into(), None, options.weights), None);
        Self {
            document,
            options,
            collector,
            kinds: Default::default(),
            keys: None,
            has_further_values: false,
            order,
        }
    }

    /// The labels of a side that a document lists beside its edges.
    pub fn add_nodes(&mut self, side: usize, labels: &'a RawValue) -> Result<()> {
        for node in self.list(labels, "a list of labels")? {
            let label = self.required_label(side, node)?;
            let Collector { users, servers, .. } = &mut self.collector;
            [users, servers][side].names.index_of(&label)?;
        }
        Ok(())
    }

    pub fn add_user(&mut self, user: String, servers: &'a RawValue) -> Result<()> {
        self.kinds[0][0] = true;
        self.add(&trimmed(user.into(), self.options), Some(servers), None)
    }

    /// The reading has one column for the users, and one for the servers.
    pub fn add_rows(&mut self, rows: &[&'a RawValue], reading: Reading) -> Result<()> {
        let (document, are_records) =
            (self.document, rows.first().is_some_and(|row| row.get().starts_with('{')));
        let server = if reading.shape == Shape::List { Role::Server } else { Role::Choice };
        let columns = [Role::User, server, Role::Weight]
            .map(|role| Some(&reading.columns[reading.place(role)?]));
        let key = |side: usize| columns[side].map_or("", |its| &its.heading);
        self.keys = are_records.then(|| [0, 1].map(|side| key(side).into()));
        self.collector.weights = build::weight_list(&reading, self.options);
        let is_explained =
            self.collector.weights.as_ref().is_some_and(|its| its.is_explained(self.options));
        for row in &rows[usize::from(reading.header.is_some() && !are_records).min(rows.len())..] {
            let ([user, servers, weight], count) = match document.open(row)? {
                Value::List(items) => {
                    (columns.map(|its| items.get(its?.number - 1).copied()), items.len())
                }
                Value::Object(entries)
                    if entries.len() > 1 && entry(&entries, key(1)).is_none() =>
                {
                    return Err(document.unexpected(row, &format!("the key {}", quote(key(1)))));
                }
                Value::Object(entries) => {
                    (columns.map(|its| entry(&entries, &its?.heading)), entries.len())
                }
                _ => ([None; 3], 0),
            };
            let user = user.ok_or_else(|| document.unexpected(row, "a user with its server"))?;
            self.has_further_values |= count > 2 + usize::from(is_explained && weight.is_some());
            let user = self.required_label(0, user)?;
            self.add(&user, servers, weight)?;
        }
        self.collector.reading = reading;
        Ok(())
    }

    /// `shape` is that of the document, in words.
    pub fn finish(self, shape: &str, text: &Text, notes: Vec<String>) -> Result<Input> {
        let Self { mut collector, kinds, keys, has_further_values, order, .. } = self;
        if let (None, (mut order, Some(longest))) = (&collector.weights, order) {
            order.kind = Some(WeightKind::Order);
            collector.notes.extend(build::note_on_order(self.options).filter(|_| longest > 1));
            collector.weights = Some(order);
        }
        collector.notes.extend(notes.into_iter().chain(text.notes.clone()));
        collector.users.names.labels.are_numbers = !kinds[0][0];
        collector.servers.names.labels.are_numbers = !kinds[1][0];
        if kinds.contains(&[true, true]) {
            collector
                .notes
                .push("numbers and strings are mixed, so 7 and \"7\" are one label".into());
        }
        if has_further_values {
            collector.notes.push("further values of an edge are ignored".into());
        }
        let keys = keys.map_or(String::new(), |[users, servers]| {
            format!("; users from {}, servers from {}", quote(users), quote(servers))
        });
        let input = collector
            .finish(Format::Json, format!("JSON with {shape} ({}){keys}", text.storage))?;
        Ok(Input { rows: input.graph.view().edges() + input.repeats, ..input })
    }
}
