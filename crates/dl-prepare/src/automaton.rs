//! The paths that imply a role, as a small automaton (Horrocks and Sattler).
//!
//! A letter s reads one edge along s or a role below it. Every state costs a literal for each ∀ over the role, and a
//! fact wherever a path leads to it, so states and transitions that another one simulates are removed.

use std::sync::Arc;

use dl_syntax::Role;
use indexmap::IndexSet;
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::roles::RoleBox;

/// Simulation is quadratic, so a larger automaton stays as it is.
const MAX_REDUCED_TRANSITIONS: usize = 20_000;
const MAX_REDUCED_STATES: usize = 2_000;

/// Which way to err where a problem can only be bounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Side {
    /// Every model is kept.
    #[default]
    Weaker,
    /// No model is added.
    Stronger,
}

/// Free of empty transitions. State 0 is the initial one, and does not accept.
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    /// By number.
    pub states: Vec<State>,
}

/// A state of an [`Automaton`].
#[derive(Clone, Debug, Default)]
pub struct State {
    /// Whether a path that leads here implies the role.
    pub accepts: bool,
    /// Each letter, and the state that it leads to.
    pub next: Vec<(Role, usize)>,
}

/// The least of the roles equivalent to this one, which stands for them all.
pub fn canonical(roles: &RoleBox, role: Role) -> Role {
    roles.supers(role).iter().copied().find(|&other| roles.is_equivalent(role, other)).unwrap_or(role)
}

/// The automata of the roles that are not simple, each built when first needed.
///
/// Irregular chains make roles depend on each other, and their paths need not form a regular language. The weaker side
/// then reads such a role as one edge where it is met again. The stronger side has one copy of each of them, and may
/// return from it to any place that leads there (Mohri and Nederhof).
#[derive(Clone, Debug)]
pub struct Automata {
    /// It matters only for irregular chains.
    pub side: Side,
    built: FxHashMap<Role, Arc<Automaton>>,
}

type Word = (usize, Vec<Role>, usize);

impl Automata {
    /// None is built yet.
    pub fn new(side: Side) -> Self {
        Self { side, built: FxHashMap::default() }
    }

    /// The automaton of the paths that imply the role.
    pub fn of(&mut self, roles: &RoleBox, role: Role) -> Arc<Automaton> {
        let role = canonical(roles, role);
        if let Some(known) = self.built.get(&role) {
            return known.clone();
        }
        let (mut needed, mut all_words, mut uses) =
            (IndexSet::<Role, FxBuildHasher>::from_iter([role]), Vec::new(), Vec::new());
        while let Some(&next) = needed.get_index(all_words.len()) {
            let words = words(roles, next);
            let letters = words
                .iter()
                .flat_map(|(_, word, _)| word)
                .filter(|s| !roles.is_simple(**s) && !self.built.contains_key(s));
            uses.extend(letters.map(|&letter| (all_words.len() as u32, needed.insert_full(letter).0 as u32)));
            all_words.push(words);
        }
        // Each component comes after those that it uses. Only irregular chains give one of several roles, or a loop.
        for component in tarjan_scc(&DiGraph::<(), ()>::from_edges(uses.into_iter().chain([(0, 0)]))) {
            let members =
                Vec::from_iter(component.iter().map(|node| (needed[node.index()], &all_words[node.index()][..])));
            for (place, member) in members.iter().enumerate() {
                let automaton = match self.side {
                    Side::Weaker => self.build(roles, &[*member], false),
                    Side::Stronger => self.build(roles, &[&members[place..], &members[..place]].concat(), true),
                };
                self.built.insert(member.0, Arc::new(automaton));
            }
        }
        self.built[&role].clone()
    }

    /// The automaton of the first role. With `sharing`, words lead through the one copy of each of the roles.
    fn build(&self, roles: &RoleBox, members: &[(Role, &[Word])], sharing: bool) -> Automaton {
        let mut draft = Draft::new();
        (2..2 * members.len()).for_each(|_| _ = draft.add_state());
        for (first, &(role, words)) in (0..).step_by(2).zip(members) {
            draft.states[first + START].next.push((role, first + END));
            draft.empty[first + END].extend(roles.is_transitive(role).then_some(first + START));
            for (from, word, to) in words {
                let mut here = first + from;
                for (place, letter) in word.iter().enumerate() {
                    let there = if place + 1 == word.len() { first + to } else { draft.add_state() };
                    match (members.iter().position(|member| sharing && member.0 == *letter), self.built.get(letter)) {
                        (Some(member), _) => {
                            draft.empty[here].push(2 * member + START);
                            draft.empty[2 * member + END].push(there);
                        }
                        (_, Some(inner)) if !roles.is_simple(*letter) => draft.embed(here, inner, there),
                        _ => draft.states[here].next.push((*letter, there)),
                    }
                    here = there;
                }
            }
        }
        draft.finish().reduced(roles, false)
    }

