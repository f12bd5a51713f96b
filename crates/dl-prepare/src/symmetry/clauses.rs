//! Clauses in one array, and unit propagation over them.

use std::ops::{Index, Not};

/// Twice the variable, plus one if it is negated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Lit(u32);

impl Lit {
    pub fn positive(variable: usize) -> Self {
        Self(2 * variable as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn variable(self) -> usize {
        self.index() / 2
    }

    pub fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl From<i32> for Lit {
    fn from(literal: i32) -> Self {
        Self(2 * literal.unsigned_abs() + u32::from(literal < 0))
    }
}

impl From<Lit> for i32 {
    fn from(lit: Lit) -> Self {
        if lit.is_negative() { -(lit.variable() as Self) } else { lit.variable() as Self }
    }
}

/// Many short lists in one array.
#[derive(Clone, Debug)]
pub(super) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T: Copy + Default> Lists<T> {
    /// So many lists, from pairs of a list's number and an item.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0; count + 2];
        pairs.clone().for_each(|(list, _)| starts[list + 2] += 1);
        (2..starts.len()).for_each(|list| starts[list] += starts[list - 1]);
        let mut items = vec![T::default(); starts[count + 1] as usize];
        pairs.for_each(|(list, item)| {
            items[starts[list + 1] as usize] = item;
            starts[list + 1] += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn size(&self) -> usize {
        self.items.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }

    pub fn append(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(u32::try_from(self.items.len()).expect("fewer than 2³² items"));
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}

/// Each is sorted, and has no variable twice.
pub(super) type Clauses = Lists<Lit>;

impl Clauses {
    /// Adds the clause unless it is a tautology. Gives its greatest literal.
    pub fn push(&mut self, clause: impl IntoIterator<Item = Lit>) -> Option<Lit> {
        let mut clause = smallvec::SmallVec::<[Lit; 8]>::from_iter(clause);
        clause.sort_unstable();
        clause.dedup();
        if clause.windows(2).all(|pair| pair[0] != !pair[1]) {
            self.append(clause.iter().copied());
        }
        clause.last().copied()
    }
}

/// Clauses under a partial assignment.
pub(super) struct Propagator {
    pub clauses: Clauses,
    /// By literal.
    occurrences: Lists<u32>,
    /// By clause: how many of its literals have not been found false.
    open: Vec<u32>,
    /// By literal.
    holds: Vec<bool>,
    /// The literals that hold, in order.
    pub trail: Vec<Lit>,
    /// How many of them have been propagated.
    head: usize,
    /// Occurrences visited.
    pub work: usize,
}

impl Propagator {
    pub fn new(clauses: Clauses, variables: usize) -> Self {
        let pairs = clauses.iter().zip(0..).flat_map(|(clause, id)| clause.iter().map(move |lit| (lit.index(), id)));
        let occurrences = Lists::grouped(2 * variables, pairs);
        let open = clauses.iter().map(|clause| clause.len() as u32).collect();
        let (holds, work) = (vec![false; 2 * variables], clauses.size() + variables);
        Self { clauses, occurrences, open, holds, trail: Vec::new(), head: 0, work }
    }

    pub fn holds(&self, lit: Lit) -> bool {
        self.holds[lit.index()]
    }

    pub fn is_open(&self, lit: Lit) -> bool {
        !self.holds(lit) && !self.holds(!lit)
    }

    pub fn occurrences(&self, lit: Lit) -> usize {
        self.occurrences[lit.index()].len()
    }

    /// Propagates the clauses of one literal. False on a conflict.
    pub fn start(&mut self) -> bool {
        let short = Vec::from_iter(self.clauses.iter().filter(|clause| clause.len() < 2).map(|c| c.first().copied()));
        short.into_iter().all(|unit| unit.is_some_and(|lit| self.assign(lit)))
    }

    /// Makes the literal true, and propagates. False on a conflict.
    pub fn assign(&mut self, lit: Lit) -> bool {
        if !self.is_open(lit) {
            return self.holds(lit);
        }
        self.holds[lit.index()] = true;
        self.trail.push(lit);
        let mut fine = true;
        while fine && let Some(&lit) = self.trail.get(self.head) {
            self.head += 1;
            self.work += self.occurrences(!lit);
            for &id in &self.occurrences[(!lit).index()] {
                self.open[id as usize] -= 1;
                if self.open[id as usize] < 2 {
                    match self.clauses[id as usize].iter().find(|&&lit| !self.holds[(!lit).index()]) {
                        Some(&last) if !std::mem::replace(&mut self.holds[last.index()], true) => self.trail.push(last),
                        Some(_) => {}
                        None => fine = false,
                    }
                }
            }
        }
        fine
    }

    /// How many literals would follow from this one, or `None` if a conflict would.
    pub fn probe(&mut self, lit: Lit) -> Option<usize> {
        let before = self.trail.len();
        let implied = self.assign(lit).then_some(self.trail.len() - before);
        for lit in &self.trail[before..self.head] {
            self.occurrences[(!*lit).index()].iter().for_each(|&id| self.open[id as usize] += 1);
        }
        self.trail.drain(before..).for_each(|lit| self.holds[lit.index()] = false);
        self.head = before;
        implied
    }

    pub fn has_pure_literals(&self, frozen: &[bool]) -> bool {
        let mut lits = (0..frozen.len()).filter(|&variable| !frozen[variable]).map(Lit::positive);
        lits.any(|lit| (self.occurrences(lit) == 0) != (self.occurrences(!lit) == 0))
    }

    /// Makes literals true whose negations are in no unsatisfied clause, while there are any. Gives them, and what is
    /// left of the clauses.
    pub fn without_pure_literals(mut self, frozen: &[bool]) -> (Vec<Lit>, Clauses) {
        let mut live = Vec::from_iter(self.occurrences.iter().map(<[u32]>::len));
        let mut satisfied = vec![false; self.clauses.len()];
        let (mut pure, mut settled) = (Vec::new(), std::mem::take(&mut self.trail));
        let mut candidates = Vec::from_iter((0..live.len()).filter(|&lit| live[lit] == 0).map(|lit| !Lit(lit as u32)));
        loop {
            for lit in settled.drain(..) {
                for &id in &self.occurrences[lit.index()] {
                    if !std::mem::replace(&mut satisfied[id as usize], true) {
                        for &member in &self.clauses[id as usize] {
                            live[member.index()] -= 1;
                            candidates.extend((live[member.index()] == 0).then_some(!member));
                        }
                    }
                }
            }
            let Some(lit) = candidates.pop() else { break };
            if self.is_open(lit) && !frozen[lit.variable()] && live[lit.index()] > 0 {
                self.holds[lit.index()] = true;
                pure.push(lit);
                settled.push(lit);
            }
        }
        let mut left = Clauses::default();
        for (clause, _) in self.clauses.iter().zip(satisfied).filter(|(_, satisfied)| !satisfied) {
            left.append(clause.iter().copied().filter(|&lit| !self.holds(!lit)));
        }
        (pure, left)
    }
}
