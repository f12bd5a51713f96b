//! `catalog-v001.xml`, the OASIS catalog in which Protégé and ROBOT map IRIs to files.

use std::path::{Path, PathBuf};

use dl_syntax::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

use super::location::{file_url, path_of_url};
use crate::iri::resolve;
use crate::load::read_text;
use crate::position::Positions;
use crate::xml::{Event, Xml};

pub(super) const FILE_NAME: &str = "catalog-v001.xml";

/// IRIs and the URLs that they map to. The first entry for an IRI counts.
#[derive(Default)]
pub(super) struct Catalog {
    entries: FxHashMap<String, String>,
    rewrites: Vec<(String, String)>,
}

impl Catalog {
    /// The catalog of a folder, with those it refers to; empty if there is none.
    pub fn of(folder: &Path) -> Result<Self, Diagnostic> {
        let mut catalog = Self::default();
        let (mut pending, mut seen) = (vec![folder.join(FILE_NAME)], FxHashSet::default());
        while let Some(path) = pending.pop() {
            if path.is_file() && seen.insert(path.canonicalize().ok()) {
                let text = read_text(&path)?;
                let mut xml = Xml::new(&text, &file_url(&path));
                catalog.read(&mut xml, &mut pending).map_err(|message| {
                    let source = Positions::new(&text, 0).at(xml.offset);
                    Diagnostic::at(path.display().to_string(), source.line, source.column, message)
                })?;
            }
        }
        Ok(catalog)
    }

    fn read(&mut self, xml: &mut Xml, further: &mut Vec<PathBuf>) -> Result<(), String> {
        while let Some(event) = xml.next()? {
            let Event::Start(element) = event else { continue };
            let url =
                |name| element.attribute(name).map(|url| resolve(xml.base(), &url.replace('\\', "/")).into_owned());
            let text = |name| element.attribute(name).map(String::from);
            match element.name.local {
                "uri" | "system" => {
                    if let Some((iri, url)) = text("name").or(text("systemId")).zip(url("uri")) {
                        self.entries.entry(iri).or_insert(url);
                    }
                }
                "rewriteURI" => self.rewrites.extend(text("uriStartString").zip(url("rewritePrefix"))),
                "nextCatalog" => further.extend(url("catalog").and_then(|url| path_of_url(&url))),
                _ => {}
            }
        }
        Ok(())
    }

    pub fn look_up(&self, iri: &str) -> Option<String> {
        self.entries.get(iri).cloned().or_else(|| {
            let matching = self.rewrites.iter().filter(|(start, _)| iri.starts_with(start));
            let (start, replacement) = matching.max_by_key(|(start, _)| start.len())?;
            Some([replacement, &iri[start.len()..]].concat())
        })
    }
}
