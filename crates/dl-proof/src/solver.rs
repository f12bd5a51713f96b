//! A clause-learning SAT solver that keeps the reasons of every clause, which the crates on offer do not.
//!
//! A variable is false until something makes it true, so only a clause whose negative literals have all failed asks
//! for a decision. A call therefore costs about the size of its answer, however many clauses there are.

use std::ops::Not;

pub type ClauseId = u32;
const NONE: ClauseId = ClauseId::MAX;
/// All assumptions are made on this level.
const ASSUMED: u32 = 1;
/// After so many conflicts in one call, activity chooses the clause to decide.
const CONFLICTS_IN_ORDER: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lit(u32);

impl Lit {
    pub fn new(variable: usize, positive: bool) -> Self {
        Self(2 * variable as u32 + u32::from(!positive))
    }

    pub fn variable(self) -> usize {
        self.0 as usize >> 1
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

pub enum Origin {
    /// With the caller's number for it.
    Given(usize),
    /// Its negation refutes these clauses by unit propagation, in this order.
    Resolved(Box<[ClauseId]>),
}

pub struct Clause {
    pub lits: Box<[Lit]>,
    pub origin: Origin,
    /// Never used to make a variable false. Otherwise one disjointness would visit half of a large ontology.
    is_forward: bool,
}

#[derive(Default)]
struct Variable {
    level: u32,
    reason: ClauseId,
    activity: f64,
    /// Of the ways to satisfy a clause, the cheapest is tried.
    cost: u8,
    was_true: bool,
    is_seen: bool,
    /// The clauses with a choice that wait for it.
    choices: Vec<ClauseId>,
}

/// The lengths of the trail and the agenda, and the agenda's cursor, when a level began.
struct Level(usize, usize, usize);

pub enum Outcome {
    /// These are true for the first time, so the caller may have more clauses.
    Woken(Vec<usize>),
    Model,
    /// A clause over the negated assumptions.
    Core(ClauseId),
    /// The limit on conflicts is reached, or a decision is due and the limit is 0.
    Paused,
}

#[derive(Default)]
pub struct Solver {
    pub clauses: Vec<Clause>,
    variables: Vec<Variable>,
    /// By literal.
    is_true: Vec<bool>,
    watches: Vec<Vec<(ClauseId, Lit)>>,
    trail: Vec<Lit>,
    propagated: usize,
    levels: Vec<Level>,
    agenda: Vec<ClauseId>,
    cursor: usize,
    waiting: Vec<ClauseId>,
    woken: Vec<usize>,
    assumptions: Vec<Lit>,
    empty: Option<ClauseId>,
    bump: f64,
    /// Since [`Solver::begin`].
    pub conflicts: u64,
}

impl Solver {
    pub fn add_variable(&mut self, cost: u8) {
        self.variables.push(Variable { cost, ..Variable::default() });
        self.is_true.extend([false; 2]);
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    pub fn set_cost(&mut self, variable: usize, cost: u8) {
        self.variables[variable].cost = cost;
    }

    /// Whether this is the first time that the variable is woken.
    pub fn wake(&mut self, variable: usize) -> bool {
        !std::mem::replace(&mut self.variables[variable].was_true, true)
    }

    /// May be called at any time. The literals that are most often false should come last.
    pub fn add(&mut self, mut lits: Vec<Lit>, given: usize, is_forward: bool) {
        let mut sorted = lits.clone();
        sorted.sort_unstable();
        sorted.dedup();
        if sorted.windows(2).all(|pair| pair[0] != !pair[1]) {
            if sorted.len() < lits.len() {
                lits = sorted;
            }
            let id = self.store(lits, Origin::Given(given));
            self.clauses[id as usize].is_forward = is_forward;
            self.waiting.push(id);
        }
    }

    fn store(&mut self, lits: Vec<Lit>, origin: Origin) -> ClauseId {
        self.clauses.push(Clause { lits: lits.into(), origin, is_forward: false });
        self.clauses.len() as ClauseId - 1
    }

    pub fn begin(&mut self, assumptions: Vec<Lit>) {
        self.backtrack(0);
        (self.assumptions, self.conflicts) = (assumptions, 0);
    }

    /// What is assigned, in order.
    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// The clauses of one literal that hold without assumptions.
    pub fn units(&self) -> impl Iterator<Item = ClauseId> {
        let settled = self.levels.first().map_or(self.trail.len(), |level| level.0);
        self.trail[..settled].iter().map(|lit| self.variables[lit.variable()].reason)
    }

    /// A clause of this literal and negated assumptions, if they gave it without a decision.
    pub fn implied(&mut self, lit: Lit) -> Option<ClauseId> {
        let Variable { level, reason, .. } = self.variables[lit.variable()];
        (self.holds(lit) && level <= ASSUMED && reason != NONE).then(|| self.resolve(reason, Some(lit), false))
    }

    fn holds(&self, lit: Lit) -> bool {
        self.is_true[lit.0 as usize]
    }

    fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    fn level_of(&self, lit: Lit) -> u32 {
        self.variables[lit.variable()].level
    }

    pub fn resume(&mut self, conflict_limit: u64) -> Outcome {
        loop {
            if let Some(empty) = self.empty {
                return Outcome::Core(empty);
            }
            let conflict = match (self.propagate(), self.waiting.last()) {
                (None, Some(&id)) => {
                    self.waiting.pop();
                    let Some(conflict) = self.attach(id) else { continue };
                    Some(conflict)
                }
                (conflict, _) => conflict,
            };
            if let Some(conflict) = conflict {
                let level = self.level();
                let learnt = self.resolve(conflict, None, level > ASSUMED);
                self.conflicts += 1;
                self.backtrack(if level > ASSUMED { level - 1 } else { 0 });
                if self.clauses[learnt as usize].lits.is_empty() {
                    self.empty = Some(learnt);
                    continue;
                }
                self.waiting.push(learnt);
                if level <= ASSUMED {
                    return Outcome::Core(learnt);
                }
            } else if !self.woken.is_empty() {
                return Outcome::Woken(std::mem::take(&mut self.woken));
            } else if self.levels.is_empty() {
                if let Some(core) = self.assume() {
                    return Outcome::Core(core);
                }
            } else if self.conflicts >= conflict_limit {
                return Outcome::Paused;
            } else if let Some(lit) = self.choose() {
                self.open_level();
                self.assign(lit, NONE);
            } else {
                return Outcome::Model;
            }
        }
    }

    fn open_level(&mut self) {
        self.levels.push(Level(self.trail.len(), self.agenda.len(), self.cursor));
    }

    fn assume(&mut self) -> Option<ClauseId> {
        self.open_level();
        for i in 0..self.assumptions.len() {
            let lit = self.assumptions[i];
            if self.holds(!lit) {
                let reason = self.variables[lit.variable()].reason;
                self.backtrack(0);
                return Some(if reason == NONE {
                    self.store(vec![lit, !lit], Origin::Resolved([].into()))
                } else {
                    reason
                });
            } else if !self.holds(lit) {
                self.assign(lit, NONE);
            }
        }
        None
    }

    fn assign(&mut self, lit: Lit, mut reason: ClauseId) {
        // What holds outright gets a clause of its own, for other clauses to cite.
        if self.levels.is_empty() && self.clauses[reason as usize].lits.len() > 1 {
            let others = self.clauses[reason as usize].lits.iter().filter(|&&other| other != lit);
            let reasons = others.map(|other| self.variables[other.variable()].reason).chain([reason]).collect();
            reason = self.store(vec![lit], Origin::Resolved(reasons));
        }
        let (level, variable) = (self.level(), &mut self.variables[lit.variable()]);
        (variable.level, variable.reason) = (level, reason);
        self.is_true[lit.0 as usize] = true;
        self.trail.push(lit);
        if lit.is_positive() {
            self.agenda.extend(&variable.choices);
            if self.wake(lit.variable()) {
                self.woken.push(lit.variable());
            }
        }
    }

    fn backtrack(&mut self, level: u32) {
        if let Some(&Level(trail, agenda, cursor)) = self.levels.get(level as usize) {
            self.trail.drain(trail..).for_each(|lit| self.is_true[lit.0 as usize] = false);
            self.agenda.truncate(agenda);
            self.levels.truncate(level as usize);
            (self.propagated, self.cursor) = (trail, cursor);
        }
    }

    /// Watches a clause, from the level on which it would have acted. Returns it if it is false there.
    fn attach(&mut self, id: ClauseId) -> Option<ClauseId> {
        let mut lits = std::mem::take(&mut self.clauses[id as usize].lits);
        let failed_at = |solver: &Self, lit: Lit| if solver.holds(!lit) { solver.level_of(lit) } else { u32::MAX };
        if matches!(self.clauses[id as usize].origin, Origin::Given(_))
            && lits.iter().filter(|l| l.is_positive()).count() > 1
        {
            let body = || lits.iter().filter(|lit| !lit.is_positive());
            body().for_each(|lit| self.variables[lit.variable()].choices.push(id));
            let due = body().map(|&lit| failed_at(self, lit)).max().unwrap_or(0);
            self.backtrack(due);
            self.agenda.extend((due != u32::MAX).then_some(id));
        }
        lits.sort_by_key(|&lit| std::cmp::Reverse(failed_at(self, lit)));
        let (first, second) = (lits.first().copied(), lits.get(1).copied());
        self.clauses[id as usize].lits = lits;
        if let (Some(first), Some(second)) = (first, second) {
            self.watches[first.0 as usize].push((id, second));
            self.watches[second.0 as usize].push((id, first));
        }
        let due = second.map_or(0, |lit| failed_at(self, lit));
        let is_met = first.is_some_and(|lit| self.holds(lit) && self.level_of(lit) <= due);
        if due == u32::MAX || is_met {
            return None;
        }
        self.backtrack(due);
        let Some(first) = first.filter(|&lit| !self.holds(!lit)) else { return Some(id) };
        self.assign(first, id);
        None
    }

    fn propagate(&mut self) -> Option<ClauseId> {
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let (mut watches, mut conflict) = (std::mem::take(&mut self.watches[(!lit).0 as usize]), None);
            watches.retain_mut(|(id, blocker)| {
                if conflict.is_some() || self.holds(*blocker) {
                    return true;
                }
                let Clause { lits, is_forward, .. } = &mut self.clauses[*id as usize];
                if lits[0] == !lit {
                    lits.swap(0, 1);
                }
                *blocker = lits[0];
                if self.is_true[blocker.0 as usize] {
                    return true;
                }
                if let Some(open) = (2..lits.len()).find(|&i| !self.is_true[(!lits[i]).0 as usize]) {
                    lits.swap(1, open);
                    self.watches[lits[1].0 as usize].push((*id, *blocker));
                    return false;
                }
                if self.is_true[(!*blocker).0 as usize] {
                    conflict = Some(*id);
                } else if blocker.is_positive() || !*is_forward {
                    self.assign(*blocker, *id);
                }
                true
            });
            self.watches[(!lit).0 as usize] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Resolves a clause with the reasons of its false literals: to the first unique implication point of this level,
    /// or else down to the assumptions.
    fn resolve(&mut self, start: ClauseId, kept: Option<Lit>, is_learning: bool) -> ClauseId {
        let floor = if is_learning { self.level() } else { ASSUMED };
        let (mut lits, mut units, mut reasons) = (Vec::from_iter(kept), Vec::new(), Vec::new());
        let mut seen = Vec::from_iter(kept.map(Lit::variable));
        seen.iter().for_each(|&variable| self.variables[variable].is_seen = true);
        let (mut next, mut position, mut open) = (start, self.trail.len(), 0);
        loop {
            reasons.extend((next != NONE).then_some(next));
            for &lit in self.clauses.get(next as usize).map_or(&[][..], |clause| &clause.lits) {
                let variable = &mut self.variables[lit.variable()];
                if !std::mem::replace(&mut variable.is_seen, true) {
                    seen.push(lit.variable());
                    match variable.level {
                        0 => units.push(variable.reason),
                        level if level < floor => lits.push(lit),
                        _ => open += 1,
                    }
                }
            }
            if open == 0 {
                break;
            }
            let is_due = |lit: &Lit| self.variables[lit.variable()].is_seen && Some(*lit) != kept;
            position = self.trail[..position].iter().rposition(is_due).expect("an open literal is on the trail");
            open -= 1;
            let lit = self.trail[position];
            next = if is_learning && open == 0 { NONE } else { self.variables[lit.variable()].reason };
            lits.extend((next == NONE).then_some(!lit));
        }
        if is_learning {
            self.bump = self.bump.max(1.0) * 1.05;
            seen.iter().for_each(|&variable| self.variables[variable].activity += self.bump);
            if self.bump > 1e100 {
                self.variables.iter_mut().for_each(|variable| variable.activity /= self.bump);
                self.bump = 1.0;
            }
        }
        seen.iter().for_each(|&variable| self.variables[variable].is_seen = false);
        units.extend(reasons.into_iter().rev());
        self.store(lits, Origin::Resolved(units.into()))
    }

    /// The unassigned positive literals of a clause that the default would make false.
    fn options(&self, id: ClauseId) -> impl Iterator<Item = Lit> {
        let lits = &self.clauses[id as usize].lits;
        let is_open = lits.iter().all(|&lit| if lit.is_positive() { !self.holds(lit) } else { self.holds(!lit) });
        lits.iter().copied().take_while(move |_| is_open).filter(|&lit| !self.holds(!lit))
    }

    fn choose(&mut self) -> Option<Lit> {
        while self.options(*self.agenda.get(self.cursor)?).next().is_none() {
            self.cursor += 1;
        }
        let activity = |lit: Lit| self.variables[lit.variable()].activity.to_bits();
        let window = if self.conflicts < CONFLICTS_IN_ORDER { 1 } else { usize::MAX };
        let open = self.agenda[self.cursor..].iter().take(window);
        let &id = open.max_by_key(|&&id| self.options(id).map(activity).max())?;
        self.options(id).min_by_key(|&lit| (self.variables[lit.variable()].cost, activity(lit)))
    }

    /// The clause and all that it rests on, reasons first, as far as `is_done` does not hold.
    pub fn ancestry(&self, root: ClauseId, is_done: impl Fn(ClauseId) -> bool) -> Vec<ClauseId> {
        let (mut found, mut stack) = (std::collections::BTreeSet::new(), vec![root]);
        while let Some(id) = stack.pop() {
            if let (Origin::Resolved(reasons), false) = (&self.clauses[id as usize].origin, is_done(id))
                && found.insert(id)
            {
                stack.extend(reasons);
            }
        }
        found.into_iter().collect()
    }
}
