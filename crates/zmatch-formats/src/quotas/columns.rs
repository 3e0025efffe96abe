//! Which columns of a quota file hold the names, the quotas and the minimums.

use std::collections::HashSet;

use super::reader::parse_count;
use crate::error::{malformed, quote};
use crate::questions::advice::{Flag, doubt, offer};
use crate::sheet::{Record, Sheet};
use crate::words::{self, Heading, topic};
use crate::{Column, Error, Options, Result};

/// Places in a row. There is a quota, a minimum or both, unless the file only has columns for rules.
pub(super) struct Columns {
    /// The parts of the name.
    pub name: Vec<usize>,
    pub quota: Option<usize>,
    pub minimum: Option<usize>,
}

/// It stands above the first number, so that no quota is ever taken for a heading or a title.
pub(super) fn find_header<'a, 'b>(top: &'a [Record<'b>], sheet: &Sheet) -> Option<&'a Record<'b>> {
    let width = sheet.width;
    let is_value = |cell: &str| {
        let is_word_for_one = ["unlimited", "inf", "infinity", "all", "any"]
            .iter()
            .any(|its| cell.eq_ignore_ascii_case(its));
        !cell.is_empty()
            && (!cell.contains(char::is_alphabetic)
                || words::is_number(cell)
                || words::is_missing(cell)
                || is_word_for_one)
    };
    // pandas heads a single column with a blank and a 0.
    let is_wordy = |row: &&Record| {
        row.cell(0).is_empty() || !row.cells.iter().skip(1).any(|cell| is_value(cell))
    };
    let mut wordy = top
        .iter()
        .take_while(is_wordy)
        .filter(|row| row.cells.len() == width && !row.cell(1).is_empty());
    // A table of wishes may hold its users' quotas too, and head its servers by numbers.
    let heads_stated = |row: &&Record| {
        let is_heading = |column: &Column| match column {
            Column::Place(place) => !is_value(row.cell(*place)) && !row.cell(*place).is_empty(),
            Column::Name(name) => row.place_of(name).is_some(),
        };
        sheet.options.columns.as_ref().is_some_and(|both| both.iter().all(is_heading))
    };
    wordy
        .clone()
        .find(|row| names_quotas(row))
        .or_else(|| wordy.next())
        .or_else(|| top.first().filter(heads_stated))
}

pub(super) fn names_quotas(header: &Record) -> bool {
    header.cells.iter().any(|cell| words::quota_rank(cell).is_some() || words::is_minimum(cell))
}

/// The columns of `min_staff` and `max_staff`, whatever they count, unless that is an age or a cost.
fn paired_bounds(header: &Record) -> Option<[usize; 2]> {
    use topic::*;
    let rest = |place: usize, bound: u32| {
        let folded = words::fold(header.cell(place));
        let (bounds, rest): (Vec<_>, Vec<_>) = folded
            .split(|its: char| !its.is_alphanumeric())
            .partition(|word| Heading::of(word).is(bound));
        let is_measure = Heading::of(&rest.join(" ")).has(DETAIL | COST | SCORE | PERIOD)
            || rest.iter().any(|word| ["hours", "time", "duration", "length"].contains(word));
        (bounds.len() == 1 && !is_measure).then(|| rest.join(" "))
    };
    let places = || 0..header.cells.len().min(100);
    let mut pairs = places().filter_map(|low| {
        Some([
            low,
            places().find(|&high| {
                rest(low, MINIMUM).is_some_and(|its| Some(its) == rest(high, MAXIMUM))
            })?,
        ])
    });
    pairs.next().filter(|_| pairs.next().is_none())
}

impl Columns {
    pub fn has(&self, place: usize) -> bool {
        self.name.contains(&place) || self.bounds_are_in(place)
    }

    pub fn bounds_are_in(&self, place: usize) -> bool {
        [self.quota, self.minimum].contains(&Some(place))
    }

