//! Random vocabularies, concepts and queries. Few names make clashes, and so both verdicts, common.

use dl_syntax::{Concept, ConceptId, IndividualId, KnowledgeBase, Problem, Query, Role};
use fastrand::Rng;

use super::Profile;

pub struct Generator {
    pub rng: Rng,
    pub profile: Profile,
    pub size: usize,
    pub kb: KnowledgeBase,
    pub names: Vec<ConceptId>,
    /// The first `simple` of them stay simple. A chain builds a role only from itself and earlier ones.
    pub roles: Vec<Role>,
    pub simple: usize,
    pub individuals: Vec<IndividualId>,
    /// The concepts made so far. Using them again ties the axioms and the query together.
    made: Vec<ConceptId>,
}

impl Generator {
    pub fn new(profile: Profile, seed: u64, size: usize) -> Self {
        let mut rng = Rng::with_seed((seed ^ (profile as u64) << 56).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let mut kb = KnowledgeBase::default();
        let names = match profile {
            Profile::Ontology => 3 + 3 * size,
            _ => rng.usize(2..=2 + size),
        };
        let names = (0..names).map(|i| kb.terms.named(&format!("A{i}"))).collect();
        let roles = match profile {
            Profile::Concept | Profile::Tbox | Profile::Symmetric | Profile::Closure => rng.usize(1..=2),
            Profile::Shf | Profile::Shiq => rng.usize(1..=3),
            _ => rng.usize(2..=4),
        };
        let simple = rng.usize(usize::from(profile != Profile::Shf)..=roles);
        let roles = (0..roles).map(|i| kb.terms.role(&format!("R{i}"))).collect();
        let individuals = match profile {
            Profile::Sriq | Profile::Ontology if rng.bool() => 0,
            Profile::Sriq | Profile::Ontology | Profile::Nominals => rng.usize(1..=2 + size),
            _ => 0,
        };
        let individuals = (0..individuals).map(|i| kb.terms.individuals.intern(&format!("I{i}"))).collect();
        Self { rng, profile, size, kb, names, roles, simple, individuals, made: Vec::new() }
    }

    /// Numbers the statements as lines.
    pub fn finish(mut self, query: Query) -> Problem {
        (1..).zip(&mut self.kb.statements).for_each(|(line, statement)| statement.source.line = line);
        Problem::new(self.kb, query)
    }

    pub fn percent(&mut self, chance: u32) -> bool {
        self.rng.u32(..100) < chance
    }

    /// Whether inverses and counting are allowed.
    pub fn has_shiq(&self) -> bool {
        self.profile == Profile::Shiq || self.has_sriq()
    }

    pub fn has_sriq(&self) -> bool {
        matches!(self.profile, Profile::Sriq | Profile::Nominals | Profile::Ontology)
    }

    pub fn name(&mut self) -> ConceptId {
        self.names[self.rng.usize(..self.names.len())]
    }

    pub fn individual(&mut self) -> IndividualId {
        self.individuals[self.rng.usize(..self.individuals.len())]
    }

    /// One of the first `count` roles, or its inverse.
    pub fn role_among(&mut self, count: usize) -> Role {
        let role = self.roles[self.rng.usize(..count)];
        if self.has_shiq() && self.percent(30) { role.inverse() } else { role }
    }

    pub fn role(&mut self) -> Role {
        match self.rng.u32(..40) {
            0..3 if self.profile == Profile::Nominals => Role::TOP,
            3 if self.profile == Profile::Nominals => Role::BOTTOM,
            _ => self.role_among(self.roles.len()),
        }
    }

    pub fn simple_role(&mut self) -> Role {
        self.role_among(self.simple)
    }

    pub fn either_sign(&mut self, concept: ConceptId) -> ConceptId {
        if self.rng.bool() { self.kb.terms.not(concept) } else { concept }
    }

    pub fn literal(&mut self) -> ConceptId {
        let atom = match self.rng.u32(..25) {
            0 => return ConceptId::TOP,
            1 if self.percent(30) => return ConceptId::BOTTOM,
            2..7 if self.profile == Profile::Nominals => Concept::Nominal(self.individual()),
            7 if self.has_sriq() => Concept::HasSelf(self.simple_role()),
            _ => {
                let name = self.name();
                self.kb.terms[name].clone()
            }
        };
        let atom = self.kb.terms.add(atom);
        self.either_sign(atom)
    }

    /// A restriction whose filler has about `weight` constructors.
    pub fn restriction(&mut self, weight: usize) -> ConceptId {
        let (role, filler) = (self.role(), self.concept(weight));
        let counted = if self.percent(35) { ConceptId::TOP } else { filler };
        let n = if self.percent(4) { self.rng.u32(0..=5) } else { self.rng.u32(1..=2) };
        let concept = match self.rng.u32(..20) {
            0..3 if self.has_shiq() => Concept::AtLeast(n + u32::from(self.percent(70)), self.simple_role(), counted),
            3..7 if self.has_shiq() => Concept::AtMost(n, self.simple_role(), counted),
            7..11 if self.profile == Profile::Closure => Concept::SomeStar(role, filler),
            11..15 if self.profile == Profile::Closure => Concept::AllStar(role, filler),
            _ if self.percent(2) => Concept::AtLeast(self.rng.u32(..2), role, filler),
            _ if self.percent(2) => Concept::AtMost(0, role, filler),
            _ if self.rng.bool() => Concept::Some(role, filler),
            _ => Concept::All(role, filler),
        };
        self.kb.terms.add(concept)
    }

    /// A concept with about `weight` constructors.
    pub fn concept(&mut self, weight: usize) -> ConceptId {
        if weight == 0 {
            return self.literal();
        }
        let concept = match self.rng.u32(..20) {
            0..2 if !self.made.is_empty() => {
                let again = self.made[self.rng.usize(..self.made.len())];
                return self.either_sign(again);
            }
            0..12 => self.restriction(weight - 1),
            12 => {
                let inner = self.concept(weight - 1);
                self.kb.terms.not(inner)
            }
            kind => {
                let left = self.rng.usize(..weight);
                let parts = [self.concept(left), self.concept(weight - 1 - left)];
                if kind < 17 { self.kb.terms.and(parts) } else { self.kb.terms.or(parts) }
            }
        };
        self.made.push(concept);
        concept
    }

    pub fn concept_up_to(&mut self, weight: usize) -> ConceptId {
        let weight = self.rng.usize(..=weight);
        self.concept(weight)
    }

    /// A restriction, or a disjunction of two: a clash between these lies in some successor.
    pub fn clause(&mut self) -> ConceptId {
        let weights = [self.rng.usize(..=1 + self.size.min(3)), self.rng.usize(..=2)];
        let first = self.restriction(weights[0]);
        let second = if self.percent(25) { self.concept(weights[1]) } else { ConceptId::BOTTOM };
        self.kb.terms.or([first, second])
    }

    pub fn query(&mut self) -> Query {
        if self.profile != Profile::Concept && self.percent(6) {
            return Query::Consistent;
        }
        let count = if self.profile == Profile::Concept { 4 + 3 * self.size } else { 2 + self.size };
        let mut parts = Vec::from_iter((0..count).map(|_| self.clause()));
        parts.push(self.literal());
        let sub = self.kb.terms.and(parts);
        if self.profile != Profile::Concept && self.percent(25) {
            Query::Subsumed { sub, sup: self.concept_up_to(2) }
        } else {
            Query::Satisfiable(sub)
        }
    }
}
