//! All solutions of a knot as the paths through layers of states, one layer for each user. Its size
//! is exponential in the number of servers that are open at once, but only linear in the rest, so
//! rings, ladders and narrow boards of any length fit.

mod allowance;
mod layers;
mod plan;

use std::ops::Range;

use super::knot::{Knot, Sums};
use super::wide::Wide;
use crate::ensemble::stream::Stream;
use crate::{Cancel, Result, buffer};
pub(super) use allowance::Allowance;
pub use allowance::Effort;
use plan::Plan;

/// Its arcs, and its weight.
fn words_of_state(servers: usize) -> usize {
    servers + 1 + size_of::<Wide>() / 4
}

const DEAD_END: u32 = u32::MAX;

#[derive(Debug, Clone)]
struct Layer {
    user: u32,
    /// Those before the user chooses.
    states: Range<usize>,
    first_arc: usize,
}

#[derive(Debug, Default)]
pub(super) struct Diagram {
    layers: Vec<Layer>,
    /// For each state, and each of the user's servers and then the outside: the place of the next
    /// state in its layer.
    arcs: Vec<u32>,
    /// For each state, the weight of all ways to go on from it.
    weights: Vec<Wide>,
}

impl Diagram {
    /// Nothing if it is too large. A failed attempt uses up the allowance too.
    pub fn of(knot: &Knot, allowance: &mut Allowance, cancel: &Cancel) -> Result<Option<Self>> {
        let granted = allowance.grant(knot);
        let Some(plan) = Plan::of(knot, granted, cancel)? else { return Ok(None) };
        let (mut diagram, mut left) = (Self::default(), granted);
        let fits = layers::lay_out(&mut diagram, (knot, &plan), &mut left, cancel)?;
        allowance.charge(knot, granted - left);
        if fits {
            diagram.weigh(knot, cancel)?;
        }
        Ok(fits.then_some(diagram))
    }

    fn weigh(&mut self, knot: &Knot, cancel: &Cancel) -> Result<()> {
        let last_state = self.layers.last().map_or(0, |layer| layer.states.end);
        self.weights = buffer::filled(last_state + 1, Wide::ONE)?;
        for layer in self.layers.iter().rev() {
            cancel.check()?;
            for place in 0..layer.states.len() {
                let sum =
                    self.ways(knot, layer, place).fold(Wide::ZERO, |sum, (.., its)| sum + its);
                self.weights[layer.states.start + place] = sum;
            }
        }
        Ok(())
    }

    /// Each way on from a state: the user's choice, the place of the next state, and its weight.
    fn ways(
        &self,
        knot: &Knot,
        layer: &Layer,
        place: usize,
    ) -> impl Iterator<Item = (usize, usize, Wide)> {
        let servers = knot.servers_of.view().row(layer.user).len();
        let (outside, later) =
            (knot.outside[layer.user as usize], &self.weights[layer.states.end..]);
        let arcs = &self.arcs[layer.first_arc + place * (servers + 1)..][..=servers];
        arcs.iter().enumerate().filter(|(_, next)| **next != DEAD_END).map(
            move |(choice, &next)| {
                let weight = later[next as usize];
                (
                    choice,
                    next as usize,
                    if choice < servers { weight } else { weight * outside.into() },
                )
            },
        )
    }

    /// The same with their chances, for a state that some solution passes.
    fn chances(
        &self,
        knot: &Knot,
        layer: &Layer,
        place: usize,
    ) -> impl Iterator<Item = (usize, usize, f64)> {
        let share = self.weights[layer.states.start + place].inverse();
        let ways = self.ways(knot, layer, place).filter(|(.., weight)| !weight.is_zero());
        ways.map(move |(choice, next, weight)| (choice, next, (weight * share).to_f64()))
    }

    /// Also sets each user's chance of going outside, in `away`.
    pub fn sums(&self, knot: &Knot, away: &mut [f64], cancel: &Cancel) -> Result<Sums> {
        let (mut reached, mut next_reached, mut chosen) = (vec![1.0], Vec::new(), Vec::new());
        let mut squares = 0.0;
        for (index, layer) in self.layers.iter().enumerate() {
            cancel.check()?;
            let servers = knot.servers_of.view().row(layer.user).len();
            let next_states = self.layers.get(index + 1).map_or(1, |next| next.states.len());
            buffer::refill(&mut next_reached, next_states, 0.0)?;
            buffer::refill(&mut chosen, servers + 1, 0.0)?;
            for (place, &before) in reached.iter().enumerate().filter(|(_, before)| **before > 0.0)
            {
                for (choice, next, chance) in self.chances(knot, layer, place) {
                    chosen[choice] += before * chance;
                    next_reached[next] += before * chance;
                }
            }
            squares += chosen[..servers].iter().map(|chance| chance * chance).sum::<f64>();
            away[knot.users[layer.user as usize] as usize] = chosen[servers];
            std::mem::swap(&mut reached, &mut next_reached);
        }
        Ok(Sums { weight: self.weights[0], squares })
    }

    /// Sets each user's place in its row, or the row's length if it goes outside.
    pub fn draw(&self, knot: &Knot, choices: &mut [u32], stream: &mut Stream) {
        let mut place = 0;
        for layer in &self.layers {
            let mut left = stream.fraction();
            for (choice, next, chance) in self.chances(knot, layer, place) {
                if left >= 0.0 {
                    (choices[layer.user as usize], place, left) =
                        (choice as u32, next, left - chance);
                }
            }
        }
    }
}
