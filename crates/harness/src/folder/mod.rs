//! The result folder: what was asked, in the manifest, and what came of it, in the journal.

mod journal;
mod machine;

use std::fs::{self, File, TryLockError};
use std::io::Read;
use std::path::Path;
use std::time::Duration;

use dl_provers::Limits;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub(crate) use journal::{Journal, Results};
pub(crate) use machine::Machine;

use crate::entrant::Entrant;
use crate::suite::{Item, Suite};
use crate::worker::{Job, own_program};
use crate::{About, Result, Task, refusal, write};

pub(crate) const MANIFEST: &str = "manifest.json";
const LOCK: &str = ".lock";
/// The newest format. Format 2 adds the tasks whose answers are pairs.
const FORMAT: u32 = 2;

/// The oldest format that can hold a task's results, so that every build that could read them does.
pub(crate) fn format(task: Task) -> u32 {
    if task.is_check() { 1 } else { FORMAT }
}

/// All that results depend on. Invariant: problems never change, and solvers are only added at the end.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub format: u32,
    pub build: Build,
    /// Each different command that has worked on the folder.
    pub commands: Vec<String>,
    /// Where the folder was made. The journal says where each run was.
    pub machine: Machine,
    pub timeout_s: f64,
    pub memory_mib: Option<u64>,
    pub logic: String,
    #[serde(default, skip_serializing_if = "Task::is_check")]
    pub task: Task,
    /// For each run of a task whose answers are pairs, if not one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub threads: Option<usize>,
    pub solvers: Vec<Entrant>,
    pub suites: Vec<Suite>,
    pub problems: Vec<Item>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Build {
    pub version: String,
    pub sha256: String,
}

impl Build {
    pub fn own() -> Result<Self> {
        Ok(Self { version: env!("CARGO_PKG_VERSION").into(), sha256: sha256_of_file(&own_program())? })
    }
}

impl Manifest {
    pub fn read(folder: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        let path = folder.join(MANIFEST);
        if !path.exists() {
            return Err(refusal(folder, format!("this is not a result folder: it has no {MANIFEST}")));
        }
        let bytes = fs::read(&path).about(&path)?;
        let Version { format } = serde_json::from_slice(&bytes).about(&path)?;
        if !(1..=FORMAT).contains(&format) {
            return Err(refusal(&path, format!("it has format version {format}, but this build reads 1 to {FORMAT}")));
        }
        let manifest: Self = serde_json::from_slice(&bytes).about(&path)?;
        if format != self::format(manifest.task) {
            return Err(refusal(
                &path,
                format!("format version {format} is not that of the task {}", manifest.task.name()),
            ));
        }
        let is_sound = Duration::try_from_secs_f64(manifest.timeout_s).is_ok()
            && manifest.problems.iter().all(|item| item.suite < manifest.suites.len());
        if is_sound { Ok(manifest) } else { Err(refusal(&path, "it is damaged")) }
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        write(&folder.join(MANIFEST), serde_json::to_vec_pretty(self).about(folder)?)
    }

    /// Why results under `self` cannot be mixed with those under `earlier`.
    pub fn change_since(&self, earlier: &Self) -> Option<String> {
        let memory = |manifest: &Self| manifest.memory_mib.map_or("none".into(), |mib| format!("{mib} MiB"));
        let threads = |manifest: &Self| manifest.threads.unwrap_or(1).to_string();
        let settings = [
            ("task", earlier.task.name().into(), self.task.name().into()),
            ("number of threads", threads(earlier), threads(self)),
            ("time limit", format!("{} s", earlier.timeout_s), format!("{} s", self.timeout_s)),
            ("memory limit", memory(earlier), memory(self)),
            ("logic", earlier.logic.clone(), self.logic.clone()),
        ];
        if let Some((setting, old, new)) = settings.iter().find(|(_, old, new)| old != new) {
            return Some(format!("the {setting} has changed from {old} to {new}"));
        }
        if self.build != earlier.build {
            return Some("the build of bench-harness has changed".into());
        }
        for (new, old) in self.solvers.iter().flat_map(|new| earlier.solvers.iter().map(move |old| (new, old))) {
            if new.name == old.name && !new.is_same(old) {
                return Some(format!("the version or the command of solver {} has changed", new.name));
            }
        }
        for (new, old) in self.suites.iter().zip(&earlier.suites) {
            if let Some(file) =
                new.files.keys().chain(old.files.keys()).find(|f| new.files.get(*f) != old.files.get(*f))
            {
                return Some(format!("the input {file} has changed, or has been added or left out"));
            }
        }
        (self.problems != earlier.problems).then(|| "the problems or their known answers have changed".into())
    }

    /// Keeps the earlier solvers in their places. Paths are those of today.
    pub fn continue_from(&mut self, earlier: Self) {
        let mut solvers = earlier.solvers;
        for new in self.solvers.drain(..) {
            match solvers.iter_mut().find(|old| old.name == new.name) {
                Some(old) => *old = new,
                None => solvers.push(new),
            }
        }
        self.commands.retain(|command| !earlier.commands.contains(command));
        self.commands.splice(..0, earlier.commands);
        (self.solvers, self.machine) = (solvers, earlier.machine);
    }

    pub fn job(&self, folder: &Path, problem: usize, solver: usize) -> Job {
        let item = &self.problems[problem];
        Job {
            task: self.task,
            step: Default::default(),
            threads: self.threads.unwrap_or(1),
            folder: folder.into(),
            root: self.suites[item.suite].root.clone(),
            question: item.question.clone(),
            logic: self.logic.clone(),
            entrant: self.solvers[solver].clone(),
            limits: Limits::new(Some(Duration::from_secs_f64(self.timeout_s)), self.memory_mib),
        }
    }
}

/// Makes the folder and holds it until the result is dropped or the process ends, however it ends.
pub(crate) fn lock(folder: &Path) -> Result<File> {
    fs::create_dir_all(folder).about(folder)?;
    if !folder.join(MANIFEST).exists() && folder.join(journal::JOURNAL).exists() {
        return Err(refusal(folder, format!("it holds results but no {MANIFEST}; choose another --out")));
    }
    // A report replaces and removes files of these names.
    if !folder.join(MANIFEST).exists()
        && let Some(file) = crate::report::files().find(|file| folder.join(file).exists())
    {
        return Err(refusal(
            folder,
            format!("it is no result folder, and its {file} would be lost; choose another --out"),
        ));
    }
    let file = File::options().create(true).append(true).open(folder.join(LOCK)).about(folder)?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => Err(refusal(folder, "the folder is locked: another run is using it")),
        Err(TryLockError::Error(error)) => Err(refusal(folder, format!("cannot lock the folder: {error}"))),
    }
}

pub(crate) fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

pub(crate) fn sha256_of_file(path: &Path) -> Result<String> {
    let (mut file, mut hash, mut buffer) = (File::open(path).about(path)?, Sha256::new(), vec![0; 1 << 16]);
    while let count @ 1.. = file.read(&mut buffer).about(path)? {
        hash.update(&buffer[..count]);
    }
    Ok(format!("{:x}", hash.finalize()))
}
