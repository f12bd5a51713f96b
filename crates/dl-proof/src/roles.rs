//! Role inclusions, and how a mark moves along an edge.
//!
//! This is Horrocks and Sattler's automaton for ∀s.C, with a concept for each state, so that each transition is a
//! lemma. F = ∃s⁻.∀s.C is the final state, and I = ∀s.F the initial one.
//!
//! ```text
//! w ⊑ s:  I ⊑ ∀w.F        w∘s ⊑ s:  I ⊑ ∀w.I        s∘w ⊑ s:  F ⊑ ∀w.F
//! ```

use std::rc::Rc;

use dl_check::calculus::{Action, Atom, Class, Literal, Premise, Property, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::marks::{Kind, Mark};
use crate::steps::by;
use crate::theory::{Theory, X};

/// Irregular chains have endless automata, and only so much of one is followed.
const MAX_STATES: usize = 10_000;

/// word ⊑ sup
#[derive(Clone)]
struct Inclusion {
    word: Vec<Property>,
    sup: Property,
    premise: Option<Premise>,
    /// Whether the premise states the converse.
    is_reversed: bool,
}

impl Inclusion {
    fn along(&self, path: &[Term]) -> Option<Action> {
        let mut path = path.to_vec();
        if self.is_reversed {
            path.reverse();
        }
        by(self.premise.as_ref(), &path)
    }
}

/// The mark that a neighbour gets, and why: ¬from(x0) ∨ ¬r(x0, x1) ∨ to(x1).
pub type Moves = Rc<[(Mark, Premise)]>;

#[derive(Default)]
pub struct Roles {
    inclusions: Vec<Inclusion>,
    /// For each role, those above it and the last inclusion on the way there.
    above: FxHashMap<Property, FxHashMap<Property, Option<usize>>>,
    /// For each role that is not simple, the inclusions into it and into its equivalents that make it so.
    words: FxHashMap<Property, Vec<usize>>,
    /// For each role, those by which the initial and the final state of its automaton can be left.
    exits: FxHashMap<Property, [Vec<Property>; 2]>,
    moves: FxHashMap<(Mark, Property), Moves>,
    silent: FxHashMap<(Mark, Mark), Premise>,
}

impl Roles {
    /// Notes the clause if it is a role inclusion. Returns whether it is a chain, which has no other use.
    pub fn add(&mut self, clause: &[Literal], premise: Option<&Premise>) -> bool {
        let link = |literal: &Literal, from: usize, to: usize| match literal.atom {
            Atom::Related(r, Term::Variable(_, s), Term::Variable(_, t)) if (s as usize, t as usize) == (from, to) => {
                Some(r)
            }
            _ => None,
        };
        let Some((head, body)) = clause.split_last().filter(|(head, body)| head.positive && !body.is_empty()) else {
            return false;
        };
        let word = body.iter().enumerate().map(|(i, literal)| link(literal, i, i + 1).filter(|_| !literal.positive));
        let (Some(word), Some(sup)) = (word.collect::<Option<Vec<_>>>(), link(head, 0, body.len())) else {
            return false;
        };
        let reversed = word.iter().rev().map(|r| r.converse()).collect();
        self.inclusions.push(Inclusion { word, sup, premise: premise.cloned(), is_reversed: false });
        self.inclusions.push(Inclusion {
            word: reversed,
            sup: sup.converse(),
            premise: premise.cloned(),
            is_reversed: true,
        });
        body.len() > 1
    }

    pub fn close(&mut self, properties: &[Property]) {
        let roles = Vec::from_iter(properties.iter().flat_map(|&r| [r, r.converse()]));
        let mut from: FxHashMap<Property, Vec<usize>> = FxHashMap::default();
        let (plain, chains): (Vec<usize>, Vec<usize>) =
            (0..self.inclusions.len()).partition(|&i| self.inclusions[i].word.len() == 1);
        plain.iter().for_each(|&i| from.entry(self.inclusions[i].word[0]).or_default().push(i));
        for &role in &roles {
            let (mut above, mut queue) =
                (FxHashMap::from_iter([(role, None)]), std::collections::VecDeque::from([role]));
            while let Some(r) = queue.pop_front() {
                for &i in from.get(&r).into_iter().flatten() {
                    let sup = self.inclusions[i].sup;
                    above.entry(sup).or_insert_with(|| {
                        queue.push_back(sup);
                        Some(i)
                    });
                }
            }
            self.above.insert(role, above);
        }
        let composite = FxHashSet::from_iter(chains.iter().flat_map(|&i| self.supers(self.inclusions[i].sup)));
        for (i, Inclusion { word, sup, .. }) in self.inclusions.iter().enumerate() {
            if word.len() > 1 || composite.contains(&word[0]) && !self.is_below(*sup, word[0]) {
                for s in Vec::from_iter(self.supers(*sup).filter(|&s| self.is_below(s, *sup))) {
                    self.words.entry(s).or_default().push(i);
                }
            }
        }
        let starts = |mut stack: Vec<Property>| {
            let mut found = std::collections::BTreeSet::new();
            while let Some(r) = stack.pop() {
                if found.insert(r) {
                    stack.extend(self.words(r).map(|(_, word)| word[0]));
                }
            }
            Vec::from_iter(found)
        };
        let loops = |s: Property| self.words(s).filter(|(_, word)| word[0] == s).map(|(_, word)| word[1]).collect();
        self.exits = roles.iter().map(|&s| (s, [vec![s], loops(s)].map(starts))).collect();
    }

    fn exits(&self, role: Property, is_final: bool) -> &[Property] {
        self.exits.get(&role).map_or(&[], |exits| &exits[usize::from(is_final)])
    }

    pub fn supers(&self, role: Property) -> impl Iterator<Item = Property> {
        self.above.get(&role).into_iter().flat_map(|above| above.keys().copied())
    }

    fn is_below(&self, r: Property, s: Property) -> bool {
        self.above.get(&r).is_some_and(|above| above.contains_key(&s))
    }

    pub fn is_simple(&self, role: Property) -> bool {
        !self.words.contains_key(&role)
    }

    /// The words below s, with s in place of its equivalents.
    fn words(&self, s: Property) -> impl Iterator<Item = (usize, Vec<Property>)> {
        let plain = move |&r: &Property| if self.is_below(r, s) && self.is_below(s, r) { s } else { r };
        self.words.get(&s).into_iter().flatten().map(move |&i| (i, self.inclusions[i].word.iter().map(plain).collect()))
    }

    /// From r(a, b) to s(a, b).
    fn lift(&self, r: Property, mut s: Property, ends: [Term; 2]) -> impl Iterator<Item = Action> {
        let mut actions = Vec::new();
        while let Some(i) = self.above[&r][&s] {
            actions.extend(self.inclusions[i].along(&ends));
            s = self.inclusions[i].word[0];
        }
        actions.into_iter().rev()
    }

    /// From the word of an inclusion along the path to s between its ends.
    fn compose(&self, inclusion: usize, word: &[Property], s: Property, path: &[Term]) -> Vec<Action> {
        let inclusion = &self.inclusions[inclusion];
        let links = word.iter().zip(&inclusion.word).zip(path.windows(2));
        let lifted = links.flat_map(|((&own, &stated), ends)| self.lift(own, stated, [ends[0], ends[1]]));
        lifted.chain(inclusion.along(path)).chain(self.lift(inclusion.sup, s, [path[0], path[word.len()]])).collect()
    }
}

impl Theory<'_> {
    /// Whether the mark may move along one of the sorted roles.
    pub fn may_move(&self, mark: Mark, roles: &[Property]) -> bool {
        let exits = match self.marks.kind(mark) {
            _ if mark.is_absence() => return false,
            Kind::All(s, _) => self.roles.exits(s, false),
            Kind::Reached(s, ..) => self.roles.exits(s, true),
            _ => return false,
        };
        let (fewer, more) = if exits.len() < roles.len() { (exits, roles) } else { (roles, exits) };
        fewer.iter().any(|role| more.binary_search(role).is_ok())
    }

    /// What the mark gives to a neighbour by this very role. The roles above it have edges of their own.
    pub fn moves(&mut self, from: Mark, role: Property) -> Moves {
        if let Some(moves) = self.roles.moves.get(&(from, role)) {
            return moves.clone();
        }
        let (x, y) = (Term::Variable(role.converse().target(), 0), Term::Variable(role.target(), 1));
        let (mut moves, mut seen) = (Vec::new(), FxHashSet::from_iter([from]));
        let mut queue = std::collections::VecDeque::from([(from, Vec::new())]);
        while let (Some((state, path)), true) = (queue.pop_front(), seen.len() < MAX_STATES) {
            if let Kind::All(s, filler) = self.marks.kind(state)
                && s == role
                && self.is_initial(s, filler)
            {
                let edge = Premise::Edge(!self.marks.class(state), x, y);
                let clause =
                    vec![!self.marks.class(from).at(x), !Literal::related(role, x, y), self.marks.class(filler).at(y)];
                let actions = path.iter().cloned().chain([edge.clone()]).map(Action::Propagate);
                moves
                    .push((filler, if path.is_empty() { edge } else { self.ledger.schema(clause, actions.collect()) }));
            }
            for (next, premise) in self.silent_moves(state, role) {
                if seen.insert(next) && path.len() <= 2 * self.roles.above.len() {
                    queue.push_back((next, [&path[..], &[premise]].concat()));
                }
            }
        }
        self.roles.moves.entry((from, role)).or_insert(moves.into()).clone()
    }

    /// Whether ∀s.filler can be the initial state. The filler must carry on where s∘w ⊑ s.
    fn is_initial(&self, s: Property, filler: Mark) -> bool {
        matches!(self.marks.kind(filler), Kind::Reached(r, ..) if r == s && !filler.is_absence())
            || self.roles.words(s).all(|(_, word)| word[0] != s)
    }

    /// The states that follow from this one at the same element, and that may move by the role.
    fn silent_moves(&mut self, state: Mark, role: Property) -> Vec<(Mark, Premise)> {
        let (s, end, is_final) = match self.marks.kind(state) {
            Kind::All(s, filler) if !self.is_initial(s, filler) => {
                let origin = self.marks.class(state);
                let reached = self.marks.add(&mut self.ledger.classes, Kind::Reached(s, origin, Some(filler)));
                let initial = self.marks.add(&mut self.ledger.classes, Kind::All(s, reached));
                return vec![(initial, self.silent_move(state, initial, |theory| theory.spread(origin, initial, X)))];
            }
            Kind::All(s, filler) => (s, filler, false),
            Kind::Reached(s, ..) => (s, state, true),
            _ => return Vec::new(),
        };
        let skipped = usize::from(is_final);
        let is_useful =
            |word: &[Property]| (word[0] == s) == is_final && self.roles.exits(word[skipped], false).contains(&role);
        let words = Vec::from_iter(self.roles.words(s).filter(|(_, word)| is_useful(word)));
        let follow = |(inclusion, word): (usize, Vec<Property>)| {
            let mut states = vec![end];
            for &r in word[skipped..].iter().rev() {
                states.insert(0, self.marks.add(&mut self.ledger.classes, Kind::All(r, states[0])));
            }
            let prove = |theory: &mut Self| {
                let classes: Vec<Class> = states.iter().map(|&state| theory.marks.class(state)).collect();
                let (from, mut path) =
                    (theory.marks.class(state), Vec::from_iter((0..states.len() as u32).map(Term::element)));
                let mut actions = Vec::from_iter(
                    classes.iter().zip(path.windows(2)).map(|(&all, ends)| Action::Witness(!all, ends[0], ends[1])),
                );
                let (last, origin) = (path[path.len() - 1], Term::element(path.len() as u32));
                if is_final {
                    actions.push(Action::Witness(from, X, origin));
                    path.insert(0, origin);
                }
                actions.extend(theory.roles.compose(inclusion, &word, s, &path));
                actions.push(Action::Propagate(if is_final {
                    Premise::Edge(from, last, origin)
                } else {
                    Premise::Edge(!from, X, last)
                }));
                theory.ledger.schema(vec![!from.at(X), classes[0].at(X)], actions)
            };
            (states[0], self.silent_move(state, states[0], prove))
        };
        words.into_iter().map(follow).collect()
    }

    fn silent_move(&mut self, from: Mark, to: Mark, prove: impl FnOnce(&mut Self) -> Premise) -> Premise {
        self.roles.silent.get(&(from, to)).cloned().unwrap_or_else(|| {
            let premise = prove(self);
            self.roles.silent.insert((from, to), premise.clone());
            premise
        })
    }
}
