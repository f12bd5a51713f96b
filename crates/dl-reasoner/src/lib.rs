//! The built-in reasoner: SROIQ concepts and ontologies, decided by a SAT-driven tree automaton.
//!
//! ```
//! use dl_reasoner::{Options, check};
//! use dl_syntax::{Verdict, krss_problem};
//!
//! let problem = krss_problem(
//!     "(define-concept parent (some child top))
//!      (define-concept grandparent (some child parent))
//!      (concept-subsumes? parent grandparent)",
//! )?;
//! let verdict = check(&problem, &Options::default())?.verdict;
//! assert_eq!(verdict, Ok(Verdict::Unsatisfiable));
//! assert_eq!(problem.query.answer(Verdict::Unsatisfiable), "subsumed");
//! # Ok::<(), dl_syntax::Diagnostic>(())
//! ```

mod bounds;
#[allow(missing_docs)]
mod budget;
mod check;
mod classify;
mod counting;
mod data;
mod engine;
mod formula;
mod justify;
mod label;
mod model;
mod options;
mod probe;
mod realise;
mod rules;
mod sat;
mod saturation;
mod search;
mod session;
mod symmetry;
mod theory;
mod threads;

/// What the search for proofs shares with the reasoner. Not a stable interface.
#[doc(hidden)]
pub mod parts {
    pub use crate::budget::Budget;
    pub use crate::counting::simplex::{Fractions, Row, Weights, relax};
}

pub use bounds::Culprits;
pub use check::{Outcome, check};
pub use classify::{Group, Open, Place, PropertyKind, Taxonomy, classify};
pub use justify::{Cause, Justification, justify, justify_all, justify_each, justify_unsatisfiable};
pub use options::{NoModel, Optimisation, Options, Progress, Prover, Statistics, Unknown};
pub use realise::{Inquiry, Realisation};
pub use session::Session;
