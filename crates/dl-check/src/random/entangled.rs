//! Problems in which counting, inverses and role axioms must be combined, over several elements, to find a clash.

use dl_syntax::{Axiom, Concept, ConceptId, Query};

use super::{Generator, Profile};

impl Generator {
    /// Kinds of element K₀, K₁, … ask for neighbours of other kinds and restrict them; the names are their colours.
    pub fn entangled(&mut self) -> Query {
        let kinds = Vec::from_iter((0..self.rng.usize(2..=4)).map(|i| self.kb.terms.named(&format!("K{i}"))));
        if self.percent(70) {
            self.simple = self.roles.len() - usize::from(self.roles.len() > 1 && self.percent(30));
        }
        self.role_axioms();
        // Roles with a common super-role compete under its restrictions.
        for position in 0..self.simple - 1 {
            if self.percent(60) {
                let above = self.roles[self.simple - 1];
                let above = if self.percent(30) { above.inverse() } else { above };
                self.kb.add(Axiom::SubRole(self.roles[position], above));
            }
        }
        for (i, &kind) in kinds.iter().enumerate() {
            let (role, next) = (self.role(), kinds.get(i + 1).copied().unwrap_or_else(|| self.shade(&kinds)));
            let onward = self.kb.terms.some(role, next);
            self.kb.add(Axiom::SubClass(kind, onward));
            for _ in 0..self.rng.usize(2..=5) {
                let (first, second) = (self.demand(&kinds), self.percent(15).then(|| self.demand(&kinds)));
                let claim = self.kb.terms.or([first].into_iter().chain(second));
                let subject = if self.percent(15) { self.shade(&kinds) } else { kind };
                self.kb.add(Axiom::SubClass(subject, claim));
            }
        }
        for a in self.individuals.clone() {
            let (role, b, shade) = (self.role(), self.individual(), self.shade(&kinds));
            self.kb.add(Axiom::Related(a, role, b));
            self.kb.add(Axiom::Instance(a, shade));
        }
        self.assertions(2);
        if self.individuals.is_empty() || self.percent(30) {
            return Query::Satisfiable(kinds[0]);
        }
        self.kb.add(Axiom::Instance(self.individuals[0], kinds[0]));
        Query::Consistent
    }

    fn shade(&mut self, kinds: &[ConceptId]) -> ConceptId {
        match self.rng.u32(..10) {
            0..4 => kinds[self.rng.usize(..kinds.len())],
            4 if self.profile == Profile::Nominals => {
                let nominal = Concept::Nominal(self.individual());
                self.kb.terms.add(nominal)
            }
            _ => self.literal(),
        }
    }

    fn demand(&mut self, kinds: &[ConceptId]) -> ConceptId {
        let (role, simple, shade) = (self.role(), self.simple_role(), self.shade(kinds));
        let counted = if self.rng.bool() { ConceptId::TOP } else { shade };
        let concept = match self.rng.u32(..20) {
            0..4 => Concept::Some(role, shade),
            4..6 => Concept::AtLeast(self.rng.u32(2..=3), simple, counted),
            6..10 => Concept::AtMost(1, simple, counted),
            10..12 => Concept::AtMost(self.rng.u32(2..=3), simple, counted),
            12..15 => Concept::All(role, shade),
            15 => Concept::All(role, self.demand(kinds)),
            16 => Concept::Some(role, self.demand(kinds)),
            17 if self.percent(30) => Concept::AtMost(1, simple, self.demand(kinds)),
            _ => return self.literal(),
        };
        self.kb.terms.add(concept)
    }
}
