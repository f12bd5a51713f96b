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

/// Plain ordered resolution: selection 2 prefers the symbol that was read last, and this precedence makes it the
/// greatest too. The layered translation lists its predicates for just this order.
const ORDERED: &str = "--saturation_algorithm otter --selection 2 --symbol_precedence occurrence";
/// Selecting a negative literal wherever there is one derives facts forwards, which suits Horn ontologies.
const FORWARD: &str = "--saturation_algorithm discount --selection 1";
/// Unlike the default algorithm, this never discards a clause for lack of time, so it can report a saturation.
const GENERAL: &str = "--saturation_algorithm discount";
/// Saturation need not end on a satisfiable problem, where the finite model finder often does.
const FINITE: &str = "--saturation_algorithm fmb --sat_solver cadical";

/// Whichever strategy suits a problem mostly answers at once, so each has a short turn before any has a long one.
fn attempts(task: &Task) -> Vec<Attempt> {
    let schedule: &[(u32, &str)] = match task {
        Task::Tptp(_, output) if output.encoding == Translation::Layered => &[(9, ORDERED), (1, FORWARD)],
        Task::Tptp(Translation::Auto, _) => {
            &[(1, FORWARD), (1, FINITE), (1, ORDERED), (1, GENERAL), (9, FORWARD), (8, FINITE), (4, GENERAL)]
        }
        _ => &[(1, GENERAL), (1, FINITE), (1, FORWARD), (11, GENERAL), (6, FINITE)],
    };
    schedule.iter().map(|&(share, options)| attempt(share, options)).collect()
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
