//! The search for a refutation: a tableau with learning, in which a successor that fails leaves its parent a lemma.
//!
//! Only the lemmas have to be right, and each has a proof. What is said to be alive merely steers the search, so a
//! round may stop at any depth, hold back marks and presume what it likes.

use std::collections::BTreeMap;
use std::rc::Rc;

use dl_check::calculus::{Class, Literal, Premise, Property, Sort, Term};
use dl_reasoner::Unknown;
use dl_reasoner::parts::Budget;
use rustc_hash::FxHashMap;

use crate::counting::Neighbourhood;
use crate::label::Label;
use crate::labeller::Labeller;
use crate::marks::{Fact, Signed, negated};
use crate::steps::by;
use crate::theory::{Lemma, Theory, X};

/// A round without a bound on its depth.
const ANY_DEPTH: u32 = u32::MAX;
/// Bounded rounds deepen up to here.
const MAX_SHALLOW: u32 = 32;

pub enum Stop {
    /// The work for this round is used up.
    Effort,
    Limit(Unknown),
}

impl From<Unknown> for Stop {
    fn from(limit: Unknown) -> Self {
        Self::Limit(limit)
    }
}

pub struct Effort {
    pub budget: Budget,
    left: u64,
}

impl Effort {
    pub fn spend(&mut self, work: u64) -> Result<(), Stop> {
        self.budget.tick()?;
        self.left = self.left.checked_sub(work).ok_or(Stop::Effort)?;
        Ok(())
    }
}

/// Something that a neighbour is asked to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Edge(Property, bool),
    Member(Class),
}

/// The facts of a successor's label that concern another term.
pub type Outward = Rc<[Fact]>;

struct Alive {
    outward: Outward,
    /// What was tried: a greater reach covers a smaller one in both parts.
    reach: Reach,
    is_open: bool,
    is_presumed: bool,
}

#[derive(Clone, Copy)]
struct Reach {
    depth: u32,
    /// Whether successors also look out for what an axiom's ∃ may find in their parent. Real ontologies seldom need
    /// this, and it gives nearly every parent successors of its own.
    passes_lookouts: bool,
}

/// A way to run rounds. The one that has spent least goes next, and an unfinished round gets more work next time.
struct Tactic {
    reach: Reach,
    spent: u64,
    allowance: u64,
}

pub struct Search<'a> {
    pub theory: Theory<'a>,
    pub effort: Effort,
    random: fastrand::Rng,
    rounds: u64,
    /// For the constants, for elements and for values.
    labellers: [Labeller; 3],
    ground: Rc<Label>,
    alive: FxHashMap<Box<[Signed]>, Alive>,
    reach: Reach,
    /// Whether something in `alive` rests on a presumption that has failed.
    is_stale: bool,
    leans_on_ground: bool,
}

/// The successor of that sort, as its own label calls it.
pub fn successor_term(sort: Sort) -> Term {
    Term::Variable(sort, 1)
}

/// Recursion, on a stack that grows as it must.
pub fn deeper<T>(call: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 16 << 20, call)
}

fn labeller_of(t: Term) -> usize {
    if t.is_variable() { 1 + t.sort() as usize } else { 0 }
}

impl<'a> Search<'a> {
    pub fn new(mut theory: Theory<'a>, budget: &Budget, uses_assertions: bool) -> Self {
        let owners = [None, Some(successor_term(Sort::Element)), Some(successor_term(Sort::Value))];
        let mut labellers = owners.map(|own| Labeller::new(&mut theory, own));
        if uses_assertions {
            theory.constants.clone().into_iter().for_each(|a| labellers[0].populate(&mut theory, a));
            std::mem::take(&mut theory.assertions).into_iter().for_each(|lemma| labellers[0].add(&mut theory, lemma));
        } else {
            theory.rules.clear();
        }
        labellers[0].populate(&mut theory, Term::Arbitrary(Sort::Element, 0));
        let (effort, reach) = (Effort { budget: budget.clone(), left: 0 }, Reach { depth: 0, passes_lookouts: false });
        let (random, ground, alive) = (fastrand::Rng::with_seed(0), Rc::default(), FxHashMap::default());
        Self {
            theory,
            effort,
            random,
            rounds: 0,
            labellers,
            ground,
            alive,
            reach,
            is_stale: false,
            leans_on_ground: false,
        }
    }

