//! What an input holds, and which back ends take it.

use std::time::Duration;

use dl_syntax::{Diagnostic, Format, KnowledgeBase, Problem, Query, Source, Symbol};

use crate::{Error, Question, Reasoner};

/// A description of an input and its question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The format in which it was read.
    pub format: Option<Format>,
    /// How many it has of each thing, such as `classes`, `axioms` and `rules`.
    pub counts: Vec<(&'static str, usize)>,
    /// The name of its logic, such as `SHIQ`.
    pub logic: String,
    /// What it uses beyond ALC.
    pub constructs: Vec<String>,
    /// Each back end, and whether it takes the problem.
    pub back_ends: Vec<(&'static str, Fitness)>,
}

/// Whether a back end takes a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fitness {
    /// All of it.
    Yes,
    /// With this reservation.
    InPart(Diagnostic),
    /// This is its refusal.
    No(Diagnostic),
}

impl Reasoner {
    /// Describes the input with a question. [`Question::Own`] stands for all of the input's queries.
    pub fn summary(&mut self, question: Question) -> Result<Summary, Error> {
        let takes_all = question == Question::Own;
        let stated = self.queries.iter().filter(|(_, source)| takes_all && source.line > 0).count();
        // One query that has the constructs of them all.
        let union = (takes_all && self.queries.len() > 1).then(|| {
            let concepts = self.queries.iter().flat_map(|(query, _)| query.concepts());
            Query::Satisfiable(self.session.terms_mut().or(concepts))
        });
        let mut posed = self.pose(if takes_all { Question::Stated(1) } else { question })?;
        let context = posed.call.context;
        if let Some(union) = union {
            posed.query = union;
        }
        let mut counts = counts(posed.kb());
        counts.extend([("skipped", context.left_out.len()), ("queries", stated)]);
        let problem = posed.problem();
        let mut back_ends = back_ends(problem);
        if let Some(first) = context.left_out.first() {
            let skipped = |source: Source| problem.kb.diagnostic(source, "what was skipped could change an answer");
            let whole = back_ends.iter_mut().filter(|(_, fitness)| *fitness == Fitness::Yes);
            whole.for_each(|(_, fitness)| *fitness = Fitness::InPart(skipped(first.source)));
        }
        let constructs = problem.constructs().keys().map(ToString::to_string).collect();
        Ok(Summary { format: context.format, counts, logic: problem.logic_name(), constructs, back_ends })
    }
}

fn counts(kb: &KnowledgeBase) -> Vec<(&'static str, usize)> {
    let (terms, mut assertions, mut class_axioms) = (&kb.terms, 0, 0);
    for axiom in kb.axioms() {
        let mut only_concepts = true;
        axiom.for_each_symbol(|symbol| only_concepts &= matches!(symbol, Symbol::Concept(_)));
        assertions += usize::from(axiom.is_assertion());
        class_axioms += usize::from(only_concepts);
    }
    vec![
        ("classes", terms.classes.len()),
        // The top and bottom properties are always there.
        ("roles", terms.roles.len() - 2),
        ("data properties", terms.data_properties.len() - 2),
        ("individuals", terms.individuals.len()),
        ("axioms", kb.statements.len()),
        ("class axioms", class_axioms),
        ("other axioms", kb.statements.len() - class_axioms - assertions),
        ("assertions", assertions),
        ("rules", kb.rules.len()),
    ]
}

/// Each back end is really offered the problem, so this cannot drift from what it does.
fn back_ends(problem: &Problem) -> Vec<(&'static str, Fitness)> {
    let mut no_time = dl_reasoner::Options::default();
    no_time.timeout = Some(Duration::ZERO);
    let mona = |translation| {
        let mut options = dl_to_mona::Options::default();
        options.translation = translation;
        dl_to_mona::translate(problem, &options).map(|_| None)
    };
    let tptp = |translation| {
        let mut options = dl_to_tptp::Options::default();
        options.translation = translation;
        dl_to_tptp::translate(problem, &options).map(|output| output.warnings.into_iter().next())
    };
    let offers = [
        ("builtin", dl_reasoner::check(problem, &no_time).map(|_| None)),
        ("hintikka", dl_check::hintikka(problem, &|| true).map(|_| None)),
        ("mona t1, t2, t2b", mona(dl_to_mona::Translation::T1)),
        ("mona t3", mona(dl_to_mona::Translation::T3)),
        ("mona auto", mona(dl_to_mona::Translation::Auto)),
        ("tptp direct", tptp(dl_to_tptp::Translation::Direct)),
        ("tptp layered", tptp(dl_to_tptp::Translation::Layered)),
    ];
    let fitness =
        |offer: Result<Option<_>, _>| offer.map_or_else(Fitness::No, |r| r.map_or(Fitness::Yes, Fitness::InPart));
    offers.into_iter().map(|(name, offer)| (name, fitness(offer))).collect()
}
