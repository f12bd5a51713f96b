//! The two syntaxes that spell out OWL 2's structure: functional syntax and OWL/XML.
//!
//! Both are trees of keywords. Their readers walk the text and feed a [`Tree`], which builds each node as it
//! closes, so nesting costs no call stack.

mod arguments;
mod axiom;
mod expression;
pub(crate) mod ofn;
pub(crate) mod owx;

use dl_syntax::{Diagnostic, Source};

use crate::builder::Builder;
use crate::iri::is_label;
use crate::position::{Positions, excerpt};
use arguments::{Arguments, Fault, Item};

struct Node<'a> {
    keyword: &'a str,
    /// Where its arguments start among the items.
    first: usize,
    offset: usize,
}

struct Tree<'a, 'b> {
    builder: &'b mut Builder,
    positions: Positions<'a>,
    /// The place of everything, for text that is embedded in another syntax.
    fixed: Option<Source>,
    open: Vec<Node<'a>>,
    items: Vec<Item<'a>>,
    /// Why the current axiom is being passed over.
    unsupported: Option<String>,
}

impl<'a, 'b> Tree<'a, 'b> {
    fn new(text: &'a str, builder: &'b mut Builder) -> Self {
        let positions = Positions::new(text, builder.file);
        Self { builder, positions, fixed: None, open: Vec::new(), items: Vec::new(), unsupported: None }
    }

    fn source(&mut self, offset: usize) -> Source {
        self.fixed.unwrap_or_else(|| self.positions.at(offset))
    }

    fn error(&mut self, offset: usize, message: impl Into<String>) -> Diagnostic {
        let source = self.source(offset);
        self.builder.error(source, message)
    }

    fn open(&mut self, keyword: &'a str, offset: usize) {
        match keyword {
            "DLSafeRule" | "DescriptionGraphRule" if self.open.len() == 1 => {
                self.unsupported = Some("a SWRL rule".into());
            }
            _ => {}
        }
        self.open.push(Node { keyword, first: self.items.len(), offset });
    }

    /// Builds the innermost open node from its arguments.
    fn close(&mut self) -> Result<(), Diagnostic> {
        let Some(node) = self.open.pop() else { return Ok(()) };
        let mut built = None;
        if self.unsupported.is_none() {
            match self.build(&node) {
                Ok(item) => built = item,
                Err(Fault::Unsupported(what)) => self.unsupported = Some(what),
                Err(Fault::Malformed(cause)) => {
                    return Err(self.error(node.offset, format!("{}: {cause}", excerpt(node.keyword))));
                }
            }
        }
        self.items.truncate(node.first);
        self.items.extend(built);
        if self.open.len() == 1
            && let Some(what) = self.unsupported.take()
        {
            let source = self.source(node.offset);
            self.builder.unsupported.add(source, what);
        }
        Ok(())
    }

    fn build(&mut self, node: &Node<'a>) -> Result<Option<Item<'a>>, Fault> {
        let source = (self.open.len() == 1).then(|| self.source(node.offset));
        let items = &self.items[node.first..];
        match (node.keyword, items, source) {
            ("Annotation", ..) if !self.open.is_empty() => {}
            ("Ontology", ..) if self.open.is_empty() => {}
            ("Import", [Item::Iri(iri)], Some(source)) => self.builder.imports.push((iri.to_string(), source)),
            ("Declaration", [Item::Entity(_) | Item::AnnotationProperty(_)], Some(_)) => {}
            ("AnnotationAssertion", [Item::Iri(p) | Item::AnnotationProperty(p), subject, value], Some(_)) => {
                self.builder.annotation_property(p);
                if let (true, Item::Iri(subject), Item::Literal(label)) = (is_label(p), subject, value) {
                    self.builder.label(subject, label);
                }
            }
            ("SubAnnotationPropertyOf" | "AnnotationPropertyDomain" | "AnnotationPropertyRange", [_, _], Some(_)) => {}
            (
                "Import"
                | "Declaration"
                | "AnnotationAssertion"
                | "SubAnnotationPropertyOf"
                | "AnnotationPropertyDomain"
                | "AnnotationPropertyRange",
                _,
                Some(_),
            ) => return Err(Fault::Malformed("these are not its arguments".into())),
            (keyword, _, Some(source)) => {
                let mut arguments = Arguments::new(self.builder, items);
                let axiom = axiom::build(keyword, &mut arguments)?;
                arguments.end()?;
                self.builder.add(axiom, source);
            }
            (keyword, _, None) => {
                let mut arguments = Arguments::new(self.builder, items);
                let item = expression::build(keyword, &mut arguments)?;
                arguments.end()?;
                return Ok(Some(item));
            }
        }
        Ok(None)
    }
}
