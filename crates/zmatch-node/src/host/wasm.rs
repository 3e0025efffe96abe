//! As WebAssembly. The other side of each import and export is in `src/host/web/instance.ts`.

#![allow(unsafe_code, reason = "imports, exports and an allocator for emnapi cannot do without")]

use std::alloc::{Layout, alloc, dealloc};
use std::ffi::c_void;
use std::io::{self, Read};

// SAFETY: Each only reads the bytes that it is given, and keeps no address.
#[link(wasm_import_module = "zmatch")]
unsafe extern "C" {
    safe fn milliseconds() -> f64;
    safe fn copy_back(start: *const u8, bytes: usize);
    safe fn report(stage: *const u8, bytes: usize, done: f64);
    safe fn panicked(message: *const u8, bytes: usize);
    /// Calls [`zmatch_run`], and returns false if that panics.
    safe fn attempt(work: *mut c_void) -> bool;
}

pub(crate) fn seconds() -> f64 {
    milliseconds() / 1000.0
}

/// The work is done at once. JavaScript runs a whole instance in a worker, and ends that to cancel.
pub(crate) struct Thread<T>(T);

impl<T> Thread<T> {
    pub(crate) fn is_finished(&self) -> bool {
        true
    }

    pub(crate) fn join(self) -> std::thread::Result<T> {
        Ok(self.0)
    }
}

pub(crate) fn spawn<T>(work: impl FnOnce() -> T) -> io::Result<Thread<T>> {
    Ok(Thread(work()))
}

pub(crate) fn progressed(stage: &str, done: f64) {
    report(stage.as_ptr(), stage.len(), done);
}

/// The array is a copy of JavaScript's, which now gets this part.
pub(crate) fn written<T>(array: &[T]) {
    copy_back(array.as_ptr().cast(), size_of_val(array));
}

pub(crate) fn open(_path: Option<String>) -> io::Result<Box<dyn Read>> {
    Err(io::Error::other("a browser cannot open a path; give the file's bytes"))
}

/// # Safety
/// `work` is the argument of `attempt`, and that call has not returned.
#[unsafe(no_mangle)]
unsafe extern "C" fn zmatch_run(work: *mut c_void) {
    // SAFETY: It points to the closure of `survives`, which waits for this call.
    unsafe { (*work.cast::<&mut dyn FnMut()>())() }
}

/// A panic skips the work's destructors, which only leaks. It also leaves the stack pointer low,
/// until this frame ends and sets it back.
#[inline(never)]
fn survives(mut work: &mut dyn FnMut()) -> bool {
    attempt((&raw mut work).cast())
}

#[unsafe(no_mangle)]
extern "C" fn zmatch_start() {
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        panicked(message.as_ptr(), message.len());
    }));
    zmatch_formats::catch_panics_with(survives);
}

/// A block starts with its size, and is aligned for any vector.
const HEAD: usize = 16;

#[unsafe(no_mangle)]
extern "C" fn malloc(bytes: usize) -> *mut u8 {
    let Ok(layout) = Layout::from_size_align(bytes.saturating_add(HEAD), HEAD) else {
        return std::ptr::null_mut();
    };
    // SAFETY: The layout is not empty, and a block that is not null has room for its head.
    unsafe {
        let block = alloc(layout);
        if block.is_null() {
            return block;
        }
        block.cast::<usize>().write(layout.size());
        block.add(HEAD)
    }
}

/// # Safety
/// `start` is null, or comes from [`malloc`] and has not been freed.
#[unsafe(no_mangle)]
unsafe extern "C" fn free(start: *mut u8) {
    if !start.is_null() {
        // SAFETY: The head before `start` has the size that the block was allocated with.
        unsafe {
            let block = start.sub(HEAD);
            dealloc(block, Layout::from_size_align_unchecked(block.cast::<usize>().read(), HEAD));
        }
    }
}
