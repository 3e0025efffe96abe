//! Where few seats are free, or few users outside, a common factor on all a changes little, and
//! plain rounds take thousands of steps to settle it. Two shortcuts do so at once, and a third
//! stops swings. None moves a fixed point, or has a say in whether one is reached.

use super::Hearing;
use crate::solutions::knot::Knot;

const BALANCED_ROUNDS: u32 = 30;
/// A leap stirs up errors that fade quickly, which takes at least so many rounds.
const FIRST_PAUSE: u32 = 8;
const HALVED_EVERY: u32 = 16;
const LARGEST_CHANGE: f64 = 4.0;

/// How the next round differs from a plain one.
#[derive(Debug, Clone, Copy)]
pub(super) enum Shortcut {
    None,
    /// A factor on all a.
    Scale(f64),
    /// Each a goes on by so many times its change.
    Leap(f64),
    /// Each a changes by half. Where all cycles have like lengths, as between two servers, plain
    /// rounds would swing for ever.
    Halve,
}

impl Shortcut {
    pub fn factor(self) -> f64 {
        if let Self::Scale(factor) = self { factor } else { 1.0 }
    }

    /// The a to send, where a plain round would go from `old` to `new`.
    #[inline]
    pub fn step(self, old: f64, new: f64) -> f64 {
        let further = |leap: f64, ratio: f64| (1.0 + leap * (ratio - 1.0)).min(LARGEST_CHANGE);
        match self {
            Self::None | Self::Scale(_) => new,
            Self::Leap(leap) if new > old => new * further(leap, new / old),
            Self::Leap(leap) => new / further(leap, old / new),
            Self::Halve => (old * new).sqrt(),
        }
    }
}

#[derive(Debug)]
pub(super) struct Shortcuts {
    rounds_to_balance: u32,
    last_excess: f64,
    last_discord: f64,
    /// The rounds' worth of change that the last round foresaw.
    last_ahead: f64,
    discord_at_leap: f64,
    pause: u32,
    rounds_since_leap: u32,
}

impl Default for Shortcuts {
    fn default() -> Self {
        Self {
            rounds_to_balance: BALANCED_ROUNDS,
            last_excess: f64::INFINITY,
            last_discord: f64::INFINITY,
            last_ahead: 0.0,
            discord_at_leap: f64::INFINITY,
            pause: FIRST_PAUSE,
            rounds_since_leap: 0,
        }
    }
}

impl Shortcuts {
    pub fn after(&mut self, round: u32, hearing: &Hearing, knot: &Knot) -> Shortcut {
        if self.rounds_to_balance > 0 {
            Shortcut::Scale(self.balance(hearing, knot))
        } else if round.is_multiple_of(HALVED_EVERY) {
            Shortcut::Halve
        } else {
            self.leap(hearing.all_discord)
        }
    }

    /// The factor with which the users inside and outside would add up to all users.
    fn balance(&mut self, &Hearing { gone, seated, .. }: &Hearing, knot: &Knot) -> f64 {
        let users = knot.users.len() as f64;
        let excess = seated + gone - users;
        let slack = gone + (users - knot.surplus - seated).max(0.0);
        // The free seats of a large server respond more than in proportion.
        let has_overshot = excess / std::mem::replace(&mut self.last_excess, excess) < -0.75;
        self.rounds_to_balance -= if has_overshot { self.rounds_to_balance.min(5) } else { 1 };
        if slack > 0.5 { (1.0 - excess / slack).clamp(0.5, 2.0) } else { 1.0 }
    }

    /// Once the discord shrinks by a steady ratio, the changes to come are a geometric series.
    fn leap(&mut self, discord: f64) -> Shortcut {
        let ahead = discord / (std::mem::replace(&mut self.last_discord, discord) - discord);
        let is_steady =
            (ahead - std::mem::replace(&mut self.last_ahead, ahead)).abs() < ahead / 20.0;
        self.rounds_since_leap += 1;
        if !(is_steady && ahead > 2.0 && self.rounds_since_leap >= self.pause) {
            return Shortcut::None;
        }
        // Leaps that do not help become ever rarer, which leaves the plain rounds.
        if discord > 0.7 * self.discord_at_leap {
            self.pause *= 2;
        }
        (self.discord_at_leap, self.rounds_since_leap) = (discord.min(self.discord_at_leap), 0);
        Shortcut::Leap(ahead)
    }
}
