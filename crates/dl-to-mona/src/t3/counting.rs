//! Number restrictions. The successors of an element are positions, and WS1S counts them.
//!
//! Restriction i has a set Ci of the successors that count for it, and a successor has a bit ci for being in it, and a
//! bit for each role of its edge:
//!
//! ```text
//! ∃C1 … Cn: ⋀ (restriction i is true → |Ci| + the predecessor and the links that count is within the bound)
//!   ∧ ∀y in the set of some ≥: ∃edge, successor:
//!         ⋀ for ≥ r.C (ci → r ∧ C♯)  ∧  ⋀ for ≤ r.C (¬ci ∧ r → (¬C)♯)  ∧  the ∀ both ways  ∧  viable
//! ```
//!
//! A layer's predicate says what an element needs, given its predecessor. So the model is a tree, and may be infinite.

use std::collections::{BTreeMap, BTreeSet};

use dl_syntax::{ConceptId, Diagnostic, Role};

use super::parts::Part;
use super::step::{Restrictions, Step, Writer};
use super::sweep::Sweep;
use super::vocabulary::Of;
use crate::alc::quantify;
use crate::script::{Formula, Predicate, Script};

/// The temporaries of one restriction or one `Skip`, times the orders of arguments in which MONA can come to expand
/// the predicate around them: six for `Skip`, and fewer for a layer.
const TEMPORARIES: usize = 8 * 6;

