//! What a cell's text suggests.

use super::Record;
use crate::WeightKind;

/// Words that head a column of users or servers, and are unlikely to name one.
const HEADINGS: &str = "accesspoint activity agent applicant assignee asset candidate child choice \
    class client col column course customer day dest destination device doctor driver dst employee \
    from fromnode group host hospital id item job kurs lecture left location machine member \
    mentee mentor mitarbeiter module name node nom nombre option origin participant patient people \
    person player position preference project provider pupil resident resource reviewer right role \
    room row schicht school schüler seminar server service session shift site slot source src staff \
    station student supervisor target task teacher team teilnehmer timeslot to tonode topic tutor \
    user vertex volunteer what when where who worker workshop cours curso élève étudiant estudiante";
/// From the clearest down.
const QUOTA_HEADINGS: [&str; 3] = [
    "quota capacity capacities kapazität",
    "cap limit max maximum place plätze seat z",
    "size slot",
];
const WEIGHT_HEADINGS: &str = "cost count priority rank rating score value weight";
/// Words that say whether low or high is good. "Priority" and "weight" do not.
const KIND_WORDS: [(WeightKind, &str); 3] = [
    (WeightKind::Rank, "rank ranking rang rango"),
    (
        WeightKind::Cost,
        "cost distance dist penalty price kosten entfernung distanz preis coût coste costo distancia",
    ),
    (
        WeightKind::Score,
        "score rating utility profit benefit affinity similarity bewertung punkte puntuación",
    ),
];
/// Beside one of those, as in "cost centre", the numbers are labels.
const LABEL_WORDS: &str = "center centre code id";
const MINIMUM_WORDS: &str = "min minimum least lower mindestens minimal";
const MAXIMUM_WORDS: &str = "max maximum most upper höchstens maximal";
/// With the headings of users and quotas, these may stand beside such a word. "Min age" is no bound.
const COUNT_WORDS: &str = "at bound count enrollment enrolment load n needed no num number of people \
    per required teilnehmer anzahl zahl größe";
const TOTAL_HEADINGS: &str = "total grandtotal sum summe gesamt average avg mean";
const CHOICE_WORDS: &str = "choice pref preference wish wahl wunsch choix";
const MISSING: [&str; 6] = ["NA", "N/A", "NaN", "null", "None", "#N/A"];
const INDEX_HEADINGS: &str = "id idx index no nr number timestamp";
const SUFFIXES: [&str; 7] = ["id", "name", "number", "no", "nr", "code", "label"];

/// Whatever its case, punctuation or plural. A cell with a digit is a label, as in `user1`.
fn is_among(words: &str, cell: &str, suffixes: &[&str]) -> bool {
    if cell.len() > 40 || cell.chars().any(char::is_numeric) {
        return false;
    }
    let letters: String = cell.to_lowercase().chars().filter(|c| c.is_alphabetic()).collect();
    let is_word = |text: &str| words.split(' ').any(|word| word == text);
    let is_stem =
        |text: &str| ["", "s", "es"].iter().any(|end| text.strip_suffix(end).is_some_and(is_word));
    is_stem(&letters) || suffixes.iter().any(|end| letters.strip_suffix(end).is_some_and(is_stem))
}

pub(crate) fn is_heading(cell: &str) -> bool {
    is_among(HEADINGS, cell, &SUFFIXES)
}

/// How clearly it heads the quotas: 0 is the clearest.
pub(crate) fn quota_rank(cell: &str) -> Option<usize> {
    let rank = QUOTA_HEADINGS.iter().position(|words| is_among(words, cell, &[]));
    // "Max size" stands between "max" and "size".
    rank.map(|rank| 2 * rank).or_else(|| is_bound(MAXIMUM_WORDS, cell).then_some(3))
}

pub(crate) fn is_choice(heading: &str) -> bool {
    has_word(CHOICE_WORDS, &heading.replace(char::is_numeric, " "))
}

