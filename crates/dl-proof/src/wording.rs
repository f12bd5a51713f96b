//! From clauses back to axioms.

use dl_check::calculus::{Atom, Class, Classes, Literal, Node, Property, Sort, Term};
use dl_syntax::{Axiom, Concept, ConceptId, DataPropertyId, DataRange, DataRangeId, Role, RoleId, Terms};

/// A line with more assertions to choose from tells a reader nothing.
const MAX_ALTERNATIVES: usize = 3;

/// A node and its complement, as far as each can be written.
#[derive(Clone, Copy, Default)]
struct Forms {
    concepts: [Option<ConceptId>; 2],
    ranges: [Option<DataRangeId>; 2],
    /// Whether the complement reads better.
    is_negative: bool,
}

pub struct Wording<'a> {
    classes: &'a Classes<'a>,
    pub terms: Terms,
    forms: Vec<Forms>,
}

fn role(property: Property) -> Option<Role> {
    let role = (property.range == Sort::Element).then(|| Role::from(RoleId::from(property.name as usize)))?;
    Some(if property.inverse { role.inverse() } else { role })
}

fn data_property(property: Property) -> Option<DataPropertyId> {
    (property.target() == Sort::Value).then(|| DataPropertyId::from(property.name as usize))
}

impl<'a> Wording<'a> {
    pub fn new(classes: &'a Classes<'a>) -> Self {
        let mut wording = Self { classes, terms: classes.terms.clone(), forms: Vec::new() };
        for class in classes.ids() {
            let concepts = [class, !class].map(|class| wording.new_concept(class));
            let ranges = [class, !class].map(|class| wording.new_range(class));
            let is_negative = match classes[class] {
                Node::And(ref operands) => operands.iter().all(|&operand| wording.is_negative(operand)),
                Node::AtLeast(1, _, filler) => wording.is_negative(filler),
                _ => false,
            };
            wording.forms.push(Forms { concepts, ranges, is_negative });
        }
        wording
    }

    fn concept(&self, class: Class) -> Option<ConceptId> {
        self.forms[class.node()].concepts[usize::from(class.is_complement())]
    }

    fn range(&self, class: Class) -> Option<DataRangeId> {
        self.forms[class.node()].ranges[usize::from(class.is_complement())]
    }

    fn is_negative(&self, class: Class) -> bool {
        self.forms[class.node()].is_negative != class.is_complement()
    }

    /// Whether a disjunct reads better negated, on the left. A count starts from its numbers.
    fn is_condition(&self, class: Class, is_count: bool) -> bool {
        self.is_negative(class) || is_count && matches!(self.classes[class], Node::AtLeast(2.., ..))
    }

    fn new_concept(&mut self, class: Class) -> Option<ConceptId> {
        let positive = !class.is_complement();
        let concept = match self.classes[class] {
            Node::Top => return Some(if positive { ConceptId::TOP } else { ConceptId::BOTTOM }),
            Node::And(ref operands) => {
                let operands =
                    operands.iter().map(|operand| self.concept(operand.signed(positive))).collect::<Option<_>>()?;
                return Some(self.terms.add(if positive { Concept::And(operands) } else { Concept::Or(operands) }));
            }
            Node::AtLeast(n, property, filler) => {
                let restriction = match (u32::try_from(n).ok()?, positive, role(property), data_property(property)) {
                    (1, true, Some(r), _) => Concept::Some(r, self.concept(filler)?),
                    (1, false, Some(r), _) => Concept::All(r, self.concept(!filler)?),
                    (n, true, Some(r), _) => Concept::AtLeast(n, r, self.concept(filler)?),
                    (n, false, Some(r), _) => Concept::AtMost(n - 1, r, self.concept(filler)?),
                    (1, true, _, p) => Concept::DataSome(p?, self.range(filler)?),
                    (1, false, _, p) => Concept::DataAll(p?, self.range(!filler)?),
                    (n, true, _, p) => Concept::DataAtLeast(n, p?, self.range(filler)?),
                    (n, false, _, p) => Concept::DataAtMost(n - 1, p?, self.range(filler)?),
                };
                return Some(self.terms.add(restriction));
            }
            Node::Name(name) => Concept::Name(name),
            Node::HasSelf(property) => Concept::HasSelf(role(property)?),
            Node::Nominal(Term::Individual(a)) => Concept::Nominal(a),
            Node::Closure(property, filler) => Concept::SomeStar(role(property)?, self.concept(filler)?),
            Node::Nominal(_) | Node::Named | Node::Datatype(..) => return None,
        };
        let concept = self.terms.add(concept);
        Some(if positive { concept } else { self.terms.not(concept) })
    }

