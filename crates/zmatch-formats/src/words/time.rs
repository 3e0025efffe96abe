//! Days, hours and timestamps.

use std::cmp::Ordering;
use std::sync::LazyLock;

use foldhash::HashSet;
use serde::{Deserialize, Serialize};

use super::cells::number_of;
use super::fold;

const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu \
    thur thurs fri sat sun montag dienstag mittwoch donnerstag freitag samstag sonntag mo di mi do fr sa \
    so lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves viernes sabado \
    domingo maandag dinsdag woensdag donderdag vrijdag zaterdag zondag";
const OTHER_TIMES: &str = "january february march april may june july august september october \
    november december jan feb mar apr jun jul aug sep sept oct nov dec am pm morning noon midday \
    afternoon evening night early late weekend vormittag nachmittag abend fruh spat matin midi soir \
    manana tarde noche";
const MONTHS: [&str; 12] = [
    "january januar janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
];

type Words = LazyLock<HashSet<&'static str>>;
static DAYS: Words = LazyLock::new(|| WEEKDAYS.split(' ').collect());
static TIMES: Words = LazyLock::new(|| OTHER_TIMES.split(' ').collect());

pub(crate) fn is_weekday(text: &str) -> bool {
    text.len() < 12 && DAYS.contains(fold(text).trim_end_matches('.'))
}

/// Whether it starts with a day, a date or a time of day.
pub(crate) fn is_when(text: &str) -> bool {
    let folded = if text.len() < 80 { fold(text) } else { String::new() };
    let rest = folded.trim_start_matches(|its: char| !its.is_alphabetic());
    let numbers = folded[..folded.len() - rest.len()].split([':', '/', '-', '–', '.']);
    let word = rest.split(|its: char| !its.is_alphabetic()).next().unwrap_or_default();
    numbers.filter(|its| its.trim().starts_with(|its: char| its.is_ascii_digit())).count() > 1
        || DAYS.contains(word) && (word.len() > 2 || !text.contains('?'))
        || TIMES.contains(word)
}

/// As in `9:30`, `9h` or `9 AM`.
pub(crate) fn has_clock(text: &str) -> bool {
    if !text.contains(|its: char| its.is_ascii_digit()) {
        return false;
    }
    let text = text.to_lowercase();
    let digits = |text: &mut dyn Iterator<Item = u8>| text.take_while(u8::is_ascii_digit).count();
    let is_time = |(colon, _): (usize, &str)| {
        (1..=2).contains(&digits(&mut text[..colon].bytes().rev()))
            && digits(&mut text[colon + 1..].bytes()) == 2
    };
    let mut after_numbers = text.split(|its: char| its.is_ascii_digit()).skip(1);
    text.match_indices(':').any(is_time)
        || after_numbers.any(|rest| {
            let word = rest.trim_start().split(|its: char| !its.is_alphabetic()).next();
            word.is_some_and(|word| ["am", "pm", "h", "uhr"].contains(&word))
        })
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// When an answer was given.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Moment {
    /// Year, month and day; and the second of that day, if it is known, less any zone's offset.
    Date([u32; 3], Option<i64>),
    /// Days or seconds since some start, as spreadsheets and programs count them.
    Count(f64),
}

/// The month in a date such as "3. März 2031".
fn month_in(folded: &str) -> Option<u32> {
    let words = folded.split(|its: char| !its.is_alphabetic()).filter(|word| word.len() > 2);
    let month_of = |word: &str| {
        let fits = |names: &&str| names.split(' ').any(|name| name.starts_with(word));
        MONTHS.iter().position(fits).map(|index| index as u32 + 1)
    };
    // "mar" may first stand for a Tuesday.
    words.filter_map(month_of).next_back()
}

fn numbers_in(text: &str) -> Vec<u32> {
    let runs = text.split(|its: char| !its.is_ascii_digit()).filter(|run| !run.is_empty());
    runs.take(4).map_while(|run| run.parse().ok()).collect()
}

/// The seconds of `+01:00`, `-0500` or `GMT+2` after a time of day.
fn offset_of(clock: &str) -> i64 {
    let Some(sign) = clock.rfind(['+', '-']) else { return 0 };
    let minutes = match numbers_in(&clock[sign..])[..] {
        [both @ 100..=1400] => both / 100 * 60 + both % 100,
        [hours @ 0..=14] => 60 * hours,
        [hours @ 0..=14, minutes @ 0..60] => 60 * hours + minutes,
        _ => 0,
    };
    i64::from(60 * minutes) * if clock[sign..].starts_with('-') { -1 } else { 1 }
}

/// Since some fixed day.
fn seconds_to([year, month, day]: [u32; 3]) -> i64 {
    // A year that starts in March has its leap day last.
    let (year, month) = (i64::from(year) - i64::from(month < 3), i64::from(month + 9) % 12);
    86_400
        * (365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + i64::from(day))
}

