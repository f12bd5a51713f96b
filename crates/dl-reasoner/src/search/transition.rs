//! Finds a state's label: greedily if that works, or else from a SAT model.

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::formula::Lit;
use crate::label::{Greedy, Labeller};
use crate::sat::{Answer, Sat};
use crate::symmetry::{Fixing, Outcome};
use crate::theory::Theory;
use crate::{Optimisation, Options, Statistics, Unknown};

/// Conflicts after which a SAT call is worth a look for symmetries. It doubles after each look in vain.
const PATIENCE: u64 = 300;
/// Every call costs time in the solver's size, so past this size it is compared with a new one.
const SMALL_SOLVER: usize = 128;
/// A solver is replaced by one that is this many times smaller.
const BLOAT: usize = 6;

/// What a label must hold, and where to look for it.
pub struct Task<'a> {
    pub request: &'a [Lit],
    pub cuts: &'a [Lit],
    /// States in one slot share a solver.
    pub slot: u32,
    /// No other state uses the slot, so the request can be asserted, which keeps learnt clauses short.
    pub alone: bool,
}

#[derive(Default)]
struct Slot {
    sat: Option<Sat>,
    size_limit: usize,
    /// Rises when greedy labelling fails and falls when it works or is skipped.
    greedy_debt: u32,
}

pub struct Transitions {
    pub labeller: Labeller,
    slots: FxHashMap<u32, Slot>,
    greedy: bool,
    /// `None` if the symmetries of states are not looked for.
    patience: Option<u64>,
}

impl Transitions {
    pub fn new(options: &Options) -> Self {
        Self {
            labeller: Labeller::default(),
            slots: FxHashMap::default(),
            greedy: options.uses(Optimisation::Greedy),
            patience: options.uses(Optimisation::Pigeonhole).then_some(if options.eager { 0 } else { PATIENCE }),
        }
    }

    /// Leaves the label in the labeller, or returns a core of requested literals and facts.
    pub fn find(
        &mut self,
        theory: &Theory,
        task: &Task<'_>,
        budget: &Budget,
        statistics: &mut Statistics,
    ) -> Result<Result<(), Vec<Lit>>, Unknown> {
        let (slot, labeller) = (self.slots.entry(task.slot).or_default(), &mut self.labeller);
        let try_greedy = self.greedy && slot.greedy_debt < 32;
        slot.greedy_debt = slot.greedy_debt.saturating_sub(if try_greedy { 4 } else { 1 });
        if try_greedy {
            if labeller.complete(theory, Greedy, task.request, task.cuts) {
                return Ok(Ok(()));
            }
            slot.greedy_debt += 16;
        }

        let sat = slot.solver(theory, task);
        let fact = |&fact: &Lit| if labeller.holds(fact) { fact } else { !fact };
        let mut assumptions: Vec<Lit> = sat.facts().iter().map(fact).collect();
        let facts = assumptions.len();
        assumptions.extend(if task.alone { &[] } else { task.request });
        let firm = assumptions.len();
        assumptions.extend(task.cuts.iter().filter(|cut| !task.request.contains(cut)));

        let (mut conflicts, mut hinted, mut fixing) = (self.patience.unwrap_or(u64::MAX), false, None);
        let mut core = loop {
            statistics.sat_calls += 1;
            match sat.solve(theory, &assumptions, conflicts, budget)? {
                Answer::Model => {
                    let labelled = labeller.complete(theory, &*sat, task.request, task.cuts);
                    assert!(labelled, "a model of the clauses holds a label");
                    return Ok(Ok(()));
                }
                Answer::Core(core) => match assumptions[firm..].iter().rposition(|wish| core.contains(wish)) {
                    Some(_) if hinted => assumptions.truncate(firm),
                    Some(wish) => _ = assumptions.remove(firm + wish),
                    None => break core,
                },
                // The two solvers take turns, each twice as long as the last.
                Answer::TooHard => {
                    let given = || [&assumptions[..facts], task.request].concat();
                    let fixing = fixing.get_or_insert_with(|| {
                        self.patience = self.patience.map(|patience| patience.saturating_mul(2));
                        Fixing::new(theory, &given(), task.cuts, budget)
                    });
                    conflicts = conflicts.saturating_mul(2).max(PATIENCE);
                    match fixing.solve(conflicts / 2, budget) {
                        Outcome::Open => continue,
                        Outcome::Useless => conflicts = u64::MAX,
                        Outcome::Refuted => {
                            statistics.pigeonholes += 1;
                            self.patience = self.patience.map(|patience| patience.min(PATIENCE));
                            break given();
                        }
                        Outcome::Model(atoms) => {
                            self.patience = self.patience.map(|patience| patience.min(PATIENCE));
                            (conflicts, hinted) = (u64::MAX, true);
                            assumptions.truncate(firm);
                            assumptions.extend(atoms);
                        }
                    }
                }
            }
        };
        if task.alone {
            core.extend(task.request);
        }
        Ok(Err(core))
    }
}

impl Slot {
    fn solver(&mut self, theory: &Theory, task: &Task<'_>) -> &mut Sat {
        let lits = || task.request.iter().copied().chain(task.cuts.iter().flat_map(|&cut| [cut, !cut]));
        let new = || {
            let mut sat = Sat::new(theory);
            task.request.iter().filter(|_| task.alone).for_each(|&lit| sat.assert(theory, lit));
            sat.encode(theory, lits());
            sat
        };
        let sat = self.sat.get_or_insert_with(new);
        if self.size_limit == 0 || task.alone {
            self.size_limit = SMALL_SOLVER.max(BLOAT * sat.size());
        } else if sat.size() > self.size_limit {
            let fresh = new();
            self.size_limit = SMALL_SOLVER.max(BLOAT * fresh.size());
            if sat.size() > self.size_limit {
                *sat = fresh;
            }
        }
        sat.encode(theory, lits());
        sat
    }
}
