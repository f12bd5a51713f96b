//! The steps found so far. Most end up unused, and are not written.

use dl_check::calculus::{Action, Classes, Clause, Literal, Premise, Term};

/// A position in the knowledge base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stated {
    /// In [`dl_syntax::KnowledgeBase::statements`].
    Axiom(usize),
    /// In [`dl_syntax::KnowledgeBase::rules`].
    Rule(usize),
}

/// A line of a symmetric step.
pub enum Local {
    Given(Premise),
    Derive(Clause, Vec<usize>),
    Cut(Literal, Vec<(Literal, Literal)>),
}

pub enum Reason {
    Input(Stated),
    Refutation(Vec<Action>),
    /// A refutation for the search's own normal form, which is of no interest to people.
    Schema(Vec<Action>),
    Symmetric(Vec<Local>),
}

pub struct Step {
    pub clause: Clause,
    pub reason: Reason,
}

impl Step {
    pub fn premises(&self) -> Vec<&Premise> {
        match &self.reason {
            Reason::Input(_) => Vec::new(),
            Reason::Refutation(actions) | Reason::Schema(actions) => actions
                .iter()
                .filter_map(|a| if let Action::Propagate(premise) = a { Some(premise) } else { None })
                .collect(),
            Reason::Symmetric(lines) => lines
                .iter()
                .filter_map(|line| if let Local::Given(premise) = line { Some(premise) } else { None })
                .collect(),
        }
    }

    /// The earlier steps that it uses.
    pub fn cited(&self) -> impl Iterator<Item = usize> {
        self.premises()
            .into_iter()
            .filter_map(|premise| if let Premise::Use(step, _) = premise { Some(*step) } else { None })
    }
}

pub struct Ledger<'a> {
    pub classes: Classes<'a>,
    pub steps: Vec<Step>,
}

impl Ledger<'_> {
    pub fn add(&mut self, clause: Clause, reason: Reason) -> Premise {
        self.steps.push(Step { clause, reason });
        Premise::Use(self.steps.len() - 1, Vec::new())
    }

    pub fn lemma(&mut self, clause: Clause, actions: Vec<Action>) -> Premise {
        self.add(clause, Reason::Refutation(actions))
    }

    pub fn schema(&mut self, clause: Clause, actions: Vec<Action>) -> Premise {
        self.add(clause, Reason::Schema(actions))
    }

    /// The steps that these rest on, in order.
    pub fn needed(&self, roots: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut is_needed = vec![false; self.steps.len()];
        roots.into_iter().for_each(|root| is_needed[root] = true);
        for step in (0..self.steps.len()).rev() {
            if is_needed[step] {
                self.steps[step].cited().for_each(|cited| is_needed[cited] = true);
            }
        }
        (0..self.steps.len()).filter(|&step| is_needed[step]).collect()
    }
}

pub fn instance(premise: &Premise, terms: &[Term]) -> Premise {
    let (term, literal) = (|t: Term| t.under(terms), |l: Literal| l.map(|t| t.under(terms)));
    match *premise {
        Premise::Use(step, ref own) if own.is_empty() => Premise::Use(step, terms.to_vec()),
        Premise::Use(step, ref own) => Premise::Use(step, own.iter().copied().map(term).collect()),
        Premise::Part(whole, part, t) => Premise::Part(whole, part, term(t)),
        Premise::Whole(whole, t) => Premise::Whole(whole, term(t)),
        Premise::Edge(class, s, t) => Premise::Edge(class, term(s), term(t)),
        Premise::Equal(from, to) => Premise::Equal(literal(from), literal(to)),
        Premise::Data(ref literals) => Premise::Data(literals.iter().copied().map(literal).collect()),
    }
}

/// Propagation by an instance of the premise. A clause that is true by its form has none, and needs none.
pub fn by(premise: Option<&Premise>, terms: &[Term]) -> Option<Action> {
    premise.map(|premise| Action::Propagate(instance(premise, terms)))
}
