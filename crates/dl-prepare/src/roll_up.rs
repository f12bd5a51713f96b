//! The anonymous individuals of an entailment are existential variables. A tree of them is one concept.

use std::collections::BTreeMap;

use dl_syntax::{
    Axiom, Concept, ConceptId, DataRange, Diagnostic, IndividualId, KnowledgeBase, Role, Source, Statement, Symbol,
    Terms,
};
use rustc_hash::FxHashSet;

/// What must hold in every model.
pub(crate) enum Goal {
    /// An axiom without anonymous individuals.
    Axiom(Axiom),
    /// The concept has an instance.
    Inhabited(ConceptId),
}

/// What the goals say about one anonymous individual.
#[derive(Default)]
struct Variable {
    concepts: Vec<ConceptId>,
    neighbours: Vec<(Role, IndividualId)>,
    source: Source,
}

type Variables = BTreeMap<IndividualId, Variable>;

/// Goals that together say the same, without anonymous individuals.
pub(crate) fn roll_up(kb: &mut KnowledgeBase, goals: &[Statement]) -> Result<Vec<(Goal, Source)>, Diagnostic> {
    let refusal = |kb: &KnowledgeBase, source| {
        kb.diagnostic(source, "anonymous individuals in an entailment must form trees of class and property assertions")
    };
    let mut hides_variable = FxHashSet::default();
    for id in kb.terms.reachable(goals.iter().flat_map(|goal| goal.axiom.concepts())) {
        let concept = &kb.terms[id];
        if matches!(*concept, Concept::Nominal(a) if kb.terms.is_anonymous(a))
            || concept.operands().iter().any(|c| hides_variable.contains(c))
        {
            hides_variable.insert(id);
        }
    }

    let (mut rolled, mut variables) = (Vec::new(), Variables::new());
    for &Statement { ref axiom, source } in goals {
        let (mut anonymous, mut hidden) = (false, false);
        axiom.for_each_symbol(|symbol| match symbol {
            Symbol::Individual(a) => anonymous |= kb.terms.is_anonymous(a),
            Symbol::Concept(c) => hidden |= hides_variable.contains(&c),
            _ => {}
        });
        if hidden || anonymous && !describe(&mut kb.terms, &mut variables, axiom, source) {
            return Err(refusal(kb, source));
        } else if !anonymous {
            rolled.push((Goal::Axiom(axiom.clone()), source));
        }
    }

    // A tree that hangs on a named individual starts there, which spares a nominal.
    let mut roots = Vec::new();
    for (&x, variable) in &variables {
        let named = variable.neighbours.iter().find(|&&(_, b)| !kb.terms.is_anonymous(b));
        roots.push((x, named.copied(), variable.source));
    }
    roots.sort_by_key(|(_, named, _)| named.is_none());
    for (x, named, source) in roots {
        if variables.contains_key(&x) {
            let concept = tree(&mut kb.terms, &mut variables, x, named).ok_or_else(|| refusal(kb, source))?;
            let goal = match named {
                Some((r, a)) => Goal::Axiom(Axiom::Instance(a, kb.terms.some(r.inverse(), concept))),
                None => Goal::Inhabited(concept),
            };
            rolled.push((goal, source));
        }
    }
    Ok(rolled)
}

/// Notes an assertion about anonymous individuals; false if it is of another kind.
fn describe(terms: &mut Terms, variables: &mut Variables, axiom: &Axiom, source: Source) -> bool {
    let new = || Variable { source, ..Variable::default() };
    match *axiom {
        Axiom::Instance(x, c) => variables.entry(x).or_insert_with(new).concepts.push(c),
        Axiom::DataValue(x, p, v) => {
            let value = terms.add_range(DataRange::OneOf([v].into()));
            variables.entry(x).or_insert_with(new).concepts.push(terms.add(Concept::DataSome(p, value)));
        }
        Axiom::Related(a, r, b) => {
            for (x, edge) in [(a, (r, b)), (b, (r.inverse(), a))] {
                if terms.is_anonymous(x) {
                    variables.entry(x).or_insert_with(new).neighbours.push(edge);
                }
            }
        }
        _ => return false,
    }
    true
}

/// Takes the variables connected to `root` out of `variables`, and describes them; `None` if they hold a cycle.
fn tree(
    terms: &mut Terms,
    variables: &mut Variables,
    root: IndividualId,
    way_back: Option<(Role, IndividualId)>,
) -> Option<ConceptId> {
    // Parents come first. Each node has its conjuncts, and its parent's position and role.
    let mut nodes: Vec<(Vec<ConceptId>, usize, Role)> = Vec::new();
    let mut stack = vec![(root, way_back, 0, Role::TOP)];
    while let Some((x, way_back, parent, role)) = stack.pop() {
        let Variable { mut concepts, mut neighbours, .. } = variables.remove(&x)?;
        neighbours.sort_unstable();
        neighbours.dedup();
        for (r, y) in neighbours.into_iter().filter(|&edge| Some(edge) != way_back) {
            if terms.is_anonymous(y) {
                stack.push((y, Some((r.inverse(), x)), nodes.len(), r));
            } else {
                let nominal = terms.add(Concept::Nominal(y));
                concepts.push(terms.some(r, nominal));
            }
        }
        nodes.push((concepts, parent, role));
    }
    loop {
        let (concepts, parent, role) = nodes.pop()?;
        let concept = terms.and(concepts);
        if nodes.is_empty() {
            return Some(concept);
        }
        nodes[parent].0.push(terms.some(role, concept));
    }
}
