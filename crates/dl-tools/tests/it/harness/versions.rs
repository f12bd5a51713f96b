//! Stand-ins for other versions of the provers. Each prints its version, and rejects options, in the real one's words.

use super::Bench;
use crate::{command, finish};

/// Only the automatic mode of E, and the model finder of Vampire, get anywhere.
fn e(version: &str, automatic: &str) -> String {
    format!(
        r#"case $1 in
--version) echo 'E {version} Name (0)' ;;
{automatic}) echo '% SZS status Satisfiable'; exit 1 ;;
--*) echo "eprover: Unknown Option: $1 (Use -h for a list of valid options)"; exit 5 ;;
*) echo '% SZS status GaveUp'; exit 9 ;;
esac"#
    )
}

fn vampire(version: &str, on_cadical: &str) -> String {
    format!(
        r#"case $* in
--version) echo 'Vampire {version} (commit 0)' ;;
*cadical*) {on_cadical} ;;
*fmb*) echo '% SZS status Satisfiable for p' ;;
*) echo '% Termination reason: Time limit'; exit 1 ;;
esac"#
    )
}

const NO_CADICAL: &str = "echo 'User error: cadical is an invalid value for sat_solver'; exit 4";
const CVC5: &str = r#"case $* in
--version) echo 'cvc5 1.3.2' ;;
--lang=smt2\ * | *\ --lang=smt2\ *) for file; do :; done; grep -qx '(check-sat)' "$file" && echo sat ;;
*) echo '(error "Error in option parsing")'; exit 1 ;;
esac"#;

fn run(program: &str, script: &str, solver: &str) -> (Bench, crate::Ran) {
    let bench = Bench::new();
    bench.write("suite/p.krss", "(implies a (some r a)) (concept-satisfiable? a)");
    bench.stand_in(program, script);
    let ran = bench.run(&format!("run suite --solver {solver} --timeout 1000 --out out"));
    (bench, ran)
}

#[test]
fn each_version_gets_only_options_that_it_has() {
    for (program, script, solver, version) in [
        ("eprover", e("2.6", "--satauto"), "e:direct", "e 2.6"),
        ("eprover", e("3.2.5", "--satauto-schedule"), "e:direct", "e 3.2.5"),
        ("eprover", e("unreleased", "--satauto-schedule"), "e:direct", "e unknown"),
        ("vampire", vampire("4.9", NO_CADICAL), "vampire:direct", "vampire 4.9"),
        ("vampire", vampire("10.0", "echo '% SZS status Satisfiable for p'"), "vampire:direct", "vampire 10.0"),
        ("cvc5", CVC5.into(), "cvc5", "cvc5 1.3.2"),
    ] {
        let (bench, ran) = run(program, &script, solver);
        assert_eq!(bench.columns("out/runs.csv", &["status"]), ["satisfiable"], "{version}: {}", ran.out);
        assert!(bench.read("out/setup.csv").contains(version) && !bench.path("out/rejected.csv").exists(), "{version}");
    }
}

#[test]
fn a_rejected_call_is_an_error_and_no_time_out() {
    let (bench, ran) = run("vampire", &vampire("5.0.0", NO_CADICAL), "vampire:direct");
    assert_eq!(bench.columns("out/runs.csv", &["status"]), ["error"]);
    assert!(
        ran.err.contains("--sat_solver cadical") && ran.out.contains("invalid value for sat_solver"),
        "{}",
        ran.out
    );
}

#[test]
fn a_rejected_call_is_reported_though_another_answers() {
    let script = e("3.2.5", "--never").replace("GaveUp'; exit 9", "Satisfiable'; exit 1");
    let (bench, ran) = run("eprover", &script, "e:direct");
    assert_eq!(bench.columns("out/runs.csv", &["status"]), ["satisfiable"]);
    assert!(
        ran.out.contains("may be better than its score") && bench.read("out/rejected.csv").contains("Unknown Option")
    );

    bench.stand_in("vampire", "echo 'User error: proof is not a valid option'; exit 4");
    let ran = finish(&mut bench.inside(command("dl-reason check --prover vampire")), "(some r a)");
    assert!(ran.code == 3 && ran.err.contains("warning: vampire rejected"), "{}", ran.err);
}

#[test]
fn a_configuration_keeps_names_that_are_now_ours_too() {
    let bench = Bench::new();
    bench.satisfiable_suite(1);
    bench.solvers(&["z3", "elk", "hermit"].map(|name| (name, "say GaveUp")));
    bench.run("run suite --config solvers.toml --solver z3,elk,hermit --out out").output();
    assert_eq!(bench.columns("out/runs.csv", &["status"]), ["unknown"; 3]);
    assert!(bench.read("out/manifest.json").contains(r#""format": 1"#));
}

#[test]
fn the_headers_command_lines_work_as_they_stand() {
    let bench = Bench::new();
    let listed = bench.run("solvers").output();
    let major = |name: &str| {
        let version = listed.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '))?;
        version.trim_start().split('.').next()?.parse::<u32>().ok()
    };
    for options in ["", "--translation auto", "--syntax smtlib"] {
        let text = crate::run(&format!("dl2tptp {options}"), "(and (some r a) (all r (or b (not a))) (all r (not b)))")
            .output();
        bench.write("problem", &text);
        let lines = Vec::from_iter(text.lines().filter_map(|line| line.get(1..)?.strip_prefix("   ")));
        assert!(lines.len() >= 2, "{text}");
        for line in lines {
            let (call, condition) = line.split_once("  # ").unwrap_or((line, "from version 0"));
            let Some(major) = major(call.replace("eprover", "e").split(' ').next().unwrap()) else {
                eprintln!("skipped: the program of `{call}` is not installed");
                continue;
            };
            if condition.starts_with("before") == (major < condition.rsplit(' ').next().unwrap().parse().unwrap()) {
                let out = bench.shell(&format!("PATH=$PATH:~/.local/bin; {call} problem")).out;
                assert!(out == "unsat\n" || out.contains("SZS status Unsatisfiable"), "{call}: {out}");
            }
        }
    }
}
