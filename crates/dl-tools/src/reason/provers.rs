//! Which outside provers are asked, and asking them in turn.

use std::sync::Once;
use std::time::{Duration, Instant};

use dl_provers::{Limits, Prover, Report};
use dl_syntax::{Construct, Diagnostic, Problem, Verdict};

use super::engine::Reasoning;
use crate::note;

/// Without a time limit, a prover that has a successor gets this long.
const TURN: Duration = Duration::from_secs(60);

/// The first-order provers to ask, and those that stand in where neither is installed.
const STRONG: [Prover; 2] = [Prover::Vampire, Prover::E];
const WEAK: [Prover; 2] = [Prover::Cvc5, Prover::Spass];

/// The value of `--prover`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    Auto,
    None,
    Only(Prover),
}

impl Choice {
    /// The peers are left out: they are known to give wrong answers.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::None,
        Self::Only(Prover::Mona),
        Self::Only(Prover::E),
        Self::Only(Prover::Vampire),
        Self::Only(Prover::Spass),
        Self::Only(Prover::Cvc5),
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::None => "none",
            Self::Only(prover) => prover.name(),
        }
    }

    /// The installed provers that may be asked, best first. If there is none, the error says what to do.
    pub fn candidates(self, problem: &Problem) -> Result<Vec<Prover>, Diagnostic> {
        let is_installed = |provers: [Prover; 2]| provers.into_iter().any(Prover::is_installed);
        let wanted = match self {
            Self::None => return Err(Diagnostic::new("--prover none forbids asking an outside prover")),
            Self::Only(prover) => vec![prover],
            // First-order logic cannot express closure.
            Self::Auto if problem.constructs().contains_key(&Construct::Closure) => vec![Prover::Mona],
            Self::Auto if is_installed(STRONG) || !is_installed(WEAK) => STRONG.into(),
            Self::Auto => WEAK.into(),
        };
        let installed: Vec<_> = wanted.iter().copied().filter(|prover| prover.is_installed()).collect();
        if installed.is_empty() {
            wanted[wanted.len() - 1].program()?;
        }
        Ok(installed)
    }
}

/// Asks each prover until one decides, and gives the last report. There must be a prover.
pub(super) fn ask(provers: &[Prover], problem: &Problem, limits: Limits) -> Result<(Prover, Report), Diagnostic> {
    let start = Instant::now();
    let (&last, earlier) = provers.split_last().expect("there is a candidate");
    for &prover in earlier {
        let share = limits.after(start.elapsed()).time.map_or(TURN, |left| left / 2);
        let report = dl_provers::decide(problem, prover, Limits::new(Some(share), limits.memory_mib))?;
        if report.status.verdict().is_some() {
            return Ok((prover, report));
        }
    }
    Ok((last, dl_provers::decide(problem, last, limits.after(start.elapsed()))?))
}

pub(super) fn names(provers: &[Prover]) -> String {
    Vec::from_iter(provers.iter().map(|prover| prover.name())).join(", then ")
}

/// The outside provers, for the reasoner to ask what it leaves open. They are looked for only then.
pub(super) struct Outside {
    choice: Choice,
    memory_mib: Option<u64>,
    announcement: Once,
}

impl Outside {
    /// Fails if the user named a prover that is missing.
    pub fn new(reasoning: &Reasoning) -> Result<Self, Diagnostic> {
        let (choice, memory_mib) = (reasoning.prover, reasoning.limits.memory);
        if let Choice::Only(prover) = choice {
            prover.program()?;
        }
        Ok(Self { choice, memory_mib, announcement: Once::new() })
    }

    pub fn as_prover(&self) -> Option<&dyn dl_reasoner::Prover> {
        (self.choice != Choice::None).then_some(self)
    }
}

impl dl_reasoner::Prover for Outside {
    fn decide(&self, problem: &Problem, timeout: Duration) -> Option<Verdict> {
        let provers = self.choice.candidates(problem);
        self.announcement.call_once(|| match &provers {
            Ok(provers) => note(format!("asking {} about what the built-in reasoner leaves open", names(provers))),
            Err(missing) => note(format!("an outside prover could settle more. {missing}")),
        });
        let (_, report) = ask(&provers.ok()?, problem, Limits::new(Some(timeout), self.memory_mib)).ok()?;
        report.status.verdict()
    }
}
