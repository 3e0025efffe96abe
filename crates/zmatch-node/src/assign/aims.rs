//! The sums that rules want least, from doubles to the core's whole costs.

use std::borrow::Cow;

use napi_derive::napi;
use zmatch::assign::{Aim, Costs};
use zmatch::buffer;

use crate::error::{Result, of_core};
use crate::problem::Words;

pub type Doubles<'a> = &'a [f64];

#[napi(object, object_to_js = false)]
pub struct AimArrays<'a> {
    /// Those that have a cost. Without it, all have.
    #[napi(ts_type = "Uint32Array")]
    pub edges: Option<Words<'a>>,
    #[napi(ts_type = "Float64Array")]
    pub costs: Doubles<'a>,
}

struct Sum<'a> {
    edges: Option<Cow<'a, [u32]>>,
    weights: Cow<'a, [f64]>,
}

/// Aims that may own their arrays.
pub(super) struct Sums<'a>(Vec<Sum<'a>>);

impl<'a> Sums<'a> {
    pub fn new(given: Vec<AimArrays<'a>>) -> Self {
        let sum =
            |its: AimArrays<'a>| Sum { edges: its.edges.map(Cow::from), weights: its.costs.into() };
        Self(given.into_iter().map(sum).collect())
    }

    pub fn copied(&self) -> zmatch::Result<Sums<'static>> {
        let copy = |Sum { edges, weights }: &Sum| {
            let edges = edges.as_deref().map(buffer::copied).transpose()?.map(Cow::from);
            Ok(Sum { edges, weights: buffer::copied(weights)?.into() })
        };
        self.0.iter().map(copy).collect::<zmatch::Result<_>>().map(Sums)
    }

    pub fn costs(&self) -> zmatch::Result<Vec<Costs>> {
        self.0.iter().map(|sum| Costs::new(&sum.weights, false)).collect()
    }

    pub fn aims<'b>(&'b self, costs: &'b [Costs]) -> Vec<Aim<'b>> {
        let aim = |(sum, its): (&'b Sum, &'b Costs)| Aim {
            edges: sum.edges.as_deref(),
            costs: &its.costs,
        };
        self.0.iter().zip(costs).map(aim).collect()
    }
}

/// Decimals add up exactly, so 0.1 and 0.2 give 0.3.
#[napi(catch_unwind)]
pub fn sum_of(weights: &[f64]) -> Result<f64> {
    Ok(Costs::new(weights, false).map_err(of_core)?.total(weights, 0..weights.len() as u32))
}
