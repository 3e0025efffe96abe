//! Breadth-first search back from a few vacant seats, by one scan over all edges for each level.
//! While the frontier is small, several scans cost less than transposing the graph.

use super::Vacancies;
use crate::matching::{Problem, Step, UNSERVED};
use crate::{Result, buffer};

const MOST_SCANS: usize = 8;
const UNREACHED: u8 = 0;
/// The level of a server that was vacant when the search began.
const ROOT: u8 = 1;
/// The level of a server whose way to a vacancy has been used up.
const SPENT: u8 = u8::MAX;

/// The user that can leave a server, and the server, one level lower, that it moves to.
#[derive(Debug, Clone, Copy, Default)]
struct Exit {
    user: u32,
    to: u32,
}

#[derive(Debug, Default)]
pub(super) struct Scans {
    levels: Vec<u8>,
    exits: Vec<Exit>,
}

#[derive(Debug, Default)]
struct Scanned {
    grew: bool,
    augmented: bool,
}

impl Scans {
    /// Augments the problem's matching, and tells whether it got it to a maximum in time.
    pub fn run<V: Vacancies>(mut self, vacancies: &mut [V], problem: &mut Problem) -> Result<bool> {
        buffer::refill(&mut self.exits, vacancies.len(), Exit::default())?;
        let (mut level, mut augmented) = (ROOT, false);
        for _ in 0..MOST_SCANS {
            if level == ROOT {
                buffer::make_room(&mut self.levels, vacancies.len())?;
                self.levels.extend(vacancies.iter().map(|&count| u8::from(count.into() > 0)));
                augmented = false;
            }
            let scanned = self.scan(level, vacancies, problem)?;
            augmented |= scanned.augmented;
            // Only a search that changed nothing proves that there is no path.
            if !scanned.grew && !augmented {
                problem.mark_bottleneck(self.levels.iter().map(|&level| level == UNREACHED))?;
                problem.route.add(Step::ScansGotThrough);
                return Ok(true);
            }
            let starts_anew = !scanned.grew || scanned.augmented && level > ROOT;
            level = if starts_anew { ROOT } else { level + 1 };
        }
        Ok(false)
    }

    /// Follows each edge into a server of this level.
    fn scan<V: Vacancies>(
        &mut self,
        level: u8,
        vacancies: &mut [V],
        problem: &mut Problem,
    ) -> Result<Scanned> {
        let (offsets, neighbours) = (problem.graph.offsets(), problem.graph.neighbours());
        let (mut scanned, mut user, mut edge) = (Scanned::default(), 0, 0);
        while let Some(skipped) = self.find(level, &neighbours[edge..]) {
            problem.cancel.check()?;
            let to = neighbours[edge + skipped];
            edge += skipped + 1;
            let Some(root) = self.root_of(to, vacancies, problem.server_of) else {
                self.levels[to as usize] = SPENT;
                continue;
            };
            user += count_below(&offsets[user + 1..], edge as u32);
            let (exit, own) = (Exit { user: user as u32, to }, problem.server_of[user]);
            if own == UNSERVED {
                self.shift(exit, root, problem.server_of);
                vacancies[root as usize] -= V::from(true);
                scanned.augmented = true;
            } else if self.levels[own as usize] == UNREACHED {
                self.levels[own as usize] = level + 1;
                self.exits[own as usize] = exit;
                scanned.grew = true;
            }
        }
        problem.work += neighbours.len() as u64;
        Ok(scanned)
    }

    /// The place of the first of these servers that has this level.
    fn find(&self, level: u8, servers: &[u32]) -> Option<usize> {
        let has_level = |server: &u32| self.levels[*server as usize] == level;
        let groups = servers.as_chunks::<8>().0.iter();
        let skipped = 8 * groups.take_while(|group| !group.iter().any(has_level)).count();
        servers[skipped..].iter().position(has_level).map(|place| skipped + place)
    }

    /// The vacant server that the exits lead to, unless an augmentation has broken that path.
    fn root_of<V: Vacancies>(
        &self,
        mut server: u32,
        vacancies: &[V],
        server_of: &[u32],
    ) -> Option<u32> {
        while self.levels[server as usize] != ROOT {
            let Exit { user, to } = self.exits[server as usize];
            if self.levels[server as usize] == SPENT || server_of[user as usize] != server {
                return None;
            }
            server = to;
        }
        (vacancies[server as usize].into() > 0).then_some(server)
    }

    fn shift(&self, mut exit: Exit, root: u32, server_of: &mut [u32]) {
        while exit.to != root {
            server_of[exit.user as usize] = exit.to;
            exit = self.exits[exit.to as usize];
        }
        server_of[exit.user as usize] = root;
    }
}

/// How many of the ascending `values` are below `limit`. It is quick when they are few.
fn count_below(values: &[u32], limit: u32) -> usize {
    let skipped = 16 * values.iter().skip(15).step_by(16).take_while(|&&last| last < limit).count();
    skipped + values[skipped..].iter().take(16).filter(|&&value| value < limit).count()
}
