//! The on-demand tree automaton and its emptiness test, after Calvanese, Carbotta and Ortiz.
//!
//! A state is a set of literals that one element must satisfy. It gets a label, the label needs successors, and a
//! successor that dies leaves a lemma that rules the label out. A state with no label left is dead.

mod individuals;
mod inverse;
mod plan;
mod state;
mod transition;

use std::sync::Arc;

use dl_syntax::Role;
use rustc_hash::FxHashMap;

use self::individuals::Individuals;
use self::inverse::{Redo, concede, objections};
use self::plan::{Lemma, Origin, Plan};
use self::state::Status;
pub use self::state::{Label, Link, StateId, States, limits_along};
use self::transition::{Task, Transitions};
use crate::budget::Budget;
use crate::formula::{Lit, Node};
use crate::label::Subject;
use crate::symmetry::Symmetries;
use crate::theory::Theory;
use crate::{Optimisation, Options, Progress, Statistics, Unknown};

/// Modal depths this far apart share a solver.
const DEPTH_SLOTS: usize = 256;
const STEPS_PER_REPORT: u64 = 1 << 12;

struct Frame {
    state: StateId,
    /// `None` until it is made for the current label.
    plan: Option<Plan>,
    /// Successors before this one are checked.
    next: usize,
    needs_label: bool,
    /// How many of the state's cuts the label has taken a side on.
    cuts_tried: usize,
}

pub struct Search {
    pub theory: Theory,
    pub states: States,
    pub symmetries: Symmetries,
    pub statistics: Statistics,
    transitions: Transitions,
    individuals: Individuals,
    stack: Vec<Frame>,
    /// When each at-least literal last had a dead successor. The latest is tried first, to fail early.
    blamed: FxHashMap<Lit, u32>,
    /// The state of the only query, if there is only one.
    only_root: Option<StateId>,
    budget: Budget,
    cores: bool,
    subset_cache: bool,
    keep_links: bool,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    steps: u64,
    items: Vec<(Lit, Origin)>,
    request: Vec<Lit>,
}

impl Search {
    pub fn new(theory: Theory, options: &Options, budget: &Budget) -> Self {
        let mut states = States::default();
        Self {
            individuals: Individuals::new(&theory, &mut states, budget),
            symmetries: Symmetries::new(&theory, options),
            keep_links: options.model || !theory.individuals.is_empty(),
            theory,
            states,
            statistics: Statistics::default(),
            transitions: Transitions::new(options),
            stack: Vec::new(),
            blamed: FxHashMap::default(),
            only_root: None,
            budget: budget.clone(),
            cores: options.uses(Optimisation::Cores),
            subset_cache: options.uses(Optimisation::SubsetCache),
            progress: None,
            steps: 0,
            items: Vec::new(),
            request: Vec::new(),
        }
    }

    /// Decides the one query that this search will ever be asked. Returns the state of an instance.
    pub fn decide_once(&mut self, options: &Options) -> Result<Option<StateId>, Unknown> {
        self.progress = options.progress.clone();
        let root = self.root(self.theory.roots.clone());
        self.only_root = Some(root);
        self.settle(root)
    }

    /// The state of an instance of all these literals, with as few class names as is easy.
    pub fn decide(&mut self, request: Vec<Lit>) -> Result<Option<StateId>, Unknown> {
        let root = self.root(request);
        self.settle(root)
    }

    fn root(&mut self, mut request: Vec<Lit>) -> StateId {
        request.iter().for_each(|&lit| self.theory.activate(lit));
        request.sort_unstable();
        request.dedup();
        self.states.find(&request).unwrap_or_else(|| self.states.add(&request, false))
    }

    /// The roles along a link, from the parent down.
    pub fn link_roles(&self, link: &Link) -> Vec<Role> {
        let own = link.serves.iter().filter_map(|&lit| match self.theory.formulas[lit] {
            Node::AtLeast(_, role, _) => Some(role),
            _ => None,
        });
        let mut roles: Vec<Role> = own.collect();
        for role in self.states[link.target].label.edges(&self.theory).map(Role::inverse) {
            if !roles.iter().any(|&known| self.theory.roles.is_sub(known, role)) {
                roles.push(role);
            }
        }
        roles
    }

    /// The state's status. Death under facts that no longer hold is undone.
    fn status(&mut self, id: StateId) -> Status {
        let state = &mut self.states[id];
        let retracted = |&lit: &Lit| self.theory.is_fact(lit) && !self.transitions.labeller.holds(lit);
        if state.status == Status::Dead && state.label.lits.iter().any(retracted) {
            state.status = Status::Unlabelled;
        }
        state.status
    }

