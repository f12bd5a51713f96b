//! Random axioms.

use dl_syntax::{Axiom, Characteristic, Concept, ConceptId, Query, Role, Source, Statement};

use super::{Generator, Profile};

impl Generator {
    pub fn axioms(&mut self) {
        if self.profile == Profile::Concept {
            return;
        }
        self.role_axioms();
        for _ in 0..self.rng.usize(1..=1 + self.size) {
            let axiom = self.class_axiom();
            self.kb.add(axiom);
        }
        self.assertions(2 * self.individuals.len());
    }

    fn has_role_axioms(&self) -> bool {
        self.profile == Profile::Shf || self.has_shiq()
    }

    pub fn role_axioms(&mut self) {
        for _ in 0..if self.has_role_axioms() { self.rng.usize(1..=1 + self.roles.len()) } else { 0 } {
            let axiom = self.role_axiom();
            self.kb.add(axiom);
        }
    }

    pub fn assertions(&mut self, at_most: usize) {
        for _ in 0..if self.individuals.is_empty() { 0 } else { self.rng.usize(1..=at_most) } {
            let axiom = self.assertion();
            self.kb.add(axiom);
        }
    }

    fn several<T>(&mut self, mut make: impl FnMut(&mut Self) -> T) -> Box<[T]> {
        (0..if self.percent(25) { 3 } else { 2 }).map(|_| make(self)).collect()
    }

    pub fn class_axiom(&mut self) -> Axiom {
        let (name, weight) = (self.name(), self.rng.usize(1..=3));
        match self.rng.u32(..40) {
            0..12 => Axiom::SubClass(name, self.concept(weight)),
            12..21 => Axiom::Equivalent([name, self.concept(weight)].into()),
            21..28 => Axiom::SubClass(self.concept_up_to(2), self.concept_up_to(2)),
            28..31 => Axiom::SubClass(ConceptId::TOP, self.concept(weight)),
            31..33 => Axiom::Domain(self.role(), self.concept_up_to(1)),
            33..35 => Axiom::Range(self.role(), self.concept_up_to(1)),
            35 => Axiom::Disjoint(self.several(Self::name)),
            36 => Axiom::Disjoint(self.several(|this| this.concept_up_to(1))),
            37 => Axiom::DisjointUnion(name, self.several(|this| this.concept_up_to(1))),
            _ => Axiom::Equivalent(self.several(|this| this.concept_up_to(2))),
        }
    }

    fn role_axiom(&mut self) -> Axiom {
        use Characteristic::*;
        loop {
            let position = self.rng.usize(..self.roles.len());
            let (role, is_simple) = (self.roles[position], position < self.simple);
            // Roles that may be put below or beside this one without harm to simplicity or regularity.
            let below = if is_simple { self.simple } else { position + 1 };
            let (lower, sriq) = (self.role_among(below), self.has_sriq());
            return match self.rng.u32(..32) {
                0..8 if lower != role => Axiom::SubRole(lower, role),
                8 if is_simple && lower != role => Axiom::EquivalentRoles([lower, role].into()),
                9 if is_simple && self.has_shiq() => Axiom::InverseRoles(lower, role),
                10..16 if !is_simple => Axiom::Characteristic(Transitive, role),
                10..14 => Axiom::Characteristic(Functional, role),
                14..16 if self.has_shiq() => Axiom::Characteristic(InverseFunctional, role),
                16 if self.has_shiq() => Axiom::Characteristic(Symmetric, role),
                17 if self.profile != Profile::Shiq => Axiom::Characteristic(Reflexive, role),
                18 if self.profile == Profile::Shf => Axiom::Characteristic(Reflexive, role),
                18 if sriq && is_simple => Axiom::Characteristic(Irreflexive, role),
                19 if sriq && is_simple => Axiom::Characteristic(Asymmetric, role),
                20..22 if sriq && is_simple && lower != role => Axiom::DisjointRoles([lower, role].into()),
                22..31 if sriq && !is_simple => {
                    let mut path = self.several(|this| this.role_among(position));
                    match self.rng.u32(..3) {
                        0 => path[0] = role,
                        1 => path[path.len() - 1] = role,
                        _ => {}
                    }
                    Axiom::Chain(path, role)
                }
                31 if self.profile == Profile::Nominals && !is_simple => Axiom::SubRole(lower, Role::TOP),
                _ => continue,
            };
        }
    }

