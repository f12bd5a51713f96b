//! `dl-reason classify`.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum, ValueHint};
use dl_toolchain::{Doubt, Hierarchy, Properties, Reasoner, Stated, Told};

use super::reasoning::Survey;
use crate::hierarchy::Page;
use crate::input::{Asking, Input};
use crate::output::{Destination, save_evidence, second_file};
use crate::{Exit, Failure, hierarchy, note, warn};

/// How long after the limit the reasoner may take to hand in what it has.
pub(super) const MARGIN: Duration = Duration::from_secs(2);

/// Compute the hierarchy of all classes, or of all properties
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Classify {
    /// Classify the object and data properties instead of the classes
    #[arg(long)]
    properties: bool,
    /// How to print the hierarchy
    #[arg(long, default_value = "tree", ignore_case = true)]
    format: Layout,
    /// Also write one proof for all the subsumptions
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, value_parser = second_file())]
    #[arg(conflicts_with = "properties")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    survey: Survey,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum Layout {
    Tree,
    Pairs,
    Ofn,
    Dot,
    Html,
}

impl Layout {
    fn write(
        self,
        found: &Hierarchy,
        told: Option<&Told>,
        doubts: &[Doubt],
        to: &Destination,
    ) -> Result<Exit, Failure> {
        match (self, found.is_inconsistent()) {
            (Self::Tree | Self::Pairs, true) => return to.write("inconsistent\n").map(|()| Exit::Done),
            (Self::Dot, true) => to.write("digraph hierarchy {\n  inconsistent [color=red];\n}\n"),
            (Self::Dot, _) => to.write_with(|out| hierarchy::dot(&[found.outline()], out)),
            (Self::Tree, _) => to.write_with(|out| hierarchy::tree(&found.outline(), out)),
            (Self::Pairs, _) => to.write_with(|out| hierarchy::pairs(found.pairs(), out)),
            (Self::Ofn, _) => to.write(&found.to_ofn()?),
            (Self::Html, _) => to.write_with(|out| Page::of_classes(found, told).write(doubts, out)),
        }?;
        if found.is_inconsistent() {
            note("the input is inconsistent; `dl-reason explain` says why");
        }
        Ok(report(doubts))
    }

    fn write_properties(self, found: &Properties, doubts: &[Doubt], to: &Destination) -> Result<Exit, Failure> {
        let both = [&found.objects, &found.data];
        if let Some(inconsistent) = both.into_iter().find(|own| own.is_inconsistent()) {
            return self.write(inconsistent, None, doubts, to);
        }
        match self {
            Self::Dot => to.write_with(|out| hierarchy::dot(&both.map(Hierarchy::outline), out)),
            Self::Tree => to.write_with(|out| {
                writeln!(out, "Object properties:")?;
                hierarchy::tree(&found.objects.outline(), out)?;
                writeln!(out, "\nData properties:")?;
                hierarchy::tree(&found.data.outline(), out)
            }),
            Self::Pairs => {
                both.iter().try_for_each(|own| hierarchy::require_plain_names(own.classes(), "property", true))?;
                to.write_with(|out| hierarchy::pairs(found.pairs(), out))
            }
            Self::Ofn => to.write(&found.to_ofn()?),
            Self::Html => to.write_with(|out| Page::of_properties(found).write(doubts, out)),
        }?;
        Ok(report(doubts))
    }
}

const EXAMPLES: &str = "Examples:
  dl-reason classify pizza.owl
  dl-reason classify --format pairs --jobs 4 galen.owl > galen.pairs
  dl-reason classify --proof galen.proof galen.owl
  dl-reason classify --properties family.owl
  dl-reason classify --format html -o galen.html galen.owl
  dl-reason classify --format dot zoo.krss | dot -Tsvg > zoo.svg

With exit code 3 all that is printed is true, but some subsumptions may be missing; standard error
says for which classes and why.";

impl Classify {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let (start, limits, stated) = (Instant::now(), self.survey.limits(), Arc::new(OnceLock::<Stated>::new()));
        let (format, destination, known) = (self.format, self.survey.destination.clone(), stated.clone());
        let properties = self.properties;
        // Even with nothing read, an older file must not pass for this run's result.
        let watchdog = limits.watch(start, MARGIN, move |mut limit| {
            limit.reason += if properties { "; every property is open" } else { "; every class is open" };
            format.write(&known.get_or_init(Stated::default).hierarchy()?, None, &[limit], &destination).map(drop)
        });
        let reasoner = self.input.load(&Asking::default(), self.survey.options())?;
        reasoner.set_limits(limits.left(start));
        if properties {
            let (found, doubts) = reasoner.classify_properties()?.into_parts();
            drop(watchdog);
            return format.write_properties(&found, &doubts, &self.survey.destination);
        }
        if let Layout::Pairs = format {
            hierarchy::require_plain_names(reasoner.classes(), "class", true)?;
        }
        if limits.are_set() {
            let _ = stated.set(reasoner.stated());
        }
        // The process ends with the command, and freeing a large result takes time.
        let (found, doubts) = Box::leak(Box::new(reasoner.classify()?.into_parts()));
        drop(watchdog);
        let told = matches!(format, Layout::Html).then(|| reasoner.told());
        let exit = format.write(found, told.as_ref(), doubts, &self.survey.destination)?;
        reasoner.set_limits(limits.left(start));
        self.proof.iter().try_for_each(|path| write_proof(reasoner, found, path)).map(|()| exit)
    }
}

fn write_proof(reasoner: &mut Reasoner, found: &Hierarchy, path: &Path) -> Result<(), Failure> {
    let (text, gaps) = match reasoner.prove_hierarchy(found) {
        Ok(proof) => proof.into_parts(),
        Err(why) => return save_evidence(path, Err(&why.to_string())),
    };
    gaps.iter().for_each(|gap| warn(format!("{} is incomplete: {gap}", path.display())));
    save_evidence(path, Ok(&text))
}

/// Says on standard error what is open, and gives the exit code.
pub(super) fn report(doubts: &[Doubt]) -> Exit {
    if doubts.is_empty() {
        return Exit::Done;
    }
    doubts.iter().for_each(note);
    warn("all that is shown is true, but more may be");
    Exit::Unknown
}
