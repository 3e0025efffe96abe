//! Upper bounds on the heap that a job takes, so that one that cannot fit is refused before it
//! starts. Each term names the buffers that it stands for; `tests/memory.rs` holds them to it.

use crate::matching::{COUNTED_SEATS, FEW_SEATS};
use crate::solutions::Effort;
use crate::tails::TailsSpec;
use crate::{Algorithm, GraphSpec, Quotas, SampleSpec, SequenceSpec, ThresholdSpec};

/// Covers the margin of [`crate::buffer::make_room`] and the spread of a large graph's edges.
const MARGIN: f64 = 1.03;
/// Covers small tables, and the spread of a small graph's edges.
const BASE: f64 = 150_000.0;

fn bound(bytes: f64) -> f64 {
    BASE + MARGIN * bytes
}

/// The size of a graph, which need not exist yet.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    pub users: f64,
    pub servers: f64,
    pub edges: f64,
}

impl From<&GraphSpec> for Shape {
    fn from(spec: &GraphSpec) -> Self {
        Self { users: spec.users.into(), servers: spec.servers.into(), edges: spec.mean_edges() }
    }
}

impl Shape {
    /// The graph's rows.
    pub fn graph_bytes(self) -> f64 {
        bound(4.0 * (self.users + self.edges))
    }

    /// A new [`crate::Matcher`].
    pub fn matcher_bytes(self) -> f64 {
        // records, the lobby's links, moves; records, marks, searches; the heap's word on each list
        bound((40.0 + 16.0 + 8.0 + 16.0) * self.users + (44.0 + 36.0 + 24.0 + 16.0) * self.servers)
            + bound(16.0 * self.edges)
    }

    /// A [`crate::Solver`] that runs an exact algorithm, the heuristic, or both.
    pub fn solver_bytes(self, quotas: Quotas, exact: Option<Algorithm>, heuristic: bool) -> f64 {
        let Self { users, servers, edges } = self;
        let all_seats = quotas.total(servers as usize) as f64;
        let seats = edges.min(all_seats);
        let z = if let Quotas::Uniform(z) = quotas { z } else { u32::MAX };
        let mut bytes = 4.0 * users + servers; // the matching and its bottleneck
        if matches!(exact, Some(Algorithm::Auto | Algorithm::PushRelabel)) {
            // the transposed graph; frontiers, with their marks
            bytes += 4.0 * (servers + edges) + 4.2 * (users + servers);
        }
        // stretches, vacancies, levels; seats; unserved users, queue; path
        let hopcroft_karp = 20.0 * servers + 4.0 * seats + 8.0 * users + 8.0 * users.min(servers);
        // active users; seats, and for many seats stretches and labels
        let push_relabel = 4.0 * users
            + if z <= FEW_SEATS {
                8.0 * f64::from(z) * servers
            } else {
                16.0 * servers + 8.0 * seats
            };
        // the forest, which is more than the paths, the forced moves, or all of the greedy start
        let stall = 24.3 * servers + 9.0 * users;
        bytes += match exact {
            Some(Algorithm::HopcroftKarp) => hopcroft_karp,
            Some(Algorithm::PushRelabel) => push_relabel,
            Some(Algorithm::Auto) => hopcroft_karp.max(push_relabel + stall),
            None => 0.0,
        };
        if heuristic {
            // each side's records with their padding, and a key for each slot
            bytes += 5.0 * (edges + 4.0 * users) + 4.5 * (edges + 10.0 * servers);
            // places; the stacks' entries
            bytes += (4.0 + 16.0) * (users + servers);
            // a stack for each degree; the longest rows of the two sides share at most one edge
            let counted = f64::from(z.clamp(1, COUNTED_SEATS));
            bytes += 28.0 * (counted * servers + users).min(counted * edges);
        }
        bound(bytes)
    }

    /// A [`crate::StructureFinder`].
    pub fn structure_bytes(self) -> f64 {
        // the transposed graph; frontier, open servers, three marks; frontier, counts, labels,
        // the path and the open nodes of the components
        bound(4.0 * (self.servers + self.edges) + 11.0 * self.users + 28.0 * self.servers)
    }

    /// [`crate::decomposition::decompose`], with its result.
    pub fn decomposition_bytes(self) -> f64 {
        // the transposed graph, or the taken edges; the matching from both sides; frontiers; marks,
        // or the groups and their forest
        bound(4.0 * self.edges + 18.0 * (self.users + self.servers))
    }

    /// A [`crate::MessagePassing`].
    pub fn message_passing_bytes(self) -> f64 {
        // the transposed graph; frontiers and nodes
        bound(4.0 * (self.servers + self.edges) + 12.0 * (self.users + self.servers))
    }

    /// A [`crate::solutions::Counter`].
    pub fn counter_bytes(self, effort: Effort) -> f64 {
        let Self { users, servers, edges } = self;
        let choices = 8.0 * edges + 4.0 * users + 9.0 * servers;
        // nodes and order; the messages and chances of the largest server, or its polynomials
        let trees = 16.0 * users + 20.0 * servers + 25.0 * users + 300_000.0;
        // its lists double as they grow
        let knot = 12.0 * edges + 24.0 * users + 21.0 * servers;
        // nodes, places and messages; the largest server and user; the chances
        let belief = 20.0 * edges + 36.0 * users + 20.0 * servers + 300_000.0;
        // arcs and weights, the table of a layer; the plan and the layers
        let words = effort.most_words(edges);
        let diagram = 7.0 * words + 64.0 * edges.min(words / 2.0) + 41.0 * users.min(words / 6.0);
        self.structure_bytes() + bound(choices + trees + knot + belief + diagram)
    }

