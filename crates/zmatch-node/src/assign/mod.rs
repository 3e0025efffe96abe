//! The best assignment of one graph, at once or in the background.

pub mod aims;
pub mod matrix;
pub mod network;

use std::borrow::Cow;

use napi::bindgen_prelude::{Either, Unknown};
use napi_derive::napi;
use zmatch::assign::{self as core, Costs, Draw, Groups, Objective, Outcome, Task};
use zmatch::memory::Shape;
use zmatch::{Algorithm, Cancel, Graph, buffer, price_check};

use self::aims::{AimArrays, Aims, Doubles};
use crate::arrays::{Allocator, Out, copy_out};
use crate::background::Background;
use crate::error::{Result, of_core};
use crate::host;
use crate::problem::{ProblemArrays, Words, quotas_of};
use crate::spec::{exact_algorithm, whole};
use crate::structure::fill_spare;

#[napi(object, object_to_js = false)]
pub struct AssignRequest<'a> {
    pub problem: ProblemArrays<'a>,
    #[napi(ts_type = "Uint32Array")]
    pub minimums: Words<'a>,
    #[napi(ts_type = "Uint32Array")]
    pub user_quotas: Words<'a>,
    #[napi(ts_type = "Float64Array")]
    pub weights: Option<Doubles<'a>>,
    pub are_scores: bool,
    pub worst_first: bool,
    /// Those of the rules.
    pub aims: Option<Vec<AimArrays<'a>>>,
    pub balance: bool,
    pub seed: Option<f64>,
    /// For the draw: each user's and then each server's place among its side's sorted labels.
    #[napi(ts_type = "Uint32Array")]
    pub label_ranks: Words<'a>,
    pub algorithm: String,
}

/// A request that may own its arrays.
struct Request<'a> {
    servers: usize,
    /// Offsets, neighbours, quotas, minimums, user quotas, label ranks.
    words: [Cow<'a, [u32]>; 6],
    aims: Aims<'a>,
    weights: Option<Cow<'a, [f64]>>,
    are_scores: bool,
    objective: Objective,
    balance: bool,
    seed: Option<u64>,
    algorithm: Algorithm,
}

/// An outcome that has passed its check.
enum Checked {
    Assigned { edges: Vec<u32>, total: f64, resolution: f64, solve_seconds: f64 },
    Short(Groups),
}

impl<'a> Request<'a> {
    fn new(given: AssignRequest<'a>) -> Result<Self> {
        let AssignRequest { problem, minimums, user_quotas, label_ranks, .. } = given;
        let ProblemArrays { servers, offsets, neighbours, quotas } = problem;
        Ok(Self {
            servers: whole("servers", servers)?,
            words: [offsets, neighbours, quotas, minimums, user_quotas, label_ranks].map(Cow::from),
            aims: Aims::new(given.aims.unwrap_or_default()),
            weights: given.weights.map(Cow::from),
            are_scores: given.are_scores,
            objective: if given.worst_first { Objective::Worst } else { Objective::Sum },
            balance: given.balance,
            seed: given.seed.map(|seed| whole("seed", seed)).transpose()?,
            algorithm: exact_algorithm(&given.algorithm)?,
        })
    }

    fn copied(self) -> zmatch::Result<Request<'static>> {
        let mut words: [Cow<[u32]>; 6] = Default::default();
        for (copy, array) in words.iter_mut().zip(&self.words) {
            *copy = buffer::copied(array)?.into();
        }
        let weights = self.weights.as_deref().map(buffer::copied).transpose()?.map(Cow::from);
        let aims = self.aims.copied()?;
        let Self { servers, are_scores, objective, balance, seed, algorithm, .. } = self;
        Ok(Request {
            servers,
            words,
            aims,
            weights,
            are_scores,
            objective,
            balance,
            seed,
            algorithm,
        })
    }

    fn solve(&self, cancel: &Cancel) -> zmatch::Result<Checked> {
        let [offsets, neighbours, quotas, minimums, user_quotas, ranks] = &self.words;
        let graph = Graph::from_rows(self.servers, offsets, neighbours)?;
        let start = host::seconds();
        let weights = self.weights.as_deref();
        let costs = weights.map(|weights| Costs::new(weights, self.are_scores)).transpose()?;
        let (user_ranks, server_ranks) = ranks.split_at(graph.users().min(ranks.len()));
        let of_aims = self.aims.costs()?;
        let task = Task {
            graph,
            quotas: quotas_of(quotas),
            minimums: quotas_of(minimums),
            user_quotas: quotas_of(user_quotas),
            costs: costs.as_ref().map(|its| &its.costs[..]),
            objective: self.objective,
            aims: &self.aims.aims(&of_aims),
            balance: self.balance,
            draw: self.seed.map(|seed| Draw { seed, user_ranks, server_ranks }),
            algorithm: self.algorithm,
            way: core::Way::Auto,
        };
        let best = match core::assign(&task, cancel)? {
            Outcome::Assigned(best) => best,
            Outcome::Short(groups) => {
                return price_check::check_short(&task, &groups).map(|()| Checked::Short(groups));
            }
        };
        let solve_seconds = host::seconds() - start;
        price_check::check(&task, &best, cancel)?;
        let edges = best.edges()?;
        let priced = costs.zip(weights);
        let (total, resolution) = priced.map_or((0.0, 0.0), |(costs, weights)| {
            (costs.total(weights, edges.iter().copied()), costs.resolution())
        });
        let resolution = of_aims.iter().map(Costs::resolution).fold(resolution, f64::max);
        Ok(Checked::Assigned { edges, total, resolution, solve_seconds })
    }
}

