//! A prover together with the translation that it is given.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::{fmt, fs, io};

use dl_syntax::{Diagnostic, Problem};

use crate::adapters::custom::Patterns;
use crate::adapters::{Attempt, Reader, Task};
use crate::input::Input;
use crate::plan::Test;
use crate::{Custom, Limits, Plan, Prover, Report, Runner};

/// A prover and its translation, parsed from a name such as `mona:t2b`, `e:relevant-only` or `konclude`.
#[derive(Clone, Debug)]
pub struct Solver {
    name: String,
    input: Input,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    Known(Prover),
    Custom(Custom),
}

impl Solver {
    /// A user's own solver. Its patterns are checked by [`Solver::program`].
    pub fn custom(name: &str, custom: Custom) -> Result<Self, Diagnostic> {
        if custom.task.is_some() || custom.incomplete {
            return Err(Diagnostic::new(format!(
                "solver `{name}`: `task` and `incomplete` need the output pairs or owl"
            )));
        }
        let input = custom.input.parse().map_err(|error| Diagnostic::new(format!("solver `{name}`: {error}")))?;
        Ok(Self { name: name.into(), input, kind: Kind::Custom(custom) })
    }

    /// The prover, unless this is a user's own.
    pub fn prover(&self) -> Option<Prover> {
        match self.kind {
            Kind::Known(prover) => Some(prover),
            Kind::Custom(_) => None,
        }
    }

    /// The executable, or why this solver cannot run.
    pub fn program(&self) -> Result<PathBuf, Diagnostic> {
        match &self.kind {
            Kind::Known(prover) => prover.program(),
            Kind::Custom(custom) => custom
                .patterns()
                .and_then(|_| custom.program())
                .map_err(|cause| Diagnostic::new(format!("solver `{self}`: {cause}"))),
        }
    }

    /// Translates the problem into files in `folder`. The inner error is a refusal of the problem.
    #[doc(hidden)]
    pub fn plan(&self, problem: &Problem, folder: &Path) -> io::Result<Result<Plan, Diagnostic>> {
        let tasks = match self.input.tasks(problem) {
            Ok(tasks) => tasks,
            Err(refusal) => return Ok(Err(refusal)),
        };
        let mut tests = Vec::new();
        for (number, task) in (1..).zip(tasks) {
            let mut file = format!("problem{number}.{}", self.input.extension());
            fs::write(folder.join(&file), task.text())?;
            let attempts = match &self.kind {
                Kind::Known(prover) => (prover.adapter().attempts)(&task),
                Kind::Custom(custom) => vec![Attempt::with(1, custom.command.iter().skip(1))],
            };
            if let Some(configuration) = self.prover().and_then(|prover| prover.adapter().configuration) {
                let text = configuration(&file);
                file = format!("problem{number}.conf");
                fs::write(folder.join(&file), text)?;
            }
            let doubt = match task {
                Task::Tptp(_, output) if !output.model_is_trusted => {
                    Some(output.warnings.first().map(|warning| warning.to_string()).unwrap_or_default())
                }
                _ => None,
            };
            tests.push(Test { file, attempts, doubt });
        }
        Ok(Ok(Plan { tests }))
    }

    /// Runs `program` on a plan whose files are in the runner's folder.
    #[doc(hidden)]
    pub fn run(&self, program: &Path, plan: &Plan, runner: &mut Runner, limits: Limits) -> io::Result<Report> {
        let reader = match &self.kind {
            Kind::Known(prover) => Reader::Known(prover.adapter()),
            Kind::Custom(custom) => match custom.patterns().map_err(io::Error::other)? {
                Patterns::Mona => Reader::Known(Prover::Mona.adapter()),
                patterns => Reader::Custom(patterns),
            },
        };
        plan.run(program, &reader, runner, limits)
    }
}

/// The prover on its `auto` translation.
impl From<Prover> for Solver {
    fn from(prover: Prover) -> Self {
        let input = Input::new(prover.adapter().language, None).expect("every language has a default input");
        Self { name: prover.name().into(), input, kind: Kind::Known(prover) }
    }
}

impl FromStr for Solver {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        let (prover, translation) = name.split_once(':').map_or((name, None), |(prover, rest)| (prover, Some(rest)));
        let prover: Prover = prover.parse()?;
        let input = Input::new(prover.adapter().language, translation)?;
        Ok(Self { name: name.to_ascii_lowercase(), input, kind: Kind::Known(prover) })
    }
}

impl fmt::Display for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}
