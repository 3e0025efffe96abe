//! Background work on the solutions of one graph, which tells how far it is.

use std::sync::{Arc, Mutex, PoisonError};

use napi_derive::napi;
use zmatch::solutions::{Progress, Watch};
use zmatch::{Graph, Quotas};

use crate::background::Background;
use crate::error::Result;
use crate::matching::Copied;

#[napi(object, object_from_js = false)]
#[derive(Clone, Copy)]
pub struct Reached {
    #[napi(ts_type = "'preparing' | 'rounds' | 'sweeps' | 'draws'")]
    pub stage: &'static str,
    pub done: f64,
}

pub(crate) struct Watched<T> {
    pub work: Background<T>,
    reached: Arc<Mutex<Reached>>,
}

impl<T: Send + 'static> Watched<T> {
    pub fn start(
        problem: Copied,
        work: impl FnOnce(Graph, Quotas, Watch) -> zmatch::Result<T> + Send + 'static,
    ) -> Result<Self> {
        let reached = Arc::new(Mutex::new(Reached { stage: "preparing", done: 0.0 }));
        let shared = Arc::clone(&reached);
        let report = move |progress| {
            let (stage, done) = match progress {
                Progress::Rounds(rounds) => ("rounds", rounds.into()),
                Progress::Mixing(moves_each) => ("sweeps", moves_each),
                Progress::Draws(draws) => ("draws", draws.into()),
            };
            *shared.lock().unwrap_or_else(PoisonError::into_inner) = Reached { stage, done };
        };
        let work = Background::start(move |cancel| {
            let (graph, quotas) = problem.view()?;
            work(graph, quotas, Watch { cancel, report: &report })
        })?;
        Ok(Self { work, reached })
    }

    pub fn progress(&self) -> Reached {
        *self.reached.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
