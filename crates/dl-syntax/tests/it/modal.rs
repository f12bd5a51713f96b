use dl_syntax::{Format, Logic, ReadOptions, krss_problem, read, show_concept, write_intohylo};

use crate::{detect_and_read, error, public_data, shown};

pub const LWB: &str =
    "benchmark formulas: a title\nbegin\n1: box p0 -> dia(~p0 v false) # not 9: this\n2: p1\n & p2 <-> true\nend\n";
pub const INTOHYLO: &str = "begin % a comment\n[r1](p1 --> <-r2>p2) | -p3 <--> A <>true;\n n1: ~p1 end";

#[test]
fn lwb_formulas_are_negated() {
    assert_eq!(shown(LWB), ["? ¬(¬∀r.p0 ⊔ ∃r.¬p0)", "? ¬((⊤ ⊔ ¬(p1 ⊓ p2)) ⊓ ((p1 ⊓ p2) ⊔ ¬⊤))"]);
}

#[test]
fn connectives_bind_as_usual() {
    for (formula, expected) in [
        ("a | b & c", "a ⊔ (b ⊓ c)"),
        ("a & b | c", "(a ⊓ b) ⊔ c"),
        ("a & (b & c) & (d | (e | f)) & g", "a ⊓ b ⊓ c ⊓ (d ⊔ e ⊔ f) ⊓ g"),
        ("a -> b -> c", "¬a ⊔ ¬b ⊔ c"),
        ("(a -> b) -> c", "¬(¬a ⊔ b) ⊔ c"),
        ("a | b -> c & d", "¬(a ⊔ b) ⊔ (c ⊓ d)"),
        ("~[r1]a & <-r2>(b) | ~(c | d)", "(¬∀r1.a ⊓ ∃r2⁻.b) ⊔ ¬(c ⊔ d)"),
        ("(a <-> b) & c", "(b ⊔ ¬a) ⊓ (a ⊔ ¬b) ⊓ c"),
        ("a <-> b <-> a", "(¬a ⊔ ((a ⊔ ¬b) ⊓ (b ⊔ ¬a))) ⊓ (a ⊔ ¬((a ⊔ ¬b) ⊓ (b ⊔ ¬a)))"),
        ("a; @n1 b;", "a ⊓ ∃topObjectProperty.({n1} ⊓ b)"),
    ] {
        let letters = |text: &str| text.split(' ').map(str::to_owned).collect::<Vec<_>>();
        let found = shown(&format!("begin {formula} end")).remove(0);
        assert_eq!(letters(&found[2..]), letters(expected), "{formula}");
    }
}

#[test]
fn an_index_parses_one_formula() {
    let mut options = ReadOptions::default();
    (options.index, options.logic) = (Some(2), Logic::S4);
    let document = read("begin\n1: (( # 7:\n2: box q\n3: ?\nend", "in", Format::Lwb, &options).unwrap();
    let [(query, source)] = &document.queries[..] else { panic!() };
    assert_eq!((show_concept(&document.kb.terms, query.concepts()[0]), source.line), ("¬∀r.q".to_owned(), 3));
    assert_eq!(document.kb.statements.len(), 2);
    options.index = Some(3);
    assert!(read(LWB, "in", Format::Lwb, &options).unwrap_err().message.contains("from 1 to 2"));
}

#[test]
fn errors_say_where_and_what_was_expected() {
    for (text, message) in [
        ("begin\n1: p0 & \nend", "in:3:1: expected a formula, found `end`"),
        ("begin\n1: (p0\n2: p1\nend", "in:3:1: expected `&`, `v`, `->`, `<->` or `)`, found `2`"),
        ("begin\n1: p0", "in:2:6: expected `&`, `v`, `->`, `<->`, the next formula's number or `end`, found the end"),
        ("begin\n1: p0 $ p1\nend", "in:2:7: unexpected character `$`"),
        ("begin p1) end", "in:1:9: this `)` closes no bracket"),
        ("begin p1 p2 end", "in:1:10: expected `&`, `|`, `->`, `<->`, `;` or `end`, found `p2`"),
        ("begin p1 end p2", "in:1:14: expected the end of the input, found `p2`"),
    ] {
        assert!(error(text).starts_with(message), "{}", error(text));
    }
}

#[test]
fn a_chunk_may_end_anywhere() {
    for text in [LWB, INTOHYLO] {
        for padding in 4096 - text.len()..4100 {
            assert_eq!(shown(&text.replace("begin", &format!("begin{}", " ".repeat(padding)))), shown(text));
        }
    }
}

#[test]
fn nested_brackets_of_one_connective_make_one_concept() {
    let depth = 200_000;
    let left = format!("{}p{}", "(".repeat(depth), (0..depth).map(|n| format!(" & p{n})")).collect::<String>());
    let right = format!("{}p{}", (0..depth).map(|n| format!("(p{n} | ")).collect::<String>(), ")".repeat(depth));
    for formula in [left, right] {
        assert_eq!(detect_and_read(&format!("begin {formula} end")).unwrap().kb.terms.concept_count(), depth + 4);
    }
}

#[test]
fn intohylo_is_written_for_plain_concepts_only() {
    let write = |krss| write_intohylo(&krss_problem(krss).unwrap());
    let text = write("(concept-subsumes? (or a b) (all r (at-least 1 s (not a))))").unwrap();
    assert_eq!(text, "begin\n[r1]<r2>~p1 & ~(p1 | p2)\nend\n");
    assert!(write("(implies a b)").unwrap_err().message.contains("axioms"));
    assert!(write("(at-least 2 r)").unwrap_err().message.contains("number restrictions"));
}

#[test]
fn public_benchmarks_are_read() {
    for path in ["lwb/kt", "lwb/s4"].into_iter().flat_map(public_data) {
        assert_eq!(detect_and_read(&std::fs::read_to_string(&path).unwrap()).unwrap().queries.len(), 21, "{path:?}");
    }
    for path in ["modal/3CNF", "modal/MQBF"].into_iter().flat_map(public_data) {
        let document = detect_and_read(&std::fs::read_to_string(&path).unwrap()).unwrap();
        assert_eq!((document.format, document.queries.len()), (Some(Format::InToHyLo), 1));
    }
}
