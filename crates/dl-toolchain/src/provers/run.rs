//! Finding the installed provers, and asking them in turn.

use std::time::{Duration, Instant};

use dl_provers::{Prover, Report, Solver, Status};
use dl_reasoner::Unknown;
use dl_syntax::{Construct, Diagnostic, Problem};

use crate::{Answer, Cancel, Doubt, ErrorKind, Limits, ProverChoice};

/// Without a time limit, a prover that has a successor gets this long.
const TURN: Duration = Duration::from_secs(60);

/// The first-order provers to ask, and those that stand in where neither is installed.
const STRONG: &[Prover] = &[Prover::Vampire, Prover::E];
const WEAK: &[Prover] = &[Prover::Cvc5, Prover::Z3, Prover::Spass];

/// Installed provers, best first. There is at least one.
pub(super) struct Candidates(Vec<Prover>);

/// Fails if the choice names a prover that is missing.
pub(super) fn require(choice: ProverChoice) -> Result<(), Diagnostic> {
    if choice.is_named() { choice.name().parse::<Prover>()?.program().map(drop) } else { Ok(()) }
}

pub(super) fn candidates(choice: ProverChoice, problem: &Problem) -> Result<Candidates, Diagnostic> {
    let is_installed = |provers: &[Prover]| provers.iter().any(|prover| prover.is_installed());
    let wanted = match choice {
        _ if choice.is_named() => vec![choice.name().parse()?],
        // First-order logic cannot express closure.
        _ if problem.constructs().contains_key(&Construct::Closure) => vec![Prover::Mona],
        _ if is_installed(STRONG) || !is_installed(WEAK) => STRONG.into(),
        _ => WEAK.into(),
    };
    let last = wanted[wanted.len() - 1];
    let installed = Vec::from_iter(wanted.into_iter().filter(|prover| prover.is_installed()));
    if installed.is_empty() { last.program().map(|_| Candidates(vec![last])) } else { Ok(Candidates(installed)) }
}

impl Candidates {
    pub fn names(&self) -> String {
        Vec::from_iter(self.0.iter().map(|prover| prover.name())).join(", then ")
    }

    /// Asks each prover until one decides, and gives the last answer. `warn` is told of each call that one rejects.
    pub fn ask(
        &self,
        problem: &Problem,
        limits: Limits,
        cancel: &Cancel,
        warn: &dyn Fn(Diagnostic),
    ) -> Result<Answer, Diagnostic> {
        let start = Instant::now();
        let ask = |prover: Prover, time| {
            let limits = dl_provers::Limits::new(time, limits.memory_mib);
            match Solver::from(prover).decide_unless(problem, limits, cancel.0.clone()) {
                Ok(report) => {
                    for call in &report.rejected {
                        warn(Diagnostic::new(format!("{prover} rejected or failed the call {call}")));
                    }
                    Ok(answer(problem, prover, &report))
                }
                Err(_) if cancel.is_cancelled() => {
                    Ok(Answer::new(&problem.query, prover.name(), Err(Doubt::of(Unknown::Cancelled))))
                }
                Err(refusal) => Err(refusal),
            }
        };
        let (&last, earlier) = self.0.split_last().expect("there is a candidate");
        for &prover in earlier {
            let answer = ask(prover, Some(limits.left(start).timeout.map_or(TURN, |left| left / 2)))?;
            if answer.verdict.is_ok() || cancel.is_cancelled() {
                return Ok(answer);
            }
        }
        ask(last, limits.left(start).timeout)
    }
}

fn answer(problem: &Problem, prover: Prover, report: &Report) -> Answer {
    let verdict = report.status.verdict().ok_or_else(|| match (report.status, report.reason.as_str()) {
        (Status::Timeout, _) => Doubt::of(Unknown::Timeout),
        (Status::Memout, _) => Doubt::of(Unknown::Memory),
        (_, "") => Doubt::new(ErrorKind::Unsupported, format!("{prover} gave no answer")),
        (_, reason) => Doubt::new(ErrorKind::Unsupported, format!("{prover} gave no answer: {reason}")),
    });
    let (mut answer, usage) = (Answer::new(&problem.query, prover.name(), verdict), report.usage);
    answer.statistics = vec![("prover_cpu_ms", usage.cpu.as_millis() as u64), ("prover_peak_kib", usage.peak >> 10)];
    answer
}
