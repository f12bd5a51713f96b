//! From nested ∧ and ∨ to clauses, with as few new variables as is cheap: each one may hide a symmetry.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Cnf, Effort};

/// A conjunction is spread over a clause that has at most this many other literals.
const SPREAD_WIDTH: usize = 4;
/// Two conjunctions of literals are multiplied out up to this many clauses, as for a list of disjoint classes.
const PRODUCT_SIZE: usize = 1 << 12;
/// The columns of a truth table of six variables, and how many parts may be visited to fill one.
const COLUMNS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];
const TABLE_PARTS: usize = 400;

type Literals = SmallVec<[i32; 6]>;

/// What a part of a formula is.
pub enum Shape<P> {
    /// This atom, or with `false` its negation.
    Atom(P, bool),
    /// The conjunction of its operands, which may be none.
    And,
    /// Their disjunction.
    Or,
}

/// Formulas with negation only on atoms.
pub trait Junctions {
    /// A formula.
    type Part: Copy + Eq + Hash;

    /// What it is.
    fn shape(&self, part: Self::Part) -> Shape<Self::Part>;

    /// The operands of a junction.
    fn operands(&self, part: Self::Part) -> impl Iterator<Item = Self::Part>;
}

/// Clauses whose models are, on the atoms, those of some formulas.
pub struct ClausalForm<'a, J: Junctions> {
    formulas: &'a J,
    /// The clauses.
    pub cnf: Cnf,
    /// By variable: its atom, unless it is one of our own.
    atoms: Vec<Option<J::Part>>,
    /// Those of atoms, and those that imply a conjunction.
    variables: FxHashMap<J::Part, i32>,
    /// Clauses still to be made: some literals, or a part.
    pending: Vec<(Literals, J::Part)>,
}

impl<'a, J: Junctions> ClausalForm<'a, J> {
    /// No clauses yet.
    pub fn new(formulas: &'a J) -> Self {
        Self { formulas, cnf: Cnf::default(), atoms: vec![None], variables: FxHashMap::default(), pending: Vec::new() }
    }

    /// The atom of a literal's variable, if it has one.
    pub fn atom(&self, literal: i32) -> Option<J::Part> {
        self.atoms[literal.unsigned_abs() as usize]
    }

    /// Each atom's variable, and the atom.
    pub fn atoms(&self) -> impl Iterator<Item = (i32, J::Part)> {
        (0..).zip(&self.atoms).filter_map(|(variable, atom)| Some((variable, (*atom)?)))
    }

    /// Adds the disjunction of the parts. `None` if the work is spent, and the clauses are then of no use.
    pub fn require(&mut self, parts: impl IntoIterator<Item = J::Part>, effort: &mut Effort<'_>) -> Option<()> {
        self.clause(Literals::new(), parts.into_iter().collect(), effort)?;
        self.finish(effort)
    }

    /// Adds a formula that may or may not be needed. Symmetry breaking will keep it true where it was.
    pub fn protect(&mut self, part: J::Part, effort: &mut Effort<'_>) -> Option<()> {
        let is_needed = self.atoms.len() as i32;
        self.atoms.push(None);
        self.cnf.freeze(is_needed);
        self.pending.push((Literals::from_slice(&[-is_needed]), part));
        self.finish(effort)
    }

    fn finish(&mut self, effort: &mut Effort<'_>) -> Option<()> {
        while let Some((literals, part)) = self.pending.pop() {
            self.clause(literals, SmallVec::from_elem(part, 1), effort)?;
        }
        Some(())
    }

    fn variable(&mut self, part: J::Part, is_atom: bool) -> i32 {
        *self.variables.entry(part).or_insert_with(|| {
            let variable = self.atoms.len() as i32;
            self.atoms.push(is_atom.then_some(part));
            self.pending.extend((!is_atom).then(|| (Literals::from_slice(&[-variable]), part)));
            variable
        })
    }

    fn literal(&mut self, part: J::Part) -> Option<i32> {
        let Shape::Atom(atom, positive) = self.formulas.shape(part) else { return None };
        Some(self.variable(atom, true) * if positive { 1 } else { -1 })
    }

