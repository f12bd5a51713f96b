//! Weaker and stronger axioms within the reasoner's logic, for those outside it (Tsarkov and Horrocks).
//!
//! What the weaker ones entail is entailed, and what the stronger ones do not entail is not.

use dl_syntax::{Axiom, Concept, ConceptId, DataPropertyId, Problem, Statement, Symbol, Terms};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Weaker,
    Stronger,
}

/// The bound, and for each original statement whether it had to change. With `data`, that goes too.
pub fn bound(problem: &Problem, side: Side, data: bool) -> (Problem, Vec<bool>) {
    let mut bound = problem.clone();
    let terms = &mut bound.kb.terms;
    let mut limits = Limits::default();
    limits.extend_to(terms, problem.subconcepts(), side, data);
    let (mut statements, mut changed) = (Vec::new(), Vec::new());
    for Statement { axiom, source } in &problem.kb.statements {
        let axioms = replace(terms, axiom, &mut limits, side, data);
        changed.push(axioms.len() != 1 || axioms[0] != *axiom);
        statements.extend(axioms.into_iter().map(|axiom| Statement { axiom, source: *source }));
    }
    bound.kb.statements = statements;
    (bound, changed)
}

/// By concept: a subset of it and a superset.
#[derive(Default)]
struct Limits(FxHashMap<ConceptId, [ConceptId; 2]>);

impl Limits {
    fn extend_to(&mut self, terms: &mut Terms, operands_first: Vec<ConceptId>, side: Side, data: bool) {
        for id in operands_first {
            if !self.0.contains_key(&id) {
                self.0.insert(id, approximate(terms, id, &self.0, side, data));
            }
        }
    }
}

fn approximate(
    terms: &mut Terms,
    id: ConceptId,
    limits: &FxHashMap<ConceptId, [ConceptId; 2]>,
    side: Side,
    data: bool,
) -> [ConceptId; 2] {
    let concept = terms[id].clone();
    match concept {
        Concept::SomeStar(role, filler) => {
            let [small, large] = limits[&filler];
            [(small, small), (large, ConceptId::TOP)].map(|(here, next)| {
                let step = terms.some(role, next);
                terms.or([here, step])
            })
        }
        Concept::AllStar(role, filler) => {
            let [small, large] = limits[&filler];
            [(small, ConceptId::BOTTOM), (large, large)].map(|(here, next)| {
                let step = terms.all(role, next);
                terms.and([here, step])
            })
        }
        // Weaker: a name that knows nothing of values. Stronger: no element has any value.
        _ if data && concept.data_restriction().is_some() => match (side, concept) {
            (Side::Weaker, _) => {
                let name = terms.classes.fresh("data");
                [terms.add(Concept::Name(name)); 2]
            }
            (_, ref c) if c.data_restriction().is_some_and(|(p, _)| p == DataPropertyId::TOP) => {
                [ConceptId::BOTTOM, ConceptId::TOP]
            }
            (_, Concept::DataSome(..) | Concept::DataAtLeast(1.., ..)) => [ConceptId::BOTTOM; 2],
            _ => [ConceptId::TOP; 2],
        },
        Concept::Not(_) | Concept::AtMost(..) => [1, 0].map(|i| terms.add(concept.map(|c| limits[&c][i]))),
        _ => [0, 1].map(|i| terms.add(concept.map(|c| limits[&c][i]))),
    }
}

fn replace(terms: &mut Terms, axiom: &Axiom, limits: &mut Limits, side: Side, data: bool) -> Vec<Axiom> {
    let stronger = side == Side::Stronger;
    let (left, right) = (|c| limits.0[&c][usize::from(stronger)], |c| limits.0[&c][usize::from(!stronger)]);
    let (mut about_data, mut about_top) = (false, false);
    axiom.for_each_symbol(|symbol| {
        about_data |= matches!(symbol, Symbol::DataProperty(_) | Symbol::Range(_));
        about_top |= symbol == Symbol::DataProperty(DataPropertyId::TOP);
    });
    match *axiom {
        Axiom::HasKey(concept, ..) => {
            Vec::from_iter(stronger.then(|| Axiom::SubClass(left(concept), ConceptId::BOTTOM)))
        }
        Axiom::SubDataProperty(_, DataPropertyId::TOP) if data => Vec::new(),
        _ if data && about_data => {
            let needs_values = about_top || matches!(axiom, Axiom::DataValue(..));
            Vec::from_iter((stronger && needs_values).then_some(Axiom::SubClass(ConceptId::TOP, ConceptId::BOTTOM)))
        }
        _ if axiom.concepts().iter().all(|c| limits.0[c][0] == limits.0[c][1]) => vec![axiom.map_concepts(right)],
        _ => match dl_prepare::inclusions(terms, axiom) {
            Some(inclusions) => {
                limits.extend_to(
                    terms,
                    terms.reachable(inclusions.iter().flat_map(|&(sub, sup)| [sub, sup])),
                    side,
                    data,
                );
                let of = |c, larger: bool| limits.0[&c][usize::from(larger)];
                inclusions
                    .into_iter()
                    .map(|(sub, sup)| Axiom::SubClass(of(sub, stronger), of(sup, !stronger)))
                    .collect()
            }
            None => vec![axiom.map_concepts(right)],
        },
    }
}