    /// The quota and the minimum, each `None` if the file has no place for it.
    pub fn bounds<'a>(&self, row: &'a Record) -> [Option<&'a str>; 2] {
        [self.quota, self.minimum].map(|place| Some(row.cell(place?)))
    }

    /// Offers each column of counts for the quotas, also with one that never exceeds it for the minimums.
    pub fn question(sheet: &Sheet, header: Option<&Record>, flag: &'static str) -> Error {
        let line =
            header.or(sheet.sample.iter().find(|row| row.filled() > 2)).map_or(1, |row| row.line);
        let rows = sheet.sample_from(line + u64::from(header.is_some()));
        let counts = |place: usize| {
            rows.iter().map(|row| parse_count("", row.cell(place)).ok()).collect::<Option<Vec<_>>>()
        };
        let is_unique = |&place: &usize| {
            rows.iter()
                .map(|row| row.cell(place))
                .filter(|its| !its.is_empty())
                .collect::<HashSet<_>>()
                .len()
                == rows.len()
        };
        let places = || 0..sheet.width.min(30);
        let first = places().find(is_unique);
        let names: Vec<_> = first
            .into_iter()
            .chain(places().filter(is_unique).find(|&its| {
                counts(its).is_none() && first.is_some_and(|first| counts(first).is_some())
            }))
            .collect();
        let numbers: Vec<_> = places()
            .filter_map(|place| Some((place, counts(place)?)))
            .filter(|its| Some(its.0) != first)
            .collect();
        let title = |place: usize| {
            header.map_or(format!("column {}", sheet.margin + place + 1), |row| {
                quote(row.cell(place))
            })
        };
        let below = |low: &[u32], high: &[u32]| {
            low != high && low.iter().zip(high).all(|(low, high)| low <= high)
        };
        let both = numbers
            .windows(2)
            .flat_map(|pair| [[&pair[0], &pair[1]], [&pair[1], &pair[0]]])
            .filter(|[low, high]| below(&low.1, &high.1));
        let bounds: Vec<_> = both
            .map(|[low, high]| vec![low.0, high.0])
            .chain(numbers.iter().map(|its| vec![its.0]))
            .collect();
        let offer_of = |name: usize, bounds: &Vec<usize>| {
            let minimums = bounds
                .get(..bounds.len() - 1)
                .and_then(<[usize]>::first)
                .map_or(String::new(), |&its| format!(", minimums from {}", title(its)));
            let places = [name].iter().chain(bounds).map(|its| sheet.margin + its).collect();
            offer(
                [Flag::QuotaColumns(flag, places)],
                format!(
                    "names from {}{minimums}, quotas from {}",
                    title(name),
                    title(bounds[bounds.len() - 1])
                ),
            )
        };
        let offers: Vec<_> = bounds
            .iter()
            .flat_map(|bounds| names.iter().map(move |&name| offer_of(name, bounds)))
            .take(8)
            .collect();
        let advice = if offers.is_empty() {
            format!("; choose the names and the quotas, as in --{flag}-columns 1,2")
        } else {
            String::new()
        };
        doubt(
            line,
            format!(
                "there are more than two columns, and no one of them is headed \"quota\"{advice}"
            ),
            offers,
        )
    }

    /// Where the wishes join columns into a label, the same headings do so here.
    pub fn name_like_wishes(&mut self, header: &Record, options: &Options) {
        let place_of = |column: &Column| {
            if let Column::Name(name) = column { header.place_of(name) } else { None }
        };
        let parts = options.server.iter().flatten().map(place_of).collect::<Option<Vec<_>>>();
        if let Some(parts) = parts.filter(|its| {
            its.len() > 1 && (options.columns.is_none() || its.contains(&self.name[0]))
        }) {
            self.name = parts;
        }
        let per = options.per.as_ref().and_then(place_of);
        if per == Some(self.name[0]) {
            self.name = Vec::from_iter((0..header.cells.len()).find(|&place| !self.has(place)));
        }
        self.name.extend(per);
    }

    /// Those that the options give. Without one for the minimums, its heading finds it.
    pub fn stated(sheet: &Sheet, header: Option<&Record>) -> Result<Self> {
        let place_of = |column: &Column| match column {
            Column::Place(place) => Some(*place).filter(|&place| place < sheet.width),
            Column::Name(name) => header?.place_of(name),
        };
        let places: Vec<_> = sheet.options.columns.iter().flatten().filter_map(place_of).collect();
        let is_free = |place: &usize| !places.contains(place);
        let headed = || header?.cells.iter().position(|cell| words::is_minimum(cell));
        let minimum =
            sheet.options.minimum_column.as_ref().map_or_else(headed, place_of).filter(is_free);
        match places[..] {
            [name, quota]
                if name != quota
                    && (minimum.is_some() || sheet.options.minimum_column.is_none()) =>
            {
                Ok(Self { name: vec![name], quota: Some(quota), minimum })
            }
            _ => {
                let what = if sheet.options.minimum_column.is_some() {
                    "the names, the minimums and the quotas must be three"
                } else {
                    "the names and the quotas must be two"
                };
                Err(malformed(
                    header.map_or(1, |row| row.line),
                    format!("{what} of the {} columns", sheet.width),
                ))
            }
        }
    }

    /// `noun` is the heading that the names would have at best.
    pub fn of(sheet: &Sheet, header: &Record, noun: &str, flag: &'static str) -> Result<Self> {
        let ignored: Vec<_> = (sheet.options.ignore.iter())
            .filter_map(|column| match column {
                Column::Place(place) => place.checked_sub(sheet.margin),
                Column::Name(name) => header.place_of(name),
            })
            .collect();
        let places = || (0..header.cells.len()).filter(|place| !ignored.contains(place));
        let rank = |place: usize| words::quota_rank(header.cell(place));
        let is_minimum = |place: usize| words::is_minimum(header.cell(place));
        if places().skip(2).all(|place| header.cell(place).is_empty()) {
            let first = places().next().unwrap_or(0);
            let Some(second) = places().nth(1) else {
                return Ok(Self { name: vec![first], quota: None, minimum: None });
            };
            let is_clear = |rank| rank == 0 || words::is_heading(header.cell(second));
            let is_first =
                rank(first).is_some_and(is_clear) && rank(second).is_none() || is_minimum(first);
            let (name, value) =
                if is_first { (vec![second], first) } else { (vec![first], second) };
            return Ok(match words::speaks_of_minimum(header.cell(value)) {
                true => Self { name, quota: None, minimum: Some(value) },
                false => Self { name, quota: Some(value), minimum: None },
            });
        }
        let only = |test: &dyn Fn(usize) -> bool| {
            let mut found = places().filter(|&place| test(place));
            let first = found.next();
            found.next().map_or(Ok(first), |_| Err(Self::question(sheet, Some(header), flag)))
        };
        let clearest = places().filter_map(rank).min();
        let quota = only(&|place| clearest.is_some() && rank(place) == clearest)?;
        let minimum = only(&is_minimum).map_err(|_| {
            malformed(header.line, "two columns are headed as minimums; rename one of them")
        })?;
        let [minimum, quota] = match paired_bounds(header) {
            Some(pair) if quota.is_none_or(|its| its == pair[1]) => pair.map(Some),
            _ => [minimum, quota],
        };
        let is_other = |&place: &usize| {
            ![quota, minimum].contains(&Some(place)) && !header.cell(place).is_empty()
        };
        // Beside a minimum alone, a third column could be a maximum under a heading unknown here.
        if quota.is_none() && (minimum.is_none() || places().filter(is_other).count() > 1) {
            return Err(Self::question(sheet, Some(header), flag));
        }
        let name = header.place_of(noun).or_else(|| places().find(is_other)).unwrap_or(0);
        Ok(Self { name: vec![name], quota, minimum })
    }

    pub fn describe(&self, header: &Record, noun: &str) -> String {
        let parts =
            [(noun, self.name.first().copied()), ("quota", self.quota), ("minimum", self.minimum)];
        let part = |(what, place): (&str, Option<usize>)| {
            Some(format!("{what}s from {}", quote(header.cell(place?))))
        };
        parts.into_iter().filter_map(part).collect::<Vec<_>>().join(", ")
    }

    /// A heading such as "min age" may or may not be meant as the minimum.
    pub fn doubt(&self, header: &Record) -> Option<String> {
        let mut headings = header.cells.iter().filter(|_| self.minimum.is_none());
        let heading = quote(headings.find(|cell| words::speaks_of_minimum(cell))?.as_ref());
        Some(format!(
            "the column {heading} plays no part; if it is the fewest users, name it \"min\""
        ))
    }
}
