//! A union-find forest.

/// The numbers below some bound, in classes.
pub(super) struct Partition(Vec<usize>);

impl Partition {
    pub fn new(len: usize) -> Self {
        Self((0..len).collect())
    }

    /// Adds classes of one number each.
    pub fn grow(&mut self, len: usize) {
        self.0.extend(self.0.len()..len);
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The representative of a class. Halves the path to it.
    pub fn find(&mut self, mut node: usize) -> usize {
        while self.0[node] != node {
            self.0[node] = self.0[self.0[node]];
            node = self.0[node];
        }
        node
    }

    /// The representative of `into` stays one.
    pub fn join(&mut self, node: usize, into: usize) {
        let (node, into) = (self.find(node), self.find(into));
        self.0[node] = into;
    }
}
