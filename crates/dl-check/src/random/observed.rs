//! Symmetric clauses with few models, and observers that each rule some of them out from elsewhere. Whoever prefers
//! one model without heeding the observers makes a satisfiable problem unsatisfiable.

use dl_syntax::{Axiom, Characteristic, Concept, ConceptId, Query};

use super::{Generator, Profile};

impl Generator {
    pub fn observed(&mut self) -> Query {
        let (r, has_axioms) = (self.roles[0], self.profile != Profile::Concept);
        let cells = self.cells();
        let clauses = if self.percent(70) { self.placement(&cells) } else { self.parities(&cells) };
        let all = self.kb.terms.and(clauses.iter().copied());
        let mut parts = Vec::new();
        let places = if self.individuals.is_empty() { 6 + usize::from(has_axioms) } else { 9 };
        match self.rng.usize(..places) {
            0 | 1 => parts.push(all),
            2 => parts.push(self.kb.terms.some(r, all)),
            3 | 4 => {
                let (own, passed) = clauses.split_at(self.rng.usize(..=clauses.len()));
                let [own, passed] = [own, passed].map(|some| self.kb.terms.and(some.iter().copied()));
                let passed = self.kb.terms.all(r, passed);
                parts.push(self.perhaps(passed));
                for _ in 0..self.rng.u32(1..=3) {
                    let wish = if self.rng.bool() { self.wish(&cells) } else { self.literal() };
                    let filler = self.kb.terms.and([own, wish]);
                    parts.push(self.kb.terms.some(r, filler));
                }
            }
            5 => {
                let (passed, wish) = (self.kb.terms.all(r, all), self.wish(&cells));
                let [plain, wishing] = [ConceptId::TOP, wish].map(|filler| self.kb.terms.some(r, filler));
                let first = self.kb.terms.and([passed, plain]);
                let others =
                    if self.rng.bool() { self.kb.terms.all(r, wishing) } else { self.kb.terms.some(r, wishing) };
                parts.extend([self.kb.terms.some(r, first), others]);
            }
            6 => clauses.iter().for_each(|&clause| self.kb.add(Axiom::SubClass(ConceptId::TOP, clause))),
            _ => {
                for _ in 0..self.rng.u32(1..=2) {
                    let (individual, wish) = (self.individual(), self.wish(&cells));
                    let concept = if self.rng.bool() { all } else { self.kb.terms.and([all, wish]) };
                    self.kb.add(Axiom::Instance(individual, concept));
                }
            }
        }
        for _ in 0..self.rng.u32(..4) {
            self.observer(&cells, &mut parts);
        }
        let (concept, wish) = (self.kb.terms.and(parts), self.wish(&cells));
        match self.rng.u32(..8) {
            0 => Query::Subsumed { sub: concept, sup: wish },
            1 | 2 if !self.individuals.is_empty() => {
                let individual = self.individual();
                self.kb.add(Axiom::Instance(individual, concept));
                Query::Consistent
            }
            _ if concept == ConceptId::TOP => Query::Consistent,
            _ => Query::Satisfiable(concept),
        }
    }

    /// Twelve names or restrictions, which now and then share a name.
    fn cells(&mut self) -> Vec<ConceptId> {
        let (style, role) = (self.rng.u32(..8), self.roles[self.rng.usize(..self.roles.len())]);
        let cell = |index: usize| {
            let index = if style == 1 && self.percent(30) { self.rng.usize(..12) } else { index };
            let name = self.kb.terms.named(&format!("X{index}"));
            let literal = self.either_sign(name);
            match style {
                0 | 1 if self.rng.bool() => self.kb.terms.all(role, literal),
                0..=2 if self.rng.bool() => self.kb.terms.some(role, literal),
                _ => literal,
            }
        };
        (0..12).map(cell).collect()
    }

    /// Three pigeons, or at times four, in three holes.
    fn placement(&mut self, cells: &[ConceptId]) -> Vec<ConceptId> {
        let cells = &cells[..if self.percent(15) { 12 } else { 9 }];
        let terms = &mut self.kb.terms;
        let mut clauses = Vec::from_iter(cells.chunks(3).map(|row| terms.or(row.iter().copied())));
        for (index, &cell) in cells.iter().enumerate() {
            for &rival in cells[index..].iter().step_by(3).skip(1) {
                let both = terms.and([cell, rival]);
                clauses.push(terms.not(both));
            }
        }
        clauses
    }

