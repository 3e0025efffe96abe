//! The most pairs, whatever they cost, by the solvers of z-matching.
//!
//! Where users take other than one server, each edge becomes a user with two choices: its server,
//! which takes the pair, or a bin of its user, with a seat for each edge that the user must leave.

use super::Prices;
use crate::graph::check_size;
use crate::{Algorithm, Cancel, Graph, GraphBuf, Quotas, Result, Solver, buffer};

pub(super) struct Largest {
    /// For each edge.
    pub taken: Vec<bool>,
    pub size: u64,
    /// The proof: the servers of a bottleneck, which holds all that have no seat, and the users who
    /// can be filled outside it.
    pub cut: Prices<bool>,
}

pub(super) struct Limits<'a> {
    pub servers: Quotas<'a>,
    pub users: Quotas<'a>,
    pub algorithm: Algorithm,
}

/// The taken edges and the bottleneck.
type Found = (Vec<bool>, Vec<bool>);

fn with_one_server(graph: Graph, limits: &Limits, cancel: &Cancel) -> Result<Found> {
    let mut solver = Solver::default();
    solver.maximum(graph, limits.servers, limits.algorithm, cancel)?;
    let ((server_of, bottleneck), mut taken) = (solver.into_matching(), Vec::new());
    buffer::make_room(&mut taken, graph.edges())?;
    for ((_, row), server) in graph.rows().zip(server_of) {
        taken.extend(row.iter().map(|&its| its == server));
    }
    Ok((taken, bottleneck))
}

fn with_bins(graph: Graph, limits: &Limits, cancel: &Cancel) -> Result<Found> {
    let (servers, edges) = (graph.servers(), graph.edges());
    check_size(edges, servers + graph.users(), 2 * edges)?;
    let mut choices = GraphBuf {
        servers: servers + graph.users(),
        offsets: buffer::collected((0..edges as u32 + 1).map(|edge| 2 * edge))?,
        neighbours: Vec::new(),
    };
    buffer::make_room(&mut choices.neighbours, 2 * edges)?;
    for (user, row) in graph.rows() {
        choices.neighbours.extend(row.iter().flat_map(|&server| [server, servers as u32 + user]));
    }
    let mut quotas = Vec::new();
    buffer::make_room(&mut quotas, choices.servers)?;
    quotas.extend((0..servers).map(|server| limits.servers.of(server)));
    quotas.extend(
        (graph.degrees().enumerate())
            .map(|(user, degree)| degree.saturating_sub(limits.users.of(user))),
    );
    let mut solver = Solver::default();
    solver.maximum(choices.view(), Quotas::PerServer(&quotas), limits.algorithm, cancel)?;
    let ((choice_of, mut bottleneck), mut taken) = (solver.into_matching(), Vec::new());
    buffer::make_room(&mut taken, edges)?;
    for (user, edges) in graph.spans().enumerate() {
        // A bin that is not full leaves its user more than it takes.
        let mut room = limits.users.of(user);
        taken.extend(choice_of[edges].iter().map(|&choice| {
            let takes = ((choice as usize) < servers) & (room > 0);
            room -= u32::from(takes);
            takes
        }));
    }
    bottleneck.truncate(servers);
    Ok((taken, bottleneck))
}

impl Largest {
    pub fn find(graph: Graph, limits: &Limits, cancel: &Cancel) -> Result<Self> {
        let takes_one = graph
            .degrees()
            .enumerate()
            .all(|(user, degree)| (limits.users.of(user) == 1) | (degree == 0));
        let repeats = |(_, row): (u32, &[u32])| row.windows(2).any(|two| two[0] == two[1]);
        let has_repeats =
            || matches!(limits.users, Quotas::PerServer(_)) && graph.rows().any(repeats);
        let find = if takes_one && !has_repeats() { with_one_server } else { with_bins };
        let (taken, mut servers) = find(graph, limits, cancel)?;
        (0..)
            .zip(&mut servers)
            .for_each(|(server, inside)| *inside |= limits.servers.of(server) == 0);
        let users = buffer::collected(graph.spans().enumerate().map(|(user, edges)| {
            let outside =
                graph.neighbours()[edges].iter().filter(|&&server| !servers[server as usize]);
            outside.count() >= limits.users.of(user) as usize
        }))?;
        let size = taken.iter().filter(|&&taken| taken).count() as u64;
        Ok(Self { taken, size, cut: Prices { users, servers } })
    }
}
