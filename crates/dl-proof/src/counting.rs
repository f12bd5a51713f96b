//! Whether an element can have the neighbours that its restrictions ask for.
//!
//! The numbers of successors of each kind form an integer program, whose columns are made on demand. Where it has no
//! solution, Farkas's weights and the failed search for a better column are the proof.

use dl_check::calculus::{Action, Bound, Class, Count, Literal, NUMBER_LIMIT, Node, Premise, Property, Sort, Term};
use dl_reasoner::Unknown;
use dl_reasoner::parts::{self, Fractions};

use crate::label::Label;
use crate::marks::{Fact, Kind, Mark, Signed, negated};
use crate::search::{Outward, Part, Search, Stop, deeper, successor_term};
use crate::steps::by;
use crate::theory::{Lemma, X};

impl Part {
    fn opposite(self) -> Self {
        match self {
            Self::Edge(role, positive) => Self::Edge(role, !positive),
            Self::Member(class) => Self::Member(!class),
        }
    }

    fn literal(self, t: Term, u: Term) -> Literal {
        match self {
            Self::Edge(role, positive) => Literal::related(role, t, u).signed(positive),
            Self::Member(class) => class.at(u),
        }
    }
}

/// At least `number` neighbours have all the parts, or else fewer do.
#[derive(Clone)]
struct Row {
    at_least: bool,
    number: i64,
    parts: Vec<Part>,
    bound: Bound,
    mark: Option<Mark>,
}

impl Row {
    /// 1 for one that surely serves it, −1 for one that may count against it.
    fn share(&self, mut has: impl FnMut(Part) -> bool) -> i64 {
        if self.at_least {
            self.parts.iter().all(|&part| has(part)).into()
        } else {
            -i64::from(!self.parts.iter().any(|part| has(part.opposite())))
        }
    }

    /// The least that the shares of all neighbours must add up to.
    fn need(&self) -> i64 {
        if self.at_least { self.number } else { 1 - self.number }
    }
}

/// A kind of successor that is alive.
struct Column {
    asked: Vec<Part>,
    roles: Vec<Property>,
}

impl Column {
    fn has(&self, part: Part) -> bool {
        if let Part::Edge(role, positive) = part {
            self.roles.contains(&role) == positive
        } else {
            self.asked.contains(&part)
        }
    }
}

/// Actions that close a branch, and what they take for granted.
#[derive(Clone, Default)]
struct Refutation {
    actions: Vec<Action>,
    /// Literals of the lemma, all false in the label.
    unless: Vec<Signed>,
    /// The terms that the witness must not be.
    excluded: Vec<Term>,
}

impl Refutation {
    fn either(case: Action, mut then: Self, otherwise: Self) -> Self {
        then.actions.insert(0, case);
        then.actions.push(Action::Else);
        then.actions.extend(otherwise.actions);
        then.unless.extend(otherwise.unless);
        then.excluded.extend(otherwise.excluded);
        then
    }
}

/// The neighbours of one sort of the element `t`.
pub struct Neighbourhood<'s, 'a> {
    search: &'s mut Search<'a>,
    label: &'s Label,
    t: Term,
    sort: Sort,
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// The neighbours that the label names, one for each set of equal ones.
    known: Vec<Term>,
}

impl<'s, 'a> Neighbourhood<'s, 'a> {
    /// Lemmas that the label breaks at `t`.
    pub fn examine(search: &'s mut Search<'a>, label: &'s Label, t: Term) -> Result<Vec<Lemma>, Stop> {
        let (mut rows, theory) = ([Vec::new(), Vec::new()], &search.theory);
        for &mark in &label.at(t).marks {
            if let Kind::Demand(class) = theory.marks.kind(mark)
                && let Node::AtLeast(n, role, filler) = theory.ledger.classes[class]
            {
                let parts =
                    [Part::Edge(role, true), Part::Member(filler)][..if filler == Class::TOP { 1 } else { 2 }].to_vec();
                let (bound, mark) = (Bound::Restriction(class, t), Some(mark));
                rows[role.target() as usize].push(Row {
                    at_least: !class.is_complement(),
                    number: n as i64,
                    parts,
                    bound,
                    mark,
                });
            }
        }
        let mut lemmas = Vec::new();
        for (sort, mut rows) in [Sort::Element, Sort::Value].into_iter().zip(rows).filter(|(_, rows)| !rows.is_empty())
        {
            search.arrange(
                &mut rows,
                |row| if let Bound::Restriction(class, _) = row.bound { Some(class) } else { None },
            );
            let mut known = Vec::from_iter(
                label.at(t).links.iter().map(|link| label.representative(link.1)).filter(|u| u.sort() == sort),
            );
            known.sort_unstable();
            known.dedup();
            lemmas.extend(Neighbourhood { search, label, t, sort, rows, columns: Vec::new(), known }.lemmas()?);
        }
        Ok(lemmas)
    }

