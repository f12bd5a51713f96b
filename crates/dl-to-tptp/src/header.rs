//! The comment that opens every problem.

use dl_prepare::Steps;
use dl_syntax::{Diagnostic, Problem, Query, Verdict};

use crate::Translation;
use crate::symbols::comment;

/// How many reasons to distrust a model are spelt out.
const SHOWN: usize = 5;

/// One warning for each of the first few gaps.
pub(crate) fn warnings(mut gaps: Vec<Diagnostic>) -> Vec<Diagnostic> {
    if gaps.len() > SHOWN + 1 {
        let more = gaps.drain(SHOWN..).count();
        gaps.push(Diagnostic::new(format!("{more} more datatypes, facets or literals are not interpreted")));
    }
    gaps.iter_mut().for_each(|gap| gap.message.push_str(", so only a proof can be trusted"));
    gaps
}

pub(crate) fn header(
    problem: &Problem,
    asked: Translation,
    encoding: Translation,
    steps: Steps,
    warnings: &[Diagnostic],
) -> String {
    let source = problem.kb.files.first().filter(|file| !file.is_empty()).map_or("(no file)", String::as_str);
    let mut out = format!("% Source: {}\n% Translation: {asked}", comment(source));
    if asked != encoding {
        put!(out, " ({})", if encoding == Translation::Direct { "normal form" } else { encoding.name() });
    }
    let Steps { absorb, relevant_only, module, simplify, .. } = steps;
    let steps = [(absorb, "absorb"), (relevant_only, "relevant-only"), (module, "module"), (simplify, "simplify")];
    steps.iter().filter(|(applied, _)| *applied).for_each(|(_, step)| put!(out, " --{step}"));

    let (proof, model) = match problem.query {
        Query::Consistent | Query::Satisfiable(_) => ("Unsatisfiable", "Satisfiable"),
        _ => ("Theorem, ContradictoryAxioms or Unsatisfiable", "CounterSatisfiable or Satisfiable"),
    };
    put!(out, "\n% {proof} means: {}\n", problem.query.answer(Verdict::Unsatisfiable));
    let meaning = if warnings.is_empty() { problem.query.answer(Verdict::Satisfiable) } else { "unknown" };
    put!(out, "% {model} means: {meaning}\n");
    warnings.iter().for_each(|warning| put!(out, "% Warning: {}\n", comment(&warning.to_string())));
    out + "\n"
}
