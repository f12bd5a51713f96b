//! The rounds of symmetry breaking: simplify, find one orbit, and prefer its leader.

use super::clauses::{Clauses, Lit, Propagator};
use super::orbits::{self, Orbit};
use super::schreier::Permutation;
use super::{Breaking, Effort, Step, flips};

/// A round costs time in the size of all clauses. Only so many may fail to remove one part in [`SHRINKAGE`] of them,
/// which keeps the whole within a constant factor of the first.
const IDLE_ROUNDS: usize = 24;
const SHRINKAGE: usize = 100;

/// Unit propagation has ended in a conflict.
struct Refuted;

struct Rounds<'a> {
    frozen: &'a [bool],
    effort: Effort<'a>,
    found: Breaking,
}

pub(super) fn run(clauses: &Clauses, frozen: &[bool], effort: Effort<'_>) -> Breaking {
    let mut rounds = Rounds { frozen, effort, found: Breaking::default() };
    let refuted = rounds.all(clauses.clone()).is_err();
    Breaking { refuted, work_left: rounds.effort.work, ..rounds.found }
}

impl Rounds<'_> {
    fn all(&mut self, clauses: Clauses) -> Result<(), Refuted> {
        let mut formula = Propagator::new(clauses, self.frozen.len());
        formula.start().then_some(()).ok_or(Refuted)?;
        let (mut idle, mut size) = (0, usize::MAX);
        loop {
            formula = self.simplified(formula);
            idle += usize::from(formula.clauses.size() >= size - size / SHRINKAGE);
            size = formula.clauses.size();
            if size == 0 || idle > IDLE_ROUNDS || self.effort.is_spent() {
                return Ok(());
            }
            let free = flips::free_literals(&formula, self.frozen, &mut self.effort);
            if !free.is_empty() {
                // Each flip keeps the earlier leaders, and so all that they propagate.
                for (leader, flip) in free {
                    self.found.leaders += 1;
                    self.cut(leader, !leader, flip);
                    formula.assign(leader).then_some(()).ok_or(Refuted)?;
                }
            } else if let Some(orbit) = orbits::choose(&mut formula, self.frozen, &mut self.effort) {
                if orbit.fixes_leader {
                    self.fix_leaders(&mut formula, orbit)?;
                } else {
                    formula = self.prefer_leader(formula, orbit)?;
                }
            } else {
                return Ok(());
            }
        }
    }

    /// What is left after the assignment and the pure literals.
    fn simplified(&mut self, mut formula: Propagator) -> Propagator {
        self.effort.spend(2 * std::mem::take(&mut formula.work));
        if formula.trail.is_empty() && !formula.has_pure_literals(self.frozen) {
            return formula;
        }
        self.found.fixed.extend(formula.trail.iter().map(|&lit| i32::from(lit)));
        let (pure, left) = formula.without_pure_literals(self.frozen);
        for lit in pure {
            let variable = lit.variable() as i32;
            self.cut(lit, !lit, if self.effort.permutations { vec![(variable, -variable)] } else { Vec::new() });
            self.found.fixed.push(lit.into());
            self.found.pure.push(lit.into());
        }
        Propagator::new(left, self.frozen.len())
    }

    fn cut(&mut self, leader: Lit, other: Lit, permutation: Permutation) {
        self.found.steps.push(Step::Cut { leader: leader.into(), other: other.into(), permutation });
    }

    /// Adds the orbit's cuts, and gives its other literals.
    fn cuts(&mut self, orbit: &mut Orbit) -> Vec<Lit> {
        self.found.leaders += 1;
        let lits = Vec::from_iter(orbit.others.iter().map(|&(other, _)| other));
        orbit.others.drain(..).for_each(|(other, permutation)| self.cut(orbit.leader, other, permutation));
        lits
    }

    fn fix_leaders(&mut self, formula: &mut Propagator, first: Orbit) -> Result<(), Refuted> {
        let mut next = Some(first);
        while let Some(mut orbit) = next {
            if self.cuts(&mut orbit) != [!orbit.leader] {
                self.found.steps.push(Step::Unit(orbit.leader.into()));
            }
            formula.assign(orbit.leader).then_some(()).ok_or(Refuted)?;
            next = orbit.next(formula, &mut self.effort);
        }
        Ok(())
    }

    fn prefer_leader(&mut self, formula: Propagator, mut orbit: Orbit) -> Result<Propagator, Refuted> {
        let (leader, lits) = (orbit.leader, self.cuts(&mut orbit));
        self.effort.spend(formula.work);
        let mut clauses = formula.clauses;
        lits.iter().for_each(|&other| _ = clauses.push([leader, !other]));
        let mut formula = Propagator::new(clauses, self.frozen.len());
        // A literal that excludes its leader now refutes itself.
        for lit in [!leader].into_iter().chain(lits) {
            if formula.work < self.effort.work && formula.is_open(lit) && formula.probe(lit).is_none() {
                self.found.steps.push(Step::Unit((!lit).into()));
                formula.assign(!lit).then_some(()).ok_or(Refuted)?;
            }
        }
        Ok(formula)
    }
}
