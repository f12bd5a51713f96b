//! What the site allows, and what the user has asked of it already.

use std::process::{Command, Stdio};

use dl_syntax::Diagnostic;

use super::SlurmOptions;
use crate::Result;

/// The limits of a cluster, or the lowest of several.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Site {
    /// The most tasks in an array.
    pub tasks: usize,
    /// The longest that a job may ask for. Slurm would keep a longer one waiting for ever.
    pub minutes: u64,
    /// A site that does not share out memory may well refuse a request for some.
    pub shares_memory: bool,
}

impl SlurmOptions {
    /// The value that the user has given an option of `sbatch`, by an argument or else by its variable.
    fn value(&self, long: &[&str], short: Option<&str>, variables: &[&str]) -> Option<String> {
        let mut found = None;
        for (position, word) in self.sbatch.iter().enumerate() {
            let attached = long.iter().find_map(|name| word.strip_prefix(name)?.strip_prefix('='));
            if long.contains(&&**word) || short == Some(word) {
                found = self.sbatch.get(position + 1).cloned();
            } else if let Some(value) = attached.or_else(|| word.strip_prefix(short?)) {
                found = Some(value.trim().into());
            }
        }
        found.or_else(|| variables.iter().find_map(|name| std::env::var(name).ok().filter(|value| !value.is_empty())))
    }

    /// Slurm refuses any two of the three ways to ask for memory.
    pub(super) fn asks_for_memory(&self) -> bool {
        let variables = ["SBATCH_MEM_PER_NODE", "SBATCH_MEM_PER_CPU", "SBATCH_MEM_PER_GPU"];
        self.value(&["--mem", "--mem-per-cpu", "--mem-per-gpu"], None, &variables).is_some()
    }

    pub(super) fn asks_for_time(&self) -> bool {
        self.value(&["--time"], Some("-t"), &["SBATCH_TIMELIMIT"]).is_some()
    }

    /// Names with commas between them, or `all`.
    pub(super) fn clusters(&self) -> Option<String> {
        self.value(&["--clusters", "--cluster"], Some("-M"), &["SBATCH_CLUSTERS", "SLURM_CLUSTERS"])
    }

    fn partitions(&self) -> Option<String> {
        let given = self.value(&["--partition"], Some("-p"), &[]).or_else(|| self.partition.clone());
        given.or_else(|| self.value(&[], None, &["SBATCH_PARTITION"]))
    }
}

impl Site {
    /// `scontrol` takes one cluster at a time. For `all`, the local one stands in.
    pub fn ask(options: &SlurmOptions) -> Result<Self> {
        let mut site = Self { tasks: usize::MAX, minutes: u64::MAX, shares_memory: true };
        for cluster in options.clusters().unwrap_or_default().split(',') {
            let show = |what: &[&str]| {
                let mut scontrol = Command::new("scontrol");
                scontrol.args((!["", "all"].contains(&cluster)).then(|| format!("--clusters={cluster}")));
                call(scontrol.args(what))
            };
            let config = show(&["show", "config"])?;
            let partitions = show(&["--all", "--oneliner", "show", "partition"]).unwrap_or_default();
            site.tasks = site.tasks.min(array_limit(&config)?);
            site.minutes = site.minutes.min(time_limit(&partitions, options.partitions().as_deref()));
            site.shares_memory &=
                setting(&config, "SelectTypeParameters").is_some_and(|kinds| kinds.contains("MEMORY"));
        }
        Ok(site)
    }
}

fn setting<'a>(config: &'a str, name: &str) -> Option<&'a str> {
    config
        .lines()
        .filter_map(|line| line.split_once('='))
        .find(|(key, _)| key.trim() == name)
        .map(|(_, value)| value.trim())
}

/// Task numbers must be below `MaxArraySize`, and there may be at most `max_array_tasks` of them. Each counts towards
/// `MaxJobCount`, which all users share.
fn array_limit(config: &str) -> Result<usize> {
    let number = |text: Option<&str>| text?.parse::<usize>().ok();
    let parameters = setting(config, "SchedulerParameters").unwrap_or_default();
    let tasks = parameters.split(',').find_map(|parameter| parameter.strip_prefix("max_array_tasks="));
    let jobs = number(setting(config, "MaxJobCount")).map(|jobs| jobs.div_ceil(2));
    match [number(setting(config, "MaxArraySize")), number(tasks), jobs].into_iter().flatten().min() {
        Some(0) => Err(Diagnostic::new("this Slurm site allows no job arrays")),
        limit => Ok(limit.unwrap_or(usize::MAX)),
    }
}

/// The lowest `MaxTime` of the named partitions, or that of the default one, in minutes.
fn time_limit(partitions: &str, names: Option<&str>) -> u64 {
    let limit = |line: &str| {
        let field = |key: &str| line.split_whitespace().find_map(|field| field.strip_prefix(key));
        let is_chosen = match names {
            Some(names) => names.split(',').any(|name| field("PartitionName=") == Some(name)),
            None => field("Default=") == Some("YES"),
        };
        // [DAYS-]HOURS:MINUTES:SECONDS, or UNLIMITED.
        let time = field("MaxTime=").filter(|_| is_chosen)?;
        let (days, time) = time.split_once('-').unwrap_or(("0", time));
        let mut parts = [days].into_iter().chain(time.split(':')).map(|part| part.parse::<u64>().ok());
        Some((parts.next()?? * 24 + parts.next()??) * 60 + parts.next()??)
    };
    partitions.lines().filter_map(limit).min().unwrap_or(u64::MAX)
}

pub(super) fn call(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command.stdin(Stdio::null()).output().map_err(|error| {
        Diagnostic::new(format!("cannot run `{name}`: {error}. --slurm needs Slurm's commands (Debian: slurm-client)"))
    })?;
    if !output.status.success() {
        return Err(Diagnostic::new(format!("{name} failed: {}", String::from_utf8_lossy(&output.stderr).trim())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lowest_of_the_array_limits_holds() {
        let site = "MaxArraySize            = 1001\nSchedulerParameters     = bf_continue,max_array_tasks=7\n";
        assert_eq!(array_limit(site), Ok(7));
        assert_eq!(array_limit("MaxArraySize = 4\nSchedulerParameters = (null)"), Ok(4));
        assert_eq!(array_limit("MaxArraySize = 1001\nMaxJobCount = 100"), Ok(50));
        assert!(array_limit("MaxArraySize = 0").is_err());
    }

    #[test]
    fn the_time_limit_is_that_of_the_chosen_partition() {
        let partitions = "PartitionName=a Default=YES DefaultTime=00:01:00 MaxTime=1-02:30:00\n\
            PartitionName=b Default=NO MaxTime=00:15:00\nPartitionName=c Default=NO MaxTime=UNLIMITED";
        let limits = [None, Some("a,b"), Some("c")].map(|names| time_limit(partitions, names));
        assert_eq!(limits, [1590, 15, u64::MAX]);
    }

    #[test]
    fn the_users_arguments_are_read_in_each_spelling() {
        let given =
            |words: &str| SlurmOptions { sbatch: words.split(' ').map(Into::into).collect(), ..Default::default() };
        for words in ["--clusters=far", "--clusters far", "-Mfar", "-M near -M far"] {
            assert_eq!(given(words).clusters().as_deref(), Some("far"), "{words}");
        }
        assert!(given("--mem-per-cpu 1G").asks_for_memory() && !given("--mem-bind=local").asks_for_memory());
        assert!(given("-t5").asks_for_time() && !given("--time-min=5").asks_for_time());
    }
}
