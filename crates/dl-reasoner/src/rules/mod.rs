//! Keys and DL-safe rules, which bind only named individuals.
//!
//! They are no part of the theory. They are matched against a [`View`] of the individuals, and each ground instance
//! that the view violates is handed back: to saturation as a consequence, and to the search as a clause.

mod compile;
mod matching;
mod paths;

use std::sync::Arc;

use dl_data::{BuiltIn, Value};
use dl_syntax::{DataPropertyId, DataRangeId, IndividualId, Role};
use rustc_hash::FxHashMap;

pub use self::compile::{roll_up_values, rules_bind_values, with_unknown_built_ins};
pub use self::matching::Growth;
pub use self::paths::{Graph, Paths};
use crate::formula::Lit;
use crate::theory::Automaton;

/// What a variable stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Individual(IndividualId),
    Value(Value),
}

#[derive(Clone, Debug)]
enum Term {
    Variable(usize),
    Constant(Constant),
}

#[derive(Clone, Debug)]
enum Predicate {
    /// Any named individual. It binds the variables that no other atom does.
    Named,
    Class(Lit),
    Role(Role),
    Data(DataPropertyId),
    Range(DataRangeId),
    Same,
    Different,
    BuiltIn(BuiltIn),
    /// An unknown built-in, or one that lacks an argument.
    Undecided,
}

#[derive(Clone, Debug)]
struct Atom {
    predicate: Predicate,
    terms: Vec<Term>,
}

#[derive(Clone, Debug)]
struct Rule {
    /// In the order of matching.
    body: Vec<Atom>,
    head: Vec<Atom>,
    variables: usize,
}

#[derive(Clone, Debug)]
struct Key {
    class: Lit,
    roles: Vec<Role>,
    properties: Vec<DataPropertyId>,
}

#[derive(Debug, Default)]
pub struct SafeRules {
    rules: Vec<Rule>,
    keys: Vec<Key>,
    /// The individuals that they bind.
    named: Vec<IndividualId>,
    /// Of each role that they mention, and of its inverse.
    automata: FxHashMap<Role, Arc<Automaton>>,
}

impl SafeRules {
    pub fn is_empty(&self) -> bool {
        self.rules.is_empty() && self.keys.is_empty()
    }

    pub fn automata(&self) -> &FxHashMap<Role, Arc<Automaton>> {
        &self.automata
    }

    /// The roles along which rules add edges.
    pub fn derived_roles(&self) -> impl Iterator<Item = Role> {
        let heads = self.rules.iter().flat_map(|rule| &rule.head);
        heads.filter_map(|atom| if let Predicate::Role(role) = atom.predicate { Some(role) } else { None })
    }
}

/// A statement about representatives.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ground {
    Class(IndividualId, Lit),
    Role(IndividualId, Role, IndividualId),
    Data(IndividualId, DataPropertyId, Value),
    Same(IndividualId, IndividualId),
    Different(IndividualId, IndividualId),
}

/// Where all of the body holds, so does the head. `None` is false.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    pub body: Vec<Ground>,
    pub head: Option<Ground>,
}

/// What is taken to be true of the individuals. A view of a model may take too much for a body, and too little for a
/// head: that only yields instances that were not needed.
pub trait View {
    fn representative(&self, individual: IndividualId) -> IndividualId;

    /// For a body: C(a), a = b or a ≠ b.
    fn allows(&mut self, fact: &Ground) -> bool;

    /// For a head.
    fn shows(&mut self, fact: &Ground) -> bool;

    /// For a body: the representatives that a is related to, sorted.
    fn neighbours(&mut self, individual: IndividualId, role: Role) -> Arc<[IndividualId]>;

    /// The values of the property, and of those below it.
    fn values(&mut self, individual: IndividualId, property: DataPropertyId) -> Vec<Value>;
}
