//! Free choices in ALC, with or without a terminology.
//!
//! If there is a model, there is a tree in which each ∃ has a witness of its own. Nothing looks at the root, and a
//! witness is seen only by its ∃ and by its parent's ∀. So an element's names are free, as long as the fillers of all ∀
//! that may reach it stay true. Its restrictions on one role are free too if their fillers share nothing.

use std::collections::BTreeMap;

use dl_syntax::{Concept, ConceptId, Role, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::element::{Chooser, Element};
use super::under_restrictions;
use crate::simplify::{Rewritten, conjuncts, image, is_junction};

/// What the axioms mention.
struct Terminology {
    /// Sorted.
    subconcepts: Vec<ConceptId>,
    /// Those that a parent may ask for. Sorted.
    visible: Vec<ConceptId>,
    roles: FxHashSet<Role>,
}

impl Terminology {
    fn free(&self, terms: &Terms, atoms: Vec<ConceptId>, is_root: bool) -> FxHashSet<ConceptId> {
        let mut by_role: FxHashMap<Option<Role>, Vec<ConceptId>> = FxHashMap::default();
        atoms.into_iter().for_each(|atom| by_role.entry(terms[atom].role()).or_default().push(atom));
        by_role
            .retain(|role, atoms| role.is_none_or(|r| !self.roles.contains(&r) && self.are_independent(terms, atoms)));
        let atoms = by_role.into_values().flatten();
        atoms.filter(|atom| is_root || self.visible.binary_search(atom).is_err()).collect()
    }

    /// Whether the restrictions can have any truth values together. They can if they hold no name twice, no constant,
    /// and no name or role of an axiom. Each ∃ that is to hold then gets a copy of some element as its witness, with a
    /// loop for each of these roles, and with the names that give each filler the value that is wanted. ∃r.⊤ may
    /// be among them: without ∀r.⊥ it is pure, and one more such copy makes it true.
    fn are_independent(&self, terms: &Terms, restrictions: &[ConceptId]) -> bool {
        let (mut seen, mut stack) = (FxHashSet::default(), restrictions.to_vec());
        stack.retain(|&id| !matches!(terms[id], Concept::Some(_, ConceptId::TOP)));
        while let Some(id) = stack.pop() {
            let is_own = match terms[id] {
                Concept::Name(_) => self.subconcepts.binary_search(&id).is_err(),
                Concept::Some(role, _) | Concept::All(role, _) => !self.roles.contains(&role),
                Concept::Not(_) | Concept::And(_) | Concept::Or(_) => true,
                _ => false,
            };
            if !is_own || !seen.insert(id) {
                return false;
            }
            stack.extend_from_slice(terms[id].operands());
        }
        true
    }
}

/// The restrictions at one depth on one role, as pairs of the restriction and its filler.
#[derive(Default)]
struct Restrictions {
    existential: Vec<(ConceptId, ConceptId)>,
    universal: Vec<(ConceptId, ConceptId)>,
}

/// The concept, which is in negation normal form, with the preferences of its root and witnesses, if they have any.
pub(super) fn prefer(terms: &mut Terms, chooser: &mut Chooser, concept: ConceptId) -> Option<ConceptId> {
    let subconcepts = terms.reachable(chooser.terminology.iter().flatten().map(|part| part.0));
    let roles = subconcepts.iter().filter_map(|&c| terms[c].role()).collect();
    let terminology = Terminology { visible: under_restrictions(terms, &subconcepts, Vec::new()), subconcepts, roles };

    let element = Element { certain: &[concept], possible: &[], is_first: true };
    let found = chooser.preferences(terms, &element, |terms, atoms| terminology.free(terms, atoms, true));
    let root = found.map_or(concept, |found| chooser.strengthened(terms, concept, &found));

    // For each depth: its concepts, and the new fillers of its restrictions.
    let mut depths: Vec<(Vec<ConceptId>, Rewritten)> = Vec::new();
    // `certain` holds of every element at the depth.
    let (mut roots, mut certain) = (vec![root], FxHashSet::from_iter(conjuncts(terms, &root).iter().copied()));
    while !roots.is_empty() && !chooser.laws.is_spent() {
        let (mut below, mut fillers) = (Vec::new(), Rewritten::default());
        let mut certain_below: Option<FxHashSet<ConceptId>> = None;
        for restrictions in by_role(terms, chooser, &roots).values_mut() {
            prefer_for_witnesses(terms, chooser, &terminology, restrictions, &certain);
            for &(id, filler) in restrictions.existential.iter().chain(&restrictions.universal) {
                fillers.extend((terms[id].operands() != [filler]).then_some((id, filler)));
                below.push(filler);
            }
            let universals =
                |filler| conjuncts(terms, filler).iter().filter(|&&c| matches!(terms[c], Concept::All(..)));
            let sure = restrictions.universal.iter().filter(|(id, _)| certain.contains(id));
            let passed = FxHashSet::from_iter(sure.flat_map(|(_, filler)| universals(filler)).copied());
            for (_, filler) in &restrictions.existential {
                let common =
                    certain_below.get_or_insert_with(|| passed.iter().chain(universals(filler)).copied().collect());
                chooser.laws.spend(common.len());
                common.retain(|c| passed.contains(c) || conjuncts(terms, filler).binary_search(c).is_ok());
            }
        }
        // The axioms may bring witnesses of their own.
        certain = certain_below.filter(|_| terminology.roles.is_empty()).unwrap_or_default();
        depths.push((std::mem::replace(&mut roots, below), fillers));
    }

    let mut below = Rewritten::default();
    for (roots, fillers) in depths.into_iter().rev().skip_while(|(_, fillers)| fillers.is_empty()) {
        let mut here = Rewritten::default();
        for id in chooser.laws.shallow(terms, &roots) {
            if is_junction(&terms[id]) {
                chooser.laws.update(terms, id, &mut here);
            } else if terms[id].role().is_some() {
                let node = terms[id].map(|filler| image(&below, fillers.get(&id).copied().unwrap_or(filler)));
                here.insert(id, chooser.laws.build(terms, node));
            }
        }
        below = here;
    }
    Some(image(&below, root)).filter(|&preferred| preferred != concept)
}

fn by_role(terms: &Terms, chooser: &mut Chooser, roots: &[ConceptId]) -> BTreeMap<Role, Restrictions> {
    let (nodes, mut found) = (chooser.laws.shallow(terms, roots), BTreeMap::<Role, Restrictions>::new());
    chooser.laws.spend(nodes.len());
    for id in nodes {
        match terms[id] {
            Concept::Some(role, filler) => found.entry(role).or_default().existential.push((id, filler)),
            Concept::All(role, filler) => found.entry(role).or_default().universal.push((id, filler)),
            _ => {}
        }
    }
    found
}

fn prefer_for_witnesses(
    terms: &mut Terms,
    chooser: &mut Chooser,
    terminology: &Terminology,
    Restrictions { existential, universal }: &mut Restrictions,
    certain_above: &FxHashSet<ConceptId>,
) {
    let (mut certain, mut possible) = (vec![ConceptId::TOP], Vec::new());
    for (id, filler) in &*universal {
        (if certain_above.contains(id) { &mut certain } else { &mut possible }).push(*filler);
    }
    let is_only_witness = existential.len() == 1 && terminology.roles.is_empty();
    for (_, filler) in existential {
        certain[0] = *filler;
        let element = Element { certain: &certain, possible: &possible, is_first: false };
        let Some(found) = chooser.preferences(terms, &element, |terms, atoms| terminology.free(terms, atoms, false))
        else {
            continue;
        };
        *filler = chooser.strengthened(terms, *filler, &found);
        if is_only_witness && *filler != ConceptId::BOTTOM {
            let before = Vec::from_iter(universal.iter().map(|&(_, filler)| filler));
            let after = chooser.assuming(terms, &before, &found.units);
            universal.iter_mut().zip(after).for_each(|((_, filler), shorter)| *filler = shorter);
        }
    }
}
