//! Whether an interpretation is a model of the axioms and a witness for the query, by the OWL 2 Direct Semantics.

use std::collections::BTreeSet;

use dl_syntax::{
    Axiom, Characteristic, Concept, ConceptId, DataPropertyId, Diagnostic, IndividualId, Interpretation, Problem,
    Query, Role, Statement, Symbol, Terms, show_axiom, show_concept,
};
use rustc_hash::FxHashSet;

use crate::evaluate::{Structure, Values};
use crate::model::check_shape;

/// How many ways to place the anonymous individuals of an entailment are tried.
const MAX_PLACEMENTS: u64 = 1_000_000;

/// Checks that every axiom holds, and that the root is an instance of the query's C, or C ⊓ ¬D; for an entailment,
/// that some goal fails. The error names the first axiom that fails, and where.
///
/// An interpretation has no data values, so its data properties are empty. Datatype definitions and the top data
/// property cannot be evaluated, and are errors too.
pub fn verify(problem: &Problem, model: &Interpretation) -> Result<(), Diagnostic> {
    check_shape(model).map_err(Diagnostic::new)?;
    let (kb, terms) = (&problem.kb, &problem.kb.terms);
    let goals = if let Query::Entailed(goals) = &problem.query { &goals[..] } else { &[] };
    let mut variables = individuals(terms, goals, []);
    variables.retain(|&a| terms.is_anonymous(a));
    check_vocabulary(problem, goals, &variables, model)?;

    let mut checker = Checker { structure: Structure::new(terms, model), values: Values::default() };
    for Statement { axiom, source } in &kb.statements {
        if let Some(place) = checker.failure(axiom) {
            let place = match place[..] {
                [] => String::new(),
                [x] => format!(" at element {x}"),
                _ => format!(" at elements {}", Vec::from_iter(place.iter().map(u32::to_string)).join(" and ")),
            };
            return Err(kb.diagnostic(*source, format!("{} fails{place}", show_axiom(terms, axiom))));
        }
    }
    let wanted = match problem.query {
        Query::Consistent => vec![],
        Query::Satisfiable(c) => vec![(c, true)],
        Query::Subsumed { sub, sup } => vec![(sub, true), (sup, false)],
        Query::Entailed(_) => {
            return checker.refutes(goals, &variables).map_err(|cause| kb.diagnostic(problem.query_source, cause));
        }
    };
    match wanted.into_iter().find(|&(c, value)| checker.holds(c, model.root) != value) {
        None => Ok(()),
        Some((c, value)) => {
            let (is, concept) = (if value { "is not" } else { "is" }, show_concept(terms, c));
            let message = format!("the root, element {}, {is} an instance of {concept}", model.root);
            Err(kb.diagnostic(problem.query_source, message))
        }
    }
}

/// The individuals in these statements and concepts.
pub(crate) fn individuals(
    terms: &Terms,
    statements: &[Statement],
    concepts: impl IntoIterator<Item = ConceptId>,
) -> BTreeSet<IndividualId> {
    let (mut found, mut roots) = (BTreeSet::new(), Vec::from_iter(concepts));
    for statement in statements {
        statement.axiom.for_each_symbol(|symbol| match symbol {
            Symbol::Individual(a) => _ = found.insert(a),
            Symbol::Concept(c) => roots.push(c),
            _ => {}
        });
    }
    for c in terms.reachable(roots) {
        if let Concept::Nominal(a) = terms[c] {
            found.insert(a);
        }
    }
    found
}

fn check_vocabulary(
    problem: &Problem,
    goals: &[Statement],
    variables: &BTreeSet<IndividualId>,
    model: &Interpretation,
) -> Result<(), Diagnostic> {
    let (kb, terms) = (&problem.kb, &problem.kb.terms);
    let asked = &individuals(terms, goals, problem.query.concepts()) - variables;
    let stated = individuals(terms, &kb.statements, []);
    if let Some(&a) = stated.union(&asked).find(|a| !model.individuals.contains_key(a)) {
        return Err(Diagnostic::new(format!("the model has no element for {}", terms.individuals.display(a))));
    }
    let is_top = |&c: &ConceptId| terms[c].data_restriction().is_some_and(|(p, _)| p == DataPropertyId::TOP);
    let mut needs_values = problem.subconcepts().iter().any(is_top);
    for Statement { axiom, .. } in kb.statements.iter().chain(goals) {
        needs_values |= matches!(axiom, Axiom::DatatypeDefinition(..));
        if !matches!(*axiom, Axiom::SubDataProperty(_, DataPropertyId::TOP)) {
            axiom.for_each_symbol(|symbol| needs_values |= symbol == Symbol::DataProperty(DataPropertyId::TOP));
        }
    }
    if needs_values {
        let cause = "a model has no data values, so it cannot be checked against a datatype definition or the top data property";
        return Err(kb.diagnostic(Default::default(), cause));
    }
    Ok(())
}

