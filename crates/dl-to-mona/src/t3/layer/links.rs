//! The gates that speak of links and individuals.
//!
//! The variable of a restriction is about the neighbours in the tree. Its gate adds those that are linked:
//!
//! ```text
//! (∀r.C)♯  = the variable ∧ ⋀b (r-link to b → b offers C)
//! (≥n r.C)♯ = the variable ∨ for n of the b: r-link to b ∧ b offers C
//! (≤n r.C)♯ = the variable ∧ for all but n of the b: r-link to b → b offers ¬C
//! ```
//!
//! Where successors are counted, further variables tell the layer's predicate how many of the b count.

use dl_syntax::{ConceptId, Role};

use super::{Builder, FALSE, Fact, Gate, Literal, Meaning, TRUE};
use crate::t3::parts::Part;

/// The far end of a link: its place, and its slot unless this is a loop in a tree.
type End = (usize, Option<usize>);

impl Builder<'_> {
    /// The gate of a variable that is made when first needed.
    fn gate_for(&mut self, meaning: Meaning, concept: ConceptId, positive: bool) -> usize {
        let variable = match self.made.get(&(meaning, concept)) {
            Some(&variable) => variable,
            None => self.variable(meaning, concept, false).variable,
        };
        self.made.insert((meaning, concept), variable);
        self.push(Gate::Literal(Literal { variable, positive }))
    }

    fn fact(&mut self, fact: Fact, positive: bool) -> usize {
        self.gate_for(Meaning::Shared(fact), ConceptId::TOP, positive)
    }

    /// That the individual lies in the slot, or that it does not.
    fn lies_in(&mut self, individual: usize, slot: Option<usize>, positive: bool) -> usize {
        let slots = self.places.groups.slots(&self.theory.abox, individual);
        match slot.filter(|slot| slots.contains(slot)) {
            Some(slot) if slots.len() > 1 => self.fact(Fact::LiesIn(individual, slot), positive),
            found => constant(found.is_some() == positive),
        }
    }

    fn ends(&self) -> Vec<End> {
        let slots = |&to: &usize| match self.places.groups.members.get(to) {
            Some(members) => members.iter().map(|&slot| (to, Some(slot))).collect(),
            None => vec![(to, None)],
        };
        self.place.links.keys().flat_map(slots).collect()
    }

    /// That the link to a slot, or the loop, is given just this role, or that it is not.
    fn given(&mut self, role: Role, to: Option<usize>, positive: bool) -> usize {
        let (abox, groups) = (&self.theory.abox, &self.places.groups);
        match (self.slot, to) {
            (Some(here), Some(to)) => {
                let ways = [(here, role, to), (to, role.inverse(), here)];
                let is_asserted = |&(a, role, b): &(usize, Role, usize)| {
                    [a, b].iter().all(|&it| groups.around(it).len() == 1)
                        && abox.individuals[a].edges.binary_search(&(role, b)).is_ok()
                };
                let (a, role, b) = ways[0].min(ways[1]);
                if ways.iter().any(is_asserted) {
                    constant(positive)
                } else {
                    self.fact(Fact::Link(a, role, b), positive)
                }
            }
            (_, None) => self.gate_for(Meaning::Link(role.min(role.inverse()), None), ConceptId::TOP, positive),
            (None, to) => self.gate_for(Meaning::Link(role, to), ConceptId::TOP, positive),
        }
    }

    /// That the link has the role or one below it, or that it has not.
    fn linked(&mut self, role: Role, (place, slot): End, positive: bool) -> usize {
        let (hierarchy, roles) = (&self.theory.roles.hierarchy, self.place.links.get(&place).into_iter().flatten());
        let gates = roles.filter(|&&r| hierarchy.is_sub(r, role)).map(|&r| self.given(r, slot, positive)).collect();
        self.junction(!positive, gates)
    }

    /// That the far end satisfies the concept. It needs a variable only if the search left that open.
    fn offered(&mut self, concept: ConceptId, (place, slot): End) -> usize {
        let (theory, there) = (self.theory, &self.places.all[place]);
        match (&theory.parts[&concept], slot) {
            _ if !there.is_active(concept) => TRUE,
            (Part::Name, _) if theory.opposite.get(&concept).is_none_or(|&not| !there.is_active(not)) => TRUE,
            (Part::Or(operands), _) if operands.is_empty() => FALSE,
            (&Part::Nominal(individual), _) => self.lies_in(individual, slot, true),
            (&Part::NotNominal(individual), _) => self.lies_in(individual, slot, false),
            (_, Some(slot)) if theory.abox.individuals[slot].concepts.binary_search(&concept).is_ok() => TRUE,
            (_, Some(slot)) => self.fact(Fact::Offers(slot, concept), true),
            (_, None) => self.gate_for(Meaning::Offered, concept, true),
        }
    }

    /// For each far end that a link with the role may lead to: if it does, that end satisfies the concept.
    fn passed(&mut self, role: Role, concept: ConceptId) -> Vec<usize> {
        let mut gates = Vec::new();
        for end in self.ends().into_iter().filter(|end| self.place.has_link(self.theory, end.0, role)) {
            let ways = vec![self.linked(role, end, false), self.offered(concept, end)];
            gates.push(self.junction(false, ways));
        }
        gates
    }

    /// By k, up to `most`: that more than k of the gates hold. With `dual`: that no more than k of them fail.
    fn counter(&mut self, id: ConceptId, gates: &[usize], most: u32, dual: bool) -> Vec<usize> {
        if most == 0 {
            return vec![self.junction(dual, gates.to_vec())];
        }
        let mut row = vec![constant(dual); gates.len().min(most as usize) + 1];
        for &gate in gates {
            for k in (0..row.len()).rev() {
                let one_more = self.junction(!dual, vec![gate, k.checked_sub(1).map_or(constant(!dual), |k| row[k])]);
                let either = self.junction(dual, vec![row[k], one_more]);
                row[k] = self.abridge(either, Meaning::Counter(self.layer.variables.len()), id);
            }
        }
        row
    }

    /// Gives its gate to each atom that is about links or individuals, and takes the links into those of restrictions.
    pub(super) fn add_links(&mut self) {
        let (theory, place, own) = (self.theory, self.place, (self.index, self.slot));
        let is_linked = !place.links.is_empty() || !place.incoming.is_empty();
        let mut gates = Vec::new();
        for &id in &place.active {
            let gate = match theory.parts[&id] {
                Part::Nominal(individual) => self.lies_in(individual, self.slot, true),
                Part::NotNominal(individual) => self.lies_in(individual, self.slot, false),
                Part::Loop(role) => self.linked(role, own, true),
                Part::NotLoop(role) => self.linked(role, own, false),
                Part::At(individual, concept) => self.at(individual, concept),
                Part::All(ref passed) if is_linked => self.all(id, passed),
                Part::AtLeast(n, role, filler) if is_linked => self.at_least(id, n, role, filler),
                Part::AtMost(n, role, outside) if is_linked => self.at_most(id, n, role, outside),
                _ => continue,
            };
            gates.push((id, self.abridge(gate, Meaning::Counter(self.layer.variables.len()), id)));
        }
        self.layer.gate_of.extend(gates);
        for (&id, &first_step) in theory.first_steps.iter().filter(|_| own.1.is_some()) {
            self.layer.gate_of.insert(id, self.layer.gate(first_step));
        }
    }

    fn at(&mut self, individual: usize, concept: ConceptId) -> usize {
        let (groups, mut ways) = (&self.places.groups, Vec::new());
        for slot in groups.slots(&self.theory.abox, individual) {
            let end = (groups.of[slot], Some(slot));
            let both = vec![self.lies_in(individual, Some(slot), true), self.offered(concept, end)];
            ways.push(self.junction(true, both));
        }
        self.junction(false, ways)
    }

    fn all(&mut self, id: ConceptId, passed: &[(Role, ConceptId)]) -> usize {
        let mut gates = vec![self.layer.gate(id)];
        for &(role, filler) in passed {
            gates.extend(self.passed(role, filler));
            gates.push(self.demanded(id, role));
        }
        self.junction(true, gates)
    }

    /// That the ∀ or ≤ binds the elements of trees that are linked to this slot, if the role can lead to any.
    fn demanded(&mut self, id: ConceptId, role: Role) -> usize {
        let slot = self.slot.filter(|_| self.place.has_incoming(&self.theory.roles, role));
        slot.map_or(TRUE, |slot| self.fact(Fact::Demands(slot, id), true))
    }

    fn at_least(&mut self, id: ConceptId, n: u32, role: Role, filler: ConceptId) -> usize {
        let mut witnesses = Vec::new();
        for end in self.ends().into_iter().filter(|end| self.place.witnesses.contains(&(id, end.0))) {
            let both = vec![self.linked(role, end, true), self.offered(filler, end)];
            witnesses.push(self.junction(true, both));
        }
        let more_than = self.counter(id, &witnesses, n - 1, false);
        self.report_count(id, role, &more_than[..more_than.len() - 1], true);
        self.junction(false, vec![self.layer.gate(id), more_than[more_than.len() - 1]])
    }

    fn at_most(&mut self, id: ConceptId, n: u32, role: Role, outside: ConceptId) -> usize {
        let (roles, mut excused) = (&self.theory.roles, self.passed(role, outside));
        let no_more_than = self.counter(id, &excused, n, true);
        self.report_count(id, role, &no_more_than[..no_more_than.len() - 1], false);
        let mut gates = vec![self.layer.gate(id), no_more_than[no_more_than.len() - 1], self.demanded(id, role)];
        // The layer's predicate adds the predecessor only if there can be successors too.
        if let Some(&variable) = self.layer.counts_predecessor.get(&id) {
            excused.push(self.push(Gate::Literal(Literal { variable, positive: false })));
            gates.extend(self.counter(id, &excused, n, true).last());
        }
        if !roles.family(role).counted {
            // A link takes the place of an attribute's one successor.
            let is_below = |id: &ConceptId| matches!(self.theory.parts[id], Part::AtLeast(_, r, _) if roles.hierarchy.is_sub(r, role));
            let below = Vec::from_iter(self.layer.restrictions.iter().filter(|(id, _)| is_below(id)).map(|it| it.1));
            let unasked = below.into_iter().map(|it| self.push(Gate::Literal(Literal { positive: false, ..it })));
            let unasked = unasked.collect();
            let ways = vec![no_more_than[0], self.junction(true, unasked)];
            gates.push(self.junction(false, ways));
        }
        self.junction(true, gates)
    }

    /// Makes the variables of [`Layer::counts_links`](super::Layer::counts_links). Each implies its gate, or without
    /// `positive` its negation does.
    fn report_count(&mut self, id: ConceptId, role: Role, gates: &[usize], positive: bool) {
        if self.theory.roles.family(role).counted && self.layer.forward.contains(&role) {
            for (k, &gate) in gates.iter().enumerate() {
                let variable = self.variable(Meaning::CountsLinks(k + 1), id, true).variable;
                self.layer.counts_links.entry(id).or_default().push(variable);
                self.layer.constraints.push((Some(Literal { variable, positive }), gate));
            }
        }
    }

    /// Requires one of the gates.
    fn require_any<const N: usize>(&mut self, gates: [usize; N]) {
        // A premise stays apart from a conjunction, so that each conjunct can be placed by itself.
        let open = Vec::from_iter(gates.into_iter().filter(|&gate| gate != FALSE));
        if let [premise, conclusion] = open[..]
            && let Gate::Literal(literal) = self.layer.gates[premise]
        {
            return self.layer.constraints.push((Some(Literal { positive: !literal.positive, ..literal }), conclusion));
        }
        let gate = self.junction(false, open);
        self.layer.constraints.extend((gate != TRUE).then_some((None, gate)));
    }

    /// What the element owes to those at the other ends of links, and what is asserted of it.
    pub(super) fn constrain_links(&mut self) {
        for &concept in &self.place.offers {
            let offered = self.offered(concept, (self.index, self.slot));
            if let Gate::Literal(literal) = self.layer.gates[offered] {
                self.layer.constraints.push((Some(literal), self.layer.gate(concept)));
            }
        }
        for end in self.ends() {
            self.keep_disjoint(end);
            let Some(slot) = end.1 else { continue };
            for &role in &self.place.links[&end.0] {
                let (absent, used) = (self.given(role, end.1, false), self.lies_in(slot, end.1, true));
                self.require_any([absent, used]);
                if self.slot.is_none() {
                    self.meet_demands(absent, role.inverse(), end.0, slot);
                }
            }
        }
        self.slot.into_iter().for_each(|slot| self.assert(slot));
    }

    fn keep_disjoint(&mut self, end: End) {
        for list in &self.theory.roles.disjoint {
            let possible = list.iter().filter(|&&role| self.place.has_link(self.theory, end.0, role));
            let absent =
                Vec::from_iter(Vec::from_iter(possible).into_iter().map(|&role| self.linked(role, end, false)));
            for (position, &first) in absent.iter().enumerate() {
                absent[..position].iter().for_each(|&second| self.require_any([first, second]));
            }
        }
    }

    /// Unless the link is absent, the element satisfies what each ∀ and ≤ of the slot asks along its role `back`.
    fn meet_demands(&mut self, absent: usize, back: Role, group: usize, slot: usize) {
        for id in &self.places.all[group].active {
            let theory = self.theory;
            for (_, filler) in theory.parts[id].demands().filter(|it| theory.roles.hierarchy.is_sub(back, it.0)) {
                if self.layer.gate(filler) != TRUE {
                    let unasked = self.fact(Fact::Demands(slot, *id), false);
                    self.require_any([absent, unasked, self.layer.gate(filler)]);
                }
            }
        }
    }

    fn assert(&mut self, slot: usize) {
        let (abox, groups) = (&self.theory.abox, &self.places.groups);
        for &member in groups.around(slot) {
            // The layer of a slot counts only if its own member lies there.
            let elsewhere = if member == slot { FALSE } else { self.lies_in(member, Some(slot), false) };
            if elsewhere == TRUE {
                continue;
            }
            for &concept in &abox.individuals[member].concepts {
                self.require_any([elsewhere, self.layer.gate(concept)]);
            }
            for &(role, other) in &abox.individuals[member].edges {
                for to in groups.slots(abox, other) {
                    let gates = [elsewhere, self.lies_in(other, Some(to), false), self.given(role, Some(to), true)];
                    self.require_any(gates);
                }
            }
            for &other in groups.around(slot).iter().filter(|&&other| other < member && abox.differ(member, other)) {
                let apart = self.lies_in(other, Some(slot), false);
                self.require_any([elsewhere, apart]);
            }
        }
    }
}

fn constant(value: bool) -> usize {
    if value { TRUE } else { FALSE }
}
