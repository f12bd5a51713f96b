//! The solvers of a run: the built-in reasoner, provers with an adapter, and users' own.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use dl_provers::{Custom, Prover, Solver};
use dl_syntax::Diagnostic;
use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};

use crate::folder::sha256_of_file;
use crate::peer::{self, Peer, java};
use crate::report::Table;
use crate::{About, Result, Task, read_text, refusal};

const BUILTIN: &str = "builtin";
const DEFAULTS: [&str; 8] =
    ["mona:t1", "mona:t2", "mona:t2b", "mona:auto", "vampire:direct", "vampire:auto", "e:direct", "e:auto"];

/// A solver, with all that tells it from another of the same name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Entrant {
    pub name: String,
    pub custom: Option<Custom>,
    /// None for the built-in reasoner.
    pub program: Option<PathBuf>,
    pub version: String,
    /// The SHA-256 of the program, and of each file that a user's command or the class path names.
    pub files: BTreeMap<PathBuf, String>,
}

impl Entrant {
    /// None for the built-in reasoner.
    pub fn solver(&self) -> Result<Option<Solver>> {
        match &self.custom {
            Some(custom) => Solver::custom(&self.name, custom.clone()).map(Some),
            None if self.name == BUILTIN => Ok(None),
            None => self.name.parse().map(Some),
        }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        (&self.custom, &self.version) == (&other.custom, &other.version) && self.files.values().eq(other.files.values())
    }

    /// `known` spares asking one prover for its version again.
    fn find(name: &str, custom: Option<&Custom>, known: &[Self]) -> Result<Self> {
        let name: String = if custom.is_some() { name.into() } else { name.to_ascii_lowercase() };
        let version = env!("CARGO_PKG_VERSION").into();
        let mut entrant =
            Self { name: name.clone(), custom: custom.cloned(), program: None, version, files: BTreeMap::new() };
        let unknown = |error| Diagnostic::new(format!("solver `{name}`: {error}; see `bench-harness solvers`"));
        let (program, jars, prover) = match Peer::new(&name, custom) {
            Some(peer) if peer.is_java() => java::find(&name).map(|(java, jars)| (java, jars, None))?,
            Some(Peer::Own(custom)) => {
                (custom.program().map_err(|cause| unknown(Diagnostic::new(cause)))?, Vec::new(), None)
            }
            _ => match entrant.solver().map_err(unknown)? {
                Some(solver) => (solver.program()?, Vec::new(), solver.prover()),
                None => return Ok(entrant),
            },
        };
        entrant.program = Some(program.clone());
        if let Some(twin) = known
            .iter()
            .find(|other| other.program == entrant.program && other.custom == entrant.custom && jars.is_empty())
        {
            return Ok(Self { name: entrant.name, ..twin.clone() });
        }
        let arguments = custom.iter().flat_map(|custom| &custom.command[1..]).map(PathBuf::from);
        for file in arguments.filter(|path| is_input(path)).chain(jars.iter().cloned()).chain([program.clone()]) {
            entrant.files.insert(file.clone(), sha256_of_file(&file)?);
        }
        entrant.version = match prover {
            Some(prover) => prover.version()?,
            None if !jars.is_empty() => java::version(&name, &jars),
            None => format!("sha256:{}", &entrant.files[&program][..12]),
        };
        Ok(entrant)
    }
}

/// Whether an argument is a part of the solver, as a script or an archive is. Any other file may be one it writes.
fn is_input(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    let is_code = path.extension().is_some_and(|end| ["sh", "py", "pl", "rb", "js", "jar"].iter().any(|e| end == *e));
    path.is_absolute()
        && path.metadata().is_ok_and(|file| file.is_file() && (is_code || file.permissions().mode() & 0o111 != 0))
}

/// Whether the solver of this name does the task. One that is no peer only checks queries.
fn takes(name: &str, custom: Option<&Custom>, task: Task) -> bool {
    Peer::new(name, custom).map_or(task.is_check() || name == BUILTIN, |peer| peer.takes(task))
}