#[napi(object, object_from_js = false)]
pub struct Assigned<'a> {
    /// The places of the pairs among the graph's edges, ascending.
    #[napi(ts_type = "Uint32Array")]
    pub edges: Unknown<'a>,
    pub total: f64,
    /// The step to which the weights were rounded, or 0.
    pub resolution: f64,
    pub solve_seconds: f64,
}

/// Nodes that fall short together. A node outside all groups has 2³² − 1.
#[napi(object, object_from_js = false)]
pub struct ShortGroups<'a> {
    #[napi(ts_type = "Uint32Array")]
    pub of_users: Unknown<'a>,
    #[napi(ts_type = "Uint32Array")]
    pub of_servers: Unknown<'a>,
    /// The pairs that each group lacks.
    #[napi(ts_type = "Float64Array")]
    pub missing: Unknown<'a>,
}

impl<'a> ShortGroups<'a> {
    fn new(groups: Groups, allocator: &Allocator<'a>) -> Result<Self> {
        let missing = buffer::collected(groups.missing.iter().map(|&pairs| pairs as f64));
        Ok(Self {
            of_users: copy_out(&allocator.words, &groups.of_users)?,
            of_servers: copy_out(&allocator.words, &groups.of_servers)?,
            missing: copy_out(&allocator.doubles, &missing.map_err(of_core)?)?,
        })
    }
}

impl Checked {
    fn built<'a>(self, allocator: &Allocator<'a>) -> Result<Either<Assigned<'a>, ShortGroups<'a>>> {
        Ok(match self {
            Self::Assigned { edges, total, resolution, solve_seconds } => {
                let edges = copy_out(&allocator.words, &edges)?;
                Either::A(Assigned { edges, total, resolution, solve_seconds })
            }
            Self::Short(groups) => Either::B(ShortGroups::new(groups, allocator)?),
        })
    }
}

/// The best assignment, or the servers whose minimums cannot be met.
#[napi(catch_unwind)]
pub fn assign<'a>(
    allocator: Allocator<'a>,
    request: AssignRequest,
) -> Result<Either<Assigned<'a>, ShortGroups<'a>>> {
    Request::new(request)?.solve(&Cancel::default()).map_err(of_core)?.built(&allocator)
}

#[napi(catch_unwind)]
pub fn start_assigning(request: AssignRequest) -> Result<Background> {
    let request = Request::new(request)?.copied().map_err(of_core)?;
    Background::start(move |watch| request.solve(watch.cancel))
}

#[napi(catch_unwind)]
pub fn finish_assigning<'a>(
    work: &mut Background,
    allocator: Allocator<'a>,
) -> Result<Either<Assigned<'a>, ShortGroups<'a>>> {
    work.take::<Checked>()?.built(&allocator)
}

/// The users that some largest assignment leaves short, with the servers for which they compete.
/// It fills in the spare part as `explain` does.
#[napi(catch_unwind)]
pub fn overloaded_groups<'a>(
    allocator: Allocator<'a>,
    problem: ProblemArrays,
    user_quotas: &[u32],
    #[napi(ts_arg_type = "Uint8Array")] spare: Out<u8>,
) -> Result<ShortGroups<'a>> {
    let (graph, quotas) = problem.view()?;
    let task = Task { user_quotas: quotas_of(user_quotas), ..Task::new(graph, quotas) };
    let (groups, found) = core::overloaded_groups(&task, &Cancel::default()).map_err(of_core)?;
    fill_spare(spare, &found)?;
    ShortGroups::new(groups, &allocator)
}

/// The most memory that [`assign`] or [`overloaded_groups`] takes beside its arguments and results.
#[napi(catch_unwind)]
pub fn assign_bytes(
    users: f64,
    servers: f64,
    edges: f64,
    quotas: &[u32],
    user_quotas: &[u32],
) -> f64 {
    Shape { users, servers, edges }.assign_bytes(quotas_of(quotas), quotas_of(user_quotas))
}
