//! All that differs between Node and WebAssembly, which has no clock, thread, file or unwinding.

#[cfg(not(target_family = "wasm"))]
mod system;
#[cfg(target_family = "wasm")]
mod wasm;

#[cfg(not(target_family = "wasm"))]
pub(crate) use system::*;
#[cfg(target_family = "wasm")]
pub(crate) use wasm::*;

mod handles;

pub(crate) use handles::Handles;
