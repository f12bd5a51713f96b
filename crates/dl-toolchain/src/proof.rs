//! Proofs: writing them, checking them, and telling them to people.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::time::{Duration, Instant};

use dl_check::{Proved, Rejection};
use dl_proof::{Line, NoProof, Stated};
use dl_syntax::{
    Axiom, ClassId, Concept, ConceptId, Construct, Diagnostic, KnowledgeBase, Names, Problem, Query, Source,
};

use crate::call::Call;
use crate::doubt::SHOWN;
use crate::model::read_evidence;
use crate::question::Posed;
use crate::{BOTTOM, Doubt, Error, ErrorKind, Hierarchy, Known, Question, Reasoner, TOP, Verification};

/// Without a time limit, the search for a proof gets this long, or this many times what the answer took.
const PATIENCE: (Duration, u32) = (Duration::from_secs(60), 30);

const PARTLY_COVERED: &[Construct] =
    &[Construct::Closure, Construct::Nominal, Construct::Data, Construct::Key, Construct::Rule];

/// The class on the left of a subsumption or ⊤, and that on the right or ⊥.
type Claim = (Option<ClassId>, Option<ClassId>);

/// One line of a derivation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inference {
    /// What holds, in the chosen notation.
    pub text: String,
    /// Why: a place in the input, or the earlier lines that it follows from, counted from 1.
    pub reason: String,
    /// The positions of those lines.
    pub from: Vec<usize>,
}

/// What the check of a proof showed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProofCheck {
    /// `Valid`, or the first bad step.
    pub verification: Verification,
    /// For a valid proof of a classification, the subsumptions that it states. It says nothing of any query.
    pub subsumptions: Option<Subsumptions>,
}

/// The subsumptions that a proof states.
#[derive(Clone, Debug)]
pub struct Subsumptions {
    classes: Names<ClassId>,
    claims: Vec<Claim>,
}

impl Subsumptions {
    /// How many are stated.
    pub fn stated(&self) -> usize {
        self.claims.len()
    }

    /// Whether the proof shows that there is no model.
    pub fn is_inconsistent(&self) -> bool {
        self.claims.contains(&(None, None))
    }

    /// All that follow from them by transitivity, in the form of [`Hierarchy::pairs`].
    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        let mut above = BTreeMap::<_, Vec<_>>::new();
        self.claims.iter().for_each(|&(sub, sup)| above.entry(sub).or_default().push(sup));
        let mut names = Vec::from_iter(
            self.classes.ids().map(|class| (self.classes.name(class), Some(class))).chain([(TOP, None)]),
        );
        names.sort_unstable();
        names.into_iter().flat_map(move |(name, class)| {
            let (mut found, mut stack) = (BTreeSet::new(), vec![class, None]);
            while let Some(sub) = stack.pop() {
                stack.extend(above.get(&sub).into_iter().flatten().filter(|&&sup| found.insert(sup) && sup.is_some()));
            }
            let others = found.iter().flatten().filter(|&&sup| Some(sup) != class).map(|&sup| self.classes.name(sup));
            let sups = if found.contains(&None) { BTreeSet::from([BOTTOM]) } else { others.collect() };
            sups.into_iter().map(move |sup| (name, sup))
        })
    }
}

impl Call<'_> {
    fn proof_options(self) -> dl_reasoner::Options {
        let mut options = self.options();
        options.timeout.get_or_insert(PATIENCE.0.max(PATIENCE.1 * self.start.elapsed()));
        options
    }
}

/// With the constructs of which proofs cover only a part.
fn reason(problem: &Problem, why: NoProof) -> String {
    let partly = problem
        .constructs()
        .into_keys()
        .filter(|construct| why == NoProof::Beyond && PARTLY_COVERED.contains(construct));
    match Vec::from_iter(partly.map(|construct| construct.to_string())).join(", ") {
        names if names.is_empty() => why.to_string(),
        names => format!("{why}; they have gaps for {names}"),
    }
}

