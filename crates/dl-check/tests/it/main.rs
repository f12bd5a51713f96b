//! The checkers against known answers and against each other.

mod hintikka;
mod model_file;
mod random;
mod verify;
