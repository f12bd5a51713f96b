//! Symmetry breaking in whole problems: where it must act, and where it must not.

use dl_syntax::{ConceptId, Problem, Query, krss_problem};

use crate::{apply, smallest};

/// So many pigeons in three holes, as a list of clauses. `cell` makes a concept of a name.
fn pigeons(count: usize, cell: impl Fn(String) -> String) -> String {
    let sits = |pigeon: usize, hole: usize| cell(format!("p{pigeon}{hole}"));
    let mut clauses = String::new();
    for pigeon in 0..count {
        clauses += &format!("(or {} {} {})", sits(pigeon, 0), sits(pigeon, 1), sits(pigeon, 2));
        for (earlier, hole) in (0..pigeon).flat_map(|earlier| (0..3).map(move |hole| (earlier, hole))) {
            clauses += &format!("(not (and {} {}))", sits(earlier, hole), sits(pigeon, hole));
        }
    }
    clauses
}

fn broken(krss: &str) -> Problem {
    let mut problem = krss_problem(krss).unwrap();
    apply(&mut problem, |steps| steps.symmetry = true);
    problem
}

#[test]
fn free_choices_are_refuted_without_a_prover() {
    let (names, boxes) = (pigeons(4, |name| name), pigeons(4, |name| format!("(all r {name})")));
    for krss in [
        format!("(concept-satisfiable? (and {names}))"),
        format!("(concept-satisfiable? (some r (and {boxes})))"),
        format!("(concept-satisfiable? (and (some r a) (some r b) (all r (and {names}))))"),
        format!("(implies top (and {names})) (concept-satisfiable? (some (inv r) a))"),
    ] {
        let problem = broken(&krss);
        assert_eq!((problem.query, problem.kb.statements.len()), (Query::Satisfiable(ConceptId::BOTTOM), 0), "{krss}");
    }
}

#[test]
fn a_choice_that_another_element_sees_is_left_open() {
    let all = pigeons(3, |name| name);
    for hole in 0..3 {
        for krss in [
            format!("(concept-satisfiable? (and (all r (and {all})) (some r p00) (some r p0{hole})))"),
            format!("(concept-satisfiable? (and {all} (some r (all (inv r) (and p0{hole} p1{})))))", (hole + 1) % 3),
            format!("(implies a (all r p0{hole})) (concept-satisfiable? (and a (some r (and {all}))))"),
            format!("(instance i p0{hole}) (concept-satisfiable? (and (one-of i) {all}))"),
        ] {
            assert!(smallest(&broken(&krss)).is_some(), "{krss}");
        }
    }
}
