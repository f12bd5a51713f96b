//! The responses of SMT solvers.

use super::by_opening;
use crate::Status;

/// Z3 goes on after a command that it rejects, and answers for the rest, so an error voids the answer.
pub(super) fn read(line: &str) -> Option<Status> {
    let failures = [
        ("(error \"out of memory", Status::Memout),
        ("(error \"std::bad_alloc", Status::Memout),
        ("(error ", Status::Error),
        ("Error: ", Status::Error),
        ("ERROR: ", Status::Error),
    ];
    match line {
        "sat" => Some(Status::Satisfiable),
        "unsat" => Some(Status::Unsatisfiable),
        "unknown" => Some(Status::Unknown),
        "timeout" => Some(Status::Timeout),
        "unsupported" => Some(Status::Error),
        _ => by_opening(line, &failures),
    }
}
