//! Vampire.

use dl_to_tptp::strategy;

use super::{Adapter, Attempt, Language, Task, by_opening, szs};
use crate::Status;

pub(crate) static ADAPTER: Adapter = Adapter {
    name: "vampire",
    title: "Vampire",
    program: "vampire",
    package: None,
    version: (&["--version"], "Vampire "),
    language: Language::Tptp,
    configuration: None,
    attempts,
    read,
    exit_codes: &[0],
    silent_memout: None,
};

/// Its own time limit must be given, since the default is 60 s. A portfolio mode needs `--cores 1`.
fn attempts(task: &Task) -> Vec<Attempt> {
    let (asked, encoding) = task.translations();
    let common = "--input_syntax tptp --proof off -t {deciseconds}d {file}";
    strategy::vampire(asked, encoding).into_iter().map(|strategy| Attempt::of(strategy, common)).collect()
}

/// Without an answer there is no SZS line.
fn read(line: &str) -> Option<Status> {
    let phrases = [
        ("User error: ", Status::Error),
        ("% Termination reason: Time limit", Status::Timeout),
        ("% Termination reason: Memory limit", Status::Memout),
        ("% Termination reason: Refutation not found", Status::Unknown),
        ("% Termination reason: Inappropriate", Status::Unknown),
        ("% Termination reason: Unknown", Status::Unknown),
    ];
    szs::read(line).or_else(|| by_opening(line, &phrases))
}
