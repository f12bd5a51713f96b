//! Absorption: a general inclusion becomes an axiom about one primitive name or one role.
//!
//! C ⊑ D says that K = C ⊓ ¬D is empty. If K implies a primitive name A, the same is said by A ⊑ ¬K, and if it
//! implies ∃r.⊤, by the domain ¬K for r.

use dl_syntax::{Axiom, Concept, ConceptId, Problem, Role, Statement, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::definitions::Definitions;
use crate::inclusions::{PAIRWISE, inclusions};
use crate::nnf::Nnf;

/// What a concept implies, the better choice first: names before roles, and the rarely used before the common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Anchor {
    Name { uses: usize, name: ConceptId },
    Role(Role),
}

/// Absorbs every general inclusion that can be. The result has the same models and no new name or construct,
/// and each new axiom keeps the place of its origin.
pub(crate) fn absorb(problem: &mut Problem) {
    if problem.kb.statements.is_empty() {
        return;
    }
    let kb = &mut problem.kb;
    let mut uses = FxHashMap::default();
    let roots = Vec::from_iter(kb.axioms().flat_map(Axiom::concepts));
    let inner = kb.terms.reachable(roots.iter().copied());
    for &c in roots.iter().chain(inner.iter().flat_map(|&c| kb.terms[c].operands())) {
        *uses.entry(c).or_default() += 1;
    }
    let definitions = Definitions::new(kb);
    let mut absorber = Absorber {
        terms: &mut kb.terms,
        definitions: &definitions,
        nnf: Nnf::new(),
        uses,
        implied: FxHashMap::default(),
    };
    for &(name, body) in &definitions.in_order {
        let body = absorber.nnf.of(absorber.terms, body);
        let anchor = absorber.anchor(body);
        absorber.implied.extend(anchor.map(|anchor| (name, anchor)));
    }

    for (position, statement) in std::mem::take(&mut kb.statements).into_iter().enumerate() {
        if definitions.by_statement.contains_key(&position) || !absorber.is_general(&statement.axiom) {
            kb.statements.push(statement);
            continue;
        }
        for (sub, sup) in inclusions(absorber.terms, &statement.axiom).expect("a class axiom") {
            for (sub, sup) in absorber.split(sub, sup) {
                kb.statements.push(Statement { axiom: absorber.absorb(sub, sup), source: statement.source });
            }
        }
    }
}

struct Absorber<'a> {
    terms: &'a mut Terms,
    definitions: &'a Definitions,
    nnf: Nnf,
    uses: FxHashMap<ConceptId, usize>,
    /// What each defined name implies. Using this in place of unfolding keeps the result linear.
    implied: FxHashMap<ConceptId, Anchor>,
}

impl Absorber<'_> {
    fn is_general(&self, axiom: &Axiom) -> bool {
        match axiom {
            Axiom::SubClass(c, _) => !self.definitions.is_primitive(self.terms, *c),
            // Absorbing a wide list would state every pair.
            Axiom::Disjoint(list) | Axiom::DisjointUnion(_, list) if list.len() > PAIRWISE => false,
            Axiom::Equivalent(_) | Axiom::Disjoint(_) | Axiom::DisjointUnion(..) => {
                !self.definitions.relates_primitives(self.terms, axiom)
            }
            _ => false,
        }
    }

    /// C₁ ⊔ C₂ ⊑ D is C₁ ⊑ D and C₂ ⊑ D; ⊤ ⊑ D₁ ⊓ D₂ is ⊤ ⊑ D₁ and ⊤ ⊑ D₂.
    fn split(&mut self, sub: ConceptId, sup: ConceptId) -> Vec<(ConceptId, ConceptId)> {
        let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
        let mut stack = vec![(self.nnf.of(self.terms, sub), self.nnf.of(self.terms, sup))];
        while let Some((sub, sup)) = stack.pop() {
            match (&self.terms[sub], &self.terms[sup]) {
                _ if !seen.insert((sub, sup)) => {}
                (Concept::Bottom, _) | (_, Concept::Top) => {}
                // Each case gets a copy of the operands on the right, so one of the two sides must be narrow.
                (Concept::Or(cases), right) if cases.len().min(right.operands().len()) <= PAIRWISE => {
                    stack.extend(cases.iter().rev().map(|&case| (case, sup)));
                }
                (Concept::Top, Concept::And(claims)) => stack.extend(claims.iter().rev().map(|&claim| (sub, claim))),
                _ => parts.push((sub, sup)),
            }
        }
        parts
    }

    fn anchor(&self, concept: ConceptId) -> Option<Anchor> {
        let anchors = conjuncts(self.terms, concept).into_iter().filter_map(|c| match self.terms[c] {
            _ if self.definitions.is_primitive(self.terms, c) => {
                Some(Anchor::Name { uses: self.uses.get(&c).copied().unwrap_or(0), name: c })
            }
            Concept::Name(_) => self.implied.get(&c).copied(),
            Concept::Some(r, _) | Concept::AtLeast(1.., r, _) | Concept::HasSelf(r) => {
                (r != Role::TOP).then_some(Anchor::Role(r))
            }
            _ => None,
        });
        anchors.min()
    }

    /// The inclusion, whose sides are in negation normal form, as one axiom.
    fn absorb(&mut self, sub: ConceptId, sup: ConceptId) -> Axiom {
        match self.terms[sup] {
            _ if self.definitions.is_primitive(self.terms, sub) => return Axiom::SubClass(sub, sup),
            Concept::All(r, filler) if sub == ConceptId::TOP => return Axiom::Range(r, filler),
            _ => {}
        }
        let outside = self.nnf.negated(self.terms, sup);
        let Some(anchor) = [sub, outside].into_iter().filter_map(|side| self.anchor(side)).min() else {
            return Axiom::SubClass(sub, sup);
        };
        let given = match anchor {
            Anchor::Name { name, .. } => name,
            Anchor::Role(r) => self.terms.some(r, ConceptId::TOP),
        };
        let mut rest = [sub, outside].map(|side| conjuncts(self.terms, side)).concat();
        rest.retain(|&c| c != given);
        let rest = self.terms.and(rest);
        let claim = self.nnf.negated(self.terms, rest);
        match anchor {
            Anchor::Name { name, .. } => Axiom::SubClass(name, claim),
            Anchor::Role(r) => Axiom::Domain(r, claim),
        }
    }
}

fn conjuncts(terms: &Terms, concept: ConceptId) -> Vec<ConceptId> {
    if let Concept::And(operands) = &terms[concept] { operands.to_vec() } else { vec![concept] }
}
