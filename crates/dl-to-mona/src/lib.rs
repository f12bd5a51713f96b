//! Description-logic problems as formulas of WS1S and WS2S, for the MONA decision procedure.
//!
//! The formula is satisfiable exactly when the problem's verdict is [`Satisfiable`](dl_syntax::Verdict).
//!
//! ```
//! use dl_to_mona::{Options, Translation};
//!
//! let problem = dl_syntax::krss_problem("(implies cat (some eats fish)) (concept-satisfiable? cat)")?;
//! let mut options = Options::default();
//! options.translation = Translation::T1;
//! let output = dl_to_mona::translate(&problem, &options)?;
//! assert!(output.text.contains("ws1s;") && output.text.contains("x in P_CAT"));
//! # Ok::<(), dl_syntax::Diagnostic>(())
//! ```

mod alc;
mod keys;
mod names;
mod options;
mod script;
mod t1;
mod t2;
mod t3;

use dl_syntax::{Axiom, Construct, Diagnostic, DiagnosticKind, Problem, Verdict};
use rustc_hash::FxHashSet;

use alc::Alc;
use names::Names;
pub use options::{Form, Options, Translation};
use script::Script;

const AS_PUBLISHED: &str =
    "the formula as published can give the wrong answer; leave out --as-published for the repaired one";

/// A MONA program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// The same problem and options always give the same text.
    pub text: String,
    /// What the user should be told.
    pub warnings: Vec<Diagnostic>,
}

/// Translates the problem, or refuses it: for a construct that the translation cannot decide, by name and line, or
/// for being past one of MONA's limits.
pub fn translate(problem: &Problem, options: &Options) -> Result<Output, Diagnostic> {
    let translation = options.translation;
    let layered = matches!(translation, Translation::T3 | Translation::Auto);
    if layered && options.as_published {
        return Err(Diagnostic::new("--as-published needs a published translation: t1, t1-fo, t2 or t2b"));
    }
    if !layered && (options.form.is_some() || options.rounds.is_some()) {
        return Err(Diagnostic::new(format!("only t3 and auto have forms and rounds, and {translation} has neither")));
    }
    dl_prepare::check_global_restrictions(problem)?;
    let mut steps = options.steps;
    if translation == Translation::Auto {
        // T3 absorbs axioms itself, depth by depth.
        (steps.module, steps.relevant_only, steps.simplify, steps.symmetry) = (true, true, true, true);
    }

    let (mut script, mut names) = (Script::default(), Names::default());
    header(&mut script, problem, options);
    let mut alternatives = Vec::new();
    for test in dl_prepare::satisfiability_tests(problem)? {
        let mut test = dl_prepare::prepare(test, steps);
        if layered {
            keys::drop_idle(&mut test.kb);
            if translation == Translation::Auto && has_data(&test) {
                dl_prepare::data_as_roles(&mut test).map_err(|cause| placed(problem, without_data(cause)))?;
                test = dl_prepare::prepare(test, steps);
            }
            keys::as_assertions(&mut test.kb)?;
        } else {
            test.kb.statements.retain(|statement| !only_tells_apart(&statement.axiom));
        }
        names.next_test();
        let formula = match translation {
            Translation::T1 | Translation::T1Fo => t1::translate(&mut script, &mut names, Alc::new(test, options)?),
            Translation::T2 | Translation::T2b => t2::translate(&mut script, &mut names, Alc::new(test, options)?),
            Translation::T3 | Translation::Auto => t3::translate(&mut script, &mut names, test, options),
        };
        alternatives.push(formula.map_err(|refusal| placed(problem, refusal))?);
    }
    script.section("The question.");
    let formula = script.or(alternatives);
    let text = script.finish(formula).map_err(|refusal| placed(problem, refusal))?;
    Ok(Output { text, warnings: options.as_published.then(|| Diagnostic::new(AS_PUBLISHED)).into_iter().collect() })
}

/// Whether the axiom says that distinct names differ, as KRSS's unique names do. That holds in enough disjoint copies
/// of a model. Any other use of an individual, and the top role, would break this, and is refused at its own line.
fn only_tells_apart(axiom: &Axiom) -> bool {
    matches!(axiom, Axiom::Different(list) if FxHashSet::from_iter(list).len() == list.len())
}

fn has_data(test: &Problem) -> bool {
    test.constructs().contains_key(&Construct::Data)
}

/// The refusal of data that cannot be reduced to roles, in the name of this back end.
fn without_data(mut cause: Diagnostic) -> Diagnostic {
    cause.message = format!("the MONA translation auto cannot decide these data properties: {}", cause.message);
    cause.with_kind(DiagnosticKind::Unsupported)
}

/// A refusal that no axiom is to blame for stands at the query.
fn placed(problem: &Problem, refusal: Diagnostic) -> Diagnostic {
    let has_place = !refusal.file.is_empty() || refusal.line > 0;
    if has_place {
        refusal
    } else {
        problem.kb.diagnostic(problem.query_source, refusal.message).with_kind(refusal.kind)
    }
}

fn header(script: &mut Script, problem: &Problem, options: &Options) {
    let source = problem.kb.files.first().filter(|file| !file.is_empty());
    script.comment(&format!("Source: {}", source.map_or("(no file)", String::as_str)));
    let steps = options.steps;
    let flags = [
        (options.as_published, " --as-published"),
        (steps.absorb, " --absorb"),
        (steps.relevant_only, " --relevant-only"),
        (steps.module, " --module"),
        (steps.simplify, " --simplify"),
        (steps.symmetry, " --symmetry"),
    ];
    let flags = String::from_iter(flags.into_iter().filter_map(|(given, flag)| given.then_some(flag)));
    script.comment(&format!("Translation: {}{flags}", options.translation));
    let [yes, no] = [Verdict::Satisfiable, Verdict::Unsatisfiable].map(|verdict| problem.query.answer(verdict));
    script.comment(&format!("If MONA finds the formula valid, or gives an example that satisfies it: {yes}"));
    script.comment(&format!("If MONA finds that it cannot be satisfied: {no}"));
    if options.as_published {
        script.comment(&format!("Warning: {AS_PUBLISHED}."));
    }
    script.logic(if matches!(options.translation, Translation::T2 | Translation::T2b) { "ws2s" } else { "ws1s" });
}
