//! Whether rows of cells are a table of users by servers.

use super::grid::{Grid, are_family, question_of};
use super::{cell_words, numbers};
use crate::Reading;
use crate::questions::advice::{Flag, Offer, offer};
use crate::reading::columns::pools;
use crate::reading::columns::{Column, Content, Survey};
use crate::reading::thresholds::{FEW_NUMBERS, FEW_VALUES, ROWS_TO_BE_SURE};
use crate::split::Split;
use crate::words::{self, Heading, topic};
use crate::{CellKind, Result, WeightKind};

impl Grid<'_> {
    /// For what is known to be a table.
    fn read(&self, notes: &mut Vec<String>) -> Result<Reading> {
        if self.has(Content::Ordinals) {
            return self.of_numbers(Some(WeightKind::Choice), notes);
        }
        if self.has_numbers() {
            return numbers::read(self, notes);
        }
        let cross_is_no = cell_words::is_cross_a_no(self)?;
        Ok(Reading { cross_is_no, ..self.shape(CellKind::Marks, notes)? })
    }

    /// The offers for a sheet that could be this table, or a list with its servers in another column.
    pub fn table_or_list(&self, servers: &[&Column]) -> Vec<Offer> {
        let user = self.user.first().copied().unwrap_or(0);
        let as_list = |column: &&Column| {
            offer(
                [self.survey.list_flag(Some(user), column)],
                format!("a list, with its servers in {}", self.survey.name(column)),
            )
        };
        let mut servers = servers.to_vec();
        // In a form, the answers follow the name.
        servers
            .sort_by_key(|its| (!its.heading.has(topic::SERVER | topic::CHOICE), its.place < user));
        let is_alias = |its: &Column| self.survey.follows_from(&self.survey.columns[user], its);
        servers
            .retain(|its| its.cells.len() < ROWS_TO_BE_SURE || its.distinct > 1 && !is_alias(its));
        let is_headed = |its: &Column| {
            its.heading.has(topic::SERVER | topic::CHOICE | topic::CONSENT)
                && !are_family(&self.values)
        };
        let (likely, others): (Vec<_>, Vec<_>) =
            servers.into_iter().take(3).partition(|its| is_headed(its));
        likely
            .iter()
            .map(as_list)
            .chain(numbers::offers_of_table(self))
            .chain(others.iter().map(as_list))
            .collect()
    }
}

pub(crate) fn stated(survey: &Survey, notes: &mut Vec<String>) -> Result<Reading> {
    let grid = Grid::of(survey);
    if grid.values.iter().all(|column| column.is_blank()) && !grid.rivals().is_empty() {
        let words = Grid::with(survey, grid.rivals());
        return match survey.sheet.options.split.as_deref() {
            Some(separator) if !separator.is_empty() => words.of_parts(Split::at(separator), notes),
            _ => words.read(notes),
        };
    }
    // An offer leaves no numbers without their meaning.
    if survey.sheet.is_trial && grid.has_numbers() {
        numbers::require_direction(&grid)?;
    }
    grid.read(notes)
}

/// With text in another column, the sheet could be a list with further columns.
fn beside_rivals(grid: &Grid, rivals: &[&Column]) -> Result<bool> {
    let (values, survey) = (&grid.values, grid.survey);
    let names_servers =
        rivals.iter().any(|its| its.heading.has(topic::SERVER | topic::CHOICE | topic::CONSENT));
    let is_attribute = |its: &&Column| {
        its.heading.is_question
            || its.heading.is_plain
            || words::weight_kind(its.title).is_some()
            || its.is_blank()
    };
    let asks_for_wishes = question_of(values).is_some_and(|its| {
        Heading::of(its).has(topic::SERVER | topic::CHOICE | topic::CONSENT | topic::SORTING)
    });
    if rivals.iter().any(|its| its.has_lists()) && !are_family(values) {
        return Ok(false);
    }
    if grid.repeats_users()? || values.len() < 2 || !survey.has_header() && values.len() < 3 {
        return Ok(false);
    }
    if are_family(values)
        && (!names_servers
            || asks_for_wishes
            || values.len() > FEW_VALUES && question_of(values).is_none())
    {
        return Ok(true);
    }
    if !are_family(values)
        && (values.iter().all(is_attribute)
            || grid.has(Content::Numbers) && values.len() < 3
            || names_servers && values.len() < 3)
    {
        return Ok(false);
    }
    if !names_servers && values.len() > if grid.has(Content::Numbers) { FEW_NUMBERS } else { 2 } {
        return Ok(true);
    }
    let cause = format!(
        "the servers could be the columns {}, or stand in {}",
        survey.names(values),
        survey.names(rivals)
    );
    let mut offers = grid.table_or_list(rivals);
    let mut runs = values.chunk_by(|a, b| words::is_series([a.title, b.title].into_iter()));
    if let Some(run) = runs.find(|run| run.len() > 2) {
        let is_kept = |its: &Column| {
            (run[0].place..=run[run.len() - 1].place).contains(&its.place)
                || grid.user.contains(&its.place)
        };
        let ignoring = Flag::Ignore(survey.numbers(survey.open().filter(|its| !is_kept(its))));
        offers.insert(0, offer([ignoring], format!("only those from {}", survey.name(run[0]))));
    }
    if pools::largest(rivals).len() > values.len() {
        let ignoring = Flag::Ignore(survey.numbers(values.iter().copied()));
        offers.insert(0, offer([ignoring], "only the others count"));
    }
    Err(survey.doubt(cause, offers).opened())
}

