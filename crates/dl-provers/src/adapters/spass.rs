//! SPASS, which prints no SZS line.

use super::{Adapter, Attempt, Language, by_opening};
use crate::Status;

pub(crate) static ADAPTER: Adapter = Adapter {
    name: "spass",
    title: "SPASS",
    program: "SPASS",
    package: Some("spass"),
    version: (&[], "SPASS V "),
    language: Language::Tptp,
    configuration: None,
    attempts: |_| vec![Attempt::new(1, "-TPTP -PGiven=0 -PProblem=0 {file}")],
    read,
    exit_codes: &[0],
    silent_memout: None,
};

fn read(line: &str) -> Option<Status> {
    let phrases = [
        ("Proof found.", Status::Unsatisfiable),
        ("Completion found.", Status::Satisfiable),
        ("Ran out of time.", Status::Timeout),
        ("Maximal number of loops exceeded.", Status::Unknown),
    ];
    by_opening(line.strip_prefix("SPASS beiseite: ")?, &phrases)
}
