//! For each use of each side condition, a proof of something false that only this condition stops.

use dl_syntax::{Literal as Value, Problem, Query, krss_problem};

use super::condition::{Condition, Condition::*, WAIVED};
use super::language::{Classes, Literal, Node, Term};
use super::{Rejection, values, verify_proof};
use crate::data::datum::XSD;

const NAMES: &str = r#"
c1 class "A"
c2 class "B"
c3 and
r1 role "R"
r2 property "http://www.w3.org/2002/07/owl#topDataProperty"
a1 individual "I"
a2 literal "1" "http://www.w3.org/2001/XMLSchema#integer" ""
a3 literal "2" "http://www.w3.org/2001/XMLSchema#integer" ""
c4 min 1 r1 c1
c5 min 2 r1 c1
c6 and c1 c2
c7 one a1
c8 min 1 r1 -c1
c9 one a2
c10 one a3
c11 min 1 r2 c9
c12 min 1 r2 c10
c13 and -c1 -c2
c14 and c4 c8
c15 and c4 -c5
"#;
const ONE_ELEMENT: &str = "(implies top (one-of i))";
const BOTH_WAYS: &str = "(and (some r a) (some r (not a)))";
const JUST_ONE: &str = "(and (some r a) (at-most 1 r a))";

/// The condition, axioms, a satisfiable concept, and steps that refute it. A `|` ends a line.
#[rustfmt::skip]
const FORGERIES: &[(Condition, &str, &str, &str)] = &[
    (Stated, "", "a", "s1 input -c1(x0) | s2 lemma -c1(k0) ; use s1 k0"),
    (NominalIsConstant, "", "(not (one-of i))",
        "c16 one x0 | s1 lemma c16(x0) | s2 lemma c7(k0) ; use s1 k0 ; use s1 a1 ; equal k0=x0 k0=a1"),
    (SortsAgree, ONE_ELEMENT, "top",
        "s1 input c7(x0) | s2 lemma ; use s1 a2 ; use s1 a3 ; equal a2=a1 a2=a3 ; data -a2=a3"),
    (IsOperand, "", "(and a b)", "s1 lemma -c6(k0) ; part c6 -c3 k0"),
    (NoComplement, "(implies a bottom)", "(not (and a b))",
        "s1 input -c1(x0) | s2 lemma c6(k0) ; part -c6 c1 k0 ; use s1 k0"),
    (NoComplement, "", "(and a b)", "s1 lemma -c6(k0) ; part c6 c1 k0 ; part c6 c2 k0 ; whole -c6 k0"),
    (NoComplement, "", "(some r a)", "s1 lemma -c4(k0) ; witness c4 k0 x1 ; edge -c4 k0 x1"),
    (NoComplement, "", "(not (some r a))", "s1 lemma c4(k0) ; witness -c4 k0 x1 ; edge c4 k0 x1"),
    (AsksForOne, "", JUST_ONE,
        "s1 lemma -c15(k0) ; part c15 c4 k0 ; part c15 -c5 k0 ; witness c4 k0 x1 ; edge c5 k0 x1"),
    (SamePredicate, "", "a", "s1 lemma -c1(k0) ; equal c1(k0) -c1(k0)"),
    (SamePredicate, "(implies b bottom)", "a", "s1 input -c2(x0) | s2 lemma -c1(k0) ; equal c1(k0) c2(k0) ; use s1 k0"),
    (DataAgree, "", "top", "s1 lemma ; data a2=a3 ; data -a2=a3"),
    (DataAgree, "", "top",
        r#"c16 datatype "http://www.w3.org/2001/XMLSchema#integer" | c17 datatype "http://www.w3.org/2001/XMLSchema#string"
         | s1 lemma ; data c16(a2) ; data -c16(a2) c17(a2) ; data -c17(a2)"#),
    (IsUnit, "(implies (not a) b) (implies a bottom)", "top",
        "s1 input c1(x0) c2(x0) | s2 input -c1(x0) | s3 lemma ; use s1 ; use s2"),
    (RestrictionHolds, "(implies a bottom)", "top", "s1 input -c1(x0) | s2 lemma ; witness c4 k0 x1 ; use s1 x1"),
    (RestrictionHolds, "(implies a bottom)", "top", "s1 input -c1(x0) | s2 lemma ; count x1 1*c4(k0) ; use s1 x1 ; tally"),
    (WitnessIsVariable, "(instance i (not a))", "(some r a)",
        "s1 input -c1(a1) | s2 lemma -c4(k0) ; witness c4 k0 a1 ; use s1"),
    (WitnessIsVariable, "(instance i (not a))", "(some r a)",
        "s1 input -c1(a1) | s2 lemma -c4(k0) ; count a1 1*c4(k0) ; use s1 ; tally"),
    (WitnessIsNew, "", BOTH_WAYS,
        "s1 lemma -c14(k0) ; part c14 c4 k0 ; part c14 c8 k0 ; witness c4 k0 x1 ; witness c8 k0 x1"),
    (WitnessIsNew, "", BOTH_WAYS,
        "s1 lemma -c14(k0) ; part c14 c4 k0 ; part c14 c8 k0 ; count x1 1*c4(k0) ; witness c8 k0 x1 ; tally"),
    (WitnessIsNew, "", BOTH_WAYS,
        "s1 lemma -c14(k0) ; part c14 c4 k0 ; part c14 c8 k0 ; witness c8 k0 x1 ; count x1 1*c4(k0) ; tally"),
    (WitnessIsNew, "", BOTH_WAYS,
        "s1 lemma -c14(k0) ; part c14 c4 k0 ; part c14 c8 k0 ; among 1 x2 x2=x1 c1(x2) ; witness c8 k0 x1 ; \
         count x3 1*#0 ; if x3=x1 ; equal -c1(x1) -c1(x3) ; tally ; else ; tally ; \
         else ; witness c4 k0 x1 ; count x3 1*#0 / x1 ; tally"),
    (WitnessIsNew, "", "(at-least 2 r a)", "s1 lemma -c5(k0) ; count x1 1*c5(k0) / / x1"),
    (WitnessSort, ONE_ELEMENT, "top",
        "s1 input c7(x0) | s2 lemma ; edge c11 k0 a2 ; edge c12 k0 a3 ; witness c11 k0 x1 ; witness c12 k0 x2 ; \
         use s1 x1 ; use s1 x2 ; equal x1=a1 x1=x2 ; equal x1=x2 a2=a3 ; data -a2=a3"),
    (WitnessSort, ONE_ELEMENT, "top",
        "s1 input c7(x0) | s2 lemma ; edge c11 k0 a2 ; edge c12 k0 a3 ; count x1 1*c11(k0) ; if c9(x1) ; \
         count x2 1*c12(k0) ; if c10(x2) ; use s1 x1 ; use s1 x2 ; equal x1=a1 x1=x2 ; equal x1=x2 a2=a3 ; \
         data -a2=a3 ; else ; tally ; else ; tally"),
    (WitnessSort, ONE_ELEMENT, "top",
        "s1 input c7(x0) | s2 lemma ; among 2 v1 ; count x2 1*#0 / / a1 ; use s1 x2 ; \
         else ; data -a2=a3 ; count v2 1*#0 / a2 a3 ; tally"),
    (WitnessSort, ONE_ELEMENT, "top",
        "s1 input c7(x0) | s2 lemma ; among 2 x1 ; count x2 1*#0 / / a1 ; use s1 x2 ; \
         else ; data -a2=a3 ; count x2 1*#0 / a2 a3 ; tally"),
    (ApartDiffer, "", JUST_ONE,
        "s1 lemma -c15(k0) ; part c15 c4 k0 ; part c15 -c5 k0 ; witness c4 k0 x1 ; count x2 1*-c5(k0) / x1 x1 ; tally"),
    (Surplus, "", JUST_ONE,
        "s1 lemma -c15(k0) ; part c15 c4 k0 ; part c15 -c5 k0 ; witness c4 k0 x1 ; count x2 1*-c5(k0) / x1 / x1 ; tally"),
    (Surplus, "", JUST_ONE,
        "s1 lemma -c15(k0) ; part c15 c4 k0 ; part c15 -c5 k0 ; count x1 1*c4(k0) 1*-c5(k0) ; \
         if r1(k0,x1) ; if c1(x1) ; tally ; else ; tally ; else ; tally"),
    (NoSurplus, "", "(some r a)", "s1 lemma -c4(k0) ; count x1 1*c4(k0) ; tally"),
    (Closed, "", "a", "s1 lemma -c1(k0)"),
    (Closed, "", "a", "s1 lemma -c1(k0) ; if c1(k0) ; else"),
    // What one case has found is forgotten in the other.
    (Closed, "", "a", "s1 lemma -c1(k0) ; if -c1(k0) ; else"),
    (NoOpenCase, "", "a", "s1 lemma -c1(k0) ; if -c1(k0)"),
    (GivenFirst, "(implies a bottom)", "(or a b)",
        "s1 input -c1(x0) | s2 symmetric c13(k0) | t1 given whole c13 k0 | t2 cut c1(k0) ; c1(k0) c2(k0) c2(k0) c1(k0)
         | t3 given use s1 k0 | t4 derive ; t2 t1 | qed"),
    (PropagatesUnit, "(implies a b) (implies a (not b))", "(or a b)",
        "s1 input -c1(x0) c2(x0) | s2 input -c1(x0) -c2(x0) | s3 symmetric c13(k0) | t1 given whole c13 k0
         | t2 given use s1 k0 | t3 given use s2 k0 | t4 derive ; t1 t2 t3 | qed"),
    (Propagates, "", "a", "s1 symmetric -c1(k0) | t1 derive ; | qed"),
    (Refuted, "", "a", "s1 symmetric -c1(k0) | qed"),
    (FixesUnits, "", "a", "s1 symmetric -c1(k0) | t1 cut -c1(k0) ; c1(k0) -c1(k0) | t2 derive ; t1 | qed"),
    (MapsClauses, "", "(or a b)",
        "s1 symmetric c13(k0) | t1 given whole c13 k0 | t2 cut -c1(k0) ; c1(k0) -c1(k0) | t3 cut -c2(k0) ; c2(k0) -c2(k0)
         | t4 derive ; t1 | qed"),
    (ClaimFollows, "(instance i (not a))", "a", "s1 input -c1(a1) | claim c1 -c3 s1"),
    (GoalsMet, "(instance i (not a))", "a", "s1 input -c1(a1)"),
];

fn value(lexical: &str, datatype: &str) -> Value {
    Value { lexical: lexical.into(), datatype: format!("{XSD}{datatype}"), language: None }
}

fn problem(axioms: &str, concept: &str) -> Problem {
    let names = "(implies (and a b (some r (one-of i))) top)";
    let mut problem = krss_problem(&format!("{names} {axioms} (concept-satisfiable? {concept})")).unwrap();
    assert!(crate::small_model(&problem, 3).unwrap().is_some(), "{axioms} {concept} has no model");
    ["1", "2"].into_iter().for_each(|lexical| _ = problem.kb.terms.add_literal(value(lexical, "integer")));
    problem
}

#[test]
fn each_side_condition_alone_stops_a_forgery() {
    for &(condition, axioms, concept, steps) in FORGERIES {
        let kind = if condition == ClaimFollows { "classification" } else { "refutation" };
        let (problem, text) =
            (problem(axioms, concept), format!("dl-proof 1 {kind}{NAMES}{}\nend", steps.replace('|', "\n")));
        let outcome = verify_proof(&problem, &text);
        assert!(
            matches!(&outcome, Err(Rejection::Invalid(step)) if step.message.ends_with(condition.message())),
            "{steps}: {outcome:?}"
        );
        WAIVED.set(Some(condition));
        let outcome = verify_proof(&problem, &text);
        WAIVED.set(None);
        assert!(outcome.is_ok(), "{steps} also fails without {condition:?}: {outcome:?}");
    }
    assert!(Condition::ALL.iter().all(|condition| FORGERIES.iter().any(|forgery| forgery.0 == *condition)));
}

#[test]
fn labels_must_be_declared_in_order_and_before_use() {
    let problem = problem("", "a");
    for steps in [
        "s1 lemma -c1(k0) ; use s1",
        "s2 lemma c3(k0)",
        "c16 and c16",
        "c1 and",
        "s1 lemma ; else",
        "qed",
        "s1 symmetric",
    ] {
        let outcome = verify_proof(&problem, &format!("dl-proof 1 refutation{NAMES}{steps}\nend"));
        assert!(matches!(outcome, Err(Rejection::Damaged(_))), "{steps}: {outcome:?}");
    }
}

#[test]
fn a_literal_without_a_value_equals_nothing_for_sure() {
    let private = Value { datatype: "urn:dl-model:uri".into(), ..value("x", "") };
    for pair in [[value("P1DT", "duration"), value("P1D", "duration")], [private, value("x", "anyURI")]] {
        let mut terms = dl_syntax::Terms::default();
        let [a, b] = pair.map(|value| Term::Value(terms.add_literal(value)));
        assert_eq!(values::truth(&Classes::new(&terms), Literal::same(a, b)), None);
    }
}

/// The model checker's own evaluation of a value is the second opinion on what the data rule claims.
#[test]
fn the_data_rule_agrees_with_the_evaluation_of_models() {
    let mut kb = problem("", "a").kb;
    let numbers = ["-1", "0", "1", "2", "3", "200"].map(|n| value(n, "integer"));
    let others = [
        ("1.5", "decimal"),
        ("2.0", "decimal"),
        ("1", "float"),
        ("NaN", "float"),
        ("ab", "string"),
        ("0A", "hexBinary"),
    ];
    let dates = ["2020-01-01T00:00:00Z", "2020-01-01T01:00:00+01:00", "2020-01-01T00:00:00"]
        .map(|date| value(date, "dateTime"));
    let samples = numbers.into_iter().chain(others.map(|(lexical, datatype)| value(lexical, datatype))).chain(dates);
    let literals = Vec::from_iter(samples.map(|sample| kb.terms.add_literal(sample)));
    let (mut random, mut ranges) = (fastrand::Rng::with_seed(1), Vec::new());
    for _ in 0..400 {
        let (datatype, bounds) = [
            ("integer", 0..8),
            ("byte", 0..8),
            ("decimal", 0..8),
            ("float", 8..10),
            ("string", 1..4),
            ("dateTime", 12..15),
        ][random.usize(..6)]
        .clone();
        let names = if datatype == "string" {
            &["length", "minLength", "maxLength"][..]
        } else {
            &["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"]
        };
        let facets: Box<[_]> = (0..random.usize(..3))
            .map(|_| (format!("{XSD}{}", names[random.usize(..names.len())]), literals[random.usize(bounds.clone())]))
            .collect();
        let iri = format!("{XSD}{datatype}");
        ranges.push((
            kb.terms.add_range(dl_syntax::DataRange::Restriction(iri.clone(), facets.clone())),
            Node::Datatype(iri, facets),
        ));
    }
    let (problem, model) = (Problem::new(kb, Query::Consistent), dl_syntax::Interpretation::default());
    let (data, mut classes) = (crate::data::Data::new(&problem.kb, &model), Classes::new(&problem.kb.terms));
    let ranges = Vec::from_iter(ranges.into_iter().map(|(range, node)| (range, classes.add(node))));
    let (contains, mut claims) = (|range, literal| data.contains(range, data.literal(literal)), [0; 2]);
    for (&(range, class), &literal) in
        ranges.iter().flat_map(|range| literals.iter().map(move |literal| (range, literal)))
    {
        let truth = values::truth(&classes, class.at(Term::Value(literal)));
        assert!(truth.is_none_or(|truth| truth == contains(range, literal)), "{:?} {literal:?}", classes[class]);
        claims[0] += usize::from(truth.is_some());
        for (&(other, b), positive) in ranges.iter().take(40).flat_map(|other| [(other, true), (other, false)]) {
            if contains(range, literal) && values::implies(&classes, class, b.signed(positive)) {
                assert_eq!(contains(other, literal), positive, "{:?} {:?} {literal:?}", classes[class], classes[b]);
                claims[1] += 1;
            }
        }
    }
    assert!(claims.iter().all(|&count| count > 3000), "{claims:?}");
    let same =
        |a: usize, b: usize| values::truth(&classes, Literal::same(Term::Value(literals[a]), Term::Value(literals[b])));
    assert_eq!([same(3, 7), same(2, 8), same(12, 13)], [Some(true), Some(false), None]);
}
