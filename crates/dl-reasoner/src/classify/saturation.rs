//! Consequence-based saturation, as in CB and ELK: everything that follows without a choice.
//!
//! A context holds what follows from its core. Its ∃, merged under ≤1 and joined with its ∀, are the cores of
//! further contexts, whose ∀ and ≤1 over the inverse role flow back. All of this is sound. Where no context in
//! reach has a choice left open, the contexts also form a model, and so nothing is missing.

use dl_syntax::Role;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use crate::Unknown;
use crate::budget::Budget;
use crate::formula::{Lit, Node};
use crate::label::Labeller;
use crate::theory::Theory;

type Lits = SmallVec<[Lit; 4]>;
type Roles = SmallVec<[Role; 4]>;

#[derive(Default)]
pub struct Context {
    pub lits: Vec<Lit>,
    pub unsatisfiable: bool,
    /// A disjunction, a count or a nominal in reach is left to the search.
    pub open: bool,
    started: bool,
    queued: bool,
    /// Nothing can change it any more.
    done: bool,
    /// Roles that the successor for an at-least literal was found to have besides its own.
    widened: Vec<(Lit, Role)>,
    /// The edges that lead to it, and those that leave it.
    incoming: SmallVec<[u32; 4]>,
    outgoing: Vec<u32>,
}

/// What a context means for whoever reaches it along certain roles.
#[derive(Default)]
struct Edge {
    /// How many of the context's literals have been looked at.
    scanned: usize,
    /// What holds of the predecessor.
    exports: Lits,
    /// The context's at-most restrictions that count the predecessor.
    caps: Vec<Lit>,
    further_roles: Vec<Role>,
    open: bool,
    users: Vec<u32>,
}

/// At-least restrictions that share their successors.
struct Successor {
    needs: Lits,
    roles: Roles,
    number: u32,
}

pub struct Saturation<'a> {
    theory: &'a Theory,
    budget: Budget,
    contexts: IndexMap<Lits, Context, FxBuildHasher>,
    edges: IndexMap<(u32, Roles), Edge, FxBuildHasher>,
    /// By node: the edge of an at-least restriction that nothing else bears on.
    plain_edges: Vec<Option<u32>>,
    /// By role: whether any at-least restriction is below it, so that a ∀ over it can reach a successor.
    forward: Vec<bool>,
    stack: Vec<u32>,
    labeller: Labeller,
}

fn restriction(theory: &Theory, lit: Lit) -> (u32, Role, Lit) {
    match theory.formulas[lit] {
        Node::AtLeast(n, role, filler) => (n, role, filler),
        _ => (0, Role::BOTTOM, Lit::FALSE),
    }
}

impl Context {
    fn roles_of(&self, need: Lit, role: Role) -> impl Iterator<Item = Role> + Clone {
        self.widened.iter().filter(move |&&(key, _)| key == need).map(|&(_, role)| role).chain([role])
    }
}

impl<'a> Saturation<'a> {
    pub fn new(theory: &'a Theory, budget: &Budget) -> Self {
        let mut forward = vec![false; theory.role_count()];
        for lit in (0..theory.formulas.len()).map(Lit::of_node).filter(|&lit| theory.info(lit).active) {
            if let Node::AtLeast(_, role, _) = theory.formulas[lit] {
                theory.roles.supers(role).iter().for_each(|s| forward[s.index()] = true);
            }
        }
        Self {
            theory,
            budget: budget.clone(),
            contexts: IndexMap::default(),
            edges: IndexMap::default(),
            plain_edges: vec![None; theory.formulas.len()],
            forward,
            stack: Vec::new(),
            labeller: Labeller::default(),
        }
    }

    /// The saturated context of an active literal.
    pub fn saturate(&mut self, lit: Lit) -> Result<&Context, Unknown> {
        self.budget.tick()?;
        let first_new = self.contexts.len();
        let root = self.context(self.theory.formulas.conjuncts(&lit).into());
        while let Some(id) = self.stack.pop() {
            self.budget.tick()?;
            self.process(id as usize);
        }
        self.close(first_new);
        Ok(&self.contexts[root as usize])
    }

    fn context(&mut self, core: Lits) -> u32 {
        let entry = self.contexts.entry(core);
        let id = entry.index() as u32;
        if !entry.or_default().started {
            self.schedule(id);
        }
        id
    }

    fn schedule(&mut self, id: u32) {
        if !std::mem::replace(&mut self.contexts[id as usize].queued, true) {
            self.stack.push(id);
        }
    }

