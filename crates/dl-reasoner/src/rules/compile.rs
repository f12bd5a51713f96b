//! From the rules and keys of a knowledge base to [`SafeRules`].

use std::borrow::Cow;

use dl_data::{BuiltIn, Value};
use dl_syntax::{
    self as syntax, Argument, Axiom, Concept, ConceptId, DataPropertyId, DataRange, DataRangeId, KnowledgeBase, Problem,
};

use super::{Atom, Constant, Key, Predicate, Rule, SafeRules, Term};
use crate::formula::Lit;
use crate::theory::Theory;

/// Replaces p(x, v) ∧ R₁(v) ∧ … in a body by (∃p.(R₁ ⊓ …))(x), where nothing else mentions v. That covers the values
/// that have no name, which could not be tried one by one.
pub fn roll_up_values(problem: &Problem) -> Cow<'_, Problem> {
    let may_change = |rule: &syntax::Rule| {
        rule.body.iter().any(binds_value) && rule.atoms().any(|atom| matches!(atom, syntax::Atom::BuiltIn(..)))
            || rule.body.iter().any(|atom| can_roll_up(rule, atom))
    };
    if !problem.kb.rules.iter().any(may_change) {
        return Cow::Borrowed(problem);
    }
    let mut problem = problem.clone();
    dl_prepare::comparisons_as_ranges(&mut problem.kb);
    let terms = &mut problem.kb.terms;
    for rule in &mut problem.kb.rules {
        for atom in Vec::from_iter(rule.body.iter().filter(|atom| binds_value(atom)).cloned()) {
            let syntax::Atom::Data(property, subject, value) = atom else { continue };
            if !can_roll_up(rule, &atom) {
                continue;
            }
            let all = match Vec::from_iter(rule.body.iter().filter_map(|other| range_of(value, other)))[..] {
                [] => DataRangeId::LITERAL,
                [only] => only,
                ref several => terms.add_range(DataRange::And(several.into())),
            };
            rule.body.retain(|other| !other.arguments().contains(&value));
            rule.body.push(syntax::Atom::Class(terms.add(Concept::DataSome(property, all)), subject));
        }
    }
    Cow::Owned(problem)
}

/// Whether a rule has a variable for a property's value. If none has, [`roll_up_values`] changes nothing.
pub fn rules_bind_values(kb: &KnowledgeBase) -> bool {
    kb.rules.iter().any(|rule| rule.body.iter().any(binds_value))
}

fn binds_value(atom: &syntax::Atom) -> bool {
    matches!(atom, syntax::Atom::Data(_, _, Argument::Variable(_)))
}

/// Whether the atom is p(x, v), and only the body's ranges mention v besides.
fn can_roll_up(rule: &syntax::Rule, atom: &syntax::Atom) -> bool {
    let syntax::Atom::Data(_, subject, value @ Argument::Variable(_)) = *atom else { return false };
    let mentions = |other: &syntax::Atom| other.arguments().contains(&value);
    subject != value
        && !rule.head.iter().any(mentions)
        && rule.body.iter().all(|other| !mentions(other) || other == atom || range_of(value, other).is_some())
}

fn range_of(value: Argument, atom: &syntax::Atom) -> Option<DataRangeId> {
    match *atom {
        syntax::Atom::Range(range, own) if own == value => Some(range),
        _ => None,
    }
}

/// The positions of the rules with a built-in that cannot be evaluated, or else of those with any.
pub fn with_unknown_built_ins(kb: &KnowledgeBase) -> Vec<usize> {
    let having = |test: &dyn Fn(&str) -> bool| {
        let has = |&position: &usize| {
            kb.rules[position].atoms().any(|atom| matches!(atom, syntax::Atom::BuiltIn(iri, _) if test(iri)))
        };
        Vec::from_iter((0..kb.rules.len()).filter(has))
    };
    Some(having(&|iri| BuiltIn::named(iri).is_none()))
        .filter(|unknown| !unknown.is_empty())
        .unwrap_or_else(|| having(&|_| true))
}

impl SafeRules {
    /// `lit` gives the literal of a concept.
    pub fn new(kb: &KnowledgeBase, theory: &mut Theory, mut lit: impl FnMut(&mut Theory, ConceptId) -> Lit) -> Self {
        let mut compiled = Self::default();
        for axiom in kb.axioms() {
            if let Axiom::HasKey(concept, roles, properties) = axiom {
                let roles = roles.iter().map(|&role| theory.roles().canonical(role)).collect();
                // All individuals share the values of a property that relates everything, so it tells none apart.
                let is_full = |p| p == DataPropertyId::TOP || theory.is_full(p);
                let properties = properties.iter().copied().filter(|&p| !is_full(p)).collect();
                compiled.keys.push(Key { class: lit(theory, *concept), roles, properties });
            }
        }
        for rule in &kb.rules {
            let mut atoms =
                |atoms: &[syntax::Atom]| Vec::from_iter(atoms.iter().map(|atom| Atom::new(kb, atom, theory, &mut lit)));
            let (body, head) = (atoms(&rule.body), atoms(&rule.head));
            compiled.rules.push(Rule::ordered(body, head, rule.variables.len()));
        }
        if !compiled.is_empty() {
            compiled.named.extend(kb.terms.individuals.ids().filter(|&individual| !kb.terms.is_anonymous(individual)));
        }
        let atoms = compiled.rules.iter().flat_map(|rule| rule.body.iter().chain(&rule.head));
        let in_rules =
            atoms.filter_map(|atom| if let Predicate::Role(role) = atom.predicate { Some(role) } else { None });
        for role in in_rules.chain(compiled.keys.iter().flat_map(|key| key.roles.iter().copied())) {
            compiled.automata.extend([role, role.inverse()].map(|role| (role, theory.automaton(role))));
        }
        compiled
    }

