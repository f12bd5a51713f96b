//! `dl-reason query`.

use std::time::Instant;

use clap::Args;
use dl_toolchain::ErrorKind;

use super::classify::{MARGIN, report};
use super::reasoning::Survey;
use crate::input::{Asking, Input};
use crate::{Exit, Failure};

/// List the instances, subclasses, superclasses or equivalents of a class expression
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Query {
    #[command(flatten)]
    wanted: Wanted,
    /// Only the nearest classes, or the instances that are in no class below the expression
    #[arg(long)]
    direct: bool,
    #[command(flatten)]
    survey: Survey,
    #[command(flatten)]
    input: Input,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
struct Wanted {
    /// The named individuals that must be in this class expression, which may be KRSS or Manchester syntax
    #[arg(long, value_name = "EXPRESSION")]
    instances: Option<String>,
    /// The satisfiable classes strictly below it
    #[arg(long, value_name = "EXPRESSION")]
    subclasses: Option<String>,
    /// The classes strictly above it
    #[arg(long, value_name = "EXPRESSION")]
    superclasses: Option<String>,
    /// The classes equivalent to it
    #[arg(long, value_name = "EXPRESSION")]
    equivalents: Option<String>,
}

const EXAMPLES: &str = "Examples:
  dl-reason query --subclasses 'Pizza and hasTopping some FishTopping' pizza.owl
  dl-reason query --instances 'hasChild some Person' --show iris family.owl
  dl-reason query --superclasses '(some eats zebra)' --direct zoo.krss

With exit code 3 all that is printed is true, but some entities may be missing.";

impl Query {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let (start, limits, to) = (Instant::now(), self.survey.limits(), self.survey.destination.clone());
        let watchdog = limits.watch(start, MARGIN, move |limit| to.write("").map(|()| _ = report(&[limit])));
        let reasoner = self.input.load(&Asking::default(), self.survey.options())?;
        reasoner.set_limits(limits.left(start));
        let Wanted { instances, subclasses, superclasses, equivalents } = &self.wanted;
        let found = match (instances, subclasses, superclasses) {
            (Some(expression), ..) => reasoner.instances(expression, self.direct),
            (_, Some(expression), _) => reasoner.subclasses(expression, self.direct),
            (.., Some(expression)) => reasoner.superclasses(expression, self.direct),
            _ => reasoner.equivalents(equivalents.as_deref().unwrap_or_default()),
        };
        drop(watchdog);
        let (names, doubts) = match found {
            Err(error) if error.kind == ErrorKind::Inconsistent => {
                return self.survey.destination.write("inconsistent\n").map(|()| Exit::Done);
            }
            found => found?.into_parts(),
        };
        let mut lines =
            if instances.is_some() { reasoner.individual_titles(&names) } else { reasoner.class_titles(&names) };
        lines.sort_unstable();
        self.survey.destination.write_with(|out| lines.iter().try_for_each(|line| writeln!(out, "{line}")))?;
        Ok(report(&doubts))
    }
}
