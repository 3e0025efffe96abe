//! Random graphs. A graph is a pure function of its [`GraphSpec`] and its sample index, on every
//! platform and in every release: stored runs rely on it, so no draw may be added or moved.

mod choice;
mod custom;
mod degree_table;
mod er;
mod regular;
mod rows;
mod sequence;
pub(crate) mod stream;

use std::fmt::Debug;
use std::sync::Arc;

use crate::error::ensure;
use crate::graph::check_size;
use crate::{Cancel, Error, Graph, GraphBuf, Result};
pub use sequence::SequenceSpec;
pub(crate) use sequence::{Draws, Sequence};
use stream::Stream;

const KINDS: &[Kind] = &[er::KIND, regular::KIND, choice::KIND, custom::KIND];

/// What the file of each ensemble provides.
struct Kind {
    /// It also seeds the graphs.
    name: &'static str,
    /// Refuses a graph that cannot exist, although its sizes and k are in range.
    validate: fn(&GraphSpec) -> Result<()>,
    /// An upper bound on the bytes that drawing takes beside the graph.
    scratch_bytes: fn(&GraphSpec) -> f64,
    start: fn() -> Box<dyn Draw>,
}

/// The buffers of one ensemble, which serve one graph after another.
trait Draw: Debug + Send {
    /// Fills in the rows of `graph`.
    fn draw(
        &mut self,
        spec: &GraphSpec,
        stream: Stream,
        graph: &mut GraphBuf,
        cancel: &Cancel,
    ) -> Result<()>;
}

/// A kind of random graph, with the parameters that only some kinds have.
#[derive(Debug, Clone, PartialEq)]
pub struct Ensemble {
    pub name: Arc<str>,
    /// For `regular`: the edge swaps attempted per edge.
    pub swaps: u32,
    /// For `custom`: each user degree with its probability.
    pub degrees: Arc<[(u32, f64)]>,
}

impl Ensemble {
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), swaps: 0, degrees: Arc::default() }
    }

    fn kind(&self) -> Result<&'static Kind> {
        (KINDS.iter().find(|kind| *kind.name == *self.name))
            .ok_or_else(|| Error::Invalid(format!("there is no ensemble {:?}", self.name)))
    }
}

/// A seeded sequence of random graphs.
#[derive(Debug, Clone, PartialEq)]
pub struct GraphSpec {
    pub ensemble: Ensemble,
    pub users: u32,
    pub servers: u32,
    /// The mean user degree.
    pub k: f64,
    pub seed: u64,
}

impl GraphSpec {
    pub fn mean_edges(&self) -> f64 {
        f64::from(self.users) * self.k
    }

    /// Roughly how many steps one graph takes: its nodes, its edges and their swaps.
    pub(crate) fn steps(&self) -> f64 {
        let swaps = f64::from(self.ensemble.swaps);
        f64::from(self.users) + f64::from(self.servers) + self.mean_edges() * (1.0 + swaps)
    }

    pub(crate) fn scratch_bytes(&self) -> f64 {
        self.ensemble.kind().map_or(0.0, |kind| (kind.scratch_bytes)(self))
    }

    pub fn validate(&self) -> Result<()> {
        let Self { users, servers, k, seed, .. } = *self;
        SequenceSpec { users, servers, seed }.validate()?;
        ensure((0.0..=f64::from(servers)).contains(&k), || {
            format!("k = {k} is not between 0 and the number of servers, {servers}")
        })?;
        check_size(users as usize, servers as usize, self.mean_edges() as usize)?;
        (self.ensemble.kind()?.validate)(self)
    }
}

/// Draws graphs, one at a time, into buffers that it reuses.
#[derive(Debug, Default)]
pub struct Generator {
    graph: GraphBuf,
    /// Those of the last graph's ensemble, with its name.
    buffers: Option<(&'static str, Box<dyn Draw>)>,
}

impl Generator {
    /// Draws graph number `sample` of the sequence, in O(N + S + E) expected time.
    pub fn generate(
        &mut self,
        spec: &GraphSpec,
        sample: u64,
        cancel: &Cancel,
    ) -> Result<Graph<'_>> {
        spec.validate()?;
        let Kind { name, start, .. } = spec.ensemble.kind()?;
        self.buffers.take_if(|(owner, _)| owner != name);
        let (_, buffers) = self.buffers.get_or_insert_with(|| (name, start()));
        self.graph.servers = spec.servers as usize;
        buffers.draw(spec, Stream::new(spec, sample), &mut self.graph, cancel)?;
        Ok(self.graph.view())
    }

    /// The graph that was drawn last.
    pub fn into_graph(self) -> GraphBuf {
        self.graph
    }
}
