//! Labels: the literals that one element needs, and no others.
//!
//! A label is closed under conjunction and the rules, holds a disjunct of each of its disjunctions, and has no
//! clash. Every literal in it is true of the element, and a name that is not in it is false.

use smallvec::SmallVec;

use crate::formula::{Lit, Node};
use crate::theory::{Theory, Watch};

/// About how many rules can be tried in the time that it takes to look at a label's literal again.
const RULES_PER_LIT: usize = 16;

/// How often disjunctions are scanned for forced disjuncts before the first free choice.
const UNIT_PASSES: usize = 3;

/// Says which literals a label may take.
pub trait Guide: Copy {
    /// Whether the literals allowed are known to satisfy every clause.
    const EXACT: bool;

    fn allows(self, lit: Lit) -> bool;
}

/// No guidance: take the cheapest disjunct that does not clash at once, and give up rather than backtrack.
#[derive(Clone, Copy)]
pub struct Greedy;

impl Guide for Greedy {
    const EXACT: bool = false;

    fn allows(self, _: Lit) -> bool {
        true
    }
}

#[derive(Clone, Default)]
pub struct Labeller {
    held: Vec<bool>,
    lits: Vec<Lit>,
    expanded: usize,
    disjunctions: Vec<Lit>,
    pub subject: Subject,
}

/// Whose label is built. That decides which disjuncts are shunned.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Subject {
    #[default]
    Anyone,
    /// An instance of a class to classify shuns names, so that it suggests few subsumers.
    Instance,
    /// An individual shuns at-most restrictions, and the names that may bring them: they merge its named neighbours.
    Individual,
}

