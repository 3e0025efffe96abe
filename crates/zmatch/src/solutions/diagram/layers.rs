//! The states that a plan reaches, user by user, and the arcs between them.

use rustc_hash::FxHashMap;

use super::plan::{Field, Plan};
use super::{DEAD_END, Diagram, Layer, words_of_state};
use crate::solutions::choices::Region;
use crate::solutions::knot::Knot;
use crate::{Cancel, Error, Result, buffer};

/// A layer has at most this share of the words as states, which bounds the table that numbers them.
const WIDEST: usize = 64;
/// So many are always allowed.
const NARROW: usize = 1024;

#[derive(Debug, Clone, Copy)]
struct State {
    loads: u64,
    /// The users that went outside. Unless the region is spare, that follows from the loads.
    gone: u32,
}

#[derive(Debug, Default)]
struct States {
    list: Vec<State>,
    numbers: FxHashMap<u64, u32>,
}

impl States {
    fn number(&mut self, state: State) -> Result<u32> {
        let bytes = 2 * size_of_val(&self.list[..]);
        self.numbers.try_reserve(1).map_err(|_| Error::OutOfMemory { bytes })?;
        let next = self.list.len() as u32;
        let number = *self.numbers.entry(state.loads).or_insert(next);
        if number == next {
            buffer::push(&mut self.list, state)?;
        }
        Ok(number)
    }
}

/// Fills in the layers and arcs, and tells whether they fit. `words` counts down.
pub(super) fn lay_out(
    Diagram { layers, arcs, .. }: &mut Diagram,
    (knot, plan): (&Knot, &Plan),
    words: &mut usize,
    cancel: &Cancel,
) -> Result<bool> {
    let is_spare = knot.region == Region::Spare;
    let (most_gone, widest) =
        (if is_spare { u32::MAX } else { knot.surplus as u32 }, (*words / WIDEST).max(NARROW));
    let (mut states, mut next) = (vec![State { loads: 0, gone: 0 }], States::default());
    let (mut later_fields, mut first_state) = (&plan.fields[..], 0);
    buffer::make_room(layers, plan.users.len())?;
    for &user in &plan.users {
        let fields;
        (fields, later_fields) = later_fields.split_at(knot.servers_of.view().row(user).len());
        let Some(left) = words.checked_sub(states.len() * words_of_state(fields.len())) else {
            return Ok(false);
        };
        *words = left;
        let first_arc = arcs.len();
        layers.push(Layer { user, states: first_state..first_state + states.len(), first_arc });
        first_state += states.len();
        buffer::lengthen(arcs, first_arc + states.len() * (fields.len() + 1), DEAD_END)?;
        let may_leave = knot.outside[user as usize] > 0.0;
        for (state, arcs) in states.iter().zip(arcs[first_arc..].chunks_mut(fields.len() + 1)) {
            cancel.check()?;
            let may_leave = may_leave && state.gone < most_gone;
            follow(*state, fields, (is_spare, may_leave), arcs, &mut next)?;
            if next.list.len() > widest {
                return Ok(false);
            }
        }
        std::mem::swap(&mut states, &mut next.list);
        next.list.clear();
        // Clearing costs as much as the table is large, and many narrow layers may follow.
        next.numbers.clear();
        next.numbers.shrink_to(8 * states.len().max(16));
    }
    Ok(true)
}

/// Sets the arcs of one state: one for each server, and the last for going outside.
fn follow(
    State { loads, gone }: State,
    fields: &[Field],
    (is_spare, may_leave): (bool, bool),
    arcs: &mut [u32],
    next: &mut States,
) -> Result<()> {
    // A server is short if it cannot fill up without this user. A spare one then has more free
    // seats than it needs, and losing one merges states that have the same future.
    let is_short = |field: &Field| loads & field.mask < field.least;
    let (mut after, mut short) = (loads, 0);
    for field in fields {
        short += u32::from(is_short(field));
        after += u64::from(is_short(field)) * field.unit;
        after = after.wrapping_sub(u64::from(field.least == field.full) * field.full);
    }
    for (field, arc) in fields.iter().zip(&mut *arcs) {
        if loads & field.mask < field.full && (is_spare || short == u32::from(is_short(field))) {
            let loads = after + u64::from(!is_short(field)) * field.unit;
            *arc = next.number(State { loads, gone })?;
        }
    }
    if may_leave && (is_spare || short == 0) {
        arcs[fields.len()] = next.number(State { loads: after, gone: gone + 1 })?;
    }
    Ok(())
}
