//! The command line.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;
use clap::{Args, Parser, Subcommand};
use dl_syntax::Logic;
use harness::Task;

use crate::{choice, seconds};

const EXAMPLES: &str = "Examples:
  bench-harness run t98/ --timeout 1 --jobs 2
  bench-harness run t98/ --solver builtin --solver konclude --family k_ph --out runs/pigeons
  bench-harness report runs/pigeons --timeout 0.5
  bench-harness gen tasks galen.owl galen/ && bench-harness run galen/ --solver vampire:auto";

const RUN_EXAMPLES: &str = "Examples:
  bench-harness run t98/ --timeout 100 --memory 4096
  bench-harness run kt/ --logic kt --solver builtin,konclude
  bench-harness run ontologies/ --task classify --solver builtin,konclude,elk,hermit --timeout 60
  bench-harness run t98/ --config solvers.toml --slurm --partition short";

/// Benchmark description-logic reasoners and provers, and print tables fit to publish
#[derive(Parser)]
#[command(name = "bench-harness", version, after_help = EXAMPLES)]
pub enum Command {
    /// Run solvers on suites. The same command resumes
    #[command(after_help = RUN_EXAMPLES)]
    Run(Box<Run>),
    /// Rebuild the tables and plots of a result folder
    Report {
        /// The result folder
        dir: PathBuf,
        /// Score again at this lower time limit
        #[arg(long, value_name = "S", value_parser = seconds)]
        timeout: Option<Duration>,
        /// The solvers of the saved scatter plot [default: the first two]
        #[arg(long, num_args = 2, value_names = ["X", "Y"])]
        scatter: Vec<String>,
        /// Write here, and not into the result folder
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
    /// Generate a suite
    #[command(subcommand)]
    Gen(Generate),
    /// List the solvers, with their versions
    Solvers {
        /// List the solvers of this TOML file too
        #[arg(long, value_name = "FILE")]
        config: Option<PathBuf>,
    },
    /// Run any command under limits, and print ending,wall_s,cpu_s,peak_mib
    Measure {
        /// The limit on wall time
        #[arg(long, value_name = "S", value_parser = seconds)]
        timeout: Option<Duration>,
        /// The limit on resident memory
        #[arg(long, value_name = "MIB", value_parser = RangedU64ValueParser::<u64>::new().range(1..))]
        memory: Option<u64>,
        /// The program and its arguments
        #[arg(required = true, trailing_var_arg = true)]
        command: Vec<String>,
    },
}

#[derive(Args)]
pub struct Run {
    /// A folder of problems. A missing t98/ is generated
    #[arg(required = true, value_name = "SUITE")]
    pub suites: Vec<PathBuf>,
    /// Answer each file's queries, or classify or realize each file
    #[arg(long, default_value = "check", ignore_case = true, value_parser = choice(Task::ALL, Task::name))]
    pub task: Task,
    /// The threads of each classification or realisation [default: 1]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=4096))]
    pub threads: Option<usize>,
    /// Wall time for each problem, translation included
    #[arg(long, value_name = "S", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
    /// Resident memory for each problem
    #[arg(long, value_name = "MIB", value_parser = RangedU64ValueParser::<u64>::new().range(1..))]
    pub memory: Option<u64>,
    /// builtin, PROVER:TRANSLATION, konclude, factpp, elk, hermit, or a name from --config; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub solver: Vec<String>,
    /// A TOML file that adds solvers
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Make the roles reflexive (kt), or reflexive and transitive (s4)
    #[arg(long, default_value = "k", ignore_case = true, value_parser = choice(&Logic::ALL, Logic::name))]
    pub logic: Logic,
    /// How many runs at a time [default: 1; no limit with --slurm]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    pub jobs: Option<usize>,
    /// Go on past a family's first failure. The score stays the same
    #[arg(long)]
    pub all: bool,
    /// Only the families, or single problems, whose name holds this text; may be repeated
    #[arg(long, value_name = "TEXT", value_delimiter = ',')]
    pub family: Vec<String>,
    /// Only these indices, such as 1-10,15,20
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = range)]
    pub index: Vec<RangeInclusive<usize>>,
    /// The result folder [default: under runs/, named for the suite and the limits]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Submit the runs as a Slurm job array, and follow it
    #[arg(long, help_heading = "Cluster")]
    pub slurm: bool,
    /// The partition to submit to
    #[arg(long, value_name = "NAME", requires = "slurm", help_heading = "Cluster")]
    pub partition: Option<String>,
    /// The account to charge
    #[arg(long, value_name = "NAME", requires = "slurm", help_heading = "Cluster")]
    pub account: Option<String>,
    /// Any other argument for sbatch, as in --sbatch=--time=2:00:00; may be repeated
    #[arg(long, value_name = "ARGUMENT", requires = "slurm", allow_hyphen_values = true, help_heading = "Cluster")]
    pub sbatch: Vec<String>,
}

#[derive(Subcommand)]
pub enum Generate {
    /// The 18 families of Tableaux'98
    T98(Families),
    /// Pigeonholes with counters, perfect matchings, cliques and colourings, and parity, each provable and not
    Combinatorial(Families),
    /// Satisfiable and unsatisfiable TBoxes of 1, 10, 100, ... modules
    Chain {
        /// The folder to write
        dir: PathBuf,
        /// The modules in the longest chain
        #[arg(long, value_name = "N", default_value_t = 100_000)]
        max: usize,
    },
    /// Universities in the manner of LUBM: a Horn variant, and one with disjunction, counting and nominals
    University {
        /// The folder to write
        dir: PathBuf,
        /// How many assertions a file has; may be repeated
        #[arg(long, value_name = "N", value_delimiter = ',', default_value = "100000")]
        assertions: Vec<usize>,
        /// The seed of the random choices
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
    },
    /// Subsumption tasks from an ontology, and its unfolded definitions in DIR/definitions
    Tasks {
        /// The ontology, in any format
        file: PathBuf,
        /// The folder to write
        dir: PathBuf,
        /// How many subsumptions that are entailed but not stated
        #[arg(long, value_name = "N", default_value_t = 200)]
        positive: usize,
        /// How many near misses
        #[arg(long, value_name = "N", default_value_t = 200)]
        negative: usize,
        /// How many unfolded definitions [default: all]
        #[arg(long, value_name = "N")]
        definitions: Option<usize>,
        /// The same seed draws the same tasks
        #[arg(long, value_name = "N", default_value_t = 1)]
        seed: u64,
    },
}

#[derive(Args)]
pub struct Families {
    /// The folder to write
    pub dir: PathBuf,
    /// The last index
    #[arg(long, value_name = "N", default_value_t = 21)]
    pub max: usize,
    /// Only the families whose name holds this text; may be repeated
    #[arg(long, value_name = "TEXT", value_delimiter = ',')]
    pub family: Vec<String>,
    /// Rename the atoms and shuffle the operands
    #[arg(long, value_name = "SEED")]
    pub scramble: Option<u64>,
}

fn range(text: &str) -> Result<RangeInclusive<usize>, String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.parse(), if last.is_empty() { Ok(usize::MAX) } else { last.parse() }) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("expected an index from 1, or a range such as 5-10 or 22-".into()),
    }
}
