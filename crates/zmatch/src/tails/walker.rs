//! A Metropolis–Hastings chain on the graphs of an ensemble, with a weight for each capacity.

use libm::{exp, log, log1p};

use super::column;
use super::graph::{ChainGraph, Shift};
use super::regroup::Regrouping;
use crate::ensemble::UserLaw;
use crate::ensemble::stream::Stream;
use crate::{Cancel, Generator, GraphSpec, Result, buffer};

/// Where users without an edge are rarer than this, so many proposals are such a user.
const EMPTY_SHARE: f64 = 0.25;
/// A server's move reads the whole graph, so there are only this many in N steps.
const SERVER_MOVES: u32 = 4;
/// One in so many steps swaps two quotas, where it matters which server has which.
const SWAP_PERIOD: u32 = 8;

/// Moves that lower the capacity far more often than a user's new edges would.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Shortcuts {
    None,
    /// Users and servers lose their edges, each of which has this chance.
    Isolation(f64),
    Regrouping,
}

impl Shortcuts {
    /// A chain that has a shortcut no longer waits for any likelier way down, and so would miss it.
    /// Such ways are users of a rare low degree, unpopular servers, and servers without seats.
    fn of(spec: &GraphSpec, law: UserLaw, quotas: &[u32]) -> Self {
        match law.degrees {
            _ if !law.is_uniform || quotas.contains(&0) => Self::None,
            _ if law.is_binomial => Self::Isolation(spec.k / f64::from(spec.servers)),
            [least, most] if most - least <= 1 => Self::Regrouping,
            _ => Self::None,
        }
    }
}

#[derive(Debug)]
pub(super) struct Walker<'a> {
    pub graph: ChainGraph,
    pub steps: u64,
    spec: &'a GraphSpec,
    law: UserLaw,
    shortcuts: Shortcuts,
    stream: Stream,
    /// The proposals are the rows of further graphs of the ensemble.
    generator: Generator,
    drawn: u64,
    next_row: u32,
    /// The logarithm of an empty row's chance over its chance of being proposed, less any other's.
    log_empty_odds: Option<f64>,
    row: Vec<u32>,
    shifts: Vec<Shift>,
    regrouping: Regrouping,
    cancel: &'a Cancel,
}

impl<'a> Walker<'a> {
    pub fn new(spec: &'a GraphSpec, z: u32, index: u64, cancel: &'a Cancel) -> Result<Self> {
        // No sweep has a sample with such a number.
        let (mut generator, drawn) = (Generator::default(), (index + 1) << 32);
        let graph = ChainGraph::new(generator.instance(spec, z, drawn, cancel)?, cancel)?;
        let law = spec.user_law()?;
        let shortcuts = Shortcuts::of(spec, law, &graph.quotas);
        let log_empty = match shortcuts {
            Shortcuts::Isolation(p) => Some(f64::from(spec.servers) * log1p(-p)),
            _ => None,
        };
        let log_empty = log_empty.filter(|&its| its < log(EMPTY_SHARE));
        let others = 1.0 - EMPTY_SHARE;
        Ok(Self {
            graph,
            steps: 0,
            spec,
            law,
            shortcuts,
            stream: Stream::of_part(spec, index, "chain"),
            generator,
            drawn,
            next_row: spec.users,
            log_empty_odds: log_empty.map(|its| its - log(EMPTY_SHARE / others + exp(its))),
            row: Vec::new(),
            shifts: Vec::new(),
            regrouping: Regrouping::default(),
            cancel,
        })
    }

    /// The least and the largest capacity of the ensemble's graphs.
    pub fn support(&self) -> Result<[u32; 2]> {
        let mut quotas = buffer::copied(&self.graph.quotas)?;
        quotas.sort_unstable();
        let [least, most] = self.law.degrees;
        Ok([least as usize, if most > 0 { quotas.len() } else { 0 }].map(|servers| {
            let seats: u64 = quotas[..servers].iter().copied().map(u64::from).sum();
            seats.min(self.spec.users.into()) as u32
        }))
    }

    /// `gain` is the logarithm of the weight of a new capacity over that of the present one.
    pub fn step(&mut self, gain: impl Fn(u32) -> f64) -> Result<()> {
        self.steps += 1;
        let GraphSpec { users, servers, .. } = *self.spec;
        let (user, kind) = self.stream.pair_below(users, users.max(16));
        if self.shortcuts != Shortcuts::None && kind < SERVER_MOVES {
            self.change_server(gain)
        } else if !self.law.is_uniform && kind % SWAP_PERIOD == 0 && self.spec.has_quota_mix() {
            let (one, other) = self.stream.pair_below(servers, servers);
            self.attempt((0.0, f64::INFINITY), gain, |its| its.graph.swap_quotas(one, other))
        } else {
            self.redraw(user, gain)
        }
    }

    /// `change` must undo itself when it is made again. It cannot gain more than `most_gain`.
    fn attempt(
        &mut self,
        (log_odds, most_gain): (f64, f64),
        gain: impl Fn(u32) -> f64,
        change: impl Fn(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let lot = self.stream.fraction();
        let accepts = |gain: f64| log_odds + gain >= 0.0 || lot < exp(log_odds + gain);
        if accepts(most_gain) {
            change(self)?;
            if !accepts(gain(self.graph.capacity())) {
                change(self)?;
            }
        }
        Ok(())
    }

    fn redraw(&mut self, user: u32, gain: impl Fn(u32) -> f64) -> Result<()> {
        self.row.clear();
        if self.log_empty_odds.is_none() || self.stream.fraction() >= EMPTY_SHARE {
            if self.next_row == self.spec.users {
                (self.next_row, self.drawn) = (0, self.drawn + 1);
                self.generator.generate(self.spec, self.drawn, self.cancel)?;
            }
            let row = self.generator.graph().row(self.next_row);
            buffer::allow(&mut self.row, row.len())?;
            self.row.extend_from_slice(row);
            self.next_row += 1;
        }
        let odds_of = |row: &[u32]| self.log_empty_odds.filter(|_| row.is_empty()).unwrap_or(0.0);
        let log_odds = odds_of(&self.row) - odds_of(&self.graph.rows[user as usize]);
        // A user that loses all its edges lowers the capacity by at most one.
        let most_gain = match self.row[..] {
            [] => gain(self.graph.capacity().saturating_sub(1)).max(0.0),
            _ => f64::INFINITY,
        };
        self.attempt((log_odds, most_gain), gain, |its| its.graph.swap_row(user, &mut its.row))
    }

    fn change_server(&mut self, gain: impl Fn(u32) -> f64) -> Result<()> {
        let Self { graph, stream, shifts, regrouping, shortcuts, .. } = self;
        shifts.clear();
        let log_odds = match *shortcuts {
            Shortcuts::Isolation(p) => Some(column::propose(graph, p, stream, shifts)?),
            _ => regrouping.propose(graph, stream, shifts)?,
        };
        let Some(log_odds) = log_odds else { return Ok(()) };
        self.attempt((log_odds, f64::INFINITY), gain, |its| {
            its.graph.shift(&mut its.shifts, &mut its.row)
        })
    }
}
