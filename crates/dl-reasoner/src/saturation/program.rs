//! The theory's rules as flat tables over atoms: the literals that a context keeps.
//!
//! Two things are left out of labels. A ∀ that a name implies is folded into that name. And a defined class that is
//! derived from its definition does not get the definition's ∃ back, as these have witnesses already (ELK calls it
//! composed). So the atom of such a class implies less than asserting the class does.

use std::ops::Index;
use std::sync::OnceLock;

use dl_syntax::Role;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Unknown;
use crate::budget::Budget;
use crate::formula::{Lit, Node};
use crate::theory::{Assertions, Guard, Theory, Watch};

/// Rows of different lengths, end to end.
pub struct Table<T> {
    ends: Vec<u32>,
    items: Vec<T>,
}

impl<T> Table<T> {
    fn new() -> Self {
        Self { ends: vec![0], items: Vec::new() }
    }

    fn push(&mut self, row: impl IntoIterator<Item = T>) -> usize {
        self.items.extend(row);
        self.ends.push(u32::try_from(self.items.len()).expect("fewer than 2³² entries"));
        self.ends.len() - 2
    }
}

impl<T> Index<usize> for Table<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.items[self.ends[row] as usize..self.ends[row + 1] as usize]
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Plain,
    /// ≥n r.C
    AtLeast,
    /// ≤n r.C with n ≥ 1
    AtMost,
    Disjunction,
    Nominal,
    Data,
}

#[derive(Clone, Copy, Default)]
pub struct Atom {
    pub shape: Shape,
    pub passes: bool,
    pub disjunct: bool,
    /// It guards the filler of an at-most restriction.
    pub guards: bool,
    /// Whether it holds bears on a choice, a count or a successor.
    pub vital: bool,
}

/// A rule with several premises, as one of them sees it. `premises` and `heads` are rows of [`Program::lists`].
#[derive(Clone, Copy)]
pub struct Join {
    pub other: Lit,
    pub premises: u32,
    pub heads: u32,
}

pub struct AtMost {
    pub room: u32,
    pub role: Role,
    pub filler: Lit,
    pub guard: Guard,
    pub own_loop: Lit,
}

/// What a successor for one at-least restriction is sure to be good for.
pub struct Cover {
    /// Higher for a restriction that covers another.
    pub rank: u32,
    pub covered: Box<[Lit]>,
}

pub struct Program {
    pub theory: Theory,
    pub globals: Vec<Lit>,
    pub lists: Table<Lit>,
    atoms: Vec<Atom>,
    asserts: Table<Lit>,
    implies: Table<Lit>,
    joins: Table<Join>,
    /// Of a busy atom: how many of its first joins also have a premise that is not busy.
    shared: FxHashMap<Lit, usize>,
    passes: Table<(Role, Lit)>,
    /// By role: whether some atom is passed along it.
    passed_along: Vec<bool>,
    at_most: FxHashMap<Lit, AtMost>,
    /// By node.
    covers: Vec<OnceLock<Box<Cover>>>,
    /// The at-least restrictions, by the last atom of their filler.
    by_filler: FxHashMap<Lit, Vec<Lit>>,
}

impl Program {
    pub fn new(theory: Theory, assertions: &Assertions, budget: &Budget) -> Result<Self, Unknown> {
        let survey = Survey::new(&theory, assertions);
        let mut program = Self {
            globals: Vec::new(),
            lists: Table::new(),
            atoms: survey.atoms(),
            asserts: Table::new(),
            implies: Table::new(),
            joins: Table::new(),
            shared: FxHashMap::default(),
            passes: Table::new(),
            passed_along: vec![false; theory.roles().count()],
            at_most: FxHashMap::default(),
            covers: Vec::from_iter((0..theory.formulas.len()).map(|_| OnceLock::new())),
            by_filler: FxHashMap::default(),
            theory: Theory::blank(),
        };
        let mut row = Vec::new();
        for lit in survey.lits() {
            for &conjunct in theory.formulas.conjuncts(&lit) {
                row.extend([conjunct].iter().chain(survey.definitional(conjunct)));
            }
            program.asserts.push(row.drain(..));
        }
        let mut heads = FxHashMap::default();
        for lit in survey.lits() {
            budget.tick()?;
            program.add_rules(&survey, lit, &mut heads);
        }
        program.globals = theory.rules().globals().iter().flat_map(|&lit| program.asserts(lit)).copied().collect();
        for (lit, number, role, filler) in theory.formulas.restrictions() {
            if theory.info(lit).active {
                let last = program.asserts(filler).iter().max().copied().unwrap_or(Lit::TRUE);
                program.by_filler.entry(last).or_default().push(lit);
            }
            if program.atom(!lit).shape == Shape::AtMost {
                let (guard, own_loop) = (theory.guard(filler), theory.find_loop(role));
                program.at_most.insert(!lit, AtMost { room: number - 1, role, filler, guard, own_loop });
            }
        }
        let roles = theory.roles();
        for letter in FxHashSet::from_iter(program.passes.items.iter().map(|&(role, _)| role)) {
            roles.subs(letter).iter().for_each(|role| program.passed_along[role.index()] = true);
        }
        program.theory = theory;
        Ok(program)
    }

