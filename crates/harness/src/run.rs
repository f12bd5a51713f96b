//! `bench-harness run`: from options to a complete result folder.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::Duration;

use dl_syntax::{Diagnostic, Logic};

use crate::answer::Pairs;
use crate::folder::{self, Build, MANIFEST, Machine, Manifest, Results};
use crate::peer::{Peer, java};
use crate::schedule::{self, Crew};
use crate::slurm::Cluster;
use crate::{
    About, Outcome, ReportOptions, Result, Selection, SlurmOptions, Task, entrant, refusal, report, slug, suite,
};

/// What to run, and where.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// Folders of problems, or single files.
    pub suites: Vec<PathBuf>,
    /// What solvers are asked about each file.
    pub task: Task,
    /// For each classification or realisation. The default is one.
    pub threads: Option<usize>,
    /// Which of the suites' problems.
    pub selection: Selection,
    /// Wall time for each problem, translation included. The default is 10 s.
    pub timeout: Duration,
    /// Resident memory for each problem.
    pub memory_mib: Option<u64>,
    /// Without any, the default solvers and those of `config`.
    pub solvers: Vec<String>,
    /// A TOML file that describes users' own solvers.
    pub config: Option<PathBuf>,
    /// What holds of every role.
    pub logic: Logic,
    /// How many runs at a time. The default is one here, and as many as it allows on a cluster.
    pub jobs: Option<usize>,
    /// Whether a family goes on past its first failure.
    pub all: bool,
    /// The result folder. The default is under `runs/`, named for the suites and the limits.
    pub out: Option<PathBuf>,
    /// Run as a Slurm job array.
    pub slurm: Option<SlurmOptions>,
    /// The command line, for the record.
    pub command: Vec<String>,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self {
            suites: Vec::new(),
            task: Task::Check,
            threads: None,
            selection: Selection::default(),
            timeout: Duration::from_secs(10),
            memory_mib: None,
            solvers: Vec::new(),
            config: None,
            logic: Logic::K,
            jobs: None,
            all: false,
            out: None,
            slurm: None,
            command: Vec::new(),
        }
    }
}

/// What a user may want to see while a run goes on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// Something to know.
    Note(String),
    /// Something that may spoil the results.
    Warning(String),
    /// How far it has come. Problems past a family's first failure count as done.
    #[allow(missing_docs)]
    #[non_exhaustive]
    Progress { done: usize, total: usize, current: String },
}

/// Makes the runs that the folder still lacks, and writes its report.
pub fn run(options: &RunOptions, observe: &(dyn Fn(Event) + Sync)) -> Result<Outcome> {
    if options.timeout.is_zero() || options.memory_mib == Some(0) || [options.jobs, options.threads].contains(&Some(0))
    {
        return Err(Diagnostic::new("--timeout, --memory, --jobs and --threads must be above 0"));
    }
    if options.threads.is_some() && options.task.is_check() {
        return Err(Diagnostic::new("--threads is for --task classify and --task realize"));
    }
    let note = |text| observe(Event::Note(text));
    let entrants = entrant::choose(&options.solvers, options.task, options.config.as_deref(), &note)?;
    let names = Vec::from_iter(entrants.iter().map(|entrant| entrant.name.clone()));
    let (suites, problems) = suite::list(&options.suites, options.task, &options.selection, &note)?;
    let mut manifest = Manifest {
        format: folder::format(options.task),
        task: options.task,
        threads: options.threads.filter(|&threads| threads > 1),
        build: Build::own()?,
        commands: vec![shell_line(&options.command)],
        machine: Machine::this(),
        timeout_s: options.timeout.as_secs_f64(),
        memory_mib: options.memory_mib,
        logic: options.logic.name().into(),
        solvers: entrants,
        suites,
        problems,
    };
    let (folder, _lock) = claim(options.out.as_deref(), &mut manifest, &note)?;
    let solvers = Vec::from_iter((0..manifest.solvers.len()).filter(|&s| names.contains(&manifest.solvers[s].name)));
    furnish(&folder, &manifest, &solvers)?;
    let still_to_do = || {
        let results = Results::read(&folder, &manifest, 0)?;
        Ok((schedule::pending(&manifest, &results, &solvers, options.all), results.len()))
    };

    let (mut pending, stored) = still_to_do()?;
    if stored > 0 {
        note(format!("resuming {}: {stored} runs are done", folder.display()));
    }
    let cluster = Cluster::new(&folder, &manifest, observe)?;
    if let Some(slurm) = &options.slurm {
        cluster.run(slurm, options.jobs, &|| Ok(still_to_do()?.0))?;
    } else {
        cluster.require_idle()?;
        let (jobs, cores) = (options.jobs.unwrap_or(1), Machine::this().cores);
        if let Some(threads) = manifest.threads.filter(|threads| jobs.saturating_mul(*threads) > cores) {
            observe(Event::Warning(format!(
                "{jobs} runs of {threads} threads exceed the {cores} cores, so times will be too long"
            )));
        } else if jobs > cores {
            observe(Event::Warning(format!("--jobs {jobs} exceeds the {cores} cores, so times will be too long")));
        }
        let crew = Crew { folder: &folder, manifest: &manifest, jobs, grace: Duration::ZERO, observe };
        while !pending.is_empty() {
            crew.run(&pending).map_err(|error| Diagnostic::new(format!("{error}; the same command resumes")))?;
            pending = still_to_do()?.0;
        }
    }
    report(&folder, &ReportOptions::default())
}

