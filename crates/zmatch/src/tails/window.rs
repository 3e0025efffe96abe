//! A few neighbouring capacities, with weights that make a chain visit them about equally.

use super::graph::Degrees;
use super::walker::Walker;
use crate::Result;

/// The weights have settled once a round trip changes each by less than this, twice in a row.
const SETTLED: f64 = 0.4;
/// They are then rounded to this part of 1, which keeps the stored tilts short.
const PRECISION: f64 = 1000.0;

/// How long a chain stays in a window.
#[derive(Debug, Clone, Copy)]
pub(super) struct Stay {
    /// A pass has at least so many round trips, and steps.
    pub trips: u32,
    pub steps: u64,
    /// After so many steps, the learning fails, and a pass makes do with fewer trips.
    pub patience: u64,
}

/// The sums over the steps at one capacity.
#[derive(Debug, Default, Clone, Copy)]
pub(super) struct Tally {
    /// On the way out, and on the way back.
    pub visits: [f64; 2],
    /// In the order of [`Degrees`].
    pub degrees: [f64; 4],
}

impl Tally {
    fn add(&mut self, pass: usize, degrees: Degrees) {
        let Degrees { edges, isolated_users, isolated_servers, squares } = degrees;
        let values = [edges, isolated_users, isolated_servers, squares];
        self.visits[pass] += 1.0;
        self.degrees.iter_mut().zip(values).for_each(|(sum, value)| *sum += value as f64);
    }
}

#[derive(Debug)]
pub(super) struct Window {
    /// The end at the typical graphs' side, and the other one.
    pub inner: u32,
    pub outer: u32,
    /// From the lower end up.
    pub log_weights: Vec<f64>,
    pub tallies: Vec<Tally>,
    /// The mean steps of a round trip, as far as they are known.
    pub trip_steps: f64,
}

impl Window {
    /// Its weights start as e^(tilt·C).
    pub fn new(inner: u32, outer: u32, tilt: f64, trip_steps: f64) -> Self {
        let log_weights: Vec<_> =
            (0..=inner.abs_diff(outer)).map(|i| tilt * f64::from(i)).collect();
        let tallies = vec![Tally::default(); log_weights.len()];
        Self { inner, outer, log_weights, tallies, trip_steps }
    }

    pub fn lowest(&self) -> u32 {
        self.inner.min(self.outer)
    }

    pub fn tilt(&self, place: usize) -> f64 {
        ((self.log_weights[place + 1] - self.log_weights[place]) * PRECISION).round() / PRECISION
    }

    fn gain(&self, from: u32, to: u32) -> f64 {
        let lowest = self.lowest();
        let distance = |its: u32| its.abs_diff(its.clamp(lowest, self.inner.max(self.outer)));
        match distance(to).cmp(&distance(from)) {
            std::cmp::Ordering::Less => f64::INFINITY,
            std::cmp::Ordering::Greater => f64::NEG_INFINITY,
            _ if distance(to) > 0 => 0.0,
            _ => {
                self.log_weights[(to - lowest) as usize]
                    - self.log_weights[(from - lowest) as usize]
            }
        }
    }

    /// Whether the chain gets to `goal` before the deadline. One that is elsewhere is drawn in.
    fn travel(
        &mut self,
        walker: &mut Walker,
        (goal, deadline): (u32, u64),
        visit: &mut impl FnMut(&mut Self, usize, Degrees),
    ) -> Result<bool> {
        let mut capacity = walker.graph.capacity();
        while capacity != goal {
            if walker.steps >= deadline {
                return Ok(false);
            }
            walker.step(|to| self.gain(capacity, to))?;
            capacity = walker.graph.capacity();
            let place = capacity.wrapping_sub(self.lowest()) as usize;
            if place < self.tallies.len() {
                visit(self, place, walker.graph.degrees);
            }
        }
        Ok(true)
    }

