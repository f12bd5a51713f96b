//! Tests of the readers and writers.

mod files;
mod fuzz;
mod krss;
mod modal;

use std::path::PathBuf;

use dl_syntax::{Diagnostic, Document, Format, ReadOptions, read, show_axiom, show_concept};

fn detect_and_read(text: &str) -> Result<Document, Diagnostic> {
    read(text, "in", Format::detect(text), &ReadOptions::default())
}

/// The axioms, then each query's concepts after a `?`.
fn shown(text: &str) -> Vec<String> {
    let Document { kb, queries, .. } = detect_and_read(text).unwrap_or_else(|error| panic!("{error}"));
    let concepts = queries.iter().flat_map(|(query, _)| query.concepts());
    let axioms = kb.axioms().map(|axiom| show_axiom(&kb.terms, axiom));
    axioms.chain(concepts.map(|c| format!("? {}", show_concept(&kb.terms, c)))).collect()
}

fn error(text: &str) -> String {
    detect_and_read(text).expect_err(text).to_string()
}

/// The files in a folder of the public data, which may be absent.
fn public_data(folder: &str) -> Vec<PathBuf> {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data").join(folder);
    let Ok(entries) = folder.read_dir() else {
        eprintln!("skipped: {} is absent", folder.display());
        return Vec::new();
    };
    entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect()
}
