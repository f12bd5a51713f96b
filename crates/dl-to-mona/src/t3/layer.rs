//! The variables of one depth or slot, and its concepts as a circuit over them.

mod links;

use std::collections::{BTreeMap, BTreeSet};

use dl_syntax::{ConceptId, Diagnostic, Role};
use rustc_hash::FxHashMap;

use super::parts::Part;
use super::places::{Place, Places};
use super::theory::Theory;
use crate::script::check_variables;

/// A junction with several uses gets a variable if it has more literals than this, which keeps the output linear.
const MAX_REPEATED: usize = 40;

/// What several layers must agree on. A slot has the number of its own individual.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Fact {
    /// The individual lies in the slot.
    LiesIn(usize, usize),
    /// The link between two slots is given the role.
    Link(usize, Role, usize),
    /// The slot satisfies the concept.
    Offers(usize, ConceptId),
    /// The slot's ∀ or ≤ binds the elements of trees that are linked to it. None of them may count for a ≤.
    Demands(usize, ConceptId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    /// The element satisfies the concept.
    Holds,
    /// The element lets its successors rely on the concept.
    Promised,
    /// The element's predecessor counts for this number restriction.
    CountsPredecessor,
    /// At least so many linked elements count for this number restriction.
    CountsLinks(usize),
    /// The element lets itself rely on the concept, along a loop.
    Offered,
    /// The link from an element of a tree to a slot, or its loop, is given the role.
    Link(Role, Option<usize>),
    /// It stands for a part of the concept's gate.
    Counter(usize),
    Shared(Fact),
}

pub(super) struct Variable {
    pub meaning: Meaning,
    /// ⊤ if the meaning needs none.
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

#[derive(Default)]
pub(super) struct Layer {
    pub variables: Vec<Variable>,
    pub gates: Vec<Gate>,
    /// What each element satisfies: the gate, if the literal holds or there is none.
    pub constraints: Vec<(Option<Literal>, usize)>,
    pub restrictions: Vec<(ConceptId, Literal)>,
    pub promises: BTreeMap<ConceptId, usize>,
    pub counts_predecessor: BTreeMap<ConceptId, usize>,
    /// For a number restriction, the variables that say that 1, 2, … linked elements count for it.
    pub counts_links: BTreeMap<ConceptId, Vec<usize>>,
    pub forward: BTreeSet<Role>,
    /// The layer of its successors, if it has any.
    pub next: usize,
    /// Unless it is a depth.
    pub slot: Option<usize>,
    gate_of: FxHashMap<ConceptId, usize>,
}

impl Layer {
    /// The layers of the depths, and then those of the slots.
    pub fn all(theory: &Theory, places: &Places) -> Result<Vec<Self>, Diagnostic> {
        let (groups, mut variables) = (&places.groups, 0);
        let depths = (groups.members.len()..places.all.len()).map(|index| (index, None));
        let slots = groups.of.iter().enumerate().map(|(slot, &group)| (group, Some(slot)));
        let build = |(index, slot): (usize, Option<usize>)| {
            let place = &places.all[index];
            let (layer, sizes, made) = (Self { slot, ..Self::default() }, Vec::new(), FxHashMap::default());
            let layer = Builder { theory, places, index, place, slot, layer, sizes, made }.build();
            // A depth is left to the writer, as the positional form needs no variable for each position.
            variables += slot.map_or(0, |_| layer.variables.len());
            check_variables(variables).map(|()| layer)
        };
        depths.chain(slots).map(build).collect()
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
        // Most are clauses, for which the stack stays empty.
        let (mut next, mut stack, mut variables) = (Some(gate), Vec::new(), Vec::new());
        while let Some(gate) = next {
            let operands = match &self.gates[gate] {
                Gate::Literal(_) => std::slice::from_ref(&gate),
                Gate::And(operands) | Gate::Or(operands) => operands,
            };
            for &operand in operands {
                match self.gates[operand] {
                    Gate::Literal(literal) => variables.push(literal.variable),
                    _ => stack.push(operand),
                }
            }
            next = stack.pop();
        }
        variables
    }

    /// What it shares with other layers, by variable.
    pub fn facts(&self) -> impl Iterator<Item = (usize, Fact)> {
        self.variables.iter().enumerate().filter_map(|(index, variable)| match variable.meaning {
            Meaning::Shared(fact) => Some((index, fact)),
            _ => None,
        })
    }
}

struct Builder<'a> {
    theory: &'a Theory,
    places: &'a Places,
    index: usize,
    place: &'a Place,
    slot: Option<usize>,
    layer: Layer,
    /// By gate, the literals in its text.
    sizes: Vec<usize>,
    /// The variables that are made when first needed.
    made: FxHashMap<(Meaning, ConceptId), usize>,
}

