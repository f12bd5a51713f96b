//! `dl-reason diff`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, ValueEnum, ValueHint};
use dl_toolchain::{Change, Diff, Fact};

use super::classify::{MARGIN, report};
use super::reasoning::Survey;
use crate::input::{Reading, is_stdin};
use crate::markdown::code;
use crate::{Exit, Failure, hierarchy, note};

/// Say what an edit did to the class hierarchy
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Compare {
    /// The ontology before the edit; standard input if `-`
    #[arg(value_hint = ValueHint::FilePath)]
    old: PathBuf,
    /// The ontology after it
    #[arg(value_hint = ValueHint::FilePath)]
    new: PathBuf,
    /// With text and markdown, changes that follow from others are left out
    #[arg(long, default_value = "text", ignore_case = true)]
    format: Layout,
    /// Give the axioms behind each change, and mark those that the edit touched
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    survey: Survey,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Layout {
    Text,
    Markdown,
    Pairs,
}

const EXAMPLES: &str = "Examples:
  dl-reason diff old.owl new.owl
  git show main:pizza.owl | dl-reason diff --format markdown --explain - pizza.owl

The exit code is 0 if nothing changed, and 1 if something did. With 3, all that is printed did change, but
more may have.";

/// Each kind of fact: its heading when gained, and when lost.
const HEADINGS: [[&str; 2]; 4] = [
    ["Now inconsistent", "No longer inconsistent"],
    ["Now unsatisfiable", "No longer unsatisfiable"],
    ["Now equivalent", "No longer equivalent"],
    ["Subsumptions gained", "Subsumptions lost"],
];

impl Compare {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        if is_stdin(&self.old) && is_stdin(&self.new) {
            return Err(Failure::new("standard input cannot hold both versions"));
        } else if self.explain && self.format == Layout::Pairs {
            return Err(Failure::new("--explain needs --format text or markdown"));
        }
        let (start, limits, destination) = (Instant::now(), self.survey.limits(), self.survey.destination.clone());
        let watchdog = limits.watch(start, MARGIN, move |limit| {
            note(limit);
            destination.write("")
        });
        let options = self.survey.options();
        let (old, new) = (self.reading.load(&self.old, options.clone())?, self.reading.load(&self.new, options)?);
        for reasoner in [&mut *old, &mut *new] {
            if self.format == Layout::Pairs {
                hierarchy::require_plain_names(reasoner.classes(), "class", true)?;
            }
            reasoner.set_limits(limits.left(start));
        }
        let (mut diff, doubts) = old.diff(new)?.into_parts();
        drop(watchdog);
        if self.explain {
            old.set_limits(limits.left(start));
            new.set_limits(limits.left(start));
            diff.explain(old, new)?;
        }
        self.survey.destination.write_with(|out| match self.format {
            Layout::Pairs => pairs(&diff, out),
            _ if diff.is_empty() && doubts.is_empty() => writeln!(out, "The class hierarchy is unchanged."),
            _ if diff.is_empty() => writeln!(out, "No change to the class hierarchy is certain."),
            layout => sections(&diff, layout == Layout::Markdown, out),
        })?;
        Ok(match report(&doubts) {
            Exit::Done if !diff.is_empty() => Exit::Contradiction,
            exit => exit,
        })
    }
}

fn pairs(diff: &Diff, out: &mut dyn Write) -> io::Result<()> {
    let is_inconsistent = |changes: &[Change]| changes.iter().any(|change| change.fact == Fact::Inconsistent);
    for (sign, changes) in [('+', &diff.gained), ('-', &diff.lost)] {
        if is_inconsistent(changes) {
            return writeln!(out, "{sign}\tinconsistent");
        }
    }
    diff.gained_pairs().try_for_each(|(sub, sup)| writeln!(out, "+\t{sub}\t{sup}"))?;
    diff.lost_pairs().try_for_each(|(sub, sup)| writeln!(out, "-\t{sub}\t{sup}"))
}

fn sections(diff: &Diff, markdown: bool, out: &mut dyn Write) -> io::Result<()> {
    let text = |text: &str| if markdown { code(text) } else { text.into() };
    let line = |change: &Change| match &change.fact {
        Fact::Inconsistent => (0, "the whole ontology".into()),
        Fact::Unsatisfiable(class) => (1, text(class)),
        Fact::Equivalent(a, b) => (2, format!("{} EquivalentTo {}", text(a), text(b))),
        Fact::Subsumed(sub, sup) => (3, format!("{} SubClassOf {}", text(sub), text(sup))),
    };
    let mut gap = "";
    for (kind, headings) in HEADINGS.iter().enumerate() {
        for (heading, changes, mark) in [(headings[0], &diff.gained, "added"), (headings[1], &diff.lost, "removed")] {
            let changes = Vec::from_iter(changes.iter().filter(|change| line(change).0 == kind));
            if changes.is_empty() {
                continue;
            }
            let (before, after, bullets) =
                if markdown { ("### ", "\n", ["- ", "  - "]) } else { ("", ":", ["  ", "    * "]) };
            writeln!(out, "{}{before}{heading} ({}){after}", std::mem::replace(&mut gap, "\n"), changes.len())?;
            for change in changes {
                writeln!(out, "{}{}", bullets[0], line(change).1)?;
                let mark = if markdown { format!(" **({mark})**") } else { format!("  ({mark})") };
                reasons(change, &mark, &text).iter().try_for_each(|reason| writeln!(out, "{}{reason}", bullets[1]))?;
            }
        }
    }
    if gap.is_empty() {
        writeln!(out, "Only what follows for classes that were added or removed has changed.")?;
    }
    Ok(())
}

fn reasons(change: &Change, mark: &str, text: &dyn Fn(&str) -> String) -> Vec<String> {
    match &change.justification {
        None => Vec::new(),
        Some(Err(doubt)) => vec![format!("not explained, as {}", text(&doubt.reason))],
        Some(Ok(justification)) => {
            let axioms = justification.axioms.iter().zip(&change.edited).map(|(axiom, &edited)| {
                format!("{}  {}{}", text(&axiom.place()), text(&axiom.text), if edited { mark } else { "" })
            });
            let unsure = justification.unsure.iter().map(|doubt| format!("fewer may suffice: {}", text(&doubt.reason)));
            axioms.chain(unsure).collect()
        }
    }
}
