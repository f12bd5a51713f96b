//! Operator precedence for modal formulas, on explicit stacks.

use crate::{ConceptId, Role, Terms};

/// From the loosest to the tightest. → and ↔ associate to the right.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Connective {
    Iff,
    Implies,
    Or,
    And,
}

#[derive(Clone, Copy)]
pub(super) enum Prefix {
    Not,
    Box(Role),
    Diamond(Role),
    /// The formula holds where this nominal does.
    At(ConceptId),
}

#[derive(Clone, Copy)]
enum Pending {
    Bracket,
    Prefix(Prefix),
    /// A connective, and where its left operands start.
    Infix(Connective, usize),
}

/// A formula being read. The caller sees to it that operands and connectives alternate.
///
/// The newest value is `operands[start..]`, joined by `junction`. It becomes a concept only when something other
/// than that junction is applied to it, so nested brackets of one connective cost no more than a flat list.
pub(super) struct Formula<'a> {
    pub terms: &'a mut Terms,
    pending: Vec<Pending>,
    operands: Vec<ConceptId>,
    start: usize,
    junction: Connective,
}

impl<'a> Formula<'a> {
    pub fn new(terms: &'a mut Terms) -> Self {
        Self { terms, pending: Vec::new(), operands: Vec::new(), start: 0, junction: Connective::And }
    }

    pub fn open(&mut self) {
        self.pending.push(Pending::Bracket);
    }

    pub fn prefix(&mut self, prefix: Prefix) {
        self.pending.push(Pending::Prefix(prefix));
    }

    pub fn atom(&mut self, atom: ConceptId) {
        self.start = self.operands.len();
        self.operands.push(atom);
        self.apply_prefixes();
    }

    pub fn infix(&mut self, connective: Connective) {
        self.apply_infixes(Some(connective));
        match connective {
            Connective::And | Connective::Or if connective == self.junction => {}
            Connective::Implies => {
                let premise = self.take();
                self.operands.push(self.terms.not(premise));
            }
            _ => self.seal(),
        }
        self.pending.push(Pending::Infix(connective, self.start));
    }

    /// Closes a bracket; false if none is open.
    pub fn close(&mut self) -> bool {
        self.apply_infixes(None);
        let was_open = self.pending.pop().is_some();
        self.apply_prefixes();
        was_open
    }

    /// The whole formula, unless a bracket is open.
    pub fn finish(&mut self) -> Option<ConceptId> {
        self.apply_infixes(None);
        self.pending.is_empty().then(|| self.take())
    }

    fn take(&mut self) -> ConceptId {
        if self.operands.len() == self.start + 1 {
            return self.operands.swap_remove(self.start);
        }
        let operands = self.operands.drain(self.start..);
        if self.junction == Connective::And { self.terms.and(operands) } else { self.terms.or(operands) }
    }

    fn seal(&mut self) {
        let value = self.take();
        self.operands.push(value);
    }

    fn apply_prefixes(&mut self) {
        while let Some(&Pending::Prefix(prefix)) = self.pending.last() {
            self.pending.pop();
            let operand = self.take();
            self.operands.push(match prefix {
                Prefix::Not => self.terms.not(operand),
                Prefix::Box(role) => self.terms.all(role, operand),
                Prefix::Diamond(role) => self.terms.some(role, operand),
                Prefix::At(nominal) => {
                    let there = self.terms.and([nominal, operand]);
                    self.terms.some(Role::TOP, there)
                }
            });
        }
    }

    /// Applies the connectives back to the last bracket that bind before `next` does.
    fn apply_infixes(&mut self, next: Option<Connective>) {
        while let Some(&Pending::Infix(connective, left)) = self.pending.last()
            && (Some(connective) > next || Some(connective) == next && connective >= Connective::Or)
        {
            self.pending.pop();
            let junction = if connective == Connective::Implies { Connective::Or } else { connective };
            if junction != self.junction {
                self.seal();
            }
            (self.start, self.junction) = (left, junction);
            if connective == Connective::Iff {
                // a ↔ b = (¬a ⊔ b) ⊓ (¬b ⊔ a)
                let (a, b) = (self.operands[left], self.operands[left + 1]);
                for (slot, premise, conclusion) in [(left, a, b), (left + 1, b, a)] {
                    let negated = self.terms.not(premise);
                    self.operands[slot] = self.terms.or([negated, conclusion]);
                }
                self.junction = Connective::And;
            }
        }
    }
}
