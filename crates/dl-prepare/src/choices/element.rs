//! What one element must satisfy, as clauses over names and restrictions, and what it may be asked besides.

use dl_syntax::{Concept, ConceptId, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::simplify::{Laws, Rewritten, conjuncts, image, is_junction};
use crate::symmetry::{ClausalForm, Effort, Junctions, Shape};

/// An element with fewer disjunctions is easy for every back end.
const FEW_DISJUNCTIONS: usize = 6;
/// No further element is begun after so much work: a grant, and so much for each concept.
const WORK_GRANT: usize = 500_000;
const WORK_PER_CONCEPT: usize = 20;
/// An element that is begun may take so much for each literal. There may be a round for each leader.
const WORK_PER_LITERAL: usize = 2000;

/// A concept, or with `false` its negation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Part(pub ConceptId, pub bool);

struct Concepts<'a> {
    terms: &'a Terms,
    /// ∀r.C and ∃r.¬C are one atom. ∀r.⊥ stays apart, so that it shows whether ∃r.⊤ is ever negated.
    existentials: FxHashMap<ConceptId, ConceptId>,
}

impl Concepts<'_> {
    fn without_negations(&self, Part(mut concept, mut positive): Part) -> Part {
        while let Concept::Not(operand) = self.terms[concept] {
            (concept, positive) = (operand, !positive);
        }
        Part(concept, positive)
    }
}

impl Junctions for Concepts<'_> {
    type Part = Part;

    fn shape(&self, part: Part) -> Shape<Part> {
        let Part(concept, positive) = self.without_negations(part);
        match (&self.terms[concept], positive) {
            (Concept::And(_) | Concept::Top, true) | (Concept::Or(_) | Concept::Bottom, false) => Shape::And,
            (Concept::And(_) | Concept::Top, false) | (Concept::Or(_) | Concept::Bottom, true) => Shape::Or,
            (Concept::All(..), _) if self.existentials.contains_key(&concept) => {
                Shape::Atom(Part(self.existentials[&concept], true), !positive)
            }
            _ => Shape::Atom(Part(concept, true), positive),
        }
    }

    fn operands(&self, part: Part) -> impl Iterator<Item = Part> {
        let Part(concept, positive) = self.without_negations(part);
        self.terms[concept].operands().iter().map(move |&operand| Part(operand, positive))
    }
}

/// Concepts in negation normal form.
pub(super) struct Element<'a> {
    /// What it must satisfy, besides the terminology.
    pub certain: &'a [ConceptId],
    /// What it may have to satisfy.
    pub possible: &'a [ConceptId],
    /// Whether the terminology alone makes it worth a look.
    pub is_first: bool,
}

/// What an element can be taken to satisfy.
pub(super) struct Preferences {
    /// Literals of names and restrictions; only ⊥ if there is no such element.
    pub units: Vec<ConceptId>,
    pub cuts: Vec<ConceptId>,
}

pub(super) struct Chooser {
    pub laws: Laws,
    /// The clauses that hold of every element.
    pub terminology: Vec<[Part; 2]>,
}

impl Chooser {
    pub fn new(terminology: Vec<[Part; 2]>, concepts: usize) -> Self {
        Self { laws: Laws::new(WORK_GRANT + WORK_PER_CONCEPT * concepts), terminology }
    }

    pub fn is_worth_a_look(&mut self, terms: &Terms, certain: &[ConceptId], is_first: bool) -> bool {
        if self.laws.is_spent() {
            return false;
        }
        let nodes = self.laws.shallow(terms, certain);
        self.laws.spend(nodes.len());
        let disjunctions = nodes.iter().filter(|&&c| matches!(terms[c], Concept::Or(_))).count();
        let stated = self.terminology.iter().map(|[_, right]| conjuncts(terms, &right.0).len());
        disjunctions >= FEW_DISJUNCTIONS || is_first && disjunctions + stated.sum::<usize>() >= FEW_DISJUNCTIONS
    }

