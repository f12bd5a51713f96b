//! `dl-reason explain`.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueHint};
use dl_toolchain::{Causes, Doubt, Evidence, Explanation, Question, Reasoner};

use super::classify::{MARGIN, report};
use super::explanation::{Layout, Page};
use super::model;
use super::reasoning::Reasoning;
use crate::input::{Asking, Input};
use crate::output::{Destination, pipe_is_closed, second_file};
use crate::{Exit, Failure, note};

/// Say why an answer holds: by minimal sets of axioms, or by a small model
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Explain {
    /// With krss or ofn, the axioms are a valid input and the rest is comments
    #[arg(long, default_value = "text", ignore_case = true)]
    format: Layout,
    /// Give up to this many minimal sets of axioms, each as soon as it is found
    #[arg(long, value_name = "N", default_value = "1", value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    max: usize,
    /// Also derive the answer from each set of axioms, one inference a line
    #[arg(long)]
    steps: bool,
    /// Explain every unsatisfiable class, root causes first
    #[arg(long, conflicts_with_all = ["question", "model"])]
    unsatisfiable: bool,
    /// Also write the model: as JSON, or as a picture for a .dot or .svg name
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, value_parser = second_file())]
    model: Option<PathBuf>,
    #[command(flatten)]
    reasoning: Reasoning,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    asking: Asking,
    #[command(flatten)]
    input: Input,
}

const EXAMPLES: &str = "Examples:
  dl-reason explain --steps --sub giraffe --super herbivore zoo.krss
  dl-reason explain --sub lion --super herbivore --model why-not.svg zoo.krss
  dl-reason explain --unsatisfiable --max 3 --format markdown pizza.owl
  dl-reason explain --format ofn inconsistent.owl > culprits.ofn";

/// The watchdog may have to finish the page.
fn lock(page: &Mutex<Page>) -> MutexGuard<'_, Page> {
    page.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Explain {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let page = Arc::new(Mutex::new(Page::new(self.format, self.max > 1, self.destination.clone())));
        let (start, shared) = (Instant::now(), page.clone());
        let watchdog = self.reasoning.limits.watch(start, MARGIN, move |limit| {
            note(limit);
            lock(&shared).finish().map(drop)
        });
        let mut options = self.reasoning.options();
        options.steps = self.steps;
        let reasoner = self.input.load(&self.asking, options)?;
        reasoner.set_limits(self.reasoning.limits.left(start));
        let doubts = if self.unsatisfiable {
            self.causes(reasoner, &page, start)?
        } else {
            self.answer(reasoner, self.asking.question(), &page).map(|()| Vec::new())?
        };
        drop(watchdog);
        Ok(lock(&page).finish()?.max(report(&doubts)))
    }

    fn answer(&self, reasoner: &mut Reasoner, question: Question, page: &Mutex<Page>) -> Result<(), Failure> {
        let (mut count, mut written, mut goes_on) = (0, Ok(()), false);
        let ended = reasoner.explain_each(question, |explanation| {
            let has_axioms = matches!(explanation.evidence, Evidence::Axioms { .. });
            written = if count == 0 { self.first(explanation, page) } else { lock(page).another(explanation) };
            count += 1;
            goes_on = has_axioms && count < self.max && written.is_ok() && !pipe_is_closed();
            goes_on
        })?;
        written?;
        if goes_on { lock(page).no_more(ended.into_parts().1.first()) } else { Ok(()) }
    }

    fn first(&self, explanation: Explanation, page: &Mutex<Page>) -> Result<(), Failure> {
        let found = match &explanation.evidence {
            Evidence::Axioms { .. } => Err("there is no model"),
            Evidence::Model { model, .. } => model.as_ref().map_err(String::as_str),
            Evidence::Unknown(doubt) => {
                note(doubt);
                Err("the answer is unknown")
            }
        };
        self.model.iter().try_for_each(|path| model::write(path, found))?;
        lock(page).answer(explanation)
    }

    fn causes(&self, reasoner: &mut Reasoner, page: &Mutex<Page>, start: Instant) -> Result<Vec<Doubt>, Failure> {
        let (causes, doubts) = reasoner.explain_unsatisfiable()?.into_parts();
        let (causes, excerpt) = match causes {
            Causes::Inconsistent(explanation) if self.max == 1 => {
                return self.first(explanation, page).map(|()| doubts);
            }
            Causes::Inconsistent(_) => {
                reasoner.set_limits(self.reasoning.limits.left(start));
                return self.answer(reasoner, Question::Consistent, page).map(|()| doubts);
            }
            Causes::Classes(causes, excerpt) => (causes, excerpt),
        };
        lock(page).count_causes(&causes, excerpt)?;
        for cause in &causes {
            lock(page).cause(cause)?;
            let Some(first) = cause.justification.as_ref().ok().filter(|_| self.max > 1) else { continue };
            reasoner.set_limits(self.reasoning.limits.left(start));
            let (mut count, mut written) = (1, Ok(()));
            let ended = reasoner.explain_cause(cause, |explanation| {
                if !explanation.axioms().iter().all(|axiom| first.axioms.contains(axiom)) {
                    written = lock(page).another(explanation);
                    count += 1;
                }
                count < self.max && written.is_ok() && !pipe_is_closed()
            })?;
            written?;
            if count < self.max {
                lock(page).no_more(ended.into_parts().1.first())?;
            }
        }
        Ok(doubts)
    }
}
