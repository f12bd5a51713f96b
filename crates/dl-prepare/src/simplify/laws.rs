//! Equivalences that hold in every interpretation, so in every logic and with any axioms.

use dl_syntax::{Concept, ConceptId, Terms};
use rustc_hash::FxHashMap;

use crate::Nnf;

const TOP: ConceptId = ConceptId::TOP;
const BOTTOM: ConceptId = ConceptId::BOTTOM;

/// Unit resolution looks into junctions up to this wide. A wider one may be shared, and cost its width each time.
const MAX_INNER_WIDTH: usize = 64;

/// What each concept has become. One that is absent stays as it is.
pub(super) type Rewritten = FxHashMap<ConceptId, ConceptId>;

pub(super) fn image(rewritten: &Rewritten, concept: ConceptId) -> ConceptId {
    rewritten.get(&concept).copied().unwrap_or(concept)
}

/// Builds simplified concepts in negation normal form, and keeps count of the work.
pub(super) struct Laws {
    pub nnf: Nnf,
    work_left: usize,
}

impl Laws {
    pub fn new(work: usize) -> Self {
        Self { nnf: Nnf::new(), work_left: work }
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
                rewritten.insert(id, self.rebuild(terms, id, &rewritten));
            }
        }
        roots.iter().map(|&c| image(&rewritten, c)).collect()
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
        let (neutral, absorbing) = if conjunction { (TOP, BOTTOM) } else { (BOTTOM, TOP) };
        let operands = match (&terms[flat], conjunction) {
            (Concept::And(operands), true) | (Concept::Or(operands), false) => operands.clone(),
            _ => return flat,
        };
        let has = |c: ConceptId| operands.binary_search(&c).is_ok();
        if has(absorbing) {
            return absorbing;
        }
        let mut kept = Vec::with_capacity(operands.len());
        let mut implied = Vec::new();
        for &operand in &operands {
            let narrow = terms[operand].operands().len() <= MAX_INNER_WIDTH;
            match (narrow.then(|| terms[operand].clone()), conjunction) {
                // C ⊓ (C ⊔ D) = C, and C ⊓ (¬C ⊔ D) = C ⊓ D
                (Some(Concept::Or(inner)), true) | (Some(Concept::And(inner)), false) => {
                    if inner.iter().any(|&c| has(c)) {
                        continue;
                    }
                    let (width, mut rest) = (inner.len(), inner.into_vec());
                    rest.retain(|&c| is_junction(&terms[c]) || !has(self.nnf.negated(terms, c)));
                    kept.push(match conjunction {
                        _ if rest.len() == width => operand,
                        true => terms.or(rest),
                        false => terms.and(rest),
                    });
                    continue;
                }
                // ∃r.C implies ∃r.⊤, and contradicts ∀r.⊥.
                (Some(some @ Concept::Some(_, filler)), true) | (Some(some @ Concept::All(_, filler)), false)
                    if filler != neutral =>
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
            return absorbing;
        }
        kept.retain(|c| implied.binary_search(c).is_err());
        match conjunction {
            _ if *kept == *operands => flat,
            true => terms.and(kept),
            false => terms.or(kept),
        }
    }
}

pub(super) fn is_junction(concept: &Concept) -> bool {
    matches!(concept, Concept::And(_) | Concept::Or(_))
}
