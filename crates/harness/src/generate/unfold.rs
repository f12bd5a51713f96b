//! A class's definition with the names in it replaced by theirs, as a problem without axioms.

use dl_syntax::{Axiom, Concept, ConceptId, KnowledgeBase, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// A ≡ C unfolds A to C, and A ⊑ C to A ⊓ C. Other axioms are not used, and a cycle stops at the name that closes it.
pub(super) struct Unfolder {
    /// What each defined name stands for, and whether the name stays as a conjunct.
    definitions: FxHashMap<ConceptId, (Vec<ConceptId>, bool)>,
    /// Each finished concept's unfolding, and its size as a tree.
    done: FxHashMap<ConceptId, (ConceptId, u64)>,
    entered: FxHashSet<ConceptId>,
}

impl Unfolder {
    pub fn new(kb: &KnowledgeBase) -> Self {
        let mut definitions: FxHashMap<ConceptId, (Vec<ConceptId>, bool)> = FxHashMap::default();
        let is_name = |c: ConceptId| matches!(kb.terms[c], Concept::Name(_));
        for axiom in kb.axioms() {
            let (name, body, is_primitive) = match *axiom {
                Axiom::SubClass(name, body) => (name, body, true),
                Axiom::Equivalent(ref pair) if pair.len() == 2 && is_name(pair[0]) => (pair[0], pair[1], false),
                Axiom::Equivalent(ref pair) if pair.len() == 2 => (pair[1], pair[0], false),
                _ => continue,
            };
            if is_name(name) {
                let (bodies, stays) = definitions.entry(name).or_insert((Vec::new(), true));
                bodies.push(body);
                *stays &= is_primitive;
            }
        }
        Self { definitions, done: FxHashMap::default(), entered: FxHashSet::default() }
    }

    /// The unfolding of a name, and its size as a tree. None if the name has no definition.
    pub fn unfold(&mut self, terms: &mut Terms, name: ConceptId) -> Option<(ConceptId, u64)> {
        self.definitions.get(&name)?;
        let mut stack = vec![(name, false)];
        while let Some((concept, is_ready)) = stack.pop() {
            let definition = self.definitions.get(&concept);
            let parts = definition.map_or(terms[concept].operands(), |(bodies, _)| bodies);
            if !is_ready {
                if self.entered.insert(concept) {
                    stack.push((concept, true));
                    stack.extend(parts.iter().map(|&part| (part, false)));
                }
                continue;
            }
            let result = |part: ConceptId| self.done.get(&part).copied().unwrap_or((part, 1));
            let size = parts.iter().fold(1u64, |size, &part| size.saturating_add(result(part).1));
            let unfolded = match definition {
                Some((bodies, stays)) => {
                    terms.and(bodies.iter().map(|&body| result(body).0).chain(stays.then_some(concept)))
                }
                None => terms.add(terms[concept].map(|part| result(part).0)),
            };
            self.done.insert(concept, (unfolded, size));
        }
        self.done.get(&name).copied()
    }
}
