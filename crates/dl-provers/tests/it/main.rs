//! Processes under limits, and the real provers.

mod processes;
mod provers;
