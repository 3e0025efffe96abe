//! Whether rows of numbers are a table of weights, a list of edges, or each user's servers. Each
//! reading needs evidence for it; without any, the user is asked.

use super::grid::{Grid, are_family};
use crate::questions::advice::{Flag, Offer, offer, offers_for_numbers, offers_for_table};
use crate::reading::columns::{Column, Content, Survey, families};
use crate::reading::propose::choices;
use crate::reading::thresholds::{
    ANOTHER_SCALE, MOST_MARK_WORDS, SMALL_SHEET_ROWS, WIDEST_HEADED_LIST,
};
use crate::words::topic;
use crate::{Error, Reading, Result, WantedWeights};

impl Grid<'_> {
    fn wanted(&self) -> WantedWeights {
        self.survey.sheet.options.weights
    }

    fn offer_of_choices(&self) -> Option<Offer> {
        let columns = self.as_choices().or_else(|| self.as_padded_choices())?;
        let numbers = self.survey.numbers(columns.iter().copied());
        let flag = if self.survey.has_header() || !choices::is_ragged(self.survey) {
            Flag::Choices(numbers)
        } else {
            Flag::ChoicesFrom(numbers[0])
        };
        Some(offer([flag], "the numbers name servers"))
    }
}

/// The ways to read the grid as a table.
pub(crate) fn offers_of_table(grid: &Grid) -> Vec<Offer> {
    let is_told = !grid.has_numbers() || is_told_enough(grid);
    let with_ban = offer_with_ban(grid).filter(|_| !is_told).map(|its| {
        offer([&[Flag::Table], &its.flags[..]].concat(), format!("a table of {}", its.meaning))
    });
    let offers = offers_for_table(is_told);
    let transposed = transposed(grid, &offers);
    offers.into_iter().chain(with_ban).chain(transposed).collect()
}

/// Users mostly outnumber their servers, and a table may not say which side its rows are.
fn transposed(grid: &Grid, offers: &[Offer]) -> Vec<Offer> {
    let (survey, options) = (grid.survey, grid.survey.sheet.options);
    let says_whose = survey
        .at(&grid.user)
        .iter()
        .any(|its| its.heading.has(topic::PERSON | topic::NAME | topic::EMAIL));
    let is_wide =
        survey.sheet.is_whole && grid.values.len() > survey.body.len() && survey.body.len() > 2;
    let is_likely = is_wide || grid.has_ranks_in_columns();
    let turned = |its: &Offer| {
        offer(
            [&its.flags[..], &[Flag::Transpose]].concat(),
            format!("{}, whose users are the columns", its.meaning),
        )
    };
    let is_open = is_likely && !says_whose && !options.transpose && survey.stated_user.is_none();
    offers.iter().filter(|_| is_open).map(turned).collect()
}

/// On a scale of few steps, the lowest may mean "cannot". So may a cost that dwarfs the others.
fn offer_with_ban(grid: &Grid) -> Option<Offer> {
    let mut numbers: Vec<_> =
        grid.survey.body.iter().flat_map(|row| grid.numbers_in(row)).collect();
    numbers.sort_by(f64::total_cmp);
    let steps: Vec<_> = numbers.chunk_by(|a, b| a == b).collect();
    let (which, kind, ban) = match steps[..] {
        [.., below, top] if top.len() > 1 && top[0] > ANOTHER_SCALE * below[0].max(1.0) => {
            ("low", "costs", top[0])
        }
        [least, _, _, ..]
            if least.len() > 1 && least[0] <= 0.0 && steps.len() <= MOST_MARK_WORDS =>
        {
            ("high", "scores", least[0])
        }
        _ => return None,
    };
    let flags = [Flag::Prefer(which), Flag::Marks(vec![(ban.to_string(), None)])];
    (!grid.survey.marks.has(&ban.to_string()))
        .then(|| offer(flags, format!("{kind}, where {ban} is no pair")))
}

fn is_told_enough(grid: &Grid) -> bool {
    grid.wanted().is_told() || grid.kind().is_some()
}

/// The three usual offers stand between the others.
pub(crate) fn ask_direction(survey: &Survey, before: Vec<Offer>, after: Vec<Offer>) -> Error {
    let offers = [before, offers_for_numbers("any number but 0 allows the pair").into(), after];
    survey.doubt("this is a table of numbers, which does not say what they mean", offers.concat())
}

/// A table of numbers must say what they are, or be told.
pub(crate) fn require_direction(grid: &Grid) -> Result<()> {
    if is_told_enough(grid) {
        return Ok(());
    }
    let mut offers = Vec::from_iter(grid.offer_of_choices());
    let (numbers, bits): (Vec<&Column>, Vec<_>) =
        grid.values.iter().partition(|its| its.content == Content::Numbers);
    if 2 * numbers.len() <= bits.len() {
        offers.push(offer(
            [Flag::Ignore(grid.survey.numbers(numbers.iter().copied()))],
            format!("{} is no server", grid.survey.names(&numbers)),
        ));
    }
    let others =
        offer_with_ban(grid).into_iter().chain(transposed(grid, &offers_for_numbers("")[..2]));
    let doubt = ask_direction(grid.survey, offers, others.collect());
    // Beside days or numbered headings, the others may be no servers.
    let is_part = |family: &Vec<&Column>| {
        family.len() > 2 && family.len() < grid.values.len() && 2 * family.len() > grid.values.len()
    };
    Err(if families(grid.survey).first().is_some_and(is_part) { doubt.opened() } else { doubt })
}

