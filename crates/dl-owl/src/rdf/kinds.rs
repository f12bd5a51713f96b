//! What kind of thing each node is: by declaration, or else by how it is used.
//!
//! RDF writes axioms about object, data and annotation properties with the same predicates, and OWL 1 files
//! often lack the declarations that tell them apart.

use rustc_hash::FxHashMap;

use super::graph::{Graph, Node, Triple};
use super::vocabulary as v;
use crate::builder::Builder;

/// A set of kinds, as bits: one IRI may have several.
pub(super) type Kind = u16;
pub(super) const ROLE: Kind = 1;
pub(super) const DATA: Kind = 1 << 1;
pub(super) const ANNOTATION: Kind = 1 << 2;
/// A property of unknown kind.
pub(super) const PROPERTY: Kind = 1 << 3;
pub(super) const CLASS: Kind = 1 << 4;
pub(super) const DATATYPE: Kind = 1 << 5;
pub(super) const INDIVIDUAL: Kind = 1 << 6;
/// An ontology header, a rule, or a node that stands for an axiom: its other triples annotate it.
pub(super) const META: Kind = 1 << 7;
/// Part of a logical vocabulary.
pub(super) const RESERVED: Kind = 1 << 8;
/// The predicate of a triple with a literal.
const HAS_LITERAL: Kind = 1 << 9;
/// The subject of a part of a list or an expression.
pub(super) const STRUCTURE: Kind = 1 << 10;
/// An object property that a datatype filler has made a data property too.
pub(super) const PUNNED: Kind = 1 << 11;
pub(super) const ANY_PROPERTY: Kind = ROLE | DATA | ANNOTATION;

pub(super) struct Kinds(Vec<Kind>);

impl Kinds {
    /// The builder holds the names of the files in other syntaxes, and of the premise of an entailment.
    pub fn new(graph: &Graph, builder: &Builder) -> Self {
        let mut kinds =
            Self(graph.nodes().map(|node| graph.as_iri(node).map_or(0, |iri| known(iri, builder))).collect());
        graph.triples.iter().for_each(|triple| kinds.declare(graph, triple));
        kinds.spread_datatypes(graph);
        graph.triples.iter().for_each(|triple| kinds.infer(graph, triple));
        let siblings = siblings(graph);
        kinds.spread(graph, &siblings);

        // No axiom tells the kind of the properties that are left.
        kinds.guess(graph, ANNOTATION, |node, _| graph.as_iri(node).is_some_and(v::is_metadata));
        kinds.spread(graph, &siblings);
        let mut is_logical = vec![false; graph.nodes().len()];
        graph
            .triples
            .iter()
            .flat_map(|triple| kinds.logical_uses(graph, triple))
            .for_each(|p| is_logical[p.index()] = true);
        kinds.guess(graph, DATA, |node, kind| is_logical[node.index()] && kind & HAS_LITERAL != 0);
        kinds.spread(graph, &siblings);
        kinds.guess(graph, ROLE, |node, _| is_logical[node.index()]);
        kinds
    }

    /// Whether the node has any of these kinds.
    pub fn is(&self, node: Node, kind: Kind) -> bool {
        self.0[node.index()] & kind != 0
    }

    pub fn add(&mut self, node: Node, kind: Kind) {
        self.0[node.index()] |= kind;
    }

    /// Gives a kind to a property that has none. True if it did.
    fn suggest(&mut self, property: Node, kind: Kind) -> bool {
        let is_open = !self.is(property, ANY_PROPERTY | RESERVED);
        self.add(property, if is_open { kind } else { 0 });
        is_open
    }

    fn guess(&mut self, graph: &Graph, kind: Kind, applies: impl Fn(Node, Kind) -> bool) {
        for node in graph.nodes() {
            if applies(node, self.0[node.index()]) {
                self.suggest(node, kind);
            }
        }
    }

