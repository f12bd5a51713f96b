//! What a proof speaks of: clauses over concepts, properties and equality.
//!
//! Elements and data values form one domain of two sorts. A class name holds only of elements, a datatype only of
//! values, and a variable ranges over its own sort. Every variable of a clause is universally quantified.

use std::ops::{Index, Not};

use dl_syntax::{ClassId, DataPropertyId, IndividualId, LiteralId, Role, RoleId, Terms};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    Element,
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Variable(Sort, u32),
    /// A constant that the input does not mention, so what is proved of it holds of anything.
    Arbitrary(Sort, u32),
    Individual(IndividualId),
    Value(LiteralId),
}

impl Term {
    pub const fn element(number: u32) -> Self {
        Self::Variable(Sort::Element, number)
    }

    pub fn sort(self) -> Sort {
        match self {
            Self::Variable(sort, _) | Self::Arbitrary(sort, _) => sort,
            Self::Individual(_) => Sort::Element,
            Self::Value(_) => Sort::Value,
        }
    }

    pub fn is_variable(self) -> bool {
        matches!(self, Self::Variable(..))
    }

    /// Variable i becomes the i-th term, if there is one.
    pub fn under(self, substitution: &[Self]) -> Self {
        if let Self::Variable(_, i) = self { substitution.get(i as usize).copied().unwrap_or(self) } else { self }
    }
}

/// A role or data property, or its converse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Property {
    /// The sort of the name's second argument.
    pub range: Sort,
    pub name: u32,
    pub inverse: bool,
}

impl Property {
    pub fn converse(self) -> Self {
        Self { inverse: !self.inverse, ..self }
    }

    /// The sort of what it leads to.
    pub fn target(self) -> Sort {
        if self.inverse { Sort::Element } else { self.range }
    }

    pub fn is_top(self) -> bool {
        self.name as usize == RoleId::TOP.index()
    }

    pub fn is_bottom(self) -> bool {
        self.name as usize == RoleId::BOTTOM.index()
    }
}

impl From<Role> for Property {
    fn from(role: Role) -> Self {
        Self { range: Sort::Element, name: role.name().index() as u32, inverse: role.is_inverse() }
    }
}

impl From<DataPropertyId> for Property {
    fn from(property: DataPropertyId) -> Self {
        Self { range: Sort::Value, name: property.index() as u32, inverse: false }
    }
}

/// A concept or data range: a [`Node`], or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class(u32);

impl Class {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);

    pub fn node(self) -> usize {
        self.0 as usize >> 1
    }

    pub fn is_complement(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn signed(self, positive: bool) -> Self {
        if positive { self } else { !self }
    }

    /// C(t)
    pub fn at(self, term: Term) -> Literal {
        Literal { positive: !self.is_complement(), atom: Atom::Member(Self(self.0 & !1), term) }
    }
}

impl Not for Class {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Top,
    Name(ClassId),
    /// Two or more operands, sorted.
    And(Box<[Class]>),
    /// With n ≥ 1.
    AtLeast(u64, Property, Class),
    HasSelf(Property),
    /// Of a constant.
    Nominal(Term),
    /// ∃r*.C. No rule looks inside it.
    Closure(Property, Class),
    /// What the variables of keys and rules may stand for: named individuals, and values that have a literal.
    Named,
    /// A datatype's IRI, and facets.
    Datatype(String, Box<[(String, LiteralId)]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    /// The class is no complement.
    Member(Class, Term),
    Related(Property, Term, Term),
    Same(Term, Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    pub atom: Atom,
    pub positive: bool,
}

impl Literal {
    pub const TRUE: Self = Self { atom: Atom::Member(Class::TOP, Term::element(0)), positive: true };

    pub fn related(property: Property, s: Term, t: Term) -> Self {
        Self { atom: Atom::Related(property, s, t), positive: true }
    }

    pub fn same(s: Term, t: Term) -> Self {
        Self { atom: Atom::Same(s, t), positive: true }
    }

    pub fn signed(self, positive: bool) -> Self {
        if positive { self } else { !self }
    }

    /// The arguments; that of a class stands twice.
    pub fn terms(self) -> [Term; 2] {
        match self.atom {
            Atom::Member(_, t) => [t, t],
            Atom::Related(_, s, t) | Atom::Same(s, t) => [s, t],
        }
    }

    pub fn map(self, f: impl Fn(Term) -> Term) -> Self {
        let atom = match self.atom {
            Atom::Member(class, t) => Atom::Member(class, f(t)),
            Atom::Related(property, s, t) => Atom::Related(property, f(s), f(t)),
            Atom::Same(s, t) => Atom::Same(f(s), f(t)),
        };
        Self { atom, ..self }
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { positive: !self.positive, ..self }
    }
}

/// The hash-consed classes of an input and of its proof. Operands precede their parents.
pub struct Classes<'a> {
    pub terms: &'a Terms,
    nodes: IndexSet<Node, FxBuildHasher>,
}

impl<'a> Classes<'a> {
    pub fn new(terms: &'a Terms) -> Self {
        Self { terms, nodes: IndexSet::from_iter([Node::Top]) }
    }

