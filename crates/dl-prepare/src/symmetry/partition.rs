//! Colour refinement: vertices keep one colour only while they have equally many neighbours of each.

use std::collections::VecDeque;

use super::clauses::Lists;

/// An undirected graph with coloured vertices.
#[derive(Clone, Debug)]
pub struct Graph {
    pub(super) colours: Vec<u64>,
    pub(super) neighbours: Lists<u32>,
}

impl Graph {
    /// The vertices are the indices of their colours. An edge that is given twice counts once.
    pub fn new(colours: Vec<u64>, edges: &[[u32; 2]]) -> Self {
        let arcs = edges.iter().flat_map(|&[a, b]| [(a as usize, b), (b as usize, a)]);
        let (mut neighbours, mut seen_from) = (Lists::default(), vec![usize::MAX; colours.len()]);
        for (vertex, list) in Lists::grouped(colours.len(), arcs).iter().enumerate() {
            let is_new = |other: &u32| std::mem::replace(&mut seen_from[*other as usize], vertex) != vertex;
            neighbours.append(list.iter().copied().filter(is_new));
        }
        Self { colours, neighbours }
    }
}

/// The vertices in cells.
///
/// Invariant: the cells' places and sizes depend on the graph's structure and on which vertices were singled out, but
/// not on how vertices are numbered. So an automorphism that matches the vertices singled out in two partitions also
/// matches their cells, place by place.
#[derive(Clone)]
pub(super) struct Partition {
    /// Cell after cell.
    pub order: Vec<u32>,
    /// By vertex: its place in the order.
    place: Vec<u32>,
    /// By vertex: the place where its cell starts, which also names the cell.
    cell: Vec<u32>,
    /// By cell.
    size: Vec<u32>,
    /// The cells whose neighbours are still to be counted, and by cell whether it is one.
    pending: VecDeque<u32>,
    is_pending: Vec<bool>,
    /// By vertex. Between the steps of refinement it is zero, or saturated.
    count: Vec<u32>,
    /// By cell: the count of its first vertex that has one, and how many have the same. The latter is zero between steps.
    tally: Vec<(u32, u32)>,
    /// Edges and vertices visited.
    pub work: usize,
}

impl Partition {
    /// The coarsest stable partition within the graph's colours.
    pub fn new(graph: &Graph) -> Self {
        let n = graph.colours.len();
        let key = |vertex: &u32| (graph.colours[*vertex as usize], graph.neighbours[*vertex as usize].len());
        let mut order = Vec::from_iter(0..n as u32);
        order.sort_by_key(key);
        let [mut place, mut cell, mut size, count] = [(); 4].map(|()| vec![0; n]);
        let (mut pending, mut is_pending, mut start) = (VecDeque::new(), vec![false; n], 0);
        for members in order.chunk_by(|a, b| key(a) == key(b)) {
            for (&vertex, at) in members.iter().zip(start..) {
                (place[vertex as usize], cell[vertex as usize]) = (at, start);
            }
            (size[start as usize], is_pending[start as usize]) = (members.len() as u32, true);
            pending.push_back(start);
            start += members.len() as u32;
        }
        let mut partition =
            Self { order, place, cell, size, pending, is_pending, count, tally: vec![(0, 0); n], work: n };
        partition.refine(graph);
        partition
    }

    pub fn cell(&self, vertex: u32) -> u32 {
        self.cell[vertex as usize]
    }

    pub fn members(&self, cell: u32) -> &[u32] {
        &self.order[cell as usize..][..self.size[cell as usize] as usize]
    }

    /// Gives the vertex a cell of its own, and refines.
    pub fn single_out(&mut self, graph: &Graph, vertex: u32) {
        self.split(&[(self.cell(vertex), 1, vertex)]);
        self.refine(graph);
    }

    fn refine(&mut self, graph: &Graph) {
        let (mut touched, mut counted) = (Vec::new(), Vec::new());
        while let Some(splitter) = self.pending.pop_front() {
            self.is_pending[splitter as usize] = false;
            for &vertex in &self.order[splitter as usize..][..self.size[splitter as usize] as usize] {
                let neighbours = &graph.neighbours[vertex as usize];
                self.work += 1 + neighbours.len();
                for &other in neighbours {
                    let count = &mut self.count[other as usize];
                    if *count == 0 {
                        touched.push(other);
                    }
                    // A vertex that is alone in its cell stays saturated, and is never touched again.
                    *count = count.saturating_add(1);
                }
            }
            self.work += 2 * touched.len();
            // Most cells do not split, and are spared the sorting.
            for &vertex in &touched {
                let (first, alike) = &mut self.tally[self.cell[vertex as usize] as usize];
                let count = self.count[vertex as usize];
                *first = if *alike == 0 { count } else { *first };
                *alike += u32::from(*first == count);
            }
            for &vertex in &touched {
                let (cell, count) = (self.cell[vertex as usize], std::mem::take(&mut self.count[vertex as usize]));
                if self.tally[cell as usize].1 < self.size[cell as usize] {
                    counted.push((cell, count, vertex));
                }
            }
            touched.drain(..).for_each(|vertex| self.tally[self.cell[vertex as usize] as usize].1 = 0);
            let key = |&(cell, count, _): &(u32, u32, u32)| u64::from(cell) << 32 | u64::from(count);
            counted.sort_unstable_by_key(key);
            counted.chunk_by(|a, b| a.0 == b.0).for_each(|within| self.split(within));
            counted.clear();
        }
    }

    /// Splits one cell by counts, given for those of its vertices that have any, in rising order.
    fn split(&mut self, counted: &[(u32, u32, u32)]) {
        let cell = counted[0].0;
        let rest = self.size[cell as usize] - counted.len() as u32;
        if self.size[cell as usize] == 1 {
            return;
        }
        for (&(.., vertex), to) in counted.iter().zip(cell + rest..) {
            let (from, displaced) = (self.place[vertex as usize], self.order[to as usize]);
            self.order.swap(from as usize, to as usize);
            (self.place[displaced as usize], self.place[vertex as usize]) = (from, to);
        }
        self.size[cell as usize] = rest;
        let (mut end, mut largest) = (cell + rest, cell);
        for part in counted.chunk_by(|a, b| a.1 == b.1) {
            part.iter().for_each(|&(.., vertex)| self.cell[vertex as usize] = end);
            self.size[end as usize] = part.len() as u32;
            largest = if self.size[end as usize] > self.size[largest as usize] { end } else { largest };
            end += part.len() as u32;
        }
        // Hopcroft: once the whole cell has been counted, the counts for one part follow from those for the others.
        let spared = if self.is_pending[cell as usize] { cell } else { largest };
        let mut part = cell;
        while part < end {
            if part != spared {
                self.is_pending[part as usize] = true;
                self.pending.push_back(part);
            }
            if self.size[part as usize] == 1 {
                self.count[self.order[part as usize] as usize] = u32::MAX;
            }
            part += self.size[part as usize];
        }
    }
}