    fn declare(&mut self, graph: &Graph, &Triple { subject, predicate, object, .. }: &Triple) {
        let is_literal = |node| graph.as_literal(node).is_some();
        let kind = match (predicate, object) {
            (v::TYPE, v::OBJECT_PROPERTY) => ROLE,
            (v::TYPE, v::DATATYPE_PROPERTY) => DATA,
            (v::TYPE, v::ANNOTATION_PROPERTY | v::ONTOLOGY_PROPERTY) => ANNOTATION,
            (v::TYPE, v::PROPERTY | v::DEPRECATED_PROPERTY) => PROPERTY,
            (v::TYPE, v::CLASS | v::RDFS_CLASS | v::DEPRECATED_CLASS | v::RESTRICTION) => CLASS,
            (v::TYPE, v::DATATYPE | v::DATA_RANGE) => DATATYPE,
            (v::TYPE, v::NAMED_INDIVIDUAL | v::THING | v::NOTHING) => INDIVIDUAL,
            (v::TYPE, v::RESOURCE) => 0,
            (v::TYPE, _) if !self.is(object, RESERVED) => INDIVIDUAL,
            (v::TYPE, v::ONTOLOGY | v::AXIOM | v::ANNOTATION | v::STATEMENT | v::RULE) => META,
            (v::TYPE, v::BAG | v::SEQ | v::ALT) => META,
            (v::TYPE, v::ALL_DIFFERENT | v::ALL_DISJOINT_CLASSES | v::ALL_DISJOINT_PROPERTIES) => META,
            (v::TYPE, v::NEGATIVE_PROPERTY_ASSERTION) | (v::IMPORTS | v::ANNOTATED_SOURCE, _) => META,
            (v::SUB_CLASS_OF | v::DISJOINT_WITH | v::COMPLEMENT_OF | v::ON_PROPERTY, _) => CLASS,
            (v::ON_DATATYPE | v::DATATYPE_COMPLEMENT_OF, _) => DATATYPE,
            (v::ONE_OF, _) if graph.required(object, v::FIRST).is_ok_and(is_literal) => DATATYPE,
            _ => 0,
        };
        self.add(subject, kind | if v::is_part(predicate) || predicate == v::FIRST { STRUCTURE } else { 0 });
        self.add(predicate, if is_literal(object) { HAS_LITERAL } else { 0 });
    }

    /// A union, intersection or synonym of a datatype is one too, unless it is declared a class.
    fn spread_datatypes(&mut self, graph: &Graph) {
        let mut wholes: FxHashMap<Node, Vec<Node>> = FxHashMap::default();
        for t in graph.triples.iter().filter(|t| !self.is(t.subject, CLASS | DATATYPE)) {
            let part = match t.predicate {
                v::UNION_OF | v::INTERSECTION_OF => graph.required(t.object, v::FIRST).ok(),
                v::EQUIVALENT_CLASS => Some(t.object),
                _ => None,
            };
            part.into_iter().for_each(|part| wholes.entry(part).or_default().push(t.subject));
        }
        let mut pending: Vec<Node> = graph.nodes().filter(|&node| self.is(node, DATATYPE)).collect();
        while let Some(part) = pending.pop() {
            for whole in wholes.remove(&part).unwrap_or_default() {
                self.add(whole, DATATYPE);
                pending.push(whole);
            }
        }
    }

    /// Uses that only one kind of property allows.
    fn infer(&mut self, graph: &Graph, &Triple { subject, predicate, object, .. }: &Triple) {
        let by_filler = if self.is(object, DATATYPE) || graph.as_literal(object).is_some() { DATA } else { ROLE };
        let via = |link| graph.required(subject, link).into_iter().collect();
        let (properties, kind): (Vec<Node>, Kind) = match (predicate, object) {
            (v::TYPE, v::INVERSE_FUNCTIONAL | v::TRANSITIVE | v::SYMMETRIC | v::ASYMMETRIC)
            | (v::TYPE, v::REFLEXIVE | v::IRREFLEXIVE) => (vec![subject], ROLE),
            (v::INVERSE_OF, _) => (vec![subject, object], ROLE),
            (v::PROPERTY_CHAIN_AXIOM, _) => ([vec![subject], graph.list(object).unwrap_or_default()].concat(), ROLE),
            (v::RANGE, _) if !self.is(object, RESERVED) || self.is(object, CLASS | DATATYPE) => {
                (vec![subject], by_filler)
            }
            (v::SOME_VALUES_FROM | v::ALL_VALUES_FROM | v::HAS_VALUE | v::ON_CLASS, _) => {
                (via(v::ON_PROPERTY), by_filler)
            }
            (v::ON_DATA_RANGE, _) => (via(v::ON_PROPERTY), DATA),
            (v::HAS_SELF, _) => (via(v::ON_PROPERTY), ROLE),
            (v::TARGET_INDIVIDUAL | v::TARGET_VALUE, _) => (via(v::ASSERTION_PROPERTY), by_filler),
            _ => return,
        };
        for property in properties {
            // Only a range can be said of an annotation property, so any other use makes it logical as well.
            let is_new = !self.suggest(property, kind) && !self.is(property, ROLE | DATA | RESERVED);
            self.add(property, if is_new && predicate != v::RANGE { kind } else { 0 });
        }
    }

