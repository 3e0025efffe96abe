//! A bound on m* from the degrees alone. For the largest capacity it nearly always is m*, since the
//! last obstacle is a user without an edge, or a server with fewer edges than seats.

use std::iter::zip;

use crate::bits::Bits;
use crate::ensemble::Sequence;
use crate::{Cancel, Result, ThresholdSpec, buffer};

/// The draws between two looks at the cancel flag.
const DRAWN_TOGETHER: usize = 1024;

#[derive(Debug, Default)]
pub(super) struct Cover {
    has_edge: Bits,
    /// A repeated draw counts again, which can only lower the bound.
    degrees: Vec<u32>,
}

impl Cover {
    /// The fewest draws that give `target` users an edge, and as many seats.
    pub fn fewest_draws(
        &mut self,
        spec: &ThresholdSpec,
        sequence: &mut Sequence,
        target: u32,
        cancel: &Cancel,
    ) -> Result<usize> {
        self.has_edge.reset(spec.sequence.users as usize)?;
        buffer::refill(&mut self.degrees, spec.sequence.servers as usize, 0)?;
        let (mut users, mut seats, mut drawn) = (0, 0, 0);
        loop {
            cancel.check()?;
            let block = drawn..drawn + DRAWN_TOGETHER;
            sequence.draw_until(block.end)?;
            let draws = &*sequence.draws;
            for (&user, &server) in zip(&draws.users[block.clone()], &draws.servers[block]) {
                users += u32::from(self.has_edge.add(user));
                seats += u32::from(self.degrees[server as usize] < spec.z);
                self.degrees[server as usize] += 1;
                drawn += 1;
                if users.min(seats) >= target {
                    return Ok(drawn);
                }
            }
        }
    }
}
