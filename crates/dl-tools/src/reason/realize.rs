//! `dl-reason realize`.

use std::time::Instant;

use clap::{Args, ValueEnum};
use dl_toolchain::Stated;

use super::classify::{MARGIN, report};
use super::reasoning::Survey;
use crate::hierarchy::{self, Page, require_plain_names};
use crate::input::{Asking, Input};
use crate::{Exit, Failure, note};

/// Find the classes of all individuals, which of them are the same, and their property values
#[derive(Args)]
#[command(alias = "realise", after_help = EXAMPLES)]
pub struct Realize {
    /// Find the values of object and data properties too; with `pairs`, print the object values instead of the types
    #[arg(long)]
    properties: bool,
    /// How to print the result
    #[arg(long, default_value = "tree", ignore_case = true)]
    format: Layout,
    #[command(flatten)]
    survey: Survey,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Layout {
    Tree,
    Pairs,
    Ofn,
    Html,
}

const EXAMPLES: &str = "Examples:
  dl-reason realize wine.owl
  dl-reason realize --properties --format pairs family.owl > relatives.tsv
  dl-reason realize --properties --format html -o family.html family.owl

With exit code 3 all that is printed is true, but some facts may be missing; standard error says
for which individuals and why.";

impl Realize {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let (start, limits, format, to) =
            (Instant::now(), self.survey.limits(), self.format, self.survey.destination.clone());
        // An older file must not pass for this run's result.
        let watchdog = limits.watch(start, MARGIN, move |mut limit| {
            limit.reason += "; every individual is open";
            let (nothing, doubts) = (Stated::default().hierarchy()?, [limit]);
            match format {
                Layout::Tree | Layout::Pairs => to.write(""),
                Layout::Ofn => to.write(&nothing.to_ofn()?),
                Layout::Html => to.write_with(|out| Page::of_classes(&nothing, None).write(&doubts, out)),
            }
            .map(|()| _ = report(&doubts))
        });
        let (reasoner, to) = (self.input.load(&Asking::default(), self.survey.options())?, &self.survey.destination);
        reasoner.set_limits(limits.left(start));
        // The process ends with the command, and freeing a large result takes time.
        let (found, doubts) = Box::leak(Box::new(reasoner.realize(self.properties)?.into_parts()));
        if found.is_inconsistent() && matches!(format, Layout::Tree | Layout::Pairs) {
            drop(watchdog);
            return to.write("inconsistent\n").map(|()| Exit::Done);
        }
        if format == Layout::Pairs {
            drop(watchdog);
            require_plain_names(found.individual_names(), "individual", false)?;
            require_plain_names(found.classes(), "class", false)?;
            require_plain_names(found.object_properties(), "property", false)?;
            return to.write_with(|out| hierarchy::facts(found, self.properties, out)).map(|()| report(doubts));
        }
        reasoner.set_limits(limits.left(start));
        let (classes, more) = Box::leak(Box::new(reasoner.classify()?.into_parts()));
        drop(watchdog);
        doubts.append(more);
        match format {
            Layout::Ofn => to.write(&found.to_ofn(classes)?),
            Layout::Html => {
                to.write_with(|out| Page::with_individuals(classes, found, &reasoner.told()).write(doubts, out))
            }
            _ => to.write_with(|out| hierarchy::populated_tree(classes, found, out)),
        }?;
        if found.is_inconsistent() {
            note("the input is inconsistent; `dl-reason explain` says why");
        }
        Ok(report(doubts))
    }
}
