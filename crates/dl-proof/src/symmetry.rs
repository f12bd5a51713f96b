//! A label that is hard to find: its clauses are taken as propositions, and their symmetries are broken.

use dl_check::calculus::{Atom, Literal};
use dl_prepare::symmetry::{self, Cnf, Step};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::labeller::Labeller;
use crate::marks::negated;
use crate::search::{Effort, Stop};
use crate::solver::{ClauseId, Lit, Origin, Outcome, Solver};
use crate::steps::{Local, Reason};
use crate::theory::{Lemma, Theory};

/// The work that the search for symmetry gets for each conflict that called for it.
const WORK_PER_CONFLICT: usize = 2_000_000;

/// The lines of a symmetric step, and a solver that has their clauses.
#[derive(Default)]
struct Block {
    atoms: IndexSet<Atom, FxBuildHasher>,
    solver: Solver,
    lines: Vec<Local>,
    derived: FxHashMap<ClauseId, usize>,
}

/// The number of a clause that has no line: the negation of one of the step's own literals.
const ASSUMPTION: usize = usize::MAX;

impl Block {
    fn lit(&mut self, literal: Literal) -> Lit {
        let (variable, is_new) = self.atoms.insert_full(literal.atom);
        if is_new {
            self.solver.add_variable(0);
            self.solver.wake(variable);
        }
        Lit::new(variable, literal.positive)
    }

    fn literal(&self, lit: Lit) -> Literal {
        Literal { atom: self.atoms[lit.variable()], positive: lit.is_positive() }
    }

    fn add(&mut self, lits: Vec<Lit>, line: Local) {
        self.solver.add(lits, self.lines.len(), false);
        self.lines.push(line);
    }

    fn derive(&mut self, root: ClauseId) {
        for id in self.solver.ancestry(root, |id| self.derived.contains_key(&id)) {
            let clause = &self.solver.clauses[id as usize];
            let Origin::Resolved(reasons) = &clause.origin else { continue };
            let line = |&reason: &ClauseId| match self.solver.clauses[reason as usize].origin {
                Origin::Given(line) => Some(line).filter(|&line| line != ASSUMPTION),
                Origin::Resolved(_) => Some(self.derived[&reason]),
            };
            let line = Local::Derive(
                clause.lits.iter().map(|&lit| self.literal(lit)).collect(),
                reasons.iter().filter_map(line).collect(),
            );
            self.derived.insert(id, self.lines.len());
            self.lines.push(line);
        }
    }

    /// Adds the steps, until propagation refutes the clauses.
    fn follow(&mut self, steps: &[Step]) {
        let lit = |dimacs: i32| Lit::new(dimacs.unsigned_abs() as usize - 1, dimacs > 0);
        let mut stated = 0;
        for step in steps {
            self.solver.begin(if let Step::Unit(unit) = *step { vec![!lit(unit)] } else { Vec::new() });
            let is_refuted = matches!(self.solver.resume(0), Outcome::Core(_));
            let Step::Cut { leader, other, ref permutation } = *step else { continue };
            if is_refuted {
                return;
            }
            // The checker propagates nothing by itself.
            for unit in Vec::from_iter(self.solver.units().skip(stated)) {
                self.derive(unit);
                stated += 1;
            }
            let renaming = permutation.iter().map(|&(from, to)| (self.literal(lit(from)), self.literal(lit(to))));
            self.add(vec![lit(leader), !lit(other)], Local::Cut(self.literal(lit(leader)), renaming.collect()));
        }
    }
}

