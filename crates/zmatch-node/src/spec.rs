//! Specifications from JavaScript, checked and turned into the core's.

use std::sync::Arc;

use napi::bindgen_prelude::{Either4, Uint32Array};
use napi_derive::napi;
use zmatch::batch::Method;
use zmatch::tails::TailsSpec;
use zmatch::{Algorithm, Ensemble, GraphBuf, Measures, SequenceSpec, ThresholdSpec, Value, memory};

use crate::error::{Result, invalid, of_core};
use crate::graph::borrow;

const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;

pub(crate) fn whole<T: TryFrom<u64>>(name: &str, value: f64) -> Result<T> {
    let exact = value as u64 as f64 == value && value <= MAX_SAFE_INTEGER;
    (exact.then_some(value as u64).and_then(|value| T::try_from(value).ok()))
        .ok_or_else(|| invalid(format!("{name} = {value} is not a whole number in range")))
}

pub(crate) fn exact_algorithm(name: &str) -> Result<Algorithm> {
    match name {
        "auto" => Ok(Algorithm::Auto),
        "push-relabel" => Ok(Algorithm::PushRelabel),
        "hopcroft-karp" => Ok(Algorithm::HopcroftKarp),
        _ => Err(invalid(format!("there is no algorithm {name:?}"))),
    }
}

#[napi(object)]
pub struct GivenGraph {
    pub servers: f64,
    pub offsets: Uint32Array,
    pub neighbours: Uint32Array,
}

impl GivenGraph {
    /// A copy, since background threads may not see JavaScript's arrays.
    fn copied(&self) -> Result<GraphBuf> {
        let mut graph = GraphBuf::default();
        let given = borrow(self.servers, &self.offsets, &self.neighbours)?;
        graph.keep_edges(given, |_, _| true).map_err(of_core)?;
        Ok(graph)
    }
}

#[napi(object)]
pub struct Parameter {
    pub name: String,
    /// A number, a word, pairs of a whole number and its weight, or a graph.
    pub value: Either4<f64, String, Vec<(f64, f64)>, GivenGraph>,
    pub seeds: bool,
}

impl Parameter {
    fn checked(&self) -> Result<zmatch::Parameter> {
        let row = |&(key, probability): &(f64, f64)| Ok((whole(&self.name, key)?, probability));
        let value = match &self.value {
            Either4::A(number) => Value::Number(number + 0.0),
            Either4::B(word) => Value::Word(word.as_str().into()),
            Either4::D(graph) => Value::Graph(Arc::new(graph.copied()?)),
            Either4::C(rows) => Value::Table(rows.iter().map(row).collect::<Result<_>>()?),
        };
        Ok(zmatch::Parameter { name: self.name.as_str().into(), value, seeds: self.seeds })
    }
}

#[napi(object)]
pub struct GraphSpec {
    pub ensemble: String,
    pub parameters: Option<Vec<Parameter>>,
    pub seed: f64,
    pub users: f64,
    pub servers: f64,
    pub k: f64,
}

impl GraphSpec {
    pub(crate) fn checked(&self) -> Result<zmatch::GraphSpec> {
        let parameters = self.parameters.iter().flatten().map(Parameter::checked);
        let parameters = parameters.collect::<Result<_>>()?;
        let spec = zmatch::GraphSpec {
            ensemble: Ensemble { name: self.ensemble.as_str().into(), parameters },
            users: whole("users", self.users)?,
            servers: whole("servers", self.servers)?,
            k: self.k + 0.0, // −0 would seed another stream than 0.
            seed: whole("seed", self.seed)?,
        };
        spec.validate().map_err(of_core)?;
        Ok(spec)
    }

    pub(crate) fn sequence(&self) -> Result<SequenceSpec> {
        self.checked()?.sequence().map_err(of_core)
    }
}

#[napi(object)]
pub struct SampleSpec {
    pub graph: GraphSpec,
    pub z: f64,
    pub algorithm: String,
    pub measures: Vec<String>,
    /// With these capacities, a sample is its threshold for each of them.
    pub targets: Option<Vec<f64>>,
    /// With targets: the numbers of draws after which the nodes of low degree are counted.
    pub census_draws: Option<Vec<f64>>,
    /// With a depth and an effort, a sample is a chain into both tails.
    pub chain: Option<(f64, f64)>,
}

impl SampleSpec {
    pub(crate) fn checked(&self) -> Result<Method> {
        let (z, algorithm) = (whole("z", self.z)?, exact_algorithm(&self.algorithm)?);
        if let Some((depth, effort)) = self.chain {
            let spec = TailsSpec { graph: self.graph.checked()?, z, depth, effort };
            spec.validate().map_err(of_core)?;
            return Ok(Method::Tails(spec));
        }
        let Some(targets) = &self.targets else {
            let graph = self.graph.checked()?;
            let measures = Measures::named(&self.measures).map_err(of_core)?;
            let spec = zmatch::SampleSpec { graph, z, algorithm, measures };
            return Ok(Method::Grid(spec));
        };
        let targets =
            targets.iter().map(|&target| whole("target", target)).collect::<Result<_>>()?;
        let spec = ThresholdSpec { sequence: self.graph.sequence()?, z, algorithm, targets };
        spec.validate().map_err(of_core)?;
        let after = self.census_draws.iter().flatten().map(|&draws| whole("draws", draws));
        Ok(Method::Threshold(spec, after.collect::<Result<_>>()?))
    }
}

#[napi(object)]
pub struct SampleCost {
    /// The most memory that one thread takes.
    pub bytes: f64,
    /// Roughly in proportion to one sample's time.
    pub steps: f64,
}

#[napi(catch_unwind)]
pub fn sample_cost(spec: SampleSpec) -> Result<SampleCost> {
    let method = spec.checked()?;
    let bytes = match &method {
        Method::Grid(spec) => memory::sampler_bytes(spec),
        Method::Threshold(spec, _) => memory::threshold_finder_bytes(spec),
        Method::Tails(spec) => memory::chain_bytes(spec),
    };
    Ok(SampleCost { bytes, steps: method.steps() })
}

/// The most memory that drawing a graph and handing it over takes. See `generate_graph`.
#[napi(catch_unwind)]
pub fn generator_bytes(spec: GraphSpec, edges: Option<f64>) -> Result<f64> {
    if let Some(edges) = edges {
        return Ok(memory::sequence_graph_bytes(&spec.sequence()?, edges));
    }
    let spec = spec.checked()?;
    Ok(memory::generator_bytes(&spec) + memory::instance_bytes(&spec))
}
