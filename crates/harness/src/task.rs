//! What solvers are asked about each file.

use serde::{Deserialize, Serialize};

/// What solvers are asked about each file of a suite.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Task {
    /// The answer to each query.
    #[default]
    Check,
    /// Every subsumption between class names.
    Classify,
    /// Every class name of every named individual.
    Realize,
}

impl Task {
    /// Every task.
    pub const ALL: &[Self] = &[Self::Check, Self::Classify, Self::Realize];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Check => "check",
            Self::Classify => "classify",
            Self::Realize => "realize",
        }
    }

    /// Otherwise an answer is a set of pairs.
    pub(crate) fn is_check(&self) -> bool {
        *self == Self::Check
    }
}