/// No proof is handed out that the checker has not accepted.
fn checked(problem: &Problem, text: String) -> Result<String, String> {
    match dl_check::verify_proof(problem, &text) {
        Ok(_) => Ok(text),
        Err(rejection) => {
            Err(format!("the checker rejected the one that was found, which is a fault to report: {rejection}"))
        }
    }
}

impl Posed<'_> {
    /// For a query that has no witness.
    pub(crate) fn proof(&mut self) -> Result<String, String> {
        let (options, problem) = (self.call.proof_options(), self.problem());
        let text = dl_proof::prove(problem, &options).map_err(|why| reason(problem, why));
        text.and_then(|text| checked(problem, text)).map_err(|why| format!("no proof was found, as {why}"))
    }
}

/// How these axioms answer the query.
pub(crate) fn steps(call: Call, axioms: KnowledgeBase, query: &Query) -> Result<Vec<Inference>, String> {
    let problem = Problem::new(axioms, query.clone());
    let derivation = dl_proof::derive(&problem, &call.proof_options()).map_err(|why| reason(&problem, why))?;
    let show = |axioms: &[Axiom], joint| {
        Vec::from_iter(axioms.iter().map(|axiom| call.context.style.axiom(&derivation.terms, axiom))).join(joint)
    };
    let inference = |line: &Line| match line {
        &Line::Stated(place) => {
            let (axioms, rules) = match place {
                Stated::Axiom(i) => (vec![i], vec![]),
                Stated::Rule(i) => (vec![], vec![i]),
            };
            let citation = call.context.cite(&problem.kb, &axioms, &rules).remove(0);
            Inference { reason: citation.place(), text: citation.text, from: Vec::new() }
        }
        Line::Inferred { given, then, from, argument } => {
            let text = match (show(given, "  and  "), show(then, "  or  ")) {
                (given, then) if given.is_empty() => {
                    if then.is_empty() {
                        "a contradiction".into()
                    } else {
                        then
                    }
                }
                (given, then) if then.is_empty() => format!("not all of:  {given}"),
                (given, then) => format!("if  {given},  then  {then}"),
            };
            let lines = Vec::from_iter(from.iter().map(|line| (line + 1).to_string())).join(", ");
            let reason = match argument {
                Some(argument) if lines.is_empty() => format!("by {argument}"),
                Some(argument) => format!("from {lines} by {argument}"),
                None if lines.is_empty() => "by logic alone".into(),
                None => format!("from {lines}"),
            };
            Inference { text, reason, from: from.clone() }
        }
    };
    Ok(derivation.lines.iter().map(inference).collect())
}

/// Subsumptions from which all of the hierarchy follows by transitivity.
fn claims(hierarchy: &Hierarchy) -> Vec<Claim> {
    if hierarchy.is_inconsistent() {
        return vec![(None, None)];
    }
    let (groups, mut claims) =
        (hierarchy.groups(), Vec::from_iter(hierarchy.unsatisfiable().iter().map(|&class| (Some(class), None))));
    claims.extend(groups.iter().take(1).flat_map(|top| &top.members).map(|&class| (None, Some(class))));
    for group in groups.iter().skip(1) {
        let (members, first) =
            (group.members.iter().map(|&class| Some(class)), |group: usize| Some(groups[group].members[0]));
        claims.extend(members.clone().zip(members.cycle().skip(1)).filter(|(sub, sup)| sub != sup));
        claims.extend(
            group.parents.iter().filter(|&&parent| parent != 0).map(|&parent| (Some(group.members[0]), first(parent))),
        );
    }
    claims
}

