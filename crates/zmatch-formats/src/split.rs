//! Parting a cell that lists several labels.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::sheet::ITEM_SEPARATOR;
use crate::weights::parse_weight;
use crate::words;

/// As a separator, it makes each letter a part.
pub(crate) const LETTERS: &str = "\u{1e}";
pub(crate) const OPENING: [char; 3] = ['(', '[', '{'];
pub(crate) const CLOSING: [char; 3] = [')', ']', '}'];

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Split {
    pub separator: String,
    /// Each cell is written as `[a, b]` or `['a', 'b']`.
    #[serde(rename = "bracketed")]
    pub is_bracketed: bool,
    /// A part such as `(a, b)` lists labels of one rank.
    #[serde(rename = "ties")]
    pub has_ties: bool,
    /// The two halves of labels that hold the separator.
    pub halves: BTreeMap<String, BTreeSet<String>>,
}

/// What the sign adds to the number of open brackets.
pub(crate) fn depth_step(sign: char) -> isize {
    isize::from(OPENING.contains(&sign)) - isize::from(CLOSING.contains(&sign))
}

pub(crate) fn inside_brackets(cell: &str) -> Option<&str> {
    let cell = cell.trim_end_matches([',', ';']);
    [('[', ']'), ('{', '}')]
        .iter()
        .find_map(|&(open, close)| cell.strip_prefix(open)?.strip_suffix(close))
}

/// The label and the number of `Chess:3`, `'Chess': 3`, `Chess=3`, `Chess (3)`, `(Chess, 3)` or
/// `3. Chess`.
pub(crate) fn with_weight(part: &str) -> Option<(&str, &str)> {
    let in_brackets = || part.strip_suffix(')')?.rsplit_once('(');
    let in_front = || part.split_once(". ").map(|(number, label)| (label, number));
    let as_pair = || part.strip_prefix('(')?.strip_suffix(')')?.rsplit_once(',');
    let ways =
        [as_pair(), part.rsplit_once([':', '=']), in_brackets(), in_front()].into_iter().flatten();
    let mut ways =
        ways.map(|(label, number)| (label.trim().trim_matches(['\'', '"']), number.trim()));
    ways.find(|(label, number)| !label.is_empty() && words::is_number(number))
}

/// Whether the lists are equally long, and could be the rows of a table.
pub(crate) fn could_be_rows(lists: &[Vec<&str>]) -> bool {
    let is_value = |part: &&str| parse_weight(part).is_some() || words::mark_of(part).is_some();
    let length = lists.first().map_or(0, Vec::len);
    length > 2 && lists.iter().all(|list| list.len() == length && list.iter().all(is_value))
}

/// Whether most of them repeat a part, or have one that is no label, as no list of servers does.
pub(crate) fn are_no_servers(lists: &[Vec<&str>]) -> bool {
    let is_odd = |list: &&Vec<&str>| {
        // Lists are padded at their ends.
        let padding = list.iter().rev().take_while(|its| ["-1", "null"].contains(its)).count();
        let list = &list[..list.len() - padding];
        let is_measure =
            |part: &&str| parse_weight(part).is_some_and(|its| its < 0.0 || its.fract() != 0.0);
        list.iter().collect::<BTreeSet<_>>().len() < list.len() || list.iter().any(is_measure)
    };
    2 * lists.iter().filter(is_odd).count() >= lists.len()
}

impl Split {
    pub fn at(separator: &str) -> Self {
        Self { separator: separator.into(), ..Self::default() }
    }

    /// The labels of one part.
    pub fn tied<'a>(&self, part: &'a str) -> Option<Vec<&'a str>> {
        let inside = part.strip_prefix('(').filter(|_| self.has_ties)?.strip_suffix(')')?;
        Some(Self::at(&self.separator).parts(inside))
    }

    /// Nothing is parted inside brackets or quotes.
    pub fn parts<'a>(&self, cell: &'a str) -> Vec<&'a str> {
        let cell = inside_brackets(cell).filter(|_| self.is_bracketed).unwrap_or(cell);
        if self.separator == LETTERS {
            return cell.split_inclusive(|_| true).filter(|its| !its.trim().is_empty()).collect();
        }
        let is_balanced = cell.matches('(').count() == cell.matches(')').count()
            && self.separator != ITEM_SEPARATOR;
        let (mut parts, mut start, mut offset, mut depth) = (Vec::new(), 0, 0, 0);
        let (mut pieces, mut open_quote) = (cell.split(&self.separator).peekable(), None);
        while let Some(piece) = pieces.next() {
            let (end, text) = (offset + piece.len(), piece.trim());
            depth += piece.matches('(').count() as isize - piece.matches(')').count() as isize;
            if start == offset && self.is_bracketed {
                open_quote = text.chars().next().filter(|its| ['\'', '"'].contains(its));
                // A key's quote is closed before its value.
                open_quote = open_quote.filter(|its| !text.contains(&format!("{its}:")));
            }
            offset = end + self.separator.len();
            let goes_on = pieces.peek().is_some_and(|next| {
                let is_half = self.halves.get(text).is_some_and(|ends| ends.contains(next.trim()));
                is_half
                    || is_balanced && depth > 0
                    || open_quote.is_some_and(|its| !text.ends_with(its))
            });
            if !goes_on {
                let part = cell[start..end].trim();
                let unquoted = open_quote.and_then(|its| part.strip_prefix(its)?.strip_suffix(its));
                parts.extend(Some(unquoted.unwrap_or(part)).filter(|part| !part.is_empty()));
                start = offset;
            }
        }
        parts
    }
}
