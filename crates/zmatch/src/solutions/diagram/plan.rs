//! The order in which a knot's users choose. A server is open from its first user to its last, and
//! a state holds the load of each open server, so the order tries to keep few of them open.

use crate::solutions::choices::Region;
use crate::solutions::knot::Knot;
use crate::{Cancel, Result, buffer};

/// The bound on the words counts many states that no choices lead to.
const BOUND_SLACK: f64 = 32.0;

/// Where a state holds the load of one of a user's servers.
#[derive(Debug, Clone, Copy)]
pub(super) struct Field {
    /// Its bits, and the lowest of them.
    pub mask: u64,
    pub unit: u64,
    /// In those units: the seats, and the load that the users after this one can still fill up.
    pub full: u64,
    pub least: u64,
}

#[derive(Debug, Default)]
pub(super) struct Plan {
    pub users: Vec<u32>,
    /// One for each edge, in the order of those users.
    pub fields: Vec<Field>,
}

#[derive(Debug, Clone, Copy)]
struct Open {
    server: u32,
    mask: u64,
    /// Its users that have not chosen, and those of them that have another server.
    waiting: u32,
    links: u32,
}

struct Planner<'a> {
    knot: &'a Knot,
    plan: Plan,
    has_chosen: Vec<bool>,
    open: Vec<Open>,
    /// By how much the sum of the loads can vary after any user.
    play: f64,
    /// An upper bound on the diagram's words so far.
    words: f64,
}

impl Plan {
    /// Nothing if a state would need over 64 bits, or the bound on the words is far above those granted.
    pub fn of(knot: &Knot, granted: usize, cancel: &Cancel) -> Result<Option<Self>> {
        if knot.edges() + knot.users.len() * super::words_of_state(0) > granted {
            return Ok(None);
        }
        let most_words = BOUND_SLACK * granted as f64;
        let has_chosen = buffer::filled(knot.users.len(), false)?;
        let may_leave = knot.outside.iter().filter(|&&weight| weight > 0.0).count() as f64;
        let play =
            if knot.region == Region::Spare { may_leave - knot.surplus } else { knot.surplus };
        let mut planner =
            Planner { knot, plan: Self::default(), has_chosen, play, open: Vec::new(), words: 0.0 };
        // The search that found the knot ended at its rim.
        let mut next = Some(knot.servers.len() as u32 - 1);
        while let Some(server) = next {
            let row = knot.users_of.view().row(server);
            // Users without another server come last, so that they never widen the range of a load.
            for is_link in [true, false] {
                for &user in row.iter().filter(|&&user| links(knot, user) == is_link) {
                    cancel.check()?;
                    if planner.add(user)?.is_none_or(|words| words > most_words) {
                        return Ok(None);
                    }
                }
            }
            next = planner.open.iter().min_by_key(|open| open.links).map(|open| open.server);
        }
        Ok(Some(planner.plan))
    }
}

fn links(knot: &Knot, user: u32) -> bool {
    knot.servers_of.view().row(user).len() > 1
}

impl Planner<'_> {
    /// Returns the bound on the words, or nothing if the bits run out.
    fn add(&mut self, user: u32) -> Result<Option<f64>> {
        if std::mem::replace(&mut self.has_chosen[user as usize], true) {
            return Ok(Some(self.words));
        }
        let row = self.knot.servers_of.view().row(user);
        self.words += self.states() * super::words_of_state(row.len()) as f64;
        buffer::push(&mut self.plan.users, user)?;
        for &server in row {
            let place = self.open.iter().position(|open| open.server == server);
            let Some(place) = place.or_else(|| self.open(server)) else { return Ok(None) };
            let (open, seats) = (&mut self.open[place], self.knot.seats[server as usize]);
            open.waiting -= 1;
            open.links -= u32::from(row.len() > 1);
            let unit = 1 << open.mask.trailing_zeros();
            let [full, least] =
                [seats, seats.saturating_sub(open.waiting)].map(|n| u64::from(n) * unit);
            buffer::push(&mut self.plan.fields, Field { mask: open.mask, unit, full, least })?;
        }
        self.open.retain(|open| open.waiting > 0);
        Ok(Some(self.words))
    }

    /// Gives the server the lowest free bits that hold its seats, and returns its place.
    fn open(&mut self, server: u32) -> Option<usize> {
        let unused_bits = u64::from(self.knot.seats[server as usize]).leading_zeros();
        let taken = self.open.iter().fold(0, |taken, open| taken | open.mask);
        let mut masks = (0..=unused_bits).map(|shift| u64::MAX >> unused_bits << shift);
        let mask = masks.find(|mask| mask & taken == 0)?;
        let row = self.knot.users_of.view().row(server);
        let links = row.iter().filter(|&&user| links(self.knot, user)).count() as u32;
        self.open.push(Open { server, mask, waiting: row.len() as u32, links });
        Some(self.open.len() - 1)
    }

    /// The product of the numbers of loads that each open server can have. The others all but fix
    /// the load of one.
    fn states(&self) -> f64 {
        let loads = |&Open { server, waiting, .. }: &Open| {
            let seats = self.knot.seats[server as usize];
            let chosen = self.knot.users_of.view().row(server).len() as u32 - waiting;
            f64::from(seats.min(chosen) - seats.saturating_sub(waiting) + 1)
        };
        let widest = self.open.iter().map(loads).fold(1.0, f64::max);
        self.open.iter().map(loads).product::<f64>() * ((self.play + 1.0) / widest).min(1.0)
    }
}
