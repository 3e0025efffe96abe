//! Workbooks of Excel and LibreOffice, and which of their sheets is meant.

mod cell;
mod date_names;
mod format;
mod hidden;
mod load;
mod merged;
mod ods;
mod ods_cell;
mod panics;
mod rows;
mod size;
#[cfg(test)]
mod tests;
mod unstored;
mod write;
mod xlsx;
mod xlsx_layout;
mod xml;

use crate::error::{quote, some_of};
use crate::questions::advice::{Flag, doubt, offer};
use crate::sheet::{Grid, Origin};
use crate::words::{Heading, topic};
use crate::{Column, Error, Input, Options, Result, build, quotas};
pub(crate) use load::Workbook;
pub use panics::catch_panics_with;
pub(crate) use unstored::refuse_unstored;
pub use write::{Cell, List, lists_as_xlsx};

pub(crate) struct Page {
    pub name: String,
    pub is_hidden: bool,
    pub grid: Grid,
}

impl Page {
    pub fn is_empty(&self) -> bool {
        self.grid.rows.is_empty() && self.grid.unstored.is_empty()
    }
}

impl Workbook {
    fn named(&self, sheet: &Column) -> Result<&Page> {
        let (page, name) = match sheet {
            Column::Place(place) => {
                // A sheet may be called "2026".
                let name = (place + 1).to_string();
                (self.pages.get(*place).or(self.pages.iter().find(|page| page.name == name)), name)
            }
            Column::Name(name) => (
                self.pages.iter().find(|page| page.name.to_lowercase() == name.to_lowercase()),
                quote(name),
            ),
        };
        let names = || some_of(self.pages.iter().map(|page| quote(&page.name)));
        page.ok_or_else(|| {
            Error::Unreadable(format!("there is no sheet {name}; the workbook has {}", names()))
        })
    }

    pub fn names(&self, places: &[usize]) -> String {
        some_of(places.iter().map(|&place| quote(&self.pages[place].name)))
    }

    /// The sheet that the options name, or the only one that `fits`. Otherwise those to choose from.
    pub fn choose(
        &self,
        options: &Options,
        fits: impl Fn(&Page) -> bool,
    ) -> Result<std::result::Result<&Page, Vec<usize>>> {
        if let Some(sheet) = &options.sheet {
            return self.named(sheet).map(Ok);
        }
        // In a workbook of our own, the further sheets only repeat the first.
        if let [first, second, ..] = &self.pages[..]
            && first.name == "assignment"
            && matches!(&second.name[..], "unserved" | "no place")
        {
            return Ok(Ok(first));
        }
        let filled: Vec<_> = (0..self.pages.len())
            .filter(|&its| !self.pages[its].is_hidden && !self.pages[its].is_empty())
            .collect();
        let fitting: Vec<_> = filled
            .iter()
            .copied()
            .filter(|&its| filled.len() == 1 || fits(&self.pages[its]))
            .collect();
        match fitting[..] {
            _ if filled.is_empty() => {
                Err(Error::Unreadable("the workbook has no rows of data".into()))
            }
            [only] => Ok(Ok(&self.pages[only])),
            [] => Ok(Err(filled)),
            _ => Ok(Err(fitting)),
        }
    }

    /// A note on the other sheets, if the user has not chosen this one.
    pub fn others(&self, chosen: &Page, options: &Options) -> Option<String> {
        let others: Vec<_> = self
            .pages
            .iter()
            .filter(|page| page.name != chosen.name && !page.grid.rows.is_empty())
            .collect();
        (options.sheet.is_none() && !others.is_empty()).then(|| {
            format!(
                "the workbook also has the sheets {}",
                some_of(others.iter().map(|page| quote(&page.name)))
            )
        })
    }

    pub fn read_graph(&self, options: &Options, is_trial: bool) -> Result<Input> {
        let holds_wishes = |page: &Page| {
            let origin = Origin::Grid(&page.grid);
            let could_be_read = || match build::read_rows(origin, options, true) {
                Ok(input) => input.graph.view().edges() > 0,
                Err(error) => matches!(error, Error::Doubt(_)),
            };
            !Heading::of(page.name.trim_end_matches(char::is_numeric))
                .is(topic::COMMENT | topic::OUTCOME)
                && !quotas::are_headed_in(origin)
                && (could_be_read() || !page.grid.unstored.is_empty())
        };
        match self.choose(options, holds_wishes)? {
            Ok(page) => {
                let read = build::read_rows(Origin::Grid(&page.grid), options, is_trial);
                // A question can wait for a reading that shows whether they matter.
                refuse_unstored(&page.grid, |line, column| match &read {
                    Ok(input) => unstored::matters_to(&input.reading, line, column),
                    Err(error) => !matches!(error, Error::Doubt(_) | Error::Usage(_)),
                })?;
                let mut input = read.map_err(|mut error| {
                    if let Error::Doubt(doubt) = &mut error {
                        doubt.sheet = Some(page.name.clone());
                    }
                    error
                })?;
                input.reading.sheet = Some(page.name.clone());
                input.notes.extend(self.others(page, options));
                Ok(input)
            }
            Err(places) => {
                let offers: Vec<_> = places
                    .iter()
                    .map(|&place| offer([Flag::Sheet(place)], quote(&self.pages[place].name)))
                    .collect();
                let cause = format!(
                    "the wishes could be in the sheets {}; choose with --sheet",
                    self.names(&places)
                );
                Err(doubt(None, cause, offers))
            }
        }
    }
}
