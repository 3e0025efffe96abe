//! Graphs of independent users: each draws its degree, and then that many servers: a uniform
//! set, unless they differ in [`Popularity`].
//!
//! The stream is read in three passes: all degrees, all servers, and the redraws of repeats.

use super::degree_table::DegreeTable;
use super::popularity::{Popularity, skew};
use super::stream::Stream;
use super::{Draw, GraphSpec, InstanceBuf, costs};
use crate::error::ensure;
use crate::graph::{check_size, repeats};
use crate::{Cancel, Error, GraphBuf, Result, buffer};

/// Up to this degree, comparing with the row's earlier servers beats a look-up in memory.
const SHORT_ROW: usize = 16;

/// What a Markov chain must know of such users.
#[derive(Debug, Clone, Copy)]
pub(crate) struct UserLaw {
    /// The least and the largest.
    pub degrees: [u32; 2],
    /// Whether every set of so many servers is as likely as any other.
    pub is_uniform: bool,
    /// Whether the degrees are binomial, with the mean k.
    pub is_binomial: bool,
}

impl GraphSpec {
    pub(crate) fn user_law(&self) -> Result<UserLaw> {
        ensure(costs::law(self).is_none(), || "a chain of graphs has no costs".into())?;
        let (name, k) = (&*self.ensemble.name, self.k);
        let is_binomial = name == "er" && k > 0.0 && k < f64::from(self.servers);
        let degrees = match name {
            _ if is_binomial => [0, self.servers],
            "er" | "choice" => [k as u32, k.ceil() as u32],
            "custom" => {
                let table = self.ensemble.table("degrees");
                let possible = table.iter().filter(|its| its.1 > 0.0).map(|its| its.0);
                [possible.clone().min(), possible.max()].map(Option::unwrap_or_default)
            }
            _ => return Err(Error::Invalid(format!("the users of {name} are not independent"))),
        };
        Ok(UserLaw { degrees, is_uniform: skew(self) == 0.0, is_binomial })
    }
}

#[derive(Debug)]
pub(super) struct Rows {
    degrees_of: fn(&GraphSpec) -> DegreeTable,
    /// For each server, the last long row that holds it. Empty until there is a long row.
    last_user: Vec<u32>,
    popularity: Popularity,
}

impl Rows {
    pub fn with(degrees_of: fn(&GraphSpec) -> DegreeTable) -> Box<dyn Draw> {
        Box::new(Self { degrees_of, last_user: Vec::new(), popularity: Popularity::default() })
    }

    pub fn scratch_bytes(spec: &GraphSpec) -> f64 {
        4.0 * f64::from(spec.servers) + Popularity::bytes(spec)
    }
}

impl Draw for Rows {
    fn draw(
        &mut self,
        spec: &GraphSpec,
        stream: Stream,
        InstanceBuf { graph, .. }: &mut InstanceBuf,
        cancel: &Cancel,
    ) -> Result<()> {
        generate(spec, &(self.degrees_of)(spec), stream, graph, self, cancel)
    }
}

fn generate(
    spec: &GraphSpec,
    degrees: &DegreeTable,
    mut stream: Stream,
    graph: &mut GraphBuf,
    Rows { last_user, popularity, .. }: &mut Rows,
    cancel: &Cancel,
) -> Result<()> {
    let (users, servers) = (spec.users as usize, spec.servers);
    let mut edges = 0;
    buffer::make_room(&mut graph.offsets, users + 1)?;
    graph.offsets.push(0);
    // A local copy of the stream stays in registers.
    let mut local = stream.clone();
    graph.offsets.extend((0..users).map(|_| {
        edges += degrees.invert(local.bits()) as usize;
        edges as u32
    }));
    check_size(users, servers as usize, edges)?;
    cancel.check()?;

    buffer::make_room(&mut graph.neighbours, edges)?;
    if skew(spec) > 0.0 {
        return popularity.pick_servers(spec, local, graph, last_user, cancel);
    }
    (graph.neighbours).extend((0..edges).map(|_| local.below(servers)));
    stream = local;

    last_user.clear();
    for (first, block) in repeats::blocks(&graph.offsets) {
        cancel.check()?;
        if !repeats::is_suspect(block, &graph.neighbours, servers as usize) {
            continue;
        }
        for (user, ends) in (first..).zip(block.windows(2)) {
            cancel.check()?;
            let row = &mut graph.neighbours[ends[0] as usize..ends[1] as usize];
            redraw_repeats(user, row, servers, &mut stream, last_user)?;
        }
    }
    Ok(())
}

#[inline]
fn redraw_repeats(
    user: u32,
    row: &mut [u32],
    servers: u32,
    stream: &mut Stream,
    last_user: &mut Vec<u32>,
) -> Result<()> {
    if 2 * row.len() > servers as usize {
        select_in_order(row, servers, stream);
    } else if row.len() <= SHORT_ROW {
        for i in 1..row.len() {
            while row[..i].contains(&row[i]) {
                row[i] = stream.below(servers);
            }
        }
    } else {
        if last_user.is_empty() {
            buffer::refill(last_user, servers as usize, u32::MAX)?;
        }
        for server in row {
            while std::mem::replace(&mut last_user[*server as usize], user) == user {
                *server = stream.below(servers);
            }
        }
    }
    Ok(())
}

/// Selection sampling, for a row of over half the servers, where redrawing is no longer linear.
fn select_in_order(row: &mut [u32], servers: u32, stream: &mut Stream) {
    let mut chosen = 0;
    for server in 0..servers {
        if (stream.below(servers - server) as usize) < row.len() - chosen {
            row[chosen] = server;
            chosen += 1;
        }
    }
}
