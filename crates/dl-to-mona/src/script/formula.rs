//! Formulas in an arena. Constants are folded, and nothing else: MONA multiplies automata in the order written.

use super::{Predicate, Script};

/// Longer lists are bracketed into a balanced tree. MONA's work on a chain grows with the cube of its length.
const MAX_OPERANDS: usize = 8;

/// A formula of one [`Script`]. It is written out in full at each use, so share large ones through a predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Formula(pub(super) usize);

impl Formula {
    pub const TRUE: Self = Self(usize::MAX);
    pub const FALSE: Self = Self(usize::MAX - 1);
}

#[derive(Clone)]
pub(super) enum Shape {
    Atom(Box<str>),
    Call(Box<str>, Box<[String]>),
    Not(Formula),
    /// The connective, and its operands.
    Infix(&'static str, Box<[Formula]>),
    Quantified(&'static str, Box<[String]>, Formula),
}

/// Upper bounds on what a formula takes when it is written out.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    /// Characters, on one line.
    pub length: usize,
    pub identifiers: usize,
    /// Entries on the parser's stack.
    pub brackets: usize,
    /// Nested operations on automata.
    pub depth: usize,
}

#[derive(Clone)]
pub(super) struct Node {
    pub shape: Shape,
    pub cost: Cost,
}

impl Script {
    pub(super) fn cost(&self, formula: Formula) -> Cost {
        self.nodes.get(formula.0).map_or(Cost { length: 5, ..Cost::default() }, |node| node.cost)
    }

    /// `own` is what the node adds to the cost of its operands.
    fn add(&mut self, shape: Shape, own: Cost) -> Formula {
        let operands = match &shape {
            Shape::Atom(_) | Shape::Call(..) => &[],
            Shape::Not(inner) | Shape::Quantified(.., inner) => std::slice::from_ref(inner),
            Shape::Infix(_, operands) => &operands[..],
        };
        let cost = operands.iter().map(|&operand| self.cost(operand)).fold(own, |cost, inner| Cost {
            length: cost.length.saturating_add(inner.length),
            identifiers: cost.identifiers.saturating_add(inner.identifiers),
            brackets: cost.brackets.max(own.brackets + inner.brackets),
            depth: cost.depth.max(own.depth + inner.depth),
        });
        self.nodes.push(Node { shape, cost });
        Formula(self.nodes.len() - 1)
    }

    /// About how many characters the formula takes.
    pub fn length(&self, formula: Formula) -> usize {
        self.cost(formula).length
    }

    /// Whether each copy of the formula counts towards MONA's limit on variables.
    pub fn takes_variables(&self, formula: Formula) -> bool {
        self.cost(formula).identifiers > 0
    }

    /// A Boolean variable, or a relation between variables.
    pub fn atom(&mut self, text: impl Into<String>) -> Formula {
        self.atom_with_terms(text, 0)
    }

    /// A relation with this many constants and function symbols. MONA makes a variable for each.
    pub fn atom_with_terms(&mut self, text: impl Into<String>, terms: usize) -> Formula {
        let text: String = text.into();
        let cost = Cost { length: text.len(), identifiers: terms, brackets: 4, depth: 1 + 3 * terms };
        self.add(Shape::Atom(text.into()), cost)
    }

    /// The arguments are variables.
    pub fn call(&mut self, predicate: &Predicate, arguments: &[impl AsRef<str>]) -> Formula {
        let arguments: Box<[String]> = arguments.iter().map(|argument| argument.as_ref().to_owned()).collect();
        let length = predicate.name.len() + 2 + width(&arguments);
        let cost = Cost { length, identifiers: 0, brackets: 4, depth: predicate.depth };
        self.add(Shape::Call(predicate.name.as_str().into(), arguments), cost)
    }

    pub fn not(&mut self, formula: Formula) -> Formula {
        match (formula, self.nodes.get(formula.0)) {
            (Formula::TRUE, _) => Formula::FALSE,
            (Formula::FALSE, _) => Formula::TRUE,
            (_, Some(&Node { shape: Shape::Not(inner), .. })) => inner,
            _ => self.add(Shape::Not(formula), Cost { length: 3, identifiers: 0, brackets: 2, depth: 1 }),
        }
    }

    /// The formula or its negation.
    pub fn signed(&mut self, formula: Formula, positive: bool) -> Formula {
        if positive { formula } else { self.not(formula) }
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Formula>) -> Formula {
        self.junction("&", operands.into_iter().collect(), Formula::TRUE, Formula::FALSE)
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Formula>) -> Formula {
        self.junction("|", operands.into_iter().collect(), Formula::FALSE, Formula::TRUE)
    }

    fn junction(&mut self, connective: &'static str, mut list: Vec<Formula>, unit: Formula, zero: Formula) -> Formula {
        if list.contains(&zero) {
            return zero;
        }
        list.retain(|&operand| operand != unit);
        while list.len() > MAX_OPERANDS {
            list = list.chunks(MAX_OPERANDS / 2).map(|chunk| self.infix(connective, chunk)).collect();
        }
        if list.is_empty() { unit } else { self.infix(connective, &list) }
    }

    fn infix(&mut self, connective: &'static str, operands: &[Formula]) -> Formula {
        if let [only] = *operands {
            return only;
        }
        let joints = operands.len() - 1;
        let cost = Cost { length: 2 + joints * (2 + connective.len()), identifiers: 0, brackets: 3, depth: joints };
        self.add(Shape::Infix(connective, operands.into()), cost)
    }

    pub fn implies(&mut self, premise: Formula, conclusion: Formula) -> Formula {
        match (premise, conclusion) {
            (Formula::FALSE, _) | (_, Formula::TRUE) => Formula::TRUE,
            (Formula::TRUE, _) => conclusion,
            (_, Formula::FALSE) => self.not(premise),
            _ => self.infix("=>", &[premise, conclusion]),
        }
    }

    pub fn iff(&mut self, left: Formula, right: Formula) -> Formula {
        match (left, right) {
            (Formula::TRUE, other) | (other, Formula::TRUE) => other,
            (Formula::FALSE, other) | (other, Formula::FALSE) => self.not(other),
            _ => self.infix("<=>", &[left, right]),
        }
    }

    /// `quantifier` is `ex0`, `all1` or the like. MONA's BDDs test bound variables in the order of their binders in
    /// the text, and those of a predicate before the variables that a later call passes to it.
    pub fn bind(&mut self, quantifier: &'static str, variables: &[impl AsRef<str>], body: Formula) -> Formula {
        if variables.is_empty() || body == Formula::TRUE || body == Formula::FALSE {
            return body;
        }
        let variables: Box<[String]> = variables.iter().map(|variable| variable.as_ref().to_owned()).collect();
        // MONA copies a bound position or set into a second variable, and adds its restriction.
        let weight = if quantifier.ends_with('0') { 1 } else { 2 };
        let count = weight * variables.len();
        let cost = Cost { length: 8 + width(&variables), identifiers: count, brackets: 5, depth: 2 + count };
        self.add(Shape::Quantified(quantifier, variables, body), cost)
    }
}

fn width(names: &[String]) -> usize {
    names.iter().map(|name| name.len() + 2).sum()
}
