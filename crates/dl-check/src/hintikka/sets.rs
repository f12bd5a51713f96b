//! Hintikka sets and the successor condition. Concepts carry a sign, which takes the place of a normal form.

use std::collections::{BTreeMap, BTreeSet};

use dl_syntax::{
    Axiom, Characteristic, Concept, ConceptId, Construct, Diagnostic, Problem, Query, Role, Statement, Terms,
};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A concept that is no negation, and whether it holds.
type Signed = (ConceptId, bool);

/// What a label says of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fact {
    Is(Signed),
    Some(Role, Signed),
    All(Role, Signed),
}

pub type Label = IndexSet<Fact, FxBuildHasher>;

/// What the label of a successor must hold.
pub type Demand = BTreeSet<Fact>;

/// A label, once it holds all that follows without a choice.
pub enum Closure {
    Clash,
    Open {
        /// A disjunct of a disjunction that is not yet satisfied, and its negation. A Hintikka set has none.
        choice: Option<(Fact, Fact)>,
        successors: Vec<Demand>,
    },
}

/// One successor: all roles that lead to it, and the fillers of the existential restrictions that it serves.
struct Edge {
    roles: BTreeSet<Role>,
    demand: Demand,
}

pub struct Rules {
    terms: Terms,
    query: ConceptId,
    /// The whole TBox as ⊤ ⊑ this.
    tbox: ConceptId,
    parents: BTreeMap<Role, Vec<Role>>,
    transitive: BTreeSet<Role>,
    reflexive: BTreeSet<Role>,
    functional: BTreeSet<Role>,
}

impl Rules {
    pub fn new(problem: &Problem) -> Result<Self, Diagnostic> {
        use Construct::{Functional, Reflexive, RoleHierarchy, Transitive};
        problem.require_within("the Hintikka engine", &[RoleHierarchy, Transitive, Reflexive, Functional])?;
        let refuse = |at: &Statement, what| {
            problem.kb.diagnostic(at.source, format!("the Hintikka engine cannot decide {what}"))
        };

        let mut rules = Self {
            terms: problem.kb.terms.clone(),
            query: ConceptId::TOP,
            tbox: ConceptId::TOP,
            parents: BTreeMap::new(),
            transitive: BTreeSet::new(),
            reflexive: BTreeSet::new(),
            functional: BTreeSet::new(),
        };
        let mut everywhere = Vec::new();
        for statement in &problem.kb.statements {
            match statement.axiom {
                Axiom::SubRole(r, s) => rules.parents.entry(r).or_default().push(s),
                Axiom::EquivalentRoles(ref roles) => {
                    for (&r, &s) in roles.iter().zip(roles.iter().cycle().skip(1)) {
                        rules.parents.entry(r).or_default().push(s);
                    }
                }
                Axiom::Characteristic(Characteristic::Transitive, r) => _ = rules.transitive.insert(r),
                Axiom::Characteristic(Characteristic::Reflexive, r) => _ = rules.reflexive.insert(r),
                Axiom::Characteristic(Characteristic::Functional, r) => _ = rules.functional.insert(r),
                ref axiom => {
                    everywhere.push(as_concept(&mut rules.terms, axiom).ok_or_else(|| refuse(statement, "this axiom"))?)
                }
            }
        }
        let not_simple = rules.above(rules.transitive.iter().copied());
        let is_undecided = |s: &&Statement| matches!(s.axiom, Axiom::Characteristic(Characteristic::Functional, r) if not_simple.contains(&r));
        if let Some(statement) = problem.kb.statements.iter().find(is_undecided) {
            return Err(refuse(statement, "a functional role that is transitive or has a transitive sub-role"));
        }

        let terms = &mut rules.terms;
        rules.tbox = terms.and(everywhere);
        rules.query = match problem.query {
            Query::Consistent => ConceptId::TOP,
            Query::Satisfiable(c) => c,
            Query::Subsumed { sub, sup } => {
                let claim = implies(terms, sub, sup);
                terms.not(claim)
            }
            Query::Entailed(ref goals) => {
                let claim = |goal: &Statement| {
                    as_concept(terms, &goal.axiom).ok_or_else(|| refuse(goal, "the entailment of role axioms"))
                };
                let claims = goals.iter().map(claim).collect::<Result<Vec<_>, _>>()?;
                let all = terms.and(claims);
                terms.not(all)
            }
        };
        Ok(rules)
    }

    /// The demand on the root.
    pub fn initial(&self) -> Demand {
        Demand::from([Fact::Is(self.signed(self.query, true))])
    }

    /// What every label holds.
    pub fn tbox(&self) -> Fact {
        Fact::Is(self.signed(self.tbox, true))
    }

    fn signed(&self, mut concept: ConceptId, mut holds: bool) -> Signed {
        while let Concept::Not(inner) = self.terms[concept] {
            (concept, holds) = (inner, !holds);
        }
        (concept, holds)
    }

    /// These roles and all their super-roles.
    fn above(&self, roles: impl IntoIterator<Item = Role>) -> BTreeSet<Role> {
        let (mut found, mut stack) = (BTreeSet::new(), Vec::from_iter(roles));
        while let Some(role) = stack.pop() {
            if found.insert(role) {
                stack.extend(self.parents.get(&role).into_iter().flatten());
            }
        }
        found
    }

