//! Concepts as signed, hash-consed nodes, so that negation is free and C and ¬C share a SAT variable.
//!
//! C ⊔ D is ¬(¬C ⊓ ¬D), ∀r.C is ¬≥1 r.¬C, and ≤n r.C is ¬≥n+1 r.C. Operands precede their parents.

use std::ops::{Index, Not};

use dl_syntax::{ClassId, IndividualId, Role, RoleId};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// Conjunctions up to this width are spliced into their parents; a bound keeps long chains linear.
const SPLICE_WIDTH: usize = 48;

/// A node or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn of_node(node: usize) -> Self {
        Self(u32::try_from(2 * node).expect("fewer than 2³¹ nodes"))
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn node(self) -> usize {
        self.index() >> 1
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    /// Negated if `other` is negative.
    #[inline]
    pub fn signed_as(self, other: Self) -> Self {
        Self(self.0 ^ (other.0 & 1))
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A statement about an element x, and for `Edge` and `Up` about its parent y in the tree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    True,
    Class(ClassId),
    Nominal(IndividualId),
    /// A name of our own.
    Fresh(u32),
    /// A name that is derived wherever the literal is true, so that rules can wait for it.
    Trigger(Lit),
    /// Sorted.
    And(Box<[Lit]>),
    AtLeast(u32, Role, Lit),
    /// x has an r-neighbour.
    Has(Role),
    /// r(x, x)
    Loop(RoleId),
    /// r(x, y)
    Edge(Role),
    /// y satisfies the (positive) literal.
    Up(Lit),
    /// The individual satisfies the (positive) literal. True or false for all elements at once.
    Fact(IndividualId, Lit),
}

impl Node {
    /// The literals that this node's meaning is built from.
    pub fn operands(&self) -> &[Lit] {
        match self {
            Self::And(operands) => operands,
            Self::AtLeast(_, _, filler) => std::slice::from_ref(filler),
            _ => &[],
        }
    }
}

#[derive(Clone, Debug)]
pub struct Formulas {
    nodes: IndexSet<Node, FxBuildHasher>,
}

impl Default for Formulas {
    fn default() -> Self {
        Self { nodes: [Node::True].into_iter().collect() }
    }
}

impl Formulas {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn intern(&mut self, node: Node) -> Lit {
        Lit::of_node(self.nodes.insert_full(node).0)
    }

    pub fn find(&self, node: &Node) -> Option<Lit> {
        self.nodes.get_index_of(node).map(Lit::of_node)
    }

    pub fn fresh(&mut self) -> Lit {
        self.intern(Node::Fresh(self.len() as u32))
    }

    /// The literal's conjuncts if it is a narrow conjunction, or else itself.
    #[inline]
    pub fn conjuncts<'a>(&'a self, lit: &'a Lit) -> &'a [Lit] {
        match &self[*lit] {
            Node::And(operands) if lit.is_positive() && operands.len() <= SPLICE_WIDTH => operands,
            _ if *lit == Lit::TRUE => &[],
            _ => std::slice::from_ref(lit),
        }
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Lit>) -> Lit {
        let mut flat = Vec::new();
        operands.into_iter().for_each(|lit| flat.extend_from_slice(self.conjuncts(&lit)));
        flat.sort_unstable();
        flat.dedup();
        match flat[..] {
            [] => Lit::TRUE,
            [only] => only,
            [Lit::FALSE, ..] => Lit::FALSE,
            _ if flat.windows(2).any(|pair| pair[0] == !pair[1]) => Lit::FALSE,
            _ => self.intern(Node::And(flat.into())),
        }
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(operands.into_iter().map(Lit::not))
    }

    /// l ⊔ m as it stands. With m = ¬l, a label that holds it must take a side.
    pub fn either(&mut self, l: Lit, m: Lit) -> Lit {
        if l == m { l } else { !self.intern(Node::And([(!l).min(!m), (!l).max(!m)].into())) }
    }

    pub fn at_least(&mut self, n: u32, role: Role, filler: Lit) -> Lit {
        match (n, filler) {
            (0, _) => Lit::TRUE,
            (_, Lit::FALSE) => Lit::FALSE,
            _ => self.intern(Node::AtLeast(n, role, filler)),
        }
    }

    pub fn all(&mut self, role: Role, filler: Lit) -> Lit {
        !self.at_least(1, role, !filler)
    }

    pub fn up(&mut self, lit: Lit) -> Lit {
        if lit.node() == 0 { lit } else { self.intern(Node::Up(lit.positive())).signed_as(lit) }
    }
}

impl Index<Lit> for Formulas {
    type Output = Node;

    #[inline]
    fn index(&self, lit: Lit) -> &Node {
        &self.nodes[lit.node()]
    }
}
