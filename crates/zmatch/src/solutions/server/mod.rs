//! One server with q seats, and more than q users who each send a weight a. The server's own weight
//! Z(q) is the sum, over the sets of users that it may take, of the product of their a. Those are
//! the sets of q users, or in the spare region of at most q. It answers each user with
//! b = Z(q − 1)/Z(q) over the others, and the user sits there with chance ab/(1 + ab).

mod few_seats;
mod many_seats;
mod tilt;

use super::choices::Region;
use super::wide::Wide;
use crate::{Cancel, Result, buffer};
pub(super) use tilt::draw_users;

/// Each a lies within this factor of 1, so that products of eight cannot overflow.
const STRONGEST: f64 = 1e30;

/// Beyond this, the polynomials of [`few_seats`] would take much memory.
const FEW_USERS: usize = 4096;

/// The two messages along one edge.
#[derive(Debug, Clone, Copy)]
pub(super) struct Messages {
    pub a: f64,
    pub b: f64,
}

impl Messages {
    /// With no answer yet.
    #[inline]
    pub fn asking(a: f64) -> Self {
        Self { a: a.clamp(1.0 / STRONGEST, STRONGEST), b: 1.0 }
    }

    #[inline]
    pub fn chance(self) -> f64 {
        self.a * self.b / (1.0 + self.a * self.b)
    }
}

#[derive(Debug, Default)]
pub(super) struct Server {
    scratch: Vec<f64>,
}

impl Server {
    /// Fills in each b, and returns Z(q).
    #[inline]
    pub fn answer(
        &mut self,
        edges: &mut [Messages],
        seats: u32,
        region: Region,
        cancel: &Cancel,
    ) -> Result<Wide> {
        let few_seats = (seats <= 8 && edges.len() <= FEW_USERS).then_some(seats as usize);
        let room = few_seats.map_or(edges.len() + 2, |seats| edges.len() * (seats + 1));
        if self.scratch.len() < room {
            buffer::refill(&mut self.scratch, room, 0.0)?;
        }
        let (scratch, is_spare) = (&mut self.scratch[..], region == Region::Spare);
        Ok(Wide::from(match few_seats.unwrap_or(0) {
            1 => few_seats::answer::<2>(edges, is_spare, scratch),
            2 => few_seats::answer::<3>(edges, is_spare, scratch),
            3 => few_seats::answer::<4>(edges, is_spare, scratch),
            4 => few_seats::answer::<5>(edges, is_spare, scratch),
            5 => few_seats::answer::<6>(edges, is_spare, scratch),
            6 => few_seats::answer::<7>(edges, is_spare, scratch),
            7 => few_seats::answer::<8>(edges, is_spare, scratch),
            8 => few_seats::answer::<9>(edges, is_spare, scratch),
            _ => return many_seats::answer(edges, seats as usize, is_spare, scratch, cancel),
        }))
    }
}
