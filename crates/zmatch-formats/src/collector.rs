//! What every reader fills, and the graph that comes of it.

use zmatch::{Graph, GraphBuf, buffer};

use crate::error::quote;
use crate::labels::Numbering;
use crate::weights::WeightList;
use crate::{Error, FileWeights, Format, Labels, Options, Reading, Result, Table, preview};

const NUMBERED_TOGETHER: usize = 256;

/// A graph as it was read.
#[derive(Debug)]
pub struct Input {
    pub graph: GraphBuf,
    pub format: Format,
    /// Of the users and of the servers. Without them, a side's nodes are counted from 1.
    pub labels: [Option<Labels>; 2],
    pub weights: Option<FileWeights>,
    /// Entries of value zero, which are no edges.
    pub dropped_zeros: u64,
    /// What was detected, and then what else a user should know.
    pub notes: Vec<String>,
    /// The first user and its servers, as in `p1: red (1st), green (2nd)`.
    pub first_user: Option<String>,
    /// The columns that play no part.
    pub left_out: Vec<String>,
    pub reading: Reading,
    /// With `--per`, the values that end the labels.
    pub periods: Vec<String>,
    /// With `keep_rest`: the further columns, after each row's user and any one server.
    pub rest: Option<Table>,
    /// A user and a server for each pair that the file forbids. Like the rest, they are not transposed.
    pub vetoes: Labels,
    /// The rows of data that it came from, if the file has such.
    pub(crate) rows: usize,
    /// The edges that the file has more than once.
    pub(crate) repeats: usize,
    /// A trial ends before the end of a long file.
    pub(crate) is_whole: bool,
}

/// A side has labels, or is only counted.
#[derive(Debug, Default)]
pub(crate) struct Side {
    pub names: Numbering,
    pub unnamed: usize,
    ends: Vec<u32>,
}

impl Side {
    pub fn len(&self) -> usize {
        self.names.len() + self.unnamed
    }

    pub fn label(&self, node: u32) -> String {
        if self.unnamed > 0 { (node + 1).to_string() } else { self.names.labels.get(node).into() }
    }
}

pub(crate) struct Collector<'a> {
    pub users: Side,
    pub servers: Side,
    /// It gets a weight for each edge, in the order in which they are added.
    pub weights: Option<WeightList>,
    pub dropped_zeros: u64,
    pub notes: Vec<String>,
    pub reading: Reading,
    pub periods: Vec<String>,
    pub rest: Option<Table>,
    vetoes: Labels,
    /// The users and servers of the edges that are not numbered yet.
    waiting: [Labels; 2],
    options: &'a Options,
    text_bytes: usize,
}

impl<'a> Collector<'a> {
    pub fn new(options: &'a Options, text_bytes: usize) -> Self {
        let (users, servers, waiting) = Default::default();
        let (weights, notes, reading, periods, rest, vetoes) = Default::default();
        Self {
            users,
            servers,
            weights,
            dropped_zeros: 0,
            notes,
            reading,
            periods,
            rest,
            vetoes,
            waiting,
            options,
            text_bytes,
        }
    }

    /// Refuses a graph that would not fit in memory with this many edges.
    pub fn check_room(&self, edges: f64) -> Result<()> {
        let [users, servers] = [&self.users, &self.servers]
            .map(|side| 8.0 * side.len() as f64 + side.names.bytes() as f64);
        let has_weights = self.weights.as_ref().is_some_and(WeightList::is_collecting);
        // Two lists of edge ends and the rows; then the rows and the caller's copy of them. The
        // same for the weights, of which a repeated edge has a lowest and a highest.
        let bytes_per_edge = 12.0 + if has_weights { 32.0 } else { 0.0 };
        let bytes = bytes_per_edge * edges + users + servers + self.text_bytes as f64;
        let limit = self.options.memory_limit;
        if bytes > limit { Err(Error::TooLarge { bytes, limit }) } else { Ok(()) }
    }

