//! One file for each prover: how to call it, and what its output means. Processes and limits are not their concern.

pub(crate) mod custom;
pub(crate) mod cvc5;
pub(crate) mod e;
pub(crate) mod factpp;
pub(crate) mod factpp_syntax;
pub(crate) mod konclude;
pub(crate) mod mona;
mod reader;
mod smtlib;
pub(crate) mod spass;
mod szs;
pub(crate) mod vampire;
pub(crate) mod z3;

use std::ops::Range;

use dl_to_tptp::Translation;
use dl_to_tptp::strategy::Strategy;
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
    /// The arguments that make it print its version, and the text after which it is the first number.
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
    SmtLib,
    Owl,
    FactPp,
}

/// One file for a prover.
pub(crate) enum Task {
    Text(String),
    /// The translation that was asked for, and what the translator made.
    Tptp(Translation, dl_to_tptp::Output),
    /// An ontology, and the IRI of the class whose satisfiability is asked.
    Class(String, String),
}

impl Task {
    /// The first-order translation that was asked for, and the encoding that it came to.
    pub fn translations(&self) -> (Translation, Translation) {
        match self {
            Self::Tptp(asked, output) => (*asked, output.encoding),
            _ => Default::default(),
        }
    }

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
    /// The major versions of the prover that it is for, if not for all.
    pub versions: Option<Range<u32>>,
}

impl Attempt {
    /// From arguments that are separated by spaces.
    pub fn new(share: u32, arguments: &str) -> Self {
        Self::with(share, arguments.split_ascii_whitespace())
    }

    pub fn with(share: u32, arguments: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { share, arguments: arguments.into_iter().map(Into::into).collect(), versions: None }
    }

    /// A strategy's options, and then those that all strategies have in common.
    pub fn of(Strategy { options, versions, share }: Strategy, common: &str) -> Self {
        let versions = Some(versions).filter(|versions| *versions != (0..u32::MAX));
        Self { versions, ..Self::new(share, &format!("{options} {common}")) }
    }
}

/// The status of the first phrase that the line starts with.
fn by_opening(line: &str, phrases: &[(&str, Status)]) -> Option<Status> {
    phrases.iter().find(|(phrase, _)| line.starts_with(phrase)).map(|&(_, status)| status)
}
