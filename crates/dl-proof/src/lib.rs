//! Proofs for `unsatisfiable`, `subsumed`, `inconsistent` and `entailed`, in the format that `dl-check` verifies.
//!
//! The reasoner records nothing. This crate searches again, with normal forms that it can prove.
//!
//! ```
//! use dl_check::{Proved, verify_proof};
//!
//! let problem = dl_syntax::krss_problem(
//!     "(define-concept parent (some child top))
//!      (define-concept grandparent (some child parent))
//!      (concept-subsumes? parent grandparent)",
//! )?;
//! let proof = dl_proof::prove(&problem, &Default::default()).expect("a proof");
//! assert_eq!(verify_proof(&problem, &proof), Ok(Proved::Query));
//! # Ok::<(), dl_syntax::Diagnostic>(())
//! ```

mod counting;
mod derivation;
mod label;
mod labeller;
mod marks;
mod prover;
mod roles;
mod search;
mod solver;
mod steps;
mod symmetry;
mod theory;
mod wording;
mod write;

use std::fmt;

use dl_check::calculus::Literal;
use dl_reasoner::{Options, Unknown};
use dl_syntax::{Axiom, ConceptId, KnowledgeBase, Problem, Query};
use rustc_hash::FxHashMap;

pub use crate::derivation::{Derivation, Line};
use crate::prover::Prover;
pub use crate::steps::Stated;
use crate::theory::X;

/// Why there is no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoProof {
    /// The search ended without one: the query has a witness, or its proof needs an argument that is not covered.
    Beyond,
    /// The search was stopped.
    Limit(Unknown),
}

impl fmt::Display for NoProof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Beyond => f.write_str("it would need an argument that proofs do not cover"),
            Self::Limit(limit) => limit.fmt(f),
        }
    }
}

impl std::error::Error for NoProof {}

/// The text of a proof that the query has no witness. Only the limits among the options matter.
pub fn prove(problem: &Problem, options: &Options) -> Result<String, NoProof> {
    let mut prover = Prover::new(&problem.kb, options);
    let roots = prover.prove(std::slice::from_ref(&problem.query)).remove(0)?;
    Ok(write::write(&prover.ledger, &roots, None))
}

/// Such a proof as people read it. It is shortest where every axiom of the problem is needed.
pub fn derive(problem: &Problem, options: &Options) -> Result<Derivation, NoProof> {
    let mut prover = Prover::new(&problem.kb, options);
    let roots = prover.prove(std::slice::from_ref(&problem.query)).remove(0)?;
    let goals = match problem.query {
        Query::Consistent => vec![(None, roots)],
        Query::Satisfiable(concept) => vec![(Some(Axiom::SubClass(concept, ConceptId::BOTTOM)), roots)],
        Query::Subsumed { sub, sup } => vec![(Some(Axiom::SubClass(sub, sup)), roots)],
        Query::Entailed(ref goals) => {
            let (mut roots, mut count) =
                (roots.into_iter(), |axiom| prover.reading.axiom(&mut prover.ledger.classes, axiom).len());
            goals
                .iter()
                .map(|goal| (Some(goal.axiom.clone()), roots.by_ref().take(count(&goal.axiom)).collect()))
                .collect()
        }
    };
    Ok(derivation::tell(&prover.ledger, &goals))
}

/// One proof for these subsumptions, each of a class name or ⊤ by a class name or ⊥. With it come the positions of
/// those that it leaves out, and why.
pub fn prove_subsumptions(
    kb: &KnowledgeBase,
    pairs: &[(ConceptId, ConceptId)],
    options: &Options,
) -> (String, Vec<(usize, NoProof)>) {
    let mut prover = Prover::new(kb, options);
    let input = prover.ledger.steps[..prover.stated].iter().enumerate();
    let told: FxHashMap<&[Literal], usize> = input.map(|(position, step)| (&step.clause[..], position)).collect();
    let claims =
        Vec::from_iter(pairs.iter().map(|&(sub, sup)| (prover.reading.concept(sub), prover.reading.concept(sup))));
    let told = Vec::from_iter(claims.iter().map(|(sub, sup)| told.get(&[!sub.at(X), sup.at(X)][..]).copied()));
    let others = pairs.iter().zip(&told).filter(|(_, step)| step.is_none());
    let mut outcomes =
        prover.prove(&Vec::from_iter(others.map(|(&(sub, sup), _)| Query::Subsumed { sub, sup }))).into_iter();
    let (mut roots, mut proved, mut missing) = (Vec::new(), Vec::new(), Vec::new());
    for (position, (claim, step)) in claims.into_iter().zip(told).enumerate() {
        match step.map(|step| Ok(vec![step])).or_else(|| outcomes.next()).expect("an outcome for each query") {
            Ok(steps) => {
                roots.extend(steps);
                proved.push(claim);
            }
            Err(why) => missing.push((position, why)),
        }
    }
    (write::write(&prover.ledger, &roots, Some(&proved)), missing)
}
