//! The readers' known words, for the files and columns of rules.

use napi_derive::napi;

#[napi(
    catch_unwind,
    ts_return_type = "('heading' | 'user' | 'server' | 'period' | 'outcome' | 'negation' | 'stamp' | 'aside' | 'yes' | 'no')[]"
)]
pub fn topics_of(text: String) -> Vec<&'static str> {
    zmatch_formats::topics_of(&text)
}

/// The seconds of each cell, for each way in which all of them are dates.
#[napi(catch_unwind)]
pub fn times_of(cells: Vec<String>) -> Vec<Vec<f64>> {
    zmatch_formats::times_of(&cells)
}
