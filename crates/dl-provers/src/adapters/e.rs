//! The E prover.

use super::{Adapter, Attempt, Language, Task, szs};

pub(crate) static ADAPTER: Adapter = Adapter {
    name: "e",
    title: "E",
    program: "eprover",
    package: Some("eprover"),
    version: (&["--version"], "E "),
    language: Language::Tptp,
    configuration: None,
    attempts,
    read: szs::read,
    // It exits with 1 after a saturation.
    exit_codes: &[0, 1],
    silent_memout: None,
};

fn attempt(share: u32, options: &str) -> Attempt {
    Attempt::new(share, &format!("{options} --tstp-in --silent {{file}}"))
}

/// `--satauto` is `--auto` without the axiom filter, which would make it give up on satisfiable problems.
/// Debian's build aborts in some automatic modes ("picosat: compiled without trace support"), so a plain one follows.
fn attempts(_: &Task) -> Vec<Attempt> {
    vec![attempt(1, "--satauto"), attempt(0, "--literal-selection-strategy=SelectMaxLComplexAvoidPosPred")]
}
