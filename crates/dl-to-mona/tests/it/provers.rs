//! Running MONA and Konclude.

use std::process::Command;

use dl_syntax::{Axiom, Problem, Query, Verdict};
use dl_to_mona::{Options, Translation};

/// Whether the prover is there. Without it a test says so and is skipped, except in CI.
pub fn installed(program: &str) -> bool {
    let found = which::which(program).is_ok();
    assert!(found || std::env::var("CI").as_deref() != Ok("true"), "CI needs {program}");
    if !found {
        eprintln!("skipped: {program} is not installed");
    }
    found
}

pub fn options(translation: Translation) -> Options {
    let mut options = Options::default();
    options.translation = translation;
    options
}

/// The standard output of a shell command, in which `$0` is a file with this text.
fn run(command: &str, suffix: &str, text: &str) -> String {
    let file = tempfile::NamedTempFile::with_suffix(suffix).unwrap();
    std::fs::write(&file, text).unwrap();
    let output = Command::new("sh").args(["-c", command]).arg(file.path()).output().unwrap();
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// `None` if MONA runs out of memory or of these seconds of CPU time.
pub fn mona_within(seconds: u32, text: &str) -> Option<Verdict> {
    let output = run(&format!("ulimit -t {seconds}; ulimit -v 2000000; exec mona -q \"$0\""), ".mona", text);
    assert!(!output.contains("Error") && !output.contains("invariant"), "{output}\n{text}");
    if output.contains("Formula is unsatisfiable") {
        Some(Verdict::Unsatisfiable)
    } else {
        (output.contains("Formula is valid") || output.contains("A satisfying example")).then_some(Verdict::Satisfiable)
    }
}

/// For a problem that MONA must decide.
pub fn decide(problem: &Problem, options: &Options) -> Verdict {
    let text = dl_to_mona::translate(problem, options).unwrap().text;
    mona_within(60, &text).unwrap_or_else(|| panic!("MONA did not decide:\n{text}"))
}

pub fn konclude(problem: &Problem) -> Verdict {
    let tests = Vec::from_iter(dl_prepare::satisfiability_tests(problem).unwrap());
    let Ok([mut test]) = <[Problem; 1]>::try_from(tests) else {
        panic!("only an entailment has several tests");
    };
    // Konclude calls A ≡ ¬A consistent, but not the same two inclusions.
    for statement in std::mem::take(&mut test.kb.statements) {
        let inclusions = dl_prepare::inclusions(&mut test.kb.terms, &statement.axiom).expect("it is asked about ALC");
        inclusions.into_iter().for_each(|(c, d)| test.kb.add(Axiom::SubClass(c, d)));
    }
    if let Query::Satisfiable(concept) = test.query {
        let witness = test.kb.terms.individuals.fresh("witness");
        test.kb.add(Axiom::Instance(witness, concept));
    }
    let output = run("exec Konclude consistency -w 2 -i \"$0\"", ".ofn", &dl_owl::write_ofn(&test.kb).unwrap());
    assert!(!output.contains("parsers failed"), "{output}");
    match (output.contains("is consistent"), output.contains("is inconsistent")) {
        (true, false) => Verdict::Satisfiable,
        (false, true) => Verdict::Unsatisfiable,
        _ => panic!("Konclude did not decide:\n{output}"),
    }
}
