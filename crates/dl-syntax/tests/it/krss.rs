use dl_syntax::{Format, ReadOptions, decode, krss_problem, read, write_krss, write_krss_document};

use crate::{detect_and_read, error, public_data, shown};

pub const EVERY_FORM: &str = r#"
(in-knowledge-base family smith) ; a comment
#| a #| nested |# comment |#
(signature :atomic-concepts (a b) :roles (r (s :parent r :inverse q)) :features (f) :individuals (x y))
(DEFINE-PRIMITIVE-CONCEPT c) (define-primitive-concept d (and a (and b (or c)) *top*))
(define-concept |e \| f| (or (some r) (all (inv s) bottom) (not *g*)))
(define-disjoint-primitive-concept h (one two) a) (define-disjoint-primitive-concept i (two) top)
(equivalent (at-least 2 r) (at-most 3 r a) (exactly 1 s)) (disjoint a b c)
(define-primitive-role t1 :parents (r (inv s)) :transitive t :reflexive nil :domain a :range (not a))
(define-primitive-attribute t2 :parents (inv r)) (implies-role (compose r (compose s (inv r))) t1)
(implies (some (transitive-closure r) a) (all (inv (transitive-reflexive-closure r)) b))
(implies (a age) (or (min age 3) (< age -1.5))) (implies (one-of x y) (self-reference r))
(instance x a) (related x y r)
(concept-subsumes? a b) (concept-satisfiable? c)
(and a b)
"#;

#[test]
fn every_form_has_its_meaning() {
    let expected = [
        "S ⊑ R",
        "S ≡ Q⁻",
        "functional(F)",
        "D ⊑ A ⊓ B ⊓ C",
        "'e | f' ≡ ∃R.⊤ ⊔ ∀S⁻.⊥ ⊔ ¬*G*",
        "H ⊑ A",
        "I ⊑ ⊤",
        "≥2 R.⊤ ≡ ≤3 R.A ≡ ≥1 S.⊤ ⊓ ≤1 S.⊤",
        "disjoint(A, B, C)",
        "T1 ⊑ R",
        "T1 ⊑ S⁻",
        "transitive(T1)",
        "domain(T1) ⊑ A",
        "range(T1) ⊑ ¬A",
        "functional(T2)",
        "T2 ⊑ R⁻",
        "R ∘ S ∘ R⁻ ⊑ T1",
        "∃R.∃R*.A ⊑ ∀R⁻*.B",
        "functional(AGE)",
        "∃AGE.Literal ⊑ ∃AGE.integer[≥ 3] ⊔ ∃AGE.real[< -1.5]",
        "{X} ⊔ {Y} ⊑ ∃R.Self",
        "X : A",
        "R(X, Y)",
        "disjoint(H, I)",
        "different(X, Y)",
        "? B",
        "? A",
        "? C",
        "? A ⊓ B",
    ];
    assert_eq!(shown(EVERY_FORM), expected);
}

#[test]
fn names_fold_outside_bars() {
    assert_eq!(shown("(disjoint café |café| a|b|c maße |top| |TOP|)"), ["disjoint(CAFÉ, café, AbC, MAßE, top, ⊤)"]);
    let mut options = ReadOptions::default();
    options.case_sensitive = true;
    let document = read("(IMPLIES a A) (implies Top top)", "", Format::Krss, &options).unwrap();
    let classes = &document.kb.terms.classes;
    assert_eq!(classes.ids().map(|class| classes.name(class)).collect::<Vec<_>>(), ["a", "A", "Top"]);
}

#[test]
fn the_parent_top_counts_only_if_it_is_a_role_of_the_file() {
    assert_eq!(shown("(define-primitive-role r top :transitive t)"), ["transitive(R)"]);
    assert_eq!(shown("(define-primitive-role r top) (define-primitive-role top)"), ["R ⊑ TOP"]);
}

#[test]
fn commands_for_racer_are_passed_over_with_a_warning() {
    let text = "(in-tbox t :size 9) (implies :top a)\n(retrieve (?x) (?x (some r \")\"))) (implies a :BOTTOM)";
    assert_eq!(shown(text), ["⊤ ⊑ A", "A ⊑ ⊥"]);
    assert!(detect_and_read(text).unwrap().warnings[0].to_string().starts_with("in:2:1: `retrieve` is a command"));
    assert!(error("(taxonomy (").contains("expected `)`"));
}

