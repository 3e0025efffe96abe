//! Whether an arc is full in every best flow, in some, or in none.

use super::Network;
use crate::error::ensure;
use crate::graph::components::{Components, UNLABELLED};
use crate::{Result, buffer};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fullness {
    Always,
    Sometimes,
    Never,
}

const UNSEEN: u32 = u32::MAX;

/// Looks for cycles through one arc.
struct Search {
    /// For each node, the step by which it was found.
    found_by: Vec<u32>,
    found: Vec<u32>,
}

impl Network<'_> {
    /// For each of the first `count` arcs. `None` if the flow is not a best one.
    pub fn fullness(mut self, count: usize) -> Result<Option<Vec<Fullness>>> {
        ensure(2 * count <= self.ends.len(), || "there are not so many arcs".into())?;
        let Some(is_free) = self.cheapest_steps(None, |_, _| ())? else { return Ok(None) };
        let nodes = self.steps().users();
        let mut parts = buffer::filled(nodes, UNLABELLED)?;
        let end = |step: u32| is_free[step as usize].then(|| self.ends[step as usize]);
        Components::default().label(0..nodes as u32, self.steps(), end, &mut parts, self.cancel)?;

        let was_full = buffer::collected((0..count).map(|arc| self.room[2 * arc] == 0))?;
        // An arc changes only along a cycle that costs nothing. All others lose their room.
        for along in (0..self.ends.len()).step_by(2) {
            let [head, tail] = [along, along + 1].map(|step| parts[self.ends[step] as usize]);
            if head != tail || !(is_free[along] || is_free[along + 1]) {
                self.room[along..along + 2].fill(0);
            }
        }
        let mut search =
            Search { found_by: buffer::filled(nodes, UNSEEN)?, found: buffer::filled(nodes, 0)? };
        let mut all = Vec::new();
        buffer::make_room(&mut all, count)?;
        for (arc, was_full) in was_full.into_iter().enumerate() {
            self.cancel.check()?;
            // An arc of one way within a component lies on a cycle.
            all.push(match [self.room[2 * arc], self.room[2 * arc + 1]] {
                [0, 0] if was_full => Fullness::Always,
                [0, 0] => Fullness::Never,
                [0, _] | [1, 0] => Fullness::Sometimes,
                _ if self.fill(2 * arc, &mut search)? => Fullness::Sometimes,
                _ => Fullness::Never,
            });
        }
        Ok(Some(all))
    }

    /// Sends flow round cycles through this step until it has no room, and says whether that worked.
    /// The flow stays a best one.
    fn fill(&mut self, through: usize, search: &mut Search) -> Result<bool> {
        let degree = |step: usize| self.steps().span(self.ends[step]).len();
        // From a node with many steps, each search would be long. So it may run against them.
        let against = usize::from(degree(through) > degree(through ^ 1));
        let start = self.ends[through ^ against];
        let others = self.steps().row(start).iter().map(|&step| step as usize ^ against);
        let at_most: u64 =
            others.filter(|its| its / 2 != through / 2).map(|its| u64::from(self.room[its])).sum();
        while self.room[through] > 0 {
            self.cancel.check()?;
            if at_most < self.room[through].into() || !self.send_round(through, against, search) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// One search by breadth, which sends flow round each cycle that it closes. Says whether any did.
    fn send_round(&mut self, through: usize, against: usize, search: &mut Search) -> bool {
        let (Self { ends, room, steps, .. }, Search { found_by, found }) = (self, search);
        let (start, goal, before) =
            (ends[through ^ against], ends[through ^ against ^ 1], room[through]);
        (found[0], found_by[start as usize]) = (start, 0);
        let (mut done, mut count) = (0, 1);
        while done < count && room[through] > 0 {
            for step in steps.view().row(found[done]).iter().map(|&step| step as usize) {
                let next = ends[step];
                if room[step ^ against] == 0 || step / 2 == through / 2 {
                    continue;
                }
                if next == goal {
                    let earlier = |step: &usize| {
                        let node = ends[step ^ 1];
                        (node != start).then(|| found_by[node as usize] as usize)
                    };
                    let way = std::iter::successors(Some(step), earlier).map(|its| its ^ against);
                    let cycle = way.chain([through]);
                    let amount = cycle.clone().map(|its| room[its]).min().unwrap_or(0);
                    for its in cycle {
                        (room[its], room[its ^ 1]) =
                            (room[its] - amount, room[its ^ 1].saturating_add(amount));
                    }
                } else if found_by[next as usize] == UNSEEN {
                    (found_by[next as usize], found[count]) = (step as u32, next);
                    count += 1;
                }
            }
            done += 1;
        }
        found[..count].iter().for_each(|&node| found_by[node as usize] = UNSEEN);
        room[through] < before
    }
}
