//! Which runs are still to do, and doing them on this machine.

use std::ops::Range;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::folder::{Journal, Manifest, Results};
use crate::suite::Item;
use crate::worker::Worker;
use crate::{About, Event, Result};

/// Problems that one solver takes in order, until its first failure.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Series {
    pub solver: usize,
    pub problems: Range<usize>,
}

/// The positions of each family's problems, and of each single problem.
pub(crate) fn families(problems: &[Item]) -> impl Iterator<Item = Range<usize>> {
    problems.chunk_by(Item::is_of_same_family).scan(0, |start, family| {
        *start += family.len();
        Some(*start - family.len()..*start)
    })
}

/// With `all`, a family goes on past its first failure.
pub(crate) fn pending(manifest: &Manifest, results: &Results, solvers: &[usize], all: bool) -> Vec<Series> {
    let mut pending = Vec::new();
    for family in families(&manifest.problems) {
        for &solver in solvers {
            for problem in family.clone() {
                match results.get(problem, solver) {
                    None if all => pending.push(Series { solver, problems: problem..problem + 1 }),
                    None => {
                        let stored = (problem..family.end).find(|&later| results.get(later, solver).is_some());
                        pending.push(Series { solver, problems: problem..stored.unwrap_or(family.end) });
                        break;
                    }
                    Some(run) if all || manifest.problems[problem].is_solved_by(run) => {}
                    Some(_) => break,
                }
            }
        }
    }
    pending
}

/// The most runs that these can come to.
pub(crate) fn most_runs(pending: &[Series]) -> usize {
    pending.iter().map(|series| series.problems.len()).sum()
}

/// Runs series on this machine and stores their results.
pub(crate) struct Crew<'a> {
    pub folder: &'a Path,
    pub manifest: &'a Manifest,
    pub jobs: usize,
    /// How long to hold back a failure, in case whatever ended the prover is about to end us too.
    pub grace: Duration,
    pub observe: &'a (dyn Fn(Event) + Sync),
}

impl Crew<'_> {
    pub fn run(&self, pending: &[Series]) -> Result<()> {
        let journal = Mutex::new(Journal::create(self.folder)?);
        let (next, done, total) = (AtomicUsize::new(0), AtomicUsize::new(0), most_runs(pending));
        let warned = Vec::from_iter(self.manifest.solvers.iter().map(|_| AtomicBool::new(false)));
        let folder = std::path::absolute(self.folder).about(self.folder)?;
        let work = || -> Result<()> {
            let mut worker = Worker::start()?;
            while let Some(series) = pending.get(next.fetch_add(1, Ordering::Relaxed)) {
                for problem in series.problems.clone() {
                    let (item, solver) = (&self.manifest.problems[problem], &self.manifest.solvers[series.solver].name);
                    let current = format!("{solver} on {}", item.id);
                    (self.observe)(Event::Progress { done: done.load(Ordering::Relaxed), total, current });

                    let run = worker.measure(&self.manifest.job(&folder, problem, series.solver))?;
                    if let Some(call) =
                        run.rejected.first().filter(|_| !warned[series.solver].swap(true, Ordering::Relaxed))
                    {
                        (self.observe)(Event::Warning(format!("{solver} rejected or failed the call {call}")));
                    }
                    if run.status.verdict().is_none() {
                        std::thread::sleep(self.grace);
                    }
                    journal.lock().expect("appending does not panic").append(&item.id, solver, &run)?;
                    if !item.is_solved_by(&run) {
                        done.fetch_add(series.problems.end - problem, Ordering::Relaxed);
                        break;
                    }
                    done.fetch_add(1, Ordering::Relaxed);
                }
            }
            Ok(())
        };
        let work_or_stop_all = || work().inspect_err(|_| next.store(pending.len(), Ordering::Relaxed));
        std::thread::scope(|scope| {
            let threads = Vec::from_iter((0..self.jobs.min(pending.len())).map(|_| scope.spawn(work_or_stop_all)));
            threads.into_iter().try_for_each(|thread| thread.join().expect("a scheduling thread panicked"))
        })
    }
}
