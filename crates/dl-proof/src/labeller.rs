//! Finds labels with a SAT solver, which gets the instances of the schemas when their facts first become true.

use dl_check::calculus::{Action, Class, Literal, Node, Premise, Sort, Term, truth};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::label::Label;
use crate::marks::{Fact, Kind, Mark, Signed};
use crate::search::{Effort, Stop};
use crate::solver::{ClauseId, Lit, Origin, Outcome, Solver};
use crate::steps::instance;
use crate::symmetry;
use crate::theory::{Lemma, Theory, Trigger};

/// A call with so many conflicts is searched for symmetry.
const FIRST_PATIENCE: u64 = 100;
const CONFLICTS_PER_LOOK: u64 = 50;
/// A literal is compared with only so many others. A justification has fewer.
const MAX_LITERALS: usize = 100;

pub struct Labeller {
    pub solver: Solver,
    /// The solver's variables.
    pub facts: IndexSet<Fact, FxBuildHasher>,
    /// Of the given clauses.
    pub premises: Vec<Option<Premise>>,
    proved: FxHashMap<ClauseId, Premise>,
    /// The successor that is labelled. Without one, it is the constants.
    own: Option<Term>,
    constants: IndexSet<Term, FxBuildHasher>,
    patience: u64,
}

impl Labeller {
    pub fn new(theory: &mut Theory, own: Option<Term>) -> Self {
        let (solver, facts, premises, proved, constants) = Default::default();
        let mut labeller = Self { solver, facts, premises, proved, own, constants, patience: FIRST_PATIENCE };
        labeller.add(theory, Lemma { facts: vec![(Fact::True, true)], premise: None });
        own.into_iter().for_each(|y| labeller.instantiate(theory, Trigger::Every(y.sort()), [y, y]));
        labeller
    }

    /// Of any other term a label only asks the mark, so even an absence is a fact that has to be made true.
    pub fn member(&self, theory: &Theory, mark: Mark, t: Term) -> Signed {
        let is_own = self.own.is_none_or(|own| own == t) || theory.marks.class(mark).node() == Class::TOP.node();
        if is_own { theory.marks.fact(&theory.ledger.classes, mark, t) } else { (Fact::Member(mark, t), true) }
    }

    /// A fact of a successor's label, in a label where the parent is `t`.
    pub fn lift(&self, theory: &Theory, (fact, positive): Signed, t: Term) -> Signed {
        match fact.under(&[t]) {
            Fact::Member(mark, u) => {
                let (fact, is_true) = self.member(theory, mark, u);
                (fact, is_true == positive)
            }
            fact => (fact, positive),
        }
    }

    fn lit(&mut self, theory: &mut Theory, (fact, positive): Signed) -> Lit {
        let (variable, is_new) = self.facts.insert_full(fact);
        if is_new {
            self.solver.add_variable(match fact {
                Fact::Member(mark, _) => {
                    match (theory.marks.kind(mark), &theory.ledger.classes[theory.marks.class(mark)]) {
                        (Kind::All(..), _) => 1,
                        (Kind::Demand(class), Node::AtLeast(..)) if !class.is_complement() => 3,
                        _ => 2,
                    }
                }
                _ => 4,
            });
            if fact.is_ground() {
                self.evaluate(theory, fact);
            }
        }
        Lit::new(variable, positive)
    }

    /// Adds what the datatypes say of a fact about literals.
    fn evaluate(&mut self, theory: &mut Theory, fact: Fact) {
        let literal = theory.marks.literal((fact, true));
        if let Some(is_true) = truth(&theory.ledger.classes, literal).filter(|&is_true| self.own.is_none() || !is_true)
        {
            self.add(
                theory,
                Lemma { facts: vec![(fact, is_true)], premise: Some(Premise::Data(vec![literal.signed(is_true)])) },
            );
        }
    }

    pub fn add(&mut self, theory: &mut Theory, lemma: Lemma) {
        self.add_clause(theory, lemma, false);
    }

