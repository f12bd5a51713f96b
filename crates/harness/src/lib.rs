//! Benchmark suites, runs that resume, and their reports: the library behind `bench-harness`.
//!
//! Each run happens in further processes of the calling program, so a program that calls [`run`] must start with
//! [`serve_if_asked`].
//!
//! ```
//! let folder = tempfile::tempdir()?;
//! let mut options = harness::generate::T98Options::default();
//! options.max = 3;
//! harness::generate::t98(folder.path(), &options)?;
//!
//! let family = std::fs::read_to_string(folder.path().join("k_ph_p.txt"))?;
//! assert!(family.contains("1: (dia(p101 & p201)) -> (dia(p101 & p201))"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod entrant;
mod folder;
pub mod generate;
mod peer;
mod report;
mod run;
mod schedule;
mod slurm;
mod suite;
mod task;
mod worker;

use std::fmt::Display;
use std::path::Path;

use dl_syntax::Diagnostic;

pub use entrant::list_solvers;
pub use report::{Outcome, ReportOptions, report};
pub use run::{Event, RunOptions, run};
pub use slurm::SlurmOptions;
pub use suite::Selection;
pub use task::Task;

type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// If this process was started by [`run`] to do a part of its work, does that and exits.
pub fn serve_if_asked() {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    let served = match (arguments.first().and_then(|role| role.to_str()), arguments.get(1..)) {
        (Some(worker::WORKER), _) => worker::serve(),
        (Some(worker::STAGE), Some([job, scratch])) => worker::stage(&job.to_string_lossy(), Path::new(scratch)),
        (Some(slurm::TASK), Some([folder, round])) => slurm::serve_task(Path::new(folder), Path::new(round)),
        _ => return,
    };
    std::process::exit(served.map_or_else(
        |error| {
            eprintln!("error: {error}");
            2
        },
        |()| 0,
    ))
}

/// Names the file that an error is about.
trait About<T> {
    fn about(self, path: impl AsRef<Path>) -> Result<T>;
}

impl<T, E: Display> About<T> for Result<T, E> {
    fn about(self, path: impl AsRef<Path>) -> Result<T> {
        self.map_err(|error| refusal(path, error))
    }
}

fn refusal(path: impl AsRef<Path>, cause: impl Display) -> Diagnostic {
    Diagnostic::at(path.as_ref().display().to_string(), 0, 0, cause.to_string())
}

/// Replaces a file, or leaves it as it was.
fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).about(folder)?;
    }
    dl_syntax::write_atomically(path, bytes).about(path)
}

/// The text of a file in any encoding.
fn read_text(path: &Path) -> Result<String> {
    Ok(dl_syntax::decode(&std::fs::read(path).about(path)?).about(path)?.into_owned())
}

/// A name made fit for a file or a job.
fn slug(name: &str) -> String {
    name.chars().take(60).map(|c| if c.is_alphanumeric() || "-_".contains(c) { c } else { '_' }).collect()
}

/// A compressed file is named like the one that it holds.
fn without_gz(file: &str) -> &str {
    file.strip_suffix(".gz").unwrap_or(file)
}
