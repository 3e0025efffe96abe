//! The nodes of low degree after a fixed number of draws. Most of the scatter of m* comes from
//! these counts, and their means are known exactly, so they serve as its control variates.
//!
//! A repeated draw counts again here, which makes each degree binomial.

use std::iter::zip;

use crate::ensemble::Sequence;
use crate::{Cancel, Result, ThresholdSpec, buffer};

/// The draws between two looks at the cancel flag.
const COUNTED_TOGETHER: usize = 1 << 16;

/// The names of the counts of a [`Census`].
pub const CENSUS_COLUMNS: [&str; 7] = [
    "usersOfDegree0",
    "usersOfDegree1",
    "usersOfDegree2",
    "seatsWithoutEdge",
    "serversBelowZ",
    "serversAtZ",
    "serversOneAboveZ",
];

pub type Census = [u64; CENSUS_COLUMNS.len()];

#[derive(Debug, Default)]
pub(super) struct CensusTaker {
    /// They stop at 255, and take a quarter of the cache that words would.
    user_degrees: Vec<u8>,
    server_degrees: Vec<u32>,
}

impl CensusTaker {
    /// A census after each of these numbers of draws, which ascend.
    pub fn take(
        &mut self,
        spec: &ThresholdSpec,
        sequence: &mut Sequence,
        after: &[u32],
        cancel: &Cancel,
    ) -> Result<Vec<Census>> {
        buffer::refill(&mut self.user_degrees, spec.sequence.users as usize, 0)?;
        buffer::refill(&mut self.server_degrees, spec.sequence.servers as usize, 0)?;
        let (users, servers) = (&mut self.user_degrees[..], &mut self.server_degrees[..]);
        let (mut censuses, mut counted) = (Vec::new(), 0);
        for &wanted in after {
            while counted < wanted as usize {
                cancel.check()?;
                let end = (counted + COUNTED_TOGETHER).min(wanted as usize);
                sequence.draw_until(end)?;
                let draws = &*sequence.draws;
                for (&user, &server) in
                    zip(&draws.users[counted..end], &draws.servers[counted..end])
                {
                    users[user as usize] = users[user as usize].saturating_add(1);
                    servers[server as usize] += 1;
                }
                counted = end;
            }
            censuses.push(census_of(users, servers, spec.z));
        }
        Ok(censuses)
    }
}

fn census_of(users: &[u8], servers: &[u32], z: u32) -> Census {
    // Sums as narrow as the degrees let the compiler count a whole vector at a time.
    let users_of = |degree: u8| {
        let count = |block: &[u8]| block.iter().map(|&its| u8::from(its == degree)).sum::<u8>();
        users.chunks(224).map(|block| u64::from(count(block))).sum()
    };
    let (mut filled, mut below, mut at, mut above) = (0, 0, 0, 0);
    for &degree in servers {
        filled += degree.min(z);
        below += u32::from(degree < z);
        at += u32::from(degree == z);
        above += u32::from(degree.checked_sub(1) == Some(z));
    }
    let without_edge = u64::from(z) * servers.len() as u64 - u64::from(filled);
    [users_of(0), users_of(1), users_of(2), without_edge, below.into(), at.into(), above.into()]
}
