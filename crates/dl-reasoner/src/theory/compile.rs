//! From axioms to a [`Theory`].

use std::collections::BTreeMap;
use std::sync::Arc;

use dl_prepare::RoleBox;
use dl_syntax::{
    Axiom, Characteristic, ClassId, Concept, ConceptId, Construct, IndividualId, KnowledgeBase, Role, Source,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::absorption::Absorber;
use super::{Features, Theory};
use crate::formula::{Formulas, Lit, Node};
use crate::{Optimisation, Options};

/// Longer lists of disjoint concepts are halved, not taken in pairs.
const PAIRWISE_DISJOINT: usize = 32;

/// What the theory will be asked.
#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// Whether the concept, without the second one, has an instance.
    Test(ConceptId, ConceptId),
    /// Which of these names each label holds; so none is replaced by its definition.
    Classify(&'a [ClassId]),
}

/// The knowledge base must be free of data, keys and closure, and `constructs` must cover it.
pub fn compile(
    kb: &KnowledgeBase,
    constructs: &BTreeMap<Construct, Source>,
    purpose: Purpose<'_>,
    options: &Options,
) -> Theory {
    let uses = |construct| constructs.contains_key(&construct);
    let roles = RoleBox::new(kb);
    let counting = uses(Construct::Counting) || uses(Construct::Functional);
    let disjoint_roles = uses(Construct::DisjointRoles);
    let individuals = uses(Construct::Nominal) || uses(Construct::Assertion) || uses(Construct::TopRole);
    let features = Features {
        inverse: uses(Construct::Inverse) || individuals || disjoint_roles,
        loops: uses(Construct::HasSelf)
            || uses(Construct::Irreflexive)
            || uses(Construct::Reflexive) && (counting || disjoint_roles),
        reflexive: uses(Construct::Reflexive),
        counting,
        chains: uses(Construct::Chain),
        disjoint_roles,
        layered: false,
    };
    let role_count = 2 * kb.terms.roles.len();
    let classifying = matches!(purpose, Purpose::Classify(_));
    let absorbing = options.uses(Optimisation::Absorption);
    let mut compiler = Compiler {
        kb,
        theory: Theory {
            formulas: Formulas::default(),
            roles: Arc::new(roles),
            features,
            rules: Vec::new(),
            stated_rules: 0,
            globals: Vec::new(),
            roots: Vec::new(),
            individuals: Vec::new(),
            definitions: Vec::new(),
            disjoint_roles: Vec::new(),
            info: Vec::new(),
            awaited: vec![false; role_count],
            counted: vec![false; role_count],
            entries: vec![Lit::TRUE; role_count],
        },
        absorber: Absorber::new(absorbing, classifying || features.inverse || features.chains),
        lits: vec![None; kb.terms.concept_count()],
        definitions: if absorbing && !classifying { definitions(kb) } else { FxHashMap::default() },
        unfolding: FxHashSet::default(),
    };
    let roots = match purpose {
        Purpose::Test(concept, without) => {
            let parts = [compiler.lit(concept), !compiler.lit(without)];
            vec![compiler.theory.formulas.and(parts)]
        }
        Purpose::Classify(classes) => {
            classes.iter().map(|&a| compiler.theory.formulas.intern(Node::Class(a))).collect()
        }
    };
    kb.axioms().for_each(|axiom| compiler.axiom(axiom));
    if uses(Construct::BottomRole) {
        let edge = compiler.theory.formulas.at_least(1, Role::BOTTOM, Lit::TRUE);
        compiler.include(edge, Lit::FALSE);
    }
    let mut theory = compiler.theory;
    theory.roots = roots;
    theory.finish(IndividualId::from(kb.terms.individuals.len()));
    theory
}

/// The names with one definition and no other axiom that has them alone on the left.
fn definitions(kb: &KnowledgeBase) -> FxHashMap<ConceptId, ConceptId> {
    let (mut found, mut spoilt) = (FxHashMap::default(), Vec::new());
    for axiom in kb.axioms() {
        match *axiom {
            Axiom::Equivalent(ref pair) if pair.len() == 2 => {
                let side = pair.iter().position(|&c| matches!(kb.terms[c], Concept::Name(_)));
                spoilt.extend(side.and_then(|i| found.insert(pair[i], pair[1 - i]).map(|_| pair[i])));
            }
            Axiom::SubClass(sub, _) if matches!(kb.terms[sub], Concept::Name(_)) => spoilt.push(sub),
            _ => {}
        }
    }
    spoilt.iter().for_each(|name| _ = found.remove(name));
    found
}

struct Compiler<'a> {
    kb: &'a KnowledgeBase,
    theory: Theory,
    absorber: Absorber,
    lits: Vec<Option<Lit>>,
    definitions: FxHashMap<ConceptId, ConceptId>,
    /// The defined names whose definition has been entered.
    unfolding: FxHashSet<ConceptId>,
}

