//! A user in each row, and a server in each column.

mod cell_words;
mod detect;
mod grid;
mod number_signs;
mod numbers;
mod shape;

pub(super) use cell_words::{of_words, with_one_word};
pub(super) use detect::{detect, stated};
pub(super) use grid::are_family;
pub(super) use numbers::ask_direction;