/// The given clauses that can come to matter under the assumptions.
fn reachable(
    labeller: &mut Labeller,
    theory: &mut Theory,
    assumptions: &[Lit],
    effort: &Effort,
) -> Result<Vec<usize>, Stop> {
    let (mut reached, mut found, mut waiting, mut seen) = (FxHashSet::default(), Vec::new(), Vec::new(), 0);
    let mut new = assumptions.to_vec();
    loop {
        effort.budget.look()?;
        for variable in new.drain(..).filter(|lit| lit.is_positive()).map(Lit::variable) {
            if reached.insert(variable) && labeller.solver.wake(variable) {
                labeller.load(theory, variable);
            }
        }
        let clauses = &labeller.solver.clauses;
        waiting.extend((seen..clauses.len()).filter(|&id| matches!(clauses[id].origin, Origin::Given(_))));
        seen = clauses.len();
        let is_due =
            |id: &mut usize| clauses[*id].lits.iter().all(|lit| lit.is_positive() || reached.contains(&lit.variable()));
        for id in waiting.extract_if(.., is_due) {
            new.extend(&clauses[id].lits);
            found.push(id);
        }
        if new.is_empty() {
            return Ok(found);
        }
    }
}

/// Gives the labeller a lemma against the assumptions and returns true, or may tell it where a label lies.
pub fn settle(
    labeller: &mut Labeller,
    theory: &mut Theory,
    assumptions: &[Lit],
    patience: u64,
    effort: &Effort,
) -> Result<bool, Stop> {
    let (mut block, mut cnf) = (Block::default(), Cnf::default());
    let dimacs = |lit: &Lit| (lit.variable() as i32 + 1) * if lit.is_positive() { 1 } else { -1 };
    let given = reachable(labeller, theory, assumptions, effort)?;
    let literal = |lit: Lit| theory.ledger.classes.canonical(theory.marks.literal(labeller.signed(lit)));
    for clause in given.into_iter().map(|id| &labeller.solver.clauses[id]) {
        let Origin::Given(number) = clause.origin else { continue };
        let literals = theory.ledger.classes.clause(clause.lits.iter().map(|&lit| literal(lit)));
        let is_trivial = literals.contains(&Literal::TRUE) || literals.windows(2).any(|pair| pair[0] == !pair[1]);
        if let (Some(premise), false) = (&labeller.premises[number], is_trivial) {
            let lits = Vec::from_iter(literals.iter().map(|&literal| block.lit(literal)));
            cnf.add(lits.iter().map(dimacs));
            block.add(lits, Local::Given(premise.clone()));
        }
    }
    let used = Vec::from_iter(assumptions.iter().copied().filter(|&lit| block.atoms.contains(&literal(lit).atom)));
    for &assumption in &used {
        let lit = block.lit(literal(assumption));
        cnf.add([dimacs(&lit)]);
        block.solver.add(vec![lit], ASSUMPTION, false);
    }
    let is_spent = || effort.budget.tick().is_err();
    let mut work = symmetry::Effort::new((patience as usize).saturating_mul(WORK_PER_CONFLICT));
    work.stop = &is_spent;
    let breaking = cnf.break_symmetries(work);
    if breaking.leaders == 0 {
        return Ok(false);
    }
    block.follow(&breaking.steps);
    block.solver.begin(Vec::new());
    let mut outcome = Outcome::Paused;
    while matches!(outcome, Outcome::Paused) && block.solver.conflicts < 4 * patience {
        effort.budget.look()?;
        outcome = block.solver.resume(block.solver.conflicts + 100);
    }
    if let Outcome::Core(empty) = outcome {
        block.derive(empty);
        let facts = Vec::from_iter(used.iter().map(|&lit| negated(labeller.signed(lit))));
        let clause = facts.iter().map(|&signed| theory.marks.literal(signed)).collect();
        let premise = Some(theory.ledger.add(clause, Reason::Symmetric(block.lines)));
        labeller.add(theory, Lemma { facts, premise });
        return Ok(true);
    } else if let Outcome::Model = outcome {
        let chosen = FxHashSet::from_iter(
            block.solver.trail().iter().filter(|lit| lit.is_positive()).map(|&lit| block.literal(lit).atom),
        );
        let holds = |literal: Literal| {
            block.atoms.contains(&literal.atom) && chosen.contains(&literal.atom) == literal.positive
        };
        for variable in
            Vec::from_iter((0..labeller.facts.len()).filter(|&variable| holds(literal(Lit::new(variable, true)))))
        {
            labeller.solver.set_cost(variable, 0);
        }
        labeller.solver.begin(assumptions.to_vec());
    }
    Ok(false)
}
