//! Published ontologies and the W3C's conformance tests, where a copy lies beside the repository.

use std::path::{Path, PathBuf};

use dl_owl::{LoadOptions, Request, load, problems, write_ofn};

use crate::support::*;

fn folder(name: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data").join(name);
    if !path.is_dir() {
        eprintln!("skipped: there is no {}", path.display());
    }
    path.is_dir().then_some(path)
}

#[test]
fn every_ontology_keeps_its_axioms_through_functional_syntax() {
    for folder in ["owl", "w3c"].into_iter().filter_map(folder) {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.extension().is_some_and(|extension| extension != "pairs" && extension != "csv") {
                let kb = load(Some(&path), &LoadOptions::default()).unwrap().kb;
                assert_eq!(axioms(&read(&write_ofn(&kb).unwrap()).kb), axioms(&kb), "{}", path.display());
            }
        }
    }
}

#[test]
fn every_conclusion_is_read_beside_its_premise() {
    let Some(folder) = folder("w3c") else { return };
    let options = LoadOptions::default();
    for row in std::fs::read_to_string(folder.join("expected.csv")).unwrap().lines().skip(1) {
        let [file, conclusion, answer] = row.split(',').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let mut request = Request::default();
        request.entails = (!conclusion.is_empty()).then(|| folder.join(conclusion));
        let problems = problems(load(Some(&folder.join(file)), &options).unwrap(), &request, &options).unwrap();
        let verdict = dl_syntax::Verdict::from_answer(answer).unwrap();
        assert_eq!(problems.queries[0].0.answer(verdict), answer, "{row}");
    }
}
