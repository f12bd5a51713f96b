//! The axiom that a triple states. `None` means that it is a declaration or an annotation.

use dl_syntax::{Axiom, Characteristic, ConceptId, Symbol};

use super::Mapping;
use super::expression::Sort;
use super::graph::{Node, Triple};
use super::kinds::{ANNOTATION, ANY_PROPERTY, CLASS, DATA, DATATYPE, INDIVIDUAL, META, PROPERTY, RESERVED, ROLE};
use super::vocabulary as v;
use crate::builder::as_set;

type Outcome = Result<Option<Axiom>, String>;

impl Mapping<'_> {
    pub fn axiom(&mut self, triple: &Triple) -> Outcome {
        let &Triple { subject: s, predicate, object: o, .. } = triple;
        Ok(Some(match predicate {
            v::TYPE => return self.typing(s, o),
            v::SUB_CLASS_OF if o == v::RESOURCE => return self.concept(s).map(|_| None),
            v::SUB_CLASS_OF => Axiom::SubClass(self.concept(s)?, self.concept(o)?),
            v::EQUIVALENT_CLASS if self.sort_of(s) == Sort::Data => {
                let (name, range) = if self.graph.is_blank(s) { (o, s) } else { (s, o) };
                let range = self.expression(range, Sort::Data)?;
                self.define(name, range)?
            }
            v::EQUIVALENT_CLASS => Axiom::Equivalent([self.concept(s)?, self.concept(o)?].into()),
            v::DISJOINT_WITH => Axiom::Disjoint([self.concept(s)?, self.concept(o)?].into()),
            v::DISJOINT_UNION_OF => Axiom::DisjointUnion(self.concept(s)?, self.disjoint_concepts(o)?),
            _ if v::is_part(predicate) => {
                let definition = self.definition(s, predicate, o)?;
                self.define(s, definition)?
            }
            v::SUB_PROPERTY_OF | v::EQUIVALENT_PROPERTY | v::PROPERTY_DISJOINT_WITH | v::DOMAIN | v::RANGE => {
                return self.property_axiom(triple);
            }
            v::PROPERTY_CHAIN_AXIOM => match self.each(o, Self::role)? {
                chain if chain.is_empty() => return Err("the chain is empty".into()),
                chain => Axiom::Chain(chain, self.role(s)?),
            },
            v::INVERSE_OF => match (self.role(s)?, self.role(o)?) {
                (inverse, role) if self.graph.is_blank(s) && inverse == role.inverse() => return Ok(None),
                (r, s) => Axiom::InverseRoles(r, s),
            },
            v::HAS_KEY => {
                let key = self.graph.list(o)?;
                self.require_one_kind(&key)?;
                let (data, object): (Vec<_>, Vec<_>) = key.into_iter().partition(|&p| self.is_data(p, None));
                let roles = object.into_iter().map(|p| self.role(p)).collect::<Result<_, _>>()?;
                let properties = data.into_iter().map(|p| self.property(p)).collect::<Result<_, _>>()?;
                Axiom::HasKey(self.concept(s)?, roles, properties)
            }
            v::SAME_AS => Axiom::Same([self.individual(s)?, self.individual(o)?].into()),
            v::DIFFERENT_FROM => Axiom::Different([self.individual(s)?, self.individual(o)?].into()),
            v::DISTINCT_MEMBERS => Axiom::Different(self.each(o, Self::individual)?),
            v::SOURCE_INDIVIDUAL => self.negative_assertion(s)?,
            v::IMPORTS | v::VERSION_IRI | v::ANNOTATED_SOURCE | v::ANNOTATED_PROPERTY | v::ANNOTATED_TARGET => {
                return Ok(None);
            }
            v::SUBJECT | v::PREDICATE | v::OBJECT => return Ok(None),
            _ => return self.assertion(triple),
        }))
    }

    fn define(&mut self, name: Node, definition: Symbol) -> Result<Axiom, String> {
        match definition {
            Symbol::Concept(concept) => Ok(Axiom::Equivalent([self.concept(name)?, concept].into())),
            Symbol::Range(range) if !self.graph.is_blank(name) => {
                Ok(Axiom::DatatypeDefinition(self.range(name)?, range))
            }
            _ => Err("only a named datatype can be defined".into()),
        }
    }

    fn disjoint_concepts(&mut self, list: Node) -> Result<Box<[ConceptId]>, String> {
        Ok(as_set(self.each(list, |mapping, node| Ok((mapping.concept(node)?, !mapping.graph.is_blank(node))))?))
    }

    fn typing(&mut self, s: Node, class: Node) -> Outcome {
        let characteristic = match class {
            v::FUNCTIONAL if self.is_data(s, None) => return Ok(Some(Axiom::FunctionalData(self.property(s)?))),
            v::FUNCTIONAL if self.is_annotation(s) => return Err("an annotation property cannot be functional".into()),
            v::FUNCTIONAL => self.require_one_kind(&[s]).map(|()| Characteristic::Functional)?,
            v::INVERSE_FUNCTIONAL => Characteristic::InverseFunctional,
            v::REFLEXIVE => Characteristic::Reflexive,
            v::IRREFLEXIVE => Characteristic::Irreflexive,
            v::SYMMETRIC => Characteristic::Symmetric,
            v::ASYMMETRIC => Characteristic::Asymmetric,
            v::TRANSITIVE => Characteristic::Transitive,
            v::ALL_DIFFERENT | v::ALL_DISJOINT_CLASSES | v::ALL_DISJOINT_PROPERTIES => return self.members(s, class),
            v::THING | v::NOTHING => return Ok(Some(Axiom::Instance(self.individual(s)?, self.concept(class)?))),
            _ if self.kinds.is(class, RESERVED) => return self.declaration(s, class).map(|()| None),
            _ => return Ok(Some(Axiom::Instance(self.individual(s)?, self.concept(class)?))),
        };
        Ok(Some(Axiom::Characteristic(characteristic, self.role(s)?)))
    }

    fn declaration(&mut self, s: Node, class: Node) -> Result<(), String> {
        let name = self.graph.as_iri(s).filter(|_| !self.kinds.is(s, RESERVED) || class == v::CLASS);
        let builder = &mut *self.builder;
        match (class, name) {
            (v::CLASS | v::DEPRECATED_CLASS, Some(iri)) => _ = builder.class(iri),
            (v::RDFS_CLASS, Some(iri)) if !self.kinds.is(s, DATATYPE) => _ = builder.class(iri),
            (v::OBJECT_PROPERTY, Some(iri)) => _ = builder.role(iri),
            (v::DATATYPE_PROPERTY, Some(iri)) => _ = builder.property(iri),
            (v::ANNOTATION_PROPERTY | v::ONTOLOGY_PROPERTY, Some(iri)) => builder.annotation_property(iri),
            (v::DATATYPE | v::DATA_RANGE, Some(iri)) => _ = builder.datatype(iri),
            (v::NAMED_INDIVIDUAL, Some(iri)) => _ = builder.individual(iri),
            (v::AXIOM, _) => {
                let parts = [
                    [v::ANNOTATED_SOURCE, v::SUBJECT],
                    [v::ANNOTATED_PROPERTY, v::PREDICATE],
                    [v::ANNOTATED_TARGET, v::OBJECT],
                ];
                for [new, old] in parts {
                    self.graph.required(s, old).or_else(|_| self.graph.required(s, new))?;
                }
            }
            (v::NEGATIVE_PROPERTY_ASSERTION, _) => _ = self.graph.required(s, v::SOURCE_INDIVIDUAL)?,
            _ if v::is_plain_type(class) => {}
            _ => return Err("OWL 2 DL has no such type".into()),
        }
        Ok(())
    }

    fn members(&mut self, s: Node, class: Node) -> Outcome {
        if class == v::ALL_DIFFERENT && self.graph.object(s, v::MEMBERS)?.is_none() {
            // owl:distinctMembers is read on its own. Protégé 3 leaves it out when the list is empty.
            return Ok(None);
        }
        let list = self.graph.required(s, v::MEMBERS)?;
        self.explain(s, |predicate| predicate == v::MEMBERS);
        Ok(Some(match class {
            v::ALL_DIFFERENT => Axiom::Different(self.each(list, Self::individual)?),
            v::ALL_DISJOINT_CLASSES => Axiom::Disjoint(self.disjoint_concepts(list)?),
            _ if self.graph.list(list)?.iter().any(|&p| self.is_data(p, None)) => {
                Axiom::DisjointDataProperties(self.each(list, Self::property)?)
            }
            _ => {
                self.require_one_kind(&self.graph.list(list)?)?;
                Axiom::DisjointRoles(self.each(list, Self::role)?)
            }
        }))
    }

    fn negative_assertion(&mut self, node: Node) -> Result<Axiom, String> {
        let graph = self.graph;
        let subject = self.individual(graph.required(node, v::SOURCE_INDIVIDUAL)?)?;
        let property = graph.required(node, v::ASSERTION_PROPERTY)?;
        self.explain(node, |p| matches!(p, v::ASSERTION_PROPERTY | v::TARGET_INDIVIDUAL | v::TARGET_VALUE));
        match (graph.object(node, v::TARGET_INDIVIDUAL)?, graph.object(node, v::TARGET_VALUE)?) {
            (Some(target), None) => Ok(Axiom::NotRelated(subject, self.role(property)?, self.individual(target)?)),
            (None, Some(value)) => Ok(Axiom::NotDataValue(subject, self.property(property)?, self.literal(value)?)),
            _ => Err("it needs either owl:targetIndividual or owl:targetValue".into()),
        }
    }

    fn is_annotation(&self, property: Node) -> bool {
        self.kinds.is(property, ANNOTATION) && !self.kinds.is(property, ROLE | DATA)
    }

    fn property_axiom(&mut self, triple: &Triple) -> Outcome {
        let &Triple { subject: s, predicate, object: o, source } = triple;
        let is_between_properties = !matches!(predicate, v::DOMAIN | v::RANGE);
        if self.is_annotation(s) || is_between_properties && self.is_annotation(o) {
            let is_mixed = is_between_properties && (self.kinds.is(s, ROLE | DATA) || self.kinds.is(o, ROLE | DATA));
            if is_mixed && !(predicate == v::SUB_PROPERTY_OF && self.is_annotation(o)) {
                let triple = self.graph.show_triple(triple);
                self.builder.doubtful.add(source, format!("{triple}: one of the two is an annotation property"));
            }
            return Ok(None);
        }
        match predicate {
            v::RANGE => self.pun_by_filler(s, o),
            v::DOMAIN => self.require_one_kind(&[s])?,
            _ => self.require_one_kind(&[s, o])?,
        }
        let is_data = self.is_data(s, Some(o)) || is_between_properties && self.is_data(o, None);
        Ok(Some(match (predicate, is_data) {
            (v::DOMAIN | v::RANGE, _) if o == v::RESOURCE => return Ok(None),
            (v::DOMAIN, false) => Axiom::Domain(self.role(s)?, self.concept(o)?),
            (v::DOMAIN, true) => Axiom::DataDomain(self.property(s)?, self.concept(o)?),
            (v::RANGE, false) => Axiom::Range(self.role(s)?, self.concept(o)?),
            (v::RANGE, true) => Axiom::DataRange(self.property(s)?, self.range(o)?),
            (v::SUB_PROPERTY_OF, false) => Axiom::SubRole(self.role(s)?, self.role(o)?),
            (v::SUB_PROPERTY_OF, true) => Axiom::SubDataProperty(self.property(s)?, self.property(o)?),
            (v::EQUIVALENT_PROPERTY, false) => Axiom::EquivalentRoles([self.role(s)?, self.role(o)?].into()),
            (v::EQUIVALENT_PROPERTY, true) => {
                Axiom::EquivalentDataProperties([self.property(s)?, self.property(o)?].into())
            }
            (_, false) => Axiom::DisjointRoles([self.role(s)?, self.role(o)?].into()),
            (_, true) => Axiom::DisjointDataProperties([self.property(s)?, self.property(o)?].into()),
        }))
    }

    /// A triple whose predicate is the user's own, or an annotation property.
    fn assertion(&mut self, triple: &Triple) -> Outcome {
        let &Triple { subject: s, predicate: p, object: o, source } = triple;
        let (graph, kinds) = (self.graph, &self.kinds);
        if let (v::LABEL, Some(entity), Some(label)) = (p, graph.as_iri(s), graph.as_literal(o)) {
            self.builder.label(entity, label);
        }
        let is_about_vocabulary =
            !kinds.is(s, INDIVIDUAL) && kinds.is(s, META | CLASS | DATATYPE | ANY_PROPERTY | PROPERTY);
        if !kinds.is(p, ANY_PROPERTY) {
            if kinds.is(p, RESERVED) {
                return Err("OWL 2 DL has no such property".into());
            } else if !is_about_vocabulary {
                self.builder
                    .doubtful
                    .add(source, format!("{}: the property is not declared", graph.show_triple(triple)));
            }
            return Ok(None);
        }
        let annotates = is_about_vocabulary && (kinds.is(p, ANNOTATION) || kinds.is(s, META) && graph.is_blank(s));
        match graph.as_literal(o) {
            _ if annotates || self.is_annotation(p) => Ok(None),
            Some(_) if kinds.is(p, DATA) => {
                Ok(Some(Axiom::DataValue(self.individual(s)?, self.property(p)?, self.literal(o)?)))
            }
            None if kinds.is(p, ROLE) => {
                Ok(Some(Axiom::Related(self.individual(s)?, self.role(p)?, self.individual(o)?)))
            }
            _ if kinds.is(p, ANNOTATION) || kinds.is(s, META) => Ok(None),
            _ if is_about_vocabulary => {
                let what = format!("{}: the value does not fit the kind of property", graph.show_triple(triple));
                self.builder.doubtful.add(source, what);
                Ok(None)
            }
            Some(_) => Err("an object property has a literal as its value".into()),
            None => Err("the value of a data property is not a literal".into()),
        }
    }
}
