//! What one column of the sample holds.

use std::collections::{HashMap, HashSet};

use crate::Unused;
use crate::questions::stated_marks::StatedMarks;
use crate::reading::find::Top;
use crate::sheet::ITEM_SEPARATOR;
use crate::weights::parse_weight;
use crate::words::{self, Heading, Mark, topic};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Blank,
    /// Only 0 and 1.
    Bits,
    /// Words or signs for yes and no.
    Marks,
    /// As in "1st" and "second choice".
    Ordinals,
    Numbers,
    Stamps,
    Emails,
    Text,
}

pub(crate) struct Column<'a> {
    pub place: usize,
    pub title: &'a str,
    pub heading: Heading,
    /// Those that are filled.
    pub cells: Vec<&'a str>,
    pub distinct: usize,
    pub content: Content,
    /// Why no stage needs to find its role: an option names it, or it is its tool's own.
    pub settled: Option<Unused>,
}

/// A few cells of another kind are slips, which the builder reports.
fn content_of(cells: &[&str], stated: &StatedMarks, letters_are_labels: bool) -> Content {
    let [mut bits, mut marks, mut ordinals, mut numbers, mut stamps, mut emails, mut blanks] =
        [0; 7];
    for cell in cells {
        let (mark, number) = (words::mark_of(cell), parse_weight(cell));
        let is_label = letters_are_labels && cell.len() == 1 && number.is_none();
        *match () {
            () if words::is_no_choice(cell)
                && !stated.has(cell)
                && *cell != "?"
                && *cell != "-1" =>
            {
                &mut blanks
            }
            () if number.is_some() => {
                if mark.is_some() {
                    &mut bits
                } else {
                    &mut numbers
                }
            }
            () if stated.has(cell) || mark.is_some() && !is_label => &mut marks,
            () if words::ordinal_of(cell).is_some() => &mut ordinals,
            () if words::is_timestamp(cell) => &mut stamps,
            () if words::is_email(cell) => &mut emails,
            () => continue,
        } += 1;
    }
    // Beside "2,4,5", "4,5" has no decimals.
    let is_list = |cell: &&str| cell.split(',').all(|part| part.trim().parse::<u8>().is_ok());
    let are_lists =
        cells.iter().any(|cell| cell.matches(',').count() > 1 && parse_weight(cell).is_none())
            && cells.iter().all(is_list);
    let most = |count: usize| 2 * count > cells.len() - blanks;
    match () {
        () if blanks == cells.len() => Content::Blank,
        () if are_lists => Content::Text,
        () if ordinals > 0 && most(ordinals + marks + bits + numbers) => Content::Ordinals,
        () if numbers > 0 && numbers + bits >= marks && most(numbers + bits + marks) => {
            Content::Numbers
        }
        () if marks > 0 && most(marks + bits + numbers) => Content::Marks,
        () if most(bits) => Content::Bits,
        () if most(stamps) => Content::Stamps,
        () if most(emails) => Content::Emails,
        () => Content::Text,
    }
}

/// Each column's filled cells, with their types.
pub(super) fn typed<'a>(
    cells: Vec<Vec<&'a str>>,
    top: &'a Top,
    marks: &StatedMarks,
) -> Vec<Column<'a>> {
    let has = |letter: &str| cells.iter().flatten().any(|cell| cell.eq_ignore_ascii_case(letter));
    // Side by side, these are the names of two servers.
    let letters_are_labels = has("x") && has("y") && !has("n");
    let column = |(place, cells): (usize, Vec<&'a str>)| Column {
        place,
        title: top.title(place),
        heading: Heading::of(top.title(place)),
        distinct: cells.iter().collect::<HashSet<_>>().len(),
        content: content_of(&cells, marks, letters_are_labels),
        cells,
        settled: None,
    };
    let mut columns: Vec<_> = cells.into_iter().enumerate().map(column).collect();
    // However many of its cells forbid their pair, a column of weights stays one.
    let is_ban =
        |cell: &str| marks.get(cell).map_or_else(|| words::is_ban(cell), |value| value.is_none());
    let is_weight = |cell: &&str| parse_weight(cell).is_some() && words::mark_of(cell).is_none();
    let is_mixed =
        |its: &Column| its.cells.iter().all(|cell| is_ban(cell) || parse_weight(cell).is_some());
    let has_weights =
        |its: &Column| its.cells.iter().any(is_weight) && its.cells.iter().any(|cell| is_ban(cell));
    let are_all_mixed = columns.iter().all(|its| !its.holds_values() || is_mixed(its))
        && columns.iter().any(|its| its.cells.iter().any(is_weight) && !its.is_aside())
        && columns.iter().any(|its| {
            its.content == Content::Marks
                && its.cells.iter().any(|cell| parse_weight(cell).is_some())
        });
    if are_all_mixed || columns.iter().any(|its| has_weights(its) && is_mixed(its)) {
        let mixed = columns.iter_mut().filter(|its| {
            (its.content == Content::Marks
                || its.content == Content::Bits && its.cells.iter().any(|cell| is_ban(cell)))
                && is_mixed(its)
        });
        mixed.for_each(|column| column.content = Content::Numbers);
    }
    columns
}

