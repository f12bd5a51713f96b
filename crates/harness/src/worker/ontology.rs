//! One classification or realisation.
//!
//! ```text
//! builtin:  solve ───────────► collect
//! a peer:   convert ─► peer ─► collect
//! ```
//!
//! Each is a process. Only `solve` and the peer are measured, so each reasoner pays for reading a file, reasoning, and
//! writing what it found.

use std::io;
use std::time::Duration;

use dl_provers::{Ending, Limits, Runner, Status, Usage};

use super::steps::{OUTPUT, Step};
use super::{Job, Measurement, Staged, run_stage};
use crate::answer::Pairs;
use crate::peer::{Left, Peer, Signs};

/// How long converting and collecting may each take.
pub(crate) fn allowance(timeout: Duration) -> Duration {
    timeout.max(Duration::from_secs(120))
}

pub(super) fn measure(mut job: Job, runner: &mut Runner) -> io::Result<Measurement> {
    let peer = Peer::of(&job.entrant).is_some();
    let (mut run, left) = if peer { run_peer(&mut job, runner)? } else { run_builtin(&job, runner)? };
    let answer = match left {
        Left::Nothing(status, reason) => return Ok(Measurement { status, reason, ..run }),
        Left::Inconsistency => Pairs::new(None, job.task).store(&job.folder)?,
        Left::Output { is_partial } => match aside(&mut job, Step::Collect, runner)?.0 {
            Staged::Collected(answer) if is_partial && answer.pairs.is_some() => {
                return Ok(Measurement { answer: Some(answer), may_miss_pairs: true, ..run });
            }
            Staged::Collected(answer) => answer,
            failure => {
                let (status, reason) = failure.into_failure();
                return Ok(Measurement { status, reason, ..run });
            }
        },
    };
    run.status = if answer.pairs.is_some() { Status::Satisfiable } else { Status::Unsatisfiable };
    Ok(Measurement { answer: Some(answer), reason: String::new(), ..run })
}

/// A step of ours that the solver does not pay for.
fn aside(job: &mut Job, step: Step, runner: &mut Runner) -> io::Result<(Staged, Duration)> {
    job.step = step;
    let (staged, usage, _) = run_stage(job, Limits::new(job.limits.time.map(allowance), None), runner)?;
    let staged = match staged {
        Staged::Ended { status: status @ Status::Timeout, reading, .. } => {
            let what = if step == Step::Convert { "converting its input" } else { "reading its output" };
            Staged::Ended { status: Status::Error, reason: format!("{what} ended in a {status}"), reading }
        }
        staged => staged,
    };
    Ok((staged, usage.wall))
}

/// The measurement has the status and the reason of a partial answer.
fn run_builtin(job: &Job, runner: &mut Runner) -> io::Result<(Measurement, Left)> {
    let (staged, usage, log) = run_stage(job, job.limits, runner)?;
    let (left, reason, reading) = match staged {
        Staged::Solved { doubt, reading } => {
            (Left::Output { is_partial: doubt.is_some() }, doubt.unwrap_or_default(), reading)
        }
        failure => {
            let (status, reason) = failure.into_failure();
            (Left::Nothing(status, reason), String::new(), Duration::ZERO)
        }
    };
    Ok((Measurement::new(Status::Unknown, reason, usage, reading, log), left))
}

/// As [`run_builtin`].
fn run_peer(job: &mut Job, runner: &mut Runner) -> io::Result<(Measurement, Left)> {
    let (converted, conversion) = aside(job, Step::Convert, runner)?;
    let measured = |reason, usage, log| Measurement::new(Status::Unknown, reason, usage, conversion, log);
    let Staged::Converted { file, left_out, has_rules_or_keys } = converted else {
        let (status, reason) = converted.into_failure();
        return Ok((measured(String::new(), Usage::default(), String::new()), Left::Nothing(status, reason)));
    };
    let (peer, program) =
        Peer::of(&job.entrant).zip(job.entrant.program.as_ref()).ok_or(io::ErrorKind::InvalidInput)?;
    let mut command = peer.command(job, program, &file, &runner.folder().join(OUTPUT));
    command.current_dir(runner.folder());
    let mut signs = Signs::default();
    let finished = runner.run(command, job.limits, &mut |line| peer.read(line, &mut signs))?;

    let (mut left, mut reason) = (peer.conclude(signs, finished.ending), "it says that more may hold".into());
    if let Left::Output { is_partial } = &mut left
        && left_out > 0
        && finished.ending == Ending::Exit(0)
    {
        (*is_partial, reason) = (true, format!("its input lacks {left_out} axioms or triples that have no meaning"));
    }
    let log = finished.log.replace(&format!("{}/", runner.folder().display()), "");
    let may_miss_pairs = peer.may_miss_pairs(has_rules_or_keys);
    Ok((Measurement { may_miss_pairs, ..measured(reason, finished.usage, log) }, left))
}
