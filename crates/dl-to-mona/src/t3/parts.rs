//! Every concept that a layer can come to need, in the few shapes that T3 knows.

use std::ops::Index;

use dl_prepare::automaton::{Automata, Side};
use dl_prepare::{Nnf, RoleBox};
use dl_syntax::{Concept, ConceptId, Role, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::abox::Abox;

/// A concept as T3 sees it. Constants are empty junctions, ∃r*.C is C ⊔ ∃r⁺.C, and ∀r*.C is C ⊓ ∀r.∀r*.C.
pub(super) enum Part {
    Name,
    NotName(ConceptId),
    And(Box<[ConceptId]>),
    Or(Box<[ConceptId]>),
    /// ∀r.C, as what a neighbour by each role must satisfy: C for r, which comes first, and ∀t.C for each
    /// transitive t ⊑ r. With a chain below r, it is a state of r's automaton, and these are its transitions.
    All(Box<[(Role, ConceptId)]>),
    /// ≥n r.C, and so ∃r.C.
    AtLeast(u32, Role, ConceptId),
    /// ≤n r.C, given by ¬C: what the neighbours that do not count satisfy.
    AtMost(u32, Role, ConceptId),
    /// ∃r⁺.C
    Eventually(Role, ConceptId),
    /// {a}, by the number of the individual.
    Nominal(usize),
    NotNominal(usize),
    /// ∃r.Self
    Loop(Role),
    NotLoop(Role),
    /// The individual satisfies the concept, whichever element is speaking.
    At(usize, ConceptId),
}

impl Part {
    /// The role of a restriction, or the first of them.
    pub fn role(&self) -> Option<Role> {
        match *self {
            Self::All(ref passed) => Some(passed[0].0),
            Self::AtLeast(_, role, _) | Self::AtMost(_, role, _) | Self::Eventually(role, _) => Some(role),
            _ => None,
        }
    }

    /// The operands of a junction.
    pub fn operands(&self) -> &[ConceptId] {
        match self {
            Self::And(operands) | Self::Or(operands) => operands,
            _ => &[],
        }
    }

    /// What a restriction may ask of a neighbour, with the role that leads there.
    pub fn fillers(&self) -> impl Iterator<Item = (Role, ConceptId)> {
        let (passed, only) = match *self {
            Self::All(ref passed) => (&passed[..], None),
            Self::AtLeast(_, r, c) | Self::AtMost(_, r, c) | Self::Eventually(r, c) => (&[][..], Some((r, c))),
            _ => (&[][..], None),
        };
        passed.iter().copied().chain(only)
    }

    /// The fillers of a ∀ or ≤: what it asks of each neighbour that it does not count.
    pub fn demands(&self) -> impl Iterator<Item = (Role, ConceptId)> {
        self.fillers().filter(|_| matches!(self, Self::All(_) | Self::AtMost(..)))
    }

    /// The first of the fillers of a restriction.
    pub fn filler(&self) -> (Role, ConceptId) {
        self.fillers().next().expect("a restriction")
    }
}

/// Closes concepts in negation normal form under operands and fillers.
pub(super) struct Closer<'a> {
    pub terms: &'a mut Terms,
    pub nnf: &'a mut Nnf,
    pub roles: &'a RoleBox,
    /// It gains the individuals of nominals, and one for each use of the top role.
    pub abox: &'a mut Abox,
    /// They gain one for each ∀ over the top role.
    pub axioms: &'a mut Vec<ConceptId>,
}

/// Closed under operands and fillers.
#[derive(Default)]
pub(super) struct Parts(Vec<Option<Part>>);

impl Parts {
    pub fn get(&self, id: &ConceptId) -> Option<&Part> {
        self.0.get(id.index())?.as_ref()
    }

    /// Each junction comes after its operands.
    pub fn iter(&self) -> impl Iterator<Item = (ConceptId, &Part)> {
        self.0.iter().enumerate().filter_map(|(index, part)| Some((index.into(), part.as_ref()?)))
    }

    pub fn values(&self) -> impl Iterator<Item = &Part> {
        self.0.iter().flatten()
    }

    fn insert(&mut self, id: ConceptId, part: Part) {
        self.0.resize_with(self.0.len().max(id.index() + 1), || None);
        self.0[id.index()] = Some(part);
    }
}

impl Index<&ConceptId> for Parts {
    type Output = Part;

    fn index(&self, id: &ConceptId) -> &Part {
        self.get(id).expect("parts are closed")
    }
}

/// What is left to do: concepts, some with the part that was made for them.
type Pending = Vec<(ConceptId, Option<Part>)>;

