//! Work on a thread of its own. No thread may hold JavaScript's arrays, so it works on copies.
//!
//! Each kind of work has a function `start_…` that returns a [`Background`], and a function
//! `finish_…` that takes the result from it once it has ended.

use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};

use napi_derive::napi;
use zmatch::solutions::{Progress, Watch};
use zmatch::{Cancel, Error};

use crate::error::{Result, invalid, of_core};
use crate::host::{self, Thread};

#[napi(object, object_from_js = false)]
pub struct Reached {
    #[napi(ts_type = "'preparing' | 'rounds' | 'sweeps' | 'draws'")]
    pub stage: &'static str,
    pub done: f64,
}

impl Reached {
    fn new(progress: Option<Progress>) -> Self {
        let (stage, done) = match progress {
            None => ("preparing", 0.0),
            Some(Progress::Rounds(rounds)) => ("rounds", rounds.into()),
            Some(Progress::Mixing(moves)) => ("sweeps", moves),
            Some(Progress::Draws(draws)) => ("draws", draws.into()),
        };
        Self { stage, done }
    }
}

#[derive(Default)]
struct Shared {
    cancel: Cancel,
    progress: Mutex<Option<Progress>>,
}

/// Dropping it cancels the work.
#[napi]
pub struct Background {
    thread: Option<Thread<zmatch::Result<Box<dyn Any + Send>>>>,
    shared: Arc<Shared>,
}

impl Background {
    pub(crate) fn start<T: Any + Send>(
        work: impl FnOnce(Watch) -> zmatch::Result<T> + Send + 'static,
    ) -> Result<Self> {
        let shared = Arc::new(Shared::default());
        let own = Arc::clone(&shared);
        let thread = host::spawn(move || {
            let report = |now| {
                *own.progress.lock().unwrap_or_else(PoisonError::into_inner) = Some(now);
                let Reached { stage, done } = Reached::new(Some(now));
                host::progressed(stage, done);
            };
            Ok(Box::new(work(Watch { cancel: &own.cancel, report: &report })?) as Box<_>)
        });
        let thread = thread.map_err(|error| of_core(Error::NoThread(error.to_string())))?;
        Ok(Self { thread: Some(thread), shared })
    }

    /// It never waits.
    pub(crate) fn take<T: Any>(&mut self) -> Result<T> {
        let panicked = |_| Err(Error::Panicked("the solver's thread failed".into()));
        let ended = self.thread.take_if(|thread| thread.is_finished());
        let result = ended.map(|thread| thread.join().unwrap_or_else(panicked)).transpose();
        let result = result.map_err(of_core)?.and_then(|any| any.downcast().ok());
        result.map(|own| *own).ok_or_else(|| invalid("the work has no such result".into()))
    }
}

#[napi]
impl Background {
    #[napi(catch_unwind)]
    pub fn has_ended(&self) -> bool {
        self.thread.as_ref().is_none_or(Thread::is_finished)
    }

    #[napi(catch_unwind)]
    pub fn progress(&self) -> Reached {
        Reached::new(*self.shared.progress.lock().unwrap_or_else(PoisonError::into_inner))
    }

    #[napi(catch_unwind)]
    pub fn cancel(&mut self) {
        self.shared.cancel.cancel();
        self.thread = None;
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.cancel();
    }
}
