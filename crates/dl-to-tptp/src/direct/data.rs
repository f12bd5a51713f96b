//! Data ranges and literals, and the axioms that give them their meaning.
//!
//! The data domain is what `object` does not hold of. No axiom says that a region is large: a model with too few
//! values stays a model when the rest are added, so only upper bounds matter, and problems keep finite models.

use dl_syntax::{DataRange, DataRangeId, LiteralId};

use super::Writer;
use super::lists::{all, any};
use super::naming::Sign;
use crate::symbols::word;

impl Writer<'_> {
    /// The constant for a literal. Literals with one value share it.
    pub(super) fn value(&self, literal: LiteralId) -> String {
        let literal = self.space.representative(literal).unwrap_or(literal);
        let start: String = self.terms[literal].lexical.chars().take(24).collect();
        format!("value{}_{}", literal.index(), word(&start))
    }

    /// R(x), where x is a data value.
    pub(super) fn range(&self, range: DataRangeId, x: &str) -> String {
        match &self.terms[range] {
            _ if range == DataRangeId::LITERAL => "$true".into(),
            DataRange::OneOf(literals) if literals.len() == 1 => format!("({x} = {})", self.value(literals[0])),
            DataRange::Datatype(iri) | DataRange::Restriction(iri, _) => {
                format!("range{}_{}({x})", range.index(), word(iri.rsplit(['#', '/']).next().unwrap_or(iri)))
            }
            _ => format!("range{}({x})", range.index()),
        }
    }

    pub(super) fn data_theory(&mut self) {
        self.sorts();
        self.range_definitions();
        self.regions();
    }

    fn sorts(&mut self) {
        let mut out = String::from("\nfof(sort_object, axiom, ?[X]: object(X)).\n");
        for (_, a) in self.individuals.used() {
            put!(out, "fof(sort_{a}, axiom, object({a})).\n");
        }
        for (symbols, negation) in [(&self.roles, ""), (&self.properties, "~")] {
            for (_, r) in symbols.used() {
                put!(out, "fof(sort_{r}, axiom, ![X,Y]: ({r}(X,Y) => (object(X) & {negation}object(Y)))).\n");
            }
        }
        self.out.push_str(&out);
        for literal in self.space.literals().filter(|&literal| self.space.representative(literal).is_none()) {
            let value = self.value(literal);
            self.fact(&format!("sort_{value}"), &format!("~object({value})"));
        }
    }

    fn range_definitions(&mut self) {
        for range in self.space.ranges() {
            let parts = self.terms[range].operands().iter().map(|&part| self.range(part, "X"));
            let (connective, body) = match (&self.terms[range], self.space.extent(range)) {
                (_, Some((regions, exact))) => {
                    (if exact { "<=>" } else { "=>" }, any(regions.iter().map(|index| format!("region{index}(X)"))))
                }
                (DataRange::OneOf(literals), _) if literals.len() != 1 => {
                    ("<=>", any(literals.iter().map(|&literal| format!("(X = {})", self.value(literal)))))
                }
                (DataRange::Not(_), _) => ("<=>", format!("~{}", all(parts))),
                (DataRange::And(_), _) => ("<=>", all(parts)),
                (DataRange::Or(_), _) => ("<=>", any(parts)),
                _ => continue,
            };
            let formula = format!("![X]: ({} {connective} {body})", self.range(range, "X"));
            self.fact(&format!("data_range{}", range.index()), &formula);
        }
    }

    /// Regions are disjoint and hold their values, which differ. A small region holds little else.
    fn regions(&mut self) {
        let regions = self.space.regions();
        self.formula("data_regions", "axiom", |writer, out| {
            let atoms = (0..regions.len()).map(|index| format!("region{index}(X)")).collect();
            put!(out, "![X]: {}", writer.disjoint(atoms, "X", Sign::Holds));
        });
        for (index, region) in regions.iter().enumerate() {
            let values: Vec<_> = region.values.iter().map(|&literal| self.value(literal)).collect();
            for value in &values {
                self.fact(&format!("data_{value}"), &format!("(~object({value}) & region{index}({value}))"));
            }
            if values.len() > 1 {
                let formula = self.different(&values, "");
                self.fact(&format!("data_region{index}_values"), &formula);
            }
            if let Some(others) = region.others {
                let members = values.into_iter().chain((1..=others).map(|i| format!("other{index}_{i}")));
                let formula = format!("![X]: (region{index}(X) => {})", any(members.map(|v| format!("(X = {v})"))));
                self.fact(&format!("data_region{index}_size"), &formula);
            }
        }
    }
}
