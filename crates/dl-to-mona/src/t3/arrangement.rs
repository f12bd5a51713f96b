//! A linear arrangement of a graph in which ties are short.
//!
//! Nodes are paired into ever larger clusters, the most closely tied first. Then, from the largest cluster down, the
//! half that is pulled more to the left goes first. A cluster stays in one piece, so a formula that is a tree comes
//! out in depth-first order, and one that is a chain from end to end.

/// After this many rounds a cluster stops waiting for its best partner, which bounds their number.
const PATIENT_ROUNDS: usize = 40;
/// This many clusters that wait for the same partner pair up among themselves.
const CROWD: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Tie {
    pub ends: [usize; 2],
    pub weight: f64,
}

/// The nodes are the first clusters, and each later one joins two earlier ones.
struct Clusters {
    halves: Vec<Option<[usize; 2]>>,
    size: Vec<usize>,
    /// The weight of all ties at its nodes.
    volume: Vec<f64>,
    /// The cluster that it is a half of, or itself.
    parent: Vec<usize>,
}

/// For each node, its place.
pub(super) fn arrange(count: usize, mut ties: Vec<Tie>) -> Vec<usize> {
    gather(&mut ties, count);
    let mut neighbours = vec![Vec::new(); count];
    for &Tie { ends: [a, b], weight } in &ties {
        neighbours[a].push((b, weight));
        neighbours[b].push((a, weight));
    }
    let volume = neighbours.iter().map(|ties| ties.iter().map(|&(_, weight)| weight).sum()).collect();
    let mut clusters =
        Clusters { halves: vec![None; count], size: vec![1; count], volume, parent: (0..count).collect() };
    let mut round = 0;
    while !ties.is_empty() {
        clusters.pair_up(&ties, round < PATIENT_ROUNDS);
        ties.iter_mut().for_each(|tie| tie.ends = tie.ends.map(|end| clusters.parent[end]));
        gather(&mut ties, clusters.parent.len());
        round += 1;
    }
    clusters.line_up(&neighbours)
}

/// Adds up parallel ties and drops loops. The ends are below `count`.
fn gather(ties: &mut Vec<Tie>, count: usize) {
    ties.retain(|tie| tie.ends[0] != tie.ends[1]);
    ties.iter_mut().for_each(|Tie { ends: [a, b], .. }| (*a, *b) = (usize::min(*a, *b), usize::max(*a, *b)));
    // Parallel ties are added in the order of their weights, so that rounding does not follow the input.
    if ties.len() < count / 8 {
        ties.sort_unstable_by_key(|tie| (tie.ends, tie.weight.to_bits()));
    } else {
        [1, 0].into_iter().for_each(|end| sort_by_end(ties, end, count));
        for parallel in ties.chunk_by_mut(|a, b| a.ends == b.ends).filter(|parallel| parallel.len() > 1) {
            parallel.sort_unstable_by_key(|tie| tie.weight.to_bits());
        }
    }
    ties.dedup_by(|later, earlier| {
        let parallel = later.ends == earlier.ends;
        if parallel {
            earlier.weight += later.weight;
        }
        parallel
    });
}

/// A counting sort, which is stable.
fn sort_by_end(ties: &mut Vec<Tie>, end: usize, count: usize) {
    let (mut next, mut total) = (vec![0u32; count], 0);
    ties.iter().for_each(|tie| next[tie.ends[end]] += 1);
    next.iter_mut().for_each(|here| total += std::mem::replace(here, total));
    let mut sorted = ties.clone();
    for &tie in &*ties {
        sorted[next[tie.ends[end]] as usize] = tie;
        next[tie.ends[end]] += 1;
    }
    *ties = sorted;
}

impl Clusters {
    fn is_free(&self, cluster: usize) -> bool {
        self.parent[cluster] == cluster
    }

    fn join(&mut self, [a, b]: [usize; 2]) {
        let joined = self.parent.len();
        self.halves.push(Some([a, b]));
        self.size.push(self.size[a] + self.size[b]);
        self.volume.push(self.volume[a] + self.volume[b]);
        self.parent.push(joined);
        (self.parent[a], self.parent[b]) = (joined, joined);
    }

