//! The vector instructions that the loops over a row are compiled for. Each loop has the same
//! number of lanes on all of them, and only adds and compares, so the answers are the same too.

use fearless_simd::Level;

/// A set of instructions that this processor has.
#[derive(Debug, Clone, Copy)]
pub struct Instructions {
    pub name: &'static str,
    pub(crate) level: Level,
}

impl Instructions {
    /// The widest first. The last is `portable`, which every processor of its kind has.
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        let level = Level::new();
        [
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            ("avx512", level.as_avx512().map(Level::Avx512)),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            ("avx2", level.as_avx2().map(Level::Avx2)),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            ("sse4.2", level.as_sse4_2().map(Level::Sse4_2)),
            #[cfg(target_arch = "aarch64")]
            ("neon", level.as_neon().map(Level::Neon)),
            #[cfg(all(target_family = "wasm", target_feature = "simd128"))]
            ("simd128", level.as_wasm_simd128().map(Level::WasmSimd128)),
            ("portable", Some(Level::baseline())),
        ]
        .into_iter()
        .filter_map(|(name, level)| Some(Self { name, level: level? }))
    }

    pub fn widest() -> Self {
        Self::available().next().expect("the portable set is always there")
    }
}
