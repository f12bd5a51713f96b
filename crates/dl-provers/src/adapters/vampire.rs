//! Vampire.

use dl_to_tptp::Translation;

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
fn attempt(share: u32, options: &str) -> Attempt {
    Attempt::new(share, &format!("{options} --input_syntax tptp --proof off -t {{deciseconds}}d {{file}}"))
}

fn attempts(task: &Task) -> Vec<Attempt> {
    match task {
        Task::Tptp(_, output) if output.encoding == Translation::Layered => vec![attempt(1, "-sa discount")],
        // Saturation need not end on a satisfiable problem, where the finite model finder often does.
        Task::Tptp(Translation::Auto, _) => vec![attempt(1, "-sa discount"), attempt(1, "-sa fmb")],
        _ => vec![attempt(3, ""), attempt(1, "-sa fmb")],
    }
}

/// Without an answer there is no SZS line.
fn read(line: &str) -> Option<Status> {
    let phrases = [
        ("% Termination reason: Time limit", Status::Timeout),
        ("% Termination reason: Memory limit", Status::Memout),
        ("% Termination reason: Refutation not found", Status::Unknown),
        ("% Termination reason: Inappropriate", Status::Unknown),
        ("% Termination reason: Unknown", Status::Unknown),
    ];
    szs::read(line).or_else(|| by_opening(line, &phrases))
}
