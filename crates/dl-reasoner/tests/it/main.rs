//! The reasoner against known answers and independent checkers.

mod cases;
mod differential;
mod hierarchies;
mod judge;
mod ontologies;
mod peers;
mod tricky;
