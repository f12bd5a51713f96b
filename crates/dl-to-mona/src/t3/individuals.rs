//! The question, if there are individuals: whether the slots can agree on the facts that they share.
//!
//! A fact that a layer of the trees speaks of is a free variable. Any other is bound around just the slots that speak
//! of it, in an order that keeps neighbouring individuals close.

use std::collections::hash_map::Entry;

use dl_syntax::{ConceptId, Diagnostic};
use rustc_hash::FxHashMap;

use super::abox::Groups;
use super::arrangement::{Tie, arrange};
use super::layer::{Fact, Meaning};
use super::step::{Step, Writer};
use super::sweep::{Sweep, eliminate};
use super::vocabulary::{Facts, Of, Vocabulary};
use crate::names;
use crate::script::{Formula, Predicate};

/// The predicates for the successors of individuals, by all that they depend on: the parameters, the restrictions that
/// those stand for with their signs, and the slot if a successor can be linked to it.
type Written = FxHashMap<(Vec<String>, Vec<(ConceptId, bool)>, Option<usize>), Predicate>;

impl Writer<'_> {
    /// The successors of an individual have the layer `first`, and satisfy `viable` if there is such a predicate.
    pub fn individuals(
        &mut self,
        groups: &Groups,
        facts: &Facts,
        slots: &[Vocabulary],
        first: &Vocabulary,
        viable: Option<&Predicate>,
    ) -> Result<Formula, Diagnostic> {
        let bound = |fact: Fact| facts.names.get_index_of(&fact).filter(|&index| index >= facts.free);
        let mut supports =
            Vec::from_iter(slots.iter().map(|slot| Vec::from_iter(slot.layer.facts().filter_map(|it| bound(it.1)))));
        let choices = Vec::from_iter((0..slots.len()).map(|individual| self.choices(groups, individual)));
        supports.extend(choices.iter().map(|choices| {
            choices.iter().flat_map(|&(lies_in, used)| [lies_in].into_iter().chain(used)).filter_map(bound).collect()
        }));
        let rank = ranks(facts.names.len(), &supports);
        let mut by_rank = vec![""; rank.len()];
        facts.names.values().zip(&rank).for_each(|(name, &rank)| by_rank[rank] = name);
        for support in &mut supports {
            support.iter_mut().for_each(|fact| *fact = rank[*fact]);
            support.sort_unstable();
            support.dedup();
        }

        let (mut conjuncts, mut written) = (Vec::new(), Written::default());
        for (number, slot) in slots.iter().enumerate() {
            let arguments = Vec::from_iter(supports[number].iter().rev().map(|&rank| by_rank[rank]));
            let exists = self.slot(number, Step { from: slot, to: first, viable }, &arguments, &mut written)?;
            let own = choices[number].last().map(|&(own, _)| own);
            let used = own.map_or(Formula::TRUE, |own| self.script.atom(&facts.names[&own]));
            let mut support = supports[number].clone();
            support.extend(own.and_then(bound).map(|fact| rank[fact]));
            support.sort_unstable();
            support.dedup();
            conjuncts.push((self.script.implies(used, exists), support));
            conjuncts.push((self.one_slot(facts, &choices[number]), supports[slots.len() + number].clone()));
        }
        conjuncts.sort_by(|a, b| a.1.cmp(&b.1));
        Ok(eliminate(self.script, &conjuncts, rank.len(), |rank| by_rank[rank].to_owned()))
    }

    /// That the individual lies in each of its slots, with that the slot is used unless it always is. Its own comes
    /// last, and there is none if that is the only one.
    fn choices(&self, groups: &Groups, individual: usize) -> Vec<(Fact, Option<Fact>)> {
        let slots = |individual| Some(groups.slots(&self.theory.abox, individual)).filter(|slots| slots.len() > 1);
        let choice = |slot| (Fact::LiesIn(individual, slot), slots(slot).map(|_| Fact::LiesIn(slot, slot)));
        slots(individual).into_iter().flatten().map(choice).collect()
    }

    /// The individual lies in exactly one slot, which is used.
    fn one_slot(&mut self, facts: &Facts, choices: &[(Fact, Option<Fact>)]) -> Formula {
        if choices.is_empty() {
            return Formula::TRUE;
        }
        let atoms = Vec::from_iter(choices.iter().map(|(lies_in, _)| self.script.atom(&facts.names[lies_in])));
        let mut parts = vec![self.script.or(atoms.iter().copied())];
        for (position, (_, used)) in choices.iter().enumerate() {
            let earlier = self.script.or(atoms[..position].iter().copied());
            let used = used.map_or(Formula::TRUE, |used| self.script.atom(&facts.names[&used]));
            let follows = [self.script.not(earlier), used];
            let follows = self.script.and(follows);
            parts.push(self.script.implies(atoms[position], follows));
        }
        self.script.and(parts)
    }

    /// There is an element for the slot. As the facts are parameters, MONA tests them after its own variables.
    fn slot(
        &mut self,
        number: usize,
        step: Step,
        facts: &[&str],
        written: &mut Written,
    ) -> Result<Formula, Diagnostic> {
        let (terms, id) = (&self.theory.terms, self.theory.abox.individuals[number].id);
        let stem = names::individual(terms, id);
        self.script.section(&format!("The individual {}.", terms.individuals.name(id)));
        let (layer, mut viable) = (step.from.layer, None);
        if !layer.forward.is_empty() {
            let is_wanted = step
                .to
                .layer
                .variables
                .iter()
                .any(|it| matches!(it.meaning, Meaning::Link(_, to) if to == Some(number)));
            let asking =
                layer.restrictions.iter().filter(|(_, literal)| layer.variables[literal.variable].is_parameter);
            let asking = asking.map(|&(id, literal)| (id, literal.positive)).collect();
            viable =
                Some(match written.entry((step.from.arguments(Of::Element), asking, is_wanted.then_some(number))) {
                    Entry::Occupied(known) => known.get().clone(),
                    Entry::Vacant(new) => {
                        let body = self.step(step)?;
                        new.insert(self.declare(&format!("Successors_{stem}"), step.from, body)?).clone()
                    }
                });
        }
        let body = Sweep::new(self.script, step.from, viable.as_ref()).finish(self.script, &[]);
        if body == Formula::TRUE || body == Formula::FALSE {
            return Ok(body);
        }
        let parameters = Vec::from_iter(facts.iter().map(|name| format!("var0 {name}")));
        let exists = self.script.predicate(self.names.unique(&format!("Individual_{stem}")), &parameters, body)?;
        Ok(self.script.call(&exists, facts))
    }
}

/// By fact, its place in the order of elimination. Facts of one conjunct lie close.
fn ranks(count: usize, supports: &[Vec<usize>]) -> Vec<usize> {
    let mut ties = Vec::new();
    for (conjunct, support) in supports.iter().enumerate() {
        ties.extend(support.iter().map(|&fact| Tie { ends: [fact, count + conjunct], weight: 1.0 }));
    }
    let place = arrange(count + supports.len(), ties);
    let mut order = Vec::from_iter(0..count);
    order.sort_unstable_by_key(|&fact| place[fact]);
    let mut rank = vec![0; count];
    order.into_iter().enumerate().for_each(|(index, fact)| rank[fact] = index);
    rank
}
