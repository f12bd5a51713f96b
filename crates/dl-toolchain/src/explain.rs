//! Why an answer holds: a minimal set of axioms, or a model.

use std::collections::BTreeSet;
use std::time::Instant;

use dl_syntax::{Axiom, ClassId, Concept, ConceptId, KnowledgeBase, Query, Verdict};

use crate::call::{Call, Context};
use crate::provers::Outside;
use crate::question::Posed;
use crate::reading_order::{Cited, reading_order};
use crate::{Answer, Citation, Doubt, Error, ErrorKind, Inference, Known, Model, Question, Reasoner, model, proof};

/// An answer, and the evidence for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// `subsumed`, `not-subsumed` and so on, or `unknown`.
    pub word: &'static str,
    /// Why.
    pub evidence: Evidence,
    /// The axioms that are cited, if any, as an input of their own.
    pub excerpt: Excerpt,
}

/// What shows that an answer holds.
#[derive(Clone, Debug)]
pub enum Evidence {
    /// For `subsumed`, `unsatisfiable`, `inconsistent` and `entailed`.
    Axioms {
        /// What follows, for people.
        claim: String,
        /// From what.
        justification: Justification,
    },
    /// For the other answers.
    Model {
        /// What the model shows, as a clause such as "whose root is in Lion". It is empty for consistency.
        witness: String,
        /// The model, or why there is none to show.
        model: Result<Model, String>,
    },
    /// There is no answer.
    Unknown(Doubt),
}

/// Axioms and rules of the input that suffice for a claim.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Justification {
    /// In an order that reads from what is given, such as the subclass, to what is claimed.
    pub axioms: Vec<Citation>,
    /// `None` if none of them can be spared; otherwise why that is not known.
    pub unsure: Option<Doubt>,
    /// With [`Options::steps`](crate::Options::steps): how the axioms give the claim, or why that cannot be shown.
    pub steps: Option<Result<Vec<Inference>, String>>,
}

/// Why one class is unsatisfiable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cause {
    /// The full name of the class.
    pub class: String,
    /// What people call it.
    pub title: String,
    /// The titles of the classes that a part of the axioms already makes unsatisfiable. A root cause has none.
    pub derived_from: Vec<String>,
    /// The axioms, or why none were found.
    pub justification: Result<Justification, Doubt>,
}

/// Why classes are unsatisfiable.
#[derive(Clone, Debug)]
pub enum Causes {
    /// All are, as the ontology has no model.
    Inconsistent(Explanation),
    /// A cause for each, root causes first, and all the axioms that they cite.
    Classes(Vec<Cause>, Excerpt),
}

/// A part of the input.
#[derive(Clone, Debug)]
pub struct Excerpt {
    kb: Box<KnowledgeBase>,
    /// A query that the input stated, and that these axioms answer.
    query: Option<Query>,
}

impl Excerpt {
    fn new<'a>(kb: &KnowledgeBase, parts: impl IntoIterator<Item = &'a dl_reasoner::Justification>) -> Self {
        let (mut statements, mut cited_rules) = (BTreeSet::new(), BTreeSet::new());
        for part in parts {
            statements.extend(part.statements.iter().copied());
            cited_rules.extend(part.rules.iter().copied());
        }
        let mut excerpt = kb.with_statements(statements.into_iter().map(|i| kb.statements[i].clone()).collect());
        excerpt.rules = cited_rules.into_iter().map(|i| kb.rules[i].clone()).collect();
        Self { kb: excerpt.into(), query: None }
    }

    /// Adds the axioms of another excerpt for the same question.
    pub fn merge(&mut self, other: Self) {
        let KnowledgeBase { statements, rules, .. } = *other.kb;
        let statements = Vec::from_iter(statements.into_iter().filter(|new| !self.kb.statements.contains(new)));
        let rules = Vec::from_iter(rules.into_iter().filter(|new| !self.kb.rules.contains(new)));
        self.kb.statements.extend(statements);
        self.kb.rules.extend(rules);
    }

    /// The axioms in KRSS. A query that the input stated is asked again.
    pub fn to_krss(&self) -> Result<String, Error> {
        dl_syntax::write_krss_excerpt(&self.kb, self.query.as_ref()).map_err(Error::refusal)
    }

    /// The axioms in functional syntax.
    pub fn to_ofn(&self) -> Result<String, Error> {
        dl_owl::write_ofn_excerpt(&self.kb).map_err(Error::refusal)
    }
}

