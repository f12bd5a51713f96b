//! The knowledge base as rules over literals.
//!
//! Invariant: every rule, stated or learnt, holds of every pair (x, y) in every model, once the names of our own
//! are given their meaning. So a lemma is never retracted, and serves every state and every later query.

mod absorption;
mod activation;
mod compile;
mod roles;

use std::sync::Arc;

use dl_prepare::RoleBox;
use dl_syntax::{ClassId, IndividualId, Role};
use smallvec::SmallVec;

pub use self::compile::{Purpose, compile};
use crate::formula::{Formulas, Lit, Node};

/// A literal with more rules than this is busy.
const BUSY: usize = 64;

/// Where all triggers are in a label, so is the head.
#[derive(Clone, Debug)]
pub struct Rule {
    pub triggers: SmallVec<[Lit; 4]>,
    pub head: Lit,
}

/// A rule as one of its triggers sees it.
#[derive(Clone, Copy, Debug)]
pub struct Watch {
    /// Another trigger, or ⊤. Testing it first spares most visits to the rule.
    pub other: Lit,
    pub head: Lit,
    pub rule: u32,
    /// Whether there are further triggers.
    pub long: bool,
}

#[derive(Clone, Debug)]
pub struct LitInfo {
    pub rules: Vec<Watch>,
    /// Of a literal with very many rules: the first so many also have a trigger with few.
    pub shared: u32,
    /// Learnt rules with head ⊥. A label read off a SAT model need not look at them.
    pub nogoods: Vec<Watch>,
    /// For ∀r.C, what each r-neighbour gets: C, and more if r is not simple.
    pub passes: Lit,
    /// A guess at the work that choosing this disjunct causes.
    pub cost: u8,
    /// Whether its rules are in place. Only active literals enter labels.
    pub active: bool,
    /// Whether a parent may ask it of a successor.
    pub requestable: bool,
}

/// What the problem uses, as far as the search must know.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    /// A successor can constrain its parent.
    pub inverse: bool,
    /// Whether r(x, x) holds can matter, beyond reflexivity.
    pub loops: bool,
    pub reflexive: bool,
    pub counting: bool,
    pub chains: bool,
    pub disjoint_roles: bool,
    /// Every successor has a smaller modal depth than its parent.
    pub layered: bool,
}

#[derive(Clone, Debug)]
pub struct Theory {
    pub formulas: Formulas,
    pub roles: Arc<RoleBox>,
    pub features: Features,
    pub rules: Vec<Rule>,
    /// The first so many rules state axioms. The others follow from them and from the semantics.
    pub stated_rules: usize,
    /// Heads of the rules without triggers.
    pub globals: Vec<Lit>,
    /// The query, or the names to classify.
    pub roots: Vec<Lit>,
    pub individuals: Vec<(IndividualId, Lit)>,
    /// Names that were replaced by their definitions.
    pub definitions: Vec<(ClassId, Lit)>,
    pub disjoint_roles: Vec<Box<[Role]>>,
    info: Vec<LitInfo>,
    /// By role: whether some rule waits for `Has` of it.
    awaited: Vec<bool>,
    /// By role: whether an at-most restriction counts it.
    counted: Vec<bool>,
    /// By role: what an element gets for being reached along it, or ⊤.
    entries: Vec<Lit>,
}

impl Theory {
    #[inline]
    pub fn info(&self, lit: Lit) -> &LitInfo {
        &self.info[lit.index()]
    }

    pub fn role_count(&self) -> usize {
        self.entries.len()
    }

    /// The class that the literal asserts, if it is one of those to classify.
    #[inline]
    pub fn root_class(&self, lit: Lit) -> Option<ClassId> {
        match self.formulas[lit] {
            Node::Class(class) if self.roots.get(class.index()) == Some(&lit) => Some(class),
            _ => None,
        }
    }

    pub fn lit_count(&self) -> usize {
        self.info.len()
    }

