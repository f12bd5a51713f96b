//! Simplification: rewrites that keep the verdict, repeated while they change something and the budget lasts.

mod depths;
mod laws;
mod marks;
mod merging;
mod signs;
mod units;

use dl_syntax::{Axiom, ConceptId, Problem, Query};

pub(crate) use depths::conjuncts;
pub(crate) use laws::{Laws, Rewritten, image, is_junction};

/// The work allowed, in subconcepts visited: this many for each subconcept, and a grant that small problems never
/// use up. Every step keeps the verdict, so stopping early is safe, and it keeps the cost linear.
const WORK_PER_SUBCONCEPT: usize = 8;
const WORK_GRANT: usize = 2_000_000;

/// Puts every concept in negation normal form and simplifies it. The verdict and the kind of query stay, for every
/// problem, and no construct is added. A model of the result need not be one of the problem.
pub(crate) fn simplify(problem: &mut Problem) {
    let mut laws = Laws::new(WORK_GRANT + WORK_PER_SUBCONCEPT * problem.subconcepts().len());
    let normal = Vec::from_iter(roots(problem).into_iter().map(|c| laws.nnf.of(&mut problem.kb.terms, c)));
    set_roots(problem, &normal);
    loop {
        let before = roots(problem);
        let constants = signs::one_signed(problem);
        let after = laws.apply(&mut problem.kb.terms, &before, constants);
        set_roots(problem, &after);
        problem.kb.statements.retain_mut(|statement| says_something(&mut statement.axiom));

        let plain = plain_concept(problem, &mut laws);
        let current = plain.map_or_else(|| roots(problem), |concept| vec![concept]);
        let mut after = depths::rewrite(&mut problem.kb.terms, &mut laws, current, plain.is_some());
        if plain.is_some() && matches!(problem.query, Query::Subsumed { .. }) {
            after.push(ConceptId::BOTTOM);
        }
        set_roots(problem, &after);
        if after == before || laws.is_spent() {
            return;
        }
    }
}

/// The concept whose satisfiability is the question, if it is in ALC and there is no axiom of any kind. Only then
/// is there a tree model in which each depth can be treated apart.
fn plain_concept(problem: &mut Problem, laws: &mut Laws) -> Option<ConceptId> {
    if !problem.kb.statements.is_empty() || !problem.constructs().is_empty() {
        return None;
    }
    match problem.query {
        Query::Satisfiable(concept) => Some(concept),
        Query::Subsumed { sub, sup } => {
            let outside = laws.nnf.negated(&mut problem.kb.terms, sup);
            Some(problem.kb.terms.and([sub, outside]))
        }
        Query::Consistent | Query::Entailed(_) => None,
    }
}

/// The concepts to rewrite. The goals of an entailment stay as the user wrote them.
fn roots(problem: &Problem) -> Vec<ConceptId> {
    let asked = if matches!(problem.query, Query::Entailed(_)) { Vec::new() } else { problem.query.concepts() };
    problem.kb.axioms().flat_map(Axiom::concepts).chain(asked).collect()
}

/// Replaces what [`roots`] lists, in its order.
fn set_roots(problem: &mut Problem, roots: &[ConceptId]) {
    let mut rest = roots.iter().copied();
    let mut next = || rest.next().expect("one concept for each root");
    for statement in &mut problem.kb.statements {
        statement.axiom = statement.axiom.map_concepts(|_| next());
    }
    match &mut problem.query {
        Query::Satisfiable(concept) => *concept = next(),
        Query::Subsumed { sub, sup } => (*sub, *sup) = (next(), next()),
        Query::Consistent | Query::Entailed(_) => {}
    }
}

/// Trims the axiom, and tells whether it can be false.
fn says_something(axiom: &mut Axiom) -> bool {
    match axiom {
        Axiom::SubClass(c, d) => c != d && *c != ConceptId::BOTTOM && *d != ConceptId::TOP,
        Axiom::Equivalent(sides) => sides.iter().any(|c| *c != sides[0]),
        Axiom::Disjoint(list) => {
            *list = list.iter().copied().filter(|&c| c != ConceptId::BOTTOM).collect();
            list.len() > 1
        }
        Axiom::Domain(_, c) | Axiom::Range(_, c) | Axiom::DataDomain(_, c) => *c != ConceptId::TOP,
        _ => true,
    }
}
