//! Uniform draws of maximum matchings, one after another.

use super::chain::Chain;
use super::choices::{Choices, Region};
use super::diagram::{Diagram, Effort};
use super::knot::{Knot, Knots};
use super::trees::Trees;
use super::{Progress, Watch};
use crate::assign::{Outcome, Task, assign};
use crate::ensemble::stream::Stream;
use crate::{Cancel, Error, Graph, Quotas, Result, UNSERVED, buffer, certificate};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rules {
    pub seed: u64,
    pub effort: Effort,
    /// Whether even the trees are left to the chain, to check one method against the other.
    pub chain_only: bool,
    /// The moves for each user between two draws: the fewest, and those at which a chain gives up
    /// on mixing.
    pub fewest_moves_each: f64,
    pub most_moves_each: f64,
}

#[derive(Debug)]
enum Way {
    Exact(Diagram),
    /// Its diagram is made anew for each draw.
    Rebuilt,
    Chain(Chain),
}

#[derive(Debug)]
pub struct Lottery {
    choices: Choices,
    trees: Trees,
    knots: Vec<(Knot, Way)>,
    stream: Stream,
    /// The last draw. The frozen users stay as they are.
    server_of: Vec<u32>,
    /// The overloaded servers, which prove every draw maximum.
    bottleneck: Vec<bool>,
    of_knot: Vec<u32>,
}

impl Lottery {
    /// `server_of` must be a maximum matching. The draws do not depend on which.
    pub fn new(
        graph: Graph,
        quotas: Quotas,
        server_of: Vec<u32>,
        rules: Rules,
        watch: Watch,
    ) -> Result<Self> {
        let (mut choices, mut trees, cancel) = (Choices::default(), Trees::default(), watch.cancel);
        let mut stream = Stream::of_lottery(rules.seed);
        choices.find(graph, quotas, &server_of, cancel)?;
        trees.start(&choices, cancel)?;
        if !rules.chain_only {
            trees.peel(&choices, cancel)?;
        }
        let effort = if rules.chain_only { Effort::Trees } else { rules.effort };
        let mut allowance = effort.allowance();
        let (mut finder, mut knot, mut knots) = (Knots::default(), Knot::default(), Vec::new());
        let mut starts = None;
        finder.start(&choices, &trees)?;
        while finder.next(&mut knot, (&choices, &trees), cancel)? {
            let way = if let Some(diagram) = Diagram::of(&knot, &mut allowance, cancel)? {
                if allowance.is_spent() { Way::Rebuilt } else { Way::Exact(diagram) }
            } else {
                let starts = match &starts {
                    Some(starts) => starts,
                    None => &*starts.insert(far_apart(&choices, &mut stream, cancel)?),
                };
                Way::Chain(Chain::new(&knot, starts, rules, &mut stream, watch)?)
            };
            buffer::push(&mut knots, (std::mem::take(&mut knot), way))?;
        }
        let bottleneck =
            buffer::collected(choices.regions.iter().map(|&its| its == Region::Overloaded))?;
        let of_knot = buffer::filled(graph.users(), 0)?;
        Ok(Self { choices, trees, knots, stream, server_of, bottleneck, of_knot })
    }

    fn chains(&self) -> impl Iterator<Item = &Chain> {
        self.knots.iter().filter_map(|(_, way)| match way {
            Way::Exact(_) | Way::Rebuilt => None,
            Way::Chain(chain) => Some(chain),
        })
    }

    /// The most moves for each user that a chain makes between two draws; nothing if all is exact.
    pub fn moves_each(&self) -> Option<f64> {
        self.chains().map(|chain| chain.moves_each).reduce(f64::max)
    }

    /// Whether every chain has passed its test.
    pub fn has_mixed(&self) -> bool {
        self.chains().all(|chain| chain.has_mixed)
    }

    pub fn bottleneck(&self) -> &[bool] {
        &self.bottleneck
    }

    /// Each user's server in the next draw, which is checked against the graph and its quotas.
    pub fn draw(&mut self, graph: Graph, quotas: Quotas, cancel: &Cancel) -> Result<&[u32]> {
        let Self { choices, trees, knots, stream, server_of, bottleneck, of_knot } = self;
        for (knot, way) in knots {
            cancel.check()?;
            match way {
                Way::Exact(diagram) => diagram.draw(knot, of_knot, stream),
                Way::Rebuilt => Diagram::of(knot, &mut Effort::Single.allowance(), cancel)?
                    .ok_or_else(|| Error::Panicked("a diagram no longer fits".into()))?
                    .draw(knot, of_knot, stream),
                Way::Chain(chain) => chain.draw(knot, of_knot, stream, cancel)?,
            }
            for (((_, row), &user), &choice) in
                knot.servers_of.view().rows().zip(&knot.users).zip(&*of_knot)
            {
                server_of[user as usize] = match row.get(choice as usize) {
                    Some(&server) => knot.servers[server as usize],
                    None => trees.draw_outside(user, choices, stream),
                };
            }
        }
        trees.draw(choices, server_of, stream, cancel)?;
        certificate::check_maximum(graph, quotas, server_of, bottleneck)?;
        Ok(server_of)
    }

    /// So many draws, one after the other in one list.
    pub fn draw_many(
        &mut self,
        graph: Graph,
        quotas: Quotas,
        count: u32,
        watch: Watch,
    ) -> Result<Vec<u32>> {
        let mut all = Vec::new();
        buffer::reserve(&mut all, graph.users().saturating_mul(count as usize))?;
        for done in 0..count {
            watch.cancel.check()?;
            (watch.report)(Progress::Draws(done));
            all.extend_from_slice(self.draw(graph, quotas, watch.cancel)?);
        }
        Ok(all)
    }
}

/// The cheapest and the dearest solution under random costs, for the users that are not frozen.
fn far_apart(choices: &Choices, stream: &mut Stream, cancel: &Cancel) -> Result<[Vec<u32>; 2]> {
    // With 40 bits, two solutions hardly ever tie, so the solver has no say.
    const HIGHEST: i64 = (1 << 40) - 1;
    let graph = choices.servers_of.view();
    let mut costs =
        buffer::collected((0..graph.edges()).map(|_| stream.bits().cast_signed() & HIGHEST))?;
    let cheapest = |costs: &[i64]| {
        let task =
            Task { costs: Some(costs), ..Task::new(graph, Quotas::PerServer(&choices.seats)) };
        let Outcome::Assigned(best) = assign(&task, cancel)? else {
            return Err(Error::Panicked("a task without minimums fell short".into()));
        };
        buffer::collected(graph.spans().map(|mut edges| {
            edges.find(|&edge| best.taken[edge]).map_or(UNSERVED, |edge| graph.neighbours()[edge])
        }))
    };
    let first = cheapest(&costs)?;
    costs.iter_mut().for_each(|cost| *cost = HIGHEST - *cost);
    Ok([first, cheapest(&costs)?])
}
