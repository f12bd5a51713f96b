//! The provers that have an adapter, and where they are installed.

use std::fmt;
use std::path::PathBuf;
use std::process::Command;
use std::str::FromStr;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use dl_syntax::Diagnostic;

use crate::adapters::{self, Adapter};
use crate::{Limits, Runner, Status};

/// A prover or reasoner that has an adapter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Prover {
    Mona,
    Vampire,
    E,
    Spass,
    Cvc5,
    Konclude,
    FactPp,
    Z3,
}

impl Prover {
    /// Every prover.
    pub const ALL: &[Self] =
        &[Self::Mona, Self::Vampire, Self::E, Self::Spass, Self::Cvc5, Self::Konclude, Self::FactPp, Self::Z3];

    pub(crate) fn adapter(self) -> &'static Adapter {
        match self {
            Self::Mona => &adapters::mona::ADAPTER,
            Self::Vampire => &adapters::vampire::ADAPTER,
            Self::E => &adapters::e::ADAPTER,
            Self::Spass => &adapters::spass::ADAPTER,
            Self::Cvc5 => &adapters::cvc5::ADAPTER,
            Self::Konclude => &adapters::konclude::ADAPTER,
            Self::FactPp => &adapters::factpp::ADAPTER,
            Self::Z3 => &adapters::z3::ADAPTER,
        }
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.adapter().name
    }

    /// The executable: on `PATH`, or else in `~/.local/bin`. The error says how to install it.
    pub fn program(self) -> Result<PathBuf, Diagnostic> {
        let Adapter { title, program, package, .. } = self.adapter();
        let at_home = || which::which(std::env::home_dir()?.join(".local/bin").join(program)).ok();
        let found = which::which(program).ok().or_else(at_home).and_then(|path| std::path::absolute(path).ok());
        found.ok_or_else(|| {
            let debian = package.map_or(String::new(), |package| format!(" or `apt-get install {package}`"));
            Diagnostic::new(format!(
                "{title} is not installed: there is no `{program}` on PATH. \
                 Install it with `scripts/install-provers {self}`{debian}"
            ))
        })
    }

    /// Whether [`Prover::program`] finds it.
    pub fn is_installed(self) -> bool {
        self.program().is_ok()
    }

    /// The version that it prints, such as `1.4-18`.
    pub fn version(self) -> Result<String, Diagnostic> {
        /// Each program is asked once, and again if it is replaced.
        static ASKED: Mutex<Vec<(PathBuf, Option<SystemTime>, String)>> = Mutex::new(Vec::new());
        let program = self.program()?;
        let changed = program.metadata().and_then(|file| file.modified()).ok();
        let mut asked = ASKED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((.., version)) = asked.iter().find(|(path, time, _)| (path, time) == (&program, &changed)) {
            return Ok(version.clone());
        }
        let (arguments, marker) = self.adapter().version;
        let mut command = Command::new(&program);
        command.args(arguments);
        let mut version = None;
        let mut read = |line: &str| {
            if version.is_none() {
                let mut words = line.split_once(marker).into_iter().flat_map(|(_, rest)| rest.split(' ').take(2));
                version = words.find(|word| word.starts_with(|c: char| c.is_ascii_digit())).map(String::from);
            }
        };
        Runner::new()
            .and_then(|mut runner| runner.run(command, Limits::new(Some(Duration::from_secs(20)), None), &mut read))
            .map_err(|error| Diagnostic::new(format!("cannot run {self}: {error}")))?;
        let version = version.unwrap_or_else(|| "unknown".into());
        asked.push((program, changed, version.clone()));
        Ok(version)
    }

    /// What a line of its output says, if anything.
    #[doc(hidden)]
    pub fn read(self, line: &str) -> Option<Status> {
        (self.adapter().read)(line)
    }
}

impl fmt::Display for Prover {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Prover {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        Self::ALL.iter().copied().find(|prover| prover.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let known = Vec::from_iter(Self::ALL.iter().map(|prover| prover.name())).join(", ");
            Diagnostic::new(format!("unknown prover `{name}`: expected one of {known}"))
        })
    }
}