    /// The paths after which an element is in a class, if that is the range of each of `ranged`. The initial state is
    /// taken to hold everywhere. That an edge along one of `settled` leads into the class is known by other means.
    pub fn of_range(&mut self, roles: &RoleBox, ranged: &[Role], settled: &[Role]) -> Automaton {
        let mut draft = Draft::new();
        draft.states[START].next.extend(settled.iter().map(|&role| (canonical(roles, role), END)));
        ranged.iter().for_each(|&role| draft.embed(START, &self.of(roles, role), END));
        draft.finish().reduced(roles, true)
    }
}

const START: usize = 0;
const END: usize = 1;

/// The words over smaller roles that lead from state to state in the automaton of r:
///
/// ```text
/// w ⊑ r: START to END        r ∘ w ⊑ r: END to END        w ∘ r ⊑ r: START to START
/// ```
fn words(roles: &RoleBox, role: Role) -> Vec<Word> {
    let same = |s: &Role| roles.is_equivalent(*s, role);
    let spelt = |word: &[Role]| Vec::from_iter(word.iter().map(|&s| canonical(roles, s)));
    let chains = roles.chains().iter().filter(|(chain, s)| same(s) && !(chain.len() == 2 && chain.iter().all(same)));
    let mut words = Vec::from_iter(chains.map(|(chain, _)| match &chain[..] {
        [first, rest @ ..] if same(first) => (END, spelt(rest), END),
        [rest @ .., last] if same(last) => (START, spelt(rest), START),
        _ => (START, spelt(chain), END),
    }));
    // The largest roles below r take care of those below them.
    let is_complex = |s: &Role| !same(s) && !roles.is_simple(*s) && canonical(roles, *s) == *s;
    let is_largest = |s: &Role| !roles.supers(*s).iter().any(|t| t != s && is_complex(t) && roles.is_sub(*t, role));
    words.extend(roles.subs(role).iter().filter(|s| is_complex(s) && is_largest(s)).map(|&s| (START, vec![s], END)));
    words.sort_unstable();
    words.dedup();
    words
}

/// An automaton with empty transitions.
struct Draft {
    states: Vec<State>,
    empty: Vec<Vec<usize>>,
}

impl Draft {
    fn new() -> Self {
        Self { states: vec![State::default(), State { accepts: true, next: Vec::new() }], empty: vec![Vec::new(); 2] }
    }

    fn add_state(&mut self) -> usize {
        self.states.push(State::default());
        self.empty.push(Vec::new());
        self.states.len() - 1
    }

    fn embed(&mut self, from: usize, inner: &Automaton, to: usize) {
        let offset = self.states.len();
        self.empty[from].push(offset);
        for state in &inner.states {
            let next = state.next.iter().map(|&(role, target)| (role, target + offset)).collect();
            self.states.push(State { accepts: false, next });
            self.empty.push(Vec::from_iter(state.accepts.then_some(to)));
        }
    }

    fn finish(self) -> Automaton {
        let mut seen_from = vec![usize::MAX; self.states.len()];
        let close = |start: usize| {
            let (mut state, mut pending) = (State::default(), vec![start]);
            while let Some(next) = pending.pop() {
                if std::mem::replace(&mut seen_from[next], start) != start {
                    state.accepts |= self.states[next].accepts;
                    state.next.extend(&self.states[next].next);
                    pending.extend(&self.empty[next]);
                }
            }
            state
        };
        Automaton { states: (0..self.states.len()).map(close).collect() }.trimmed()
    }
}

impl Automaton {
    /// Whether it accepts r, r ∘ r and so on, and nothing else.
    pub fn is_transitive_closure(&self) -> bool {
        matches!(&self.states[..], [start, end] if start.next == end.next && matches!(start.next[..], [(_, END)]))
    }

