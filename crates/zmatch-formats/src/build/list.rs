//! A user and a server in each row.

use std::borrow::Cow;

use super::body::{Body, Built};
use super::list_filter::{Filter, Pair};
use super::promised;
use crate::collector::Collector;
use crate::error::{malformed, quote, too_many_cells};
use crate::konect::Preamble;
use crate::questions::advice::{Flag, doubt, offer};
use crate::sheet::Record;
use crate::sides::Sides;
use crate::weights::WeightList;
use crate::{Format, Options, Reading, Result, Role, WantedWeights, words};

/// How a row gives its user and its server.
struct Ends<'a> {
    body: Body<'a>,
    places: [Vec<usize>; 2],
    per: Option<usize>,
    /// For a list whose rows may have either end first.
    sides: Option<Sides>,
    is_symmetric: bool,
}

impl Ends<'_> {
    /// The header again, or a total.
    #[inline]
    fn is_left_out(&self, row: &Record) -> bool {
        let total = self.body.reading.total.as_ref();
        self.body.is_header(row) || total.is_some_and(|its| its == row.cell(self.places[0][0]))
    }

    /// Whether two cells are the labels as they stand, so that a row can do without `of`.
    fn are_cells(&self) -> bool {
        self.places.iter().all(|its| its.len() == 1) && self.per.is_none() && self.sides.is_none()
    }

    fn of<'r>(&mut self, row: &'r Record) -> Result<[Cow<'r, str>; 2]> {
        let mut ends = self.places.each_ref().map(|places| row.label(places));
        if let Some(sides) = self.sides.as_mut().filter(|_| !ends[1].is_empty())
            && sides.is_server(&ends[0])?
        {
            ends.reverse();
        }
        let [user, server] = ends.map(|label| self.body.for_period(label, row, self.per));
        Ok([user?, server?])
    }

    fn pair(&self, ends: [&str; 2]) -> Pair {
        let mut pair = ends.map(String::from);
        if self.is_symmetric {
            pair.sort();
        }
        pair
    }
}

/// An empty list for the weights, if the reading has a column of them.
pub(crate) fn weight_list(reading: &Reading, options: &Options) -> Option<WeightList> {
    let name = |&place: &usize| match &reading.columns[place] {
        column if column.label.is_some() => quote(column.label.as_deref().unwrap_or_default()),
        column if column.heading.is_empty() => format!("column {}", column.number),
        column => quote(&column.heading),
    };
    let names: Vec<_> = reading.places(Role::Weight).iter().take(5).map(name).collect();
    if names.is_empty() || options.weights == WantedWeights::Never {
        return None;
    }
    let mut list = WeightList::new(names.join(" or "), reading.weights, options.weights);
    if names.len() > 1 {
        let reason = format!(
            "the weights could be in {}; choose with --weights, or give \
             --format table for a table of users by servers",
            names.join(" or ")
        );
        list.fail(|| malformed(reading.header.map_or(reading.first_line, |its| its[1]), reason));
    }
    Some(list)
}

#[cold]
fn too_wide(ends: &Ends, most_cells: usize, line: u64) -> crate::Error {
    let [user, server] = ends.places.each_ref().map(|places| ends.body.sheet.margin + places[0]);
    let offers = [
        offer([Flag::Columns([user, server])], "the further cells play no part"),
        offer([Flag::ChoicesFrom(server)], "they are servers too"),
    ];
    doubt(line, too_many_cells(most_cells), offers)
}

