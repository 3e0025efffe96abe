//! A cell that holds a value for each server, as `1,0,1`, `5 3 3` and `YNY` do. As a list of
//! servers, it would give servers named 0 and 1.

use std::collections::BTreeSet;

use super::repeats::add_users;
use super::table::ask_direction;
use crate::questions::advice::{Flag, Offer, offer, offers_for_table};
use crate::reading::columns::{Column, Content, Survey};
use crate::reading::thresholds::{FEW_NUMBERS, FEW_VALUES, MOST_LIST_COLUMNS};
use crate::sheet::ITEM_SEPARATOR;
use crate::split::{LETTERS, Split, are_no_servers, could_be_rows, inside_brackets};
use crate::words::{self, Mark, topic};
use crate::{Reading, Result, Role, Shape};

struct Packed<'a> {
    column: &'a Column<'a>,
    split: Split,
    lists: Vec<Vec<&'a str>>,
}

impl<'a> Packed<'a> {
    fn at(column: &'a Column<'a>, separator: &str) -> Self {
        let is_bracketed = column.cells.iter().all(|cell| inside_brackets(cell).is_some());
        let split = Split { is_bracketed, ..Split::at(separator) };
        Self { column, lists: column.cells.iter().map(|cell| split.parts(cell)).collect(), split }
    }

    fn of(column: &'a Column<'a>, separators: &[&str]) -> Option<Self> {
        let first = column.cells.first()?;
        let used = separators.iter().filter(|&&its| its == LETTERS || first.contains(its));
        used.map(|its| Self::at(column, its)).find(|its| could_be_rows(&its.lists))
    }

    fn has_only_marks(&self) -> bool {
        let is_mark = |part: &&str| {
            matches!(words::mark_of(part), Some(Mark::No | Mark::Pair(words::Level::Yes)))
        };
        self.lists.iter().flatten().all(is_mark)
    }

    fn is_likely(&self) -> bool {
        let cells = &self.column.cells;
        match &self.split.separator[..] {
            // 101 and 110 are rooms.
            LETTERS => {
                self.has_only_marks()
                    && self.column.distinct > 1
                    && (self.lists[0].len() > FEW_NUMBERS
                        || !cells.iter().all(|cell| cell.starts_with('1')))
            }
            _ => are_no_servers(&self.lists) || self.column.heading.has(topic::SCORE | topic::COST),
        }
    }

    fn offers(&self, survey: &Survey, separators: &[&str]) -> Vec<Offer> {
        let is_rival =
            |its: &&Column| its.place != self.column.place && Packed::of(its, separators).is_some();
        let rivals = survey.numbers(candidates(survey).filter(is_rival));
        let split = (self.split.separator != ITEM_SEPARATOR)
            .then(|| Flag::Split(self.split.separator.clone()));
        let more = Vec::from_iter(
            split.into_iter().chain((!rivals.is_empty()).then_some(Flag::Ignore(rivals))),
        );
        let offers =
            offers_for_table(self.has_only_marks() || survey.sheet.options.weights.is_told());
        offers
            .into_iter()
            .map(|its| offer([its.flags, more.clone()].concat(), its.meaning))
            .collect()
    }
}

fn candidates<'a>(survey: &'a Survey<'a>) -> impl Iterator<Item = &'a Column<'a>> {
    let could_be = |its: &&Column| {
        (its.place > 0
            || survey.stated_user.is_some()
            || survey.has_header() && survey.sheet.options.states_shape())
            && !its.is_aside()
            && !words::is_when(its.title)
    };
    survey.open().take(MOST_LIST_COLUMNS).filter(could_be)
}

/// A list of JSON is one whatever `--split` says.
fn separators<'a>(survey: &'a Survey, usual: &[&'a str]) -> Vec<&'a str> {
    match survey.sheet.options.split.as_deref() {
        None => [&[ITEM_SEPARATOR], usual].concat(),
        Some("") => vec![ITEM_SEPARATOR],
        Some(stated) => vec![ITEM_SEPARATOR, stated],
    }
}

/// With `--format table`.
pub(super) fn stated(survey: &Survey, notes: &mut Vec<String>) -> Result<Option<Reading>> {
    let separators = separators(survey, &[]);
    let mut found: Vec<_> =
        candidates(survey).filter_map(|its| Packed::of(its, &separators)).collect();
    if found.len() > 1 {
        found.retain(Packed::is_likely);
    }
    let [packed] = &found[..] else { return Ok(None) };
    if !packed.has_only_marks() && !survey.sheet.options.weights.is_told() {
        return Err(ask_direction(survey, Vec::new(), Vec::new()));
    }
    let mut reading =
        Reading { split: Some(packed.split.clone()), ..survey.reading(Shape::Packed) };
    reading.set(packed.column.place, Role::Server);
    let free: Vec<_> = survey.open().filter(|its| its.place != packed.column.place).collect();
    add_users(survey, &free, &mut reading, notes)?;
    Ok(Some(reading))
}

/// As `ABC` and `CAB` do.
fn has_orders_of_letters(column: &Column) -> bool {
    let letters = |cell: &str| cell.chars().collect::<BTreeSet<_>>();
    let first = letters(column.cells.first().unwrap_or(&""));
    column.distinct >= FEW_VALUES
        && first.len() >= FEW_VALUES
        && first.iter().all(char::is_ascii_alphanumeric)
        && column.cells.iter().all(|cell| cell.len() == first.len() && letters(cell) == first)
}

/// Only the user knows that the values are in the servers' order, so this never decides.
pub(super) fn detect(survey: &Survey, _: &mut Vec<String>) -> Result<Option<Reading>> {
    let options = survey.sheet.options;
    let separators = separators(survey, &[",", ";", "|", " ", LETTERS]);
    let has_rival = |column: &Column| {
        let is_rival = |its: &Column| {
            its.place != column.place
                && its.content == Content::Text
                && its.heading.has(topic::SERVER | topic::CHOICE)
        };
        candidates(survey).any(is_rival)
    };
    if options.as_is {
        return Ok(None);
    }
    for column in candidates(survey).filter(|its| !has_rival(its)) {
        let (what, mut offers) = match Packed::of(column, &separators).filter(Packed::is_likely) {
            Some(packed) => ("a value for each server", packed.offers(survey, &separators)),
            None if options.split.is_none() && has_orders_of_letters(column) => {
                let flags = [Flag::Choices(survey.numbers([column])), Flag::Split(LETTERS.into())];
                ("a server in each letter", vec![offer(flags, "each letter is one")])
            }
            None => continue,
        };
        offers.push(offer([Flag::AsIs], "they name servers"));
        return Err(
            survey.doubt(format!("the cells of {} could hold {what}", survey.name(column)), offers)
        );
    }
    Ok(None)
}
