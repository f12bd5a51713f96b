//! The individuals of a test, what is asserted of them, and which of them may have to be the same.

use dl_syntax::{Axiom, Concept, ConceptId, IndividualId, KnowledgeBase, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::partition::Partition;

/// One for all the names that are stated to be the same.
pub(super) struct Individual {
    pub id: IndividualId,
    pub concepts: Vec<ConceptId>,
    pub edges: Vec<(Role, usize)>,
    /// The positions of the statements that tell it from others. Rising.
    lists: Vec<usize>,
}

pub(super) struct Abox {
    pub individuals: Vec<Individual>,
    same: Partition,
    /// By representative in `same`.
    numbers: FxHashMap<usize, usize>,
}

impl Abox {
    /// Without nominals the domain can always grow, so it does not matter that a name differs from others unless
    /// something more is said of it.
    pub fn new(kb: &mut KnowledgeBase, has_nominals: bool) -> Self {
        let mut same = Partition::new(kb.terms.individuals.len());
        for axiom in kb.axioms() {
            if let Axiom::Same(list) = axiom {
                list.windows(2).for_each(|pair| same.join(pair[0].index(), pair[1].index()));
            }
        }
        let mut abox = Self { individuals: Vec::new(), same, numbers: FxHashMap::default() };
        for statement in &kb.statements {
            match statement.axiom {
                Axiom::Instance(a, concept) => abox.assert(a, concept),
                Axiom::Related(a, role, b) if role != Role::TOP => {
                    let (a, b) = (abox.number(a), abox.number(b));
                    abox.individuals[a].edges.push((role, b));
                }
                Axiom::NotRelated(a, role, b) => {
                    abox.number(b);
                    let nominal = kb.terms.add(Concept::Nominal(b));
                    let others = kb.terms.not(nominal);
                    abox.assert(a, kb.terms.all(role, others));
                }
                _ => {}
            }
        }
        for (position, axiom) in kb.axioms().enumerate() {
            let Axiom::Different(list) = axiom else { continue };
            let mut seen = FxHashSet::default();
            for &a in list {
                let representative = abox.same.find(a.index());
                if !seen.insert(representative) {
                    abox.assert(a, ConceptId::BOTTOM);
                } else if has_nominals || abox.numbers.contains_key(&representative) {
                    let number = abox.number(a);
                    abox.individuals[number].lists.push(position);
                }
            }
        }
        abox
    }

    /// The position of the individual, which is added if it is new.
    pub fn number(&mut self, id: IndividualId) -> usize {
        let representative = if id.index() < self.same.len() { self.same.find(id.index()) } else { id.index() };
        *self.numbers.entry(representative).or_insert_with(|| {
            self.individuals.push(Individual { id, concepts: Vec::new(), edges: Vec::new(), lists: Vec::new() });
            self.individuals.len() - 1
        })
    }

    pub fn assert(&mut self, id: IndividualId, concept: ConceptId) {
        let number = self.number(id);
        self.individuals[number].concepts.push(concept);
    }

    /// Puts the assertions of each individual in order, for binary search.
    pub fn sort(&mut self) {
        for Individual { concepts, edges, .. } in &mut self.individuals {
            concepts.sort_unstable();
            concepts.dedup();
            edges.sort_unstable();
            edges.dedup();
        }
    }

    /// Whether one statement tells them all apart.
    pub fn all_differ(&self, crowd: &[usize]) -> bool {
        let is_in = |list: &usize| crowd.iter().all(|&a| self.individuals[a].lists.binary_search(list).is_ok());
        crowd.first().is_none_or(|&first| self.individuals[first].lists.iter().any(is_in))
    }

    /// Whether the two are stated to be different.
    pub fn differ(&self, a: usize, b: usize) -> bool {
        a != b && self.individuals[a].lists.iter().any(|list| self.individuals[b].lists.binary_search(list).is_ok())
    }
}

/// Individuals of different groups are taken to be different elements.
///
/// A group has a *slot* for each member, and slots are different elements too. Each member lies in its own slot, or in
/// that of an earlier member. A slot that its own member leaves is not used.
#[derive(Default)]
pub(super) struct Groups {
    /// Each list is rising.
    pub members: Vec<Vec<usize>>,
    /// By individual.
    pub of: Vec<usize>,
}

impl Groups {
    pub fn new(partition: &mut Partition) -> Self {
        let (mut groups, mut numbers) = (Self::default(), FxHashMap::default());
        for individual in 0..partition.len() {
            let group = *numbers.entry(partition.find(individual)).or_insert(groups.members.len());
            groups.members.resize(groups.members.len().max(group + 1), Vec::new());
            groups.members[group].push(individual);
            groups.of.push(group);
        }
        groups
    }

    /// The members of the individual's group, itself among them.
    pub fn around(&self, individual: usize) -> &[usize] {
        &self.members[self.of[individual]]
    }

    /// The slots in which the individual can lie. Its own is the last.
    pub fn slots(&self, abox: &Abox, individual: usize) -> Vec<usize> {
        let earlier = self.around(individual).iter().copied().take_while(|&slot| slot <= individual);
        earlier.filter(|&slot| !abox.differ(slot, individual)).collect()
    }
}
