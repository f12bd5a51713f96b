//! What a caller can ask for, and what it is told besides the answer.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use dl_syntax::{Problem, Verdict};

/// Limits and switches. The default has no limit and every optimisation.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// Wall time for the whole call.
    pub timeout: Option<Duration>,
    /// Resident memory of the whole process, in MiB.
    pub memory_mib: Option<u64>,
    /// Threads for classification; 0 means one for each core.
    pub jobs: usize,
    /// Whether [`check`](crate::check) also builds a finite model.
    pub model: bool,
    /// Optimisations to do without. No answer depends on them.
    pub disabled: Vec<Optimisation>,
    /// Called now and then during a long run, from any thread.
    pub progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    /// Stops the run, as a limit does, once any thread sets it.
    pub cancel: Option<Arc<AtomicBool>>,
    /// Looks for symmetry and pigeonholes at once, so that small test problems exercise them.
    #[doc(hidden)]
    pub eager: bool,
}

impl Options {
    pub(crate) fn uses(&self, optimisation: Optimisation) -> bool {
        !self.disabled.contains(&optimisation)
    }
}

/// A technique that can be switched off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimisation {
    /// Inclusions become rules that fire only where their left side holds; definitions unfold lazily.
    Absorption,
    /// A state is first labelled without the SAT solver.
    Greedy,
    /// A dead successor teaches its parent only the restrictions in its unsatisfiable core.
    Cores,
    /// A subset of a live state's label is live.
    SubsetCache,
    /// States that an automorphism of the problem maps to each other are searched once.
    Symmetry,
    /// The symmetries of a state that the SAT solver finds hard are broken, as those of pigeonholes can be.
    Pigeonhole,
    /// Classification derives Horn consequences before it searches.
    Saturation,
}

impl Optimisation {
    /// Every optimisation.
    pub const ALL: &[Self] = &[
        Self::Absorption,
        Self::Greedy,
        Self::Cores,
        Self::SubsetCache,
        Self::Symmetry,
        Self::Pigeonhole,
        Self::Saturation,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Absorption => "absorption",
            Self::Greedy => "greedy",
            Self::Cores => "cores",
            Self::SubsetCache => "subset-cache",
            Self::Symmetry => "symmetry",
            Self::Pigeonhole => "pigeonhole",
            Self::Saturation => "saturation",
        }
    }
}

impl FromStr for Optimisation {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|known| known.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|known| known.name()).collect();
            format!("no optimisation is called `{name}`; there are {}", names.join(", "))
        })
    }
}

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// States built, or classes classified.
    pub done: u64,
    /// The number of classes, when classifying.
    pub total: Option<u64>,
}

/// Why there is no verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unknown {
    /// [`Options::timeout`] passed.
    Timeout,
    /// [`Options::memory_mib`] was exceeded.
    Memory,
    /// The search found no way to make the elements that are one individual agree. No input is known to cause this.
    Nominals,
    /// The answer depends on an axiom outside the reasoner's logic.
    Unsupported,
    /// Counting needed integers of more than 128 bits.
    Overflow,
    /// [`Options::cancel`] was set.
    Cancelled,
    /// Rules kept bringing new data values.
    Rules,
}

impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Timeout => "the time limit was reached",
            Self::Memory => "the memory limit was reached",
            Self::Nominals => "nominals, inverse roles and counting interact beyond the built-in reasoner",
            Self::Unsupported => "the answer depends on input that the built-in reasoner can only bound",
            Self::Rules => "the rules keep bringing new data values, past the limit of 250 rounds or a million values",
            Self::Cancelled => "the run was cancelled",
            Self::Overflow => "the number restrictions need integers of more than 128 bits",
        })
    }
}

/// Why a satisfiable problem comes without a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoModel {
    /// It has more elements or pairs than a model file may hold.
    TooLarge,
    /// The model found is infinite. There may be no finite one.
    Infinite,
    /// Models cannot show a counterexample to an entailment, or what was only bounded.
    Inexpressible,
}

impl fmt::Display for NoModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use crate::model::{MAX_ELEMENTS, MAX_PAIRS};
        match self {
            Self::TooLarge => write!(f, "the model is too large: over {MAX_ELEMENTS} elements or {MAX_PAIRS} pairs"),
            Self::Infinite => {
                f.write_str("no finite model was found; with inverse roles and counting there may be none")
            }
            Self::Inexpressible => {
                f.write_str("no model is written for entailment queries, or for input that is only bounded")
            }
        }
    }
}

/// Counters of one search.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// States of the automaton that were built.
    pub states: u64,
    /// Calls of the SAT solver.
    pub sat_calls: u64,
    /// Clauses learnt from dead successors.
    pub lemmas: u64,
    /// Successors found in the subset cache.
    pub subset_hits: u64,
    /// Verified automorphisms.
    pub symmetries: u64,
    /// Hard states that were refuted once their symmetries were broken.
    pub pigeonholes: u64,
    /// Contexts of the saturation.
    pub contexts: u64,
}

impl Statistics {
    /// Each counter with its name.
    pub fn counters(&self) -> Vec<(&'static str, u64)> {
        vec![
            ("states", self.states),
            ("sat_calls", self.sat_calls),
            ("lemmas", self.lemmas),
            ("subset_hits", self.subset_hits),
            ("symmetries", self.symmetries),
            ("pigeonholes", self.pigeonholes),
            ("contexts", self.contexts),
        ]
    }
}

impl std::ops::AddAssign for Statistics {
    fn add_assign(&mut self, other: Self) {
        self.states += other.states;
        self.sat_calls += other.sat_calls;
        self.lemmas += other.lemmas;
        self.subset_hits += other.subset_hits;
        self.symmetries += other.symmetries;
        self.pigeonholes += other.pigeonholes;
        self.contexts += other.contexts;
    }
}

/// An outside prover, asked about what the reasoner leaves open.
pub trait Prover: Sync {
    /// The verdict, if one that can be trusted is found in time.
    fn decide(&self, problem: &Problem, timeout: Duration) -> Option<Verdict>;
}
