//! What a cell's text suggests. The words themselves are tables of data.

mod cells;
mod errors;
mod heading;
mod marks;
mod phrases;
mod sense;
mod time;
mod told;
mod vocabulary;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub(crate) use cells::{
    form_of, is_email, is_missing, is_no_choice, is_number, is_series, is_survey_filler,
    is_wildcard,
};
pub(crate) use errors::{is_error, starts_with_error};
pub(crate) use heading::{
    EDGE_HEADINGS, Heading, bracketed, has_ordinal, is_answer_id, is_heading, is_index, is_minimum,
    is_total, is_weight, ordinal_of, quota_rank, speaks_of_minimum, weight_kind,
};
pub(crate) use marks::{Level, Mark, is_ban, is_cross, is_permission, is_tick, is_veto, mark_of};
pub(crate) use sense::{
    Scale, absence_in, calls_worst, is_legend, is_negated_twice, kind_asked_for, odd_word_beside,
    opposite_in, rules_out, scale_in, unknown_words_in,
};
pub use time::DateOrder;
pub(crate) use time::{
    Moment, are_start_and_end, has_clock, is_surely_when, is_timestamp, is_weekday, is_when,
};
pub use told::{times_of, topics_of};
pub(crate) use vocabulary::topic;

/// In small letters, without accents, and with single spaces.
pub(crate) fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for word in text.split_whitespace() {
        if !folded.is_empty() {
            folded.push(' ');
        }
        if word.is_ascii() {
            let start = folded.len();
            folded.push_str(word);
            folded[start..].make_ascii_lowercase();
            continue;
        }
        let letters = word.nfkd().filter(|&its| !is_combining_mark(its));
        for letter in letters.flat_map(char::to_lowercase) {
            match letter {
                'ß' => folded.push_str("ss"),
                '’' => folded.push('\''),
                _ => folded.push(letter),
            }
        }
    }
    folded
}

/// Folded, with spaces between the words. A capital starts one, as in `maxSize`, and so does a
/// digit after a letter.
fn folded_words(letters: impl Iterator<Item = char>) -> String {
    let (mut spaced, mut before) = (String::new(), ' ');
    for letter in letters {
        if before.is_lowercase() && letter.is_uppercase()
            || before.is_alphabetic() && letter.is_numeric()
        {
            spaced.push(' ');
        }
        spaced.push(letter);
        before = letter;
    }
    fold(&spaced)
}