    /// Adds the atom's row to each table. `heads` has the rows of each rule with several premises.
    fn add_rules(&mut self, survey: &Survey<'_>, atom: Lit, heads: &mut FxHashMap<u32, [u32; 2]>) {
        let theory = survey.theory;
        let (mut implies, mut passes, mut joins) = (Vec::new(), Vec::new(), Vec::new());
        let (mut folded, mut next) = (Vec::from_iter(survey.is_possible(atom).then_some(atom)), 0);
        while let Some(&lit) = folded.get(next) {
            next += 1;
            let start = implies.len();
            match theory.formulas[lit] {
                Node::And(ref operands) if lit.is_positive() => {
                    implies.extend(operands.iter().flat_map(|&operand| self.asserts(operand)));
                }
                Node::AtLeast(1, role, _) if !lit.is_positive() && survey.travelled[role.index()] => {
                    passes.extend(self.asserts(theory.info(lit).passes).iter().map(|&passed| (role, passed)));
                }
                _ => {}
            }
            for watch in theory.rules().watching(lit).rules.iter().filter(|watch| watch.other == Lit::TRUE) {
                implies.extend(self.conclusions(survey, &[lit], watch.head));
            }
            for all in implies.extract_if(start.., |lit| survey.foldable[lit.index()]) {
                folded.extend((!folded.contains(&all)).then_some(all));
            }
        }
        implies.retain(|lit| !survey.definitional(atom).contains(lit));
        let watches = theory.rules().watching(atom);
        for (index, watch) in watches.rules.iter().enumerate().filter(|(_, watch)| survey.is_join(watch)) {
            let [premises, heads] = *heads.entry(watch.rule).or_insert_with(|| {
                let premises = &theory.rules().all()[watch.rule as usize].triggers;
                let conclusions = Vec::from_iter(self.conclusions(survey, premises, watch.head));
                [self.lists.push(premises.iter().copied()) as u32, self.lists.push(conclusions) as u32]
            });
            joins.push(Join { other: watch.other, premises, heads });
            if index < watches.shared as usize {
                self.shared.insert(atom, joins.len());
            }
        }
        passes.sort_unstable();
        passes.dedup();
        self.atoms[atom.index()].passes = !passes.is_empty();
        self.implies.push(implies);
        self.passes.push(passes);
        self.joins.push(joins);
    }

