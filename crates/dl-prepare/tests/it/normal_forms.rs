use dl_check::random::{self, Profile};
use dl_prepare::{Nnf, Steps, inclusions, prepare};
use dl_syntax::{Axiom, Concept, ConceptId, KnowledgeBase, Problem, Query, Source, Statement, krss_problem};

use crate::{absorb, lines, shown, smallest};

/// Whether no small model of the first axioms breaks one of the second.
fn entails(kb: &KnowledgeBase, given: &[Statement], goals: &[Statement]) -> bool {
    smallest(&Problem::new(kb.with_statements(given.to_vec()), Query::Entailed(goals.to_vec()))).is_none()
}

fn stated(axiom: Axiom) -> Statement {
    Statement { axiom, source: Source::default() }
}

#[test]
fn negation_normal_form_is_equivalent_and_normal() {
    for profile in [Profile::Closure, Profile::Nominals] {
        for seed in 0..random::cases(150) {
            let mut problem = random::problem(profile, seed);
            let (mut nnf, mut claims, mut results) = (Nnf::new(), Vec::new(), Vec::new());
            for concept in problem.subconcepts() {
                let terms = &mut problem.kb.terms;
                let (positive, negative) = (nnf.of(terms, concept), nnf.negated(terms, concept));
                claims.push(stated(Axiom::Equivalent([concept, positive, terms.not(negative)].into())));
                results.extend([positive, negative]);
            }
            assert!(entails(&problem.kb, &[], &claims), "{profile:?} {seed}");
            let terms = &problem.kb.terms;
            for id in terms.reachable(results) {
                match terms[id] {
                    Concept::Not(c) => {
                        assert!(matches!(terms[c], Concept::Name(_) | Concept::Nominal(_) | Concept::HasSelf(_)));
                    }
                    Concept::AtLeast(0 | 1, ..) | Concept::AtMost(0, ..) => panic!("{:?} is left", terms[id]),
                    _ => {}
                }
            }
        }
    }
}

#[test]
fn inclusions_say_what_the_axiom_says() {
    for seed in 0..random::cases(200) {
        let mut kb = random::problem(Profile::Sriq, seed).kb;
        let wide = (0..seed % 24).map(|i| kb.terms.named(&format!("W{}", i % 22))).collect();
        kb.add(Axiom::Disjoint(wide));
        for statement in kb.statements.clone() {
            if let Some(found) = inclusions(&mut kb.terms, &statement.axiom) {
                let (found, axiom) =
                    (Vec::from_iter(found.iter().map(|&(c, d)| stated(Axiom::SubClass(c, d)))), [statement]);
                assert!(entails(&kb, &found, &axiom) && entails(&kb, &axiom, &found), "{seed}: {axiom:?}");
            }
        }
    }
}

#[test]
fn a_wide_disjoint_list_stays_small() {
    let mut kb = KnowledgeBase::default();
    let list = Axiom::Disjoint((0..20_000).map(|i| kb.terms.named(&format!("A{i}"))).collect());
    let found = inclusions(&mut kb.terms, &list).unwrap();
    let operands: usize =
        kb.terms.reachable(found.iter().flat_map(|&(c, d)| [c, d])).iter().map(|&c| kb.terms[c].operands().len()).sum();
    assert!(found.len() + operands < 20 * 20_000);
}

#[test]
fn absorption_keeps_the_models_and_the_logic() {
    for profile in [Profile::Tbox, Profile::Closure, Profile::Nominals, Profile::Ontology] {
        for seed in 0..random::cases(150) {
            let problem = random::problem(profile, seed);
            let mut absorbed = problem.clone();
            absorb(&mut absorbed);
            let (kb, before) = (&absorbed.kb, &problem.kb.statements);
            assert!(entails(kb, before, &kb.statements) && entails(kb, &kb.statements, before), "{profile:?} {seed}");
            let constructs = problem.constructs();
            assert!(absorbed.constructs().keys().all(|used| constructs.contains_key(used)), "{profile:?} {seed}");
        }
    }
}

#[test]
fn absorption_finds_a_name_or_a_role() {
    let text = "(define-concept D (and A (some r B)))
                (implies (and D (all s B)) C)
                (implies (or (some r C) E) B)
                (implies top (and (all r A) (or (not E) A)))
                (implies (all r A) B)";
    let mut problem = krss_problem(text).unwrap();
    absorb(&mut problem);
    assert_eq!(lines(&problem), [1, 2, 3, 3, 4, 4, 5]);
    let terms = &problem.kb.terms;
    let head = |axiom: &Axiom| match *axiom {
        Axiom::SubClass(c, _) if matches!(terms[c], Concept::Name(_)) => dl_syntax::show_concept(terms, c),
        Axiom::Domain(..) => "domain".into(),
        Axiom::Range(..) => "range".into(),
        _ => "-".into(),
    };
    let heads = Vec::from_iter(problem.kb.axioms().map(head));
    assert_eq!(heads, ["-", "A", "domain", "E", "range", "E", "-"], "{:?}", shown(&problem));
}

#[test]
fn deep_nesting_needs_no_stack() {
    let mut kb = KnowledgeBase::default();
    let (name, role) = (kb.terms.named("A"), kb.terms.role("r"));
    let deep =
        (0..300_000).fold(name, |inner, i| if i % 2 == 0 { kb.terms.some(role, inner) } else { kb.terms.not(inner) });
    kb.add(Axiom::Equivalent([name, deep].into()));
    kb.add(Axiom::SubClass(deep, ConceptId::BOTTOM));
    let mut steps = Steps::ALL;
    steps.simplify = false;
    assert!(!prepare(Problem::new(kb, Query::Satisfiable(name)), steps).kb.statements.is_empty());
}