    fn witness(&self) -> Term {
        Term::Variable(self.sort, 2)
    }

    fn lemmas(&mut self) -> Result<Vec<Lemma>, Stop> {
        let (mut lemmas, mut is_served) = (Vec::new(), true);
        let mut slack = Vec::from_iter((0..self.rows.len()).map(|i| self.slack(i)));
        for i in 0..self.rows.len() {
            let (Row { at_least: true, bound: Bound::Restriction(class, _), mark: Some(mark), .. }, ..0) =
                (&self.rows[i], slack[i])
            else {
                continue;
            };
            let (class, absent, parts) = (*class, (Fact::Member(*mark, self.t), false), self.rows[i].parts.clone());
            match self.column(&parts)? {
                Ok(column) => {
                    let wanted = -slack[i];
                    slack
                        .iter_mut()
                        .zip(&self.rows)
                        .for_each(|(slack, row)| *slack += wanted * row.share(|part| column.has(part)));
                    self.columns.push(column);
                }
                Err(refutations) => {
                    is_served = false;
                    for mut refutation in refutations.into_iter().filter(|refutation| refutation.excluded.is_empty()) {
                        refutation.actions.insert(0, Action::Witness(class, self.t, self.witness()));
                        refutation.unless.push(absent);
                        lemmas.push(self.lemma(refutation));
                    }
                    // A lemma that adds to the label leaves the other successors worth asking.
                    if lemmas.last().is_some_and(|lemma| lemma.facts.iter().all(|&(_, positive)| !positive)) {
                        break;
                    }
                }
            }
        }
        if lemmas.is_empty() && !(is_served && slack.iter().all(|&slack| slack >= 0)) {
            let refutation = self.branch(0)?;
            lemmas.extend(refutation.map(|refutation| self.lemma(refutation)));
        }
        Ok(lemmas)
    }

    fn lemma(&mut self, Refutation { actions, unless: mut facts, .. }: Refutation) -> Lemma {
        facts.sort_unstable();
        facts.dedup();
        facts.retain(|&signed| signed != (Fact::True, false));
        let theory = &mut self.search.theory;
        let clause = facts.iter().map(|&signed| theory.marks.literal(signed)).collect();
        Lemma { facts, premise: Some(theory.ledger.lemma(clause, actions)) }
    }

    fn fact(&mut self, part: Part, u: Term) -> Signed {
        self.search.part(part, [self.t, u], self.t)
    }

    fn share_of(&mut self, row: &Row, u: Term) -> i64 {
        row.share(|part| self.label.holds(self.fact(part, u)))
    }

    /// What the row has to spare, with only the known neighbours.
    fn slack(&mut self, i: usize) -> i64 {
        let row = self.rows[i].clone();
        (0..self.known.len()).map(|k| self.share_of(&row, self.known[k])).sum::<i64>() - row.need()
    }

    /// A successor with these parts, or the reasons that there is none.
    fn column(&mut self, parts: &[Part]) -> Result<Result<Column, Vec<Refutation>>, Stop> {
        let y = successor_term(self.sort);
        let roles = |outward: Outward| {
            let role = |fact: &Fact| match *fact {
                Fact::Edge(r, X, _) => Some(r),
                Fact::Edge(r, _, X) => Some(r.converse()),
                _ => None,
            };
            Column { asked: parts.to_vec(), roles: outward.iter().filter_map(role).collect() }
        };
        let outcome = self.search.successor(self.label, self.t, parts, self.sort)?;
        let refutation = |Lemma { facts, premise }: Lemma| {
            let mut refutation = Refutation::default();
            for (fact, positive) in facts {
                match fact {
                    Fact::Same(s, u) if positive && fact.mentions(y) => {
                        let other = if s == y { u } else { s }.under(&[self.t]);
                        let (first, differs) =
                            (self.label.representative(other), |u| !Literal::same(self.witness(), u));
                        refutation.excluded.push(first);
                        refutation.unless.push((Fact::same(first, other), false));
                        refutation.actions.extend(
                            (first != other).then(|| Action::Propagate(Premise::Equal(differs(first), differs(other)))),
                        );
                    }
                    _ if fact.mentions(y) || fact == Fact::True => {}
                    _ => refutation.unless.push(self.search.lift((fact, positive), self.t)),
                }
            }
            refutation.actions.extend(by(premise.as_ref(), &[self.t, self.witness()]));
            refutation
        };
        Ok(outcome.map(roles).map_err(|cores| cores.into_iter().map(refutation).collect()))
    }