    /// One round, in which each cluster joins one other at most.
    fn pair_up(&mut self, ties: &[Tie], patient: bool) {
        let closeness = |tie: &Tie| tie.weight / (self.volume[tie.ends[0]] * self.volume[tie.ends[1]]);
        let mut ranked = Vec::from_iter(ties.iter().map(|tie| (closeness(tie), tie.ends)));
        let mut best = vec![0.0f64; self.parent.len()];
        ranked.iter().for_each(|&(closeness, ends)| ends.iter().for_each(|&end| best[end] = best[end].max(closeness)));
        let can_join = |closeness: f64, [a, b]: [usize; 2]| !patient || 2.0 * closeness >= best[a].max(best[b]);
        ranked.retain(|&(closeness, ends)| can_join(closeness, ends) || ends.iter().any(|&end| best[end] == closeness));
        // Positive numbers are in the order of their bits.
        ranked.sort_by_key(|&(closeness, _)| std::cmp::Reverse(closeness.to_bits()));
        let (mut has_chosen, mut first_choices) = (vec![false; self.parent.len()], Vec::new());
        for (closeness, [a, b]) in ranked {
            for (end, other) in [(a, b), (b, a)] {
                if !std::mem::replace(&mut has_chosen[end], true) {
                    first_choices.push((other, end));
                }
            }
            if self.is_free(a) && self.is_free(b) && can_join(closeness, [a, b]) {
                self.join([a, b]);
            }
        }
        first_choices.retain(|&(_, waiting)| self.is_free(waiting));
        first_choices.sort_by_key(|&(wanted, _)| wanted);
        for crowd in first_choices.chunk_by(|a, b| a.0 == b.0).filter(|crowd| crowd.len() >= CROWD) {
            crowd.chunks_exact(2).for_each(|pair| self.join([pair[0].1, pair[1].1]));
        }
    }

    /// By cluster, where its nodes start in a list that keeps each cluster in one piece.
    fn starts(&self) -> Vec<usize> {
        let mut starts = vec![0; self.parent.len()];
        let mut end = 0;
        for root in (0..self.parent.len()).filter(|&cluster| self.is_free(cluster)) {
            starts[root] = end;
            end += self.size[root];
        }
        for (cluster, halves) in self.halves.iter().enumerate().rev() {
            if let Some([first, second]) = *halves {
                (starts[second], starts[first]) = (starts[cluster], starts[cluster] + self.size[second]);
            }
        }
        starts
    }

    fn line_up(&self, neighbours: &[Vec<(usize, f64)>]) -> Vec<usize> {
        // Each tie is read once for every cluster that holds an end of it. So nodes are numbered as in that list,
        // which makes the ties of a cluster one slice.
        let (starts, count) = (self.starts(), neighbours.len());
        let mut listed = vec![0; count];
        (0..count).for_each(|node| listed[starts[node]] = node);
        let (mut ties, mut first_tie) = (Vec::new(), vec![0]);
        for node in listed {
            ties.extend(neighbours[node].iter().map(|&(other, weight)| (starts[other], weight)));
            first_tie.push(ties.len());
        }
        let nodes = |cluster: usize| starts[cluster]..starts[cluster] + self.size[cluster];

        // Until a node has its own place, it has the first place of the smallest cluster that has one.
        let (mut place, mut stack) = (vec![0; count], Vec::new());
        for root in (0..self.parent.len()).filter(|&cluster| self.is_free(cluster)) {
            stack.push((root, starts[root]));
            place[nodes(root)].fill(starts[root]);
        }
        while let Some((cluster, start)) = stack.pop() {
            let Some(mut halves) = self.halves[cluster] else { continue };
            let [first, second] = halves.map(|half| {
                let ties = ties[first_tie[nodes(half).start]..first_tie[nodes(half).end]].iter();
                let to_right = ties.map(|&(other, weight)| weight * f64::from(place[other].cmp(&start) as i8));
                to_right.sum::<f64>() / self.size[half] as f64
            });
            if first > second {
                halves.reverse();
            }
            let middle = start + self.size[halves[0]];
            place[nodes(halves[1])].fill(middle);
            stack.extend([(halves[0], start), (halves[1], middle)]);
        }
        starts[..count].iter().map(|&node| place[node]).collect()
    }
}
