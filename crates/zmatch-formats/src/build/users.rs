//! The rows of a sheet that has one for each user: whose each is, and which of them count.

use std::collections::{HashMap, HashSet};

use super::body::Body;
use crate::collector::Collector;
use crate::error::{quote, some_of};
use crate::questions::advice::{Flag, doubt, offer, offers_for_repeats};
use crate::reading::is_headed_as_total;
use crate::sheet::{Passed, Record};
use crate::words::Moment;
use crate::{End, Repeats, Result, Role};

/// Whether the lower of two answers is the later, if that is known. Each has a moment for each way
/// in which the dates could be meant.
fn is_lower_later(
    upper: &[Option<Moment>],
    lower: &[Option<Moment>],
    newest: Option<End>,
) -> Option<bool> {
    let mut verdicts = upper.iter().zip(lower).map(|(&upper, &lower)| lower?.compare(upper?));
    let first = verdicts.next().flatten().filter(|first| verdicts.all(|its| its == Some(*first)));
    match first {
        Some(order) if order.is_eq() => Some(newest != Some(End::Top)),
        Some(order) => Some(order.is_gt()),
        None => newest.map(|end| end == End::Bottom),
    }
}

/// The lines of the answers that a later one replaces.
fn replaced_lines(body: Body, places: &[usize], notes: &mut Vec<String>) -> Result<HashSet<u64>> {
    let reading = body.reading;
    let (stamp, per) = (reading.place(Role::Time), reading.place(Role::Per));
    let (mut latest, mut replaced, mut names) = (HashMap::new(), HashSet::new(), Vec::new());
    body.for_each(|row| {
        let label = body.for_period(row.label(places), row, per)?;
        if label.is_empty() || body.is_header(row) {
            return Ok(());
        }
        let moment = |&order| Moment::of(row.cell(stamp?), order);
        let moments: Vec<_> = reading.date_orders.iter().map(moment).collect();
        let Some((line, upper)) = latest.get_mut(&*label) else {
            latest.insert(label.into_owned(), (row.line, moments));
            return Ok(());
        };
        let newest = reading.newest.or(stamp.is_none().then_some(End::Bottom));
        let Some(is_later) = is_lower_later(upper, &moments, newest) else {
            let cause = format!(
                "{} also answered on line {line}, and the times do not tell which answer is the later",
                quote(&*label)
            );
            let offers = [
                offer([Flag::Repeats(Repeats::Last)], "the lower row counts"),
                offer([Flag::ignoring_lines([row.line])], "the upper row counts"),
            ];
            return Err(doubt(row.line, cause, offers));
        };
        replaced.insert(if is_later { *line } else { row.line });
        if is_later {
            (*line, *upper) = (row.line, moments);
        }
        if names.len() < 100 && !names.contains(&quote(&*label)) {
            names.push(quote(&*label));
        }
        Ok(())
    })?;
    if !replaced.is_empty() {
        let (count, names) = (replaced.len(), some_of(names.into_iter()));
        notes.push(format!(
            "{names} answered more than once; the later answer counts, and the earlier \
             ones are left out ({count}). --repeats changes that"
        ));
    }
    Ok(replaced)
}

/// Visits each row that counts, with its user. `has_wishes` tells a row without a name from an
/// empty one.
pub(super) fn for_each<'a>(
    body: Body<'a>,
    collector: &mut Collector,
    has_wishes: impl Fn(&Record) -> bool,
    mut visit: impl FnMut(u32, &Record<'a>, &mut Collector) -> Result<()>,
) -> Result<Passed> {
    let (places, repeats) = (body.reading.places(Role::User), body.reading.repeats);
    let (is_numbered, per) = (places.is_empty(), body.reading.place(Role::Per));
    let replaced = match repeats {
        Some(Repeats::Last) if !is_numbered => replaced_lines(body, &places, &mut collector.notes)?,
        _ => HashSet::new(),
    };
    let (mut gap, mut total, mut nameless) = (None, None, None);
    let (mut next_line, mut copies) = (body.reading.first_line, HashMap::new());
    let passed = body.for_each(|row| {
        if !is_numbered && body.is_header(row) || replaced.contains(&row.line) {
            return Ok(());
        }
        if is_headed_as_total(row) {
            total.get_or_insert(row.line);
            return Ok(());
        }
        let side = &mut collector.users;
        let user = if is_numbered {
            gap = gap.or((row.line > next_line && side.unnamed > 0).then_some(next_line));
            (side.unnamed, next_line) = (side.unnamed + 1, row.line + 1);
            side.unnamed as u32 - 1
        } else {
            let (label, known) =
                (body.for_period(row.label(&places), row, per)?, side.names.len() as u32);
            if label.is_empty() {
                let numbering =
                    [offer([Flag::User(Vec::new())], "the users are the rows' numbers")];
                return if has_wishes(row) {
                    Err(doubt(row.line, "the row has no user", numbering))
                } else {
                    nameless = nameless.or((row.filled() > 1).then_some(row.line));
                    Ok(())
                };
            }
            let mut user = side.names.index_of(&label)?;
            while user < known && repeats != Some(Repeats::Merge) {
                if repeats != Some(Repeats::Separate) {
                    return Err(doubt(
                        row.line,
                        format!("{} stands twice", quote(&*label)),
                        offers_for_repeats(),
                    ));
                }
                let copy =
                    copies.entry(label.to_string()).and_modify(|its| *its += 1).or_insert(2u64);
                user = side.names.index_of(&format!("{label} ({copy})"))?;
            }
            user
        };
        if let Some(rest) = &mut collector.rest {
            rest.add(&[&collector.users.label(user), ""], row)?;
        }
        visit(user, row, collector)?;
        collector.check_room(collector.edges() as f64)
    })?;
    let notes = [
        gap.map(|line| {
            format!(
                "line {line} has no cells, and gets no number; write a 0 for a user without options"
            )
        }),
        nameless
            .map(|line| format!("a row with no user and no wishes is left out, as on line {line}")),
        total.map(|line| format!("rows of totals or places are left out, as on line {line}")),
    ];
    collector.notes.extend(notes.into_iter().flatten());
    Ok(passed)
}

pub(super) fn describe(body: Body) -> String {
    match &body.reading.places(Role::User)[..] {
        [] => "users numbered from 1".into(),
        places => format!("users from {}", body.names(places)),
    }
}
