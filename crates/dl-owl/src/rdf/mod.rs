//! RDF/XML and Turtle, and the mapping from RDF graphs to OWL 2.
//!
//! Invariant: every triple ends up in an axiom, is a declaration or an annotation, belongs to a well-formed
//! expression that no axiom uses, or is reported as unsupported.

mod axiom;
mod expression;
mod graph;
mod kinds;
mod rdf_xml;
mod turtle;
mod vocabulary;

use dl_syntax::{Diagnostic, Format, Source};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::builder::Builder;
use expression::{Memo, Sort};
pub(crate) use graph::Graph;
use graph::{Node, Triple};
use kinds::{INDIVIDUAL, Kinds};
use vocabulary as v;

/// Adds a file's triples to the graph, and tells the builder its IRIs and imports.
pub(crate) fn parse(
    text: &str,
    format: Format,
    base: &str,
    graph: &mut Graph,
    builder: &mut Builder,
) -> Result<(), Diagnostic> {
    let first = graph.triples.len();
    let parse = if format == Format::Ttl { turtle::parse } else { rdf_xml::parse };
    // A neighbouring file is cut short when only its header is wanted, so the header is taken even on failure.
    let result = parse(text, base, graph, builder);
    graph.end_file();
    let triples = &graph.triples[first..];
    // Old files describe the ontologies that they import or supersede, which does not make those their own.
    let is_link = |t: &&Triple| t.subject != t.object && matches!(t.predicate, v::IMPORTS | v::PRIOR_VERSION);
    let others: FxHashSet<Node> = triples.iter().filter(is_link).map(|t| t.object).collect();
    for t in triples {
        let iri = |node| graph.as_iri(node).or(graph.as_literal(node).map(|value| value.lexical.trim()));
        match (t.predicate, t.object) {
            (v::IMPORTS, import) => match iri(import) {
                Some(iri) => builder.imports.push((iri.into(), t.source)),
                None => builder.unsupported.add(t.source, "an import of an ontology without an IRI"),
            },
            _ if others.contains(&t.subject) => {}
            (v::TYPE, v::ONTOLOGY) => builder.ontologies.extend(iri(t.subject).map(String::from)),
            (v::VERSION_IRI, version) => builder.ontologies.extend(iri(version).map(String::from)),
            _ => {}
        }
    }
    result
}

/// Turns the graph into axioms. It must hold the whole imports closure, whose declarations type the names.
pub(crate) fn interpret(mut graph: Graph, builder: &mut Builder) {
    assert_annotated_axioms(&mut graph);
    let kinds = Kinds::new(&graph, builder);
    let mut mapping = Mapping {
        graph: &graph,
        kinds,
        builder,
        expressions: FxHashMap::default(),
        is_explained: vec![false; graph.triples.len()],
        source: Source::default(),
    };
    mapping.rules();
    for (index, triple) in graph.triples.iter().enumerate() {
        if !mapping.is_explained[index] && !mapping.is_subordinate(triple) {
            mapping.move_to(triple);
            mapping.is_explained[index] = true;
            match mapping.axiom(triple) {
                Ok(axiom) => axiom.into_iter().for_each(|axiom| mapping.builder.add(axiom, triple.source)),
                Err(cause) => mapping.refuse(triple, &cause),
            }
        }
    }
    mapping.false_lists();
    mapping.leftovers();
}

/// An `owl:Axiom` node repeats a triple in order to annotate it, and some tools leave the triple itself out.
fn assert_annotated_axioms(graph: &mut Graph) {
    let mut stated = None;
    for index in 0..graph.triples.len() {
        let Triple { subject: node, predicate: v::TYPE, object: v::AXIOM, source } = graph.triples[index] else {
            continue;
        };
        let part = |new, old| graph.required(node, new).or_else(|_| graph.required(node, old));
        let (subject, object) = (part(v::ANNOTATED_SOURCE, v::SUBJECT), part(v::ANNOTATED_TARGET, v::OBJECT));
        if let (Ok(subject), Ok(predicate), Ok(object)) = (subject, part(v::ANNOTATED_PROPERTY, v::PREDICATE), object) {
            let key = |t: &Triple| [t.subject, t.predicate, t.object];
            let stated: &mut FxHashSet<_> = stated.get_or_insert_with(|| graph.triples.iter().map(key).collect());
            if stated.insert([subject, predicate, object]) {
                graph.add(subject, predicate, object, source);
            }
        }
    }
}

