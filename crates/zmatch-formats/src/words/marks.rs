//! Yes, maybe and no, as polls and people write them.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::cells::{is_no_choice, number_of};
use super::fold;

/// How welcome a pair is, from the best down.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Preferred,
    Yes,
    Maybe,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mark {
    No,
    Pair(Level),
}

const TICKS: &str = "✓|✔|✅|☑|√|🗸|○|◯|〇|⭕|👍";
/// Alone they mean yes, and beside a tick no.
const CROSSES: [&str; 3] = ["x", "X", "×"];

/// They say more than no: the pair must not be, even where users get servers that they did not list.
const VETOES: &str = "🚫|unavailable|not available|cannot|can't|busy|conflict|coi|not acceptable|unacceptable|\
    not possible|impossible|not allowed|forbidden|nicht verfügbar|indisponible|\
    no disponible|不可|banned|blocked|excluded|veto|konflikt|verboten|conflit|interdit|\
    conflicto|prohibido|conflitto|conflito";

const MARKS: [(Mark, &str); 6] = [
    (
        Mark::Pair(Level::Preferred),
        "preferred|prefer|preferably|ideal|eager|bevorzugt|préféré|preferido|◎|++",
    ),
    (Mark::Pair(Level::Yes), TICKS),
    (
        Mark::Pair(Level::Yes),
        "x|×|☒|+|y|yes|true|ok|okay|available|can|free|open|checked|selected|willing|interested|attending|\
         accepted|approved|confirmed|allowed|eligible|\
         j|ja|wahr|verfügbar|oui|vrai|disponible|dispo|sí|verdadero|sim|verdadeiro|vero|waar|tak|ano|\
         kyllä|igen|evet|да|так|ναι|是|可|可以|はい|예|네|\
         òc|ya|bai|نعم",
    ),
    (
        Mark::Pair(Level::Maybe),
        "?|~|△|❔|❓|maybe|perhaps|possibly|tentative|if need be|ifneedbe|if needed|if necessary|\
         if-need-be|if_need_be|yes, if need be|yes (if need be)|under reserve|in a pinch|not preferred|\
         available but not preferred|available if needed|vielleicht|eventuell|evtl|notfalls|zur not|\
         wenn nötig|falls nötig|wenn notwendig|falls erforderlich|wenn es sein muss|unter vorbehalt|\
         peut-être|peut être|si nécessaire|si besoin|sous réserve|quizás|quizá|tal vez|\
         si es necesario|en caso necesario|talvez|se necessário|forse|se necessario|misschien|\
         indien nodig|kanske|kanskje|måske|może|možná|ehkä|talán|belki|возможно|может быть|也许|\
         en caso de ser necesario|si és necessari|se é preciso|baixo reserva|se cal|amb resèrva|marteze|\
         v rámci rezervy|υπό δέσμευση|erreserbapean|feltételes|reserverad",
    ),
    (
        Mark::No,
        "-|–|—|--|✗|✘|✕|✖|❌|❎|☐|👎|n|no|false|na|n/a|#n/a|nan|null|none|unchecked|not selected|\
         not willing|not interested|unknown|no answer|not approved|disapproved|not accepted|\
         declined|rejected|denied|withdrawn|nein|falsch|unbekannt|non|faux|inconnu|\
         je ne sais pas|falso|não|nee|onwaar|nej|nei|nie|ne|ei|nem|hayır|нет|ні|όχι|否|いいえ|아니요|\
         ket|ez|لا|unkown|desconocido|sconosciuto|onbekend|desconegut|dianav|nekonata|مجهول",
    ),
    (Mark::No, VETOES),
];

static KNOWN: LazyLock<HashMap<String, Mark>> = LazyLock::new(|| {
    let entries =
        MARKS.iter().flat_map(|&(mark, words)| words.split('|').map(move |its| (fold(its), mark)));
    entries.collect()
});

pub(crate) fn is_tick(cell: &str) -> bool {
    !cell.is_ascii() && TICKS.split('|').any(|tick| tick == cell.trim_end_matches('\u{fe0f}'))
}

pub(crate) fn is_cross(cell: &str) -> bool {
    CROSSES.contains(&cell)
}

/// A word for no, and not just for a missing value.
pub(crate) fn is_ban(cell: &str) -> bool {
    const SILENCE: [&str; 3] = ["unknown", "no answer", "unchecked"];
    !cell.is_empty()
        && number_of(cell).is_none()
        && mark_of(cell) == Some(Mark::No)
        && !is_no_choice(cell)
        && !SILENCE.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

pub(crate) fn is_veto(cell: &str) -> bool {
    static FOLDED: LazyLock<Vec<String>> = LazyLock::new(|| VETOES.split('|').map(fold).collect());
    let folded = fold(cell);
    // As in "Conflict of interest".
    let is_word = |word: &str| FOLDED.iter().any(|its| its == word);
    is_word(&folded) || folded.split(|its: char| !its.is_alphabetic()).any(is_word)
}

/// Under such a heading, a plain no is a veto.
pub(crate) fn is_permission(heading: &str) -> bool {
    const WORDS: &str = "able allowed available availability can compatible eligible feasible permitted \
        possible qualified kann moglich verfugbar verfugbarkeit disponible disponibilite";
    fold(heading)
        .split(|its: char| !its.is_alphabetic())
        .any(|word| WORDS.split(' ').any(|its| its == word))
}

pub(crate) fn mark_of(cell: &str) -> Option<Mark> {
    const YES: Mark = Mark::Pair(Level::Yes);
    match cell {
        "" | "0" => return Some(Mark::No),
        "1" | "x" => return Some(YES),
        // 01 is a label.
        _ if cell.len() > 40 || cell.bytes().all(|byte| byte.is_ascii_digit()) => return None,
        _ => {}
    }
    if let Some(number) = number_of(cell) {
        return [(0.0, Mark::No), (1.0, YES)].iter().find(|its| its.0 == number).map(|its| its.1);
    }
    let known = |text: &str| KNOWN.get(fold(text).trim_end_matches(['.', '!'])).copied();
    match cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        Some(inside) => (known(inside)? != Mark::No).then_some(Mark::Pair(Level::Maybe)),
        None => known(cell),
    }
}
