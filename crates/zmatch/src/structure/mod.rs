//! The core of a graph, and the backbone of its maximum z-matchings, in O(N + S + E).

mod backbone;

use crate::error::ensure;
use crate::graph::frontier::Search;
use crate::reductions::Reductions;
use crate::{Cancel, Graph, Quotas, Result};
pub(crate) use backbone::{OVERLOADED, ROOMY};

/// Two marks for each user.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Structure<'a> {
    /// Whether it is still waiting, with servers to choose from, once the two reductions that
    /// never lose optimality are exhausted.
    pub core: &'a [bool],
    /// Whether it is served, and by the same server, in every maximum matching.
    pub frozen: &'a [bool],
}

/// Examines one graph after another in the same buffers.
#[derive(Debug, Default)]
pub struct StructureFinder {
    search: Search,
    reductions: Reductions,
    backbone: backbone::Backbone,
}

impl StructureFinder {
    /// `server_of` must be a maximum matching. The result does not depend on which.
    pub fn find(
        &mut self,
        graph: Graph,
        quotas: Quotas,
        server_of: &[u32],
        cancel: &Cancel,
    ) -> Result<Structure<'_>> {
        quotas.validate(graph.servers())?;
        ensure(server_of.len() == graph.users(), || "the matching is of another graph".into())?;
        self.search.prepare(graph, cancel)?;
        let core = self.reductions.core(&mut self.search, graph, quotas, cancel)?;
        let frozen =
            self.backbone.frozen(&mut self.search, graph, quotas, server_of, core, cancel)?;
        Ok(Structure { core, frozen })
    }

    /// For the last graph: its frozen users, and each server's part. A user that is not frozen can
    /// take a seat at exactly those of its servers that are in the part of its own.
    pub(crate) fn parts(&self) -> (&[bool], &[u32]) {
        (&self.backbone.frozen, &self.backbone.labels)
    }
}
