//! What every back end needs before it starts: normal forms, the role hierarchy, and smaller problems.
//!
//! ```
//! use dl_syntax::{Axiom, KnowledgeBase, Problem, Query};
//!
//! let mut kb = KnowledgeBase::default();
//! let (cat, animal) = (kb.terms.named("CAT"), kb.terms.named("ANIMAL"));
//! kb.add(Axiom::SubClass(cat, animal));
//! let problem = Problem::new(kb, Query::Subsumed { sub: cat, sup: animal });
//!
//! for test in dl_prepare::satisfiability_tests(&problem)? {
//!     assert!(matches!(test.query, Query::Satisfiable(_)));
//! }
//! # Ok::<(), dl_syntax::Diagnostic>(())
//! ```

mod absorption;
#[doc(hidden)]
pub mod automaton;
mod choices;
mod circuit;
mod data;
mod definitions;
mod entailment;
mod graph;
mod inclusions;
mod locality;
mod modules;
mod nnf;
mod relevance;
mod restrictions;
mod roles;
mod roll_up;
mod simplify;
mod steps;
pub mod symmetry;

pub use data::{Region, ValueSpace, comparisons_as_ranges, data_as_roles};
pub use entailment::satisfiability_tests;
pub use inclusions::inclusions;
pub use modules::Modules;
pub use nnf::Nnf;
pub use restrictions::{Place, Violation, check_global_restrictions, global_violations};
pub use roles::RoleBox;
pub use steps::{Steps, prepare};
