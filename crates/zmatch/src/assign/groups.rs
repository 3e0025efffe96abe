//! Who must fall short. From any largest assignment, alternating paths lead from the nodes that are
//! short to all that compete with them, and to the same ones whichever it is. It is the overloaded
//! part of [`crate::decomposition`], for any quotas and from either side.

use super::Task;
use super::largest::Largest;
use crate::decomposition::{NO_GROUP, Spare, groups_from, spare_part};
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

/// The groups of the rows that want more than they have, which count as users. `takers` is
/// `taken` transposed.
fn groups_of(wants: Quotas, [free, taken, takers]: [Graph; 3], cancel: &Cancel) -> Result<Groups> {
    let lacks = || taken.degrees().enumerate().map(|(row, has)| wants.of(row) - has);
    let short = lacks().map(|lack| lack > 0);
    let [of_users, of_servers] = groups_from(short, [free, takers], cancel)?;
    let mut missing = Vec::new();
    for (lack, &group) in lacks().zip(&of_users).filter(|(_, group)| **group != NO_GROUP) {
        if group as usize == missing.len() {
            buffer::push(&mut missing, 0)?;
        }
        missing[group as usize] += u64::from(lack);
    }
    Ok(Groups { of_users, of_servers, missing })
}

/// The users that some largest assignment leaves short of their quotas, with the full servers for
/// which they compete; and the spare part. Minimums and costs play no part.
pub fn overloaded_groups(task: &Task, cancel: &Cancel) -> Result<(Groups, Spare)> {
    let task = Task { minimums: Quotas::Uniform(0), ..*task };
    task.validate()?;
    let largest = Largest::find(task.graph, &task.limits(task.quotas), cancel)?;
    crate::price_check::check_size(&task, &largest.taken, &largest.cut, cancel)?;
    let free = part_of(task.graph, &largest.taken, false)?;
    let taken = part_of(task.graph, &largest.taken, true)?;
    let takers = transposed(&taken, cancel)?;
    let [free, taken, takers] = [&free, &taken, &takers].map(GraphBuf::view);
    let spare = spare_part([task.graph, free, takers], [task.user_quotas, task.quotas], cancel)?;
    Ok((groups_of(task.user_quotas, [free, taken, takers], cancel)?, spare))
}

/// The servers that `taken`, the most that can be given toward the minimums, might leave short.
pub(super) fn wanting_groups(task: &Task, taken: &[bool], cancel: &Cancel) -> Result<Groups> {
    let free = transposed(&part_of(task.graph, taken, false)?, cancel)?;
    let takers = part_of(task.graph, taken, true)?;
    let taken = transposed(&takers, cancel)?;
    groups_of(task.minimums, [free.view(), taken.view(), takers.view()], cancel)
        .map(Groups::transposed)
}
