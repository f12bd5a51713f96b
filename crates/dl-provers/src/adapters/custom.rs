//! A prover that a user describes.

use std::path::PathBuf;

use regex::Regex;
use serde::{Deserialize, Serialize};

use super::{smtlib, szs};
use crate::Status;

/// A user's own solver: one `[solver.NAME]` table of a configuration file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Custom {
    /// `tptp:TRANSLATION`, `smtlib:TRANSLATION`, `mona:TRANSLATION`, `krss`, `ofn` or `intohylo`.
    pub input: String,
    /// The program and its arguments, in which `{file}`, `{timeout}` (seconds) and `{memory}` (MiB) are filled in.
    pub command: Vec<String>,
    /// `szs`, `smtlib` or `mona`, unless patterns are given.
    pub output: Option<String>,
    /// A regular expression that matches a line of output if the problem is satisfiable.
    pub satisfiable: Option<String>,
    /// The same if it is not.
    pub unsatisfiable: Option<String>,
    /// The same if the prover gives up.
    pub unknown: Option<String>,
    /// For a reasoner that the harness asks to classify or realize: the one of these that it does, if not both.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub task: Option<String>,
    /// For such a reasoner: whether it may miss pairs.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub incomplete: bool,
}

pub(crate) enum Patterns {
    Szs,
    SmtLib,
    Mona,
    Lines { satisfiable: Regex, unsatisfiable: Regex, unknown: Option<Regex> },
}

impl Custom {
    #[doc(hidden)]
    pub fn program(&self) -> Result<PathBuf, String> {
        let name = self.command.first().ok_or("`command` is empty")?;
        let found = which::which(name).ok().and_then(|path| std::path::absolute(path).ok());
        found.ok_or_else(|| format!("`{name}` is not an executable file, nor on PATH"))
    }

    pub(crate) fn patterns(&self) -> Result<Patterns, String> {
        let compile = |pattern: &String| Regex::new(pattern).map_err(|error| error.to_string());
        match (self.output.as_deref(), &self.satisfiable, &self.unsatisfiable, &self.unknown) {
            (Some("szs"), None, None, None) => Ok(Patterns::Szs),
            (Some("smtlib"), None, None, None) => Ok(Patterns::SmtLib),
            (Some("mona"), None, None, None) => Ok(Patterns::Mona),
            (None, Some(satisfiable), Some(unsatisfiable), unknown) => Ok(Patterns::Lines {
                satisfiable: compile(satisfiable)?,
                unsatisfiable: compile(unsatisfiable)?,
                unknown: unknown.as_ref().map(compile).transpose()?,
            }),
            _ => Err("give either `output` (szs, smtlib or mona), or both `satisfiable` and `unsatisfiable`".into()),
        }
    }
}

impl Patterns {
    pub(super) fn read(&self, line: &str) -> Option<Status> {
        let Self::Lines { satisfiable, unsatisfiable, unknown } = self else {
            return if matches!(self, Self::SmtLib) { smtlib::read(line) } else { szs::read(line) };
        };
        // A match inside the other does not count: "sat" is part of "unsat", and "subsumed" of "not-subsumed".
        let span = |pattern: &Regex| pattern.find(line).map(|found| found.range());
        match (span(satisfiable), span(unsatisfiable)) {
            (Some(_), None) => Some(Status::Satisfiable),
            (None, Some(_)) => Some(Status::Unsatisfiable),
            (Some(yes), Some(no)) if yes != no && yes.start <= no.start && no.end <= yes.end => {
                Some(Status::Satisfiable)
            }
            (Some(yes), Some(no)) if yes != no && no.start <= yes.start && yes.end <= no.end => {
                Some(Status::Unsatisfiable)
            }
            (Some(_), Some(_)) => Some(Status::Error),
            (None, None) => unknown.as_ref().and_then(span).map(|_| Status::Unknown),
        }
    }
}