    /// Whether the chain gets to the inner end in time.
    fn enter(&mut self, walker: &mut Walker, patience: u64) -> Result<bool> {
        self.travel(walker, (self.inner, walker.steps + patience), &mut |_, _, _| {})
    }

    /// The window of the chain's present capacity alone, with the degrees of so many steps.
    pub fn of_one(walker: &mut Walker, steps: u64) -> Result<Self> {
        let capacity = walker.graph.capacity();
        let mut its = Self::new(capacity, capacity, 0.0, 0.0);
        for _ in 0..steps {
            walker.step(|to| its.gain(capacity, to))?;
            its.tallies[0].add(0, walker.graph.degrees);
        }
        Ok(its)
    }

    /// Leaves the chain at a typical graph of the outer end. The first to get there is of the kind
    /// that moves fastest, which the next window might never let go. So it only looks now and then.
    pub fn leave(&self, walker: &mut Walker, stay: Stay) -> Result<bool> {
        let period = (self.trip_steps / self.tallies.len() as f64) as u64 + 1;
        let deadline = walker.steps + 10 * stay.patience;
        while walker.graph.capacity() != self.outer && walker.steps < deadline {
            for _ in 0..period {
                let capacity = walker.graph.capacity();
                walker.step(|to| self.gain(capacity, to))?;
            }
        }
        Ok(walker.graph.capacity() == self.outer)
    }

    fn round_trip(
        &mut self,
        walker: &mut Walker,
        deadline: u64,
        mut visit: impl FnMut(&mut Self, usize, Degrees),
    ) -> Result<bool> {
        Ok(self.travel(walker, (self.outer, deadline), &mut visit)?
            && self.travel(walker, (self.inner, deadline), &mut visit)?)
    }

    /// Finds the weights as Wang and Landau do: each visit lowers one, by ever less.
    pub fn learn(&mut self, walker: &mut Walker, stay: Stay) -> Result<bool> {
        if !self.enter(walker, stay.patience)? {
            return Ok(false);
        }
        let (size, deadline) = (self.tallies.len() as f64, walker.steps + stay.patience);
        let (mut penalty, mut quiet_trips) = (2.0 * size / self.trip_steps, 0);
        while quiet_trips < 2 {
            let (start, mut unseen) = (walker.steps, vec![true; self.tallies.len()]);
            // A server's move may leap over a capacity, whose weight would then stay far too high.
            while unseen.contains(&true) {
                let visit = |its: &mut Self, place: usize, _| {
                    its.log_weights[place] -= penalty;
                    unseen[place] = false;
                };
                if !self.round_trip(walker, deadline, visit)? {
                    return Ok(false);
                }
            }
            let is_quiet = penalty * (walker.steps - start) as f64 / size < SETTLED;
            quiet_trips = if is_quiet { quiet_trips + 1 } else { 0 };
            penalty *= 0.6;
        }
        self.log_weights.iter_mut().for_each(|its| *its = (*its * PRECISION).round() / PRECISION);
        Ok(true)
    }

    /// Counts the visits of whole round trips, so that neither end is favoured. The first trip only
    /// lets the graph settle.
    pub fn measure(&mut self, walker: &mut Walker, stay: Stay, pass: usize) -> Result<bool> {
        let longest = 3 * stay.patience;
        if !(self.enter(walker, longest)?
            && self.round_trip(walker, walker.steps + longest, |_, _, _| {})?)
        {
            return Ok(false);
        }
        let count = |its: &mut Self, place: usize, degrees| its.tallies[place].add(pass, degrees);
        let start = walker.steps;
        for trips in 1.. {
            if !self.round_trip(walker, walker.steps + longest, count)? {
                return Ok(false);
            }
            let spent = walker.steps - start;
            self.trip_steps = spent as f64 / f64::from(trips);
            let is_whole = self.tallies.iter().all(|tally| tally.visits[pass] > 0.0);
            if spent > stay.patience || is_whole && trips >= stay.trips && spent >= stay.steps {
                walker.graph.certify()?;
                return Ok(is_whole);
            }
        }
        Ok(false)
    }
}
