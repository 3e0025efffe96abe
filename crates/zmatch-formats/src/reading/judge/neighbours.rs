//! Columns that the reading takes as alike, and that are not.

use std::collections::HashSet;

use super::finding::Finding;
use crate::questions::advice::{Flag, offer};
use crate::reading::columns::pools::{self, Pool};
use crate::reading::columns::{Column, Content, Survey, range_of};
use crate::reading::thresholds::{
    ANOTHER_SCALE, EDGE_COLUMNS, FEW_NUMBERS, FEW_VALUES, MOST, MOST_COMPARED_COLUMNS,
    MOST_MARK_WORDS, ROWS_TO_BE_SURE, ROWS_TO_COMPARE,
};
use crate::weights::parse_weight;
use crate::words::{self, Level, Mark, fold, topic};
use crate::{CellKind, Reading, Shape};

/// It says "true" where the others say "1".
fn has_other_marks(column: &Column, others: &[&Column]) -> bool {
    let words_of = |column: &Column| {
        column
            .cells
            .iter()
            .collect::<HashSet<_>>()
            .into_iter()
            .map(|cell| parse_weight(cell).map_or_else(|| fold(cell), |its| its.to_string()))
            .collect::<HashSet<_>>()
    };
    let has_yes = |words: &HashSet<String>| {
        words.iter().any(|its| words::mark_of(its) == Some(Mark::Pair(Level::Yes)))
    };
    let (own, others): (_, Vec<_>) =
        (words_of(column), others.iter().map(|its| words_of(its)).collect());
    let common: HashSet<_> = others.iter().flatten().cloned().collect();
    let are_alike =
        common.iter().filter(|its| words::mark_of(its) == Some(Mark::Pair(Level::Yes))).count()
            == 1;
    has_yes(&own)
        && own.is_disjoint(&common)
        && are_alike
        && others.iter().filter(|its| has_yes(its)).count() > 1
}

/// As an age has beside ranks, or a number of a person beside costs.
fn has_other_numbers(column: &Column, others: &[&Column]) -> bool {
    let are_flags = column.content == Content::Bits
        && column.cells.len() >= ROWS_TO_BE_SURE
        && range_of(others).is_some_and(|[_, largest]| largest > FEW_NUMBERS as f64)
        && others.iter().all(|its| its.cells.len() <= column.cells.len());
    if column.content == Content::Marks || are_flags {
        return others.iter().all(|its| its.content == Content::Numbers || its.is_blank());
    }
    let (Some([own, _]), Some([least, largest])) = (range_of(&[column]), range_of(others)) else {
        return false;
    };
    let above = column
        .cells
        .iter()
        .filter_map(|cell| parse_weight(cell))
        .filter(|its| its.is_finite() && *its > largest.max(others.len() as f64 + 1.0))
        .count();
    let is_small_scale = largest - least <= MOST_MARK_WORDS.max(others.len()) as f64
        && others.iter().all(|its| its.holds_counts() || its.is_blank());
    // A constant so large is how a program forbids a server.
    let is_of_another_scale = own > ANOTHER_SCALE * largest.max(1.0) && column.distinct > 1;
    others.len() > 2
        && column.cells.len() >= ROWS_TO_COMPARE
        && (is_small_scale && MOST.reached(above, column.cells.len()) || is_of_another_scale)
}

/// Beside days or a series, it is headed as a bound or a fact.
fn has_other_heading(column: &Column, others: &[&Column]) -> bool {
    use topic::*;
    let titles = || others.iter().map(|its| its.title);
    let are_family =
        others.len() > 2 && (words::is_series(titles()) || titles().all(words::is_when));
    let is_fact = column.heading.opening
        & (MAXIMUM | MINIMUM | AMOUNT | QUOTA | DETAIL | ID | TOTAL | WEIGHT | OUTCOME)
        != 0;
    let form = |title| words::form_of(title);
    are_family
        && is_fact
        && column.title.len() > 1
        && !words::is_when(column.title)
        && form(column.title).is_none()
}

