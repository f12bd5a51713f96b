//! The part of the search that follows links: the edges to individuals, and loops.

use dl_syntax::{ConceptId, Role};

use super::{Event, Layout, Search};
use crate::t3::parts::Part;

impl Search<'_> {
    /// Starts from the assertions.
    pub(super) fn assert(&mut self) {
        let groups = self.groups;
        for (number, individual) in self.theory.abox.individuals.iter().enumerate() {
            let place = groups.of[number];
            individual.concepts.iter().for_each(|&concept| self.ask_root(place, concept));
            self.events.extend(individual.edges.iter().map(|&(role, to)| (place, Event::Link(groups.of[to], role))));
            self.stir_all(place, self.wiring.by_individual.get(&number));
        }
    }

    pub(super) fn activate_links(&mut self, place: usize, id: ConceptId, part: &Part) {
        match *part {
            Part::Loop(role) => self.events.push((place, Event::Link(place, role))),
            Part::At(individual, concept) => self.offer(self.groups.of[individual], concept),
            Part::Nominal(individual) => self.want(place, individual),
            Part::AtLeast(_, role, _) if self.theory.has_nominals => {
                let kind = self.theory.roles.kind(role);
                self.seekers.entry(kind).or_default().push((place, id));
                for group in self.wanted.groups.get(&kind).cloned().unwrap_or_default() {
                    self.witness(place, id, group);
                }
            }
            _ => {}
        }
        if part.role().is_some() {
            for to in Vec::from_iter(self.places[place].links.keys().copied()) {
                self.follow(place, id, to);
            }
            for (role, from) in self.places[place].incoming.clone() {
                self.follow_back(place, id, role, from);
            }
        }
    }

    pub(super) fn link(&mut self, place: usize, to: usize, role: Role) {
        if !self.places[place].links.entry(to).or_default().insert(role) {
            return;
        }
        let roles = &self.theory.roles;
        for &above in roles.hierarchy.supers(role) {
            self.wake(place, above).into_iter().for_each(|id| self.follow(place, id, to));
        }
        if to == place || self.is_group(place) {
            self.events.push((to, Event::Link(place, role.inverse())));
        } else {
            self.places[to].incoming.insert((role.inverse(), place));
            for &above in roles.hierarchy.supers(role.inverse()) {
                self.wake(to, above).into_iter().for_each(|id| self.follow_back(to, id, role.inverse(), place));
            }
        }
        // A copy of the neighbour could give its edge any role of the family, and would then be counted twice.
        if roles.family(role).counts_back {
            self.events.extend(roles.family(role).members.iter().map(|&member| (place, Event::Link(to, member))));
        }
    }

    /// Wakes what waits for a link with the role, and gives the restrictions over it that are active already.
    fn wake(&mut self, place: usize, role: Role) -> Vec<ConceptId> {
        if self.progress[place].linked.insert(role) {
            self.stir_all(place, self.wiring.by_link.get(&role));
        }
        self.active_over(place, role)
    }

    fn offer(&mut self, place: usize, concept: ConceptId) {
        self.places[place].offers.insert(concept);
        self.ask_root(place, concept);
    }

    /// Takes an active restriction along the links to a place. A ≥ needs them only below a ≤ that counts them.
    fn follow(&mut self, place: usize, id: ConceptId, to: usize) {
        let (theory, part) = (self.theory, &self.theory.parts[&id]);
        let is_linked = |search: &Self, role: Role| search.places[place].has_link(theory, to, role);
        for (role, filler) in part.fillers() {
            match part {
                Part::All(_) if is_linked(self, role) => self.offer(to, filler),
                Part::AtMost(..) if is_linked(self, role) => {
                    self.offer(to, filler);
                    for &below in theory.roles.hierarchy.subs(role) {
                        for id in self.active_over(place, below) {
                            if matches!(theory.parts[&id], Part::AtLeast(..)) {
                                self.witness(place, id, to);
                            }
                        }
                    }
                }
                Part::AtLeast(..) => {
                    let is_bound = |id: &ConceptId| matches!(theory.parts[id], Part::AtMost(..));
                    let counts =
                        |&above: &Role| is_linked(self, above) && self.active_over(place, above).iter().any(is_bound);
                    if (theory.roles.family(role).counts_back && is_linked(self, role))
                        || theory.roles.hierarchy.supers(role).iter().any(counts)
                    {
                        self.witness(place, id, to);
                    }
                }
                _ => {}
            }
        }
    }

    /// Takes an active ∀ or ≤ of a group to the place in a tree that a link comes from.
    fn follow_back(&mut self, group: usize, id: ConceptId, link: Role, from: usize) {
        let (theory, part) = (self.theory, &self.theory.parts[&id]);
        for (_, filler) in part.demands().filter(|&(role, _)| theory.roles.hierarchy.is_sub(link, role)) {
            self.ask_root(from, filler);
            let named = self.groups.members[group].iter().filter_map(|&a| theory.counted_neighbours.get(&(a, id)));
            named.flatten().for_each(|&neighbour| self.want(from, neighbour));
        }
    }

    /// An element at this place may have to be the individual, so each ≥ that leads here may need a link instead.
    fn want(&mut self, place: usize, individual: usize) {
        if self.layout == Layout::ByKind && !self.is_group(place) {
            let (kind, group) = (self.kinds[place - self.groups.members.len()], self.groups.of[individual]);
            if self.wanted.groups.entry(kind).or_default().insert(group) {
                for (place, id) in self.seekers.get(&kind).cloned().unwrap_or_default() {
                    self.witness(place, id, group);
                }
            }
        }
    }

    /// Lets a link count for a ≥.
    fn witness(&mut self, place: usize, id: ConceptId, to: usize) {
        let (role, filler) = self.theory.parts[&id].filler();
        if !self.is_group(place) && to != place {
            if self.layout == Layout::ByKind {
                self.wanted.from_trees.insert((role, to));
            } else if !self.wanted.from_trees.contains(&(role, to)) {
                return;
            }
        }
        if self.places[place].witnesses.insert((id, to)) {
            self.events.push((place, Event::Link(to, role)));
            self.offer(to, filler);
        }
    }
}
