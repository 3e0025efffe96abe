//! Several servers in one cell, as tick boxes give them; and labels that only look that way.

mod company;
mod rare;

use company::{Company, company_of};
use foldhash::{HashMap, HashSet};
use rare::{note_on_one, one_or_several, refuse_rare_separators};

use super::weighted_choices;
use crate::Result;
use crate::error::quote;
use crate::questions::advice::Flag;
use crate::reading::columns::{Column, Survey};
use crate::reading::thresholds::{A_GOOD_PART, LIKELY_LISTS, SURE_LISTS};
use crate::sheet::ITEM_SEPARATOR;
use crate::split::{Split, inside_brackets};
use crate::words::{self, topic};

/// The earlier is less likely to be part of a label.
const SEPARATORS: [&str; 4] = ["\n", ";", "|", ","];

/// As "21-111: Calculus" and "21-120: Algebra" do, which are no halves of one label.
fn start_alike(first: &str, second: &str) -> bool {
    let form = |part: &str| words::form_of(part.split_once(' ')?.0);
    form(first).is_some() && form(first) == form(second)
        || words::has_clock(first) && words::has_clock(second)
}

/// Finds the labels that hold a comma. Returns one that could also be two labels.
fn join_halves<'a>(split: &mut Split, cells: &[&'a str]) -> Option<[&'a str; 2]> {
    let lists: Vec<_> = cells.iter().map(|cell| split.parts(cell)).collect();
    let company = company_of(&lists);
    let are_inseparable = |first: &str, second: &str| {
        company[first].after.len() == 1 && company[second].before.len() == 1
    };
    // As in "Smith, Ann, Lee, Bo".
    let are_all_pairs = lists.iter().any(|list| list.len() > 2)
        && lists.iter().all(|list| {
            list.len() % 2 == 0 && list.chunks(2).all(|pair| are_inseparable(pair[0], pair[1]))
        });
    let starts_big = |text: &str| text.starts_with(char::is_uppercase);
    let mostly_start_big =
        2 * company.keys().filter(|part| starts_big(part)).count() >= company.len();
    let mut doubted = None;
    for list in &lists {
        for (index, pair) in list.windows(2).enumerate() {
            let (first, second) = (pair[0], pair[1]);
            let is_date = words::is_weekday(first)
                && !words::is_weekday(second)
                && second.contains(char::is_numeric)
                && !words::is_weekday(second.split(' ').next().unwrap_or_default());
            let is_year = words::is_when(first)
                && second.len() == 4
                && second.starts_with("20")
                && words::is_number(second);
            let is_hour = words::is_when(first)
                && first.contains(char::is_numeric)
                && !words::has_clock(first)
                && words::has_clock(second)
                && second.starts_with(char::is_numeric);
            let reads_on = mostly_start_big && second.starts_with(char::is_lowercase)
                || second.len() < 6 && second.ends_with('.')
                || second.starts_with("& ")
                || second.starts_with("and ");
            let is_bound = company[second].before.len() == 1;
            if is_date
                || is_year
                || is_hour
                || is_bound
                    && reads_on
                    && (are_inseparable(first, second) || second.starts_with("and "))
                    && company[first].after.len() == 1
                || are_all_pairs && index % 2 == 0
            {
                split.halves.entry(first.into()).or_default().insert(second.into());
            } else if are_inseparable(first, second)
                && company[first].count > 2
                && !start_alike(first, second)
            {
                doubted = doubted.or(Some([first, second]));
            }
        }
    }
    doubted
}

/// The share of the cells with several parts in which one also stands alone, or `least_moved`
/// different ones also stand in another position.
fn support(split: &Split, cells: &[&str], least_moved: usize) -> Option<f64> {
    let lists: Vec<_> = cells.iter().map(|cell| split.parts(cell)).collect();
    let company = company_of(&lists);
    let alone: HashSet<_> = lists.iter().filter(|list| list.len() == 1).flatten().collect();
    let has_moved = |part: &&&str| {
        let Company { before, after, .. } = &company[**part];
        [before, after].iter().any(|side| side.contains("") && side.len() > 1)
    };
    let is_supported = |list: &&Vec<&str>| {
        list.iter().any(|part| alone.contains(part))
            || list.iter().filter(has_moved).collect::<HashSet<_>>().len() >= least_moved
    };
    let several = lists.iter().filter(|list| list.len() > 1);
    let count = several.clone().count();
    (count > 0).then(|| several.filter(is_supported).count() as f64 / count as f64)
}

/// Whether round brackets hold several labels, of which most also stand elsewhere.
fn has_ties(split: &Split, cells: &[&str]) -> bool {
    if !cells.iter().any(|cell| cell.contains('(')) {
        return false;
    }
    let split = Split { has_ties: true, ..split.clone() };
    let parts: HashSet<_> = cells.iter().flat_map(|cell| split.parts(cell)).collect();
    let groups: Vec<_> = parts.iter().filter_map(|part| split.tied(part)).collect();
    let mut counts: HashMap<_, usize> = HashMap::default();
    groups.iter().flatten().chain(&parts).for_each(|label| *counts.entry(*label).or_default() += 1);
    let tied = groups.iter().flatten();
    // Pairs throughout are coordinates, or servers with their weights.
    let are_pairs = groups.len() == parts.len() && groups.iter().all(|its| its.len() == 2);
    groups.iter().any(|its| its.len() > 1)
        && !are_pairs
        && 2 * tied.clone().filter(|label| counts[**label] > 1).count() > tied.count()
}

