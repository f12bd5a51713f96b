//! The questions that a user asks of a document.

mod names;
mod transfer;

use std::path::{Path, PathBuf};

use dl_syntax::{
    Axiom, ConceptId, Diagnostic, Document, Format, KnowledgeBase, Logic, Problem, Query, ReadOptions, Source,
    Statement, Terms, assume_unique_names,
};

use crate::closure;
use crate::load::{LoadOptions, decode, read_bytes};
use names::{Kind, Resolver};
use transfer::Transfer;

/// A query from outside the file, which replaces the file's own. Concepts are in KRSS.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// Is this concept satisfiable?
    pub concept: Option<String>,
    /// Is this concept subsumed by [`Request::sup`]?
    pub sub: Option<String>,
    /// Does this concept subsume [`Request::sub`]?
    pub sup: Option<String>,
    /// Are the axioms of this file entailed?
    pub entails: Option<PathBuf>,
}

/// One knowledge base, and what is asked of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problems {
    /// The axioms.
    pub kb: KnowledgeBase,
    /// The queries, of which there is at least one.
    pub queries: Vec<(Query, Source)>,
    /// The document's warnings, and those about the queries.
    pub warnings: Vec<Diagnostic>,
    /// As [`Document::skipped`].
    pub skipped: usize,
}

#[allow(clippy::len_without_is_empty)]
impl Problems {
    /// The number of queries.
    pub fn len(&self) -> usize {
        self.queries.len()
    }
}

impl IntoIterator for Problems {
    type Item = Problem;
    type IntoIter = Box<dyn ExactSizeIterator<Item = Problem> + Send>;

    /// The last problem gets the knowledge base itself, so a single query copies nothing.
    fn into_iter(self) -> Self::IntoIter {
        Box::new(std::iter::repeat_n(self.kb, self.queries.len()).zip(self.queries).map(problem))
    }
}

fn problem((kb, (query, source)): (KnowledgeBase, (Query, Source))) -> Problem {
    let mut problem = Problem::new(kb, query);
    problem.query_source = source;
    problem
}

/// The queries to answer: the request's, or else the file's own, or else consistency.
pub fn problems(mut document: Document, request: &Request, options: &LoadOptions) -> Result<Problems, Diagnostic> {
    let is_owl = document.format.is_some_and(Format::is_owl);
    let known_properties = document.kb.terms.data_properties.len();
    let mut concept = |text, option| read_concept(&mut document, text, option, options);
    let asked = match (&request.concept, &request.sub, &request.sup, &request.entails) {
        (None, None, None, None) => None,
        (Some(c), None, None, None) => Some(Query::Satisfiable(concept(c, "--concept")?)),
        (None, Some(c), Some(d), None) => {
            Some(Query::Subsumed { sub: concept(c, "--sub")?, sup: concept(d, "--super")? })
        }
        (None, None, None, Some(path)) => Some(Query::Entailed(read_conclusion(&mut document, path, options)?)),
        (None, _, _, None) => return Err(Diagnostic::new("--sub and --super go together")),
        _ => return Err(Diagnostic::new("give only one of --concept, --sub with --super, and --entails")),
    };
    let Document { mut kb, mut queries, warnings, skipped, unique_names, .. } = document;
    if let Some(query) = asked {
        queries = vec![(query, Source::default())];
        options.read.logic.apply(&mut kb);
        if !is_owl {
            // An attribute is functional, wherever it is first mentioned.
            kb.terms.data_properties.ids().skip(known_properties).for_each(|p| kb.add(Axiom::FunctionalData(p)));
        }
        if unique_names {
            assume_unique_names(&mut kb);
        }
    } else if queries.is_empty() {
        queries.push((Query::Consistent, Source::default()));
    }
    // The readers of the other formats have applied the index.
    if let Some(index) = options.read.index.filter(|&index| is_owl && index != 1) {
        return Err(
            kb.diagnostic(Source::default(), format!("there is no query {index}: the index must be from 1 to 1"))
        );
    }
    Ok(Problems { kb, queries, warnings, skipped })
}

/// How to read KRSS that is about this document. Only KRSS folds the case of its names.
fn krss_options(document: &Document, options: &LoadOptions) -> ReadOptions {
    let mut read = ReadOptions::default();
    read.case_sensitive = options.read.case_sensitive || document.format.is_some_and(|format| format != Format::Krss);
    (read.unique_names, read.logic) = (false, Logic::K);
    read
}

fn read_concept(
    document: &mut Document,
    text: &str,
    option: &str,
    options: &LoadOptions,
) -> Result<ConceptId, Diagnostic> {
    let read = krss_options(document, options);
    let placed = |message| Diagnostic::at(option, 0, 0, message);
    let mut resolver = Resolver::new(document, option);
    // A label with blanks, or a class called `top`, needs no bars when it is all there is.
    if resolver.is_owl && resolver.knows(Kind::Class, text.trim()) {
        return resolver.class(text.trim()).map_err(placed);
    }
    let mut written = Terms::default();
    let concept = dl_syntax::read_concept(text, &mut written, &read).map_err(|mut error| {
        error.file = option.into();
        error
    })?;
    Ok(Transfer::new(&written, [concept], &mut resolver).map_err(placed)?.concept(concept))
}

fn read_conclusion(document: &mut Document, path: &Path, options: &LoadOptions) -> Result<Vec<Statement>, Diagnostic> {
    let (bytes, path) = read_bytes(Some(path))?;
    let (text, name) = (decode(&bytes, path)?, path.display().to_string());
    let format = Format::detect(&text);
    if format.is_owl() {
        let known = names::Counts::of(&document.kb.terms);
        let premise = std::mem::take(&mut document.kb.statements);
        *document = closure::read(std::mem::take(document), (&text, path, format), options, true)?;
        let goals = std::mem::replace(&mut document.kb.statements, premise);
        Resolver::new(document, &name).warn_of_names_after(known);
        return Ok(goals);
    }
    let conclusion = dl_syntax::read(&text, &name, format, &krss_options(document, options))?;
    if let Some((_, source)) = conclusion.queries.first() {
        return Err(conclusion.kb.diagnostic(*source, "a conclusion consists of axioms, but this is a query"));
    }
    let file = document.kb.files.len() as u32;
    document.kb.files.push(name.clone());
    let roots = conclusion.kb.axioms().flat_map(Axiom::concepts);
    let transfer = Transfer::new(&conclusion.kb.terms, roots, &mut Resolver::new(document, &name));
    let transfer = transfer.map_err(|message| Diagnostic::at(name, 0, 0, message))?;
    let written = conclusion.kb.statements.chunk_by(|a, b| a.source == b.source).flat_map(stated);
    Ok(written.map(|s| Statement { axiom: transfer.axiom(&s.axiom), source: Source { file, ..s.source } }).collect())
}

/// The axioms of one KRSS form, less what goes without saying: unique names, which have no line, and that an
/// attribute which the form only uses is functional.
fn stated(form: &[Statement]) -> impl Iterator<Item = &Statement> {
    let defines =
        |s: &Statement| matches!(s.axiom, Axiom::FunctionalData(_) | Axiom::DataRange(..) | Axiom::DataDomain(..));
    let is_definition = form.iter().all(defines);
    form.iter().filter(move |s| s.source.line > 0 && (is_definition || !matches!(s.axiom, Axiom::FunctionalData(_))))
}
