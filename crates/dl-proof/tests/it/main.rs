//! Proofs are found, accepted for their own problem, and rejected for any that has a model.

mod cases;
mod damage;
mod random;

use std::time::Duration;

use dl_check::{Proved, verify_proof};
use dl_proof::NoProof;
use dl_reasoner::Options;
use dl_syntax::{Problem, Verdict};

fn options() -> Options {
    let mut options = Options::default();
    options.timeout = Some(Duration::from_secs(120));
    options
}

fn verdict(problem: &Problem) -> Option<Verdict> {
    dl_reasoner::check(problem, &options()).ok()?.verdict.ok()
}

/// A proof that the checker has accepted.
#[track_caller]
fn proof(problem: &Problem, name: &str) -> Result<String, NoProof> {
    let text = dl_proof::prove(problem, &options())?;
    assert_eq!(verify_proof(problem, &text), Ok(Proved::Query), "{name}:\n{text}");
    Ok(text)
}

fn seeds(default: u64) -> std::ops::Range<u64> {
    let first = std::env::var("DL_RANDOM_SEED").map_or(0, |seed| seed.parse().unwrap());
    first..first + dl_check::random::cases(default)
}
