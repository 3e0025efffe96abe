//! Minimums and maximums of vectors. WebAssembly's own must pass on a NaN, which takes eight
//! instructions in place of one. These give the second value there, as x86 does.

use fearless_simd::prelude::*;
use fearless_simd::{Simd, f64x8};

#[cfg(all(target_family = "wasm", target_feature = "simd128"))]
mod of_target {
    use std::arch::wasm32::{f64x2_extract_lane as lane, f64x2_pmax, f64x2_pmin, v128};

    use fearless_simd::{f64x2, f64x4};

    use super::*;

    type Pick = fn(v128, v128) -> v128;

    #[inline(always)]
    fn of_two<S: Simd>(a: f64x2<S>, b: f64x2<S>, pick: Pick) -> f64x2<S> {
        let vector = |its: f64x2<S>| std::arch::wasm32::f64x2(its[0], its[1]);
        let (picked, simd) = (pick(vector(b), vector(a)), a.simd);
        [lane::<0>(picked), lane::<1>(picked)].simd_into(simd)
    }

    #[inline(always)]
    fn of_four<S: Simd>(a: f64x4<S>, b: f64x4<S>, pick: Pick) -> f64x4<S> {
        let (a, b) = (a.split(), b.split());
        of_two(a.0, b.0, pick).combine(of_two(a.1, b.1, pick))
    }

    #[inline(always)]
    fn of_eight<S: Simd>(a: f64x8<S>, b: f64x8<S>, pick: Pick) -> f64x8<S> {
        let (a, b) = (a.split(), b.split());
        of_four(a.0, b.0, pick).combine(of_four(a.1, b.1, pick))
    }

    #[inline(always)]
    pub fn lesser<S: Simd>(a: f64x8<S>, b: f64x8<S>) -> f64x8<S> {
        of_eight(a, b, f64x2_pmin)
    }

    #[inline(always)]
    pub fn greater<S: Simd>(a: f64x8<S>, b: f64x8<S>) -> f64x8<S> {
        of_eight(a, b, f64x2_pmax)
    }

    #[inline(always)]
    pub fn least_of<S: Simd>(all: f64x8<S>) -> f64 {
        let (low, high) = all.split();
        let (low, high) = of_four(low, high, f64x2_pmin).split();
        let two = of_two(low, high, f64x2_pmin);
        of_two(two, [two[1], two[0]].simd_into(two.simd), f64x2_pmin)[0]
    }
}

#[cfg(not(all(target_family = "wasm", target_feature = "simd128")))]
mod of_target {
    use super::*;

    #[inline(always)]
    pub fn lesser<S: Simd>(a: f64x8<S>, b: f64x8<S>) -> f64x8<S> {
        a.min(b)
    }

    #[inline(always)]
    pub fn greater<S: Simd>(a: f64x8<S>, b: f64x8<S>) -> f64x8<S> {
        a.max(b)
    }

    #[inline(always)]
    pub fn least_of<S: Simd>(all: f64x8<S>) -> f64 {
        all.reduce_min()
    }
}

pub(super) use of_target::{greater, least_of, lesser};
