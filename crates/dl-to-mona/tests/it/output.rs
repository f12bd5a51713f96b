//! What the text looks like.

use dl_check::random::{self, Profile};
use dl_syntax::{Format, KnowledgeBase, Problem, Query, ReadOptions, Verdict, krss_problem};
use dl_to_mona::{Translation, translate};

use crate::provers::{decide, installed, options};

#[test]
fn the_header_names_the_source_the_translation_and_the_answers() {
    let mut problem = krss_problem("(implies A B) (concept-subsumes? B A)").unwrap();
    problem.kb.files = vec!["pets\n.krss".to_owned()];
    let mut options = options(Translation::T2b);
    options.as_published = true;
    let output = translate(&problem, &options).unwrap();
    let lines = Vec::from_iter(output.text.lines());
    assert_eq!(lines[..2], ["# Source: pets\\u{a}.krss", "# Translation: t2b --as-published"]);
    assert!(lines[2].ends_with(": not-subsumed") && lines[3].ends_with(": subsumed"));
    assert!(lines[4].contains("wrong answer") && output.warnings[0].message.contains("wrong answer"));

    options.translation = Translation::Auto;
    assert!(translate(&problem, &options).unwrap_err().message.contains("t1, t1-fo, t2 or t2b"));
}

#[test]
fn names_stay_text_and_stay_distinct() {
    if !installed("mona") {
        return;
    }
    let long = "x".repeat(100);
    let pairs = [
        ["a-b", "a_b"],
        ["in", "succ"],
        ["a b", "a_b_2"],
        ["é", "ü"],
        ["x;\nfalse;", "/* 1"],
        ["A", "A'"],
        [&format!("{long}1"), &format!("{long}2")],
    ];
    for pair in pairs {
        // Satisfiable only if the two names, and the two roles, differ.
        let mut kb = KnowledgeBase::default();
        let terms = &mut kb.terms;
        let ([a, b], [r, s]) = (pair.map(|name| terms.named(name)), pair.map(|name| terms.role(name)));
        let [not_a, not_b] = [a, b].map(|name| terms.not(name));
        let [first, second] = [terms.and([a, not_b]), terms.and([b, not_a])];
        let parts = [terms.some(r, first), terms.all(r, a), terms.some(s, second)];
        let concept = terms.and(parts);
        let problem = Problem::new(kb, Query::Satisfiable(concept));
        for &translation in Translation::ALL {
            assert_eq!(decide(&problem, &options(translation)), Verdict::Satisfiable, "{pair:?} in {translation}");
        }
    }
}

#[test]
fn the_same_problem_gives_the_same_bytes() {
    for seed in 0..20 {
        for &translation in Translation::ALL {
            let text = || translate(&random::problem(Profile::Tbox, seed), &options(translation)).unwrap().text;
            assert_eq!(text(), text());
        }
    }
}

#[test]
fn names_of_translations_round_trip() {
    for &translation in Translation::ALL {
        assert_eq!(translation.name().parse(), Ok(translation));
    }
    assert!("t4".parse::<Translation>().unwrap_err().message.contains("t1, t1-fo, t2, t2b, t3, auto"));
}

/// With a poor order of variables, these take MONA more memory than it is given.
#[test]
fn scrambled_benchmark_formulas_are_decided() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/data/lwb/k");
    let Ok(files) = std::fs::read_dir(folder) else {
        return eprintln!("skipped: there is no {folder}");
    };
    if !installed("mona") {
        return;
    }
    for path in files.map(|file| file.unwrap().path()) {
        let family = path.file_stem().unwrap().to_str().unwrap();
        let mut read = ReadOptions::default();
        read.index = Some(if family.contains("_ph_") { 8 } else { 16 });
        let document = dl_syntax::read(&std::fs::read_to_string(&path).unwrap(), family, Format::Lwb, &read).unwrap();
        let problem = random::scramble(&Problem::new(document.kb, document.queries[0].0.clone()), 1);
        let truth = if family.ends_with("_p") { Verdict::Unsatisfiable } else { Verdict::Satisfiable };
        assert_eq!(decide(&problem, &options(Translation::Auto)), truth, "{family}");
    }
}