    /// Whether the state is live under the current facts.
    fn run(&mut self, root: StateId) -> Result<bool, Unknown> {
        while !matches!(self.status(root), Status::Live | Status::Dead) {
            self.push(root);
            while !self.stack.is_empty() {
                if let Err(unknown) = self.step() {
                    self.stack.drain(..).for_each(|frame| self.states.reopen(frame.state));
                    return Err(unknown);
                }
            }
        }
        Ok(self.states[root].status == Status::Live)
    }

    fn push(&mut self, id: StateId) {
        let state = &mut self.states[id];
        let needs_label = std::mem::replace(&mut state.status, Status::Active) == Status::Unlabelled;
        let cuts_tried = state.notes.as_ref().map_or(0, |notes| notes.cuts.len());
        self.stack.push(Frame { state: id, plan: None, next: 0, needs_label, cuts_tried });
    }

    fn step(&mut self) -> Result<(), Unknown> {
        self.budget.tick()?;
        self.steps += 1;
        if let Some(report) = self.progress.as_ref().filter(|_| self.steps.is_multiple_of(STEPS_PER_REPORT)) {
            report(Progress { done: self.states.len() as u64, total: None });
        }
        let Some(frame) = self.stack.last_mut() else { return Ok(()) };
        let id = frame.state;
        if frame.needs_label {
            return self.label(id);
        }
        if std::mem::take(&mut self.states[id].recheck) {
            (frame.plan, frame.next) = (None, 0);
        }
        let Some(plan) = &frame.plan else {
            let urgency = |lit| self.blamed.get(&lit).copied().unwrap_or(0);
            match Plan::new(&mut self.theory, &self.states[id], urgency, &self.budget)? {
                Ok(plan) => (frame.plan, frame.next) = (Some(plan), 0),
                Err(lemma) => self.learn(lemma),
            }
            return Ok(());
        };
        match plan.successors.get(frame.next) {
            Some(successor) if successor.checked => frame.next += 1,
            Some(_) => self.visit()?,
            None if self.states[id].notes.as_ref().is_some_and(|notes| notes.cuts.len() > frame.cuts_tried) => {
                frame.needs_label = true;
            }
            None => self.finish(),
        }
        Ok(())
    }

    /// Gives the top state a new label, or finds it dead.
    fn label(&mut self, id: StateId) -> Result<(), Unknown> {
        let (depth, state) = (self.stack.len() - 1, &self.states[id]);
        let layered = self.theory.features.layered;
        let alone = self.only_root == Some(id);
        let slot = if alone { 0 } else { 1 + if layered { (depth % DEPTH_SLOTS) as u32 } else { 0 } };
        let cuts = state.notes.as_ref().map_or(&[][..], |notes| &notes.cuts);
        let task = Task { request: &state.request, cuts, slot, alone };
        let subject = match depth {
            _ if state.home => Subject::Individual,
            0 if self.only_root.is_none() => Subject::Instance,
            _ => Subject::Anyone,
        };
        self.transitions.labeller.subject = subject;
        match self.transitions.find(&self.theory, &task, &self.budget, &mut self.statistics)? {
            Ok(()) => {
                if self.theory.features.reflexive && self.theory.individuals.is_empty() && subject == Subject::Anyone {
                    self.transitions.labeller.witness_itself(&self.theory);
                }
                self.stack[depth] =
                    Frame { state: id, plan: None, next: 0, needs_label: false, cuts_tried: cuts.len() };
                let old = self.states.set_label(id, Label::new(&self.theory, self.transitions.labeller.lits()));
                let alike = old.looks_like(&self.states[id].label);
                self.states.disturb_users(id, alike);
                self.individuals.meet(id, &mut self.states);
                // Only with cycles can a descendant lean on it before it is live.
                if self.subset_cache && !layered {
                    self.states.list(&self.theory, id);
                }
            }
            Err(mut core) => {
                if !self.cores {
                    core.extend(&state.request);
                }
                self.states.set_label(id, Label::core(core));
                self.states[id].status = Status::Dead;
                self.states.disturb_users(id, false);
                self.stack.pop();
            }
        }
        Ok(())
    }

    fn finish(&mut self) {
        let Some(Frame { state: id, plan: Some(plan), .. }) = self.stack.pop() else { return };
        self.states[id].status = Status::Live;
        if self.subset_cache {
            self.states.list(&self.theory, id);
        }
        if self.keep_links {
            let links = plan.successors.into_iter().filter_map(|successor| {
                let serves = successor.serves.iter().map(|&i| plan.needs[i].lit).collect();
                Some(Link {
                    target: successor.target?.0,
                    number: successor.number,
                    serves,
                    symmetries: successor.symmetries,
                })
            });
            self.states[id].links = links.collect();
        }
    }

