//! From one layer to the next: that an element can have the successors which its restrictions ask for.

use std::collections::BTreeMap;

use dl_syntax::{ConceptId, Diagnostic, Role};

use super::abox::Groups;
use super::layer::Literal;
use super::parts::Part;
use super::sweep::Sweep;
use super::theory::Theory;
use super::vocabulary::{Facts, Of, Vocabulary};
use crate::names::Names;
use crate::script::{Formula, Predicate, Script};

pub(super) struct Writer<'a> {
    pub script: &'a mut Script,
    pub names: &'a mut Names,
    pub theory: &'a Theory,
    /// By n, the predicate that skips n members of a set.
    pub skips: BTreeMap<u64, Predicate>,
}

/// An element's layer and that of its successors, which must satisfy `viable` if there is such a predicate.
#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub from: &'a Vocabulary<'a>,
    pub to: &'a Vocabulary<'a>,
    pub viable: Option<&'a Predicate>,
}

/// Restrictions of one layer, each with its literal.
pub(super) type Restrictions = Vec<(ConceptId, Literal)>;

impl<'a> Writer<'a> {
    pub fn new(script: &'a mut Script, names: &'a mut Names, theory: &'a Theory) -> Self {
        Self { script, names, theory, skips: BTreeMap::new() }
    }

    /// Declares the layers from the deepest up, and says that there is a root, or that there are the individuals. If
    /// the deepest layer has edges, it follows itself.
    pub fn question(
        &mut self,
        groups: &Groups,
        facts: &Facts,
        layers: &[Vocabulary],
        rounds: Option<usize>,
    ) -> Result<Formula, Diagnostic> {
        let (depths, slots) = layers.split_at(layers.len() - groups.of.len());
        let (mut viable, mut proviso) = (None, Formula::TRUE);
        if let Some(last) = depths.last().filter(|last| !last.layer.forward.is_empty()) {
            let fixpoint = self.fixpoint(last, depths.len() - 1, rounds)?;
            (viable, proviso) = (Some(fixpoint.viable), fixpoint.proviso);
        }
        for (depth, pair) in depths.windows(2).enumerate().rev() {
            self.script.section(&format!("An element at depth {depth} can have the descendants that it asks for."));
            let body = self.step(Step { from: &pair[0], to: &pair[1], viable: viable.as_ref() })?;
            viable = Some(self.declare(&format!("Layer_{depth}"), &pair[0], body)?);
        }
        let roots = if slots.is_empty() {
            let mut root = Sweep::new(self.script, &layers[0], viable.as_ref());
            root.attach(self.script, self.theory, &layers[0], &|_, _| Formula::FALSE);
            root.demand(Formula::TRUE, self.theory.query);
            root.finish(self.script, &[])
        } else {
            self.individuals(groups, facts, slots, &layers[0], viable.as_ref())?
        };
        let question = self.script.and([roots, proviso]);
        self.script.check(question)?;
        Ok(question)
    }

    /// A predicate over the parameters of a layer.
    pub fn declare(&mut self, stem: &str, layer: &Vocabulary, body: Formula) -> Result<Predicate, Diagnostic> {
        self.script.predicate(self.names.unique(stem), &layer.declarations(), body)
    }

    /// A formula over the parameters of `step.from`.
    pub fn step(&mut self, step: Step) -> Result<Formula, Diagnostic> {
        let mut restrictions = step.from.layer.restrictions.clone();
        restrictions.sort_by_key(|(_, literal)| step.from.rank[literal.variable]);
        let pools = self.pools(&restrictions);
        let mut existentials: BTreeMap<Role, Restrictions> = BTreeMap::new();
        let mut eventualities: BTreeMap<Role, Restrictions> = BTreeMap::new();
        let mut counted: BTreeMap<Role, Restrictions> = BTreeMap::new();
        for (id, literal) in restrictions {
            let group = match self.theory.parts[&id] {
                Part::AtLeast(_, role, _) | Part::AtMost(_, role, _) if pools.contains_key(&role) => {
                    counted.entry(pools[&role])
                }
                Part::AtLeast(_, role, _) => existentials.entry(self.theory.roles.attribute(role).unwrap_or(role)),
                Part::Eventually(role, _) => eventualities.entry(role),
                _ => continue,
            };
            group.or_default().push((id, literal));
        }
        let mut parts = vec![self.witnesses(step, &existentials)];
        for pool in counted.values() {
            parts.push(self.counted(step, pool)?);
        }
        for (&role, restrictions) in &eventualities {
            parts.push(self.paths(step, role, restrictions)?);
        }
        Ok(self.script.and(parts))
    }

    /// Each true ∃r.C has a witness. The bits `r` pick a role and the bits `s` one of its ∃, so the next layer is
    /// written once, and MONA handles all the ∃ in one BDD:
    ///
    /// ```text
    /// ∀r, s: the picked ∃ is true → ∃successor: its filler ∧ the fillers of the true ∀ above its role ∧ viable
    /// ```
    fn witnesses(&mut self, step: Step, by_role: &BTreeMap<Role, Restrictions>) -> Formula {
        let (script, theory) = (&mut *self.script, self.theory);
        let role_and_filler = |id: ConceptId| theory.parts[&id].filler();
        let is_attribute = |role: Role| theory.roles.attribute(role_and_filler(by_role[&role][0].0).0).is_some();
        let choices = |role: Role| if is_attribute(role) { 1 } else { by_role[&role].len() };
        let mut sweep = Sweep::new(script, step.to, step.viable);
        let (mut edges, mut active) = (BTreeMap::<Role, Vec<Formula>>::new(), Vec::new());
        let hierarchy = &theory.roles.hierarchy;
        for (number, (&role, existentials)) in by_role.iter().enumerate() {
            let has_role = selects(script, "r", number, by_role.len());
            hierarchy.supers(role).iter().for_each(|&r| edges.entry(r).or_default().push(has_role));
            for (index, &(id, literal)) in existentials.iter().enumerate() {
                let (own_role, filler) = role_and_filler(id);
                let holds = step.from.literal(script, literal, Of::Element);
                let has_index = selects(script, "s", index, choices(role));
                let picked = script.and([has_role, has_index]);
                let wanted = script.and([picked, holds]);
                // Picking an attribute picks all the true ∃ below it.
                sweep.demand(if is_attribute(role) { wanted } else { picked }, filler);
                for &r in hierarchy.supers(own_role).iter().filter(|&&r| !hierarchy.is_sub(role, r)) {
                    edges.entry(r).or_default().push(wanted);
                }
                active.push(wanted);
            }
        }
        let edge = |script: &mut Script, role: Role| script.or(edges.get(&role).into_iter().flatten().copied());
        sweep.attach(script, theory, step.from, &edge);
        let (active, successor) = (script.or(active), sweep.finish(script, &[]));
        let body = script.implies(active, successor);
        let most = by_role.keys().map(|&role| choices(role)).max().unwrap_or(0);
        script.bind("all0", &[bits("r", by_role.len()), bits("s", most)].concat(), body)
    }
}

/// The bits that tell `count` things apart, the highest first.
fn bits(stem: &str, count: usize) -> Vec<String> {
    (0..count.next_power_of_two().trailing_zeros()).rev().map(|bit| format!("{stem}{bit}")).collect()
}

/// That those bits spell `number`.
fn selects(script: &mut Script, stem: &str, number: usize, count: usize) -> Formula {
    let digits = Vec::from_iter(bits(stem, count).into_iter().rev().enumerate().rev().map(|(bit, name)| {
        let variable = script.atom(name);
        script.signed(variable, number >> bit & 1 == 1)
    }));
    script.and(digits)
}
