//! Axioms as general concept inclusions.

use dl_syntax::{Axiom, Characteristic, Concept, ConceptId, DataRangeId, Terms};

/// Up to this many concepts are made disjoint pair by pair.
pub(crate) const PAIRWISE: usize = 8;

/// Inclusions C ⊑ D that together say what the axiom says, for class axioms, domains, ranges and
/// functionality (of data properties too); `None` for any other axiom.
///
/// A list of n disjoint concepts gives inclusions of size n log n in all. No name is added.
pub fn inclusions(terms: &mut Terms, axiom: &Axiom) -> Option<Vec<(ConceptId, ConceptId)>> {
    const TOP: ConceptId = ConceptId::TOP;
    Some(match *axiom {
        Axiom::SubClass(c, d) => vec![(c, d)],
        Axiom::Equivalent(ref cs) => cs.iter().skip(1).flat_map(|&c| [(cs[0], c), (c, cs[0])]).collect(),
        Axiom::Disjoint(ref cs) => {
            let mut found = Vec::new();
            disjoint(terms, cs, &mut found);
            found
        }
        Axiom::DisjointUnion(name, ref cs) => {
            let union = terms.or(cs.iter().copied());
            let mut found = vec![(name, union), (union, name)];
            disjoint(terms, cs, &mut found);
            found
        }
        Axiom::Domain(r, c) => vec![(terms.some(r, TOP), c)],
        Axiom::Range(r, c) => vec![(TOP, terms.all(r, c))],
        Axiom::Characteristic(Characteristic::Functional, r) => vec![(TOP, terms.add(Concept::AtMost(1, r, TOP)))],
        Axiom::Characteristic(Characteristic::InverseFunctional, r) => {
            vec![(TOP, terms.add(Concept::AtMost(1, r.inverse(), TOP)))]
        }
        Axiom::DataDomain(p, c) => vec![(terms.add(Concept::DataSome(p, DataRangeId::LITERAL)), c)],
        Axiom::DataRange(p, range) => vec![(TOP, terms.add(Concept::DataAll(p, range)))],
        Axiom::FunctionalData(p) => vec![(TOP, terms.add(Concept::DataAtMost(1, p, DataRangeId::LITERAL)))],
        _ => return None,
    })
}

/// disjoint(L, R) = { ⊔L ⊑ ¬⊔R } ∪ disjoint(L) ∪ disjoint(R)
fn disjoint(terms: &mut Terms, concepts: &[ConceptId], found: &mut Vec<(ConceptId, ConceptId)>) {
    if concepts.len() <= PAIRWISE {
        found.extend(pairs(concepts).map(|(c, d)| (c, terms.not(d))));
        return;
    }
    let (left, right) = concepts.split_at(concepts.len() / 2);
    let [any_left, any_right] = [left, right].map(|half| terms.or(half.iter().copied()));
    found.push((any_left, terms.not(any_right)));
    disjoint(terms, left, found);
    disjoint(terms, right, found);
}

/// The items at any two positions, the earlier one first.
pub(crate) fn pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> {
    items.iter().enumerate().flat_map(move |(i, &first)| items[i + 1..].iter().map(move |&second| (first, second)))
}
