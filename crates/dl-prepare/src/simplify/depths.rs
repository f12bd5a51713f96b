//! One pass down the modal depths, which rewrites each depth apart, and one back up, which joins them again.
//!
//! Restrictions merge in every problem. The other rules need a plain ALC concept without axioms. If that has a model,
//! it has one that is a tree, whose elements at depth d + 1 are witnesses of the ∃ of depth d and matter only to the
//! fillers of that depth. So at each depth:
//!
//! - a name with one sign only is a constant;
//! - a name that unit propagation forces on every element is a constant;
//! - ∀r.C is ⊤ if no ∃ has the role r.

use dl_syntax::{Concept, ConceptId, Role, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::laws::{Laws, Rewritten, image, is_junction};
use super::{merging, units};

/// The roots, rewritten. `plain` says that they are one ALC concept, and that there are no axioms.
pub(super) fn rewrite(terms: &mut Terms, laws: &mut Laws, roots: Vec<ConceptId>, plain: bool) -> Vec<ConceptId> {
    // For each depth, its concepts before and after.
    let mut depths: Vec<(Vec<ConceptId>, Vec<ConceptId>)> = Vec::new();
    let mut certain = if plain { roots.clone() } else { Vec::new() };
    let mut next = roots.clone();
    while !next.is_empty() && !laws.is_spent() {
        let mut depth = Depth { nodes: laws.shallow(terms, &next), roots: next.clone(), certain };
        if plain {
            depth.replace_constants(terms, laws);
        }
        let merged = merging::merge(terms, laws, &depth.roots, &depth.nodes);
        depth.update(terms, laws, &merged);
        certain = if plain { depth.certain_below(terms) } else { Vec::new() };
        let restrictions = depth.nodes.iter().map(|&id| &terms[id]).filter(|node| node.role().is_some());
        let mut fillers = Vec::from_iter(restrictions.flat_map(Concept::operands).copied());
        fillers.sort_unstable();
        fillers.dedup();
        depths.push((std::mem::replace(&mut next, fillers), depth.roots));
    }

    let mut below = Rewritten::default();
    for (before, after) in depths.into_iter().rev() {
        let mut here = Rewritten::default();
        for id in laws.shallow(terms, &after) {
            let known = if is_junction(&terms[id]) { &here } else { &below };
            if is_junction(&terms[id]) || terms[id].role().is_some() {
                let new = laws.rebuild(terms, id, known);
                here.extend((new != id).then_some((id, new)));
            }
        }
        below = before.into_iter().zip(after.into_iter().map(|c| image(&here, c))).collect();
    }
    roots.into_iter().map(|c| image(&below, c)).collect()
}

pub(crate) fn conjuncts<'a>(terms: &'a Terms, concept: &'a ConceptId) -> &'a [ConceptId] {
    match &terms[*concept] {
        Concept::And(operands) => operands,
        _ => std::slice::from_ref(concept),
    }
}

/// The concepts at one depth.
struct Depth {
    roots: Vec<ConceptId>,
    /// [`Laws::shallow`] of the roots.
    nodes: Vec<ConceptId>,
    /// Concepts that hold at every element of this depth.
    certain: Vec<ConceptId>,
}

impl Depth {
    fn update(&mut self, terms: &Terms, laws: &mut Laws, rewritten: &Rewritten) {
        // A certain concept that no root contains any more would miss the rewrites.
        self.certain.retain(|c| self.nodes.binary_search(c).is_ok());
        self.roots.iter_mut().chain(&mut self.certain).for_each(|c| *c = image(rewritten, *c));
        if !rewritten.is_empty() {
            self.nodes = laws.shallow(terms, &self.roots);
        }
        laws.spend(self.nodes.len());
    }

    fn replace_constants(&mut self, terms: &mut Terms, laws: &mut Laws) {
        while !laws.is_spent() {
            let forced = units::forced(terms, laws, &self.certain);
            let witnessed: FxHashSet<_> = self.existentials(terms).map(|(role, _)| role).collect();
            let mut rewritten = Rewritten::default();
            for &id in &self.nodes {
                let constant = match terms[id] {
                    Concept::Name(_) | Concept::Not(_) => {
                        let opposite = laws.nnf.negated(terms, id);
                        match (forced.get(&id), forced.get(&opposite)) {
                            (Some(&value), _) => Some(value),
                            (_, Some(&value)) => Some(laws.nnf.negated(terms, value)),
                            _ => self.nodes.binary_search(&opposite).is_err().then_some(ConceptId::TOP),
                        }
                    }
                    Concept::All(role, _) if !witnessed.contains(&role) => Some(ConceptId::TOP),
                    _ => None,
                };
                rewritten.extend(constant.map(|constant| (id, constant)));
            }
            if rewritten.is_empty() {
                return;
            }
            for &id in &self.nodes {
                if is_junction(&terms[id]) {
                    laws.update(terms, id, &mut rewritten);
                }
            }
            self.update(terms, laws, &rewritten);
        }
    }

    fn existentials<'a>(&'a self, terms: &'a Terms) -> impl Iterator<Item = (Role, ConceptId)> + 'a {
        self.nodes.iter().filter_map(|&id| match terms[id] {
            Concept::Some(role, filler) => Some((role, filler)),
            _ => None,
        })
    }

    /// What holds at every element one depth down: the conjuncts that all ∃ share, and the fillers of the certain ∀
    /// if every ∃ has their role.
    fn certain_below(&self, terms: &Terms) -> Vec<ConceptId> {
        let existentials = Vec::from_iter(self.existentials(terms));
        let mut uses: FxHashMap<ConceptId, usize> = FxHashMap::default();
        for (_, filler) in &existentials {
            conjuncts(terms, filler).iter().for_each(|&c| *uses.entry(c).or_default() += 1);
        }
        let mut certain = Vec::from_iter(uses.into_iter().filter(|&(_, n)| n == existentials.len()).map(|(c, _)| c));
        if let [(role, _), ref others @ ..] = existentials[..]
            && others.iter().all(|&(other, _)| other == role)
        {
            let present = self.certain.iter().filter(|c| self.nodes.binary_search(c).is_ok());
            let present = present.flat_map(|c| conjuncts(terms, c));
            certain.extend(present.filter_map(|&c| match terms[c] {
                Concept::All(restricted, filler) if restricted == role => Some(filler),
                _ => None,
            }));
        }
        certain.sort_unstable();
        certain
    }
}
