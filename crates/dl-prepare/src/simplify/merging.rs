//! ∀r.C ⊓ ∀r.D = ∀r.(C ⊓ D), and ∃r.C ⊔ ∃r.D = ∃r.(C ⊔ D). Both hold in every interpretation.
//!
//! Merging pays when the parts vanish. Restrictions that are used apart elsewhere would stay beside the new one, and
//! n of them could give n² pairs. So only those merge that always occur together, and never negated.

use dl_syntax::{Concept, ConceptId, Role, Terms};
use rustc_hash::FxHashMap;

use super::laws::{Laws, Rewritten, image, is_junction};

/// Merges within the junctions among `nodes`, which are all that lies between the roots and the next restrictions.
pub(super) fn merge(terms: &mut Terms, laws: &mut Laws, roots: &[ConceptId], nodes: &[ConceptId]) -> Rewritten {
    let mut restrictions = nodes.to_vec();
    restrictions.retain(|&c| matches!(terms[c], Concept::Some(..) | Concept::All(..)));
    let mut never_negated = restrictions.clone();
    never_negated.retain(|&c| restrictions.binary_search(&laws.nnf.negated(terms, c)).is_err());
    if never_negated.len() < 2 {
        return Rewritten::default();
    }

    // Two restrictions end in the same group exactly if they have the same parents.
    let mut group: FxHashMap<ConceptId, usize> = roots.iter().map(|&c| (c, c.index() + 1)).collect();
    let mut groups = terms.concept_count();
    for &id in nodes.iter().filter(|&&id| is_junction(&terms[id])) {
        let mut split = FxHashMap::default();
        for &operand in terms[id].operands().iter().filter(|&&c| terms[c].role().is_some()) {
            let current = group.entry(operand).or_default();
            *current = *split.entry(*current).or_insert_with(|| {
                groups += 1;
                groups
            });
        }
    }

    let mut rewritten = Rewritten::default();
    for &id in nodes {
        if !is_junction(&terms[id]) {
            continue;
        }
        let conjunction = matches!(terms[id], Concept::And(_));
        let mut operands = Vec::new();
        let mut mergeable: Vec<((Role, usize), ConceptId)> = Vec::new();
        for operand in Box::<[_]>::from(terms[id].operands()) {
            match (terms[operand].role().map(|_| terms[operand].clone()), conjunction) {
                (Some(Concept::All(role, filler)), true) | (Some(Concept::Some(role, filler)), false)
                    if never_negated.binary_search(&operand).is_ok() =>
                {
                    mergeable.push(((role, group[&operand]), filler));
                }
                _ => operands.push(image(&rewritten, operand)),
            }
        }
        if mergeable.len() < 2 {
            laws.update(terms, id, &mut rewritten);
            continue;
        }
        mergeable.sort_unstable();
        for alike in mergeable.chunk_by(|a, b| a.0 == b.0) {
            let (role, fillers) = (alike[0].0.0, alike.iter().map(|&(_, filler)| filler).collect());
            let filler = laws.build(terms, if conjunction { Concept::And(fillers) } else { Concept::Or(fillers) });
            let merged = if conjunction { Concept::All(role, filler) } else { Concept::Some(role, filler) };
            operands.push(laws.build(terms, merged));
        }
        let node = if conjunction { Concept::And(operands.into()) } else { Concept::Or(operands.into()) };
        rewritten.insert(id, laws.build(terms, node));
    }
    rewritten
}
