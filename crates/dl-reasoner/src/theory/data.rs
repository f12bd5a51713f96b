//! What data restrictions mean for the rest of a label. Whether values exist is for the [solver](crate::data) to say.

use dl_data::{Datatypes, Filler, Value};
use dl_syntax::{DataPropertyId, DataRangeId, Terms};

use super::Theory;
use super::activation::NewRules;
use crate::data::{Restriction, Solver};
use crate::formula::{Lit, Node};

impl Theory {
    pub fn datatypes(&self) -> Option<&Datatypes> {
        self.datatypes.as_deref()
    }

    pub fn data_solver(&self) -> Option<Solver> {
        self.datatypes.clone().map(Solver::new)
    }

    /// Whether the theory has data, and the property relates every individual to every value.
    pub fn is_full(&self, property: DataPropertyId) -> bool {
        self.datatypes().is_some_and(|datatypes| datatypes.properties().is_full(property))
    }

    /// ∃p.Literal, as a name for rules to wait for.
    pub(super) fn awaited_value(&mut self, property: DataPropertyId) -> Lit {
        if self.is_full(property) { Lit::TRUE } else { self.formulas.intern(Node::HasValue(property)) }
    }

    /// The awaited names that hold of an element with a value of the property.
    pub fn having(&self, property: DataPropertyId) -> Vec<Lit> {
        let above = self.datatypes().map(|datatypes| datatypes.properties().above(property)).unwrap_or_default();
        above.iter().filter_map(|&above| self.formulas.find(&Node::HasValue(above))).collect()
    }

    /// Those of the values that are of the property or of one below it.
    pub fn values_of<'a>(
        &self,
        values: impl Iterator<Item = (DataPropertyId, &'a Value)>,
        property: DataPropertyId,
    ) -> Vec<Value> {
        let is_below = |own: DataPropertyId| {
            own == property || self.datatypes().is_some_and(|all| all.properties().above(own).contains(&property))
        };
        let mut found = Vec::from_iter(values.filter(|&(own, _)| is_below(own)).map(|(_, value)| value.clone()));
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Each ∃q.R with p ⊑ q whose negation can be in a label.
    pub fn forbidden_above(&self, property: DataPropertyId) -> Vec<(Lit, Restriction)> {
        let above = self.datatypes().map(|datatypes| datatypes.properties().above(property)).unwrap_or_default();
        let forbidden = (0..self.lit_count() / 2).map(Lit::of_node).filter(|&lit| self.info(!lit).active);
        let restrictions = forbidden.filter_map(|lit| Some((lit, self.formulas.data_restriction(lit)?)));
        restrictions.filter(|(_, some)| some.number == 1 && above.contains(&some.property)).collect()
    }

    /// ```text
    /// ≥n p.R → HasValue(q)     for p ⊑ q
    /// ```
    pub(super) fn data_rules(&self, at_least: Lit, property: DataPropertyId, rules: &mut NewRules) {
        rules.extend(self.having(property).into_iter().map(|name| (at_least, Lit::TRUE, name)));
    }
}

impl Restriction {
    /// ∃p.{v}
    pub fn value(property: DataPropertyId, value: &Value) -> Self {
        Self { at_least: true, number: 1, property, filler: Filler::Value(value.clone()), complemented: false }
    }

    /// Whether the value is surely one of those that it counts.
    pub fn admits(&self, datatypes: &Datatypes, terms: &Terms, value: &Value) -> bool {
        match &self.filler {
            Filler::Range(range) => datatypes.contains(terms, *range, value) == Some(!self.complemented),
            Filler::Value(own) => own == value && !self.complemented,
        }
    }

    /// Whether it is ∃p.Literal.
    pub fn is_any_value(&self) -> bool {
        self.number == 1 && self.filler == Filler::Range(DataRangeId::LITERAL) && !self.complemented
    }
}
