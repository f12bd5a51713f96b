use std::collections::BTreeMap;

use super::{ClassId, IndividualId, RoleId};

/// A finite interpretation over the elements `0..size`. A name that is not listed is empty.
///
/// Roles are listed in full: what follows from hierarchies, transitivity or chains is spelt out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interpretation {
    /// The number of elements, at least 1.
    pub size: u32,
    /// The element that witnesses the query: an instance of C, or of C ⊓ ¬D.
    pub root: u32,
    /// The instances of each concept name.
    pub classes: BTreeMap<ClassId, Vec<u32>>,
    /// The pairs of each role name.
    pub roles: BTreeMap<RoleId, Vec<(u32, u32)>>,
    /// The element that each individual denotes.
    pub individuals: BTreeMap<IndividualId, u32>,
}
