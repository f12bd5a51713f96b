//! The reasoner against known answers and independent checkers.

mod differential;
mod judge;
mod peers;
mod tricky;
