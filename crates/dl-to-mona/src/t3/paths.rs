//! ∃r⁺.C: a path of viable elements leads to C. It cannot be put off for ever, as ∃r.∃r*.C could.
//!
//! All that an element passes along r is in k of its variables. So a shortest path has fewer than 2ᵏ edges, and
//! squaring the edge relation k times reaches everything. With role closure there is one layer, which follows itself.

use dl_syntax::{Diagnostic, Role};

use super::parts::Part;
use super::step::{Restrictions, Step, Writer};
use super::sweep::Sweep;
use super::vocabulary::Of;
use crate::names;
use crate::script::{Formula, Script};

impl Writer<'_> {
    /// Each of these ∃r⁺.C that is true has its path.
    pub fn paths(&mut self, step: Step, role: Role, eventualities: &Restrictions) -> Result<Formula, Diagnostic> {
        let (theory, layer, stem) = (self.theory, step.from, names::role(&self.theory.terms, role));
        let passed = self.passed_along(step, role);
        let [here, there] =
            [Of::Element, Of::Successor].map(|of| Vec::from_iter(passed.iter().map(|&it| layer.name(it, of))));
        let between = Vec::from_iter(there.iter().map(|name| format!("{name}'")));
        let declared = |names: &[String]| Vec::from_iter(names.iter().map(|name| format!("var0 {name}")));
        let both = [&here[..], &there[..]].concat();
        let successor = |script: &mut Script| {
            let mut sweep = Sweep::new(script, step.to, step.viable);
            let edge =
                |_: &mut Script, r| if theory.roles.hierarchy.is_sub(role, r) { Formula::TRUE } else { Formula::FALSE };
            sweep.attach(script, theory, layer, &edge);
            sweep
        };

        // Path₁ is one edge, and Path₂ₙ(a, c) = Pathₙ(a, c) ∨ ∃b: Pathₙ(a, b) ∧ Pathₙ(b, c).
        let body = successor(self.script).finish(self.script, &passed);
        let mut path = self.script.predicate(self.names.unique(&format!("Path_{stem}")), &declared(&both), body)?;
        for _ in 0..passed.len() {
            let halves = [[&here, &between], [&between, &there]];
            let halves = halves.map(|[from, to]| self.script.call(&path, &[&from[..], &to[..]].concat()));
            let joined = self.script.and(halves);
            let ways = [self.script.call(&path, &both), self.script.bind("ex0", &between, joined)];
            let body = self.script.or(ways);
            path = self.script.predicate(self.names.unique(&format!("Path_{stem}")), &declared(&both), body)?;
        }

        let mut parts = Vec::new();
        for &(id, literal) in eventualities {
            let mut sweep = successor(self.script);
            sweep.demand(Formula::TRUE, theory.parts[&id].filler().1);
            let body = sweep.finish(self.script, &[]);
            let arrives =
                self.script.predicate(self.names.unique(&format!("Arrives_{stem}")), &declared(&here), body)?;
            let later = [self.script.call(&path, &both), self.script.call(&arrives, &there)];
            let later = self.script.and(later);
            let ways = [self.script.call(&arrives, &here), self.script.bind("ex0", &there, later)];
            let (holds, reached) = (layer.literal(self.script, literal, Of::Element), self.script.or(ways));
            parts.push(self.script.implies(holds, reached));
        }
        Ok(self.script.and(parts))
    }

    /// The variables of an element that its successor by `role` depends on, in the order of MONA's BDDs.
    fn passed_along(&self, step: Step, role: Role) -> Vec<usize> {
        let (layer, hierarchy) = (step.from.layer, &self.theory.roles.hierarchy);
        let mut passed = Vec::new();
        for &(id, literal) in &layer.restrictions {
            let Part::All(fillers) = &self.theory.parts[&id] else { continue };
            for (along, filler) in fillers {
                passed.extend(hierarchy.is_sub(role, *along).then_some(literal.variable));
                passed.extend(hierarchy.is_sub(role.inverse(), *along).then(|| layer.promises[filler]));
            }
        }
        passed.sort_unstable_by_key(|&variable| std::cmp::Reverse(step.from.rank[variable]));
        passed.dedup();
        passed
    }
}
