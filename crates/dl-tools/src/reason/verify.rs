//! `dl-reason verify`.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueHint};
use dl_toolchain::{Options, Verification};

use crate::input::{Asking, Input};
use crate::output::Destination;
use crate::{Exit, Failure, hierarchy, note};

/// Evaluate a model or check a proof, with a checker that shares no logic with the reasoner
#[derive(Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("evidence").required(true))]
pub struct Verify {
    /// The model, as JSON from `check --model`
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, group = "evidence")]
    model: Option<PathBuf>,
    /// The proof, from `check --proof` or `classify --proof`
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, group = "evidence")]
    proof: Option<PathBuf>,
    /// Take only the proof of a classification, whatever queries the input states
    #[arg(long, conflicts_with_all = ["model", "question"])]
    classification: bool,
    /// Instead of `valid`, print all that the proof of a classification shows, as `classify --format pairs` does
    #[arg(long, conflicts_with_all = ["model", "question"])]
    pairs: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    asking: Asking,
    #[command(flatten)]
    input: Input,
}

const EXAMPLES: &str = "Examples:
  dl-reason check  --concept lion --model lion.json zoo.krss
  dl-reason verify --concept lion --model lion.json zoo.krss
  dl-reason check  --sub giraffe --super herbivore --proof giraffe.proof zoo.krss
  dl-reason verify --sub giraffe --super herbivore --proof giraffe.proof zoo.krss

It prints `valid`; or `invalid` and the first axiom or step that fails, with exit code 1.";

impl Verify {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let (reasoner, question) = (self.input.load(&self.asking, Options::default())?, self.asking.question());
        let asked = (!self.classification && !self.pairs).then_some(question);
        let (verification, subsumptions) = match &self.proof {
            Some(path) => {
                reasoner.verify_proof_file(asked, path).map(|check| (check.verification, check.subsumptions))?
            }
            None => (reasoner.verify_file(question, self.model.unwrap_or_default())?, None),
        };
        let (report, exit) = match (verification, subsumptions) {
            (Verification::Valid, None) => ("valid\n".into(), Exit::Done),
            (Verification::Valid, Some(proved)) if !self.pairs => {
                note(format!(
                    "the proof is of a classification, with {} direct subsumptions; --pairs lists all that follow",
                    proved.stated()
                ));
                ("valid\n".into(), Exit::Done)
            }
            (Verification::Valid, Some(proved)) if proved.is_inconsistent() => ("inconsistent\n".into(), Exit::Done),
            (Verification::Valid, Some(proved)) => {
                hierarchy::require_plain_names(reasoner.classes(), "class", true)?;
                return self.destination.write_with(|out| hierarchy::pairs(proved.pairs(), out)).map(|()| Exit::Done);
            }
            (Verification::Invalid(failure), _) => (format!("invalid\n{failure}\n"), Exit::Contradiction),
            (Verification::Unknown(doubt), _) => {
                note(doubt);
                ("unknown\n".into(), Exit::Unknown)
            }
        };
        self.destination.write(&report).map(|()| exit)
    }
}
