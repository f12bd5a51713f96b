//! FaCT++'s Lisp syntax. Names become numbers, so that none can be a keyword.

use dl_syntax::{Axiom, Characteristic, Concept, ConceptId, Construct, Diagnostic, Problem, Query, Role, Terms};

/// The concept to test.
pub(super) const QUERY: &str = "query";
/// The syntax cannot share subconcepts, so a small problem may be a huge text.
const MOST_NODES: u64 = 1 << 27;

const WRITTEN: &[Construct] = &[
    Construct::RoleHierarchy,
    Construct::Inverse,
    Construct::Transitive,
    Construct::Reflexive,
    Construct::Functional,
    Construct::Counting,
    Construct::Chain,
    Construct::Nominal,
    Construct::Assertion,
];

enum Piece {
    Text(String),
    Concept(ConceptId),
}

/// Writes a test of satisfiability or consistency.
pub(crate) fn write(test: &Problem) -> Result<String, Diagnostic> {
    test.require_within("the FaCT++ adapter", WRITTEN)?;
    let terms = &test.kb.terms;
    let mut pieces = Vec::new();
    pieces.extend(terms.roles.ids().skip(2).map(|r| Piece::Text(format!("(defprimrole r{})\n", r.index()))));
    pieces.extend(terms.individuals.ids().map(|a| Piece::Text(format!("(defindividual i{})\n", a.index()))));
    for axiom in test.kb.axioms() {
        for (opening, concepts, closing) in forms(terms, axiom) {
            pieces.push(Piece::Text(format!("({opening}")));
            pieces.extend(concepts.into_iter().map(Piece::Concept));
            pieces.push(Piece::Text(format!("{closing})\n")));
        }
    }
    let concept = if let Query::Satisfiable(concept) = test.query { concept } else { ConceptId::TOP };
    pieces.extend([Piece::Text(format!("(implies_c {QUERY}")), Piece::Concept(concept), Piece::Text(")\n".into())]);

    let mut nodes = vec![0; terms.concept_count()];
    for c in test.subconcepts() {
        nodes[c.index()] = (1 + terms[c].operands().iter().map(|d| nodes[d.index()]).sum::<u64>()).min(MOST_NODES);
    }
    let size = |piece: &Piece| if let Piece::Concept(c) = piece { nodes[c.index()] } else { 0 };
    if pieces.iter().map(size).sum::<u64>() >= MOST_NODES {
        return Err(Diagnostic::new(format!("written for FaCT++, the problem would pass {MOST_NODES} subconcepts")));
    }

    let mut text = String::new();
    pieces.reverse();
    while let Some(piece) = pieces.pop() {
        match piece {
            Piece::Text(piece) => text += &piece,
            Piece::Concept(c) => {
                text += &opening(terms, c);
                if !terms[c].operands().is_empty() {
                    pieces.push(Piece::Text(")".into()));
                    pieces.extend(terms[c].operands().iter().rev().copied().map(Piece::Concept));
                }
            }
        }
    }
    Ok(text)
}

fn role(r: Role) -> String {
    if r.is_inverse() { format!("(inv r{})", r.name().index()) } else { format!("r{}", r.name().index()) }
}

/// A concept's text up to its operands.
fn opening(terms: &Terms, concept: ConceptId) -> String {
    match terms[concept] {
        Concept::Top => " *TOP*".into(),
        Concept::Bottom => " *BOTTOM*".into(),
        Concept::Name(class) => format!(" c{}", class.index()),
        Concept::Nominal(a) => format!(" (one-of i{})", a.index()),
        Concept::Not(_) => " (not".into(),
        Concept::And(_) => " (and".into(),
        Concept::Or(_) => " (or".into(),
        Concept::Some(r, _) => format!(" (some {}", role(r)),
        Concept::All(r, _) => format!(" (all {}", role(r)),
        Concept::AtLeast(n, r, _) => format!(" (atleast {n} {}", role(r)),
        Concept::AtMost(n, r, _) => format!(" (atmost {n} {}", role(r)),
        _ => unreachable!("refused as outside WRITTEN"),
    }
}

/// An axiom as forms, each with the text before and after its concepts.
fn forms(terms: &Terms, axiom: &Axiom) -> Vec<(String, Vec<ConceptId>, &'static str)> {
    let plain = |text: String| (text, Vec::new(), "");
    let over = |keyword: &str, concepts: &[ConceptId]| (keyword.into(), concepts.to_vec(), "");
    let inverse = |r: Role, s: Role| plain(format!("equal_r {} {}", role(r), role(s.inverse())));
    let list = |individuals: &[dl_syntax::IndividualId]| {
        String::from_iter(individuals.iter().map(|a| format!(" i{}", a.index())))
    };
    match *axiom {
        Axiom::SubClass(c, d) => vec![over("implies_c", &[c, d])],
        Axiom::Equivalent(ref cs) => cs.windows(2).map(|pair| over("equal_c", pair)).collect(),
        Axiom::Disjoint(ref cs) => vec![over("disjoint_c", cs)],
        Axiom::DisjointUnion(c, ref cs) => {
            vec![over("disjoint_c", cs), (format!("equal_c{} (or *BOTTOM*", opening(terms, c)), cs.to_vec(), ")")]
        }
        Axiom::SubRole(r, s) => vec![plain(format!("implies_r {} {}", role(r), role(s)))],
        Axiom::Chain(ref rs, s) => {
            let chain = Vec::from_iter(rs.iter().copied().map(role)).join(" ");
            vec![plain(format!("implies_r (compose {chain}) {}", role(s)))]
        }
        Axiom::EquivalentRoles(ref rs) => rs.windows(2).map(|pair| inverse(pair[0], pair[1].inverse())).collect(),
        Axiom::InverseRoles(r, s) => vec![inverse(r, s)],
        Axiom::Domain(r, c) => vec![over(&format!("domain {}", role(r)), &[c])],
        Axiom::Range(r, c) => vec![over(&format!("range {}", role(r)), &[c])],
        Axiom::Characteristic(Characteristic::Functional, r) => vec![plain(format!("functional {}", role(r)))],
        Axiom::Characteristic(Characteristic::InverseFunctional, r) => {
            vec![plain(format!("functional {}", role(r.inverse())))]
        }
        Axiom::Characteristic(Characteristic::Reflexive, r) => vec![plain(format!("reflexive {}", role(r)))],
        Axiom::Characteristic(Characteristic::Transitive, r) => vec![plain(format!("transitive {}", role(r)))],
        Axiom::Characteristic(Characteristic::Symmetric, r) => vec![inverse(r, r)],
        Axiom::Same(ref individuals) => vec![plain(format!("same{}", list(individuals)))],
        Axiom::Different(ref individuals) => vec![plain(format!("different{}", list(individuals)))],
        Axiom::Instance(a, c) => vec![over(&format!("instance i{}", a.index()), &[c])],
        Axiom::Related(a, r, b) => vec![plain(format!("related i{} {} i{}", a.index(), role(r), b.index()))],
        Axiom::NotRelated(a, r, b) => {
            vec![plain(format!("instance i{} (all {} (not (one-of i{})))", a.index(), role(r), b.index()))]
        }
        _ => unreachable!("refused as outside WRITTEN"),
    }
}
