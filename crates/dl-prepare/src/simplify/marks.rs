//! A set of concepts with a bit for each.

use dl_syntax::ConceptId;

#[derive(Default)]
pub(super) struct Marks(Vec<u64>);

impl Marks {
    pub fn contains(&self, id: ConceptId) -> bool {
        self.0.get(id.index() / 64).is_some_and(|word| word >> (id.index() % 64) & 1 == 1)
    }

    /// Whether it is new.
    pub fn insert(&mut self, id: ConceptId) -> bool {
        let is_new = !self.contains(id);
        if self.0.len() <= id.index() / 64 {
            self.0.resize(id.index() / 64 + 1, 0);
        }
        self.0[id.index() / 64] |= 1 << (id.index() % 64);
        is_new
    }

    /// It must have been inserted.
    pub fn remove(&mut self, id: ConceptId) {
        self.0[id.index() / 64] &= !(1 << (id.index() % 64));
    }

    /// Sorts the list of all members, and empties the set. A few members must not cost a pass over all bits.
    pub fn take_sorted(&mut self, members: &mut Vec<ConceptId>) {
        if 8 * members.len() < self.0.len() {
            members.iter().for_each(|&id| self.remove(id));
            return members.sort_unstable();
        }
        members.clear();
        for (index, word) in self.0.iter_mut().enumerate() {
            while *word != 0 {
                members.push(ConceptId::from(64 * index + word.trailing_zeros() as usize));
                *word &= *word - 1;
            }
        }
    }
}
