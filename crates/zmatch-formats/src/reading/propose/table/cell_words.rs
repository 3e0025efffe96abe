//! What the words in a table's cells mean.

use super::grid::{Grid, are_family};
use crate::Reading;
use crate::error::quote;
use crate::questions::advice::{Flag, Offer, offer};
use crate::questions::stated_marks::{marks_to_fill, unknown_marks};
use crate::reading::columns::pools;
use crate::reading::columns::{Column, Content, Survey};
use crate::reading::propose::{roster, split};
use crate::reading::thresholds::{COMMON_REPEATS, MOST_MARK_WORDS};
use crate::split::Split;
use crate::weights::parse_weight;
use crate::words::{self, Level, Mark};
use crate::{Result, WantedWeights};

/// The words that `--marks` must explain. Beside an o, a cross is one of them.
fn unknown_words(survey: &Survey, columns: &[&Column]) -> Vec<String> {
    let has_ring =
        columns.iter().flat_map(|column| &column.cells).any(|cell| cell.eq_ignore_ascii_case("o"));
    pools::words_in(columns, |word| {
        !survey.marks.has(word)
            && (words::mark_of(word).is_none() || has_ring && words::is_cross(word))
    })
}

/// With noes alone, the blanks may be the pairs.
fn refuse_only_noes(grid: &Grid, found: &[String]) -> Result<()> {
    let has_only_noes =
        !grid.values.iter().any(|column| column.has_ticks()) && grid.has(Content::Marks);
    if !has_only_noes || !grid.survey.marks.is_empty() {
        return Ok(());
    }
    let marks = |blanks_are_pairs: bool| {
        let blank = blanks_are_pairs.then_some((String::new(), Some(1.0)));
        let value = (!blanks_are_pairs).then_some(1.0);
        Flag::Marks(found.iter().map(|word| (word.clone(), value)).chain(blank).collect())
    };
    let offers = [
        offer([marks(true)], "a mark forbids the pair"),
        offer([marks(false)], "a mark allows it"),
    ];
    Err(grid.survey.doubt("the marks could say where a user cannot go", offers))
}

/// Beside a word for yes, and with no word for no, an x could be either.
fn refuse_unclear_cross(survey: &Survey, found: &[String]) -> Result<()> {
    let is_yes = |word: &&String| {
        matches!(words::mark_of(word), Some(Mark::Pair(level)) if level != Level::Maybe)
            && !words::is_cross(word)
            && *word != "1"
    };
    let has_noes = found.iter().any(|word| words::mark_of(word) == Some(Mark::No));
    let both = found.iter().find(|word| words::is_cross(word)).zip(found.iter().find(is_yes));
    let Some((cross, yes)) = both.filter(|_| !has_noes) else { return Ok(()) };
    let offers = [(None, "it means no"), (Some(1.0), "it means yes")]
        .map(|(value, meaning)| offer([Flag::Marks(vec![(cross.clone(), value)])], meaning));
    Err(survey
        .doubt(format!("beside {}, {} could mean yes or no", quote(yes), quote(cross)), offers))
}

/// It fails unless all the words are known as marks.
pub(crate) fn is_cross_a_no(grid: &Grid) -> Result<bool> {
    let Grid { survey, values, .. } = grid;
    let unknown = unknown_words(survey, values);
    if let Some(word) = unknown.first() {
        let row =
            survey.body.iter().find(|row| values.iter().any(|its| row.cell(its.place) == word));
        // Whoever ranks a new word ranks it among the known ones.
        let is_pair = |word: &str| {
            unknown.iter().any(|its| its == word)
                || !survey.marks.has(word) && words::mark_of(word) != Some(Mark::No)
        };
        return Err(unknown_marks(
            row.map(|row| row.line),
            &unknown,
            pools::words_in(values, is_pair),
        ));
    }
    let found = pools::words_in(values, |word| !survey.marks.has(word));
    refuse_only_noes(grid, &found)?;
    let cross_is_no = found.iter().any(|word| words::is_tick(word));
    if !cross_is_no {
        refuse_unclear_cross(survey, &found)?;
    }
    Ok(cross_is_no)
}

