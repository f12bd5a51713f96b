use std::time::Duration;

use dl_provers::{Custom, Limits, Prover, Solver, Status};
use dl_syntax::krss_problem;

fn installed() -> impl Iterator<Item = Prover> {
    Prover::ALL.iter().copied().filter(|&prover| {
        let Err(missing) = prover.program() else { return true };
        let is_required = matches!(prover, Prover::Mona | Prover::E | Prover::Konclude);
        assert!(!is_required || std::env::var("CI").as_deref() != Ok("true"), "{missing}");
        eprintln!("skipped: {missing}");
        false
    })
}

fn limits() -> Limits {
    Limits::new(Some(Duration::from_secs(60)), Some(2048))
}

#[test]
fn every_prover_gives_both_verdicts_on_every_kind_of_query() {
    let cases = [
        ("(and (some r a) (all r b))", Status::Satisfiable),
        ("(and (some r a) (all r (not a)))", Status::Unsatisfiable),
        ("(or a (not a))", Status::Satisfiable),
        ("(implies a b) (implies b c) (concept-subsumes? c a)", Status::Unsatisfiable),
        ("(implies a b) (implies b c) (concept-subsumes? a c)", Status::Satisfiable),
        ("(implies top a) (implies a (not a)) (concept-subsumes? c b)", Status::Unsatisfiable),
        ("(implies a (some r b))", Status::Satisfiable),
        ("(implies top (some r b)) (implies b bottom)", Status::Unsatisfiable),
    ];
    for prover in installed() {
        for (text, expected) in cases {
            let report = dl_provers::decide(&krss_problem(text).unwrap(), prover, limits()).unwrap();
            assert_eq!(report.status, expected, "{prover} on {text}\n{}", report.log);
        }
        assert!(prover.version().unwrap().starts_with(|c: char| c.is_ascii_digit()), "{prover}");
    }
}

#[test]
fn the_peers_get_role_axioms_assertions_and_circular_definitions() {
    let contradictions = [
        "(define-primitive-role r :transitive t) (concept-satisfiable? (and (some r (some r a)) (all r (not a))))",
        "(define-primitive-role r :inverse s) (concept-satisfiable? (and a (some r (all s (not a)))))",
        "(define-primitive-role r :parent s :range a) (concept-satisfiable? (and (some r top) (all s (not a))))",
        "(define-primitive-attribute f) (disjoint a b) (concept-satisfiable? (and (some f a) (some f b)))",
        "(implies-role (compose r s) u) (concept-satisfiable? (and (some r (some s a)) (all u (not a))))",
        "(equivalent a (not a))",
        "(equivalent a (not a)) (instance i b) (concept-satisfiable? b)",
        "(instance i (at-most 1 r)) (related i j r) (related i k r)",
    ];
    for prover in installed().filter(|prover| matches!(prover, Prover::Konclude | Prover::FactPp)) {
        for text in contradictions {
            let report = dl_provers::decide(&krss_problem(text).unwrap(), prover, limits()).unwrap();
            assert_eq!(report.status, Status::Unsatisfiable, "{prover} on {text}\n{}", report.log);
        }
    }
}

#[test]
fn a_pattern_that_is_part_of_the_other_does_not_confuse_them() {
    for (word, expected) in [("sat", Status::Satisfiable), ("unsat", Status::Unsatisfiable), ("?", Status::Error)] {
        let mut custom = Custom::default();
        (custom.input, custom.command) = ("krss".into(), vec!["echo".into(), word.into()]);
        (custom.satisfiable, custom.unsatisfiable) = (Some("sat".into()), Some("unsat".into()));
        let report = Solver::custom("echo", custom).unwrap().decide(&krss_problem("a").unwrap(), limits()).unwrap();
        assert_eq!(report.status, expected);
    }
}

#[test]
fn a_misspelt_solver_is_told_what_there_is() {
    for (name, hint) in [("vampyre", "vampire"), ("e:fast", "relevant-only"), ("mona:t9", "t2b"), ("factpp:t1", "drop")]
    {
        assert!(name.parse::<Solver>().unwrap_err().message.contains(hint), "{name}");
    }
}