    /// Proves a ground clause, with about so much work. `None` if the search ends without a proof.
    pub fn prove(&mut self, goal: &[Literal], mut work: u64) -> Result<Option<Premise>, Stop> {
        let theory = &mut self.theory;
        let state = Vec::from_iter(
            goal.iter().map(|&literal| theory.marks.demand_literal(&mut theory.ledger.classes, !literal)),
        );
        // Axioms make successors without end, while proofs are shallow. Without axioms one good path is all it takes.
        let has_axioms = !theory.schemas.is_empty();
        let tactic = |depth, passes_lookouts, spent, allowance| Tactic {
            reach: Reach { depth, passes_lookouts },
            spent,
            allowance,
        };
        let mut tactics = vec![tactic(ANY_DEPTH, true, 10_000, 100)];
        tactics.extend([tactic(0, false, 0, 4000), tactic(1, true, 200, 4000)].into_iter().filter(|_| has_axioms));
        loop {
            let tactic = tactics.iter_mut().min_by_key(|tactic| tactic.spent).expect("there is a tactic");
            self.effort.left = tactic.allowance;
            let outcome = self.round(&state, tactic.reach);
            let used = tactic.allowance - self.effort.left;
            tactic.spent += used;
            match outcome {
                Ok(Some(core)) => {
                    let actions = Vec::from_iter(by(core.premise.as_ref(), &[]));
                    return Ok(Some(self.theory.ledger.lemma(goal.to_vec(), actions)));
                }
                Ok(None) if tactic.reach.depth < MAX_SHALLOW => tactic.reach.depth += 1 + tactic.reach.depth / 4,
                Ok(None) if tactic.reach.depth != ANY_DEPTH => tactic.spent = u64::MAX,
                Ok(None) if self.is_stale => {}
                Ok(None) => return Ok(None),
                Err(Stop::Effort) => tactic.allowance += tactic.allowance / 3,
                Err(stop) => return Err(stop),
            }
            work = work.checked_sub(used).ok_or(Stop::Effort)?;
        }
    }

    fn round(&mut self, state: &[Signed], reach: Reach) -> Result<Option<Lemma>, Stop> {
        if reach.depth == ANY_DEPTH && std::mem::take(&mut self.is_stale) {
            self.alive.retain(|_, alive| alive.reach.depth != ANY_DEPTH);
        }
        (self.reach, self.rounds) = (reach, self.rounds + 1);
        loop {
            let label = match self.labellers[0].label(&mut self.theory, state, &mut self.effort)? {
                Ok(label) => Rc::new(label),
                Err(core) => return Ok(Some(core)),
            };
            self.ground = label.clone();
            if std::mem::take(&mut self.leans_on_ground) {
                self.alive.clear();
            }
            let mut is_settled = true;
            for &a in label.places.keys().filter(|&&a| reach.depth > 0 && label.representative(a) == a) {
                for lemma in Neighbourhood::examine(self, &label, a)? {
                    is_settled = false;
                    self.labellers[0].add(&mut self.theory, lemma);
                }
            }
            if is_settled {
                return Ok(None);
            }
        }
    }

    /// Puts an element's restrictions in the order in which their successors are tried. A successor that is alive may
    /// hide a vast tree, so every other round takes the simplest first, and the others a random order.
    pub fn arrange<T>(&mut self, restrictions: &mut [T], class: impl Fn(&T) -> Option<Class>) {
        if self.rounds.is_multiple_of(2) {
            restrictions.sort_by_key(class);
        } else {
            self.random.shuffle(restrictions);
        }
    }

    /// The fact that makes the part true of `u`, as a neighbour of `t`, in the label that decides `owner`.
    pub fn part(&mut self, part: Part, [t, u]: [Term; 2], owner: Term) -> Signed {
        match part {
            Part::Edge(role, positive) => (Fact::edge(role, t, u), positive),
            Part::Member(class) => {
                let mark = self.theory.marks.demand(&mut self.theory.ledger.classes, class);
                self.labellers[labeller_of(owner)].member(&self.theory, mark, u)
            }
        }
    }

    pub fn lift(&self, signed: Signed, t: Term) -> Signed {
        self.labellers[labeller_of(t)].lift(&self.theory, signed, t)
    }

    /// A new neighbour of `t` with these parts, or lemmas about (x0, x1) against one. Whatever else a lemma offers is
    /// false in the label, or makes the neighbour one that is not new.
    pub fn successor(
        &mut self,
        label: &Label,
        t: Term,
        parts: &[Part],
        sort: Sort,
    ) -> Result<Result<Outward, Vec<Lemma>>, Stop> {
        let y = successor_term(sort);
        let mut state = Vec::from_iter(parts.iter().map(|&part| self.part(part, [X, y], y)));
        let edges = parts.iter().filter_map(|&part| if let Part::Edge(role, true) = part { Some(role) } else { None });
        state.extend(self.passed(label, t, X, edges.flat_map(|role| self.theory.roles.supers(role)).collect()));
        loop {
            state.sort_unstable();
            state.dedup();
            let outward = match self.element(&state, y)? {
                Ok(outward) => outward,
                Err(core) => return Ok(Err(vec![core])),
            };
            let mut objections = self.objections(label, t, y, &outward);
            objections.retain(|objection| state.binary_search(objection).is_err());
            if objections.is_empty() {
                return Ok(Ok(outward));
            }
            // All that the successor is bound to ask is learnt at once, which makes Horn input cheap.
            let labeller = &mut self.labellers[labeller_of(y)];
            if objections.iter().any(|&(_, positive)| !positive)
                && labeller.label(&mut self.theory, &state, &mut self.effort)?.is_ok()
            {
                let denied = objections.iter().filter(|&&(_, positive)| !positive);
                let forced = Vec::from_iter(denied.filter_map(|&(fact, _)| labeller.forced(&mut self.theory, fact)));
                if !forced.is_empty() {
                    return Ok(Err(forced));
                }
            }
            state.extend(objections);
        }
    }

