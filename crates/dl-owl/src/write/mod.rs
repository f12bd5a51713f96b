//! Functional syntax, with one axiom a line and full IRIs.

mod axiom;
mod expression;
mod sharing;

use dl_syntax::{Axiom, ConceptId, Construct, DataRange, DataRangeId, Diagnostic, KnowledgeBase, Names};

use crate::iri::{STANDARD_PREFIXES, is_writable};
use expression::{Piece, Printer, push_iri, push_quoted};

/// The knowledge base in OWL 2 functional syntax, with a declaration and the label of every name in its terms.
///
/// Where printing concepts as trees would blow up, large shared ones get a name and a definition.
/// Role closure, which OWL lacks, is refused.
pub fn write_ofn(kb: &KnowledgeBase) -> Result<String, Diagnostic> {
    write(kb, true)
}

/// As [`write_ofn`], but declares only the names that the axioms use: for a few axioms out of many.
pub fn write_ofn_excerpt(kb: &KnowledgeBase) -> Result<String, Diagnostic> {
    write(kb, false)
}

fn write(kb: &KnowledgeBase, declare_all: bool) -> Result<String, Diagnostic> {
    let terms = &kb.terms;
    sharing::check_data_ranges(terms)?;
    let roots: Vec<ConceptId> = kb.axioms().flat_map(Axiom::concepts).collect();
    let mut printer = Printer::new(terms, sharing::abbreviations(terms, &roots));
    for statement in &kb.statements {
        axiom::write(&mut printer, &statement.axiom);
        if printer.met_closure {
            return Err(kb.diagnostic(statement.source, format!("OWL cannot express {}", Construct::Closure)));
        }
    }
    printer.define_abbreviations();
    if printer.met_closure {
        return Err(Diagnostic::new(format!("OWL cannot express {}", Construct::Closure)));
    }

    let mut out = prefixes(kb);
    out.push_str("Ontology(\n");
    let wanted = |piece| declare_all || printer.used.contains(&piece);
    declare(&mut out, "Class", &terms.classes, |id| wanted(Piece::Class(id)));
    declare(&mut out, "ObjectProperty", &terms.roles, |id| id.index() > 1 && wanted(Piece::Role(id.into())));
    declare(&mut out, "DataProperty", &terms.data_properties, |id| id.index() > 1 && wanted(Piece::Property(id)));
    declare(&mut out, "NamedIndividual", &terms.individuals, |id| {
        !terms.is_anonymous(id) && wanted(Piece::Individual(id))
    });
    for id in (0..terms.range_count()).map(DataRangeId::from) {
        if let DataRange::Datatype(iri) = &terms[id]
            && wanted(Piece::Range(id))
            && !STANDARD_PREFIXES.iter().any(|(_, namespace)| iri.starts_with(namespace))
        {
            out.push_str("Declaration(Datatype(");
            push_iri(&mut out, iri);
            out.push_str("))\n");
        }
    }
    let mut body = printer.out;
    body.insert_str(0, &out);
    body.push_str(")\n");
    Ok(body)
}

/// The input's prefixes are kept so that prefixed names go on working in queries.
fn prefixes(kb: &KnowledgeBase) -> String {
    let mut seen = rustc_hash::FxHashSet::default();
    let own = kb.prefixes.iter().map(|(prefix, iri)| (prefix.as_str(), iri.as_str()));
    let is_plain = |prefix: &str| {
        prefix.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_')
            && !prefix.starts_with(|c: char| !c.is_ascii_alphabetic())
    };
    (STANDARD_PREFIXES.into_iter().chain(own))
        .filter(|&(prefix, iri)| is_plain(prefix) && is_writable(iri) && seen.insert(prefix))
        .map(|(prefix, iri)| format!("Prefix({prefix}:=<{iri}>)\n"))
        .collect()
}

fn declare<Id>(out: &mut String, kind: &str, names: &Names<Id>, wanted: impl Fn(Id) -> bool)
where
    Id: Copy + From<usize> + Into<usize>,
{
    for id in names.ids().filter(|&id| wanted(id)) {
        out.extend(["Declaration(", kind, "("]);
        push_iri(out, names.name(id));
        out.push_str("))\n");
        if let Some(label) = names.label(id) {
            out.push_str("AnnotationAssertion(rdfs:label ");
            push_iri(out, names.name(id));
            out.push(' ');
            push_quoted(out, label);
            out.push_str(")\n");
        }
    }
}
