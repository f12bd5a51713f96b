//! `dl-reason check`, `verify` and `info`.

use std::fs;

use dl_provers::Prover;
use serde_json::Value;

use crate::{UNTIDY, command, finish, has, run};

#[test]
fn each_kind_of_query_has_its_words() {
    for (query, answer) in [
        ("examples/zoo.krss", "consistent"),
        ("--concept lion examples/zoo.krss", "satisfiable"),
        ("--concept '(and lion herbivore)' examples/zoo.krss", "unsatisfiable"),
        ("--sub giraffe --super herbivore examples/zoo.krss", "subsumed"),
        ("--sub herbivore --super giraffe examples/zoo.krss", "not-subsumed"),
        ("--index 2 examples/axioms.lwb", "satisfiable"),
        ("--index 2 --logic kt examples/axioms.lwb", "unsatisfiable"),
        ("examples/branches.intohylo", "satisfiable"),
    ] {
        for engine in ["auto", "hintikka"] {
            let ran = run(&format!("dl-reason check --engine {engine} {query}"), "").gives(0, &format!("{answer}\n"));
            assert_eq!(ran.err, "");
        }
    }
    run("dl-reason check --entails examples/family-goal.ofn examples/family.ofn", "").gives(0, "entailed\n");
    run("dl-reason check --entails examples/family.ofn examples/family-goal.ofn", "").gives(0, "not-entailed\n");
    run("dl-reason check --sub '|parent of three|' --super Parent examples/family.ofn", "").gives(0, "subsumed\n");
    run("dl-reason check -", "(implies top bottom)").gives(0, "inconsistent\n");
    run("dl-reason check", "").gives(0, "consistent\n").says("no axioms");
}

#[test]
fn reading_options_change_the_meaning() {
    run("dl-reason check", "(and a (not A))").gives(0, "unsatisfiable\n");
    run("dl-reason check --case-sensitive", "(and a (not A))").gives(0, "satisfiable\n");
    let twins = "(instance x (at-most 1 r)) (related x y r) (related x z r)";
    run("dl-reason check", twins).gives(0, "inconsistent\n");
    run("dl-reason check --no-unique-names", twins).gives(0, "consistent\n");
    run("dl-reason check --concept girafe examples/zoo.krss", "").gives(0, "satisfiable\n").says("GIRAFFE");
}

#[test]
fn several_queries_give_a_line_each_and_the_gravest_code() {
    let answers = "unsatisfiable\nunsatisfiable\nunsatisfiable\nsatisfiable\n";
    run("dl-reason check --logic s4 examples/axioms.lwb", "").gives(0, answers);
    run("dl-reason check --logic s4 --expect unsatisfiable examples/axioms.lwb", "").gives(1, answers).says("query 4");
    let mixed = "(at-least 2 r) (and a)";
    run("dl-reason check --engine hintikka --expect unsatisfiable", mixed).gives(2, "unknown\nsatisfiable\n");
    run("dl-reason check --engine hintikka --index 1", mixed).gives(2, "").says("number restrictions");
    run("dl-reason check --index 3", mixed).gives(2, "").says("from 1 to 2");
}

#[test]
fn a_limit_ends_in_unknown() {
    // Standard input stays open, so only the limit can end this run.
    let mut child = command("dl-reason check --timeout 0.05 --expect consistent").spawn().unwrap();
    let _open = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(3), &b"unknown\n"[..]));
    run("dl-reason check --memory 1", "a").gives(3, "unknown\n").says("memory limit");
    run("dl-reason check --timeout 0", "a").gives(2, "");
}

#[test]
fn json_has_the_answer_and_statistics() {
    let object: Value = serde_json::from_str(&run("dl-reason check --json", "(some r a)").output()).unwrap();
    assert_eq!((&object["answer"], &object["engine"]), (&"satisfiable".into(), &"builtin".into()));
    assert!(object["statistics"]["states"].as_u64().unwrap() > 0 && object["seconds"].is_f64());
}

#[test]
fn each_optimisation_can_be_switched_off() {
    for optimisation in dl_reasoner::Optimisation::ALL {
        let line = format!("dl-reason check --disable {} --concept grizzly examples/zoo.krss", optimisation.name());
        run(&line, "").gives(0, "unsatisfiable\n");
    }
}

