//! Each rewrite against dl-check, which shares no logic with it.

mod entailment;
mod normal_forms;
mod roles;
mod selection;
mod simplification;

use dl_syntax::{Problem, show_axiom};

/// The size of a smallest model, up to three elements. Most rewrites keep even that.
fn smallest(problem: &Problem) -> Option<u32> {
    dl_check::small_model(problem, 3).unwrap().map(|model| model.size)
}

/// The lines that the axioms come from.
fn lines(problem: &Problem) -> Vec<u32> {
    problem.kb.statements.iter().map(|statement| statement.source.line).collect()
}

fn shown(problem: &Problem) -> Vec<String> {
    problem.kb.axioms().map(|axiom| show_axiom(&problem.kb.terms, axiom)).collect()
}
