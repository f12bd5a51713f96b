//! What can matter at each depth of a tree model: the TBox, unfolded lazily.
//!
//! An element is given no name and no edge that nothing at its depth asks for. That alone satisfies many concepts,
//! which are *dormant* there: ¬A if A is not asked for, ∀r.C and ≤n r.C if no edge has the role r, a union with a
//! dormant operand, and an intersection of dormant ones. A concept is *active* if it is asked for and is not dormant.
//! Only then are its operands and fillers asked for. Every axiom is asked for at every depth.

use std::collections::BTreeSet;

use dl_syntax::{Concept, ConceptId, Diagnostic, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::theory::{Part, Theory};
use crate::script::{check_variables, too_large};

/// Each layer is a declaration, and MONA's parser holds fewer than 10,000.
const MAX_DEPTHS: usize = 9_000;
/// A concept can recur at every depth, so the work has a bound of its own.
const MAX_EVENTS: usize = 20_000_000;

/// If the last depth has edges, they lead to the last depth again: it stands for all that follow.
#[derive(Default)]
pub(super) struct Depth {
    pub active: BTreeSet<ConceptId>,
    /// The roles of edges to successors, closed upwards.
    pub forward: BTreeSet<Role>,
    /// The roles of the edge to the predecessor, closed upwards.
    pub backward: FxHashSet<Role>,
    /// What successors may ask of this element.
    pub promises: BTreeSet<ConceptId>,
    /// The concepts asked for by something other than a junction.
    pub roots: FxHashSet<ConceptId>,
    asked: FxHashSet<ConceptId>,
    /// How many more operands must wake before a concept does, where that differs from [`Wiring::needs`].
    needs: FxHashMap<ConceptId, usize>,
    active_by_role: FxHashMap<Role, Vec<ConceptId>>,
}

/// The depths of the theory, from the root down.
pub(super) fn unravel(theory: &Theory) -> Result<Vec<Depth>, Diagnostic> {
    let wiring = Wiring::new(theory);
    let with_last = |last: usize| Search::run(theory, &wiring, last);
    if theory.parts.values().any(|part| matches!(part, Part::Eventually(..))) {
        // A path passes through every depth.
        return with_last(0);
    }
    // No chain of fillers is longer than this, unless it repeats.
    let restrictions = theory.parts.values().filter(|part| part.role().is_some()).count();
    let can_cycle = !theory.axioms.is_empty()
        || theory.parts.values().any(|part| matches!(part, Part::All(_)) && part.fillers().len() > 1)
        || theory.parts.keys().any(|&id| matches!(theory.terms[id], Concept::AllStar(..)));
    match with_last(MAX_DEPTHS.min(restrictions + 1)) {
        Ok(depths) if depths[depths.len() - 1].forward.is_empty() => Ok(depths),
        Ok(depths) if can_cycle || restrictions < MAX_DEPTHS => {
            // The cycle starts where the depths hold nothing more than recurs for ever.
            let recurring = &depths[depths.len() - 1].active;
            with_last(depths.iter().rposition(|depth| !depth.active.is_subset(recurring)).map_or(0, |last| last + 1))
        }
        Ok(_) => Err(too_large(&format!("has more than {MAX_DEPTHS} layers"))),
        Err(_) if can_cycle => with_last(0),
        Err(refusal) => Err(refusal),
    }
}

/// What wakes what, at any depth.
#[derive(Default)]
struct Wiring {
    parents: FxHashMap<ConceptId, Vec<ConceptId>>,
    by_role: FxHashMap<Role, Vec<ConceptId>>,
    /// How many operands, or for other concepts events, it takes to wake each concept. With 0 it is never dormant.
    needs: FxHashMap<ConceptId, usize>,
    waking_axioms: Vec<ConceptId>,
}

impl Wiring {
    fn new(theory: &Theory) -> Self {
        let mut wiring = Self::default();
        let (junctions, atoms): (Vec<_>, Vec<_>) =
            theory.parts.iter().partition(|(_, part)| matches!(part, Part::And(_) | Part::Or(_)));
        for (&id, part) in atoms.into_iter().chain(junctions) {
            part.operands().iter().for_each(|&c| wiring.parents.entry(c).or_default().push(id));
            let dormant = part.operands().iter().filter(|c| wiring.needs[*c] > 0).count();
            let needs = match (part, part.role()) {
                (Part::And(operands), _) => usize::from(dormant == operands.len()),
                (Part::NotName(_), _) => 1,
                (Part::All(_) | Part::AtMost(..), Some(role)) if !theory.roles.hierarchy.is_reflexive(role) => {
                    // An attribute has its one successor by construction, so its ≤1 never wakes.
                    if matches!(part, Part::All(_)) || theory.roles.family(role).counted {
                        wiring.by_role.entry(role).or_default().push(id);
                    }
                    1
                }
                _ => dormant,
            };
            wiring.needs.insert(id, needs);
        }
        wiring.waking_axioms = theory.axioms.iter().copied().filter(|id| wiring.needs[id] == 0).collect();
        wiring
    }
}

enum Event {
    Ask(ConceptId),
    /// One of the things that the concept waits for has happened.
    Stir(ConceptId),
}

struct Search<'a> {
    theory: &'a Theory,
    wiring: &'a Wiring,
    last: usize,
    depths: Vec<Depth>,
    events: Vec<(usize, Event)>,
    restrictions: usize,
}

