//! The mapping from OBO.

use crate::support::*;

#[test]
fn the_axioms_are_those_of_the_owl_api() {
    let document = read(&sample("relations.obo"));
    assert_eq!(axioms(&document.kb), axioms(&read(&sample("relations.ofn")).kb));
    assert_eq!(document.warnings, []);
    let classes = &document.kb.terms.classes;
    assert_eq!(classes.label(classes.get("http://purl.obolibrary.org/obo/X_1").unwrap()), Some("5\" café"));
}

#[test]
fn instances_and_split_stanzas() {
    assert_reads_as(
        "idspace: E http://e/#\n[Term]\nid: E:A\nintersection_of: E:B\n[Instance]\nid: E:a\ninstance_of: E:A\n\
         relationship: E:r E:b\n[Term]\nid: E:A\nintersection_of: E:C\n",
        "EquivalentClasses(:A ObjectIntersectionOf(:B :C)) ClassAssertion(:A :a) ObjectPropertyAssertion(:r :a :b)",
    );
}

#[test]
fn nothing_is_passed_over_in_silence() {
    for (line, expected) in [("isa: X:2", "input:3:1: `isa`"), ("is_transitive: true", "input:3:1: `is_transitive`")] {
        assert!(read(&format!("[Term]\nid: X:1\n{line}")).warnings[0].message.contains(expected));
    }
    assert!(read("[Typedef]\nid: r\nis_anti_symmetric: true").warnings[0].message.contains("OWL cannot express it"));
    for line in ["is_a:", "is_a: X:2 X:3", "relationship: X:2", "is_a X:2", "is_a: X:2 {gci_filler=\"X:3\"}", "id: X:2"]
    {
        assert!(error(&format!("[Term]\nid: X:1\n{line}")).starts_with("input:"));
    }
    assert!(error("[Typedef]\nid: r\nunion_of: s\nunion_of: t").contains("2 axioms or triples"));
}
