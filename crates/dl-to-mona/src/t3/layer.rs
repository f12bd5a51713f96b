//! The variables of one depth, and its concepts as a circuit over them.

use std::collections::{BTreeMap, BTreeSet};

use dl_syntax::ConceptId;
use rustc_hash::FxHashMap;

use super::depths::Depth;
use super::theory::{Part, Theory};

/// A junction with several uses gets a variable if it has more literals than this, which keeps the output linear.
const MAX_REPEATED: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    /// The element satisfies the concept.
    Holds,
    /// The element lets its successors rely on the concept.
    Promised,
    /// The element's predecessor counts for this number restriction.
    CountsPredecessor,
}

pub(super) struct Variable {
    pub meaning: Meaning,
    pub concept: ConceptId,
    /// Whether the choice of successors depends on it. These are the parameters of the layer's predicate.
    pub is_parameter: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Literal {
    pub variable: usize,
    pub positive: bool,
}

/// Operands are indices of earlier gates.
pub(super) enum Gate {
    Literal(Literal),
    And(Vec<usize>),
    Or(Vec<usize>),
}

const TRUE: usize = 0;
const FALSE: usize = 1;

pub(super) struct Layer {
    pub variables: Vec<Variable>,
    pub gates: Vec<Gate>,
    /// What each element satisfies: the gate, if the literal holds or there is none.
    pub constraints: Vec<(Option<Literal>, usize)>,
    pub restrictions: Vec<(ConceptId, Literal)>,
    pub promises: BTreeMap<ConceptId, usize>,
    pub counts_predecessor: BTreeMap<ConceptId, usize>,
    pub forward: BTreeSet<dl_syntax::Role>,
    gate_of: FxHashMap<ConceptId, usize>,
}

impl Layer {
    pub fn new(theory: &Theory, mut depth: Depth) -> Self {
        let mut layer = Self {
            variables: Vec::new(),
            gates: vec![Gate::And(Vec::new()), Gate::Or(Vec::new())],
            constraints: Vec::new(),
            restrictions: Vec::new(),
            promises: BTreeMap::new(),
            counts_predecessor: BTreeMap::new(),
            forward: std::mem::take(&mut depth.forward),
            gate_of: FxHashMap::default(),
        };
        layer.add_atoms(theory, &depth);
        layer.add_junctions(theory, &depth);
        let axioms = depth.active.iter().filter(|id| theory.axioms.binary_search(id).is_ok());
        axioms.for_each(|&axiom| layer.constraints.push((None, layer.gate(axiom))));
        for &concept in &depth.promises {
            let promise = layer.variable(Meaning::Promised, concept, true);
            layer.promises.insert(concept, promise.variable);
            layer.constraints.push((Some(promise), layer.gate(concept)));
        }
        for (id, literal) in layer.restrictions.clone() {
            match theory.parts[&id] {
                Part::All(ref passed) if theory.roles.hierarchy.is_reflexive(passed[0].0) => {
                    layer.constraints.push((Some(literal), layer.gate(passed[0].1)));
                }
                Part::AtLeast(_, role, _) | Part::AtMost(_, role, _)
                    if theory.roles.family(role).counted && depth.backward.contains(&role) =>
                {
                    let counts = layer.variable(Meaning::CountsPredecessor, id, true);
                    layer.counts_predecessor.insert(id, counts.variable);
                }
                _ => {}
            }
        }
        layer
    }

    /// C♯. A concept that is not active is dormant, and so holds.
    pub fn gate(&self, concept: ConceptId) -> usize {
        self.gate_of.get(&concept).copied().unwrap_or(TRUE)
    }

    /// Gates whose conjunction is this one.
    pub fn conjuncts(&self, gate: usize) -> Vec<usize> {
        match &self.gates[gate] {
            Gate::And(operands) => operands.clone(),
            _ => vec![gate],
        }
    }

    /// The variables below a gate, in time linear in its text.
    pub fn support(&self, gate: usize) -> Vec<usize> {
        let (mut stack, mut variables) = (vec![gate], Vec::new());
        while let Some(gate) = stack.pop() {
            match &self.gates[gate] {
                Gate::Literal(literal) => variables.push(literal.variable),
                Gate::And(operands) | Gate::Or(operands) => stack.extend(operands),
            }
        }
        variables
    }

    fn variable(&mut self, meaning: Meaning, concept: ConceptId, is_parameter: bool) -> Literal {
        self.variables.push(Variable { meaning, concept, is_parameter });
        Literal { variable: self.variables.len() - 1, positive: true }
    }

    fn set_gate(&mut self, concept: ConceptId, gate: Gate) -> usize {
        self.gates.push(gate);
        self.gate_of.insert(concept, self.gates.len() - 1);
        self.gates.len() - 1
    }

    /// A concept and its negation share a variable. A name that nothing negates is true, and needs none.
    fn add_atoms(&mut self, theory: &Theory, depth: &Depth) {
        let opposite = |id: &ConceptId| theory.opposite.get(id).copied().filter(|other| depth.active.contains(other));
        let universals = depth.active.iter().filter(|id| matches!(theory.parts[id], Part::All(_)));
        let others = depth.active.iter().filter(|id| match theory.parts[id] {
            Part::Name => opposite(id).is_some(),
            ref part => part.role().is_some() && !matches!(part, Part::All(_)),
        });
        // Each ∃ comes before the ∀ that is its negation.
        for &id in others.chain(universals) {
            if self.gate_of.contains_key(&id) {
                continue;
            }
            let part = &theory.parts[&id];
            let literal = self.variable(Meaning::Holds, id, part.role().is_some_and(|r| self.forward.contains(&r)));
            let negated = opposite(&id).map(|other| (other, Literal { positive: false, ..literal }));
            for (concept, literal) in [(id, literal)].into_iter().chain(negated) {
                self.set_gate(concept, Gate::Literal(literal));
                self.restrictions.extend(part.role().map(|_| (concept, literal)));
            }
        }
    }

    fn add_junctions(&mut self, theory: &Theory, depth: &Depth) {
        let mut uses: FxHashMap<ConceptId, usize> = depth.roots.iter().map(|&root| (root, 1)).collect();
        for &operand in depth.active.iter().flat_map(|id| theory.parts[id].operands()) {
            *uses.entry(operand).or_default() += 1;
        }
        let mut sizes = FxHashMap::default();
        for &id in &depth.active {
            let (operands, neutral, absorbing) = match &theory.parts[&id] {
                Part::And(operands) => (operands, TRUE, FALSE),
                Part::Or(operands) => (operands, FALSE, TRUE),
                _ => continue,
            };
            let gates = Vec::from_iter(operands.iter().map(|&c| self.gate(c)).filter(|&gate| gate != neutral));
            let size: usize = gates.iter().map(|gate| sizes.get(gate).unwrap_or(&1)).sum();
            let gate = match gates[..] {
                _ if gates.contains(&absorbing) => absorbing,
                [] => neutral,
                [only] => only,
                _ => self.set_gate(id, if neutral == TRUE { Gate::And(gates) } else { Gate::Or(gates) }),
            };
            self.gate_of.insert(id, gate);
            if gate > FALSE && size > MAX_REPEATED && uses[&id] > 1 {
                let stand_in = self.variable(Meaning::Holds, id, false);
                self.constraints.push((Some(stand_in), gate));
                self.set_gate(id, Gate::Literal(stand_in));
            } else if gate > FALSE {
                sizes.insert(gate, size);
            }
        }
    }
}
