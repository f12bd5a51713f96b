//! `dl-reason explain`.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, ValueEnum, ValueHint};
use dl_reasoner::{Cause, Justification};
use dl_syntax::{Axiom, Diagnostic, KnowledgeBase, Problem, Query, Verdict, show_axiom, show_concept};

use super::classify::{MARGIN, report_open};
use super::engine::Reasoning;
use super::model;
use super::provers::Outside;
use crate::input::{Input, Loaded, Question};
use crate::output::{Destination, second_file};
use crate::{Exit, Failure, hierarchy, note, warn};

/// Say why an answer holds: by a minimal set of axioms, or by a small model
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Explain {
    /// With krss or ofn, the axioms are a valid input and the rest is comments
    #[arg(long, default_value = "text", ignore_case = true)]
    format: Layout,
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
    question: Question,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Layout {
    Text,
    Krss,
    Ofn,
}

impl Layout {
    /// What starts a line for people.
    fn comment(self) -> &'static str {
        match self {
            Self::Text => "",
            Self::Krss => "; ",
            Self::Ofn => "# ",
        }
    }
}

const EXAMPLES: &str = "Examples:
  dl-reason explain --sub giraffe --super herbivore zoo.krss
  dl-reason explain --sub lion --super herbivore --model why-not.svg zoo.krss
  dl-reason explain --unsatisfiable pizza.owl
  dl-reason explain --format ofn inconsistent.owl > culprits.ofn";

struct Explanation {
    /// All of it, for people.
    text: String,
    /// The positions of the axioms that the text cites.
    statements: BTreeSet<usize>,
    /// Whether those axioms, if any are needed, give the answer.
    is_proof: bool,
    exit: Exit,
}

impl Explain {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let (start, destination) = (Instant::now(), self.destination.clone());
        let unknown = format!("{}unknown\n", self.format.comment());
        let watchdog = self.reasoning.limits.with_margin(MARGIN).watch(start, move |limit| {
            note(limit);
            destination.write(&unknown)
        });
        let loaded = self.input.load(&self.question)?;
        let explanation = if self.unsatisfiable {
            self.unsatisfiable_classes(loaded, start)?
        } else {
            loaded.require_one_query()?;
            self.query(loaded, start)?
        };
        drop(watchdog);
        self.destination.write(&self.lay_out(&mut loaded.problem, &explanation)?)?;
        Ok(explanation.exit)
    }

    fn lay_out(&self, problem: &mut Problem, explanation: &Explanation) -> Result<String, Diagnostic> {
        let kb = &mut problem.kb;
        kb.statements = explanation.statements.iter().map(|&position| kb.statements[position].clone()).collect();
        // A query that the file asked is asked again.
        let query = (!self.unsatisfiable && problem.query_source.line > 0).then_some(&problem.query);
        let axioms = match self.format {
            Layout::Text => return Ok(explanation.text.clone()),
            Layout::Krss => dl_syntax::write_krss_excerpt(kb, query.filter(|_| explanation.is_proof))?,
            Layout::Ofn => dl_owl::write_ofn_excerpt(kb)?,
        };
        let remarks = explanation.text.lines().filter(|line| !line.is_empty() && !line.starts_with(CITATION));
        Ok(remarks.map(|line| format!("{}{line}\n", self.format.comment())).chain([axioms]).collect())
    }

    fn query(&self, loaded: &Loaded, start: Instant) -> Result<Explanation, Failure> {
        let (problem, outside) = (&loaded.problem, Outside::new(&self.reasoning)?);
        // Without a prover, what the reasoner cannot decide is refused by name.
        let prover = outside.as_prover().filter(|_| self.reasoning.prover.candidates(problem).is_ok());
        let reason = match (dl_reasoner::justify(problem, &self.reasoning.options(start), prover)?, loaded.doubt()) {
            (Ok(Some(justification)), _) => {
                if let Some(path) = &self.model {
                    warn(format!("{} was not written: there is no model", path.display()));
                }
                let mut explanation = Explanation::of(problem.query.answer(Verdict::Unsatisfiable));
                explanation.cite(&problem.kb, &claim(problem), &justification);
                return Ok(explanation);
            }
            (Ok(None), None) => return self.witness(problem, start),
            (Ok(None), Some(doubt)) => doubt,
            (Err(reason), _) => reason.to_string(),
        };
        note(reason);
        Ok(Explanation { exit: Exit::Unknown, ..Explanation::of("unknown") })
    }

    /// The explanation of a query that has a model.
    fn witness(&self, problem: &Problem, start: Instant) -> Result<Explanation, Failure> {
        let mut options = self.reasoning.options(start);
        options.model = true;
        let built = dl_reasoner::check(problem, &options).ok().and_then(|outcome| outcome.model);
        let found = model::smaller(problem, built);
        if let Some(path) = &self.model {
            model::write(path, problem, &found)?;
        }
        let terms = &problem.kb.terms;
        let what = match problem.query {
            Query::Consistent => String::new(),
            Query::Satisfiable(c) => format!(" whose root is in {}", show_concept(terms, c)),
            Query::Subsumed { sub, sup } => {
                format!(" whose root is in {} and not in {}", show_concept(terms, sub), show_concept(terms, sup))
            }
            Query::Entailed(_) => " in which the conclusion fails".into(),
        };
        let mut explanation = Explanation::of(problem.query.answer(Verdict::Satisfiable));
        explanation.text += &match &found {
            Ok(model) => format!("A model of the axioms{what}:\n{}", model::excerpt(problem, model)),
            Err(reason) => format!("There is a model of the axioms{what}, but {reason}.\n"),
        };
        Ok(explanation)
    }

    fn unsatisfiable_classes(&self, loaded: &mut Loaded, start: Instant) -> Result<Explanation, Failure> {
        let outside = Outside::new(&self.reasoning)?;
        let taxonomy = dl_reasoner::classify(&loaded.problem.kb, &self.reasoning.options(start), outside.as_prover())?;
        if taxonomy.consistent == Ok(false) {
            loaded.problem.query = Query::Consistent;
            return self.query(loaded, start);
        }
        let (kb, options) = (&loaded.problem.kb, self.reasoning.options(start));
        let causes = dl_reasoner::justify_unsatisfiable(kb, &taxonomy.unsatisfiable, &options, outside.as_prover());
        let roots = causes.iter().filter(|cause| cause.derived_from.is_empty()).count();
        let mut explanation =
            Explanation::of(&format!("Unsatisfiable classes: {}. Root causes: {roots}.", causes.len()));
        explanation.exit = report_open(loaded, &taxonomy);
        let titles = hierarchy::titles(kb);
        for Cause { class, justification, derived_from, .. } in &causes {
            let others = Vec::from_iter(derived_from.iter().map(|class| &*titles[class.index()])).join(", ");
            let kind = if others.is_empty() { "a root cause".into() } else { format!("because of {others}") };
            let claim = format!("\n{} is unsatisfiable ({kind}). This", titles[class.index()]);
            match justification {
                Ok(justification) => explanation.cite(kb, &claim, justification),
                Err(reason) => {
                    explanation.text += &format!("{claim} is not explained, as {reason}.\n");
                    explanation.exit = Exit::Unknown;
                }
            }
        }
        Ok(explanation)
    }
}

