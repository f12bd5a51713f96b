//! One run at a time, in a process of its own.
//!
//! ```text
//! harness ── worker ─┬─ stage: reads the problem, then translates it or runs the built-in reasoner
//!                    └─ prover
//! ```
//!
//! The worker outlives its runs, adopts their orphans, and cleans up when the harness dies. It is small, which
//! matters because a process starts with the peak memory of its parent.

mod ontology;
mod stage;
mod steps;

use std::io::{self, BufRead, BufReader, Write};
use std::os::fd::AsFd;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use dl_provers::{Ending, Limits, Plan, Runner, Status, Usage};
use dl_syntax::Diagnostic;
use serde::{Deserialize, Serialize};

pub(crate) use ontology::allowance;
pub(crate) use stage::stage;
use stage::{PLAN, Staged};

use crate::answer::Answer;
use crate::entrant::Entrant;
use crate::report::{Comparison, Grade};
use crate::suite::Question;
use crate::{About, Result, Task};

pub(crate) const WORKER: &str = "--internal-worker";
pub(crate) const STAGE: &str = "--internal-stage";

#[derive(Serialize, Deserialize)]
pub(crate) struct Job {
    pub task: Task,
    pub step: steps::Step,
    pub threads: usize,
    /// The result folder.
    pub folder: PathBuf,
    pub root: PathBuf,
    pub question: Question,
    pub logic: String,
    pub entrant: Entrant,
    pub limits: Limits,
}

/// What one run gave. The times include translation, but not the conversion of an ontology for a peer.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Measurement {
    pub status: Status,
    pub wall_s: f64,
    pub cpu_s: f64,
    pub translate_s: f64,
    pub peak_mib: f64,
    pub reason: String,
    pub log: String,
    /// The calls that the prover rejected or crashed on.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rejected: Vec<String>,
    /// The pairs that were found. The status is then the ontology's, or `Unknown` if they are known to be partial.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub answer: Option<Answer>,
    /// Whether the solver claims no more than that its pairs are true.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub may_miss_pairs: bool,
    /// It depends on the other runs, so each report makes it anew.
    #[serde(skip)]
    pub comparison: Option<Comparison>,
}

impl Measurement {
    pub fn is_graded(&self, grade: Grade) -> bool {
        self.comparison.as_ref().is_some_and(|comparison| comparison.grade == grade)
    }

    fn new(status: Status, reason: String, usage: Usage, translation: Duration, log: String) -> Self {
        let seconds = |time: Duration| time.as_micros() as f64 / 1e6;
        let (wall_s, cpu_s, translate_s) = (seconds(usage.wall), seconds(usage.cpu), seconds(translation));
        let peak_mib = (usage.peak as f64 / f64::from(1 << 20) * 10.0).round() / 10.0;
        let (rejected, answer, may_miss_pairs, comparison) = Default::default();
        Self { status, wall_s, cpu_s, translate_s, peak_mib, reason, log, rejected, answer, may_miss_pairs, comparison }
    }
}

/// This program, even if its file has been replaced by another build since it started.
pub(crate) fn own_program() -> PathBuf {
    let link = PathBuf::from("/proc/self/exe");
    if link.exists() { link } else { std::env::current_exe().unwrap_or(link) }
}

fn own_command(role: &str) -> Command {
    let mut command = Command::new(own_program());
    command.arg0("bench-harness").arg(role);
    command
}

