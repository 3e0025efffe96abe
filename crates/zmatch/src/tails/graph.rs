//! The graph that a chain is at. The chain reads only its rows and its capacity, so a seed keeps
//! its chain whichever matching the matcher finds.

use crate::{Algorithm, Cancel, Instance, Matcher, Result, Solver, buffer};

/// What is averaged over the graphs of each capacity.
#[derive(Debug, Default, Clone, Copy)]
pub(super) struct Degrees {
    pub edges: u64,
    pub isolated_users: u64,
    pub isolated_servers: u64,
    /// The sum of the servers' squared degrees.
    pub squares: u64,
}

/// An edge of a user that goes, comes, or both.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shift {
    pub user: u32,
    pub from: Option<u32>,
    pub to: Option<u32>,
}

#[derive(Debug)]
pub(super) struct ChainGraph {
    pub rows: Vec<Vec<u32>>,
    pub quotas: Vec<u32>,
    /// Of each server.
    pub degree_of: Vec<u32>,
    pub degrees: Degrees,
    matcher: Matcher,
}

impl ChainGraph {
    pub fn new(Instance { graph, quotas, .. }: Instance, cancel: &Cancel) -> Result<Self> {
        let mut solver = Solver::default();
        let matching = solver.maximum(graph, quotas, Algorithm::Auto, cancel)?;
        let mut its = Self {
            matcher: Matcher::new(graph, quotas, matching.server_of, matching.bottleneck)?,
            rows: buffer::filled(graph.users(), Vec::new())?,
            quotas: buffer::collected((0..graph.servers()).map(|server| quotas.of(server)))?,
            degree_of: buffer::filled(graph.servers(), 0)?,
            degrees: Degrees {
                isolated_users: graph.users() as u64,
                isolated_servers: graph.servers() as u64,
                ..Degrees::default()
            },
        };
        its.matcher.favours_displaced = false;
        for (user, row) in graph.rows() {
            its.replace_row(user, &mut buffer::copied(row)?);
        }
        Ok(its)
    }

    pub fn capacity(&self) -> u32 {
        self.matcher.capacity()
    }

    /// Leaves the old row in `row`, so that the same call undoes it.
    pub fn swap_row(&mut self, user: u32, row: &mut Vec<u32>) -> Result<()> {
        self.matcher.set_user(user, row)?;
        self.replace_row(user, row);
        Ok(())
    }

    /// Leaves the shifts reversed, so that the same call undoes them. `row` is a buffer.
    pub fn shift(&mut self, shifts: &mut [Shift], row: &mut Vec<u32>) -> Result<()> {
        for Shift { user, from, to } in shifts {
            let own = &self.rows[*user as usize];
            row.clear();
            buffer::allow(row, own.len() + 1)?;
            row.extend(own.iter().copied().filter(|&server| Some(server) != *from).chain(*to));
            self.swap_row(*user, row)?;
            std::mem::swap(from, to);
        }
        Ok(())
    }

    pub fn swap_quotas(&mut self, one: u32, other: u32) -> Result<()> {
        self.quotas.swap(one as usize, other as usize);
        self.matcher.set_quota(one, self.quotas[one as usize])?;
        self.matcher.set_quota(other, self.quotas[other as usize])
    }

    /// Has the certificate's checker confirm the capacity.
    pub fn certify(&self) -> Result<()> {
        let all = |nodes: usize| buffer::collected(0..nodes as u32);
        self.matcher.snapshot(&all(self.rows.len())?, &all(self.quotas.len())?).map(drop)
    }

    fn replace_row(&mut self, user: u32, row: &mut Vec<u32>) {
        let (own, degrees) = (&mut self.rows[user as usize], &mut self.degrees);
        for &server in row.iter() {
            let degree = &mut self.degree_of[server as usize];
            degrees.isolated_servers -= u64::from(*degree == 0);
            degrees.squares += 2 * u64::from(*degree) + 1;
            *degree += 1;
        }
        for &server in own.iter() {
            let degree = &mut self.degree_of[server as usize];
            *degree -= 1;
            degrees.squares -= 2 * u64::from(*degree) + 1;
            degrees.isolated_servers += u64::from(*degree == 0);
        }
        degrees.edges = degrees.edges + row.len() as u64 - own.len() as u64;
        degrees.isolated_users += u64::from(row.is_empty());
        degrees.isolated_users -= u64::from(own.is_empty());
        std::mem::swap(own, row);
    }
}
