//! ELK and HermiT, which run through the OWL API and the small program beside this file.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use dl_syntax::Diagnostic;

use crate::entrant::Entrant;
use crate::worker::Job;
use crate::{About, Result, refusal, write};

/// The variable that holds the class path, if it is not that of `scripts/install-java-peers`.
const CLASS_PATH: &str = "JAVA_PEERS";
/// Where the result folder keeps the compiled program, for every node of a cluster to find.
const CLASSES: &str = "java";
pub(super) const UNSUPPORTED: i32 = 4;
pub(super) const OUT_OF_MEMORY: i32 = 5;

/// `java`, and the jars of the class path.
pub(crate) fn find(name: &str) -> Result<(PathBuf, Vec<PathBuf>)> {
    let missing = |cause: &str| {
        let advice = format!("Run `scripts/install-java-peers`, or set {CLASS_PATH} to a class path with the OWL API");
        Diagnostic::new(format!("{name} is not installed: {cause}. {advice}"))
    };
    let mut jars = Vec::new();
    for entry in std::env::split_paths(&std::env::var_os(CLASS_PATH).or_else(installed).unwrap_or_default()) {
        match entry.parent().filter(|_| entry.ends_with("*")) {
            Some(folder) => jars.extend(sorted_entries(&Path::new(".").join(folder))),
            None => jars.push(entry),
        }
    }
    jars.retain(|jar| jar.is_file() && jar.extension().is_some_and(|end| end.eq_ignore_ascii_case("jar")));
    if jars.is_empty() {
        return Err(missing("there are no jars"));
    }
    let java = which::which("java").map_err(|_| missing("there is no `java` on PATH"))?;
    let absolute = |path: PathBuf| std::path::absolute(&path).about(path);
    Ok((absolute(java)?, jars.into_iter().map(absolute).collect::<Result<_>>()?))
}

fn sorted_entries(folder: &Path) -> Vec<PathBuf> {
    let mut entries = Vec::from_iter(folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()));
    entries.sort();
    entries
}

fn installed() -> Option<OsString> {
    let cache = std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
    let cache = cache.or_else(|| Some(std::env::home_dir()?.join(".cache")))?.join("dl-toolchain");
    let is_whole = |name: &str| name.starts_with("java-peers-") && !name.ends_with(".new");
    let mut folders = sorted_entries(&cache).into_iter();
    Some(folders.rfind(|path| path.file_name().is_some_and(|name| is_whole(&name.to_string_lossy())))?.join("*").into())
}

/// The number that ends the name of the reasoner's jar.
pub(crate) fn version(name: &str, jars: &[PathBuf]) -> String {
    let stems =
        jars.iter().filter_map(|jar| jar.file_stem()?.to_str()).filter(|stem| stem.to_lowercase().contains(name));
    let mut numbers =
        stems.filter_map(|stem| stem.rsplit('-').find(|part| part.starts_with(|c: char| c.is_ascii_digit())));
    numbers.next().unwrap_or("unknown").into()
}

fn class_path(entrant: &Entrant, first: PathBuf) -> OsString {
    let jars = entrant.files.keys().filter(|&file| Some(file) != entrant.program.as_ref());
    jars.fold(first.into_os_string(), |mut path, jar| {
        path.extend([":".as_ref(), jar.as_os_str()]);
        path
    })
}

/// Compiles the program into the result folder, so that no run pays for that.
pub(crate) fn compile(entrant: &Entrant, folder: &Path) -> Result<()> {
    let classes = folder.join(CLASSES);
    if classes.join("Peer.class").exists() {
        return Ok(());
    }
    let source = classes.join("Peer.java");
    write(&source, include_str!("Peer.java"))?;
    let mut javac = Command::new("javac");
    javac.args(["-nowarn", "-cp"]).arg(class_path(entrant, classes.clone())).arg("-d").arg(&classes).arg(&source);
    let output = javac.output().map_err(|error| {
        Diagnostic::new(format!("cannot run `javac`: {error}. {} needs a Java development kit", entrant.name))
    })?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    let first = complaint.lines().next().unwrap_or_default();
    output.status.success().then_some(()).ok_or_else(|| refusal(source, format!("is the OWL API missing? {first}")))
}

pub(super) fn arguments(job: &Job, file: &Path, output: &Path) -> Vec<OsString> {
    // The heap is not all of the process.
    let heap = job.limits.memory_mib.map_or("-XX:MaxRAMPercentage=75".into(), |mib| format!("-Xmx{}m", mib * 7 / 8));
    let options = [&*heap, "-Xss64m", "-Dorg.slf4j.simpleLogger.defaultLogLevel=off", "-cp"];
    // ELK starts a worker for each processor.
    let mut arguments = vec![format!("-XX:ActiveProcessorCount={}", job.threads).into()];
    arguments.extend(options.map(OsString::from));
    arguments.push(class_path(&job.entrant, job.folder.join(CLASSES)));
    arguments.extend(["Peer", &job.entrant.name, job.task.name()].map(OsString::from));
    arguments.extend([file, output].map(OsString::from));
    arguments
}