    /// A parity at each vertex of the complete bipartite graph on three and three, as nested ↔.
    fn parities(&mut self, cells: &[ConceptId]) -> Vec<ConceptId> {
        let mut clauses = Vec::new();
        let is_odd = self.percent(15);
        for vertex in 0..6 {
            let [a, b, c] =
                [0, 1, 2].map(|other| cells[if vertex < 3 { 3 * vertex + other } else { 3 * other + vertex - 3 }]);
            let terms = &mut self.kb.terms;
            let a = if is_odd && vertex == 0 { terms.not(a) } else { a };
            let mut implications = |x, y| {
                let [not_x, not_y] = [x, y].map(|side| terms.not(side));
                let both = [terms.or([not_x, y]), terms.or([x, not_y])];
                (both, terms.and(both))
            };
            let (_, same) = implications(a, b);
            clauses.extend(implications(same, c).0);
        }
        clauses
    }

    /// A cell in use, or the name in it, with either sign.
    fn wish(&mut self, cells: &[ConceptId]) -> ConceptId {
        let cell = cells[self.rng.usize(..9)];
        let inner = self.kb.terms[cell].operands().first().copied().filter(|_| self.percent(25));
        self.either_sign(inner.unwrap_or(cell))
    }

    /// The concept, or a disjunction that hides whether it is needed.
    fn perhaps(&mut self, concept: ConceptId) -> ConceptId {
        let terms = &mut self.kb.terms;
        let name = terms.named("OTHER");
        let (negation, role) = (terms.not(name), self.roles[self.roles.len() - 1]);
        let sides = [terms.some(role, name), terms.all(role, negation)];
        let escape = match self.rng.u32(..4) {
            0 => terms.and(sides),
            1 => sides[0],
            _ => ConceptId::BOTTOM,
        };
        terms.or([concept, escape])
    }

    fn observer(&mut self, cells: &[ConceptId], parts: &mut Vec<ConceptId>) {
        const TOP: ConceptId = ConceptId::TOP;
        let (r, wish, other) = (self.roles[0], self.wish(cells), self.wish(cells));
        let kinds = match self.profile {
            Profile::Concept => 4,
            Profile::Tbox => 8,
            _ if self.individuals.is_empty() => 12,
            _ => 16,
        };
        let (below, role) = (self.kb.terms.all(r, wish), self.roles[self.rng.usize(..self.roles.len())]);
        match self.rng.u32(..kinds) {
            0 => parts.push(self.perhaps(below)),
            1 => parts.push(self.kb.terms.all(r, below)),
            2 => parts.push(self.kb.terms.some(r, wish)),
            3 => parts.push(self.kb.terms.or([wish, other])),
            4 => self.kb.add(Axiom::SubClass(other, wish)),
            5 => self.kb.add(Axiom::Range(role, wish)),
            6 => self.kb.add(Axiom::Domain(role, wish)),
            7 => {
                let (guard, successor) = (self.kb.terms.named("GUARD"), self.kb.terms.some(r, wish));
                self.kb.add(Axiom::SubClass(guard, if self.rng.bool() { below } else { successor }));
                parts.push(guard);
            }
            8 | 9 => {
                let back = self.kb.terms.all(r.inverse(), wish);
                let seen = self.kb.terms.some(r, back);
                parts.push(if self.rng.bool() { seen } else { self.kb.terms.all(r, seen) });
            }
            10 => parts.extend([self.kb.terms.add(Concept::AtMost(1, r, TOP)), self.kb.terms.some(r, wish)]),
            11 => {
                let kind = if self.rng.bool() { Characteristic::Symmetric } else { Characteristic::Reflexive };
                self.kb.add(Axiom::Characteristic(kind, r));
                parts.push(self.kb.terms.all(r, below));
            }
            12 | 13 => {
                let (individual, twin) = (self.individual(), self.individual());
                self.kb.add(Axiom::Instance(twin, wish));
                self.kb.add(Axiom::Same([individual, twin].into()));
                parts.push(self.kb.terms.add(Concept::Nominal(individual)));
            }
            14 => {
                let (from, to) = (self.individual(), self.individual());
                self.kb.add(Axiom::Related(from, r, to));
                self.kb.add(Axiom::Instance(from, below));
            }
            _ => {
                let individual = self.individual();
                let only = self.kb.terms.add(Concept::Nominal(individual));
                self.kb.add(Axiom::SubClass(TOP, only));
                parts.push(self.kb.terms.some(r, wish));
            }
        }
    }
}
