//! `dl-reason`.

mod check;
mod classify;
mod convert;
mod diff;
mod explain;
mod explanation;
mod fetch;
mod infer;
mod info;
mod limits;
mod model;
mod query;
mod realize;
mod reasoning;
mod verify;

use clap::Parser;

use crate::{Exit, Failure};

/// Decide, classify and explain description-logic problems
#[derive(Parser)]
#[command(name = "dl-reason", version, propagate_version = true, after_help = EXAMPLES)]
pub enum Reason {
    Check(check::Check),
    Classify(classify::Classify),
    Realize(realize::Realize),
    Query(query::Query),
    Explain(explain::Explain),
    Infer(infer::Infer),
    Diff(diff::Compare),
    Verify(verify::Verify),
    Convert(convert::Convert),
    Info(info::Info),
    FetchImports(fetch::FetchImports),
}

const EXAMPLES: &str = "Examples:
  dl-reason check --sub giraffe --super herbivore zoo.krss
  dl-reason check --sub Margherita --super 'Pizza and hasTopping some CheeseTopping' pizza.owl
  dl-reason classify --format html -o pizza.html pizza.owl
  dl-reason realize --properties family.owl
  dl-reason query --subclasses 'hasTopping some FishTopping' pizza.owl
  dl-reason explain --unsatisfiable pizza.owl
  dl-reason infer -o inferred.owl pizza.owl
  echo '(and (some r a) (all r (not a)))' | dl-reason check

Input is KRSS, LWB, InToHyLo, or OWL as RDF/XML, Turtle, JSON-LD, OWL/XML, functional,
Manchester or OBO. It may be compressed with gzip.

Exit codes:
  0  decided, either way
  1  an answer contradicts --expect, a model or proof is invalid, infer finds a fault, or diff a change
  2  bad input or usage, or a construct that the back end cannot decide
  3  not decided within the limits";

impl Reason {
    /// Runs the command.
    pub fn run(self) -> Result<Exit, Failure> {
        match self {
            Self::Check(command) => command.run(),
            Self::Classify(command) => command.run(),
            Self::Realize(command) => command.run(),
            Self::Query(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Infer(command) => command.run(),
            Self::Diff(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Info(command) => command.run(),
            Self::FetchImports(command) => command.run(),
        }
    }
}
