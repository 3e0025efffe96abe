//! A list of records, or of lists. The stages read its first rows, as they would a sheet's.

use serde_json::value::RawValue;

use super::document::{Document, Value, text_of};
use super::edges::Edges;
use super::grid::{FIRST_ROWS, grid_of};
use super::table::refuse_possible_table;
use crate::bytes::source::Text;
use crate::error::quote;
use crate::reading::{self, Decision};
use crate::sheet::{Grid, ITEM_SEPARATOR, Origin, Sheet};
use crate::weights::parse_weight;
use crate::{
    Column, Format, Input, Options, Reading, Result, Role, Shape, WeightKind, build, words,
};

pub(super) struct Rows<'a> {
    pub text: &'a Text,
    /// The key that they stand under.
    pub name: String,
    pub rows: Vec<&'a RawValue>,
    /// The users and the servers that the document lists beside them.
    pub nodes: Vec<(usize, &'a RawValue)>,
}

/// Whether each row only gives a user one server, or a list of them.
fn is_plain(reading: &Reading) -> bool {
    use Role::*;
    let count = |role| reading.places(role).len();
    let has_lists = reading.split.as_ref().is_some_and(|its| its.separator == ITEM_SEPARATOR);
    let is_simple = count(User) == 1
        && count(Answer) + count(Conflict) + count(Time) + count(Per) == 0
        && reading.marks.is_empty();
    is_simple
        && match reading.shape {
            Shape::List => {
                count(Server) == 1
                    && !reading.undirected
                    && !reading.weights_forbid
                    && reading.unlisted.is_none()
            }
            Shape::Choices => {
                count(Choice) == 1
                    && has_lists
                    && reading.weights == Some(WeightKind::Order)
                    && reading.repeats == Some(crate::Repeats::Merge)
            }
            _ => false,
        }
}

impl Rows<'_> {
    fn grid(&self, count: usize, options: &Options) -> Result<Grid> {
        let rows = &self.rows[..self.rows.len().min(count)];
        Ok(Grid { name: self.name.clone(), ..grid_of(self.text, rows, false, options)? })
    }

    /// What JSON itself says: keys are a header, a string is one label, and a pair starts with its user.
    fn with_implied(&self, options: &Options, notes: &mut Vec<String>) -> Result<Options> {
        let (document, first) =
            (Document(&self.text.content), &self.rows[..self.rows.len().min(FIRST_ROWS)]);
        let mut implied = Options {
            format: options.format.filter(|&its| its != Format::Json),
            ..options.clone()
        };
        let could_be_more = |row: &&RawValue| match document.open(row) {
            Ok(Value::List(items)) => items.iter().skip(2).any(|item| {
                item.get().starts_with(['"', 't', 'f']) && parse_weight(text_of(item)).is_none()
            }),
            Ok(Value::Object(entries)) => entries.len() > 2,
            _ => false,
        };
        let (are_records, are_pairs) = (
            first[0].get().starts_with('{'),
            !options.states_roles() && !first.iter().any(could_be_more),
        );
        if options.reading.is_some() {
            return Ok(implied);
        }
        if are_records {
            implied.header = Some(true);
        } else if are_pairs {
            refuse_possible_table(document, &self.rows, !self.name.is_empty(), options)?;
            let is_heading =
                |item: &&RawValue| item.get().starts_with('"') && words::is_heading(item.get());
            let has_header = first.len() > 1
                && matches!(document.open(first[0]), Ok(Value::List(items)) if items.len() > 1 && items.iter().take(2).all(is_heading));
            if *implied.header.get_or_insert(has_header) {
                notes.push(format!(
                    "{} is read as a header; if it is an edge, give --no-header",
                    quote(first[0].get())
                ));
            }
        }
        let is_lone = |row: &&RawValue| matches!(document.open(row), Ok(Value::List(items)) if items.len() < 2);
        if !are_records && are_pairs && !first.iter().all(is_lone) {
            implied.columns.get_or_insert([0, 1].map(Column::Place));
        } else if !are_records && are_pairs {
            implied.format = Some(Format::Edges);
        }
        if are_pairs || options.columns.is_some() && !options.states_roles() {
            implied.split = Some(String::new());
        }
        Ok(implied)
    }

    pub fn read(&self, options: &Options, is_trial: bool) -> Result<Input> {
        let (mut edges, mut notes) = (Edges::new(self.text, options), Vec::new());
        self.nodes.iter().try_for_each(|&(side, labels)| edges.add_nodes(side, labels))?;
        if self.rows.is_empty() {
            return edges.finish("a list of edges", self.text, notes);
        }
        let mut implied = self.with_implied(options, &mut notes)?;
        let sample = self.grid(FIRST_ROWS, options)?;
        let mut sheet = Sheet::open(Origin::Grid(&sample), &implied)?;
        sheet.is_trial = is_trial;
        let Decision { reading, notes: found } = reading::decide(&sheet)?;
        if is_plain(&reading) && !options.states_roles() && reading.ignore_lines.is_empty() {
            edges.add_rows(&self.rows, reading)?;
            notes.extend(found);
            return edges.finish("a list of edges", self.text, notes);
        }
        let document = Document(&self.text.content);
        for &(side, labels) in &self.nodes {
            let Value::List(items) = document.open(labels)? else { continue };
            for item in items {
                implied.nodes[side ^ usize::from(options.transpose)]
                    .extend(document.label(item)?.map(|its| its.0.into()));
            }
        }
        build::read_rows(Origin::Grid(&self.grid(usize::MAX, options)?), &implied, is_trial)
    }
}