pub(crate) fn is_total(cell: &str) -> bool {
    is_among(TOTAL_HEADINGS, cell, &[])
}

pub(crate) fn is_weight(cell: &str) -> bool {
    is_among(WEIGHT_HEADINGS, cell, &[])
}

/// A capital starts a word, as in `maxSize`.
fn words_of(heading: &str) -> Vec<String> {
    let (mut spaced, mut is_after_small) = (String::new(), false);
    for letter in heading.chars().take(80) {
        if is_after_small && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(letter);
        is_after_small = letter.is_lowercase();
    }
    let words = spaced.split(|its: char| !its.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}

fn has_word(words: &str, heading: &str) -> bool {
    words_of(heading).iter().any(|word| is_among(words, word, &[]))
}

/// Whether it has one of these words, and otherwise only speaks of how many.
fn is_bound(words: &str, heading: &str) -> bool {
    let fits = |word: &String| {
        let mut lists = [words, HEADINGS, COUNT_WORDS].into_iter().chain(QUOTA_HEADINGS);
        lists.any(|list| is_among(list, word, &[]))
    };
    has_word(words, heading) && words_of(heading).iter().all(fits)
}

/// What a heading says that its numbers are, unless it says two things.
pub(crate) fn weight_kind(heading: &str) -> Option<WeightKind> {
    let mut kinds = KIND_WORDS.iter().filter(|(_, words)| has_word(words, heading));
    let (kind, _) = kinds.next()?;
    (kinds.next().is_none() && !has_word(LABEL_WORDS, heading)).then_some(*kind)
}

pub(crate) fn is_minimum(heading: &str) -> bool {
    speaks_of_minimum(heading) && is_bound(MINIMUM_WORDS, heading)
}

pub(crate) fn speaks_of_minimum(heading: &str) -> bool {
    has_word(MINIMUM_WORDS, heading) && !has_word(MAXIMUM_WORDS, heading)
}

/// What programs write for a missing value.
pub(crate) fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// The headings that leave no doubt which columns hold the edges.
pub(crate) const EDGE_HEADINGS: [[&str; 2]; 3] =
    [["user", "server"], ["source", "target"], ["from", "to"]];

pub(super) fn has_edge_headings(row: &Record) -> bool {
    EDGE_HEADINGS.iter().any(|pair| pair.iter().all(|its| row.place_of(its).is_some()))
}

/// The heading of a column that only counts the rows.
pub(crate) fn is_index(cell: &str) -> bool {
    cell == "#" || is_among(INDEX_HEADINGS, cell, &[])
}

/// With a decimal point or comma.
pub(crate) fn number_of(cell: &str) -> Option<f64> {
    let starts_well = cell.starts_with(|c: char| c.is_ascii_digit() || "+-.,".contains(c));
    let has_digit = starts_well && cell.bytes().any(|byte| byte.is_ascii_digit());
    has_digit.then(|| cell.replacen(',', ".", 1).parse().ok())?
}

pub(crate) fn is_number(cell: &str) -> bool {
    number_of(cell).is_some()
}

/// Whether a table's cell says yes or no.
pub(crate) fn mark_of(cell: &str) -> Option<bool> {
    const YES: [&str; 9] = ["1", "x", "y", "yes", "true", "✓", "✔", "×", "✔\u{fe0f}"];
    const NO: [&str; 8] = ["", "0", "n", "no", "false", "-", "–", "NA"];
    let is_in = |marks: &[&str]| marks.iter().any(|mark| cell.eq_ignore_ascii_case(mark));
    match () {
        () if is_in(&NO) => Some(false),
        () if is_in(&YES) => Some(true),
        // 01 is a label.
        () if cell.bytes().all(|byte| byte.is_ascii_digit()) => None,
        () => number_of(cell).filter(|number| [0.0, 1.0].contains(number)).map(|its| its == 1.0),
    }
}
