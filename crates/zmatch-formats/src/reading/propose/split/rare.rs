//! Signs that stand in many labels, so that they never part a cell unasked.

use foldhash::HashSet;

use super::company::{Company, company_of};
use crate::error::quote;
use crate::questions::advice::{Flag, Offer, offer};
use crate::reading::columns::Survey;
use crate::reading::thresholds::MOST;
use crate::split::Split;
use crate::{Result, words};

const RARE_SEPARATORS: [&str; 10] = ["->", ">", "、", "，", "/", "+", "&", "=", " and ", " or "];
/// They mostly join the words of one label.
const JOINERS: [&str; 3] = ["_", "-", " "];

/// A cell that this parts into labels, most of which come in any order or stand alone; and whether
/// most such cells are so.
fn example_of_lists<'a>(separator: &str, cells: &[&'a str]) -> Option<(&'a str, bool)> {
    let (split, mut seen) = (Split::at(separator), HashSet::default());
    let cells: Vec<_> = cells.iter().copied().filter(|cell| seen.insert(*cell)).collect();
    let lists: Vec<_> = cells.iter().map(|cell| split.parts(cell)).collect();
    let company = company_of(&lists);
    let is_free = |part: &&&str| {
        let Company { before, after, .. } = &company[**part];
        [before, after].iter().all(|side| side.contains("")) && !words::is_no_choice(part)
            || [before, after].iter().all(|side| side.len() > 1)
    };
    let several = cells.iter().zip(&lists).filter(|(_, list)| list.len() > 1);
    let is_date = |cell: &str| words::is_when(cell) && !cell.contains(char::is_alphabetic);
    // As in "Art History" and "Music History", the words of a name keep their places.
    let moves = |part: &&str| {
        [&company[part].before, &company[part].after]
            .iter()
            .all(|side| side.iter().any(|its| !its.is_empty()))
    };
    let is_list = |(cell, list): &(&&str, &Vec<&str>)| {
        2 * list.iter().filter(is_free).count() > list.len()
            && (!JOINERS.contains(&separator) || list.iter().any(moves))
            && !("/-".contains(separator) && is_date(cell))
    };
    if lists.iter().any(|list| list.iter().collect::<HashSet<_>>().len() < list.len()) {
        return None;
    }
    let found: Vec<_> = several.clone().filter(is_list).collect();
    // In 9-10, 10-11 and 11-12, each hour has both places too; and a route has its way back.
    let is_arrow = separator == ">" && cells.iter().any(|cell| cell.contains("->"));
    let is_no_chain = |(_, list): &(_, &Vec<&str>)| {
        list.len() > 2
            || !separator.starts_with('-') && !is_arrow && company[list[0]].before.contains(list[1])
            || list.iter().any(|its| seen.contains(its))
    };
    Some((
        found.iter().find(|its| is_no_chain(its))?.0,
        found.len() > 1 && MOST.reached(found.len(), several.count()),
    ))
}

pub(super) fn refuse_rare_separators(
    survey: &Survey,
    cells: &[&str],
    may_ask: bool,
    notes: &mut Vec<String>,
) -> Result<()> {
    let is_used = |separator: &&str| cells.iter().any(|cell| cell.contains(separator));
    let found = RARE_SEPARATORS
        .into_iter()
        .chain(JOINERS)
        .filter(is_used)
        .filter_map(|its| Some((its, example_of_lists(its, cells)?)));
    let found: Vec<_> = found
        .filter(|(separator, (_, is_common))| *is_common || !JOINERS.contains(separator))
        .collect();
    let Some(&(separator, (example, is_common))) =
        found.iter().min_by_key(|(_, (_, is_common))| !is_common)
    else {
        return Ok(());
    };
    let (flag, example) = (Flag::Split(separator.into()), quote(example));
    if may_ask && is_common {
        return Err(
            survey.doubt(format!("{example} could be one server or several"), one_or_several(flag))
        );
    }
    notes.push(note_on_one(&example, &flag));
    Ok(())
}

pub(super) fn one_or_several(split: Flag) -> [Offer; 2] {
    [offer([split], "several"), offer([Flag::Split(String::new())], "each cell is one server")]
}

pub(super) fn note_on_one(example: &str, split: &Flag) -> String {
    format!("{example} is read as one server; if it is several, give {split}")
}