    fn spread(&mut self, graph: &Graph, siblings: &FxHashMap<Node, Vec<Node>>) {
        for kind in [ROLE, DATA, ANNOTATION] {
            let mut pending: Vec<Node> = graph.nodes().filter(|&node| self.is(node, kind)).collect();
            while let Some(node) = pending.pop() {
                let siblings = siblings.get(&node).into_iter().flatten();
                pending.extend(siblings.filter(|&&sibling| self.suggest(sibling, kind)));
            }
        }
    }

    /// The properties to which this triple gives a logical meaning.
    fn logical_uses(&self, graph: &Graph, t: &Triple) -> Vec<Node> {
        match (t.predicate, t.object) {
            (v::TYPE, v::FUNCTIONAL) | (v::DOMAIN | v::RANGE, _) => vec![t.subject],
            (v::ON_PROPERTY, _) => vec![t.object],
            (v::HAS_KEY, _) => graph.list(t.object).unwrap_or_default(),
            _ if self.is(t.predicate, ANY_PROPERTY) => Vec::new(),
            _ if self.is(t.predicate, RESERVED) => alike(graph, t),
            _ if self.is(t.subject, INDIVIDUAL) && self.is(t.object, INDIVIDUAL) => {
                Vec::from_iter((!self.is(t.predicate, HAS_LITERAL)).then_some(t.predicate))
            }
            _ => Vec::new(),
        }
    }
}

fn known(iri: &str, builder: &Builder) -> Kind {
    let is_constant = matches!(iri.strip_prefix(crate::iri::OWL), Some("Thing" | "Nothing"));
    let tests = [
        (ROLE, builder.is_role(iri)),
        (DATA, builder.is_property(iri)),
        (ANNOTATION, builder.is_annotation_property(iri) || v::is_built_in_annotation(iri)),
        (CLASS, builder.is_class(iri) || is_constant),
        (DATATYPE, builder.is_datatype(iri)),
        (INDIVIDUAL, builder.is_individual(iri)),
        (RESERVED, v::is_reserved(iri)),
    ];
    tests.into_iter().filter(|&(_, holds)| holds).map(|(kind, _)| kind).sum()
}

/// The properties that this triple needs to be of one kind.
fn alike(graph: &Graph, t: &Triple) -> Vec<Node> {
    match (t.predicate, t.object) {
        (v::SUB_PROPERTY_OF | v::EQUIVALENT_PROPERTY | v::PROPERTY_DISJOINT_WITH, _) => vec![t.subject, t.object],
        (v::TYPE, v::ALL_DISJOINT_PROPERTIES) => {
            graph.required(t.subject, v::MEMBERS).and_then(|list| graph.list(list)).unwrap_or_default()
        }
        _ => Vec::new(),
    }
}

fn siblings(graph: &Graph) -> FxHashMap<Node, Vec<Node>> {
    let mut siblings: FxHashMap<Node, Vec<Node>> = FxHashMap::default();
    for triple in &graph.triples {
        for pair in alike(graph, triple).windows(2) {
            siblings.entry(pair[0]).or_default().push(pair[1]);
            siblings.entry(pair[1]).or_default().push(pair[0]);
        }
    }
    siblings
}
