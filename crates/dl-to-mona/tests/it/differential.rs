//! Seeded random problems. `DL_RANDOM_CASES` raises their number.

use std::collections::HashMap;

use dl_check::random::{self, Mix, Profile};
use dl_syntax::Characteristic::{Functional, InverseFunctional};
use dl_syntax::{Axiom, Concept, DiagnosticKind, Problem, Query, Verdict};
use dl_to_mona::{Form, Options, Translation, translate};

use crate::crowded::crowded;
use crate::provers::{installed, konclude, mona_within, options};

fn hintikka(problem: &Problem) -> Option<Verdict> {
    let steps = std::cell::Cell::new(0);
    dl_check::hintikka(problem, &|| steps.replace(steps.get() + 1) > 200_000).unwrap()
}

/// The problems of a profile with at most this many names and restrictions, satisfiable and not in turn.
fn small(
    profile: Profile,
    atoms: usize,
    oracle: fn(&Problem) -> Option<Verdict>,
) -> impl Iterator<Item = (u64, Problem)> {
    let mut last = None;
    (0..).map(move |seed| (seed, random::sized(profile, seed, 1))).filter(move |(_, problem)| {
        let nodes = problem.subconcepts().into_iter().map(|id| &problem.kb.terms[id]);
        nodes.filter(|node| matches!(node, Concept::Name(_)) || node.role().is_some()).count() <= atoms && {
            let verdict = oracle(problem);
            std::mem::replace(&mut last, verdict) != verdict
        }
    })
}

fn all(profile: Profile) -> impl Iterator<Item = (u64, Problem)> {
    (0..).map(move |seed| (seed, random::problem(profile, seed)))
}

/// MONA never contradicts the oracle, and most problems are decided by both, some each way.
fn agree(
    problems: impl Iterator<Item = (u64, Problem)>,
    default_cases: u64,
    variants: &[Options],
    oracle: impl Fn(&Problem) -> Option<Verdict>,
) {
    if !installed("mona") {
        return;
    }
    let cases = random::cases(default_cases) as usize;
    let mut counts = vec![[0; 2]; variants.len()];
    for (seed, problem) in problems.take(cases) {
        let Some(expected) = oracle(&problem) else { continue };
        for (options, counts) in variants.iter().zip(&mut counts) {
            let text = match translate(&problem, options) {
                Ok(output) => output.text,
                Err(refusal) if refusal.kind == DiagnosticKind::Unsupported => continue,
                Err(refusal) => panic!("seed {seed}: {refusal}"),
            };
            if let Some(verdict) = mona_within(1, &text) {
                assert_eq!(verdict, expected, "seed {seed}, {options:?}\n{text}");
                counts[usize::from(verdict == Verdict::Unsatisfiable)] += 1;
            }
        }
    }
    for (options, [satisfiable, unsatisfiable]) in variants.iter().zip(counts) {
        println!("{}: {satisfiable} satisfiable and {unsatisfiable} unsatisfiable of {cases}", options.translation);
        assert!(satisfiable > 0 && unsatisfiable > 0 && 2 * (satisfiable + unsatisfiable) >= cases, "{options:?}");
    }
}

fn repaired() -> [Options; 4] {
    [Translation::T1, Translation::T1Fo, Translation::T2, Translation::T2b].map(options)
}

fn layered() -> [Options; 2] {
    [Translation::T3, Translation::Auto].map(options)
}

fn t3_with(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = options(Translation::T3);
    change(&mut options);
    options
}

#[test]
fn repaired_translations_without_a_tbox() {
    agree(small(Profile::Concept, 6, hintikka), 20, &repaired(), hintikka);
}

#[test]
fn repaired_translations_with_a_tbox() {
    agree(small(Profile::Tbox, 4, hintikka), 20, &repaired(), hintikka);
}

#[test]
fn every_translation_against_konclude() {
    if installed("Konclude") {
        let variants = Vec::from_iter(Translation::ALL.iter().copied().map(options));
        agree(small(Profile::Tbox, 4, hintikka).skip(20), 12, &variants, |problem| Some(konclude(problem)));
    }
}

#[test]
fn both_forms_without_a_tbox() {
    let [t3, auto] = layered();
    let variants = [t3, auto, t3_with(|options| options.form = Some(Form::Positional))];
    agree(all(Profile::Concept), 60, &variants, hintikka);
    agree(all(Profile::Symmetric).filter(|(_, problem)| problem.kb.statements.is_empty()), 20, &variants, hintikka);
}

