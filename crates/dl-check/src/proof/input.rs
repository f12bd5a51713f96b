//! The input as clauses, by the OWL 2 Direct Semantics. Nothing is simplified.

use dl_syntax::{
    Argument, Atom, Axiom, Characteristic, Concept, ConceptId, DataRange, DataRangeId, IndividualId, Query, Rule, Terms,
};

use super::language::{Class, Classes, Literal, Node, Property, Sort, Term};
use crate::verify::ring;

pub type Clause = Vec<Literal>;

const X: Term = Term::element(0);
const Y: Term = Term::element(1);

/// The class that each concept and data range of the input is.
pub struct Reading {
    concepts: Vec<Class>,
    ranges: Vec<Class>,
}

impl Reading {
    pub fn new(classes: &mut Classes) -> Self {
        let terms: &Terms = classes.terms;
        let mut reading = Self { concepts: Vec::new(), ranges: Vec::new() };
        for id in (0..terms.range_count()).map(DataRangeId::from) {
            let operands = terms[id].operands().iter().map(|&range| reading.range(range));
            let class = match &terms[id] {
                _ if id == DataRangeId::LITERAL => Class::TOP,
                DataRange::Datatype(iri) => classes.add(Node::Datatype(iri.clone(), Box::default())),
                DataRange::Restriction(iri, facets) => classes.add(Node::Datatype(iri.clone(), facets.clone())),
                DataRange::OneOf(values) => {
                    let members = Vec::from_iter(values.iter().map(|&v| classes.add(Node::Nominal(Term::Value(v)))));
                    classes.or(members)
                }
                DataRange::Not(_) => !classes.and(operands),
                DataRange::And(_) => classes.and(operands),
                DataRange::Or(_) => classes.or(operands),
            };
            reading.ranges.push(class);
        }
        for id in (0..terms.concept_count()).map(ConceptId::from) {
            let (concept, range) = (|c| reading.concept(c), |r| reading.range(r));
            let mut at_least =
                |n: u32, more: u64, p: Property, c| classes.add(Node::AtLeast(u64::from(n) + more, p, c));
            let class = match terms[id] {
                Concept::Top => Class::TOP,
                Concept::Bottom => Class::BOTTOM,
                Concept::Not(c) => !concept(c),
                Concept::Some(r, c) => at_least(1, 0, r.into(), concept(c)),
                Concept::All(r, c) => !at_least(1, 0, r.into(), !concept(c)),
                Concept::AtLeast(n, r, c) => at_least(n, 0, r.into(), concept(c)),
                Concept::AtMost(n, r, c) => !at_least(n, 1, r.into(), concept(c)),
                Concept::DataSome(p, r) => at_least(1, 0, p.into(), range(r)),
                Concept::DataAll(p, r) => !at_least(1, 0, p.into(), !range(r)),
                Concept::DataAtLeast(n, p, r) => at_least(n, 0, p.into(), range(r)),
                Concept::DataAtMost(n, p, r) => !at_least(n, 1, p.into(), range(r)),
                Concept::Name(name) => classes.add(Node::Name(name)),
                Concept::And(ref operands) => classes.and(operands.iter().map(|&c| concept(c))),
                Concept::Or(ref operands) => classes.or(operands.iter().map(|&c| concept(c))),
                Concept::SomeStar(r, c) => classes.add(Node::Closure(r.into(), concept(c))),
                Concept::AllStar(r, c) => !classes.add(Node::Closure(r.into(), !concept(c))),
                Concept::Nominal(a) => classes.add(Node::Nominal(Term::Individual(a))),
                Concept::HasSelf(r) => classes.add(Node::HasSelf(r.into())),
            };
            reading.concepts.push(class);
        }
        reading
    }

    pub fn concept(&self, id: ConceptId) -> Class {
        self.concepts[id.index()]
    }

    pub fn range(&self, id: DataRangeId) -> Class {
        self.ranges[id.index()]
    }

