//! The translations, judged by MONA itself against independent answers.

mod crowded;
mod differential;
mod errata;
mod individuals;
mod limits;
mod logics;
mod output;
mod provers;
