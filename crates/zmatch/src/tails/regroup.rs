//! A move that takes a server out of use, or into it, at once. Single users would need about
//! e^degree tries for that. It keeps every user's degree, so where servers are picked uniformly, the
//! new graph is as likely as the old one.
//!
//! A server is busy if it has an edge for each of its t ≥ 1 seats. Beside the chosen one, m of the
//! S servers are busy. To open the chosen server, each user that lacks it and has d edges to the busy
//! ones moves one of them there, with the chance d/(m + 1). To close it, j of its n users stay, with
//! j drawn from 0 to t − 1, and each of the others picks a busy server that it lacks. The chance of
//! proposing to close, over that of proposing to open, is
//!
//! ```text
//! (S − m)/(m + 1) · 1/(t · binomial(n, j)) · Π (m + 1)/(m + 1 − d)
//! ```
//!
//! The product is over the users that lack the closed server.

use libm::log;

use super::column::log_binomial;
use super::graph::{ChainGraph, Shift};
use crate::ensemble::stream::Stream;
use crate::{Result, buffer};

#[derive(Debug, Default)]
pub(super) struct Regrouping {
    busy: Vec<u32>,
    /// For each server: its edges beyond t − 1, or 0 for the chosen one.
    spare: Vec<u32>,
}

impl Regrouping {
    /// Fills in the shifts. Returns the logarithm of the chance of the way back over that of the
    /// way there, unless there is no way back.
    pub fn propose(
        &mut self,
        graph: &ChainGraph,
        stream: &mut Stream,
        shifts: &mut Vec<Shift>,
    ) -> Result<Option<f64>> {
        let Self { busy, spare } = self;
        let (servers, opens) = (graph.quotas.len(), stream.bits() & 1 == 0);
        let seats_of = |server: usize| graph.quotas[server].max(1);
        buffer::make_room(spare, servers)?;
        spare
            .extend((0..servers).map(|its| graph.degree_of[its].saturating_sub(seats_of(its) - 1)));
        let mut candidates = (0..servers).filter(|&its| (spare[its] == 0) == opens);
        let count = candidates.clone().count() as u32;
        let Some(chosen) = candidates.nth(stream.below(count.max(1)) as usize) else {
            return Ok(None);
        };
        spare[chosen] = 0;
        buffer::make_room(busy, servers)?;
        busy.extend((0..servers as u32).filter(|&its| spare[its as usize] > 0));
        let (others, seats, degree) =
            (busy.len() as u32, seats_of(chosen), graph.degree_of[chosen]);
        let staying = if opens { degree } else { stream.below(seats) };

        let is_busy = |server: u32| spare[server as usize] > 0;
        let (mut left, mut to_stay, mut product, mut log_ratio) = (degree, staying, 1.0, 0.0);
        let own = Some(chosen as u32);
        for (user, row) in (0..).zip(&graph.rows) {
            let mut edges = row.iter().filter(|&&server| is_busy(server)).count() as u32;
            if row.contains(&(chosen as u32)) {
                let stays = stream.below(left) < to_stay;
                (left, to_stay) = (left - 1, to_stay - u32::from(stays));
                if stays {
                    continue;
                }
                if edges == others {
                    return Ok(None);
                }
                let mut picks = std::iter::repeat_with(|| busy[stream.below(others) as usize]);
                let to = picks.find(|server| !row.contains(server));
                buffer::push(shifts, Shift { user, from: own, to })?;
                edges += 1;
            } else if opens {
                let mut its_busy = row.iter().copied().filter(|&server| is_busy(server));
                if let from @ Some(_) = its_busy.nth(stream.below(others + 1) as usize) {
                    buffer::push(shifts, Shift { user, from, to: own })?;
                }
            }
            product *= f64::from(others + 1) / f64::from(others + 1 - edges);
            if product > 1e200 {
                (log_ratio, product) = (log_ratio + log(product), 1.0);
            }
        }

        let all = staying + shifts.len() as u32;
        let stays_busy = |server: u32| {
            let spare = &mut spare[server as usize];
            *spare -= 1;
            *spare > 0
        };
        if opens && !(all >= seats && shifts.iter().filter_map(|its| its.from).all(stays_busy)) {
            return Ok(None);
        }
        let choices = f64::from(servers as u32 - others) / f64::from(others + 1) / f64::from(seats);

        log_ratio += log(product * choices) - log_binomial(all, staying);
        Ok(Some(if opens { log_ratio } else { -log_ratio }))
    }
}
