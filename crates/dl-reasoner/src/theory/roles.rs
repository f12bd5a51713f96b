//! What the role axioms mean for single restrictions and edges.

use std::ops::Deref;
use std::sync::Arc;

use dl_prepare::RoleBox;
use dl_prepare::automaton::{Automata, Automaton, State, canonical};
use dl_syntax::{Axiom, KnowledgeBase, Role, RoleId};
use rustc_hash::FxHashSet;

use super::Theory;
use super::activation::NewRules;
use crate::bounds::Side;
use crate::formula::{Lit, Node};

/// The role hierarchy, and what the rules have to do with each role.
#[derive(Clone, Debug)]
pub struct Roles {
    hierarchy: Arc<RoleBox>,
    pub(super) automata: Automata,
    /// The ∀ that are single transitions of an automaton.
    transitions: FxHashSet<Lit>,
    /// Lists of pairwise disjoint roles.
    pub(super) disjoint: Vec<Box<[Role]>>,
    /// By role.
    pub(super) uses: Vec<Use>,
}

#[derive(Clone, Copy, Debug)]
pub struct Use {
    /// Some rule waits for `Has` of it.
    pub awaited: bool,
    /// An at-most restriction counts it.
    pub counted: bool,
    /// It is in a disjointness axiom.
    pub exclusive: bool,
    /// A chain implies it.
    pub chained: bool,
    pub entry: Lit,
}

impl Deref for Roles {
    type Target = RoleBox;

    #[inline]
    fn deref(&self) -> &RoleBox {
        &self.hierarchy
    }
}

impl Roles {
    pub(super) fn new(kb: &KnowledgeBase, side: Side) -> Self {
        // Editors write r ⊑ ⊤ for a role without parents. It says nothing, and the top role is costly.
        let mut role_axioms = KnowledgeBase::default();
        kb.terms.roles.ids().for_each(|role| _ = role_axioms.terms.roles.intern(kb.terms.roles.name(role)));
        let is_about_roles = |axiom: &Axiom| match axiom {
            Axiom::SubRole(_, above) => *above != Role::TOP,
            _ => matches!(
                axiom,
                Axiom::Chain(..) | Axiom::EquivalentRoles(_) | Axiom::InverseRoles(..) | Axiom::Characteristic(..)
            ),
        };
        kb.axioms().filter(|axiom| is_about_roles(axiom)).for_each(|axiom| role_axioms.add(axiom.clone()));
        let hierarchy = Arc::new(RoleBox::new(&role_axioms));
        let unused = Use { awaited: false, counted: false, exclusive: false, chained: false, entry: Lit::TRUE };
        let mut uses = vec![unused; 2 * kb.terms.roles.len()];
        let implied = hierarchy.chains().iter().map(|&(_, role)| role).chain([Role::TOP]);
        implied.flat_map(|role| hierarchy.supers(role)).for_each(|role| uses[role.index()].chained = true);
        Self { hierarchy, automata: Automata::new(side), transitions: FxHashSet::default(), disjoint: Vec::new(), uses }
    }

    /// One more than the largest [`Role::index`].
    pub fn count(&self) -> usize {
        self.uses.len()
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Role> + use<> {
        (0..self.count() / 2).map(|name| Role::from(RoleId::from(name))).flat_map(|r| [r, r.inverse()])
    }

    /// The role that stands for all those equivalent to this one.
    pub fn canonical(&self, role: Role) -> Role {
        canonical(self, role)
    }

    /// What an element gets for being someone's successor along `role`: ranges, and guarded axioms.
    #[inline]
    pub fn entry(&self, role: Role) -> Lit {
        self.uses[role.index()].entry
    }

    fn any_above(&self, role: Role, test: impl Fn(&Use) -> bool) -> bool {
        self.supers(role).iter().any(|s| test(&self.uses[s.index()]))
    }

    /// Whether some at-most restriction or disjointness axiom may look at an edge along `role`.
    pub fn is_counted(&self, role: Role) -> bool {
        self.any_above(role, |s| s.counted || s.exclusive)
    }

    /// How irregular chains, and whatever else is outside the logic, are bounded.
    pub fn side(&self) -> Side {
        self.automata.side
    }

    pub fn has_disjoint(&self) -> bool {
        !self.disjoint.is_empty()
    }

    /// Whether the role is disjoint from some other.
    pub fn may_clash(&self, role: Role) -> bool {
        self.has_disjoint() && self.any_above(role, |s| s.exclusive)
    }

    /// Whether one pair cannot be in all of these roles.
    pub fn clash(&self, roles: &[Role]) -> bool {
        let held = |s: Role| roles.iter().any(|&r| self.is_sub(r, s));
        roles.iter().any(|&role| self.may_clash(role))
            && self.disjoint.iter().any(|list| list.iter().filter(|&&s| held(s)).count() > 1)
    }

    /// Whether every pair in the role is a path of edges in it, so that its first edge gives `Has`.
    pub(super) fn is_chain_free(&self, role: Role) -> bool {
        !self.uses[role.index()].chained
    }
}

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