    #[inline]
    pub fn add_edge(&mut self, user: u32, server: u32) -> Result<()> {
        buffer::push(&mut self.users.ends, user)?;
        Ok(buffer::push(&mut self.servers.ends, server)?)
    }

    pub fn edges(&self) -> usize {
        self.users.ends.len()
    }

    /// Without a server, the user exists and has no options. An empty label is none.
    pub fn add_named(&mut self, user: &str, server: Option<&str>) -> Result<()> {
        self.waiting[0].push(user)?;
        self.waiting[1].push(server.unwrap_or_default())?;
        if self.waiting[0].ends.len() < NUMBERED_TOGETHER { Ok(()) } else { self.catch_up() }
    }

    /// Both exist, and this row gives them no edge.
    pub fn add_unpaired(&mut self, user: &str, server: &str) -> Result<()> {
        self.add_named(user, None)?;
        self.add_named("", Some(server))
    }

    /// The file does not just leave this pair out, but forbids it.
    pub fn add_veto(&mut self, user: &str, server: &str) -> Result<()> {
        self.vetoes.push(user)?;
        self.vetoes.push(server)
    }

    /// Brings the two sides up to date with [`Self::add_named`].
    pub fn catch_up(&mut self) -> Result<()> {
        let [users, servers] = std::mem::take(&mut self.waiting);
        let users = self.users.names.indices_of(&users)?;
        for (user, server) in users.into_iter().zip(self.servers.names.indices_of(&servers)?) {
            if let Some((user, server)) = user.zip(server) {
                self.add_edge(user, server)?;
            }
        }
        self.check_room(self.edges() as f64)
    }

    /// A zero could also have meant that there is no pair.
    pub fn note_zero_weights(&mut self, zeros: u64, otherwise: &str) {
        if zeros > 0 {
            self.notes.push(format!(
                "a zero is a weight like any other, and the file has \
                 {zeros}; to forbid a pair, {otherwise}"
            ));
        }
    }

    /// Zeros gave no pairs, so the weights are not whole.
    pub fn miss_zero_weights(&mut self) {
        let reason = "its zeros were read as no pairs; give `prefer` to \
             readGraph, which then takes them as weights";
        self.weights
            .iter_mut()
            .for_each(|weights| weights.fail(|| Error::Unreadable(reason.into())));
    }

    fn add_known_nodes(&mut self) -> Result<()> {
        let mut sides = [&mut self.users, &mut self.servers];
        if self.options.transpose {
            sides.reverse();
        }
        for (side, labels) in
            sides.into_iter().zip(&self.options.nodes).filter(|(side, _)| side.unnamed == 0)
        {
            labels.iter().try_for_each(|label| side.names.index_of(label).map(drop))?;
            side.names.labels.are_numbers &=
                labels.iter().all(|label| crate::words::is_number(label));
        }
        Ok(())
    }

    /// Adds each pair that `listed` lacks and that `is_allowed`. With periods, a pair has both ends in one.
    fn add_others(
        &mut self,
        listed: Graph,
        is_allowed: impl Fn(&Self, u32, u32) -> bool,
    ) -> Result<()> {
        let (users, servers) = (self.users.len(), self.servers.len());
        self.check_room(users as f64 * servers as f64)?;
        let periods = std::mem::take(&mut self.periods);
        let period_of = |side: &Side, node: u32| {
            let is_end = |its: &&String| {
                side.unnamed == 0
                    && side
                        .names
                        .labels
                        .get(node)
                        .strip_suffix(its.as_str())
                        .is_some_and(|rest| rest.ends_with(' '))
            };
            periods.iter().filter(is_end).max_by_key(|its| its.len())
        };
        let of_servers: Vec<_> =
            (0..servers as u32).map(|server| period_of(&self.servers, server)).collect();
        let mut is_out = buffer::filled(servers, false)?;
        for (user, row) in listed.rows() {
            row.iter().for_each(|&server| is_out[server as usize] = true);
            let period = period_of(&self.users, user);
            for server in 0..servers {
                if !std::mem::take(&mut is_out[server])
                    && (period.is_none() || of_servers[server] == period)
                    && is_allowed(self, user, server as u32)
                {
                    self.add_edge(user, server as u32)?;
                }
            }
        }
        self.periods = periods;
        Ok(())
    }

