//! Equivalences that hold in every interpretation, so in every logic and with any axioms.

use dl_syntax::{Concept, ConceptId, Terms};
use rustc_hash::FxHashMap;

use super::marks::Marks;
use crate::Nnf;

const TOP: ConceptId = ConceptId::TOP;
const BOTTOM: ConceptId = ConceptId::BOTTOM;

/// Unit resolution looks into junctions up to this wide. A wider one may be shared, and cost its width each time.
const MAX_INNER_WIDTH: usize = 64;

type Operands = smallvec::SmallVec<[ConceptId; 8]>;

/// What each concept has become. One that is absent stays as it is.
pub(crate) type Rewritten = FxHashMap<ConceptId, ConceptId>;

pub(crate) fn image(rewritten: &Rewritten, concept: ConceptId) -> ConceptId {
    rewritten.get(&concept).copied().unwrap_or(concept)
}

/// Builds simplified concepts in negation normal form, and keeps count of the work.
pub(crate) struct Laws {
    pub nnf: Nnf,
    work_left: usize,
    /// The junctions that no law changes.
    simple: Marks,
    /// Empty between calls.
    scratch: Marks,
}

impl Laws {
    pub fn new(work: usize) -> Self {
        Self { nnf: Nnf::new(), work_left: work, simple: Marks::default(), scratch: Marks::default() }
    }

    pub fn spend(&mut self, work: usize) {
        self.work_left = self.work_left.saturating_sub(work);
    }

    pub fn is_spent(&self) -> bool {
        self.work_left == 0
    }

    /// The roots with the given replacements made and the laws applied at every depth.
    pub fn apply(&mut self, terms: &mut Terms, roots: &[ConceptId], mut rewritten: Rewritten) -> Vec<ConceptId> {
        for id in terms.reachable(roots.iter().copied()) {
            if !rewritten.contains_key(&id) {
                self.update(terms, id, &mut rewritten);
            }
        }
        roots.iter().map(|&c| image(&rewritten, c)).collect()
    }

    /// The roots and what their junctions are made of, operands first. Literals and restrictions are not entered.
    pub fn shallow(&mut self, terms: &Terms, roots: &[ConceptId]) -> Vec<ConceptId> {
        let mut nodes = Vec::from_iter(roots.iter().copied().filter(|&c| self.scratch.insert(c)));
        let mut next = 0;
        while let Some(node) = nodes.get(next).map(|&id| &terms[id]) {
            next += 1;
            if is_junction(node) {
                nodes.extend(node.operands().iter().filter(|&&c| self.scratch.insert(c)));
            }
        }
        self.scratch.take_sorted(&mut nodes);
        nodes
    }

    /// Rebuilds the concept, and notes what it has become. The map stays small, and so quick, where little changes.
    pub fn update(&mut self, terms: &mut Terms, id: ConceptId, rewritten: &mut Rewritten) {
        let new = self.rebuild(terms, id, rewritten);
        rewritten.extend((new != id).then_some((id, new)));
    }

    /// The concept, over the images of its operands.
    pub fn rebuild(&mut self, terms: &mut Terms, id: ConceptId, rewritten: &Rewritten) -> ConceptId {
        let concept = &terms[id];
        if is_junction(concept) && concept.operands().iter().all(|&c| image(rewritten, c) == c) {
            self.spend(1 + concept.operands().len() / 4);
            let conjunction = matches!(concept, Concept::And(_));
            return self.junction(terms, id, conjunction);
        }
        let node = concept.map(|c| image(rewritten, c));
        self.build(terms, node)
    }

    /// The node, over operands that are already simple.
    pub fn build(&mut self, terms: &mut Terms, node: Concept) -> ConceptId {
        use Concept::*;
        self.spend(1 + node.operands().len() / 4);
        match node {
            Not(TOP) | Some(_, BOTTOM) | AtLeast(_, _, BOTTOM) => BOTTOM,
            Not(BOTTOM) | All(_, TOP) | AtMost(_, _, BOTTOM) => TOP,
            SomeStar(_, c @ (TOP | BOTTOM)) | AllStar(_, c @ (TOP | BOTTOM)) => c,
            And(_) | Or(_) => {
                let conjunction = matches!(node, And(_));
                let flat = terms.add(node);
                self.junction(terms, flat, conjunction)
            }
            _ => terms.add(node),
        }
    }

    /// The laws are stated for ⊓. Those of ⊔ are their duals.
    fn junction(&mut self, terms: &mut Terms, flat: ConceptId, conjunction: bool) -> ConceptId {
        let operands = match (&terms[flat], conjunction) {
            _ if self.simple.contains(flat) => return flat,
            (Concept::And(operands), true) | (Concept::Or(operands), false) => Operands::from_slice(operands),
            _ => return flat,
        };
        operands.iter().for_each(|&c| _ = self.scratch.insert(c));
        let result = self.marked_junction(terms, &operands, conjunction).unwrap_or(flat);
        operands.iter().for_each(|&c| self.scratch.remove(c));
        if result == flat {
            self.simple.insert(flat);
        }
        result
    }

    /// What the junction of the marked operands becomes, if a law applies.
    fn marked_junction(&mut self, terms: &mut Terms, operands: &[ConceptId], conjunction: bool) -> Option<ConceptId> {
        let (neutral, absorbing) = if conjunction { (TOP, BOTTOM) } else { (BOTTOM, TOP) };
        let has = |c: ConceptId| self.scratch.contains(c);
        if has(absorbing) {
            return Some(absorbing);
        }
        // Only an atom can resolve with one inside.
        let has_atoms = operands.iter().any(|&c| !is_junction(&terms[c]));
        let (mut kept, mut implied) = (Operands::with_capacity(operands.len()), Operands::new());
        for &operand in operands {
            match (&terms[operand], conjunction) {
                // C ⊓ (C ⊔ D) = C, and C ⊓ (¬C ⊔ D) = C ⊓ D
                (Concept::Or(inner), true) | (Concept::And(inner), false) if inner.len() <= MAX_INNER_WIDTH => {
                    if inner.iter().any(|&c| has(c)) {
                        continue;
                    }
                    let (width, mut rest) = (inner.len(), Operands::from_slice(inner));
                    rest.retain(|c| !has_atoms || is_junction(&terms[*c]) || !has(self.nnf.negated(terms, *c)));
                    kept.push(match conjunction {
                        _ if rest.len() == width => operand,
                        true => terms.or(rest),
                        false => terms.and(rest),
                    });
                    continue;
                }
                // ∃r.C implies ∃r.⊤, and contradicts ∀r.⊥.
                (some @ Concept::Some(_, filler), true) | (some @ Concept::All(_, filler), false)
                    if *filler != neutral =>
                {
                    implied.push(terms.add(some.map(|_| neutral)));
                }
                _ => {}
            }
            kept.push(operand);
        }
        implied.sort_unstable();
        implied.dedup();
        // C ⊓ ¬C = ⊥
        let mut atoms = kept.iter().chain(&implied);
        if atoms.any(|&c| c == absorbing || !is_junction(&terms[c]) && has(self.nnf.negated(terms, c))) {
            return Some(absorbing);
        }
        kept.retain(|c| implied.binary_search(c).is_err());
        (*kept != *operands).then(|| if conjunction { terms.and(kept) } else { terms.or(kept) })
    }
}

pub(crate) fn is_junction(concept: &Concept) -> bool {
    matches!(concept, Concept::And(_) | Concept::Or(_))
}