    /// A [`crate::solutions::Lottery`], which keeps every knot with its diagram or chain.
    pub fn lottery_bytes(self) -> f64 {
        // The starts of the chains take more than the knots, whose lists are at worst all tiny.
        let starts = self.assign_bytes(Quotas::Uniform(u32::MAX), Quotas::Uniform(1));
        self.counter_bytes(Effort::Single) + starts + bound(100.0 * self.edges)
    }

    /// [`crate::assign::assign`] with its costs and its check, or the groups that fall short. It
    /// allows for prices of 128 bits; most tasks take half as much.
    pub fn assign_bytes(self, quotas: Quotas, user_quotas: Quotas) -> f64 {
        let Self { users, servers, edges } = self;
        let seats = edges.min(quotas.total(servers as usize) as f64)
            + edges.min(user_quotas.total(users as usize) as f64);
        // costs, marks; leeway, two sets of prices, cuts
        let kept = 11.0 * edges + 52.0 * (users + servers);
        // arcs of both sides, their edges, shortlists; seats, queue, fractions; places, nodes,
        // prices, queue, shortlists, a lift or a search; the offers and choices of the longest row
        let auction = 70.0 * edges
            + 44.0 * seats
            + 252.0 * (users + servers)
            + 82.0 * users.max(servers).min(edges);
        // A matching of the edges to servers and bins; a part of the graph, and the costs to try.
        let bins = Self { users: edges, servers: users + servers, edges: 2.0 * edges };
        let matching = bins.solver_bytes(Quotas::Uniform(u32::MAX), Some(Algorithm::Auto), false)
            + bins.graph_bytes()
            + 13.0 * edges
            + 12.0 * (users + servers);
        bound(kept + auction.max(matching))
    }

    /// Checking the certificate.
    pub fn certificate_bytes(self) -> f64 {
        bound(4.0 * self.servers)
    }
}

/// [`crate::assign::matrix::Matrix::assign`], or its `assign_exactly`, beside the weights.
pub fn matrix_bytes(rows: f64, columns: f64, exactly: bool) -> f64 {
    let cells = rows * columns;
    if exactly {
        let shape = Shape { users: rows, servers: columns + 1.0, edges: cells + rows };
        let graph = shape.graph_bytes() + bound(8.0 * shape.edges + 20.0 * (rows + columns));
        return graph + shape.assign_bytes(Quotas::Uniform(u32::MAX), Quotas::Uniform(1));
    }
    // the weights without a penalty, a table, and its rounded costs; their padding, two searches,
    // the auction and the answer
    bound(20.0 * cells + 200.0 * (rows + columns))
}

/// A [`crate::Generator`] and its graph.
pub fn generator_bytes(spec: &GraphSpec) -> f64 {
    Shape::from(spec).graph_bytes() + bound(spec.scratch_bytes())
}

/// A copy of a drawn graph, with any quotas and costs.
pub fn instance_bytes(spec: &GraphSpec) -> f64 {
    Shape::from(spec).graph_bytes() + MARGIN * spec.added_bytes()
}

/// One thread of a sweep.
pub fn sampler_bytes(spec: &SampleSpec) -> f64 {
    let shape = Shape::from(&spec.graph);
    generator_bytes(&spec.graph)
        + shape.solver_bytes(spec.largest_quotas(), Some(spec.algorithm), false)
        + spec.measures.bytes(spec)
}

/// One thread of a sweep for thresholds.
pub fn threshold_finder_bytes(spec: &ThresholdSpec) -> f64 {
    let (users, servers) = (f64::from(spec.sequence.users), f64::from(spec.sequence.servers));
    let shape = Shape { users, servers, edges: spec.most_draws() };
    // draws and their lists, which grow by an eighth; matching, lists; vacancies, sides, lists,
    // steps, repeats
    let growing = 1.125 * 12.0 * shape.edges + 8.0 * users + 37.0 * servers;
    let counts = 1.2 * users + 8.0 * servers; // the census and the cover
    shape.graph_bytes()
        + shape.solver_bytes(Quotas::Uniform(spec.z), Some(spec.algorithm), false)
        + bound(growing + counts + spec.sequence.scratch_bytes(shape.edges))
}

/// One thread of a sweep for the tails.
pub fn chain_bytes(spec: &TailsSpec) -> f64 {
    let shape = Shape::from(&spec.graph);
    // Each list keeps room for the longest row that it has had.
    let room = 3.0 * shape.edges + 8.0 * shape.users;
    let rows = 40.0 * shape.users + 4.0 * room + 30.0 * shape.servers;
    2.0 * generator_bytes(&spec.graph)
        + shape.solver_bytes(Quotas::Uniform(u32::MAX), Some(Algorithm::Auto), false)
        + Shape { edges: room, ..shape }.matcher_bytes()
        + bound(rows + 250.0 * spec.capacities())
}

/// [`SequenceSpec::graph`].
pub fn sequence_graph_bytes(spec: &SequenceSpec, edges: f64) -> f64 {
    let (users, servers) = (f64::from(spec.users), f64::from(spec.servers));
    // the set of edges, which rounds its room up; their ends; repeats
    Shape { users, servers, edges }.graph_bytes()
        + bound((21.0 + 8.0) * edges + 4.0 * servers + spec.scratch_bytes(edges))
}
