//! `dl-reason verify`.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use clap::{Args, ValueHint};
use dl_syntax::{Diagnostic, MAX_INPUT_BYTES};

use crate::input::{Input, Question};
use crate::output::Destination;
use crate::{Exit, Failure, note};

/// Evaluate a model, with a checker that shares no logic with the reasoner
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Verify {
    /// The model, as JSON from `check --model`
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    model: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    input: Input,
}

const EXAMPLES: &str = "Examples:
  dl-reason check  --concept lion --model lion.json zoo.krss
  dl-reason verify --concept lion --model lion.json zoo.krss

It prints `valid`; or `invalid` and the first axiom that fails, with exit code 1.";

impl Verify {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let name = self.model.display().to_string();
        let mut bytes = Vec::new();
        let read =
            File::open(&self.model).and_then(|file| file.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes));
        read.map_err(|error| Failure::new(format!("{name}: cannot read: {error}")))?;
        let text = dl_syntax::decode(&bytes).map_err(|e| Diagnostic::at(&name, e.line, e.column, e.message))?;
        let loaded = self.input.load_one(&self.question)?;
        let model = dl_check::model_from_json(&text, &name, &loaded.problem.kb.terms)?;
        let (report, exit) = match (dl_check::verify(&loaded.problem, &model), loaded.doubt()) {
            (Ok(()), None) => ("valid\n".into(), Exit::Done),
            (Ok(()), Some(doubt)) => {
                note(doubt);
                ("unknown\n".into(), Exit::Unknown)
            }
            (Err(failure), _) => (format!("invalid\n{failure}\n"), Exit::Contradiction),
        };
        self.destination.write(&report).map(|()| exit)
    }
}
