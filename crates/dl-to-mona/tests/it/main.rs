//! The translations, judged by MONA itself against independent answers.

mod differential;
mod errata;
mod limits;
mod logics;
mod output;
mod provers;
