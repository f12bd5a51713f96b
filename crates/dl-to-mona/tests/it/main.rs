//! The translations, judged by MONA itself against independent answers.

mod differential;
mod errata;
mod provers;