#[test]
fn broken_symmetries() {
    let problems =
        (0..).map(|seed| (seed, random::observed([Profile::Concept, Profile::Tbox][seed as usize % 2], seed)));
    agree(problems, 40, &layered(), hintikka);
}

#[test]
fn layers_with_a_tbox() {
    agree(all(Profile::Tbox), 40, &layered(), hintikka);
}

#[test]
fn layers_with_hierarchies_and_transitive_reflexive_and_functional_roles() {
    agree(all(Profile::Shf), 40, &layered(), hintikka);
}

#[test]
fn too_few_rounds_still_give_the_right_answer() {
    let variants = [0, 1].map(|rounds| t3_with(|options| options.rounds = Some(rounds)));
    agree(small(Profile::Tbox, 7, hintikka), 30, &variants, hintikka);
}

#[test]
fn entailments() {
    let problems = (0..).map(|seed| (seed, random::entailment(Profile::Tbox, seed)));
    agree(problems, 30, &layered(), |problem| {
        let tests = dl_prepare::satisfiability_tests(problem).unwrap();
        let verdicts: Vec<Verdict> = tests.into_iter().map(|test| hintikka(&test)).collect::<Option<_>>()?;
        Some(if verdicts.contains(&Verdict::Satisfiable) { Verdict::Satisfiable } else { Verdict::Unsatisfiable })
    });
}

fn built_in(problem: &Problem) -> Option<Verdict> {
    dl_reasoner::check(problem, &Default::default()).unwrap().verdict.ok()
}

#[test]
fn shiq_against_the_built_in_reasoner() {
    agree(all(Profile::Shiq), 24, &layered(), built_in);
    agree(small(Profile::Shiq, 5, built_in), 10, &[t3_with(|options| options.rounds = Some(0))], built_in);
}

fn smallest(profile: Profile) -> impl Iterator<Item = (u64, Problem)> {
    (0..).map(move |seed| (seed, random::sized(profile, seed, 1)))
}

#[test]
fn assertions_chains_and_nominals_against_the_built_in_reasoner() {
    agree(smallest(Profile::Sriq), 30, &layered(), built_in);
    agree(smallest(Profile::Nominals), 30, &layered(), built_in);
    agree((0..).map(|seed| (seed, random::entailment(Profile::Nominals, seed))), 20, &layered(), built_in);
}

#[test]
fn crowded_individuals_against_the_built_in_reasoner() {
    agree((0..).map(|seed| (seed, crowded(seed))), 80, &layered(), built_in);
}

#[test]
fn data_against_the_built_in_reasoner() {
    let problems = (0..).map(|seed| (seed, random::mixed(Mix::OneElement, seed)));
    agree(problems, 20, &[options(Translation::Auto)], built_in);
}

/// Without counting, closure has the finite model property, and seven elements are enough for problems this small.
fn small_model(problem: &Problem) -> Option<Verdict> {
    let model = dl_check::small_model(problem, 7).unwrap();
    Some(if model.is_some() { Verdict::Satisfiable } else { Verdict::Unsatisfiable })
}

#[test]
fn closure_against_a_search_for_small_models() {
    agree(smallest(Profile::Closure), 16, &layered(), small_model);
}

/// The problem with ∃r*.C for each ≥n r.C, ∀r*.C for each ≤n r.C, and no functional role.
fn closure_for_counting(mut problem: Problem) -> Problem {
    let mut image = HashMap::new();
    for id in problem.subconcepts() {
        let node = match problem.kb.terms[id].map(|c| image[&c]) {
            Concept::AtLeast(_, role, c) => Concept::SomeStar(role, c),
            Concept::AtMost(_, role, c) => Concept::AllStar(role, c),
            other => other,
        };
        image.insert(id, problem.kb.terms.add(node));
    }
    problem.kb.statements.retain_mut(|statement| {
        statement.axiom = statement.axiom.map_concepts(|c| image[&c]);
        !matches!(statement.axiom, Axiom::Characteristic(Functional | InverseFunctional, _))
    });
    problem.query = match problem.query {
        Query::Satisfiable(c) => Query::Satisfiable(image[&c]),
        Query::Subsumed { sub, sup } => Query::Subsumed { sub: image[&sub], sup: image[&sup] },
        other => other,
    };
    problem
}

#[test]
fn closure_with_inverses_hierarchies_and_transitivity() {
    let problems = (0..).map(|seed| (seed, closure_for_counting(random::sized(Profile::Shiq, seed, 1))));
    agree(problems, 16, &layered(), small_model);
}

#[test]
fn closure_with_individuals() {
    agree((0..).map(|seed| (seed, closure_for_counting(crowded(seed)))), 20, &layered(), small_model);
}