/// Columns with the same few words, which are not known as marks. `as_choices` reads them as servers.
pub(crate) fn of_words(
    survey: &Survey,
    group: &[&Column],
    as_choices: Offer,
    repeats: f64,
    notes: &mut Vec<String>,
) -> Result<Reading> {
    let columns: Vec<_> = group.iter().map(|column| &survey.columns[column.place]).collect();
    let grid = Grid::with(survey, columns);
    if are_family(group) {
        let split = split::detect(survey, group, false, &mut Vec::new())?
            .unwrap_or(Split::at(crate::sheet::ITEM_SEPARATOR));
        let mut parts =
            group.iter().flat_map(|column| &column.cells).flat_map(|cell| split.parts(cell));
        if parts.all(|part| words::is_when(part) || words::mark_of(part) == Some(Mark::No)) {
            return grid.of_parts(split, notes);
        }
    }
    let found = unknown_words(survey, group);
    let has_marks = group.iter().any(|column| {
        column.cells.iter().any(|cell| words::mark_of(cell).is_some() && !words::is_no_choice(cell))
    });
    let mut offers = Vec::new();
    let leading = |word: &String| {
        word.split([' ', '-', ':', '(', ')']).next()?.trim_end_matches('.').parse::<f64>().ok()
    };
    if found.len() <= MOST_MARK_WORDS {
        match found
            .iter()
            .map(|word| Some((word.clone(), Some(leading(word)?))))
            .collect::<Option<Vec<_>>>()
        {
            Some(marks) => offers.extend(["low", "high"].map(|which| {
                offer([Flag::Marks(marks.clone()), Flag::Prefer(which)], format!("{which} is good"))
            })),
            None => offers.push(marks_to_fill(found)),
        }
    }
    if repeats < COMMON_REPEATS && !has_marks || offers.is_empty() {
        offers.insert(0, as_choices);
    }
    if roster::could_be(survey, group) {
        offers.push(offer([Flag::Roster], "the cells name users, and their places name servers"));
    }
    if are_family(group) && repeats > 0.0 {
        offers.push(offer(
            [Flag::Table, Flag::Split(",".into())],
            "a heading and a word together name a server",
        ));
    }
    Err(survey
        .doubt(format!("the words in {} are not known as marks", survey.names(group)), offers))
}

/// A table of costs may forbid its pairs by a letter of its own.
pub(crate) fn with_one_word(survey: &Survey, _: &mut Vec<String>) -> Result<Option<Reading>> {
    let is_weight = |cell: &str| words::is_number(cell) && words::mark_of(cell).is_none();
    if !survey.open().flat_map(|its| &its.cells).any(|cell| is_weight(cell)) {
        return Ok(None);
    }
    let is_word = |cell: &str| {
        parse_weight(cell).is_none()
            && !words::is_no_choice(cell)
            && !survey.marks.has(cell)
            && words::mark_of(cell) != Some(Mark::No)
    };
    let is_labels =
        |its: &&Column| its.place == 0 && its.is_unique() && its.content == Content::Text;
    let columns: Vec<_> = survey.open().filter(|its| !is_labels(its) && !its.is_aside()).collect();
    let is_bare = !survey.has_header() && survey.open().count() == columns.len();
    let is_missing = |cell: &str| {
        is_bare
            && words::is_no_choice(cell)
            && parse_weight(cell).is_none()
            && columns.first().is_some_and(|its| its.cells.contains(&cell))
    };
    let [word] = &pools::words_in(&columns, |cell| is_word(cell) || is_missing(cell))[..] else {
        return Ok(None);
    };
    let count = |test: &dyn Fn(&str) -> bool| {
        columns.iter().filter(|its| its.cells.iter().any(|cell| test(cell))).count()
    };
    let is_mixed = |its: &&Column| {
        its.cells.contains(&word.as_str()) && its.cells.iter().any(|cell| is_weight(cell))
    };
    let is_list = columns.len() < 3 && !survey.has_header()
        || columns.iter().any(|its| words::is_heading(its.title));
    if is_list
        || count(&|cell| cell == word) < 2
            && !(is_bare && word.len() < 4 && survey.sheet.options.weights == WantedWeights::Always)
        || count(&is_weight) < 2
        || !columns.iter().any(is_mixed)
        || word.len() > 12
    {
        return Ok(None);
    }
    let as_ban =
        offer([Flag::Table, Flag::Marks(vec![(word.clone(), None)])], "it forbids the pair");
    let as_list = (count(&|cell| cell == word) < 2 && columns.len() == 3)
        .then(|| offer([Flag::Edges], "it is a label in a list"));
    let as_weight =
        offer([Flag::Table, Flag::MarksToFill(vec![word.clone()])], "put its weight for the ?");
    let cause = format!("{} stands among the numbers of a table", quote(word));
    Err(survey.doubt(cause, [as_ban, as_weight].into_iter().chain(as_list).collect::<Vec<_>>()))
}
