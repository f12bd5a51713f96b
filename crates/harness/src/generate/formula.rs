//! Modal formulas as the Logics Workbench writes them. Unlike concepts, they keep → and ↔, and their order.

use std::ops::{BitAnd, BitOr, Not};
use std::rc::Rc;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone)]
pub(super) struct Formula(Rc<Node>);

enum Node {
    Atom(usize),
    Not(Formula),
    /// So many boxes, or else diamonds, in a row.
    Modal {
        is_box: bool,
        times: usize,
        operand: Formula,
    },
    /// Without operands, ⊤ or ⊥.
    Junction {
        is_and: bool,
        operands: Vec<Formula>,
    },
    Implies(Formula, Formula),
    Iff(Formula, Formula),
}

pub(super) fn p(number: usize) -> Formula {
    Formula(Rc::new(Node::Atom(number)))
}

pub(super) fn and(operands: impl IntoIterator<Item = Formula>) -> Formula {
    junction(true, operands.into_iter().collect())
}

pub(super) fn or(operands: impl IntoIterator<Item = Formula>) -> Formula {
    junction(false, operands.into_iter().collect())
}

fn junction(is_and: bool, mut operands: Vec<Formula>) -> Formula {
    if operands.len() == 1 { operands.remove(0) } else { Formula(Rc::new(Node::Junction { is_and, operands })) }
}

impl Formula {
    fn modal(&self, is_box: bool, times: usize) -> Self {
        if times == 0 { self.clone() } else { Self(Rc::new(Node::Modal { is_box, times, operand: self.clone() })) }
    }

    /// □ⁿ
    pub fn boxes(&self, times: usize) -> Self {
        self.modal(true, times)
    }

    /// ◇ⁿ
    pub fn diamonds(&self, times: usize) -> Self {
        self.modal(false, times)
    }

    pub fn implies(&self, conclusion: Self) -> Self {
        Self(Rc::new(Node::Implies(self.clone(), conclusion)))
    }

    pub fn iff(&self, other: Self) -> Self {
        Self(Rc::new(Node::Iff(self.clone(), other)))
    }

    /// The negation normal form of the formula, or else of its negation.
    pub fn nnf(&self, is_positive: bool) -> Self {
        match &*self.0 {
            Node::Atom(_) | Node::Iff(..) if is_positive => self.clone(),
            Node::Atom(_) | Node::Iff(..) => !self.clone(),
            Node::Not(operand) => operand.nnf(!is_positive),
            Node::Modal { is_box, times, operand } => operand.nnf(is_positive).modal(*is_box == is_positive, *times),
            Node::Junction { is_and, operands } => {
                junction(*is_and == is_positive, operands.iter().map(|operand| operand.nnf(is_positive)).collect())
            }
            Node::Implies(a, b) => junction(!is_positive, vec![a.nnf(!is_positive), b.nnf(is_positive)]),
        }
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self(Rc::new(Node::Not(self)))
    }
}

impl BitAnd for Formula {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        and([self, other])
    }
}

impl BitOr for Formula {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        or([self, other])
    }
}

/// Writes one formula. With a source of randomness it renames the atoms, and shuffles each ∧, ∨ and ↔ anew.
#[derive(Default)]
pub(super) struct Printer {
    text: String,
    random: Option<Rng>,
    names: FxHashMap<usize, usize>,
    taken: FxHashSet<usize>,
}

impl Printer {
    pub fn print(formula: &Formula, random: Option<Rng>) -> String {
        let mut printer = Self { random, ..Self::default() };
        printer.formula(formula);
        printer.text
    }

    fn name(&mut self, atom: usize) -> usize {
        let Some(random) = &mut self.random else { return atom };
        let range = 1000.max(4 * self.taken.len() as u64);
        *self.names.entry(atom).or_insert_with(|| {
            loop {
                let name = random.u64(..range) as usize;
                if self.taken.insert(name) {
                    break name;
                }
            }
        })
    }

    fn formula(&mut self, formula: &Formula) {
        match &*formula.0 {
            Node::Atom(atom) => {
                let name = self.name(*atom);
                self.text += &format!("p{name}");
            }
            Node::Not(operand) => self.prefix("~", 1, operand),
            Node::Modal { is_box, times, operand } => self.prefix(if *is_box { "box" } else { "dia" }, *times, operand),
            Node::Junction { is_and, operands } if operands.is_empty() => self.text += &is_and.to_string(),
            Node::Junction { is_and, operands } => {
                let operands = self.shuffled(operands.iter().collect(), Some(*is_and));
                self.infix(if *is_and { " & " } else { " v " }, &operands);
            }
            Node::Implies(a, b) => self.infix(" -> ", &[a, b]),
            Node::Iff(a, b) => {
                let operands = self.shuffled(vec![a, b], None);
                self.infix(" <-> ", &operands);
            }
        }
    }

    /// Operands of the same junction are mixed in with the others.
    fn shuffled<'a>(&mut self, mut open: Vec<&'a Formula>, kind: Option<bool>) -> Vec<&'a Formula> {
        let Some(random) = &mut self.random else { return open };
        let mut flat = Vec::new();
        while let Some(operand) = open.pop() {
            match &*operand.0 {
                Node::Junction { is_and, operands } if Some(*is_and) == kind && !operands.is_empty() => {
                    open.extend(operands)
                }
                _ => flat.push(operand),
            }
        }
        random.shuffle(&mut flat);
        flat
    }

    fn is_atomic(formula: &Formula) -> bool {
        matches!(&*formula.0, Node::Atom(_))
            || matches!(&*formula.0, Node::Junction { operands, .. } if operands.is_empty())
    }

    fn operand(&mut self, formula: &Formula) {
        let brackets = if Self::is_atomic(formula) { ["", ""] } else { ["(", ")"] };
        self.text += brackets[0];
        self.formula(formula);
        self.text += brackets[1];
    }

    fn prefix(&mut self, operator: &str, times: usize, operand: &Formula) {
        self.text += &format!("{operator}(").repeat(times - 1);
        self.text += operator;
        if operator != "~" && Self::is_atomic(operand) {
            self.text.push(' ');
        }
        self.operand(operand);
        self.text += &")".repeat(times - 1);
    }

    /// Binary and bracketed to the left, as in the original files.
    fn infix(&mut self, operator: &str, operands: &[&Formula]) {
        self.text += &"(".repeat(operands.len() - 2);
        for (position, operand) in operands.iter().enumerate() {
            self.text += if position > 1 { ")" } else { "" };
            self.text += if position > 0 { operator } else { "" };
            self.operand(operand);
        }
    }
}
