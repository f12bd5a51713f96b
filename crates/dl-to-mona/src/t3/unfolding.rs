//! Acyclic definitions, substituted for their names. Terms are shared, so the result is no larger.

use dl_syntax::{Axiom, Concept, ConceptId, KnowledgeBase};
use rustc_hash::{FxHashMap, FxHashSet};

/// What each subconcept of the roots becomes when a name A with A ≡ C is replaced by C, at any depth. One that is
/// absent stays as it is.
///
/// Every model satisfies the axioms so rewritten, and a model of those becomes one of the original by defining the
/// names. A name that its own definition leads back to stays, and its equivalence then says something.
pub(super) fn unfold(kb: &mut KnowledgeBase, roots: Vec<ConceptId>) -> FxHashMap<ConceptId, ConceptId> {
    let mut definitions = FxHashMap::default();
    for axiom in kb.axioms() {
        if let Axiom::Equivalent(sides) = axiom {
            let is_name = |c: ConceptId| matches!(kb.terms[c], Concept::Name(_));
            let Some(&body) = sides.iter().find(|&&c| !is_name(c)).or(sides.last()) else { continue };
            for &name in sides.iter().filter(|&&c| c != body && is_name(c)) {
                definitions.entry(name).or_insert(body);
            }
        }
    }
    if definitions.is_empty() {
        return FxHashMap::default();
    }

    let (mut image, mut entered) = (FxHashMap::default(), FxHashSet::default());
    let mut stack = Vec::from_iter(roots.into_iter().map(|root| (root, false)));
    while let Some((id, operands_done)) = stack.pop() {
        if image.contains_key(&id) {
            continue;
        }
        match (definitions.get(&id), operands_done) {
            (Some(&body), false) if entered.insert(id) => stack.extend([(id, true), (body, false)]),
            (Some(_), false) => drop(image.insert(id, id)),
            (Some(body), true) => drop(image.insert(id, image[body])),
            (None, false) => {
                stack.push((id, true));
                stack.extend(kb.terms[id].operands().iter().map(|&c| (c, false)));
            }
            (None, true) => {
                let node = kb.terms[id].map(|c| image[&c]);
                image.insert(id, kb.terms.add(node));
            }
        }
    }
    image
}
