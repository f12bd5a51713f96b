//! What one answer has that another lacks.

use std::path::Path;

use dl_toolchain::BOTTOM;
use rustc_hash::FxHashSet;

use super::{Answer, INCONSISTENT};
use crate::Result;

/// Some of an answer's pairs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Surplus {
    pub count: usize,
    /// The first of them, with a blank for the tab.
    pub example: String,
}

/// How an answer differs from a reference.
#[derive(Clone, Debug, Default)]
pub(crate) struct Difference {
    pub missing: Surplus,
    pub extra: Surplus,
}

impl Difference {
    pub fn between(answer: &Answer, reference: &Answer, folder: &Path) -> Result<Self> {
        if answer == reference {
            return Ok(Self::default());
        }
        let (own, other) = (answer.load(folder)?, reference.load(folder)?);
        Ok(Self { missing: surplus(&other, &own), extra: surplus(&own, &other) })
    }
}

/// The lines of `these` that do not follow from `those`. An unsatisfiable class is below every other, and from an
/// inconsistency everything follows.
fn surplus(these: &str, those: &str) -> Surplus {
    let mut found = Surplus::default();
    if those.trim_end() == INCONSISTENT {
        return found;
    }
    let empty = FxHashSet::from_iter(those.lines().filter_map(|line| line.strip_suffix(BOTTOM)?.strip_suffix('\t')));
    let mut others = those.lines().peekable();
    for line in these.lines() {
        while others.next_if(|&other| other < line).is_some() {}
        if others.peek() != Some(&line) && !line.split_once('\t').is_some_and(|(sub, _)| empty.contains(sub)) {
            if found.count == 0 {
                found.example = line.replace('\t', " ");
            }
            found.count += 1;
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::surplus;

    #[test]
    fn what_follows_from_an_empty_class_or_ontology_is_no_surplus() {
        let (weak, strong) = ("A\tB\nA\tC\nD\tC\n", "A\tBOTTOM\nB\tC\nD\tC\n");
        assert_eq!(surplus(weak, strong).count, 0);
        assert_eq!((surplus(strong, weak).count, &*surplus(strong, weak).example), (2, "A BOTTOM"));
        assert_eq!((surplus(strong, "inconsistent\n").count, surplus("inconsistent\n", strong).count), (0, 1));
    }
}
