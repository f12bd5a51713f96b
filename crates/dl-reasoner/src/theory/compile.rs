//! From axioms to a [`Theory`], and the assertions that stay outside it.

use std::sync::Arc;

use dl_data::{Datatypes, Filler, Value};
use dl_syntax::{
    Axiom, Characteristic, ConceptId, Construct, DataPropertyId, IndividualId, KnowledgeBase, LiteralId, Role,
};
use rustc_hash::FxHashSet;

use super::absorption::Absorber;
use super::{Concepts, Features, Roles, Theory};
use crate::budget::Budget;
use crate::check::Constructs;
use crate::engine::Call;
use crate::formula::{Lit, Node};
use crate::rules::SafeRules;
use crate::{Optimisation, Unknown};

/// Longer lists of disjoint concepts are numbered, not taken in pairs.
const PAIRWISE_DISJOINT: usize = 32;

/// What the theory will be asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Whether single concepts have instances, by search alone. Names may be replaced by their definitions.
    Search,
    /// What follows, by saturation first. Every name stays, and Horn axioms stay Horn.
    Saturation,
}

impl Purpose {
    pub fn saturates(self) -> bool {
        self == Self::Saturation
    }
}

/// What is stated of individuals. That they differ is stated by rules.
#[derive(Default)]
pub struct Assertions {
    /// The number of individuals.
    pub count: usize,
    pub concepts: Vec<(IndividualId, Lit)>,
    pub edges: Vec<(IndividualId, Role, IndividualId)>,
    pub values: Vec<(IndividualId, DataPropertyId, Value)>,
    pub same: Vec<(IndividualId, IndividualId)>,
}

pub struct Compiled {
    pub theory: Theory,
    pub concepts: Concepts,
    pub assertions: Assertions,
    /// The literals of the concepts asked for.
    pub roots: Vec<Lit>,
}

/// The knowledge base must be free of closure, and `constructs` must cover it and the `roots`.
pub fn compile(
    kb: &KnowledgeBase,
    constructs: &Constructs,
    (purpose, roots): (Purpose, &[ConceptId]),
    Call { options, budget, side, .. }: &Call<'_>,
) -> Result<Compiled, Unknown> {
    let features = Features::of(constructs);
    let absorbing = options.uses(Optimisation::Absorption);
    let datatypes = constructs.contains_key(&Construct::Data).then(|| Arc::new(Datatypes::new(kb)));
    // A model must give a replaced name its instances, which only the data solver could.
    let unfolding = absorbing && purpose == Purpose::Search && datatypes.is_none();
    let mut compiler = Compiler {
        kb,
        theory: Theory::new(Roles::new(kb, *side), features, datatypes.clone()),
        absorber: Absorber::new(absorbing, purpose == Purpose::Saturation || features.inverse || features.chains),
        concepts: if unfolding { Concepts::unfolding(kb) } else { Concepts::default() },
        assertions: Assertions::default(),
        ranges: Vec::new(),
    };
    compiler.assertions.count = if features.individuals { kb.terms.individuals.len() } else { 0 };
    let roots = compiler.lits(roots);
    for axiom in kb.axioms() {
        budget.tick()?;
        compiler.axiom(axiom);
    }
    if constructs.contains_key(&Construct::BottomRole) {
        let edge = compiler.theory.formulas.at_least(1, Role::BOTTOM, Lit::TRUE);
        compiler.include(edge, Lit::FALSE);
    }
    let Compiler { theory, concepts, absorber, .. } = &mut compiler;
    let safe_rules = SafeRules::new(kb, theory, |theory, concept| concepts.lit(&kb.terms, theory, concept));
    absorber.guard(theory, safe_rules.conditions());
    theory.safe_rules = Arc::new(safe_rules);
    if purpose == Purpose::Saturation {
        compiler.absorber.guard_counted_fillers(&mut compiler.theory);
    }
    compiler.finish(roots, budget)
}

impl Features {
    pub fn of(constructs: &Constructs) -> Self {
        let uses = |construct| constructs.contains_key(&construct);
        let counting = uses(Construct::Counting) || uses(Construct::Functional);
        let disjoint_roles = uses(Construct::DisjointRoles);
        let individuals =
            [Construct::Nominal, Construct::Assertion, Construct::TopRole, Construct::Key, Construct::Rule]
                .into_iter()
                .any(uses);
        Self {
            inverse: uses(Construct::Inverse) || individuals || disjoint_roles,
            loops: uses(Construct::HasSelf)
                || uses(Construct::Irreflexive)
                || uses(Construct::Reflexive) && (counting || disjoint_roles),
            reflexive: uses(Construct::Reflexive),
            counting,
            chains: uses(Construct::Chain),
            disjoint_roles,
            individuals,
            layered: false,
        }
    }
}

struct Compiler<'a> {
    kb: &'a KnowledgeBase,
    theory: Theory,
    absorber: Absorber,
    concepts: Concepts,
    assertions: Assertions,
    ranges: Vec<(Role, Lit)>,
}

