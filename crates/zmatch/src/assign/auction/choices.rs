//! A bidder's best free arcs. An arc's value is its cost plus its holder's price.
//!
//! A bidder with many arcs keeps a shortlist of the best, and a bound below which no other lies.
//! Prices only rise, so the bound holds until the sides change roles.

use std::hint::select_unpredictable;

use prefetch_index::prefetch_index;

use super::money::Money;
use super::side::Side;
use crate::assign::market::{Arc, Node};
use crate::{Result, buffer};

/// With more arcs than this, a bidder keeps a shortlist.
pub(super) const FEW_ARCS: usize = 48;

/// An arc's value, and its place among its bidder's arcs.
pub(super) type Choice<P> = (P, u32);

/// How many more partners a bidder must take, and how many it takes if they gain.
#[derive(Debug, Clone, Copy)]
pub(super) struct Demand {
    pub needed: usize,
    pub wanted: usize,
}

#[derive(Debug, Clone, Copy, Default)]
struct Shortlist<P> {
    start: u32,
    len: u32,
    /// `None` if there is no list yet, or it has overflowed.
    bound: Option<P>,
}

/// A new list's length. It has room for as many lost arcs again.
fn list_length(arcs: usize) -> usize {
    if arcs > FEW_ARCS { arcs.isqrt().max(24) / 2 } else { 0 }
}

#[derive(Default)]
pub(super) struct Chooser<P> {
    /// For each bidder; empty if all have few arcs.
    lists: Vec<Shortlist<P>>,
    places: Vec<u32>,
    /// The chosen arcs come first.
    pub choices: Vec<Choice<P>>,
}

#[inline]
fn value_of<P: Money>(arc: &Arc<P>, prices: &[P]) -> P {
    select_unpredictable(arc.is_taken(), P::NEVER, arc.cost + prices[arc.partner()])
}

/// The best choice, and the next one's value.
#[inline]
pub(super) fn best_two<P: Money>(choices: impl Iterator<Item = Choice<P>>) -> (Choice<P>, P) {
    let (mut best, mut next, mut best_place) = (P::NEVER, P::NEVER, 0);
    for (value, place) in choices {
        let is_best = value < best;
        next = next.min(select_unpredictable(is_best, best, value));
        best_place = select_unpredictable(is_best, place, best_place);
        best = select_unpredictable(is_best, value, best);
    }
    ((best, best_place), next)
}

#[inline]
pub(super) fn all_of<P: Money>(arcs: &[Arc<P>], prices: &[P]) -> impl Iterator<Item = Choice<P>> {
    arcs.iter().map(|arc| value_of(arc, prices)).zip(0..)
}

/// Moves the best `count` to the front, and returns the next value.
fn select<P: Money>(choices: &mut [Choice<P>], count: usize) -> P {
    if count >= choices.len() {
        return P::NEVER;
    }
    if count > 3 {
        return choices.select_nth_unstable_by_key(count, |&(value, _)| value).1.0;
    }
    let mut next = P::NEVER;
    for first in 0..count.max(1) {
        let values = choices[first..].iter().map(|&(value, _)| value);
        let ((best, place), second) = best_two(values.zip(0..));
        choices.swap(first, first + place as usize);
        next = if count == 0 { best } else { second };
    }
    next
}

/// Moves the chosen ones to the front, and returns their number and the next value.
fn choose_among<P: Money>(
    choices: &mut [Choice<P>],
    Demand { needed, wanted }: Demand,
) -> (usize, P) {
    let gains = || choices.iter().filter(|(value, _)| *value < P::ZERO).count();
    let count = if needed == wanted { needed } else { gains().clamp(needed, wanted) };
    (count, select(choices, count))
}

impl<P: Money> Chooser<P> {
    /// For new bidders.
    pub fn reset(&mut self, bidders: &[Node]) -> Result<()> {
        let longest = bidders.iter().map(|node| node.arcs().len()).max().unwrap_or(0);
        buffer::make_room(&mut self.choices, longest + 1)?;
        let listed = if longest > FEW_ARCS { bidders } else { &[] };
        let mut end = 0;
        buffer::make_room(&mut self.lists, listed.len())?;
        self.lists.extend(listed.iter().map(|node| {
            let start = end;
            end += 2 * list_length(node.arcs().len()) as u32;
            Shortlist { start, len: 0, bound: None }
        }));
        buffer::refill(&mut self.places, end as usize, 0)
    }

