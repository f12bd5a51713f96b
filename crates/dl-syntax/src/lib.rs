//! One model of concepts, axioms and queries for the whole toolchain.
//!
//! ```
//! use dl_syntax::{Axiom, KnowledgeBase, Problem, Query};
//!
//! let mut kb = KnowledgeBase::default();
//! let (cat, animal) = (kb.terms.named("CAT"), kb.terms.named("ANIMAL"));
//! kb.add(Axiom::SubClass(cat, animal));
//! let problem = Problem::new(kb, Query::Subsumed { sub: cat, sup: animal });
//! assert!(problem.constructs().is_empty(), "plain ALC");
//! ```

mod diagnostic;
mod model;

pub use diagnostic::Diagnostic;
pub use model::*;
