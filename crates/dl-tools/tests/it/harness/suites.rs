use std::collections::BTreeSet;
use std::fs;

use super::{Bench, public};

#[test]
fn the_generated_t98_is_the_original() {
    let Some(originals) = public("lwb/k") else { return };
    let bench = Bench::new();
    bench.run("gen t98 t98").output();
    let mut formulas = 0;
    for file in fs::read_dir(originals).unwrap().map(Result::unwrap) {
        let ours = bench.read(&format!("t98/{}", file.file_name().display()));
        assert!(ours == fs::read_to_string(file.path()).unwrap(), "{file:?} differs");
        formulas += ours.matches(':').count();
    }
    assert_eq!(formulas, 378);
}

#[test]
fn a_missing_t98_is_generated_and_scrambling_keeps_its_answers() {
    let bench = Bench::new();
    bench.run("gen t98 mixed --max 3 --scramble 5").output();
    bench.run("gen t98 again --max 3 --scramble 5 --family k_ph").output();
    bench.run("run t98/ mixed --index 1-3 --solver builtin --timeout 60 --out out").output();
    assert!(bench.read("out/figure1.csv").ends_with("mixed/k_t4p_p,3\nTotal,108\n"));
    assert_eq!(bench.read("mixed/k_ph_p.txt"), bench.read("again/k_ph_p.txt"));
    assert!(!bench.read("t98/k_ph_p.txt").contains(bench.read("mixed/k_ph_p.txt").lines().nth(3).unwrap()));
    bench.run("gen t98 huge --max 1000 --family k_ph").gives(2, "").says("limit");
}

#[test]
fn combinatorial_families_have_the_answers_that_their_names_say() {
    let bench = Bench::new();
    bench.run("gen combinatorial hard --max 12 --scramble 2").output();
    bench.run("run hard --index 1-3,9,12 --solver builtin --timeout 60 --out out").output();
    let found = bench.columns("out/runs.csv", &["status", "expected"]);
    for answers in ["satisfiable satisfiable", "unsatisfiable unsatisfiable"] {
        assert_eq!(found.iter().filter(|row| *row == answers).count(), 20);
    }
    bench.run("gen combinatorial huge --max 41").gives(2, "").says("from 1 to 40");
}

#[test]
fn chains_are_decided_both_ways() {
    let bench = Bench::new();
    bench.run("gen chain chain --max 25").output();
    bench.run("run chain --solver builtin --timeout 60 --out out").output();
    assert_eq!(bench.columns("out/runs.csv", &["status"]), ["satisfiable", "unsatisfiable"].repeat(3));
    assert_eq!(bench.read("chain/chain-25-sat.krss").matches("(implies").count(), 75);
}

#[test]
fn rows_of_expected_csv_ask_every_kind_of_query_under_the_chosen_logic() {
    let bench = Bench::new();
    bench.write("suite/kb.krss", "(implies a b) (implies c (all r a))");
    bench.write("suite/goal.krss", "(implies c b)");
    let rows = "note,Expected,file,sub,super,entails\r\nx,consistent,kb.krss\r\n,subsumed,kb.krss,a,\"(or b c)\",\r\n";
    bench.write("suite/expected.csv", &format!("\u{feff}{rows},,kb.krss,,,goal.krss\r\n"));
    for (logic, last) in [("k", "satisfiable "), ("kt", "unsatisfiable ")] {
        bench.run(&format!("run suite --solver builtin --logic {logic} --out {logic}")).output();
        let found = bench.columns(&format!("{logic}/runs.csv"), &["status", "expected"]);
        assert_eq!(found, ["satisfiable satisfiable", "unsatisfiable unsatisfiable", last]);
    }
}

#[test]
fn tasks_are_inferred_subsumptions_near_misses_and_unfolded_definitions() {
    let bench = Bench::new();
    let kb = "(define-concept parent (and person (some child top))) (implies |my dad| (and person (some child person)))
        (implies baby person) (implies rock thing) (define-concept odd (and parent (all child bottom)))";
    bench.write("kb.krss", kb);
    bench.run("gen tasks kb.krss tasks --positive 5 --negative 3").says("1 of 5 positive").output();
    let tasks = BTreeSet::from_iter(bench.columns("tasks/expected.csv", &["sub", "super", "expected"]));
    let misses = ["BABY PARENT not-subsumed", "PARENT BABY not-subsumed", "|my dad| BABY not-subsumed"];
    assert_eq!(tasks, misses.into_iter().chain(["|my dad| PARENT subsumed"]).map(String::from).collect());
    let definitions = bench.columns("tasks/definitions/expected.csv", &["class", "expected"]);
    assert!(definitions.len() == 5 && definitions.contains(&"ODD unsatisfiable".into()), "{definitions:?}");

    bench.run("run tasks tasks/definitions --solver builtin --out out").output();
    assert!(bench.read("out/tasks.csv").contains("\ntasks,builtin,1,1,3,3,"));
    assert_eq!(bench.read("out/figure1.csv"), "family,builtin\ntasks,100.00\ndefinitions,100.00\n");
}

#[test]
fn tasks_agree_with_the_reference_classification_and_follow_the_seed() {
    for (file, reference) in [("krss/platt.tkb", "krss/platt.pairs"), ("owl/people-pets.owl", "owl/people-pets.pairs")]
    {
        let Some((file, reference)) = public(file).zip(public(reference)) else { return };
        let (bench, reference) = (Bench::new(), fs::read_to_string(reference).unwrap());
        let [first, again, other] = [1, 1, 2].map(|seed| {
            let options = format!("--positive 30 --negative 30 --definitions 0 --seed {seed}");
            bench.run(&format!("gen tasks '{}' tasks {options}", file.display())).output();
            bench.rows("tasks/expected.csv")
        });
        assert!(first == again && first != other && first.len() == 60);
        for row in first {
            let pair = format!("{}\t{}", row["sub"], row["super"]).replace('|', "");
            assert_eq!(reference.lines().any(|line| line == pair), row["expected"] == "subsumed", "{row:?}");
        }
    }
}

#[test]
fn links_in_a_suite_are_followed_once_and_a_broken_one_is_named() {
    let bench = Bench::new();
    bench.write("suite/a.krss", "a");
    bench.write("more/b.krss", "b");
    let link = |target, name| std::os::unix::fs::symlink(target, bench.path(name)).unwrap();
    link("../more", "suite/linked");
    link("../suite", "more/back");
    bench.run("run suite --solver builtin --out out").output();
    assert_eq!(bench.columns("out/runs.csv", &["problem"]), ["a.krss", "linked/b.krss"]);
    link("nowhere", "suite/lost.krss");
    bench.run("run suite --solver builtin").gives(2, "").says("lost.krss");
}