    /// Clauses that together say what the axiom says.
    pub fn axiom(&self, classes: &mut Classes, axiom: &Axiom) -> Vec<Clause> {
        use Characteristic::*;
        let (related, named) = (Literal::related, Term::Individual);
        let concepts = |list: &[ConceptId]| Vec::from_iter(list.iter().map(|&c| self.concept(c)));
        let inclusion = |(c, d): (Class, Class)| vec![!c.at(X), d.at(X)];
        let pair = |p: Property| related(p, X, Term::Variable(p.range, 1));
        let sub_property = |(p, q): (Property, Property)| vec![!pair(p), pair(q)];
        let chain = |path: &[Property], sup: Property| {
            let links = (0..).zip(path).map(|(i, &r)| !related(r, Term::element(i), Term::element(i + 1)));
            vec![links.chain([related(sup, X, Term::element(path.len() as u32))]).collect()]
        };
        let exclusive = |list: Vec<Property>| {
            let pairs = (0..list.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
            pairs.map(|(i, j)| vec![!pair(list[i]), !pair(list[j])]).collect()
        };
        let functional = |classes: &mut Classes, p| vec![vec![!classes.add(Node::AtLeast(2, p, Class::TOP)).at(X)]];
        match *axiom {
            Axiom::SubClass(c, d) => vec![inclusion((self.concept(c), self.concept(d)))],
            Axiom::Equivalent(ref list) => ring(&concepts(list)).map(inclusion).collect(),
            Axiom::Disjoint(ref list) => disjoint(classes, &concepts(list)),
            Axiom::DisjointUnion(c, ref list) => {
                let sides = [self.concept(c), classes.or(concepts(list))];
                ring(&sides).map(inclusion).chain(disjoint(classes, &concepts(list))).collect()
            }
            Axiom::SubRole(r, s) => vec![sub_property((r.into(), s.into()))],
            Axiom::Chain(ref path, s) => chain(&properties(path), s.into()),
            Axiom::EquivalentRoles(ref list) => ring(&properties(list)).map(sub_property).collect(),
            Axiom::InverseRoles(r, s) => ring(&[r.into(), Property::from(s).converse()]).map(sub_property).collect(),
            Axiom::DisjointRoles(ref list) => exclusive(properties(list)),
            Axiom::Domain(r, c) => vec![inclusion((classes.some(r.into(), Class::TOP), self.concept(c)))],
            Axiom::Range(r, c) => vec![vec![classes.all(r.into(), self.concept(c)).at(X)]],
            Axiom::Characteristic(characteristic, r) => match (characteristic, Property::from(r)) {
                (Functional, r) => functional(classes, r),
                (InverseFunctional, r) => functional(classes, r.converse()),
                (Reflexive, r) => vec![vec![related(r, X, X)]],
                (Irreflexive, r) => vec![vec![!related(r, X, X)]],
                (Symmetric, r) => vec![sub_property((r, r.converse()))],
                (Asymmetric, r) => exclusive(vec![r, r.converse()]),
                (Transitive, r) => chain(&[r, r], r),
            },
            Axiom::SubDataProperty(p, q) => vec![sub_property((p.into(), q.into()))],
            Axiom::EquivalentDataProperties(ref list) => ring(&properties(list)).map(sub_property).collect(),
            Axiom::DisjointDataProperties(ref list) => exclusive(properties(list)),
            Axiom::DataDomain(p, c) => vec![inclusion((classes.some(p.into(), Class::TOP), self.concept(c)))],
            Axiom::DataRange(p, range) => vec![vec![classes.all(p.into(), self.range(range)).at(X)]],
            Axiom::FunctionalData(p) => functional(classes, p.into()),
            Axiom::DatatypeDefinition(name, range) => {
                let v = Term::Variable(Sort::Value, 0);
                ring(&[self.range(name), self.range(range)]).map(|(c, d)| vec![!c.at(v), d.at(v)]).collect()
            }
            Axiom::HasKey(c, ref roles, ref data) => {
                let (c, is_named) = (self.concept(c), classes.add(Node::Named));
                let mut clause = vec![Literal::same(X, Y), !c.at(X), !c.at(Y), !is_named.at(X), !is_named.at(Y)];
                for (i, p) in (2..).zip([properties(roles), properties(data)].concat()) {
                    let shared = Term::Variable(p.range, i);
                    clause.extend([!related(p, X, shared), !related(p, Y, shared)]);
                    clause.extend((p.range == Sort::Element).then_some(!is_named.at(shared)));
                }
                vec![clause]
            }
            Axiom::Same(ref list) => ring(list).map(|(a, b)| vec![Literal::same(named(a), named(b))]).collect(),
            Axiom::Different(ref list) => {
                let nominals =
                    Vec::from_iter(list.iter().map(|&a: &IndividualId| classes.add(Node::Nominal(named(a)))));
                disjoint(classes, &nominals)
            }
            Axiom::Instance(a, c) => vec![vec![self.concept(c).at(named(a))]],
            Axiom::Related(a, r, b) => vec![vec![related(r.into(), named(a), named(b))]],
            Axiom::NotRelated(a, r, b) => vec![vec![!related(r.into(), named(a), named(b))]],
            Axiom::DataValue(a, p, v) => vec![vec![related(p.into(), named(a), Term::Value(v))]],
            Axiom::NotDataValue(a, p, v) => vec![vec![!related(p.into(), named(a), Term::Value(v))]],
        }
    }

    /// One clause for each atom of the head. A rule with a built-in, or with a variable of both sorts, gives none.
    pub fn rule(&self, classes: &mut Classes, rule: &Rule) -> Option<Vec<Clause>> {
        let mut sorts: Vec<Option<Sort>> = vec![None; rule.variables.len()];
        let mut term = |argument: Argument, sort: Sort| {
            let term = match argument {
                Argument::Variable(i) => Term::Variable(*sorts[i].get_or_insert(sort), i as u32),
                Argument::Individual(a) => Term::Individual(a),
                Argument::Literal(v) => Term::Value(v),
            };
            (term.sort() == sort).then_some(term)
        };
        let literals = rule.atoms().map(|atom| {
            Some(match *atom {
                Atom::Class(c, x) => self.concept(c).at(term(x, Sort::Element)?),
                Atom::Range(range, v) => self.range(range).at(term(v, Sort::Value)?),
                Atom::Role(r, x, y) => Literal::related(r.into(), term(x, Sort::Element)?, term(y, Sort::Element)?),
                Atom::Data(p, x, v) => Literal::related(p.into(), term(x, Sort::Element)?, term(v, Sort::Value)?),
                Atom::Same(x, y) => Literal::same(term(x, Sort::Element)?, term(y, Sort::Element)?),
                Atom::Different(x, y) => !Literal::same(term(x, Sort::Element)?, term(y, Sort::Element)?),
                _ => return None,
            })
        });
        let mut body: Clause = literals.collect::<Option<_>>()?;
        let mut head = body.split_off(rule.body.len());
        head.extend(head.is_empty().then_some(!Literal::TRUE));
        let is_named = classes.add(Node::Named);
        body.extend((0..).zip(sorts).filter_map(|(i, sort)| Some(is_named.at(Term::Variable(sort?, i)))));
        Some(head.into_iter().map(|conclusion| body.iter().map(|&l| !l).chain([conclusion]).collect()).collect())
    }

    /// The clauses that hold if the query has no witness, with arbitrary constants for their variables. An anonymous
    /// individual of an entailment stays a constant, which asks for more than is needed.
    pub fn goals(&self, classes: &mut Classes, query: &Query) -> Vec<Clause> {
        let goals = match *query {
            Query::Consistent => vec![vec![]],
            Query::Satisfiable(c) => vec![vec![!self.concept(c).at(X)]],
            Query::Subsumed { sub, sup } => self.axiom(classes, &Axiom::SubClass(sub, sup)),
            Query::Entailed(ref goals) => goals.iter().flat_map(|goal| self.axiom(classes, &goal.axiom)).collect(),
        };
        let arbitrary = |term| if let Term::Variable(sort, i) = term { Term::Arbitrary(sort, i) } else { term };
        goals.into_iter().map(|goal| goal.into_iter().map(|literal| literal.map(arbitrary)).collect()).collect()
    }
}

fn properties<P: Copy + Into<Property>>(list: &[P]) -> Vec<Property> {
    list.iter().map(|&p| p.into()).collect()
}

/// The unions of the list's two halves are disjoint, and so is each half. Pair by pair would be quadratic.
fn disjoint(classes: &mut Classes, list: &[Class]) -> Vec<Clause> {
    if list.len() < 2 {
        return Vec::new();
    }
    let halves: [&[Class]; 2] = list.split_at(list.len() / 2).into();
    let mut clauses = vec![halves.map(|half| !classes.or(half.iter().copied()).at(X)).into()];
    clauses.extend(halves.into_iter().flat_map(|half| disjoint(classes, half)));
    clauses
}