/// Of two as common, the earlier.
pub(super) fn most_common<'a>(
    cells: impl DoubleEndedIterator<Item = &'a str> + Clone,
) -> Option<&'a str> {
    let mut counts = HashMap::new();
    cells.clone().for_each(|cell| *counts.entry(cell).or_insert(0usize) += 1);
    cells.rev().max_by_key(|cell| counts[cell])
}

/// The least and the largest of the finite numbers in these columns.
pub(crate) fn range_of(columns: &[&Column]) -> Option<[f64; 2]> {
    let numbers =
        columns.iter().flat_map(|column| &column.cells).filter_map(|cell| parse_weight(cell));
    let ends = numbers.filter(|its| its.is_finite()).map(|its| [its; 2]);
    ends.reduce(|[least, largest], [its, _]| [least.min(its), largest.max(its)])
}

impl<'a> Column<'a> {
    /// Of `Which days? [Monday]`, the first part.
    pub fn question(&self) -> Option<&'a str> {
        words::bracketed(self.title).map(|its| its.0)
    }

    /// Whether this cell is plain text, in a column of something else.
    pub fn lacks_kind_of(&self, cell: &str, marks: &StatedMarks) -> bool {
        self.content != Content::Text
            && content_of(&[cell], marks, false) == Content::Text
            && !cell.is_empty()
    }

    pub fn is_stated(&self) -> bool {
        self.settled.is_some()
    }

    /// The server that it would be in a table.
    pub fn item(&self) -> &str {
        words::bracketed(self.title).map_or(self.title, |its| its.1)
    }

    pub(super) fn why_unused(&self) -> Unused {
        match self.settled {
            _ if self.is_blank() => Unused::Blank,
            Some(why) => why,
            None if self.is_aside() || self.is_stamp() => Unused::Aside,
            None => Unused::Unrelated,
        }
    }

    pub fn is_blank(&self) -> bool {
        self.cells.is_empty()
    }

    pub fn is_unique(&self) -> bool {
        self.distinct == self.cells.len()
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.content, Content::Bits | Content::Numbers)
    }

    /// Its cells could be those of a table.
    pub fn holds_values(&self) -> bool {
        !matches!(self.content, Content::Stamps | Content::Emails | Content::Text)
    }

    /// Its cells were lists in JSON.
    pub fn has_lists(&self) -> bool {
        self.cells.iter().any(|cell| cell.ends_with(ITEM_SEPARATOR))
    }

    pub fn has_ticks(&self) -> bool {
        self.cells.iter().any(|cell| words::mark_of(cell).is_some_and(|mark| mark != Mark::No))
    }

    /// Whole numbers of 0 or more, which could be labels.
    pub fn holds_counts(&self) -> bool {
        let is_count = |number: f64| number >= 0.0 && number.fract() == 0.0;
        self.is_numeric() && self.cells.iter().all(|cell| parse_weight(cell).is_none_or(is_count))
    }

    /// As "Response ID" is. It names an answer, and no person.
    pub fn is_answer_id(&self) -> bool {
        let is_id = self.heading.has(topic::ID) || self.title.trim_end().ends_with(['d', 'D']);
        is_id && words::is_answer_id(self.title)
    }

    /// It says when an answer was given.
    pub fn is_stamp(&self) -> bool {
        let is_wish =
            self.heading.has(topic::CHOICE | topic::SERVER) && !self.heading.has(topic::STAMP);
        self.heading.is(topic::STAMP)
            || self.content == Content::Stamps && !is_wish && 2 * self.distinct > self.cells.len()
    }

    /// Its heading says that it tells of the user or the answer, and not of a server.
    pub fn is_aside(&self) -> bool {
        use topic::*;
        const ABOUT_USERS: u32 = GIVEN_NAME | FAMILY_NAME | EMAIL | STAMP | COMMENT | DETAIL;
        let Self { heading, content, .. } = self;
        let is_wish = heading.has(SERVER | CHOICE) || words::bracketed(self.title).is_some();
        match content {
            _ if self.is_answer_id() => true,
            Content::Emails => !is_wish && (heading.has(EMAIL) || !heading.has(PERSON)),
            Content::Stamps => self.is_stamp(),
            Content::Text => {
                let is_prose = heading.has(COMMENT)
                    && (!is_wish || self.is_unique() || heading.opening & COMMENT != 0);
                is_prose
                    || !is_wish
                        && heading.has(ABOUT_USERS | NAME | ID)
                        && (!heading.has(NODE)
                            || heading.has(DETAIL)
                            || heading.is_question && heading.has(NAME | EMAIL))
            }
            // A server may well be called "Stone Age", or "Class 1".
            Content::Numbers if self.title.ends_with(" ID") || self.title.ends_with("_id") => {
                !is_wish && !heading.has(NODE) && self.cells.iter().all(|cell| cell.len() > 3)
            }
            _ => {
                heading.is(ABOUT_USERS | NAME | ID) && !is_wish
                    || *content == Content::Blank && heading.has(COMMENT) && heading.is_question
            }
        }
    }
}
