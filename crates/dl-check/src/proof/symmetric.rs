//! Refuting a set of clauses as propositional formulas, where a symmetry may be broken.
//!
//! Invariant: if the given clauses have a truth assignment, then so have all the clauses here. That assignment need
//! not come from a model, so after the first cut nothing more may be given, and only the contradiction counts outside.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::condition::{Condition, Fault};
use super::language::{Atom, Literal};

/// Twice the number of a canonical atom, plus 1 for its negation.
type Lit = usize;

#[derive(Default)]
pub struct Symmetric {
    atoms: IndexSet<Atom, FxBuildHasher>,
    clauses: Vec<Vec<Lit>>,
    /// By literal: the clauses that hold it, and whether it is settled as true.
    occurrences: Vec<Vec<usize>>,
    is_unit: Vec<bool>,
    has_cut: bool,
    is_refuted: bool,
}

impl Symmetric {
    /// It starts with the negation of the lemma.
    pub fn new(lemma: &[Literal]) -> Self {
        let mut block = Self::default();
        for unit in lemma.iter().map(|&literal| !literal).chain([Literal::TRUE]) {
            let unit = block.lit(unit);
            block.is_unit[unit] = true;
        }
        block
    }

    pub fn len(&self) -> usize {
        self.clauses.len()
    }

    fn lit(&mut self, literal: Literal) -> Lit {
        let atom = self.atoms.insert_full(literal.atom).0;
        self.occurrences.resize(2 * self.atoms.len(), Vec::new());
        self.is_unit.resize(2 * self.atoms.len(), false);
        2 * atom + usize::from(!literal.positive)
    }

    fn lits(&mut self, literals: &[Literal]) -> Vec<Lit> {
        literals.iter().map(|&literal| self.lit(literal)).collect()
    }

    fn add(&mut self, clause: Vec<Lit>) {
        clause.iter().for_each(|&lit| self.occurrences[lit].push(self.clauses.len()));
        match clause[..] {
            [] => self.is_refuted = true,
            [unit] => self.is_unit[unit] = true,
            _ => {}
        }
        self.clauses.push(clause);
    }

    pub fn give(&mut self, clause: &[Literal]) -> Result<(), Fault> {
        Condition::GivenFirst.require(!self.has_cut)?;
        let clause = self.lits(clause);
        self.add(clause);
        Ok(())
    }

    /// A clause follows if its negation and the units refute the listed clauses by propagation.
    pub fn derive(&mut self, clause: &[Literal], reasons: &[usize]) -> Result<(), Fault> {
        let clause = self.lits(clause);
        let mut assumed = FxHashSet::from_iter(clause.iter().map(|lit| lit ^ 1));
        let is_true = |assumed: &FxHashSet<Lit>, lit: Lit| self.is_unit[lit] || assumed.contains(&lit);
        let mut is_closed = clause.iter().any(|&lit| is_true(&assumed, lit));
        for &reason in reasons {
            let mut open = self.clauses[reason].iter().filter(|&&lit| !is_true(&assumed, lit ^ 1));
            let (first, second) = (open.next().copied(), open.next());
            Condition::PropagatesUnit.require(is_closed || second.is_none())?;
            is_closed |= first.is_none();
            assumed.extend(first);
        }
        Condition::Propagates.require(is_closed)?;
        self.add(clause);
        Ok(())
    }

    /// Adds L ∨ ¬σ(L), where the renaming σ is given as pairs. An assignment M that breaks this has ¬L and σ(L), so M∘σ
    /// has L. And M∘σ satisfies each clause K, because M satisfies σ(K): that holds ¬L, σ(L), a unit, or all the open
    /// literals of some clause.
    pub fn cut(&mut self, leader: Literal, renaming: &[Literal]) -> Result<(), Fault> {
        let (leader, renaming) = (self.lit(leader), self.lits(renaming));
        let (mut image, mut is_touched) = (Vec::from_iter(0..self.is_unit.len()), vec![false; self.clauses.len()]);
        for (from, to) in renaming.chunks_exact(2).flat_map(|pair| [(pair[0], pair[1]), (pair[0] ^ 1, pair[1] ^ 1)]) {
            Condition::FixesUnits.require(!self.is_unit[from])?;
            image[from] = to;
            self.occurrences[from].iter().for_each(|&clause| is_touched[clause] = true);
        }
        // For each literal, the last clause whose image holds it.
        let mut holder = vec![usize::MAX; image.len()];
        for (index, clause) in self.clauses.iter().enumerate().filter(|&(index, _)| is_touched[index]) {
            let target = || clause.iter().map(|&lit| image[lit]);
            if !target().any(|lit| lit == leader ^ 1 || lit == image[leader] || self.is_unit[lit]) {
                target().for_each(|lit| holder[lit] = index);
                let open = target().filter(|lit| !self.is_unit[lit ^ 1]);
                let mut candidates =
                    open.map(|lit| &self.occurrences[lit]).min_by_key(|list| list.len()).into_iter().flatten();
                let is_inside = |&lit: &Lit| holder[lit] == index || self.is_unit[lit ^ 1];
                Condition::MapsClauses.require(candidates.any(|&other| self.clauses[other].iter().all(is_inside)))?;
            }
        }
        let mut clause = vec![leader, image[leader] ^ 1];
        clause.dedup();
        self.has_cut = true;
        self.add(clause);
        Ok(())
    }

    pub fn finish(&self) -> Result<(), Fault> {
        Condition::Refuted.require(self.is_refuted)
    }
}