impl Compiler<'_> {
    /// A defined name becomes its definition's literal, which makes the definition itself a tautology. One that
    /// is met again inside its own definition stays a name.
    fn lit(&mut self, root: ConceptId) -> Lit {
        if let Some(lit) = self.lits[root.index()] {
            return lit;
        }
        let mut stack = vec![(root, false)];
        while let Some((id, operands_done)) = stack.pop() {
            if self.lits[id.index()].is_some() {
                continue;
            }
            let concept = &self.kb.terms[id];
            self.lits[id.index()] = match (concept, self.definitions.get(&id)) {
                (&Concept::Name(class), Some(&definition)) if operands_done => {
                    let lit = self.lits[definition.index()];
                    self.theory.definitions.extend(lit.map(|lit| (class, lit)));
                    lit
                }
                (_, Some(&definition)) if self.unfolding.insert(id) => {
                    stack.extend([(id, true), (definition, false)]);
                    None
                }
                _ if operands_done || concept.operands().is_empty() => Some(self.node(concept)),
                _ => {
                    stack.push((id, true));
                    stack.extend(concept.operands().iter().rev().map(|&operand| (operand, false)));
                    None
                }
            };
        }
        self.lits[root.index()].expect("the loop ends with the root")
    }

    fn node(&mut self, concept: &Concept) -> Lit {
        let lit = |id: &ConceptId| self.lits[id.index()].expect("operands come first");
        let formulas = &mut self.theory.formulas;
        match *concept {
            Concept::Top => Lit::TRUE,
            Concept::Bottom => Lit::FALSE,
            Concept::Name(class) => formulas.intern(Node::Class(class)),
            Concept::Not(c) => !lit(&c),
            Concept::And(ref operands) => formulas.and(operands.iter().map(lit)),
            Concept::Or(ref operands) => formulas.or(operands.iter().map(lit)),
            Concept::Some(role, c) => formulas.at_least(1, role, lit(&c)),
            Concept::All(role, c) => formulas.all(role, lit(&c)),
            Concept::AtLeast(n, role, c) => formulas.at_least(n, role, lit(&c)),
            Concept::AtMost(n, role, c) => !formulas.at_least(n.saturating_add(1), role, lit(&c)),
            Concept::Nominal(individual) => self.nominal(individual),
            Concept::HasSelf(role) => self.theory.loop_lit(role),
            _ => unreachable!("data and closure are removed or refused before compilation"),
        }
    }

    fn nominal(&mut self, individual: IndividualId) -> Lit {
        self.theory.nominal_lit(individual)
    }

    fn lits(&mut self, concepts: &[ConceptId]) -> Vec<Lit> {
        concepts.iter().map(|&concept| self.lit(concept)).collect()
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

    fn disjoint(&mut self, mut lits: Vec<Lit>) {
        while lits.len() > PAIRWISE_DISJOINT {
            let halve = |pair: &[Lit]| match *pair {
                [first, second] => {
                    self.include(first, !second);
                    self.theory.formulas.either(first, second)
                }
                _ => pair[0],
            };
            lits = lits.chunks(2).map(halve).collect();
        }
        for (i, &first) in lits.iter().enumerate() {
            lits[..i].iter().for_each(|&second| self.include(first, !second));
        }
    }

    fn disjoint_roles(&mut self, roles: &[Role]) {
        for direction in [roles.into(), roles.iter().map(|r| r.inverse()).collect::<Box<[Role]>>()] {
            let edges = direction.iter().map(|&r| self.theory.formulas.intern(Node::Edge(r))).collect();
            self.exclusive(edges);
            self.theory.disjoint_roles.push(direction);
        }
        let loops = roles.iter().map(|&r| self.theory.loop_lit(r)).collect();
        self.exclusive(loops);
    }

    /// At most one of these names holds. Unlike [`Compiler::disjoint`], it leaves no disjunction in any label.
    fn exclusive(&mut self, names: Vec<Lit>) {
        let mut earlier = Lit::FALSE;
        for name in names {
            self.theory.push_rule([earlier, name], Lit::FALSE, false);
            let so_far = self.theory.formulas.fresh();
            [earlier, name].into_iter().for_each(|lit| self.theory.push_rule([lit], so_far, false));
            earlier = so_far;
        }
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
                self.disjoint(lits);
            }
            Axiom::DisjointUnion(whole, ref parts) => {
                let parts = self.lits(parts);
                let sides = [self.lit(whole), self.theory.formulas.or(parts.iter().copied())];
                self.equivalent(&sides);
                self.disjoint(parts);
            }
            Axiom::Domain(role, concept) => self.range(role.inverse(), concept),
            Axiom::Range(role, concept) => self.range(role, concept),
            Axiom::DisjointRoles(ref roles) => self.disjoint_roles(roles),
            Axiom::Characteristic(characteristic, role) => self.characteristic(characteristic, role),
            Axiom::SubRole(..) | Axiom::Chain(..) | Axiom::EquivalentRoles(_) | Axiom::InverseRoles(..) => {}
            _ => self.assertion(axiom),
        }
    }

    fn range(&mut self, role: Role, concept: ConceptId) {
        let filler = self.lit(concept);
        let all = self.theory.formulas.all(role, filler);
        self.include(Lit::TRUE, all);
    }

    fn characteristic(&mut self, characteristic: Characteristic, role: Role) {
        let never = match characteristic {
            Characteristic::Functional => self.theory.formulas.at_least(2, role, Lit::TRUE),
            Characteristic::InverseFunctional => self.theory.formulas.at_least(2, role.inverse(), Lit::TRUE),
            Characteristic::Irreflexive => self.theory.loop_lit(role),
            Characteristic::Asymmetric => return self.disjoint_roles(&[role, role.inverse()]),
            Characteristic::Reflexive | Characteristic::Symmetric | Characteristic::Transitive => return,
        };
        self.include(never, Lit::FALSE);
    }

    fn assertion(&mut self, axiom: &Axiom) {
        let (individual, concept) = match *axiom {
            Axiom::Same(ref list) | Axiom::Different(ref list) => {
                let lits: Vec<Lit> = list.iter().map(|&individual| self.nominal(individual)).collect();
                return if matches!(axiom, Axiom::Same(_)) { self.equivalent(&lits) } else { self.disjoint(lits) };
            }
            Axiom::Instance(individual, concept) => (individual, self.lit(concept)),
            Axiom::Related(a, role, b) => {
                let b = self.nominal(b);
                (a, self.theory.formulas.at_least(1, role, b))
            }
            Axiom::NotRelated(a, role, b) => {
                // ∀r.¬{b} would let unnamed elements on the way guess that they are b.
                let (b, marker) = (self.nominal(b), self.theory.formulas.fresh());
                self.include(b, marker);
                (a, self.theory.formulas.all(role, !marker))
            }
            _ => unreachable!("data and keys are removed or refused before compilation"),
        };
        let nominal = self.nominal(individual);
        self.include(nominal, concept);
    }
}

