//! A graph that grows by one uniformly random edge after another. Its first m distinct edges are a
//! uniform choice of m out of all N·S, so `er` is this graph at a binomial m.

use rustc_hash::FxHashSet;

use super::stream::Stream;
use crate::error::ensure;
use crate::graph::check_size;
use crate::{Error, GraphBuf, Result, buffer};

/// A seeded family of edge sequences.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SequenceSpec {
    pub users: u32,
    pub servers: u32,
    pub seed: u64,
}

impl SequenceSpec {
    pub fn validate(&self) -> Result<()> {
        ensure(self.users > 0 && self.servers > 0, || {
            "a random graph needs at least one user and one server".into()
        })?;
        check_size(self.users as usize, self.servers as usize, 0)
    }

    /// The user and the server of each draw of sequence number `sample`, with its repeats.
    pub fn draws(&self, sample: u64) -> impl Iterator<Item = (u32, u32)> + use<> {
        let (mut stream, Self { users, servers, .. }) = (Stream::of_sequence(self, sample), *self);
        std::iter::repeat_with(move || stream.pair_below(users, servers))
    }

    /// The graph of the first `edges` distinct edges of sequence number `sample`.
    pub fn graph(&self, sample: u64, edges: usize) -> Result<GraphBuf> {
        self.validate()?;
        let (users, servers) = (self.users as usize, self.servers as usize);
        check_size(users, servers, edges)?;
        ensure(edges <= users * servers, || {
            format!("{users} users and {servers} servers have no {edges} distinct edges")
        })?;
        let mut seen = FxHashSet::default();
        seen.try_reserve(edges).map_err(|_| Error::OutOfMemory { bytes: 9 * edges })?;
        let mut ends = [Vec::new(), Vec::new()];
        ends.iter_mut().try_for_each(|ends| buffer::make_room(ends, edges))?;
        for (user, server) in self.draws(sample).filter(|&edge| seen.insert(edge)).take(edges) {
            ends[0].push(user);
            ends[1].push(server);
        }
        GraphBuf::from_edges(users, servers, &ends[0], &ends[1])
    }
}

/// The draws so far of one sequence, with its repeats.
#[derive(Debug, Default)]
pub(crate) struct Draws {
    pub users: Vec<u32>,
    pub servers: Vec<u32>,
}

/// Fills [`Draws`] on demand.
pub(crate) struct Sequence<'a> {
    spec: SequenceSpec,
    stream: Stream,
    pub draws: &'a mut Draws,
}

impl<'a> Sequence<'a> {
    pub fn new(spec: SequenceSpec, sample: u64, draws: &'a mut Draws) -> Self {
        draws.users.clear();
        draws.servers.clear();
        Self { spec, stream: Stream::of_sequence(&spec, sample), draws }
    }

    /// Makes sure of the first `count` draws.
    pub fn draw_until(&mut self, count: usize) -> Result<()> {
        let Self { spec, stream, draws } = self;
        let drawn = draws.users.len();
        if count <= drawn {
            return Ok(());
        }
        check_size(0, 0, count)?;
        buffer::lengthen(&mut draws.users, count, 0)?;
        buffer::lengthen(&mut draws.servers, count, 0)?;
        // A local copy stays in registers.
        let (mut local, SequenceSpec { users, servers, .. }) = (stream.clone(), *spec);
        for (user, server) in draws.users[drawn..].iter_mut().zip(&mut draws.servers[drawn..]) {
            (*user, *server) = local.pair_below(users, servers);
        }
        *stream = local;
        Ok(())
    }
}
