//! A test in negation normal form.

use std::collections::BTreeMap;

use dl_prepare::{Nnf, RoleBox, inclusions};
use dl_syntax::{
    Axiom, Characteristic, Concept, ConceptId, Construct, Diagnostic, KnowledgeBase, Problem, Query, Role, Source,
    Symbol, Terms,
};
use rustc_hash::FxHashMap;

use super::abox::Abox;
use super::parts::{Closer, Part, Parts};
use super::roles::Roles;
use super::unfolding::unfold;

/// With none of these, all that a reflexive role does is to hand the fillers of each ∀ to the element itself.
const SEE_LOOPS: [Construct; 6] = [
    Construct::Functional,
    Construct::Counting,
    Construct::HasSelf,
    Construct::Irreflexive,
    Construct::DisjointRoles,
    Construct::Chain,
];

pub(super) struct Theory {
    pub terms: Terms,
    /// ⊤ if there are individuals: it is then asserted of a new one.
    pub query: ConceptId,
    /// What every element satisfies. Sorted.
    pub axioms: Vec<ConceptId>,
    pub abox: Abox,
    pub parts: Parts,
    /// For a name or an ∃, the part that is its negation, if there is one.
    pub opposite: FxHashMap<ConceptId, ConceptId>,
    /// For ∃r⁺.C, the ≥1 r.∃r*.C that stands for it at an individual.
    pub first_steps: FxHashMap<ConceptId, ConceptId>,
    /// Whether an element can be asked to be some individual.
    pub has_nominals: bool,
    /// For an individual and one of its ≤n, n further individuals for the neighbours that count. Only where needed.
    pub counted_neighbours: FxHashMap<(usize, ConceptId), Vec<usize>>,
    pub roles: Roles,
    /// Without its terms. It places a refusal.
    kb: KnowledgeBase,
    constructs: BTreeMap<Construct, Source>,
}

impl Theory {
    pub fn new(test: Problem, constructs: BTreeMap<Construct, Source>) -> Result<Self, Diagnostic> {
        let query = if let Query::Satisfiable(concept) = test.query { concept } else { ConceptId::TOP };
        let (mut kb, mut nnf) = (test.kb, Nnf::new());
        role_axioms_as_concepts(&mut kb, &constructs)?;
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
        let mut query = nnf.of(&mut kb.terms, unfolded(query));
        let mut abox = Abox::new(&mut kb, constructs.contains_key(&Construct::Nominal));
        let mut roots = Vec::from_iter(axioms.iter().copied().chain([query]));
        for concept in abox.individuals.iter_mut().flat_map(|individual| &mut individual.concepts) {
            *concept = nnf.of(&mut kb.terms, unfolded(*concept));
            roots.push(*concept);
        }

        let (role_box, mut parts, mut first_steps) = (RoleBox::new(&kb), Parts::default(), FxHashMap::default());
        let terms = &mut kb.terms;
        let mut closer = Closer { terms, nnf: &mut nnf, roles: &role_box, abox: &mut abox, axioms: &mut axioms };
        closer.close(&mut parts, roots);
        if !closer.abox.individuals.is_empty() {
            for (id, part) in parts.iter() {
                if let (Part::Eventually(..), &Concept::Some(role, rest)) = (part, &closer.terms[id]) {
                    first_steps.insert(id, closer.terms.add(Concept::AtLeast(1, role, rest)));
                }
            }
            closer.close(&mut parts, first_steps.values().copied().chain([ConceptId::TOP]).collect());
            if query != ConceptId::TOP {
                abox.assert(kb.terms.individuals.fresh("witness"), std::mem::replace(&mut query, ConceptId::TOP));
            }
        }
        abox.sort();
        axioms.sort_unstable();
        axioms.dedup();

        let roles = Roles::new(role_box, &kb, &parts, &axioms, &abox)
            .map_err(|message| kb.unsupported(constructs[&Construct::Closure], message))?;
        let mut opposite = FxHashMap::default();
        for (id, part) in parts.iter() {
            match (part, &kb.terms[id]) {
                (Part::NotName(name), _) => opposite.insert(*name, id),
                (Part::All(_), Concept::All(..)) => opposite.insert(nnf.negated(&mut kb.terms, id), id),
                _ => None,
            };
        }
        let has_nominals = parts.values().any(|part| matches!(part, Part::Nominal(_)));
        let (terms, counted_neighbours) = (std::mem::take(&mut kb.terms), FxHashMap::default());
        Ok(Self {
            terms,
            query,
            axioms,
            abox,
            parts,
            opposite,
            first_steps,
            has_nominals,
            counted_neighbours,
            roles,
            kb,
            constructs,
        })
    }

    /// Refuses nominals in the company of something on this role, at the line of the first nominal.
    pub fn refuse_nominals(&self, with: &str, role: Role) -> Diagnostic {
        let (source, name) = (self.constructs[&Construct::Nominal], self.terms.roles.display(role.name()));
        self.kb
            .unsupported(source, format!("the MONA translations cannot decide nominals together with {with} ({name})"))
    }
}

/// Leaves no role axiom about the top role, and says by concepts what is known of loops and of the bottom role.
fn role_axioms_as_concepts(kb: &mut KnowledgeBase, constructs: &BTreeMap<Construct, Source>) -> Result<(), Diagnostic> {
    use Characteristic::{Irreflexive, Reflexive, Symmetric, Transitive};
    let sees_loops = SEE_LOOPS.iter().any(|construct| constructs.contains_key(construct));
    for mut statement in std::mem::take(&mut kb.statements) {
        let mut has_top = false;
        statement.axiom.for_each_symbol(|symbol| has_top |= symbol == Symbol::Role(Role::TOP));
        match statement.axiom {
            Axiom::SubRole(_, Role::TOP)
            | Axiom::Chain(_, Role::TOP)
            | Axiom::Characteristic(Reflexive | Symmetric | Transitive, Role::TOP) => continue,
            Axiom::Domain(..) | Axiom::Range(..) | Axiom::Related(..) | Axiom::NotRelated(..) => {}
            _ if has_top => {
                let message = "the MONA translations cannot decide the top role below another role, or in a chain";
                return Err(kb.unsupported(statement.source, message));
            }
            Axiom::Characteristic(Reflexive, role) if sees_loops => {
                statement.axiom = Axiom::SubClass(ConceptId::TOP, kb.terms.add(Concept::HasSelf(role)));
            }
            Axiom::Characteristic(Irreflexive, role) => {
                statement.axiom = Axiom::SubClass(kb.terms.add(Concept::HasSelf(role)), ConceptId::BOTTOM);
            }
            _ => {}
        }
        kb.statements.push(statement);
    }
    if constructs.contains_key(&Construct::BottomRole) {
        kb.add(Axiom::Range(Role::BOTTOM, ConceptId::BOTTOM));
    }
    Ok(())
}
