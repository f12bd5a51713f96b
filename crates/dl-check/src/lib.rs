//! Second opinions. Nothing here shares logic with the reasoner or the translators.
//!
//! ```
//! use dl_syntax::{Axiom, KnowledgeBase, Problem, Query, Verdict};
//!
//! let mut kb = KnowledgeBase::default();
//! let (person, parent) = (kb.terms.named("PERSON"), kb.terms.role("PARENT"));
//! let has_parent = kb.terms.some(parent, person);
//! kb.add(Axiom::SubClass(person, has_parent));
//! let problem = Problem::new(kb, Query::Satisfiable(person));
//!
//! assert_eq!(dl_check::hintikka(&problem, &|| false)?, Some(Verdict::Satisfiable));
//! let model = dl_check::small_model(&problem, 3)?.expect("one person who is their own parent");
//! dl_check::verify(&problem, &model)?;
//! # Ok::<(), dl_syntax::Diagnostic>(())
//! ```

mod data;
mod evaluate;
mod hintikka;
mod model;
mod proof;
#[doc(hidden)]
pub mod random;
mod rules;
mod small_model;
mod verify;

pub use hintikka::hintikka;
pub use model::{model_from_json, model_to_dot, model_to_json, model_to_svg, model_to_text};
#[doc(hidden)]
pub use proof::calculus;
pub use proof::{PROOF_VERSION, Proved, Rejection, verify_proof};
pub use small_model::{small_model, small_model_until};
pub use verify::{verify, verify_in};