impl Writer<'_> {
    /// The roles whose successors must be counted, each with a role that names its pool. Pools share no successor.
    ///
    /// Where a ≤ can count the predecessor, a family is one pool. Elsewhere two ≥ may need the same successor only if a ≤
    /// lies above both, and a ≥ with none above it is not counted. A ≤ with no ≥ in its pool holds: it allows one
    /// neighbour, and there is only the predecessor.
    pub fn pools(&self, restrictions: &Restrictions) -> BTreeMap<Role, Role> {
        let roles = &self.theory.roles;
        let (mut wanted, mut bounded) = (BTreeSet::new(), BTreeSet::new());
        for (id, _) in restrictions {
            match self.theory.parts[id] {
                Part::AtLeast(_, role, _) if roles.family(role).counted => wanted.insert(role),
                Part::AtMost(_, role, _) => bounded.insert(role),
                _ => false,
            };
        }
        let mut pools = BTreeMap::new();
        for role in wanted {
            let family = roles.family(role);
            let above = roles.hierarchy.supers(role).iter().filter(|r| bounded.contains(*r));
            let linked = if family.counts_back { family.members.clone() } else { above.copied().collect() };
            if !linked.is_empty() {
                let joined: BTreeSet<Role> =
                    linked.iter().chain([&role]).filter_map(|r| pools.get(r)).copied().collect();
                pools.values_mut().filter(|pool| joined.contains(*pool)).for_each(|pool| *pool = role);
                pools.extend(linked.into_iter().chain([role]).map(|r| (r, role)));
            }
        }
        pools
    }

    /// The element has the successors that the ≥, ∃ and ≤ of one pool ask for.
    pub fn counted(&mut self, step: Step, restrictions: &Restrictions) -> Result<Formula, Diagnostic> {
        self.script.reserve(TEMPORARIES * restrictions.len());
        let (mut links, mut is_successor) = (Vec::new(), Vec::new());
        for (index, (id, _)) in restrictions.iter().enumerate() {
            let [bit, member] = [format!("c{index}"), format!("y in C{index}")].map(|text| self.script.atom(text));
            links.push(self.script.iff(bit, member));
            is_successor.extend(matches!(self.theory.parts[id], Part::AtLeast(..)).then_some(member));
        }
        let (links, successor) = (self.script.and(links), self.counted_successor(step, restrictions));
        let body = self.script.and([links, successor]);
        let bits = Vec::from_iter((0..restrictions.len()).map(|index| format!("c{index}")));
        let (is_successor, body) = (self.script.or(is_successor), self.script.bind("ex0", &bits, body));
        let mut formula = quantify(self.script, false, "y", is_successor, body);

        for (index, &(id, literal)) in restrictions.iter().enumerate().rev() {
            let set = format!("C{index}");
            let within = match self.theory.parts[&id] {
                Part::AtLeast(n, ..) => self.neighbours(step, id, n.into(), &set)?,
                Part::AtMost(n, ..) => {
                    let exceeded = self.neighbours(step, id, u64::from(n) + 1, &set)?;
                    self.script.not(exceeded)
                }
                _ => unreachable!("only these are counted"),
            };
            let holds = step.from.literal(self.script, literal, Of::Element);
            let bound = self.script.implies(holds, within);
            let body = self.script.and([bound, formula]);
            formula = self.script.bind("ex2", &[set], body);
        }
        Ok(formula)
    }

    /// There is a successor that fits the bits ci. It counts for some ≥, so its edge has at least one role.
    fn counted_successor(&mut self, step: Step, restrictions: &Restrictions) -> Formula {
        let (script, theory) = (&mut *self.script, self.theory);
        let family = theory.roles.family(theory.parts[&restrictions[0].0].filler().0);
        let own = restrictions.iter().filter_map(|(id, _)| theory.parts[id].role());
        let above: BTreeSet<Role> = own.flat_map(|role| theory.roles.hierarchy.supers(role)).copied().collect();
        let roles = Vec::from_iter(family.members.iter().copied().filter(|r| family.counts_back || above.contains(r)));
        let bits =
            if roles.len() == 1 { Vec::new() } else { Vec::from_iter((0..roles.len()).map(|i| format!("e{i}"))) };
        let has_role = |(index, &role)| (role, bits.get(index).map_or(Formula::TRUE, |bit: &String| script.atom(bit)));
        let has_role: BTreeMap<Role, Formula> = roles.iter().enumerate().map(has_role).collect();

        let mut about_edge = Vec::new();
        for (&role, &bit) in &has_role {
            let above = theory.roles.hierarchy.supers(role).iter().filter(|&&other| other != role);
            about_edge.extend(above.filter_map(|other| has_role.get(other)).map(|&other| script.implies(bit, other)));
        }
        let mut sweep = Sweep::new(script, step.to, step.viable);
        for (index, (id, _)) in restrictions.iter().enumerate() {
            let counts = script.atom(format!("c{index}"));
            let (role, filler) = theory.parts[id].filler();
            if matches!(theory.parts[id], Part::AtLeast(..)) {
                about_edge.push(script.implies(counts, has_role[&role]));
                sweep.demand(counts, filler);
            } else {
                let left_out = [script.not(counts), has_role[&role]];
                sweep.demand(script.and(left_out), filler);
            }
        }
        let edge = |_: &mut Script, role: Role| has_role.get(&role).copied().unwrap_or(Formula::FALSE);
        sweep.attach(script, theory, step.from, &edge);
        let parts = [script.and(about_edge), sweep.finish(script, &[])];
        let body = script.and(parts);
        script.bind("ex0", &bits, body)
    }

    /// At least n neighbours count for the restriction: the successors in the set, the predecessor, and linked ones.
    fn neighbours(&mut self, step: Step, id: ConceptId, n: u64, set: &str) -> Result<Formula, Diagnostic> {
        let (layer, of_element) = (step.from.layer, |&variable: &usize| step.from.variable(variable, Of::Element));
        let predecessor = layer.counts_predecessor.get(&id).map_or(Formula::FALSE, of_element);
        let mut ways = vec![self.at_least(n, set, predecessor)?];
        for (k, linked) in (1..).zip(layer.counts_links.get(&id).into_iter().flatten()) {
            self.script.reserve(TEMPORARIES);
            let both = [of_element(linked), self.at_least(n - k, set, predecessor)?];
            ways.push(self.script.and(both));
        }
        Ok(self.script.or(ways))
    }

    /// |set| ≥ n, where `one_more` adds one.
    fn at_least(&mut self, n: u64, set: &str, one_more: Formula) -> Result<Formula, Diagnostic> {
        let mut has = |n: u64| {
            if n == 0 {
                return Ok(Formula::TRUE);
            }
            let skip = self.skip(n)?;
            let parts = [self.script.atom_with_terms("p = 0", 1), self.script.call(&skip, &[set, "p", "q"])];
            let body = self.script.and(parts);
            Ok::<_, Diagnostic>(self.script.bind("ex1", &["p", "q"], body))
        };
        let nearly = if one_more == Formula::FALSE { Formula::FALSE } else { has(n - 1)? };
        let ways = [has(n)?, self.script.and([one_more, nearly])];
        Ok(self.script.or(ways))
    }

    /// `Skip_n(C, p, q)`: q is just after the nth member of C from p on. Halving n keeps the text logarithmic.
    fn skip(&mut self, n: u64) -> Result<Predicate, Diagnostic> {
        if let Some(known) = self.skips.get(&n) {
            return Ok(known.clone());
        }
        self.script.reserve(TEMPORARIES);
        let body = if n == 1 {
            let [from, before, outside] = ["p <= z", "z < m", "z notin C"].map(|text| self.script.atom(text));
            let between = self.script.and([from, before]);
            let mut parts = Vec::from(["p <= m", "m in C"].map(|text| self.script.atom(text)));
            parts.extend([
                self.script.atom_with_terms("q = m + 1", 1),
                quantify(self.script, false, "z", between, outside),
            ]);
            parts
        } else {
            let (first, second) = (self.skip(n / 2)?, self.skip(n - n / 2)?);
            vec![self.script.call(&first, &["C", "p", "m"]), self.script.call(&second, &["C", "m", "q"])]
        };
        let body = self.script.and(body);
        let body = self.script.bind("ex1", &["m"], body);
        let parameters = ["var2 C", "var1 p", "var1 q"].map(String::from);
        let predicate = self.script.predicate(self.names.unique(&format!("Skip_{n}")), &parameters, body)?;
        self.skips.insert(n, predicate.clone());
        Ok(predicate)
    }
}
