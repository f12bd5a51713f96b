//! The pairs in a reasoner's output in OWL. They are found by a search of the graph, with no reasoning of ours.

use dl_syntax::{Axiom, Concept, ConceptId, KnowledgeBase};
use dl_toolchain::{BOTTOM, TOP};

use crate::Task;

/// What follows from the subclass, equivalence and class assertion axioms between names. Other axioms are not used.
pub(crate) fn pairs_of_ontology(kb: &KnowledgeBase, task: Task) -> Vec<(&str, &str)> {
    let terms = &kb.terms;
    let name = |c: ConceptId| match terms[c] {
        Concept::Top => Some(TOP),
        Concept::Bottom => Some(BOTTOM),
        Concept::Name(class) => Some(terms.classes.name(class)),
        _ => None,
    };
    let mut parents = vec![Vec::new(); terms.concept_count()];
    let mut types = vec![Vec::new(); terms.individuals.len()];
    for axiom in kb.axioms() {
        match *axiom {
            Axiom::SubClass(sub, sup) if name(sup).is_some() => parents[sub.index()].push(sup),
            Axiom::Equivalent(ref sides) => {
                let names = Vec::from_iter(sides.iter().copied().filter(|&side| name(side).is_some()));
                names.iter().zip(names.iter().cycle().skip(1)).for_each(|(sub, &sup)| parents[sub.index()].push(sup));
            }
            Axiom::Instance(individual, class) if name(class).is_some() => types[individual.index()].push(class),
            _ => {}
        }
    }
    let subjects: Vec<(&str, Vec<ConceptId>)> = if task == Task::Realize {
        let named = terms.individuals.ids().zip(types).filter(|&(individual, _)| !terms.is_anonymous(individual));
        named.map(|(individual, classes)| (terms.individuals.name(individual), classes)).collect()
    } else {
        (0..terms.concept_count()).map(ConceptId::from).filter_map(|c| Some((name(c)?, vec![c]))).collect()
    };

    let (mut pairs, mut last_visitor) = (Vec::new(), vec![usize::MAX; terms.concept_count()]);
    for (visitor, (subject, mut stack)) in subjects.into_iter().enumerate() {
        stack.push(ConceptId::TOP);
        let start = pairs.len();
        while let Some(c) = stack.pop() {
            if c == ConceptId::BOTTOM {
                pairs.truncate(start);
                pairs.push((subject, BOTTOM));
                break;
            }
            if std::mem::replace(&mut last_visitor[c.index()], visitor) != visitor {
                pairs.extend(name(c).map(|class| (subject, class)));
                stack.extend(&parents[c.index()]);
            }
        }
    }
    pairs
}
