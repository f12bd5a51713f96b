//! Automorphisms by individualisation and refinement, without backtracking.
//!
//! Vertices are singled out until every cell has one. Two such orders give a permutation, which is then checked on
//! every edge. Where cells are orbits, as they mostly are, any two will do; elsewhere an automorphism may be missed.

use super::Effort;
use super::partition::{Graph, Partition};

/// A search for the automorphisms of one graph.
pub struct Automorphisms<'a> {
    graph: &'a Graph,
    root: Partition,
    /// For the last vertex whose images were sought: the vertices singled out, itself first, and the final order.
    source: Option<(Vec<u32>, Vec<u32>)>,
    random: fastrand::Rng,
}

impl<'a> Automorphisms<'a> {
    /// Refines the graph's colours.
    pub fn new(graph: &'a Graph, effort: &mut Effort<'_>) -> Self {
        let root = Partition::new(graph);
        effort.spend(root.work + graph.neighbours.size());
        Self { graph, root, source: None, random: fastrand::Rng::with_seed(0) }
    }

    /// The vertices that refinement cannot tell from this one, always in the same order. Its orbit is among them.
    pub fn cell(&self, vertex: u32) -> &[u32] {
        self.root.members(self.root.cell(vertex))
    }

    /// An automorphism that takes `from` to `to` and tends to move little else, as the image of each vertex.
    pub fn sparse(&mut self, from: u32, to: u32, effort: &mut Effort<'_>) -> Option<Vec<u32>> {
        self.find(from, to, true, effort)
    }

    /// Likewise, but it moves all else at random, so that two or three of them tend to reach a whole orbit.
    pub fn random(&mut self, from: u32, to: u32, effort: &mut Effort<'_>) -> Option<Vec<u32>> {
        self.find(from, to, false, effort)
    }

    fn find(&mut self, from: u32, to: u32, sparse: bool, effort: &mut Effort<'_>) -> Option<Vec<u32>> {
        if effort.is_spent() || self.root.cell(from) != self.root.cell(to) {
            return None;
        }
        if self.source.as_ref().is_none_or(|(path, _)| path[0] != from) {
            self.source = Some(self.descend(from, effort, |partition, cell, _| partition.members(cell)[0]));
        }
        let (mut random, (path, sources)) = (self.random.fork(), self.source.as_ref()?);
        let (_, targets) = self.descend(to, effort, |partition, cell, depth| match path.get(depth) {
            Some(&same) if sparse && partition.cell(same) == cell => same,
            _ => partition.members(cell)[random.u32(..partition.members(cell).len() as u32) as usize],
        });
        let mut images = vec![0; sources.len()];
        sources.iter().zip(targets).for_each(|(&source, target)| images[source as usize] = target);
        effort.spend(self.graph.neighbours.size());
        (images[from as usize] == to && self.keeps_the_graph(&images)).then_some(images)
    }

    /// Singles out `first`, and then the chosen vertex of the first cell that has several, while there is one.
    fn descend(
        &self,
        first: u32,
        effort: &mut Effort<'_>,
        mut choose: impl FnMut(&Partition, u32, usize) -> u32,
    ) -> (Vec<u32>, Vec<u32>) {
        let (mut partition, mut path) = (self.root.clone(), vec![first]);
        partition.work = partition.order.len();
        partition.single_out(self.graph, first);
        for cell in 0..partition.order.len() as u32 {
            while partition.members(cell).len() > 1 {
                let vertex = choose(&partition, cell, path.len());
                partition.single_out(self.graph, vertex);
                path.push(vertex);
            }
        }
        effort.spend(partition.work);
        (path, partition.order)
    }

    fn keeps_the_graph(&self, images: &[u32]) -> bool {
        let Graph { colours, neighbours } = self.graph;
        let mut beside = vec![u32::MAX; images.len()];
        images.iter().enumerate().all(|(vertex, &image)| {
            neighbours[image as usize].iter().for_each(|&other| beside[other as usize] = image);
            colours[vertex] == colours[image as usize]
                && neighbours[vertex].iter().all(|&other| beside[images[other as usize] as usize] == image)
        })
    }
}