/// Facts about a user stand before a table's servers, or after them.
fn odd_in_table<'a>(reading: &Reading, columns: &[&'a Column<'a>]) -> Vec<&'a Column<'a>> {
    if reading.cells == CellKind::Numbers
        && (words::is_series(columns.iter().map(|its| its.title))
            || columns.iter().all(|its| its.question().is_some()))
    {
        return Vec::new();
    }
    let is_odd = |column: &Column, others: &[&Column]| {
        let others = &others[..others.len().min(MOST_COMPARED_COLUMNS)];
        !column.is_blank()
            && !words::is_when(column.item())
            && (has_other_heading(column, others)
                || if reading.cells == CellKind::Marks {
                    has_other_marks(column, others)
                } else {
                    has_other_numbers(column, others)
                })
    };
    let splits =
        (0..=EDGE_COLUMNS).flat_map(|before| (0..=EDGE_COLUMNS).map(move |after| (before, after)));
    let odd_around = |(before, after): (usize, usize)| {
        let core = columns
            .get(before..columns.len().checked_sub(after)?)
            .filter(|core| core.len() > before + after)?;
        let edge = [&columns[..before], &columns[columns.len() - after..]].concat();
        edge.iter().all(|its| is_odd(its, core)).then_some(edge)
    };
    splits.filter_map(odd_around).max_by_key(Vec::len).unwrap_or_default()
}

/// Two grids side by side may each have their own word for yes.
fn second_grid<'a>(columns: &[&'a Column<'a>]) -> Option<[Vec<&'a Column<'a>>; 2]> {
    let yes = |column: &Column| {
        column
            .cells
            .iter()
            .find(|cell| words::mark_of(cell) == Some(Mark::Pair(Level::Yes)))
            .map(|cell| fold(cell))
    };
    let worded: Vec<_> = columns
        .iter()
        .take(5 * MOST_COMPARED_COLUMNS)
        .filter_map(|its| Some((its.place, yes(its)?)))
        .collect();
    let mut runs = worded.chunk_by(|a, b| a.1 == b.1).filter(|run| run.len() > EDGE_COLUMNS);
    let first = runs.next()?;
    runs.find(|run| run[0].1 != first[0].1)?;
    let (before, after) = columns.iter().partition(|its| its.place <= first[first.len() - 1].0);
    Some([before, after])
}

/// A choice that shares no server with the others is another question's, or a remark.
fn odd_among_choices<'a>(columns: &[&'a Column<'a>]) -> Vec<&'a Column<'a>> {
    let columns = &columns[..columns.len().min(MOST_COMPARED_COLUMNS)];
    let mut core = pools::largest(columns);
    if core.is_empty() {
        core = columns.iter().copied().take(usize::from(columns.len() == 2)).collect();
    }
    let (pool, cells) = (Pool::of(&core), core.iter().map(|its| its.cells.len()).sum::<usize>());
    let has_measures = !core.is_empty()
        && core.iter().all(|its| its.content == Content::Text)
        && columns.iter().any(|its| its.is_numeric() && its.cells.len() > 1 && pool.lacks(its));
    let is_odd = |column: &&Column| {
        let filled = column.cells.iter().filter(|cell| !words::is_no_choice(cell)).count();
        let is_full = filled > 1 && columns.iter().all(|its| its.cells.len() <= filled);
        // Everyone may put one of a few favourites first.
        let has_favourites = column.heading.choice == Some(1) && column.distinct <= FEW_VALUES;
        (filled >= ROWS_TO_BE_SURE || has_measures && is_full)
            && !has_favourites
            && pool.lacks(column)
    };
    let is_pool_sure = cells >= ROWS_TO_BE_SURE && 2 * pool.len() <= cells;
    if !is_pool_sure && !has_measures || !columns.iter().any(is_odd) {
        return Vec::new();
    }
    // The last columns of long rows have few cells.
    let odd = Pool::of(&columns.iter().copied().filter(is_odd).collect::<Vec<_>>());
    columns.iter().copied().filter(|its| pool.lacks(its) && !odd.lacks(its)).collect()
}

