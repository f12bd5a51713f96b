//! Seeded random problems: E, cvc5 and Z3 on each translation, against independent deciders.

use std::time::Duration;

use dl_check::random::{self, Profile};
use dl_provers::{Limits, Prover, Solver};
use dl_syntax::{Problem, Verdict, write_krss};

use crate::{ask, has, random_data};

/// Saturation need not end on a satisfiable problem, so a case may stay open, but most must not.
/// Only while too few are decided, as on a slow or busy machine, do the open ones get the longer limits.
const SECONDS: [f64; 3] = [0.5, 4.0, 32.0];

fn compare(
    what: &str,
    solvers: &[&str],
    cases: u64,
    make: impl Fn(u64) -> Problem,
    oracle: impl Fn(&Problem) -> Option<Verdict>,
) {
    let is_installed = |solver: &&&str| has(solver.parse::<Solver>().unwrap().prover().unwrap());
    let solvers = Vec::from_iter(solvers.iter().filter(is_installed));
    if solvers.is_empty() {
        return;
    }
    let cases = random::cases(cases);
    let mut agreed = vec![[0; 2]; solvers.len()];
    let suffices = |agreed: &[[u64; 2]]| {
        let total = |side: usize| agreed.iter().map(|counts| counts[side]).sum::<u64>();
        total(0) > 0 && total(1) > 0 && 3 * (total(0) + total(1)) > cases * solvers.len() as u64
    };
    let known = (0..cases).filter_map(|seed| Some((seed, oracle(&make(seed))?)));
    let mut open = Vec::from_iter(known.flat_map(|case| (0..solvers.len()).map(move |solver| (case, solver))));
    for (round, seconds) in SECONDS.into_iter().enumerate() {
        open.retain(|&((seed, expected), solver)| {
            if round > 0 && suffices(&agreed) {
                return false;
            }
            let Some(verdict) = ask(solvers[solver], &make(seed), seconds) else { return true };
            assert_eq!(verdict, expected, "{} on {what}, seed {seed}", solvers[solver]);
            agreed[solver][usize::from(verdict == Verdict::Unsatisfiable)] += 1;
            false
        });
    }
    for (solver, [satisfiable, unsatisfiable]) in solvers.iter().zip(&agreed) {
        println!("{what}, {solver}: {satisfiable} satisfiable and {unsatisfiable} unsatisfiable of {cases}");
    }
    assert!(suffices(&agreed), "{what}: {agreed:?}");
}

fn hintikka(problem: &Problem) -> Option<Verdict> {
    let steps = std::cell::Cell::new(0);
    dl_check::hintikka(problem, &|| steps.replace(steps.get() + 1) > 200_000).unwrap()
}

fn built_in(problem: &Problem) -> Option<Verdict> {
    let mut options = dl_reasoner::Options::default();
    options.timeout = Some(Duration::from_secs(5));
    dl_reasoner::check(problem, &options).ok()?.verdict.ok()
}

fn of(profile: Profile) -> impl Fn(u64) -> Problem {
    move |seed| random::problem(profile, seed)
}

#[test]
fn concepts_agree_with_the_automaton() {
    compare("concepts", &["e:direct", "e:layered", "e:auto"], 30, of(Profile::Concept), hintikka);
    compare("symmetric problems", &["e:auto"], 10, of(Profile::Symmetric), hintikka);
}

#[test]
fn broken_symmetries_agree_with_the_plain_translation_and_the_reasoner() {
    let profiles = [Profile::Concept, Profile::Tbox, Profile::Shiq, Profile::Nominals];
    let make = |seed| random::observed(profiles[seed as usize % profiles.len()], seed);
    compare("observed symmetries", &["e:direct", "e:auto"], 32, make, built_in);
}

#[test]
fn tboxes_agree_with_the_automaton() {
    let solvers = ["e:direct", "e:absorbed", "e:relevant-only", "e:module", "e:auto"];
    compare("TBoxes", &solvers, 16, of(Profile::Tbox), hintikka);
    compare("SHF", &["e:direct", "e:auto"], 16, of(Profile::Shf), hintikka);
}

#[test]
fn alc_agrees_with_konclude() {
    if has(Prover::Konclude) {
        let konclude = |problem: &Problem| {
            let limits = Limits::new(Some(Duration::from_secs(10)), None);
            let verdict = dl_provers::decide(problem, Prover::Konclude, limits).unwrap().status.verdict()?;
            // Konclude is now and then wrong, so where the automaton contradicts it the automaton is the judge.
            let judged = hintikka(problem).unwrap_or(verdict);
            if judged != verdict {
                println!("Konclude differs from the automaton on\n{:?}", write_krss(&problem.kb, Some(&problem.query)));
            }
            Some(judged)
        };
        compare("concepts by Konclude", &["e:direct", "e:layered"], 10, of(Profile::Concept), konclude);
        compare("TBoxes by Konclude", &["e:direct", "e:auto"], 10, of(Profile::Tbox), konclude);
    }
}

#[test]
fn sriq_agrees_with_the_built_in_reasoner() {
    for profile in [Profile::Shiq, Profile::Sriq, Profile::Ontology] {
        compare(&format!("{profile:?}"), &["e:direct", "e:auto"], 12, of(profile), built_in);
    }
    compare("entailments", &["e:direct", "e:auto"], 16, |seed| random::entailment(Profile::Sriq, seed), built_in);
}

#[test]
fn smtlib_agrees_with_the_built_in_reasoner() {
    let solvers = ["z3:direct", "z3:auto", "cvc5:direct", "cvc5:auto"];
    for profile in [Profile::Concept, Profile::Tbox, Profile::Sriq, Profile::Nominals, Profile::Ontology] {
        compare(&format!("{profile:?}"), &solvers, 12, of(profile), built_in);
    }
    compare("entailments", &solvers, 16, |seed| random::entailment(Profile::Sriq, seed), built_in);
    compare("data", &solvers, 16, |seed| crate::owl(&random_data::axioms(seed)), built_in);
}

/// A small model refutes a proof. Without one, the two translations must at least agree.
#[test]
fn nominals_and_keys_agree_with_small_models() {
    let oracle = |problem: &Problem| match dl_check::small_model(problem, 4) {
        Ok(Some(_)) => Some(Verdict::Satisfiable),
        _ => ask("e:direct", problem, SECONDS[1]),
    };
    compare("nominals", &["e:direct", "e:auto"], 16, of(Profile::Nominals), oracle);
}

#[test]
fn data_agrees_with_its_reduction_to_roles() {
    let reduced = |problem: &Problem| {
        let mut problem = problem.clone();
        dl_prepare::data_as_roles(&mut problem).unwrap();
        built_in(&problem)
    };
    compare("data", &["e:direct", "e:auto"], 24, |seed| crate::owl(&random_data::axioms(seed)), reduced);
}
