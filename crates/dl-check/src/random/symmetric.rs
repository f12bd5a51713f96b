//! Symmetric problems, half of them with a small flaw that an unsound use of symmetry would overlook.

use dl_syntax::{Axiom, Concept, ConceptId, Query};
use rustc_hash::FxHashMap;

use super::Generator;

impl Generator {
    pub fn symmetric(&mut self) -> Query {
        let mut parts = match self.rng.u32(..4) {
            0 => self.pigeonhole(),
            1 => self.branching(),
            _ => self.orbits(),
        };
        for _ in 0..self.rng.u32(..4).saturating_sub(1) {
            self.flaw(&mut parts);
        }
        // Some of it may move into the TBox, or all of it into a successor.
        let role = self.role();
        match self.rng.u32(..8) {
            0 => {
                let guard = self.kb.terms.named("GUARD");
                for part in parts.split_off(self.rng.usize(..=parts.len())) {
                    self.kb.add(Axiom::SubClass(guard, part));
                }
                parts.push(guard);
            }
            1 => {
                parts = parts.into_iter().map(|part| self.kb.terms.all(role, part)).collect();
                let fillers = [self.literal(), self.literal()];
                parts.extend(fillers.map(|filler| self.kb.terms.some(role, filler)));
            }
            _ => {}
        }
        Query::Satisfiable(self.kb.terms.and(parts))
    }

    fn flaw(&mut self, parts: &mut Vec<ConceptId>) {
        let position = self.rng.usize(..parts.len());
        match self.rng.u32(..6) {
            0 if parts.len() > 1 => _ = parts.swap_remove(position),
            1 => {
                let escape = self.literal();
                parts[position] = self.kb.terms.or([parts[position], escape]);
            }
            2 => parts.push(self.concept_up_to(2)),
            3 => {
                // One deep successor is ruled out.
                let (role, literals) = (self.roles[0], [self.literal(), self.literal()]);
                let clause = self.kb.terms.or(literals);
                parts.push((0..self.rng.u32(1..=3)).fold(clause, |inner, _| self.kb.terms.all(role, inner)));
            }
            _ => {
                let axiom = Axiom::SubClass(self.literal(), self.concept_up_to(1));
                self.kb.add(axiom);
            }
        }
    }

    /// Every pigeon is in a hole, and no hole has two. A cell may be negated or under a restriction.
    fn pigeonhole(&mut self) -> Vec<ConceptId> {
        let holes = self.rng.usize(2..=2 + self.size);
        let (pigeons, role, style) = (holes + usize::from(self.percent(60)), self.roles[0], self.rng.u32(..6));
        self.names =
            (0..pigeons * holes).map(|i| self.kb.terms.named(&format!("P{}X{}", i / holes, i % holes))).collect();
        let cell = |name| match style {
            0 => self.kb.terms.not(name),
            1 if self.rng.bool() => self.kb.terms.not(name),
            2 => self.kb.terms.all(role, name),
            3 if self.rng.bool() => self.kb.terms.some(role, name),
            _ => name,
        };
        let cells: Vec<ConceptId> = self.names.clone().into_iter().map(cell).collect();
        let terms = &mut self.kb.terms;
        let mut parts = Vec::from_iter(cells.chunks(holes).map(|row| terms.or(row.iter().copied())));
        for (i, &cell) in cells.iter().enumerate() {
            for &rival in cells.iter().skip(i).step_by(holes).skip(1) {
                let both = terms.and([cell, rival]);
                parts.push(terms.not(both));
            }
        }
        parts
    }

    /// Each level splits on one name and passes the earlier ones on, so that the leaves show every assignment.
    fn branching(&mut self) -> Vec<ConceptId> {
        let (depth, role) = (self.rng.usize(2..=2 + self.size), self.roles[0]);
        self.names = (0..depth).map(|i| self.kb.terms.named(&format!("A{i}"))).collect();
        let leaf = Vec::from_iter((0..self.rng.usize(1..=depth + 1)).map(|_| self.literal()));
        let terms = &mut self.kb.terms;
        let mut claims = vec![(depth, terms.or(leaf))];
        for (level, &name) in self.names.iter().enumerate() {
            let signs = [name, terms.not(name)];
            for (literal, opposite) in [(signs[0], signs[1]), (signs[1], signs[0])] {
                claims.push((level, terms.some(role, literal)));
                let stays = terms.all(role, literal);
                claims.extend((level + 1..depth).map(|later| (later, terms.or([opposite, stays]))));
            }
        }
        let skip = usize::from(self.rng.bool());
        let at_level = |(level, claim)| (0..level).fold(claim, |inner, _| terms.all(role, inner));
        claims.into_iter().skip(skip).map(at_level).collect()
    }

    /// Random concepts and axioms, with all their images under one renaming.
    fn orbits(&mut self) -> Vec<ConceptId> {
        let mut targets = self.names.clone();
        self.rng.shuffle(&mut targets);
        let flips = self.rng.bool();
        let targets = Vec::from_iter(targets.into_iter().map(|name| if flips { self.either_sign(name) } else { name }));
        let swap_roles = self.percent(30);
        let (mut parts, mut axioms) = (Vec::new(), Vec::new());
        for _ in 0..=self.size {
            parts.push(self.clause());
        }
        if self.percent(40) {
            axioms.push(Axiom::SubClass(self.concept_up_to(1), self.concept_up_to(2)));
        }
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            let image = self.renamed(part, &targets, swap_roles);
            if !parts.contains(&image) {
                parts.push(image);
            }
            next += 1;
        }
        while let Some(axiom) = axioms.pop() {
            if !self.kb.axioms().any(|known| *known == axiom) {
                axioms.push(axiom.map_concepts(|c| self.renamed(c, &targets, swap_roles)));
                self.kb.add(axiom);
            }
        }
        parts
    }

    /// Double negations cancel, so that the orbit is finite.
    fn renamed(&mut self, root: ConceptId, targets: &[ConceptId], swap_roles: bool) -> ConceptId {
        let (terms, first, last) = (&mut self.kb.terms, self.roles[0], self.roles[self.roles.len() - 1]);
        let swapped = |role| {
            if !swap_roles {
                role
            } else if role == first {
                last
            } else {
                first
            }
        };
        let mut images = FxHashMap::default();
        for id in terms.reachable([root]) {
            let image = match terms[id].map(|c| images[&c]) {
                Concept::Name(class) => targets[class.index()],
                Concept::Not(c) if matches!(terms[c], Concept::Not(_)) => terms[c].operands()[0],
                concept => terms.add(super::scramble::map_role(concept, swapped)),
            };
            images.insert(id, image);
        }
        images[&root]
    }
}
