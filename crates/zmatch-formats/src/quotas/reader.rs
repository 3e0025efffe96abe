//! Collects each name's quota and minimum, whatever the file's type.

use zmatch::buffer;

use crate::error::{malformed, quote};
use crate::labels::Numbering;
use crate::{Labels, Result, Table, words};

/// A number for each name.
#[derive(Debug)]
pub struct Counts {
    pub names: Labels,
    pub values: Vec<u32>,
}

pub(super) fn parse_count(what: &str, text: &str) -> std::result::Result<u32, String> {
    let (whole, decimals) = text.split_once(['.', ',']).unwrap_or((text, ""));
    if decimals.len() == 3 && whole.len() <= 3 && whole.parse::<u32>().is_ok_and(|n| n > 0) {
        let text = quote(text);
        return Err(format!(
            "the {what} {text} could have decimals or thousands; write digits only"
        ));
    }
    let number = text.replace(',', ".").parse::<f64>().ok();
    let fits = |number: &f64| number.fract() == 0.0 && (0.0..=u32::MAX.into()).contains(number);
    number.filter(fits).map(|number| number as u32).ok_or_else(|| {
        format!("a {what} must be a whole number from 0 to {}, found {}", u32::MAX, quote(text))
    })
}

#[derive(Default)]
pub(super) struct Listed {
    names: Numbering,
    values: Vec<u32>,
}

impl Listed {
    /// `line` is only asked for an error.
    fn add(&mut self, what: &str, name: &str, text: &str, line: impl Fn() -> u64) -> Result<()> {
        let value = parse_count(what, text).map_err(|reason| malformed(line(), reason))?;
        match self.values.get(self.names.index_of(name)? as usize) {
            None => Ok(buffer::push(&mut self.values, value)?),
            Some(&earlier) if earlier == value => Ok(()),
            Some(earlier) => {
                let reason =
                    format!("{} has the {what} {value} here, and {earlier} above", quote(name));
                Err(malformed(line(), reason))
            }
        }
    }

    pub fn finish(self) -> Counts {
        Counts { names: self.names.labels, values: self.values }
    }
}

#[derive(Default)]
pub(super) struct Reader {
    pub noun: &'static str,
    /// How the flags for this file start.
    pub flag: &'static str,
    pub quotas: Listed,
    pub minimums: Listed,
    pub blanks: usize,
    pub rest: Option<Table>,
    pub heading: String,
    pub notes: Vec<String>,
}

impl Reader {
    /// A text is `None` if the file has no place for it.
    pub fn add(
        &mut self,
        name: &str,
        [quota, minimum]: [Option<&str>; 2],
        line: impl Fn() -> u64,
    ) -> Result<()> {
        if name.is_empty() {
            return Err(malformed(line(), format!("the quota has no {}", self.noun)));
        }
        match quota {
            Some("") => self.blanks += 1,
            Some(quota) => self.quotas.add("quota", name, quota, &line)?,
            None => {}
        }
        let minimum =
            minimum.filter(|text| !["", "-", "–"].contains(text) && !words::is_missing(text));
        minimum.map_or(Ok(()), |minimum| self.minimums.add("minimum", name, minimum, line))
    }
}
