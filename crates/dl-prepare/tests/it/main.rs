//! Each rewrite against dl-check, which shares no logic with it.

mod choices;
mod clause_symmetry;
mod entailment;
mod normal_forms;
mod roles;
mod selection;
mod simplification;

use dl_prepare::{Steps, prepare};
use dl_syntax::{Problem, show_axiom};

fn apply(problem: &mut Problem, choose: fn(&mut Steps)) {
    let mut steps = Steps::default();
    choose(&mut steps);
    *problem = prepare(problem.clone(), steps);
}

fn absorb(problem: &mut Problem) {
    apply(problem, |steps| steps.absorb = true);
}

fn relevant_only(problem: &mut Problem) {
    apply(problem, |steps| steps.relevant_only = true);
}

fn module(problem: &mut Problem) {
    apply(problem, |steps| steps.module = true);
}

fn simplify(problem: &mut Problem) {
    apply(problem, |steps| steps.simplify = true);
}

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
