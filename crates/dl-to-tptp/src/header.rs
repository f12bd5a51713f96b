//! The comment that opens every problem.

use dl_prepare::Steps;
use dl_syntax::{Diagnostic, Problem, Query, Verdict};

use crate::strategy::{self, Strategy};
use crate::symbols::comment;
use crate::{Options, Syntax, Translation};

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
    &Options { translation: asked, syntax, .. }: &Options,
    encoding: Translation,
    steps: Steps,
    warnings: &[Diagnostic],
) -> String {
    let source = problem.kb.files.first().filter(|file| !file.is_empty()).map_or("(no file)", String::as_str);
    let mut out = format!("Source: {}\nTranslation: {asked}", comment(source));
    if asked != encoding {
        put!(out, " ({})", if encoding == Translation::Direct { "normal form" } else { encoding.name() });
    }
    let Steps { absorb, relevant_only, module, simplify, symmetry, .. } = steps;
    let steps = [
        (absorb, "absorb"),
        (relevant_only, "relevant-only"),
        (module, "module"),
        (simplify, "simplify"),
        (symmetry, "symmetry"),
    ];
    steps.iter().filter(|(applied, _)| *applied).for_each(|(_, step)| put!(out, " --{step}"));

    let (proof, model) = match problem.query {
        _ if syntax == Syntax::SmtLib => ("unsat", "sat"),
        Query::Consistent | Query::Satisfiable(_) => ("Unsatisfiable", "Satisfiable"),
        _ => ("Theorem, ContradictoryAxioms or Unsatisfiable", "CounterSatisfiable or Satisfiable"),
    };
    put!(out, "\n{proof} means: {}\n", problem.query.answer(Verdict::Unsatisfiable));
    let meaning = if warnings.is_empty() { problem.query.answer(Verdict::Satisfiable) } else { "unknown" };
    put!(out, "{model} means: {meaning}\n");
    warnings.iter().for_each(|warning| put!(out, "Warning: {}\n", comment(&warning.to_string())));
    let mark = match syntax {
        Syntax::Tptp => {
            out += "Best command lines, to which to pipe this or add its file:\n";
            command_lines(&mut out, "vampire --input_syntax tptp", &strategy::vampire(asked, encoding));
            command_lines(&mut out, "eprover --tstp-in --silent", &strategy::e(asked, encoding));
            '%'
        }
        Syntax::SmtLib => {
            out += "Best command lines, to which to add this file:\n";
            command_lines(&mut out, "cvc5 --lang=smt2", &strategy::cvc5());
            command_lines(&mut out, "z3 -smt2", &strategy::z3());
            ';'
        }
    };
    String::from_iter(out.lines().map(|line| format!("{mark} {line}\n"))) + "\n"
}

/// The first strategy for each version of a prover, as a shell takes it.
fn command_lines(out: &mut String, program: &str, strategies: &[Strategy]) {
    for Strategy { options, versions, .. } in strategies {
        put!(out, "  {program}");
        for word in options.split_ascii_whitespace() {
            if word.contains('(') { put!(out, " '{word}'") } else { put!(out, " {word}") }
        }
        match (versions.start, versions.end) {
            (0, u32::MAX) => return out.push('\n'),
            (first, u32::MAX) => return put!(out, "  # from version {first}\n"),
            (_, end) => put!(out, "  # before version {end}\n"),
        }
    }
}
