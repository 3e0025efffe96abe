//! Something in the file that a reading does not account for.

use crate::questions::advice::Offer;

pub(super) struct Finding {
    pub line: u64,
    pub cause: String,
    /// The flags that would account for it.
    pub remedies: Vec<Offer>,
    /// Whether the wishes may stand somewhere else altogether.
    pub is_open: bool,
    /// What it means to take the reading as it is; or `None` if that makes no sense.
    pub as_is: Option<&'static str>,
}
