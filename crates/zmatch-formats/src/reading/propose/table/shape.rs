//! The reading of a grid that is known to be a table.

use super::grid::{Grid, question_of};
use crate::questions::advice::{Flag, offer};
use crate::reading::columns::Column;
use crate::reading::propose::repeats::add_users;
use crate::split::Split;
use crate::words::{self, topic};
use crate::{CellKind, Reading, Result, Role, Shape, WeightKind};

impl Grid<'_> {
    pub fn shape(&self, cells: CellKind, notes: &mut Vec<String>) -> Result<Reading> {
        let survey = self.survey;
        let question = question_of(&self.values);
        let is_other = |column: &&&Column| {
            words::bracketed(column.title).is_none_or(|its| Some(its.0) != question)
        };
        let has_several = question.is_some() && self.values.iter().any(|its| is_other(&its));
        if has_several && survey.sheet.options.format.is_none() {
            let (others, first): (Vec<&Column>, Vec<_>) = self.values.iter().partition(is_other);
            let only = |kept: &[&Column], dropped: &[&Column]| {
                offer(
                    [Flag::Ignore(survey.numbers(dropped.iter().copied()))],
                    format!("from {}", survey.name(kept[0])),
                )
            };
            let offers =
                [only(&first, &others), only(&others, &first), offer([Flag::Table], "all of them")];
            return Err(survey.doubt("the columns belong to several questions", offers));
        }
        let mut reading = Reading { cells, ..survey.reading(Shape::Table) };
        for column in &self.values {
            let is_item = question.is_some() && !has_several;
            reading.set(column.place, Role::Server).label = is_item.then(|| column.item().into());
        }
        add_users(survey, &self.free, &mut reading, notes)?;
        if reading.place(Role::User).is_none() {
            reading.set_parts(&self.user, Role::User);
        }
        if let Some(column) = survey
            .at(&reading.places(Role::User))
            .first()
            .filter(|its| its.heading.is(topic::SERVER))
            && !survey.sheet.options.transpose
            && survey.stated_user.is_none()
        {
            let name = survey.name(column);
            notes.push(format!(
                "the rows of {name} are read as users; if they are the servers, give --transpose"
            ));
        }
        Ok(reading)
    }

    pub fn of_numbers(&self, kind: Option<WeightKind>, notes: &mut Vec<String>) -> Result<Reading> {
        Ok(Reading { weights: kind, ..self.shape(CellKind::Numbers, notes)? })
    }

    pub fn of_parts(&self, split: Split, notes: &mut Vec<String>) -> Result<Reading> {
        Ok(Reading { split: Some(split), ..self.shape(CellKind::Parts, notes)? })
    }
}
