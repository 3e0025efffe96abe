//! Who must fall short. From any largest assignment, alternating paths lead from the nodes that are
//! short to all that compete with them, and to the same ones whichever it is. It is the overloaded
//! part of [`crate::decomposition`], for any quotas and from either side.

use super::Task;
use super::largest::Largest;
use crate::decomposition::{Forest, NO_GROUP};
use crate::{Cancel, Graph, GraphBuf, Quotas, Result, buffer};

/// The connected pieces of the part, numbered by their first node on the side that falls short.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Groups {
    /// Each node's group, or [`NO_GROUP`].
    pub of_users: Vec<u32>,
    pub of_servers: Vec<u32>,
    /// For each group, the pairs that it lacks in every largest assignment.
    pub missing: Vec<u64>,
}

impl Groups {
    fn transposed(self) -> Self {
        Self { of_users: self.of_servers, of_servers: self.of_users, missing: self.missing }
    }
}

/// The graph of the edges that are taken, or of the others.
fn part_of(graph: Graph, taken: &[bool], is_taken: bool) -> Result<GraphBuf> {
    let mut part = GraphBuf::default();
    part.keep_edges(graph, |_, edge| taken[edge] == is_taken)?;
    Ok(part)
}

fn transposed(graph: &GraphBuf, cancel: &Cancel) -> Result<GraphBuf> {
    let mut transposed = GraphBuf::default();
    transposed.transpose_from(graph.view(), cancel)?;
    Ok(transposed)
}

/// The groups of the rows that want more than they have, which count as users. Even a row that
/// competes with nobody has one. `takers` is `taken` transposed.
fn groups_of(wants: Quotas, [free, taken, takers]: [Graph; 3], cancel: &Cancel) -> Result<Groups> {
    let lack = |row: u32| wants.of(row as usize) - taken.row(row).len() as u32;
    let rows = free.users();
    // The columns follow the rows, and a tree's root is its first row.
    let mut forest = Forest(buffer::filled(rows + free.servers(), NO_GROUP)?);
    let mut waiting = Vec::new();
    buffer::make_room(&mut waiting, rows)?;
    waiting.extend((0..rows as u32).filter(|&row| lack(row) > 0));
    waiting.iter().for_each(|&row| forest.0[row as usize] = row);
    while let Some(row) = waiting.pop() {
        cancel.check()?;
        for &column in free.row(row) {
            let node = rows as u32 + column;
            if forest.plant(node) {
                for &rival in takers.row(column) {
                    if forest.plant(rival) {
                        waiting.push(rival);
                    }
                    forest.join(rival, node);
                }
            }
            forest.join(row, node);
        }
    }
    let (mut groups, mut missing) = (buffer::filled(forest.0.len(), NO_GROUP)?, Vec::new());
    for node in 0..groups.len() {
        if forest.0[node] == NO_GROUP {
            continue;
        }
        let root = forest.root(node as u32) as usize;
        if root == node {
            groups[node] = missing.len() as u32;
            buffer::push(&mut missing, 0)?;
        }
        groups[node] = groups[root];
        if node < rows {
            missing[groups[node] as usize] += u64::from(lack(node as u32));
        }
    }
    let of_servers = buffer::copied(&groups[rows..])?;
    groups.truncate(rows);
    Ok(Groups { of_users: groups, of_servers, missing })
}

/// The users that some largest assignment leaves short of their quotas, with the full servers for
/// which they compete. Minimums and costs play no part.
pub fn overloaded_groups(task: &Task, cancel: &Cancel) -> Result<Groups> {
    let task = Task { minimums: Quotas::Uniform(0), ..*task };
    task.validate()?;
    let largest = Largest::find(task.graph, &task.limits(task.quotas), cancel)?;
    crate::price_check::check_size(&task, &largest.taken, &largest.cut, cancel)?;
    let free = part_of(task.graph, &largest.taken, false)?;
    let taken = part_of(task.graph, &largest.taken, true)?;
    let takers = transposed(&taken, cancel)?;
    groups_of(task.user_quotas, [free.view(), taken.view(), takers.view()], cancel)
}

/// The servers that `taken`, the most that can be given toward the minimums, might leave short.
pub(super) fn wanting_groups(task: &Task, taken: &[bool], cancel: &Cancel) -> Result<Groups> {
    let free = transposed(&part_of(task.graph, taken, false)?, cancel)?;
    let takers = part_of(task.graph, taken, true)?;
    let taken = transposed(&takers, cancel)?;
    groups_of(task.minimums, [free.view(), taken.view(), takers.view()], cancel)
        .map(Groups::transposed)
}
