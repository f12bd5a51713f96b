//! How the variables of a layer are written, in either form.

use dl_syntax::Diagnostic;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::abox::Groups;
use super::layer::{Fact, Gate, Layer, Literal, Meaning, Variable};
use super::order::Orders;
use super::theory::Theory;
use crate::Form;
use crate::names::{self, Names};
use crate::script::{Formula, Predicate, Script};

/// In the positional form, the set of an element, and that of its successor.
pub(super) const SETS: [&str; 2] = ["X", "Y"];

/// A predicate speaks of an element, by its parameters, and of a successor, by bound variables with a prime.
#[derive(Clone, Copy)]
pub(super) enum Of {
    Element,
    Successor,
}

/// The names of the facts that layers share. They take no prime.
pub(super) struct Facts {
    pub names: IndexMap<Fact, String, FxBuildHasher>,
    /// So many come first, and are free variables because the layer of some depth speaks of them.
    pub free: usize,
}

impl Facts {
    pub fn new(names: &mut Names, theory: &Theory, groups: &Groups, layers: &[Layer]) -> Self {
        let (terms, abox) = (&theory.terms, &theory.abox);
        let (depths, slots) = layers.split_at(layers.len() - groups.of.len());
        let of_layers = |layers: &[Layer]| Vec::from_iter(layers.iter().flat_map(Layer::facts).map(|(_, fact)| fact));
        let mut free = of_layers(depths);
        free.sort_unstable();
        free.dedup();
        let lies_in = (0..slots.len()).flat_map(|a| groups.slots(abox, a).into_iter().map(move |b| Fact::LiesIn(a, b)));
        let mut facts = Self { names: IndexMap::default(), free: free.len() };
        let stem = |individual: usize| names::individual(terms, abox.individuals[individual].id);
        for fact in free.into_iter().chain(of_layers(slots)).chain(lies_in) {
            facts.names.entry(fact).or_insert_with(|| {
                let name = match fact {
                    Fact::LiesIn(a, slot) => format!("{}_is_{}", stem(a), stem(slot)),
                    Fact::Link(a, role, b) => format!("{}_{}_{}", stem(a), names::role(terms, role), stem(b)),
                    Fact::Offers(slot, c) => format!("{}_offers_{}", stem(slot), names.concept(terms, c)),
                    Fact::Demands(slot, c) => format!("{}_demands_{}", stem(slot), names.concept(terms, c)),
                };
                names.unique(&format!("I_{name}"))
            });
        }
        facts
    }
}

fn name(names: &mut Names, theory: &Theory, facts: &Facts, variable: &Variable) -> String {
    let terms = &theory.terms;
    let tag = match variable.meaning {
        Meaning::Shared(fact) => return facts.names[&fact].clone(),
        Meaning::Link(role, slot) => {
            let end = slot.map_or("self".into(), |slot| names::individual(terms, theory.abox.individuals[slot].id));
            return names.unique(&format!("link_{}_{end}", names::role(terms, role)));
        }
        Meaning::Holds => return names.concept(terms, variable.concept),
        Meaning::Promised => "promised".to_owned(),
        Meaning::CountsPredecessor => "predecessor".to_owned(),
        Meaning::CountsLinks(k) => format!("links{k}"),
        Meaning::Offered => "offered".to_owned(),
        Meaning::Counter(number) => format!("part{number}"),
    };
    format!("{tag}_{}", names.concept(terms, variable.concept))
}

pub(super) struct Vocabulary<'a> {
    pub layer: &'a Layer,
    pub form: Form,
    /// The variables, in the order in which they are quantified away.
    pub order: Vec<usize>,
    /// By variable, its index in `order`.
    pub rank: Vec<usize>,
    /// By variable, without the prime.
    names: Vec<String>,
    variables: Vec<[Formula; 2]>,
    /// By gate, of the successor.
    pub gates: Vec<Formula>,
    /// By gate, the least rank below it.
    earliest: Vec<usize>,
}