    fn conclusions<'a>(&'a self, survey: &'a Survey<'_>, premises: &'a [Lit], head: Lit) -> impl Iterator<Item = Lit> {
        self.asserts(head).iter().copied().filter(|&atom| !is_witnessed(survey.theory, premises, atom))
    }

    /// One more than the largest index of an atom.
    pub fn len(&self) -> usize {
        self.atoms.len()
    }

    #[inline]
    pub fn atom(&self, atom: Lit) -> Atom {
        self.atoms[atom.index()]
    }

    /// The atoms that together make the literal true.
    #[inline]
    pub fn asserts(&self, lit: Lit) -> &[Lit] {
        &self.asserts[lit.index()]
    }

    /// The atoms of all these literals, sorted.
    pub fn core(&self, lits: impl IntoIterator<Item = Lit>) -> Vec<Lit> {
        let mut core = Vec::from_iter(lits.into_iter().flat_map(|lit| self.asserts(lit)).copied());
        core.sort_unstable();
        core.dedup();
        core
    }

    #[inline]
    pub fn implies(&self, atom: Lit) -> &[Lit] {
        &self.implies[atom.index()]
    }

    /// The atom's joins: those that are also found from a premise that has few, and the others.
    #[inline]
    pub fn joins(&self, atom: Lit) -> (&[Join], &[Join]) {
        let joins = &self.joins[atom.index()];
        joins.split_at(if joins.len() > 32 { self.shared.get(&atom).copied().unwrap_or(0) } else { 0 })
    }

    /// (s, B) for each A ⊑ ∀s.B.
    #[inline]
    pub fn passes(&self, atom: Lit) -> &[(Role, Lit)] {
        &self.passes[atom.index()]
    }

    /// What the atom passes to a neighbour that is reached along all of these roles.
    #[inline]
    pub fn passed(&self, atom: Lit, roles: impl Iterator<Item = Role> + Clone) -> impl Iterator<Item = Lit> {
        let along = move |s: Role| roles.clone().any(|role| self.theory.roles().is_sub(role, s));
        self.passes(atom).iter().filter(move |&&(s, _)| along(s)).map(|&(_, passed)| passed)
    }

    #[inline]
    pub fn is_passed_along(&self, role: Role) -> bool {
        self.passed_along[role.index()] || self.theory.roles().entry(role) != Lit::TRUE
    }

    /// What an element gets for being reached along the role.
    pub fn entry(&self, role: Role) -> &[Lit] {
        self.asserts(self.theory.roles().entry(role))
    }

    /// The atoms of a literal, with each class that only implies other atoms replaced by those. Any element with these
    /// atoms can be put into those classes, so both have the same consequences otherwise.
    pub fn essence(&self, lit: Lit) -> Vec<Lit> {
        let is_inert = |atom: Lit| {
            matches!(self.theory.formulas[atom], Node::Class(_))
                && atom.is_positive()
                && !(self.theory.info(!atom).active || self.atom(atom).vital || self.atom(atom).passes)
                && self.joins[atom.index()].is_empty()
        };
        let (mut seen, mut pending) = (FxHashSet::default(), self.asserts(lit).to_vec());
        while let Some(atom) = pending.pop() {
            if seen.insert(atom) && is_inert(atom) {
                pending.extend(self.implies(atom));
            }
        }
        let mut essence = Vec::from_iter(seen.into_iter().filter(|&atom| !is_inert(atom)));
        essence.sort_unstable();
        essence
    }

    pub fn at_most(&self, atom: Lit) -> &AtMost {
        &self.at_most[&atom]
    }

    /// The individual that the one successor of this at-least restriction must be.
    pub fn named_filler(&self, at_least: Lit) -> Option<dl_syntax::IndividualId> {
        let (number, _, filler) = self.theory.formulas.restriction(at_least);
        self.asserts(filler).iter().find_map(|&atom| self.theory.nominal(atom)).filter(|_| number == 1)
    }

    /// ```text
    /// ≥n r.C covers ≥m s.D     if n ≥ m, r ⊑ s, and C ⊑ D by rules with one premise
    /// ```
    pub fn cover(&self, at_least: Lit) -> &Cover {
        self.covers[at_least.node()].get_or_init(|| {
            let (formulas, roles) = (&self.theory.formulas, self.theory.roles());
            let (number, role, filler) = formulas.restriction(at_least);
            let (mut told, mut pending) = (FxHashSet::from_iter([Lit::TRUE]), self.asserts(filler).to_vec());
            while let Some(atom) = pending.pop() {
                if told.insert(atom) {
                    pending.extend(self.implies(atom));
                }
            }
            let is_covered = |&other: &Lit| {
                let (m, s, wider) = formulas.restriction(other);
                m <= number && roles.is_sub(role, s) && self.asserts(wider).iter().all(|atom| told.contains(atom))
            };
            let covered = told.iter().filter_map(|atom| self.by_filler.get(atom)).flatten().copied().filter(is_covered);
            let rank = 4 * (told.len() + roles.supers(role).len()) as u32 + number.min(3);
            Box::new(Cover { rank, covered: covered.collect() })
        })
    }
}

/// Whether one of the premises says that the atom, an ∃, has a witness.
fn is_witnessed(theory: &Theory, premises: &[Lit], atom: Lit) -> bool {
    atom.is_positive()
        && matches!(theory.formulas[atom], Node::AtLeast(1, ..))
        && matches!(theory.guard(atom), Guard { name, exact: true } if premises.contains(&name))
}

/// What must be known of the whole theory before a row is written.
struct Survey<'a> {
    theory: &'a Theory,
    /// By role: whether an edge can be along it.
    travelled: Vec<bool>,
    /// By literal: whether it is a ∀ that nothing looks for in a label.
    foldable: Vec<bool>,
    disjuncts: Vec<Lit>,
    /// By class: the ∃ that it implies, and that some rule for it has a witness of.
    definitional: FxHashMap<Lit, Vec<Lit>>,
}

