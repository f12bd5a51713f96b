//! The output of `dl-reason explain`, which grows as reasons are found.

use clap::ValueEnum;
use dl_toolchain::{Cause, Doubt, Evidence, Excerpt, Explanation, Justification};

use super::model;
use crate::markdown::{block, code};
use crate::output::Destination;
use crate::{Exit, Failure};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Layout {
    Text,
    Markdown,
    Krss,
    Ofn,
}

/// How a line of text that cites an axiom starts.
const CITATION: &str = "  * ";

pub(super) struct Page {
    layout: Layout,
    /// Whether a claim may get several sets of axioms.
    has_several: bool,
    destination: Destination,
    /// What is not yet written, once there is a headline. A file is written whole, and so is a valid input.
    text: Option<String>,
    /// All axioms that are cited.
    excerpt: Option<Excerpt>,
    exit: Exit,
}

impl Page {
    pub fn new(layout: Layout, has_several: bool, destination: Destination) -> Self {
        Self { layout, has_several, destination, text: None, excerpt: None, exit: Exit::Done }
    }

    pub fn answer(&mut self, Explanation { word, evidence, excerpt, .. }: Explanation) -> Result<(), Failure> {
        let is_markdown = self.layout == Layout::Markdown;
        self.excerpt = Some(excerpt);
        self.headline(word)?;
        match evidence {
            Evidence::Axioms { claim, justification } => self.cite(&self.name(&claim), &justification),
            Evidence::Model { witness, model } => {
                let what =
                    format!("model of the axioms {}", if witness.is_empty() { witness } else { self.name(&witness) });
                self.paragraph(&match model.map(|model| model::excerpt(&model)) {
                    Ok(lines) if is_markdown => format!("A {}:\n\n{}", what.trim_end(), block(&lines)),
                    Ok(lines) => format!("A {}:\n{lines}", what.trim_end()),
                    Err(reason) => format!("There is a {}, but {}.\n", what.trim_end(), self.name(&reason)),
                })
            }
            Evidence::Unknown(_) => {
                self.exit = Exit::Unknown;
                Ok(())
            }
        }
    }

    /// A further set of axioms for the last claim.
    pub fn another(&mut self, Explanation { evidence, excerpt, .. }: Explanation) -> Result<(), Failure> {
        let Evidence::Axioms { justification, .. } = evidence else { return Ok(()) };
        if let Some(cited) = &mut self.excerpt {
            cited.merge(excerpt);
        }
        self.gap()?;
        self.cite("It also", &justification)
    }

    /// The search for further sets has ended.
    pub fn no_more(&mut self, doubt: Option<&Doubt>) -> Result<(), Failure> {
        self.gap()?;
        let Some(doubt) = doubt else { return self.paragraph("No other minimal set of axioms gives this.\n") };
        self.exit = Exit::Unknown;
        self.paragraph(&format!("Other sets of axioms may give this too: {}.\n", self.name(&doubt.reason)))
    }

    pub fn count_causes(&mut self, causes: &[Cause], excerpt: Excerpt) -> Result<(), Failure> {
        self.excerpt = Some(excerpt);
        let roots = causes.iter().filter(|cause| cause.derived_from.is_empty()).count();
        self.headline(&format!("Unsatisfiable classes: {}. Root causes: {roots}.", causes.len()))
    }

    pub fn cause(&mut self, Cause { title, justification, derived_from, .. }: &Cause) -> Result<(), Failure> {
        let others = Vec::from_iter(derived_from.iter().map(|other| self.name(other))).join(", ");
        let kind = if others.is_empty() { "a root cause".into() } else { format!("because of {others}") };
        let claim = format!("{} is unsatisfiable ({kind}). This", self.name(title));
        self.gap()?;
        match justification {
            Ok(justification) => self.cite(&claim, justification),
            Err(doubt) => {
                self.exit = Exit::Unknown;
                self.paragraph(&format!("{claim} is not explained, as {}.\n", self.name(&doubt.reason)))
            }
        }
    }

    /// Writes what is left. A page without a headline says `unknown`.
    pub fn finish(&mut self) -> Result<Exit, Failure> {
        if self.text.is_none() {
            self.headline("unknown")?;
        }
        let text = self.text.take().unwrap_or_default();
        let (comment, axioms) = match self.layout {
            Layout::Text | Layout::Markdown => return self.destination.write(&text).map(|()| self.exit),
            Layout::Krss => (';', self.excerpt.as_ref().map(Excerpt::to_krss)),
            Layout::Ofn => ('#', self.excerpt.as_ref().map(Excerpt::to_ofn)),
        };
        let remarks = text.lines().filter(|line| !line.is_empty() && (self.has_several || !line.starts_with(CITATION)));
        let remarks = remarks.map(|line| format!("{comment} {line}\n"));
        self.destination.write(&String::from_iter(remarks.chain(axioms.transpose()?))).map(|()| self.exit)
    }

    fn cite(&mut self, claim: &str, justification: &Justification) -> Result<(), Failure> {
        if justification.unsure.is_some() {
            self.exit = Exit::Unknown;
        }
        if self.layout != Layout::Markdown {
            return self.paragraph(&format!("{claim} {justification}\n"));
        }
        let plain = justification.to_string();
        self.paragraph(&format!("{claim} {}\n", plain.lines().next().unwrap_or_default()))?;
        let items = justification.axioms.iter().zip(1..);
        let items =
            items.map(|(axiom, number)| format!("{number}. {} ({})\n", code(&axiom.text), code(&axiom.place())));
        self.paragraph(&String::from_iter(items))?;
        let mut remarks = justification.unsure.iter();
        remarks.try_for_each(|doubt| self.paragraph(&format!("Fewer may suffice: {}.\n", code(&doubt.reason))))?;
        match &justification.steps {
            None => Ok(()),
            Some(Err(why)) => self.paragraph(&format!("No steps were found, as {why}.\n")),
            Some(Ok(steps)) => {
                let items =
                    (1..).zip(steps).map(|(n, step)| format!("{n}. {} ({})\n", code(&step.text), code(&step.reason)));
                self.paragraph("Step by step:\n")?;
                self.paragraph(&String::from_iter(items))
            }
        }
    }

    /// Anything that may hold a name from the input.
    fn name(&self, text: &str) -> String {
        if self.layout == Layout::Markdown { code(text) } else { text.into() }
    }

    fn headline(&mut self, line: &str) -> Result<(), Failure> {
        let mark = if self.layout == Layout::Markdown { "**" } else { "" };
        self.add(&format!("{mark}{line}{mark}\n"))
    }

    /// Markdown has one before each paragraph anyway.
    fn gap(&mut self) -> Result<(), Failure> {
        self.add(if self.layout == Layout::Markdown { "" } else { "\n" })
    }

    fn paragraph(&mut self, lines: &str) -> Result<(), Failure> {
        let gap = if self.layout == Layout::Markdown && !lines.is_empty() { "\n" } else { "" };
        self.add(&format!("{gap}{lines}"))
    }

    fn add(&mut self, lines: &str) -> Result<(), Failure> {
        let kept = self.text.get_or_insert_default();
        if self.destination.file().is_none() && matches!(self.layout, Layout::Text | Layout::Markdown) {
            return self.destination.write(lines);
        }
        kept.push_str(lines);
        Ok(())
    }
}