/// The named solvers, or without names the default ones and all those of the configuration file.
pub(crate) fn choose(
    names: &[String],
    task: Task,
    config: Option<&Path>,
    note: &dyn Fn(String),
) -> Result<Vec<Entrant>> {
    let customs = config.map(read_config).transpose()?.unwrap_or_default();
    let mut names = names.to_vec();
    if names.is_empty() {
        let has_program = |name: &&str| match name.parse::<Solver>() {
            Ok(solver) => solver.program().is_ok(),
            Err(_) => java::find(name).is_ok(),
        };
        let (defaults, script) = match task {
            Task::Check => (&DEFAULTS[..], "scripts/install-provers"),
            _ => (&peer::NAMES[..], "scripts/install-provers and scripts/install-java-peers"),
        };
        let defaults = defaults.iter().copied().filter(|&name| !customs.contains_key(name));
        let (installed, missing): (Vec<&str>, _) = defaults.partition(has_program);
        if !missing.is_empty() {
            note(format!("not installed, so left out: {}; see {script}", missing.join(", ")));
        }
        let own = customs.iter().filter(|(name, custom)| takes(name, Some(custom), task)).map(|(name, _)| &**name);
        names.extend([BUILTIN].into_iter().chain(installed).chain(own).map(String::from));
    }
    let mut entrants: Vec<Entrant> = Vec::new();
    for name in &names {
        let custom = customs.get(name);
        if !takes(&name.to_ascii_lowercase(), custom, task) {
            let fit = match task {
                Task::Check => "it needs --task classify or --task realize",
                _ => "take builtin, konclude, elk, hermit, or one of --config whose output is pairs or owl",
            };
            return Err(Diagnostic::new(format!("solver `{name}` is not for --task {}: {fit}", task.name())));
        }
        let entrant = Entrant::find(name, custom, &entrants)?;
        if entrants.iter().all(|other| other.name != entrant.name) {
            entrants.push(entrant);
        }
    }
    Ok(entrants)
}

fn read_config(path: &Path) -> Result<IndexMap<String, Custom>> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Config {
        #[serde(default)]
        solver: IndexMap<String, Custom>,
    }
    let text = read_text(path)?;
    let Config { mut solver } = toml::from_str(&text).map_err(|error| {
        let line = error.span().map_or(0, |span| text[..span.start].matches('\n').count() + 1);
        Diagnostic::at(path.display().to_string(), line as u32, 0, error.message())
    })?;
    let folders = [path.parent().unwrap_or(path), Path::new("")];
    for (name, custom) in &mut solver {
        // Configurations that are older than our adapters for Z3, ELK and HermiT may use those names.
        let is_taken = name.parse::<Solver>().is_ok_and(|solver| solver.prover() != Some(Prover::Z3));
        if name.is_empty() || name.eq_ignore_ascii_case(BUILTIN) || is_taken {
            return Err(refusal(path, format!("the name `{name}` is taken; give your solver another")));
        }
        // A solver runs in a scratch folder, so the files that it names need their full paths.
        for (position, word) in custom.command.iter_mut().enumerate() {
            let mut places = folders.iter().map(|folder| folder.join(&*word));
            if let Some(file) = places.find(|place| place.is_file() && (position > 0 || word.contains('/'))) {
                *word = std::path::absolute(&file).about(&file)?.display().to_string();
            }
        }
        match Peer::new(name, Some(custom)) {
            Some(peer) => peer.check().map_err(|cause| refusal(path, format!("solver `{name}`: {cause}")))?,
            None => _ = Solver::custom(name, custom.clone()).about(path)?,
        }
    }
    Ok(solver)
}

/// A table of every solver, those of the configuration file included, with its version or how to install it.
pub fn list_solvers(config: Option<&Path>) -> Result<String> {
    let mut table = Table::new("solvers", "", ["solver", "version", "program"]);
    table.text_columns = 3;
    let mut add = |name: &str, found: Result<Entrant>| {
        table.rows.push(match found {
            Ok(Entrant { version, program, .. }) => {
                vec![name.into(), version, program.map(|path| path.display().to_string()).unwrap_or_default()]
            }
            Err(missing) => vec![name.into(), "not installed".into(), missing.message],
        });
    };
    let customs = config.map(read_config).transpose()?.unwrap_or_default();
    let names = IndexSet::<&str>::from_iter(
        [BUILTIN].into_iter().chain(Prover::ALL.iter().map(|prover| prover.name())).chain(peer::NAMES),
    );
    for name in names.into_iter().filter(|&name| !customs.contains_key(name)) {
        add(name, Entrant::find(name, None, &[]));
    }
    for (name, custom) in customs {
        add(&name, Entrant::find(&name, Some(&custom), &[]));
    }
    table.note = "mona takes :t1, :t1-fo, :t2, :t2b, :t3 or :auto.\n\
        vampire, e, spass, cvc5 and z3 take :direct, :layered, :absorbed, :relevant-only, :module or :auto.\n\
        builtin, konclude, elk and hermit classify and realize; elk and hermit do nothing else."
        .into();
    Ok(table.text())
}
