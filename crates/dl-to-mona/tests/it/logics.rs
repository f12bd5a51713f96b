//! Problems beyond ALC whose answer is known by argument.

use dl_syntax::Verdict::{self, Satisfiable, Unsatisfiable};
use dl_syntax::krss_problem;
use dl_to_mona::{Translation, translate};

use crate::provers::{decide, installed, options};

fn assert_verdicts(cases: &[(&str, Verdict)]) {
    if !installed("mona") {
        return;
    }
    for &(krss, truth) in cases {
        let krss = krss.replace("r*", "(transitive-reflexive-closure r)").replace("r+", "(transitive-closure r)");
        for translation in [Translation::T3, Translation::Auto] {
            assert_eq!(decide(&krss_problem(&krss).unwrap(), &options(translation)), truth, "{translation}: {krss}");
        }
    }
}

#[test]
fn a_path_cannot_be_put_off_for_ever() {
    assert_verdicts(&[
        ("(and (some r* A) (all r* (not A)))", Unsatisfiable),
        ("(and A (all r* (or (not A) (all r A))) (some r* (not A)))", Unsatisfiable),
        ("(implies A (all r A)) (implies A (some r A)) (and A (some r+ (not A)))", Unsatisfiable),
        ("(implies A (all r B)) (implies B (all r A)) (and A (some r* (not (or A B))))", Unsatisfiable),
        ("(and A (some r+ (all (transitive-closure (inv r)) (not A))))", Unsatisfiable),
        ("(implies-role r s) (and (some r+ A) (all (transitive-closure s) (not A)))", Unsatisfiable),
        ("(implies-role r t) (transitive t) (and (some r+ A) (all t (not A)))", Unsatisfiable),
    ]);
}

#[test]
fn closure_is_not_transitivity() {
    assert_verdicts(&[
        ("(and (some r+ A) (all r (not A)) (all r (all r (not A))))", Satisfiable),
        ("(and (all r* (some r+ A)) (all r* (some r+ (not A))))", Satisfiable),
        ("(and (some r* A) (all r bottom))", Satisfiable),
        ("(and (some r+ A) (all r bottom))", Unsatisfiable),
        ("(and (some r+ (at-least 2 s A)) (all r* (at-most 1 s top)))", Unsatisfiable),
        ("(and (some r+ (at-least 2 s A)) (all r (at-most 1 s top)))", Satisfiable),
    ]);
}

/// Bits B0 to B2 count the edges from the root, so B0 ⊓ B1 ⊓ B2 is seven edges away.
const COUNTER: &str = "
    (implies B0 (all r (not B0))) (implies (not B0) (all r B0))
    (define-concept X1 (or (and B1 (not B0)) (and (not B1) B0)))
    (define-concept X2 (or (and B2 (not (and B0 B1))) (and (not B2) B0 B1)))
    (implies X1 (all r B1)) (implies (not X1) (all r (not B1)))
    (implies X2 (all r B2)) (implies (not X2) (all r (not B2)))
    (define-concept ZERO (not (or B0 B1 B2)))";

#[test]
fn a_counter_runs_through_all_its_values() {
    assert_verdicts(&[
        (&format!("{COUNTER} (and ZERO (some r* (and B0 B1 B2)))"), Satisfiable),
        (&format!("{COUNTER} (implies (and B1 B2) (all r bottom)) (and ZERO (some r* (and B0 B1 B2)))"), Unsatisfiable),
        (&format!("{COUNTER} (implies top (some r top)) ZERO"), Satisfiable),
        (&format!("{COUNTER} (implies top (some r top)) (implies (and B0 B1 B2) bottom) ZERO"), Unsatisfiable),
    ]);
}

#[test]
fn counting() {
    assert_verdicts(&[
        ("(and (at-least 3 r A) (at-most 1 r B) (at-most 1 r (not B)))", Unsatisfiable),
        ("(and (at-least 3 r A) (at-most 2 r B) (at-most 1 r (not B)))", Satisfiable),
        ("(and (at-least 30 r A) (at-most 29 r (or A B)))", Unsatisfiable),
        ("(and (at-least 30 r A) (at-most 30 r (or A B)))", Satisfiable),
        ("(and (at-least 10000 r A) (all r B))", Satisfiable),
        ("(implies-role r f) (implies-role s f) (functional f) (and (some r A) (some s (not A)))", Unsatisfiable),
        ("(functional f) (implies-role f r) (and (some f A) (some r (not A)))", Satisfiable),
        ("(and A (some r (and (at-most 1 (inv r) top) (some (inv r) (not A)))))", Unsatisfiable),
    ]);
}

#[test]
fn the_predecessor_counts_under_a_role_that_it_did_not_ask_for() {
    let roles = "(implies-role t s) (implies B (and (at-most 1 (inv s) top) (some (inv t) top)))";
    assert_verdicts(&[
        (&format!("{roles} (some s B)"), Satisfiable),
        (&format!("{roles} (and (some s B) (all t (not B)))"), Unsatisfiable),
        (&format!("{roles} (and (some s B) (some t (not B)) (at-most 1 t top))"), Unsatisfiable),
    ]);
}

#[test]
fn shiq_has_only_infinite_models_of_some_concepts() {
    let chain = "(implies top (some f A)) (implies top (at-most 1 (inv f) top))";
    assert_verdicts(&[
        (&format!("{chain} (not A)"), Satisfiable),
        (&format!("{chain} (implies A (all (inv f) A)) (not A)"), Unsatisfiable),
    ]);
}

#[test]
fn unique_names() {
    assert_verdicts(&[
        ("(related a b r) (related a c r) (instance a (at-most 2 r)) A", Satisfiable),
        ("(related a b r) (related a c r) (instance a (at-most 1 r)) A", Unsatisfiable),
    ]);
}

#[test]
fn closure_from_an_individual() {
    assert_verdicts(&[
        ("(related a b r) (instance a (all r* A)) (instance b (some s (some r+ (not A)))) B", Satisfiable),
        ("(related a b r) (instance a (all r* A)) (instance b (some r+ (not A))) B", Unsatisfiable),
        ("(related a a r) (implies A (all r A)) (instance a (and A (some r+ (not A)))) B", Unsatisfiable),
    ]);
}

#[test]
fn what_has_no_right_encoding_is_refused_by_name_and_line() {
    for (translation, krss, cause) in [
        (Translation::T1, "\n(some (inv r) A)", "inverse roles"),
        (Translation::T2b, "\n(at-least 2 r A)", "number restrictions"),
        (Translation::T2, "\n(some (transitive-closure r) A)", "role closure"),
        (Translation::T1, "\n(instance a (and A (not A)))", "assertions"),
        (Translation::T2, "\n(implies-role (compose r s) t)", "role chains"),
        (Translation::T3, "\n(min age 3)", "concrete domains"),
        (Translation::T3, "\n(some (transitive-closure r) (one-of a))", "nominals together with role closure"),
        (Translation::T3, "(functional r)\n(some (transitive-closure r) A)", "role closure together with number"),
        (Translation::Auto, "(transitive r)\n(at-most 1 r A)", "simple role"),
    ] {
        let refusal = translate(&krss_problem(krss).unwrap(), &options(translation)).unwrap_err();
        assert!(refusal.message.contains(cause) && refusal.line == 2, "{krss}: {refusal}");
    }
}