    fn process(&mut self, id: usize) {
        let theory = self.theory;
        let (core, context) = self.contexts.get_index_mut(id).expect("contexts are never removed");
        context.queued = false;
        if context.unsatisfiable {
            return;
        }
        self.labeller.resume(theory, &context.lits);
        let mut consistent = std::mem::replace(&mut context.started, true)
            || self.labeller.derive(theory, theory.globals.iter().chain(core).copied());
        let below = self.stack.len();
        while consistent {
            let before = (self.labeller.lits().len(), self.contexts[id].widened.len());
            consistent = self.link(id) && self.labeller.derive(theory, []);
            // New contexts come first: what they export may change the cores that this one needs.
            if self.stack.len() > below || before == (self.labeller.lits().len(), self.contexts[id].widened.len()) {
                break;
            }
        }
        let context = &mut self.contexts[id];
        if self.stack.len() > below && !std::mem::replace(&mut context.queued, true) {
            self.stack.insert(below, id as u32);
        }
        context.unsatisfiable = !consistent;
        context.open = consistent && (context.open || self.labeller.has_choice_left(theory));
        let known = context.lits.len();
        context.lits.extend_from_slice(&self.labeller.lits()[known..]);
        for edge in context.incoming.clone() {
            if self.export(edge as usize) {
                self.edges[edge as usize].users.clone().into_iter().for_each(|user| self.schedule(user));
            }
        }
    }

    /// Finds the context's successors and takes in what they export. False if that is a contradiction.
    fn link(&mut self, id: usize) -> bool {
        let (theory, context) = (self.theory, &self.contexts[id]);
        let (mut successors, mut universals, mut caps, mut open) = (Vec::new(), Vec::new(), Vec::new(), false);
        for &lit in self.labeller.lits() {
            match theory.formulas[lit] {
                Node::AtLeast(number, role, _) if lit.is_positive() => {
                    successors.push(Successor {
                        needs: smallvec![lit],
                        roles: context.roles_of(lit, role).collect(),
                        number,
                    });
                }
                Node::AtLeast(1, role, _) if self.forward[role.index()] || !context.widened.is_empty() => {
                    universals.push((role, theory.info(lit).passes));
                }
                Node::AtLeast(n @ 2.., role, filler) => caps.push((n - 1, role, filler)),
                Node::Nominal(_) => open |= lit.is_positive(),
                _ => {}
            }
        }
        if !merge(theory, &mut successors, &caps) {
            return false;
        }
        for &(room, role, _) in &caps {
            let counted = successors.iter().filter(|successor| successor.is_along(theory, role));
            let own_loop = u64::from(self.labeller.holds(theory.find_loop(role)));
            open |= counted.map(|successor| u64::from(successor.number)).sum::<u64>() + own_loop > room.into();
        }
        self.contexts[id].open = open;
        self.contexts[id].outgoing.clear();
        successors.iter().all(|successor| {
            let index = self.edge(successor, &universals);
            let (&(target, _), edge) = self.edges.get_index_mut(index as usize).expect("edges are never removed");
            if !self.contexts[target as usize].done && edge.users.last() != Some(&(id as u32)) {
                edge.users.push(id as u32);
            }
            let context = &mut self.contexts[id];
            context.outgoing.push(index);
            context.widened.extend(edge.further_roles.iter().map(|&role| (successor.needs[0], role)));
            edge.exports.iter().all(|&lit| self.labeller.add(lit))
        })
    }

    fn edge(&mut self, successor: &Successor, universals: &[(Role, Lit)]) -> u32 {
        let theory = self.theory;
        let mut passed = universals.iter().filter(|&&(role, _)| successor.is_along(theory, role)).peekable();
        let plain = (passed.peek().is_none() && successor.roles.len() == 1).then_some(successor.needs[0].node());
        if let Some(known) = plain.and_then(|node| self.plain_edges[node]) {
            return known;
        }
        let fillers = successor.needs.iter().map(|&need| restriction(theory, need).2);
        let mut core = Lits::new();
        for lit in fillers.chain(successor.roles.iter().map(|&role| theory.entry(role))).chain(passed.map(|p| p.1)) {
            core.extend_from_slice(theory.formulas.conjuncts(&lit));
        }
        core.sort_unstable();
        core.dedup();
        let mut roles = successor.roles.clone();
        roles.sort_unstable();
        roles.dedup();
        let (target, known) = (self.context(core), self.edges.len());
        let entry = self.edges.entry((target, roles));
        let index = entry.index();
        entry.or_default();
        if index == known {
            self.contexts[target as usize].incoming.push(index as u32);
            self.export(index);
        }
        if let Some(node) = plain {
            self.plain_edges[node] = Some(index as u32);
        }
        index as u32
    }

