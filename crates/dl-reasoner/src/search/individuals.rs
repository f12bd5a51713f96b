//! Assertions and nominals: making all the elements that claim to be one individual agree.
//!
//! Each individual has a home state, whose label and successors are the real ones. Any other state with its nominal
//! is a visitor, and the edge to it leads to the home. Where that would not give a model, a fact "a satisfies l" is
//! decided for all states at once, or a lemma is added. Facts are the variables of one more SAT solver, and a home
//! that dies under some of them leaves it a clause.

mod audit;

use batsat::{Lit as SatLit, SolverInterface, SolverOpts, lbool};
use dl_syntax::IndividualId;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use self::audit::Audit;
use super::Search;
use super::state::{StateId, States, Status};
use crate::Unknown;
use crate::budget::Budget;
use crate::formula::{Lit, Node};
use crate::sat::Limits;
use crate::theory::Theory;

struct Individual {
    home: StateId,
    /// The states whose label has had its nominal.
    claimants: FxHashSet<StateId>,
}

pub struct Individuals {
    /// By nominal.
    all: IndexMap<Lit, Individual, FxBuildHasher>,
    /// By positive fact: its variable.
    facts: IndexMap<Lit, SatLit, FxBuildHasher>,
    /// Whose fact it is, as a nominal.
    owners: FxHashMap<Lit, Lit>,
    solver: batsat::Solver<Limits>,
    /// The triggers and heads learnt, alone and with each state that was labelled again for them.
    lemmas: FxHashSet<(Option<StateId>, Vec<Lit>, Lit)>,
}

impl Individuals {
    pub fn new(theory: &Theory, states: &mut States, budget: &Budget) -> Self {
        let individual = |&(_, nominal): &(IndividualId, Lit)| {
            (nominal, Individual { home: states.add(&[nominal], true), claimants: FxHashSet::default() })
        };
        Self {
            all: theory.individuals.iter().map(individual).collect(),
            facts: IndexMap::default(),
            owners: FxHashMap::default(),
            solver: batsat::Solver::new(SolverOpts::default(), Limits::new(budget)),
            lemmas: FxHashSet::default(),
        }
    }

    /// Takes note of a state's new label.
    pub fn meet(&mut self, id: StateId, states: &mut States) {
        for (_, nominal) in states[id].label.nominals() {
            self.all[nominal].claimants.insert(id);
        }
        if !states[id].home {
            return;
        }
        // Its claimants were audited against the old label, and so were those of the homes that are the same element.
        let (mut homes, mut seen) = (vec![id], FxHashSet::from_iter([id]));
        while let Some(home) = homes.pop() {
            let nominal = states[home].request[0];
            for &claimant in &self.all[&nominal].claimants {
                states.void_audit(claimant);
                if states[claimant].home && states[claimant].label.contains(nominal) && seen.insert(claimant) {
                    homes.push(claimant);
                }
            }
        }
    }
}

impl Search {
    /// The home of the element that a state stands for, or else the state itself. Of individuals that are the
    /// same, the first has the real home.
    pub fn element(&self, mut id: StateId) -> StateId {
        while let Some((_, nominal)) = self.states[id].label.nominals().first()
            && self.individuals.all[nominal].home != id
        {
            id = self.individuals.all[nominal].home;
        }
        id
    }

    /// Each individual's element.
    pub fn homes(&self) -> impl Iterator<Item = (IndividualId, StateId)> {
        self.theory
            .individuals
            .iter()
            .map(|(individual, lit)| (*individual, self.element(self.individuals.all[lit].home)))
    }

