//! A graph that grows by one edge after another.

use rustc_hash::FxHashSet;

use super::geometric::check_dimension;
use super::shells::Shells;
use super::stream::Stream;
use crate::error::ensure;
use crate::graph::check_size;
use crate::{Cancel, Error, GraphBuf, Result, buffer};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Growth {
    /// The first m distinct edges are a uniform choice of m out of all N·S, so `er` is this graph at
    /// a binomial m.
    AtRandom,
    /// The pairs of a `geometric` graph, from the nearest on.
    ByRadius { dimension: usize },
}

/// A seeded family of edge sequences.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SequenceSpec {
    pub growth: Growth,
    pub users: u32,
    pub servers: u32,
    pub seed: u64,
}

impl SequenceSpec {
    pub fn validate(&self) -> Result<()> {
        ensure(self.users > 0 && self.servers > 0, || {
            "a random graph needs at least one user and one server".into()
        })?;
        if let Growth::ByRadius { dimension } = self.growth {
            check_dimension(dimension)?;
        }
        check_size(self.users as usize, self.servers as usize, 0)
    }

    /// The bytes that so many draws take beside their two lists.
    pub(crate) fn scratch_bytes(&self, draws: f64) -> f64 {
        let Growth::ByRadius { dimension } = self.growth else { return 0.0 };
        Shells::bytes(dimension, self.users.into(), self.servers.into(), draws)
    }

    /// The user and the server of each draw of sequence number `sample`, with its repeats, if it
    /// grows at random.
    pub fn draws(&self, sample: u64) -> impl Iterator<Item = (u32, u32)> + use<> {
        let (mut stream, Self { users, servers, .. }) = (Stream::of_sequence(self, sample), *self);
        std::iter::repeat_with(move || stream.pair_below(users, servers))
    }

    /// The graph of the first `edges` distinct edges of sequence number `sample`.
    pub fn graph(&self, sample: u64, edges: usize) -> Result<GraphBuf> {
        self.validate()?;
        let (users, servers) = (self.users as usize, self.servers as usize);
        check_size(users, servers, edges)?;
        ensure(edges <= users.saturating_mul(servers), || {
            format!("{users} users and {servers} servers have no {edges} distinct edges")
        })?;
        if self.growth != Growth::AtRandom {
            let (mut draws, cancel) = (Draws::default(), Cancel::default());
            Sequence::new(*self, sample, &mut draws, &cancel)?.draw_until(edges)?;
            return GraphBuf::from_edges(users, servers, &draws.users, &draws.servers);
        }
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
    shells: Shells,
}

impl Draws {
    /// For growth by the radius: the mean degree at which the graph gets this many edges.
    pub fn degree_at(&self, edges: u32) -> f64 {
        let last = edges as usize - 1;
        self.shells.degree_of(self.users[last], self.servers[last])
    }
}

/// Fills [`Draws`] on demand.
pub(crate) struct Sequence<'a> {
    spec: SequenceSpec,
    stream: Stream,
    cancel: &'a Cancel,
    pub draws: &'a mut Draws,
}

impl<'a> Sequence<'a> {
    pub fn new(
        spec: SequenceSpec,
        sample: u64,
        draws: &'a mut Draws,
        cancel: &'a Cancel,
    ) -> Result<Self> {
        draws.users.clear();
        draws.servers.clear();
        let mut stream = Stream::of_sequence(&spec, sample);
        if let Growth::ByRadius { dimension } = spec.growth {
            draws.shells.start(&spec, dimension, &mut stream, cancel)?;
        }
        Ok(Self { spec, stream, cancel, draws })
    }

    /// Makes sure of the first `count` draws.
    pub fn draw_until(&mut self, count: usize) -> Result<()> {
        let Self { spec, stream, cancel, draws } = self;
        let drawn = draws.users.len();
        if count <= drawn {
            return Ok(());
        }
        check_size(0, 0, count)?;
        buffer::lengthen(&mut draws.users, count, 0)?;
        buffer::lengthen(&mut draws.servers, count, 0)?;
        if spec.growth != Growth::AtRandom {
            for draw in drawn..count {
                // Once the graph is complete, each draw is a repeat.
                (draws.users[draw], draws.servers[draw]) =
                    draws.shells.next(spec, count - draw, cancel)?.unwrap_or((0, 0));
            }
            return Ok(());
        }
        // A local copy stays in registers.
        let (mut local, SequenceSpec { users, servers, .. }) = (stream.clone(), *spec);
        for (user, server) in draws.users[drawn..].iter_mut().zip(&mut draws.servers[drawn..]) {
            (*user, *server) = local.pair_below(users, servers);
        }
        *stream = local;
        Ok(())
    }
}
