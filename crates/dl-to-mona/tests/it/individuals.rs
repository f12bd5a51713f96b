//! Assertions, nominals, loops, chains and data: problems whose answer is known by argument.

use dl_owl::LoadOptions;
use dl_syntax::Verdict::{self, Satisfiable, Unsatisfiable};
use dl_syntax::{DiagnosticKind, Problem, Query};
use dl_to_mona::{Translation, translate};

use crate::provers::{decide, installed, options};

/// Axioms in functional syntax, without the word `Object` and with short forms of the commonest constructors.
fn ontology(axioms: &str) -> Problem {
    let words = [
        ("Is(", "ClassAssertion("),
        ("Edge(", "ObjectPropertyAssertion("),
        ("Sub(", "SubClassOf("),
        ("Below(", "SubObjectPropertyOf("),
        ("And(", "ObjectIntersectionOf("),
        ("Not(", "ObjectComplementOf("),
        ("Some(", "ObjectSomeValuesFrom("),
        ("All(", "ObjectAllValuesFrom("),
        ("Min(", "ObjectMinCardinality("),
        ("Max(", "ObjectMaxCardinality("),
        ("One(", "ObjectOneOf("),
        ("Self(", "ObjectHasSelf("),
        ("Inv(", "ObjectInverseOf("),
        ("Chain(", "ObjectPropertyChain("),
        ("Differ(", "DifferentIndividuals("),
    ];
    let axioms = words.iter().fold(axioms.to_owned(), |text, (short, long)| text.replace(short, long));
    let text = format!("Prefix(:=<http://example.org/>) Ontology(\n{axioms})");
    Problem::new(
        dl_owl::load_bytes(text.as_bytes(), "test.ofn", &LoadOptions::default()).unwrap().kb,
        Query::Consistent,
    )
}

/// Each pair is consistent, and inconsistent once its second half is added.
fn assert_tipping(translations: &[Translation], cases: &[(&str, &str)]) {
    if !installed("mona") {
        return;
    }
    let check = |axioms: &str, truth: Verdict| {
        for &translation in translations {
            assert_eq!(decide(&ontology(axioms), &options(translation)), truth, "{translation}: {axioms}");
        }
    };
    for (consistent, last_straw) in cases {
        check(consistent, Satisfiable);
        check(&format!("{consistent} {last_straw}"), Unsatisfiable);
    }
}

const BOTH: &[Translation] = &[Translation::T3, Translation::Auto];

#[test]
fn assertions() {
    assert_tipping(
        BOTH,
        &[
            ("Edge(:r :a :b) Edge(:r :b :c) Is(All(:r :A) :a) Is(Not(:A) :c)", "TransitiveObjectProperty(:r)"),
            ("Edge(:r :a :b) Is(Some(:s All(Inv(:s) All(Inv(:r) :A))) :b)", "Is(Not(:A) :a)"),
            ("Edge(:r :a :b) NegativeObjectPropertyAssertion(:s :a :b)", "Below(:r :s)"),
            ("Is(:A :a) Is(Not(:A) :c) SameIndividual(:a :b)", "SameIndividual(:b :c)"),
            ("SameIndividual(:a :b)", "Differ(:a :b)"),
        ],
    );
}

#[test]
fn bounds_make_individuals_the_same() {
    assert_tipping(
        BOTH,
        &[
            ("Edge(:r :a :b) Edge(:r :a :c) FunctionalObjectProperty(:r) Is(:A :b)", "Is(Not(:A) :c)"),
            (
                "Edge(:r :a :b) Edge(:r :a :c) Edge(:r :a :d) Is(Max(2 :r) :a) Differ(:b :c) Differ(:c :d)",
                "Differ(:b :d)",
            ),
            ("Edge(:r :a :b) Is(And(Max(2 :r) Min(2 :r :A)) :a)", "Is(Not(:A) :b)"),
            (
                "Edge(:r :a :b) Below(:r :f) Below(:s :f) FunctionalObjectProperty(:f) Is(Some(:s owl:Thing) :a)",
                "Is(All(Inv(:s) owl:Nothing) :b)",
            ),
        ],
    );
}

#[test]
fn nominals() {
    assert_tipping(
        BOTH,
        &[
            ("Is(Some(:r Some(:r And(:A One(:b)))) :a)", "Is(Some(:s Some(:s And(Not(:A) One(:b)))) :a)"),
            ("Is(And(Min(2 :r) All(:r One(:b :c))) :a)", "SameIndividual(:b :c)"),
            ("Sub(owl:Thing One(:a :b)) Differ(:c :d)", "Differ(:c :d :e)"),
            ("Sub(:A And(Some(:r :A) Some(:s One(:b)))) Is(Some(:r :A) :a)", "Is(All(Inv(:s) All(:r Not(:A))) :b)"),
        ],
    );
}

