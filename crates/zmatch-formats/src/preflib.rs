//! The files of PrefLib (Mattei and Walsh, preflib.org): voters are users, and alternatives are
//! servers.
//! The present format has a header of `# KEY: value`. The former one starts with the number of
//! alternatives.

use std::collections::HashMap;

use crate::bytes::source::Text;
use crate::collector::Collector;
use crate::error::{malformed, quote, too_many_nodes};
use crate::weights::WeightList;
use crate::words::{self, Mark};
use crate::{Error, Format, Input, Options, Result, WantedWeights, WeightKind};

type Line<'a> = (u64, &'a str);

fn lines_of(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    (1..).zip(text.split(end).map(str::trim)).filter(|(_, line)| !line.is_empty())
}

#[derive(Default)]
pub(crate) struct Header<'a> {
    kind: &'a str,
    /// Each alternative's number and name.
    alternatives: Vec<(u64, &'a str)>,
    count: Option<u64>,
    categories: Vec<&'a str>,
    voters: Option<u64>,
    last_line: u64,
}

impl<'a> Header<'a> {
    pub fn of(text: &'a str) -> Option<Self> {
        if text.trim_start().starts_with('#') { Self::present(text) } else { Self::former(text) }
    }

    fn present(text: &'a str) -> Option<Self> {
        let mut header = Self::default();
        for (line, entry) in
            lines_of(text).map_while(|(line, text)| Some((line, text.strip_prefix('#')?)))
        {
            let (key, value) =
                entry.split_once(':').map_or(("", ""), |(key, value)| (key.trim(), value.trim()));
            header.last_line = line;
            match (key, key.strip_prefix("ALTERNATIVE NAME ")) {
                (_, Some(number)) => header.alternatives.push((number.trim().parse().ok()?, value)),
                ("DATA TYPE", _) => header.kind = value,
                ("NUMBER ALTERNATIVES", _) => header.count = value.parse().ok(),
                ("NUMBER VOTERS", _) => header.voters = value.parse().ok(),
                _ if key.starts_with("CATEGORY NAME") => header.categories.push(value),
                _ => {}
            }
        }
        header.count.is_some().then_some(header)
    }

    fn former(text: &'a str) -> Option<Self> {
        let mut lines = lines_of(text).map(|(line, text)| (line, text.trim_end_matches(',')));
        let count: u64 = lines.next()?.1.parse().ok()?;
        let mut header = Self { count: Some(count), ..Self::default() };
        for index in 0..count {
            let (number, name) = lines.next()?.1.split_once(',')?;
            let number: u64 = number.trim().parse().ok()?;
            (number.checked_sub(index)
                == Some(header.alternatives.first().map_or(number.min(1), |its| its.0)))
            .then_some(())?;
            header.alternatives.push((number, name.trim().trim_matches('"')));
        }
        let (line, counts) = lines.next()?;
        let counts: Vec<u64> =
            counts.split(',').take(4).map(|its| its.trim().parse().ok()).collect::<Option<_>>()?;
        let &[_, voters, orders] = &counts[..] else { return None };
        (header.voters, header.last_line) = (Some(voters), line);
        (count > 1 && orders <= voters).then_some(header)
    }
}

/// The groups of equally good alternatives, from the best down.
fn groups_in(order: &str) -> Option<Vec<Vec<u64>>> {
    let (mut groups, mut rest) = (Vec::new(), order);
    loop {
        rest = rest.trim_start_matches([' ', '\t', ',']);
        let group;
        (group, rest) = match rest.strip_prefix('{') {
            _ if rest.is_empty() => return Some(groups),
            Some(inside) => inside.split_once('}')?,
            None => rest.split_once(',').unwrap_or((rest, "")),
        };
        let numbers = group.split(',').map(str::trim).filter(|its| !its.is_empty());
        groups.push(numbers.map(|its| its.parse().ok()).collect::<Option<_>>()?);
    }
}