    fn new_range(&mut self, class: Class) -> Option<DataRangeId> {
        let positive = !class.is_complement();
        let range = match self.classes[class] {
            Node::Top => DataRangeId::LITERAL,
            Node::And(ref operands) => {
                let operands =
                    operands.iter().map(|operand| self.range(operand.signed(positive))).collect::<Option<_>>()?;
                return Some(self.terms.add_range(if positive {
                    DataRange::And(operands)
                } else {
                    DataRange::Or(operands)
                }));
            }
            Node::Nominal(Term::Value(value)) => self.terms.add_range(DataRange::OneOf([value].into())),
            Node::Datatype(ref iri, ref facets) if facets.is_empty() => {
                self.terms.add_range(DataRange::Datatype(iri.clone()))
            }
            Node::Datatype(ref iri, ref facets) => {
                self.terms.add_range(DataRange::Restriction(iri.clone(), facets.clone()))
            }
            _ => return None,
        };
        Some(if positive { range } else { self.terms.add_range(DataRange::Not(range)) })
    }

    pub fn fits(&mut self, clause: &[Literal]) -> bool {
        self.axioms(clause, false).is_some()
    }

    /// A clause about individuals, as assertions that give one of some others; or a clause about any one element, as an
    /// inclusion.
    pub fn axioms(&mut self, clause: &[Literal], is_count: bool) -> Option<(Vec<Axiom>, Vec<Axiom>)> {
        let literals =
            Vec::from_iter(clause.iter().copied().filter(|&literal| self.classes.canonical(literal) != !Literal::TRUE));
        let mut terms = literals.iter().flat_map(|literal| literal.terms());
        let Some(x) = terms.find(|t| !matches!(t, Term::Individual(_) | Term::Value(_))) else {
            let is_given = |literal: &Literal| match literal.atom {
                Atom::Member(class, _) => self.is_condition(class.signed(literal.positive), is_count),
                _ => !literal.positive,
            };
            let (given, then): (Vec<Literal>, Vec<Literal>) =
                literals.iter().partition(|literal| literals.len() > 1 && is_given(literal));
            (then.len() <= MAX_ALTERNATIVES).then_some(())?;
            let given = given.into_iter().map(|literal| self.assertion(!literal)).collect::<Option<_>>()?;
            return Some((given, then.into_iter().map(|literal| self.assertion(literal)).collect::<Option<_>>()?));
        };
        let mut sides = [Vec::new(), Vec::new()];
        for literal in literals {
            let (concept, is_right) = match literal.atom {
                Atom::Member(class, t) if t == x => {
                    let is_right = !self.is_condition(class.signed(literal.positive), is_count);
                    (self.concept(class.signed(literal.positive == is_right))?, is_right)
                }
                _ => (self.description(literal.atom, x)?, literal.positive),
            };
            sides[usize::from(is_right)].push(concept);
        }
        let [left, right] = sides;
        (x.sort() == Sort::Element)
            .then(|| (Vec::new(), vec![Axiom::SubClass(self.terms.and(left), self.terms.or(right))]))
    }

    /// The concept of the elements x of which an equation or an edge is true.
    fn description(&mut self, atom: Atom, x: Term) -> Option<ConceptId> {
        let concept = match atom {
            Atom::Same(s, Term::Individual(a)) | Atom::Same(Term::Individual(a), s) if s == x => Concept::Nominal(a),
            Atom::Related(property, s, t) if s == x && t == x => Concept::HasSelf(role(property)?),
            Atom::Related(property, s, t) if t == x => {
                return self.description(Atom::Related(property.converse(), t, s), x);
            }
            Atom::Related(property, s, Term::Individual(a)) if s == x => {
                Concept::Some(role(property)?, self.terms.add(Concept::Nominal(a)))
            }
            Atom::Related(property, s, Term::Value(value)) if s == x => {
                Concept::DataSome(data_property(property)?, self.terms.add_range(DataRange::OneOf([value].into())))
            }
            _ => return None,
        };
        Some(self.terms.add(concept))
    }

    fn assertion(&self, literal: Literal) -> Option<Axiom> {
        use Term::{Individual, Value};
        Some(match (literal.atom, literal.positive) {
            (Atom::Member(class, Individual(a)), positive) => Axiom::Instance(a, self.concept(class.signed(positive))?),
            (Atom::Same(Individual(a), Individual(b)), true) => Axiom::Same([a, b].into()),
            (Atom::Same(Individual(a), Individual(b)), false) => Axiom::Different([a, b].into()),
            (Atom::Related(r, Individual(a), Individual(b)), true) => Axiom::Related(a, role(r)?, b),
            (Atom::Related(r, Individual(a), Individual(b)), false) => Axiom::NotRelated(a, role(r)?, b),
            (Atom::Related(p, Individual(a), Value(v)), true) => Axiom::DataValue(a, data_property(p)?, v),
            (Atom::Related(p, Individual(a), Value(v)), false) => Axiom::NotDataValue(a, data_property(p)?, v),
            _ => return None,
        })
    }
}
