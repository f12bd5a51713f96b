//! Axioms. OWL's lists are sets of two or more, so shorter lists and repeats are written another way.

use dl_syntax::{Axiom, ConceptId, DataRangeId};
use rustc_hash::FxHashSet;

use super::expression::Piece::{self, Close, Concept, Individual, Literal, Open, Property, Range, Role};
use super::expression::Printer;
use crate::iri::CHARACTERISTICS;

const NOTHING: Piece = Concept(ConceptId::BOTTOM);

pub(super) fn write(p: &mut Printer, axiom: &Axiom) {
    match *axiom {
        Axiom::SubClass(c, d) => p.line("SubClassOf", [Concept(c), Concept(d)]),
        Axiom::Equivalent(ref cs) => set(p, "EquivalentClasses", pieces(cs, Concept), false),
        Axiom::Disjoint(ref cs) => set(p, "DisjointClasses", pieces(cs, Concept), true),
        Axiom::DisjointUnion(c, ref cs) => disjoint_union(p, c, cs),
        Axiom::SubRole(r, s) => p.line("SubObjectPropertyOf", [Role(r), Role(s)]),
        Axiom::Chain(ref rs, s) => {
            let chain = [Open("ObjectPropertyChain")].into_iter().chain(pieces(rs, Role));
            p.line("SubObjectPropertyOf", chain.chain([Close, Role(s)]));
        }
        Axiom::EquivalentRoles(ref rs) => set(p, "EquivalentObjectProperties", pieces(rs, Role), false),
        Axiom::InverseRoles(r, s) => p.line("InverseObjectProperties", [Role(r), Role(s)]),
        Axiom::DisjointRoles(ref rs) => set(p, "DisjointObjectProperties", pieces(rs, Role), true),
        Axiom::Domain(r, c) => p.line("ObjectPropertyDomain", [Role(r), Concept(c)]),
        Axiom::Range(r, c) => p.line("ObjectPropertyRange", [Role(r), Concept(c)]),
        Axiom::Characteristic(characteristic, r) => {
            let keyword = CHARACTERISTICS.iter().filter(|&&(_, other)| other == characteristic).map(|&(word, _)| word);
            keyword.for_each(|keyword| p.line(keyword, [Role(r)]));
        }
        Axiom::SubDataProperty(a, b) => p.line("SubDataPropertyOf", [Property(a), Property(b)]),
        Axiom::EquivalentDataProperties(ref ps) => set(p, "EquivalentDataProperties", pieces(ps, Property), false),
        Axiom::DisjointDataProperties(ref ps) => set(p, "DisjointDataProperties", pieces(ps, Property), true),
        Axiom::DataDomain(a, c) => p.line("DataPropertyDomain", [Property(a), Concept(c)]),
        Axiom::DataRange(a, d) => p.line("DataPropertyRange", [Property(a), Range(d)]),
        Axiom::FunctionalData(a) => p.line("FunctionalDataProperty", [Property(a)]),
        Axiom::DatatypeDefinition(datatype, d) => p.line("DatatypeDefinition", [Range(datatype), Range(d)]),
        Axiom::HasKey(c, ref rs, ref ps) => {
            let roles = [Concept(c), Open("")].into_iter().chain(pieces(rs, Role));
            p.line("HasKey", roles.chain([Close, Open("")]).chain(pieces(ps, Property)).chain([Close]));
        }
        Axiom::Same(ref list) => set(p, "SameIndividual", pieces(list, Individual), false),
        Axiom::Different(ref list) => set(p, "DifferentIndividuals", pieces(list, Individual), true),
        Axiom::Instance(a, c) => p.line("ClassAssertion", [Concept(c), Individual(a)]),
        Axiom::Related(a, r, b) => p.line("ObjectPropertyAssertion", [Role(r), Individual(a), Individual(b)]),
        Axiom::NotRelated(a, r, b) => {
            p.line("NegativeObjectPropertyAssertion", [Role(r), Individual(a), Individual(b)]);
        }
        Axiom::DataValue(a, q, v) => p.line("DataPropertyAssertion", [Property(q), Individual(a), Literal(v)]),
        Axiom::NotDataValue(a, q, v) => {
            p.line("NegativeDataPropertyAssertion", [Property(q), Individual(a), Literal(v)]);
        }
    }
}

fn pieces<'a, T: Copy>(list: &[T], piece: fn(T) -> Piece<'a>) -> Vec<Piece<'a>> {
    list.iter().copied().map(piece).collect()
}

/// Writes the distinct members. If they are to be `apart`, one that is listed twice is empty.
fn set<'a>(p: &mut Printer<'a>, keyword: &'static str, mut members: Vec<Piece<'a>>, apart: bool) {
    let mut seen = FxHashSet::default();
    members.retain(|&member| {
        let is_new = seen.insert(member);
        if apart && !is_new {
            match member {
                Role(_) => p.line("ObjectPropertyDomain", [member, NOTHING]),
                Property(_) => {
                    let some = [Open("DataSomeValuesFrom"), member, Range(DataRangeId::LITERAL), Close];
                    p.line("SubClassOf", some.into_iter().chain([NOTHING]));
                }
                Individual(_) => p.line("ClassAssertion", [NOTHING, member]),
                _ => p.line("SubClassOf", [member, NOTHING]),
            }
        }
        is_new
    });
    if members.len() > 1 {
        p.line(keyword, members);
    }
}

fn disjoint_union(p: &mut Printer, whole: ConceptId, parts: &[ConceptId]) {
    let members = pieces(parts, Concept);
    if parts.len() > 1 && parts.iter().collect::<FxHashSet<_>>().len() == parts.len() {
        return p.line("DisjointUnion", [Concept(whole)].into_iter().chain(members));
    }
    let union = match members[..] {
        [] => vec![NOTHING],
        [only] => vec![only],
        _ => [&[Open("ObjectUnionOf"), NOTHING], &members[..], &[Close]].concat(),
    };
    p.line("EquivalentClasses", [Concept(whole)].into_iter().chain(union));
    set(p, "DisjointClasses", members, true);
}