    /// The classes that are looked for in labels.
    pub fn conditions(&self) -> Vec<Lit> {
        let bodies = self.rules.iter().flat_map(|rule| &rule.body);
        bodies.filter_map(Atom::class).chain(self.keys.iter().map(|key| key.class)).collect()
    }

    /// The literals that heads can put into a label.
    pub fn conclusions(&self, theory: &Theory) -> Vec<Lit> {
        let lits = |atom: &Atom| match atom.predicate {
            Predicate::Data(property) => theory.having(property),
            _ => Vec::from_iter(atom.class()),
        };
        self.rules.iter().flat_map(|rule| &rule.head).flat_map(lits).collect()
    }
}

impl Atom {
    fn new(
        kb: &KnowledgeBase,
        atom: &syntax::Atom,
        theory: &mut Theory,
        mut lit: impl FnMut(&mut Theory, ConceptId) -> Lit,
    ) -> Self {
        let predicate = match atom {
            &syntax::Atom::Class(concept, _) => Predicate::Class(lit(theory, concept)),
            &syntax::Atom::Role(role, ..) => Predicate::Role(theory.roles().canonical(role)),
            &syntax::Atom::Data(property, ..) => Predicate::Data(property),
            &syntax::Atom::Range(range, _) => Predicate::Range(range),
            syntax::Atom::Same(..) => Predicate::Same,
            syntax::Atom::Different(..) => Predicate::Different,
            syntax::Atom::BuiltIn(iri, _) => BuiltIn::named(iri).map_or(Predicate::Undecided, Predicate::BuiltIn),
            _ => Predicate::Undecided,
        };
        let term = |argument| match argument {
            Argument::Variable(variable) => Term::Variable(variable),
            Argument::Individual(individual) => Term::Constant(Constant::Individual(individual)),
            Argument::Literal(literal) => Term::Constant(Constant::Value(Value::of(&kb.terms[literal]))),
        };
        Self { predicate, terms: atom.arguments().into_iter().map(term).collect() }
    }

    fn class(&self) -> Option<Lit> {
        if let Predicate::Class(lit) = self.predicate { Some(lit) } else { None }
    }

    /// The variables for individuals.
    fn subjects(&self) -> impl Iterator<Item = usize> {
        let count = match self.predicate {
            Predicate::Role(_) | Predicate::Same | Predicate::Different => 2,
            Predicate::Named | Predicate::Class(_) | Predicate::Data(_) => 1,
            _ => 0,
        };
        self.terms[..count].iter().filter_map(Term::variable)
    }

    /// How soon it should be matched, if it can be: tests first, and then what binds few values.
    fn urgency(&self, bound: &[bool]) -> Option<u8> {
        let known =
            Vec::from_iter(self.terms.iter().map(|term| term.variable().is_none_or(|variable| bound[variable])));
        match (&self.predicate, &known[..]) {
            (Predicate::Undecided, _) => None,
            _ if !known.contains(&false) => Some(0),
            (Predicate::BuiltIn(built_in), _) => built_in.can_evaluate(&known).then_some(3),
            (Predicate::Data(_), [true, _]) | (Predicate::Role(_), [true, _] | [_, true]) => Some(1),
            (Predicate::Data(_), [_, true]) => Some(2),
            _ => None,
        }
    }
}

impl Term {
    fn variable(&self) -> Option<usize> {
        if let Self::Variable(variable) = *self { Some(variable) } else { None }
    }
}

impl Rule {
    /// Orders the body so that each atom has the arguments that it needs.
    fn ordered(mut atoms: Vec<Atom>, head: Vec<Atom>, variables: usize) -> Self {
        let (mut body, mut bound) = (Vec::new(), vec![false; variables]);
        loop {
            // A value that a property gives is taken from there, as a built-in would give only one that is equal.
            let awaits = |atom: &Atom| {
                let is_given = |term: &Term| {
                    term.variable().is_some_and(|own| {
                        !bound[own]
                            && atoms.iter().any(|other| {
                                matches!(other.predicate, Predicate::Data(_)) && other.terms[1].variable() == Some(own)
                            })
                    })
                };
                matches!(atom.predicate, Predicate::BuiltIn(_)) && atom.terms.iter().any(is_given)
            };
            let ready = atoms
                .iter()
                .enumerate()
                .filter(|(_, atom)| !awaits(atom))
                .filter_map(|(place, atom)| Some((atom.urgency(&bound)?, place)))
                .min();
            let unbound = atoms.iter().chain(&head).flat_map(Atom::subjects).find(|&variable| !bound[variable]);
            let next = match (ready, unbound) {
                (Some((_, place)), _) => atoms.remove(place),
                (None, Some(variable)) => Atom { predicate: Predicate::Named, terms: vec![Term::Variable(variable)] },
                (None, None) => break,
            };
            next.terms.iter().filter_map(Term::variable).for_each(|variable| bound[variable] = true);
            body.push(next);
        }
        body.extend((!atoms.is_empty()).then_some(Atom { predicate: Predicate::Undecided, terms: Vec::new() }));
        Self { body, head, variables }
    }
}
