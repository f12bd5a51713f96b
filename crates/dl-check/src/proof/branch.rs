//! Refuting the negation of a clause.
//!
//! Invariant: if some model of the input makes the clause false, then one does so together with all that the present
//! branch assumes, or together with what a case that still waits for its `else` will assume. A closed branch assumes a
//! contradiction, so if every branch closes there is no such model.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::condition::{Condition, Fault};
use super::language::{Action, Bound, Class, Classes, Count, Literal, Premise, Sort, Term};
use super::premise::{clause, restriction};

/// The values of a variable that make all the literals true. There are at least `number`, or else fewer.
#[derive(Clone)]
struct Set {
    at_least: bool,
    number: u64,
    variable: Term,
    literals: Rc<[Literal]>,
}

/// What to return to at `else`.
struct Case {
    otherwise: Option<Literal>,
    known: usize,
    assumed: usize,
    counted: usize,
    was_closed: bool,
}

pub struct Branch<'a> {
    classes: &'a Classes<'a>,
    steps: &'a [Box<[Literal]>],
    /// Canonical literals.
    known: IndexSet<Literal, FxBuildHasher>,
    assumed: Vec<Set>,
    /// Each witness of a count, and the weighted sets to whose surplus it adds.
    counted: Vec<(Term, Vec<(u64, Set)>)>,
    cases: Vec<Case>,
    is_closed: bool,
}

impl<'a> Branch<'a> {
    /// Checks that the actions refute the negation of the clause.
    pub fn refute(
        classes: &'a Classes,
        steps: &'a [Box<[Literal]>],
        lemma: &[Literal],
        actions: &[Action],
    ) -> Result<(), Fault> {
        let (known, assumed, counted, cases) = (IndexSet::from_iter([Literal::TRUE]), vec![], vec![], vec![]);
        let mut branch = Self { classes, steps, known, assumed, counted, cases, is_closed: false };
        lemma.iter().for_each(|&literal| branch.assume(!literal));
        actions.iter().try_for_each(|action| branch.act(action))?;
        Condition::NoOpenCase.require(branch.cases.is_empty())?;
        Condition::Closed.require(branch.is_closed)
    }

    fn knows(&self, literal: Literal) -> bool {
        self.known.contains(&self.classes.canonical(literal))
    }

    fn assume(&mut self, literal: Literal) {
        self.is_closed |= self.knows(!literal);
        self.known.insert(self.classes.canonical(literal));
    }

    fn act(&mut self, action: &Action) -> Result<(), Fault> {
        match *action {
            // L is true, or it is false.
            Action::If(literal) => {
                self.open_case(Some(!literal));
                self.assume(literal);
            }
            // A set has at least n members, or it has fewer.
            Action::Among(number, variable, ref literals) => {
                self.open_case(None);
                self.assumed.push(Set { at_least: true, number, variable, literals: literals[..].into() });
            }
            Action::Else => self.otherwise()?,
            // Nothing more is needed where there is a contradiction.
            _ if self.is_closed => {}
            Action::Propagate(ref premise) => self.propagate(premise)?,
            Action::Witness(class, s, y) => self.witness(class, s, y)?,
            Action::Count(ref count) => self.count(count)?,
            Action::Tally => self.tally()?,
        }
        Ok(())
    }

    fn open_case(&mut self, otherwise: Option<Literal>) {
        let (known, assumed, counted) = (self.known.len(), self.assumed.len(), self.counted.len());
        self.cases.push(Case { otherwise, known, assumed, counted, was_closed: self.is_closed });
    }

    /// The last case has failed: forget what it added, and assume its opposite.
    fn otherwise(&mut self) -> Result<(), Fault> {
        let case = self.cases.pop().ok_or_else(|| Fault::Damaged("an `else` has no case".into()))?;
        Condition::Closed.require(self.is_closed)?;
        self.is_closed = case.was_closed;
        self.known.truncate(case.known);
        self.counted.truncate(case.counted);
        if let Some(literal) = case.otherwise {
            self.assumed.truncate(case.assumed);
            self.assume(literal);
        } else {
            self.assumed.truncate(case.assumed + 1);
            self.assumed[case.assumed].at_least = false;
        }
        Ok(())
    }

    /// L₁ ∨ … ∨ Lₙ ∨ L    ¬L₁ … ¬Lₙ
    /// ───────────────────────────
    ///              L
    fn propagate(&mut self, premise: &Premise) -> Result<(), Fault> {
        let literals = clause(self.classes, premise, |step| &self.steps[step])?.into_iter();
        let mut open = literals.map(|l| self.classes.canonical(l)).filter(|&l| !self.known.contains(&!l));
        let first = open.next().unwrap_or(!Literal::TRUE);
        Condition::IsUnit.require(open.all(|other| other == first))?;
        self.assume(first);
        Ok(())
    }

