//! From a file's bytes to its text and lines.

mod encoding;
pub(crate) mod lines;
pub(crate) mod source;
