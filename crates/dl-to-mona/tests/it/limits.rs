//! Large problems: the output is linear and MONA reads it, or there is a refusal.

use dl_syntax::{ConceptId, KnowledgeBase, Problem, Query, Terms, Verdict};
use dl_to_mona::{Form, Options, Translation, translate};

use crate::provers::{decide, installed, mona_within, options};

const NAMED: [Translation; 5] =
    [Translation::T1, Translation::T1Fo, Translation::T2, Translation::T2b, Translation::T3];

fn satisfiable(build: impl FnOnce(&mut Terms) -> ConceptId) -> Problem {
    let mut kb = KnowledgeBase::default();
    let concept = build(&mut kb.terms);
    Problem::new(kb, Query::Satisfiable(concept))
}

fn iff(terms: &mut Terms, c: ConceptId, d: ConceptId) -> ConceptId {
    let neither = [terms.not(c), terms.not(d)];
    let cases = [terms.and([c, d]), terms.and(neither)];
    terms.or(cases)
}

/// A₁ ↔ (A₂ ↔ …), which is exponential as a tree.
fn equivalences(count: usize) -> Problem {
    satisfiable(|terms| {
        (0..count).fold(ConceptId::TOP, |inner, number| {
            let name = terms.named(&format!("A{number}"));
            iff(terms, name, inner)
        })
    })
}

fn nested(depth: usize) -> Problem {
    satisfiable(|terms| {
        let role = terms.role("r");
        (0..depth).fold(ConceptId::TOP, |inner, _| terms.some(role, inner))
    })
}

/// (A₁ ⊔ ¬A₂) ⊓ … ⊓ (Aₙ ⊔ ¬A₁) ⊓ (A₁ ⊔ … ⊔ Aₙ)
fn ring(count: usize) -> Problem {
    satisfiable(|terms| {
        let names = Vec::from_iter((0..count).map(|number| terms.named(&format!("A{number}"))));
        let mut clauses = vec![terms.or(names.iter().copied())];
        for (&this, &next) in names.iter().zip(names.iter().cycle().skip(1)) {
            let literals = [this, terms.not(next)];
            clauses.push(terms.or(literals));
        }
        terms.and(clauses)
    })
}

#[test]
fn shared_subconcepts_are_written_once() {
    for &translation in Translation::ALL {
        let [short, long] = [100, 400].map(|count| translate(&equivalences(count), &options(translation)).unwrap());
        assert!(long.text.len() < 6 * short.text.len(), "{translation}");
        if installed("mona") {
            assert_eq!(decide(&equivalences(40), &options(translation)), Verdict::Satisfiable);
        }
    }
}

#[test]
fn too_many_variables_are_refused() {
    let problem = ring(66_000);
    for translation in NAMED {
        let refusal = translate(&problem, &options(translation)).unwrap_err();
        assert!(refusal.message.contains("too large for MONA"), "{translation}: {refusal}");
    }
}

#[test]
fn deep_nesting_is_refused_without_a_stack() {
    let problem = nested(1_000_000);
    for translation in [Translation::T2, Translation::T3] {
        let refusal = translate(&problem, &options(translation)).unwrap_err();
        assert!(refusal.message.contains("too large for MONA"), "{translation}: {refusal}");
    }
}

#[test]
fn a_layer_too_wide_for_nested_quantifiers_becomes_positional() {
    let text = |count| translate(&ring(count), &options(Translation::T3)).unwrap().text;
    assert!(text(100).contains("ex0 ") && !text(100).contains("ex2 Y"));
    assert!(text(3_000).contains("ex2 Y"));
}

#[test]
fn mona_reads_many_layers() {
    if installed("mona") {
        assert_eq!(decide(&nested(1_000), &options(Translation::T3)), Verdict::Satisfiable);
    }
}

#[test]
fn one_existential_at_many_depths_is_no_cycle() {
    let problem = satisfiable(|terms| {
        let role = terms.role("r");
        let goes_on = terms.some(role, ConceptId::TOP);
        (0..10).fold(goes_on, |inner, _| {
            let below = terms.all(role, inner);
            terms.and([goes_on, below])
        })
    });
    let text = translate(&problem, &options(Translation::T3)).unwrap().text;
    assert!(text.contains("Layer_10") && !text.contains("Round_1"));
}

/// MONA need not finish, but it must neither fail to parse nor answer wrongly.
#[test]
fn mona_parses_the_largest_problems_that_are_not_refused() {
    let check = |family: fn(usize) -> Problem, options: Options| {
        let sizes = Vec::from_iter((1..=128).map(|step| 50 * step));
        let accepted = sizes.partition_point(|&size| translate(&family(size), &options).is_ok());
        assert!(0 < accepted && accepted < sizes.len(), "{options:?}");
        let text = translate(&family(sizes[accepted - 1]), &options).unwrap().text;
        assert_ne!(mona_within(1, &text), Some(Verdict::Unsatisfiable), "{options:?}");
    };
    if installed("mona") {
        let mut boolean = options(Translation::T3);
        boolean.form = Some(Form::Boolean);
        check(ring, boolean);
        check(nested, options(Translation::T2));
    }
}
