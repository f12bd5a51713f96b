//! Running as a Slurm job array.
//!
//! The journal is the only record of progress. A round submits what the journal lacks; when its tasks have left the
//! queue, however they did, the next round submits what it still lacks. A job's name is made from the folder's path,
//! so any later command can find it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use dl_syntax::Diagnostic;

use crate::folder::{Build, Manifest, sha256, sha256_of_file};
use crate::run::shell_line;
use crate::schedule::{Crew, Series, most_runs};
use crate::{About, Event, Result, refusal, write};

pub(crate) const TASK: &str = "--internal-slurm-task";
const SLURM: &str = "slurm";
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
        let site = call(Command::new("scontrol").args(["show", "config"]))?;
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
                (self.observe)(Event::Warning("tasks were cancelled or lost; submitting their runs again".into()));
            }
            self.submit(&left, &site, options, jobs)?;
        }
    }

    fn queued(&self) -> Result<usize> {
        let tasks = call(Command::new("squeue").args([
            "--all",
            "--noheader",
            "--array",
            "--format=%i",
            "--name",
            &self.job_name,
        ]))?;
        Ok(tasks.lines().count())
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

    fn submit(&self, pending: &[Series], site: &str, options: &SlurmOptions, jobs: Option<usize>) -> Result<()> {
        // Starting a task takes Slurm seconds, so many short runs share one.
        let count = pending.len().min((most_runs(pending) / 20).clamp(16, 1000)).min(array_limit(site)?);
        let mut tasks = vec![Vec::new(); count];
        pending.iter().enumerate().for_each(|(position, series)| tasks[position % count].push(series));

        let folder = self.folder.join(SLURM);
        let name = |number: usize| folder.join(format!("round-{number}.json"));
        let round = (1..).map(name).find(|path| !path.exists()).expect("the range has no end");
        write(&round, serde_json::to_vec(&tasks).about(&round)?)?;
        let program = std::env::current_exe().about("bench-harness")?;
        let words = [&program, Path::new(TASK), &self.folder, &round].map(|word| word.display().to_string());
        let script = round.with_extension("sh");
        write(&script, format!("#!/bin/sh\nexec {}\n", shell_line(&words)))?;

        let mut sbatch = Command::new("sbatch");
        sbatch.current_dir(&folder).args(["--parsable", "--no-requeue", "--output=%A_%a.out"]);
        sbatch.arg(format!("--array=0-{}{}", count - 1, jobs.map_or(String::new(), |jobs| format!("%{jobs}"))));
        // A site that does not share out memory may well refuse a request for some.
        if setting(site, "SelectTypeParameters").is_some_and(|kinds| kinds.contains("MEMORY")) {
            sbatch.args(self.manifest.memory_mib.map(|mib| format!("--mem={}M", mib.saturating_add(512))));
        }
        sbatch.args(options.partition.iter().map(|partition| format!("--partition={partition}")));
        sbatch.args(options.account.iter().map(|account| format!("--account={account}")));
        let job = call(sbatch.args(&options.sbatch).args(["--job-name", &self.job_name]).arg(&script))?;
        let advice = "Ctrl-C leaves it running, and the same command picks it up";
        (self.observe)(Event::Note(format!("submitted job array {} with {count} tasks. {advice}", job.trim())));
        Ok(())
    }
}

fn setting<'a>(site: &'a str, name: &str) -> Option<&'a str> {
    site.lines()
        .filter_map(|line| line.split_once('='))
        .find(|(key, _)| key.trim() == name)
        .map(|(_, value)| value.trim())
}

/// Task numbers must be below `MaxArraySize`, and there may be at most `max_array_tasks` of them.
fn array_limit(site: &str) -> Result<usize> {
    let parameters = setting(site, "SchedulerParameters").unwrap_or_default();
    let tasks = parameters.split(',').find_map(|parameter| parameter.strip_prefix("max_array_tasks="));
    match [setting(site, "MaxArraySize"), tasks].into_iter().filter_map(|limit| limit?.parse().ok()).min() {
        Some(0) => Err(Diagnostic::new("this Slurm site allows no job arrays")),
        limit => Ok(limit.unwrap_or(usize::MAX)),
    }
}

fn call(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command.stdin(Stdio::null()).output().map_err(|error| {
        Diagnostic::new(format!("cannot run `{name}`: {error}. --slurm needs Slurm's commands (Debian: slurm-client)"))
    })?;
    if !output.status.success() {
        return Err(Diagnostic::new(format!("{name} failed: {}", String::from_utf8_lossy(&output.stderr).trim())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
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

#[cfg(test)]
mod tests {
    #[test]
    fn the_lower_of_the_two_array_limits_holds() {
        let site = "MaxArraySize            = 1001\nSchedulerParameters     = bf_continue,max_array_tasks=7\n";
        assert_eq!(super::array_limit(site), Ok(7));
        assert_eq!(super::array_limit("MaxArraySize = 4\nSchedulerParameters = (null)"), Ok(4));
        assert!(super::array_limit("MaxArraySize = 0").is_err());
    }
}
