use std::cell::Cell;

use dl_check::random::{self, Profile};
use dl_check::{hintikka, small_model};
use dl_syntax::Verdict::{Satisfiable, Unsatisfiable};
use dl_syntax::{ConceptId, KnowledgeBase, Problem, Query, krss_problem};

#[test]
fn known_answers() {
    let cases = [
        ("(and (not (all r A)) (not (some r (not A))))", Unsatisfiable),
        ("(and (some r A) (all r A))", Satisfiable),
        ("(and A (not A))", Unsatisfiable),
        ("bottom", Unsatisfiable),
        ("(equivalent top A) (define-concept A (not B)) top", Satisfiable),
        ("(define-concept A (some r A)) A", Satisfiable),
        ("(define-concept A (not A)) top", Unsatisfiable),
        // B is first taken for satisfiable, on the strength of A.
        (
            "(implies A (and (some r B) (some s bottom))) (implies B (some r A)) (or (some t A) (some t B))",
            Unsatisfiable,
        ),
        ("(define-primitive-role r :parent s) (and (some r A) (all s (not A)))", Unsatisfiable),
        ("(define-primitive-role r :parent s) (and (some s A) (all r (not A)))", Satisfiable),
        ("(define-primitive-role r :parent s :transitive t) (and (some r (some r A)) (all s (not A)))", Unsatisfiable),
        ("(define-primitive-role r :parent s :transitive t) (and (some s (some r A)) (all s (not A)))", Satisfiable),
        ("(define-primitive-role r :reflexive t) (and A (all r (not A)))", Unsatisfiable),
        ("(define-primitive-role f :feature t) (and (some f A) (some f (not A)))", Unsatisfiable),
        ("(define-primitive-role f :feature t :reflexive t) (and A (some f (not A)))", Unsatisfiable),
        (
            "(define-primitive-role f :feature t) (define-primitive-role g :feature t)
             (define-primitive-role r :parents (f g)) (and (some f A) (some g (not A)) (some r top))",
            Unsatisfiable,
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(hintikka(&krss_problem(text).unwrap(), &|| false), Ok(Some(expected)), "{text}");
    }
}

#[test]
fn refuses_other_logics_by_name_and_line() {
    for (text, cause) in [
        ("(implies A B)\n(implies A (at-most 2 r))", "number restrictions"),
        ("(implies A B)\n(define-primitive-role f :feature t :transitive t)", "functional role that is transitive"),
    ] {
        let error = hintikka(&krss_problem(text).unwrap(), &|| false).unwrap_err();
        assert!(error.line == 2 && error.message.contains(cause), "{error}");
    }
}

#[test]
fn stops_when_told() {
    let (problem, polls) = (krss_problem("(some r (some r (some r A)))").unwrap(), Cell::new(0));
    assert_eq!(hintikka(&problem, &|| polls.replace(polls.get() + 1) == 2), Ok(None));
    assert_eq!(polls.get(), 3);
}

#[test]
fn deep_nesting_needs_no_stack() {
    let mut kb = KnowledgeBase::default();
    let role = kb.terms.role("r");
    let deep = (0..100_000).fold(ConceptId::BOTTOM, |inner, _| kb.terms.some(role, inner));
    assert_eq!(hintikka(&Problem::new(kb, Query::Satisfiable(deep)), &|| false), Ok(Some(Unsatisfiable)));
}

/// These logics have finite models, and at this size small ones.
#[test]
fn agrees_with_the_search_for_small_models() {
    for profile in [Profile::Concept, Profile::Tbox, Profile::Shf] {
        for seed in 0..random::cases(400) {
            let problem = random::problem(profile, seed);
            let satisfiable = hintikka(&problem, &|| false).unwrap() == Some(Satisfiable);
            let model = small_model(&problem, if satisfiable { 12 } else { 3 }).unwrap();
            assert_eq!(satisfiable, model.is_some(), "{profile:?} {seed}");
        }
    }
}
