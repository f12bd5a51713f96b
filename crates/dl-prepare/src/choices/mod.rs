//! Symmetry breaking in whole problems, at the elements whose choices are free.
//!
//! Invariant: at the element in question, the atoms that are not frozen can be given any values without a change to
//! the frozen ones, or to what any other element must satisfy. So any model of the element's clauses will do, and a
//! preferred one may be asked for. What is free depends on the logic: see [`trees`] and [`named`].

mod element;
mod named;
mod trees;

use dl_syntax::{Concept, ConceptId, Problem, Query, Terms};

use self::element::{Chooser, Part};
use crate::inclusions;

/// Adds the preferences that symmetries allow, and tells whether there were any. The verdict and the kind of query
/// stay, and no construct is added.
pub(crate) fn break_symmetries(problem: &mut Problem) -> bool {
    let is_tree = problem.constructs().is_empty();
    let terms = &mut problem.kb.terms;
    let (mut clauses, mut others) = (Vec::new(), Vec::new());
    for (index, statement) in problem.kb.statements.iter().enumerate() {
        match inclusions(terms, &statement.axiom) {
            Some(found) => clauses.extend(found.into_iter().map(|(c, d)| [Part(c, false), Part(d, true)])),
            None => others.push(index),
        }
    }
    let mut chooser = Chooser::new(clauses, terms.concept_count());
    let asked = match problem.query {
        Query::Satisfiable(concept) => Some(chooser.laws.nnf.of(terms, concept)),
        Query::Subsumed { sub, sup } => {
            let sides = [chooser.laws.nnf.of(terms, sub), chooser.laws.nnf.negated(terms, sup)];
            Some(terms.and(sides))
        }
        Query::Consistent | Query::Entailed(_) => None,
    };
    let statements = problem.kb.statements.len();
    let preferred = match asked {
        Some(concept) if is_tree => trees::prefer(terms, &mut chooser, concept),
        _ => named::prefer(problem, &mut chooser, &others, asked),
    };
    if let Some(concept) = preferred {
        problem.query = match problem.query {
            Query::Subsumed { .. } => Query::Subsumed { sub: concept, sup: ConceptId::BOTTOM },
            _ => Query::Satisfiable(concept),
        };
    }
    // No axiom can give ⊥ an instance, and a back end might still labour over them.
    if preferred == Some(ConceptId::BOTTOM) {
        problem.kb.statements.clear();
        problem.kb.rules.clear();
    }
    preferred.is_some() || problem.kb.statements.len() > statements
}

/// The subconcepts of these that stand under a restriction, or are all of `hidden`. Sorted.
fn under_restrictions(terms: &Terms, subconcepts: &[ConceptId], hidden: Vec<ConceptId>) -> Vec<ConceptId> {
    let nodes = subconcepts.iter().map(|&c| &terms[c]);
    let restrictions = nodes.filter(|node| !matches!(node, Concept::And(_) | Concept::Or(_) | Concept::Not(_)));
    terms.reachable(restrictions.flat_map(Concept::operands).copied().chain(hidden))
}
