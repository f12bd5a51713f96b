//! The arguments that say what to read and what to ask.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueHint};
use dl_owl::{LoadOptions, Problems, Request};
use dl_syntax::{Document, Format, Logic, Problem, Source};

use crate::{Failure, choice, warn};

/// Further warnings are only counted.
const WARNINGS_SHOWN: usize = 20;

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct Input {
    /// The input; standard input if absent or `-`
    #[arg(value_hint = ValueHint::FilePath, help_heading = None::<&str>)]
    file: Option<PathBuf>,
    /// The input's format, if not the one that its content suggests
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = choice(&Format::ALL, Format::name))]
    from: Option<Format>,
    /// Make every role reflexive (kt), or reflexive and transitive (s4)
    #[arg(long, default_value = "k", ignore_case = true, value_parser = choice(&Logic::ALL, Logic::name))]
    logic: Logic,
    /// Keep the case of KRSS names instead of folding it to upper case
    #[arg(long)]
    case_sensitive: bool,
    /// Let KRSS individuals with different names be the same
    #[arg(long)]
    no_unique_names: bool,
    /// Go on without an OWL import that cannot be found
    #[arg(long)]
    ignore_imports: bool,
    /// Skip OWL that cannot be interpreted, and give only answers that would still hold with it
    #[arg(long)]
    skip_unsupported: bool,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Query (by default the file's own, or else consistency)")]
#[group(id = "question")]
pub(crate) struct Question {
    /// Is this KRSS concept satisfiable?
    #[arg(long, value_name = "C", conflicts_with_all = ["sub", "sup", "entails"])]
    concept: Option<String>,
    /// Is this concept subsumed by that of --super?
    #[arg(long, value_name = "C", requires = "sup", conflicts_with = "entails")]
    sub: Option<String>,
    /// The more general concept of a subsumption
    #[arg(id = "sup", long = "super", value_name = "D", requires = "sub")]
    sup: Option<String>,
    /// Are all axioms of this file entailed?
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    entails: Option<PathBuf>,
    /// Only this one of the file's queries, from 1
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    index: Option<usize>,
}

/// The input, read. Its problem stands at the first query.
pub(crate) struct Loaded {
    pub problem: Problem,
    pub queries: Vec<(dl_syntax::Query, Source)>,
    pub format: Option<Format>,
    /// How many axioms were skipped. If any were, a model proves nothing.
    pub skipped: usize,
}

impl Input {
    /// Reads the input and prints its warnings. It is never freed, as the process ends with the command.
    pub fn load(&self, question: &Question) -> Result<&'static mut Loaded, Failure> {
        let is_stdin = |path: &PathBuf| path.as_os_str() == "-" || path.as_os_str() == "/dev/stdin";
        if self.file.as_ref().is_none_or(is_stdin) && question.entails.as_ref().is_some_and(is_stdin) {
            return Err(Failure::new("standard input cannot hold both the input and the axioms of --entails"));
        }
        let mut options = LoadOptions::default();
        (options.format, options.ignore_imports) = (self.from, self.ignore_imports);
        options.skip_unsupported = self.skip_unsupported;
        (options.read.case_sensitive, options.read.unique_names) = (self.case_sensitive, !self.no_unique_names);
        (options.read.logic, options.read.index) = (self.logic, question.index);
        let mut request = Request::default();
        (request.concept, request.entails) = (question.concept.clone(), question.entails.clone());
        (request.sub, request.sup) = (question.sub.clone(), question.sup.clone());

        let document @ Document { format, .. } = dl_owl::load(self.file.as_deref(), &options)?;
        let Problems { kb, queries, warnings, skipped, .. } = dl_owl::problems(document, &request, &options)?;
        warnings.iter().take(WARNINGS_SHOWN).for_each(warn);
        if warnings.len() > WARNINGS_SHOWN {
            warn(format!("{} more warnings", warnings.len() - WARNINGS_SHOWN));
        }
        // An export that failed must not pass for a consistent ontology.
        if kb.statements.is_empty() && kb.terms.classes.is_empty() && queries[0].0 == dl_syntax::Query::Consistent {
            warn(kb.diagnostic(Source::default(), "the input has no axioms"));
        }
        if matches!(&queries[0].0, dl_syntax::Query::Entailed(goals) if goals.is_empty()) {
            warn("the conclusion has no axioms, so any input entails it");
        }
        let mut problem = Problem::new(kb, queries[0].0.clone());
        problem.query_source = queries[0].1;
        Ok(Box::leak(Box::new(Loaded { problem, queries, format, skipped })))
    }

    /// As [`Input::load`], for a command that takes one query.
    pub fn load_one(&self, question: &Question) -> Result<&'static mut Loaded, Failure> {
        let loaded = self.load(question)?;
        loaded.require_one_query()?;
        Ok(loaded)
    }
}

impl Loaded {
    pub fn require_one_query(&self) -> Result<(), Failure> {
        let count = self.queries.len();
        if count == 1 {
            return Ok(());
        }
        let message = format!("there are {count} queries; pick one with --index N, from 1 to {count}");
        Err(self.problem.kb.diagnostic(Source::default(), message).into())
    }

    /// Why a model of what was read is no answer, if it is none.
    pub fn doubt(&self) -> Option<String> {
        (self.skipped > 0).then(|| format!("what was skipped ({} in all) could change the answer", self.skipped))
    }
}