#[test]
fn a_role_in_the_middle_of_related_gets_a_warning() {
    let warnings = |form| detect_and_read(&format!("(define-primitive-role r) {form}")).unwrap().warnings.len();
    assert_eq!(
        ["(related a r b)", "(related a b r)", "(related r r r)", "(related a s s)"].map(warnings),
        [1, 0, 0, 0]
    );
}

#[test]
fn errors_say_where_and_what_was_expected() {
    for (text, message) in [
        ("(implies a\n  (sme r b))", "in:2:4: unknown concept constructor `sme`; did you mean `some`?"),
        ("(implys a b)", "in:1:2: unknown form `implys`; "),
        ("(implies é b c)", "in:1:14: expected `)` to end the `implies` of line 1, found `c`"),
        ("(implies a (and b\n", "in:1:18: expected a concept or `)`, found the end of the input"),
        ("(implies a b))", "in:1:14: expected `(` or a concept name, found `)`"),
        ("(define-primitive-role r :transitve t)", "in:1:26: unknown role option `:transitve`; did you"),
        ("(all r)", "in:1:7: expected a concept, found `)`"),
        ("(at-least -1 r)", "in:1:11: expected a whole number from 0, found `-1`"),
        ("(at-most 99999999999 r)", "in:1:10: expected a number within the limit of 1000000000"),
        ("(at-most 1 (transitive-closure r))", "in:1:13: `transitive-closure` may stand only in `some` and `all`"),
        ("(implies |a b)\n|", "in:1:10: expected a `|` to end this name"),
        ("#| #| |# (implies a b)", "in:1:1: expected `|#` to end this comment"),
        ("some plain words", "in:1:6: expected `(`, found `plain`"),
        ("(implies a b) (in-tbox other)", "in:1:16: `in-tbox` would start a second knowledge base"),
        ("(implies (some age a) (min age 1))", "in:1:1: `AGE` is used here as a concrete-domain attribute"),
    ] {
        assert!(error(text).starts_with(message), "{}", error(text));
    }
}

#[test]
fn a_chunk_may_end_anywhere() {
    let expected = shown(EVERY_FORM);
    for padding in 4096 - EVERY_FORM.len()..4100 {
        assert_eq!(shown(&(" ".repeat(padding) + EVERY_FORM)), expected, "after {padding} blanks");
    }
    let long = "N".repeat(100_000);
    let problem = krss_problem(&format!(";{long}\n#|{long}|# (implies {long} |{long} |)")).unwrap();
    assert_eq!(problem.kb.terms.classes.len(), 2);
}

#[test]
fn nesting_a_million_deep_is_read_and_written() {
    let depth = 1_000_000;
    for (open, concepts) in [("(not ", depth + 3), ("(and a ", 3)] {
        let problem = krss_problem(&format!("{}a{}", open.repeat(depth), ")".repeat(depth))).unwrap();
        assert_eq!(problem.kb.terms.concept_count(), concepts);
        let again = krss_problem(&write_krss(&problem.kb, Some(&problem.query)).unwrap()).unwrap();
        assert_eq!(again.query, problem.query);
    }
}

#[test]
fn shared_subconcepts_are_written_once() {
    let formula = (1..200).fold("p0".to_owned(), |inner, n| format!("(p{n} <-> box {inner})"));
    let text = write_krss_document(&detect_and_read(&format!("begin 1: {formula} end")).unwrap()).unwrap();
    assert!(text.len() < 100_000 && text.contains("(define-concept SHARED-1 "));
    detect_and_read(&text).unwrap();
}

#[test]
fn public_knowledge_bases_survive_writing() {
    let files = [public_data("krss"), public_data("racer")].concat();
    let files = files.iter().filter(|path| path.extension().is_some_and(|extension| extension != "pairs"));
    let texts = files.map(|path| decode(&std::fs::read(path).unwrap()).unwrap().into_owned());
    // Operands are listed in order of first mention, which writing may change.
    let letters = |text: &str| {
        let mut lines: Vec<Vec<char>> = shown(text).iter().map(|line| line.chars().collect()).collect();
        lines.iter_mut().for_each(|line| line.sort_unstable());
        lines.sort();
        lines
    };
    for text in texts.chain([EVERY_FORM.to_owned()]) {
        let written = write_krss_document(&detect_and_read(&text).unwrap()).unwrap();
        assert!(letters(&written) == letters(&text), "{written}");
    }
}

#[test]
fn the_absence_of_unique_names_is_written_down() {
    let mut options = ReadOptions::default();
    options.unique_names = false;
    let document = read("(related x y r)", "", Format::Krss, &options).unwrap();
    assert_eq!(shown(&write_krss_document(&document).unwrap()), ["R(X, Y)"]);
}
