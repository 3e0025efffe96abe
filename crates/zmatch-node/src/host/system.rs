//! Under Node, on an operating system.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::sync::LazyLock;
use std::thread;
use std::time::{Duration, Instant};

pub(crate) type Thread<T> = thread::JoinHandle<T>;

/// From some moment in the past.
pub(crate) fn seconds() -> f64 {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed().as_secs_f64()
}

/// Call it before starting a thread. A cancelled thread runs on for a moment, and when a worker
/// ends, Node may unload the addon under it.
pub(crate) fn stay_loaded() {
    napi::bindgen_prelude::retain_current_module_for_unload_safety();
}

pub(crate) fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> io::Result<Thread<T>> {
    stay_loaded();
    thread::Builder::new().name("zmatch".into()).spawn(work)
}

/// JavaScript polls for the progress.
pub(crate) fn progressed(_stage: &str, _done: f64) {}

/// The array is JavaScript's own memory.
pub(crate) fn written<T>(_array: &[T]) {}

/// Node, or the parent process, may have made standard input non-blocking.
struct StandardInput;

impl Read for StandardInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match io::stdin().read(buffer) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    thread::sleep(Duration::from_micros(200));
                }
                result => return result,
            }
        }
    }
}

/// Without a path, it is standard input.
pub(crate) fn open(path: Option<String>) -> io::Result<Box<dyn Read>> {
    Ok(match path {
        Some(path) => Box::new(File::open(path)?),
        None => Box::new(StandardInput),
    })
}