impl<'a> Survey<'a> {
    fn new(theory: &'a Theory, assertions: &Assertions) -> Self {
        let (formulas, roles) = (&theory.formulas, theory.roles());
        let mut travelled = vec![false; roles.count()];
        let required = formulas.restrictions().filter(|&(lit, ..)| theory.info(lit).active).map(|(_, _, role, _)| role);
        for role in FxHashSet::from_iter(
            required
                .chain(assertions.edges.iter().map(|&(_, role, _)| role))
                .chain(theory.safe_rules().derived_roles()),
        ) {
            roles.supers(role).iter().chain(roles.supers(role.inverse())).for_each(|s| travelled[s.index()] = true);
        }
        let mut survey =
            Self { theory, travelled, foldable: Vec::new(), disjuncts: Vec::new(), definitional: FxHashMap::default() };
        let is_disjunction = |lit: &Lit| !lit.is_positive() && theory.info(*lit).active;
        let disjunctions = survey.lits().filter(|&lit| matches!(formulas[lit], Node::And(_))).filter(is_disjunction);
        for disjunct in disjunctions.flat_map(|lit| formulas.disjuncts(lit)) {
            survey.disjuncts.extend(formulas.conjuncts(&disjunct));
        }
        let is_foldable = |lit: Lit| {
            matches!(formulas[lit], Node::AtLeast(1, ..))
                && !lit.is_positive()
                && !theory.rules().watching(lit).rules.iter().any(|watch| survey.is_join(watch))
        };
        survey.foldable = survey.lits().map(is_foldable).collect();
        survey.disjuncts.iter().for_each(|lit| survey.foldable[(!lit.positive()).index()] = false);
        for rule in theory.rules().stated().iter().filter(|rule| matches!(formulas[rule.head], Node::Class(_))) {
            if rule.head.is_positive() && rule.triggers.iter().any(|&lit| !matches!(formulas[lit], Node::Class(_))) {
                let told = theory.rules().watching(rule.head).rules.iter().filter(|watch| watch.other == Lit::TRUE);
                let implied = told.flat_map(|watch| formulas.conjuncts(&watch.head)).copied();
                let list = survey.definitional.entry(rule.head).or_default();
                list.extend(implied.filter(|&atom| is_witnessed(theory, &rule.triggers, atom)));
                list.sort_unstable();
                list.dedup();
            }
        }
        survey
    }

    fn lits(&self) -> impl Iterator<Item = Lit> + use<> {
        (0..self.theory.lit_count() / 2).map(Lit::of_node).flat_map(|lit| [lit, !lit])
    }

    fn definitional(&self, class: Lit) -> &[Lit] {
        self.definitional.get(&class).map_or(&[], Vec::as_slice)
    }

    /// Whether a context can hold the literal. It knows nothing of its parent.
    fn is_possible(&self, lit: Lit) -> bool {
        match self.theory.formulas[lit] {
            Node::Edge(_) | Node::Up(_) | Node::Fact(..) => false,
            _ => self.theory.info(lit).active || self.theory.nominal(lit).is_some(),
        }
    }

    fn is_join(&self, watch: &Watch) -> bool {
        let premises = || self.theory.rules().all()[watch.rule as usize].triggers.iter();
        watch.other != Lit::TRUE && self.is_possible(watch.other) && premises().all(|&lit| self.is_possible(lit))
    }

    fn atoms(&self) -> Vec<Atom> {
        let (theory, formulas) = (self.theory, &self.theory.formulas);
        let atom = |lit: Lit| {
            let shape = match (&formulas[lit], lit.is_positive()) {
                (Node::Data(_), _) => Shape::Data,
                _ if !self.is_possible(lit) => Shape::Plain,
                (Node::AtLeast(..), true) => Shape::AtLeast,
                (Node::AtLeast(2.., ..), false) => Shape::AtMost,
                (Node::And(_), false) => Shape::Disjunction,
                (Node::Nominal(_), true) => Shape::Nominal,
                _ => Shape::Plain,
            };
            let is_loop = lit.is_positive() && matches!(formulas[lit], Node::Loop(_));
            let vital = !matches!(shape, Shape::Plain | Shape::AtMost) || is_loop || lit == Lit::FALSE;
            Atom { shape, vital, ..Atom::default() }
        };
        let mut atoms = Vec::from_iter(self.lits().map(atom));
        self.disjuncts.iter().for_each(|lit| atoms[lit.index()].disjunct = true);
        let names = self.disjuncts.iter().map(|lit| lit.positive()).filter(|&lit| formulas.is_name(lit));
        names.for_each(|lit| atoms[lit.index()].vital = true);
        for (lit, _, _, filler) in formulas.restrictions().filter(|&(_, number, ..)| number > 1) {
            // ⊤ is in no label, and must not pass for a guard that is absent.
            if theory.info(!lit).active && theory.guard(filler).name != Lit::TRUE {
                let guard = &mut atoms[theory.guard(filler).name.index()];
                (guard.guards, guard.vital) = (true, true);
            }
        }
        atoms
    }
}
