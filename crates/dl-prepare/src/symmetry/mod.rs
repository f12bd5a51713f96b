//! Symmetry breaking for propositional clauses, and the search for automorphisms that it rests on.
//!
//! If a symmetry takes one literal to another, then a model with the other has an image with the one. So the first,
//! the *leader*, may be taken to hold wherever any literal of its orbit does, and outright if the orbit holds a whole
//! clause. Unit propagation then leaves fewer clauses, whose own symmetries are broken in turn.
//!
//! ```
//! use dl_prepare::symmetry::{Cnf, Effort};
//!
//! // Three pigeons in two holes.
//! let mut cnf = Cnf::default();
//! for clause in [[1, 2], [3, 4], [5, 6], [-1, -3], [-1, -5], [-3, -5], [-2, -4], [-2, -6], [-4, -6]] {
//!     cnf.add(clause);
//! }
//! assert!(cnf.break_symmetries(Effort::new(100_000)).refuted);
//! ```

mod automorphisms;
mod clausal_form;
mod clauses;
mod fixing;
mod flips;
mod orbits;
mod partition;
mod schreier;

pub use automorphisms::Automorphisms;
pub use clausal_form::{ClausalForm, Junctions, Shape};
pub use partition::Graph;

use clauses::{Clauses, Lit};

/// A set of clauses. As in DIMACS, a literal is a variable from 1 up, or its negative.
#[derive(Clone, Debug, Default)]
pub struct Cnf {
    clauses: Clauses,
    /// By variable.
    frozen: Vec<bool>,
}

impl Cnf {
    /// Adds a clause, unless it holds a literal and its negation. Tables are as long as the greatest variable.
    pub fn add(&mut self, clause: impl IntoIterator<Item = i32>) {
        let last = self.clauses.push(clause.into_iter().map(Lit::from)).map_or(0, Lit::variable);
        self.frozen.resize(self.frozen.len().max(last + 1), false);
    }

    /// Keeps every symmetry off the literal's variable. Each choice of values for the frozen variables that extends
    /// to a model then also extends to one of the steps.
    pub fn freeze(&mut self, literal: i32) {
        let variable = Lit::from(literal).variable();
        self.frozen.resize(self.frozen.len().max(variable + 1), false);
        self.frozen[variable] = true;
    }

    /// The clauses, in the order of adding.
    pub fn clauses(&self) -> impl Iterator<Item = impl Iterator<Item = i32>> {
        self.clauses.iter().map(|clause| clause.iter().map(|&lit| lit.into()))
    }

    /// The number of literals in all clauses.
    pub fn size(&self) -> usize {
        self.clauses.size()
    }

    /// Finds clauses that can be added without the loss of every model. The same input gives the same steps.
    pub fn break_symmetries(&self, effort: Effort<'_>) -> Breaking {
        fixing::run(&self.clauses, &self.frozen, effort)
    }
}

/// How far to go. Whatever has been found when the work is spent is still right.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Effort<'a> {
    /// About how many literals and edges may be visited.
    pub work: usize,
    /// Whether each [`Step::Cut`] gets its permutation, which may take more room than the clauses.
    pub permutations: bool,
    /// Polled between passes over the clauses. Once it says yes, the work counts as spent.
    pub stop: &'a dyn Fn() -> bool,
}

impl Effort<'_> {
    /// So much work, with permutations.
    pub fn new(work: usize) -> Self {
        Self { work, permutations: true, stop: &|| false }
    }

    fn spend(&mut self, work: usize) {
        self.work = self.work.saturating_sub(work);
    }

    /// Whether no work is left.
    pub fn is_spent(&self) -> bool {
        self.work == 0 || (self.stop)()
    }
}

/// A clause to add. Below, F is the given clauses and those of the earlier steps, simplified by unit propagation:
/// without the clauses that it satisfies, and the literals that it falsifies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Adds the literal. With its negation, unit propagation on F ends in a conflict.
    Unit(i32),
    /// Adds `leader ∨ ¬other`, which is a unit if `other` is `¬leader`.
    ///
    /// The permutation takes `leader` to `other` and moves no variable that has a value. The image of each clause of
    /// F is in F, or holds `other` or `¬leader`. So if a model falsifies the new clause, then giving each literal the
    /// value of its image makes a model that satisfies it.
    Cut {
        /// The literal that is preferred.
        leader: i32,
        /// One of its orbit.
        other: i32,
        /// Each variable that moves, and the literal that is its image.
        permutation: Vec<(i32, i32)>,
    },
}

impl Step {
    /// The two literals of the clause, which for a unit are the same.
    pub fn clause(&self) -> [i32; 2] {
        match *self {
            Self::Unit(literal) => [literal; 2],
            Self::Cut { leader, other, .. } => [leader, -other],
        }
    }
}

/// What breaking the symmetries of a set of clauses gave.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Breaking {
    /// In order. A literal whose negation occurs nowhere is a cut too, by the flip of its sign.
    pub steps: Vec<Step>,
    /// Whether unit propagation refutes the clauses with the steps.
    pub refuted: bool,
    /// The literals that the steps and unit propagation make true.
    pub fixed: Vec<i32>,
    /// Those of them that were chosen because their negation no longer occurred.
    pub pure: Vec<i32>,
    /// How many literals were leaders by a symmetry. Without any, the steps are hardly worth adding.
    pub leaders: usize,
    /// The work that was left over.
    pub work_left: usize,
}
