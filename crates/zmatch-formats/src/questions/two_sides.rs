//! A file may have the servers' rows beside the users': their own wishes, or their places. Read as
//! further users, they would add a second graph to the first.

use std::hash::BuildHasher;

use foldhash::HashSet;
use foldhash::quality::FixedState;

use crate::error::quote;
use crate::questions::advice::{Flag, Offer, offer};
use crate::words;

/// More would make a flag too long to read.
const MOST_RANGES: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Users,
    Servers,
    /// The row names nobody else. It is a title, a count, or someone without wishes.
    Lone,
}

/// The side of each row. The first is a user's.
#[derive(Default)]
pub(crate) struct TwoSides {
    users: HashSet<String>,
    servers: HashSet<String>,
    /// The hashes of the pairs that the users' rows give, and of those that the servers' rows give.
    pairs: [HashSet<u64>; 2],
    rows: Vec<(u64, Side)>,
    /// With their places in `rows`.
    lone: Vec<(usize, String)>,
    named_by_servers: HashSet<String>,
    first_server: Option<(u64, String)>,
    has_names: bool,
    /// How many of the servers' rows are of one that a user has named.
    wanted: usize,
    has_more_than_places: bool,
    /// What a server names has a later row of its own, as in a tree.
    is_network: bool,
    is_broken: bool,
}

/// What to ask of such a file.
pub(crate) struct Question {
    pub line: u64,
    pub cause: String,
    pub offers: Vec<Offer>,
}

impl TwoSides {
    /// Returns whether the rows so far still have two sides.
    pub fn add(&mut self, line: u64, first: &str, named: &[&str]) -> bool {
        let names_users = named.iter().any(|its| self.users.contains(*its));
        self.is_network |= self.named_by_servers.contains(first) && !words::is_number(first);
        let hash = |user: &str, server: &str| FixedState::default().hash_one((user, server));
        let side = if named.is_empty() {
            self.lone.push((self.rows.len(), first.into()));
            Side::Lone
        } else if names_users || self.servers.contains(first) {
            let has_places =
                !words::is_number(first) && named.iter().all(|its| words::is_number(its));
            self.is_broken |=
                self.users.contains(first) || named.iter().any(|its| self.servers.contains(*its));
            self.has_more_than_places |= !has_places;
            if !self.servers.insert(first.into()) {
                self.wanted += 1;
                self.first_server.get_or_insert_with(|| (line, first.into()));
            }
            self.named_by_servers.extend(named.iter().map(|&its| its.into()));
            self.pairs[1].extend(named.iter().map(|user| hash(user, first)));
            self.has_names |= !words::is_number(first);
            Side::Servers
        } else {
            self.is_broken |= named.contains(&first);
            self.users.insert(first.into());
            self.servers.extend(named.iter().map(|&its| its.into()));
            self.pairs[0].extend(named.iter().map(|server| hash(first, server)));
            Side::Users
        };
        self.rows.push((line, side));
        !self.is_broken
    }

    /// Whether the rows that are still to come are worth a look, given the last of them.
    pub fn may_go_on_to(&self, first: &str, named: &[&str]) -> bool {
        let form = words::form_of(first);
        let has_form =
            |labels: &HashSet<String>| labels.iter().any(|its| words::form_of(its) == form);
        self.servers.contains(first)
            || named.iter().any(|its| self.users.contains(*its))
            || form.is_some() && has_form(&self.servers) && !has_form(&self.users)
    }

    /// Where the servers' rows start, if hardly any others follow. A server that nobody wants looks
    /// like a user.
    fn tail(&self) -> Option<usize> {
        let start = self.rows.iter().position(|its| its.1 == Side::Servers)?;
        let count = |side| self.rows[start..].iter().filter(|its| its.1 == side).count();
        let are_few = count(Side::Servers) > 2 * count(Side::Users);
        (count(Side::Users) == 0 || are_few && self.users.is_disjoint(&self.named_by_servers))
            .then_some(start)
    }

    /// For each row, whose it is. A word or a count above a side's rows is nobody's.
    fn sides(&self, tail: Option<usize>) -> Vec<Side> {
        let mut sides: Vec<_> = self.rows.iter().map(|its| its.1).collect();
        let top = sides.iter().take_while(|its| **its == Side::Lone).count();
        sides[tail.unwrap_or(self.rows.len())..].fill(Side::Servers);
        for (index, label) in
            self.lone.iter().rev().filter(|its| tail.is_none_or(|tail| its.0 < tail))
        {
            let is_above = *index < top && top < 3 || sides.get(index + 1) == Some(&Side::Servers);
            let is_known = self.users.contains(label) || self.named_by_servers.contains(label);
            let is_numbered = label.contains(char::is_numeric) && !words::is_number(label);
            sides[*index] = match () {
                () if self.servers.contains(label) && !words::is_number(label) => Side::Servers,
                () if is_above && !is_known && !is_numbered => Side::Lone,
                () => Side::Users,
            };
        }
        sides
    }

    /// Numbers count for each side by itself, so only the same pairs twice show them to be two sides.
    /// In a list of edges, only places count: people may choose each other.
    pub fn question(&self, is_list: bool) -> Option<Question> {
        let is_server = |(_, label): &&(usize, String)| {
            self.servers.contains(label) && !words::is_number(label)
        };
        let lone: Vec<_> = self.lone.iter().filter(is_server).collect();
        let of_lone = lone.first().map(|(index, label)| (self.rows[*index].0, label.clone()));
        let (line, label) = self.first_server.clone().or(of_lone).filter(|_| !self.is_broken)?;
        let is_mirrored = self.pairs[0] == self.pairs[1] && !is_list;
        let is_apt = self.has_names && !(is_list && self.has_more_than_places) && !self.is_network;
        let tail = self.tail().filter(|_| is_apt || is_mirrored);
        let full = self.rows.iter().filter(|its| its.1 == Side::Servers).count();
        let count = full + lone.len();
        let is_found = if full == 0 {
            lone.len() > 1 && lone.len() >= self.servers.len()
        } else {
            self.wanted > 1 && (tail.is_some() || is_mirrored)
        };
        if !is_found {
            return None;
        }
        let rows: Vec<_> = self.rows.iter().map(|its| its.0).zip(self.sides(tail)).collect();
        let only = |side: Side, meaning: &str| {
            let runs = rows.chunk_by(|a, b| (a.1 == side) == (b.1 == side));
            let ranges =
                runs.filter(|run| run[0].1 != side).map(|run| [run[0].0, run[run.len() - 1].0]);
            let ranges: Vec<_> = ranges.collect();
            (ranges.len() <= MOST_RANGES).then(|| offer([Flag::IgnoreLines(ranges)], meaning))
        };
        let offers = [
            only(Side::Users, "the servers' rows play no part"),
            only(Side::Servers, "those rows are the users")
                .filter(|_| !self.users.is_disjoint(&self.named_by_servers)),
        ];
        Some(Question {
            line,
            cause: format!(
                "{} is a server, and starts one of {count} rows of the servers' own",
                quote(label)
            ),
            offers: offers.into_iter().flatten().collect(),
        })
    }
}