/// The harness's end of a worker.
pub(crate) struct Worker {
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl Worker {
    /// In its own process group, so that it is still there to clean up after Ctrl-C.
    pub fn start() -> Result<Self> {
        let mut command = own_command(WORKER);
        let process = command.process_group(0).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut process = process.map_err(|error| Diagnostic::new(format!("cannot start a worker: {error}")))?;
        Ok(Self { replies: BufReader::new(process.stdout.take().expect("piped above")), process })
    }

    /// An error is the harness's own, such as a full disk, and is no result of the solver.
    pub fn measure(&mut self, job: &Job) -> Result<Measurement> {
        let mut exchange = || -> io::Result<Result<Measurement, String>> {
            send(self.process.stdin.as_mut().expect("piped at the start"), job)?;
            let mut reply = String::new();
            self.replies.read_line(&mut reply)?;
            Ok(serde_json::from_str(&reply)?)
        };
        let reply = exchange().unwrap_or_else(|_| Err("the worker process ended".into()));
        reply.map_err(|cause| Diagnostic::new(format!("cannot run {}: {cause}", job.entrant.name)))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // `wait` closes its input first, which ends it.
        let _ = self.process.wait();
    }
}

fn send(out: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    out.write_all(&line)?;
    out.flush()
}

/// The worker's end: a job on each line of input, and a reply on each line of output.
pub(crate) fn serve() -> Result<()> {
    let lifeline = io::stdin().as_fd().try_clone_to_owned().about("standard input")?;
    let mut runner = Runner::dedicated(lifeline).about(std::env::temp_dir())?;
    for line in io::stdin().lines().map_while(Result::ok) {
        let reply = measure(&line, &mut runner).map_err(|error| error.to_string());
        // What cannot be removed must not be seen by the next run.
        let cleared = runner.clear();
        if send(&mut io::stdout(), &reply).is_err() {
            break;
        }
        cleared.about(runner.folder())?;
    }
    Ok(())
}

/// Runs a stage. One that ends without a reply gets one that says how it ended.
fn run_stage(job: &Job, limits: Limits, runner: &mut Runner) -> io::Result<(Staged, Usage, String)> {
    let mut command = own_command(STAGE);
    command.arg(serde_json::to_string(job)?).arg(runner.folder());
    let mut staged = None;
    let finished = runner.run(command, limits, &mut |line| staged = Staged::parse(line).or(staged.take()))?;
    let log = String::from_iter(finished.log.split_inclusive('\n').filter(|line| Staged::parse(line).is_none()));
    let (status, reason) = match (finished.ending, staged) {
        (Ending::Exit(_), Some(Staged::Broken(cause))) => return Err(io::Error::other(cause)),
        (Ending::Exit(0), Some(staged)) => return Ok((staged, finished.usage, log)),
        (Ending::Timeout, _) => (Status::Timeout, String::new()),
        (Ending::Memout, _) => (Status::Memout, String::new()),
        (Ending::Signal(signal), _) => (Status::Error, format!("ended by signal {signal}")),
        (Ending::Exit(code), _) => (Status::Error, format!("ended with exit code {code}")),
    };
    Ok((Staged::ended(status, &reason, Duration::ZERO), finished.usage, log))
}

fn measure(line: &str, runner: &mut Runner) -> io::Result<Measurement> {
    let job: Job = serde_json::from_str(line)?;
    if !job.task.is_check() {
        return ontology::measure(job, runner);
    }
    let (staged, first, log) = run_stage(&job, job.limits, runner)?;
    if let Staged::Ended { status, reason, reading } = staged {
        let is_builtin = job.entrant.program.is_none();
        let reason = if !is_builtin && reason.is_empty() { "during translation".into() } else { reason };
        return Ok(Measurement::new(status, reason, first, if is_builtin { reading } else { first.wall }, log));
    }
    let mut plan: Plan = serde_json::from_slice(&std::fs::read(runner.folder().join(PLAN))?)?;
    plan.fit(&job.entrant.version);
    let solver = job.entrant.solver().map_err(io::Error::other)?;
    let (solver, program) = solver.zip(job.entrant.program).ok_or(io::ErrorKind::InvalidInput)?;
    let report = solver.run(&program, &plan, runner, job.limits.after(first.wall))?;
    let run = Measurement::new(report.status, report.reason, first.then(report.usage), first.wall, log + &report.log);
    Ok(Measurement { rejected: report.rejected, ..run })
}
