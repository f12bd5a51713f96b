//! What can matter at each [place](super::places) of a model: the TBox, unfolded lazily.
//!
//! An element is given no name and no edge that nothing at its place asks for. That alone satisfies many concepts,
//! which are *dormant* there: ¬A if A is not asked for, ∀r.C and ≤n r.C if no edge has the role r, a union with a
//! dormant operand, and an intersection of dormant ones. A concept is *active* if it is asked for and is not dormant.
//! Only then are its operands and fillers asked for. Every axiom is asked for at every place.

mod links;

use std::collections::{BTreeMap, BTreeSet};

use dl_syntax::{ConceptId, Diagnostic, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::abox::Groups;
use super::parts::Part;
use super::places::Place;
use super::theory::Theory;
use crate::script::{check_variables, too_large};

/// A concept can recur at every depth, so the work has a bound of its own.
const MAX_EVENTS: usize = 20_000_000;

/// What wakes what, at any place.
#[derive(Default)]
pub(super) struct Wiring {
    /// For a concept that can be dormant, the junctions that it is an operand of.
    parents: FxHashMap<ConceptId, Vec<ConceptId>>,
    /// What an edge of a tree wakes, and what a link does.
    by_edge: FxHashMap<Role, Vec<ConceptId>>,
    by_link: FxHashMap<Role, Vec<ConceptId>>,
    /// By individual, the negations of its nominals.
    by_individual: FxHashMap<usize, Vec<ConceptId>>,
    /// How many operands, or for other concepts events, it takes to wake each concept. With 0 it is never dormant.
    needs: Vec<u32>,
    waking_axioms: Vec<ConceptId>,
}

impl Wiring {
    pub fn new(theory: &Theory) -> Self {
        let mut wiring = Self { needs: vec![0; theory.terms.concept_count()], ..Self::default() };
        let (junctions, atoms): (Vec<_>, Vec<_>) =
            theory.parts.iter().partition(|(_, part)| matches!(part, Part::And(_) | Part::Or(_)));
        for (id, part) in atoms.into_iter().chain(junctions) {
            let mut dormant = 0;
            for &operand in part.operands().iter().filter(|c| wiring.needs[c.index()] > 0) {
                wiring.parents.entry(operand).or_default().push(id);
                dormant += 1;
            }
            let needs = match *part {
                Part::And(ref operands) => u32::from(dormant as usize == operands.len()),
                Part::NotName(_) => 1,
                Part::NotNominal(individual) => {
                    wiring.by_individual.entry(individual).or_default().push(id);
                    1
                }
                Part::NotLoop(role) => {
                    wiring.by_link.entry(role).or_default().push(id);
                    1
                }
                Part::All(_) | Part::AtMost(..) if !theory.roles.hierarchy.is_reflexive(part.filler().0) => {
                    for (role, _) in part.fillers() {
                        wiring.by_link.entry(role).or_default().push(id);
                        // An attribute has its one successor by construction, so only a link wakes its ≤1.
                        if matches!(part, Part::All(_)) || theory.roles.family(role).counted {
                            wiring.by_edge.entry(role).or_default().push(id);
                        }
                    }
                    1
                }
                _ => dormant,
            };
            wiring.needs[id.index()] = needs;
        }
        wiring.waking_axioms = theory.axioms.iter().copied().filter(|id| wiring.needs[id.index()] == 0).collect();
        wiring
    }
}

/// How the elements of the trees are sorted into places.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// By the kind of the edge that leads to them. This finds what is [`Wanted`].
    ByKind,
    /// By depth, down to this one.
    ByDepth(usize),
}

/// Where an individual may be needed as a witness.
#[derive(Clone, Default)]
pub(super) struct Wanted {
    /// By kind of successor, the groups that a nominal may ask it to be in.
    pub groups: BTreeMap<usize, BTreeSet<usize>>,
    /// The roles and groups of the links that start in a tree.
    from_trees: FxHashSet<(Role, usize)>,
}

enum Event {
    Ask(ConceptId),
    /// One of the things that the concept waits for has happened.
    Stir(ConceptId),
    /// A link to this place can have the role.
    Link(usize, Role),
}

/// A concept is active once it is asked for and needs nothing more.
struct State {
    asked: bool,
    /// What is left of [`Wiring::needs`].
    needs: u32,
}

/// What is known of a place only while searching.
#[derive(Default)]
struct Progress {
    /// For the concepts that have been asked for or stirred.
    states: FxHashMap<ConceptId, State>,
    active_by_role: FxHashMap<Role, Vec<ConceptId>>,
    /// The roles of links, closed upwards.
    linked: FxHashSet<Role>,
}

pub(super) struct Search<'a> {
    pub places: Vec<Place>,
    pub wanted: Wanted,
    theory: &'a Theory,
    wiring: &'a Wiring,
    groups: &'a Groups,
    layout: Layout,
    progress: Vec<Progress>,
    /// In the layout by kind: the kinds, in the order of their places.
    kinds: indexmap::IndexSet<usize, rustc_hash::FxBuildHasher>,
    /// By kind of successor, the active ≥ that ask for one, with their places.
    seekers: FxHashMap<usize, Vec<(usize, ConceptId)>>,
    events: Vec<(usize, Event)>,
    restrictions: usize,
}