/// For each alternative's number, its server. Numbers stand in for names that are missing or not
/// unique.
fn add_servers(header: &Header, collector: &mut Collector) -> Result<HashMap<u64, u32>> {
    let names: std::collections::HashSet<_> = header.alternatives.iter().map(|its| its.1).collect();
    let are_named = names.len() == header.alternatives.len() && !names.contains("");
    let numbered =
        (1..=header.count.filter(|&count| names.is_empty() && count <= 1_000_000).unwrap_or(0))
            .map(|number| (number, ""));
    let add = |(number, name): (u64, &str)| {
        Ok((
            number,
            collector.servers.names.index_of(&if are_named && !name.is_empty() {
                name.into()
            } else {
                number.to_string()
            })?,
        ))
    };
    header.alternatives.iter().copied().chain(numbered).map(add).collect()
}

pub(crate) fn read(text: &Text, header: &Header, options: &Options) -> Result<Input> {
    if !["", "soc", "soi", "toc", "toi", "cat"].contains(&header.kind) {
        let reason = format!(
            "PrefLib's type {} holds no rankings; only soc, soi, toc, toi and cat can be read",
            quote(header.kind)
        );
        return Err(Error::Unreadable(reason));
    }
    Options { marks: Vec::new(), ..options.clone() }.refuse_roles("PrefLib's files")?;
    let mut collector = Collector::new(options, text.content.len());
    let servers = add_servers(header, &mut collector)?;
    let stated = crate::questions::stated_marks::StatedMarks::new(&options.marks);
    let category = |index: usize| header.categories.get(index).copied().unwrap_or_default();
    let is_refusal = |name: &str| {
        !name.is_empty()
            && words::mark_of(name) == Some(Mark::No)
            && !name.eq_ignore_ascii_case("no answer")
    };
    let rank_of = |index: usize| {
        stated
            .get(category(index))
            .filter(|_| header.kind == "cat")
            .unwrap_or((!is_refusal(category(index))).then_some(index as f64 + 1.0))
    };
    let ranks: Vec<_> = (0..header.categories.len()).map(rank_of).collect();
    collector.weights = (options.weights != WantedWeights::Never).then(|| {
        WeightList::new("the voters' orders".into(), Some(WeightKind::Choice), options.weights)
    });
    let mut last_line = header.last_line;
    for (line, row) in lines_of(&text.content)
        .filter(|&(line, row)| line > header.last_line && !row.starts_with('#'))
    {
        let (count, order) = row.split_once([':', ',']).unwrap_or((row, ""));
        let Some((count, groups)) = count.trim().parse::<u32>().ok().zip(groups_in(order)) else {
            return Err(malformed(
                line,
                format!("expected a number of voters and their order, found {}", quote(row)),
            ));
        };
        let first = collector.users.unnamed;
        collector.users.unnamed += count as usize;
        collector.check_room(
            collector.edges() as f64
                + f64::from(count) * groups.iter().map(Vec::len).sum::<usize>() as f64,
        )?;
        if collector.users.unnamed > zmatch::MAX_NODES {
            return Err(too_many_nodes(line));
        }
        for (index, number) in groups
            .iter()
            .enumerate()
            .flat_map(|(index, group)| group.iter().map(move |its| (index, its)))
        {
            let server = *servers
                .get(number)
                .ok_or_else(|| malformed(line, format!("there is no alternative {number}")))?;
            let Some(rank) = ranks.get(index).copied().unwrap_or(Some(index as f64 + 1.0)) else {
                continue;
            };
            for user in first..collector.users.unnamed {
                collector.add_edge(user as u32, server)?;
                collector.weights.iter_mut().try_for_each(|weights| weights.push(rank))?;
            }
        }
        last_line = line;
    }
    let users = collector.users.unnamed;
    if let Some(voters) = header.voters.filter(|&voters| voters != users as u64) {
        return Err(malformed(
            last_line,
            format!("the file has {users} voters, and its header promises {voters}"),
        ));
    }
    let refusals = ranks.iter().zip(&header.categories).filter(|(rank, _)| rank.is_none());
    collector.notes.extend(refusals.map(|(_, name)| {
        format!("the category {} gives no pair; --marks can give it a rank", quote(name))
    }));
    collector.notes.extend_from_slice(&text.notes);
    collector.finish(
        Format::Edges,
        format!("PrefLib's orders ({}); voters are users, numbered from 1", text.storage),
    )
}