    /// A refutation of the rows, unless they have a solution in whole numbers. The last `assumed` come from branching.
    fn branch(&mut self, assumed: usize) -> Result<Option<Refutation>, Stop> {
        let slack = Vec::from_iter((0..self.rows.len()).map(|i| self.slack(i)));
        let mut rows = Vec::from_iter(slack.into_iter().map(|bound| parts::Row { coefficients: Vec::new(), bound }));
        let (active, fractions) = loop {
            self.search.effort.spend(1)?;
            for (row, parts::Row { coefficients, .. }) in self.rows.iter().zip(&mut rows) {
                let new = self.columns[coefficients.len()..].iter();
                coefficients.extend(new.map(|column| -row.share(|part| column.has(part)) as i8));
            }
            let binding = rows.iter().enumerate().filter(|(_, row)| row.bound < 0 || row.coefficients.contains(&1));
            let (active, rows): (Vec<usize>, Vec<_>) = binding.map(|(i, row)| (i, row.clone())).unzip();
            let weights = match parts::relax(&rows, self.columns.len(), &self.search.effort.budget)? {
                Ok(fractions) => break (active, fractions),
                Err(weights) => weights,
            };
            if weights.iter().any(|&(_, weight)| weight >= NUMBER_LIMIT.into()) {
                return Err(Unknown::Overflow.into());
            }
            let mut weighted =
                Vec::from_iter(weights.into_iter().map(|(i, weight)| (weight, self.rows[active[i]].clone())));
            weighted.sort_by_key(|(_, row)| !row.at_least);
            let best = weighted.iter().filter(|(_, row)| row.at_least).map(|(weight, _)| weight).sum();
            match self.price(&weighted, &[], best)? {
                Ok(parts) => self.add_columns(parts, &weighted)?,
                Err(refutation) => return Ok(Some(self.count(&weighted, refutation))),
            }
        };
        let Some((parts, number)) = self.fractional(&active, &fractions) else { return Ok(None) };
        let mut cases = Vec::new();
        for at_least in [true, false] {
            self.rows.push(Row { at_least, number, parts: parts.clone(), bound: Bound::Assumed(assumed), mark: None });
            let case = deeper(|| self.branch(assumed + 1))?;
            self.rows.pop();
            let Some(case) = case else { return Ok(None) };
            cases.push(case);
        }
        let z = Term::Variable(self.sort, 3);
        let among = Action::Among(number as u64, z, parts.iter().map(|part| part.literal(self.t, z)).collect());
        Ok(cases.into_iter().reduce(|then, otherwise| Refutation::either(among.clone(), then, otherwise)))
    }

    /// A set of successors whose size is no whole number, and that size rounded up. `None` if rounding does no harm.
    fn fractional(
        &self,
        active: &[usize],
        Fractions { numerators, denominator }: &Fractions,
    ) -> Option<(Vec<Part>, i64)> {
        let rows = || active.iter().map(|&i| &self.rows[i]);
        let columns = || self.columns.iter().zip(numerators);
        let is_limited = |column: &Column| rows().any(|row| row.share(|part| column.has(part)) < 0);
        columns().find(|&(column, n)| n % denominator != 0 && is_limited(column))?;
        columns().filter(|&(_, n)| n % denominator != 0).find_map(|(column, _)| {
            let mut parts = Vec::new();
            for part in rows().flat_map(|row| &row.parts).flat_map(|&part| [part, part.opposite()]) {
                parts.extend((column.has(part) && !parts.contains(&part)).then_some(part));
            }
            let size: i128 =
                columns().filter(|(other, _)| parts.iter().all(|&part| other.has(part))).map(|(_, n)| n).sum();
            (size % denominator != 0).then_some((parts, (size / denominator + 1) as i64))
        })
    }

