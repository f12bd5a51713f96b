//! Reading an ontology and all that it imports into one document.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use dl_syntax::{Diagnostic, Document, Format, Source};
use rustc_hash::FxHashSet;

use crate::builder::Builder;
use crate::functional::{ofn, owx};
use crate::imports::{Finder, file_url, same};
use crate::iri::{STANDARD_PREFIXES, has_scheme};
use crate::load::{LoadOptions, decode, read_text};
use crate::position::excerpt;
use crate::{manchester, obo, rdf};

const SKIPPABLE: [&str; 2] = ["axiom or triple", "axioms or triples"];

/// Adds the axioms of a file and its imports to `document`.
///
/// A conclusion is read strictly: with a part of it left out, `entailed` would say too much.
pub(crate) fn read(
    document: Document,
    (text, path, format): (&str, &Path, Format),
    options: &LoadOptions,
    is_conclusion: bool,
) -> Result<Document, Diagnostic> {
    let mut closure = Closure { builder: Builder::new(document), ..Closure::default() };
    closure.file(text, path, format)?;
    closure.imports(path, options)?;

    let Closure { mut builder, graph, manchester, .. } = closure;
    // Manchester files see the declarations of RDF files, and RDF files saw theirs.
    if let Some(graph) = graph {
        rdf::interpret(graph, &mut builder);
    }
    for (file, text) in manchester {
        builder.file = file;
        manchester::read(&text, &mut builder)?;
    }

    let Builder { document, unsupported, doubtful, punned, .. } = &mut builder;
    let predicate = match (is_conclusion, options.skip_unsupported) {
        (true, _) => "of the conclusion cannot be interpreted",
        (false, false) => "cannot be interpreted (--skip-unsupported goes on without)",
        (false, true) => "cannot be interpreted, and only answers that would hold anyway are given",
    };
    match unsupported.report(&document.kb, SKIPPABLE, predicate) {
        Some(error) if is_conclusion || !options.skip_unsupported => return Err(error),
        warning => document.warnings.extend(warning),
    }
    document.skipped += unsupported.count;
    let statements = ["statement", "statements"];
    if is_conclusion
        && let Some(error) = doubtful.report(&document.kb, statements, "of the conclusion cannot be asked in OWL")
    {
        return Err(error);
    }
    document.warnings.extend(doubtful.report(&document.kb, statements, "read as annotation, as in Protégé"));
    let predicate = "also read as a data property of the same name, as in Protégé";
    document.warnings.extend(punned.report(&document.kb, ["property is", "properties are"], predicate));
    Ok(builder.finish())
}

/// The ontology and version IRIs that a file gives itself, as far as it can be read.
pub(crate) fn ontology_iris(bytes: &[u8], path: &Path) -> Vec<String> {
    let mut closure = Closure::default();
    if let Ok(text) = decode(bytes, path)
        && let format = Format::detect(&text)
        && format.is_owl()
    {
        let _ = closure.file(&text, path, format);
    }
    closure.builder.ontologies
}

#[derive(Default)]
struct Closure {
    builder: Builder,
    /// RDF and Manchester files wait here until the declarations of the whole closure are known.
    graph: Option<rdf::Graph>,
    manchester: Vec<(u32, String)>,
    seen: FxHashSet<PathBuf>,
}

impl Closure {
    fn file(&mut self, text: &str, path: &Path, format: Format) -> Result<(), Diagnostic> {
        let builder = &mut self.builder;
        builder.file = builder.document.kb.files.len() as u32;
        builder.document.kb.files.push(path.display().to_string());
        self.seen.extend(path.canonicalize());
        match format {
            Format::Ofn => ofn::read(text, builder, None),
            Format::Owx => owx::read(text, &file_url(path), builder),
            Format::Obo => obo::read(text, builder),
            Format::Omn => {
                manchester::declare(text, builder).map(|()| self.manchester.push((builder.file, text.into())))
            }
            _ => rdf::parse(text, format, &file_url(path), self.graph.get_or_insert_default(), builder),
        }
    }

    fn imports(&mut self, root: &Path, options: &LoadOptions) -> Result<(), Diagnostic> {
        let folder_of = |path: &Path| path.parent().map(Path::to_path_buf).unwrap_or_default();
        let mut finder = Finder::default();
        let (mut pending, mut asked) = (VecDeque::new(), FxHashSet::default());
        // An import that is missing may still turn up as the IRI of a file that is imported by another name.
        let mut missing: Vec<(String, Source, String)> = Vec::new();
        let mut importer = root.to_path_buf();
        loop {
            let imports = self.builder.imports.drain(..);
            pending.extend(imports.map(|(iri, source)| (iri, source, folder_of(&importer))));
            let Some((iri, source, folder)) = pending.pop_front() else { break };
            if self.has(&iri) || !asked.insert((iri.clone(), folder.clone())) {
                continue;
            }
            match finder.find(&iri, &[&folder_of(root), &folder])? {
                Ok(path) if path.canonicalize().is_ok_and(|path| self.seen.contains(&path)) => {}
                Ok(path) => {
                    self.import(&path, source)?;
                    importer = path;
                }
                Err(why) => {
                    missing.push((iri, source, why));
                    continue;
                }
            }
            self.builder.ontologies.extend(has_scheme(&iri).then_some(iri));
        }
        missing.retain(|(iri, ..)| !self.has(iri));
        for (iri, source, why) in missing {
            let message = format!("the import <{}> is missing: {why}", excerpt(&iri));
            if !options.ignore_imports {
                let advice = "Nothing is fetched from the network; --ignore-imports goes on without it";
                return Err(self.builder.error(source, format!("{message}. {advice}")));
            }
            let warning = self.builder.error(source, format!("{message}. The answers are about the rest"));
            self.builder.document.warnings.push(warning);
        }
        Ok(())
    }

    fn import(&mut self, path: &Path, source: Source) -> Result<(), Diagnostic> {
        let text = read_text(path)?;
        match Format::detect(&text) {
            format if format.is_owl() => self.file(&text, path, format),
            _ if text.trim().is_empty() => Ok(()),
            _ => Err(self.builder.error(source, format!("the import {} is in no syntax of OWL", path.display()))),
        }
    }

    /// Whether the ontology has been read. OWL's own vocabularies are built in.
    fn has(&self, iri: &str) -> bool {
        let built_in = STANDARD_PREFIXES.iter().map(|&(_, namespace)| namespace);
        self.builder.ontologies.iter().map(String::as_str).chain(built_in).any(|own| same(own, iri))
    }
}
