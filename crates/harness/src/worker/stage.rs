//! The part of a run that is our own code. It is a process, so that it is under the same limits as a prover.

use std::io;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use dl_owl::{LoadOptions, Request};
use dl_provers::Status;
use dl_syntax::{Diagnostic, DiagnosticKind, Problem};
use serde::{Deserialize, Serialize};

use super::{Job, steps};
use crate::answer::Answer;
use crate::{About, Result, refusal};

/// The file in the scratch folder that says how to call the prover.
pub(super) const PLAN: &str = "plan.json";
const MARK: &str = "staged ";

/// The last line that the stage prints.
#[derive(Serialize, Deserialize)]
pub(super) enum Staged {
    Planned,
    Ended {
        status: Status,
        reason: String,
        reading: Duration,
    },
    /// The built-in reasoner has written its pairs. With a doubt, there may be more.
    Solved {
        doubt: Option<String>,
        reading: Duration,
    },
    /// A peer's input is ready. So many axioms or triples have no meaning, and are not in it.
    Converted {
        file: PathBuf,
        left_out: usize,
        has_rules_or_keys: bool,
    },
    Collected(Answer),
    /// A fault of the machine, not of the solver.
    Broken(String),
}

impl Staged {
    pub fn ended(status: Status, reason: &str, reading: Duration) -> Self {
        Self::Ended { status, reason: reason.chars().take(500).collect(), reading }
    }

    /// The status and reason of a stage that did not do what it was asked.
    pub fn into_failure(self) -> (Status, String) {
        match self {
            Self::Ended { status, reason, .. } => (status, reason),
            _ => unreachable!("a stage does its step, or ends the run"),
        }
    }

    pub fn parse(line: &str) -> Option<Self> {
        serde_json::from_str(line.strip_prefix(MARK)?).ok()
    }
}

pub(crate) fn stage(job: &str, scratch: &Path) -> Result<()> {
    let job: Job = serde_json::from_str(job).about("the job")?;
    let staged = work(&job, scratch).unwrap_or_else(|error| Staged::Broken(format!("{}: {error}", scratch.display())));
    println!("{MARK}{}", serde_json::to_string(&staged).about("the reply")?);
    Ok(())
}

fn work(job: &Job, scratch: &Path) -> io::Result<Staged> {
    let start = Instant::now();
    // Messages then name files as the suite does.
    if let Err(error) = std::env::set_current_dir(&job.root) {
        return Ok(Staged::Broken(refusal(&job.root, error).to_string()));
    }
    if !job.task.is_check() {
        return steps::work(job, scratch);
    }
    let problem = read(job);
    let reading = start.elapsed();
    let ended = |status, reason: String| Staged::ended(status, &reason, reading);
    // The process is about to end, and freeing a large problem would count as the solver's time.
    let problem = match problem {
        Ok(problem) => ManuallyDrop::new(problem),
        Err(error) if error.kind == DiagnosticKind::Unsupported => {
            return Ok(ended(Status::Unsupported, error.to_string()));
        }
        Err(error) => return Ok(ended(Status::Error, error.to_string())),
    };

    if let Some(solver) = job.entrant.solver().map_err(io::Error::other)? {
        return match solver.plan(&problem, scratch)? {
            Ok(plan) => std::fs::write(scratch.join(PLAN), serde_json::to_vec(&plan)?).map(|()| Staged::Planned),
            Err(refusal) => Ok(ended(Status::Unsupported, refusal.to_string())),
        };
    }
    let mut options = dl_reasoner::Options::default();
    options.jobs = 1;
    Ok(match dl_reasoner::check(&problem, &options) {
        Ok(outcome) => {
            let counters = outcome.statistics.counters().into_iter().map(|(name, count)| format!("{name} {count}"));
            println!("{}", Vec::from_iter(counters).join(", "));
            match outcome.verdict {
                Ok(verdict) => ended(verdict.into(), String::new()),
                Err(why) => ended(Status::Unknown, why.to_string()),
            }
        }
        Err(refusal) => ended(Status::Unsupported, refusal.to_string()),
    })
}

fn read(Job { question, logic, .. }: &Job) -> Result<Problem, Diagnostic> {
    let mut options = LoadOptions::default();
    (options.read.logic, options.read.index) = (logic.parse()?, question.query);
    let mut request = Request::default();
    request.entails = question.entails.as_ref().map(Into::into);
    (request.sub, request.sup) = question.subsumption.clone().unzip();
    let file = question.path();
    let problems = dl_owl::problems(dl_owl::load(Some(file), &options)?, &request, &options)?;
    problems.warnings.iter().take(10).for_each(|warning| println!("warning: {warning}"));
    let count = problems.len();
    let only = problems.into_iter().next().filter(|_| count == 1);
    only.ok_or_else(|| refusal(file, format!("it holds {count} queries, but a row of expected.csv is one problem")))
}