#[test]
fn a_nominal_counts_the_elements_that_point_to_it() {
    let pointing = "Sub(:A Some(:s One(:b))) Is(Max(2 Inv(:s)) :b) Is(Some(:r Min(2 :t :A)) :a)";
    assert_tipping(BOTH, &[(pointing, "Is(Some(:r Min(3 :t :A)) :a)")]);
}

#[test]
fn a_link_back_to_the_predecessor_is_no_second_neighbour() {
    assert_tipping(
        BOTH,
        &[
            ("Is(Some(:r Some(:s One(:a))) :a)", "DisjointObjectProperties(:r Inv(:s))"),
            ("Is(Max(1 :r) :z) Is(Some(:r Some(Inv(:r) One(:a))) :a)", "Is(Some(:r Min(2 Inv(:r) One(:a))) :a)"),
        ],
    );
}

#[test]
fn chains() {
    assert_tipping(
        BOTH,
        &[
            ("Is(And(Some(:r Some(:s :A)) All(:t Not(:A))) :a) Below(Chain(:s :r) :t)", "Below(Chain(:r :s) :t)"),
            ("Edge(:r :a :b) Is(Some(:s Some(:s :A)) :b) Is(All(:r Not(:A)) :a)", "Below(Chain(:r :s) :r)"),
            ("Is(And(:A Some(:r owl:Thing)) :a) Below(Chain(:r Inv(:r)) :t)", "ObjectPropertyRange(:t Not(:A))"),
        ],
    );
}

#[test]
fn loops() {
    assert_tipping(
        BOTH,
        &[
            ("Is(Some(:s And(:A Self(:r) Some(:r Not(:A)))) :a)", "FunctionalObjectProperty(:r)"),
            ("ReflexiveObjectProperty(:r) Is(Max(2 :r) :a) Is(Min(2 :r :A) :a)", "Is(Not(:A) :a)"),
            ("Is(Some(:r And(Self(:r) Max(1 Inv(:r)))) :a)", "Is(Not(Self(:r)) :a)"),
            ("Edge(:r :a :b) IrreflexiveObjectProperty(:r)", "SameIndividual(:a :b)"),
            ("Edge(:r :a :b) AsymmetricObjectProperty(:r)", "Edge(:r :b :a)"),
        ],
    );
}

#[test]
fn the_top_and_bottom_roles() {
    assert_tipping(
        BOTH,
        &[
            ("Is(Some(:r All(owl:topObjectProperty :A)) :a)", "Is(Some(:s Not(:A)) :b)"),
            ("Is(And(Not(:A) Some(owl:topObjectProperty :A)) :a)", "Sub(owl:Thing One(:a))"),
            ("Is(Some(:r :A) :a)", "Below(:r owl:bottomObjectProperty)"),
        ],
    );
}

#[test]
fn a_key_binds_only_what_is_named() {
    let both = "HasKey(:A (:r) ()) Is(:A :a) Is(:A :b) Differ(:a :b) Edge(:r :a _:x) Edge(:r :b _:x)";
    assert_tipping(BOTH, &[(both, "Edge(:r :a :c) Is(Some(:r One(:c)) :b)")]);
}

#[test]
fn data_properties() {
    let age = r#"DataPropertyAssertion(:p :a "3"^^xsd:integer) DataPropertyAssertion(:p :a "4"^^xsd:integer)"#;
    assert_tipping(
        &[Translation::Auto],
        &[(age, "FunctionalDataProperty(:p)"), (age, "DataPropertyRange(:p xsd:negativeInteger)")],
    );
}

#[test]
fn the_rest_is_refused_by_name_and_line() {
    let endless = "Sub(:A And(Some(:r :A) Some(Inv(:r) :A) Some(:r One(:b)))) Sub(owl:Thing Max(3 Inv(:r))) Is(:A :a)";
    for (axioms, cause) in [
        (endless, "nominals together with number restrictions"),
        ("HasKey(:A () (:p)) Is(And(:A DataSomeValuesFrom(:p xsd:boolean)) :a) Is(Not(:A) :b)", "a key over data"),
        ("Below(owl:topObjectProperty :r) Is(All(:r :A) :a) Is(Not(:A) :b)", "the top role below another role"),
    ] {
        let refusal = translate(&ontology(axioms), &options(Translation::Auto)).unwrap_err();
        assert!(refusal.message.contains(cause) && refusal.line == 2, "{axioms}: {refusal}");
        assert_eq!(refusal.kind, DiagnosticKind::Unsupported);
    }
}
