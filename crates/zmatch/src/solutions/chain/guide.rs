//! Which way a user without a place turns. Each server has an appeal, and is picked in proportion
//! to it. Any appeals keep the chain uniform, since a walk and its reverse pass the same servers.
//! Those from belief propagation make it visit all users about equally often; with equal ones, it
//! would hardly ever reach a user who is nearly always served.

use crate::ensemble::stream::Stream;
use crate::solutions::Watch;
use crate::solutions::belief::Belief;
use crate::solutions::choices::Region;
use crate::solutions::knot::Knot;
use crate::{Result, buffer};

#[derive(Debug)]
pub(super) struct Guide {
    /// For each user in turn: the appeals of its servers, and its outside weight.
    weights: Vec<f64>,
}

impl Guide {
    pub fn new(knot: &Knot, watch: Watch) -> Result<Self> {
        let mut belief = Belief::default();
        belief.propagate(knot, watch)?;
        let appeals = belief.seat_weights()?;
        let most = if knot.region == Region::Spare { 1.0 } else { f64::MAX };
        let mut weights = Vec::new();
        buffer::make_room(&mut weights, knot.edges() + knot.users.len())?;
        for ((_, row), &outside) in knot.servers_of.view().rows().zip(&knot.outside) {
            weights.extend(row.iter().map(|&server| appeals[server as usize].min(most)));
            weights.push(outside);
        }
        Ok(Self { weights })
    }

    fn of(&self, knot: &Knot, user: u32) -> &[f64] {
        let edges = knot.servers_of.view().span(user);
        &self.weights[edges.start + user as usize..=edges.end + user as usize]
    }

    /// A walk in the spare region may end at another server than it began at. It then has met the
    /// appeal of the last but not of the first, and starting with that chance makes up for it.
    pub fn lets_start(&self, knot: &Knot, user: u32, choice: u32, stream: &mut Stream) -> bool {
        let weights = self.of(knot, user);
        let is_outside = choice as usize + 1 == weights.len();
        knot.region != Region::Spare || is_outside || stream.fraction() < weights[choice as usize]
    }

    /// Another choice than the `lost` one, as often as the weights allow: Liu's Metropolised Gibbs step.
    pub fn pick(&self, knot: &Knot, user: u32, lost: u32, stream: &mut Stream) -> u32 {
        let weights = self.of(knot, user);
        let others =
            || (0..).zip(weights).filter(|&(choice, &weight)| choice != lost && weight > 0.0);
        let all: f64 = others().map(|(_, weight)| weight).sum();
        let (mut picked, mut left) = (lost, stream.fraction() * all);
        for (choice, weight) in others() {
            if left >= 0.0 {
                (picked, left) = (choice, left - weight);
            }
        }
        let all_from_there = all + (weights[lost as usize] - weights[picked as usize]).max(0.0);
        if stream.fraction() * all_from_there < all { picked } else { lost }
    }
}