fn second_of_day(clock: &str, folded: &str) -> Option<i64> {
    let &[hour, minute, ref rest @ ..] = &numbers_in(clock)[..] else { return None };
    let letters = folded.replace(". ", "").replace('.', "");
    static HALVES: LazyLock<[[String; 5]; 2]> = LazyLock::new(|| {
        [["am", "vorm", "午前", "上午", "오전"], ["pm", "nachm", "午後", "下午", "오후"]]
            .map(|half| half.map(fold))
    });
    let says = |words: &[String; 5]| {
        letters.split(|its: char| !its.is_alphabetic()).filter(|its| !its.is_empty()).any(|its| {
            let mut rests = words.iter().filter_map(|word| its.strip_prefix(word));
            rests.any(|rest| rest.is_empty() || rest.starts_with("gmt") || rest.starts_with("utc"))
        })
    };
    let hour = match () {
        () if says(&HALVES[1]) => hour % 12 + 12,
        () if says(&HALVES[0]) && hour < 13 => hour % 12,
        () => hour,
    };
    let second =
        rest.first().filter(|_| clock.matches(':').count() > 1).map_or(0, |&its| its.min(60));
    (hour < 24 && minute < 60)
        .then(|| i64::from(3600 * hour + 60 * minute + second) - offset_of(clock))
}

impl Moment {
    /// A year in front, or the name of a month, overrules `order`.
    pub fn of(cell: &str, order: DateOrder) -> Option<Self> {
        if cell.len() > 70 || !cell.contains(|its: char| its.is_ascii_digit()) {
            return None;
        }
        if let Some(count) = number_of(cell) {
            return Some(Self::Count(count));
        }
        let folded = fold(cell);
        let hour_at =
            |colon: usize| folded[..colon].trim_end_matches(|its: char| its.is_ascii_digit()).len();
        let (date, clock) = folded.split_at(folded.find(':').map_or(folded.len(), hour_at));
        let [year, month, day] = match (&numbers_in(date)[..], order) {
            (&[a, b, c], _) if a > 31 => [a, b, c],
            (&[a, b, c], DateOrder::DayFirst) => [c, b, a],
            (&[a, b, c], DateOrder::MonthFirst) => [c, a, b],
            (&[a, b], _) if a > 31 => [a, month_in(date)?, b],
            (&[a, b], _) => [b, month_in(date)?, a],
            _ => return None,
        };
        let second = if clock.is_empty() { None } else { Some(second_of_day(clock, &folded)?) };
        let year = if year < 100 { 2000 + year } else { year };
        ((1..=12).contains(&month) && (1..=31).contains(&day))
            .then_some(Self::Date([year, month, day], second))
    }

    /// A date without an hour counts from its start.
    pub fn seconds(self) -> Option<f64> {
        let Self::Date(date, second) = self else { return None };
        Some((seconds_to(date) + second.unwrap_or(0)) as f64)
    }

    /// `None` if they do not tell, as when one of two on the same day has no hour.
    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Count(this), Self::Count(that)) => this.partial_cmp(&that),
            (Self::Date(this, Some(second)), Self::Date(that, Some(other))) => {
                Some((seconds_to(this) + second).cmp(&(seconds_to(that) + other)))
            }
            (Self::Date(this, _), Self::Date(that, _)) if this != that => Some(this.cmp(&that)),
            (Self::Date(_, this), Self::Date(_, that)) if this.is_some() == that.is_some() => {
                Some(this.cmp(&that))
            }
            _ => None,
        }
    }
}

/// A date with a time of day.
pub(crate) fn is_timestamp(cell: &str) -> bool {
    let has_hour = |order| matches!(Moment::of(cell, order), Some(Moment::Date(_, Some(_))));
    // With words, it more likely names a slot.
    let has_month = || cell.split(':').next().is_some_and(|date| numbers_in(date).len() < 4);
    cell.starts_with(|its: char| its.is_ascii_digit())
        && cell.contains(':')
        && !has_month()
        && (has_hour(DateOrder::DayFirst) || has_hour(DateOrder::MonthFirst))
}

/// Unlike a code such as 21-111, it can only be a day or an hour.
pub(crate) fn is_surely_when(text: &str) -> bool {
    let is_date = || {
        matches!(
            Moment::of(text, DateOrder::DayFirst).or(Moment::of(text, DateOrder::MonthFirst)),
            Some(Moment::Date(..))
        )
    };
    let has_word = || text.contains(char::is_alphabetic) && text.contains(char::is_numeric);
    is_when(text)
        && (is_weekday(text) || has_clock(text) || has_word() || text.contains('/') || is_date())
}

/// As "Monday from" and "Monday to" are.
pub(crate) fn are_start_and_end(first: &str, second: &str) -> bool {
    let has = |heading: &str, words: &str| {
        fold(heading)
            .split(|its: char| !its.is_alphabetic())
            .any(|word| words.split(' ').any(|its| its == word))
    };
    has(first, "start begin from earliest in von beginn debut de inicio desde")
        && has(second, "end finish to until latest out bis ende fin a hasta")
}