impl Theory {
    fn nominal_lit(&mut self, individual: IndividualId) -> Lit {
        let known = self.formulas.len();
        let lit = self.formulas.intern(Node::Nominal(individual));
        if lit.node() == known {
            self.individuals.push((individual, lit));
        }
        lit
    }

    /// Settles the features, and activates all that the rules and the roots can bring into a label.
    fn finish(&mut self, spare: IndividualId) {
        let restricted: FxHashSet<Role> = (0..self.formulas.len())
            .filter_map(|node| match self.formulas[Lit::of_node(node)] {
                Node::AtLeast(_, role, _) => Some(role),
                _ => None,
            })
            .collect();
        let in_chain = self.roles.chains().iter().flat_map(|(chain, _)| chain);
        if restricted.iter().chain(in_chain).any(|&role| self.roles.is_sub(Role::TOP, role)) {
            // The top role is reflexive, symmetric and transitive, so a link to one individual makes it total.
            let hub = self.nominal_lit(spare);
            let link = self.formulas.at_least(1, Role::TOP, hub);
            self.push_rule([], link, false);
        }
        self.stated_rules = self.rules.len();
        self.features.inverse |= restricted.iter().any(|role| role.is_inverse());
        self.features.layered =
            self.rules.is_empty() && !self.features.inverse && restricted.iter().all(|&r| self.roles.is_simple(r));

        let mut pending = vec![Lit::TRUE, Lit::FALSE];
        for role in self.all_roles() {
            let entry = self.has_if_awaited(role.inverse());
            self.entries[role.index()] = entry;
            self.grow();
            self.info[entry.index()].requestable = true;
            pending.push(entry);
            if self.roles.is_reflexive(role) {
                self.push_rule([], entry, false);
            }
        }
        pending.extend(self.rules.iter().map(|rule| rule.head).chain(self.roots.iter().copied()));
        pending.extend(self.individuals.iter().map(|&(_, lit)| lit));
        self.activate_all(pending);
        self.mark_shared_rules();
    }
}
