//! The orbit of a literal under some symmetries, and further symmetries that keep it in place (Schreier's lemma).

use std::collections::VecDeque;

use super::Effort;
use super::clauses::Lit;

/// So many random elements nearly always generate a group that is as good as the whole.
const GENERATORS: usize = 4;

/// Each variable that moves, and its image.
pub(super) type Permutation = Vec<(i32, i32)>;

/// The literals that some symmetries take the leader to, and how.
///
/// Literals go by their index in `lits`, where each stands beside its negation.
pub(super) struct SchreierTree {
    pub lits: Vec<Lit>,
    pub leader: u32,
    /// Each has the image of every literal.
    generators: Vec<Vec<u32>>,
    /// By literal: the one before it, and the generator that leads from there.
    reached_by: Vec<Option<(u32, u32)>>,
}

impl SchreierTree {
    pub fn new(lits: Vec<Lit>, leader: u32) -> Self {
        Self { reached_by: vec![None; lits.len()], lits, leader, generators: Vec::new() }
    }

    pub fn has(&self, lit: u32) -> bool {
        lit == self.leader || self.reached_by[lit as usize].is_some()
    }

    pub fn add(&mut self, mut generator: Vec<u32>) {
        generator.truncate(self.lits.len());
        self.generators.push(generator);
        self.grow(self.leader);
    }

    /// Grows the tree anew from this leader, breadth first, which keeps its paths short.
    pub fn grow(&mut self, leader: u32) {
        self.leader = leader;
        self.reached_by.fill(None);
        let mut queue = VecDeque::from([leader]);
        while let Some(lit) = queue.pop_front() {
            for index in 0..self.generators.len() {
                let image = self.generators[index][lit as usize];
                if !self.has(image) {
                    self.reached_by[image as usize] = Some((lit, index as u32));
                    queue.push_back(image);
                }
            }
        }
    }

    /// The product of the generators from the leader to this literal, as the images of the positive literals.
    fn path(&self, mut lit: u32, effort: &mut Effort<'_>) -> Vec<u32> {
        let mut backwards = Vec::new();
        while let Some((before, generator)) = self.reached_by[lit as usize] {
            backwards.push(&self.generators[generator as usize]);
            lit = before;
        }
        let mut images = Vec::from_iter((0..self.lits.len() as u32).step_by(2));
        for generator in backwards.into_iter().rev() {
            effort.spend(images.len() / 2);
            images.iter_mut().for_each(|image| *image = generator[*image as usize]);
        }
        images
    }

    /// A symmetry that takes the leader to this literal, if those are wanted. `None` if the work is spent.
    pub fn permutation(&self, lit: u32, effort: &mut Effort<'_>) -> Option<Permutation> {
        if !effort.permutations {
            return Some(Vec::new());
        }
        let pairs = self.lits.iter().step_by(2).zip(self.path(lit, effort));
        let pairs = pairs.map(|(&from, to)| (from.into(), self.lits[to as usize].into()));
        (!effort.is_spent()).then(|| pairs.filter(|(from, to)| from != to).collect())
    }

    /// Symmetries that keep the leader, on the literals that are `open`. They must keep that set too, as they do if it
    /// is what propagating the leader leaves. The tree is still to be grown.
    pub fn stabiliser(&self, open: impl Fn(Lit) -> bool, random: &mut fastrand::Rng, effort: &mut Effort<'_>) -> Self {
        let kept = Vec::from_iter((0..self.lits.len() as u32).filter(|&lit| open(self.lits[lit as usize])));
        let mut renumbered = vec![0; self.lits.len()];
        kept.iter().zip(0..).for_each(|(&lit, index)| renumbered[lit as usize] = index);
        let mut next = Self::new(kept.iter().map(|&lit| self.lits[lit as usize]).collect(), 0);
        // A loop from the leader back to it moves nothing unless it leaves the tree.
        let orbit = (0..self.lits.len() as u32).filter(|&lit| self.has(lit));
        let mut detours =
            Vec::from_iter(orbit.flat_map(|lit| (0..self.generators.len() as u32).map(move |g| (lit, g))));
        detours
            .retain(|&(lit, g)| self.reached_by[self.generators[g as usize][lit as usize] as usize] != Some((lit, g)));
        for (from, generator) in random.choose_multiple(detours, GENERATORS) {
            let generator = &self.generators[generator as usize];
            let (there, mut back) = (self.path(from, effort), vec![0; self.lits.len()]);
            for (image, lit) in self.path(generator[from as usize], effort).into_iter().zip((0..).step_by(2)) {
                (back[image as usize], back[image as usize ^ 1]) = (lit, lit + 1);
            }
            let image = |lit: u32| back[generator[(there[lit as usize / 2] ^ (lit & 1)) as usize] as usize];
            next.generators.push(kept.iter().map(|&lit| renumbered[image(lit) as usize]).collect());
            effort.spend(2 * self.lits.len());
        }
        next
    }
}