impl Builder<'_> {
    fn build(mut self) -> Layer {
        let (theory, place) = (self.theory, self.place);
        self.layer.forward = place.forward.keys().copied().collect();
        let next = place.forward.values().flatten().next();
        self.layer.next = next.map_or(0, |next| next - self.places.groups.members.len());
        [Gate::And(Vec::new()), Gate::Or(Vec::new())].into_iter().for_each(|constant| _ = self.push(constant));
        self.add_atoms();
        for (id, _) in self.layer.restrictions.clone() {
            if let Part::AtLeast(_, role, _) | Part::AtMost(_, role, _) = theory.parts[&id]
                && theory.roles.family(role).counts_back
                && place.backward.contains_key(&role)
            {
                let counts = self.variable(Meaning::CountsPredecessor, id, true);
                self.layer.counts_predecessor.insert(id, counts.variable);
            }
        }
        self.add_links();
        self.add_junctions();
        let axioms = place.active.iter().filter(|id| theory.axioms.binary_search(id).is_ok());
        axioms.for_each(|&axiom| self.layer.constraints.push((None, self.layer.gate(axiom))));
        for &concept in &place.promises {
            let promise = self.variable(Meaning::Promised, concept, true);
            self.layer.promises.insert(concept, promise.variable);
            self.layer.constraints.push((Some(promise), self.layer.gate(concept)));
        }
        for &(id, literal) in &self.layer.restrictions {
            if let Part::All(passed) = &theory.parts[&id]
                && theory.roles.hierarchy.is_reflexive(passed[0].0)
            {
                self.layer.constraints.push((Some(literal), self.layer.gate(passed[0].1)));
            }
        }
        self.constrain_links();
        self.layer
    }

    fn variable(&mut self, meaning: Meaning, concept: ConceptId, is_parameter: bool) -> Literal {
        self.layer.variables.push(Variable { meaning, concept, is_parameter });
        Literal { variable: self.layer.variables.len() - 1, positive: true }
    }

    fn push(&mut self, gate: Gate) -> usize {
        self.sizes.push(match &gate {
            Gate::Literal(_) => 1,
            Gate::And(operands) | Gate::Or(operands) => operands.iter().map(|&operand| self.sizes[operand]).sum(),
        });
        self.layer.gates.push(gate);
        self.layer.gates.len() - 1
    }

    /// The conjunction of the gates, or their disjunction, with constants folded.
    fn junction(&mut self, is_conjunction: bool, mut gates: Vec<usize>) -> usize {
        let (neutral, absorbing) = if is_conjunction { (TRUE, FALSE) } else { (FALSE, TRUE) };
        gates.retain(|&gate| gate != neutral);
        match gates[..] {
            _ if gates.contains(&absorbing) => absorbing,
            [] => neutral,
            [only] => only,
            _ => self.push(if is_conjunction { Gate::And(gates) } else { Gate::Or(gates) }),
        }
    }

    /// The gate, or a new variable that implies it if its text is too long to repeat.
    fn abridge(&mut self, gate: usize, meaning: Meaning, concept: ConceptId) -> usize {
        if self.sizes[gate] <= MAX_REPEATED {
            return gate;
        }
        let stand_in = self.variable(meaning, concept, false);
        self.layer.constraints.push((Some(stand_in), gate));
        self.push(Gate::Literal(stand_in))
    }

    /// A name that nothing negates is true, and needs no variable. Otherwise it shares one with its negation. So does
    /// an ∃, if any neighbour that satisfies its filler can be copied into a successor.
    fn add_atoms(&mut self) {
        let (theory, place, is_slot) = (self.theory, self.place, self.slot.is_some());
        let can_copy = !theory.has_nominals && place.links.is_empty();
        let opposite = |id: &ConceptId| theory.opposite.get(id).copied().filter(|&other| place.is_active(other));
        let (mut others, mut universals) = (Vec::new(), Vec::new());
        for id in &place.active {
            match theory.parts[id] {
                Part::Name if opposite(id).is_some() => others.push(id),
                Part::AtLeast(..) => others.push(id),
                Part::AtMost(_, role, _) if theory.roles.family(role).counted => others.push(id),
                Part::Eventually(..) if !is_slot => others.push(id),
                Part::All(_) => universals.push(id),
                _ => {}
            }
        }
        // Each ∃ comes before the ∀ that is its negation.
        for &id in others.into_iter().chain(universals) {
            if self.layer.gate_of.contains_key(&id) {
                continue;
            }
            let part = &theory.parts[&id];
            let is_parameter = part.fillers().any(|(role, _)| place.forward.contains_key(&role));
            let literal = self.variable(Meaning::Holds, id, is_parameter);
            let negated = opposite(&id).filter(|_| can_copy || part.role().is_none());
            let negated = negated.map(|other| (other, Literal { positive: false, ..literal }));
            for (concept, literal) in [(id, literal)].into_iter().chain(negated) {
                let gate = self.push(Gate::Literal(literal));
                self.layer.gate_of.insert(concept, gate);
                self.layer.restrictions.extend(part.role().map(|_| (concept, literal)));
            }
        }
    }

    fn add_junctions(&mut self) {
        let (theory, place) = (self.theory, self.place);
        let mut uses: FxHashMap<ConceptId, usize> = place.roots.iter().map(|&root| (root, 1)).collect();
        let operands = place.active.iter().flat_map(|id| theory.parts[id].operands());
        for &operand in operands.filter(|c| !theory.parts[c].operands().is_empty()) {
            *uses.entry(operand).or_default() += 1;
        }
        self.layer.gate_of.reserve(uses.len());
        // A link may repeat what it asks for once for each slot.
        let has_links = !place.links.is_empty();
        for &id in &place.active {
            let part @ (Part::And(operands) | Part::Or(operands)) = &theory.parts[&id] else { continue };
            let gates = operands.iter().map(|&c| self.layer.gate(c)).collect();
            let mut gate = self.junction(matches!(part, Part::And(_)), gates);
            let is_repeated = || uses[&id] > 1 || (has_links && self.slot.is_none() && place.roots.contains(&id));
            if self.sizes[gate] > MAX_REPEATED && is_repeated() {
                gate = self.abridge(gate, Meaning::Holds, id);
            }
            self.layer.gate_of.insert(id, gate);
        }
    }
}