impl<'a> Search<'a> {
    fn run(theory: &'a Theory, wiring: &'a Wiring, last: usize) -> Result<Vec<Depth>, Diagnostic> {
        let mut search = Self { theory, wiring, last, depths: Vec::new(), events: Vec::new(), restrictions: 0 };
        search.open(0);
        search.ask_root(0, theory.query);
        for _ in 0..MAX_EVENTS {
            match search.events.pop() {
                Some((depth, Event::Ask(id))) => {
                    search.depths[depth].asked.insert(id);
                    search.activate(depth, id);
                }
                Some((depth, Event::Stir(id))) => search.stir(depth, id),
                None => return Ok(search.depths),
            }
            // An ∃ and a ∀ may share a variable.
            check_variables(search.restrictions / 2)?;
        }
        Err(too_large(&format!("has more than {MAX_EVENTS} subconcepts in its layers")))
    }

    fn open(&mut self, depth: usize) {
        if depth == self.depths.len() {
            self.depths.push(Depth::default());
            self.wiring.waking_axioms.iter().for_each(|&axiom| self.ask_root(depth, axiom));
        }
    }

    fn ask_root(&mut self, depth: usize, id: ConceptId) {
        if self.depths[depth].roots.insert(id) {
            self.events.push((depth, Event::Ask(id)));
        }
    }

    fn stir(&mut self, depth: usize, id: ConceptId) {
        let needs = self.depths[depth].needs.entry(id).or_insert(self.wiring.needs[&id]);
        let wakes = *needs == 1;
        *needs = needs.saturating_sub(1);
        if wakes {
            let parents = self.wiring.parents.get(&id).into_iter().flatten();
            self.events.extend(parents.map(|&parent| (depth, Event::Stir(parent))));
            if self.theory.axioms.binary_search(&id).is_ok() {
                self.ask_root(depth, id);
            }
            self.activate(depth, id);
        }
    }

    fn activate(&mut self, depth: usize, id: ConceptId) {
        let (here, part) = (&mut self.depths[depth], &self.theory.parts[&id]);
        let awake = *here.needs.get(&id).unwrap_or(&self.wiring.needs[&id]) == 0;
        if !awake || !here.asked.contains(&id) || !here.active.insert(id) {
            return;
        }
        self.events.extend(part.operands().iter().map(|&operand| (depth, Event::Ask(operand))));
        if let Some(role) = part.role() {
            here.active_by_role.entry(role).or_default().push(id);
            self.restrictions += 1;
        }
        match *part {
            Part::Name => self.events.extend(self.theory.opposite.get(&id).map(|&not| (depth, Event::Stir(not)))),
            Part::AtLeast(_, role, _) | Part::Eventually(role, _) => match self.theory.roles.family(role) {
                // The successor may count this edge, or rely on it, under any role of the family.
                family if family.counted && family.two_way => family.members.iter().for_each(|&r| self.edge(depth, r)),
                _ => self.edge(depth, role),
            },
            Part::All(ref passed) if self.theory.roles.hierarchy.is_reflexive(passed[0].0) => {
                self.ask_root(depth, passed[0].1);
            }
            _ => {}
        }
        self.connect(depth, id);
    }

    fn edge(&mut self, depth: usize, role: Role) {
        if self.depths[depth].forward.contains(&role) {
            return;
        }
        let (roles, next) = (&self.theory.roles, self.last.min(depth + 1));
        self.open(next);
        let supers = roles.hierarchy.supers(role);
        self.depths[depth].forward.extend(supers);
        supers.iter().for_each(|&r| self.use_role(depth, r));
        if roles.family(role).two_way {
            self.depths[next].backward.extend(supers.iter().map(|r| r.inverse()));
            supers.iter().for_each(|&r| self.use_role(next, r.inverse()));
        }
    }

    fn use_role(&mut self, depth: usize, role: Role) {
        let waiting = self.wiring.by_role.get(&role).into_iter().flatten();
        self.events.extend(waiting.map(|&id| (depth, Event::Stir(id))));
        for id in self.depths[depth].active_by_role.get(&role).cloned().unwrap_or_default() {
            self.connect(depth, id);
        }
    }

    /// Asks the neighbours for the fillers of an active restriction, along the edges known so far.
    fn connect(&mut self, depth: usize, id: ConceptId) {
        let part = &self.theory.parts[&id];
        for (role, filler) in part.fillers() {
            if self.depths[depth].forward.contains(&role) {
                self.ask_root(self.last.min(depth + 1), filler);
            }
            // Where nothing is counted, an ∃ never needs the predecessor.
            let looks_back = matches!(part, Part::All(_)) || self.theory.roles.family(role).counted;
            if looks_back && self.depths[depth].backward.contains(&role) {
                for predecessor in depth.checked_sub(1).into_iter().chain((depth == self.last).then_some(depth)) {
                    self.depths[predecessor].promises.insert(filler);
                    self.ask_root(predecessor, filler);
                }
            }
        }
    }
}
