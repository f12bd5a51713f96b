//! How the variables of a layer are written, in either form.

use dl_syntax::Diagnostic;

use super::layer::{Gate, Layer, Literal, Meaning, Variable};
use super::order::Orders;
use super::theory::Theory;
use crate::Form;
use crate::names::Names;
use crate::script::{Formula, Predicate, Script};

/// In the positional form, the set of an element, and that of its successor.
pub(super) const SETS: [&str; 2] = ["X", "Y"];

/// A predicate speaks of an element, by its parameters, and of a successor, by bound variables with a prime.
#[derive(Clone, Copy)]
pub(super) enum Of {
    Element,
    Successor,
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
        layers: &'a [Layer],
        orders: &Orders,
        form: Form,
    ) -> Result<Vec<Self>, Diagnostic> {
        let name = |names: &mut Names, variable: &Variable| {
            let concept = names.concept(&theory.terms, variable.concept);
            match variable.meaning {
                Meaning::Holds => concept,
                Meaning::Promised => format!("promised_{concept}"),
                Meaning::CountsPredecessor => format!("predecessor_{concept}"),
            }
        };
        let named: Vec<Vec<String>> =
            layers.iter().map(|layer| layer.variables.iter().map(|it| name(names, it)).collect()).collect();
        script.section("The variables of an element. With a prime, or in Y, they are those of its successor.");
        names.legend(script, &theory.terms);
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
            let variables = Vec::from_iter(names.iter().zip(&rank).map(|(name, rank)| match form {
                Form::Boolean => ["", "'"].map(|prime| script.atom(format!("{name}{prime}"))),
                Form::Positional => {
                    let position = order.len() - 1 - rank;
                    script.comment(&format!("  Position {position} at depth {depth}: {name}"));
                    SETS.map(|set| script.call(&has[position], &[set]))
                }
            }));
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
