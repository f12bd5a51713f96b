//! Unit propagation: the literals that follow from concepts known to hold, without any case split.

use dl_syntax::{Concept, ConceptId, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::conjuncts;
use super::laws::{Laws, Rewritten};

/// The names that the `certain` concepts force, each with its constant. If they force both, either will do: nothing
/// satisfies them.
pub(super) fn forced(terms: &mut Terms, laws: &mut Laws, certain: &[ConceptId]) -> Rewritten {
    let mut constants = Rewritten::default();
    let is_disjunction = |c: &ConceptId| matches!(terms[*c], Concept::Or(_));
    if certain.iter().flat_map(|c| conjuncts(terms, c)).all(is_disjunction) {
        return constants;
    }
    let (mut holds, mut fails) = (FxHashSet::default(), FxHashSet::default());
    // For each disjunction that holds, how many of its operands have not failed.
    let mut open: FxHashMap<ConceptId, usize> = FxHashMap::default();
    let mut disjunctions_with: FxHashMap<ConceptId, Vec<ConceptId>> = FxHashMap::default();
    let mut stack = certain.to_vec();
    while let Some(id) = stack.pop() {
        if !holds.insert(id) {
            continue;
        }
        let mut shortened = Vec::new();
        match terms[id] {
            Concept::And(ref operands) => stack.extend_from_slice(operands),
            Concept::Or(ref operands) => {
                let left = operands.iter().filter(|c| !fails.contains(*c));
                open.insert(id, left.map(|&c| disjunctions_with.entry(c).or_default().push(id)).count());
                shortened.push(id);
            }
            ref atom => {
                match *atom {
                    Concept::Name(_) => constants.insert(id, ConceptId::TOP),
                    Concept::Not(name) => constants.insert(name, ConceptId::BOTTOM),
                    _ => None,
                };
                let opposite = laws.nnf.negated(terms, id);
                fails.insert(opposite);
                shortened = disjunctions_with.remove(&opposite).unwrap_or_default();
                shortened.iter().for_each(|c| *open.get_mut(c).expect("it was counted when listed") -= 1);
            }
        }
        for disjunction in shortened.into_iter().filter(|c| open[c] == 1) {
            stack.extend(terms[disjunction].operands().iter().filter(|c| !fails.contains(*c)));
        }
    }
    constants
}
