//! The libraries panic on some damaged files. That is bad input, and needs no backtrace.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, set_hook, take_hook};
use std::sync::{Once, OnceLock};

thread_local!(static IS_CATCHING: Cell<bool> = const { Cell::new(false) });

/// It runs the work, and says whether that came to its end.
type Catcher = fn(&mut dyn FnMut()) -> bool;

static CATCHER: OnceLock<Catcher> = OnceLock::new();

/// For a host on which a panic does not unwind. The first call counts.
pub fn catch_panics_with(catcher: Catcher) {
    CATCHER.get_or_init(|| catcher);
}

/// `None` if the work panics. Other panics are still reported as before.
pub(super) fn caught<T>(work: impl FnOnce() -> T) -> Option<T> {
    if let Some(survives) = CATCHER.get() {
        let (mut work, mut result) = (Some(work), None);
        survives(&mut || result = work.take().map(|work| work()));
        return result;
    }
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = take_hook();
        set_hook(Box::new(move |panic| {
            if !IS_CATCHING.get() {
                report(panic);
            }
        }));
    });
    let was_catching = IS_CATCHING.replace(true);
    let result = catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(was_catching);
    result.ok()
}
