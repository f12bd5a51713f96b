//! Seeded fuzzing. `DL_RANDOM_CASES` raises the number of cases.

use dl_syntax::{ConceptId, Format, Query, ReadOptions, Terms, decode, read, show_axiom, write_krss_document};
use fastrand::Rng;

use crate::detect_and_read;
use crate::krss::EVERY_FORM;
use crate::modal::{INTOHYLO, LWB};

fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("DL_RANDOM_CASES").map_or(default, |cases| cases.parse().unwrap())
}

fn mutate(sample: &str, rng: &mut Rng) -> Vec<u8> {
    const TOKENS: &str = "( ) | #| |# \\ \" ; : - < [ ] @ ~ & v -> 0 é ß \u{a0} \r \t \0 nil top inv compose begin end";
    let tokens: Vec<_> = TOKENS.split(' ').chain(sample.split_inclusive([' ', '(', ')'])).collect();
    let mut bytes = sample.as_bytes().to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..8));
        match rng.u8(..12) {
            0 => bytes.truncate(start),
            1 => bytes.insert(start, rng.u8(..)),
            2 => drop(bytes.splice(start..start, bytes[start..end].repeat(1500))),
            3..6 => drop(bytes.drain(start..end)),
            6..9 => drop(bytes.splice(start..start, rng.choice(&tokens).unwrap().bytes())),
            _ => drop(bytes.splice(start..end, rng.choice(&tokens).unwrap().bytes())),
        }
    }
    bytes
}

#[test]
fn damaged_input_is_read_or_refused_with_a_place() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in seeds(3000) {
        let mut rng = Rng::with_seed(seed);
        for (sample, format) in [(EVERY_FORM, Format::Krss), (LWB, Format::Lwb), (INTOHYLO, Format::InToHyLo)] {
            let bytes = mutate(sample, &mut rng);
            let Ok(text) = decode(&bytes) else { continue };
            let mut options = ReadOptions::default();
            options.index = Some(2).filter(|_| rng.bool());
            let format = if rng.u8(..8) == 0 { Format::detect(&text) } else { format };
            match read(&text, "in", format, &options) {
                Ok(document) => {
                    accepted += 1;
                    assert!(document.kb.axioms().all(|axiom| show_axiom(&document.kb.terms, axiom).len() < 20_000));
                    let Ok(written) = write_krss_document(&document) else { continue };
                    let again = detect_and_read(&written).unwrap_or_else(|e| panic!("seed {seed}: {e}\n{written}"));
                    assert_eq!(again.queries.len(), document.queries.len(), "seed {seed}");
                    let added = written.matches("(define-concept SHARED-").count();
                    assert_eq!(again.kb.statements.len() - added, document.kb.statements.len(), "seed {seed}");
                }
                Err(error) if format.is_owl() || error.message.starts_with("there is no query") => {}
                Err(error) => {
                    refused += 1;
                    let line = text.split('\n').nth(error.line as usize - 1).unwrap();
                    assert!((1..=line.chars().count() + 1).contains(&(error.column as usize)), "seed {seed}: {error}");
                }
            }
        }
    }
    assert!(accepted * 30 > refused && refused > accepted / 30, "{accepted} accepted, {refused} refused");
}

/// A formula with few brackets, how tightly its main connective binds, and how to build its concept directly.
struct Formula(String, u8, Box<dyn Fn(&mut Terms) -> ConceptId>);

fn formula(depth: u32, rng: &mut Rng) -> Formula {
    let operand = |tightness, rng: &mut Rng| {
        let Formula(text, own, build) = formula(depth - 1, rng);
        (if own < tightness || rng.u8(..4) == 0 { format!("({text})") } else { text }, build)
    };
    let implies = |terms: &mut Terms, a, b| {
        let not_a = terms.not(a);
        terms.or([not_a, b])
    };
    match if depth == 0 { 6 } else { rng.u8(..7) } {
        level @ 0..4 => {
            let ((left, a), (right, b)) = (operand(level + u8::from(level < 2), rng), operand(level, rng));
            let text = format!("{left} {} {right}", ["<->", "->", "v", "&"][usize::from(level)]);
            let build = move |terms: &mut Terms| match (level, a(terms), b(terms)) {
                (0, a, b) => {
                    let both = [implies(terms, a, b), implies(terms, b, a)];
                    terms.and(both)
                }
                (1, a, b) => implies(terms, a, b),
                (2, a, b) => terms.or([a, b]),
                (_, a, b) => terms.and([a, b]),
            };
            Formula(text, level, Box::new(build))
        }
        prefix @ (4 | 5) => {
            let (text, inner) = operand(4, rng);
            let build = move |terms: &mut Terms| match (inner(terms), terms.role("r")) {
                (inner, _) if prefix == 4 => terms.not(inner),
                (inner, role) => terms.all(role, inner),
            };
            Formula(format!("{}{text}", if prefix == 4 { "~" } else { "box " }), 4, Box::new(build))
        }
        _ => {
            let name = format!("p{}", rng.u8(..5));
            Formula(name.clone(), 4, Box::new(move |terms| terms.named(&name)))
        }
    }
}

#[test]
fn random_formulas_are_read_as_they_were_built() {
    for seed in seeds(2000) {
        let Formula(text, _, build) = formula(6, &mut Rng::with_seed(seed));
        for (file, negated) in
            [(format!("begin 1: {text} end"), true), (format!("begin {} end", text.replace("box", "[r]")), false)]
        {
            let mut document = detect_and_read(&file).unwrap();
            let built = build(&mut document.kb.terms);
            let expected = if negated { document.kb.terms.not(built) } else { built };
            assert_eq!(document.queries[0].0, Query::Satisfiable(expected), "seed {seed}: {file}");
        }
    }
}
