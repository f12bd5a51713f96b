//! Running as a Slurm job array.
//!
//! The journal is the only record of progress. A round submits what the journal lacks; when its tasks have left the
//! queue, however they did, the next round submits what it still lacks. A job's name is made from the folder's path,
//! so any later command can find it.

mod site;
mod submit;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use dl_syntax::Diagnostic;

use crate::folder::{Build, Manifest, sha256, sha256_of_file};
use crate::schedule::{Crew, Series, most_runs};
use crate::{About, Event, Result, refusal};
use site::{Site, call};

pub(crate) const TASK: &str = "--internal-slurm-task";
const SLURM: &str = "slurm";
/// The file there that names the clusters of the last round, so that any later command looks for its tasks on them.
const CLUSTERS: &str = "clusters";
/// After this many rounds in a row without a result, submitting again is pointless.
const FRUITLESS_ROUNDS: usize = 3;
/// How long the controller may fail to answer.
const PATIENCE: Duration = Duration::from_secs(600);
/// Slurm signals a task's processes one by one, so a prover may die of a cancellation just before we do.
const GRACE: Duration = Duration::from_millis(500);

/// What is passed on to `sbatch`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SlurmOptions {
    /// `--partition`
    pub partition: Option<String>,
    /// `--account`
    pub account: Option<String>,
    /// Further arguments. They come last, so they override ours.
    pub sbatch: Vec<String>,
}

pub(crate) struct Cluster<'a> {
    folder: PathBuf,
    job_name: String,
    manifest: &'a Manifest,
    observe: &'a (dyn Fn(Event) + Sync),
}

impl<'a> Cluster<'a> {
    pub fn new(folder: &Path, manifest: &'a Manifest, observe: &'a (dyn Fn(Event) + Sync)) -> Result<Self> {
        let folder = folder.canonicalize().about(folder)?;
        let job_name = format!("bench-harness-{}", &sha256(folder.as_os_str().as_encoded_bytes())[..12]);
        Ok(Self { folder, job_name, manifest, observe })
    }

    /// Refuses a folder that tasks are still writing to. Away from the cluster there can be none.
    pub fn require_idle(&self) -> Result<()> {
        if self.folder.join(SLURM).exists() && self.queued().is_ok_and(|tasks| tasks > 0) {
            let advice = format!("follow them with --slurm, or end them with `scancel --name {}`", self.job_name);
            return Err(refusal(&self.folder, format!("Slurm tasks are using the folder: {advice}")));
        }
        Ok(())
    }

    /// Returns when `pending` finds nothing left. At most `jobs` tasks run at a time.
    pub fn run(
        &self,
        options: &SlurmOptions,
        jobs: Option<usize>,
        pending: &dyn Fn() -> Result<Vec<Series>>,
    ) -> Result<()> {
        let mut site = Site::ask(options)?;
        let total = most_runs(&pending()?);
        if self.queued()? > 0 {
            (self.observe)(Event::Note(format!("following the tasks of {} that are in the queue", self.job_name)));
        }
        let (mut before, mut fruitless) = (None, 0);
        loop {
            self.follow(total, pending)?;
            let left = pending()?;
            if left.is_empty() {
                return Ok(());
            }
            fruitless = if before == Some(most_runs(&left)) { fruitless + 1 } else { 0 };
            if fruitless == FRUITLESS_ROUNDS {
                let cause = format!("{fruitless} job arrays in a row gave no result; their output is here");
                return Err(refusal(self.folder.join(SLURM), cause));
            }
            if before.replace(most_runs(&left)).is_some() {
                (self.observe)(Event::Warning(
                    "tasks were cancelled, lost or out of time; submitting their runs again".into(),
                ));
            }
            self.submit(&left, &mut site, options, jobs)?;
        }
    }

    fn queued(&self) -> Result<usize> {
        self.queue(&["--name", &self.job_name])
    }

    /// How many of the chosen jobs and tasks wait or run on the clusters of the last round.
    fn queue(&self, choice: &[&str]) -> Result<usize> {
        let mut squeue = Command::new("squeue");
        let clusters = fs::read_to_string(self.folder.join(SLURM).join(CLUSTERS)).unwrap_or_default();
        squeue.args((!clusters.is_empty()).then(|| format!("--clusters={clusters}")));
        let lines = call(squeue.args(["--all", "--noheader", "--array", "--format=%i"]).args(choice))?;
        // Even without a header, each cluster's jobs follow a line with its name.
        Ok(lines.lines().filter(|line| line.trim_start().starts_with(|c: char| c.is_ascii_digit())).count())
    }

    /// Waits until no task is in the queue, asking less often as time passes.
    fn follow(&self, total: usize, pending: &dyn Fn() -> Result<Vec<Series>>) -> Result<()> {
        let (start, mut answered) = (Instant::now(), Instant::now());
        loop {
            match self.queued() {
                Ok(0) => return Ok(()),
                Ok(tasks) => {
                    answered = Instant::now();
                    let done = total.saturating_sub(most_runs(&pending()?));
                    (self.observe)(Event::Progress { done, total, current: format!("{tasks} tasks in the queue") });
                }
                Err(error) if answered.elapsed() > PATIENCE => return Err(error),
                Err(_) => {}
            }
            std::thread::sleep((start.elapsed() / 20).clamp(Duration::from_millis(500), Duration::from_secs(30)));
        }
    }
}

/// One task of a round. It may start long after it was submitted, so it first checks that nothing has changed.
pub(crate) fn serve_task(folder: &Path, round: &Path) -> Result<()> {
    let manifest = Manifest::read(folder)?;
    let tasks: Vec<Vec<Series>> = serde_json::from_slice(&fs::read(round).about(round)?).about(round)?;
    let number = std::env::var("SLURM_ARRAY_TASK_ID").ok().and_then(|number| number.parse::<usize>().ok());
    let task = number.and_then(|number| tasks.get(number)).ok_or_else(|| refusal(round, "it has no such task"))?;
    if Build::own()? != manifest.build {
        return Err(Diagnostic::new("the build of bench-harness has changed since the job was submitted"));
    }
    let mut files = std::collections::BTreeMap::new();
    for series in task {
        let item = &manifest.problems[series.problems.start];
        let suite = &manifest.suites[item.suite];
        let inputs = [&item.question.file].into_iter().chain(&item.question.entails);
        files.extend(inputs.map(|file| (suite.root.join(file), &suite.files[file])));
        files.extend(manifest.solvers[series.solver].files.iter().map(|(file, hash)| (file.clone(), hash)));
    }
    for (file, hash) in files {
        if sha256_of_file(&file)? != *hash {
            return Err(refusal(file, "it is not the file that the job was submitted with"));
        }
    }
    Crew { folder, manifest: &manifest, jobs: 1, grace: GRACE, observe: &|_| () }.run(task)
}
