//! Roles in families: those that the hierarchy and inversion connect.
//!
//! A model can be unravelled so that each edge of the tree belongs to one family. Each family is then given its
//! successors apart from the others, in the cheapest way that is right for it.

use std::collections::BTreeMap;

use dl_prepare::RoleBox;
use dl_syntax::{ConceptId, Construct, Role, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::theory::Part;

#[derive(Default)]
pub(super) struct Family {
    /// The roles that restrictions mention, and if `two_way` their inverses. Sorted.
    pub members: Vec<Role>,
    /// Whether an edge can matter to the element that it leads to.
    pub two_way: bool,
    /// Whether successors must be counted. If not, each ∃ gets one of its own, and ≥n gets n copies of it.
    pub counted: bool,
}

pub(super) struct Roles {
    pub hierarchy: RoleBox,
    /// By role name, an index into `families`.
    family_of: Vec<usize>,
    families: Vec<Family>,
    /// For a role, the functional role above it that is above all such. All ∃ below that share one successor.
    attributes: FxHashMap<Role, Role>,
}

impl Roles {
    /// Refuses, with the construct to blame, what no layer can count: a loop, or a path of unknown length.
    pub fn new(
        hierarchy: RoleBox,
        terms: &Terms,
        parts: &BTreeMap<ConceptId, Part>,
        axioms: &[ConceptId],
    ) -> Result<Self, (Construct, String)> {
        let mut used = Vec::from_iter(parts.values().filter_map(Part::role));
        used.sort_unstable();
        used.dedup();
        let (mut family_of, mut families) = (vec![usize::MAX; terms.roles.len()], Vec::<Family>::new());
        for &role in &used {
            if family_of[role.name().index()] == usize::MAX {
                let (mut family, mut stack) = (Family::default(), vec![role]);
                while let Some(next) = stack.pop() {
                    family.two_way |= next.is_inverse();
                    if std::mem::replace(&mut family_of[next.name().index()], families.len()) == usize::MAX {
                        stack.extend(hierarchy.supers(next).iter().chain(hierarchy.subs(next)));
                    }
                }
                families.push(family);
            }
            let family = &mut families[family_of[role.name().index()]];
            family.two_way |= role.is_inverse();
            family.members.push(role);
        }
        for family in families.iter_mut().filter(|family| family.two_way) {
            family.members = family.members.iter().flat_map(|role| [*role, role.inverse()]).collect();
            family.members.sort_unstable();
            family.members.dedup();
        }

        let mut roles = Self { hierarchy, family_of, families, attributes: FxHashMap::default() };
        let (mut bounded, mut functional) = (FxHashSet::default(), FxHashSet::default());
        for (id, part) in parts {
            let Part::AtMost(n, role, outside) = *part else { continue };
            let index = roles.family_index(role);
            if bounded.insert(index) && roles.family(role).members.iter().any(|&r| roles.hierarchy.is_reflexive(r)) {
                return Err((Construct::Reflexive, refusal(terms, "a reflexive role", role)));
            }
            if n == 1 && outside == ConceptId::BOTTOM && axioms.binary_search(id).is_ok() && !roles.family(role).two_way
            {
                functional.insert(role);
            } else {
                roles.families[index].counted = true;
            }
        }
        for part in parts.values() {
            match *part {
                Part::AtLeast(n, role, _) => {
                    let above = Vec::from_iter(roles.hierarchy.supers(role).iter().filter(|r| functional.contains(*r)));
                    match above.iter().find(|&&&top| above.iter().all(|&&r| roles.hierarchy.is_sub(r, top))) {
                        Some(&&top) if n == 1 => drop(roles.attributes.insert(role, top)),
                        _ => roles.families[roles.family_of[role.name().index()]].counted |= !above.is_empty(),
                    }
                }
                Part::Eventually(role, _) if bounded.contains(&roles.family_index(role)) => {
                    return Err((Construct::Closure, refusal(terms, "role closure", role)));
                }
                _ => {}
            }
        }
        Ok(roles)
    }

    pub fn family_index(&self, role: Role) -> usize {
        self.family_of[role.name().index()]
    }

    pub fn family(&self, role: Role) -> &Family {
        &self.families[self.family_index(role)]
    }

    /// The functional role whose one successor an ∃ on this role must take, unless successors are counted.
    pub fn attribute(&self, role: Role) -> Option<Role> {
        self.attributes.get(&role).copied().filter(|_| !self.family(role).counted)
    }
}

fn refusal(terms: &Terms, construct: &str, role: Role) -> String {
    let name = terms.roles.display(role.name());
    format!(
        "the MONA translations cannot decide {construct} together with number restrictions or functionality on the \
         same or a related role ({name})"
    )
}
