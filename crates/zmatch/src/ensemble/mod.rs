//! Random instances. Each is a pure function of its [`GraphSpec`] and its sample index, on every
//! platform and in every release: stored runs rely on it, so no draw may be added or moved.
//! Logarithms and powers come from `libm`, which builds them from arithmetic that IEEE 754 fixes.

mod choice;
mod costs;
mod custom;
mod degree_table;
mod er;
mod geometric;
mod lattice;
mod parameters;
mod popularity;
mod quota_mix;
mod regular;
mod rows;
mod sequence;
mod shells;
mod shuffle;
pub(crate) mod stream;
mod torus;

use std::fmt::Debug;

use crate::error::ensure;
use crate::graph::check_size;
use crate::{Cancel, Error, Graph, GraphBuf, Quotas, Result};
pub use parameters::{Ensemble, Parameter, Value};
pub(crate) use rows::UserLaw;
pub(crate) use sequence::{Draws, Sequence};
pub use sequence::{Growth, SequenceSpec};
use stream::Stream;

const KINDS: &[Kind] = &[
    er::KIND,
    regular::KIND,
    choice::KIND,
    custom::KIND,
    geometric::KIND,
    lattice::KIND,
    shuffle::KIND,
];

/// What the file of each ensemble provides.
struct Kind {
    /// It also seeds the graphs.
    name: &'static str,
    /// Refuses a graph that cannot exist, although its sizes and k are in range.
    validate: fn(&GraphSpec) -> Result<()>,
    /// An upper bound on the bytes that drawing takes beside the graph.
    scratch_bytes: fn(&GraphSpec) -> f64,
    /// How many times drawing goes through the edges.
    passes: fn(&GraphSpec) -> f64,
    start: fn() -> Box<dyn Draw>,
}

/// A graph, with the quotas of its servers, and perhaps costs.
#[derive(Debug, Clone, Copy)]
pub struct Instance<'a> {
    pub graph: Graph<'a>,
    pub quotas: Quotas<'a>,
    /// In the order of the graph's rows.
    pub costs: Option<&'a [f64]>,
    /// For a shuffle: the given graph's edges that it has after half the swaps, and after all.
    pub kept_edges: Option<[u32; 2]>,
}

#[derive(Debug, Default)]
struct InstanceBuf {
    graph: GraphBuf,
    /// Left empty, every server takes z users.
    quotas: Vec<u32>,
    costs: Vec<f64>,
    kept_edges: Option<[u32; 2]>,
}

/// The buffers of one ensemble, which serve one graph after another.
trait Draw: Debug + Send {
    /// Fills in the rows of the graph, and what else only this ensemble knows.
    fn draw(
        &mut self,
        spec: &GraphSpec,
        stream: Stream,
        instance: &mut InstanceBuf,
        cancel: &Cancel,
    ) -> Result<()>;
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

    /// Hardly a graph of independent edges has more.
    fn most_edges(&self) -> usize {
        (self.mean_edges() + 8.0 * self.mean_edges().sqrt()) as usize
    }

    pub(crate) fn has_quota_mix(&self) -> bool {
        !quota_mix::counts(self).is_empty()
    }

    /// The graphs of this ensemble, size and seed that grow edge by edge, whatever k.
    pub fn sequence(&self) -> Result<SequenceSpec> {
        let Self { users, servers, seed, ref ensemble, .. } = *self;
        let is_plain =
            popularity::skew(self) == 0.0 && !self.has_quota_mix() && costs::law(self).is_none();
        let growth = match &*ensemble.name {
            "er" if is_plain => Growth::AtRandom,
            "geometric" if is_plain => Growth::ByRadius { dimension: geometric::dimension(self) },
            _ => return Err(Error::Invalid("these graphs do not grow edge by edge".into())),
        };
        Ok(SequenceSpec { growth, users, servers, seed })
    }

    fn kind(&self) -> Result<&'static Kind> {
        let name = &*self.ensemble.name;
        (KINDS.iter().find(|kind| kind.name == name))
            .ok_or_else(|| Error::Invalid(format!("there is no ensemble {name:?}")))
    }

    /// Roughly how many steps one graph takes.
    pub(crate) fn steps(&self) -> f64 {
        let passes = self.kind().map_or(1.0, |kind| (kind.passes)(self));
        f64::from(self.users) + f64::from(self.servers) + self.mean_edges() * passes
    }

    /// Those of an instance's quotas and costs.
    pub(crate) fn added_bytes(&self) -> f64 {
        let quotas = if self.has_quota_mix() { 4.0 * f64::from(self.servers) } else { 0.0 };
        quotas + costs::law(self).map_or(0.0, |_| 8.0 * self.mean_edges())
    }

    pub(crate) fn scratch_bytes(&self) -> f64 {
        // Few seats make the solver scan, which its estimate for the largest quotas does not expect.
        let scans = if self.has_quota_mix() { 9.0 * f64::from(self.servers) } else { 0.0 };
        scans + self.added_bytes() + self.kind().map_or(0.0, |kind| (kind.scratch_bytes)(self))
    }

    pub fn validate(&self) -> Result<()> {
        let Self { users, servers, k, seed, .. } = *self;
        SequenceSpec { growth: Growth::AtRandom, users, servers, seed }.validate()?;
        ensure((0.0..=f64::from(servers)).contains(&k), || {
            format!("k = {k} is not between 0 and the number of servers, {servers}")
        })?;
        check_size(users as usize, servers as usize, self.mean_edges() as usize)?;
        let checks =
            [self.kind()?.validate, popularity::validate, quota_mix::validate, costs::validate];
        checks.iter().try_for_each(|check| check(self))
    }
}

/// Draws instances, one at a time, into buffers that it reuses.
#[derive(Debug, Default)]
pub struct Generator {
    instance: InstanceBuf,
    /// Those of the last instance's ensemble, with its name.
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
        Ok(self.instance(spec, 1, sample, cancel)?.graph)
    }

    /// That graph with its quotas, which are `z` unless there is a mix, and any costs.
    pub fn instance(
        &mut self,
        spec: &GraphSpec,
        z: u32,
        sample: u64,
        cancel: &Cancel,
    ) -> Result<Instance<'_>> {
        spec.validate()?;
        let Kind { name, start, .. } = spec.kind()?;
        self.buffers.take_if(|(owner, _)| owner != name);
        let (_, buffers) = self.buffers.get_or_insert_with(|| (name, start()));
        self.instance.graph.servers = spec.servers as usize;
        self.instance.quotas.clear();
        self.instance.kept_edges = None;
        buffers.draw(spec, Stream::new(spec, sample), &mut self.instance, cancel)?;
        quota_mix::draw(spec, sample, &mut self.instance.quotas)?;
        costs::draw(spec, sample, &mut self.instance)?;
        let InstanceBuf { graph, quotas, costs, kept_edges } = &self.instance;
        Ok(Instance {
            graph: graph.view(),
            quotas: if quotas.is_empty() { Quotas::Uniform(z) } else { Quotas::PerServer(quotas) },
            costs: costs::law(spec).map(|_| &costs[..]),
            kept_edges: *kept_edges,
        })
    }

    pub(crate) fn graph(&self) -> Graph<'_> {
        self.instance.graph.view()
    }

    /// The graph that was drawn last.
    pub fn into_graph(self) -> GraphBuf {
        self.instance.graph
    }
}
