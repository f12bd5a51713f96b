//! The role hierarchy.

use std::sync::OnceLock;

use dl_syntax::{Axiom, Characteristic, KnowledgeBase, Role};
use rustc_hash::FxHashSet;

/// One direction of the stated inclusions. A role's closure is computed when first asked for.
#[derive(Clone, Debug)]
struct Reach {
    next: Vec<Vec<Role>>,
    closure: Vec<OnceLock<Box<[Role]>>>,
}

impl Reach {
    fn new(count: usize, edges: impl Iterator<Item = (Role, Role)>) -> Self {
        let mut next = vec![Vec::new(); count];
        for (from, to) in edges {
            next[from.index()].push(to);
            next[from.inverse().index()].push(to.inverse());
        }
        Self { next, closure: vec![OnceLock::new(); count] }
    }

    fn reached(&self, roots: impl IntoIterator<Item = Role>) -> FxHashSet<Role> {
        let (mut seen, mut stack) = (FxHashSet::default(), Vec::from_iter(roots));
        while let Some(role) = stack.pop() {
            if seen.insert(role) {
                stack.extend_from_slice(&self.next[role.index()]);
            }
        }
        seen
    }

    fn closure(&self, role: Role) -> &[Role] {
        self.closure[role.index()].get_or_init(|| {
            let mut roles = Vec::from_iter(self.reached([role]));
            roles.sort_unstable();
            roles.into()
        })
    }
}

/// What the role axioms state, closed under inverses and under the hierarchy.
///
/// The hierarchy ⊑* comes from sub-role, equivalence, inverse and symmetry axioms. It holds r ⊑ ⊤ and ⊥ ⊑ r
/// only where they are stated. Ask only about roles that existed when the box was made.
#[derive(Clone, Debug)]
pub struct RoleBox {
    up: Reach,
    down: Reach,
    /// Equal for equivalent roles.
    class: Vec<usize>,
    transitive_classes: FxHashSet<usize>,
    reflexive: FxHashSet<Role>,
    not_simple: FxHashSet<Role>,
    chains: Vec<(Box<[Role]>, Role)>,
}

/// The inclusions r ⊑ s between single roles that the axiom states.
pub(crate) fn role_inclusions(axiom: &Axiom) -> Vec<(Role, Role)> {
    match *axiom {
        Axiom::SubRole(r, s) => vec![(r, s)],
        Axiom::EquivalentRoles(ref rs) => rs.iter().skip(1).flat_map(|&r| [(rs[0], r), (r, rs[0])]).collect(),
        Axiom::InverseRoles(r, s) => vec![(r, s.inverse()), (s, r.inverse())],
        Axiom::Characteristic(Characteristic::Symmetric, r) => vec![(r, r.inverse())],
        _ => Vec::new(),
    }
}

impl RoleBox {
    /// Reads the role axioms, in linear time.
    pub fn new(kb: &KnowledgeBase) -> Self {
        let count = 2 * kb.terms.roles.len();
        let edges: Vec<_> = kb.axioms().flat_map(role_inclusions).collect();
        let up = Reach::new(count, edges.iter().copied());
        let down = Reach::new(count, edges.iter().map(|&(r, s)| (s, r)));
        let indices: Vec<Vec<usize>> = up.next.iter().map(|next| next.iter().map(|r| r.index()).collect()).collect();
        let class = crate::graph::components(&indices);

        let (mut transitive, mut reflexive, mut chains) = (vec![Role::TOP], vec![Role::TOP], Vec::new());
        for axiom in kb.axioms() {
            match *axiom {
                Axiom::Characteristic(Characteristic::Transitive, r) => transitive.extend([r, r.inverse()]),
                Axiom::Characteristic(Characteristic::Reflexive, r) => reflexive.extend([r, r.inverse()]),
                // It says nothing, and is exempt from regularity, so the automaton of a role might never end.
                Axiom::Chain(_, Role::TOP) => {}
                Axiom::Chain(ref rs, s) => {
                    if rs.len() == 2 && rs.iter().all(|r| class[r.index()] == class[s.index()]) {
                        transitive.extend([s, s.inverse()]);
                    }
                    chains.push((rs.clone(), s));
                    chains.push((rs.iter().rev().map(|r| r.inverse()).collect(), s.inverse()));
                }
                _ => {}
            }
        }
        chains.sort_unstable();
        chains.dedup();
        Self {
            transitive_classes: transitive.iter().map(|r| class[r.index()]).collect(),
            reflexive: up.reached(reflexive),
            not_simple: up.reached(transitive.into_iter().chain(chains.iter().map(|&(_, s)| s))),
            up,
            down,
            class,
            chains,
        }
    }

    /// Every s with r ⊑* s, r included, sorted.
    pub fn supers(&self, role: Role) -> &[Role] {
        self.up.closure(role)
    }

    /// Every s with s ⊑* r, r included, sorted.
    pub fn subs(&self, role: Role) -> &[Role] {
        self.down.closure(role)
    }

    /// Whether `sub` ⊑* `sup`.
    pub fn is_sub(&self, sub: Role, sup: Role) -> bool {
        sub == sup || self.supers(sub).binary_search(&sup).is_ok()
    }

    /// Whether each is below the other.
    pub fn is_equivalent(&self, r: Role, s: Role) -> bool {
        self.class[r.index()] == self.class[s.index()]
    }

    /// Whether the role, its inverse or an equivalent role is stated to be transitive, also as r ∘ r ⊑ r.
    pub fn is_transitive(&self, role: Role) -> bool {
        self.transitive_classes.contains(&self.class[role.index()])
    }

    /// Whether a role below it is stated to be reflexive, or is the top role.
    pub fn is_reflexive(&self, role: Role) -> bool {
        self.reflexive.contains(&role)
    }

    /// Whether no transitive role, no chain and not the top role is below it.
    pub fn is_simple(&self, role: Role) -> bool {
        !self.not_simple.contains(&role)
    }

    /// Each stated r₁ ∘ … ∘ rₙ ⊑ s, and its mirror image rₙ⁻ ∘ … ∘ r₁⁻ ⊑ s⁻, unless s is the top role.
    pub fn chains(&self) -> &[(Box<[Role]>, Role)] {
        &self.chains
    }
}
