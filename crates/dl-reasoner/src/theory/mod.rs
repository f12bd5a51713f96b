//! The terminology as rules over literals.
//!
//! Invariant: every rule, stated or learnt, holds of every pair (x, y) in every model, once the names of our own
//! are given their meaning. So a lemma is never retracted, and serves every state and every later query.

mod absorption;
mod activation;
mod compile;
mod concepts;
mod data;
mod ranges;
mod roles;
mod rules;

use std::sync::Arc;

use dl_data::Datatypes;
pub use dl_prepare::automaton::Automaton;
use dl_syntax::IndividualId;
use rustc_hash::FxHashMap;

pub use self::compile::{Assertions, Compiled, Purpose, compile};
pub use self::concepts::Concepts;
use self::roles::Roles;
pub use self::rules::Watch;
use self::rules::{Rule, Rules};
use crate::formula::{Formulas, Lit, Node};
use crate::rules::SafeRules;

#[derive(Clone, Copy, Debug)]
pub struct LitInfo {
    /// For ∀r.C, what each r-neighbour gets: C, and more if r is not simple.
    pub passes: Lit,
    /// A guess at the work that choosing this disjunct causes.
    pub cost: u8,
    /// Whether its rules are in place. Only active literals enter labels.
    pub active: bool,
    /// Whether a parent may ask it of a successor.
    pub requestable: bool,
}

/// A name that is in every label where some concept is true.
#[derive(Clone, Copy, Debug)]
pub struct Guard {
    pub name: Lit,
    /// Whether it is derived only where the concept is true.
    pub exact: bool,
}

/// What the problem uses, as far as the search must know.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features {
    /// A successor can constrain its parent.
    pub inverse: bool,
    /// Whether r(x, x) holds can matter, beyond reflexivity.
    pub loops: bool,
    pub reflexive: bool,
    pub counting: bool,
    pub chains: bool,
    pub disjoint_roles: bool,
    pub individuals: bool,
    /// Every successor has a smaller modal depth than its parent.
    pub layered: bool,
}

#[derive(Clone, Debug)]
pub struct Theory {
    /// Anyone may add nodes: that changes the meaning of no rule.
    pub formulas: Formulas,
    roles: Roles,
    rules: Rules,
    features: Features,
    info: Vec<LitInfo>,
    guards: FxHashMap<Lit, Guard>,
    /// For each code that keeps the members of a list disjoint, the first code of that list.
    codes: Arc<FxHashMap<Lit, Lit>>,
    /// Present if there is data.
    datatypes: Option<Arc<Datatypes>>,
    safe_rules: Arc<SafeRules>,
}

impl Theory {
    fn new(roles: Roles, features: Features, datatypes: Option<Arc<Datatypes>>) -> Self {
        let (formulas, rules, info, guards, codes, safe_rules) = Default::default();
        Self { formulas, roles, rules, features, info, guards, codes, datatypes, safe_rules }
    }

    /// A theory without roles, to stand in for one that is still to come.
    pub fn blank() -> Self {
        Self::new(Roles::new(&dl_syntax::KnowledgeBase::default(), Default::default()), Features::default(), None)
    }

    #[inline]
    pub fn roles(&self) -> &Roles {
        &self.roles
    }

    #[inline]
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    pub fn safe_rules(&self) -> &Arc<SafeRules> {
        &self.safe_rules
    }

    #[inline]
    pub fn features(&self) -> Features {
        self.features
    }

    #[inline]
    pub fn info(&self, lit: Lit) -> &LitInfo {
        &self.info[lit.index()]
    }

    pub fn lit_count(&self) -> usize {
        self.info.len()
    }

    /// The best guard that absorption has made for the concept. ⊤ guards any.
    pub fn guard(&self, concept: Lit) -> Guard {
        if concept == Lit::TRUE || self.formulas.is_name(concept) {
            return Guard { name: concept, exact: true };
        }
        self.guards.get(&concept).copied().unwrap_or(Guard { name: Lit::TRUE, exact: false })
    }

    /// The list that the literal is a code in, if any. Different codes of one list contradict each other.
    pub fn coded_list(&self, code: Lit) -> Option<Lit> {
        self.codes.get(&code).copied()
    }

    /// Takes over the nodes of a theory that began as a clone of this one, but none of its rules.
    pub fn adopt_formulas(&mut self, later: &Self) {
        self.formulas = later.formulas.clone();
        self.grow();
    }

    /// Extends the side tables to the nodes made since the last call.
    fn grow(&mut self) {
        for node in self.info.len() / 2..self.formulas.len() {
            let costs = |lit: &Lit| self.info[lit.index()].cost;
            let both = match &self.formulas[Lit::of_node(node)] {
                Node::And(operands) => [
                    operands.iter().map(costs).fold(0, u8::saturating_add),
                    operands.iter().map(|&lit| costs(&!lit)).min().unwrap_or(0).saturating_add(1),
                ],
                Node::AtLeast(1, _, filler) => [8 + costs(filler) / 4, 2],
                Node::AtLeast(..) => [24, 3],
                Node::Data(_) => [6, 2],
                Node::Up(lit) => [costs(lit), costs(&!*lit)],
                // To be an individual is to take on all that is known of it.
                Node::Nominal(_) => [200, 0],
                Node::Unlisted(_, _, 1..) => [255, 0],
                Node::Unlisted(..) => [100, 0],
                Node::Edge(_) | Node::Loop(_) => [40, 0],
                _ => [1, 0],
            };
            self.info.extend(both.map(|cost| LitInfo { passes: Lit::TRUE, cost, active: false, requestable: false }));
        }
        self.rules.grow(self.info.len());
    }

    /// Stores a rule. Its head is not yet active.
    fn push_rule(&mut self, triggers: impl IntoIterator<Item = Lit>, head: Lit, learnt: bool) {
        self.grow();
        // Facts hold before any label is begun, so they fire nothing.
        let watched = |lit: Lit| !matches!(self.formulas[lit], Node::Fact(..));
        self.rules.push(Rule { triggers: triggers.into_iter().collect(), head }, learnt, watched);
    }

    /// Adds a consequence of the knowledge base.
    pub fn learn(&mut self, triggers: impl IntoIterator<Item = Lit>, head: Lit) {
        self.push_rule(triggers, head, true);
        self.activate(head);
    }

    #[inline]
    pub fn is_fact(&self, lit: Lit) -> bool {
        self.features.individuals && matches!(self.formulas[lit], Node::Fact(..))
    }

    /// The individual that the literal says an element is.
    #[inline]
    pub fn nominal(&self, lit: Lit) -> Option<IndividualId> {
        match self.formulas[lit] {
            Node::Nominal(individual) if lit.is_positive() => Some(individual),
            _ => None,
        }
    }

    /// Makes a literal and activates it.
    pub fn make(&mut self, build: impl FnOnce(&mut Formulas) -> Lit) -> Lit {
        let lit = build(&mut self.formulas);
        self.activate(lit);
        lit
    }
}
