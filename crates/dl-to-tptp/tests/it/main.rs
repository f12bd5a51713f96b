//! The translations, through real provers.

mod differential;
mod output;
mod random_data;
mod semantics;

use std::time::Duration;

use dl_provers::{Limits, Prover, Solver, Status};
use dl_syntax::{Problem, Query, Verdict};

/// Says so if the prover is missing. CI must have all but Vampire.
fn has(prover: Prover) -> bool {
    let installed = prover.is_installed();
    if !installed {
        let required = std::env::var("CI").is_ok_and(|ci| ci == "true") && prover != Prover::Vampire;
        assert!(!required, "{} is not installed", prover.name());
        eprintln!("skipped: {} is not installed", prover.name());
    }
    installed
}

/// The verdict of a solver such as `e:direct`, which must accept the problem.
fn ask(solver: &str, problem: &Problem, seconds: f64) -> Option<Verdict> {
    let limits = Limits::new(Some(Duration::from_secs_f64(seconds)), None);
    let report = solver.parse::<Solver>().unwrap().decide(problem, limits).unwrap();
    assert_ne!(report.status, Status::Error, "{solver}: {}\n{}", report.reason, report.log);
    report.status.verdict()
}

/// From axioms in functional syntax. Those after `|=` are the query; without any, it is consistency.
fn owl(text: &str) -> Problem {
    let (axioms, goals) = text.split_once("|=").map_or((text, None), |(axioms, goals)| (axioms, Some(goals)));
    let load = |body: &str| {
        let document = format!("Prefix(:=<http://example.org/t#>)\nOntology(<http://example.org/t>\n{body})");
        dl_owl::load_bytes(document.as_bytes(), "t.ofn", &Default::default()).unwrap().kb
    };
    // The goals start on a line of their own, which tells them apart.
    let mut kb = load(&format!("{}\n{}", axioms.replace('\n', " "), goals.unwrap_or("")));
    let (goal_statements, statements) = kb.statements.drain(..).partition(|statement| statement.source.line > 3);
    kb.statements = statements;
    let query = if goals.is_some() { Query::Entailed(goal_statements) } else { Query::Consistent };
    assert_ne!(query, Query::Entailed(Vec::new()));
    Problem::new(kb, query)
}