/// For what is known to be a table of numbers, unless its first row or column could mean two things.
pub(crate) fn read(grid: &Grid, notes: &mut Vec<String>) -> Result<Reading> {
    let (survey, kind) = (grid.survey, grid.kind());
    if grid.wanted() == WantedWeights::Always
        || kind.is_some() && grid.wanted() != WantedWeights::Never
    {
        if !survey.has_header() && survey.sheet.options.header.is_none() && grid.counts_columns() {
            let offers = [
                offer([Flag::Header(true)], "the servers"),
                offer([Flag::Header(false)], "weights"),
            ];
            return Err(survey
                .doubt("this could be a row of weights, or the numbers of the servers", offers));
        }
        if (survey.has_header() && !grid.has_series()
            || !survey.has_header() && survey.sheet.options.format.is_none())
            && grid.may_start_with_ids()
        {
            let offers = [
                offer([Flag::User(survey.numbers([grid.values[0]]))], "the users"),
                offer([Flag::User(Vec::new())], "a server"),
            ];
            return Err(survey.doubt(
                format!(
                    "{} could hold the users, or the weights of a server",
                    survey.name(grid.values[0])
                ),
                offers,
            ));
        }
        if !survey.marks.has("0") && grid.has_ranks_among_zeros() {
            let offers = [(None, "0 is no pair"), (Some(0.0), "0 is a weight like any other")];
            let offers = offers
                .map(|(value, meaning)| offer([Flag::Marks(vec![("0".into(), value)])], meaning));
            return Err(survey.doubt(
                "the rows look like ranks, with 0 for the servers that were not chosen",
                offers,
            ));
        }
    }
    grid.of_numbers(kind, notes)
}

/// `None` for a list of edges.
pub(crate) fn detect(grid: &Grid, notes: &mut Vec<String>) -> Result<Option<Reading>> {
    let (survey, is_family) = (grid.survey, are_family(&grid.values));
    let Some(ends) = grid.ends().filter(|_| grid.values.len() > 1 || grid.has_corner()) else {
        return Ok(None);
    };
    if !is_family && (grid.is_headed_as_list() || grid.repeats_users()?) {
        return Ok(None);
    }
    let repeats_first = grid.user.is_empty() && survey.repeats(ends[0])?;
    if let Some(columns) = grid.as_choices().filter(|_| {
        !repeats_first
            && (choices::is_ragged(survey) && grid.rows_with_gaps() == 0 && !grid.has_series()
                || grid.names_servers())
    }) {
        // So many weights would not all differ.
        let has_ids = !survey.sheet.is_whole && !survey.repeats(ends[0])?;
        if !grid.names_servers() && !has_ids && grid.starts_with_weights() {
            let offers = [offers_of_table(grid), Vec::from_iter(grid.offer_of_choices())].concat();
            return Err(survey.doubt(
                "this could be a table of weights whose rows end early, or each user's servers",
                offers,
            ));
        }
        return choices::of_numbers(survey, columns, notes).map(Some);
    }
    let is_told = grid.wanted() == WantedWeights::Always;
    let is_named_table = survey.has_header()
        && !grid.user.is_empty()
        && !grid.may_be_indexed_list()
        && (grid.is_surely_table() || !is_told);
    // Under "Project 1" to "Project 3", a 7 is no rank.
    let outnumbers_ranks = || {
        survey
            .body
            .iter()
            .flat_map(|row| grid.numbers_in(row))
            .any(|its| its > grid.values.len() as f64)
    };
    let is_option = |column: &&Column| column.title.to_lowercase().starts_with("opt");
    if is_told
        && grid.values.iter().all(is_option)
        && outnumbers_ranks()
        && let Some(as_choices) = grid.offer_of_choices()
    {
        return Err(survey.doubt(
            "the numbers could name servers, or be weights",
            [as_choices, offer([Flag::Table], "weights")],
        ));
    }
    if is_named_table || is_told && grid.is_surely_table() {
        require_direction(grid)?;
        return read(grid, notes).map(Some);
    }
    if grid.values.len() + grid.user.len() < 3 {
        return Ok(None);
    }
    let has_fractions =
        grid.values.iter().skip(2 - grid.user.len().min(1)).all(|its| !its.holds_counts())
            && grid.could_be_labels(ends);
    let is_like_list = grid.could_be_labels(ends) && !is_family && !grid.could_be_matrix();
    let looks_listed = repeats_first && is_like_list || grid.may_be_indexed_list() || has_fractions;
    let is_small = looks_listed && survey.body.len() < SMALL_SHEET_ROWS && grid.has_one_scale();
    if is_told && grid.is_bare_list()
        || !is_told && is_small && grid.values.len() == 3 && !survey.has_header()
    {
        notes.push(
            "each row was taken as a user, a server and a weight; for a \
             table of three servers, give --format table"
                .into(),
        );
        return Ok(None);
    }
    if !is_told && looks_listed {
        return Ok(None);
    }
    let mut offers = Vec::from_iter(grid.offer_of_choices().filter(|_| !repeats_first));
    offers.extend(offers_of_table(grid));
    if grid.could_be_labels(ends)
        && !(grid.values.len() > WIDEST_HEADED_LIST && grid.could_be_matrix())
    {
        offers.push(offer([Flag::Edges], "a list"));
    }
    Err(survey
        .doubt("this could be a table of weights, or a list of edges with weights", offers)
        .opened())
}
