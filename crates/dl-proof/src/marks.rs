//! What a label can say of a term. Each mark stands for a class, and has a part of its own to play in the search.

use std::ops::Not;

use dl_check::calculus::{Atom, Class, Classes, Literal, Node, Property, Term};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// A [`Kind`], or its absence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mark(u32);

impl Mark {
    pub fn is_absence(self) -> bool {
        self.0 & 1 == 1
    }

    fn signed(self, positive: bool) -> Self {
        if positive { self } else { !self }
    }
}

impl Not for Mark {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A class without operands. It holds exactly where it is marked.
    Atom(Class),
    /// An intersection, union or number restriction that has to be made true.
    Demand(Class),
    /// An intersection or union that is marked wherever it turns out to be true.
    Noticed(Class),
    /// ∀r.C, where C is the mark's class.
    All(Property, Mark),
    /// ∃r⁻.C, marked along the paths of r from an instance of C. It may bring another mark with it.
    Reached(Property, Class, Option<Mark>),
}

/// A variable of a label. A property here is no converse, and the terms of an equation are in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fact {
    True,
    Member(Mark, Term),
    Edge(Property, Term, Term),
    Same(Term, Term),
}

/// A fact and its truth.
pub type Signed = (Fact, bool);

pub fn negated((fact, positive): Signed) -> Signed {
    (fact, !positive)
}

impl Fact {
    pub fn edge(property: Property, s: Term, t: Term) -> Self {
        if property.inverse { Self::Edge(property.converse(), t, s) } else { Self::Edge(property, s, t) }
    }

    pub fn same(s: Term, t: Term) -> Self {
        if s == t { Self::True } else { Self::Same(s.min(t), s.max(t)) }
    }

    pub fn terms(self) -> impl Iterator<Item = Term> {
        let (terms, count) = match self {
            Self::True => ([Term::element(0); 2], 0),
            Self::Member(_, t) => ([t, t], 1),
            Self::Edge(_, s, t) | Self::Same(s, t) => ([s, t], 2),
        };
        terms.into_iter().take(count)
    }

    pub fn mentions(self, term: Term) -> bool {
        self.terms().any(|t| t == term)
    }

    pub fn is_ground(self) -> bool {
        self != Self::True && !self.terms().any(Term::is_variable)
    }

    pub fn under(self, terms: &[Term]) -> Self {
        match self {
            Self::True => self,
            Self::Member(mark, t) => Self::Member(mark, t.under(terms)),
            Self::Edge(property, s, t) => Self::Edge(property, s.under(terms), t.under(terms)),
            Self::Same(s, t) => Self::same(s.under(terms), t.under(terms)),
        }
    }
}

#[derive(Default)]
pub struct Marks {
    /// With its class, and whether it serves only to notice an ∃ on the left side of an axiom.
    kinds: IndexMap<Kind, (Class, bool), FxBuildHasher>,
}

impl Marks {
    pub fn find(&self, kind: Kind) -> Option<Mark> {
        self.kinds.get_index_of(&kind).map(|index| Mark(2 * index as u32))
    }

    pub fn add(&mut self, classes: &mut Classes, kind: Kind) -> Mark {
        self.find(kind).unwrap_or_else(|| {
            let meaning = match kind {
                Kind::Atom(class) | Kind::Demand(class) | Kind::Noticed(class) => (class, false),
                Kind::All(r, filler) => (classes.all(r, self.class(filler)), self.is_lookout(filler)),
                Kind::Reached(r, origin, then) => (
                    classes.some(r.converse(), origin),
                    then.map_or(origin != Class::TOP, |mark| self.is_lookout(mark)),
                ),
            };
            Mark(2 * self.kinds.insert_full(kind, meaning).0 as u32)
        })
    }

    /// The mark that makes the class true.
    pub fn demand(&mut self, classes: &mut Classes, mut class: Class) -> Mark {
        let mut roles = Vec::new();
        while let (&Node::AtLeast(1, r, filler), true) = (&classes[class], class.is_complement()) {
            roles.push(r);
            class = !filler;
        }
        let innermost = match classes[class] {
            Node::And(_) | Node::AtLeast(..) => self.add(classes, Kind::Demand(class)),
            _ => self.add(classes, Kind::Atom(class.signed(!class.is_complement()))).signed(!class.is_complement()),
        };
        roles.into_iter().rev().fold(innermost, |filler, r| self.add(classes, Kind::All(r, filler)))
    }

    fn entry(&self, mark: Mark) -> (&Kind, &(Class, bool)) {
        self.kinds.get_index(mark.0 as usize >> 1).expect("a mark of this table")
    }

    pub fn kind(&self, mark: Mark) -> Kind {
        *self.entry(mark).0
    }

    pub fn class(&self, mark: Mark) -> Class {
        self.entry(mark).1.0.signed(!mark.is_absence())
    }

    pub fn is_lookout(&self, mark: Mark) -> bool {
        self.entry(mark).1.1
    }

    /// What it is for a term to have the mark, in the label that decides that term.
    pub fn fact(&self, classes: &Classes, mark: Mark, t: Term) -> Signed {
        let node = if let Kind::Atom(class) = self.kind(mark) { Some(&classes[class]) } else { None };
        let fact = match node {
            Some(Node::Top) => Fact::True,
            Some(&Node::Nominal(a)) => Fact::same(t, a),
            Some(&Node::HasSelf(r)) => Fact::edge(r, t, t),
            _ => Fact::Member(mark.signed(!mark.is_absence()), t),
        };
        (fact, !mark.is_absence())
    }

    pub fn literal(&self, (fact, positive): Signed) -> Literal {
        let literal = match fact {
            Fact::True => Literal::TRUE,
            Fact::Member(mark, t) => self.class(mark).at(t),
            Fact::Edge(property, s, t) => Literal::related(property, s, t),
            Fact::Same(s, t) => Literal::same(s, t),
        };
        literal.signed(positive)
    }

    /// The fact that makes a literal true.
    pub fn demand_literal(&mut self, classes: &mut Classes, literal: Literal) -> Signed {
        match literal.atom {
            Atom::Member(class, t) => {
                let mark = self.demand(classes, class.signed(literal.positive));
                self.fact(classes, mark, t)
            }
            Atom::Related(property, s, t) => (Fact::edge(property, s, t), literal.positive),
            Atom::Same(s, t) => (Fact::same(s, t), literal.positive),
        }
    }
}