    /// Brings the edge up to date with its context. True if it has news for its users.
    fn export(&mut self, index: usize) -> bool {
        let theory = self.theory;
        let ((target, roles), edge) = self.edges.get_index_mut(index).expect("edges are never removed");
        let context = &self.contexts[*target as usize];
        let before = edge.exports.len() + edge.further_roles.len();
        let mut export = |lit: Lit| edge.exports.extend((!edge.exports.contains(&lit)).then_some(lit));
        if context.unsatisfiable || theory.roles_clash(roles) {
            export(Lit::FALSE);
        }
        let leads_back = |role| roles.iter().any(|r| theory.roles.is_sub(r.inverse(), role));
        for &lit in context.lits[edge.scanned..].iter().filter(|lit| !lit.is_positive()) {
            match theory.formulas[lit] {
                Node::AtLeast(1, role, _) if leads_back(role) => export(theory.info(lit).passes),
                Node::AtLeast(2.., role, _) if leads_back(role) => edge.caps.push(lit),
                _ => {}
            }
        }
        edge.scanned = context.lits.len();
        for (limit, cap_role, cap_filler) in edge.caps.iter().map(|&cap| restriction(theory, cap)) {
            let own_loop = theory.find_loop(cap_role);
            let mut counted = 1 + u64::from(own_loop == Lit::TRUE || context.lits.contains(&own_loop));
            for &need in context.lits.iter().filter(|lit| lit.is_positive()) {
                let Node::AtLeast(number, role, filler) = theory.formulas[need] else { continue };
                if !context.roles_of(need, role).any(|role| theory.roles.is_sub(role, cap_role)) {
                    continue;
                }
                if (limit, cap_filler) != (2, Lit::TRUE) {
                    counted += u64::from(number);
                    continue;
                }
                // Its one neighbour along this role is the predecessor.
                export(if number == 1 { filler } else { Lit::FALSE });
                for role in context.roles_of(need, role).filter(|&role| !leads_back(role)) {
                    export(theory.entry(role));
                    edge.further_roles
                        .extend((!edge.further_roles.contains(&role.inverse())).then_some(role.inverse()));
                }
            }
            edge.open |= counted >= limit.into();
        }
        edge.exports.len() + edge.further_roles.len() > before
    }

    /// Consequences flow only to predecessors, so the contexts made since `first` are final. One is open if
    /// anything in its reach is.
    fn close(&mut self, first: usize) {
        let mut opened = Vec::new();
        for id in first..self.contexts.len() {
            let leads_to_open = |&index: &u32| {
                self.edges
                    .get_index(index as usize)
                    .is_some_and(|((to, _), edge)| edge.open || self.contexts[*to as usize].open)
            };
            if self.contexts[id].open || self.contexts[id].outgoing.iter().any(leads_to_open) {
                self.contexts[id].open = true;
                opened.push(id);
            }
        }
        while let Some(id) = opened.pop() {
            for edge in std::mem::take(&mut self.contexts[id].incoming) {
                for user in std::mem::take(&mut self.edges[edge as usize].users) {
                    let context = &mut self.contexts[user as usize];
                    if context.outgoing.contains(&edge) && !std::mem::replace(&mut context.open, true) {
                        opened.push(user as usize);
                    }
                }
            }
        }
        for context in self.contexts[first..].values_mut() {
            context.incoming.drain(..).for_each(|edge| self.edges[edge as usize].users = Vec::new());
            (context.done, context.outgoing) = (true, Vec::new());
            context.lits.shrink_to_fit();
        }
    }
}

impl Successor {
    #[inline]
    fn is_along(&self, theory: &Theory, role: Role) -> bool {
        self.roles.iter().any(|&own| theory.roles.is_sub(own, role))
    }
}

/// Merges the successors that a ≤1 restriction is sure to count. False if one of them is several.
fn merge(theory: &Theory, successors: &mut Vec<Successor>, caps: &[(u32, Role, Lit)]) -> bool {
    for &(_, role, filler) in caps.iter().filter(|&&(room, ..)| room == 1) {
        let in_filler = |&need: &Lit| theory.formulas.conjuncts(&restriction(theory, need).2).contains(&filler);
        let counted =
            |s: &mut Successor| s.is_along(theory, role) && (filler == Lit::TRUE || s.needs.iter().any(in_filler));
        let merged = successors.extract_if(.., counted).reduce(|mut all, next| {
            all.needs.extend(next.needs);
            all.roles.extend(next.roles);
            Successor { number: all.number.max(next.number), ..all }
        });
        if merged.as_ref().is_some_and(|merged| merged.number > 1) {
            return false;
        }
        successors.extend(merged);
    }
    true
}
