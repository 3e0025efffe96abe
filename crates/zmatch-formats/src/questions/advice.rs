//! What to say of a file that can be read in several ways: a question, with an offer for each.

use std::fmt;

use serde_json::{Map, Value, json};

pub(crate) use crate::questions::flags::Flag;
use crate::{Error, Options, Repeats};

/// What an offer gave when it was tried.
#[derive(Debug, Clone)]
pub struct Preview {
    pub users: usize,
    pub servers: usize,
    pub first_user: String,
    /// Otherwise only the first rows were read.
    pub is_whole: bool,
}

/// One way to read the file.
#[derive(Debug, Clone)]
pub struct Offer {
    pub(crate) flags: Vec<Flag>,
    pub(crate) meaning: String,
    pub preview: Option<Preview>,
}

pub(crate) fn offer(flags: impl Into<Vec<Flag>>, meaning: impl Into<String>) -> Offer {
    Offer { flags: flags.into(), meaning: meaning.into(), preview: None }
}

impl Offer {
    /// These options with its flags added.
    pub fn applied_to(&self, options: &Options) -> Options {
        let mut options = options.clone();
        self.flags.iter().for_each(|flag| flag.apply(&mut options));
        options
    }

    pub fn flags(&self) -> String {
        self.flags.iter().map(Flag::to_string).collect::<Vec<_>>().join(" ")
    }

    /// The words whose ranks only the user knows.
    pub(crate) fn words_to_rank(&self) -> &[String] {
        if let Some(Flag::MarksToFill(words)) = self.flags.last() { words } else { &[] }
    }

    /// As the library gives it to programs.
    pub fn to_json(&self) -> Value {
        let mut options = Map::new();
        for (name, value) in self.flags.iter().map(Flag::as_option) {
            match (options.get_mut(name), value) {
                (Some(Value::Array(all)), Value::Array(more)) if name.starts_with("ignore") => {
                    all.extend(more)
                }
                (Some(Value::Object(all)), Value::Object(more)) => all.extend(more),
                (_, value) => drop(options.insert(name.into(), value)),
            }
        }
        let preview = self.preview.as_ref();
        json!({
            "options": options,
            "flags": self.flags(),
            "meaning": self.meaning,
            "firstUser": preview.map(|its| &its.first_user),
            "users": preview.map(|its| its.users),
            "servers": preview.map(|its| its.servers),
            "partial": preview.is_some_and(|its| !its.is_whole),
            "wordsToRank": self.words_to_rank(),
        })
    }
}

impl fmt::Display for Offer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.meaning)?;
        let Some(Preview { users, servers, first_user, is_whole }) = &self.preview else {
            return Ok(());
        };
        let counted =
            |count: usize, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let part = if *is_whole { "" } else { " in the first rows" };
        write!(out, " ({}, {}{part})", counted(*users, "user"), counted(*servers, "server"))?;
        if self.words_to_rank().is_empty() { write!(out, " → {first_user}") } else { Ok(()) }
    }
}

#[derive(Debug)]
pub struct Doubt {
    line: Option<u64>,
    pub(crate) cause: String,
    pub offers: Vec<Offer>,
    /// Whether it is about where the wishes stand, so that any other place is worth an offer.
    pub(crate) is_open: bool,
    /// The sheet that it is about. Flags that make another one fit are no answer.
    pub(crate) sheet: Option<String>,
    /// They are tried if none of the offers makes sense.
    pub(crate) reserves: Vec<Offer>,
}

pub(crate) fn doubt(
    line: impl Into<Option<u64>>,
    cause: impl Into<String>,
    offers: impl Into<Vec<Offer>>,
) -> Error {
    let (line, cause, offers) = (line.into().map(|line| line.max(1)), cause.into(), offers.into());
    Error::Doubt(Box::new(Doubt {
        line,
        cause,
        offers,
        is_open: false,
        sheet: None,
        reserves: Vec::new(),
    }))
}

impl Error {
    pub(crate) fn opened(mut self) -> Self {
        if let Self::Doubt(doubt) = &mut self {
            doubt.is_open = true;
        }
        self
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.line.iter().try_for_each(|line| write!(out, "line {line}: "))?;
        out.write_str(&self.cause)?;
        let flags: Vec<_> = self.offers.iter().map(Offer::flags).collect();
        let width =
            flags.iter().map(|its| its.chars().count()).filter(|&its| its < 40).max().unwrap_or(0);
        match flags.len() {
            0 => {}
            1 => out.write_str(". If this fits, add it:")?,
            _ => out.write_str(". Add the one that fits:")?,
        }
        let mut lines = flags.iter().zip(&self.offers);
        lines.try_for_each(|(flags, offer)| write!(out, "\n  {flags:width$}  # {offer}"))
    }
}

/// For a user who stands in several rows.
pub(crate) fn offers_for_repeats() -> [Offer; 3] {
    let ways = [
        (Repeats::Last, "the later row counts"),
        (Repeats::Merge, "both rows count"),
        (Repeats::Separate, "they are two users"),
    ];
    ways.map(|(how, meaning)| offer([Flag::Repeats(how)], meaning))
}

/// For numbers that do not say which way is good.
pub(crate) fn offers_for_numbers(unused: &str) -> [Offer; 3] {
    [("low", "ranks or costs"), ("high", "scores"), ("none", unused)]
        .map(|(which, meaning)| offer([Flag::Prefer(which)], meaning))
}

/// For cells that could say what people cannot do.
pub(crate) fn offers_for_opposites() -> [Offer; 2] {
    [
        offer([Flag::Cannot(true)], "all other pairs are allowed"),
        offer([Flag::Cannot(false)], "they are wishes"),
    ]
}

/// For numbers that may be a table. Unless that `is_told`, each says which way is good.
pub(crate) fn offers_for_table(is_told: bool) -> Vec<Offer> {
    if is_told {
        return vec![offer([Flag::Table], "a table")];
    }
    let directions = [("low", "a table of ranks or costs"), ("high", "a table of scores")];
    directions.map(|(which, meaning)| offer([Flag::Table, Flag::Prefer(which)], meaning)).into()
}