impl<'a> Vocabulary<'a> {
    pub fn of_layers(
        script: &mut Script,
        names: &mut Names,
        theory: &Theory,
        facts: &Facts,
        layers: &'a [Layer],
        orders: &Orders,
        form: Form,
    ) -> Result<Vec<Self>, Diagnostic> {
        let named: Vec<Vec<String>> = layers
            .iter()
            .map(|layer| layer.variables.iter().map(|variable| name(names, theory, facts, variable)).collect())
            .collect();
        script.section("The variables of an element. With a prime, or in Y, they are those of its successor.");
        names.legend(script, &theory.terms);
        script.free("var0", &Vec::from_iter(facts.names.values().take(facts.free).cloned()))?;
        // MONA makes a variable for each number that it reads, so each is written once.
        let positions = if form == Form::Positional { orders.iter().map(Vec::len).max().unwrap_or(0) } else { 0 };
        let mut has = Vec::new();
        for position in 0..positions {
            let body = script.atom_with_terms(format!("{position} in X"), 1);
            has.push(script.predicate(names.unique(&format!("Has_{position}")), &["var2 X".into()], body)?);
        }
        let mut vocabularies = Vec::new();
        for (depth, (layer, names)) in layers.iter().zip(named).enumerate() {
            let order = orders[depth].clone();
            let mut rank = vec![0; order.len()];
            order.iter().enumerate().for_each(|(index, &variable)| rank[variable] = index);
            let variables = Vec::from_iter(names.iter().zip(&rank).zip(&layer.variables).map(
                |((name, rank), variable)| match form {
                    _ if matches!(variable.meaning, Meaning::Shared(_)) => [script.atom(name); 2],
                    Form::Boolean => ["", "'"].map(|prime| script.atom(format!("{name}{prime}"))),
                    Form::Positional => {
                        let position = order.len() - 1 - rank;
                        script.comment(&format!("  Position {position} at depth {depth}: {name}"));
                        SETS.map(|set| script.call(&has[position], &[set]))
                    }
                },
            ));
            let mut vocabulary =
                Self { layer, form, order, rank, names, variables, gates: Vec::new(), earliest: Vec::new() };
            for gate in &layer.gates {
                let formula = match gate {
                    Gate::Literal(literal) => vocabulary.literal(script, *literal, Of::Successor),
                    Gate::And(operands) => script.and(vocabulary.in_order(operands)),
                    Gate::Or(operands) => script.or(vocabulary.in_order(operands)),
                };
                vocabulary.push_gate(gate, formula);
            }
            vocabularies.push(vocabulary);
        }
        Ok(vocabularies)
    }

    fn push_gate(&mut self, gate: &Gate, formula: Formula) {
        self.earliest.push(match gate {
            Gate::Literal(literal) => self.rank[literal.variable],
            Gate::And(operands) | Gate::Or(operands) => operands.iter().map(|&it| self.earliest[it]).min().unwrap_or(0),
        });
        self.gates.push(formula);
    }

    /// Neighbours in the order are joined first, which keeps the intermediate BDDs small.
    fn in_order(&self, gates: &[usize]) -> Vec<Formula> {
        let mut gates = gates.to_vec();
        gates.sort_by_key(|&gate| self.earliest[gate]);
        gates.into_iter().map(|gate| self.gates[gate]).collect()
    }

    pub fn variable(&self, variable: usize, of: Of) -> Formula {
        self.variables[variable][of as usize]
    }

    pub fn literal(&self, script: &mut Script, literal: Literal, of: Of) -> Formula {
        script.signed(self.variable(literal.variable, of), literal.positive)
    }

    /// In the Boolean form.
    pub fn name(&self, variable: usize, of: Of) -> String {
        format!("{}{}", self.names[variable], ["", "'"][of as usize])
    }

    /// The parameters of the layer's predicate, in the order of MONA's BDDs.
    pub fn parameters(&self) -> Vec<usize> {
        self.order.iter().rev().copied().filter(|&variable| self.layer.variables[variable].is_parameter).collect()
    }

    pub fn arguments(&self, of: Of) -> Vec<String> {
        match self.form {
            Form::Boolean => self.parameters().into_iter().map(|variable| self.name(variable, of)).collect(),
            Form::Positional => vec![SETS[of as usize].to_owned()],
        }
    }

    /// The parameters with their kinds, for the head of a predicate.
    pub fn declarations(&self) -> Vec<String> {
        let kind = if self.form == Form::Boolean { "var0" } else { "var2" };
        self.arguments(Of::Element).into_iter().map(|name| format!("{kind} {name}")).collect()
    }

    pub fn call(&self, script: &mut Script, predicate: &Predicate, of: Of) -> Formula {
        script.call(predicate, &self.arguments(of))
    }
}
