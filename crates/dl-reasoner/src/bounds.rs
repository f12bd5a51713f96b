//! Weaker and stronger problems within the engine's logic, for one that is outside it (Tsarkov and Horrocks).
//!
//! What the weaker one entails is entailed, and a model of the stronger one is a model.
//!
//! The engine counts and compares only single edges, never the paths that imply a role that is not simple. Its
//! inferences stay sound, so that is a weaker problem already. The stronger one forbids the paths that it would miss.

pub use dl_prepare::automaton::Side;
use dl_prepare::{Place, RoleBox, global_violations, inclusions};
use dl_syntax::{
    Argument, Atom, Axiom, Characteristic, Concept, ConceptId, Construct, Interpretation, KnowledgeBase, Problem,
    Query, Role, Rule, Source, Statement,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Unknown;
use crate::check::Constructs;
use crate::rules::with_unknown_built_ins;

/// The parts of a knowledge base that the reasoner could only bound.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Culprits {
    /// Rising positions in [`KnowledgeBase::statements`].
    pub statements: Vec<usize>,
    /// Rising positions in [`KnowledgeBase::rules`].
    pub rules: Vec<usize>,
}

impl Culprits {
    /// Adds the rules that may be behind this reason, if nothing else is known to be.
    pub(crate) fn complete(&mut self, kb: &KnowledgeBase, reason: Option<Unknown>) {
        if reason == Some(Unknown::Rules) || reason == Some(Unknown::Unsupported) && *self == Self::default() {
            self.rules = with_unknown_built_ins(kb);
        }
    }
}

/// What makes the problem need bounds, if anything does. The query alone may.
pub fn culprits(problem: &Problem, constructs: &Constructs) -> Option<Culprits> {
    let uses = |construct: &Construct| constructs.contains_key(construct);
    let may_violate = [Construct::Transitive, Construct::Chain, Construct::TopRole].iter().any(uses);
    let violations = if may_violate { global_violations(problem) } else { Vec::new() };
    let mut culprits = Culprits::default();
    for violation in &violations {
        match violation.place {
            Place::Statement(position) => culprits.statements.push(position),
            Place::Rule(position) => culprits.rules.push(position),
            _ => {}
        }
    }
    if uses(&Construct::Closure) {
        let (terms, mut closing) = (&problem.kb.terms, FxHashSet::default());
        for id in problem.subconcepts() {
            let is_closure = matches!(terms[id], Concept::SomeStar(..) | Concept::AllStar(..));
            closing
                .extend((is_closure || terms[id].operands().iter().any(|part| closing.contains(part))).then_some(id));
        }
        let has_closure = |(_, axiom): &(usize, &Axiom)| axiom.concepts().iter().any(|id| closing.contains(id));
        culprits.statements.extend(problem.kb.axioms().enumerate().filter(has_closure).map(|(position, _)| position));
    }
    culprits.statements.sort_unstable();
    culprits.statements.dedup();
    (uses(&Construct::Closure) || !violations.is_empty()).then_some(culprits)
}

/// The bound. Irregular chains stay, and the [automata](crate::theory) of their roles are bounded instead.
pub fn bound(problem: &Problem, constructs: &Constructs, side: Side) -> Problem {
    let (kb, roles) = (problem.kb.with_statements(Vec::new()), RoleBox::new(&problem.kb));
    let mut bound = Bound { kb, roles, constructs, side, limits: FxHashMap::default(), long: FxHashMap::default() };
    bound.approximate_all(problem.subconcepts());
    for index in 0..bound.kb.rules.len() {
        let mut rule = std::mem::take(&mut bound.kb.rules[index]);
        for (atom, in_body) in
            rule.body.iter_mut().map(|atom| (atom, true)).chain(rule.head.iter_mut().map(|atom| (atom, false)))
        {
            if let Atom::Class(concept, _) = atom {
                *concept = if in_body { bound.left(*concept) } else { bound.right(*concept) };
            }
        }
        bound.kb.rules[index] = rule;
    }
    problem.kb.statements.iter().for_each(|statement| bound.statement(statement));
    let query = match problem.query {
        Query::Satisfiable(concept) => Query::Satisfiable(bound.right(concept)),
        Query::Subsumed { sub, sup } => Query::Subsumed { sub: bound.right(sub), sup: bound.left(sup) },
        ref other => other.clone(),
    };
    Problem::new(bound.kb, query)
}