impl Reasoner {
    /// The text of one proof for all the subsumptions of a hierarchy that [`Reasoner::classify`] gave. With doubts, it
    /// leaves some out, and they name those.
    pub fn prove_hierarchy(&mut self, hierarchy: &Hierarchy) -> Result<Known<String>, Error> {
        let is_own = hierarchy.classes().len() == self.classes().len();
        is_own.then_some(()).ok_or_else(|| Diagnostic::new("the hierarchy is not that of this ontology's classes"))?;
        let (call, claims, terms) =
            (Call { context: &self.context, start: Instant::now() }, claims(hierarchy), self.session.terms_mut());
        let mut concept =
            |class: Option<ClassId>, absent| class.map_or(absent, |class| terms.add(Concept::Name(class)));
        let pairs = Vec::from_iter(
            claims.iter().map(|&(sub, sup)| (concept(sub, ConceptId::TOP), concept(sup, ConceptId::BOTTOM))),
        );
        let problem = self.session.problem(&Query::Consistent, Source::default());
        let (text, missing) = dl_proof::prove_subsumptions(&problem.kb, &pairs, &call.proof_options());
        let text = checked(problem, text)
            .map_err(|why| Error::refusal(Diagnostic::new(format!("no proof was found, as {why}"))))?;
        let mut doubts = Vec::<(NoProof, Doubt)>::new();
        for (position, why) in missing {
            if doubts.iter().all(|&(known, _)| known != why) {
                let kind = if let NoProof::Limit(limit) = why { Doubt::of(limit).kind } else { ErrorKind::Unsupported };
                doubts.push((
                    why,
                    Doubt {
                        unit: ["proof of a subsumption", "proofs of subsumptions"],
                        ..Doubt::new(kind, why.to_string())
                    },
                ));
            }
            for (_, doubt) in doubts.iter_mut().filter(|(known, _)| *known == why) {
                let (sub, sup) = pairs[position];
                doubt.open += 1;
                doubt.examples.extend(
                    (doubt.open <= SHOWN)
                        .then(|| call.context.style.axiom(&problem.kb.terms, &Axiom::SubClass(sub, sup))),
                );
            }
        }
        Ok(Known::new(text, doubts.into_iter().map(|(_, doubt)| doubt).collect()))
    }

    /// Checks the text of a proof, with a checker that shares no logic with the reasoner. A damaged proof is an error.
    ///
    /// The proof of a classification is taken only where nothing is asked: with [`Question::Own`], of an input that states
    /// no query.
    pub fn verify_proof(&mut self, question: Question, text: &str) -> Result<ProofCheck, Error> {
        self.verify_proof_named(Some(question), text, "<proof>")
    }

    /// As [`Reasoner::verify_proof`], for a file. Without a question, it must be the proof of a classification.
    pub fn verify_proof_file(
        &mut self,
        question: Option<Question>,
        path: impl AsRef<Path>,
    ) -> Result<ProofCheck, Error> {
        read_evidence(path.as_ref(), |text, name| self.verify_proof_named(question, text, name))
    }

    fn verify_proof_named(&mut self, question: Option<Question>, text: &str, name: &str) -> Result<ProofCheck, Error> {
        let asks_nothing = question == Some(Question::Own) && self.queries == [(Query::Consistent, Source::default())];
        let is_classification = question.is_none() || asks_nothing;
        let mut posed = self.pose(question.unwrap_or(Question::Consistent))?;
        let other = |message| (Verification::Invalid(Diagnostic::at(name, 0, 0, message)), None);
        let hint = posed.call.context.options.spell("classification");
        let placed = |fault: Diagnostic| Diagnostic::at(name, fault.line, 0, fault.message);
        let (verification, subsumptions) = match dl_check::verify_proof(posed.problem(), text) {
            Ok(Proved::Query) if question.is_none() => other("this is not the proof of a classification".into()),
            Ok(Proved::Query) => (Verification::Valid, None),
            Ok(Proved::Subsumptions(claims)) if is_classification => {
                (Verification::Valid, Some(Subsumptions { classes: posed.kb().terms.classes.clone(), claims }))
            }
            Ok(_) => other(format!("this proves a classification, not the query; {hint} checks it as that")),
            Err(Rejection::Invalid(step)) => (Verification::Invalid(placed(step)), None),
            Err(Rejection::Damaged(fault)) => return Err(placed(fault).into()),
        };
        Ok(ProofCheck { verification, subsumptions })
    }
}
