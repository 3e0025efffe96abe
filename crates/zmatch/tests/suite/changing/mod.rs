mod matcher;
mod tails;