    /// `free` picks from the element's atoms those whose values are its own choice.
    pub fn preferences(
        &mut self,
        terms: &mut Terms,
        element: &Element<'_>,
        free: impl FnOnce(&Terms, Vec<ConceptId>) -> FxHashSet<ConceptId>,
    ) -> Option<Preferences> {
        self.is_worth_a_look(terms, element.certain, element.is_first).then_some(())?;
        let mut nodes = self.laws.shallow(terms, &[element.certain, element.possible].concat());
        nodes.retain(|&c| matches!(terms[c], Concept::All(_, filler) if filler != ConceptId::BOTTOM));
        let existentials = nodes.into_iter().map(|c| (c, self.laws.nnf.negated(terms, c))).collect();

        let concepts = Concepts { terms, existentials };
        let mut form = ClausalForm::new(&concepts);
        let allowed = WORK_GRANT + 200 * (terms.concept_count() + self.terminology.len());
        let mut effort = Effort { permutations: false, ..Effort::new(allowed) };
        let made = (element.certain.iter().try_for_each(|&c| form.require([Part(c, true)], &mut effort)))
            .and_then(|()| element.possible.iter().try_for_each(|&c| form.protect(Part(c, true), &mut effort)))
            .and_then(|()| self.terminology.iter().try_for_each(|&clause| form.require(clause, &mut effort)));
        self.laws.spend(allowed - effort.work);
        made?;
        let atoms = Vec::from_iter(form.atoms());
        let free = free(terms, atoms.iter().map(|(_, atom)| atom.0).collect());
        atoms.iter().filter(|(_, atom)| !free.contains(&atom.0)).for_each(|&(variable, _)| form.cnf.freeze(variable));

        effort.work = WORK_GRANT + WORK_PER_LITERAL * form.cnf.size();
        let found = form.cnf.break_symmetries(effort);
        self.laws.spend(effort.work - found.work_left);
        if found.leaders == 0 {
            return None;
        } else if found.refuted {
            return Some(Preferences { units: vec![ConceptId::BOTTOM], cuts: Vec::new() });
        }

        // Any of the steps may be left out. Those on our own variables must be, and of a terminology's names, most are
        // pure or implied and would only swell the query.
        let (fixed, pure) = (FxHashSet::from_iter(&found.fixed), FxHashSet::from_iter(&found.pure));
        let mut clauses = Vec::from_iter(found.steps.iter().map(|step| step.clause()));
        clauses.retain(|[a, b]| if a == b { !pure.contains(a) } else { !fixed.contains(a) && !fixed.contains(b) });
        if self.terminology.is_empty() {
            clauses.extend(found.fixed.iter().map(|&literal| [literal; 2]));
        }
        let part = |literal: i32| form.atom(literal).map(|atom| Part(atom.0, literal > 0));
        let clauses = Vec::from_iter(clauses.into_iter().filter_map(|[a, b]| Some([part(a)?, part(b)?])));
        let mut preferences = Preferences { units: Vec::new(), cuts: Vec::new() };
        for clause in clauses {
            let nnf = &mut self.laws.nnf;
            match clause.map(|Part(c, positive)| if positive { nnf.of(terms, c) } else { nnf.negated(terms, c) }) {
                [a, b] if a == b => preferences.units.push(a),
                both => preferences.cuts.push(terms.or(both)),
            }
        }
        (preferences.units.len() + preferences.cuts.len() > 0).then_some(preferences)
    }

    /// The concepts as they read at an element that satisfies the units.
    pub fn assuming(&mut self, terms: &mut Terms, concepts: &[ConceptId], units: &[ConceptId]) -> Vec<ConceptId> {
        let mut rewritten = Rewritten::default();
        for &unit in units.iter().filter(|&&unit| unit != ConceptId::BOTTOM) {
            rewritten.extend([(unit, ConceptId::TOP), (self.laws.nnf.negated(terms, unit), ConceptId::BOTTOM)]);
        }
        for id in self.laws.shallow(terms, concepts) {
            if is_junction(&terms[id]) {
                self.laws.update(terms, id, &mut rewritten);
            }
        }
        concepts.iter().map(|&concept| image(&rewritten, concept)).collect()
    }

    /// The concept and the preferences together.
    pub fn strengthened(&mut self, terms: &mut Terms, concept: ConceptId, preferences: &Preferences) -> ConceptId {
        let rest = self.assuming(terms, &[&[concept], &preferences.cuts[..]].concat(), &preferences.units);
        self.laws.build(terms, Concept::And([&rest[..], &preferences.units].concat().into()))
    }
}