pub(super) fn build(body: Body, collector: &mut Collector) -> Result<Built> {
    let (reading, options) = (body.reading, body.sheet.options);
    let konect = body.sheet.text().and_then(Preamble::of);
    let places = [Role::User, Role::Server].map(|role| reading.places(role));
    let firsts = places.each_ref().map(|places| places[0]);
    let sides = reading
        .undirected
        .then(|| Sides::of(body.sheet, reading.first_line, firsts)?)
        .transpose()?;
    let is_symmetric = konect.is_some_and(|its| its.is_symmetric);
    let mut ends = Ends { body, places, per: reading.place(Role::Per), sides, is_symmetric };
    let mut filter = Filter::of(body, konect, |row| {
        let labels = (!ends.is_left_out(row)).then(|| ends.of(row)).transpose()?;
        Ok(labels.map(|[user, server]| ends.pair([&user, &server])))
    })?;
    let are_cells = ends.are_cells();
    collector.weights = weight_list(reading, options);
    let weight_place = reading.place(Role::Weight).unwrap_or_default();
    let weight_key = reading.columns[weight_place].label.as_deref();
    let ranks_by_answers = reading.unlisted.is_none()
        && filter.as_ref().is_some_and(|its| its.answer.is_some())
        && !collector.weights.as_ref().is_some_and(|its| its.is_explained(options));
    let most_cells = reading.most_cells.unwrap_or(usize::MAX);
    let (mut rows, mut last_line) = (0, 0);
    let (mut serverless, mut left_out, mut placeholder) = (None, None, None);
    let passed = body.for_each(|row| {
        if ends.is_left_out(row) {
            left_out.get_or_insert(row.line);
            return Ok(());
        }
        (rows, last_line) = (rows + 1, row.line);
        let labels;
        let (user, server) = if are_cells {
            (row.cell(firsts[0]), row.cell(firsts[1]))
        } else {
            labels = ends.of(row)?;
            (&*labels[0], &*labels[1])
        };
        // A number holds no delimiter, and NetworkX appends an edge's data in braces.
        let is_clear = || {
            words::is_number(user) && words::is_number(server) && !row.is_wider_than(4)
                || row.cell(2).starts_with('{')
        };
        if row.is_wider_than(most_cells) && !is_clear() {
            return Err(too_wide(&ends, most_cells, row.line));
        }
        if user.is_empty() || server.is_empty() && konect.is_some() {
            let lacking = if user.is_empty() { "user" } else { "server" };
            return Err(malformed(row.line, format!("the row has no {lacking}")));
        }
        collector.rest.iter_mut().try_for_each(|rest| rest.add(&[user, server], row))?;
        if server.is_empty() {
            serverless.get_or_insert(row.line);
            return collector.add_named(user, None);
        }
        if placeholder.is_none() && server.len() <= 4 && words::is_missing(server) {
            if server.starts_with('#') && !options.as_is {
                return Err(body.sheet.error_in(row.line, firsts[1], server));
            }
            placeholder = Some(format!(
                "{} on line {} is read as a server; for none, leave the cell empty",
                quote(server),
                row.line
            ));
        }
        let weight =
            weight_key.map_or(row.cell(weight_place), |key| row.entry(key).unwrap_or_default());
        let mut stated = None;
        if let Some(filter) = &mut filter {
            // With --cannot, a column of conflicts marks the very pairs that the file is to list.
            let lists_refused = options.cannot == Some(true) && filter.answer.is_none();
            if filter.refused.contains(&ends.pair([user, server])) != lists_refused {
                if filter.is_veto(row) {
                    collector.add_veto(user, server)?;
                }
                return collector.add_unpaired(user, server);
            }
            if let Some(meaning) = filter.verdict(row)?.flatten().filter(|_| ranks_by_answers) {
                filter.marker.add(meaning)?;
            }
            stated = filter.weight_marks.get(weight).flatten();
        }
        let is_mirrored = is_symmetric && user != server;
        if let Some(weights) = &mut collector.weights {
            (0..=u8::from(is_mirrored)).try_for_each(|_| match stated {
                Some(value) => weights.push(value),
                None => weights.push_text(weight, 1.0, || row.line),
            })?;
        }
        if is_mirrored {
            collector.add_named(server, Some(user))?;
        }
        collector.add_named(user, Some(server))
    })?;
    if let Some(counts) = reading.counts {
        if rows != counts[0] && konect.is_some() && !passed.is_cut {
            let reason =
                format!("the file has {rows} edges, and its second line promises {}", counts[0]);
            return Err(malformed(last_line, reason));
        }
        let line = if konect.is_some() { 2 } else { reading.first_line.saturating_sub(1) };
        promised::add_nodes([counts[0].min(rows), counts[1], counts[2]], line, collector)?;
    }
    if let Some(weight) = reading.unlisted {
        let refused = filter.as_ref().map(|its| &its.refused);
        collector.add_unlisted(weight, |pair| {
            refused.is_some_and(|all| all.contains(&pair.map(String::from)))
        })?;
    }
    let refusals = filter.as_ref().map(Filter::note);
    if let Some(filter) = filter.filter(|_| ranks_by_answers) {
        filter.marker.finish(options, collector)?;
    }
    let notes = [
        placeholder,
        refusals,
        serverless.map(|line| {
            format!("a row with no server, as on line {line}, is a user with no options")
        }),
        left_out
            .map(|line| format!("line {line} holds a total, or the header again, and is left out")),
        is_symmetric.then(|| "the graph is undirected, so each row gives both directions".into()),
    ];
    collector.notes.extend(notes.into_iter().flatten());
    let [users, servers] = ends.places.each_ref().map(|places| body.names(places));
    let shape = if konect.is_some() { "a KONECT list of edges" } else { "a list of edges" };
    Ok(Built {
        format: Format::Edges,
        shape,
        roles: format!("users from {users}, servers from {servers}"),
        passed,
    })
}
