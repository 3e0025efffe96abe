//! The way of `auto` to an answer. A test can have it start late, since on a tiny graph the early
//! stages leave nothing for the others, and can see which steps it has met.

/// In the order in which they are tried.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    #[default]
    Greedy,
    /// The greedy start as it goes on for long rows, which no tiny graph has.
    LongRows,
    Pushes,
    Peeling,
    Paths,
    ForcedMoves,
    Forest,
    Relabelling,
}

impl Stage {
    pub const ALL: [Self; 8] = [
        Self::Greedy,
        Self::LongRows,
        Self::Pushes,
        Self::Peeling,
        Self::Paths,
        Self::ForcedMoves,
        Self::Forest,
        Self::Relabelling,
    ];
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    FirstFit,
    NextFit,
    Emptiest,
    GreedyGaveUp,
    GreedyLeftSome,
    GreedyGotThrough,
    ScansGotThrough,
    LeavesPeeled,
    MovesForced,
    PathFromUser,
    DeadEnd,
    PutOff,
    PathsGotThrough,
    PathFromSeat,
    Regrown,
    Grafted,
    ForestGotThrough,
    Relabelled,
}

impl Step {
    pub const ALL: [Self; 18] = [
        Self::FirstFit,
        Self::NextFit,
        Self::Emptiest,
        Self::GreedyGaveUp,
        Self::GreedyLeftSome,
        Self::GreedyGotThrough,
        Self::ScansGotThrough,
        Self::LeavesPeeled,
        Self::MovesForced,
        Self::PathFromUser,
        Self::DeadEnd,
        Self::PutOff,
        Self::PathsGotThrough,
        Self::PathFromSeat,
        Self::Regrown,
        Self::Grafted,
        Self::ForestGotThrough,
        Self::Relabelled,
    ];
}

/// A set of steps.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Route(u32);

impl Route {
    pub fn has(self, step: Step) -> bool {
        self.0 >> step as u32 & 1 == 1
    }

    pub(super) fn add(&mut self, step: Step) {
        self.0 |= 1 << step as u32;
    }
}