    fn clause(
        &mut self,
        mut literals: Literals,
        mut open: SmallVec<[J::Part; 4]>,
        effort: &mut Effort<'_>,
    ) -> Option<()> {
        let formulas = self.formulas;
        let mut conjunctions = SmallVec::<[J::Part; 2]>::new();
        while let Some(part) = open.pop() {
            effort.work = effort.work.checked_sub(4)?;
            match formulas.shape(part) {
                Shape::Atom(..) => literals.extend(self.literal(part)),
                Shape::And => conjunctions.push(part),
                Shape::Or => open.extend(formulas.operands(part)),
            }
        }
        if conjunctions.is_empty() {
            self.cnf.add(literals);
            return Some(());
        }
        if self.add_as_parity(&literals, &conjunctions, effort).is_some() {
            return Some(());
        }
        match conjunctions[..] {
            [only] if literals.len() <= SPREAD_WIDTH => {
                self.pending.extend(formulas.operands(only).map(|operand| (literals.clone(), operand)));
            }
            [first, second] if literals.is_empty() && self.add_product(first, second, effort).is_some() => {}
            _ => {
                literals.extend(conjunctions.into_iter().map(|part| self.variable(part, false)));
                self.cnf.add(literals);
            }
        }
        Some(())
    }

    fn add_product(&mut self, first: J::Part, second: J::Part, effort: &mut Effort<'_>) -> Option<()> {
        let formulas = self.formulas;
        let mut literals = |part| Option::<Vec<i32>>::from_iter(formulas.operands(part).map(|c| self.literal(c)));
        let (left, right) = (literals(first)?, literals(second)?);
        effort.spend(left.len() + right.len());
        (left.len() * right.len() <= PRODUCT_SIZE).then_some(())?;
        effort.spend(left.len() * right.len());
        left.iter().for_each(|&a| right.iter().for_each(|&b| self.cnf.add([a, b])));
        Some(())
    }

    /// Nested ↔ is symmetric under flips only as a function, not as it is written. So if the clause has few atoms and
    /// fails only in rows of one parity, those rows become the clauses.
    fn add_as_parity(&mut self, literals: &[i32], parts: &[J::Part], effort: &mut Effort<'_>) -> Option<()> {
        let (mut columns, mut visits) = (Literals::new(), 0);
        let table = literals.iter().try_fold(0, |table, &literal| Some(table | column(&mut columns, literal)?));
        let table =
            parts.iter().try_fold(table?, |table, &part| Some(table | self.table(part, &mut columns, &mut visits)?));
        effort.spend(visits);
        let table = table?;
        let failing = (0..1u32 << columns.len()).filter(|row| table >> row & 1 == 0);
        [0, 1].into_iter().find(|&parity| failing.clone().all(|row| row.count_ones() % 2 == parity))?;
        for row in failing {
            self.cnf.add(columns.iter().zip(0..).map(|(&v, bit)| if row >> bit & 1 == 1 { -v } else { v }));
        }
        Some(())
    }

    /// The recursion is no deeper than [`TABLE_PARTS`].
    fn table(&mut self, part: J::Part, columns: &mut Literals, visits: &mut usize) -> Option<u64> {
        *visits += 1;
        (*visits < TABLE_PARTS).then_some(())?;
        let formulas = self.formulas;
        match formulas.shape(part) {
            Shape::Atom(..) => column(columns, self.literal(part)?),
            Shape::And => formulas.operands(part).try_fold(!0, |all, c| Some(all & self.table(c, columns, visits)?)),
            Shape::Or => formulas.operands(part).try_fold(0, |any, c| Some(any | self.table(c, columns, visits)?)),
        }
    }
}

/// The rows in which the literal is true, unless its variable is one too many.
fn column(variables: &mut Literals, literal: i32) -> Option<u64> {
    let index = variables.iter().position(|&known| known == literal.abs()).unwrap_or(variables.len());
    let rows = *COLUMNS.get(index)?;
    variables.extend((index == variables.len()).then_some(literal.abs()));
    Some(if literal > 0 { rows } else { !rows })
}