    /// Searches until the root and the homes are live and agree, or no choice of facts is left.
    pub(super) fn settle(&mut self, root: StateId) -> Result<Option<StateId>, Unknown> {
        if self.individuals.all.is_empty() {
            return Ok(self.run(root)?.then_some(root));
        }
        // Clauses from a dead root hold only for this query.
        let asked = SatLit::new(self.individuals.solver.new_var(lbool::FALSE, true), true);
        loop {
            let mut live = self.run(root)?;
            if !live {
                self.forbid(root, Some(asked));
            }
            for home in self.states.unaudited_homes() {
                if !self.run(home)? {
                    self.forbid(home, None);
                    live = false;
                }
            }
            if !live {
                if self.choose_facts(asked)? {
                    continue;
                }
                return Ok(None);
            }
            let homes = self.states.unaudited_homes();
            let audit = Audit::of(self, homes.into_iter().chain([root]))?;
            if audit.findings() == 0 {
                return Ok(Some(self.element(root)));
            }
            if !self.mend(&audit) {
                return Err(Unknown::Nominals);
            }
        }
    }

    /// Takes up what the audit asks for. False if none of it is new.
    fn mend(&mut self, audit: &Audit) -> bool {
        let before = (self.individuals.facts.len(), self.individuals.lemmas.len());
        audit.facts.iter().for_each(|&(nominal, lit)| self.raise(nominal, lit));
        audit.lemmas.iter().for_each(|(state, triggers, head)| self.amend(*state, triggers, *head));
        before != (self.individuals.facts.len(), self.individuals.lemmas.len())
    }

    fn forbid(&mut self, dead: StateId, asked: Option<SatLit>) {
        let facts = self.states[dead].label.lits.iter().filter(|&&lit| self.theory.is_fact(lit));
        let variables = facts.map(|lit| self.individuals.facts[&lit.positive()] ^ !lit.is_positive());
        self.individuals.solver.add_clause_reuse(&mut variables.chain(asked).map(|lit| !lit).collect());
    }

    /// Makes "the individual satisfies `lit`" a fact to decide, true if it can be.
    fn raise(&mut self, nominal: Lit, lit: Lit) {
        let Some(individual) = self.theory.nominal(nominal) else { return };
        let fact = self.theory.formulas.intern(Node::Fact(individual, lit.positive()));
        if self.individuals.owners.insert(fact, nominal).is_none() {
            // A variable starts false and then keeps its last value, so few facts change from round to round.
            let variable = self.individuals.solver.new_var_default();
            self.individuals.facts.insert(fact, SatLit::new(variable, !lit.is_positive()));
            self.theory.learn([nominal, fact], lit.positive());
            self.theory.learn([nominal, !fact], !lit.positive());
            self.set_fact(fact.signed_as(lit));
        }
    }

    fn amend(&mut self, state: StateId, triggers: &[Lit], head: Lit) {
        if self.individuals.lemmas.insert((None, triggers.into(), head)) {
            self.theory.learn(triggers.iter().copied(), head);
        }
        // The lemma may be known, but younger than this state's label.
        if self.individuals.lemmas.insert((Some(state), triggers.into(), head)) {
            self.states.reopen(state);
        }
    }

    fn set_fact(&mut self, fact: Lit) {
        let Node::Fact(_, lit) = self.theory.formulas[fact] else { return };
        self.transitions.labeller.set_fact(&self.theory, fact);
        for &id in &self.individuals.all[&self.individuals.owners[&fact.positive()]].claimants {
            let state = &self.states[id];
            if matches!(state.status, Status::Live | Status::Stale) && !state.label.contains(lit.signed_as(fact)) {
                self.states.reopen(id);
            }
        }
    }

    fn choose_facts(&mut self, asked: SatLit) -> Result<bool, Unknown> {
        let result = self.individuals.solver.solve_limited(&[asked]);
        if result != lbool::TRUE {
            return if result == lbool::FALSE {
                Ok(false)
            } else {
                self.individuals.solver.cb().spent().map(|()| false)
            };
        }
        for index in 0..self.individuals.facts.len() {
            let (&fact, &variable) = self.individuals.facts.get_index(index).expect("the index is in range");
            let fact = if self.individuals.solver.value_lit(variable) == lbool::TRUE { fact } else { !fact };
            if !self.transitions.labeller.holds(fact) {
                self.set_fact(fact);
            }
        }
        Ok(true)
    }
}
