//! Classification against reference answers, and where it needs bounds or a prover.

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

use dl_reasoner::{Options, Prover, Taxonomy, Unknown, classify, justify_unsatisfiable};
use dl_syntax::{Axiom, KnowledgeBase, Problem, Role, Verdict, krss_problem};

fn pairs(kb: &KnowledgeBase, taxonomy: &Taxonomy) -> BTreeSet<String> {
    let names = &kb.terms.classes;
    let below = names.ids().flat_map(|a| taxonomy.superclasses(a).iter().map(move |&b| (names.name(a), names.name(b))));
    let empty = taxonomy.unsatisfiable.iter().map(|&a| (names.name(a), "BOTTOM"));
    let full = taxonomy.groups[0].members.iter().map(|&a| ("TOP", names.name(a)));
    below.chain(empty).chain(full).map(|(a, b)| format!("{a}\t{b}")).collect()
}

#[test]
fn public_ontologies_give_their_reference_pairs() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    if !data.exists() {
        return eprintln!("skipped: the public test data is absent");
    }
    let mut compared = 0;
    for entry in ["krss", "owl"].into_iter().flat_map(|folder| data.join(folder).read_dir().unwrap()) {
        let path = entry.unwrap().path();
        let reference = path.with_extension("pairs");
        if reference != path && reference.exists() {
            let kb = dl_owl::load(Some(&path), &Default::default()).unwrap().kb;
            let taxonomy = classify(&kb, &Options::default(), None).unwrap();
            let expected = std::fs::read_to_string(reference).unwrap().lines().map(String::from).collect();
            let found = pairs(&kb, &taxonomy);
            let wrong: Vec<_> = found.symmetric_difference(&expected).take(5).collect();
            assert!(taxonomy.is_complete() && wrong.is_empty(), "{}: {wrong:?}", path.display());
            compared += 1;
        }
    }
    assert!(compared > 0);
}

#[test]
fn a_genus_of_many_definitions_finds_each() {
    let definition =
        |i| format!("(define-concept d{i} (and genus (some r f{i}))) (implies x{i} (and (some r f{i}) y))");
    let kb =
        krss_problem(&((0..500).map(definition).collect::<String>() + "(implies y z) (implies z genus)")).unwrap().kb;
    let found = pairs(&kb, &classify(&kb, &Options::default(), None).unwrap());
    assert!((0..500).all(|i| found.contains(&format!("X{i}\tD{i}"))));
    assert_eq!(found.len(), 500 * 5 + 3);
}

/// Right for problems that have a model of three elements if they have any.
struct SmallModels;

impl Prover for SmallModels {
    fn decide(&self, problem: &Problem, _: Duration) -> Option<Verdict> {
        Some(dl_check::small_model(problem, 3).ok()?.map_or(Verdict::Unsatisfiable, |_| Verdict::Satisfiable))
    }
}

#[test]
fn doubt_is_confined_named_and_handed_over() {
    let kb = krss_problem(
        "(implies far (some r (some r goal))) (implies (some (transitive-reflexive-closure r) goal) near)
         (implies cat animal)",
    )
    .unwrap()
    .kb;
    let alone = classify(&kb, &Options::default(), None).unwrap();
    assert_eq!(pairs(&kb, &alone), ["CAT\tANIMAL", "GOAL\tNEAR"].map(String::from).into());
    let open: Vec<_> = alone.open.iter().map(|open| (open.class, open.candidates.clone(), open.reason)).collect();
    let class = |name| kb.terms.classes.get(name).unwrap();
    assert_eq!(open, [(Some(class("FAR")), Some(vec![class("NEAR")]), Unknown::Unsupported)]);

    let helped = classify(&kb, &Options::default(), Some(&SmallModels)).unwrap();
    assert!(helped.is_complete());
    assert_eq!(pairs(&kb, &helped), ["CAT\tANIMAL", "FAR\tNEAR", "GOAL\tNEAR"].map(String::from).into());
}

#[test]
fn an_assertion_reaches_every_class_through_the_top_role() {
    let mut kb = krss_problem("(instance i a)").unwrap().kb;
    let b = kb.terms.named("B");
    let everywhere = kb.terms.all(Role::TOP, b);
    kb.add(Axiom::Instance(kb.terms.individuals.get("I").unwrap(), everywhere));
    let found = pairs(&kb, &classify(&kb, &Options::default(), None).unwrap());
    assert_eq!(found, ["A\tB", "TOP\tB"].map(String::from).into());
}

#[test]
fn a_timeout_leaves_classes_open() {
    let kb = krss_problem("(implies a b)").unwrap().kb;
    let mut options = Options::default();
    options.timeout = Some(Duration::ZERO);
    let taxonomy = classify(&kb, &options, None).unwrap();
    assert_eq!((taxonomy.consistent, taxonomy.open.len()), (Err(Unknown::Timeout), 3));
}

#[test]
fn root_causes_come_first() {
    let kb = krss_problem("(implies a (some r b)) (implies b c) (implies c d) (disjoint c d)").unwrap().kb;
    let taxonomy = classify(&kb, &Options::default(), None).unwrap();
    let causes = justify_unsatisfiable(&kb, &taxonomy.unsatisfiable, &Options::default(), None);
    let shown: Vec<_> = causes.iter().map(|c| (kb.terms.classes.name(c.class), c.derived_from.len())).collect();
    assert_eq!(shown, [("C", 0), ("B", 1), ("A", 2)]);
}