impl<'a> Search<'a> {
    pub fn run(
        theory: &'a Theory,
        wiring: &'a Wiring,
        groups: &'a Groups,
        layout: Layout,
        wanted: Wanted,
    ) -> Result<Self, Diagnostic> {
        let (places, progress, kinds, seekers, events, restrictions) = Default::default();
        let mut search =
            Self { places, wanted, theory, wiring, groups, layout, progress, kinds, seekers, events, restrictions };
        (0..groups.members.len().max(1)).for_each(|place| search.open(place));
        search.ask_root(0, theory.query);
        search.assert();
        for _ in 0..MAX_EVENTS {
            match search.events.pop() {
                Some((place, Event::Ask(id))) => {
                    let state = search.state(place, id);
                    if !std::mem::replace(&mut state.asked, true) && state.needs == 0 {
                        search.activate(place, id);
                    }
                }
                Some((place, Event::Stir(id))) => search.stir(place, id),
                Some((place, Event::Link(to, role))) => search.link(place, to, role),
                None => {
                    search.places.iter_mut().for_each(|place| place.active.sort_unstable());
                    return Ok(search);
                }
            }
            // An ∃ and a ∀ may share a variable.
            check_variables(search.restrictions / 2)?;
        }
        Err(too_large(&format!("has more than {MAX_EVENTS} subconcepts in its layers")))
    }

    fn is_group(&self, place: usize) -> bool {
        place < self.groups.members.len()
    }

    fn open(&mut self, place: usize) {
        if place == self.places.len() {
            self.places.push(Place::default());
            self.progress.push(Progress::default());
            self.wiring.waking_axioms.iter().for_each(|&axiom| self.ask_root(place, axiom));
        }
    }

    fn ask_root(&mut self, place: usize, id: ConceptId) {
        if self.places[place].roots.insert(id) {
            self.events.push((place, Event::Ask(id)));
        }
    }

    fn stir_all(&mut self, place: usize, waiting: Option<&Vec<ConceptId>>) {
        self.events.extend(waiting.into_iter().flatten().map(|&id| (place, Event::Stir(id))));
    }

    fn state(&mut self, place: usize, id: ConceptId) -> &mut State {
        self.progress[place].states.entry(id).or_insert(State { asked: false, needs: self.wiring.needs[id.index()] })
    }

    fn stir(&mut self, place: usize, id: ConceptId) {
        let state = self.state(place, id);
        let (wakes, is_asked) = (state.needs == 1, state.asked);
        state.needs = state.needs.saturating_sub(1);
        if wakes {
            self.stir_all(place, self.wiring.parents.get(&id));
            if self.theory.axioms.binary_search(&id).is_ok() {
                self.ask_root(place, id);
            }
            if is_asked {
                self.activate(place, id);
            }
        }
    }

    fn activate(&mut self, place: usize, id: ConceptId) {
        self.places[place].active.push(id);
        let (here, roles) = (&mut self.progress[place], &self.theory.roles);
        let part = &self.theory.parts[&id];
        if matches!(part, Part::Eventually(..)) && place < self.groups.members.len() {
            return self.ask_root(place, self.theory.first_steps[&id]);
        }
        self.events.extend(part.operands().iter().map(|&operand| (place, Event::Ask(operand))));
        part.fillers().for_each(|(role, _)| here.active_by_role.entry(role).or_default().push(id));
        self.restrictions += usize::from(part.role().is_some());
        match *part {
            Part::Name => self.events.extend(self.theory.opposite.get(&id).map(|&not| (place, Event::Stir(not)))),
            Part::AtLeast(_, role, _) | Part::Eventually(role, _) => match roles.family(role) {
                family if family.counts_back => {
                    // The successor may count this edge, or rely on it, under any role of the family.
                    family.members.iter().for_each(|&r| self.edge(place, r));
                    // If it needs a loop, so may this element, of which it could be a copy.
                    self.events.extend(family.has_loops.then_some((place, Event::Link(place, role))));
                }
                _ => self.edge(place, role),
            },
            Part::All(ref passed) if roles.hierarchy.is_reflexive(passed[0].0) => self.ask_root(place, passed[0].1),
            _ => {}
        }
        self.connect(place, id);
        self.activate_links(place, id, part);
    }

    fn edge(&mut self, place: usize, role: Role) {
        let (roles, first) = (&self.theory.roles, self.groups.members.len());
        let next = match self.layout {
            Layout::ByKind => first + self.kinds.insert_full(roles.kind(role)).0,
            Layout::ByDepth(last) => (place + 1).clamp(first, first + last),
        };
        self.open(next);
        for &above in roles.hierarchy.supers(role) {
            let known = self.places[place].forward.entry(above).or_default();
            if !known.contains(&next) {
                known.push(next);
                self.use_role(place, above);
                if roles.family(role).two_way {
                    self.places[next].backward.entry(above.inverse()).or_default().push(place);
                    self.use_role(next, above.inverse());
                }
            }
        }
    }

    fn use_role(&mut self, place: usize, role: Role) {
        self.stir_all(place, self.wiring.by_edge.get(&role));
        self.active_over(place, role).into_iter().for_each(|id| self.connect(place, id));
    }

    /// The active restrictions that have the role.
    fn active_over(&self, place: usize, role: Role) -> Vec<ConceptId> {
        self.progress[place].active_by_role.get(&role).cloned().unwrap_or_default()
    }

    /// Asks the neighbours in the tree for the fillers of an active restriction, along the edges known so far.
    fn connect(&mut self, place: usize, id: ConceptId) {
        let part = &self.theory.parts[&id];
        for (role, filler) in part.fillers() {
            for next in self.places[place].forward.get(&role).cloned().unwrap_or_default() {
                self.ask_root(next, filler);
            }
            if matches!(part, Part::All(_)) || self.theory.roles.family(role).counts_back {
                for predecessor in self.places[place].backward.get(&role).cloned().unwrap_or_default() {
                    self.places[predecessor].promises.insert(filler);
                    self.ask_root(predecessor, filler);
                }
            }
        }
    }
}