/// Puts the known answers into the folder, so that a report needs nothing else, and what Java's reasoners need.
fn furnish(folder: &Path, manifest: &Manifest, solvers: &[usize]) -> Result<()> {
    for item in &manifest.problems {
        if let Some(known) = item.known.as_ref().filter(|known| !folder.join(known.answer.file()).exists()) {
            let file = manifest.suites[item.suite].root.join(&known.file);
            Pairs::read(&file, manifest.task)?.store(folder).about(folder)?;
        }
    }
    let mut entrants = solvers.iter().map(|&solver| &manifest.solvers[solver]);
    entrants
        .find(|entrant| Peer::of(entrant).is_some_and(Peer::is_java))
        .map_or(Ok(()), |java| java::compile(java, folder))
}

/// Locks the result folder and brings its manifest up to date. A default name moves on past other results.
fn claim(out: Option<&Path>, manifest: &mut Manifest, note: &dyn Fn(String)) -> Result<(PathBuf, File)> {
    let mut name = Vec::from_iter(manifest.suites.iter().take(3).map(|suite| slug(&suite.name))).join("+");
    name.extend((!manifest.task.is_check()).then(|| format!("-{}", manifest.task.name())));
    name += &format!("-{}s", manifest.timeout_s);
    name.extend(manifest.memory_mib.map(|mib| format!("-{mib}mib")));
    name.extend((manifest.logic != Logic::K.name()).then(|| format!("-{}", manifest.logic)));
    let mut folder = out.map_or_else(|| Path::new("runs").join(&name), PathBuf::from);
    let mut number = 1;
    loop {
        let lock = folder::lock(&folder)?;
        let earlier = folder.join(MANIFEST).exists().then(|| Manifest::read(&folder)).transpose()?;
        let Some(change) = earlier.as_ref().and_then(|earlier| manifest.change_since(earlier)) else {
            earlier.into_iter().for_each(|earlier| manifest.continue_from(earlier));
            manifest.write(&folder)?;
            return Ok((folder, lock));
        };
        if out.is_some() {
            let advice = "Results are never mixed: choose another --out, or remove this folder";
            return Err(refusal(&folder, format!("{change} since these results were made. {advice}")));
        }
        note(format!("not resuming {}: {change}", folder.display()));
        number += 1;
        folder.set_file_name(format!("{name}-{number}"));
    }
}

/// Words as a POSIX shell would read them back.
pub(crate) fn shell_line(words: &[String]) -> String {
    let quote = |word: &String| {
        let is_plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./:=,+@%".contains(c));
        if is_plain { word.clone() } else { format!("'{}'", word.replace('\'', r"'\''")) }
    };
    Vec::from_iter(words.iter().map(quote)).join(" ")
}
