//! Random problems over so few names that individuals, loops and bounds keep running into each other.

use dl_syntax::Characteristic::*;
use dl_syntax::{Axiom, Concept, ConceptId, IndividualId, KnowledgeBase, Problem, Query, Role};
use fastrand::Rng;

/// Each problem uses some of the constructs, so that few are refused for a combination.
struct Generator {
    rng: Rng,
    kb: KnowledgeBase,
    inverses: bool,
    nominals: bool,
    counting: bool,
    loops: bool,
    rare: bool,
}

/// It respects OWL 2's global restrictions.
pub fn crowded(seed: u64) -> Problem {
    let mut rng = Rng::with_seed(seed);
    let [inverses, nominals, counting, loops, rare] = [5, 6, 6, 2, 3].map(|tenths| rng.u8(..10) < tenths);
    let mut it = Generator { rng, kb: KnowledgeBase::default(), inverses, nominals, counting, loops, rare };
    for _ in 0..it.rng.usize(3..11) {
        let axiom = it.axiom();
        it.kb.add(axiom);
        if dl_prepare::check_global_restrictions(&Problem::new(it.kb.clone(), Query::Consistent)).is_err() {
            it.kb.statements.pop();
        }
    }
    let query = Query::Satisfiable(it.concept(3));
    let problem = Problem::new(it.kb, query);
    let is_allowed = dl_prepare::check_global_restrictions(&problem).is_ok();
    if is_allowed { problem } else { Problem::new(problem.kb, Query::Consistent) }
}

impl Generator {
    fn role(&mut self) -> Role {
        let role = self.kb.terms.role(["r", "r", "r", "s", "s", "t"][self.rng.usize(..6)]);
        if self.inverses && self.rng.u8(..3) == 0 { role.inverse() } else { role }
    }

    fn individual(&mut self) -> IndividualId {
        self.kb.terms.individuals.intern(["a", "b", "c"][self.rng.usize(..3)])
    }

    fn concept(&mut self, depth: usize) -> ConceptId {
        if depth == 0 || self.rng.u8(..5) == 0 {
            let atom = match self.rng.u8(..9) {
                0..3 if self.nominals => Concept::Nominal(self.individual()),
                3 | 4 if self.loops => Concept::HasSelf(self.role()),
                5 => return ConceptId::TOP,
                _ => Concept::Name(self.kb.terms.classes.intern(["A", "B"][self.rng.usize(..2)])),
            };
            let atom = self.kb.terms.add(atom);
            return if self.rng.u8(..3) == 0 { self.kb.terms.not(atom) } else { atom };
        }
        let (role, c) = (self.role(), self.concept(depth - 1));
        let node = match self.rng.u8(..16) {
            0..3 => Concept::And([c, self.concept(depth - 1)].into()),
            3 => Concept::Or([c, self.concept(depth - 1)].into()),
            4 | 5 if self.counting => Concept::AtMost(self.rng.u32(1..3), role, c),
            6 if self.counting => Concept::AtMost(self.rng.u32(1..3), role, ConceptId::TOP),
            7 | 8 if self.counting => Concept::AtLeast(self.rng.u32(2..4), role, c),
            9 if self.rare && self.rng.bool() => Concept::Some(Role::TOP, c),
            9 if self.rare => Concept::All(Role::TOP, c),
            _ if self.rng.bool() => Concept::All(role, c),
            _ => Concept::Some(role, c),
        };
        self.kb.terms.add(node)
    }

    fn axiom(&mut self) -> Axiom {
        let ([a, b], [r, s, t]) = ([(); 2].map(|()| self.individual()), [(); 3].map(|()| self.role()));
        match self.rng.u8(..28) {
            0..5 => Axiom::Related(a, r, b),
            5..8 => Axiom::SubClass(self.concept(0), self.concept(2)),
            8 => Axiom::SubClass(self.concept(1), self.concept(1)),
            9 | 10 if a != b => Axiom::Different([a, b].into()),
            11 if self.rare => Axiom::Same([a, b].into()),
            12 => Axiom::NotRelated(a, r, b),
            13 | 14 => Axiom::SubRole(r, s),
            15 | 16 if self.counting => Axiom::Characteristic(Functional, r),
            17 => Axiom::Characteristic(Transitive, r),
            18 | 19 => Axiom::Chain([r, s].into(), t),
            20 if self.loops => Axiom::Characteristic([Reflexive, Irreflexive][self.rng.usize(..2)], r),
            21 if self.rare => Axiom::DisjointRoles([r, s].into()),
            22 if self.rare => Axiom::Characteristic([Symmetric, Asymmetric][self.rng.usize(..2)], r),
            _ => Axiom::Instance(a, self.concept(3)),
        }
    }
}
