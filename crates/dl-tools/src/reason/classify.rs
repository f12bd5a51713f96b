//! `dl-reason classify`.

use std::time::{Duration, Instant};

use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueEnum};
use dl_reasoner::Taxonomy;
use dl_syntax::{Axiom, ClassId, ConceptId, KnowledgeBase};

use super::engine::Reasoning;
use super::provers::Outside;
use crate::hierarchy::{self, Hierarchy};
use crate::input::{Input, Loaded, Question};
use crate::output::Destination;
use crate::{Exit, Failure, note, warn};

/// How long after the limit the reasoner may take to hand in what it has.
pub(super) const MARGIN: Duration = Duration::from_secs(2);
/// Further undecided superclasses of one class are only counted.
const CANDIDATES_SHOWN: usize = 5;

/// Compute the hierarchy of all classes
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Classify {
    /// How to print the hierarchy
    #[arg(long, default_value = "tree", ignore_case = true)]
    format: Layout,
    /// The number of threads; by default one for each core
    #[arg(short, long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=4096))]
    jobs: Option<usize>,
    #[command(flatten)]
    reasoning: Reasoning,
    #[command(flatten)]
    destination: Destination,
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
    /// Pairs need no hierarchy, and are written straight from the taxonomy.
    fn write(self, shown: &Hierarchy, caveat: Option<&str>, open: &[ClassId], to: &Destination) -> Result<(), Failure> {
        match self {
            Self::Dot => to.write_with(|out| shown.dot(out)),
            Self::Ofn => to.write(&shown.ofn()?),
            Self::Html => to.write_with(|out| shown.html(caveat, open, out)),
            Self::Tree | Self::Pairs => to.write_with(|out| shown.tree(out)),
        }
    }
}

const EXAMPLES: &str = "Examples:
  dl-reason classify pizza.owl
  dl-reason classify --format pairs --jobs 4 galen.owl > galen.pairs
  dl-reason classify --format html -o galen.html galen.owl
  dl-reason classify --format dot zoo.krss | dot -Tsvg > zoo.svg

With exit code 3 all that is printed is true, but some subsumptions may be missing; standard error
says for which classes and why.";

impl Classify {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let start = Instant::now();
        let outside = Outside::new(&self.reasoning)?;
        let (format, destination) = (self.format, self.destination.clone());
        let watchdog = self.reasoning.limits.with_margin(MARGIN).watch(start, move |limit| {
            let caveat = format!("{limit}; every class is open");
            warn(&caveat);
            // An older file must not pass for this run's result.
            let kb = KnowledgeBase::default();
            match format {
                Layout::Pairs => destination.write(""),
                _ => format.write(&Hierarchy::bare(&kb), Some(&caveat), &[], &destination),
            }
        });
        let loaded = self.input.load(&Question::default())?;
        if let Layout::Pairs = format {
            hierarchy::require_plain_names(&loaded.problem.kb)?;
        }
        let mut options = self.reasoning.options(start);
        options.jobs = self.jobs.unwrap_or(0);
        let kb = &loaded.problem.kb;
        let taxonomy = Box::leak(Box::new(dl_reasoner::classify(kb, &options, outside.as_prover())?));
        drop(watchdog);
        if taxonomy.consistent == Ok(false) {
            return self.write_inconsistent(kb).map(|()| Exit::Done);
        }

        let caveat = caveat(loaded, taxonomy);
        let open = Vec::from_iter(taxonomy.open.iter().filter_map(|open| open.class));
        match format {
            Layout::Pairs => self.destination.write_with(|out| hierarchy::pairs(&kb.terms.classes, taxonomy, out)),
            _ => format.write(&Hierarchy::new(kb, taxonomy), caveat.as_deref(), &open, &self.destination),
        }?;
        Ok(report_open(loaded, taxonomy))
    }

    fn write_inconsistent(&self, kb: &KnowledgeBase) -> Result<(), Failure> {
        match self.format {
            Layout::Tree | Layout::Pairs => return self.destination.write("inconsistent\n"),
            Layout::Dot => self.destination.write("digraph hierarchy {\n  inconsistent [color=red];\n}\n")?,
            Layout::Html => self.destination.write_with(|out| hierarchy::inconsistent_page(kb.files.first(), out))?,
            Layout::Ofn => {
                let mut empty = KnowledgeBase::default();
                empty.add(Axiom::SubClass(ConceptId::TOP, ConceptId::BOTTOM));
                self.destination.write(&format!("# inconsistent\n{}", dl_owl::write_ofn(&empty)?))?;
            }
        }
        note("the input is inconsistent; `dl-reason explain` says why");
        Ok(())
    }
}

/// Why the hierarchy may be incomplete, if it may.
fn caveat(loaded: &Loaded, taxonomy: &Taxonomy) -> Option<String> {
    let consistency = taxonomy.consistent.err().map(|reason| format!("consistency is undecided, as {reason}"));
    let open = (!taxonomy.open.is_empty()).then(|| format!("open classes: {}", taxonomy.open.len()));
    let causes = Vec::from_iter([loaded.doubt(), consistency, open].into_iter().flatten());
    (!causes.is_empty()).then(|| format!("All that is shown is true, but more may be: {}.", causes.join("; ")))
}

/// Names each open class on standard error, under the reason.
pub(super) fn report_open(loaded: &Loaded, taxonomy: &Taxonomy) -> Exit {
    let Some(caveat) = caveat(loaded, taxonomy) else { return Exit::Done };
    let (titles, mut reasons) = (hierarchy::titles(&loaded.problem.kb), Vec::<(_, Vec<_>)>::new());
    for open in &taxonomy.open {
        let class = open.class.map_or("TOP", |class| &titles[class.index()]);
        let line = match &open.candidates {
            None => format!("  {class}: even its satisfiability"),
            Some(candidates) => {
                let mut shown =
                    Vec::from_iter(candidates.iter().take(CANDIDATES_SHOWN).map(|c| titles[c.index()].clone()));
                shown.extend(
                    (candidates.len() > shown.len()).then(|| format!("{} more", candidates.len() - shown.len())),
                );
                format!("  {class}: whether it is below {}", shown.join(", "))
            }
        };
        match reasons.iter_mut().find(|(reason, _)| *reason == open.reason) {
            Some((_, lines)) => lines.push(line),
            None => reasons.push((open.reason, vec![line])),
        }
    }
    for (reason, mut lines) in reasons {
        lines.sort_unstable();
        note(format!("open, as {reason}:\n{}", lines.join("\n")));
    }
    warn(caveat);
    Exit::Unknown
}
