//! What the maximum matchings differ in: the users that are not frozen, the edges that they can
//! use, and the seats that the frozen users leave. No such edge joins two regions.

use crate::structure::{OVERLOADED, ROOMY};
use crate::{Cancel, Graph, GraphBuf, Quotas, Result, StructureFinder, UNSERVED, buffer};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Region {
    /// Each server is full, and a user may go without.
    Overloaded,
    /// Each user is served, and a server may have free seats.
    Spare,
    /// Each user is served, and each server is full.
    #[default]
    Balanced,
}

#[derive(Debug, Default)]
pub(super) struct Choices {
    finder: StructureFinder,
    /// The users and servers keep their numbers.
    pub servers_of: GraphBuf,
    pub users_of: GraphBuf,
    /// For each server. One that has users has at least one seat.
    pub seats: Vec<u32>,
    pub regions: Vec<Region>,
}

impl Choices {
    pub fn find(
        &mut self,
        graph: Graph,
        quotas: Quotas,
        server_of: &[u32],
        cancel: &Cancel,
    ) -> Result<()> {
        self.finder.find(graph, quotas, server_of, cancel)?;
        let (frozen, parts) = self.finder.parts();
        buffer::make_room(&mut self.regions, graph.servers())?;
        self.regions.extend(parts[..graph.servers()].iter().map(|&part| match part {
            OVERLOADED => Region::Overloaded,
            ROOMY => Region::Spare,
            _ => Region::Balanced,
        }));
        buffer::make_room(&mut self.seats, graph.servers())?;
        self.seats.extend((0..graph.servers()).map(|server| quotas.of(server)));
        for (&server, _) in server_of.iter().zip(frozen).filter(|(_, frozen)| **frozen) {
            self.seats[server as usize] -= 1;
        }
        cancel.check()?;
        self.servers_of.keep_edges(graph, |user, edge| {
            let (own, server) = (server_of[user], graph.neighbours()[edge] as usize);
            let part = if own == UNSERVED { OVERLOADED } else { parts[own as usize] };
            !frozen[user] & (parts[server] == part) & (quotas.of(server) > 0)
        })?;
        self.users_of.transpose_from(self.servers_of.view(), cancel)
    }

    /// For each user.
    pub fn frozen(&self) -> &[bool] {
        self.finder.parts().0
    }

    pub fn may_go_without(&self, user: u32) -> bool {
        let first = self.servers_of.view().row(user).first();
        first.is_some_and(|&server| self.regions[server as usize] == Region::Overloaded)
    }
}
