//! The whole numbers in which the auction counts.

use std::ops::{Add, Mul, Neg, Shl, Shr, Sub};

pub(super) trait Money:
    Copy
    + Ord
    + Default
    + From<i64>
    + Into<i128>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    const ZERO: Self;
    /// Costs stay below this many bits, which leaves prices room to rise.
    const COST_BITS: u32;
    /// What a bidder offers if it has no other choice.
    const ANY_PRICE: Self;
    /// Past it, a sum of three prices could overflow.
    const LIMIT: Self;
    /// Above every cost plus price.
    const NEVER: Self;
}

macro_rules! money {
    ($type:ty) => {
        impl Money for $type {
            const ZERO: Self = 0;
            const COST_BITS: u32 = Self::BITS - 10;
            const ANY_PRICE: Self = 1 << (Self::BITS - 4);
            const LIMIT: Self = 1 << (Self::BITS - 3);
            const NEVER: Self = Self::MAX;
        }
    };
}
money!(i64);
money!(i128);