    /// Whether some transition reads an edge along the role.
    pub fn reads(&self, roles: &RoleBox, role: Role) -> bool {
        self.states.iter().flat_map(|state| &state.next).any(|&(letter, _)| roles.is_sub(role, letter))
    }

    /// Without the states that lie on no accepted path.
    fn trimmed(self) -> Self {
        let mut sources = vec![Vec::new(); self.states.len()];
        for (from, state) in self.states.iter().enumerate() {
            state.next.iter().for_each(|&(_, to)| sources[to].push(from));
        }
        let mut useful = vec![false; self.states.len()];
        let mut pending = Vec::from_iter((0..self.states.len()).filter(|&q| self.states[q].accepts));
        while let Some(q) = pending.pop() {
            if !std::mem::replace(&mut useful[q], true) {
                pending.extend(&sources[q]);
            }
        }
        let (mut order, mut place, mut states) = (vec![START], vec![None; self.states.len()], Vec::new());
        place[START] = Some(START);
        while let Some(&old) = order.get(states.len()) {
            let renumber = |&(role, to): &(Role, usize)| {
                let new = *place[to].get_or_insert(order.len());
                order.extend((new == order.len()).then_some(to));
                (role, new)
            };
            let mut next = Vec::from_iter(self.states[old].next.iter().filter(|(_, to)| useful[*to]).map(renumber));
            next.sort_unstable();
            next.dedup();
            states.push(State { accepts: self.states[old].accepts, next });
        }
        Self { states }
    }

    /// `above[q][p]` if p can answer every move of q, and so accepts all that q does.
    fn simulation(&self, roles: &RoleBox) -> Vec<Vec<bool>> {
        let row = |q: &State| Vec::from_iter(self.states.iter().map(|p| p.accepts || !q.accepts));
        let mut above = Vec::from_iter(self.states.iter().map(row));
        let mut movers: FxHashMap<(Role, usize), Vec<usize>> = FxHashMap::default();
        let mut by_letter: FxHashMap<Role, Vec<(usize, usize)>> = FxHashMap::default();
        for (from, state) in self.states.iter().enumerate() {
            for &(role, to) in &state.next {
                movers.entry((role, to)).or_default().push(from);
                by_letter.entry(role).or_default().push((from, to));
            }
        }
        let (mut answers, mut changed) = (vec![false; self.states.len()], true);
        while std::mem::take(&mut changed) {
            for (&(role, to), sources) in &movers {
                answers.fill(false);
                for &(p, target) in roles.supers(role).iter().filter_map(|s| by_letter.get(s)).flatten() {
                    answers[p] |= above[to][target];
                }
                for &q in sources {
                    for (simulates, &answers) in above[q].iter_mut().zip(&answers) {
                        changed |= *simulates && !answers;
                        *simulates &= answers;
                    }
                }
            }
        }
        above
    }

    /// With `anywhere`, a path may start at any edge, so a move that the initial state can answer is needless.
    fn reduced(mut self, roles: &RoleBox, anywhere: bool) -> Self {
        let size = |automaton: &Self| automaton.states.iter().map(|state| state.next.len()).sum::<usize>();
        while size(&self) <= MAX_REDUCED_TRANSITIONS && self.states.len() <= MAX_REDUCED_STATES {
            let (before, above) = (size(&self), self.simulation(roles));
            let first_alike = |q: usize| (0..q).find(|&p| above[q][p] && above[p][q]).unwrap_or(q);
            let merged = Vec::from_iter((0..self.states.len()).map(first_alike));
            let answers = |(s, p): (Role, usize), (r, q): (Role, usize)| above[q][p] && roles.is_sub(r, s);
            let mut initial = Vec::new();
            for (index, state) in self.states.iter_mut().enumerate() {
                let mut all = Vec::from_iter(state.next.iter().map(|&(role, to)| (role, merged[to])));
                all.sort_unstable();
                all.dedup();
                let needless = |own: (Role, usize)| {
                    all.iter().any(|&other| other != own && answers(other, own))
                        || initial.iter().any(|&other| answers(other, own))
                };
                state.next = all.iter().copied().filter(|&own| !needless(own)).collect();
                if anywhere && index == START {
                    initial = state.next.clone();
                }
            }
            self = self.trimmed();
            if size(&self) == before {
                break;
            }
        }
        self
    }
}
