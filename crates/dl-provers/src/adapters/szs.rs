//! The SZS status line of TPTP provers.

use crate::Status;

/// A conjecture is negated, so a theorem is unsatisfiable. So it is when the axioms alone are contradictory.
pub(super) fn read(line: &str) -> Option<Status> {
    let rest = line.trim_start_matches(['%', '#', ' ']).strip_prefix("SZS status ")?;
    match rest.split_ascii_whitespace().next()? {
        "Theorem" | "Unsatisfiable" | "ContradictoryAxioms" => Some(Status::Unsatisfiable),
        "Satisfiable" | "CounterSatisfiable" | "FinitelySatisfiable" | "FinitelyCounterSatisfiable" => {
            Some(Status::Satisfiable)
        }
        "Timeout" => Some(Status::Timeout),
        "MemoryOut" => Some(Status::Memout),
        "GaveUp" | "Unknown" | "Incomplete" | "ResourceOut" => Some(Status::Unknown),
        "Inappropriate" => Some(Status::Unsupported),
        word if word.ends_with("Error") => Some(Status::Error),
        _ => None,
    }
}
