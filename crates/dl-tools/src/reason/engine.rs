//! The arguments that every reasoning command has, and the way from a problem to an answer.

use std::cell::Cell;
use std::time::Instant;

use clap::Args;
use dl_provers::{Prover, Status};
use dl_reasoner::{NoModel, Optimisation, Options, Unknown};
use dl_syntax::{Diagnostic, Interpretation, Problem, Verdict};

use super::limits::Limits;
use super::provers::{self, Choice};
use crate::{choice, note, progress};

#[derive(Args)]
pub(super) struct Reasoning {
    #[command(flatten)]
    pub limits: Limits,
    /// The outside prover; `auto` asks an installed one about what the built-in reasoner cannot decide
    #[arg(long, value_name = "NAME", default_value = "auto", ignore_case = true)]
    #[arg(value_parser = choice(Choice::ALL, Choice::name))]
    pub prover: Choice,
    /// Do without these optimisations; no answer depends on them
    #[arg(long, value_name = "OPTIMISATION", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = choice(Optimisation::ALL, Optimisation::name))]
    disable: Vec<Optimisation>,
}

/// What one engine made of one query.
pub(super) struct Answer {
    /// The verdict, or why there is none.
    pub verdict: Result<Verdict, String>,
    pub engine: &'static str,
    pub model: Option<Result<Interpretation, NoModel>>,
    pub statistics: Vec<(&'static str, u64)>,
}

impl Answer {
    pub fn new(engine: &'static str, verdict: Result<Verdict, String>) -> Self {
        Self { verdict, engine, model: None, statistics: Vec::new() }
    }
}

impl Reasoning {
    /// The reasoner's options, with the time that is left since `start`.
    pub fn options(&self, start: Instant) -> Options {
        let mut options = Options::default();
        (options.timeout, options.memory_mib) = (self.limits.left(start), self.limits.memory);
        (options.disabled, options.progress) = (self.disable.clone(), progress::reporter());
        options
    }

    /// Asks the prover that the user named; or else the built-in reasoner, and then whatever can decide the rest.
    pub fn answer(&self, problem: &Problem, model: bool, start: Instant) -> Result<Answer, Diagnostic> {
        if let Choice::Only(prover) = self.prover {
            return self.ask(&[prover], problem, start);
        }
        let mut options = self.options(start);
        options.model = model;
        let outcome = match dl_reasoner::check(problem, &options) {
            Ok(outcome) => outcome,
            Err(mut refusal) => {
                return self.hand_over(problem, &refusal.to_string(), start).map_err(|second| {
                    refusal.message = format!("{}; {}", refusal.message, second.message);
                    refusal
                });
            }
        };
        let verdict = match outcome.verdict {
            Ok(verdict) => Ok(verdict),
            Err(limit @ (Unknown::Timeout | Unknown::Memory)) => Err(limit.to_string()),
            Err(gap) => match self.hand_over(problem, &gap.to_string(), start) {
                Ok(answer) => return Ok(answer),
                Err(second) => Err(format!("{gap}; {}", second.message)),
            },
        };
        Ok(Answer { verdict, engine: "builtin", model: outcome.model, statistics: outcome.statistics.counters() })
    }

    fn hand_over(&self, problem: &Problem, cause: &str, start: Instant) -> Result<Answer, Diagnostic> {
        let candidates = self.prover.candidates(problem)?;
        note(format!("{cause}; asking {}", provers::names(&candidates)));
        self.ask(&candidates, problem, start)
    }

    fn ask(&self, candidates: &[Prover], problem: &Problem, start: Instant) -> Result<Answer, Diagnostic> {
        let limits = dl_provers::Limits::new(self.limits.left(start), self.limits.memory);
        let (prover, report) = provers::ask(candidates, problem, limits)?;
        let verdict = report.status.verdict().ok_or_else(|| match (report.status, report.reason.as_str()) {
            (Status::Timeout, _) => Unknown::Timeout.to_string(),
            (Status::Memout, _) => Unknown::Memory.to_string(),
            (_, "") => format!("{prover} gave no answer"),
            (_, reason) => format!("{prover} gave no answer: {reason}"),
        });
        let usage = report.usage;
        let statistics = vec![("prover_cpu_ms", usage.cpu.as_millis() as u64), ("prover_peak_kib", usage.peak >> 10)];
        Ok(Answer { statistics, ..Answer::new(prover.name(), verdict) })
    }

    /// Asks the Hintikka automaton.
    pub fn hintikka(&self, problem: &Problem, start: Instant) -> Result<Answer, Diagnostic> {
        let (polls, passed) = (Cell::new(0u32), Cell::new(None));
        let stop = || {
            // Measuring memory takes a system call.
            if polls.replace(polls.get().wrapping_add(1)).is_multiple_of(256) && passed.get().is_none() {
                passed.set(self.limits.passed(start));
            }
            passed.get().is_some()
        };
        let verdict = dl_check::hintikka(problem, &stop)?;
        let reason = || passed.get().map_or("the automaton grew too large".into(), |limit| limit.to_string());
        Ok(Answer::new("hintikka", verdict.ok_or_else(reason)))
    }
}