    /// Adds a lemma that the top state's label violates.
    fn learn(&mut self, Lemma { triggers, mut heads }: Lemma) {
        heads.sort_unstable();
        heads.dedup();
        heads.retain(|&head| head != Lit::FALSE);
        let head = heads.into_iter().reduce(|rest, head| self.theory.formulas.either(rest, head));
        self.theory.learn(triggers, head.unwrap_or(Lit::FALSE));
        self.statistics.lemmas += 1;
        if let Some(frame) = self.stack.last_mut() {
            frame.needs_label = true;
        }
    }

    /// Moves the top state's next successor one step on: finds its state, descends into it, or judges it.
    fn visit(&mut self) -> Result<(), Unknown> {
        let Some(&mut Frame { state: id, plan: Some(ref mut plan), next, .. }) = self.stack.last_mut() else {
            return Ok(());
        };
        let (target, subset) = plan.successors[next].target.unwrap_or_else(|| {
            self.items.clear();
            plan.request(&mut self.theory, &self.states[id], next, &mut self.items);
            self.request.clear();
            self.request.extend(self.items.iter().map(|&(lit, _)| lit));
            self.request.sort_unstable();
            self.request.dedup();
            let applied =
                self.symmetries.canonise(&mut self.theory, self.states.len(), &mut self.request, &self.budget);
            plan.successors[next].symmetries = applied;
            let fits = |child: &_| objections(&self.theory, plan, next, &self.states[id], child).is_empty();
            if let Some(known) = self.states.find(&self.request) {
                (known, false)
            } else if let Some(superset) = self.states.superset(&self.request, fits) {
                self.statistics.subset_hits += 1;
                (superset, true)
            } else {
                (self.states.add(&self.request, false), false)
            }
        });
        plan.successors[next].target = Some((target, subset));
        match self.status(target) {
            Status::Unlabelled | Status::Stale => self.push(target),
            Status::Dead => self.mourn(target)?,
            Status::Active | Status::Live => self.judge(target, subset),
        }
        Ok(())
    }

    fn judge(&mut self, target: StateId, subset: bool) {
        let Some(frame) = self.stack.last_mut() else { return };
        let Some(plan) = &mut frame.plan else { return };
        let found = objections(&self.theory, plan, frame.next, &self.states[frame.state], &self.states[target]);
        let successor = &mut plan.successors[frame.next];
        let need = plan.needs[successor.serves[0]].lit;
        match concede(&mut self.theory, &mut self.states[frame.state], need, frame.cuts_tried, &found) {
            Redo::Nothing | Redo::Label => {
                successor.checked = true;
                frame.next += 1;
                let users = &mut self.states[target].users;
                if !self.theory.features.layered && users.last() != Some(&(frame.state, subset)) {
                    users.push((frame.state, subset));
                }
            }
            Redo::Request => successor.target = None,
            Redo::Plan => frame.plan = None,
        }
    }

    /// Traces a dead successor's core back to the top state's label.
    fn mourn(&mut self, target: StateId) -> Result<(), Unknown> {
        let Some(frame) = self.stack.last_mut() else { return Ok(()) };
        let Some(plan) = &mut frame.plan else { return Ok(()) };
        let state = &self.states[frame.state];
        self.items.clear();
        plan.request(&mut self.theory, state, frame.next, &mut self.items);
        // Stable, so that a literal asked twice is put down to the filler.
        self.items.sort_by_key(|&(lit, _)| lit);
        let successor = &plan.successors[frame.next];
        let (mut origins, mut facts) = (Vec::new(), Vec::new());
        for &lit in &self.states[target].label.lits {
            if self.theory.is_fact(lit) {
                facts.push(lit);
            } else if lit != Lit::TRUE {
                let lit = self.symmetries.undo(&successor.symmetries, lit);
                let (asked, origin) = self.items[self.items.partition_point(|&(asked, _)| asked < lit)];
                assert_eq!(asked, lit, "a core is part of the request");
                origins.push(origin);
            }
        }
        self.blamed.insert(plan.needs[successor.serves[0]].lit, self.statistics.lemmas as u32 + 1);
        let index = std::mem::take(&mut frame.next);
        if let Some(lemma) = plan.bury(&mut self.theory, &state.label, index, (&origins, facts), &self.budget)? {
            self.learn(lemma);
        }
        Ok(())
    }
}
