//! One solve on a thread of its own. No thread may hold JavaScript's arrays, so it works on copies.

use std::sync::Arc;
use std::thread::{self, JoinHandle};

use zmatch::{Cancel, Error};

use crate::error::{Result, of_core};

/// Dropping it cancels the work.
pub(crate) struct Background<T> {
    thread: Option<JoinHandle<zmatch::Result<T>>>,
    cancel: Arc<Cancel>,
}

impl<T: Send + 'static> Background<T> {
    pub fn start(work: impl FnOnce(&Cancel) -> zmatch::Result<T> + Send + 'static) -> Result<Self> {
        let cancel = Arc::new(Cancel::default());
        let flag = Arc::clone(&cancel);
        crate::stay_loaded();
        let thread = thread::Builder::new().name("zmatch".into()).spawn(move || work(&flag));
        let thread = thread.map_err(|error| of_core(Error::NoThread(error.to_string())))?;
        Ok(Self { thread: Some(thread), cancel })
    }
}

impl<T> Background<T> {
    /// The result, once the thread has ended. It never waits.
    pub fn poll(&mut self) -> Result<Option<T>> {
        let panicked = |_| Err(Error::Panicked("the solver's thread failed".into()));
        let ended = self.thread.take_if(|thread| thread.is_finished());
        ended.map(|thread| thread.join().unwrap_or_else(panicked).map_err(of_core)).transpose()
    }

    pub fn cancel(&mut self) {
        self.cancel.cancel();
        self.thread = None;
    }
}

impl<T> Drop for Background<T> {
    fn drop(&mut self) {
        self.cancel();
    }
}
