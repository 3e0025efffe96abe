//! What rules want least, from doubles to the core's whole costs.

use std::borrow::Cow;

use napi_derive::napi;
use zmatch::assign::{Aim, Costs, SeatCosts, Sum};
use zmatch::buffer;

use crate::error::{Result, of_core};
use crate::problem::Words;

pub type Doubles<'a> = &'a [f64];

/// It makes an aim one of loads. Its costs are then each node's offset.
#[napi(object, object_to_js = false)]
#[derive(Clone, Copy)]
pub struct Seats {
    pub of_users: bool,
    pub rise: bool,
    pub top: f64,
}

#[napi(object, object_to_js = false)]
pub struct AimArrays<'a> {
    /// Those that have a cost. Without it, all have.
    #[napi(ts_type = "Uint32Array")]
    pub edges: Option<Words<'a>>,
    #[napi(ts_type = "Float64Array")]
    pub costs: Doubles<'a>,
    pub seats: Option<Seats>,
}

struct Given<'a> {
    edges: Option<Cow<'a, [u32]>>,
    weights: Cow<'a, [f64]>,
    seats: Option<Seats>,
}

/// Aims that may own their arrays.
pub(super) struct Aims<'a>(Vec<Given<'a>>);

impl<'a> Aims<'a> {
    pub fn new(given: Vec<AimArrays<'a>>) -> Self {
        let aim = |AimArrays { edges, costs, seats }| Given {
            edges: edges.map(Cow::from),
            weights: costs.into(),
            seats,
        };
        Self(given.into_iter().map(aim).collect())
    }

    pub fn copied(&self) -> zmatch::Result<Aims<'static>> {
        let copy = |Given { edges, weights, seats }: &Given| {
            let edges = edges.as_deref().map(buffer::copied).transpose()?.map(Cow::from);
            Ok(Given { edges, weights: buffer::copied(weights)?.into(), seats: *seats })
        };
        self.0.iter().map(copy).collect::<zmatch::Result<_>>().map(Aims)
    }

    pub fn costs(&self) -> zmatch::Result<Vec<Costs>> {
        self.0.iter().map(|aim| Costs::new(&aim.weights, false)).collect()
    }

    pub fn sums<'b>(&'b self, costs: &'b [Costs]) -> impl Iterator<Item = Sum<'b>> {
        self.0
            .iter()
            .zip(costs)
            .map(|(aim, its)| Sum { edges: aim.edges.as_deref(), costs: &its.costs })
    }

    pub fn aims<'b>(&'b self, costs: &'b [Costs]) -> Vec<Aim<'b>> {
        let aim = |(sum, given): (Sum<'b>, &Given)| {
            let Some(Seats { of_users, rise, top }) = given.seats else { return Aim::Pairs(sum) };
            let seats = SeatCosts { offsets: sum.costs, rise, top: top as i64 };
            if of_users { Aim::UserLoads(seats) } else { Aim::ServerLoads(seats) }
        };
        self.sums(costs).zip(&self.0).map(aim).collect()
    }
}

/// Decimals add up exactly, so 0.1 and 0.2 give 0.3.
#[napi(catch_unwind)]
pub fn sum_of(weights: &[f64]) -> Result<f64> {
    Ok(Costs::new(weights, false).map_err(of_core)?.total(weights, 0..weights.len() as u32))
}
