//! Free choices in any logic: those of names that no other element can see.
//!
//! Such a name stands under no restriction, and in no key, rule or goal of an entailment. Whether an element has it
//! then matters only to the inclusions at that element, and to the assertions and the query that may be about it.
//! Any individual may be that element, so all of those are kept true.

use std::collections::BTreeMap;

use dl_syntax::{Axiom, Concept, ConceptId, Problem, Query, Rule, Statement, Terms};
use rustc_hash::FxHashSet;

use super::element::{Chooser, Element};
use super::under_restrictions;

/// Adds preferences for individuals, and without an `asked` concept for all elements. Gives that concept with its own.
/// `others` are the statements that the terminology does not cover.
pub(super) fn prefer(
    problem: &mut Problem,
    chooser: &mut Chooser,
    others: &[usize],
    asked: Option<ConceptId>,
) -> Option<ConceptId> {
    let mut hidden = Vec::from_iter(problem.kb.rules.iter().flat_map(Rule::concepts));
    if let Query::Entailed(_) = problem.query {
        hidden.extend(problem.query.concepts());
    }
    let mut individuals = BTreeMap::new();
    for &index in others {
        let Statement { axiom, source } = &problem.kb.statements[index];
        match *axiom {
            Axiom::Instance(individual, concept) => {
                let concept = chooser.laws.nnf.of(&mut problem.kb.terms, concept);
                individuals.entry(individual).or_insert((*source, Vec::new())).1.push(concept);
            }
            _ => hidden.extend(axiom.concepts()),
        }
    }
    let mut possible = Vec::from_iter(individuals.values().flat_map(|(_, concepts)| concepts).copied().chain(asked));
    possible.sort_unstable();
    possible.dedup();
    let terms = &mut problem.kb.terms;
    let sides = chooser.terminology.iter().flatten().map(|part| part.0);
    let visible = under_restrictions(terms, &terms.reachable(sides.chain(possible.iter().copied())), hidden);
    let free = |terms: &Terms, atoms: Vec<ConceptId>| {
        let is_free = |c: &ConceptId| matches!(terms[*c], Concept::Name(_)) && visible.binary_search(c).is_err();
        atoms.into_iter().filter(is_free).collect()
    };

    // Each element's preferences are kept true at the later ones.
    let others = Vec::from_iter(possible.iter().copied().filter(|&concept| Some(concept) != asked));
    let first = Element { certain: asked.as_slice(), possible: &others, is_first: true };
    let preferences = chooser.preferences(terms, &first, free);
    let preferred = preferences.map(|found| chooser.strengthened(terms, asked.unwrap_or(ConceptId::TOP), &found));
    possible.extend(preferred);
    if let (Some(concept), None) = (preferred, asked) {
        let source = problem.kb.statements[0].source;
        problem.kb.statements.push(Statement { axiom: Axiom::SubClass(ConceptId::TOP, concept), source });
    }
    for (individual, (source, certain)) in individuals {
        if !chooser.is_worth_a_look(terms, &certain, false) {
            continue;
        }
        let own = FxHashSet::from_iter(&certain);
        let rest = Vec::from_iter(possible.iter().copied().filter(|concept| !own.contains(concept)));
        let element = Element { certain: &certain, possible: &rest, is_first: false };
        if let Some(found) = chooser.preferences(terms, &element, free) {
            let concept = chooser.strengthened(terms, ConceptId::TOP, &found);
            possible.push(concept);
            problem.kb.statements.push(Statement { axiom: Axiom::Instance(individual, concept), source });
        }
    }
    asked.and(preferred)
}
