use std::fmt;

use dl_syntax::Verdict;
use serde::{Deserialize, Serialize};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// There is a model that witnesses the query.
    Satisfiable,
    /// There is none.
    Unsatisfiable,
    /// The time ran out.
    Timeout,
    /// The memory ran out.
    Memout,
    /// The prover gave up, or found a model that proves nothing.
    Unknown,
    /// The problem is outside the solver's logic.
    Unsupported,
    /// The prover crashed, rejected its input, or printed no single answer.
    Error,
}

impl Status {
    /// Every status.
    pub const ALL: [Self; 7] = [
        Self::Satisfiable,
        Self::Unsatisfiable,
        Self::Timeout,
        Self::Memout,
        Self::Unknown,
        Self::Unsupported,
        Self::Error,
    ];

    /// The verdict, if the run decided the problem.
    pub fn verdict(self) -> Option<Verdict> {
        match self {
            Self::Satisfiable => Some(Verdict::Satisfiable),
            Self::Unsatisfiable => Some(Verdict::Unsatisfiable),
            _ => None,
        }
    }

    /// The word in result files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Satisfiable => "satisfiable",
            Self::Unsatisfiable => "unsatisfiable",
            Self::Timeout => "timeout",
            Self::Memout => "memout",
            Self::Unknown => "unknown",
            Self::Unsupported => "unsupported",
            Self::Error => "error",
        }
    }
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Satisfiable => Self::Satisfiable,
            Verdict::Unsatisfiable => Self::Unsatisfiable,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