    fn add_clause(&mut self, theory: &mut Theory, Lemma { facts, premise }: Lemma, is_axiom: bool) {
        let is_forward = is_axiom && facts.iter().filter(|&&(_, positive)| positive).count() == 1;
        let lits = facts.into_iter().map(|signed| self.lit(theory, signed)).collect();
        self.solver.add(lits, self.premises.len(), is_forward);
        self.premises.push(premise);
    }

    /// Makes a constant one of the domain, with all that holds of everything.
    pub fn populate(&mut self, theory: &mut Theory, a: Term) {
        if !self.constants.insert(a) {
            return;
        }
        self.instantiate(theory, Trigger::Every(a.sort()), [a, a]);
        self.instantiate(theory, Trigger::Same(a), [a, a]);
        if !theory.rules.is_empty() {
            let named = theory.ledger.classes.add(Node::Named);
            if theory.ledger.classes.canonical(named.at(a)) == Literal::TRUE {
                let facts = vec![theory.demand(named, a)];
                self.add(theory, Lemma { facts, premise: None });
            }
        }
        let is_element = |t: &Term| t.sort() == Sort::Element;
        if let (Some(top), Some(&first), true) =
            (theory.top_role, self.constants.iter().find(|t| is_element(t)), is_element(&a))
        {
            self.add(theory, Lemma { facts: vec![(Fact::edge(top, first, a), true)], premise: None });
        }
        // No fact about a literal may be false by default.
        if !is_element(&a) {
            let earlier = self.constants.iter().rev().take(MAX_LITERALS).filter(|b| !is_element(b));
            let equal = earlier.filter(|&&b| truth(&theory.ledger.classes, Literal::same(a, b)) == Some(true));
            let mut facts = Vec::from_iter(equal.map(|&b| (Fact::same(a, b), true)));
            facts.extend(theory.datatypes.clone().into_iter().map(|datatype| theory.demand(datatype, a)));
            facts.into_iter().for_each(|signed| _ = self.lit(theory, signed));
        }
    }

    fn instantiate(&mut self, theory: &mut Theory, trigger: Trigger, [s, t]: [Term; 2]) {
        let instances = theory.schemas.get(&trigger).into_iter().flatten().filter_map(|(pattern, lemma)| {
            let terms = match *pattern {
                Fact::Edge(_, a, b) if a == b => (s == t).then_some(vec![s])?,
                Fact::Edge(_, Term::Variable(_, 0), _) => vec![s, t],
                Fact::Edge(..) => vec![t, s],
                _ => vec![s],
            };
            let facts = lemma.facts.iter().map(|&(fact, positive)| (fact.under(&terms), positive)).collect();
            Some(Lemma { facts, premise: lemma.premise.as_ref().map(|premise| instance(premise, &terms)) })
        });
        Vec::from_iter(instances).into_iter().for_each(|lemma| self.add_clause(theory, lemma, true));
    }

    /// Adds the clauses that wait for this variable.
    pub fn load(&mut self, theory: &mut Theory, variable: usize) {
        match self.facts[variable] {
            Fact::Member(mark, t) if self.own.is_none_or(|own| own == t) => {
                self.instantiate(theory, Trigger::Member(mark), [t, t]);
                theory.unfolding(mark, t).into_iter().for_each(|lemma| self.add(theory, lemma));
            }
            Fact::Edge(r, s, t) => self.instantiate(theory, Trigger::Edge(r), [s, t]),
            Fact::Same(s, t) if self.own.is_none() => {
                self.instantiate(theory, Trigger::Same(t), [s, s]);
                self.instantiate(theory, Trigger::Same(s), [t, t]);
            }
            _ => {}
        }
    }