    fn assertion(&mut self) -> Axiom {
        let (a, b) = (self.individual(), self.individual());
        match self.rng.u32(..24) {
            0..10 => Axiom::Related(a, self.role(), b),
            10 => Axiom::NotRelated(a, self.role(), b),
            11 if a != b => Axiom::Same([a, b].into()),
            12..14 if a != b => Axiom::Different([a, b].into()),
            14 if a != b => Axiom::Different(self.individuals.as_slice().into()),
            15 if self.profile == Profile::Nominals => {
                Axiom::HasKey(self.literal(), [self.simple_role()].into(), [].into())
            }
            _ => Axiom::Instance(a, self.concept_up_to(2)),
        }
    }

    /// Axioms to be entailed. Some are consequences by construction, or else few would be.
    pub fn goals(&mut self) -> Vec<Statement> {
        let mut goals = Vec::new();
        while goals.is_empty() || goals.len() < 2 && self.percent(20) {
            let axiom = match self.rng.u32(..4) {
                0 | 1 if self.has_role_axioms() => self.role_axiom(),
                2 if !self.individuals.is_empty() => self.assertion(),
                _ => self.class_axiom(),
            };
            if self.percent(40) {
                // Lists are turned round, so that the goal is not simply one of the axioms.
                self.kb.add(match axiom.clone() {
                    Axiom::Related(a, r, b) => Axiom::Related(b, r.inverse(), a),
                    Axiom::NotRelated(a, r, b) => Axiom::NotRelated(b, r.inverse(), a),
                    Axiom::Same(list) => Axiom::Same(list.iter().rev().copied().collect()),
                    Axiom::Different(list) => Axiom::Different(list.iter().rev().copied().collect()),
                    Axiom::SubRole(r, s) if self.has_shiq() => Axiom::SubRole(r.inverse(), s.inverse()),
                    Axiom::Characteristic(kind, r) if self.has_shiq() => Axiom::Characteristic(kind, r.inverse()),
                    other => other,
                });
            }
            if !matches!(axiom, Axiom::HasKey(..)) {
                goals.push(Statement { axiom, source: Source::default() });
            }
        }
        goals
    }

    /// A name, an existential restriction or a conjunction, as in EL.
    fn description(&mut self, depth: usize) -> ConceptId {
        match self.rng.u32(..10) {
            0..4 if depth > 0 => {
                let (role, filler) = (self.role(), self.description(depth - 1));
                self.kb.terms.some(role, filler)
            }
            4..7 if depth > 0 => {
                let parts = [self.name(), self.description(depth - 1)];
                self.kb.terms.and(parts)
            }
            _ => self.name(),
        }
    }

    pub fn ontology(&mut self) -> Query {
        self.role_axioms();
        let wild = [0, 10, 30][self.rng.usize(..3)];
        for _ in 0..self.names.len() + self.rng.usize(..self.names.len()) {
            let (name, role, other) = (self.name(), self.role(), self.name());
            let axiom = match self.rng.u32(..24) {
                _ if self.percent(wild) => self.class_axiom(),
                0..4 => Axiom::SubClass(name, self.kb.terms.some(role, other)),
                4..10 => Axiom::SubClass(name, self.description(2)),
                10..14 => Axiom::Equivalent([name, self.description(2)].into()),
                14..18 => Axiom::SubClass(self.description(2), self.description(1)),
                18..20 => Axiom::SubClass(name, self.kb.terms.all(role, other)),
                20 => Axiom::Domain(role, other),
                21 => Axiom::Range(role, other),
                22 if name != other => Axiom::Disjoint([name, other].into()),
                _ => {
                    let at_most_one = Concept::AtMost(1, self.simple_role(), other);
                    Axiom::SubClass(name, self.kb.terms.add(at_most_one))
                }
            };
            self.kb.add(axiom);
        }
        self.assertions(self.individuals.len());
        Query::Subsumed { sub: self.name(), sup: self.name() }
    }
}
