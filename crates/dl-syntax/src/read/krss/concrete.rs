//! Racer's concrete domains. An attribute is a functional data property.

use super::{Reader, Result, keyword};
use crate::{
    Axiom, Characteristic, Concept, ConceptId, DataPropertyId, DataRange, DataRangeId, Diagnostic, Literal, Symbol,
};

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
const REAL: &str = "http://www.w3.org/2002/07/owl#real";

impl Reader<'_> {
    fn attribute(&mut self) -> Result<DataPropertyId> {
        self.next_name("an attribute")?;
        let known = self.terms.data_properties.len();
        let attribute = self.terms.data_properties.intern(&self.name);
        if attribute.index() == known {
            self.state(Axiom::FunctionalData(attribute));
        }
        Ok(attribute)
    }

    /// The attribute that a form defines. If it was only used before, this form states anew that it is functional.
    pub(super) fn defined_attribute(&mut self) -> Result<DataPropertyId> {
        let known = self.terms.data_properties.len();
        let attribute = self.attribute()?;
        if self.defined_attributes.insert(attribute) && attribute.index() < known {
            self.state(Axiom::FunctionalData(attribute));
        }
        Ok(attribute)
    }

    /// The arguments of a concrete-domain constructor; `None` if it is none.
    pub(super) fn concrete_concept(&mut self, constructor: &str) -> Result<Option<ConceptId>> {
        let facets: &[&str] = match constructor {
            "a" | "an" | "no" => &[],
            "min" | ">=" => &["minInclusive"],
            "max" | "<=" => &["maxInclusive"],
            ">" => &["minExclusive"],
            "<" => &["maxExclusive"],
            "equal" | "=" => &["minInclusive", "maxInclusive"],
            _ => return Ok(None),
        };
        let attribute = self.attribute()?;
        let over_integers = constructor.starts_with(char::is_alphabetic);
        let range = if facets.is_empty() { DataRangeId::LITERAL } else { self.bound(facets, over_integers)? };
        let concept = self.terms.add(Concept::DataSome(attribute, range));
        Ok(Some(if constructor == "no" { self.terms.not(concept) } else { concept }))
    }

    fn bound(&mut self, facets: &[&str], over_integers: bool) -> Result<DataRangeId> {
        let token = self.lexer.next()?;
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let magnitude = token.text.strip_prefix(['-', '+']).unwrap_or(token.text);
        let datatype = match magnitude.split_once('.') {
            None if is_digits(magnitude) => "integer",
            Some((whole, fraction)) if is_digits(whole) && is_digits(fraction) => "decimal",
            _ => return Err(self.lexer.expected("a number", token)),
        };
        let base = if over_integers && datatype == "integer" { format!("{XSD}integer") } else { REAL.to_owned() };
        let literal = Literal { lexical: token.text.to_owned(), datatype: format!("{XSD}{datatype}"), language: None };
        let literal = self.terms.add_literal(literal);
        let facets = facets.iter().map(|facet| (format!("{XSD}{facet}"), literal)).collect();
        Ok(self.terms.add_range(DataRange::Restriction(base, facets)))
    }

    pub(super) fn attribute_type(&mut self) -> Result<DataRangeId> {
        let token = self.head("a type")?;
        let datatype = match &*keyword(token.text) {
            "cardinal" => format!("{XSD}nonNegativeInteger"),
            "real" => REAL.to_owned(),
            name @ ("integer" | "string" | "boolean") => format!("{XSD}{name}"),
            _ => return Err(self.unknown("type", token, &["integer", "cardinal", "real", "string", "boolean"])),
        };
        Ok(self.terms.add_range(DataRange::Datatype(datatype)))
    }

    /// The arguments of `define-concrete-domain-attribute`.
    pub(super) fn attribute_definition(&mut self) -> Result<()> {
        let attribute = self.defined_attribute()?;
        while !self.at_close()? {
            let option = self.head("`:type`, `:domain` or `)`")?;
            let axiom = match &*keyword(option.text) {
                ":type" => Axiom::DataRange(attribute, self.attribute_type()?),
                ":domain" => Axiom::DataDomain(attribute, self.concept()?),
                _ => return Err(self.unknown("attribute option", option, &[":type", ":domain"])),
            };
            self.state(axiom);
        }
        Ok(())
    }

    /// A concrete attribute may be declared as a role. What else is said of that role would not reach it.
    pub(super) fn check_attributes(&self) -> Result<()> {
        let terms = &*self.terms;
        if terms.data_properties.len() == 2 {
            return Ok(());
        }
        let namesake = |role: crate::Role| {
            let name = terms.roles.name(role.name());
            terms.data_properties.get(name).map(|_| name)
        };
        let mut found = (0..terms.concept_count()).find_map(|index| namesake(terms[ConceptId::from(index)].role()?));
        for statement in &self.statements {
            if !matches!(statement.axiom, Axiom::Characteristic(Characteristic::Functional, _)) {
                statement.axiom.for_each_symbol(|symbol| {
                    if let Symbol::Role(role) = symbol {
                        found = found.or_else(|| namesake(role));
                    }
                });
            }
        }
        let Some(name) = found else { return Ok(()) };
        let first_use = terms.data_properties.get(name).map(Axiom::FunctionalData);
        let statement = self.statements.iter().find(|statement| Some(&statement.axiom) == first_use.as_ref());
        let source = statement.map(|statement| statement.source).unwrap_or_default();
        let message = format!("`{name}` is used here as a concrete-domain attribute (a, min, max), and also as a role");
        Err(Diagnostic::at("", source.line, source.column, message))
    }
}