/// Folding a tree can close a cycle, which an irreflexive or asymmetric role that is not simple may forbid.
pub fn has_forbidden_cycle(kb: &KnowledgeBase, model: &Interpretation) -> bool {
    kb.axioms().any(|axiom| {
        let &Axiom::Characteristic(kind @ (Characteristic::Irreflexive | Characteristic::Asymmetric), role) = axiom
        else {
            return false;
        };
        let pairs = model.roles.get(&role.name()).map_or(&[][..], Vec::as_slice);
        pairs.iter().any(|&(x, y)| x == y || kind == Characteristic::Asymmetric && pairs.binary_search(&(y, x)).is_ok())
    })
}

struct Bound<'a> {
    kb: KnowledgeBase,
    roles: RoleBox,
    constructs: &'a Constructs,
    side: Side,
    /// By concept: a subset of it and a superset.
    limits: FxHashMap<ConceptId, [ConceptId; 2]>,
    long: FxHashMap<Role, Role>,
}

impl Bound<'_> {
    /// What stands for the concept on the left of ⊑.
    fn left(&self, concept: ConceptId) -> ConceptId {
        self.limits[&concept][usize::from(self.side == Side::Stronger)]
    }

    fn right(&self, concept: ConceptId) -> ConceptId {
        self.limits[&concept][usize::from(self.side == Side::Weaker)]
    }

    fn misses_paths(&self, role: Role) -> bool {
        self.side == Side::Stronger && !self.roles.is_simple(role)
    }

    fn fresh_role(&mut self) -> Role {
        self.kb.terms.roles.fresh("bound").into()
    }

    /// The chains that imply the role at once.
    fn chains_below(&self, role: Role) -> Vec<Box<[Role]>> {
        let stated = self.roles.chains().iter().filter(|(_, implied)| self.roles.is_sub(*implied, role));
        let transitive = self.roles.subs(role).iter().filter(|&&below| self.roles.is_transitive(below));
        stated.map(|(chain, _)| chain.clone()).chain(transitive.map(|&below| [below, below].into())).collect()
    }

    /// A role that holds along the paths of two or more edges that imply this one.
    fn long(&mut self, role: Role) -> Role {
        if !self.long.contains_key(&role) {
            let long = self.fresh_role();
            self.chains_below(role).into_iter().for_each(|chain| self.kb.add(Axiom::Chain(chain, long)));
            self.long.insert(role, long);
        }
        self.long[&role]
    }

    fn approximate_all(&mut self, operands_first: Vec<ConceptId>) {
        for id in operands_first {
            if !self.limits.contains_key(&id) {
                let limits = self.approximate(id);
                self.limits.insert(id, limits);
            }
        }
    }

    /// ```text
    /// C ⊔ ∃r.C ⊑ ∃r*.C ⊑ C ⊔ ∃r.⊤            ≥n r.C ⊑ (≥n r.C over single edges) ⊔ ∃long(r).C
    /// ```
    fn approximate(&mut self, id: ConceptId) -> [ConceptId; 2] {
        let concept = self.kb.terms[id].clone();
        let [small, large] = concept.operands().first().map_or([ConceptId::TOP; 2], |filler| self.limits[filler]);
        let order = if matches!(concept, Concept::Not(_) | Concept::AtMost(..)) { [1, 0] } else { [0, 1] };
        let is_counting = matches!(concept, Concept::AtLeast(2.., ..) | Concept::AtMost(1.., ..) | Concept::HasSelf(_));
        let long = concept.role().filter(|&role| is_counting && self.misses_paths(role)).map(|role| self.long(role));
        let terms = &mut self.kb.terms;
        match concept {
            Concept::SomeStar(role, _) => [(small, small), (large, ConceptId::TOP)].map(|(here, next)| {
                let step = terms.some(role, next);
                terms.or([here, step])
            }),
            Concept::AllStar(role, _) => [(small, ConceptId::BOTTOM), (large, large)].map(|(here, next)| {
                let step = terms.all(role, next);
                terms.and([here, step])
            }),
            _ => {
                let [below, above] = order.map(|i| terms.add(concept.map(|c| self.limits[&c][i])));
                let Some(far) = long.map(|long| terms.some(long, large)) else { return [below, above] };
                let near = terms.not(far);
                if order[0] == 1 { [terms.and([below, near]), above] } else { [below, terms.or([above, far])] }
            }
        }
    }

    fn statement(&mut self, &Statement { ref axiom, source }: &Statement) {
        use Characteristic::{Asymmetric, Functional, InverseFunctional, Irreflexive};
        match *axiom {
            Axiom::Characteristic(kind @ (Irreflexive | Asymmetric), role) if !self.roles.is_simple(role) => {
                self.acyclic(kind, role)
            }
            Axiom::Characteristic(Functional | InverseFunctional, role) => self.forbid_paths(role),
            Axiom::DisjointRoles(ref roles) => roles.iter().for_each(|&role| self.forbid_paths(role)),
            _ => {}
        }
        let is_exact = axiom.concepts().iter().all(|concept| self.left(*concept) == self.right(*concept));
        let axioms = match (!is_exact).then(|| inclusions(&mut self.kb.terms, axiom)).flatten() {
            Some(pairs) => {
                self.approximate_all(self.kb.terms.reachable(pairs.iter().flat_map(|&(sub, sup)| [sub, sup])));
                pairs.into_iter().map(|(sub, sup)| Axiom::SubClass(self.left(sub), self.right(sup))).collect()
            }
            None if matches!(axiom, Axiom::HasKey(..)) => vec![axiom.map_concepts(|concept| self.left(concept))],
            None => vec![axiom.map_concepts(|concept| self.right(concept))],
        };
        self.kb.statements.extend(axioms.into_iter().map(|axiom| Statement { axiom, source }));
    }

    fn forbid_paths(&mut self, role: Role) {
        if self.misses_paths(role) {
            let long = self.long(role);
            self.kb.add(Axiom::Range(long, ConceptId::BOTTOM));
        }
    }

    /// A rule rules out the cycles among named individuals. Unnamed elements form trees, which have none unless some
    /// edge can be read both ways.
    fn acyclic(&mut self, kind: Characteristic, role: Role) {
        self.forbid_cycles(role, kind == Characteristic::Asymmetric);
        if self.side == Side::Weaker || self.constructs.contains_key(&Construct::TopRole) {
            return self.forbid_paths(role);
        }
        let (mut letters, mut next, step) = (vec![role], 0, self.fresh_role());
        while let Some(&letter) = letters.get(next) {
            next += 1;
            self.kb.add(Axiom::SubRole(letter, step));
            for &inner in self.chains_below(letter).iter().flatten() {
                letters.extend((!letters.contains(&inner)).then_some(inner));
            }
        }
        self.kb.add(Axiom::Characteristic(Characteristic::Asymmetric, step));
        // A cycle may also leave the named individuals and come back to one.
        if self.constructs.contains_key(&Construct::Nominal) {
            self.kb.add(Axiom::Characteristic(Characteristic::Transitive, step));
            self.forbid_cycles(step, false);
        }
        for individual in self.kb.terms.individuals.ids() {
            if self.kb.terms.is_anonymous(individual) {
                let name = self.kb.terms.individuals.fresh("named");
                self.kb.add(Axiom::Same([individual, name].into()));
            }
        }
    }

    fn forbid_cycles(&mut self, role: Role, of_two: bool) {
        let [x, y] = [0, usize::from(of_two)].map(Argument::Variable);
        let body = vec![Atom::Role(role, x, y), Atom::Role(role, y, x)];
        self.kb.rules.push(Rule::new(body, Vec::new(), vec!["x".into(), "y".into()], Source::default()));
    }
}
