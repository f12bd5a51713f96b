//! The checker of proofs. It reads a line at a time, and searches for nothing. docs/proofs.md describes the format.
//!
//! Invariant: the clause of every step is true in every model of the input, whatever the arbitrary constants denote.

mod branch;
mod condition;
#[cfg(test)]
mod forgeries;
#[allow(missing_docs)]
mod input;
#[allow(missing_docs)]
mod language;
mod premise;
mod symmetric;
mod syntax;
mod values;

use dl_syntax::{ClassId, Diagnostic, Problem};
use rustc_hash::FxHashSet;

use self::branch::Branch;
use self::condition::{Condition, Fault};
use self::input::Reading;
use self::language::{Class, Classes, Literal, Node, Sort, Term};
use self::symmetric::Symmetric;
use self::syntax::{Labels, is_next, position};

/// What a writer of proofs shares with their checker. Not a stable interface.
#[doc(hidden)]
#[allow(missing_docs)]
pub mod calculus {
    pub use super::input::{Clause, Reading};
    pub use super::language::*;
    pub use super::syntax::NUMBER_LIMIT;
    pub use super::values::{implies, truth};

    /// The clause that a premise names, if it is one.
    pub fn clause<'a>(classes: &Classes, premise: &Premise, step: impl Fn(usize) -> &'a [Literal]) -> Option<Clause> {
        super::premise::clause(classes, premise, step).ok()
    }
}

/// The version of the format that is written and read.
pub const PROOF_VERSION: u32 = 1;

/// What a valid proof shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proved {
    /// The query has no witness: it is `unsatisfiable`, `subsumed`, `inconsistent` or `entailed`.
    Query,
    /// These subsumptions, each of the first class by the second. `None` is ⊤ on the left and ⊥ on the right. Nothing
    /// is said of the query.
    Subsumptions(Vec<(Option<ClassId>, Option<ClassId>)>),
}

/// Why a proof is not accepted, with the line in its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rejection {
    /// The text is not in the format.
    Damaged(Diagnostic),
    /// The first step that does not follow from this input.
    Invalid(Diagnostic),
}

impl std::fmt::Display for Rejection {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (Self::Damaged(fault) | Self::Invalid(fault)) = self;
        write!(f, "line {fault}")
    }
}

impl std::error::Error for Rejection {}

/// Checks the text of a proof against the problem as it was read.
pub fn verify_proof(problem: &Problem, text: &str) -> Result<Proved, Rejection> {
    let mut line = 0;
    let lines = text.lines().inspect(|_| line += 1).map(str::trim);
    let outcome = check(problem, lines.filter(|line| !line.is_empty() && !line.starts_with('%')));
    outcome.map_err(|fault| match fault {
        Fault::Damaged(message) => Rejection::Damaged(Diagnostic::at("", line, 0, message)),
        Fault::Invalid(message) => Rejection::Invalid(Diagnostic::at("", line, 0, message)),
    })
}

fn check<'a>(problem: &Problem, mut lines: impl Iterator<Item = &'a str>) -> Result<Proved, Fault> {
    let damaged = |message: &str| Err(Fault::Damaged(message.into()));
    let is_refutation = match Vec::from_iter(lines.next().unwrap_or_default().split_ascii_whitespace())[..] {
        ["dl-proof", version, ..] if version != PROOF_VERSION.to_string() => {
            return damaged(&format!("the proof is not of version {PROOF_VERSION}, which is the one read here"));
        }
        ["dl-proof", _, kind @ ("refutation" | "classification")] => kind == "refutation",
        _ => {
            return damaged(
                "this is no proof: it does not start with `dl-proof 1 refutation` or `dl-proof 1 classification`",
            );
        }
    };
    let mut checker = Checker::new(problem);
    while let Some(line) = lines.next() {
        if line != "end" {
            checker.line(line)?;
        } else if lines.next().is_some() {
            return damaged("the proof goes on after `end`");
        } else if checker.block.is_some() {
            return damaged("a symmetric step has no `qed`");
        } else if is_refutation {
            return Condition::GoalsMet.require(checker.goals.is_empty()).map(|()| Proved::Query);
        } else {
            return Ok(Proved::Subsumptions(checker.claims));
        }
    }
    damaged("the proof is cut short: it has no `end`")
}

struct Checker<'a> {
    classes: Classes<'a>,
    labels: Labels<'a>,
    input: FxHashSet<Box<[Literal]>>,
    /// Those that no step has stated yet.
    goals: FxHashSet<Box<[Literal]>>,
    steps: Vec<Box<[Literal]>>,
    /// A symmetric step that is being proved.
    block: Option<(Vec<Literal>, Symmetric)>,
    claims: Vec<(Option<ClassId>, Option<ClassId>)>,
}

