//! One huge cost often stands for "only if need be". Where it is needed, prices of its size swallow the
//! other costs. But if it outweighs all their differences, it is just a ban, and the most pairs come first.

use super::{Best, Matrix};
use crate::{Cancel, Result, UNSERVED, buffer};

impl Matrix<'_> {
    /// `None` unless the highest cost, or that of staying unserved, is such a penalty. The weights
    /// must be allowed.
    pub(super) fn assign_without_penalty(
        &self,
        room: &mut [f64],
        cancel: &Cancel,
    ) -> Result<Option<Best>> {
        let costs = || self.weights.iter().map(|weight| self.sign() * weight);
        let penalty = costs().fold(f64::NEG_INFINITY, f64::max).min(self.unserved_cost);
        let others = costs().filter(|&cost| cost < penalty);
        let (least, most) =
            others.fold((f64::INFINITY, f64::NEG_INFINITY), |(a, b), its| (a.min(its), b.max(its)));
        // Twice what is needed, for the rounding of this sum.
        let outweighs = penalty - most > 2.0 * self.rows.min(self.columns) as f64 * (most - least);
        if !outweighs || penalty == f64::INFINITY {
            return Ok(None);
        }
        let weights = buffer::collected(
            costs().map(|cost| if cost < penalty { cost } else { f64::INFINITY }),
        )?;
        let banned =
            Matrix { weights: &weights, are_scores: false, unserved_cost: f64::INFINITY, ..*self };
        let Some(Best { mut column_of, tolerance, .. }) = banned.assign(room, cancel)? else {
            return Ok(None);
        };
        if penalty < self.unserved_cost {
            let mut is_empty = buffer::filled(self.columns, true)?;
            column_of
                .iter()
                .filter(|&&its| its != UNSERVED)
                .for_each(|&its| is_empty[its as usize] = false);
            let unserved = column_of.iter_mut().filter(|column| **column == UNSERVED);
            let empty = (0..).zip(is_empty).filter(|(_, is_empty)| *is_empty);
            unserved.zip(empty).for_each(|(column, (empty, _))| *column = empty);
        }
        let chosen = self.chosen(&column_of)?;
        self.best(column_of, chosen, tolerance).map(Some)
    }
}
