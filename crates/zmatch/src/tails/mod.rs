//! The far tails of the capacity's distribution, by a Markov chain on graphs.
//!
//! One sample is one chain. From a typical graph it moves out into each tail, one
//! [window](window) of capacities at a time, and then back through the same windows. Within a
//! window, the visits of C + 1 over those of C are P(C + 1)/P(C) times e^tilt.

mod column;
mod graph;
mod regroup;
mod walker;
mod window;

use std::f64::consts::LN_10;

use libm::{exp, log};

use crate::error::ensure;
use crate::{Cancel, GraphSpec, Result};
use walker::Walker;
use window::{Stay, Tally, Window};

/// The names of [`Chain::numbers`].
pub const CHAIN_NUMBERS: [&str; 5] =
    ["lowestCapacity", "highestCapacity", "lowEnd", "highEnd", "chainSteps"];

/// The names of [`Chain::lists`]. The first five have an entry for each C but the highest.
pub const CHAIN_LISTS: [&str; 10] = [
    "tilts",
    "lowerOut",
    "upperOut",
    "lowerBack",
    "upperBack",
    "visits",
    "edgeSums",
    "isolatedUserSums",
    "isolatedServerSums",
    "squareSums",
];

/// The sweeps without weights that measure the capacity's standard deviation.
const PLAIN_SWEEPS: u64 = 30;
/// A window's width, in those deviations.
const WIDTH: f64 = 1.5;
/// It is also wider than two quotas, so that a server can open or close from anywhere in it; up to this quota.
const LARGEST_LEAP: u32 = 25;

#[derive(Debug, Clone, PartialEq)]
pub struct TailsSpec {
    pub graph: GraphSpec,
    pub z: u32,
    /// A chain turns back once P(C) is safely below 10^−depth.
    pub depth: f64,
    /// Multiplies the time in each window.
    pub effort: f64,
}

/// Why a chain went no further.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum End {
    Depth = 0,
    /// No graph has a capacity beyond.
    Support = 1,
    /// It did not cross the next window in time.
    Stuck = 2,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Chain {
    pub numbers: [f64; 5],
    pub lists: [Vec<f64>; 10],
}

impl TailsSpec {
    pub fn validate(&self) -> Result<()> {
        self.graph.validate()?;
        self.graph.user_law()?;
        let is_sound = |value: f64| value > 0.0 && value.is_finite();
        ensure(is_sound(self.depth) && is_sound(self.effort), || {
            "the depth and the effort must be numbers above 0".into()
        })
    }

    /// Roughly the most capacities that a chain meets.
    pub fn capacities(&self) -> f64 {
        let users = f64::from(self.graph.users);
        (users + 1.0).min(20.0 + 3.0 * (users * (self.depth + 5.0)).sqrt())
    }

    pub(crate) fn steps(&self) -> f64 {
        let windows = 4.0 * (self.depth + 5.0).sqrt();
        500.0 * windows * self.effort * (1000.0 + self.graph.steps())
    }

    fn stay(&self) -> Stay {
        let users = f64::from(self.graph.users);
        Stay {
            trips: (16.0 * self.effort).ceil() as u32,
            steps: (self.effort * (40.0 * users).max(4000.0)) as u64,
            patience: (self.effort * (2000.0 * users).max(1e6)) as u64,
        }
    }

    pub fn chain(&self, index: u64, cancel: &Cancel) -> Result<Chain> {
        self.validate()?;
        let mut walker = Walker::new(&self.graph, self.z, index, cancel)?;
        let width = self.width(&mut walker)?;
        let (start, [least, most]) = (walker.graph.capacity(), walker.support()?);
        // The chain may get no further than this.
        let centre = Window::of_one(&mut walker, self.stay().steps)?;
        let (mut windows, low_end) = self.tail(&mut walker, [start, least], width)?;
        let (upper, high_end) = self.tail(&mut walker, [start, most], width)?;
        let ends = [&windows, &upper].map(|side| side.last().map_or(start, |its| its.outer));
        windows.reverse();
        windows.extend([centre].into_iter().chain(upper));
        let [lowest, highest] = ends.map(f64::from);
        let [low_end, high_end] = [low_end, high_end].map(|end| f64::from(end as u8));
        let numbers = [lowest, highest, low_end, high_end, walker.steps as f64];
        Ok(Chain { numbers, lists: lists_of(&windows) })
    }

