//! MONA. Past 65,535 variables it answers wrongly, so `dl-to-mona` refuses what would come near that.

use super::{Adapter, Attempt, Language, by_opening};
use crate::{Ending, Status};

pub(crate) static ADAPTER: Adapter = Adapter {
    name: "mona",
    title: "MONA",
    program: "mona",
    package: Some("mona"),
    version: (&[], "MONA v"),
    language: Language::Mona,
    configuration: None,
    attempts: |_| vec![Attempt::new(1, "-q {file}")],
    read,
    exit_codes: &[0],
    // A BDD that outgrows its table.
    silent_memout: Some(Ending::Signal(libc::SIGABRT)),
};

fn read(line: &str) -> Option<Status> {
    let phrases = [
        ("Formula is valid", Status::Satisfiable),
        ("A satisfying example", Status::Satisfiable),
        ("Formula is unsatisfiable", Status::Unsatisfiable),
        ("*** out of memory", Status::Memout),
        ("BDD too large", Status::Memout),
        ("Error in file", Status::Error),
    ];
    by_opening(line, &phrases)
}
