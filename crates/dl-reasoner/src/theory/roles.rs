//! What the role axioms mean for single restrictions and edges.

use dl_syntax::{Role, RoleId};

use super::Theory;
use crate::formula::{Lit, Node};

impl Theory {
    /// r(x, x). Where loops cannot matter, only reflexive roles have them.
    pub(super) fn loop_lit(&mut self, role: Role) -> Lit {
        if self.features.loops && !self.roles.is_reflexive(role) {
            self.formulas.intern(Node::Loop(role.name()));
        }
        self.find_loop(role)
    }

    /// As [`Theory::loop_lit`], for looking into a label: ⊥ if the literal was never made.
    pub fn find_loop(&self, role: Role) -> Lit {
        if self.roles.is_reflexive(role) {
            return Lit::TRUE;
        }
        self.features.loops.then(|| self.formulas.find(&Node::Loop(role.name()))).flatten().unwrap_or(Lit::FALSE)
    }

    pub fn make_loop(&mut self, role: Role) -> Lit {
        let lit = self.loop_lit(role);
        self.activate(lit);
        lit
    }

    pub fn find_edge(&self, role: Role) -> Lit {
        self.features.inverse.then(|| self.formulas.find(&Node::Edge(role))).flatten().unwrap_or(Lit::FALSE)
    }

    /// What an element gets for being someone's successor along `role`: ranges, and guarded axioms.
    #[inline]
    pub fn entry(&self, role: Role) -> Lit {
        self.entries[role.index()]
    }

    /// Whether some at-most restriction or disjointness axiom may look at an edge along `role`.
    pub fn is_counted(&self, role: Role) -> bool {
        self.may_clash(role)
            || self.features.counting && self.roles.supers(role).iter().any(|s| self.counted[s.index()])
    }

    /// Whether the role is disjoint from some other.
    pub fn may_clash(&self, role: Role) -> bool {
        self.disjoint_roles.iter().flatten().any(|&s| self.roles.is_sub(role, s))
    }

    /// Whether one pair cannot be in all of these roles.
    pub fn roles_clash(&self, roles: &[Role]) -> bool {
        let held = |s: Role| roles.iter().any(|&r| self.roles.is_sub(r, s));
        self.disjoint_roles.iter().any(|list| list.iter().filter(|&&s| held(s)).count() > 1)
    }

    /// Whether every pair in the role is a path of edges in it, so that its first edge gives `Has`.
    pub(super) fn is_chain_free(&self, role: Role) -> bool {
        !self.roles.is_sub(Role::TOP, role)
            && (self.roles.is_simple(role) || !self.roles.chains().iter().any(|(_, s)| self.roles.is_sub(*s, role)))
    }

    pub(super) fn has(&mut self, role: Role) -> Lit {
        self.formulas.intern(Node::Has(role))
    }

    pub(super) fn awaited_has(&mut self, role: Role) -> Lit {
        self.awaited[role.index()] = true;
        self.has(role)
    }

    /// `Has(role)` if it has consequences, or else ⊤.
    pub(super) fn has_if_awaited(&mut self, role: Role) -> Lit {
        if self.roles.supers(role).iter().any(|s| self.awaited[s.index()]) { self.has(role) } else { Lit::TRUE }
    }

    pub(super) fn all_roles(&self) -> impl Iterator<Item = Role> + use<> {
        (0..self.awaited.len() / 2).map(|name| Role::from(RoleId::from(name))).flat_map(|r| [r, r.inverse()])
    }

    /// Runs the role's automaton (Horrocks and Sattler) for `all` = ∀r.C, whose initial state it is. Returns the
    /// final state F, which r-neighbours get, and adds the other transitions to `rules`:
    ///
    /// ```text
    /// F → C            r∘r ⊑ r: F → ∀r.C        r∘w ⊑ r: F → ∀w.F
    /// w ⊑ r: ∀r.C → ∀w.F                         w∘r ⊑ r: ∀r.C → ∀w.∀r.C
    /// ```
    ///
    /// Regularity makes every role in w smaller than r, so the new restrictions end.
    pub(super) fn unfold_role(&mut self, all: Lit, role: Role, filler: Lit, rules: &mut Vec<(Lit, Lit, Lit)>) -> Lit {
        let roles = self.roles.clone();
        if roles.is_simple(role) {
            return filler;
        }
        let same = |s: &Role| roles.is_equivalent(*s, role);
        let chains = || roles.chains().iter().filter(|(_, s)| same(s)).map(|(chain, _)| &chain[..]);
        let transitive = roles.is_transitive(role);
        let mut last = if transitive { self.formulas.and([filler, all]) } else { filler };
        if chains().any(|chain| same(&chain[0]) && !chain.iter().all(same)) {
            let state = self.formulas.fresh();
            rules.push((state, Lit::TRUE, last));
            last = state;
        }
        for chain in chains().filter(|chain| !chain.iter().all(same)) {
            let (from, word, to) = match chain {
                [first, rest @ ..] if same(first) => (last, rest, last),
                [rest @ .., end] if same(end) => (all, rest, all),
                _ => (all, chain, last),
            };
            let along = word.iter().rev().fold(to, |filler, &s| self.formulas.all(s, filler));
            rules.push((from, Lit::TRUE, along));
        }
        let below = |s: &&Role| !same(s) && !roles.is_simple(**s);
        let complex: Vec<Role> = roles.subs(role).iter().filter(below).copied().collect();
        for &s in &complex {
            // The largest such roles take care of those below them.
            let covered = complex.iter().any(|&t| roles.is_sub(s, t) && (!roles.is_sub(t, s) || t < s));
            if !(covered || transitive && self.is_chain_free(s)) {
                rules.push((all, Lit::TRUE, self.formulas.all(s, last)));
            }
        }
        last
    }
}
