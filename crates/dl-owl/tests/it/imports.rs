//! Imports come from catalogs and neighbouring files.

use std::fs;

use dl_owl::{LoadOptions, load};
use dl_syntax::{Diagnostic, Document};

use crate::support::*;

/// Loads the first of the files.
fn closure(files: &[(&str, &str)], options: &LoadOptions) -> Result<Document, Diagnostic> {
    let folder = tempfile::Builder::new().prefix("a b%41é").tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    load(Some(&folder.path().join(files[0].0)), options)
}

#[test]
fn a_cycle_through_all_syntaxes_is_read_once_and_types_its_names() {
    let catalog = "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'><group xml:base='far%20away/'>
        <uri name='http://e.invalid/one' uri='1.txt'/></group></catalog>";
    let files = [
        (
            "main",
            &*ttl("<http://e.invalid/main> a owl:Ontology ; owl:imports <http://e.invalid/one> . :a :p 1 ; :r [] ."),
        ),
        ("catalog-v001.xml", catalog),
        ("far away/1.txt", &omn("Import: <http://e.invalid/two/v2> Class: A SubClassOf: q min 1")),
        (
            "second",
            &ofn("<http://e.invalid/two> <http://e.invalid/two/v2> Import(<http://e.invalid/three.owl>)
            Declaration(DataProperty(:p)) Declaration(ObjectProperty(:r))"),
        ),
        (
            "three.owl",
            &rdf("<owl:Ontology><owl:imports rdf:resource='http://purl.obolibrary.org/obo/four.owl'/></owl:Ontology>
            <owl:DatatypeProperty rdf:ID='q'/>"),
        ),
        ("imports/four.obo", "ontology: four\nimport: ../five.xml\n"),
        ("five.xml", &owx("<Import>http://e.invalid/main#</Import><Import>http://www.w3.org/2002/07/owl</Import>")),
    ];
    let kb = closure(&files, &LoadOptions::default()).unwrap().kb;
    let expected = r#"DataPropertyAssertion(:p :a "1"^^xsd:integer) ObjectPropertyAssertion(:r :a _:x)
        SubClassOf(:A DataMinCardinality(1 :q))"#;
    assert_eq!(axioms(&kb), axioms(&read(&ofn(expected)).kb));
    assert_eq!(kb.files.len(), 6);
    assert!(kb.diagnostic(kb.statements[2].source, "").to_string().contains("far away/1.txt:2:"));
}

#[test]
fn node_ids_are_local_to_their_file() {
    let files = [("a", &*ofn("Import(<b>) ClassAssertion(:A _:x)")), ("b", &ofn("ClassAssertion(:B _:x)"))];
    assert_eq!(closure(&files, &LoadOptions::default()).unwrap().kb.terms.individuals.len(), 2);
}

#[test]
fn a_missing_import_is_named() {
    let main = ofn("Import(<http://e.invalid/lost.owl>) Import(<b>)");
    let files = [("a", &*main), ("b", &ofn("SubClassOf(:A :B)")), ("lost.owl", &ofn("<http://e.invalid/other>"))];
    let error = closure(&files, &LoadOptions::default()).unwrap_err();
    assert_eq!(error.line, 2);
    assert!(
        error.message.contains("<http://e.invalid/lost.owl> is missing") && error.message.contains("another ontology")
    );

    let mut options = LoadOptions::default();
    options.ignore_imports = true;
    let document = closure(&files, &options).unwrap();
    assert_eq!((document.kb.statements.len(), document.warnings.len()), (1, 1));
}

#[test]
fn an_error_in_an_import_names_that_file() {
    let error =
        closure(&[("a", &ofn("Import(<b>)")), ("b", &ofn("SubClassOf(:A)"))], &LoadOptions::default()).unwrap_err();
    assert!(error.file.ends_with("/b") && error.line == 2, "{error}");
}

#[test]
fn a_stale_catalog_entry_gives_way_to_a_neighbour() {
    let files = [
        ("main", "Ontology(Import(<http://e.invalid/one>))"),
        ("catalog-v001.xml", "<catalog><uri name='http://e.invalid/one' uri='gone/one.owl'/></catalog>"),
        ("one.owl", "Ontology(<http://e.invalid/one> SubClassOf(<http://e/#A> <http://e/#B>))"),
    ];
    assert_eq!(closure(&files, &LoadOptions::default()).unwrap().kb.statements.len(), 1);
    assert!(closure(&files[..2], &LoadOptions::default()).unwrap_err().message.contains("which is no file"));
}
