//! A fair draw: the cheapest solution under random costs.
//!
//! A pair's cost depends only on the seed and on who its two ends are, so users who are alike have
//! the same chance, and every solution has one. By the isolation lemma, the cheapest solution is the
//! only one but for a chance below E/2⁴⁰, and the order of the edges then plays no part.

use sha2::{Digest, Sha256};

const COST_BITS: u32 = 40;
/// The rank of a node that only stands for a rule. Its pairs cost nothing.
pub const UNRANKED: u32 = u32::MAX;

#[derive(Debug, Clone, Copy)]
pub struct Draw<'a> {
    pub seed: u64,
    /// Each user's and each server's place in an order that the input's order does not change.
    pub user_ranks: &'a [u32],
    pub server_ranks: &'a [u32],
}

/// The finaliser of SplitMix64, which is one-to-one.
fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

impl Draw<'_> {
    /// The cost of a user and a server. Published draws rely on it, so it never changes.
    pub(super) fn costs(self) -> impl Fn(u32, u32) -> i64 {
        let hash =
            Sha256::new().chain_update(self.seed.to_le_bytes()).chain_update("draw").finalize();
        let key = |part: usize| {
            hash[8 * part..][..8].iter().fold(0, |key, &byte| key << 8 | u64::from(byte))
        };
        let keys = [key(0), key(1)];
        move |user, server| {
            let (user, server) =
                (self.user_ranks[user as usize], self.server_ranks[server as usize]);
            let pair = u64::from(user) << 32 | u64::from(server);
            let cost = mix(mix(pair ^ keys[0]) ^ keys[1]) >> (u64::BITS - COST_BITS);
            if user.max(server) == UNRANKED { 0 } else { cost as i64 }
        }
    }
}
