//! Uniform draws from one graph: one at a time, or all together in the background.

use std::cell::RefCell;

use napi_derive::napi;
use zmatch::memory::Shape;
use zmatch::solutions::{Effort, Lottery, Rules, Watch};
use zmatch::{Cancel, Graph, Quotas};

use crate::arrays::{Out, fill};
use crate::background::Background;
use crate::error::{Result, of_core};
use crate::host::Handles;
use crate::matching::maximum_matching;
use crate::problem::{Copied, ProblemArrays};
use crate::spec::whole;

#[napi(object, object_to_js = false)]
pub struct LotteryRules {
    pub seed: f64,
    pub chain: bool,
    pub min_sweeps: f64,
    pub max_sweeps: f64,
}

impl LotteryRules {
    fn checked(self) -> Result<Rules> {
        Ok(Rules {
            seed: whole("seed", self.seed)?,
            effort: Effort::Single,
            chain_only: self.chain,
            fewest_moves_each: self.min_sweeps,
            most_moves_each: self.max_sweeps,
        })
    }
}

/// What holds for all draws of a lottery.
#[napi(object, object_from_js = false)]
pub struct LotteryFacts {
    pub mixed: bool,
    /// Missing if the draws are exact.
    pub sweeps: Option<f64>,
}

fn open(graph: Graph, quotas: Quotas, rules: Rules, watch: Watch) -> zmatch::Result<Lottery> {
    Lottery::new(graph, quotas, maximum_matching(graph, quotas, watch.cancel)?, rules, watch)
}

fn hand_over(lottery: &Lottery, bottleneck: Out<u8>) -> Result<LotteryFacts> {
    fill(bottleneck, lottery.bottleneck(), u8::from)?;
    Ok(LotteryFacts { mixed: lottery.has_mixed(), sweeps: lottery.moves_each() })
}

thread_local! {
    static OPEN: RefCell<Handles<(Copied, Lottery)>> = const { RefCell::new(Handles::new()) };
}

/// Returns its number, which must go to [`close_lottery`] in the end.
#[napi(catch_unwind)]
pub fn open_lottery(problem: ProblemArrays, rules: LotteryRules) -> Result<u32> {
    let (problem, cancel) = (problem.copied()?, Cancel::default());
    let (graph, quotas) = problem.view().map_err(of_core)?;
    let lottery = open(graph, quotas, rules.checked()?, Watch::silent(&cancel)).map_err(of_core)?;
    Ok(OPEN.with_borrow_mut(|open| open.open((problem, lottery))))
}

/// Fills in each user's server or −1, and the proof.
#[napi(catch_unwind)]
pub fn draw_lot(
    number: u32,
    #[napi(ts_arg_type = "Int32Array")] assignment: Out<i32>,
    #[napi(ts_arg_type = "Uint8Array")] bottleneck: Out<u8>,
) -> Result<LotteryFacts> {
    OPEN.with_borrow_mut(|open| {
        let (problem, lottery) = open.get(number)?;
        let (graph, quotas) = problem.view().map_err(of_core)?;
        let server_of = lottery.draw(graph, quotas, &Cancel::default()).map_err(of_core)?;
        fill(assignment, server_of, u32::cast_signed)?;
        hand_over(lottery, bottleneck)
    })
}

#[napi(catch_unwind)]
pub fn close_lottery(number: u32) {
    OPEN.with_borrow_mut(|open| open.close(number));
}

#[napi(catch_unwind)]
pub fn start_drawing(
    problem: ProblemArrays,
    rules: LotteryRules,
    samples: f64,
) -> Result<Background> {
    let (rules, samples) = (rules.checked()?, whole("samples", samples)?);
    problem.in_background(move |graph, quotas, watch| {
        let mut lottery = open(graph, quotas, rules, watch)?;
        let all = lottery.draw_many(graph, quotas, samples, watch)?;
        Ok((lottery, all))
    })
}

/// Like [`draw_lot`], for one draw after the other.
#[napi(catch_unwind)]
pub fn finish_drawing(
    work: &mut Background,
    #[napi(ts_arg_type = "Int32Array")] assignments: Out<i32>,
    #[napi(ts_arg_type = "Uint8Array")] bottleneck: Out<u8>,
) -> Result<LotteryFacts> {
    let (lottery, all): (Lottery, Vec<u32>) = work.take()?;
    fill(assignments, &all, u32::cast_signed)?;
    hand_over(&lottery, bottleneck)
}

/// The most memory that an open lottery takes beside the solver's.
#[napi(catch_unwind)]
pub fn lottery_bytes(users: f64, servers: f64, edges: f64) -> f64 {
    let shape = Shape { users, servers, edges };
    shape.lottery_bytes() + shape.graph_bytes() + 4.0 * servers
}