    /// Extends the side table to the nodes made since the last call.
    fn grow(&mut self) {
        for node in self.info.len() / 2..self.formulas.len() {
            let costs = |lit: &Lit| self.info[lit.index()].cost;
            let [positive, negative] = match &self.formulas[Lit::of_node(node)] {
                Node::And(operands) => [
                    operands.iter().map(costs).fold(0, u8::saturating_add),
                    operands.iter().map(|&lit| costs(&!lit)).min().unwrap_or(0).saturating_add(1),
                ],
                Node::AtLeast(1, _, filler) => [8 + costs(filler) / 4, 2],
                Node::AtLeast(..) => [24, 3],
                Node::Up(lit) => [costs(lit), costs(&!*lit)],
                // To be an individual is to take on all that is known of it.
                Node::Nominal(_) => [200, 0],
                Node::Edge(_) | Node::Loop(_) => [40, 0],
                _ => [1, 0],
            };
            self.info.extend([positive, negative].map(|cost| LitInfo {
                rules: Vec::new(),
                shared: 0,
                nogoods: Vec::new(),
                passes: Lit::TRUE,
                cost,
                active: false,
                requestable: false,
            }));
        }
    }

    /// Stores a rule. Its head is not yet active.
    fn push_rule(&mut self, triggers: impl IntoIterator<Item = Lit>, head: Lit, learnt: bool) {
        let mut triggers: SmallVec<[Lit; 4]> = triggers.into_iter().filter(|&lit| lit != Lit::TRUE).collect();
        triggers.sort_unstable();
        triggers.dedup();
        if head == Lit::TRUE || triggers.first() == Some(&Lit::FALSE) || triggers.contains(&head) {
            return;
        }
        self.grow();
        let rule = u32::try_from(self.rules.len()).expect("fewer than 2³² rules");
        for (i, &trigger) in triggers.iter().enumerate() {
            // Facts hold before any label is begun, so they fire nothing.
            if !self.is_fact(trigger) {
                let other = if triggers.len() == 1 { Lit::TRUE } else { triggers[(i + 1) % triggers.len()] };
                let info = &mut self.info[trigger.index()];
                let watches = if learnt && head == Lit::FALSE { &mut info.nogoods } else { &mut info.rules };
                if watches.is_empty() {
                    watches.reserve_exact(1);
                }
                watches.push(Watch { other, head, rule, long: triggers.len() > 2 });
            }
        }
        if triggers.is_empty() {
            self.globals.push(head);
        }
        self.rules.push(Rule { triggers, head });
    }

    /// A genus may be in thousands of definitions, each of which is found sooner from its differentia.
    fn mark_shared_rules(&mut self) {
        let busy: Vec<bool> = self.info.iter().map(|info| info.rules.len() > BUSY).collect();
        for (info, _) in self.info.iter_mut().zip(&busy).filter(|(_, busy)| **busy) {
            let shared = |watch: &Watch| self.rules[watch.rule as usize].triggers.iter().any(|lit| !busy[lit.index()]);
            info.rules.sort_by_cached_key(|watch| !shared(watch));
            info.shared = info.rules.partition_point(shared) as u32;
        }
    }

    /// Adds a consequence of the theory.
    pub fn learn(&mut self, triggers: impl IntoIterator<Item = Lit>, head: Lit) {
        self.push_rule(triggers, head, true);
        self.activate(head);
    }

    #[inline]
    pub fn is_fact(&self, lit: Lit) -> bool {
        !self.individuals.is_empty() && matches!(self.formulas[lit], Node::Fact(..))
    }

    /// Whether the watched rule fires, given which literals hold.
    #[inline]
    pub fn fires(&self, watch: &Watch, holds: impl Fn(Lit) -> bool) -> bool {
        holds(watch.other) && (!watch.long || self.rules[watch.rule as usize].triggers.iter().all(|&lit| holds(lit)))
    }

    /// The nominal that the literal asserts.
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