struct Mapping<'a> {
    graph: &'a Graph,
    kinds: Kinds,
    builder: &'a mut Builder,
    expressions: FxHashMap<(Node, Sort), Memo>,
    /// Whether each triple has been accounted for.
    is_explained: Vec<bool>,
    /// The place of the triple being read.
    source: Source,
}

impl Mapping<'_> {
    /// Whether the triple means something only as part of an expression or of a longer axiom.
    fn is_subordinate(&self, t: &Triple) -> bool {
        match t.predicate {
            v::FIRST | v::REST | v::MEMBERS => true,
            v::ASSERTION_PROPERTY | v::TARGET_INDIVIDUAL | v::TARGET_VALUE => true,
            v::INTERSECTION_OF | v::UNION_OF | v::COMPLEMENT_OF | v::ONE_OF | v::DATATYPE_COMPLEMENT_OF => {
                self.graph.is_blank(t.subject)
            }
            v::ON_PROPERTY | v::ON_DATATYPE => self.graph.is_blank(t.subject),
            predicate => v::is_part(predicate) || self.is_facet(predicate),
        }
    }

    fn move_to(&mut self, triple: &Triple) {
        (self.source, self.builder.file) = (triple.source, triple.source.file);
    }

    fn explain(&mut self, subject: Node, applies: impl Fn(Node) -> bool) {
        for (index, triple) in self.graph.about(subject) {
            self.is_explained[index] |= applies(triple.predicate);
        }
    }

    /// Reports a triple, once for it and the expressions under it.
    fn refuse(&mut self, triple: &Triple, cause: &str) {
        self.builder.unsupported.add(triple.source, format!("{}: {cause}", self.graph.show_triple(triple)));
        let mut pending = vec![triple.subject, triple.object];
        while let Some(node) = pending.pop() {
            if self.graph.is_blank(node) && self.expressions.insert((node, Sort::Reported), Memo::Open).is_none() {
                for (index, part) in self.graph.about(node) {
                    if self.is_subordinate(part) {
                        self.is_explained[index] = true;
                        pending.push(part.object);
                    }
                }
            }
        }
    }

    /// Reports each SWRL rule once, not triple by triple.
    fn rules(&mut self) {
        let graph = self.graph;
        for rule in graph.triples.iter().filter(|t| (t.predicate, t.object) == (v::TYPE, v::RULE)) {
            self.builder.unsupported.add(rule.source, "a SWRL rule");
            let is_swrl = |node| graph.as_iri(node).is_some_and(|iri| iri.starts_with(v::SWRL));
            let mut pending = vec![rule.subject];
            while let Some(node) = pending.pop() {
                for (index, t) in graph.about(node) {
                    let is_link = is_swrl(t.predicate) || matches!(t.predicate, v::FIRST | v::REST);
                    if (is_link || t.predicate == v::TYPE && is_swrl(t.object))
                        && !std::mem::replace(&mut self.is_explained[index], true)
                    {
                        pending.push(t.object);
                    }
                }
            }
        }
    }

    /// On an individual, or on a name that nothing refers to, `rdf:first` and `rdf:rest` are meant as assertions.
    fn false_lists(&mut self) {
        let graph = self.graph;
        let mut objects: Option<FxHashSet<Node>> = None;
        for (index, t) in graph.triples.iter().enumerate() {
            if matches!(t.predicate, v::FIRST | v::REST) && !graph.is_blank(t.subject) && !self.is_explained[index] {
                let objects = objects.get_or_insert_with(|| graph.triples.iter().map(|t| t.object).collect());
                if self.kinds.is(t.subject, INDIVIDUAL) || !objects.contains(&t.subject) {
                    self.refuse(t, "OWL 2 DL keeps this property for its own lists");
                }
            }
        }
    }

    /// An expression or a list that no axiom uses says nothing. Whatever else is left is unsupported.
    fn leftovers(&mut self) {
        let graph = self.graph;
        for is_facet_pass in [false, true] {
            for (index, t) in graph.triples.iter().enumerate() {
                if self.is_explained[index] || matches!(t.predicate, v::FIRST | v::REST) {
                    continue;
                }
                self.move_to(t);
                if v::is_part(t.predicate) && graph.is_blank(t.subject) {
                    if let Err(cause) = self.expression(t.subject, self.sort_of(t.subject)) {
                        self.refuse(t, &cause);
                    }
                } else if is_facet_pass {
                    self.refuse(t, "it is part of no axiom");
                }
            }
        }
    }
}