impl Closer<'_> {
    pub fn close(&mut self, parts: &mut Parts, roots: Vec<ConceptId>) {
        let chained = self.roles.chains().iter().flat_map(|(_, role)| self.roles.supers(*role));
        let (chained, mut automata) = (FxHashSet::from_iter(chained.copied()), Automata::new(Side::Weaker));
        let (mut pending, mut made) = (Pending::from_iter(roots.into_iter().map(|id| (id, None))), Pending::new());
        // Parts that were made come first, as their ids would otherwise be read as they are written.
        while let Some((id, part)) = made.pop().or_else(|| pending.pop()) {
            if parts.get(&id).is_some() {
                continue;
            }
            let part = part.unwrap_or_else(|| match self.terms[id] {
                Concept::All(Role::TOP, c) => self.everywhere(c, &mut pending, &mut made),
                Concept::All(role, c) if chained.contains(&role) => self.states(&mut automata, role, c, &mut made),
                _ => self.part(id),
            });
            let asked = if let Part::At(_, c) = part { Some(c) } else { None };
            let below = part.operands().iter().copied().chain(part.fillers().map(|(_, filler)| filler)).chain(asked);
            pending.extend(below.filter(|c| parts.get(c).is_none()).map(|c| (c, None)));
            parts.insert(id, part);
        }
    }

    fn part(&mut self, id: ConceptId) -> Part {
        let (terms, roles) = (&mut *self.terms, self.roles);
        match terms[id].clone() {
            Concept::Top => Part::And([].into()),
            Concept::Bottom => Part::Or([].into()),
            Concept::Name(_) => Part::Name,
            Concept::Nominal(a) => Part::Nominal(self.abox.number(a)),
            Concept::HasSelf(role) => Part::Loop(role),
            Concept::Not(atom) => match terms[atom] {
                Concept::Nominal(a) => Part::NotNominal(self.abox.number(a)),
                Concept::HasSelf(role) => Part::NotLoop(role),
                _ => Part::NotName(atom),
            },
            Concept::And(operands) => Part::And(operands),
            Concept::Or(operands) => Part::Or(operands),
            Concept::Some(Role::TOP, c) | Concept::SomeStar(Role::TOP, c) => {
                let conjuncts = if let Concept::And(conjuncts) = &terms[c] { &conjuncts[..] } else { &[c] };
                let named =
                    conjuncts.iter().find_map(|&it| if let Concept::Nominal(a) = terms[it] { Some(a) } else { None });
                Part::At(self.abox.number(named.unwrap_or_else(|| terms.individuals.fresh("somewhere"))), c)
            }
            Concept::SomeStar(role, c) => Part::Or([c, terms.some(role, id)].into()),
            Concept::AllStar(role, c) => Part::And([c, terms.all(role, id)].into()),
            Concept::All(role, c) => {
                let transitive = roles.subs(role).iter().filter(|&&t| roles.is_transitive(t));
                Part::All([(role, c)].into_iter().chain(transitive.map(|&t| (t, terms.all(t, c)))).collect())
            }
            Concept::Some(role, c) => match terms[c] {
                Concept::SomeStar(same, goal) if same == role => Part::Eventually(role, goal),
                _ => Part::AtLeast(1, role, c),
            },
            Concept::AtLeast(n, role, c) => Part::AtLeast(n, role, c),
            Concept::AtMost(n, role, c) => Part::AtMost(n, role, self.nnf.negated(terms, c)),
            _ => unreachable!("all else was refused"),
        }
    }

    fn fresh_name(&mut self, stem: &str) -> ConceptId {
        let class = self.terms.classes.fresh(stem);
        self.terms.add(Concept::Name(class))
    }

    /// ∀⊤.C is w : X for a fresh w and X, with the axiom (w : ¬X) ⊔ C.
    fn everywhere(&mut self, c: ConceptId, pending: &mut Pending, made: &mut Pending) -> Part {
        let flag = self.abox.number(self.terms.individuals.fresh("everywhere"));
        let [raised, lowered] = ["raised", "lowered"].map(|stem| self.fresh_name(stem));
        made.push((lowered, Some(Part::At(flag, self.terms.not(raised)))));
        let axiom = self.terms.or([lowered, c]);
        self.axioms.push(axiom);
        pending.push((axiom, None));
        Part::At(flag, raised)
    }

    /// ∀r.C as the initial state of r's automaton. Every other state that has a transition gets a fresh name, and an
    /// edge into an accepting one asks for C.
    fn states(&mut self, automata: &mut Automata, role: Role, c: ConceptId, made: &mut Pending) -> Part {
        let automaton = automata.of(self.roles, role);
        let mut entered = FxHashMap::default();
        for &(_, to) in automaton.states.iter().flat_map(|state| &state.next) {
            entered.entry(to).or_insert_with(|| {
                let name = (!automaton.states[to].next.is_empty()).then(|| self.fresh_name("path"));
                (name, self.terms.and(name.into_iter().chain(automaton.states[to].accepts.then_some(c))))
            });
        }
        let part = |state: usize| {
            Part::All(automaton.states[state].next.iter().map(|(letter, to)| (*letter, entered[to].1)).collect())
        };
        made.extend(entered.iter().filter_map(|(&state, &(name, _))| Some((name?, Some(part(state))))));
        part(0)
    }
}
