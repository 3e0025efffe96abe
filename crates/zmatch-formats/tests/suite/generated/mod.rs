//! Files that are drawn at random.

mod round_trips;
mod shapes;
mod spoiled;
