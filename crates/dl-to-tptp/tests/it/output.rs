//! The text itself: its size, its names, its warnings, and what is refused.

use dl_provers::Prover;
use dl_syntax::{Axiom, Concept, ConceptId, KnowledgeBase, Problem, Query, Terms, Verdict, krss_problem};
use dl_to_tptp::{Options, Output, Translation};

use crate::{ask, has, owl};

fn translate(problem: &Problem, translation: Translation) -> Result<Output, String> {
    let mut options = Options::default();
    options.translation = translation;
    dl_to_tptp::translate(problem, &options).map_err(|error| error.to_string())
}

/// The satisfiability of `step` applied n times to a name.
fn nested(n: usize, step: impl Fn(&mut Terms, ConceptId, usize) -> ConceptId) -> Problem {
    let mut kb = KnowledgeBase::default();
    let start = kb.terms.named("A");
    let concept = (0..n).fold(start, |c, i| step(&mut kb.terms, c, i));
    Problem::new(kb, Query::Satisfiable(concept))
}

#[test]
fn output_is_linear() {
    let equivalences = |n| {
        nested(n, |terms, c, i| {
            let p = terms.named(&format!("P{i}"));
            let (not_c, not_p) = (terms.not(c), terms.not(p));
            let cases = [terms.and([c, p]), terms.and([not_c, not_p])];
            terms.or(cases)
        })
    };
    let counting = |n| {
        nested(n, |terms, c, _| {
            let r = terms.role("r");
            terms.add(Concept::AtLeast(5, r, c))
        })
    };
    let number = |n| krss_problem(&format!("(define-concept a (exactly {n} r (and b c))) a")).unwrap();
    let lists = |n| {
        let mut kb = KnowledgeBase::default();
        let classes = (0..n).map(|i| kb.terms.named(&format!("A{i}"))).collect();
        let individuals = (0..n).map(|i| kb.terms.individuals.intern(&format!("a{i}"))).collect();
        kb.add(Axiom::Disjoint(classes));
        kb.add(Axiom::Different(individuals));
        let goals = kb.statements.clone();
        Problem::new(kb, Query::Entailed(goals))
    };
    let families: [&dyn Fn(usize) -> Problem; 4] = [&equivalences, &counting, &number, &lists];
    for (family, make) in families.iter().enumerate() {
        for translation in [Translation::Direct, Translation::Auto] {
            let [small, large] = [500, 5000].map(|n| translate(&make(n), translation).unwrap().text.len());
            assert!(large < 13 * small, "family {family}, {translation}: {small} and {large} bytes");
        }
    }
}

#[test]
fn deep_nesting_needs_no_stack() {
    let problem = nested(100_000, |terms, c, _| {
        let (r, not_c) = (terms.role("r"), terms.not(c));
        terms.some(r, not_c)
    });
    let mut with_axiom = problem.clone();
    with_axiom.kb.add(Axiom::SubClass(ConceptId::TOP, problem.query.concepts()[0]));
    let small_stack = std::thread::Builder::new().stack_size(256 << 10);
    let run = move || {
        for translation in Translation::ALL {
            assert!(translate(&problem, translation).unwrap().text.contains("fof(query"));
        }
        assert!(translate(&with_axiom, Translation::Auto).unwrap().text.contains("fof(query"));
    };
    small_stack.spawn(run).unwrap().join().unwrap();
}

#[test]
fn names_stay_text_and_stay_distinct() {
    let names = [
        "a-b",
        "a_b",
        "a_b_2",
        "a b",
        "é",
        "u00e9",
        "",
        "$false",
        "|)(assert false)(",
        "x).\nfof(a,axiom,$false",
        "A",
        "a",
    ];
    let mut kb = KnowledgeBase::default();
    kb.files.push("evil\nfof(a,axiom,$false).".into());
    let concepts: Box<[_]> = names.iter().map(|name| kb.terms.named(name)).collect();
    let r = kb.terms.role("a");
    let each: Vec<_> = concepts.iter().map(|&c| kb.terms.some(r, c)).collect();
    let query = Query::Satisfiable(kb.terms.and(each));
    kb.add(Axiom::Disjoint(concepts));
    let problem = Problem::new(kb, query);
    let text = translate(&problem, Translation::Direct).unwrap().text;
    assert!(text.is_ascii() && text.contains("% c_a_b_3 is a-b\n"), "{text}");
    for prover in [Prover::E, Prover::Cvc5, Prover::Z3].into_iter().filter(|&prover| has(prover)) {
        assert_eq!(ask(&format!("{prover}:direct"), &problem, 60.0), Some(Verdict::Satisfiable), "{prover}");
    }
}

#[test]
fn a_model_is_distrusted_where_values_are_not_interpreted() {
    let pattern = "DatatypeRestriction(xsd:string xsd:pattern \"[ab]*a[ab]{20}\")";
    for axioms in [
        &format!("DataPropertyRange(:p {pattern})"),
        "DataPropertyRange(:p xsd:QName)",
        "DataPropertyAssertion(:p :a \"P1D\"^^xsd:QName)",
        "ClassAssertion(DataAllValuesFrom(owl:topDataProperty xsd:int) :a)",
        "Declaration(Datatype(:t)) DatatypeDefinition(:t xsd:int) DatatypeDefinition(:t xsd:byte)",
    ] {
        let output = translate(&owl(axioms), Translation::Direct).unwrap();
        assert!(!output.model_is_trusted && output.text.contains("% Satisfiable means: unknown"), "{axioms}");
        assert!(output.warnings[0].to_string().ends_with("only a proof can be trusted"), "{axioms}");
    }
    if has(Prover::E) {
        let clash = owl(&format!("DataPropertyRange(:p {pattern}) DataPropertyAssertion(:p :a \"1\"^^xsd:int)"));
        assert_eq!(ask("e:direct", &clash, 60.0), Some(Verdict::Unsatisfiable));
    }
}

#[test]
fn refusals_name_the_line_and_the_cause() {
    for (text, translation, cause) in [
        ("\n(implies a (some (transitive-closure r) b))", Translation::Auto, "cannot express role closure"),
        ("\n(implies a (at-least 2000000 r))", Translation::Direct, "counts only up to 1000000"),
        ("\n(implies a b)", Translation::Layered, "takes no axioms"),
        ("\n(some (inv r) a)", Translation::Layered, "inverse roles"),
    ] {
        let error = translate(&krss_problem(text).unwrap(), translation).unwrap_err();
        assert!(error.contains("2:1") && error.contains(cause), "{error}");
    }
    let error = translate(&owl("DataPropertyAssertion(:p :a \"1.5\"^^xsd:integer)"), Translation::Direct).unwrap_err();
    assert!(error.contains("\"1.5\"") && error.contains("not a value of its datatype"), "{error}");
}

/// Values would become elements outside {a}, which the original lacks.
#[test]
fn the_reduction_to_roles_refuses_to_invent_what_the_query_asks_for() {
    let mut problem =
        owl("ClassAssertion(DataMinCardinality(2 :p) :a) |= ClassAssertion(ObjectComplementOf(ObjectOneOf(:a)) _:x)");
    assert!(dl_prepare::data_as_roles(&mut problem).unwrap_err().message.contains("nominals"));
}