    /// The marks of `t` that move along one of the roles, as facts about `name`.
    fn passed(&self, label: &Label, t: Term, name: Term, mut roles: Vec<Property>) -> impl Iterator<Item = Signed> {
        roles.sort_unstable();
        let marks =
            label.at(t).marks.iter().filter(|&&mark| self.reach.passes_lookouts || !self.theory.marks.is_lookout(mark));
        marks
            .filter(move |&&mark| self.theory.may_move(mark, &roles))
            .map(move |&mark| (Fact::Member(mark, name), true))
    }

    /// What a successor has to be told, before its label fits those of its parent and of the constants.
    fn objections(&mut self, label: &Label, t: Term, y: Term, outward: &[Fact]) -> Vec<Signed> {
        let (mut objections, mut edges) = (Vec::new(), BTreeMap::<Term, Vec<Property>>::new());
        for &fact in outward {
            self.leans_on_ground |= fact.terms().any(|term| !term.is_variable());
            let fits = match fact {
                Fact::Edge(r, s, u) => {
                    let (other, role) = if u == y { (s, r) } else { (u, r.converse()) };
                    edges.entry(other).or_default().push(role);
                    true
                }
                _ if fact.mentions(y) => false,
                _ if fact.mentions(X) => label.holds(self.lift((fact, true), t)),
                _ => self.holds_of_constants((fact, true)),
            };
            objections.extend((!fits).then_some((fact, false)));
        }
        for (other, roles) in edges {
            let (label, place) = if other == X { (label, t) } else { (&*self.ground, other) };
            objections.extend(self.passed(label, place, other, roles));
        }
        objections
    }

    fn holds_of_constants(&self, signed: Signed) -> bool {
        self.ground.holds(self.labellers[0].lift(&self.theory, signed, X))
    }

    fn element(&mut self, state: &[Signed], y: Term) -> Result<Result<Outward, Lemma>, Stop> {
        let outer = self.reach;
        let reach = Reach { depth: outer.depth - u32::from(outer.depth != ANY_DEPTH), ..outer };
        if let Some(alive) = self.alive.get_mut(state)
            && alive.reach.depth >= reach.depth
            && alive.reach.passes_lookouts >= reach.passes_lookouts
        {
            alive.is_presumed |= alive.is_open;
            return Ok(Ok(alive.outward.clone()));
        }
        self.reach = reach;
        let outcome = deeper(|| self.expand(state, y));
        self.reach = outer;
        if let (Ok(Ok(_)), Some(alive)) = (&outcome, self.alive.get_mut(state)) {
            (alive.is_open, alive.is_presumed) = (false, false);
        } else if let Some(alive) = self.alive.remove(state) {
            self.is_stale |= alive.is_presumed && reach.depth == ANY_DEPTH;
        }
        outcome
    }

    fn expand(&mut self, state: &[Signed], y: Term) -> Result<Result<Outward, Lemma>, Stop> {
        let mut assumed = state.to_vec();
        loop {
            let label = match self.labellers[labeller_of(y)].label(&mut self.theory, &assumed, &mut self.effort)? {
                Ok(label) => label,
                Err(core) => return Ok(Err(core)),
            };
            let mut outward = Vec::new();
            for (&u, place) in label.places.iter().filter(|&(&u, _)| u != y) {
                outward.extend(place.marks.iter().map(|&mark| Fact::Member(mark, u)));
                outward.extend(place.links.iter().map(|&(role, other)| Fact::edge(role, u, other)));
                outward.extend(place.equals.iter().map(|&other| Fact::same(u, other)));
            }
            outward.sort_unstable();
            let outward = Outward::from(outward);
            let alive = Alive { outward: outward.clone(), reach: self.reach, is_open: true, is_presumed: false };
            if let Some(old) = self.alive.insert(state.into(), alive) {
                self.is_stale |= old.is_presumed && self.reach.depth == ANY_DEPTH;
            }
            // One that is another term will be told that it is not.
            let is_last = self.reach.depth == 0 || y.sort() == Sort::Value || !label.at(y).equals.is_empty();
            let lemmas = if is_last { Vec::new() } else { Neighbourhood::examine(self, &label, y)? };
            if lemmas.is_empty() {
                return Ok(Ok(outward));
            }
            for lemma in lemmas {
                let false_of_constants =
                    lemma.facts.iter().filter(|&&signed| signed.0.is_ground() && !self.holds_of_constants(signed));
                assumed.extend(false_of_constants.map(|&signed| negated(signed)));
                self.labellers[labeller_of(y)].add(&mut self.theory, lemma);
            }
        }
    }
}
