//! The arguments that every reasoning command has.

use clap::Args;
use clap::builder::RangedU64ValueParser;
use dl_toolchain::{Optimisation, Options, ProverChoice};

use super::limits::Limits;
use crate::choice;
use crate::output::Destination;

#[derive(Args)]
pub(super) struct Reasoning {
    #[command(flatten)]
    pub limits: Limits,
    /// The outside prover; `auto` asks an installed one about what the built-in reasoner cannot decide
    #[arg(long, value_name = "NAME", default_value = "auto", ignore_case = true)]
    #[arg(value_parser = choice(ProverChoice::ALL, ProverChoice::name))]
    prover: ProverChoice,
    /// Do without these optimisations; no answer depends on them
    #[arg(long, value_name = "OPTIMISATION", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = choice(Optimisation::ALL, Optimisation::name))]
    disable: Vec<Optimisation>,
}

/// What the commands share that ask about a whole ontology.
#[derive(Args)]
pub(super) struct Survey {
    /// The number of threads; by default one for each core
    #[arg(short, long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=4096))]
    jobs: Option<usize>,
    #[command(flatten)]
    reasoning: Reasoning,
    #[command(flatten)]
    pub destination: Destination,
}

impl Survey {
    pub fn limits(&self) -> Limits {
        self.reasoning.limits
    }

    /// As [`Reasoning::options`], with the number of threads.
    pub fn options(&self) -> Options {
        let mut options = self.reasoning.options();
        options.jobs = self.jobs.unwrap_or(0);
        options
    }
}

impl Reasoning {
    /// The options, but for the limits, which count the time spent on reading too.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.prover, options.disable) = (self.prover, self.disable.clone());
        options
    }
}
