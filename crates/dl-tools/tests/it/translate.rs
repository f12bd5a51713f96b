//! `dl2mona`, `dl2tptp` and `dl-reason convert`.

use dl_check::random::{self, Profile};
use dl_reasoner::{Options, check};
use dl_syntax::{krss_problem, write_krss};

use crate::{UNTIDY, run};

#[test]
fn options_reach_the_translators() {
    let input = "(implies a b) (implies unrelated b) (some r a)";
    for (line, header) in [
        ("dl2mona", "Translation: auto"),
        ("dl2mona --translation T2B --absorb --simplify", "Translation: t2b --absorb --simplify"),
        ("dl2mona --translation t1 --as-published --module", "Translation: t1 --as-published --module"),
        ("dl2tptp", "Translation: direct\n"),
        ("dl2tptp --relevant-only", "Translation: direct --relevant-only"),
    ] {
        let text = run(line, input).output();
        assert!(text.contains(header), "{text}");
        assert_eq!(text, run(line, input).output());
    }
    assert!(run("dl2tptp", input).output().contains("UNRELATED"));
    assert!(!run("dl2tptp --relevant-only", input).output().contains("UNRELATED"));
    run("dl2mona --translation t1 --as-published", input).says("wrong answer");
}

#[test]
fn a_translator_takes_one_query() {
    for name in ["dl2mona", "dl2tptp"] {
        run(&format!("{name} examples/axioms.lwb"), "").gives(2, "").says("4 queries");
        run(&format!("{name} --index 4 examples/axioms.lwb"), "").output();
        run(&format!("{name} --concept p0 examples/axioms.lwb"), "").output();
        run(name, UNTIDY).gives(2, "").says("--skip-unsupported");
        assert!(run(&format!("{name} --skip-unsupported"), UNTIDY).says("skipped").output().contains("unknown"));
    }
}

#[test]
fn what_cannot_be_expressed_is_refused_by_name_and_line() {
    run("dl2mona --translation t1", "\n(at-most 2 r)").gives(2, "").says("<stdin>:2:1: ").says("number restrictions");
    run("dl2mona --translation t3", "(min age 3)").gives(2, "").says("concrete domains");
    run("dl2tptp examples/induction.krss", "").gives(2, "").says("closure");
    run("dl-reason convert --to ofn", "(implies a (all (transitive-closure r) a))").gives(2, "").says("closure");
    let key = "Prefix(:=<http://e.org/>) Ontology(\nHasKey(:A (:r) ()))";
    run("dl-reason convert --to krss", key).gives(2, "").says("<stdin>:2:1: KRSS cannot express keys");
}

#[test]
fn converting_back_and_forth_keeps_the_axioms() {
    // The order of operands and of declarations may change.
    let words = |text: &str| {
        let mut lines =
            Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.split([' ', '(', ')']).map(String::from))));
        lines.iter_mut().for_each(|line| line.sort());
        lines.sort();
        lines
    };
    for file in ["examples/zoo.krss", "examples/family.ofn"] {
        let krss = run(&format!("dl-reason convert --to krss {file}"), "").output();
        let again = run("dl-reason convert --to krss", run("dl-reason convert --to ofn", &krss).output()).output();
        assert_eq!(words(&again), words(&krss));
    }
    let modal = run("dl-reason convert --to ofn examples/axioms.lwb", "").output();
    run("dl-reason check --concept QUERY-1", &modal).gives(0, "unsatisfiable\n");
    run("dl-reason check --concept QUERY-2", &modal).gives(0, "satisfiable\n");
    let formula = run("dl-reason convert --to intohylo --index 1 examples/axioms.lwb", "").output();
    run("dl-reason check", formula).gives(0, "unsatisfiable\n");
}

#[test]
fn random_problems_keep_their_verdict_through_krss() {
    for seed in 0..random::cases(200) {
        for profile in [Profile::Tbox, Profile::Shiq, Profile::Sriq] {
            let problem = random::problem(profile, seed);
            let Ok(text) = write_krss(&problem.kb, Some(&problem.query)) else { continue };
            let verdicts =
                [problem, krss_problem(&text).unwrap()].map(|p| check(&p, &Options::default()).unwrap().verdict);
            assert_eq!(verdicts[0], verdicts[1], "seed {seed}:\n{text}");
        }
    }
}