/// The elements at which an axiom fails.
type Failure = Option<Vec<u32>>;

struct Checker<'a> {
    structure: Structure<'a>,
    values: Values,
}

impl Checker<'_> {
    fn holds(&mut self, concept: ConceptId, element: u32) -> bool {
        self.values.holds(&self.structure, concept, element)
    }

    fn instances(&mut self, concept: ConceptId) -> Vec<u32> {
        let mut found = self.structure.candidates(&[(concept, true)]);
        found.retain(|&x| self.holds(concept, x));
        found
    }

    fn outside(&mut self, elements: Vec<u32>, concept: ConceptId) -> Failure {
        elements.into_iter().find(|&x| !self.holds(concept, x)).map(|x| vec![x])
    }

    fn not_included(&mut self, sub: ConceptId, sup: ConceptId) -> Failure {
        let candidates = self.structure.candidates(&[(sub, true), (sup, false)]);
        candidates.into_iter().find(|&x| self.holds(sub, x) && !self.holds(sup, x)).map(|x| vec![x])
    }

    /// The union of the concepts, or an element that is in two of them.
    fn disjoint_union(&mut self, concepts: &[ConceptId]) -> Result<BTreeSet<u32>, Vec<u32>> {
        let mut union = BTreeSet::new();
        match concepts.iter().flat_map(|&c| self.instances(c)).find(|&x| !union.insert(x)) {
            Some(x) => Err(vec![x]),
            None => Ok(union),
        }
    }

    /// A pair that the path of roles connects, and that is wrong.
    fn wrong_pair(&self, path: &[Role], mut is_wrong: impl FnMut(u32, u32) -> bool) -> Failure {
        self.structure.subjects(*path.first()?).into_iter().find_map(|x| {
            let ends = path.iter().fold(vec![x], |elements, &role| self.structure.image(role, &elements));
            ends.into_iter().find(|&y| is_wrong(x, y)).map(|y| vec![x, y])
        })
    }

    fn not_implied(&self, path: &[Role], sup: Role) -> Failure {
        (sup != Role::TOP).then(|| self.wrong_pair(path, |x, y| !self.structure.relates(sup, x, y)))?
    }

    fn wrong_element(&self, role: Role, characteristic: Characteristic) -> Failure {
        use Characteristic::*;
        let structure = &self.structure;
        let found = match characteristic {
            Symmetric => return self.not_implied(&[role], role.inverse()),
            Transitive => return self.not_implied(&[role, role], role),
            Asymmetric => return self.wrong_pair(&[role], |x, y| structure.relates(role, y, x)),
            InverseFunctional => return self.wrong_element(role.inverse(), Functional),
            Functional => structure.subjects(role).into_iter().find(|&x| structure.successors(role, x).len() > 1),
            Irreflexive => structure.subjects(role).into_iter().find(|&x| structure.relates(role, x, x)),
            Reflexive => structure.everything.iter().copied().find(|&x| !structure.relates(role, x, x)),
        };
        found.map(|x| vec![x])
    }

    /// Two named instances that share a named successor for each role.
    fn same_key(&mut self, concept: ConceptId, roles: &[Role]) -> Failure {
        let terms = self.structure.terms;
        let named = self.structure.individuals.iter().filter(|&(&a, _)| !terms.is_anonymous(a));
        let named: BTreeSet<u32> = named.map(|(_, &x)| x).collect();
        let members: BTreeSet<u32> = named.iter().copied().filter(|&x| self.holds(concept, x)).collect();
        let structure = &self.structure;
        members.iter().find_map(|&x| {
            let sharing = |&role: &Role| {
                let values =
                    Vec::from_iter(structure.successors(role, x).iter().copied().filter(|z| named.contains(z)));
                structure.image(role.inverse(), &values)
            };
            let by_role = Vec::from_iter(roles.iter().map(sharing));
            let mut others = by_role.first().unwrap_or(&structure.everything).iter();
            let agrees = |y: &u32| by_role.iter().all(|sharers| sharers.binary_search(y).is_ok());
            others.find(|&&y| y != x && members.contains(&y) && agrees(&y)).map(|&y| vec![x, y])
        })
    }

    fn failure(&mut self, axiom: &Axiom) -> Failure {
        self.values.trim();
        let element = |a: &IndividualId| self.structure.individuals[a];
        match *axiom {
            Axiom::SubClass(c, d) => self.not_included(c, d),
            Axiom::Equivalent(ref list) => ring(list).find_map(|(c, d)| self.not_included(c, d)),
            Axiom::Disjoint(ref list) => self.disjoint_union(list).err(),
            Axiom::DisjointUnion(c, ref list) => match self.disjoint_union(list) {
                Ok(union) => {
                    union.symmetric_difference(&BTreeSet::from_iter(self.instances(c))).next().map(|&x| vec![x])
                }
                Err(place) => Some(place),
            },
            Axiom::SubRole(r, s) => self.not_implied(&[r], s),
            Axiom::Chain(ref path, s) => self.not_implied(path, s),
            Axiom::EquivalentRoles(ref list) => ring(list).find_map(|(r, s)| self.not_implied(&[r], s)),
            Axiom::InverseRoles(r, s) => ring(&[r, s]).find_map(|(r, s)| self.not_implied(&[r], s.inverse())),
            Axiom::DisjointRoles(ref list) => {
                let mut pairs = FxHashSet::default();
                list.iter().find_map(|&role| self.wrong_pair(&[role], |x, y| !pairs.insert((x, y))))
            }
            Axiom::Domain(r, c) => self.outside(self.structure.subjects(r), c),
            Axiom::Range(r, c) => self.outside(self.structure.subjects(r.inverse()), c),
            Axiom::Characteristic(characteristic, role) => self.wrong_element(role, characteristic),
            Axiom::HasKey(c, ref roles, ref data) if data.is_empty() => self.same_key(c, roles),
            Axiom::Same(ref list) => {
                ring(list).map(|(a, b)| vec![element(&a), element(&b)]).find(|pair| pair[0] != pair[1])
            }
            Axiom::Different(ref list) => {
                let mut taken = FxHashSet::default();
                list.iter().map(element).find(|&x| !taken.insert(x)).map(|x| vec![x])
            }
            Axiom::Instance(a, c) => self.outside(vec![element(&a)], c),
            Axiom::Related(a, role, b) | Axiom::NotRelated(a, role, b) => {
                let (x, y) = (element(&a), element(&b));
                (self.structure.relates(role, x, y) != matches!(axiom, Axiom::Related(..))).then(|| vec![x, y])
            }
            Axiom::DataValue(a, ..) => Some(vec![element(&a)]),
            Axiom::DatatypeDefinition(..) => Some(Vec::new()),
            // True of empty data properties.
            Axiom::HasKey(..)
            | Axiom::SubDataProperty(..)
            | Axiom::EquivalentDataProperties(_)
            | Axiom::DisjointDataProperties(_)
            | Axiom::DataDomain(..)
            | Axiom::DataRange(..)
            | Axiom::FunctionalData(_)
            | Axiom::NotDataValue(..) => None,
        }
    }

    /// Some goal must fail, wherever the variables are placed.
    fn refutes(&mut self, goals: &[Statement], variables: &BTreeSet<IndividualId>) -> Result<(), &'static str> {
        let size = self.structure.everything.len() as u64;
        let placements = variables.iter().try_fold(1, |n: u64, _| Some(n * size).filter(|&n| n <= MAX_PLACEMENTS));
        for mut digits in 0..placements.ok_or("the entailment has too many anonymous individuals to check")? {
            for &variable in variables {
                self.structure.individuals.insert(variable, (digits % size) as u32);
                self.values = Values::default();
                digits /= size;
            }
            if goals.iter().all(|goal| self.failure(&goal.axiom).is_none()) {
                return Err("every axiom to be entailed holds in the model, so it is no counterexample");
            }
        }
        Ok(())
    }
}

/// Each item with the next, and the last with the first.
pub(crate) fn ring<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> {
    items.iter().copied().zip(items.iter().copied().cycle().skip(1))
}
