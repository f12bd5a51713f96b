//! Roles in families: those that the hierarchy and inversion connect.
//!
//! A model can be unravelled so that each edge of the tree belongs to one family. Each family is then given its
//! successors apart from the others, in the cheapest way that is right for it.

use dl_prepare::RoleBox;
use dl_syntax::{Axiom, Characteristic, ConceptId, KnowledgeBase, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::abox::Abox;
use super::partition::Partition;
use super::parts::{Part, Parts};

#[derive(Default)]
pub(super) struct Family {
    /// The roles that concepts, assertions and disjointness mention, and if `two_way` their inverses. Sorted.
    pub members: Vec<Role>,
    /// Whether an edge can matter to the element that it leads to.
    pub two_way: bool,
    /// Whether successors must be counted. If not, each ∃ gets one of its own, and ≥n gets n copies of it.
    pub counted: bool,
    /// Whether some ≤ can count both the predecessor and another neighbour. Only then may an ∃ have to take the
    /// predecessor, and so give its edge a further role.
    pub counts_back: bool,
    /// Whether an element can be asked for a loop.
    pub has_loops: bool,
}

pub(super) struct Roles {
    pub hierarchy: RoleBox,
    /// Lists in which no two positions may hold of one edge. With each comes its mirror image.
    pub disjoint: Vec<Box<[Role]>>,
    /// By role name, an index into `families`.
    family_of: Vec<usize>,
    families: Vec<Family>,
    /// For a role, the functional role above it that is above all such. All ∃ below that share one successor.
    attributes: FxHashMap<Role, Role>,
    /// By role, a number that is the same for two ≥ that may have to share a successor.
    kinds: Vec<usize>,
}

impl Roles {
    /// Refuses what no layer can count: a path of unknown length.
    pub fn new(
        hierarchy: RoleBox,
        kb: &KnowledgeBase,
        parts: &Parts,
        axioms: &[ConceptId],
        abox: &Abox,
    ) -> Result<Self, String> {
        let stated = kb.axioms().filter_map(|axiom| match *axiom {
            Axiom::DisjointRoles(ref list) => Some(list.clone()),
            Axiom::Characteristic(Characteristic::Asymmetric, role) => Some([role, role.inverse()].into()),
            _ => None,
        });
        let mut disjoint: Vec<Box<[Role]>> = stated.collect();
        let mut used = disjoint.concat();
        disjoint.extend(disjoint.clone().into_iter().map(|list| list.iter().map(|role| role.inverse()).collect()));
        used.extend(abox.individuals.iter().flat_map(|individual| &individual.edges).map(|&(role, _)| role));
        // The roles of the edges that elements ask for, and those that a ≤ is about.
        let (mut asked, mut looped, mut bounds) = (Vec::new(), Vec::new(), Vec::new());
        for (id, part) in parts.iter() {
            used.extend(part.fillers().map(|(role, _)| role));
            match *part {
                Part::AtLeast(_, role, _) | Part::Eventually(role, _) => asked.push(role),
                Part::AtMost(n, role, outside) => {
                    bounds.push((role, n == 1 && outside == ConceptId::BOTTOM && axioms.binary_search(&id).is_ok()));
                }
                Part::Loop(role) => looped.push(role),
                _ => {}
            }
        }
        used.extend(&looped);
        asked.extend(looped.iter().flat_map(|role| [*role, role.inverse()]));
        for list in [&mut used, &mut asked] {
            list.sort_unstable();
            list.dedup();
        }

        let (family_of, families) = families(&hierarchy, kb.terms.roles.len(), &used);
        let attributes = FxHashMap::default();
        let mut roles = Self { hierarchy, disjoint, family_of, families, attributes, kinds: Vec::new() };
        looped.into_iter().for_each(|role| roles.family_mut(role).has_loops = true);
        let bounded = roles.count(parts, &asked, &bounds);
        for family in roles.families.iter_mut().filter(|family| family.two_way) {
            family.members = family.members.iter().flat_map(|role| [*role, role.inverse()]).collect();
            family.members.sort_unstable();
            family.members.dedup();
        }
        for part in parts.values() {
            if let Part::Eventually(role, _) = *part
                && bounded.contains(&roles.family_of[role.name().index()])
            {
                return Err(format!(
                    "the MONA translations cannot decide role closure together with number restrictions or \
                     functionality on the same or a related role ({})",
                    kb.terms.roles.display(role.name())
                ));
            }
        }
        roles.sort_into_kinds(&asked, &bounds);
        Ok(roles)
    }

    /// Finds how each family is counted, and gives those with a ≤ that can see a successor. Any other ≤ allows one
    /// neighbour, and in a tree there is only the predecessor.
    fn count(&mut self, parts: &Parts, asked: &[Role], bounds: &[(Role, bool)]) -> FxHashSet<usize> {
        let forward = FxHashSet::from_iter(asked.iter().flat_map(|&role| self.hierarchy.supers(role)).copied());
        let (mut bounded, mut functional) = (FxHashSet::default(), FxHashSet::default());
        for &(role, is_functional) in bounds.iter().filter(|(role, _)| forward.contains(role)) {
            bounded.insert(self.family_of[role.name().index()]);
            functional.extend(is_functional.then_some(role));
            let family = self.family_mut(role);
            family.counts_back |= forward.contains(&role.inverse());
            family.two_way |= family.counts_back;
            family.counted |= family.counts_back || !is_functional;
        }
        for part in parts.values() {
            let Part::AtLeast(n, role, _) = *part else { continue };
            let above = Vec::from_iter(self.hierarchy.supers(role).iter().copied().filter(|r| functional.contains(r)));
            match above.iter().find(|&&top| above.iter().all(|&r| self.hierarchy.is_sub(r, top))) {
                Some(&top) if n == 1 => drop(self.attributes.insert(role, top)),
                _ => self.family_mut(role).counted |= !above.is_empty(),
            }
        }
        bounded
    }

    fn sort_into_kinds(&mut self, asked: &[Role], bounds: &[(Role, bool)]) {
        let bounded = FxHashSet::from_iter(bounds.iter().map(|&(role, _)| role));
        let mut kinds = Partition::new(2 * self.family_of.len());
        for &role in asked {
            let above = self.hierarchy.supers(role).iter().filter(|r| bounded.contains(*r));
            above.for_each(|other| kinds.join(role.index(), other.index()));
        }
        for family in self.families.iter().filter(|family| family.counts_back) {
            family.members.windows(2).for_each(|pair| kinds.join(pair[0].index(), pair[1].index()));
        }
        self.kinds = (0..kinds.len()).map(|role| kinds.find(role)).collect();
    }

    pub fn family(&self, role: Role) -> &Family {
        &self.families[self.family_of[role.name().index()]]
    }

    fn family_mut(&mut self, role: Role) -> &mut Family {
        &mut self.families[self.family_of[role.name().index()]]
    }

    /// The functional role whose one successor an ∃ on this role must take, unless successors are counted.
    pub fn attribute(&self, role: Role) -> Option<Role> {
        self.attributes.get(&role).copied().filter(|_| !self.family(role).counted)
    }

    /// A number that is the same for the roles of two ≥ that may have to share a successor.
    pub fn kind(&self, role: Role) -> usize {
        self.kinds[role.index()]
    }
}

/// By role name the index of its family, and the families of the roles that are used.
fn families(hierarchy: &RoleBox, names: usize, used: &[Role]) -> (Vec<usize>, Vec<Family>) {
    let (mut family_of, mut families) = (vec![usize::MAX; names], Vec::<Family>::new());
    let looks_back = |role: Role| role.is_inverse() || role == role.inverse();
    for &role in used {
        if family_of[role.name().index()] == usize::MAX {
            let (mut family, mut stack) = (Family::default(), vec![role]);
            while let Some(next) = stack.pop() {
                family.two_way |= looks_back(next);
                if std::mem::replace(&mut family_of[next.name().index()], families.len()) == usize::MAX {
                    stack.extend(hierarchy.supers(next).iter().chain(hierarchy.subs(next)));
                }
            }
            families.push(family);
        }
        let family = &mut families[family_of[role.name().index()]];
        family.two_way |= looks_back(role);
        family.members.push(role);
    }
    (family_of, families)
}
