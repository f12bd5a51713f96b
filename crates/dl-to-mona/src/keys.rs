//! Keys as assertions. A key binds only the named individuals, so it can be written out for each pair of them.

use dl_syntax::{Axiom, Concept, ConceptId, Diagnostic, IndividualId, KnowledgeBase, Role, Statement, Terms};

/// The assertions are cubic in the number of individuals.
const MAX_NAMED: usize = 30;

fn named(terms: &Terms) -> Vec<IndividualId> {
    terms.individuals.ids().filter(|&a| !terms.is_anonymous(a)).collect()
}

/// Without two named individuals, every key holds.
pub(crate) fn drop_idle(kb: &mut KnowledgeBase) {
    if named(&kb.terms).len() < 2 {
        kb.statements.retain(|statement| !matches!(statement.axiom, Axiom::HasKey(..)));
    }
}

/// Replaces each key of C over roles rᵢ, and no data property, by this for all named a and b, where c is named too:
///
/// ```text
/// a : {b} ⊔ ¬C ⊔ (b : ¬C) ⊔ ⊔ᵢ ⊓c (∀rᵢ.¬{c} ⊔ (b : ∀rᵢ.¬{c}))
/// ```
pub(crate) fn as_assertions(kb: &mut KnowledgeBase) -> Result<(), Diagnostic> {
    let named = named(&kb.terms);
    for Statement { axiom, source } in std::mem::take(&mut kb.statements) {
        let (class, roles) = match axiom {
            Axiom::HasKey(class, roles, data) if data.is_empty() => (class, roles),
            axiom => {
                kb.statements.push(Statement { axiom, source });
                continue;
            }
        };
        if named.len() > MAX_NAMED {
            let message =
                format!("the MONA translations cannot decide keys with more than {MAX_NAMED} named individuals");
            return Err(kb.unsupported(source, message));
        }
        for (position, &b) in named.iter().enumerate().skip(1) {
            let is_b = kb.terms.add(Concept::Nominal(b));
            let outside = kb.terms.not(class);
            let mut ways = vec![is_b, here_or_at(&mut kb.terms, is_b, outside)];
            ways.extend(roles.iter().map(|&role| shares_none(&mut kb.terms, is_b, role, &named)));
            let concept = kb.terms.or(ways);
            kb.statements
                .extend(named[..position].iter().map(|&a| Statement { axiom: Axiom::Instance(a, concept), source }));
        }
    }
    Ok(())
}

/// C ⊔ ∃⊤.({b} ⊓ C)
fn here_or_at(terms: &mut Terms, nominal: ConceptId, concept: ConceptId) -> ConceptId {
    let both = terms.and([nominal, concept]);
    let there = terms.some(Role::TOP, both);
    terms.or([concept, there])
}

/// The element and that of the nominal have no named successor in common.
fn shares_none(terms: &mut Terms, nominal: ConceptId, role: Role, named: &[IndividualId]) -> ConceptId {
    let each = Vec::from_iter(named.iter().map(|&c| {
        let is_c = terms.add(Concept::Nominal(c));
        let others = terms.not(is_c);
        let lacks = terms.all(role, others);
        here_or_at(terms, nominal, lacks)
    }));
    terms.and(each)
}