/// What an answer without a model says.
fn claim(problem: &Problem) -> String {
    let terms = &problem.kb.terms;
    match problem.query {
        Query::Consistent => "A contradiction".into(),
        Query::Satisfiable(c) => show_axiom(terms, &Axiom::SubClass(c, dl_syntax::ConceptId::BOTTOM)),
        Query::Subsumed { sub, sup } => show_axiom(terms, &Axiom::SubClass(sub, sup)),
        Query::Entailed(ref goals) if goals.len() == 1 => show_axiom(terms, &goals[0].axiom),
        Query::Entailed(_) => "The conclusion".into(),
    }
}

/// How a line that cites an axiom starts.
const CITATION: &str = "  * ";

impl Explanation {
    fn of(headline: &str) -> Self {
        Self { text: format!("{headline}\n"), statements: BTreeSet::new(), is_proof: false, exit: Exit::Done }
    }

    fn cite(&mut self, kb: &KnowledgeBase, claim: &str, justification: &Justification) {
        self.text += &match justification.statements.len() {
            0 => format!("{claim} holds without any axiom.\n"),
            1 => format!("{claim} follows from this axiom:\n"),
            count => format!("{claim} follows from these {count} axioms:\n"),
        };
        let statements = justification.statements.iter().map(|&position| &kb.statements[position]);
        let place = |source: dl_syntax::Source| match source.line {
            0 => "(no line)".into(),
            line => format!("{}:{line}", kb.files[source.file as usize].replace(char::is_control, " ")),
        };
        let rows = Vec::from_iter(statements.map(|s| (place(s.source), show_axiom(&kb.terms, &s.axiom))));
        let width = rows.iter().map(|(place, _)| place.chars().count()).max().unwrap_or(0);
        self.text.extend(rows.iter().map(|(place, axiom)| format!("{CITATION}{place:width$}  {axiom}\n")));
        self.statements.extend(&justification.statements);
        self.is_proof = true;
        if let Some(reason) = justification.unsure {
            self.text += &format!("Fewer may suffice: {reason}.\n");
            self.exit = Exit::Unknown;
        }
    }
}
