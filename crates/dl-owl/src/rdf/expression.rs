//! Names, class expressions and data ranges from their triples. Errors say why the triples have no meaning.

use dl_syntax::{Concept, ConceptId, DataPropertyId, DataRange, DataRangeId, IndividualId, LiteralId, Role, Symbol};

use super::Mapping;
use super::graph::Node;
use super::kinds::{CLASS, DATA, DATATYPE, PUNNED, RESERVED, ROLE, STRUCTURE};
use super::vocabulary as v;
use crate::builder::{Bound, parse_cardinality};
use crate::iri::{RDF, XSD};

/// How a blank node has been read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Class,
    Data,
    /// As part of something unsupported.
    Reported,
}

pub(super) enum Memo {
    /// Waiting for its operands.
    Open,
    Built(Symbol),
    Failed(Box<str>),
}

/// Why an expression cannot be built yet, or at all.
enum Stop {
    Needs(Vec<Node>, Sort),
    Fault(String),
}

impl From<String> for Stop {
    fn from(cause: String) -> Self {
        Self::Fault(cause)
    }
}

/// The triples of one expression: its constructor, and those that qualify it.
#[derive(Default)]
struct Parts {
    constructor: Option<(Node, Node)>,
    on_property: Option<Node>,
    /// `owl:onClass`, `owl:onDataRange` or `owl:withRestrictions`, and its object.
    qualifier: Option<(Node, Node)>,
}

impl<'a> Mapping<'a> {
    pub fn concept(&mut self, node: Node) -> Result<ConceptId, String> {
        self.expression(node, Sort::Class).map(as_concept)
    }

    pub fn range(&mut self, node: Node) -> Result<DataRangeId, String> {
        self.expression(node, Sort::Data).map(as_range)
    }

    pub fn role(&mut self, node: Node) -> Result<Role, String> {
        if !self.graph.is_blank(node) {
            let iri = self.property_name(node, ROLE, "an object property")?;
            return Ok(self.builder.role(iri));
        }
        // Any further owl:inverseOf on this node is an axiom about the inverse.
        let names =
            self.graph.about(node).filter(|(_, t)| t.predicate == v::INVERSE_OF && !self.graph.is_blank(t.object));
        let name = names.last().ok_or("a blank node is a property only as the inverse of a name")?.1.object;
        Ok(self.role(name)?.inverse())
    }

    pub fn property(&mut self, node: Node) -> Result<DataPropertyId, String> {
        let iri = self.property_name(node, DATA, "a data property")?;
        Ok(self.builder.property(iri))
    }