    fn width(&self, walker: &mut Walker) -> Result<u32> {
        let steps = PLAIN_SWEEPS * u64::from(self.graph.users.max(50));
        let (first, mut sum, mut squares) = (f64::from(walker.graph.capacity()), 0.0, 0.0);
        for _ in 0..steps {
            walker.step(|_| 0.0)?;
            let offset = f64::from(walker.graph.capacity()) - first;
            (sum, squares) = (sum + offset, squares + offset * offset);
        }
        let (mean, mean_square) = (sum / steps as f64, squares / steps as f64);
        let leap = walker.graph.quotas.iter().fold(1, |most, &its| its.clamp(most, LARGEST_LEAP));
        Ok((2 * leap + 1).max((WIDTH * (mean_square - mean * mean).sqrt()).round() as u32))
    }

    /// The windows from `start` towards `last`, each measured on the way out and on the way back.
    fn tail(
        &self,
        walker: &mut Walker,
        [start, last]: [u32; 2],
        mut width: u32,
    ) -> Result<(Vec<Window>, End)> {
        let (stay, mut windows) = (self.stay(), Vec::<Window>::new());
        // ln P of the last window's outer end, and the sum of P so far, with P(start) = 1.
        let (mut log_p, mut total, mut tilt) = (0.0, 1.0, 0.0);
        let mut end = loop {
            let inner = windows.last().map_or(start, |its| its.outer);
            let noise = (2.0 * windows.len() as f64 / f64::from(stay.trips)).sqrt();
            if inner == last {
                break End::Support;
            } else if log_p - log(total) < -self.depth * LN_10 - 3.0 - 4.0 * noise {
                break End::Depth;
            }
            let outer = last.clamp(inner.saturating_sub(width), inner + width);
            let usual = 4.0 * f64::from(self.graph.users.max(10));
            let trip_steps = windows.last().map_or(usual, |its| its.trip_steps);
            let mut window = Window::new(inner, outer, tilt, trip_steps);
            if !(window.learn(walker, stay)?
                && window.measure(walker, stay, 0)?
                && window.leave(walker, stay)?)
            {
                if inner.abs_diff(outer) == 1 {
                    break End::Stuck;
                }
                width = inner.abs_diff(outer).div_ceil(3);
                continue;
            }
            let log_p_of = |capacity: u32| {
                let place = (capacity - window.lowest()) as usize;
                log(window.tallies[place].visits[0]) - window.log_weights[place]
            };
            let offset = log_p - log_p_of(inner);
            let new = (window.lowest()..=inner.max(outer)).filter(|&its| its != inner);
            total += new.map(|its| exp(offset + log_p_of(its))).sum::<f64>();
            log_p = offset + log_p_of(outer);
            tilt = (log_p_of(inner) - log_p_of(outer)) / (f64::from(outer) - f64::from(inner));
            windows.push(window);
        };
        for place in (0..windows.len()).rev() {
            if !windows[place].measure(walker, stay, 1)? {
                windows.truncate(place);
                end = End::Stuck;
            }
        }
        Ok((windows, end))
    }
}

/// The windows ascend, and each shares an end with the next.
fn lists_of(windows: &[Window]) -> [Vec<f64>; 10] {
    let mut lists: [Vec<f64>; 10] = Default::default();
    let (of_pairs, of_capacities) = lists.split_at_mut(5);
    of_capacities.iter_mut().for_each(|list| list.push(0.0));
    for window in windows {
        for (place, pair) in window.tallies.windows(2).enumerate() {
            let (lower, upper) = (pair[0].visits, pair[1].visits);
            let values = [window.tilt(place), lower[0], upper[0], lower[1], upper[1]];
            of_pairs.iter_mut().zip(values).for_each(|(list, value)| list.push(value));
        }
        for (place, Tally { visits: [out, back], degrees }) in window.tallies.iter().enumerate() {
            for (list, value) in of_capacities.iter_mut().zip([out + back].iter().chain(degrees)) {
                let shared = if place == 0 { list.pop() } else { None };
                list.push(value + shared.unwrap_or(0.0));
            }
        }
    }
    lists
}