/// A predicate for the claim, such as "follows from this axiom:", and then a line for each axiom and step.
impl std::fmt::Display for Justification {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.axioms.len() {
            0 => f.write_str("holds without any axiom.")?,
            1 => f.write_str("follows from this axiom:")?,
            count => write!(f, "follows from these {count} axioms:")?,
        }
        let width = self.axioms.iter().map(|axiom| axiom.place().chars().count()).max().unwrap_or(0);
        self.axioms.iter().try_for_each(|axiom| write!(f, "\n  * {:width$}  {}", axiom.place(), axiom.text))?;
        self.unsure.iter().try_for_each(|doubt| write!(f, "\nFewer may suffice: {}.", doubt.reason))?;
        let steps = match &self.steps {
            None => return Ok(()),
            Some(Err(why)) => return write!(f, "\nNo steps were found, as {why}."),
            Some(Ok(steps)) => steps,
        };
        let digits = steps.len().to_string().len();
        f.write_str("\nStep by step:")?;
        (1..).zip(steps).try_for_each(|(n, step)| write!(f, "\n  {n:digits$}. {}  [{}]", step.text, step.reason))
    }
}

impl Explanation {
    /// The axioms that are the evidence, if axioms are.
    pub fn axioms(&self) -> &[Citation] {
        if let Evidence::Axioms { justification, .. } = &self.evidence { &justification.axioms } else { &[] }
    }
}

impl Reasoner {
    /// Answers a question, and says why.
    pub fn explain(&mut self, question: Question) -> Result<Explanation, Error> {
        self.pose(question)?.explain()
    }

    /// As [`Reasoner::explain`], but hands over one minimal set of axioms after another, each as soon as it is found,
    /// until `each` returns false. Any other evidence comes just once. With doubts, there may be more.
    pub fn explain_each(
        &mut self,
        question: Question,
        mut each: impl FnMut(Explanation) -> bool,
    ) -> Result<Known<()>, Error> {
        self.pose(question)?.explain_each(&mut each)
    }

    /// The same for a class that [`Reasoner::explain_unsatisfiable`] gave.
    pub fn explain_cause(
        &mut self,
        cause: &Cause,
        mut each: impl FnMut(Explanation) -> bool,
    ) -> Result<Known<()>, Error> {
        let unknown = || dl_syntax::Diagnostic::new(format!("the input has no class {}", cause.class));
        let class = self.classes().get(&cause.class).ok_or_else(unknown)?;
        let query = Query::Satisfiable(self.session.terms_mut().add(Concept::Name(class)));
        let mut posed = self.pose(Question::Consistent)?;
        posed.query = query;
        posed.explain_each(&mut each)
    }

    /// Explains every unsatisfiable class. With doubts, more classes may be unsatisfiable.
    pub fn explain_unsatisfiable(&mut self) -> Result<Known<Causes>, Error> {
        let start = Instant::now();
        let (hierarchy, doubts) = self.classify_from(start)?.into_parts();
        if hierarchy.is_inconsistent() {
            let mut posed = self.pose(Question::Consistent)?;
            posed.call.start = start;
            return Ok(Known::All(Causes::Inconsistent(posed.explain()?)));
        }
        let (kb, call) = (self.session.kb(), Call { context: &self.context, start });
        let outside = Outside::new(call)?;
        let found =
            dl_reasoner::justify_unsatisfiable(kb, hierarchy.unsatisfiable(), &call.options(), outside.as_prover());
        let excerpt = Excerpt::new(kb, found.iter().filter_map(|cause| cause.justification.as_ref().ok()));
        let titles = hierarchy.titles();
        let causes = found.into_iter().map(|cause| Cause {
            class: kb.terms.classes.name(cause.class).into(),
            title: titles[cause.class.index()].clone(),
            derived_from: cause.derived_from.iter().map(|class| titles[class.index()].clone()).collect(),
            justification: cause
                .justification
                .map(|found| explained(call, kb, &found, &emptiness(kb, &found, cause.class)))
                .map_err(Doubt::of),
        });
        Ok(Known::new(Causes::Classes(causes.collect(), excerpt), doubts))
    }
}

/// A justification for each of these queries, which are known to have no model.
pub(crate) fn justify_entailed(
    kb: &KnowledgeBase,
    queries: &[Query],
    call: Call,
) -> Result<Vec<Result<dl_reasoner::Justification, Doubt>>, Error> {
    let found = dl_reasoner::justify_all(kb, queries, &call.options(), Outside::new(call)?.as_prover());
    let lacking = || Doubt::new(ErrorKind::Unsupported, "no set of axioms was found to suffice");
    Ok(found.into_iter().map(|found| found.map_err(Doubt::of)?.ok_or_else(lacking)).collect())
}

