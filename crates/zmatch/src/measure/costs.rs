//! The least total cost of a maximum z-matching, proved by its prices.

use super::{Kind, Meter, OfGraph, Subject};
use crate::assign::{Costs, Outcome, Task, assign};
use crate::memory::Shape;
use crate::{Error, Quotas, Result, Solver, buffer, price_check};

/// The share of the total by which the rounding of the costs may at worst raise it.
const TOLERANCE: f64 = 1e-6;

pub(super) const KIND: Kind = Kind {
    name: "costs",
    columns: &["totalCost"],
    bytes: |spec| {
        let shape = Shape::from(&spec.graph);
        shape.assign_bytes(spec.largest_quotas(), Quotas::Uniform(1)) + 8.0 * shape.edges
    },
    start: || Meter::Graph(Box::new(Cheapest)),
};

#[derive(Debug)]
struct Cheapest;

/// The pairs, their total, and the most that rounding can have added to it.
fn cheapest(subject: Subject, weights: &[f64]) -> Result<(u32, f64, f64)> {
    let Subject { graph, quotas, algorithm, cancel, .. } = subject;
    let costs = Costs::new(weights, false)?;
    let task = Task { costs: Some(&costs.costs), algorithm, ..Task::new(graph, quotas) };
    let Outcome::Assigned(best) = assign(&task, cancel)? else {
        unreachable!("there are no minimums")
    };
    price_check::check(&task, &best, cancel)?;
    let edges = best.edges()?;
    Ok((
        edges.len() as u32,
        costs.total(weights, edges.iter().copied()),
        costs.resolution() * edges.len() as f64,
    ))
}

impl OfGraph for Cheapest {
    fn measure(&mut self, of: Subject, _: &mut Solver, values: &mut [f64]) -> Result<Option<u32>> {
        let weights =
            of.costs.ok_or_else(|| Error::Invalid("these graphs have no costs".into()))?;
        let (pairs, mut total, mut doubt) = cheapest(of, weights)?;
        // Under a high power, the optimum can be tiny beside the typical cost, which sets the
        // rounding. No edge that costs more than a whole solution is needed, so those are capped.
        let mut cap = f64::INFINITY;
        while doubt > TOLERANCE * total && total > 0.0 && 4.0 * total < cap {
            cap = 2.0 * total;
            let capped = buffer::collected(weights.iter().map(|weight| weight.min(cap)))?;
            let (_, finer, finer_doubt) = cheapest(of, &capped)?;
            (total, doubt) = (total.min(finer), finer_doubt);
        }
        values[0] = total;
        Ok(Some(pairs))
    }
}
