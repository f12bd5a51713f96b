//! The usual name of a problem's description logic.

use super::{Concept, ConceptId, Construct, Problem};

impl Problem {
    /// The name of the smallest logic from ALC up that has the problem's constructs, such as `SHIQ` or `SROIN(D)`.
    pub fn logic_name(&self) -> String {
        use Construct::*;
        let (constructs, terms) = (self.constructs(), &self.kb.terms);
        let has = |any: &[Construct]| any.iter().any(|construct| constructs.contains_key(construct));
        let counting = self.subconcepts().into_iter().filter_map(|c| match terms[c] {
            Concept::AtLeast(2, _, ConceptId::TOP) | Concept::AtMost(1, _, ConceptId::TOP) => Some('F'),
            Concept::AtLeast(3.., _, ConceptId::TOP) | Concept::AtMost(2.., _, ConceptId::TOP) => Some('N'),
            Concept::AtLeast(2.., ..) | Concept::AtMost(1.., ..) => Some('Q'),
            _ => None,
        });
        let mut name = String::from(match (has(&[Transitive]), has(&[RoleHierarchy])) {
            _ if has(&[Chain, Reflexive, Irreflexive, HasSelf, DisjointRoles, TopRole, BottomRole]) => "SR",
            (true, true) => "SH",
            (true, false) => "S",
            (false, true) => "ALCH",
            (false, false) => "ALC",
        });
        name.extend(has(&[Nominal]).then_some('O'));
        name.extend(has(&[Inverse]).then_some('I'));
        // F < N < Q, in the alphabet as in strength.
        name.extend(counting.chain(has(&[Functional]).then_some('F')).max());
        name.extend(has(&[Data]).then_some("(D)"));
        name.extend(has(&[Closure]).then_some(" with role closure"));
        name
    }
}
