//! What else is as good as a best assignment, and what more places would gain.

use napi_derive::napi;
use zmatch::network::{Arc, Network};
use zmatch::{Cancel, buffer};

use super::aims::{AimArrays, Aims};
use crate::arrays::{Out, fill};
use crate::error::{Result, of_core};
use crate::problem::Words;
use crate::spec::whole;

#[napi(object, object_to_js = false)]
pub struct NetworkArrays<'a> {
    pub nodes: f64,
    /// Four numbers for each: its tail, its head, and its room ahead and back.
    #[napi(ts_type = "Uint32Array")]
    pub arcs: Words<'a>,
    pub aims: Vec<AimArrays<'a>>,
}

impl NetworkArrays<'_> {
    /// `ask` also gets the way back from each aim's costs to its weights.
    fn ask<T>(
        self,
        ask: impl FnOnce(Network, &dyn Fn(usize, i128) -> f64) -> zmatch::Result<T>,
    ) -> Result<T> {
        let (nodes, sums, cancel) =
            (whole("nodes", self.nodes)?, Aims::new(self.aims), Cancel::default());
        let costs = sums.costs().map_err(of_core)?;
        let aims: Vec<_> = sums.sums(&costs).collect();
        let arcs = self.arcs.chunks_exact(4);
        let arcs = arcs.map(|its| Arc { tail: its[0], head: its[1], ahead: its[2], back: its[3] });
        let weight_of = |place: usize, cost| costs[place % costs.len()].weight_of(cost);
        Network::new(nodes, arcs, &aims, &cancel)
            .and_then(|its| ask(its, &weight_of))
            .map_err(of_core)
    }
}

/// For the first arcs: 0, 1 or 2 if one is full in every best flow, in some, or in none. It returns
/// whether the flow is a best one.
#[napi(catch_unwind)]
pub fn fullness(
    network: NetworkArrays,
    #[napi(ts_arg_type = "Uint8Array")] marks: Out<u8>,
) -> Result<bool> {
    let Some(found) = network.ask(|its, _| its.fullness(marks.len()))? else { return Ok(false) };
    fill(marks, &found, |its| its as u8).map(|()| true)
}

/// For each new arc, given by its tail and head: the change of each aim. It returns as [`fullness`] does.
#[napi(catch_unwind)]
pub fn gains(
    network: NetworkArrays,
    new_arcs: &[u32],
    #[napi(ts_arg_type = "Float64Array")] changes: Out<f64>,
) -> Result<bool> {
    let found = network.ask(|its, weight_of| {
        let Some(costs) = its.gains(new_arcs.as_chunks().0)? else { return Ok(None) };
        let weights = costs.into_iter().enumerate().map(|(place, cost)| weight_of(place, cost));
        buffer::collected(weights).map(Some)
    })?;
    found.map_or(Ok(false), |found| fill(changes, &found, |its| its).map(|()| true))
}
