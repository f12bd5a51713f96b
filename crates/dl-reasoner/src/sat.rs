//! One incremental SAT solver, holding the clauses of the literals that its states have needed so far.

use batsat::{Callbacks, ClauseKind, Lit as SatLit, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use crate::Unknown;
use crate::budget::Budget;
use crate::formula::{Lit, Node};
use crate::label::Guide;
use crate::theory::Theory;

/// Lets a SAT call be cut short.
#[derive(Default)]
pub struct Limits {
    budget: Option<Budget>,
    conflicts_left: u64,
}

impl Limits {
    pub fn new(budget: &Budget) -> Self {
        Self { budget: Some(budget.clone()), conflicts_left: u64::MAX }
    }

    /// The budget, and so many conflicts.
    pub fn conflicts(budget: &Budget, conflicts: u64) -> Self {
        Self { conflicts_left: conflicts, ..Self::new(budget) }
    }

    /// Fails if the budget stopped the solver.
    pub fn spent(&self) -> Result<(), Unknown> {
        self.budget.as_ref().map_or(Ok(()), Budget::tick)
    }
}

impl Callbacks for Limits {
    fn on_new_clause(&mut self, _: &[SatLit], _: ClauseKind) {
        self.conflicts_left = self.conflicts_left.saturating_sub(1);
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0 || self.spent().is_err()
    }
}

#[derive(Clone, Copy)]
struct Variable {
    /// The solver's literal for the positive node.
    positive: SatLit,
    /// By sign: whether that literal's clauses are in the solver.
    encoded: [bool; 2],
}

pub enum Answer {
    Model,
    /// These assumptions cannot hold together.
    Core(Vec<Lit>),
    TooHard,
}

pub struct Sat {
    solver: batsat::Solver<Limits>,
    variables: FxHashMap<u32, Variable>,
    /// By solver variable: the literal that it stands for.
    meanings: Vec<Lit>,
    /// Rules below this index are in the solver as soon as all their triggers are.
    known_rules: usize,
    /// The facts about individuals that its clauses mention.
    facts: Vec<Lit>,
    pending: Vec<Lit>,
    clause: Vec<SatLit>,
}

impl Sat {
    pub fn new(theory: &Theory) -> Self {
        let limits = Limits::default();
        let mut sat = Self {
            solver: batsat::Solver::new(SolverOpts { min_learnts_lim: 2000, ..SolverOpts::default() }, limits),
            variables: FxHashMap::default(),
            meanings: Vec::new(),
            known_rules: theory.rules().all().len(),
            facts: Vec::new(),
            pending: Vec::new(),
            clause: Vec::new(),
        };
        theory.rules().globals().iter().chain([&Lit::TRUE]).for_each(|&lit| sat.assert(theory, lit));
        sat
    }

    pub fn size(&self) -> usize {
        self.meanings.len()
    }

    pub fn facts(&self) -> &[Lit] {
        &self.facts
    }

    /// Makes the literal true for good.
    pub fn assert(&mut self, theory: &Theory, lit: Lit) {
        self.add_clause(theory, &[], [lit]);
    }

    fn variable(&mut self, theory: &Theory, lit: Lit) -> &mut Variable {
        self.variables.entry(lit.node() as u32).or_insert_with(|| {
            // A variable starts false, so the literal that brought it asks for nothing until it is needed.
            let positive = SatLit::new(self.solver.new_var_default(), lit.is_positive());
            self.meanings.push(lit);
            self.facts.extend(theory.is_fact(lit).then_some(lit));
            Variable { positive, encoded: [false; 2] }
        })
    }

    fn sat_lit(&mut self, theory: &Theory, lit: Lit) -> SatLit {
        self.variable(theory, lit).positive ^ !lit.is_positive()
    }

    fn is_encoded(&self, theory: &Theory, lit: Lit) -> bool {
        let known = self.variables.get(&(lit.node() as u32));
        known.is_some_and(|variable| variable.encoded[lit.index() & 1]) || lit == Lit::TRUE || theory.is_fact(lit)
    }

    fn add_clause(&mut self, theory: &Theory, body: &[Lit], heads: impl IntoIterator<Item = Lit>) {
        let mut clause = std::mem::take(&mut self.clause);
        clause.clear();
        clause.extend(body.iter().map(|&lit| !self.sat_lit(theory, lit)));
        for head in heads.into_iter().filter(|&head| head != Lit::FALSE) {
            clause.push(self.sat_lit(theory, head));
            self.pending.push(head);
        }
        self.solver.add_clause_reuse(&mut clause);
        self.clause = clause;
    }

    /// Adds the new rules, and all that a label with these literals may come to need.
    pub fn encode(&mut self, theory: &Theory, lits: impl IntoIterator<Item = Lit>) {
        for rule in &theory.rules().all()[self.known_rules..] {
            if rule.triggers.iter().all(|&lit| self.is_encoded(theory, lit)) {
                self.add_clause(theory, &rule.triggers, [rule.head]);
            }
        }
        self.known_rules = theory.rules().all().len();
        self.pending.extend(lits);
        while let Some(lit) = self.pending.pop() {
            if std::mem::replace(&mut self.variable(theory, lit).encoded[lit.index() & 1], true) {
                continue;
            }
            match &theory.formulas[lit] {
                Node::And(operands) if lit.is_positive() => {
                    operands.iter().for_each(|&operand| self.add_clause(theory, &[lit], [operand]));
                }
                Node::And(operands) => self.add_clause(theory, &[lit], operands.iter().map(|&operand| !operand)),
                _ => {}
            }
            let info = theory.rules().watching(lit);
            for watch in info.rules.iter().chain(&info.nogoods) {
                if theory.rules().fires(watch, |lit| self.is_encoded(theory, lit)) {
                    self.add_clause(theory, &theory.rules().all()[watch.rule as usize].triggers, [watch.head]);
                }
            }
        }
    }

    /// Solves under encoded assumptions, giving up after so many conflicts.
    pub fn solve(
        &mut self,
        theory: &Theory,
        assumptions: &[Lit],
        conflicts: u64,
        budget: &Budget,
    ) -> Result<Answer, Unknown> {
        let mut assumed = std::mem::take(&mut self.clause);
        assumed.clear();
        assumed.extend(assumptions.iter().map(|&lit| self.sat_lit(theory, lit)));
        *self.solver.cb_mut() = Limits::conflicts(budget, conflicts);
        let result = self.solver.solve_limited(&assumed);
        self.clause = assumed;
        if result == lbool::TRUE {
            Ok(Answer::Model)
        } else if result == lbool::FALSE {
            // The solver reports the clause that the assumptions violate.
            let assumption = |lit: &SatLit| {
                let meaning = self.meanings[lit.var().idx() as usize];
                if lit.sign() { !meaning } else { meaning }
            };
            Ok(Answer::Core(self.solver.unsat_core().iter().map(assumption).collect()))
        } else {
            self.solver.cb().spent().map(|()| Answer::TooHard)
        }
    }
}

/// The last model.
impl Guide for &Sat {
    const EXACT: bool = true;

    #[inline]
    fn allows(self, lit: Lit) -> bool {
        let variable = self.variables.get(&(lit.node() as u32));
        variable.is_some_and(|variable| self.solver.value_lit(variable.positive ^ !lit.is_positive()) == lbool::TRUE)
    }
}
