//! Cutting the work into a job array that the site takes.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use super::site::{Site, call};
use super::{CLUSTERS, Cluster, GRACE, SLURM, SlurmOptions, TASK};
use crate::run::shell_line;
use crate::schedule::{Series, most_runs};
use crate::worker::allowance;
use crate::{About, Event, Result, write};

/// What a task needs besides its runs: to start, and to check its files.
const START: Duration = Duration::from_secs(120);
/// How often to try again while the user's other jobs use up the site's limit.
const RETRY_EVERY: Duration = Duration::from_secs(15);

impl Cluster<'_> {
    /// An account's or a QOS's limits show only when `sbatch` refuses, so `site` is lowered until it no longer does.
    pub(super) fn submit(
        &self,
        pending: &[Series],
        site: &mut Site,
        options: &SlurmOptions,
        jobs: Option<usize>,
    ) -> Result<()> {
        let folder = self.folder.join(SLURM);
        let name = |number: usize| folder.join(format!("round-{number}.json"));
        let round = (1..).map(name).find(|path| !path.exists()).expect("the range has no end");
        let program = std::env::current_exe().about("bench-harness")?;
        let words = [&program, &PathBuf::from(TASK), &self.folder, &round].map(|word| word.display().to_string());
        let script = round.with_extension("sh");
        write(&script, format!("#!/bin/sh\nexec {}\n", shell_line(&words)))?;
        write(&folder.join(CLUSTERS), options.clusters().unwrap_or_default())?;

        let mut tell_of_waiting = true;
        loop {
            // Starting a task takes Slurm seconds, so many short runs share one.
            let count = pending.len().min((most_runs(pending) / 20).clamp(16, 1000)).min(site.tasks);
            let mut tasks = vec![Vec::new(); count];
            pending.iter().enumerate().for_each(|(position, series)| tasks[position % count].push(series.clone()));
            write(&round, serde_json::to_vec(&tasks).about(&round)?)?;
            let longest = tasks.iter().map(|task| most_runs(task)).max().unwrap_or(1);
            let minutes = Some(self.minutes(longest).min(site.minutes)).filter(|_| !options.asks_for_time());

            let mut sbatch = self.sbatch(site, options, minutes);
            sbatch.arg(format!("--array=0-{}{}", count - 1, jobs.map_or(String::new(), |jobs| format!("%{jobs}"))));
            let refusal = match call(sbatch.args(&options.sbatch).args(["--job-name", &self.job_name]).arg(&script)) {
                Ok(job) => {
                    let (job, advice) =
                        (job.trim().replace(';', " on "), "Ctrl-C leaves it running, and the same command picks it up");
                    (self.observe)(Event::Note(format!("submitted job array {job} with {count} tasks. {advice}")));
                    return Ok(());
                }
                Err(refusal) => refusal,
            };
            let says = |phrase| refusal.message.contains(phrase);
            // Some sites give only the general message, which names both limits.
            let (too_many, too_long) =
                match (says("MaxSubmit") || says("GrpSubmit"), says("MaxWall") || says("time limit is invalid")) {
                    (false, false) => (says("job submit limit"), says("job submit limit")),
                    named => named,
                };
            let shorter =
                minutes.map(|minutes| (minutes / 2).max(self.minutes(1))).filter(|&half| Some(half) < minutes);
            if too_many && count > 1 {
                site.tasks = count / 2;
            } else if let Some(shorter) = shorter.filter(|_| too_long) {
                site.minutes = shorter;
            } else if too_many && !too_long && self.queue(&["--me"])? > 0 {
                if std::mem::take(&mut tell_of_waiting) {
                    (self.observe)(Event::Note(
                        "your other jobs use up the site's limit; waiting for one to end".into(),
                    ));
                }
                std::thread::sleep(RETRY_EVERY);
            } else {
                return Err(refusal);
            }
        }
    }

    fn sbatch(&self, site: &Site, options: &SlurmOptions, minutes: Option<u64>) -> Command {
        let mut sbatch = Command::new("sbatch");
        sbatch.current_dir(self.folder.join(SLURM)).args(["--parsable", "--no-requeue", "--output=%A_%a.out"]);
        sbatch.args(minutes.map(|minutes| format!("--time={minutes}")));
        if site.shares_memory && !options.asks_for_memory() {
            sbatch.args(self.manifest.memory_mib.map(|mib| format!("--mem={}M", mib.saturating_add(512))));
        }
        sbatch.args(self.manifest.threads.map(|threads| format!("--cpus-per-task={threads}")));
        sbatch.args(options.partition.iter().map(|partition| format!("--partition={partition}")));
        sbatch.args(options.account.iter().map(|account| format!("--account={account}")));
        sbatch
    }

    /// The time of a task in which each of so many runs reaches its limit.
    fn minutes(&self, runs: usize) -> u64 {
        let timeout = Duration::from_secs_f64(self.manifest.timeout_s);
        let aside = if self.manifest.task.is_check() { GRACE } else { allowance(timeout).saturating_mul(2) };
        let each = timeout.saturating_add(aside).saturating_add(GRACE);
        // Slurm counts minutes in 32 bits. No site allows a year.
        (((START.as_secs_f64() + each.as_secs_f64() * runs as f64) / 60.0).ceil() as u64).min(365 * 24 * 60)
    }
}