impl Compiler<'_> {
    fn lit(&mut self, concept: ConceptId) -> Lit {
        self.concepts.lit(&self.kb.terms, &mut self.theory, concept)
    }

    fn lits(&mut self, concepts: &[ConceptId]) -> Vec<Lit> {
        concepts.iter().map(|&concept| self.lit(concept)).collect()
    }

    fn nominal(&mut self, individual: IndividualId) -> Lit {
        self.theory.formulas.intern(Node::Nominal(individual))
    }

    fn value(&self, literal: LiteralId) -> Value {
        self.theory.datatypes().expect("a literal is data").value(&self.kb.terms, literal)
    }

    fn include(&mut self, sub: Lit, sup: Lit) {
        if sub != sup && sub != Lit::FALSE && sup != Lit::TRUE {
            self.absorber.include(&mut self.theory, sub, sup);
        }
    }

    fn equivalent(&mut self, lits: &[Lit]) {
        for &other in lits.iter().skip(1) {
            self.include(lits[0], other);
            self.include(other, lits[0]);
        }
    }

    fn disjoint(&mut self, lits: &[Lit]) {
        if lits.len() > PAIRWISE_DISJOINT {
            let code = self.codes(lits.len());
            return lits.iter().zip(code).for_each(|(&lit, code)| self.include(lit, code));
        }
        for (i, &first) in lits.iter().enumerate() {
            lits[..i].iter().for_each(|&second| self.include(first, !second));
        }
    }

    /// So many pairwise disjoint conjunctions: the numbers from 0, spelt in fresh names and their negations.
    fn codes(&mut self, count: usize) -> Vec<Lit> {
        let formulas = &mut self.theory.formulas;
        let bits = Vec::from_iter((0..count.next_power_of_two().ilog2()).map(|_| formulas.fresh()));
        let digit = |number: usize, place: usize| if number >> place & 1 == 1 { bits[place] } else { !bits[place] };
        let codes =
            Vec::from_iter((0..count).map(|number| formulas.and((0..bits.len()).map(|place| digit(number, place)))));
        Arc::make_mut(&mut self.theory.codes).extend(codes.iter().map(|&code| (code, codes[0])));
        codes
    }

    fn disjoint_roles(&mut self, roles: &[Role]) {
        for direction in [roles.into(), roles.iter().map(|r| r.inverse()).collect::<Box<[Role]>>()] {
            let edges = direction.iter().map(|&r| self.theory.formulas.intern(Node::Edge(r))).collect();
            self.exclusive(edges);
            direction.iter().for_each(|role| self.theory.roles.uses[role.index()].exclusive = true);
            self.theory.roles.disjoint.push(direction);
        }
        let loops = roles.iter().map(|&r| self.theory.loop_lit(r)).collect();
        self.exclusive(loops);
    }

    /// At most one of these names holds. It takes no absorption, and leaves no disjunction in any label.
    fn exclusive(&mut self, names: Vec<Lit>) {
        let codes = self.codes(names.len());
        names.into_iter().zip(codes).for_each(|(name, code)| self.theory.push_rule([name], code, false));
    }

    fn axiom(&mut self, axiom: &Axiom) {
        match *axiom {
            Axiom::SubClass(sub, sup) => {
                let (sub, sup) = (self.lit(sub), self.lit(sup));
                self.include(sub, sup);
            }
            Axiom::Equivalent(ref concepts) => {
                let lits = self.lits(concepts);
                self.equivalent(&lits);
            }
            Axiom::Disjoint(ref concepts) => {
                let lits = self.lits(concepts);
                self.disjoint(&lits);
            }
            Axiom::DisjointUnion(whole, ref parts) => {
                let parts = self.lits(parts);
                let sides = [self.lit(whole), self.theory.formulas.or(parts.iter().copied())];
                self.equivalent(&sides);
                self.disjoint(&parts);
            }
            Axiom::Domain(role, concept) => self.range(role.inverse(), concept),
            Axiom::Range(role, concept) => self.range(role, concept),
            Axiom::DisjointRoles(ref roles) => self.disjoint_roles(roles),
            Axiom::Characteristic(characteristic, role) => self.characteristic(characteristic, role),
            Axiom::SubRole(..) | Axiom::Chain(..) | Axiom::EquivalentRoles(_) | Axiom::InverseRoles(..) => {}
            Axiom::DataDomain(property, concept) => {
                let sides = (self.theory.awaited_value(property), self.lit(concept));
                self.include(sides.0, sides.1);
            }
            _ if axiom.is_assertion() => self.assertion(axiom),
            // The data solver reads the other axioms about data, and keys are checked on models.
            _ => {}
        }
    }

    fn range(&mut self, role: Role, concept: ConceptId) {
        let (role, filler) = (self.theory.roles.canonical(role), self.lit(concept));
        if filler != Lit::TRUE {
            self.ranges.push((role, filler));
        }
        if self.theory.roles.is_chain_free(role) {
            let all = self.theory.formulas.all(role, filler);
            self.include(Lit::TRUE, all);
        }
    }

    fn characteristic(&mut self, characteristic: Characteristic, role: Role) {
        let (roles, formulas) = (&self.theory.roles, &mut self.theory.formulas);
        let never = match characteristic {
            Characteristic::Functional => formulas.at_least(2, roles.canonical(role), Lit::TRUE),
            Characteristic::InverseFunctional => formulas.at_least(2, roles.canonical(role.inverse()), Lit::TRUE),
            Characteristic::Irreflexive => self.theory.loop_lit(role),
            Characteristic::Asymmetric => return self.disjoint_roles(&[role, role.inverse()]),
            Characteristic::Reflexive | Characteristic::Symmetric | Characteristic::Transitive => return,
        };
        self.include(never, Lit::FALSE);
    }

    fn assertion(&mut self, axiom: &Axiom) {
        match *axiom {
            Axiom::Instance(individual, concept) => {
                let lit = self.lit(concept);
                self.assertions.concepts.push((individual, lit));
            }
            Axiom::Related(a, role, b) => self.assertions.edges.push((a, self.theory.roles.canonical(role), b)),
            Axiom::Same(ref list) => self.assertions.same.extend(list.iter().skip(1).map(|&b| (list[0], b))),
            Axiom::Different(ref list) => {
                let nominals = list.iter().map(|&individual| self.nominal(individual)).collect();
                self.exclusive(nominals);
            }
            Axiom::NotRelated(a, role, b) => {
                // ∀r.¬{b} would let unnamed elements on the way guess that they are b.
                let marker = self.theory.formulas.intern(Node::Marker(b));
                self.assertions.concepts.push((b, marker));
                let all = self.theory.formulas.all(self.theory.roles.canonical(role), !marker);
                self.assertions.concepts.push((a, all));
            }
            Axiom::DataValue(a, property, literal) => self.assertions.values.push((a, property, self.value(literal))),
            Axiom::NotDataValue(a, property, literal) => {
                let value = Filler::Value(self.value(literal));
                self.assertions.concepts.push((a, !self.theory.formulas.data(1, property, value, false)));
            }
            _ => unreachable!("only assertions come here"),
        }
    }

    /// Settles the features, and activates all that the rules and the assertions can bring into a label.
    fn finish(self, roots: Vec<Lit>, budget: &Budget) -> Result<Compiled, Unknown> {
        let Self { mut theory, concepts, mut assertions, ranges, .. } = self;
        theory.chained_ranges(&ranges);
        let restricted: FxHashSet<Role> = theory.formulas.restrictions().map(|(_, _, role, _)| role).collect();
        let in_chain = theory.roles.chains().iter().flat_map(|(chain, _)| chain);
        let ranged = ranges.iter().map(|(role, _)| role);
        if restricted
            .iter()
            .chain(in_chain)
            .chain(ranged)
            .chain(theory.safe_rules.automata().keys())
            .any(|&role| theory.roles.is_sub(Role::TOP, role))
        {
            // The top role is reflexive, symmetric and transitive, so a link to one spare individual makes it total.
            let hub = theory.formulas.intern(Node::Nominal(IndividualId::from(assertions.count)));
            let link = theory.formulas.at_least(1, Role::TOP, hub);
            theory.push_rule([], link, false);
            assertions.count += 1;
        }
        theory.rules.end_of_axioms();
        theory.features.inverse |= restricted.iter().any(|role| role.is_inverse());
        theory.features.layered = theory.rules.all().is_empty()
            && !theory.features.inverse
            && restricted.iter().all(|&role| theory.roles.is_simple(role));

        let mut pending = vec![Lit::TRUE, Lit::FALSE];
        for role in theory.roles.all() {
            let entry = theory.has_if_awaited(role.inverse());
            theory.roles.uses[role.index()].entry = entry;
            theory.grow();
            theory.info[entry.index()].requestable = true;
            pending.push(entry);
            if theory.roles.is_reflexive(role) {
                theory.push_rule([], entry, false);
            }
        }
        for &(a, role, _) in assertions.edges.iter().filter(|(a, _, b)| a == b) {
            let own_loop = theory.loop_lit(role);
            assertions.concepts.extend((own_loop != Lit::FALSE).then_some((a, own_loop)));
        }
        pending.extend(theory.rules.all().iter().map(|rule| rule.head));
        pending.extend(
            assertions
                .values
                .iter()
                .map(|(_, property, _)| *property)
                .collect::<FxHashSet<_>>()
                .into_iter()
                .flat_map(|p| theory.having(p)),
        );
        pending.extend(assertions.concepts.iter().map(|&(_, lit)| lit));
        pending.extend(theory.safe_rules.conclusions(&theory));
        // An element cannot be put into such a class at will, as a rule might then fire.
        pending.extend(theory.safe_rules.conditions().into_iter().map(|lit| !lit));
        while let Some(lit) = pending.pop() {
            budget.tick()?;
            theory.activate(lit);
        }
        theory.rules.mark_shared();
        Ok(Compiled { theory, concepts, assertions, roots })
    }
}
