//! What a caller can choose, and what it is told on the way.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use dl_owl::LoadOptions;
use dl_reasoner::{Optimisation, Unknown};
use dl_syntax::{Diagnostic, Format, Logic, Naming, Notation};

use crate::{Doubt, ProverChoice};

/// How to read, how to reason and how to word the results. Most fields are command-line options.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The input's format, if not the one that its content suggests.
    pub from: Option<Format>,
    /// What holds of every role.
    pub logic: Logic,
    /// Keep the case of KRSS names.
    pub case_sensitive: bool,
    /// Let KRSS individuals with different names be the same.
    pub no_unique_names: bool,
    /// Read only this one of the input's own queries, from 1.
    pub index: Option<usize>,
    /// Go on without an import that cannot be found. The answers are then about the rest.
    pub ignore_imports: bool,
    /// An XML catalog in which to look for imports.
    pub catalog: Option<PathBuf>,
    /// Refuse whatever is not OWL 2 DL with rules.
    pub strict: bool,
    /// Translate and convert an input of which something was left out.
    pub skip_unsupported: bool,
    /// Refuse, while reading, an input of which something would be left out, unless `skip_unsupported` is set.
    pub whole: bool,
    /// The language of labels; by default `en`.
    pub language: Option<String>,
    /// What entities are called in text for people.
    pub show: Naming,
    /// How axioms are written for people; by default Manchester syntax for OWL, and symbols for the rest.
    pub notation: Option<Notation>,
    /// The limits of each call.
    pub limits: Limits,
    /// The outside prover.
    pub prover: ProverChoice,
    /// The built-in engine that checks a question.
    pub engine: Engine,
    /// Threads for classification; 0 means one for each core.
    pub jobs: usize,
    /// Optimisations to do without. No answer depends on them.
    pub disable: Vec<Optimisation>,
    /// Whether an explanation also derives the answer from its axioms, step by step.
    pub steps: bool,
    /// Name options in messages as the commands spell them.
    #[doc(hidden)]
    pub command_line: bool,
}

impl Options {
    /// The options for `dl_owl`'s readers, which `FetchOptions` needs too.
    pub fn for_loading(&self) -> LoadOptions {
        let mut load = LoadOptions::default();
        (load.format, load.ignore_imports, load.strict) = (self.from, self.ignore_imports, self.strict);
        (load.catalog, load.language) = (self.catalog.clone(), self.language.clone());
        load.skip_unsupported = self.skip_unsupported || !self.whole;
        (load.read.case_sensitive, load.read.unique_names) = (self.case_sensitive, !self.no_unique_names);
        (load.read.logic, load.read.index) = (self.logic, self.index);
        load
    }

    /// An option or argument, as the caller knows it.
    pub(crate) fn spell(&self, name: &str) -> String {
        if self.command_line { format!("--{name}") } else { name.replace('-', "_") }
    }
}

/// A built-in engine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The reasoner.
    #[default]
    Auto,
    /// The plain Hintikka automaton, as a second opinion on small problems.
    Hintikka,
}

/// Limits of time and memory. The default has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Wall time.
    pub timeout: Option<Duration>,
    /// Resident memory in MiB, of the whole process and of each prover.
    pub memory_mib: Option<u64>,
}

impl Limits {
    /// Limits on wall time and memory.
    pub fn new(timeout: Option<Duration>, memory_mib: Option<u64>) -> Self {
        Self { timeout, memory_mib }
    }

    /// What is left of limits that began at `start`.
    pub fn left(self, start: Instant) -> Self {
        Self { timeout: self.timeout.map(|timeout| timeout.saturating_sub(start.elapsed())), ..self }
    }

    /// Which limit has been passed since `start`, if any.
    pub fn passed(self, start: Instant) -> Option<Doubt> {
        if self.left(start).timeout == Some(Duration::ZERO) {
            return Some(Doubt::of(Unknown::Timeout));
        }
        self.memory_mib.is_some_and(|mib| resident_mib() > mib).then(|| Doubt::of(Unknown::Memory))
    }
}

/// The process's resident memory, rounded up.
pub(crate) fn resident_mib() -> u64 {
    memory_stats::memory_stats().map_or(0, |usage| (usage.physical_mem as u64).div_ceil(1 << 20))
}

/// Stops a [`Reasoner`](crate::Reasoner) from any thread.
#[derive(Clone, Debug, Default)]
pub struct Cancel(pub(crate) Arc<AtomicBool>);

impl Cancel {
    /// Makes the running call return soon with what it has, and later ones too, until [`Cancel::resume`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets calls run again.
    pub fn resume(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether calls are being stopped.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What the user should be told, though the work goes on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Message {
    /// The input may not say what its author meant.
    Warning(Diagnostic),
    /// How the answer is being found.
    Note(String),
}
