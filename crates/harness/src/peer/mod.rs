//! The other reasoners that classify and realize: how to call each, and what its ending means.

pub(crate) mod java;

use std::path::Path;
use std::process::Command;

use dl_provers::{Custom, Ending, Prover, Status};
use dl_syntax::Format;

use crate::Task;
use crate::entrant::Entrant;
use crate::worker::Job;

/// The exit code by which a user's reasoner says, as `dl-reason` does, that what it wrote is true but not all.
const PARTIAL: i32 = 3;
/// The names of those that need no configuration.
pub(crate) const NAMES: [&str; 3] = ["konclude", "elk", "hermit"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Peer<'a> {
    Konclude,
    Elk,
    Hermit,
    Own(&'a Custom),
}

/// What a peer's lines of output have said.
#[derive(Default)]
pub(crate) struct Signs {
    error: Option<String>,
    has_given_up: bool,
    is_inconsistent: bool,
    last_line: String,
}

/// What a peer that has ended leaves to be read.
pub(crate) enum Left {
    /// Its output. With `is_partial`, it says itself that there may be more.
    Output {
        is_partial: bool,
    },
    Inconsistency,
    Nothing(Status, String),
}

impl<'a> Peer<'a> {
    /// None for the built-in reasoner, and for a solver that only checks queries.
    pub fn new(name: &str, custom: Option<&'a Custom>) -> Option<Self> {
        match (custom, name) {
            (Some(custom), _) => matches!(custom.output.as_deref(), Some("pairs" | "owl")).then_some(Self::Own(custom)),
            (None, "konclude") => Some(Self::Konclude),
            (None, "elk") => Some(Self::Elk),
            (None, "hermit") => Some(Self::Hermit),
            _ => None,
        }
    }

    pub fn of(entrant: &'a Entrant) -> Option<Self> {
        Self::new(&entrant.name, entrant.custom.as_ref())
    }

    pub fn is_java(self) -> bool {
        matches!(self, Self::Elk | Self::Hermit)
    }

    pub fn takes(self, task: Task) -> bool {
        match self {
            Self::Konclude => true,
            Self::Own(Custom { task: Some(only), .. }) => only == task.name(),
            _ => !task.is_check(),
        }
    }

    /// The syntax that the ontology is converted to, or none if it gets the suite's own file.
    pub fn input(self) -> Result<Option<Format>, String> {
        let Self::Own(custom) = self else { return Ok(Some(Format::Ofn)) };
        let format =
            [Format::Ofn, Format::Ttl, Format::Rdf, Format::Krss].into_iter().find(|f| f.name() == custom.input);
        if format.is_none() && custom.input != "original" {
            return Err(format!("unknown input `{}`: expected original, ofn, ttl, rdf or krss", custom.input));
        }
        Ok(format)
    }

    /// Why a user's description makes no sense, if it does not.
    pub fn check(self) -> Result<(), String> {
        let Self::Own(custom) = self else { return Ok(()) };
        if [&custom.satisfiable, &custom.unsatisfiable, &custom.unknown].iter().any(|pattern| pattern.is_some()) {
            return Err("a solver that writes `pairs` or `owl` has no patterns".into());
        }
        if !self.takes(Task::Classify) && !self.takes(Task::Realize) {
            return Err("`task` must be classify or realize".into());
        }
        self.input().map(drop)
    }

    pub fn writes_owl(self) -> bool {
        match self {
            Self::Own(custom) => custom.output.as_deref() == Some("owl"),
            _ => self == Self::Konclude,
        }
    }

    /// Whether pairs that it misses are no fault. ELK ignores all that is not EL, and Konclude rules and keys.
    pub fn may_miss_pairs(self, has_rules_or_keys: bool) -> bool {
        match self {
            Self::Konclude => has_rules_or_keys,
            Self::Own(custom) => custom.incomplete,
            _ => self == Self::Elk,
        }
    }

    pub fn command(self, job: &Job, program: &Path, file: &Path, output: &Path) -> Command {
        let mut command = Command::new(program);
        match self {
            Self::Konclude => {
                let task = if job.task == Task::Realize { "realization" } else { "classification" };
                // It hangs with one worker.
                command.args([task, "-w", &job.threads.max(2).to_string(), "-i"]).arg(file).arg("-o").arg(output);
            }
            Self::Elk | Self::Hermit => _ = command.args(java::arguments(job, file, output)),
            Self::Own(custom) => {
                if !custom.command.iter().any(|word| word.contains("{output}")) {
                    command = Command::new("/bin/sh");
                    command.args(["-c", r#"exec "$@" >"$0""#]).arg(output).arg(program);
                }
                let mut values = job.limits.placeholders();
                values.extend([("{task}", job.task.name().into()), ("{threads}", job.threads.to_string())]);
                values.extend(
                    [("{output}", output), ("{file}", file)].map(|(key, path)| (key, path.display().to_string())),
                );
                command.args(custom.command[1..].iter().map(|word| dl_provers::fill(word, &values)));
            }
        }
        command
    }

    pub fn read(self, line: &str, signs: &mut Signs) {
        signs.last_line = line.chars().filter(|c| !c.is_control()).take(300).collect();
        match Prover::Konclude.read(line).filter(|_| self == Self::Konclude) {
            // It tries the parser of XML first, whose complaint says nothing about a file in functional syntax.
            Some(Status::Error) if signs.error.as_ref().is_none_or(|error| error.contains(">> XML parsing")) => {
                signs.error = Some(signs.last_line.clone());
            }
            Some(Status::Unknown) => signs.has_given_up = true,
            Some(Status::Unsatisfiable) => signs.is_inconsistent = true,
            _ => {}
        }
    }

    /// After an error in reading, Konclude answers for an empty ontology and exits with 0.
    pub fn conclude(self, signs: Signs, ending: Ending) -> Left {
        let last = signs.last_line;
        let failure = |cause: String| {
            Left::Nothing(
                Status::Error,
                if last.is_empty() { cause } else { format!("{cause}; its last line was: {last}") },
            )
        };
        match (ending, signs.error) {
            (Ending::Timeout, _) => Left::Nothing(Status::Timeout, String::new()),
            (Ending::Memout, _) => Left::Nothing(Status::Memout, String::new()),
            (_, Some(error)) => Left::Nothing(Status::Error, error),
            (Ending::Exit(0), _) if signs.is_inconsistent => Left::Inconsistency,
            (Ending::Exit(0), _) if signs.has_given_up => Left::Nothing(Status::Unknown, "a step failed".into()),
            (Ending::Exit(0), _) => Left::Output { is_partial: false },
            (Ending::Exit(PARTIAL), _) if matches!(self, Self::Own(_)) => Left::Output { is_partial: true },
            (Ending::Exit(java::UNSUPPORTED), _) if self.is_java() => Left::Nothing(Status::Unsupported, last),
            (Ending::Exit(java::OUT_OF_MEMORY), _) if self.is_java() => Left::Nothing(Status::Memout, last),
            (Ending::Exit(code), _) => failure(format!("it ended with exit code {code}")),
            (Ending::Signal(signal), _) => failure(format!("it was ended by signal {signal}")),
        }
    }
}
