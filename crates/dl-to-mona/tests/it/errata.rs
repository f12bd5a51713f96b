//! Each problem on which a formula as published is wrong, and the repaired one right.

use dl_syntax::Verdict::{self, Satisfiable, Unsatisfiable};
use dl_syntax::krss_problem;
use dl_to_mona::Translation::{self, T1, T1Fo, T2, T2b};

use crate::provers::{decide, installed, options};

fn erratum(wrong: &[Translation], krss: &str, truth: Verdict) {
    if !installed("mona") {
        return;
    }
    let problem = krss_problem(krss).unwrap();
    for &translation in Translation::ALL {
        assert_eq!(decide(&problem, &options(translation)), truth, "{translation}");
    }
    for &translation in wrong {
        let mut published = options(translation);
        published.as_published = true;
        assert_ne!(decide(&problem, &published), truth, "{translation} as published");
    }
}

#[test]
fn a_negated_restriction_has_no_consequence() {
    erratum(&[T1, T1Fo], "(and (not (all r A)) (not (some r (not A))))", Unsatisfiable);
}

#[test]
fn sets_are_finite_and_positions_are_not() {
    erratum(&[T1, T1Fo], "(equivalent top A) (equivalent A (not B)) (concept-satisfiable? top)", Satisfiable);
}

#[test]
fn a_finite_tree_cannot_model_a_cycle() {
    erratum(&[T2, T2b], "(define-concept A (some r A)) (concept-satisfiable? A)", Satisfiable);
}

#[test]
fn the_tbox_is_not_relative_to_the_domain() {
    erratum(&[T2, T2b], "(equivalent top A) (concept-satisfiable? top)", Satisfiable);
}

#[test]
fn the_chain_of_successors_is_infinite() {
    erratum(&[T2b], "(and (some r A) (all r A))", Satisfiable);
}

#[test]
fn the_first_order_form_runs_over_the_wrong_restrictions() {
    erratum(&[T1Fo], "(and (some r A) (all r (not A)))", Unsatisfiable);
}

#[test]
fn the_published_formulas_are_right_elsewhere() {
    if !installed("mona") {
        return;
    }
    for translation in [T1, T1Fo, T2, T2b] {
        let mut published = options(translation);
        published.as_published = true;
        for (krss, truth) in [
            ("(and (some r A) (some r (not A)))", Satisfiable),
            ("(and (some r A) (all r A) (all r (not A)))", Unsatisfiable),
            ("(implies A B) (concept-subsumes? B A)", Unsatisfiable),
        ] {
            assert_eq!(decide(&krss_problem(krss).unwrap(), &published), truth, "{translation}: {krss}");
        }
    }
}
