//! The moves that [never lose optimality](crate::reductions), after Karp and Sipser. In a triangular
//! graph each forces the next, and together they are the answer, which pushes find only slowly.
//!
//! Each function returns the servers that it gives the users, if the moves are worth making.

use prefetch_index::prefetch_index;

use super::{Problem, UNSERVED};
use crate::reductions::Reductions;
use crate::{Result, buffer};

/// Where more than one in this many users can move at once, the chains of moves are short, and the
/// pushes have followed them already.
const USERS_PER_START: usize = 64;
/// The moves are worth making if they serve one in this many users.
const USERS_PER_MOVE: usize = 8;
/// The leaves whose loads overlap.
const TOGETHER: usize = 32;

fn may_chain(starts: usize, users: usize) -> bool {
    (1..=1 + users / USERS_PER_START).contains(&starts)
}

fn if_many(forced: Vec<u32>) -> Option<Vec<u32>> {
    let moves = forced.iter().filter(|&&server| server != UNSERVED).count();
    (moves > forced.len() / USERS_PER_MOVE).then_some(forced)
}

/// A server's waiting users: their number, and the XOR that names the last of them.
#[derive(Debug, Clone, Copy, Default)]
struct Waiting {
    count: u32,
    xor: u32,
}

/// The servers with one user. Counts of a byte stay in the cache; one that wraps round is harmless.
fn count_leaves(problem: &mut Problem) -> Result<usize> {
    let mut degrees = buffer::filled(problem.graph.servers(), 0u8)?;
    for &server in problem.graph.neighbours() {
        degrees[server as usize] = degrees[server as usize].wrapping_add(1);
    }
    problem.work += problem.graph.edges() as u64;
    Ok(degrees.iter().filter(|&&degree| degree == 1).count())
}

/// A server with one waiting user takes it. This rule alone needs no transposed graph.
pub(super) fn peel_leaves(problem: &mut Problem) -> Result<Option<Vec<u32>>> {
    let Problem { graph, quotas, cancel, .. } = *problem;
    // Where many users have one server, many servers have one user, and counting those takes longer.
    let singles = graph.degrees().filter(|&degree| degree == 1).count();
    if !may_chain(singles.max(1), graph.users())
        || !may_chain(count_leaves(problem)?, graph.users())
    {
        return Ok(None);
    }
    let mut waiting = buffer::filled(graph.servers(), Waiting::default())?;
    graph.visit_edges(cancel, |servers, users| {
        for (edge, (&server, user)) in servers.iter().zip(users).enumerate() {
            if let Some(&later) = servers.get(edge + TOGETHER) {
                prefetch_index(&waiting, later as usize);
            }
            let its = &mut waiting[server as usize];
            *its = Waiting { count: its.count + 1, xor: its.xor ^ user };
        }
    })?;
    problem.work += graph.edges() as u64;
    let is_leaf = |server: u32, its: Waiting| its.count == 1 && quotas.of(server as usize) > 0;
    let mut leaves = Vec::new();
    buffer::make_room(&mut leaves, graph.servers())?;
    leaves.extend((0..graph.servers() as u32).filter(|&its| is_leaf(its, waiting[its as usize])));
    let (mut forced, mut next) = (buffer::filled(graph.users(), UNSERVED)?, 0);
    while next < leaves.len() {
        cancel.check()?;
        let together = next..leaves.len().min(next + TOGETHER);
        next = together.end;
        let users = || leaves[together.clone()].iter().map(|&leaf| waiting[leaf as usize].xor);
        users().for_each(|user| graph.prefetch_row(user));
        let servers = users().flat_map(|user| graph.row(user));
        servers.for_each(|&server| prefetch_index(&waiting, server as usize));
        for place in together {
            let Waiting { count: 1, xor: user } = waiting[leaves[place] as usize] else { continue };
            forced[user as usize] = leaves[place];
            problem.work += graph.row(user).len() as u64;
            for &server in graph.row(user) {
                let its = &mut waiting[server as usize];
                *its = Waiting { count: its.count - 1, xor: its.xor ^ user };
                if is_leaf(server, *its) {
                    leaves.push(server);
                }
            }
        }
    }
    Ok(if_many(forced))
}

/// Both rules, for any quotas. It needs the transposed graph.
pub(super) fn follow_all(problem: &mut Problem) -> Result<Option<Vec<u32>>> {
    let Problem { graph, quotas, cancel, .. } = *problem;
    let has_room_for_all = |&(server, degree): &_| (1..=quotas.of(server)).contains(&degree);
    let starts = graph.degrees().filter(|&degree| degree == 1).count()
        + problem.search.transposed.view().degrees().enumerate().filter(has_room_for_all).count();
    if !may_chain(starts, graph.users()) {
        return Ok(None);
    }
    let mut forced = buffer::filled(graph.users(), UNSERVED)?;
    problem.search.reset_frontiers(graph)?;
    Reductions::default().apply(problem.search, graph, quotas, cancel, |user, server| {
        forced[user as usize] = server;
        problem.work += 2 * graph.row(user).len() as u64;
    })?;
    Ok(if_many(forced))
}

/// Makes the moves in the problem's matching. Any other user keeps its server while that has room.
pub(super) fn impose(forced: &[u32], problem: &mut Problem) -> Result<()> {
    let mut vacancies = problem.seats()?;
    for &server in forced.iter().filter(|&&server| server != UNSERVED) {
        vacancies[server as usize] -= 1;
    }
    for (server, &forced) in problem.server_of.iter_mut().zip(forced) {
        match vacancies.get_mut(*server as usize) {
            Some(left @ 1..) if forced == UNSERVED => *left -= 1,
            _ => *server = forced,
        }
    }
    Ok(())
}
