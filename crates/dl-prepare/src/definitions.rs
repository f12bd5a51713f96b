//! The equivalences that only give a name to a concept.

use dl_syntax::{Axiom, Concept, ConceptId, KnowledgeBase, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// Equivalences A ≡ C, one for each A at most, where A is on the left of no inclusion and no cycle runs through
/// these equivalences alone. However the other, *primitive*, names are interpreted, the defined ones can follow.
pub(crate) struct Definitions {
    /// Each name and its definition, after those that it uses.
    pub in_order: Vec<(ConceptId, ConceptId)>,
    /// The name that the statement at a position defines.
    pub by_statement: FxHashMap<usize, ConceptId>,
    defined: FxHashSet<ConceptId>,
}

impl Definitions {
    pub fn new(kb: &KnowledgeBase) -> Self {
        let heads = kb.axioms().filter_map(|axiom| match *axiom {
            Axiom::SubClass(c, _) | Axiom::DisjointUnion(c, _) => Some(c),
            _ => None,
        });
        let mut taken: FxHashSet<ConceptId> = heads.collect();
        let mut found = Vec::new();
        for (position, axiom) in kb.axioms().enumerate() {
            if let Axiom::Equivalent(sides) = axiom
                && let [c, d] = sides[..]
            {
                let mut is_free = |name| matches!(kb.terms[name], Concept::Name(_)) && taken.insert(name);
                found.extend([(c, d), (d, c)].into_iter().find(|&(name, _)| is_free(name)).map(|it| (position, it)));
            }
        }

        let concepts = kb.terms.reachable(found.iter().flat_map(|&(_, (name, body))| [name, body]));
        let node = |c: ConceptId| concepts.partition_point(|&other| other < c);
        let mut uses: Vec<Vec<usize>> =
            concepts.iter().map(|&c| kb.terms[c].operands().iter().map(|&d| node(d)).collect()).collect();
        found.iter().for_each(|&(_, (name, body))| uses[node(name)].push(node(body)));
        let component = crate::graph::components(&uses);
        found.retain(|&(_, (name, body))| component[node(name)] != component[node(body)]);
        found.sort_by_cached_key(|&(_, (name, _))| std::cmp::Reverse(component[node(name)]));

        Self {
            in_order: found.iter().map(|&(_, definition)| definition).collect(),
            by_statement: found.iter().map(|&(position, (name, _))| (position, name)).collect(),
            defined: found.iter().map(|&(_, (name, _))| name).collect(),
        }
    }

    /// Whether the concept is a name without a definition.
    pub fn is_primitive(&self, terms: &Terms, concept: ConceptId) -> bool {
        matches!(terms[concept], Concept::Name(_)) && !self.defined.contains(&concept)
    }

    /// Whether the axiom is about concepts, and all of them are primitive names.
    pub fn relates_primitives(&self, terms: &Terms, axiom: &Axiom) -> bool {
        matches!(axiom, Axiom::Equivalent(_) | Axiom::Disjoint(_) | Axiom::DisjointUnion(..))
            && axiom.concepts().into_iter().all(|c| self.is_primitive(terms, c))
    }
}