    /// Adds a column, and a second that serves as many more of the rows under the same limit as it can.
    fn add_columns(&mut self, mut parts: Vec<Part>, weighted: &[(i128, Row)]) -> Result<(), Stop> {
        let is_limited = |column: &Column| weighted.iter().any(|(_, row)| row.share(|part| column.has(part)) < 0);
        let rivals = self.rows.iter().filter(|row| {
            row.at_least && self.columns.iter().any(|column| column.asked == row.parts && is_limited(column))
        });
        let (rivals, mut found) = (Vec::from_iter(rivals.map(|row| row.parts.clone())), Vec::new());
        for more in [Vec::new()].into_iter().chain(rivals) {
            let wider = Vec::from_iter(parts.iter().chain(more.iter().filter(|part| !parts.contains(part))).copied());
            if (found.is_empty() || wider.len() > parts.len())
                && let Ok(column) = self.column(&wider)?
            {
                found.truncate(1);
                found.push(column);
                parts = wider;
            }
        }
        self.columns.extend(found);
        Ok(())
    }

    /// The parts of a successor whose weighted shares are positive, or the proof that there is none. `best` is the most
    /// that they can be, given how the rows before these were decided.
    fn price(
        &mut self,
        rows: &[(i128, Row)],
        asked: &[Part],
        best: i128,
    ) -> Result<Result<Vec<Part>, Refutation>, Stop> {
        self.search.effort.spend(1)?;
        if best <= 0 {
            return Ok(Err(Refutation { actions: vec![Action::Tally], ..Refutation::default() }));
        }
        let Some(((weight, row), rest)) = rows.split_first() else { return Ok(Ok(asked.to_vec())) };
        // What is better for the sum has to be asked of the successor; the other case comes for free.
        let ways = if row.at_least {
            vec![row.parts.clone()]
        } else {
            row.parts.iter().map(|part| vec![part.opposite()]).collect()
        };
        let mut refutations = Vec::new();
        for way in [None].into_iter().chain(ways.into_iter().map(Some)) {
            let more = [asked, way.as_deref().unwrap_or_default()].concat();
            let outcome = match way {
                None => deeper(|| self.price(rest, asked, best - weight))?,
                Some(_) => match self.column(&more)? {
                    Ok(_) => deeper(|| self.price(rest, &more, best))?,
                    Err(mut dead) => Err(dead.swap_remove(0)),
                },
            };
            match outcome {
                Ok(parts) => return Ok(Ok(parts)),
                Err(refutation) => refutations.push(refutation),
            }
        }
        let inside = refutations[usize::from(row.at_least)].clone();
        Ok(Err(row.parts.iter().enumerate().rev().fold(inside, |then, (i, part)| {
            let outside = refutations[if row.at_least { 0 } else { 1 + i }].clone();
            Refutation::either(Action::If(part.literal(self.t, self.witness())), then, outside)
        })))
    }

    /// Puts the count before the refutation of its witness, with no more of the known neighbours than it needs.
    fn count(&mut self, weighted: &[(i128, Row)], mut refutation: Refutation) -> Refutation {
        let mut excluded = std::mem::take(&mut refutation.excluded);
        excluded.sort_unstable();
        excluded.dedup();
        let bounds = weighted.iter().map(|(weight, row)| (*weight as u64, row.bound)).collect();
        let mut count = Count { witness: self.witness(), bounds, apart: Vec::new(), besides: Vec::new() };
        let mut surplus: i128 = weighted.iter().map(|(weight, row)| weight * i128::from(row.need())).sum();
        let others = Vec::from_iter(self.known.iter().copied().filter(|u| !excluded.contains(u)));
        for (position, &u) in excluded.iter().chain(&others).enumerate() {
            let shares = Vec::from_iter(weighted.iter().map(|(_, row)| self.share_of(row, u)));
            let value: i128 =
                weighted.iter().zip(&shares).map(|((weight, _), &share)| weight * i128::from(share)).sum();
            if position >= excluded.len() && (surplus > 0 || value >= 0) {
                continue;
            }
            surplus -= value;
            for ((_, row), share) in weighted.iter().zip(shares) {
                let facts = Vec::from_iter(
                    row.parts.iter().map(|&part| self.fact(if row.at_least { part } else { part.opposite() }, u)),
                );
                match (row.at_least, share) {
                    (true, 0) => refutation.unless.extend(facts.into_iter().find(|&signed| !self.label.holds(signed))),
                    (false, -1) => refutation.unless.extend(facts),
                    _ => {}
                }
            }
            if value < 0 {
                refutation.unless.extend(count.apart.iter().map(|&other| (Fact::same(u, other), true)));
            }
            if value < 0 { &mut count.apart } else { &mut count.besides }.push(u);
        }
        refutation
            .unless
            .extend(weighted.iter().filter_map(|(_, row)| Some(negated((Fact::Member(row.mark?, self.t), true)))));
        refutation.actions.insert(0, Action::Count(Box::new(count)));
        refutation
    }
}