impl Labeller {
    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.held[lit.index()]
    }

    pub fn lits(&self) -> &[Lit] {
        &self.lits
    }

    /// Makes a fact hold in every label, in place of its negation.
    pub fn set_fact(&mut self, theory: &Theory, fact: Lit) {
        self.clear(theory);
        self.held[fact.index()] = true;
        self.held[(!fact).index()] = false;
    }

    fn clear(&mut self, theory: &Theory) {
        self.undo(0, 0);
        self.held.resize(theory.lit_count(), false);
        self.held[Lit::TRUE.index()] = true;
    }

    fn undo(&mut self, lits: usize, disjunctions: usize) {
        self.lits.drain(lits..).for_each(|lit| self.held[lit.index()] = false);
        self.disjunctions.truncate(disjunctions);
        self.expanded = lits;
    }

    #[inline]
    pub fn add(&mut self, lit: Lit) -> bool {
        if self.holds(!lit) {
            return false;
        }
        if !std::mem::replace(&mut self.held[lit.index()], true) {
            self.lits.push(lit);
        }
        true
    }

    fn expand<G: Guide>(&mut self, theory: &Theory) -> bool {
        let mut skipped = false;
        while let Some(&lit) = self.lits.get(self.expanded) {
            self.expanded += 1;
            if let Node::And(operands) = &theory.formulas[lit] {
                if !lit.is_positive() {
                    self.disjunctions.push(lit);
                } else if !operands.iter().all(|&operand| self.add(operand)) {
                    return false;
                }
            }
            let info = theory.rules().watching(lit);
            let skip = Some(info.shared as usize).filter(|&shared| shared > RULES_PER_LIT * self.lits.len());
            skipped |= skip.is_some();
            if !(self.fire(theory, &info.rules[skip.unwrap_or(0)..]) && (G::EXACT || self.fire(theory, &info.nogoods)))
            {
                return false;
            }
            // The rules that were skipped are found from their other triggers.
            if self.expanded == self.lits.len() && std::mem::take(&mut skipped) {
                for index in 0..self.expanded {
                    let info = theory.rules().watching(self.lits[index]);
                    if !self.fire(theory, &info.rules[info.shared as usize..]) {
                        return false;
                    }
                }
            }
        }
        true
    }

    #[inline]
    fn fire(&mut self, theory: &Theory, watches: &[Watch]) -> bool {
        watches.iter().all(|watch| !theory.rules().fires(watch, |lit| self.holds(lit)) || self.add(watch.head))
    }

    fn attempt<G: Guide>(&mut self, theory: &Theory, guide: G, lit: Lit) -> bool {
        let before = (self.lits.len(), self.disjunctions.len());
        let fine = guide.allows(lit) && self.add(lit) && self.expand::<G>(theory);
        if !fine {
            self.undo(before.0, before.1);
        }
        fine
    }

    /// Whether adding the literal would clash at once.
    pub fn refutes(&mut self, theory: &Theory, lit: Lit) -> bool {
        let before = (self.lits.len(), self.disjunctions.len());
        let fine = self.attempt(theory, Greedy, lit);
        self.undo(before.0, before.1);
        !fine
    }

    /// Adds each disjunct that is the last one left. False on a clash.
    fn force<G: Guide>(&mut self, theory: &Theory, guide: G, passes: usize) -> bool {
        for _ in 0..passes {
            let (before, mut next) = (self.lits.len(), 0);
            while let Some(&disjunction) = self.disjunctions.get(next) {
                next += 1;
                let mut open =
                    theory.formulas.disjuncts(disjunction).filter(|&lit| !self.holds(!lit) && guide.allows(lit));
                match (open.next(), open.next()) {
                    (Some(_), Some(_)) => {}
                    (Some(forced), None) if self.add(forced) && self.expand::<G>(theory) => {}
                    _ => return false,
                }
            }
            if self.lits.len() == before {
                break;
            }
        }
        true
    }

    /// Starts a label with what the request forces. False if that clashes.
    pub fn start<G: Guide>(&mut self, theory: &Theory, guide: G, request: &[Lit]) -> bool {
        self.clear(theory);
        theory.rules().globals().iter().chain(request).all(|&lit| self.add(lit))
            && self.expand::<G>(theory)
            && self.force(theory, guide, if G::EXACT { 1 } else { UNIT_PASSES })
    }

    /// Builds a whole label that also takes a side on each cut, its own if it can.
    pub fn complete<G: Guide>(&mut self, theory: &Theory, guide: G, request: &[Lit], cuts: &[Lit]) -> bool {
        self.start(theory, guide, request)
            && cuts.iter().all(|&cut| self.attempt(theory, guide, cut) || self.attempt(theory, guide, !cut))
            && self.choose(theory, guide, 0)
    }

    /// Makes the disjunctions from the `next` one on true.
    fn choose<G: Guide>(&mut self, theory: &Theory, guide: G, mut next: usize) -> bool {
        let mut choices: SmallVec<[(u16, Lit); 8]> = SmallVec::new();
        let (mut named, mut scanned) = (false, 0);
        while let Some(&disjunction) = self.disjunctions.get(next) {
            next += 1;
            if theory.formulas.disjuncts(disjunction).any(|lit| self.holds(lit)) {
                continue;
            }
            // An element that is an individual leaves the choices to its home, but for those about its own edge.
            let is_upward = |lit: Lit| matches!(theory.formulas[lit], Node::Edge(_) | Node::Up(_));
            if theory.features().individuals && self.subject != Subject::Individual {
                named |= self.lits[std::mem::replace(&mut scanned, self.lits.len())..]
                    .iter()
                    .any(|&lit| theory.nominal(lit).is_some());
                if named && !theory.formulas.disjuncts(disjunction).any(is_upward) {
                    continue;
                }
            }
            choices.clear();
            let open = theory.formulas.disjuncts(disjunction).filter(|&lit| !self.holds(!lit));
            choices.extend(open.map(|lit| (self.cost(theory, lit), lit)));
            choices.sort_unstable();
            if !choices.iter().any(|&(_, lit)| self.attempt(theory, guide, lit)) {
                return false;
            }
        }
        true
    }

    /// Lets the element be its own witness for each ∃ over a reflexive role, where its label can take the filler.
    pub fn witness_itself(&mut self, theory: &Theory) {
        let mut next = 0;
        while let Some(&lit) = self.lits.get(next) {
            next += 1;
            if let Node::AtLeast(1, role, filler) = theory.formulas[lit]
                && lit.is_positive()
                && theory.roles().is_reflexive(role)
            {
                let before = (self.lits.len(), self.disjunctions.len());
                if !(self.attempt(theory, Greedy, filler) && self.choose(theory, Greedy, before.1)) {
                    self.undo(before.0, before.1);
                }
            }
        }
    }

    fn cost(&self, theory: &Theory, lit: Lit) -> u16 {
        let info = theory.info(lit);
        match theory.formulas[lit] {
            Node::Class(_) if lit.is_positive() && self.subject != Subject::Anyone => 300,
            Node::AtLeast(2.., ..) if !lit.is_positive() && self.subject == Subject::Individual => 400,
            Node::Class(_) if !theory.rules().watching(lit).rules.is_empty() => 5,
            _ => info.cost.into(),
        }
    }
}
