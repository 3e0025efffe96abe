//! What is asked about a file that can be read in several ways, and the trial of the answers.

pub(crate) mod advice;
mod flags;
pub(crate) mod stated_marks;
pub(crate) mod trial;
pub(crate) mod two_sides;