/// Marks, with nothing beside them that could hold the servers; but 0 and 1 could be servers too.
fn is_table_of_marks(grid: &Grid) -> Result<bool> {
    let (values, survey) = (&grid.values, grid.survey);
    let has_ticks = values.iter().any(|column| column.has_ticks()) || grid.has(Content::Ordinals);
    Ok(match values[..] {
        _ if grid.has_corner() => true,
        [only] => {
            survey.has_header()
                && !grid.user.is_empty()
                && words::is_heading(survey.top.title(grid.user[0]))
                && has_ticks
                && only.content == Content::Marks
        }
        _ if grid.has(Content::Marks) || grid.has(Content::Ordinals) => {
            !(values.len() == 2 && values[0].content == Content::Bits && grid.repeats_users()?)
        }
        _ if survey.has_header() => {
            has_ticks && !(grid.repeats_users()? && words::is_heading(values[0].title))
        }
        _ if grid.repeats_users()?
            || survey.columns.len() < 3
            || survey.columns.len() == 3 && survey.columns[2].is_blank() =>
        {
            false
        }
        [.., server, weight]
            if survey.columns.len() == 3
                && survey.body.iter().all(|row| {
                    row.cell(weight.place) == "1" && !row.cell(server.place).is_empty()
                }) =>
        {
            let offers = [offer([Flag::Table], "a table"), offer([Flag::Edges], "a list")];
            return Err(survey.doubt(
                "this could be a table of users by servers, or a list \
                 of edges with further columns",
                offers,
            ));
        }
        _ => has_ticks,
    })
}

/// After a run of days, "Driver" may be a fact about the user, or one more server.
fn refuse_others_beside_days(grid: &Grid) -> Result<()> {
    let has_digit = |its: &Column| its.title.contains(char::is_numeric);
    let is_day = |its: &Column| {
        words::is_when(its.title) && has_digit(its)
            || its.title.split(' ').next().is_some_and(words::is_weekday)
    };
    let mut runs = grid.values.chunk_by(|a, b| is_day(a) == is_day(b)).filter(|run| is_day(run[0]));
    let (Some(days @ [_, _, _, ..]), None) = (runs.next(), runs.next()) else { return Ok(()) };
    let is_other = |its: &&Column| !its.is_blank() && !is_day(its);
    let others: Vec<_> = grid.values.iter().copied().filter(is_other).collect();
    if others.iter().all(|its| has_digit(its) || words::is_when(its.title)) {
        return Ok(());
    }
    let dropped = grid.survey.open().filter(|its| !is_day(its) && !grid.user.contains(&its.place));
    let mut offers = vec![offer([Flag::Ignore(grid.survey.numbers(dropped))], "only the days are")];
    offers.extend(numbers::offers_of_table(grid));
    let [days, others] = [days, &others].map(|columns| grid.survey.names(columns));
    Err(grid
        .survey
        .doubt(format!("the servers could be the days {days} alone, or also {others}"), offers))
}

/// Between two servers, "Mobile" with its ticks is one too. Before or after them, it may not be.
fn refuse_details_at_the_edge(grid: &Grid) -> Result<()> {
    let is_detail = |its: &&&Column| its.is_aside() && !its.is_blank() && !grid.has_numbers();
    let before = grid.values.iter().take_while(is_detail);
    let mut details: Vec<_> =
        before.chain(grid.values.iter().rev().take_while(is_detail)).copied().collect();
    if details.is_empty() {
        return Ok(());
    }
    details.sort_by_key(|its| its.place);
    let ignoring = Flag::Ignore(grid.survey.numbers(details.iter().copied()));
    let offers = [offer([Flag::Table], "a server"), offer([ignoring], "no server")];
    let cause = format!("{} could be a server, or tell of the user", grid.survey.names(&details));
    Err(grid.survey.doubt(cause, offers))
}

pub(crate) fn detect(survey: &Survey, notes: &mut Vec<String>) -> Result<Option<Reading>> {
    let grid = Grid::of(survey);
    let rivals = grid.rivals();
    let is_empty_table = grid.has_corner()
        && rivals.is_empty()
        && !grid.values.is_empty()
        && !survey.body.is_empty();
    let has_values = is_empty_table || grid.values.iter().any(|column| !column.is_blank());
    if !has_values || grid.has_headings_of_list() {
        return Ok(None);
    }
    refuse_others_beside_days(&grid)?;
    let is_table = match () {
        () if !rivals.is_empty() => beside_rivals(&grid, &rivals)?,
        () if grid.has_numbers() => return numbers::detect(&grid, notes),
        () => is_table_of_marks(&grid)?,
    };
    if is_table {
        refuse_details_at_the_edge(&grid)?;
    }
    if is_table && grid.has_numbers() {
        numbers::require_direction(&grid)?;
    }
    is_table.then(|| grid.read(notes)).transpose()
}