    /// Starts to load the shortlists of the bidders that come next, each one step further than the
    /// one behind it.
    #[inline]
    pub fn load_ahead(&self, coming: &[u32], bidders: &Side<P>, prices: &[P]) {
        let ([_, _, near, _, middle, _, far, _, furthest, ..], [_, ..]) = (coming, &self.lists[..])
        else {
            return;
        };
        let listed = |bidder: u32| {
            let (list, node) = (&self.lists[bidder as usize], &bidders.nodes[bidder as usize]);
            let places = &self.places[list.start as usize..][..list.len as usize];
            places.iter().map(|place| (node.first_arc + place) as usize)
        };
        prefetch_index(&self.lists, *furthest as usize);
        prefetch_index(&bidders.nodes, *furthest as usize);
        prefetch_index(&self.places, self.lists[*far as usize].start as usize);
        listed(*middle).for_each(|arc| prefetch_index(&bidders.arcs, arc));
        listed(*near).for_each(|arc| prefetch_index(prices, bidders.arcs[arc].partner()));
    }

    /// Must hear of each arc that becomes free.
    #[inline]
    pub fn note_lost(&mut self, bidder: u32, node: &Node, arc: u32) {
        if node.arcs().len() <= FEW_ARCS {
            return;
        }
        let list = &mut self.lists[bidder as usize];
        if list.len as usize == 2 * list_length(node.arcs().len()) {
            list.bound = None;
        } else {
            self.places[(list.start + list.len) as usize] = arc - node.first_arc;
            list.len += 1;
        }
    }

    /// Returns how many arcs the bidder takes, the next one's value, and how many it scanned.
    pub fn choose(
        &mut self,
        bidder: u32,
        arcs: &[Arc<P>],
        prices: &[P],
        demand: Demand,
    ) -> (usize, P, usize) {
        self.choices.clear();
        if arcs.len() <= FEW_ARCS {
            self.choices.extend(all_of(arcs, prices));
            let (count, next) = choose_among(&mut self.choices, demand);
            return (count, next, arcs.len());
        }
        let Shortlist { start, len, bound } = self.lists[bidder as usize];
        if let Some(bound) = bound.filter(|_| len as usize > demand.needed) {
            let places = &self.places[start as usize..][..len as usize];
            self.choices.extend(
                places.iter().map(|&place| (value_of(&arcs[place as usize], prices), place)),
            );
            let (count, next) = choose_among(&mut self.choices, demand);
            if next <= bound {
                self.keep(bidder, count, bound);
                return (count, next, len as usize);
            }
        }
        let length = list_length(arcs.len());
        self.collect_best(arcs, prices, demand.wanted.saturating_add(length + 1).min(arcs.len()));
        let (count, next) = choose_among(&mut self.choices, demand);
        let bound = select(&mut self.choices[count..], length);
        self.choices.truncate(count + length);
        self.keep(bidder, count, bound);
        (count, next, arcs.len())
    }

    /// Collects at least the best `count` free arcs. Soon nearly all others fail one comparison.
    fn collect_best(&mut self, arcs: &[Arc<P>], prices: &[P], count: usize) {
        self.choices.clear();
        let mut bar = P::NEVER;
        for (arc, place) in arcs.iter().zip(0..) {
            let value = arc.cost + prices[arc.partner()];
            if value < bar && !arc.is_taken() {
                self.choices.push((value, place));
                if self.choices.len() == 3 * count {
                    bar = select(&mut self.choices, count - 1);
                    self.choices.truncate(count);
                }
            }
        }
    }

    /// The choices after the first `count` become the shortlist, unless they have passed its bound.
    fn keep(&mut self, bidder: u32, count: usize, bound: P) {
        let list = &mut self.lists[bidder as usize];
        (list.len, list.bound) = (0, Some(bound));
        for &(value, place) in &self.choices[count..] {
            self.places[(list.start + list.len) as usize] = place;
            list.len += u32::from(value <= bound);
        }
    }
}