#[test]
fn after_skipping_only_a_proof_is_an_answer() {
    run("dl-reason check --strict --sub A --super B", UNTIDY).gives(2, "").says("<stdin>:3");
    run("dl-reason check --sub B --super A", UNTIDY).gives(3, "unknown\n").says("* <stdin>:3");
    run("dl-reason check", UNTIDY).gives(0, "consistent\n");
    run("dl-reason check --skip-unsupported --sub A --super B", UNTIDY).gives(0, "subsumed\n");
    run("dl-reason check --skip-unsupported --sub B --super A", UNTIDY).gives(3, "unknown\n");
}

#[test]
fn a_model_passes_verify_and_fails_on_other_axioms() {
    let folder = tempfile::tempdir().unwrap();
    let with = |line, name, input| finish(command(line).arg("--model").arg(folder.path().join(name)), input);
    let problem = "(implies a (some r b))\n(and a c)";
    for (name, start) in [("m.json", "{"), ("m.dot", "digraph"), ("m.svg", "<")] {
        with("dl-reason check", name, problem).gives(0, "satisfiable\n");
        assert!(fs::read_to_string(folder.path().join(name)).unwrap().starts_with(start));
    }
    with("dl-reason verify", "m.json", problem).gives(0, "valid\n");
    let ran = with("dl-reason verify", "m.json", "(implies a c)\n(implies a (all r (not b))) a");
    assert!(ran.code == 1 && ran.out.starts_with("invalid\n<stdin>:2:1: A ⊑ ∀R.¬B fails"), "{ran:?}");
    with("dl-reason verify", "m.svg", problem).gives(2, "");

    let endless = "(implies top (and (some r a) (at-most 1 (inv r)))) (not a)";
    with("dl-reason check", "none.json", endless).gives(0, "satisfiable\n").says("no finite model");
    assert!(!folder.path().join("none.json").exists());
}

#[test]
fn what_the_reasoner_cannot_decide_goes_to_a_prover() {
    run("dl-reason check --prover none examples/induction.krss", "").gives(2, "").says("induction.krss:4:1: ");
    if has(Prover::Mona) {
        run("dl-reason check examples/induction.krss", "").gives(0, "subsumed\n").says("asking mona");
        run("dl-reason check --prover mona --concept bear examples/zoo.krss", "").gives(0, "unsatisfiable\n");
    }
    if has(Prover::E) {
        let counts_transitive = "(transitive r) (and (at-most 1 r) (some r (and a (some r (not a)))))";
        run("dl-reason check", counts_transitive).gives(0, "unsatisfiable\n").says("asking");
        run("dl-reason check --prover e --sub lion --super zebra examples/zoo.krss", "").gives(0, "not-subsumed\n");
        run("dl-reason check --prover e examples/induction.krss", "").gives(2, "").says("closure");
    }
}

#[test]
fn a_missing_prover_is_named_with_its_remedy() {
    let empty = tempfile::tempdir().unwrap();
    for line in ["dl-reason check examples/induction.krss", "dl-reason check --prover mona examples/zoo.krss"] {
        let ran = finish(command(line).env("PATH", empty.path()).env("HOME", empty.path()), "");
        ran.gives(2, "").says("scripts/install-provers mona");
    }
}

#[test]
fn info_counts_and_names_the_back_ends() {
    let info: Value = serde_json::from_str(&run("dl-reason info --json examples/family.ofn", "").output()).unwrap();
    assert_eq!((&info["logic"], &info["format"]), (&"SRIN".into(), &"ofn".into()));
    assert_eq!(["classes", "roles", "axioms", "assertions"].map(|name| &info["counts"][name]), [4, 3, 9, 2]);
    let decides = ["builtin", "hintikka", "mona t3", "tptp direct"].map(|name| &info["back_ends"][name]["decides"]);
    assert_eq!(decides, [true, false, true, true]);
}

#[test]
fn a_conclusion_that_is_lost_or_empty_does_not_pass_in_silence() {
    run("dl-reason check --entails -", "(implies a b)").gives(2, "").says("both");
    run("dl-reason check --entails - examples/zoo.krss", "(implies lion plant)").gives(0, "not-entailed\n");
    run("dl-reason check --entails - examples/zoo.krss", "").gives(0, "entailed\n").says("no axioms");
}

#[test]
fn spass_stands_in_for_the_stronger_provers() {
    let Ok(spass) = Prover::Spass.program() else { return eprintln!("skipped: SPASS is not installed") };
    let only = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(spass, only.path().join("SPASS")).unwrap();
    let counts_transitive = "(transitive r) (and (at-most 1 r) (some r (and a (some r (not a)))))";
    let ran = finish(command("dl-reason check").env("PATH", only.path()).env("HOME", only.path()), counts_transitive);
    ran.gives(0, "unsatisfiable\n").says("asking spass");
}
