//! What a build without the feature `provers` has in place of running them.

use dl_syntax::{Diagnostic, Problem};

use crate::{Answer, Cancel, Limits, ProverChoice};

const ABSENT: &str = "this build cannot run outside provers";

/// There are never any.
pub(super) enum Candidates {}

pub(super) fn require(choice: ProverChoice) -> Result<(), Diagnostic> {
    if choice.is_named() { Err(Diagnostic::new(ABSENT)) } else { Ok(()) }
}

pub(super) fn candidates(_: ProverChoice, _: &Problem) -> Result<Candidates, Diagnostic> {
    Err(Diagnostic::new(ABSENT))
}

impl Candidates {
    pub fn names(&self) -> String {
        match *self {}
    }

    pub fn ask(&self, _: &Problem, _: Limits, _: &Cancel, _: &dyn Fn(Diagnostic)) -> Result<Answer, Diagnostic> {
        match *self {}
    }
}
