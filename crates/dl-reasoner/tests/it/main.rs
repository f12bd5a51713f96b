//! The reasoner against known answers and independent checkers.

mod cases;
mod differential;
mod hierarchies;
mod judge;
mod peers;
mod tricky;