pub(crate) fn cite(
    context: &Context,
    kb: &KnowledgeBase,
    found: &dl_reasoner::Justification,
    order: &[Cited],
) -> Justification {
    let axioms = order.iter().flat_map(|&cited| match cited {
        Cited::Statement(position) => context.cite(kb, &[position], &[]),
        Cited::Rule(position) => context.cite(kb, &[], &[position]),
    });
    Justification { axioms: axioms.collect(), unsure: found.unsure.map(Doubt::of), steps: None }
}

fn explained(call: Call, kb: &KnowledgeBase, found: &dl_reasoner::Justification, query: &Query) -> Justification {
    let steps = call.context.options.steps.then(|| proof::steps(call, *Excerpt::new(kb, [found]).kb, query));
    Justification { steps, ..cite(call.context, kb, found, &reading_order(kb, found, query)) }
}

/// The query that a justification of an unsatisfiable class answers.
pub(crate) fn emptiness(kb: &KnowledgeBase, found: &dl_reasoner::Justification, class: ClassId) -> Query {
    let mentioned = kb.terms.reachable(found.statements.iter().flat_map(|&i| kb.statements[i].axiom.concepts()));
    let name = mentioned.into_iter().find(|&concept| kb.terms[concept] == Concept::Name(class));
    name.map_or(Query::Consistent, Query::Satisfiable)
}

impl Posed<'_> {
    fn explain(self) -> Result<Explanation, Error> {
        let mut first = None;
        let _ = self.explain_each(&mut |explanation| {
            first = Some(explanation);
            false
        })?;
        Ok(first.expect("there is an explanation, if only of the unknown"))
    }

    fn explain_each(mut self, each: &mut dyn FnMut(Explanation) -> bool) -> Result<Known<()>, Error> {
        let (call, outside, claim) = (self.call, Outside::new(self.call)?, self.claim());
        let (is_stated, problem, mut is_justified) = (self.source.line > 0, self.problem(), false);
        let (kb, query) = (&problem.kb, &problem.query);
        // Without a prover, what the reasoner cannot decide is refused by name.
        let prover = outside.as_prover().filter(|_| outside.is_installed_for(problem));
        let open = dl_reasoner::justify_each(problem, &call.options(), prover, &mut |found| {
            is_justified = true;
            let excerpt = Excerpt { query: is_stated.then(|| query.clone()), ..Excerpt::new(kb, [&found]) };
            let justification = explained(call, kb, &found, query);
            let evidence = Evidence::Axioms { claim: claim.clone(), justification };
            each(Explanation { word: query.answer(Verdict::Unsatisfiable), evidence, excerpt })
        });
        let open = open.map_err(Error::refusal)?.map(Doubt::of);
        if is_justified {
            let skipped = || Doubt::new(ErrorKind::Unsupported, "a part of the input was skipped");
            return Ok(Known::new(
                (),
                Vec::from_iter(open.or_else(|| (!call.context.left_out.is_empty()).then(skipped))),
            ));
        }
        let excerpt = Excerpt::new(self.kb(), []);
        let (verdict, evidence) = match open.map_or_else(|| self.confirm(true), Err) {
            Ok(upper) => {
                let built = upper.unwrap_or_else(|| self.ask_builtin(true).ok().and_then(|outcome| outcome.model));
                let model = model::readable(&mut self, built);
                (Ok(Verdict::Satisfiable), Evidence::Model { witness: self.witness(), model })
            }
            Err(doubt) => (Err(doubt.clone()), Evidence::Unknown(doubt)),
        };
        let doubts = Vec::from_iter(verdict.clone().err());
        each(Explanation { word: Answer::new(&self.query, "builtin", verdict).word(), evidence, excerpt });
        Ok(Known::new((), doubts))
    }

    /// What an answer without a model says.
    fn claim(&self) -> String {
        let show = |axiom: &Axiom| self.call.context.style.axiom(&self.kb().terms, axiom);
        match self.query {
            Query::Consistent => "A contradiction".into(),
            Query::Satisfiable(c) => show(&Axiom::SubClass(c, ConceptId::BOTTOM)),
            Query::Subsumed { sub, sup } => show(&Axiom::SubClass(sub, sup)),
            Query::Entailed(ref goals) if goals.len() == 1 => show(&goals[0].axiom),
            Query::Entailed(_) => "The conclusion".into(),
        }
    }

    fn witness(&self) -> String {
        let show = |concept| self.call.context.style.concept(&self.kb().terms, concept);
        match self.query {
            Query::Consistent => String::new(),
            Query::Satisfiable(c) => format!("whose root is in {}", show(c)),
            Query::Subsumed { sub, sup } => format!("whose root is in {} and not in {}", show(sub), show(sup)),
            Query::Entailed(_) => "in which the conclusion fails".into(),
        }
    }
}
