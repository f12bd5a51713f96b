//! Konclude.

use super::{Adapter, Attempt, Language, Task, by_opening};
use crate::Status;

pub(crate) static ADAPTER: Adapter = Adapter {
    name: "konclude",
    title: "Konclude",
    program: "Konclude",
    package: Some("konclude"),
    version: (&["-h"], "Version v"),
    language: Language::Owl,
    configuration: None,
    attempts,
    read,
    exit_codes: &[0],
    silent_memout: None,
};

/// It hangs with one worker, so it alone gets two.
fn attempts(task: &Task) -> Vec<Attempt> {
    vec![match task {
        Task::Class(_, iri) => Attempt::with(1, ["satisfiability", "-w", "2", "-i", "{file}", "-x", iri]),
        _ => Attempt::new(1, "consistency -w 2 -i {file}"),
    }]
}

/// After failing to read a file it answers for the empty ontology, so such an error voids the answer.
fn read(line: &str) -> Option<Status> {
    let (level, message) = line.split_once(" >> ")?;
    if level.starts_with("{error}") {
        // These also come with the finding that the ontology is inconsistent, which stands.
        let steps = ["processing step failed.", "of specified concept failed.", "Satisfiability checking failed."];
        return Some(if steps.iter().any(|step| message.ends_with(step)) { Status::Unknown } else { Status::Error });
    }
    let phrases = [
        ("satisfiable.", Status::Satisfiable),
        ("consistent.", Status::Satisfiable),
        ("not satisfiable.", Status::Unsatisfiable),
        ("inconsistent.", Status::Unsatisfiable),
    ];
    let is_answer = message.starts_with("Class '") || message.starts_with("Ontology '");
    by_opening(message.rsplit_once("' is ").filter(|_| is_answer)?.1, &phrases)
}
