//! `check` on random problems: against itself with each optimisation off, and against independent evidence.

use std::panic::{AssertUnwindSafe, catch_unwind};

use dl_check::random::{self, Profile};
use dl_prepare::{Steps, prepare};
use dl_provers::Prover;
use dl_reasoner::{Optimisation, check};
use dl_syntax::{Problem, Verdict};

use crate::judge::{Finding, UNSETTLED, campaign, options, settle};
use crate::peers::is_installed;

fn examine(problem: &Problem) -> Finding {
    let mut variants = vec![(&[][..], false), (&[][..], true), (Optimisation::ALL, false)];
    variants.extend(Optimisation::ALL.chunks(1).map(|off| (off, true)));
    let (mut first, mut finding): (Option<Verdict>, _) = (None, None);
    for (disabled, eager) in variants {
        let mut options = options(disabled);
        (options.model, options.eager) = (true, eager);
        let setting = format!("without {disabled:?}, eager {eager}");
        let outcome = check(problem, &options).map_err(|refusal| ("refusal", refusal.message))?;
        let verdict = match outcome.verdict {
            Ok(verdict) => verdict,
            Err(_) if !disabled.is_empty() => continue,
            Err(reason) => return Err(("no answer", format!("{reason}, {setting}"))),
        };
        if *first.get_or_insert(verdict) != verdict {
            return Err(("disagreement", format!("{verdict:?} only {setting}")));
        }
        let model = outcome.model.and_then(Result::ok);
        if model.is_some() || finding.is_none() {
            let found = settle(problem, verdict, model.as_ref());
            finding.get_or_insert(found.map_err(|(kind, details)| (kind, format!("{details}, {setting}")))?);
        }
    }
    match check(&random::scramble(problem, 1), &options(&[])).map(|outcome| outcome.verdict) {
        Ok(Ok(verdict)) if Some(verdict) != first => Err(("disagreement", format!("{verdict:?} only when scrambled"))),
        _ => Ok(finding.unwrap_or(UNSETTLED)),
    }
}

fn run(name: &str, cases: u64, generate: impl Fn(u64) -> Problem) {
    let tally = campaign(name, cases, generate, examine);
    let unsettled = tally.get(UNSETTLED).copied().unwrap_or(0);
    if is_installed(Prover::Konclude) && is_installed(Prover::E) {
        assert!(unsettled * 20 <= tally.values().sum(), "too few answers were checked: {tally:?}");
    } else {
        eprintln!("{name}: {unsettled} answers were not checked; that needs Konclude and E");
    }
}

/// One problem in eight is larger than the rest.
fn mixed(profile: Profile) -> impl Fn(u64) -> Problem {
    move |seed| if seed % 8 == 7 { random::sized(profile, seed, 4) } else { random::problem(profile, seed) }
}

/// Drops axioms of an unsatisfiable problem until the verdict turns, and stops just before or just after. There one
/// missed or unsound inference is enough for a wrong answer.
fn borderline(mut problem: Problem, seed: u64) -> Problem {
    let is_refuted = |problem: &Problem| {
        let verdict = catch_unwind(AssertUnwindSafe(|| check(problem, &options(&[])).map(|outcome| outcome.verdict)));
        matches!(verdict, Ok(Ok(Ok(Verdict::Unsatisfiable))))
    };
    let (mut rng, mut refuted) = (fastrand::Rng::with_seed(seed), is_refuted(&problem));
    while refuted && !problem.kb.statements.is_empty() {
        let mut smaller = problem.clone();
        smaller.kb.statements.remove(rng.usize(..smaller.kb.statements.len()));
        refuted = is_refuted(&smaller);
        if refuted || rng.u32(..4) == 0 {
            problem = smaller;
        }
    }
    problem
}

#[test]
fn alc_concepts() {
    run("concepts", 200, mixed(Profile::Concept));
}

#[test]
fn alc_terminologies() {
    run("terminologies", 200, mixed(Profile::Tbox));
}

#[test]
fn shf() {
    run("SHF", 300, mixed(Profile::Shf));
}

#[test]
fn symmetric() {
    run("symmetric", 300, |seed| random::problem(Profile::Symmetric, seed));
}

const OBSERVED: [Profile; 4] = [Profile::Concept, Profile::Tbox, Profile::Shiq, Profile::Nominals];

fn observed(seed: u64) -> Problem {
    random::observed(OBSERVED[seed as usize % OBSERVED.len()], seed)
}

#[test]
fn observed_symmetries() {
    run("observed symmetries", 100, observed);
}

/// The step of preparation is judged by a reasoner that uses no symmetry.
#[test]
fn breaking_symmetries_keeps_the_verdict() {
    let plain = options(&[Optimisation::Symmetry, Optimisation::Pigeonhole]);
    let verdict = |problem: &Problem| check(problem, &plain).ok().and_then(|outcome| outcome.verdict.ok());
    let examine = |problem: &Problem| -> Finding {
        let Some(expected) = verdict(problem) else { return Ok(UNSETTLED) };
        let mut alone = Steps::default();
        alone.symmetry = true;
        let [broken, prepared] = [alone, Steps::ALL].map(|steps| prepare(problem.clone(), steps));
        if [&broken, &prepared].into_iter().any(|after| verdict(after).is_some_and(|found| found != expected)) {
            return Err(("changed verdict", format!("it was {expected:?}")));
        }
        Ok(match expected {
            _ if broken.query == problem.query && broken.kb.statements == problem.kb.statements => "unchanged",
            Verdict::Satisfiable => "changed, satisfiable",
            Verdict::Unsatisfiable => "changed, unsatisfiable",
        })
    };
    let generate = |seed| if seed % 5 == 4 { random::problem(Profile::Symmetric, seed) } else { observed(seed) };
    let tally = campaign("symmetry breaking", 3000, generate, examine);
    let changed = |kind| tally.get(kind).copied().unwrap_or(0);
    assert!(changed("changed, satisfiable") * 5 > tally.values().sum() && changed("changed, unsatisfiable") > 0);
}

#[test]
fn shiq() {
    run("SHIQ", 100, mixed(Profile::Shiq));
}

#[test]
fn chains_and_assertions() {
    run("SRIQ", 100, mixed(Profile::Sriq));
}

#[test]
fn entangled_shiq() {
    run("entangled SHIQ", 60, |seed| borderline(random::entangled(Profile::Shiq, seed), seed));
}

#[test]
fn entangled_chains_and_assertions() {
    run("entangled SRIQ", 60, |seed| borderline(random::entangled(Profile::Sriq, seed), seed));
}

#[test]
fn entangled_nominals() {
    run("entangled nominals", 30, |seed| borderline(random::entangled(Profile::Nominals, seed), seed));
}

#[test]
fn nominals() {
    run("nominals", 40, |seed| random::problem(Profile::Nominals, seed));
}

#[test]
fn entailments() {
    run("entailments", 200, |seed| random::entailment(Profile::Sriq, seed));
}