    fn property_name(&self, node: Node, kind: u16, what: &str) -> Result<&'a str, String> {
        let fits = self.kinds.is(node, kind) || !self.kinds.is(node, ROLE | DATA | RESERVED);
        let is_list_link = matches!(node, v::FIRST | v::REST);
        self.graph.as_iri(node).filter(|_| fits && !is_list_link).ok_or_else(|| self.is_not(node, what))
    }

    pub fn individual(&mut self, node: Node) -> Result<IndividualId, String> {
        match self.graph.as_iri(node) {
            Some(iri) => Ok(self.builder.individual(iri)),
            None if !self.graph.is_blank(node) => Err(self.is_not(node, "an individual")),
            None if self.kinds.is(node, STRUCTURE) => {
                Err("a list or a class expression is used as an individual".into())
            }
            None => Ok(self.builder.anonymous(&format!("b{}", node.0))),
        }
    }

    pub fn literal(&mut self, node: Node) -> Result<LiteralId, String> {
        let literal = self.graph.as_literal(node).ok_or_else(|| self.is_not(node, "a literal"))?;
        Ok(self.builder.terms().add_literal(literal.clone()))
    }

    /// Each member of a collection, read by `read`.
    pub fn each<T>(&mut self, list: Node, read: fn(&mut Self, Node) -> Result<T, String>) -> Result<Box<[T]>, String> {
        self.graph.list(list)?.into_iter().map(|member| read(self, member)).collect()
    }

    pub fn sort_of(&self, node: Node) -> Sort {
        // Old files declare `xsd:int` and its like as classes.
        let is_class = self.kinds.is(node, CLASS) && self.kinds.is(node, RESERVED);
        if self.kinds.is(node, DATATYPE) && !is_class { Sort::Data } else { Sort::Class }
    }

    pub fn is_facet(&self, predicate: Node) -> bool {
        self.kinds.is(predicate, RESERVED)
            && (self.graph.as_iri(predicate))
                .is_some_and(|iri| iri.starts_with(XSD) || iri.strip_prefix(RDF) == Some("langRange"))
    }

    fn is_not(&self, node: Node, what: &str) -> String {
        format!("{} is not {what}", self.graph.show(node))
    }

    pub fn expression(&mut self, node: Node, sort: Sort) -> Result<Symbol, String> {
        self.settle(|mapping| Ok(mapping.operands(&[node], sort)?[0]))
    }

    /// What a name is defined as, as OWL 1 writes it: by putting the triples of an expression on the name itself.
    pub fn definition(&mut self, name: Node, predicate: Node, object: Node) -> Result<Symbol, String> {
        self.settle(|mapping| {
            let parts = match predicate {
                v::ON_PROPERTY | v::ON_DATATYPE => mapping.parts(name)?,
                _ => Parts { constructor: Some((predicate, object)), ..Parts::default() },
            };
            mapping.build(&parts, mapping.sort_of(name))
        })
    }

    /// Runs `attempt`, after building from a stack the blank nodes that it asks for.
    fn settle(&mut self, attempt: impl Fn(&mut Self) -> Result<Symbol, Stop>) -> Result<Symbol, String> {
        let mut pending: Vec<(Node, Sort)> = Vec::new();
        loop {
            let task = pending.last().copied();
            let result = match task.map(|task| (task, self.expressions.entry(task).or_insert(Memo::Open))) {
                None => attempt(self),
                Some(((node, sort), Memo::Open)) => self.parts(node).and_then(|parts| self.build(&parts, sort)),
                Some(_) => {
                    pending.pop();
                    continue;
                }
            };
            let result = match result {
                Ok(symbol) => Ok(symbol),
                Err(Stop::Fault(cause)) => Err(cause),
                Err(Stop::Needs(nodes, sort)) => {
                    pending.extend(nodes.into_iter().rev().map(|node| (node, sort)));
                    continue;
                }
            };
            let Some(task) = pending.pop() else { return result };
            self.expressions.insert(task, result.map_or_else(|cause| Memo::Failed(cause.into()), Memo::Built));
        }
    }

    fn operands(&mut self, nodes: &[Node], sort: Sort) -> Result<Vec<Symbol>, Stop> {
        let (mut built, mut missing) = (Vec::with_capacity(nodes.len()), Vec::new());
        for &node in nodes {
            if !self.graph.is_blank(node) {
                built.push(self.name(node, sort)?);
                continue;
            }
            match self.expressions.get(&(node, sort)) {
                Some(Memo::Built(symbol)) => built.push(*symbol),
                Some(Memo::Failed(cause)) => return Err(Stop::Fault(cause.to_string())),
                Some(Memo::Open) => return Err(Stop::Fault("an expression contains itself".into())),
                None => missing.push(node),
            }
        }
        if missing.is_empty() { Ok(built) } else { Err(Stop::Needs(missing, sort)) }
    }

    fn name(&mut self, node: Node, sort: Sort) -> Result<Symbol, String> {
        let (is_class, is_datatype) = (self.kinds.is(node, CLASS), self.kinds.is(node, DATATYPE));
        match (self.graph.as_iri(node), sort) {
            (Some(iri), Sort::Data) if is_datatype || !is_class => Ok(Symbol::Range(self.builder.datatype(iri))),
            (_, Sort::Data) => Err(self.is_not(node, "a datatype")),
            (Some(iri), _) if is_class || !is_datatype => Ok(Symbol::Concept(self.builder.class(iri))),
            _ => Err(self.is_not(node, "a class")),
        }
    }

    fn parts(&mut self, node: Node) -> Result<Parts, Stop> {
        let graph = self.graph;
        let mut parts = Parts::default();
        let mut on_property = None;
        for (index, t) in graph.about(node).filter(|(_, t)| v::is_part(t.predicate)) {
            self.is_explained[index] = true;
            let slot = match t.predicate {
                v::ON_PROPERTY => &mut on_property,
                v::ON_CLASS | v::ON_DATA_RANGE | v::WITH_RESTRICTIONS => &mut parts.qualifier,
                _ => &mut parts.constructor,
            };
            if let Some((other, object)) = slot.replace((t.predicate, t.object))
                && !(other == t.predicate && graph.are_equal(object, t.object))
            {
                return Err(
                    format!("one expression has both {} and {}", graph.show(t.predicate), graph.show(other)).into()
                );
            }
        }
        parts.on_property = on_property.map(|(_, property)| property);
        Ok(parts)
    }

    fn build(&mut self, parts: &Parts, sort: Sort) -> Result<Symbol, Stop> {
        let Some((constructor, object)) = parts.constructor else {
            return Err(Stop::Fault("a blank node is used as a class or datatype, but describes none".into()));
        };
        match (sort, parts.on_property, parts.qualifier) {
            (Sort::Class, Some(property), _) => {
                self.restriction(property, constructor, object, parts).map(Symbol::Concept)
            }
            (Sort::Class, None, None) => self.boolean(constructor, object).map(Symbol::Concept),
            (Sort::Data, None, _) => self.data_range(constructor, object, parts).map(Symbol::Range),
            _ => Err(self.misplaced(constructor)),
        }
    }

    fn misplaced(&self, constructor: Node) -> Stop {
        Stop::Fault(format!("the expression with {} is incomplete or out of place", self.graph.show(constructor)))
    }

    fn concepts(&mut self, nodes: &[Node]) -> Result<Box<[ConceptId]>, Stop> {
        Ok(self.operands(nodes, Sort::Class)?.into_iter().map(as_concept).collect())
    }

    fn ranges(&mut self, nodes: &[Node]) -> Result<Box<[DataRangeId]>, Stop> {
        Ok(self.operands(nodes, Sort::Data)?.into_iter().map(as_range).collect())
    }

    fn boolean(&mut self, constructor: Node, object: Node) -> Result<ConceptId, Stop> {
        let concept = match constructor {
            v::INTERSECTION_OF => Concept::And(self.concepts(&self.graph.list(object)?)?),
            v::UNION_OF => Concept::Or(self.concepts(&self.graph.list(object)?)?),
            v::COMPLEMENT_OF => Concept::Not(self.concepts(&[object])?[0]),
            v::ONE_OF => {
                let individuals = self.each(object, Self::individual)?;
                return Ok(self.builder.one_of(individuals));
            }
            _ => return Err(self.misplaced(constructor)),
        };
        Ok(self.builder.terms().add(concept))
    }

    fn data_range(&mut self, constructor: Node, object: Node, parts: &Parts) -> Result<DataRangeId, Stop> {
        let range = match (constructor, parts.qualifier) {
            (v::INTERSECTION_OF, None) => DataRange::And(self.ranges(&self.graph.list(object)?)?),
            (v::UNION_OF, None) => DataRange::Or(self.ranges(&self.graph.list(object)?)?),
            (v::DATATYPE_COMPLEMENT_OF | v::COMPLEMENT_OF, None) => DataRange::Not(self.ranges(&[object])?[0]),
            (v::ONE_OF, None) => DataRange::OneOf(self.each(object, Self::literal)?),
            (v::ON_DATATYPE, Some((v::WITH_RESTRICTIONS, facets))) => {
                let datatype = self.graph.as_iri(object).ok_or_else(|| self.is_not(object, "a datatype"))?;
                DataRange::Restriction(datatype.into(), self.each(facets, Self::facets)?.concat().into())
            }
            _ => return Err(self.misplaced(constructor)),
        };
        Ok(self.builder.terms().add_range(range))
    }

    fn facets(&mut self, node: Node) -> Result<Vec<(String, LiteralId)>, String> {
        let mut facets = Vec::new();
        for (index, t) in self.graph.about(node) {
            if let (true, Some(facet)) = (self.is_facet(t.predicate), self.graph.as_iri(t.predicate)) {
                self.is_explained[index] = true;
                facets.push((facet.into(), self.literal(t.object)?));
            }
        }
        if facets.is_empty() { Err("a member of owl:withRestrictions has no facet".into()) } else { Ok(facets) }
    }

    fn restriction(
        &mut self,
        property: Node,
        constructor: Node,
        object: Node,
        parts: &Parts,
    ) -> Result<ConceptId, Stop> {
        let (bound, is_qualified) = match constructor {
            v::MIN_CARDINALITY => (Bound::Min, false),
            v::MAX_CARDINALITY => (Bound::Max, false),
            v::CARDINALITY => (Bound::Exact, false),
            v::MIN_QUALIFIED_CARDINALITY => (Bound::Min, true),
            v::MAX_QUALIFIED_CARDINALITY => (Bound::Max, true),
            v::QUALIFIED_CARDINALITY => (Bound::Exact, true),
            _ if parts.qualifier.is_none() => return self.value_restriction(property, constructor, object),
            _ => return Err(self.misplaced(constructor)),
        };
        let number = self.graph.as_literal(object).ok_or_else(|| self.is_not(object, "a number"))?;
        let n = parse_cardinality(&number.lexical)?;
        let filler = match parts.qualifier {
            Some((v::ON_CLASS | v::ON_DATA_RANGE, filler)) => Some(filler),
            None if !is_qualified => None,
            _ => return Err(self.misplaced(constructor)),
        };
        if filler.is_none() {
            self.require_one_kind(&[property])?;
        }
        if self.is_data(property, filler) {
            let range = self.ranges(filler.as_slice())?.first().copied().unwrap_or(DataRangeId::LITERAL);
            let property = self.property(property)?;
            Ok(self.builder.data_cardinality(bound, n, property, range))
        } else {
            let filler = self.concepts(filler.as_slice())?.first().copied().unwrap_or(ConceptId::TOP);
            let role = self.role(property)?;
            Ok(self.builder.cardinality(bound, n, role, filler))
        }
    }

    fn value_restriction(&mut self, property: Node, constructor: Node, object: Node) -> Result<ConceptId, Stop> {
        let is_true = self.graph.as_literal(object).is_some_and(|value| matches!(value.lexical.trim(), "true" | "1"));
        if matches!(constructor, v::SOME_VALUES_FROM | v::ALL_VALUES_FROM) {
            self.pun_by_filler(property, object);
        }
        let concept = match (constructor, self.is_data(property, Some(object))) {
            (v::HAS_SELF, _) if is_true => Concept::HasSelf(self.role(property)?),
            (v::SOME_VALUES_FROM, false) => Concept::Some(self.role(property)?, self.concepts(&[object])?[0]),
            (v::ALL_VALUES_FROM, false) => Concept::All(self.role(property)?, self.concepts(&[object])?[0]),
            (v::SOME_VALUES_FROM, true) => Concept::DataSome(self.property(property)?, self.ranges(&[object])?[0]),
            (v::ALL_VALUES_FROM, true) => Concept::DataAll(self.property(property)?, self.ranges(&[object])?[0]),
            (v::HAS_VALUE, false) => {
                let (role, value) = (self.role(property)?, self.individual(object)?);
                return Ok(self.builder.has_value(role, value));
            }
            (v::HAS_VALUE, true) => {
                let (property, value) = (self.property(property)?, self.literal(object)?);
                return Ok(self.builder.has_data_value(property, value));
            }
            _ => return Err(self.misplaced(constructor)),
        };
        Ok(self.builder.terms().add(concept))
    }

    /// OWL 1 files restrict object properties to datatypes. Protégé lets the filler decide, and so do we.
    pub fn pun_by_filler(&mut self, property: Node, filler: Node) {
        if self.sort_of(filler) == Sort::Data && self.kinds.is(property, ROLE) && !self.kinds.is(property, DATA) {
            self.kinds.add(property, DATA | PUNNED);
            let [property, filler] = [property, filler].map(|node| self.graph.show(node));
            self.builder
                .punned
                .add(self.source, format!("the object property {property} has the datatype {filler} as its filler"));
        }
    }

    /// Where no filler tells which kind of property is meant, to choose one would be a guess.
    pub fn require_one_kind(&self, properties: &[Node]) -> Result<(), String> {
        let is_both = |&&p: &&Node| self.kinds.is(p, ROLE) && self.kinds.is(p, DATA) && !self.kinds.is(p, PUNNED);
        match properties.iter().find(is_both) {
            Some(&p) => Err(format!("{} is declared both an object and a data property", self.graph.show(p))),
            None => Ok(()),
        }
    }

    /// Whether the property is a data property. If it is declared as both kinds, its filler decides.
    pub fn is_data(&self, property: Node, filler: Option<Node>) -> bool {
        let is_data_filler = |node| self.kinds.is(node, DATATYPE) || self.graph.as_literal(node).is_some();
        self.kinds.is(property, DATA) && (!self.kinds.is(property, ROLE) || filler.is_some_and(is_data_filler))
    }
}

fn as_concept(symbol: Symbol) -> ConceptId {
    let Symbol::Concept(concept) = symbol else { unreachable!("the sort Class builds concepts") };
    concept
}

fn as_range(symbol: Symbol) -> DataRangeId {
    let Symbol::Range(range) = symbol else { unreachable!("the sort Data builds data ranges") };
    range
}
