//! One file for each prover: how to call it, and what its output means. Processes and limits are not their concern.

pub(crate) mod custom;
pub(crate) mod cvc5;
pub(crate) mod e;
pub(crate) mod factpp;
pub(crate) mod factpp_syntax;
pub(crate) mod konclude;
pub(crate) mod mona;
mod reader;
pub(crate) mod spass;
mod szs;
pub(crate) mod vampire;

use serde::{Deserialize, Serialize};

pub(crate) use reader::{Reader, Signs};

use crate::{Ending, Status};

pub(crate) struct Adapter {
    /// The name on the command line.
    pub name: &'static str,
    /// The name that its authors use.
    pub title: &'static str,
    pub program: &'static str,
    /// Its Debian package.
    pub package: Option<&'static str>,
    /// The arguments that make it print its version, and the text just before that.
    pub version: (&'static [&'static str], &'static str),
    pub language: Language,
    /// For a prover that takes a configuration file as `{file}`: its text, given the problem file's name.
    pub configuration: Option<fn(&str) -> String>,
    /// The option lists to try in turn. None may search on more than one core.
    pub attempts: fn(&Task) -> Vec<Attempt>,
    /// What a line of output says, if anything. [`Status::Error`] outweighs any verdict.
    pub read: fn(&str) -> Option<Status>,
    /// The exit codes that come with a verdict.
    pub exit_codes: &'static [i32],
    /// How it ends when it runs out of memory without a word.
    pub silent_memout: Option<Ending>,
}

#[derive(Clone, Copy)]
pub(crate) enum Language {
    Mona,
    Tptp,
    Owl,
    FactPp,
}

/// One file for a prover.
pub(crate) enum Task {
    Text(String),
    /// The translation that was asked for, and what the translator made.
    Tptp(dl_to_tptp::Translation, dl_to_tptp::Output),
    /// An ontology, and the IRI of the class whose satisfiability is asked.
    Class(String, String),
}

impl Task {
    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) | Self::Class(text, _) => text,
            Self::Tptp(_, output) => &output.text,
        }
    }
}

/// One call of a prover.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Attempt {
    /// Its part of the time, relative to the later attempts. With 0, at the end, it runs only on time left over.
    pub share: u32,
    /// `{file}`, `{timeout}` (whole seconds), `{deciseconds}` and `{memory}` (MiB) are filled in.
    pub arguments: Vec<String>,
}

impl Attempt {
    /// From arguments that are separated by spaces.
    pub fn new(share: u32, arguments: &str) -> Self {
        Self::with(share, arguments.split_ascii_whitespace())
    }

    pub fn with(share: u32, arguments: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { share, arguments: arguments.into_iter().map(Into::into).collect() }
    }
}

/// The status of the first phrase that the line starts with.
fn by_opening(line: &str, phrases: &[(&str, Status)]) -> Option<Status> {
    phrases.iter().find(|(phrase, _)| line.starts_with(phrase)).map(|&(_, status)| status)
}