    /// Adds to the label whatever every Hintikka set that extends it must hold.
    pub fn close(&self, label: &mut Label) -> Closure {
        loop {
            let (size, mut narrowest, mut position) = (label.len(), None::<Vec<Signed>>, 0);
            while let Some(&fact) = label.get_index(position) {
                position += 1;
                match self.expand(fact, label).as_deref() {
                    None => {}
                    Some([]) => return Closure::Clash,
                    Some(&[only]) => _ = label.insert(Fact::Is(only)),
                    Some(ways) if narrowest.as_ref().is_some_and(|best| best.len() <= ways.len()) => {}
                    Some(ways) => narrowest = Some(ways.to_vec()),
                }
            }
            let mut demands = self.edges(label).into_iter().map(|edge| self.demand(edge, label)).collect::<Vec<_>>();
            label.extend(demands.remove(0));
            if label.len() == size {
                let choice =
                    narrowest.map(|ways| ways[0]).map(|(c, holds)| (Fact::Is((c, holds)), Fact::Is((c, !holds))));
                return Closure::Open { choice, successors: demands };
            }
        }
    }

    /// Adds the parts of a conjunction. For an unsatisfied disjunction, gives the disjuncts that are not ruled out;
    /// a clash has none.
    fn expand(&self, fact: Fact, label: &mut Label) -> Option<Vec<Signed>> {
        use Concept::{All, And, AtLeast, AtMost, Bottom, Or, Top};
        let Fact::Is((concept, holds)) = fact else { return None };
        let quantified = |exists: bool, r, filler| if exists { Fact::Some(r, filler) } else { Fact::All(r, filler) };
        match (&self.terms[concept], holds) {
            _ if label.contains(&Fact::Is((concept, !holds))) => return Some(Vec::new()),
            (Bottom, true) | (Top | AtLeast(0, ..), false) => return Some(Vec::new()),
            (And(parts), true) | (Or(parts), false) => {
                label.extend(parts.iter().map(|&c| Fact::Is(self.signed(c, holds))))
            }
            (Or(parts), true) | (And(parts), false) => {
                let ways = parts.iter().map(|&c| self.signed(c, holds));
                if !ways.clone().any(|way| label.contains(&Fact::Is(way))) {
                    return Some(ways.filter(|&(c, holds)| !label.contains(&Fact::Is((c, !holds)))).collect());
                }
            }
            (&Concept::Some(r, c) | &AtLeast(1, r, c), _) => {
                _ = label.insert(quantified(holds, r, self.signed(c, holds)))
            }
            (&All(r, c), _) => _ = label.insert(quantified(!holds, r, self.signed(c, holds))),
            (&AtMost(0, r, c), _) => _ = label.insert(quantified(!holds, r, self.signed(c, !holds))),
            _ => {}
        }
        None
    }

    /// An edge for each ∃r.C, merged where they share a functional role. The first leads to the element itself.
    fn edges(&self, label: &Label) -> Vec<Edge> {
        let mut edges = vec![Edge { roles: self.above(self.reflexive.iter().copied()), demand: Demand::new() }];
        for &fact in label {
            let Fact::Some(role, filler) = fact else { continue };
            let mut edge = Edge { roles: self.above([role]), demand: Demand::from([Fact::Is(filler)]) };
            let (functional, mut place) = (&edge.roles & &self.functional, edges.len());
            for i in (0..edges.len()).rev().take_while(|_| !functional.is_empty()) {
                if !edges[i].roles.is_disjoint(&functional) {
                    let mut same = edges.remove(i);
                    edge.roles.append(&mut same.roles);
                    edge.demand.append(&mut same.demand);
                    place = i;
                }
            }
            edges.insert(place, edge);
        }
        edges
    }

    /// ∀s.C passes C along an s-edge, and ∀t.C along a t-edge for each transitive t ⊑ s.
    fn demand(&self, Edge { roles, mut demand }: Edge, label: &Label) -> Demand {
        for &fact in label.iter().take_while(|_| !roles.is_empty()) {
            if let Fact::All(s, filler) = fact
                && roles.contains(&s)
            {
                demand.insert(Fact::Is(filler));
                let below = roles.intersection(&self.transitive).filter(|&&t| self.above([t]).contains(&s));
                demand.extend(below.map(|&t| Fact::All(t, filler)));
            }
        }
        demand
    }
}

fn implies(terms: &mut Terms, c: ConceptId, d: ConceptId) -> ConceptId {
    let outside = terms.not(c);
    terms.or([outside, d])
}

/// The concept that holds everywhere exactly if the class axiom does.
fn as_concept(terms: &mut Terms, axiom: &Axiom) -> Option<ConceptId> {
    let mut claims = Vec::new();
    match *axiom {
        Axiom::SubClass(c, d) => claims.push(implies(terms, c, d)),
        Axiom::Range(r, c) => claims.push(terms.all(r, c)),
        Axiom::Domain(r, c) => {
            let subject = terms.some(r, ConceptId::TOP);
            claims.push(implies(terms, subject, c));
        }
        Axiom::Equivalent(ref list) => {
            claims.extend(list.iter().zip(list.iter().cycle().skip(1)).map(|(&c, &d)| implies(terms, c, d)));
        }
        Axiom::Disjoint(ref list) | Axiom::DisjointUnion(_, ref list) => {
            let mut earlier = ConceptId::BOTTOM;
            for &c in list {
                let both = terms.and([earlier, c]);
                claims.push(terms.not(both));
                earlier = terms.or([earlier, c]);
            }
            if let Axiom::DisjointUnion(union, _) = *axiom {
                claims.extend([implies(terms, union, earlier), implies(terms, earlier, union)]);
            }
        }
        _ => return None,
    }
    Some(terms.and(claims))
}