    pub(super) fn has(&mut self, role: Role) -> Lit {
        self.formulas.intern(Node::Has(role))
    }

    pub(super) fn awaited_has(&mut self, role: Role) -> Lit {
        self.roles.uses[role.index()].awaited = true;
        self.has(role)
    }

    /// `Has(role)` if it has consequences, or else ⊤.
    pub(super) fn has_if_awaited(&mut self, role: Role) -> Lit {
        if self.roles.any_above(role, |s| s.awaited) { self.has(role) } else { Lit::TRUE }
    }

    /// Runs the role's automaton for `all` = ∀r.C, which is its initial state. Returns what r-neighbours get.
    pub(super) fn unfold_role(&mut self, all: Lit, role: Role, filler: Lit, rules: &mut NewRules) -> Lit {
        if self.roles.is_simple(role) || self.roles.transitions.contains(&all) {
            return filler;
        }
        let automaton = self.automaton(role);
        // The trigger of ∃r⁻.D holds only at the end of an r-path from D, so it can be the one accepting state itself.
        let is_state = automaton.states.iter().filter(|state| state.accepts).count() == 1
            && filler.is_positive()
            && matches!(self.formulas[filler], Node::Trigger(some) if self.is_along(some, role.inverse()));
        if automaton.is_transitive_closure() && !is_state {
            return self.formulas.and([filler, all]);
        }
        let mut direct = Vec::new();
        for (letter, target) in self.name_states(&automaton, filler, is_state, rules) {
            if self.roles.is_equivalent(letter, role) {
                direct.push(target);
            } else {
                rules.push((all, Lit::TRUE, self.transition(letter, target)));
            }
        }
        self.formulas.and(direct)
    }

    fn is_along(&self, restriction: Lit, role: Role) -> bool {
        matches!(self.formulas[restriction], Node::AtLeast(_, own, _) if self.roles.is_equivalent(own, role))
    }

    /// Names each state q that a path can enter. The name means that all paths accepted from q end in C:
    ///
    /// ```text
    /// q accepts: q ⊑ C            q reads s and goes to p: q ⊑ ∀s.p
    /// ```
    ///
    /// Returns the moves of the initial state. With `is_state`, C is the name of the accepting state.
    pub(super) fn name_states(
        &mut self,
        automaton: &Automaton,
        filler: Lit,
        is_state: bool,
        rules: &mut NewRules,
    ) -> Vec<(Role, Lit)> {
        let states = &automaton.states;
        let name = |state: &State| if is_state && state.accepts { filler } else { self.formulas.fresh() };
        let names = Vec::from_iter(states.iter().map(name));
        let reenters = states.iter().any(|state| state.next.iter().any(|&(_, to)| to == 0));
        for (state, &name) in states.iter().zip(&names).skip(usize::from(!reenters)) {
            rules.extend(state.accepts.then_some((name, Lit::TRUE, filler)));
            rules.extend(state.next.iter().map(|&(letter, to)| (name, Lit::TRUE, self.transition(letter, names[to]))));
        }
        states[0].next.iter().map(|&(letter, to)| (letter, names[to])).collect()
    }

    /// ∀s.p for a state p. The automaton spells out the paths that imply s, so this need only look at edges.
    fn transition(&mut self, letter: Role, state: Lit) -> Lit {
        let all = self.formulas.all(letter, state);
        self.roles.transitions.insert(all);
        all
    }

    pub fn automaton(&mut self, role: Role) -> Arc<Automaton> {
        self.roles.automata.of(&self.roles.hierarchy, role)
    }

    /// The paths after which an element is in a class: see [`Automata::of_range`].
    pub(super) fn range_automaton(&mut self, ranged: &[Role], settled: &[Role]) -> Automaton {
        self.roles.automata.of_range(&self.roles.hierarchy, ranged, settled)
    }
}
