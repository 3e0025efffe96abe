//! A graph with its servers' quotas, as every solver takes it.

use napi_derive::napi;
use zmatch::solutions::Watch;
use zmatch::{Graph, Quotas, buffer};

use crate::background::Background;
use crate::error::{Result, of_core};
use crate::graph::borrow;
use crate::spec::whole;

pub type Words<'a> = &'a [u32];

#[napi(object, object_to_js = false)]
pub struct ProblemArrays<'a> {
    pub servers: f64,
    #[napi(ts_type = "Uint32Array")]
    pub offsets: Words<'a>,
    #[napi(ts_type = "Uint32Array")]
    pub neighbours: Words<'a>,
    #[napi(ts_type = "Uint32Array")]
    pub quotas: Words<'a>,
}

/// One quota stands for a whole side.
pub(crate) fn quotas_of(quotas: &[u32]) -> Quotas<'_> {
    if let &[z] = quotas { Quotas::Uniform(z) } else { Quotas::PerServer(quotas) }
}

impl<'a> ProblemArrays<'a> {
    pub(crate) fn view(&self) -> Result<(Graph<'a>, Quotas<'a>)> {
        Ok((borrow(self.servers, self.offsets, self.neighbours)?, quotas_of(self.quotas)))
    }

    pub(crate) fn copied(&self) -> Result<Copied> {
        let copy = |array| buffer::copied(array).map_err(of_core);
        let arrays = [copy(self.offsets)?, copy(self.neighbours)?, copy(self.quotas)?];
        Ok(Copied(whole("servers", self.servers)?, arrays))
    }

    pub(crate) fn in_background<T: Send + 'static>(
        &self,
        work: impl FnOnce(Graph, Quotas, Watch) -> zmatch::Result<T> + Send + 'static,
    ) -> Result<Background> {
        let copy = self.copied()?;
        Background::start(move |watch| {
            copy.view().and_then(|(graph, quotas)| work(graph, quotas, watch))
        })
    }
}

/// For work that outlives the call.
pub(crate) struct Copied(usize, [Vec<u32>; 3]);

impl Copied {
    pub fn view(&self) -> zmatch::Result<(Graph<'_>, Quotas<'_>)> {
        let Self(servers, [offsets, neighbours, quotas]) = self;
        Ok((Graph::from_rows(*servers, offsets, neighbours)?, quotas_of(quotas)))
    }
}