    fn graph_so_far(&mut self) -> Result<GraphBuf> {
        self.catch_up()?;
        Ok(GraphBuf::from_edges(
            self.users.len(),
            self.servers.len(),
            &self.users.ends,
            &self.servers.ends,
        )?)
    }

    /// Each pair of labels that has no edge yet, and is not `refused`, gets one of this weight.
    pub fn add_unlisted(&mut self, weight: f64, refused: impl Fn([&str; 2]) -> bool) -> Result<()> {
        let (listed, known) = (self.graph_so_far()?, self.edges());
        self.add_others(listed.view(), |its, user, server| {
            !refused([its.users.names.labels.get(user), its.servers.names.labels.get(server)])
        })?;
        let added = self.edges() - known;
        self.notes.push(format!("a pair with no row has the weight {weight}; there are {added}"));
        self.weights
            .iter_mut()
            .try_for_each(|weights| (0..added).try_for_each(|_| weights.push(weight)))
    }

    /// The pairs so far are those that are ruled out.
    fn turn_inside_out(&mut self) -> Result<()> {
        let ruled_out = self.graph_so_far()?;
        (self.users.ends, self.servers.ends, self.weights) = Default::default();
        self.add_others(ruled_out.view(), |_, _, _| true)?;
        self.notes.push(format!(
            "the file rules out {} pairs, and all others are allowed; a server that nobody rules out \
             is only known if a heading or the quotas name it",
            ruled_out.view().edges()
        ));
        Ok(())
    }

    /// `detected` says in words what the file is.
    pub fn finish(mut self, format: Format, detected: String) -> Result<Input> {
        self.catch_up()?;
        self.add_known_nodes()?;
        if self.options.cannot == Some(true) {
            self.turn_inside_out()?;
        }
        let Self {
            users,
            servers,
            weights,
            dropped_zeros,
            mut notes,
            options,
            mut reading,
            periods,
            rest,
            vetoes,
            ..
        } = self;
        reading.keep(options);
        let mut sides = [users, servers]
            .map(|side| (side.len(), side.ends, (side.unnamed == 0).then_some(side.names.labels)));
        if options.transpose {
            sides.reverse();
        }
        let [(users, edge_users, user_labels), (servers, edge_servers, server_labels)] = sides;
        let graph = GraphBuf::from_edges(users, servers, &edge_users, &edge_servers)?;
        let weights = weights
            .map(|list| list.finish(graph.view(), &edge_users, &edge_servers))
            .transpose()?;
        notes.insert(0, if options.transpose { detected + "; then transposed" } else { detected });
        if dropped_zeros > 0 {
            notes.push(format!(
                "a stored zero is no edge; the file has {dropped_zeros} (--keep-zeros keeps them)"
            ));
        }
        let repeats = edge_users.len() - graph.view().edges();
        if repeats > 0 {
            notes.push(format!("a repeated edge counts once; the file has {repeats}"));
        }
        for (side, labels) in [("users", &user_labels), ("servers", &server_labels)] {
            if let Some([first, second]) = labels.as_ref().and_then(Labels::look_alikes) {
                let [first, second] = [first, second].map(quote);
                notes.push(format!("{first} and {second} look alike, but are different {side}"));
            }
        }
        let labels = [user_labels, server_labels];
        let shown = weights.as_ref().filter(|its| its.are_used(options));
        let first_user = preview::first_user(graph.view(), &labels, shown, options.weights);
        let (left_out, rows, is_whole) = (Vec::new(), 0, true);
        Ok(Input {
            graph,
            format,
            labels,
            weights,
            dropped_zeros,
            notes,
            first_user,
            left_out,
            reading,
            periods,
            rest,
            vetoes,
            rows,
            repeats,
            is_whole,
        })
    }
}
