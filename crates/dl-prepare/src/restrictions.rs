//! OWL 2's global restrictions on roles, without which reasoning is undecidable.

use dl_syntax::{Axiom, Characteristic, Concept, ConceptId, Diagnostic, KnowledgeBase, Problem, Query, Role, Source};

use crate::roles::{RoleBox, role_inclusions};

/// Refuses, by name and line, a role that must be simple and is not, and role chains that are not regular.
///
/// ≥0, ≥1 and ≤0 may have any role, since they are ⊤, ∃ and ∀.
pub fn check_global_restrictions(problem: &Problem) -> Result<(), Diagnostic> {
    let kb = &problem.kb;
    let roles = RoleBox::new(kb);
    let mut check = Simplicity { kb, roles: &roles, seen: vec![false; kb.terms.concept_count()] };
    let goals = if let Query::Entailed(goals) = &problem.query { &goals[..] } else { &[] };
    for statement in kb.statements.iter().chain(goals) {
        check.axiom(&statement.axiom, statement.source)?;
    }
    check.concepts(problem.query.concepts(), problem.query_source)?;
    check_regularity(kb, &roles)
}

struct Simplicity<'a> {
    kb: &'a KnowledgeBase,
    roles: &'a RoleBox,
    seen: Vec<bool>,
}

impl Simplicity<'_> {
    fn require(&self, role: Role, usage: &str, source: Source) -> Result<(), Diagnostic> {
        if self.roles.is_simple(role) {
            return Ok(());
        }
        let name = self.kb.terms.roles.display(role.name());
        let cause = "it is transitive or the top role, or has such a role or a chain below it";
        Err(self.kb.diagnostic(source, format!("{usage} needs a simple role, and {name} is not simple: {cause}")))
    }

    fn axiom(&mut self, axiom: &Axiom, source: Source) -> Result<(), Diagnostic> {
        use Characteristic::{Asymmetric, Functional, InverseFunctional, Irreflexive};
        match *axiom {
            Axiom::Characteristic(Functional | InverseFunctional, r) => self.require(r, "functionality", source),
            Axiom::Characteristic(Irreflexive, r) => self.require(r, "irreflexivity", source),
            Axiom::Characteristic(Asymmetric, r) => self.require(r, "asymmetry", source),
            Axiom::DisjointRoles(ref rs) => rs.iter().try_for_each(|&r| self.require(r, "role disjointness", source)),
            _ => self.concepts(axiom.concepts(), source),
        }
    }

    fn concepts(&mut self, mut stack: Vec<ConceptId>, source: Source) -> Result<(), Diagnostic> {
        while let Some(id) = stack.pop() {
            if std::mem::replace(&mut self.seen[id.index()], true) {
                continue;
            }
            match self.kb.terms[id] {
                Concept::AtLeast(2.., r, _) | Concept::AtMost(1.., r, _) => {
                    self.require(r, "a number restriction", source)?;
                }
                Concept::HasSelf(r) => self.require(r, "a Self restriction", source)?,
                _ => {}
            }
            stack.extend_from_slice(self.kb.terms[id].operands());
        }
        Ok(())
    }
}

/// The roles of a chain that must be strictly below its super-role: all but a repeat of it at one end.
fn strictly_below<'a>(roles: &RoleBox, chain: &'a [Role], sup: Role) -> &'a [Role] {
    let same = |r: &Role| roles.is_equivalent(*r, sup);
    match chain {
        _ if sup == Role::TOP => &[],
        [first, second] if same(first) && same(second) => &[],
        [first, rest @ ..] if same(first) => rest,
        [rest @ .., last] if same(last) => rest,
        _ => chain,
    }
}

/// Chains are regular if no cycle of inclusions passes through a strict one. The cycle may use the hierarchy
/// anywhere: otherwise the paths that imply a role need not form a regular language.
fn check_regularity(kb: &KnowledgeBase, roles: &RoleBox) -> Result<(), Diagnostic> {
    let strict = || {
        kb.statements.iter().flat_map(|statement| {
            let (below, sup) = match statement.axiom {
                Axiom::Chain(ref chain, sup) => (strictly_below(roles, chain, sup), sup),
                _ => (&[][..], Role::TOP),
            };
            below.iter().map(move |&r| (r, sup, statement.source))
        })
    };
    let mut above = vec![Vec::new(); kb.terms.roles.len()];
    for (r, s) in kb.axioms().flat_map(role_inclusions).chain(strict().map(|(r, s, _)| (r, s))) {
        above[r.name().index()].push(s.name().index());
    }
    let component = crate::graph::components(&above);
    match strict().find(|(r, s, _)| component[r.name().index()] == component[s.name().index()]) {
        None => Ok(()),
        Some((r, s, source)) => {
            let [r, s] = [r, s].map(|role| kb.terms.roles.display(role.name()));
            let message =
                format!("the role chains are not regular: this one builds {s} from {r}, which depends on {s}");
            Err(kb.diagnostic(source, message))
        }
    }
}