    /// A label with these facts, or a lemma against some of them.
    pub fn label(
        &mut self,
        theory: &mut Theory,
        state: &[Signed],
        effort: &mut Effort,
    ) -> Result<Result<Label, Lemma>, Stop> {
        let assumptions = Vec::from_iter(state.iter().map(|&signed| self.lit(theory, signed)));
        self.solver.begin(assumptions.clone());
        let mut limit = CONFLICTS_PER_LOOK;
        loop {
            match self.solver.resume(limit) {
                Outcome::Woken(variables) => variables.into_iter().for_each(|variable| self.load(theory, variable)),
                Outcome::Core(core) => return Ok(Err(self.lemma(theory, core))),
                Outcome::Paused => {
                    effort.budget.look()?;
                    limit = self.solver.conflicts + CONFLICTS_PER_LOOK;
                    if self.solver.conflicts >= self.patience
                        && !symmetry::settle(self, theory, &assumptions, self.patience, effort)?
                    {
                        self.patience *= 4;
                    }
                }
                Outcome::Model => {
                    let facts = self.solver.trail().iter().filter(|lit| lit.is_positive());
                    let label = Label::from_iter(facts.map(|lit| self.facts[lit.variable()]));
                    effort.spend(1 + label.len() as u64 / 32)?;
                    let missing = self.missing(theory, &label, effort)?;
                    if missing.is_empty() {
                        return Ok(Ok(label));
                    }
                    missing.into_iter().for_each(|lemma| self.add_clause(theory, lemma, true));
                }
            }
        }
    }

    /// The clauses about several terms that the label breaks.
    fn missing(&self, theory: &mut Theory, label: &Label, effort: &mut Effort) -> Result<Vec<Lemma>, Stop> {
        let mut lemmas = Vec::new();
        for (&s, place) in &label.places {
            let mut roles = Vec::from_iter(place.links.iter().map(|&(role, _)| role));
            roles.sort_unstable();
            let moving = Vec::from_iter(place.marks.iter().copied().filter(|&mark| theory.may_move(mark, &roles)));
            for (&(role, t), &mark) in place.links.iter().flat_map(|link| moving.iter().map(move |mark| (link, mark))) {
                if theory.may_move(mark, &[role]) {
                    for (to, premise) in &*theory.moves(mark, role) {
                        let arrived = self.member(theory, *to, t);
                        if !label.holds(arrived) {
                            let facts = vec![(Fact::Member(mark, s), false), arrived, (Fact::edge(role, s, t), false)];
                            lemmas.push(Lemma { facts, premise: Some(instance(premise, &[s, t])) });
                        }
                    }
                }
            }
        }
        if self.own.is_none() {
            lemmas.extend(label.unequal(theory));
            if lemmas.is_empty() {
                for rule in &theory.rules {
                    lemmas.extend(label.violations(rule, self.constants.as_slice(), effort)?);
                }
            }
        }
        Ok(lemmas)
    }

    /// After [`Labeller::label`]: why the state gives this fact, if it did so without a choice.
    pub fn forced(&mut self, theory: &mut Theory, fact: Fact) -> Option<Lemma> {
        let clause = self.solver.implied(Lit::new(self.facts.get_index_of(&fact)?, true))?;
        Some(self.lemma(theory, clause))
    }

    pub fn signed(&self, lit: Lit) -> Signed {
        (self.facts[lit.variable()], lit.is_positive())
    }

    /// Turns a clause of the solver into a step.
    fn lemma(&mut self, theory: &mut Theory, root: ClauseId) -> Lemma {
        let premise = |labeller: &Self, id: ClauseId| match labeller.solver.clauses[id as usize].origin {
            Origin::Given(given) => labeller.premises[given].clone(),
            Origin::Resolved(_) => Some(labeller.proved[&id].clone()),
        };
        for id in self.solver.ancestry(root, |id| self.proved.contains_key(&id)) {
            let clause = &self.solver.clauses[id as usize];
            let Origin::Resolved(reasons) = &clause.origin else { continue };
            let actions = reasons.iter().filter_map(|&reason| premise(self, reason)).map(Action::Propagate).collect();
            let literals = clause.lits.iter().map(|&lit| theory.marks.literal(self.signed(lit))).collect();
            self.proved.insert(id, theory.ledger.lemma(literals, actions));
        }
        let facts = self.solver.clauses[root as usize].lits.iter().map(|&lit| self.signed(lit)).collect();
        Lemma { facts, premise: premise(self, root) }
    }
}
