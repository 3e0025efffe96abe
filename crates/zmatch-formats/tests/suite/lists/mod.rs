//! Lists of pairs, and of each user's servers.

mod edge_lists;
mod graph_tools;
mod notations;
