//! Negation normal form.

use dl_syntax::{Concept, ConceptId, DataRange, DataRangeId, Terms};

/// Pushes ¬ inwards until it stands only before names, nominals and Self.
///
/// ≥0 becomes ⊤, ≥1 becomes ∃ and ≤0 becomes ∀, so what is left of ≥n has n ≥ 2 and of ≤n has n ≥ 1.
/// Results are remembered, so shared subconcepts cost once: use one `Nnf` with one [`Terms`].
#[derive(Clone, Debug, Default)]
pub struct Nnf {
    /// By concept: the normal form of its negation, and of itself.
    known: Vec<[Option<ConceptId>; 2]>,
}

impl Nnf {
    /// Remembers nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The normal form of C.
    pub fn of(&mut self, terms: &mut Terms, concept: ConceptId) -> ConceptId {
        self.signed(terms, concept, true)
    }

    /// The normal form of ¬C.
    pub fn negated(&mut self, terms: &mut Terms, concept: ConceptId) -> ConceptId {
        self.signed(terms, concept, false)
    }

    fn get(&self, concept: ConceptId, positive: bool) -> Option<ConceptId> {
        self.known.get(concept.index())?[usize::from(positive)]
    }

    fn signed(&mut self, terms: &mut Terms, root: ConceptId, positive: bool) -> ConceptId {
        if let Some(known) = self.get(root, positive) {
            return known;
        }
        self.known.resize(self.known.len().max(root.index() + 1), [None; 2]);
        let mut stack = vec![(root, positive)];
        while let Some(&(id, positive)) = stack.last() {
            if self.get(id, positive).is_some() {
                stack.pop();
                continue;
            }
            let (concept, waiting) = (&terms[id], stack.len());
            let sign = operand_sign(concept, positive);
            stack.extend(concept.operands().iter().filter(|&&c| self.get(c, sign).is_none()).map(|&c| (c, sign)));
            if stack.len() == waiting {
                let node = concept.map(|c| self.get(c, sign).expect("operands come first"));
                // Most junctions are normal already, and looking one up costs more than all the rest.
                let is_normal = positive && matches!(node, Concept::And(_) | Concept::Or(_)) && node == *concept;
                let normal = if is_normal { id } else { rebuild(terms, node, positive) };
                self.known[id.index()][usize::from(positive)] = Some(normal);
            }
        }
        self.get(root, positive).expect("the root is done last")
    }
}

/// The sign under which a node's operands appear in its normal form.
fn operand_sign(concept: &Concept, positive: bool) -> bool {
    match concept {
        Concept::Not(_) | Concept::AtMost(0, ..) => !positive,
        Concept::AtLeast(2.., ..) | Concept::AtMost(..) => true,
        _ => positive,
    }
}

/// The node or its dual, over operands that already have the sign of [`operand_sign`].
fn rebuild(terms: &mut Terms, node: Concept, positive: bool) -> ConceptId {
    use Concept::*;
    let node = match node {
        Not(c) => return c,
        AtLeast(0, ..) | DataAtLeast(0, ..) => Top,
        AtLeast(1, r, c) => Some(r, c),
        AtMost(0, r, c) => All(r, c),
        DataAtLeast(1, p, range) => DataSome(p, range),
        DataAtMost(0, p, range) => DataAll(p, complement(terms, range)),
        other => other,
    };
    let signed = match node {
        _ if positive => node,
        Top => Bottom,
        Bottom => Top,
        And(operands) => Or(operands),
        Or(operands) => And(operands),
        Some(r, c) => All(r, c),
        All(r, c) => Some(r, c),
        SomeStar(r, c) => AllStar(r, c),
        AllStar(r, c) => SomeStar(r, c),
        AtLeast(n, r, c) => AtMost(n - 1, r, c),
        AtMost(n, r, c) if n < u32::MAX => AtLeast(n + 1, r, c),
        DataSome(p, range) => DataAll(p, complement(terms, range)),
        DataAll(p, range) => DataSome(p, complement(terms, range)),
        DataAtLeast(n, p, range) => DataAtMost(n - 1, p, range),
        DataAtMost(n, p, range) if n < u32::MAX => DataAtLeast(n + 1, p, range),
        atom => Not(terms.add(atom)),
    };
    terms.add(signed)
}

pub(crate) fn complement(terms: &mut Terms, range: DataRangeId) -> DataRangeId {
    match terms[range] {
        DataRange::Not(inner) => inner,
        _ => terms.add_range(DataRange::Not(range)),
    }
}
