use dl_check::hintikka;
use dl_check::random::{self, Profile};
use dl_syntax::{Concept, ConceptId, KnowledgeBase, Problem, Query, ReadOptions, Verdict, krss_problem, read_concept};

use crate::{lines, simplify, smallest};

/// Gives A, B and C both signs and is no plain concept, so that only equivalences apply.
const GENERAL: &str = "(define-concept Z (some z (and A B C)))";

fn assert_becomes(axioms: &str, before: &str, after: &str) {
    let mut problem = krss_problem(&format!("{axioms} (concept-satisfiable? {before})")).unwrap();
    simplify(&mut problem);
    let expected = read_concept(after, &mut problem.kb.terms, &ReadOptions::default()).unwrap();
    let found = dl_syntax::show_concept(&problem.kb.terms, problem.query.concepts()[0]);
    assert_eq!(problem.query, Query::Satisfiable(expected), "{before} became {found}");
}

#[test]
fn boolean_and_modal_laws() {
    for (before, after) in [
        ("(and A (not A) B)", "bottom"),
        ("(or (all r A) (some r (not A)))", "top"),
        ("(and A (or A B))", "A"),
        ("(and A (or (not A) B))", "(and A B)"),
        ("(or A (and (not A) B))", "(or A B)"),
        ("(or A (some r (and B bottom)))", "A"),
        ("(and (some r A) (some r top))", "(some r A)"),
        ("(and (some r A) (all r bottom))", "bottom"),
        ("(at-most 2 r (and A (not A)))", "top"),
    ] {
        assert_becomes(GENERAL, before, after);
    }
}

#[test]
fn restrictions_merge_where_their_number_falls() {
    assert_becomes(GENERAL, "(and (all r (all s A)) (all r (all s B)))", "(all r (all s (and A B)))");
    assert_becomes(GENERAL, "(or (some r A) (some r B) (some s C))", "(or (some r (or A B)) (some s C))");
    for unchanged in [
        "(and (some r A) (some r B))",
        "(and (or (some r A) (some r B)) (or (some r A) (some r C)) (or (some r B) (some r C)))",
    ] {
        assert_becomes(GENERAL, unchanged, unchanged);
    }
}

#[test]
fn one_signed_names_take_their_axioms_with_them() {
    let text = "(implies A B)\n(implies B C)\n(implies E B)\n(implies C F)\n(concept-subsumes? C A)";
    let mut problem = krss_problem(text).unwrap();
    simplify(&mut problem);
    assert_eq!(lines(&problem), [1, 2]);
    assert!(matches!(problem.query, Query::Subsumed { .. }));
}

#[test]
fn depths_are_apart_in_a_plain_concept() {
    assert_becomes("", "(and A (some r (not A)))", "(some r top)");
    assert_becomes("", "(and (some r A) (some r (not A)) (all s (not A)))", "(and (some r A) (some r (not A)))");
    let forced = "(and (some r (and A B)) (some r (and A (not B))) (all r (or (not A) B)))";
    assert_becomes("", forced, "bottom");
}

#[test]
fn anything_beyond_a_plain_concept_joins_the_depths() {
    for text in [
        "(and A (some r (all (inv r) (not A))))",
        "(define-primitive-role r :reflexive t) (and A (all r (not A)))",
        "(define-primitive-role r :transitive t) (and (some r (some r A)) (all r (not A)))",
        "(implies-role r s) (and (some r A) (all s (not A)))",
        "(implies A (all r A)) (and A (some r (not A)))",
    ] {
        let mut problem = krss_problem(text).unwrap();
        simplify(&mut problem);
        assert_eq!(smallest(&problem), None, "{text}");
    }
}

#[test]
fn the_verdict_stays() {
    for profile in [Profile::Concept, Profile::Symmetric, Profile::Tbox, Profile::Shf] {
        let mut verdicts = Vec::new();
        for seed in 0..random::cases(150) {
            let mut problem = random::problem(profile, seed);
            let decide = |problem: &Problem| {
                let steps = std::cell::Cell::new(0);
                hintikka(problem, &|| steps.replace(steps.get() + 1) > 200_000).unwrap()
            };
            let Some(before) = decide(&problem) else { continue };
            simplify(&mut problem);
            assert!(decide(&problem).is_none_or(|after| after == before), "{profile:?} {seed}");
            verdicts.push(before);
        }
        assert!(verdicts.contains(&Verdict::Satisfiable) && verdicts.contains(&Verdict::Unsatisfiable));
    }
}

#[test]
fn in_richer_logics_the_smallest_model_keeps_its_size() {
    for profile in [Profile::Shiq, Profile::Sriq, Profile::Closure, Profile::Nominals] {
        for seed in 0..random::cases(60) {
            let mut problem = random::problem(profile, seed);
            let (size, constructs) = (smallest(&problem), problem.constructs());
            simplify(&mut problem);
            assert!(problem.constructs().keys().all(|construct| constructs.contains_key(construct)));
            if problem.kb.statements.is_empty() && problem.constructs().is_empty() {
                // What was left was a plain concept, whose models change in size.
                let verdict = hintikka(&problem, &|| false).unwrap();
                assert!(size.is_none() || verdict == Some(Verdict::Satisfiable), "{profile:?} {seed}");
            } else {
                assert_eq!(smallest(&problem), size, "{profile:?} {seed}");
            }
        }
    }
}

#[test]
fn deep_nesting_needs_no_stack() {
    let mut kb = KnowledgeBase::default();
    let (name, role) = (kb.terms.named("A"), kb.terms.role("r"));
    let concept = (0..500_000).fold(ConceptId::TOP, |inner, _| {
        let both = kb.terms.and([name, inner]);
        kb.terms.some(role, both)
    });
    let mut problem = Problem::new(kb, Query::Satisfiable(concept));
    simplify(&mut problem);
    let left = problem.subconcepts();
    assert_eq!(left.len(), 500_001);
    assert!(left.iter().all(|&id| matches!(problem.kb.terms[id], Concept::Some(..) | Concept::Top)));
}
