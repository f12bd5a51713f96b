//! The provers that have an adapter, and where they are installed.

use std::fmt;
use std::path::PathBuf;
use std::process::Command;
use std::str::FromStr;
use std::time::Duration;

use dl_syntax::Diagnostic;

use crate::adapters::{self, Adapter};
use crate::{Limits, Runner};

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
}

impl Prover {
    /// Every prover.
    pub const ALL: &[Self] =
        &[Self::Mona, Self::Vampire, Self::E, Self::Spass, Self::Cvc5, Self::Konclude, Self::FactPp];

    pub(crate) fn adapter(self) -> &'static Adapter {
        match self {
            Self::Mona => &adapters::mona::ADAPTER,
            Self::Vampire => &adapters::vampire::ADAPTER,
            Self::E => &adapters::e::ADAPTER,
            Self::Spass => &adapters::spass::ADAPTER,
            Self::Cvc5 => &adapters::cvc5::ADAPTER,
            Self::Konclude => &adapters::konclude::ADAPTER,
            Self::FactPp => &adapters::factpp::ADAPTER,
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
        let (arguments, marker) = self.adapter().version;
        let mut command = Command::new(self.program()?);
        command.args(arguments);
        let mut version = None;
        let mut read = |line: &str| {
            if version.is_none() {
                version = line.split_once(marker).and_then(|(_, rest)| rest.split(' ').next()).map(String::from);
            }
        };
        Runner::new()
            .and_then(|mut runner| runner.run(command, Limits::new(Some(Duration::from_secs(20)), None), &mut read))
            .map_err(|error| Diagnostic::new(format!("cannot run {self}: {error}")))?;
        Ok(version.unwrap_or_else(|| "unknown".into()))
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
