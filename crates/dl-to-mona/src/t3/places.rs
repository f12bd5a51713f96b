//! Where an element of a model can be: in a group of individuals, or at some depth of the trees that hang from them.
//!
//! An edge of a tree leads to a successor. Any other edge is a *link*, which leads to an individual or is a loop. Any
//! model can be unravelled into this shape, with an anonymous copy in the place of each neighbour that is not linked.
//! So a link is needed only where it is asserted, where a nominal or Self asks for it, and where a ≤ leaves no room for
//! a copy.
//!
//! With individuals, a first search has one place for each kind of successor, whatever its depth. That tells exactly
//! enough which ∃ may need an individual for a witness, and which individuals may have to be the same.

use std::collections::{BTreeMap, BTreeSet};

use dl_syntax::{Concept, ConceptId, Diagnostic, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::abox::Groups;
use super::partition::Partition;
use super::parts::Part;
use super::roles::Roles;
use super::search::{Layout, Search, Wanted, Wiring};
use super::theory::Theory;
use crate::script::{check_variables, too_large};

/// Each layer is a declaration, and MONA's parser holds fewer than 10,000.
const MAX_DEPTHS: usize = 9_000;
/// To say that each member of a group lies in one slot takes text cubic in their number.
const MAX_GROUP: usize = 100;
/// Individuals that may be forced together are compared pair by pair.
const MAX_CROWD: usize = 2_000;
/// The new individuals of [`name_neighbours`] may need their own, without end.
const MAX_NEIGHBOURS: usize = 32;

#[derive(Default)]
pub(super) struct Place {
    /// Sorted once the search is over.
    pub active: Vec<ConceptId>,
    /// The roles of edges to successors, closed upwards, each with the places that it leads to.
    pub forward: BTreeMap<Role, Vec<usize>>,
    /// The same for the edge to the predecessor.
    pub backward: FxHashMap<Role, Vec<usize>>,
    /// What successors may ask of this element.
    pub promises: BTreeSet<ConceptId>,
    /// The concepts asked for by something other than a junction.
    pub roots: FxHashSet<ConceptId>,
    /// By the place that they lead to, the roles that links can be given. That is a group, or for a loop this place.
    pub links: BTreeMap<usize, BTreeSet<Role>>,
    /// The links from trees to this group: the inverse of the role, and the place that it comes from.
    pub incoming: BTreeSet<(Role, usize)>,
    /// Each ≥ with the places of the links that may count for it.
    pub witnesses: FxHashSet<(ConceptId, usize)>,
    /// What may be asked of this element along a link.
    pub offers: BTreeSet<ConceptId>,
}

/// The groups come first, and then the depths. If the last depth has edges, they lead to the last depth again: it
/// stands for all that follow.
pub(super) struct Places {
    pub groups: Groups,
    pub all: Vec<Place>,
}

impl Places {
    pub fn new(theory: &mut Theory) -> Result<Self, Diagnostic> {
        let wiring = Wiring::new(theory);
        let (groups, wanted) = survey(theory, &wiring)?;
        let all = by_depth(theory, groups.members.len(), |last| {
            Ok(Search::run(theory, &wiring, &groups, Layout::ByDepth(last), wanted.clone())?.places)
        })?;
        Ok(Self { groups, all })
    }

    pub fn depths(&self) -> &[Place] {
        &self.all[self.groups.members.len()..]
    }
}

/// Searches by kind of successor, until no two groups may have to meet and no individual is added.
fn survey(theory: &mut Theory, wiring: &Wiring) -> Result<(Groups, Wanted), Diagnostic> {
    let mut partition = Partition::new(theory.abox.individuals.len());
    if partition.len() == 0 {
        return Ok(Default::default());
    }
    check_variables(partition.len())?;
    loop {
        let groups = Groups::new(&mut partition);
        if groups.members.iter().any(|members| members.len() > MAX_GROUP) {
            return Err(too_large(&format!(
                "has more than {MAX_GROUP} individuals that may be the same as each other"
            )));
        }
        let Search { places, wanted, .. } = Search::run(theory, wiring, &groups, Layout::ByKind, Wanted::default())?;
        let mut has_joined = false;
        for crowd in crowds(theory, &groups, &places) {
            let crowd = Vec::from_iter(crowd.into_iter().flat_map(|group| &groups.members[group]).copied());
            if theory.abox.all_differ(&crowd) {
                continue;
            }
            if crowd.len() > MAX_CROWD {
                return Err(too_large(&format!("compares more than {MAX_CROWD} individuals with each other")));
            }
            for (position, &a) in crowd.iter().enumerate() {
                for &b in &crowd[..position] {
                    if partition.find(a) != partition.find(b) && !theory.abox.differ(a, b) {
                        partition.join(a, b);
                        has_joined = true;
                    }
                }
            }
        }
        if name_neighbours(theory, &groups, &places)? {
            partition.grow(theory.abox.individuals.len());
        } else if !has_joined {
            for id in places.iter().flat_map(|place| &place.active) {
                if let Part::Eventually(role, _) = theory.parts[id]
                    && wanted.groups.contains_key(&theory.roles.kind(role))
                {
                    return Err(theory.refuse_nominals("role closure on a role that leads to one", role));
                }
            }
            return Ok((groups, wanted));
        }
    }
}

/// Lists of groups whose members may be forced together: by a nominal, or as neighbours that one ≤ counts.
fn crowds(theory: &Theory, groups: &Groups, places: &[Place]) -> BTreeSet<Vec<usize>> {
    let (count, mut crowds) = (groups.members.len(), BTreeSet::new());
    for (here, place) in places.iter().enumerate() {
        for id in &place.active {
            match theory.parts[id] {
                Part::Nominal(individual) if here < count => crowds.insert(vec![here, groups.of[individual]]),
                Part::AtMost(_, role, _) => {
                    let linked = place.links.range(..count).map(|(&to, _)| to);
                    crowds.insert(linked.filter(|&to| place.has_link(theory, to, role)).collect())
                }
                _ => false,
            };
        }
    }
    crowds
}

/// An individual cannot count the elements of trees that are linked to it. So those that count for its ≤n become n new
/// individuals, as by the NN-rule of Horrocks and Sattler. Tells whether there are any.
fn name_neighbours(theory: &mut Theory, groups: &Groups, places: &[Place]) -> Result<bool, Diagnostic> {
    let before = theory.abox.individuals.len();
    for (members, place) in groups.members.iter().zip(places).filter(|(_, place)| !place.incoming.is_empty()) {
        for &id in &place.active {
            let Part::AtMost(n, role, _) = theory.parts[&id] else { continue };
            for &member in members.iter().filter(|_| place.has_incoming(&theory.roles, role)).collect::<Vec<_>>() {
                if theory.counted_neighbours.contains_key(&(member, id)) {
                    continue;
                }
                if n as usize + theory.counted_neighbours.values().map(Vec::len).sum::<usize>() > MAX_NEIGHBOURS {
                    let with = "number restrictions or functionality on the inverse of a role that leads to one";
                    let with = format!("{with}, where that names more than {MAX_NEIGHBOURS} neighbours");
                    return Err(theory.refuse_nominals(&with, role));
                }
                let new = (0..n).map(|_| theory.abox.number(theory.terms.individuals.fresh("neighbour"))).collect();
                theory.counted_neighbours.insert((member, id), new);
            }
        }
    }
    Ok(theory.abox.individuals.len() > before)
}

/// The places, with a last depth that is as deep as it pays. `first` is the place of depth 0.
fn by_depth(
    theory: &Theory,
    first: usize,
    with_last: impl Fn(usize) -> Result<Vec<Place>, Diagnostic>,
) -> Result<Vec<Place>, Diagnostic> {
    if theory.parts.values().any(|part| matches!(part, Part::Eventually(..))) {
        // A path passes through every depth.
        return with_last(0);
    }
    // No chain of fillers is longer than this, unless it repeats.
    let restrictions = theory.parts.values().filter(|part| part.role().is_some()).count();
    let recurs = |(id, part): (ConceptId, &Part)| match (part, &theory.terms[id]) {
        (Part::All(passed), Concept::All(..)) => passed.len() > 1,
        (Part::All(_), _) | (_, Concept::AllStar(..)) => true,
        _ => false,
    };
    let can_cycle = !theory.axioms.is_empty() || theory.parts.iter().any(recurs);
    match with_last(MAX_DEPTHS.min(restrictions + 1)) {
        Ok(places) if places[first..].last().is_none_or(|last| last.forward.is_empty()) => Ok(places),
        Ok(places) if can_cycle || restrictions < MAX_DEPTHS => {
            // The cycle starts where the depths hold nothing more than recurs for ever.
            let recurring = &places[places.len() - 1];
            let settled =
                places[first..].iter().rposition(|depth| !depth.active.iter().all(|&id| recurring.is_active(id)));
            with_last(settled.map_or(0, |last| last + 1))
        }
        Ok(_) => Err(too_large(&format!("has more than {MAX_DEPTHS} layers"))),
        Err(_) if can_cycle => with_last(0),
        Err(refusal) => Err(refusal),
    }
}

impl Place {
    pub fn is_active(&self, concept: ConceptId) -> bool {
        self.active.binary_search(&concept).is_ok()
    }

    /// Whether a link from a tree can make its start a neighbour of this group by the role.
    pub fn has_incoming(&self, roles: &Roles, role: Role) -> bool {
        self.incoming.iter().any(|&(link, _)| roles.hierarchy.is_sub(link, role))
    }

    /// Whether a link to that place can have the role.
    pub fn has_link(&self, theory: &Theory, to: usize, role: Role) -> bool {
        self.links.get(&to).is_some_and(|roles| roles.iter().any(|&r| theory.roles.hierarchy.is_sub(r, role)))
    }
}
