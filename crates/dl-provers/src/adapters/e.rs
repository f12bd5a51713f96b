//! The E prover.

use dl_to_tptp::strategy::{self, Strategy};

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

/// A schedule divides the time limit among its strategies, and takes it for 300 s unless it is told.
fn attempts(task: &Task) -> Vec<Attempt> {
    let (asked, encoding) = task.translations();
    let attempt = |strategy: Strategy| {
        let limit = if strategy.options.contains("-schedule") { "--cpu-limit={timeout}" } else { "" };
        Attempt::of(strategy, &format!("{limit} --tstp-in --silent {{file}}"))
    };
    strategy::e(asked, encoding).into_iter().map(attempt).collect()
}