impl<'a> Checker<'a> {
    fn new(problem: &'a Problem) -> Self {
        let (kb, mut classes) = (&problem.kb, Classes::new(&problem.kb.terms));
        let reading = Reading::new(&mut classes);
        let mut input = Vec::from_iter(kb.axioms().flat_map(|axiom| reading.axiom(&mut classes, axiom)));
        input.extend(kb.rules.iter().filter_map(|rule| reading.rule(&mut classes, rule)).flatten());
        let goals = reading.goals(&mut classes, &problem.query);
        let [input, goals] = [input, goals].map(|list| list.into_iter().map(|clause| classes.clause(clause)).collect());
        Self {
            classes,
            labels: Labels::new(&kb.terms),
            input,
            goals,
            steps: Vec::new(),
            block: None,
            claims: Vec::new(),
        }
    }

    fn line(&mut self, line: &str) -> Result<(), Fault> {
        let words = Vec::from_iter(line.split_ascii_whitespace());
        if self.block.is_some() {
            return self.in_block(&words);
        }
        match words[..] {
            [label, kind @ ("input" | "lemma" | "symmetric"), ref rest @ ..] => {
                is_next(label, 's', self.steps.len())?;
                self.step(kind, rest).map_err(|fault| match fault {
                    Fault::Invalid(message) => Fault::Invalid(format!("step {label}: {message}")),
                    damaged => damaged,
                })
            }
            ["claim", sub, sup, step] => {
                self.claim(self.labels.class(sub)?, self.labels.class(sup)?, position(step, 's', self.steps.len())?)
            }
            _ => {
                let (label, kind) = (words[0], words.get(1).copied().unwrap_or_default());
                let rest = line[label.len()..].trim_ascii_start()[kind.len()..].trim_ascii_start();
                self.labels.declare(&mut self.classes, label, kind, rest)
            }
        }
    }

    fn step(&mut self, kind: &str, words: &[&str]) -> Result<(), Fault> {
        let mut parts = words.split(|&word| word == ";");
        let clause = self.labels.literals(if kind == "lemma" { parts.next().unwrap_or_default() } else { words })?;
        if kind == "symmetric" {
            let block = Symmetric::new(&self.classes.clause(clause.iter().copied()));
            self.block = Some((clause, block));
            return Ok(());
        } else if kind == "input" {
            Condition::Stated.require(self.input.contains(&self.classes.clause(clause.iter().copied())))?;
        } else {
            let actions = parts.map(|words| self.labels.action(words)).collect::<Result<Vec<_>, _>>()?;
            Branch::refute(&self.classes, &self.steps, &clause, &actions)?;
        }
        self.admit(clause);
        Ok(())
    }

    fn in_block(&mut self, words: &[&str]) -> Result<(), Fault> {
        let (classes, labels) = (&self.classes, &self.labels);
        let Some((lemma, block)) = &mut self.block else { return Ok(()) };
        if let [label, _, ..] = words {
            is_next(label, 't', block.len())?;
        }
        match *words {
            [_, "given", ref words @ ..] => {
                block
                    .give(&classes.clause(premise::clause(classes, &labels.premise(words)?, |step| &self.steps[step])?))
            }
            [_, "derive", ref words @ ..] => {
                let mut parts = words.splitn(2, |&word| word == ";");
                let clause = classes.clause(labels.literals(parts.next().unwrap_or_default())?);
                let reasons = parts.next().unwrap_or_default().iter().map(|word| position(word, 't', block.len()));
                block.derive(&clause, &reasons.collect::<Result<Vec<_>, _>>()?)
            }
            [_, "cut", leader, ";", ref words @ ..] if words.len() % 2 == 0 => {
                let renaming = Vec::from_iter(labels.literals(words)?.into_iter().map(|l| classes.canonical(l)));
                block.cut(classes.canonical(labels.literal(leader)?), &renaming)
            }
            ["qed"] => {
                block.finish()?;
                let lemma = std::mem::take(lemma);
                self.block = None;
                self.admit(lemma);
                Ok(())
            }
            _ => Err(Fault::Damaged("expected `given`, `derive`, `cut` or `qed`".into())),
        }
    }

    fn admit(&mut self, clause: Vec<Literal>) {
        if !clause.iter().flat_map(|literal| literal.terms()).any(Term::is_variable) {
            self.goals.remove(&self.classes.clause(clause.iter().copied()));
        }
        self.steps.push(clause.into());
        self.labels.steps += 1;
    }

    /// C ⊑ D, from a step whose literals are among ¬C(t) and D(t), where t is x0 or k0.
    fn claim(&mut self, sub: Class, sup: Class, step: usize) -> Result<(), Fault> {
        let name = |class: Class, absent: Class| match self.classes[class] {
            Node::Name(name) if !class.is_complement() => Ok(Some(name)),
            _ if class == absent => Ok(None),
            _ => Err(Fault::Damaged("a claim relates class names, with ⊤ on the left or ⊥ on the right".into())),
        };
        let claim = (name(sub, Class::TOP)?, name(sup, Class::BOTTOM)?);
        let clause = self.classes.clause(self.steps[step].iter().copied());
        let states = |t: Term| clause.iter().all(|literal| [!sub.at(t), sup.at(t)].contains(literal));
        Condition::ClaimFollows.require(states(Term::element(0)) || states(Term::Arbitrary(Sort::Element, 0)))?;
        self.claims.push(claim);
        Ok(())
    }
}
