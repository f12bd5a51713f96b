//! `check --proof`, `classify --proof`, `verify --proof` and `explain --steps`.

use crate::{repository, run};

const ZOO: &str = "(implies lion (some eats zebra))\n(implies zebra horse)\n(implies horse animal)
(define-concept |Meat \"eater\"| (some eats animal))\n(implies ghost (and zebra (not animal)))
(equivalent horse equine)\n(implies top thing)\n";
const QUESTION: &str = "--sub lion --super '|Meat \"eater\"|'";

#[test]
fn a_proof_is_valid_only_for_its_own_question_and_axioms() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("p");
    let (check, verify) =
        (format!("dl-reason check --proof {}", path.display()), format!("dl-reason verify --proof {}", path.display()));
    run(&format!("{check} {QUESTION}"), ZOO).gives(0, "subsumed\n");
    run(&format!("{verify} {QUESTION}"), ZOO).gives(0, "valid\n");
    for (question, input, cause) in [
        ("--sub lion --super animal", ZOO, "no step states"),
        (QUESTION, &ZOO.replace("zebra horse", "horse zebra"), "no such clause"),
    ] {
        let ran = run(&format!("{verify} {question}"), input);
        assert!(ran.code == 1 && ran.out.starts_with("invalid\n") && ran.out.contains(cause), "{ran:?}");
    }
    assert_eq!(run(&format!("{verify} --pairs"), ZOO).code, 1);

    // Where there is no proof, the answer stands and so does the old file.
    let text = std::fs::read_to_string(&path).unwrap();
    run(&format!("{check} --concept lion"), ZOO).gives(0, "satisfiable\n").says("was not written");
    let two_truths = "Ontology(ClassAssertion(DataMinCardinality(3 <urn:p> xsd:boolean) <urn:a>))";
    run(&check, two_truths).gives(0, "inconsistent\n").says("an argument that proofs do not cover");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), text);

    let utf16 =
        Vec::from_iter(format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes));
    std::fs::write(&path, utf16).unwrap();
    run(&format!("{verify} {QUESTION}"), ZOO).gives(0, "valid\n");
    for (damaged, cause) in [
        (text.replace("\nend", ""), "cut short"),
        (text.replace("dl-proof 1", "dl-proof 2"), "p:1: the proof is not of version 1"),
        ("{}".into(), "no proof"),
    ] {
        std::fs::write(&path, damaged).unwrap();
        run(&format!("{verify} {QUESTION}"), ZOO).gives(2, "").says(cause);
    }
}

#[test]
fn the_proof_of_a_classification_gives_its_pairs() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("p").display().to_string();
    let mut inputs =
        vec![ZOO.as_bytes().to_vec(), format!("{ZOO}(instance casper ghost)").into(), "(implies a b)".into()];
    for name in ["pizza.owl", "galen.owl", "people-pets.owl"] {
        match std::fs::read(repository().join("../shared/data/owl").join(name)) {
            Ok(bytes) => inputs.push(bytes),
            Err(_) => eprintln!("skipped: the public ontology {name} is absent"),
        }
    }
    for input in inputs {
        let ran = run(&format!("dl-reason classify --format pairs --proof {path}"), &input);
        assert!(!ran.err.contains(&path), "{ran:?}");
        run(&format!("dl-reason verify --proof {path}"), &input).gives(0, "valid\n").says("of a classification");
        run(&format!("dl-reason verify --pairs --proof {path}"), &input).gives(0, &ran.output());
        assert_eq!(run(&format!("dl-reason verify --concept bottom --proof {path}"), &input).code, 1);
    }
}

#[test]
fn the_proof_of_a_classification_does_not_pass_for_that_of_a_stated_query() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "dl-proof 1 classification\nend\n").unwrap();
    let verify = format!("dl-reason verify --proof {}", file.path().display());
    assert_eq!(run(&verify, "(concept-satisfiable? a)").code, 1);
    run(&format!("{verify} --classification"), "(concept-satisfiable? a)").gives(0, "valid\n");
}

#[test]
fn one_value_in_two_forms_is_proved_equal() {
    let folder = tempfile::tempdir().unwrap();
    let input = r#"Ontology(DataPropertyAssertion(<urn:p> <urn:a> "7"^^xsd:integer)
        NegativeDataPropertyAssertion(<urn:p> <urn:a> "07"^^xsd:int))"#;
    run(&format!("dl-reason check --proof {}/p", folder.path().display()), input).gives(0, "inconsistent\n");
    run(&format!("dl-reason verify --proof {}/p", folder.path().display()), input).gives(0, "valid\n");
}

#[test]
fn steps_lead_from_the_axioms_to_the_claim() {
    let output = run("dl-reason explain --steps --sub ghost --super bottom", ZOO).output();
    let steps = Vec::from_iter(output.lines().skip_while(|&line| line != "Step by step:").skip(1));
    assert!(steps.len() > 4 && steps[steps.len() - 1].contains("GHOST ⊑ ⊥  [from "), "{output}");
    assert!(
        [2, 3, 5].iter().all(|line| steps.iter().any(|step| step.ends_with(&format!("[<stdin>:{line}]")))),
        "{output}"
    );
    assert!(
        run("dl-reason explain --steps --unsatisfiable --format markdown", ZOO)
            .output()
            .contains("Step by step:\n\n1. `")
    );
    // The steps are comments, so the axioms are still an input.
    let excerpt = run(&format!("dl-reason explain --steps --format krss {QUESTION}"), ZOO).output();
    run(&format!("dl-reason check {QUESTION}"), excerpt).gives(0, "subsumed\n");
}
