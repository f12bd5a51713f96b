//! The optional rewrites, and their order.

use dl_syntax::Problem;

use crate::absorption::absorb;
use crate::choices::break_symmetries;
use crate::modules::module;
use crate::relevance::relevant_only;
use crate::simplify::simplify;

/// Which rewrites to apply. Each keeps the verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Steps {
    /// Turn general inclusions into axioms about one name or role.
    pub absorb: bool,
    /// Keep only the axioms that unfolding the query can reach.
    pub relevant_only: bool,
    /// Keep only a syntactic locality module for the query.
    pub module: bool,
    /// Simplify concepts.
    pub simplify: bool,
    /// Break the symmetries of an element's free choices.
    pub symmetry: bool,
}

impl Steps {
    /// Every step.
    pub const ALL: Self = Self { absorb: true, relevant_only: true, module: true, simplify: true, symmetry: true };
}

/// Applies the chosen steps. The verdict stays, but a model of the result need not be one of the problem.
pub fn prepare(mut problem: Problem, steps: Steps) -> Problem {
    if steps.module {
        module(&mut problem);
    }
    if steps.absorb {
        absorb(&mut problem);
    }
    if steps.relevant_only {
        relevant_only(&mut problem);
        // Locality keeps definitions that nothing uses. With those gone, more may be local.
        if steps.module {
            module(&mut problem);
        }
    }
    if steps.simplify {
        simplify(&mut problem);
    }
    if steps.symmetry && break_symmetries(&mut problem) && steps.simplify {
        simplify(&mut problem);
    }
    problem
}
