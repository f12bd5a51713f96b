//! A test in negation normal form, with every concept that a layer can come to need.

use std::collections::BTreeMap;

use dl_prepare::{Nnf, RoleBox, inclusions};
use dl_syntax::{Axiom, Concept, ConceptId, Diagnostic, Problem, Query, Role, Terms};
use rustc_hash::FxHashMap;

use super::roles::Roles;
use super::unfolding::unfold;

/// A concept as T3 sees it. Constants are empty junctions, ∃r*.C is C ⊔ ∃r⁺.C, and ∀r*.C is C ⊓ ∀r.∀r*.C.
pub(super) enum Part {
    Name,
    NotName(ConceptId),
    And(Box<[ConceptId]>),
    Or(Box<[ConceptId]>),
    /// ∀r.C, as what a neighbour by each role must satisfy: C for r, which comes first, and ∀t.C for each
    /// transitive t ⊑ r.
    All(Box<[(Role, ConceptId)]>),
    /// ≥n r.C, and so ∃r.C.
    AtLeast(u32, Role, ConceptId),
    /// ≤n r.C, given by ¬C: what the neighbours that do not count satisfy.
    AtMost(u32, Role, ConceptId),
    /// ∃r⁺.C
    Eventually(Role, ConceptId),
}

impl Part {
    pub fn role(&self) -> Option<Role> {
        match *self {
            Self::All(ref passed) => Some(passed[0].0),
            Self::AtLeast(_, role, _) | Self::AtMost(_, role, _) | Self::Eventually(role, _) => Some(role),
            _ => None,
        }
    }

    /// The operands of a junction.
    pub fn operands(&self) -> &[ConceptId] {
        match self {
            Self::And(operands) | Self::Or(operands) => operands,
            _ => &[],
        }
    }

    /// What a restriction may ask of a neighbour, with the role that leads there.
    pub fn fillers(&self) -> Vec<(Role, ConceptId)> {
        match *self {
            Self::All(ref passed) => passed.to_vec(),
            Self::AtLeast(_, role, c) | Self::AtMost(_, role, c) | Self::Eventually(role, c) => vec![(role, c)],
            _ => Vec::new(),
        }
    }
}

pub(super) struct Theory {
    pub terms: Terms,
    pub query: ConceptId,
    /// What every element satisfies. Sorted.
    pub axioms: Vec<ConceptId>,
    /// Closed under operands and fillers.
    pub parts: BTreeMap<ConceptId, Part>,
    /// For a name or an ∃, the part that is its negation, if there is one.
    pub opposite: FxHashMap<ConceptId, ConceptId>,
    pub roles: Roles,
}

impl Theory {
    pub fn new(test: Problem) -> Result<Self, Diagnostic> {
        let constructs = test.constructs();
        let query = if let Query::Satisfiable(concept) = test.query { concept } else { ConceptId::TOP };
        let (mut kb, mut nnf) = (test.kb, Nnf::new());
        let roots = kb.axioms().flat_map(Axiom::concepts).chain([query]).collect();
        let images = unfold(&mut kb, roots);
        let unfolded = |c| images.get(&c).copied().unwrap_or(c);
        let mut axioms = Vec::new();
        for statement in &kb.statements {
            let axiom = statement.axiom.map_concepts(unfolded);
            for (c, d) in inclusions(&mut kb.terms, &axiom).into_iter().flatten().filter(|(c, d)| c != d) {
                let sides = [nnf.negated(&mut kb.terms, c), nnf.of(&mut kb.terms, d)];
                axioms.push(kb.terms.or(sides));
            }
        }
        axioms.sort_unstable();
        axioms.dedup();
        let query = nnf.of(&mut kb.terms, unfolded(query));

        let role_box = RoleBox::new(&kb);
        let parts = close(&mut kb.terms, &mut nnf, &role_box, axioms.iter().copied().chain([query]).collect());
        let roles = Roles::new(role_box, &kb.terms, &parts, &axioms)
            .map_err(|(construct, message)| kb.diagnostic(constructs[&construct], message))?;
        let mut opposite = FxHashMap::default();
        for (&id, part) in &parts {
            match *part {
                Part::NotName(name) => opposite.insert(name, id),
                Part::All(_) => opposite.insert(nnf.negated(&mut kb.terms, id), id),
                _ => None,
            };
        }
        Ok(Self { terms: kb.terms, query, axioms, parts, opposite, roles })
    }
}

fn close(terms: &mut Terms, nnf: &mut Nnf, roles: &RoleBox, mut stack: Vec<ConceptId>) -> BTreeMap<ConceptId, Part> {
    let mut parts = BTreeMap::new();
    while let Some(id) = stack.pop() {
        if parts.contains_key(&id) {
            continue;
        }
        let part = match terms[id].clone() {
            Concept::Top => Part::And([].into()),
            Concept::Bottom => Part::Or([].into()),
            Concept::Name(_) => Part::Name,
            Concept::Not(name) => Part::NotName(name),
            Concept::And(operands) => Part::And(operands),
            Concept::Or(operands) => Part::Or(operands),
            Concept::SomeStar(role, c) => Part::Or([c, terms.some(role, id)].into()),
            Concept::AllStar(role, c) => Part::And([c, terms.all(role, id)].into()),
            Concept::All(role, c) => {
                let transitive = roles.subs(role).iter().filter(|&&t| roles.is_transitive(t));
                Part::All([(role, c)].into_iter().chain(transitive.map(|&t| (t, terms.all(t, c)))).collect())
            }
            Concept::Some(role, c) => match terms[c] {
                Concept::SomeStar(same, goal) if same == role => Part::Eventually(role, goal),
                _ => Part::AtLeast(1, role, c),
            },
            Concept::AtLeast(n, role, c) => Part::AtLeast(n, role, c),
            Concept::AtMost(n, role, c) => Part::AtMost(n, role, nnf.negated(terms, c)),
            _ => unreachable!("all else was refused"),
        };
        stack.extend_from_slice(part.operands());
        stack.extend(part.fillers().into_iter().map(|(_, filler)| filler));
        parts.insert(id, part);
    }
    parts
}
