//! Each server's users as a linked list, which one quick pass makes from a greedy matching.

use super::Vacancies;
use crate::matching::UNSERVED;
use crate::matching::paths::Seats;
use crate::matching::seats::VACANT;
use crate::{Graph, Result, buffer};

const END: u32 = UNSERVED;

pub(super) struct Lists<'a, V> {
    /// For each server.
    first: Vec<u32>,
    /// For each user.
    next: Vec<u32>,
    vacancies: &'a mut [V],
    server_of: &'a mut [u32],
}

impl<'a, V: Vacancies> Lists<'a, V> {
    pub fn new(vacancies: &'a mut [V], server_of: &'a mut [u32]) -> Result<Self> {
        // The unserved users make one more list, which spares a branch.
        let mut first = buffer::filled(vacancies.len() + 1, END)?;
        let next = buffer::collected(server_of.iter().enumerate().map(|(user, &server)| {
            std::mem::replace(&mut first[vacancies.len().min(server as usize)], user as u32)
        }))?;
        Ok(Self { first, next, vacancies, server_of })
    }

    /// The `count` users who have a server and got none, in order.
    pub fn left_out(&self, graph: Graph, count: usize) -> Result<Vec<u32>> {
        let mut users = Vec::new();
        buffer::make_room(&mut users, count)?;
        let unserved = self.users_at(self.vacancies.len() as u32);
        users.extend(unserved.filter(|&user| !graph.row(user).is_empty()));
        users.reverse();
        Ok(users)
    }
}

impl<V: Vacancies> Seats for Lists<'_, V> {
    #[inline]
    fn has_vacancy(&self, server: u32) -> bool {
        self.vacancies[server as usize].into() > 0
    }

    fn vacant(&self) -> impl Iterator<Item = bool> {
        self.vacancies.iter().map(|&count| count.into() > 0)
    }

    #[inline]
    fn users_at(&self, server: u32) -> impl Iterator<Item = u32> {
        let mut next = self.first[server as usize];
        std::iter::from_fn(move || {
            let after = *self.next.get(next as usize)?;
            Some(std::mem::replace(&mut next, after))
        })
    }

    /// The user leaves its own list here, so a leaver has left this one already.
    fn replace(&mut self, server: u32, leaver: u32, user: u32) -> u64 {
        let former = std::mem::replace(&mut self.server_of[user as usize], server);
        let mut work = 1;
        if former != UNSERVED {
            let before =
                self.users_at(former).inspect(|_| work += 1).take_while(|&its| its != user).last();
            let after = self.next[user as usize];
            *before.map_or(&mut self.first[former as usize], |its| &mut self.next[its as usize]) =
                after;
        }
        self.next[user as usize] = std::mem::replace(&mut self.first[server as usize], user);
        self.vacancies[server as usize] -= V::from(leaver == VACANT);
        work
    }
}
