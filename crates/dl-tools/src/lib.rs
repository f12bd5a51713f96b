//! The commands `dl-reason`, `dl2mona`, `dl2tptp` and `bench-harness`: arguments and printing.
//!
//! ```sh
//! echo '(and (some r a) (all r (not a)))' | dl-reason check
//! ```
//!
//! The commands are this package's interface. Its library only serves them, and may change in any release.

#![doc(hidden)]

mod command;
mod hierarchy;
mod input;
mod output;
mod progress;
mod reason;
mod translate;

pub use command::{Exit, Failure, choice, run, seconds};
pub use output::{note, print, warn};
pub use reason::Reason;
pub use translate::{ToMona, ToTptp};
