//! A reasoner for OWL 2 and description logics. Load an ontology once, then ask it anything.
//!
//! ```
//! use dl_toolchain::{Options, Question, Reasoner};
//!
//! let zoo = "Prefix: : <urn:zoo#>  ObjectProperty: eats  Class: Animal
//!     Class: Zebra      SubClassOf: Animal
//!     Class: Lion       SubClassOf: eats some Zebra
//!     Class: Carnivore  EquivalentTo: eats some Animal";
//! let mut reasoner = Reasoner::from_text(zoo, Options::default())?; // or Reasoner::open("zoo.owl", …)
//!
//! let hierarchy = reasoner.classify()?.complete()?;
//! assert!(hierarchy.pairs().any(|pair| pair == ("urn:zoo#Lion", "urn:zoo#Carnivore")));
//! assert!(reasoner.is_subsumed("Lion", "eats some Animal")?);
//!
//! let why = reasoner.explain(Question::Subsumed("Lion", "Carnivore"))?;
//! assert_eq!(Vec::from_iter(why.axioms().iter().map(|axiom| axiom.line)), [3, 2, 4]); // from Lion to Carnivore
//! # Ok::<(), dl_toolchain::Error>(())
//! ```
//!
//! No answer is given that the rest of the input could overturn. What a limit, or an axiom without a meaning, leaves
//! open comes back as a [`Doubt`], beside all that is certain: see [`Known`] and [`Answer`].
//!
//! The library never prints and never ends the process. No thread or process outlives a call.
//!
//! | Feature | Adds |
//! |---|---|
//! | `provers` | Outside provers, for what the built-in reasoner cannot decide. It needs Linux |
//! | `fetch` | `fetch_imports`, the only function that uses the network |

mod call;
mod check;
mod classify;
mod diff;
mod doubt;
mod error;
mod explain;
mod fingerprint;
mod hierarchy;
mod infer;
mod left_out;
mod model;
mod options;
mod proof;
mod properties;
mod provers;
mod question;
mod reading_order;
mod realisation;
mod realize;
mod reasoner;
mod relatives;
mod stated;
mod strict;
mod summary;
mod told;
mod translate;

pub use check::{Answer, Certified, Wanted};
pub use diff::{Change, Diff, Fact};
#[cfg(feature = "fetch")]
pub use dl_owl::{FetchOptions, Fetched, Progress as FetchProgress, fetch_imports};
pub use dl_prepare::Steps;
pub use dl_reasoner::{Group, Optimisation, Progress};
pub use dl_syntax::{
    ClassId, DataPropertyId, Diagnostic, Format, IndividualId, Literal, Logic, Names, Naming, Notation, RoleId, Verdict,
};
pub use doubt::{Citation, Doubt, Known};
pub use error::{Error, ErrorKind};
pub use explain::{Cause, Causes, Evidence, Excerpt, Explanation, Justification};
pub use hierarchy::{BOTTOM, Hierarchy, Outline, TOP};
pub use infer::{Allow, AxiomKind, Fault, FaultKind, Faults, InferOptions, Inferred};
pub use model::{Model, Verification};
pub use options::{Cancel, Engine, Limits, Message, Options};
pub use proof::{Inference, ProofCheck, Subsumptions};
pub use properties::Properties;
pub use provers::ProverChoice;
pub use question::Question;
pub use realisation::{Realisation, Titles};
pub use reasoner::Reasoner;
pub use stated::Stated;
pub use summary::{Fitness, Summary};
pub use told::Told;
pub use translate::Syntax;

/// The options of [`Reasoner::to_mona`].
pub mod mona {
    pub use dl_to_mona::{Form, Options, Translation};
}

/// The options of [`Reasoner::to_tptp`].
pub mod tptp {
    pub use dl_to_tptp::{Options, Syntax, Translation};
}