    /// Nothing that the branch assumes may speak of a witness, since only then can it be chosen freely.
    fn introduce(&self, y: Term, sort: Sort) -> Result<(), Fault> {
        // The sets of a count are among these, or are those of known restrictions.
        let in_sets = self.assumed.iter().any(|set| set.variable != y && mentions(&*set.literals, y));
        let is_used =
            in_sets || mentions(self.known.iter().skip(1), y) || self.counted.iter().any(|count| count.0 == y);
        Condition::WitnessIsVariable.require(y.is_variable())?;
        Condition::WitnessIsNew.require(!is_used)?;
        Condition::WitnessSort.require(y.sort() == sort)
    }

    ///  (≥n r.C)(s)
    /// ─────────────  y is new
    /// r(s, y)  C(y)
    fn witness(&mut self, class: Class, s: Term, y: Term) -> Result<(), Fault> {
        let (_, property, filler) = restriction(self.classes, class)?;
        Condition::NoComplement.require(!class.is_complement())?;
        Condition::RestrictionHolds.require(self.knows(class.at(s)))?;
        self.introduce(y, property.target())?;
        self.assume(Literal::related(property, s, y));
        self.assume(filler.at(y));
        Ok(())
    }

    /// Let f(z) be the weights of the at-least sets that hold z, less those of the other sets that do. Summed over the
    /// domain, f is at least the *surplus*: the weighted lower bounds less the weighted upper ones. If the listed terms
    /// cannot supply all of that, then some y that is none of them has f(y) > 0.
    fn count(&mut self, Count { witness: y, bounds, apart, besides }: &Count) -> Result<(), Fault> {
        self.introduce(*y, y.sort())?;
        Condition::WitnessIsNew.require(!apart.contains(y) && !besides.contains(y))?;
        let mut sets = Vec::new();
        for &(weight, bound) in bounds {
            let set = self.set(bound, *y)?;
            Condition::WitnessSort.require(set.variable.sort() == y.sort())?;
            sets.push((weight, set));
        }
        Condition::WitnessSort.require(apart.iter().chain(besides).all(|t| t.sort() == y.sort()))?;
        let mut pairs = apart.iter().enumerate().flat_map(|(i, &s)| apart[..i].iter().map(move |&t| (s, t)));
        Condition::ApartDiffer.require(pairs.all(|(s, t)| self.knows(!Literal::same(s, t))))?;
        // A weight and a number have under 41 bits, and a line has under 2⁴⁰ of them, so nothing overflows.
        let limit = |set: &Set| if set.at_least { i128::from(set.number) } else { 1 - i128::from(set.number) };
        let surplus: i128 = sets.iter().map(|(weight, set)| i128::from(*weight) * limit(set)).sum();
        let from_apart: i128 = apart.iter().map(|&t| self.most(&sets, t)).sum();
        // Such a term may be another one again, and then adds nothing.
        let from_besides: i128 = besides.iter().map(|&t| self.most(&sets, t).max(0)).sum();
        Condition::Surplus.require(surplus > from_apart + from_besides)?;
        apart.iter().chain(besides).for_each(|&t| self.assume(!Literal::same(*y, t)));
        self.counted.push((*y, sets));
        Ok(())
    }

    fn set(&self, bound: Bound, y: Term) -> Result<Set, Fault> {
        match bound {
            Bound::Assumed(n) => {
                self.assumed.get(n).cloned().ok_or_else(|| Fault::Invalid("no such `among` is open".into()))
            }
            Bound::Restriction(class, s) => {
                let (number, property, filler) = restriction(self.classes, class)?;
                Condition::RestrictionHolds.require(self.knows(class.at(s)))?;
                Condition::WitnessSort.require(property.target() == y.sort())?;
                let literals = [Literal::related(property, s, y), filler.at(y)].into();
                Ok(Set { at_least: !class.is_complement(), number, variable: y, literals })
            }
        }
    }

    /// The most that f(t) can be, by what is known.
    fn most(&self, sets: &[(u64, Set)], t: Term) -> i128 {
        let share = |(weight, set): &(u64, Set)| {
            let mut literals =
                set.literals.iter().map(|l| l.map(|other| if other == set.variable { t } else { other }));
            let sign = if set.at_least {
                i128::from(!literals.any(|l| self.knows(!l)))
            } else {
                -i128::from(literals.all(|l| self.knows(l)))
            };
            sign * i128::from(*weight)
        };
        sets.iter().map(share).sum()
    }

    /// The last count's witness has f(y) > 0, so it is a contradiction if f(y) ≤ 0.
    fn tally(&mut self) -> Result<(), Fault> {
        let (y, sets) = self.counted.last().ok_or_else(|| Fault::Invalid("nothing is being counted".into()))?;
        Condition::NoSurplus.require(self.most(sets, *y) <= 0)?;
        self.is_closed = true;
        Ok(())
    }
}

fn mentions<'a>(literals: impl IntoIterator<Item = &'a Literal>, term: Term) -> bool {
    literals.into_iter().any(|literal| literal.terms().contains(&term))
}