/// `may_ask` is false where a cell is seldom a list: if a user has several rows, or several columns.
pub(crate) fn detect(
    survey: &Survey,
    columns: &[&Column],
    may_ask: bool,
    notes: &mut Vec<String>,
) -> Result<Option<Split>> {
    let cells: Vec<&str> = columns.iter().flat_map(|column| &column.cells).copied().collect();
    let is_bracketed =
        !cells.is_empty() && cells.iter().all(|cell| inside_brackets(cell).is_some());
    if let Some(separator) = &survey.sheet.options.split {
        let split = (!separator.is_empty()).then(|| Split { is_bracketed, ..Split::at(separator) });
        return Ok(split.map(|its| Split { has_ties: has_ties(&its, &cells), ..its }));
    }
    let has = |separator: &str| cells.iter().any(|cell| cell.contains(separator));
    if has(ITEM_SEPARATOR) {
        return Ok(Some(Split::at(ITEM_SEPARATOR)));
    }
    let weights = survey.places_of(survey.sheet.options.used_weights()).unwrap_or_default();
    if columns.iter().any(|its| weights.contains(&its.place))
        && let Some(split) = weighted_choices::split_of(&cells)
    {
        return Ok(Some(split));
    }
    // As in `{a} {b}`.
    if let Some(separator) =
        ["} {", "}{", "] [", "]["].into_iter().find(|its| is_bracketed && has(its))
    {
        return Ok(Some(Split { is_bracketed, ..Split::at(separator) }));
    }
    let are_numbers = cells.iter().all(|cell| {
        inside_brackets(cell)
            .unwrap_or(cell)
            .split([' ', ',', '(', ')'])
            .all(|its| its.bytes().all(|byte| byte.is_ascii_digit()))
    });
    let follows_lead = survey.sheet.has_lead();
    let by_spaces = (are_numbers || follows_lead).then_some(" ");
    let by_signs = (follows_lead && has(">")).then_some(">");
    // A stray semicolon in a free answer must not hide the commas.
    let insides = || cells.iter().map(|cell| inside_brackets(cell).unwrap_or(cell));
    let count = |separator: &str| insides().filter(|cell| cell.contains(separator)).count();
    let most = SEPARATORS.iter().map(|its| count(its)).max().unwrap_or(0);
    let common =
        SEPARATORS.into_iter().find(|its| most > 0 && A_GOOD_PART.reached(count(its), most));
    let Some(separator) = common.or(by_signs).or(by_spaces.filter(|its| has(its))) else {
        if is_bracketed && may_ask {
            return Ok(Some(Split { is_bracketed, ..Split::at(",") }));
        }
        return refuse_rare_separators(survey, &cells, may_ask, notes).map(|()| None);
    };
    let mut split = Split { is_bracketed, ..Split::at(separator) };
    split.has_ties = follows_lead && has_ties(&split, &cells);
    if is_bracketed && may_ask {
        return Ok(Some(split));
    }
    let doubted =
        if separator == "," && !are_numbers { join_halves(&mut split, &cells) } else { None };
    let share = support(&split, &cells, if may_ask { 1 } else { 2 });
    let Some(share) = share.or(split.has_ties.then_some(1.0)) else { return Ok(None) };
    let example =
        cells.iter().find(|cell| split.parts(cell).len() > 1).copied().unwrap_or_default();
    let flag = Flag::Split(separator.into());
    // Microsoft Forms ends each item with a semicolon.
    let is_sure = split.has_ties
        || follows_lead && are_numbers && separator == " "
        || share >= LIKELY_LISTS && (may_ask || share >= SURE_LISTS)
        || separator == ";" && cells.iter().all(|cell| cell.ends_with(';'));
    let cause = match doubted {
        None if is_sure => return Ok(Some(split)),
        Some([first, second]) if is_sure => format!(
            "{} could be one server or two; for one, remove its comma",
            quote(format!("{first}, {second}"))
        ),
        _ => format!("{} could be one server or several", quote(example)),
    };
    let speaks_of_several = columns.iter().any(|its| {
        its.heading.has(topic::CHOICE | topic::CONSENT) && its.heading.choice.is_none()
            || its.heading.is_question
            || its.title.ends_with('s')
    });
    let could_be_list = share > 0.0
        || separator != ","
        || are_numbers
        || follows_lead
        || speaks_of_several
        || cells.iter().any(|cell| split.parts(cell).len() > 2);
    if may_ask && could_be_list
        || is_sure
        || survey.sheet.is_trial && columns.len() == 1 && share > 0.0
    {
        return Err(survey.doubt(cause, &one_or_several(flag)[..if is_sure { 1 } else { 2 }]));
    }
    notes.push(note_on_one(&quote(example), &flag));
    Ok(None)
}
