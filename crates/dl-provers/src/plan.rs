//! Trying a prover's option lists in turn, within one time limit.

use std::io;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::adapters::{Attempt, Reader, Signs};
use crate::{Ending, Limits, Runner, Status, Usage};

/// Without a time limit, the attempts share this much at first, and four times as much in each later round.
const FIRST_ROUND: Duration = Duration::from_secs(10);
/// What a prover is told of a limit that is not set: a year in seconds, or 16 TiB in MiB.
const PLENTY: u64 = 1 << 24;

/// Translated files, and the options to try on each. It can pass from one process to another of the same build.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    /// The verdict is `Satisfiable` exactly when that of some test is.
    pub(crate) tests: Vec<Test>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Test {
    pub file: String,
    pub attempts: Vec<Attempt>,
    /// Why a model proves nothing, if it does not.
    pub doubt: Option<String>,
}

/// What a prover made of a problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The answer, or why there is none.
    pub status: Status,
    /// More on why there is none, in a line. It may be empty.
    pub reason: String,
    /// What the prover used, over all its attempts.
    pub usage: Usage,
    /// Each command, with the start and end of its output.
    pub log: String,
    /// Each call that the prover rejected or crashed on, with what it said, even if another call gave the answer.
    pub rejected: Vec<String>,
}

struct Session<'a> {
    program: &'a Path,
    reader: &'a Reader,
    runner: &'a mut Runner,
    limits: Limits,
    start: Instant,
    usage: Usage,
    log: String,
    rejected: Vec<String>,
    /// The first of those that was no crash.
    refusal: Option<String>,
}

impl Plan {
    pub(crate) fn depends_on_version(&self) -> bool {
        self.tests.iter().flat_map(|test| &test.attempts).any(|attempt| attempt.versions.is_some())
    }

    /// Keeps the attempts that this version of the prover takes. One without a number is taken for the newest.
    pub fn fit(&mut self, version: &str) {
        let digits = version.split(|c: char| !c.is_ascii_digit()).next();
        let major = digits.and_then(|digits| digits.parse().ok()).unwrap_or(u32::MAX - 1);
        for test in &mut self.tests {
            test.attempts.retain(|attempt| attempt.versions.as_ref().is_none_or(|versions| versions.contains(&major)));
        }
    }

    pub(crate) fn run(
        &self,
        program: &Path,
        reader: &Reader,
        runner: &mut Runner,
        limits: Limits,
    ) -> io::Result<Report> {
        let (start, usage, log) = (Instant::now(), Usage::default(), String::new());
        let mut session =
            Session { program, reader, runner, limits, start, usage, log, rejected: Vec::new(), refusal: None };
        let (mut status, mut reason) = (Status::Unsatisfiable, String::new());
        for test in &self.tests {
            let answer = session.test(test)?;
            if answer.0 == Status::Satisfiable || status == Status::Unsatisfiable {
                (status, reason) = answer;
            }
            if status == Status::Satisfiable {
                break;
            }
        }
        // The call that was refused might have answered, so this is no time-out of the prover's.
        if let Some(refusal) = session.refusal.filter(|_| status.verdict().is_none() && status != Status::Error) {
            (status, reason) = (Status::Error, refusal);
        }
        Ok(Report { status, reason, usage: session.usage, log: session.log, rejected: session.rejected })
    }
}

impl Limits {
    /// The words of a command that stand for the limits, with their values.
    #[doc(hidden)]
    pub fn placeholders(self) -> Vec<(&'static str, String)> {
        let most = PLENTY * 1000;
        let milliseconds = self.time.map_or(most, |time| time.as_micros().div_ceil(1000).clamp(1, most.into()) as u64);
        vec![
            ("{timeout}", milliseconds.div_ceil(1000).to_string()),
            ("{deciseconds}", milliseconds.div_ceil(100).to_string()),
            ("{memory}", self.memory_mib.unwrap_or(PLENTY).to_string()),
        ]
    }
}

/// An argument with its placeholders filled in.
pub fn fill(argument: &str, values: &[(&str, String)]) -> String {
    values.iter().fold(argument.into(), |text, (key, value)| text.replace(key, value))
}

impl Session<'_> {
    /// Each attempt gets its share of the time that is left, so one that gives up early passes its time on.
    /// Those that were cut short run again while there is time.
    fn test(&mut self, test: &Test) -> io::Result<(Status, String)> {
        let mut pending: Vec<&Attempt> = test.attempts.iter().collect();
        let mut failures = Vec::new();
        let mut round = FIRST_ROUND;
        while !pending.is_empty() {
            let (round_start, mut cut_short) = (Instant::now(), Vec::new());
            for (position, attempt) in pending.iter().enumerate() {
                let left = self.limits.after(self.start.elapsed()).time;
                if left == Some(Duration::ZERO) {
                    return Ok((Status::Timeout, String::new()));
                }
                let later: u32 = pending[position + 1..].iter().map(|attempt| attempt.share).sum();
                let time = match left {
                    None if later == 0 && cut_short.is_empty() => None,
                    _ => {
                        let time = left.unwrap_or(round.saturating_sub(round_start.elapsed()));
                        Some(if later == 0 { time } else { time / (attempt.share + later) * attempt.share })
                    }
                };
                let started = Instant::now();
                match (self.attempt(&test.file, attempt, time)?, &test.doubt) {
                    ((Status::Satisfiable, _), Some(doubt)) => {
                        return Ok((Status::Unknown, format!("the model that was found proves nothing: {doubt}")));
                    }
                    (answer @ (Status::Satisfiable | Status::Unsatisfiable, _), _) => return Ok(answer),
                    // A prover that says "time out" long before its limit would only say so again.
                    ((Status::Timeout, _), _) if time.is_some_and(|time| started.elapsed() >= time) => {
                        cut_short.push(*attempt);
                    }
                    (failure, _) => failures.push(failure),
                }
            }
            (pending, round) = (cut_short, round.saturating_mul(4));
        }
        Ok(failures.into_iter().min_by_key(|&(status, _)| status).unwrap_or((Status::Error, String::new())))
    }

    fn attempt(&mut self, file: &str, attempt: &Attempt, time: Option<Duration>) -> io::Result<(Status, String)> {
        let limits = Limits { time, ..self.limits };
        let folder = format!("{}/", self.runner.folder().display());
        let mut values = limits.placeholders();
        values.push(("{file}", format!("{folder}{file}")));
        let arguments = Vec::from_iter(attempt.arguments.iter().map(|argument| fill(argument, &values)));
        let mut command = Command::new(self.program);
        command.args(&arguments).current_dir(self.runner.folder());

        let mut signs = Signs::default();
        let finished = self.runner.run(command, limits, &mut |line| self.reader.read(line, &mut signs))?;
        self.usage = self.usage.then(finished.usage);
        let (status, reason) = self.reader.conclude(signs, finished.ending);
        let name = self.program.file_name().unwrap_or_default().display();
        let (output, seconds) = (finished.log.trim_end(), finished.usage.wall.as_secs_f64());
        let entry = format!("$ {name} {}\n{output}\n[{status} after {seconds:.3} s]\n", arguments.join(" "));
        self.log += &entry.replace(&folder, "");
        if status == Status::Error {
            let call = format!("`{name} {}`: {reason}", arguments.join(" ")).replace(&folder, "");
            if matches!(finished.ending, Ending::Exit(_)) {
                self.refusal.get_or_insert_with(|| call.clone());
            }
            self.rejected.push(call);
        }
        Ok((status, reason))
    }
}
