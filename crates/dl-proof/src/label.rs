//! A label: the facts that are true of one successor and its neighbours, or of all the constants. The rest is false.

use dl_check::calculus::{Premise, Property, Term};
use indexmap::IndexMap;
use indexmap::set::Slice;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::marks::{Fact, Mark, Signed};
use crate::search::{Effort, Stop};
use crate::steps::instance;
use crate::theory::{Lemma, Theory};

#[derive(Default)]
pub struct Place {
    pub marks: Vec<Mark>,
    /// Every edge, seen from here.
    pub links: Vec<(Property, Term)>,
    pub equals: Vec<Term>,
}

#[derive(Default)]
pub struct Label {
    facts: FxHashSet<Fact>,
    pub places: IndexMap<Term, Place, FxBuildHasher>,
}

impl FromIterator<Fact> for Label {
    fn from_iter<I: IntoIterator<Item = Fact>>(facts: I) -> Self {
        let (facts, mut label) = (facts.into_iter(), Self::default());
        label.facts.reserve(facts.size_hint().1.unwrap_or(0));
        for fact in facts {
            label.facts.insert(fact);
            match fact {
                Fact::True => {}
                Fact::Member(mark, t) => label.places.entry(t).or_default().marks.push(mark),
                Fact::Edge(r, s, t) => {
                    label.places.entry(s).or_default().links.push((r, t));
                    label.places.entry(t).or_default().links.push((r.converse(), s));
                }
                Fact::Same(s, t) => {
                    [(s, t), (t, s)].into_iter().for_each(|(s, t)| label.places.entry(s).or_default().equals.push(t))
                }
            }
        }
        label
    }
}

impl Label {
    pub fn holds(&self, (fact, positive): Signed) -> bool {
        self.facts.contains(&fact) == positive
    }

    pub fn len(&self) -> usize {
        self.facts.len()
    }

    pub fn at(&self, t: Term) -> &Place {
        static NOWHERE: Place = Place { marks: Vec::new(), links: Vec::new(), equals: Vec::new() };
        self.places.get(&t).unwrap_or(&NOWHERE)
    }

    /// The least of the terms that are the same as this one.
    pub fn representative(&self, t: Term) -> Term {
        self.at(t).equals.iter().copied().fold(t, Term::min)
    }

    /// The instances of the equality axioms that this label breaks.
    pub fn unequal(&self, theory: &Theory) -> Vec<Lemma> {
        let mut lemmas = Vec::new();
        for (&a, place) in &self.places {
            for &b in &place.equals {
                let members = place.marks.iter().map(|&mark| (Fact::Member(mark, a), Fact::Member(mark, b)));
                let edges = place.links.iter().map(|&(r, t)| (Fact::edge(r, a, t), Fact::edge(r, b, t)));
                // Left out of order, so that the two line up.
                let equations = place.equals.iter().map(|&t| (Fact::Same(a, t), Fact::Same(b, t)));
                for (from, to) in
                    members.chain(edges).chain(equations).filter(|(_, to)| !self.holds((to.under(&[]), true)))
                {
                    let premise = Premise::Equal(theory.marks.literal((from, true)), theory.marks.literal((to, true)));
                    let facts = vec![(from.under(&[]), false), (Fact::same(a, b), false), (to.under(&[]), true)];
                    lemmas.push(Lemma { facts, premise: Some(premise) });
                }
            }
        }
        lemmas
    }

    /// The instances of a key or rule over these constants that this label breaks.
    pub fn violations(&self, rule: &Lemma, constants: &Slice<Term>, effort: &mut Effort) -> Result<Vec<Lemma>, Stop> {
        let mut variables =
            Vec::from_iter(rule.facts.iter().flat_map(|(fact, _)| fact.terms()).filter(|t| t.is_variable()));
        let number = |t: Term| if let Term::Variable(_, number) = t { number as usize } else { 0 };
        variables.sort_unstable_by_key(|&t| number(t));
        let unbound = Vec::from_iter((0..=variables.last().map_or(0, |&t| number(t)) as u32).map(Term::element));
        let (mut lemmas, mut stack) = (Vec::new(), vec![unbound]);
        while let Some(terms) = stack.pop() {
            effort.spend(1)?;
            let facts = Vec::from_iter(rule.facts.iter().map(|&(fact, positive)| (fact.under(&terms), positive)));
            let is_bound = |(fact, _): &Signed| fact.terms().all(|t| !t.under(&terms).is_variable());
            if rule.facts.iter().zip(&facts).any(|(pattern, &signed)| is_bound(pattern) && self.holds(signed)) {
                continue;
            }
            let along_edge = rule.facts.iter().find_map(|&signed| match signed {
                (Fact::Edge(r, s, t), false) => [(r, s, t), (r.converse(), t, s)]
                    .into_iter()
                    .find(|(_, s, t)| !s.under(&terms).is_variable() && t.under(&terms).is_variable()),
                _ => None,
            });
            let (variable, candidates): (Term, Vec<Term>) =
                match (along_edge, variables.iter().find(|t| t.under(&terms).is_variable())) {
                    (Some((r, s, t)), _) => (
                        t,
                        self.at(s.under(&terms)).links.iter().filter(|link| link.0 == r).map(|link| link.1).collect(),
                    ),
                    (None, Some(&t)) => {
                        (t, constants.iter().copied().filter(|constant| constant.sort() == t.sort()).collect())
                    }
                    (None, None) => {
                        lemmas.push(Lemma {
                            facts,
                            premise: rule.premise.as_ref().map(|premise| instance(premise, &terms)),
                        });
                        continue;
                    }
                };
            stack.extend(candidates.into_iter().map(|constant| {
                let mut terms = terms.clone();
                terms[number(variable)] = constant;
                terms
            }));
        }
        Ok(lemmas)
    }
}