    /// ≥0 r.C is ⊤. An intersection is a set without ⊤; it is ⊥ if it holds ⊥, and its operand if it has only one.
    pub fn add(&mut self, node: Node) -> Class {
        let node = match node {
            Node::AtLeast(0, ..) => return Class::TOP,
            Node::And(operands) => {
                let mut operands = operands.into_vec();
                operands.retain(|&c| c != Class::TOP);
                operands.sort_unstable();
                operands.dedup();
                match operands[..] {
                    [] => return Class::TOP,
                    [only] | [only @ Class::BOTTOM, ..] => return only,
                    _ => Node::And(operands.into()),
                }
            }
            other => other,
        };
        Class(2 * self.nodes.insert_full(node).0 as u32)
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Class>) -> Class {
        self.add(Node::And(operands.into_iter().collect()))
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Class>) -> Class {
        !self.and(operands.into_iter().map(Not::not))
    }

    pub fn some(&mut self, property: Property, filler: Class) -> Class {
        self.add(Node::AtLeast(1, property, filler))
    }

    pub fn all(&mut self, property: Property, filler: Class) -> Class {
        !self.some(property, !filler)
    }

    /// Every node, as a class.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = Class> + ExactSizeIterator + use<> {
        (0..self.nodes.len() as u32).map(|node| Class(2 * node))
    }

    /// One form for the literals that are equivalent by definition.
    pub fn canonical(&self, literal: Literal) -> Literal {
        let atom = match literal.atom {
            Atom::Member(class, t) => match (&self[class], t) {
                (Node::Top, _) | (Node::Named, Term::Value(_)) => Literal::TRUE.atom,
                (Node::Named, Term::Individual(a)) if !self.terms.is_anonymous(a) => Literal::TRUE.atom,
                (&Node::Nominal(a), _) => Atom::Same(t, a),
                (&Node::HasSelf(property), _) => Atom::Related(property, t, t),
                _ => return literal,
            },
            atom => atom,
        };
        let atom = match atom {
            Atom::Related(property, s, t) if property.inverse => Atom::Related(property.converse(), t, s),
            atom => atom,
        };
        let atom = match atom {
            Atom::Related(p, ..) if p.is_bottom() => return Literal::TRUE.signed(!literal.positive),
            Atom::Related(p, s, t) if p.is_top() && (s.sort(), t.sort()) == (Sort::Element, p.range) => {
                Literal::TRUE.atom
            }
            Atom::Same(s, t) if s == t => Literal::TRUE.atom,
            Atom::Same(s, t) => Atom::Same(s.min(t), s.max(t)),
            atom => atom,
        };
        Literal { atom, ..literal }
    }

    /// A clause as a sorted set of canonical literals, without the false one.
    pub fn clause(&self, literals: impl IntoIterator<Item = Literal>) -> Box<[Literal]> {
        let mut clause =
            Vec::from_iter(literals.into_iter().map(|l| self.canonical(l)).filter(|&l| l != !Literal::TRUE));
        clause.sort_unstable();
        clause.dedup();
        clause.into()
    }
}

impl Index<Class> for Classes<'_> {
    type Output = Node;

    fn index(&self, class: Class) -> &Node {
        &self.nodes[class.node()]
    }
}

/// A clause that is known to be true.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Premise {
    /// An earlier step, under a substitution.
    Use(usize, Vec<Term>),
    /// An intersection, and one of its operands.
    Part(Class, Class, Term),
    Whole(Class, Term),
    Edge(Class, Term, Term),
    Equal(Literal, Literal),
    Data(Vec<Literal>),
}

/// A bound on the size of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    /// ≥n r.C or its complement, at a term.
    Restriction(Class, Term),
    /// What the branch assumes by its n-th open [`Action::Among`], from 0.
    Assumed(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count {
    pub witness: Term,
    pub bounds: Vec<(u64, Bound)>,
    /// Terms that the witness is none of. These differ from each other.
    pub apart: Vec<Term>,
    /// More such terms.
    pub besides: Vec<Term>,
}

/// One move in the refutation of a clause's negation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Propagate(Premise),
    Witness(Class, Term, Term),
    If(Literal),
    /// At least so many values of the variable make all the literals true; after `Else`, fewer do.
    Among(u64, Term, Vec<Literal>),
    Else,
    Count(Box<Count>),
    Tally,
}
