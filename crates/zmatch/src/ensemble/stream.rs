//! The random numbers behind one graph or lottery: xoshiro256++, whose output `rand` promises to keep,
//! started from a SHA-256 hash of all that identifies it.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use sha2::{Digest, Sha256};

use super::{GraphSpec, Growth, SequenceSpec, Value};

fn hash_of(seed: u64, [users, servers]: [u32; 2], k: f64, sample: u64, name: &str) -> Sha256 {
    Sha256::new()
        .chain_update(seed.to_le_bytes())
        .chain_update(users.to_le_bytes())
        .chain_update(servers.to_le_bytes())
        .chain_update(k.to_le_bytes())
        .chain_update(sample.to_le_bytes())
        .chain_update(name)
}

#[derive(Debug, Clone)]
pub(crate) struct Stream(Xoshiro256PlusPlus);

impl Stream {
    pub fn new(spec: &GraphSpec, sample: u64) -> Self {
        Self::of_part(spec, sample, "")
    }

    /// Each part of an instance has numbers of its own, so that adding one leaves the others alone.
    pub fn of_part(spec: &GraphSpec, sample: u64, part: &str) -> Self {
        let GraphSpec { seed, users, servers, k, ref ensemble } = *spec;
        let mut hash = hash_of(seed, [users, servers], k, sample, &ensemble.name);
        for parameter in ensemble.parameters.iter().filter(|parameter| parameter.seeds) {
            match &parameter.value {
                Value::Number(number) => {
                    hash.update(&*parameter.name);
                    hash.update(number.to_le_bytes());
                }
                Value::Word(word) => hash.update(&**word),
                // Its size and its k do.
                Value::Graph(_) => {}
                Value::Table(rows) => {
                    for (whole, probability) in &**rows {
                        hash.update(whole.to_le_bytes());
                        hash.update(probability.to_le_bytes());
                    }
                }
            }
        }
        Self::from_hash(hash.chain_update(part))
    }

    pub fn of_sequence(spec: &SequenceSpec, sample: u64) -> Self {
        let hash = hash_of(spec.seed, [spec.users, spec.servers], 0.0, sample, "sequence");
        Self::from_hash(match spec.growth {
            Growth::AtRandom => hash,
            Growth::ByRadius { dimension } => hash.chain_update([dimension as u8]),
        })
    }

    pub fn of_lottery(seed: u64) -> Self {
        Self::from_hash(Sha256::new().chain_update(seed.to_le_bytes()).chain_update("lottery"))
    }

    fn from_hash(hash: Sha256) -> Self {
        Self(Xoshiro256PlusPlus::from_seed(hash.finalize().into()))
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform from 0 to below 1.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Uniform from above 0 to below 1.
    #[inline]
    pub fn open_fraction(&mut self) -> f64 {
        (self.bits() >> 11 | 1) as f64 / (1u64 << 53) as f64
    }

    /// Exactly uniform on `0..bound`, by Lemire's multiplication with rejection. It is written
    /// out because the values of `rand`'s own ranges may change between its releases.
    #[inline]
    pub fn below(&mut self, bound: u32) -> u32 {
        loop {
            let (value, fraction) = scaled(self.bits(), bound);
            let bound = u64::from(bound);
            if fraction >= bound || fraction >= bound.wrapping_neg() % bound {
                return value;
            }
        }
    }

    /// Two independent values from one draw: the two digits of a value below `first · second`.
    #[inline]
    pub fn pair_below(&mut self, first: u32, second: u32) -> (u32, u32) {
        let bound = u64::from(first) * u64::from(second);
        loop {
            let (high, rest) = scaled(self.bits(), first);
            let (low, fraction) = scaled(rest, second);
            if fraction >= bound || fraction >= bound.wrapping_neg() % bound {
                return (high, low);
            }
        }
    }
}

/// The whole part and the fraction of `bound` times a fraction of 64 bits.
#[inline(always)]
fn scaled(fraction: u64, bound: u32) -> (u32, u64) {
    let bound = u64::from(bound);
    if cfg!(target_family = "wasm") {
        // There, a product of 128 bits is a call.
        let high = (fraction >> 32) * bound + (((fraction & u64::from(u32::MAX)) * bound) >> 32);
        return ((high >> 32) as u32, fraction.wrapping_mul(bound));
    }
    let product = u128::from(fraction) * u128::from(bound);
    ((product >> 64) as u32, product as u64)
}