/// As a year, a duration and a latitude are: some column's least number dwarfs another's largest.
fn are_measures(columns: &[&Column]) -> bool {
    let ranges: Vec<_> = columns
        .iter()
        .filter(|its| its.cells.len() >= ROWS_TO_BE_SURE)
        .filter_map(|&its| range_of(&[its]))
        .collect();
    let dwarfs =
        |[least, _]: [f64; 2], [_, largest]: [f64; 2]| least > ANOTHER_SCALE * largest.max(1.0);
    let are_named = columns.iter().all(|its| !its.title.is_empty())
        && !words::is_series(columns.iter().map(|its| its.title));
    if columns.len() > MOST_MARK_WORDS || !are_named {
        return false;
    }
    let giants = ranges.iter().filter(|&&own| ranges.iter().any(|&its| dwarfs(own, its))).count();
    let overlaps = |own: &[f64; 2]| {
        ranges.iter().filter(|its| its[0] <= own[1] && own[0] <= its[1]).count() > 1
    };
    giants > 1 || giants == 1 && ranges.len() > 2 && !ranges.iter().any(overlaps)
}

pub(super) fn odd_columns(survey: &Survey, reading: &Reading) -> Option<Finding> {
    let mut columns = survey.at(&reading.wish_places());
    columns.sort_by_key(|its| its.place);
    if let Some(grids) = second_grid(&columns)
        .filter(|_| reading.shape == Shape::Table && reading.cells == CellKind::Marks)
    {
        let only = |[kept, other]: [usize; 2]| {
            offer(
                [Flag::Ignore(survey.numbers(grids[other].iter().copied()))],
                format!("only those from {}", survey.name(grids[kept][0])),
            )
        };
        let cause = format!(
            "the columns from {} have other marks than those before",
            survey.name(grids[1][0])
        );
        return Some(Finding {
            line: survey.line(),
            cause,
            remedies: [[0, 1], [1, 0]].map(only).into(),
            is_open: false,
            as_is: Some("all are servers"),
        });
    }
    let odd = match reading.shape {
        Shape::Table if reading.cells != CellKind::Parts => odd_in_table(reading, &columns),
        Shape::Choices if reading.split.is_none() && survey.sheet.options.choices.is_none() => {
            odd_among_choices(&columns)
        }
        _ => return None,
    };
    let rest: Vec<_> = columns
        .iter()
        .copied()
        .filter(|its| !odd.iter().any(|odd| odd.place == its.place))
        .collect();
    if reading.cells == CellKind::Numbers && are_measures(&rest) {
        let cause = format!("the numbers under {} are not on one scale", survey.names(&columns));
        return Some(Finding {
            line: survey.line(),
            cause,
            remedies: Vec::new(),
            is_open: true,
            as_is: None,
        });
    }
    let ignoring = |columns: &[&Column], meaning| {
        offer([Flag::Ignore(survey.numbers(columns.iter().copied()))], meaning)
    };
    let are_rivals = reading.shape == Shape::Choices && !pools::largest(&odd).is_empty();
    // What stands before an odd column in such rows tells of the user too.
    let after = odd.last().map(|its| its.place + 1).filter(|&place| {
        reading.open_ended
            && rest[0].place < place
            && rest.iter().filter(|its| its.place >= place).count() > 1
    });
    let from_there = after.map(|place| {
        offer([Flag::ChoicesFrom(survey.sheet.margin + place)], "the wishes start after it")
    });
    (!odd.is_empty()).then(|| Finding {
        line: survey.line(),
        cause: format!("{} is unlike the columns beside it", survey.names(&odd)),
        remedies: from_there
            .into_iter()
            .chain([ignoring(&odd, "it holds no wishes")])
            .chain(are_rivals.then(|| ignoring(&rest, "the others hold none")))
            .collect(),
        is_open: false,
        as_is: Some("it counts like them"),
    })
}
