//! Results as lines of JSON, each stored as its run ends.
//!
//! Every process writes a new file, since appending to a shared one is not safe on a network file system. A file's
//! first line is its [`Machine`]. A line that a crash or a full disk cut short is ignored, and its run is repeated.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use dl_provers::Status;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Machine, Manifest};
use crate::worker::Measurement;
use crate::{About, Result};

pub(super) const JOURNAL: &str = "journal";
/// A write survives our own death at once. Only a power cut can cost the results of this much time.
const SYNC_EVERY: Duration = Duration::from_secs(5);

#[derive(Serialize, Deserialize)]
struct Record<'a> {
    problem: Cow<'a, str>,
    solver: Cow<'a, str>,
    run: Cow<'a, Measurement>,
}

pub(crate) struct Journal {
    path: PathBuf,
    file: File,
    synced: Instant,
}

impl Journal {
    pub fn create(folder: &Path) -> Result<Self> {
        let (folder, machine) = (folder.join(JOURNAL), Machine::this());
        fs::create_dir_all(&folder).about(&folder)?;
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis();
        let path = folder.join(format!("{now}-{:08x}.jsonl", fastrand::u32(..)));
        let mut journal = Self { file: File::create_new(&path).about(&path)?, path, synced: Instant::now() };
        journal.line(&machine)?;
        Ok(journal)
    }

    pub fn append(&mut self, problem: &str, solver: &str, run: &Measurement) -> Result<()> {
        self.line(&Record { problem: problem.into(), solver: solver.into(), run: Cow::Borrowed(run) })
    }

    fn line(&mut self, value: &impl Serialize) -> Result<()> {
        let mut line = serde_json::to_vec(value).about(&self.path)?;
        line.push(b'\n');
        self.file.write_all(&line).about(&self.path)?;
        if self.synced.elapsed() > SYNC_EVERY {
            self.file.sync_data().about(&self.path)?;
            self.synced = Instant::now();
        }
        Ok(())
    }
}

/// Every stored run, by problem and solver.
pub(crate) struct Results {
    solvers: usize,
    runs: Vec<Option<Measurement>>,
    /// The kinds of machine that they were made on.
    pub machines: IndexSet<String>,
}

impl Results {
    /// Keeps about `log_bytes` of all the logs together: the start and the end of each.
    pub fn read(folder: &Path, manifest: &Manifest, log_bytes: usize) -> Result<Self> {
        let problems: FxHashMap<&str, usize> = manifest.problems.iter().map(|item| &*item.id).zip(0..).collect();
        let (solvers, count) = (manifest.solvers.len(), manifest.problems.len() * manifest.solvers.len());
        let mut results = Self { solvers, runs: vec![None; count], machines: IndexSet::new() };
        let folder = folder.join(JOURNAL);
        if !folder.exists() {
            return Ok(results);
        }
        let entries = fs::read_dir(&folder).about(&folder)?.map(|entry| entry.map(|entry| entry.path()));
        let mut files = entries.collect::<Result<Vec<_>, _>>().about(&folder)?;
        files.sort();
        for path in files.iter().filter(|path| path.extension().is_some_and(|end| end == "jsonl")) {
            let mut machine = None;
            for line in BufReader::new(File::open(path).about(path)?).split(b'\n') {
                let line = line.about(path)?;
                let Ok(record) = serde_json::from_slice::<Record>(&line) else {
                    machine = serde_json::from_slice::<Machine>(&line).ok().or(machine);
                    continue;
                };
                let solver = manifest.solvers.iter().position(|solver| solver.name == record.solver);
                if let Some((problem, solver)) = problems.get(&*record.problem).zip(solver) {
                    let mut run = record.run.into_owned();
                    run.log = shortened(run.log, log_bytes / count);
                    results.runs[problem * solvers + solver].get_or_insert(run);
                    results.machines.extend(machine.take().map(|machine| machine.to_string()));
                }
            }
        }
        Ok(results)
    }

    pub fn get(&self, problem: usize, solver: usize) -> Option<&Measurement> {
        self.runs[problem * self.solvers + solver].as_ref()
    }

    pub fn get_mut(&mut self, problem: usize, solver: usize) -> Option<&mut Measurement> {
        self.runs[problem * self.solvers + solver].as_mut()
    }

    pub fn len(&self) -> usize {
        self.runs.iter().flatten().count()
    }

    /// As if the time limit had been `seconds`. A wrong answer stays, since it must not be hidden.
    pub fn lower_time_limit(&mut self, manifest: &Manifest, seconds: f64) {
        for (runs, item) in self.runs.chunks_mut(self.solvers.max(1)).zip(&manifest.problems) {
            for run in runs.iter_mut().flatten().filter(|run| run.wall_s > seconds && !item.is_contradicted_by(run)) {
                run.reason = format!("{} after {:.3} s", run.status, run.wall_s);
                (run.status, run.cpu_s, run.wall_s) = (Status::Timeout, run.cpu_s * seconds / run.wall_s, seconds);
                (run.answer, run.comparison) = (None, None);
                run.translate_s = run.translate_s.min(seconds);
            }
        }
    }
}

fn shortened(log: String, bytes: usize) -> String {
    if log.len() <= bytes {
        return log;
    }
    let boundary = |at: usize| (0..=at).rev().find(|&at| log.is_char_boundary(at)).unwrap_or(0);
    let (head, tail) = (&log[..boundary(bytes / 3)], &log[boundary(log.len() - bytes * 2 / 3)..]);
    if bytes == 0 { String::new() } else { format!("{head}\n[more in the journal]\n{tail}") }
}
