//! What the known words say of a heading or a cell, for the files and columns of rules.

use super::{DateOrder, Heading, Mark, Moment, is_heading, mark_of, topic::*};

/// A text that is a whole known `heading`, or a `yes` or a `no`, is told as such too.
pub fn topics_of(text: &str) -> Vec<&'static str> {
    let heading = Heading::of(text);
    let mark = mark_of(text).filter(|_| text.contains(|its: char| !its.is_ascii_digit()));
    let all = [
        ("heading", is_heading(text)),
        ("user", heading.has(PERSON) || heading.is(NAME | GIVEN_NAME | FAMILY_NAME)),
        ("server", heading.has(SERVER)),
        ("period", heading.has(PERIOD)),
        ("outcome", heading.has(OUTCOME)),
        ("negation", heading.has(NEGATION)),
        ("stamp", heading.has(STAMP)),
        ("aside", heading.has(COMMENT | DETAIL | EMAIL | STAMP | WEIGHT | RANK | COST | SCORE)),
        ("yes", matches!(mark, Some(Mark::Pair(_)))),
        ("no", mark == Some(Mark::No)),
    ];
    all.into_iter().filter_map(|(name, holds)| holds.then_some(name)).collect()
}

/// The seconds of each cell, for each way in which all of them are dates.
pub fn times_of(cells: &[String]) -> Vec<Vec<f64>> {
    let all = |order| cells.iter().map(|cell| Moment::of(cell, order)?.seconds()).collect();
    [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().filter_map(all).collect()
}
